"""`mbnn-live` at its largest fold signs off, and no export with a fault in its control does."""

import pytest

from fdsic_hw import load_spec
from fdsic_hw.hardware.simulation import pace
from fdsic_hw.verification.coverage.bins import extras_of
from fdsic_hw.verification.coverage.measure import unseen
from fdsic_hw.verification.coverage.result import OPEN
from mutants.signed_off import SignedOff
from support.sources import edit

SPEC = load_spec(canceller="mbnn-live", taps=1, order=3, settings={"lag": 4, "fold": 16})
FAULTS = {
    "ignores its full queue": ("live_shell", "= !full && (", "= ("),
    "restarts while frozen": ("live_steer", "= recall && adapt && harmful", "= recall && harmful"),
    "votes without an update": ("live_steer", "vote <= learning &&", "vote <= recall && adapt &&"),
    "votes while frozen": (
        "live_steer",
        "vote <= learning &&",
        "vote <= recall && mantissa != '0 &&",
    ),
    "steers while frozen": (
        "live_steer",
        ".write(learning && nudge != '0)",
        ".write(recall && mantissa != '0 && nudge != '0)",
    ),
    "limits trust without a nudge": ("live_steer", "learning && nudge != '0", "learning"),
    "restarts only with an update": (
        "live_steer",
        "= recall && adapt && harmful",
        "= learning && harmful",
    ),
    "a restart never ends": ("live_steer", "? harm + 7'd1 :", "? harm + 7'(harm != '1) :"),
    "keeps K in a restart": (
        "live_weights",
        "image_bank (\n      .clk, .bus_write, .bus_clear(bus_clear || clear)",
        "image_bank (\n      .clk, .bus_write, .bus_clear",
    ),
    "misses one saturated part": ("live_gate", "at_limit != '0 ?", "at_limit[2:0] != '0 ?"),
    "hears tx an octave early": ("live_gate", "SILENT_OCTAVE = -5", "SILENT_OCTAVE = -6"),
    "takes an equal error for worse": ("live_error", "> rx_exponent", ">= rx_exponent"),
    "rounds one order's ties up": (
        "live_basis",
        ".IN(PRODUCT), .OUT(BASIS)",
        ".IN(PRODUCT), .OUT(BASIS & ~(3 << 25) | 2 << 25)",
    ),
    "loses the lowest bit of an order's product": (
        "mul",
        "im = $signed(a[2*A_BITS-1:A_BITS]) * factor;",
        "im = ($signed(a[2*A_BITS-1:A_BITS]) * factor) & -2;",
    ),
    "loses the lowest bit of one tap's product": (
        "live_dot",
        "added(level[l-1].node[2*i].word,",
        "added(level[l-1].node[2*i].word & -2,",
    ),
    "wraps the offset alone": (
        "live_weights",
        ".WEIGHT(WEIGHT), .DIRECTION(signed_format(2, 0))",
        ".WEIGHT(WEIGHT | 1 << 27), .DIRECTION(signed_format(2, 0))",
    ),
    "loses the filter's top bit": (
        "live_dot",
        ".a(picked_a), .b(picked_b), .p(product));",
        ".a(picked_a), .b(picked_b), .p(whole));\n"
        "localparam int W = width(PRODUCT);\n"
        "wire [2*W-1:0] whole;\n"
        "assign product = {whole[2*W-2], whole[2*W-2:W], whole[W-2], whole[W-2:0]};",
    ),
}


@pytest.mark.slow
def test_faults_of_control(tmp_path, monkeypatch):
    monkeypatch.setattr(pace, "GIVE_UP_MISMATCHES", 1)
    suite, missed = SignedOff(SPEC, tmp_path), []
    assert suite.result.coverage.having(OPEN) == [] and not suite.result.warnings
    assert not any(
        "full core" in text or "top bit of cmul3" in text for text in suite.result.not_reached
    )
    beside = [b for b in extras_of(SPEC) if b.signal == "basis" and b.case.startswith("JUST_")]
    beside = [item for item in beside if not item.impossible and "(2 of" in item.name]
    assert (
        len(beside) == 4
        and unseen(suite.sets, beside, ("estimate_re", "estimate_im"), True) == set()
    )
    for name, (module, old, new) in FAULTS.items():
        path = suite.core / f"fdsic_{module}.sv"
        right = path.read_text()
        edit(path, old, new)
        failure = suite.failure(sorted(suite.core.glob("*.sv")))
        missed += [] if failure and failure.mismatches else [name]
        path.write_text(right)
    assert missed == []
