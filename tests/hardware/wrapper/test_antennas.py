"""The wrapper of several antennas: its model, its C header and its RTL."""

import numpy as np
import pytest

from benchmarks.radios import array
from fdsic_hw import load_spec, write_rtl
from fdsic_hw.hardware.wrapper.address_map import AddressMap, Register, join
from fdsic_hw.hardware.wrapper.initial import Initial
from fdsic_hw.hardware.wrapper.model import WrapperModel
from fdsic_hw.models.scoring.trial import Trial
from support.designs import smallest_array
from support.wrappers import beats_of, planned, play, tool, values_of


def test_it_cancels_unaligned_signals_and_meters_each_receiver():
    made = array(100, samples=20_000)
    trial = Trial.prepare(load_spec(canceller="mbnn-chain"), made.capture())
    spec, found, model = trial.spec, trial.recording.alignment, WrapperModel(Initial.of(trial))
    assert len({*map(model.read, model.regmap.delays)}) == 2
    # The first samples meet an empty delay line.
    adapt = model.regmap.banks[0].address
    tx, rx = made.tx * 2.0 ** np.array(found.tx_shifts), made.rx * 2.0 ** np.array(found.rx_shifts)
    assert model.write(adapt, 0)
    residual = values_of(spec, model.stream(beats_of(spec, tx[:2048], rx[:2048])))[1][1024:]
    assert (residual.std(axis=0) < 10 ** (-62 / 20) * rx.std(axis=0)).all()
    windows, *words = map(model.read, model.regmap.meters)
    powers = [join(words[first : first + 4]) for first in (4, 12)]
    exact = (residual.real**2 + residual.imag**2).sum(axis=0) * 4.0 ** spec.formats["residual"].frac
    assert windows == 2 and powers == exact.tolist()


def test_the_first_page_is_that_of_one_pair_and_the_others_hold_no_more():
    model = WrapperModel(Initial.zeros(smallest_array((3, 2))))
    assert model.regmap.delays == [0x14, 0x94, 0x114] and model.regmap.banks[0].address == 0x180
    assert AddressMap(smallest_array((1, 1))).banks[0].address == 0x80
    assert model.read(0x80 + Register.RX_POWER) == 0
    for nothing in (0x80, 0x80 + Register.WINDOWS, 0x100 + Register.RX_POWER):
        assert model.read(nothing) is None


HOST = """#include "fdsic_radio.h"
int main(void) {
    static uint32_t page[FDSIC_RADIO_SIZE / 4];
    fdsic_radio_meters meters[FDSIC_RADIO_RECEIVERS];
    page[0x18 / 4] = 2, page[0x1c / 4] = 7, page[0x20 / 4] = 8, page[0xa0 / 4] = 24;
    page[0xb0 / 4] = 40;
    fdsic_radio_get_all_meters(page, meters);
    if (meters[1].windows != 7 || meters[0].rx != 4.0 / (1 << 28)) return 1;
    if (meters[1].rx != 3 * meters[0].rx || meters[1].residual != 5 * meters[0].rx) return 2;
    if (fdsic_radio_set_delay_of(page, 2, 9) || page[0x114 / 4] != 9) return 3;
    return !fdsic_radio_set_delay_of(page, 3, 9) || !fdsic_radio_set_delay_of(page, 1, 4097);
}
"""


def test_the_header_reaches_each_antenna(tmp_path):
    write_rtl(smallest_array((3, 2)), tmp_path)
    (tmp_path / "host.c").write_text(HOST)
    tool(tmp_path, "cc", "-std=c99", "-Wall", "-Wextra", "-Wconversion", "-Werror", "host.c")
    assert tool(tmp_path, tmp_path / "a.out") == ""


@pytest.mark.slow
@pytest.mark.parametrize("size", [(3, 1), (1, 4)], ids=str)
def test_the_rtl_equals_the_model(size):
    result = play(*planned(smallest_array(size), seed=1))
    assert result.sim.passed and result.own_input and result.stand_in_samples, result.sim.messages
