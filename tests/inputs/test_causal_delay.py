"""A causal channel gets a delay that the wrapper can apply."""

import numpy as np
import pytest

from fdsic_hw import Capture, load_spec, run, write_rtl
from fdsic_hw.inputs.alignment.align import overlap, place_window
from support.captures import band_limited
from support.faults import later

RNG = np.random.default_rng(1000)
TX, NOISE = band_limited(RNG, 3000, 2), band_limited(RNG, 3000, 1)
PATHS = [0.2, 0.8j, -0.3, 0.1]


def echo(tx, paths=PATHS, noise=0.003):
    return np.convolve(tx, paths)[: len(tx)] + noise * NOISE


@pytest.mark.parametrize("noise", [0.1, 0.003, 0])
@pytest.mark.parametrize("taps", [7, 13])
def test_spare_taps_do_not_make_the_delay_negative(taps, noise):
    assert Capture(TX, echo(TX, noise=noise)).record(taps, 5).alignment.delays[0] == 0


def test_the_figure_is_that_of_a_window_with_room_on_both_sides():
    spec = load_spec(canceller="linear-lms", taps=13)
    prompt, late = (run(spec, Capture(TX, echo(TX, [0] * by + PATHS))) for by in (0, 20))
    assert prompt.delay == 0 and prompt.frozen_db == pytest.approx(late.frozen_db, abs=0.7)


def test_a_causal_channel_whose_peak_lies_at_a_negative_lag():
    tx = band_limited(np.random.default_rng(1001), 3000, 4)
    pair = overlap(tx, echo(tx, [1, -0.8], noise=1e-4), -2)
    assert place_window(pair, (0, 0), 5, 5, -2)[0] == -2


def test_a_delay_that_is_not_negative_stays():
    pair = overlap(TX, echo(TX), 1)
    ahead, dc = place_window(pair, (0, 0), 13, 5)
    assert ahead > 1 and place_window(pair, (0, 0), 13, 5, ahead) == (ahead, dc)


@pytest.mark.parametrize("lead", [0.5, 2])
def test_an_echo_that_leads_keeps_its_negative_delay(lead):
    assert Capture(TX, later(TX, -lead) + 0.003 * NOISE).record(13, 5).alignment.delays[0] < 0


@pytest.mark.filterwarnings("ignore:the capture needs")
@pytest.mark.parametrize(("by", "said"), [(0, None), (-6, "only if you delay rx by 6 sample")])
def test_an_export_says_in_its_files_what_delay_it_lacks(tmp_path, by, said):
    write_rtl(
        load_spec(canceller="linear-lms", taps=4), tmp_path, Capture(TX, np.roll(echo(TX), by))
    )
    for name in ("fdsic_radio.md", "fdsic_radio.sv"):
        text = (tmp_path / name).read_text()
        assert said in text if said else "only if you delay" not in text
