"""A sign-off of two antennas passes the export, and fails one that mixes them up."""

import pytest

from fdsic_hw import Synthetic, signoff, write_rtl
from fdsic_hw.hardware.simulation import simulators, verilator
from support.designs import smallest_array
from support.sources import edit

SPEC, SHORT = smallest_array(taps=2, order=3), Synthetic(samples=200)
WRONG = {
    "swapped transmitters": ("mbnn_chain", "gated_tx[t*TX_BITS", "gated_tx[(1-t)*TX_BITS"),
    "swapped receivers": ("chain_shell", ".a(rx[r*RX_BITS", ".a(rx[(1-r)*RX_BITS"),
    "swapped results": ("antenna_tdata", ".in(residual[r*", ".in(residual[(1-r)*"),
    "a dropped pair": (
        *("chain_echo", ".b(sent[t*SENT_BITS+:SENT_BITS])"),
        ".b(ANTENNA == 1 && t == 0 ? '0 : sent[t*SENT_BITS+:SENT_BITS])",
    ),
    "a pair that teaches no transmitter": (
        *("mbnn_chain", "= tx_errors[9*(r", "= r == 1 && t == 0 ? '0 : tx_errors[9*(r"),
    ),
    "a transmitter that does not vote": ("mbnn_chain", "sender[t-1].turned_so_far + ", ""),
    "a receiver that restarts nothing": ("mbnn_chain", "is_wild != '0", "is_wild[0]"),
    "a receiver without a floor": ("chain_pace", "7'(floor) -", "7'(GROUP == 3 ? 0 : floor) -"),
    "swapped delays": ("radio_stream", "delay[13*t+:13]", "delay[13*(1-t)+:13]"),
    "swapped meters": ("radio_meters", "meter[2*r].power", "meter[2-2*r].power"),
}


def test_only_several_antennas_take_verilator_unasked(monkeypatch):
    monkeypatch.setattr(verilator, "usable", lambda: True)
    assert simulators.for_suite(SPEC, None) == "verilator"
    assert simulators.for_suite(smallest_array((1, 1)), None) == "icarus"
    assert (
        simulators.for_suite(SPEC, "icarus") == simulators.for_suite(SPEC, None, True) == "icarus"
    )
    monkeypatch.setattr(verilator, "usable", lambda: False)
    assert simulators.for_suite(SPEC, None) == "icarus"


@pytest.mark.slow
def test_the_export_passes_with_its_wrapper_and_covers_every_bin(tmp_path):
    result = signoff(
        SPEC,
        tmp_path / "out",
        SHORT,
        rtl=write_rtl(SPEC, tmp_path / "core", SHORT),
        top="fdsic_top",
    )
    assert result.passed and result.radio.own_input, result.messages
    assert result.to_dict()["coverage"]["open"] == []


@pytest.mark.slow
@pytest.mark.parametrize("name", WRONG)
def test_antennas_that_are_mixed_up_fail(tmp_path, name):
    files, (module, old, new) = write_rtl(SPEC, tmp_path / "core", SHORT), WRONG[name]
    edit(tmp_path / "core" / f"fdsic_{module}.sv", old, new)
    result = signoff(SPEC, tmp_path / "out", SHORT, rtl=files, top="fdsic_top")
    in_core = any(each.sim.mismatches for each in result.sets)
    assert not result.passed and in_core != module.startswith("radio")
    assert in_core or result.radio.sim.mismatches
