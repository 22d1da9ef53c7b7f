"""What fdsic check must not pass, what it must not refuse, and what its verdict says."""

import shlex

import pytest

from fdsic_hw import Synthetic, check, load_spec, write_vectors
from fdsic_hw.verification.dumps.tally import BLOCK_ROWS
from support.cli import fdsic, fdsic_json, refusal
from support.dumps import NAMES, WRITERS, hexadecimal, outputs, verdict

ALL = " ".join(NAMES) + "\n"
ROW = "{0} {1} {2} {3}"
RESIDUAL = "residual_re residual_im\n"
SLOTS = "".join(f"net_slot_{n}_axis_tvalid net_slot_{n}_axis_tready " for n in (0, 1))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("set")
    write_vectors(load_spec(canceller="linear-lms"), folder, Synthetic(samples=40))
    return folder


@pytest.fixture
def text(folder):
    """In `line`, {0} to {3} are the core's words, {4} to {7} the expected ones, and {n} the row."""

    def write(head, line, wrong=False, word=str):
        rows = [row * 2 for row in outputs(folder)]
        rows[20][2] ^= wrong
        return head + "".join(
            line.format(*map(word, row), n=n) + "\n" for n, row in enumerate(rows)
        )

    return write


@pytest.fixture
def path(tmp_path):
    return tmp_path / "dump.txt"


@pytest.mark.parametrize(
    ("head", "line", "columns"),
    [
        ("", "{0},{1};{2},{3}", ""),
        ("estimate_re,estimate_im;residual_re,residual_im\n", "{0},{1};{2},{3}", ""),
        (ALL, "{0},{1},{2},{3},,", ""),
        ("# columns: " + ALL, ROW + "\n\n# {n} 1 2 3 4 5 6", ""),
        ("tag " + ALL, "ok " + ROW + "\n# cycle {n} of 40, 1 2 3 4 5 6", ""),
        ("u x " + RESIDUAL, "1 2 {2} {3}", ""),
        ("// residual_re, residual_im: fxp-s18/12\n", "{2} {3}", ""),
        ("// residual_re residual_im (18 bits)\n", "{2} {3}", ""),
        ("// HLS model: " + RESIDUAL, "{2} {3}", ""),
        ("valid " + ALL, "0 - - - -\n1 " + ROW, ""),
        ("valid ready in_valid " + ALL, "1 0 0 " + ROW, ""),
        ("net_slot_0_axis_tvalid out_valid " + ALL, "0 1 " + ROW, ""),
        ("net_slot_0_axis_tvalid " + ALL, "0 " + ROW, "-=net_slot_0_axis_tvalid"),
        (SLOTS + ALL, "1 1 1 0 1 2 3 4\n0 0 1 1 " + ROW, "valid=net_slot_1_axis_tvalid"),
        ("rx_re rx_im estimate_power " + RESIDUAL, "1 2 3 {2} {3}", ""),
        ("ref.residual_re ref.residual_im " + RESIDUAL, "{6} {7} {2} {3}", ""),
        ("exp_re exp_im " + RESIDUAL, "{6} {7} {2} {3}", ""),
        ("residual_re,residual_im,estimate_re is late\n", "{2},{3},0", "-=estimate_re is late"),
        ("", "residual_re: {2} residual_im: {3}", "-,residual_re,-,residual_im"),
        ("n estimate_re estimate_im\n", "{n} {2} {3}", "-,residual_re,residual_im"),
        ("e_i,e_q\n", "{2},{3}", "residual_re,residual_im"),
        ("go,b,a\n", "0,1,1\n1,{3},{2}", "residual_re=a,residual_im=b,valid=go"),
    ],
)
def test_a_layout_passes_only_with_the_right_words(folder, text, path, head, line, columns):
    names = columns.split(",") if columns else ()
    right, wrong = (
        verdict(folder, path, text(head, line, wrong), columns=names) for wrong in (False, True)
    )
    assert not isinstance(right, str), right
    assert (right.passed, wrong.passed, wrong.mismatches) == (True, False, 1)


@pytest.mark.parametrize("word", ["{:.18e}".format, "{:.6e}".format, "{}e+00".format])
def test_codes_may_be_written_as_floats(folder, text, path, word):
    assert verdict(folder, path, text("", ROW, word=word)).passed
    assert verdict(folder, path, text("", ROW, True, word)).fault == "rounding"


@pytest.mark.parametrize(
    ("head", "line"),
    [
        ("", ROW + " {4} {5} {6} {7}"),
        ("", "{4} {5} {6} {7} " + ROW),
        ("", "got " + ROW + " exp {4} {5} {6} {7}"),
        ("", "(" + ROW + ") vs {4} {5} {6} {7}"),
        ("", "want {4} {5} {6} {7}\ngot " + ROW),
        ("", "{4} {5} {6} {7}\ngot " + ROW),
        ("", "expected {4} {5} {6} {7}"),
        ("Expected values:\n", "{4} {5} {6} {7}"),
        ("# expected\n", "{4} {5} {6} {7}"),
        ("# expected\n", "residual_re={6} residual_im={7}"),
        ("# expected: " + RESIDUAL, "{6} {7}"),
        ("expected residual_re,expected residual_im\n", "{6},{7}"),
        ("residual_re (expected),residual_im (expected),a,b\n", "{6},{7},{2},{3}"),
        ("tb/ref/residual_re tb/ref/residual_im\n", "{6} {7}"),
        ("a.residual_re a.residual_im b.residual_re b.residual_im\n", "{6} {7} {2} {3}"),
        ("", "exp residual_re={6} residual_im={7}\ndut residual_re={2} residual_im={3}"),
        ("", "residual_re={6} residual_im={7} (got {2} {3})"),
        ("", "want residual_re={6} residual_im={7} re={2} im={3}"),
        ("", "residual_re={6} residual_im={7} residual_re={2} residual_im={3}"),
    ],
)
def test_expected_values_do_not_answer_for_the_cores(folder, text, path, head, line):
    assert isinstance(verdict(folder, path, text(head, line, wrong=True)), str)


@pytest.mark.parametrize(
    ("head", "line", "columns"),
    [
        ("residual_re\n", "{2}", []),
        ("estimate_re estimate_im dut/residual_im[17:0] other\n", "{0} {1} {3} 0", []),
        ("", "t={n} residual_re={2}", []),
        ("", ROW, ["-", "-", "residual_re", "-"]),
        ("residual_re residual_imag\n", "{2} 0", ["-=residual_imag"]),
    ],
)
def test_half_of_a_complex_output_fails(folder, text, path, head, line, columns):
    result = verdict(folder, path, text(head, line), columns=columns)
    assert (result.passed, result.fault, result.mismatches) == (False, "partial", 0)
    assert "has half of residual" in result.messages[0]


@pytest.mark.parametrize("titles", ["resid_re,resid_im", "e_i,e_q", "dut/res_real,dut/res_imag"])
def test_the_suggestion_for_a_misnamed_output_works(folder, text, path, titles):
    for wrong in (False, True):
        path.write_text(text(f"estimate_re,estimate_im,{titles}\n", "{0},{1},{2},{3}", wrong))
        option = shlex.split(refusal("check", folder, path).split(" give ")[1].split(", and")[0])
        result = fdsic_json("check", folder, path, *option, status=int(wrong))
        assert (result["signals"], result["mismatches"]) == (NAMES, wrong)


def test_the_verdict_names_what_was_not_compared(folder, text, path):
    path.write_text(text(RESIDUAL, "{2} {3}"))
    assert "not compared  estimate_re, estimate_im\nPASS" in fdsic("check", folder, path).stdout
    assert fdsic_json("check", folder, path)["not_compared"] == NAMES[:2]
    assert fdsic_json("check", folder, path, "--strict", status=1)["fault"] == "partial"


def test_strict_allows_only_the_given_latency(folder, text, path):
    late = text("1 2 3 4\n" * 3, ROW)
    assert verdict(folder, path, late).passed
    assert "give --latency 3" in verdict(folder, path, late, strict=True).messages[0]
    assert verdict(folder, path, late, strict=True, latency=3).passed
    assert verdict(folder, path, late + "0 0 0 0\n", strict=True, latency=3).fault == "surplus"


@pytest.mark.parametrize("head", ["", ALL, "# " + ALL])
def test_two_runs_in_one_file(folder, text, path, head):
    good, bad = text(head, ROW), text(head, ROW, wrong=True)
    for both in (good + bad, bad + good):
        assert verdict(folder, path, both, strict=True).fault == "surplus"
        # With nothing between them, the other run cannot be told from a latency or a flush.
        assert verdict(folder, path, both).fault == ("surplus" if head else None)


@pytest.mark.parametrize(
    ("head", "flags"),
    [("valid", "0"), ("valid", "x"), ("valid", "2"), ("m_axis_tvalid m_axis_tready", "1 0")],
)
def test_right_words_that_were_never_valid_fail(folder, text, path, head, flags):
    assert not verdict(folder, path, text(f"{head} {ALL}", f"{flags} {ROW}")).passed


def test_a_doubtful_valid_is_named(folder, text, path):
    slots = verdict(folder, path, text(SLOTS + ALL, "0 1 1 1 " + ROW))
    assert "differ; choose the one that marks an output with --columns=valid=TITLE" in slots
    for head, flags, message in (
        ("net_slot_0_axis_tvalid ", "1 1 2 3 4\n0 ", "was taken for the outputs' valid"),
        ("my_vld ", "0 1 2 3 4\n1 ", "no row was dropped for 'my_vld'"),
    ):
        result = verdict(folder, path, text(head + ALL, flags + ROW))
        assert not result.passed and message in result.messages[-1]


@pytest.mark.parametrize("word", ["UUUUU", "WWWWW", "zzzzz", "nan", "18'hx", "abcde"])
def test_a_row_without_digits_is_a_sample(folder, text, path, word):
    lines = text("", ROW, word=hexadecimal).splitlines()
    lines.insert(20, " ".join([word] * 4))
    assert verdict(folder, path, "\n".join(lines)).fault == "gross"


@pytest.mark.parametrize("write", WRITERS.values(), ids=WRITERS)
def test_shifted_swapped_or_sign_flipped_outputs_fail(folder, path, write):
    rows = outputs(folder)
    late = [[*row[:3], before[3]] for row, before in zip(rows, [[0] * 4, *rows], strict=False)]
    swapped = [[*row[:2], row[3], row[2]] for row in rows]
    top = [*rows[:-1], [*rows[-1][:3], rows[-1][3] % 2**18 - 2**17]]
    for wrong in (late, swapped, top):
        assert verdict(folder, path, write(wrong)).fault == "gross"


def test_a_fault_after_the_first_block_is_found(tmp_path, path):
    folder, samples = tmp_path / "set", BLOCK_ROWS + 50
    write_vectors(load_spec(canceller="linear-lms"), folder, Synthetic(samples=samples))
    rows = outputs(folder)
    assert verdict(folder, path, WRITERS["vcs"]([[0] * 4, *rows])).compared == samples
    rows[-1][0] += 1
    result = verdict(folder, path, WRITERS["vcs"]([[0] * 4, *rows]))
    assert result.fault == "rounding" and result.messages[0].startswith(f"sample {samples - 1},")


def test_a_file_of_the_set_is_a_dump(folder):
    result = check(folder, folder / "residual_re.hex")
    assert (result.compared, result.mismatches, result.fault) == (40, 0, "partial")


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (b"PK\x03\x04\x00\x00\x01", [], "is not a text file"),
        (b"$timescale 1ns $end\n$enddefinitions $end\n#0\n", [], "is a VCD"),
        (b"1 " * 700_000, [], "a line of over a million letters"),
        (b"residual_re,residual_im\n1,2\n3,\n", [], "line 3: '' is not a word"),
        (b"residual_re[15:0],residual_im[15:0]\n1,2\n", [], "only some of the 18 bits"),
        (b"residual_re,residual_im\nRadix - HEX\n1,2\n", [], "line 2 gives 1 radixes"),
        (b"residual_re,residual_im\nRadix - ASCII,ASCII\n1,2\n", [], "export it in hex"),
        (b"residual_re,residual_im\nRadix - HEX,HEX\n1,2\n", ["--radix=dec"], "leave out --radix"),
        (b"a,b\n1,2\n", [], "no column is named as an output"),
        (b"a,b\n1,2\n", ["--columns=residual_re=c"], '"c", which is no title here'),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_refusal_names_the_file_and_the_cause(folder, path, data, options, message):
    path.write_bytes(data)
    said = refusal("check", folder, path, *options)
    assert f"{path}: " in said and message in said
