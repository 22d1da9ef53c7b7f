"""Every design that the registry can make."""

from contextlib import suppress

from fdsic_hw import InputError, load_spec
from fdsic_hw.spec import CANCELLERS, UNITS


def every_core(**sizes):
    cores = {name: load_spec(canceller=name, **sizes) for name in CANCELLERS}
    for name in CANCELLERS:
        with suppress(InputError):  # it has no streaming form
            settings = {"streaming": True}
            cores[f"{name}-streaming"] = load_spec(canceller=name, settings=settings, **sizes)
    return cores


def every_design():
    return every_core() | {name: load_spec(settings={"unit": name}) for name in UNITS}
