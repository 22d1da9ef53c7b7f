"""Seeded specs to synthesise: presets, and formats such as a word-length search leaves."""

import random
from dataclasses import replace

from fdsic_hw.fixed.format import MAX_WIDTH, Format, Rounding
from fdsic_hw.spec import Form, Spec, load_spec
from fdsic_hw.spec.model import FrozenFormats

PRESET, SEARCHED, TRIMMED, SCATTERED = STYLES = ("preset", "searched", "trimmed", "scattered")
_CHEAP_FIRST = {
    Rounding.FLOOR: 5,
    Rounding.HALF_UP: 4,
    Rounding.TOWARD_ZERO: 1,
    Rounding.HALF_EVEN: 1,
}


def draw(form: Form, style: str, taps: int, order: int, seed: int) -> Spec:
    """searched has most signals at 6 to 22 bits, trimmed is a few bits off the preset, and
    scattered has any width from 2 to 40 bits."""
    preset = load_spec(**form._asdict(), taps=taps, order=1 if form.block.linear else order)
    if style == PRESET:
        return preset
    rng = random.Random(f"{form} {style} {taps} {order} {seed}")
    formats = {name: _vary(rng, fmt, style) for name, fmt in preset.formats.items()}
    return replace(preset, formats=FrozenFormats(formats))


def _vary(rng: random.Random, fmt: Format, style: str) -> Format:
    integer, rounding = fmt.width - fmt.frac, rng.choice(list(Rounding))
    if style == SEARCHED:
        width = max(round(fmt.width * rng.uniform(0.35, 0.85)), 4)
        integer -= rng.randint(0, 3 + max(integer, 0) // 4)
        (rounding,) = rng.choices(list(_CHEAP_FIRST), list(_CHEAP_FIRST.values()))
    elif style == TRIMMED:
        width = min(fmt.width + rng.randint(-5, 2), MAX_WIDTH)
        integer += rng.randint(-2, 1)
    else:
        width = rng.randint(2, 40)
        integer += rng.randint(-4, 2)
    return Format(fmt.signed, width, width - integer, rounding)
