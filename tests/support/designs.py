"""Every design that the registry can make."""

from fdsic_hw import load_spec
from fdsic_hw.spec import FORMS, UNITS


def every_core(**sizes):
    return {str(form): load_spec(**form._asdict(), **sizes) for form in FORMS}


def whole(form, **settings):
    """The preset, with the parts that it leaves out. Every signal then has words."""
    return load_spec(**form._asdict(), settings={**form.block.every_part, **settings})


def smallest_array(antennas=(2, 2), **settings):
    """A fold makes its lag, and so its rings, short."""
    settings = {"antennas": list(antennas), "taps": 1, "order": 1, "fold": 4, "lag": 8} | settings
    return load_spec(canceller="mbnn-chain", settings=settings)


def every_design():
    return every_core() | {name: load_spec(settings={"unit": name}) for name in UNITS}
