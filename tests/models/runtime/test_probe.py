"""The probe takes one side of each branch. The sign-off's walk takes both, and so can check it."""

import numpy as np
import pytest

from fdsic_hw import load_spec
from fdsic_hw.models.runtime.machine import exact_bits, short_signals, signal_bits
from fdsic_hw.spec import FORMS, Role
from fdsic_hw.verification.coverage import walk
from fdsic_hw.verification.vectors.stimulus import corner_codes, random_codes
from oracle.numbers import Fractions
from support.machines import assert_equals_oracle, draw, random_machine
from support.specs import STYLES, random_spec
from support.subsets import first_quick


def walked_bits(spec, monkeypatch):
    """Of the widest value that can be written to each signal, its sign included."""
    found, write = {}, walk._SpanSignal.write

    def recording(signal, index, value, ties=None):
        code = walk.span(value.code)
        bits = max(-code.low, code.high).bit_length() + 1
        found[signal._name] = max(found.get(signal._name, 0), bits)
        return write(signal, index, value, ties)

    monkeypatch.setattr(walk._SpanSignal, "write", recording)
    walk._Walk(spec).run()
    return found


@pytest.mark.parametrize("seed", first_quick(4, range(12)))
@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("form", FORMS, ids=str)
def test_no_branch_is_wider_than_the_probe_says(form, style, seed, monkeypatch):
    spec = random_spec(form, seed, style, most_words=100)
    probed, walked = signal_bits(spec), walked_bits(spec, monkeypatch)
    assert walked.keys() == probed.keys()
    # At its largest, the probe's counter wraps to 0, and its pace is held at a limit.
    for counter in walked.keys() & {"turn", "harm", "head", "pace"}:
        assert walked.pop(counter) <= 16
    assert {name: bits for name, bits in walked.items() if bits > probed[name]} == {}


@pytest.mark.parametrize("codes", [random_codes, corner_codes])
@pytest.mark.parametrize("growth", ["fxp-u40/10", "fxp-u48/0"])
def test_a_wide_growth_is_computed_exactly(growth, codes):
    """With the other words short, it alone needs a double word, and only below the ceiling."""
    preset = load_spec(canceller="wlmp-rls", taps=1, order=1)
    formats = {
        name: f"fxp-{'s' if fmt.signed else 'u'}{width}/{frac}"
        for name, fmt in preset.formats.items()
        for width, frac in [(30, 10) if name in ("matrix", "ceiling") else (10, 6)]
    }
    settings = {"formats": {**formats, "growth": growth}}
    spec = load_spec(canceller="wlmp-rls", taps=1, order=1, settings=settings)
    rng = np.random.default_rng(0)
    for _ in range(10):
        machine = random_machine(spec, rng, codes)
        machine.load({"adapt": np.array(1), "ceiling": np.array(spec.format_of("ceiling").high)})
        assert_equals_oracle(machine, draw(spec, Role.INPUT, rng, 2, codes=codes), Fractions)
    assert exact_bits(spec) > 64 and "matrix" not in short_signals(spec)


def test_the_preset_of_rls_has_short_signals_and_long_ones():
    spec = load_spec(canceller="wlmp-rls")
    assert set() < short_signals(spec) < signal_bits(spec).keys()
