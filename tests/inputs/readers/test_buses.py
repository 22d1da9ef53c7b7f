"""A logic analyser's buses: by a short name, by halves, and split over columns."""

import numpy as np
import pytest

from fdsic_hw.inputs.readers.pair import read_pair
from support.formats import iq
from support.instruments import text, word
from support.reading import RX, assert_reads, assert_refused, notes_on

I_CODES, Q_CODES = np.round(iq(RX) * 2**11).astype(int).T
SAMPLES = I_CODES + 1j * Q_CODES


def cut(codes, *titles):
    """A column for each title, which ends in [high:low] or [bit]."""
    columns = {}
    for title in titles:
        ends = [int(end) for end in title[title.index("[") + 1 : -1].split(":")]
        low, width = min(ends), max(ends) - min(ends) + 1
        half = 1 << width - 1
        columns[title] = width, ((codes >> low) + half) % (2 * half) - half
    return columns


@pytest.fixture
def save(tmp_path):
    def saved(columns, radix="HEX", declared=True):
        words = [
            [word(code, radix if width > 1 else "HEX", width) for code in codes]
            for width, codes in columns.values()
        ]
        return text(
            tmp_path / "a.csv",
            ",".join(["Sample in Buffer", *columns]),
            *["Radix - UNSIGNED" + f",{radix}" * len(columns)] * declared,
            *(",".join([str(n), *row]) for n, row in enumerate(zip(*words, strict=True))),
        )

    return saved


@pytest.mark.parametrize("top", [11, 15, 31])
def test_a_name_without_a_range_is_the_whole_bus(save, top):
    path = save(cut(I_CODES, f"top/ch1[{top}:0]") | cut(Q_CODES, f"top/ch2[{top}:0]"), "SIGNED")
    assert_reads(path, SAMPLES, "ch1,ch2")
    assert_reads(path, SAMPLES, "top/ch1,CH2")


def test_halves_are_named_by_the_bus_s_own_indices(save):
    path = save(cut(Q_CODES << 28 | I_CODES % 4096 << 16, "tdata[39:16]"))
    assert_reads(path, SAMPLES, "tdata[27:16],tdata[39:28]")


def test_a_lone_wide_bus_may_be_i_or_q(save, tmp_path):
    i = save(cut(I_CODES, "a[15:0]")).rename(tmp_path / "i.csv")
    q = save(cut(Q_CODES, "a[15:0]"))
    np.testing.assert_array_equal(read_pair([f"{i},{q}"], [f"{q}:a[7:0]"]).tx[0][0], SAMPLES)


@pytest.mark.parametrize(("radix", "declared"), [("HEX", True), ("SIGNED", True), ("HEX", False)])
@pytest.mark.parametrize(
    "titles",
    [
        "u_ila_0_{}[7:0] top/core/{}[8:8] u_ila_0_{}[11:9]",
        "top/{}[11:8] top/{}[7:0]",
        "u_ila_0_{}[7:0] u_ila_0_{}[11:8]",
        "top/{}[7:0] top/{}_1[11:8]",
        "{}[7:0] {}[8] {}[11:9]",
        "{}[9:0] {}[10] {}[11]",
    ],
)
def test_a_bus_that_is_split_over_columns(save, titles, radix, declared):
    i, q = (titles.replace("{}", name).split() for name in ("adc_re", "adc_im"))
    path = save(cut(I_CODES, *i) | cut(Q_CODES, *q), radix, declared)
    assert_reads(path, SAMPLES)
    assert_reads(path, I_CODES, "adc_re")
    assert "adc_im[11:0] was joined from the columns" in notes_on(path)


def test_each_scope_has_its_own_split_bus(save):
    path = save(cut(I_CODES, "a/v[7:0]", "a/v[11:8]") | cut(Q_CODES, "b/v[7:0]", "b/v[11:8]"))
    assert_reads(path, SAMPLES, "a/v,b/v")
    assert_refused(path, r'"v" may be any of a/v\[11:0\], b/v\[11:0\]; give one', "v")


@pytest.mark.parametrize(
    ("other", "cause"), [("u_ila_0_v[23:16]", "lack some"), ("v[12:15]", "count their bits up")]
)
def test_pieces_that_make_no_word_are_named(save, other, cause):
    path = save(cut(I_CODES, "top/v[11:0]", other))
    assert_refused(path, rf"is split over top/v\[11:0\], \S+, which {cause}", "v")
    assert_reads(path, I_CODES, "v[11:0]")
