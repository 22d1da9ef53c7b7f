"""Captures from Vivado's ILA and Quartus's SignalTap."""

import numpy as np
import pytest

from support.formats import iq
from support.instruments import ila_lines, signaltap_lines, text
from support.reading import RX, assert_reads, assert_refused

RADIXES = ["HEX", "SIGNED", "UNSIGNED", "BINARY", "OCTAL"]
I_CODES, Q_CODES = np.round(iq(RX) * 2**15).astype(int).T
SAMPLES = I_CODES + 1j * Q_CODES


def probes(i=I_CODES, q=Q_CODES, radix="HEX", **flags):
    buses = {"u/rx_i": (16, radix, i), "u/rx_q": (16, radix, q)}
    return buses | {f"u/{name}": (1, "HEX", column) for name, column in flags.items()}


@pytest.fixture
def save(tmp_path):
    return lambda lines: text(tmp_path / "a.csv", *lines)


@pytest.mark.parametrize("width", [8, 14, 18, 32])
@pytest.mark.parametrize("radix", RADIXES)
def test_each_column_has_its_radix_and_width(save, radix, width):
    i = np.r_[-(2 ** (width - 1)), 2 ** (width - 1) - 1, np.round(RX.real[2:] * 2 ** (width - 1))]
    path = save(ila_lines(probes() | {"u/rx_i": (width, radix, i)}))
    assert_reads(path, i + 1j * Q_CODES)
    assert_reads(path, Q_CODES + 1j * i, "rx_q,rx_i")


@pytest.mark.parametrize("radix", RADIXES)
@pytest.mark.parametrize(("buses", "bits"), [(True, False), (False, True), (True, True)])
def test_signaltap_buses_and_bits(save, radix, buses, bits):
    assert_reads(save(signaltap_lines(probes(radix=radix), buses=buses, bits=bits)), SAMPLES)


def test_an_ila_without_a_radix_row(save):
    lines = ila_lines(probes())
    assert_reads(save([lines[0], *lines[2:]]), SAMPLES)


def test_digits_that_may_be_hexadecimal_need_the_bits(save):
    digits = probes([0x12, 0x345], [0x678, 0x9])
    assert_refused(save(signaltap_lines(digits, bits=False)), "hexadecimal or decimal")
    assert_reads(save(signaltap_lines(digits)), [0x12 + 0x678 * 1j, 0x345 + 9j])


def test_offset_binary_is_told_from_a_full_scale_tone(save):
    assert_reads(save(ila_lines(probes(I_CODES + 2**15, Q_CODES + 2**15))), SAMPLES)
    tone = np.round(32767 * np.exp(0.3j * np.arange(60)))
    assert_reads(save(ila_lines(probes(tone.real, tone.imag))), tone)


def test_i_and_q_in_one_word(save):
    path = save(ila_lines({"u/tdata": (32, "HEX", Q_CODES << 16 | I_CODES & 0xFFFF)}))
    assert_refused(path, r"only u/tdata\[31:0\], u/tdata\[15:0\], u/tdata\[31:16\]")
    assert_reads(path, SAMPLES, "tdata[15:0],tdata[31:16]")


def test_only_valid_clocks_are_samples(save):
    junk = [np.c_[column * 0 + 5, column * 0 + 9, column].ravel() for column in (I_CODES, Q_CODES)]
    flags = {"rx_tvalid": [0, 1, 1] * 60, "rx_tready": [1, 0, 1] * 60, "tx_tvalid": [1, 0, 0] * 60}
    assert_reads(save(ila_lines(probes(*junk, **flags))), SAMPLES)


def test_a_valid_of_another_name_counts_only_if_the_bus_obeys_it(save):
    held = I_CODES.repeat(2), Q_CODES.repeat(2)
    assert_reads(save(ila_lines(probes(*held, adc_valid=[1, 0] * 60))), SAMPLES)
    assert_reads(save(ila_lines(probes(fft_valid=[1, 0] * 30))), SAMPLES)
    assert_reads(save(signaltap_lines(probes(*held, clk=[0, 1] * 60))), SAMPLES)


def test_signals_that_are_valid_at_different_rates(save):
    i, q = np.tile(I_CODES, 4), np.tile(Q_CODES, 4)
    both = probes(i, q, rx_valid=[1, 0] * 120) | {
        "u/tx_i": (16, "HEX", i),
        "u/tx_q": (16, "HEX", q),
    }
    assert_refused(save(ila_lines(both)), r"valid on 120 clocks, and u/tx_q\[15:0\] on 240")


@pytest.mark.parametrize(
    ("line", "content", "message"),
    [
        (2, "Radix - UNSIGNED,UNSIGNED,UNSIGNED,ASCII,HEX", "has the radix 'ASCII'"),
        (2, "Radix - UNSIGNED,UNSIGNED,UNSIGNED,HEX", "line 2 gives 4 radixes for 5"),
        (10, "7,7,0,1.00E+05,0000", "line 10: '1.00e.05' is not a word in hex"),
        (10, "7,7,0,10000,0000", "line 10: '10000' does not fit 16 bits"),
        (10, "7,7,0,,0000", "line 10: a cell is empty"),
        (10, ",,,,", "line 10: a cell is empty"),
        (10, "#N/A,7,0,#N/A,0000", "line 10: '#n/a' is not"),
        (10, "7,7,0,0000", "line 10 does not have the header's 5 columns"),
        (10, "", "line 11: 'Sample in Buffer' goes from 6 to 8, so rows are missing"),
        (62, "59,0,0,0000,0000", "line 62: .* a second window starts"),
        (1, "Sample in Buffer,Sample in Window,TRIGGER,rx_i,rx_q", "has no width"),
    ],
)
def test_what_could_be_misread_is_refused(save, line, content, message):
    lines = ila_lines(probes())
    lines[line - 1] = content
    assert_refused(save(lines), message)


def test_a_row_of_x_may_show_the_clock(save):
    lines = signaltap_lines(probes(clk=[1] * 60), bits=False)
    lines[6] = "0, XXXX, XXXX, 0, "
    assert_reads(save(lines), SAMPLES)


def test_a_row_of_x_between_samples_is_refused(save):
    lines = signaltap_lines(probes(), bits=False)
    lines[19] = "13, XXXX, XXXX, "
    assert_refused(save(lines), "line 20: a row of X")


@pytest.mark.parametrize("unit", ["s", "ps", "µs"])
def test_signaltap_s_unit_of_time(save, unit):
    lines = [line.replace("unit: ns", f"unit: {unit}") for line in signaltap_lines(probes())]
    assert_reads(save(lines), SAMPLES)
