from fdsic_hw.cli.command import Outcome
from fdsic_hw.cli.options import SpecOptions
from fdsic_hw.errors import InputError
from fdsic_hw.spec import spec_document, spec_toml


def init(design: SpecOptions) -> Outcome:
    """Print a commented spec to edit."""
    if design.transceiver():
        raise InputError("--set transceiver: describes the input, which is not part of a spec")
    spec = design.spec()
    return Outcome(spec_document(spec), text=spec_toml(spec))
