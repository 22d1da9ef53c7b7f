import hashlib
import json
import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fdsic_hw import InputError, Synthetic, load_spec, write_vectors
from fdsic_hw.fixed.format import Format
from fdsic_hw.spec import CANCELLERS, UNITS
from fdsic_hw.verification.vectors.hexfile import HexWriter, parse_hex
from fdsic_hw.verification.vectors.read import read_set
from fdsic_hw.verification.vectors.stimulus import corners
from support.tamper import manifest_of, rewrite

SHORT = Synthetic(samples=20)


def files(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture
def folder(tmp_path):
    write_vectors(load_spec(canceller="linear-lms"), tmp_path / "set", SHORT)
    return tmp_path / "set"


@given(st.booleans(), st.integers(2, 48))
def test_hex_files_hold_twos_complement_words(tmp_path, signed, width):
    fmt, path = Format(signed, width, 0), tmp_path / "a.hex"
    path.unlink(missing_ok=True)
    HexWriter(path, fmt, "a").write(np.array(corners(fmt)))
    words = [f"{code % 2**width:0{-(-width // 4)}x}\n" for code in corners(fmt)]
    assert path.read_text() == "".join(["// a\n", *words])
    assert parse_hex(path.read_bytes(), fmt, path).tolist() == corners(fmt)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"// a\n3ff\n400\n", r"line 3 has more than 10 bits; \$readmemh would drop them"),
        (b"3ff\n03ff\n", "line 2 should be 3 hex digits"),
        (b"3ff\n001", "the last line has no newline"),
        (b"3ff\n0x1\n", "line 2 is not a hex number"),
    ],
)
def test_what_readmemh_would_misread_is_refused(data, message):
    with pytest.raises(InputError, match=f"a.hex: {message}"):
        parse_hex(data, Format(True, 10, 0), "a.hex")


@pytest.mark.parametrize("canceller", CANCELLERS)
def test_the_manifest_describes_every_file(tmp_path, canceller):
    spec = load_spec(canceller=canceller)
    assert write_vectors(spec, tmp_path, SHORT, trace=True) == 20
    manifest = json.loads((tmp_path / "manifest.json").read_text())
    assert manifest["format_version"] == 1 and manifest["origin"]["seed"] == 0
    columns = {column for info in spec.signals.values() if info.count for column in info.columns}
    assert manifest["signals"].keys() >= columns | {"initial_weight_re", "final_weight_im"}
    for entry in manifest["signals"].values():
        data, digits = (
            (tmp_path / entry["file"]).read_bytes(),
            -(-int(re.findall(r"\d+", entry["format"])[0]) // 4),
        )
        assert re.fullmatch(rb"//.*\n([0-9a-f]{%d}\n){%d}" % (digits, entry["count"]), data)
        assert hashlib.sha256(data).hexdigest() == entry["sha256"]
    vectors = read_set(tmp_path)
    last = vectors.codes("weight_re").reshape(20, -1)[-1]
    np.testing.assert_array_equal(last, vectors.codes("final_weight_re"))


def test_the_same_input_gives_the_same_bytes(tmp_path, folder):
    write_vectors(load_spec(canceller="linear-lms"), tmp_path / "again", SHORT)
    assert files(tmp_path / "again") == files(folder)


@pytest.mark.parametrize("unit", UNITS)
def test_a_unit_gets_corners_random_values_and_real_signals(tmp_path, unit):
    samples = write_vectors(load_spec(settings={"unit": unit}), tmp_path, SHORT)
    sections = json.loads((tmp_path / "manifest.json").read_text())["origin"]["sections"]
    assert sections["corners"] > 5 and sections["random"] == sections["signal"] == 20
    vectors = read_set(tmp_path)
    assert samples == vectors.samples == sum(sections.values())
    name, column = next(iter(vectors.columns.items()))
    assert {column.format.low, column.format.high} <= set(vectors.codes(name))
    assert len(set(vectors.codes(name)[-20:])) > 5


def test_a_windows_checkout_reads_the_same(folder):
    before = read_set(folder).codes("tx_re")
    for name, data in files(folder).items():
        (folder / name).write_bytes(data.replace(b"\n", b"\r\n"))
    np.testing.assert_array_equal(read_set(folder).codes("tx_re"), before)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda m: m.update(format_version=3), "format_version 3 is newer"),
        (lambda m: m.update(format_version=2), "a count of events and their files go together"),
        (lambda m: m.update(samples=0), "is empty"),
        (lambda m: m.update(samples=10), "signals.tx_re: has 20 words; 10 samples need 10"),
        (lambda m: m.pop("spec"), "is damaged: spec"),
        (lambda m: m["signals"].pop("final_weight_re"), "signals.final_weight_re: is missing"),
        (lambda m: m["signals"]["rx_im"].update(file="../x.hex"), "rx_im: .* lies outside"),
        (lambda m: m["signals"]["rx_im"].update(file="gone.hex"), "gone.hex: cannot be read"),
        (lambda m: m["signals"]["rx_im"].update(sha256="0"), "rx_im.hex: is damaged"),
        (lambda m: m["spec"]["formats"].update(rx="fxp-s18/3"), "rx_re: has the format"),
    ],
)
def test_a_damaged_manifest_is_refused(folder, change, message):
    with manifest_of(folder) as manifest:
        change(manifest)
    with pytest.raises(InputError, match=message):
        read_set(folder)


def test_a_shortened_file_is_refused_even_with_its_hash_mended(folder):
    rewrite(folder, "residual_re", b"// nothing\n")
    with pytest.raises(InputError, match=r"residual_re\.hex: has 0 words; the manifest says 20"):
        read_set(folder)
