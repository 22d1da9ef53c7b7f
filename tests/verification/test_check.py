"""fdsic check: dumps from other simulators."""

import numpy as np
import pytest

from fdsic_hw import InputError, Synthetic, check, load_spec, write_vectors
from fdsic_hw.verification.vectors.read import read_set
from support.cli import fdsic, fdsic_json, refusal

NAMES = ["estimate_re", "estimate_im", "residual_re", "residual_im"]
RADIXES = [
    ("hex", lambda code: f"{code % 2**18:05x}"),
    ("hex", lambda code: f"0x{code % 2**24:06X}"),
    ("dec", str),
    ("dec", lambda code: str(code % 2**18)),
    ("bin", lambda code: f"{code % 2**18:018b}"),
    ("real", lambda code: f"{code / 4096:.6f}"),
]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("jeu é")
    write_vectors(load_spec(canceller="linear-lms"), folder, Synthetic(samples=400))
    return folder


@pytest.fixture
def codes(folder):
    return np.stack([read_set(folder).codes(name) for name in NAMES], axis=1)


@pytest.fixture
def dump(tmp_path):
    def write(codes, word=str, head="", between=" ", **options):
        rows = "".join(between.join(map(word, row)) + "\n" for row in codes.tolist())
        (tmp_path / "sortie é.txt").write_text(head + rows, **options)
        return tmp_path / "sortie é.txt"

    return write


@pytest.mark.parametrize(("radix", "word"), RADIXES)
@pytest.mark.parametrize("latency", [0, 7])
def test_the_radix_and_a_constant_latency_are_found(folder, codes, dump, radix, word, latency):
    path = dump(np.r_[codes, 0 * codes[:3]], word, "xxxxx zzzzz 0 0\n" * latency)
    result = fdsic_json("check", folder, path)
    assert (result["compared"], result["mismatches"], result["trailing"]) == (400, 0, 3)
    assert (result["latency"], result["radix"], result["fault"]) == (latency, radix, None)


def test_a_header_names_the_columns(folder, codes, dump):
    table = np.c_[np.arange(800), np.arange(800) % 2, codes[:, [3, 2]].repeat(2, axis=0)]
    head = "// run 4\nTime;Valid;Residual_Im;Residual_Re\n"
    result = check(folder, dump(table, head=head, between=";", encoding="utf-16", newline="\r\n"))
    assert result.passed and result.signals == ("residual_im", "residual_re")


def test_columns_without_names_must_be_named(folder, codes, dump):
    path = dump(codes[:, 1:])
    assert "with --columns" in refusal("check", folder, path)
    assert fdsic("check", folder, path, "--columns=-,residual_re,residual_im").exit_code == 0


def test_one_lsb_is_told_from_a_gross_fault(folder, codes, dump):
    codes[[17, 300], 2] -= 1
    result = fdsic_json("check", folder, dump(codes, head="0 0 0 0\n"), status=1)
    assert (result["fault"], result["mismatches"], result["latency"]) == ("rounding", 2, 1)
    assert result["messages"][0].startswith("sample 17, residual_re: expected")
    codes[399, 0] += 2
    result = check(folder, dump(codes))
    assert result.fault == "gross" and "from sample 399" in result.messages[3]


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        (lambda c: c[:-1], "missing"),
        (lambda c: c[2:], "missing"),
        (lambda c: np.delete(c, 200, axis=0), "gross"),
        (lambda c: np.insert(c, 200, c[200], axis=0), "gross"),
        (lambda c: c[:, [1, 0, 3, 2]], "gross"),
        (lambda c: 0 * c, "gross"),
        (lambda c: c + 2**19, "gross"),
    ],
)
def test_other_faults_fail(folder, codes, dump, change, fault):
    result = check(folder, dump(change(codes)))
    assert not result.passed and result.fault == fault


def test_an_x_and_a_latency_other_than_the_given_one_fail(folder, codes, dump):
    path = dump(codes[:-1], head="0 0 0 0\n")
    path.write_text(path.read_text() + " ".join(map(str, codes[-1, :3])) + " X\n")
    result = check(folder, path)
    assert result.mismatches == 1 and result.messages[0].endswith("got X or Z")
    assert not check(folder, dump(codes), latency=1).passed


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "holds no samples"),
        ("residual_re\n", "holds no samples"),
        ("1 2 3 4\n1 2 3\n", "line 2 has 3 columns"),
        ("1 2 3 4\n-1 2 3 4\n1 2 3 oops\n", "line 3: 'oops'"),
    ],
)
def test_a_bad_dump_is_refused(folder, tmp_path, text, message):
    (tmp_path / "a").write_text(text)
    with pytest.raises(InputError, match=message):
        check(folder, tmp_path / "a")
