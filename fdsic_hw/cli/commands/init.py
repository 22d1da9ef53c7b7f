from fdsic_hw.cli.command import Outcome
from fdsic_hw.cli.options import SpecOptions
from fdsic_hw.spec import spec_document, spec_toml


def init(design: SpecOptions) -> Outcome:
    """Print a commented spec to edit."""
    spec = design.spec_without_input()
    return Outcome(spec_document(spec), text=spec_toml(spec))
