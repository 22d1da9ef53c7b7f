"""What this computer offers."""

import os


def core_count() -> int:
    """The cores that this process may use, which a job scheduler can make fewer than there are."""
    usable = getattr(os, "sched_getaffinity", None)
    return len(usable(0)) if usable else os.cpu_count() or 1
