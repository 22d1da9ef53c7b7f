"""Which specs are synthesised. Those held out have a seed and sizes of their own."""

from collections.abc import Sequence
from typing import NamedTuple

from benchmarks.area.specs import PRESET, SCATTERED, SEARCHED, TRIMMED, draw
from fdsic_hw.spec import FORMS, Form, Spec


class Case(NamedTuple):
    form: Form
    style: str
    taps: int
    order: int
    seed: int

    @property
    def spec(self) -> Spec:
        return draw(*self)


def _cases(forms: Sequence[Form], style: str, taps: int, order: int) -> list[Case]:
    return [Case(form, style, taps, order, seed=1) for form in forms]


# A streaming core with many weights takes minutes.
_QUICK = [form for form in FORMS if not form.streaming or form.block.linear]
_SMALL = [form for form in _QUICK if form.canceller not in ("mbnn-ftrl", "wlmp-rls")]
# A core with a layout is built from the same kinds of logic, and is only ever held out.
_FIXED = [form for form in FORMS if not form.block.layout.model_fields]
FITTED = (
    *_cases(_FIXED, SEARCHED, 3, 5),
    *_cases(_FIXED, TRIMMED, 2, 3),
    *_cases(_QUICK, SEARCHED, 13, 7),
    *_cases(_SMALL, SCATTERED, 1, 3),
    *_cases(_SMALL, PRESET, 3, 5),
)
_CHOSEN = tuple(
    Case(Form(canceller, streaming), style, taps, order, seed=3)
    for canceller, streaming, style, taps, order in (
        ("mbnn-ftrl", False, SEARCHED, 13, 5),
        ("wlmp-lms", False, SEARCHED, 3, 5),
        ("wlmp-rls", False, SEARCHED, 4, 3),
        ("linear-lms", False, SCATTERED, 20, 1),
        ("mbnn-pnlms", False, TRIMMED, 13, 5),
        ("mbnn-ftrl", True, SEARCHED, 1, 7),
        ("wlmp-lms", True, SEARCHED, 4, 3),
        ("linear-lms", True, TRIMMED, 5, 1),
        ("mbnn-pnlms", True, SEARCHED, 13, 1),
        ("mbnn-pnlms", True, PRESET, 3, 5),
        ("mbnn-chain", True, SEARCHED, 6, 7),
    )
)
HELD_OUT = (
    *_CHOSEN,
    *(Case(f, SEARCHED, 4, 3, seed=3) for f in FORMS if all(c.form != f for c in _CHOSEN)),
)
DSPS_ALONE = (
    *(Case(form, SEARCHED, 2, 3, seed=100) for form in FORMS),
    *(Case(form, SCATTERED, 1, 5, seed=101) for form in FORMS),
)
