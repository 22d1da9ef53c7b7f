"""fdsic check reads what each tool writes, and no fault gets through any of those readers."""

import subprocess
import zipfile

import pytest

from fdsic_hw import Synthetic, check, load_spec, write_vectors
from support.dumps import NAMES, WRITERS, hexadecimal, modelsim_list, outputs, verdict

SAMPLES = 40
each_writer = pytest.mark.parametrize("write", WRITERS.values(), ids=WRITERS)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("set")
    write_vectors(load_spec(canceller="linear-lms"), folder, Synthetic(samples=SAMPLES))
    return folder


def changed(rows, row, place, code):
    rows = [list(row) for row in rows]
    rows[row][place] = code
    return rows


@each_writer
def test_right_outputs_pass(folder, tmp_path, write):
    result = verdict(folder, tmp_path / "a", write(outputs(folder)), strict=True)
    assert not isinstance(result, str), result
    assert (result.passed, result.compared, sorted(result.signals)) == (True, 40, sorted(NAMES))


@each_writer
def test_rows_from_reset_are_latency(folder, tmp_path, write):
    result = verdict(folder, tmp_path / "a", write([[None] * 4, [0] * 4, *outputs(folder)]))
    assert not isinstance(result, str), result
    assert (result.passed, result.latency) == (True, 2)


@each_writer
def test_one_wrong_word_fails(folder, tmp_path, write):
    rows = outputs(folder)
    for row, place in [(0, 0), (1, 1), (20, 2), (SAMPLES - 1, 3)]:
        for code, fault in [(rows[row][place] ^ 1, "rounding"), (None, "gross")]:
            result = verdict(folder, tmp_path / "a", write(changed(rows, row, place, code)))
            assert (result.passed, result.fault, result.mismatches) == (False, fault, 1)
            assert result.messages[0].startswith(f"sample {row}, {NAMES[place]}:")


@each_writer
def test_a_lost_or_an_added_sample_fails(folder, tmp_path, write):
    rows = outputs(folder)
    added = [[*rows[:20], row, *rows[20:]] for row in (rows[20], [None] * 4, [0] * 4)]
    for wrong in (rows[1:], rows[:-1], rows[:20] + rows[21:], *added):
        assert verdict(folder, tmp_path / "a", write(wrong)).passed is False
    assert "holds no samples" in verdict(folder, tmp_path / "a", "run -all\nexit\n")
    assert not getattr(verdict(folder, tmp_path / "a", write([])), "passed", False)


@each_writer
def test_an_added_sample_is_not_skipped_for_being_damaged(folder, tmp_path, write):
    rows = outputs(folder)
    text = write([*rows[:20], [1234, 2345, 3456, 4567], *rows[20:]]).splitlines()
    others = write([*rows[:20], [1235, 2344, 3457, 4566], *rows[20:]]).splitlines()
    at = max(i for i, line in enumerate(text) if line != others[i])
    line = text[at]
    for damaged in (
        line[: 3 * len(line) // 4],
        line[:-2] + "?!",
        line + " 7",
        line + " <-- mismatch",
        line + "WARNING: the queue of the monitor is full",
        line.replace(" ", " ** Error: the bench saw an output that it did not await ", 1),
        line[:-3] + "Fatal: the simulator ran out of memory and will now stop",
    ):
        result = verdict(folder, tmp_path / "a", "\n".join([*text[:at], damaged, *text[at + 1 :]]))
        assert isinstance(result, str) or not result.passed, damaged


@each_writer
def test_a_good_run_does_not_answer_for_a_bad_one(folder, tmp_path, write):
    good = write(outputs(folder))
    bad = write(changed(outputs(folder), 5, 2, 77))
    between = "# restart -f\n" if "vsim" in good else "starting again\n"
    for text in (good + between + bad, bad + between + good):
        result = verdict(folder, tmp_path / "a", text)
        assert isinstance(result, str) or result.fault == "surplus"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("newline", ["\r\n", "\r", "\r\r\n"])
def test_however_it_was_saved(folder, tmp_path, encoding, newline):
    text = "// é\n" + WRITERS["ila hex"](outputs(folder))
    (tmp_path / "a").write_bytes(text.replace("\n", newline).encode(encoding))
    assert check(folder, tmp_path / "a", strict=True).passed


def test_a_list_s_titles_go_by_where_they_end(folder, tmp_path):
    path, names = tmp_path / "a.lst", NAMES[::-1]
    write = modelsim_list(hexadecimal, 5, names=names)
    text = write(outputs(folder, names))
    assert verdict(folder, path, text).passed
    assert not verdict(folder, path, write(outputs(folder))).passed
    assert "--columns" in verdict(folder, path, text.replace("  ", " "))
    expected = modelsim_list(hexadecimal, 5, names=[f"ref/{name}" for name in NAMES])
    assert "may hold what is expected" in verdict(folder, path, expected(outputs(folder)))


def test_vivado_s_own_file(folder, tmp_path):
    rows = outputs(folder)
    for dumped, mismatches in ((rows, 0), (changed(rows, 20, 2, rows[20][2] ^ 1), 1)):
        with zipfile.ZipFile(tmp_path / "a.ila", "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("waveform.csv", WRITERS["ila hex"](dumped))
        result = check(folder, tmp_path / "a.ila", strict=True)
        assert (result.passed, result.mismatches) == (not mismatches, mismatches)
    assert verdict(folder, tmp_path / "text.ila", WRITERS["ila hex"](rows)).passed


def transcript(folder, *commands):
    for command in commands:
        done = subprocess.run(command.split(), cwd=folder, capture_output=True, check=True)
    (folder / "log").write_bytes(done.stdout)
    return folder / "log"


@pytest.mark.parametrize("style", ["%h", "%d", "%b", "18'h%h"])
def test_what_icarus_prints(folder, tmp_path, style):
    def run(rows):
        shows = [", ".join(f"18'sh{word}" for word in row) for row in rows]
        (tmp_path / "tb.v").write_text(
            'module tb; reg a; initial begin $dumpfile("w.vcd"); $dumpvars;\n'
            + "".join(f'#5 $display("{" ".join([style] * 4)}", {show});\n' for show in shows)
            + "$finish; end endmodule\n"
        )
        return check(folder, transcript(tmp_path, "iverilog -o tb tb.v", "vvp tb"), strict=True)

    rows = [list(map(hexadecimal, row)) for row in outputs(folder)]
    assert run(rows).passed
    # With its second digit X, a small word prints as 0x012, which C would read as a number.
    row = next(n for n, row in enumerate(rows) if row[2].startswith("00"))
    assert run(changed(rows, row, 2, "0x" + rows[row][2][2:])).fault == "gross"


def test_what_ghdl_reports(folder, tmp_path):
    words = [' & " " & '.join(f"integer'image({code})" for code in row) for row in outputs(folder)]
    (tmp_path / "tb.vhd").write_text(
        "entity tb is end; architecture a of tb is begin process begin\n"
        + "".join(f"report {line}; wait for 250 ns;\n" for line in words)
        + 'report "end of test"; std.env.finish; end process; end;\n'
    )
    log = transcript(tmp_path, "ghdl -a --std=08 tb.vhd", "ghdl --elab-run --std=08 tb")
    assert check(folder, log, strict=True).passed
