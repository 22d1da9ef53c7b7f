"""Work for every kind of kernel, to compare compiled code with plain Python."""

import json

import numpy as np

from fdsic_hw import Canceller, Synthetic, load_spec
from fdsic_hw.spec import FORMS, Role
from fdsic_hw.verification.vectors.stimulus import corner_codes
from support.machines import draw, random_machine
from support.specs import STYLES, random_spec


def datapaths():
    """On the ends of each range, where a NumPy scalar would overflow."""
    for form in FORMS:
        for style in STYLES:
            spec, rng = random_spec(form, 0, style), np.random.default_rng(0)
            machine = random_machine(spec, rng, corner_codes)
            outputs = machine.run(draw(spec, Role.INPUT, rng, 8, codes=corner_codes))
            yield [{k: v.tolist() for k, v in (outputs | machine.state).items()}, machine.overflows]


def whole_models():
    """With the signal, the golden model and its training, which give the first state."""
    for form in FORMS:
        spec = load_spec(**form._asdict(), order=3, taps=2)
        model = Canceller(spec, Synthetic(samples=100))
        outputs = model.process(*model.inputs())
        yield [str(values.tolist()) for values in (*outputs, *model.state.values())]


def report(name):
    print(json.dumps(list(globals()[name]())))
