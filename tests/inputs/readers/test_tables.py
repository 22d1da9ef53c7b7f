"""Text tables as people save them."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fdsic_hw import InputError
from support import reading

VALUES = np.array([0.5 - 1.25j, -3e-5 + 2j, 1024.75 + 0.125j, -7 - 0.001j, 0.25 + 9j] * 6)


def read(path, name=None):
    return reading.read(path, name, "tx")


@st.composite
def tables(draw):
    """Lines that hold VALUES, and the index of the first sample's line."""
    delimiter = draw(st.sampled_from([",", ", ", ";", "\t", " ", "   ", "|"]))
    quoted = draw(st.booleans())
    comma = draw(st.booleans()) and (quoted or "," not in delimiter)
    form = draw(st.sampled_from(["{}", "{:+.8e}", "{:.8E}", "{:.6f}"]))
    unit = draw(st.sampled_from([None, None, "i", "j"]))
    names = draw(
        st.sampled_from([None, ("I", "Q"), ("real", "IMAG"), ("Tx_I", "tx_q"), ("I(V)", "Q(V)")])
    )
    indexed, space = draw(st.booleans()), draw(st.sampled_from(["", " "]))

    def line(cells):
        return delimiter.join(f'"{cell}"' if quoted else cell for cell in cells)

    def cells(value):
        parts = [form.format(value.real), form.format(value.imag)]
        if unit:
            sign = "-" if value.imag < 0 else "+"
            parts = [f"{parts[0]}{space}{sign}{space}{parts[1].lstrip('+-')}{unit}"]
        return [part.replace(".", ",") if comma else part for part in parts]

    lines = draw(st.sampled_from([[], ["Mesure d'été"], ["# rig 3", ""], ["Rate: 20 MHz", ""]]))
    if names:
        lines = [*lines, line(["n"] * indexed + (["signal"] if unit else list(names)))]
    rows = [line([str(n)] * indexed + cells(value)) for n, value in enumerate(VALUES)]
    rows.insert(draw(st.integers(1, len(rows))), draw(st.sampled_from(["", "  ", "# gain 3"])))
    return [*lines, *rows, draw(st.sampled_from(["", delimiter]))], len(lines)


@given(
    tables(),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]),
    st.sampled_from(["\n", "\r\n", "\r"]),
)
def test_every_way_of_saving_gives_the_same_samples(tmp_path, table, encoding, newline):
    (tmp_path / "a.csv").write_bytes(newline.join(table[0]).encode(encoding))
    np.testing.assert_array_equal(read(tmp_path / "a.csv"), VALUES)


@given(tables(), st.integers(1, len(VALUES) - 1), st.sampled_from(["x", "_0", "nan", "#N/A"]))
def test_a_flawed_sample_is_refused_by_its_line(tmp_path, table, sample, flaw):
    lines, first = table
    place = [n for n, line in enumerate(lines) if n >= first and line.strip()[:1] not in "#"][
        sample
    ]
    lines[place] = lines[place] + flaw
    (tmp_path / "a.csv").write_text("\n".join(lines))
    with pytest.raises(InputError, match=rf"line {place + 1}\b"):
        read(tmp_path / "a.csv")


@given(st.text('0123456789.,;+-eijIQ"#() \t\n', max_size=80))
def test_any_text_is_read_or_refused(tmp_path, text):
    (tmp_path / "a.txt").write_text(text)
    try:
        assert np.isfinite(read(tmp_path / "a.txt")).all()
    except InputError as error:
        assert "a.txt" in str(error)


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("Q,I\n2,1\n4,3\n", None),
        ("Rate,20e6\n7,8\nI,Q\nV,V\n1,2\n3,4\n", None),
        ("time;note;Re(x);Im(x)\n12:00;ok;1,0;2\n12:01;;3,0;4\n", None),
        ("tx_i,tx_q,rx_i,rx_q\n1,2,0,nan\n3,4,0,0\n,,1,1\n", None),
        ("0,1\n1.0,2.0\n3.0,4.0\n", None),
        ("ch1,ch2,ch3\n2,9,1\n4,9,3\n", "CH3,ch1"),
        ("2,9,1\n4,9,3\n", "3,1"),
        ("0;1\n1,0;2,0\n3,0;4,0\n", None),
        ("0,1,2,3\n1,2,7,7\n3,4,5,5\n", None),
        ("1,2,3,4\n1,2,7,7\n3,4,5,5\n", None),
        ("0\n(1+2j)\n(3+4j)\n", None),
        (",\nI,Q\n,\n1,2\n\n3,4\n,\n", None),
        ("ScalingFactor;0,5\nI;Q\n2;4\n6;8\n", None),
        ("I,Q,mag,phase\n1,2,0,0\n3,4,0,0\n", None),
    ],
)
def test_layouts(tmp_path, text, name):
    (tmp_path / "a.csv").write_text(text)
    assert read(tmp_path / "a.csv", name).tolist() == [1 + 2j, 3 + 4j]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("I;Q\n1.234;2\n567;4\n", "line 2: '1.234' may mark decimals or thousands"),
        ("I;Q\n1.5;2\n2,5;4\n", "line 2 has a point and line 3 a comma"),
        ("I,Q\n1,2\n,4\n5,6\n", "line 3: a cell is empty"),
        ("I,Q\n1,2\n,\n5,6\n", "line 3: a cell is empty, so a sample is lost"),
        ("1\t2\t3\t4\n9\t2\t3\t4\n\t\t\t\n5\t6\t7\t8\n", "line 3: a cell is empty"),
        ('1+2j\n""\n5+6j\n', "line 2: a cell is empty"),
        ("# tx\n9 2\n3 4\n\n# rx\n5 6\n", "line 5 starts a second table"),
        ("# run\n9 2\n3 4\n# run\n5 6\n", "line 4 starts a second table"),
        ("1,2\n" * 30 + "I,Q\n3,4\n", "line 31 starts a second table"),
        ("Radix: hex\n10,20\n09,04\n", "line 1: declares the radix 'hex'"),
        ("Format,dB-angle\n10,20\n9,4\n", "line 1: declares the format 'db-angle'"),
        ("Format;polar\nch1;ch2\n1;2\n3;4\n", "declares the polar form"),
        ("mag,phase\n1,90\n3,45\n", "a phase is beyond 2 pi"),
        ("mag,phase\n-3,1\n-6,2\n", "a magnitude is negative"),
        ("bits: 8\n300,2\n3,4\n", "300 does not fit the declared 8 bits"),
        ("I,Q\n1,2\n(3.5),4\n5,6\n", r"line 3: '\(3.5\)' is not"),
        ("I,Q\noops,2\n3,4\n5,6\n", "line 2: 'oops'"),
        ("I,Q\n1,2\n#N/A,#N/A\n5,6\n", "line 3: '#N/A'"),
        ("I,Q\n0,5,1,5\n0,25,2,5\n", "line 1 names 2 columns, but the rows have 4"),
        ("ch1,ch2\n1,2\n3,4\n", "only ch1, ch2; name I and Q with --tx FILE:I,Q"),
        ("I,Q,I,Q\n1,2,3,4\n3,4,5,6\n", "only I #1, Q #2, I #3, Q #4"),
    ],
)
def test_what_could_be_misread_is_refused(tmp_path, text, message):
    (tmp_path / "a.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        read(tmp_path / "a.csv")


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("Format;polar\nCh1_I;Ch1_Q\n2;0\n3;1.5707963268\n", [2, 3j]),
        ("# in polar form\n3 0\n2 -1.5707963268\n1 0\n", [3, -2j, 1]),
        ("# magnitude phase\n2 0\n3 1.5707963268\n", [2, 3j]),
        ("Mag (dB),Phase (deg)\n20,180\n0,90\n", [-10, 1j]),
        ("x_mag_db,x_phase_deg\n20,180\n0,90\n", [-10, 1j]),
        ("I[11:0],Q[11:0]\n4095,2\n3,4090\n", [-1 + 2j, 3 - 6j]),
        ("# bit width: 12\nI,Q\n2047,2050\n2051,2042\n", [-1 + 2j, 3 - 6j]),
        ("I,Q\n0,1\n0.5,0.25\n1.5,2.5\n", [1j, 0.5 + 0.25j, 1.5 + 2.5j]),
        ("0,1\n500,-700\n-300,900\n", [500 - 700j, -300 + 900j]),
        ("0,1\n2,-1\n-3,2\n", [1j, 2 - 1j, -3 + 2j]),
    ],
)
def test_what_a_header_declares_is_honoured(tmp_path, text, values):
    (tmp_path / "a.csv").write_text(text)
    np.testing.assert_allclose(read(tmp_path / "a.csv"), values, atol=1e-9)
