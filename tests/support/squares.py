"""A job for the evaluator that costs nothing, and can kill its worker."""

import os
from pathlib import Path


def prepare(context):
    def evaluate(task):
        if task == context.get("die at") and not Path(context["mark"]).exists():
            Path(context["mark"]).touch()
            os._exit(1)
        if task == "always die":
            os._exit(1)
        return context["factor"] * task**2

    return evaluate
