"""Every design that the registry can make."""

from fdsic_hw import load_spec
from fdsic_hw.spec import FORMS, UNITS


def every_core(**sizes):
    return {str(form): load_spec(**form._asdict(), **sizes) for form in FORMS}


def every_design():
    return every_core() | {name: load_spec(settings={"unit": name}) for name in UNITS}
