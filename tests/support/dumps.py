"""A core's outputs as each tool writes them. A code of None is a word that is X."""

from fdsic_hw import InputError, check
from fdsic_hw.verification.vectors.read import read_set

NAMES = ["estimate_re", "estimate_im", "residual_re", "residual_im"]
ILA = "Sample in Buffer,Sample in Window,TRIGGER,"
QUESTA = (
    '# vsim -c work.tb -do "run -all"\n# Start time: 08:29:03 on Jun 06,2026\n'
    "# //  Questa Sim-64\n# //  Version 2023.3 linux_x86_64 Jul 17 2023\n# //\n"
    "# Loading sv_std.std\n# Loading work.tb(fast)\n# run -all\n",
    "# ** Note: $finish    : tb.sv(33)\n#    Time: 4100 ns  Iteration: 0  Instance: /tb\n"
    "# End time: 08:29:05 on Jun 06,2026, Elapsed time: 0:00:02\n# Errors: 0, Warnings: 0\n",
)
XSIM = (
    "****** xsim v2024.1 (64-bit)\n  **** SW Build 5076996 on Wed May 22 18:36:09 MDT 2024\n\n"
    "source xsim.dir/tb/xsim_script.tcl\n# xsim {tb} -autoloadwcfg -runall\n"
    "Time resolution is 1 ps\nrun -all\n",
    '$finish called at time : 4100 ns : File "tb.sv" Line 33\nexit\n'
    "INFO: [Common 17-206] Exiting xsim at Sat Dec  7 18:07:29 2026...\n",
)
VCS = (
    "Chronologic VCS simulator copyright 1991-2023\nContains Synopsys proprietary information.\n"
    "Compiler version U-2023.03-SP2_Full64; Runtime version U-2023.03-SP2_Full64;  "
    "Dec 13 06:25 2025\n",
    '$finish called from file "tb.sv", line 33.\n$finish at simulation time                 4100\n'
    "           V C S   S i m u l a t i o n   R e p o r t \nTime: 4100 ns\n"
    "CPU Time:      0.590 seconds;       Data structure size:   0.2Mb\nTue Feb 10 04:29:53 2026\n",
)
UVM = (
    "UVM_INFO @ 0: reporter [RNTST] Running test stream_test...\n",
    "--- UVM Report Summary ---\n\n** Report counts by severity\nUVM_INFO :   41\n"
    "UVM_WARNING :    0\nUVM_ERROR :    0\nUVM_FATAL :    0\n** Report counts by id\n"
    "[MON]    40\n[RNTST]     1\n",
)
ICARUS = (
    "VCD info: dumpfile w.vcd opened for output.\n",
    "tb.v:40: $finish called at 3000 (1ns)\n",
)
GHDL = (
    "../../src/ieee/v93/numeric_std-body.vhdl:2098:7:@0ms:(assertion warning): "
    "NUMERIC_STD.TO_INTEGER: metavalue detected, returning 0\n",
    "simulation finished @4100ns\n",
)


def outputs(folder, names=NAMES):
    opened = read_set(folder)
    return [list(row) for row in zip(*(opened.codes(n).tolist() for n in names), strict=True)]


def verdict(folder, path, text, **options):
    """The result, or the message of the refusal."""
    path.write_text(text)
    try:
        return check(folder, path, **options)
    except InputError as error:
        return str(error)


def hexadecimal(code):
    return "xxxxx" if code is None else f"{code % 2**18:05x}"


def binary(code):
    return "X" * 18 if code is None else f"{code % 2**18:018b}"


def decimal(code):
    return "x" if code is None else str(code)


def lines(line, word=hexadecimal, around=("", "")):
    """`line` has {0} to {3} for the words, {n} for the row, and {t} for a time."""
    return lambda rows: "".join(
        [
            around[0],
            *(
                line.format(*map(word, row), n=n, t=f"{n // 4}us" if n % 4 == 0 else f"{250 * n}ns")
                + "\n"
                for n, row in enumerate(rows)
            ),
            around[1],
        ]
    )


def table(header, line, word=decimal):
    return lines(line, word, (header + "\n", ""))


def ila(radix, word, stream="top_i/dut/m_axis"):
    """Each sample follows a clock without valid, and one without ready."""
    titles = ",".join(f"top_i/dut/{name}[17:0]" for name in NAMES)
    return table(
        f"{ILA}{titles},{stream}_tvalid,{stream}_tready,top_i/dut/s_axis_tvalid\n"
        f"Radix - UNSIGNED,UNSIGNED,UNSIGNED{f',{radix}' * 4},HEX,HEX,HEX",
        "{n},{n},0,1,1,1,1,0,1,1\n{n},{n},0,{0},{1},{2},{3},1,0,1\n{n},{n},0,{0},{1},{2},{3},1,1,0",
        word,
    )


def signaltap(words, bits):
    """A column for each bus, one for each of its bits, or both."""
    paths = [f"top:u_top|core:dut|{name}" for name in NAMES]
    buses = {f"{p}[17..0]": [f"{p}[{bit}]" for bit in range(17, -1, -1)] for p in paths}
    groups = "".join(f"{bus} = {', '.join(parts)}\n" for bus, parts in buses.items()) * words
    titles = [title for bus, parts in buses.items() for title in [bus] * words + parts * bits]
    return table(
        f"Groups:\n{groups}\nData:\ntime unit: ns, {', '.join(titles)}, ",
        "{n}, {0}, {1}, {2}, {3}, ",
        lambda code: ", ".join([hexadecimal(code).upper()] * words + list(binary(code)) * bits),
    )


def modelsim_list(word, width, *, delta=True, names=NAMES):
    """Each title ends with its column, on the first line that has room for it."""
    head, end = ["ps".rjust(11), "delta".rjust(15) * delta], 24 + 4 * delta
    for name in names:
        title, end = f"/tb/dut/{name}", end + width + 1
        free = next((n for n, line in enumerate(head) if len(line) + len(title) < end), len(head))
        head += [""] * (free == len(head))
        head[free] += title.rjust(end - len(head[free]))
    cells = "".join(f" {{{place}:>{width}}}" for place in range(4))
    return table("\n".join(head), "{n:>11}" + "  +1" * delta + " " * 13 + cells + " ", word)


HEADER = ",".join(NAMES)
WRITERS = {
    "ila hex": ila("HEX", hexadecimal),
    "ila signed": ila("SIGNED", decimal),
    "ila unsigned": ila("UNSIGNED", lambda c: decimal(c and c % 2**18)),
    "ila binary": ila("BINARY", binary),
    "ila octal": ila("OCTAL", lambda c: "x" if c is None else f"{c % 2**18:06o}"),
    "system ila": ila("HEX", hexadecimal, "top_i/system_ila_0/U0/net_slot_0_axis"),
    "ila on a block design's net": ila("HEX", hexadecimal, "top_i/canceller_0_M00_AXIS"),
    "signaltap buses": signaltap(words=True, bits=False),
    "signaltap bits": signaltap(words=False, bits=True),
    "signaltap both": signaltap(words=True, bits=True),
    "questa": lines("# {0} {1} {2} {3}", around=QUESTA),
    "questa header": lines(
        "# {n} {3} {2} {1} {0}",
        decimal,
        (QUESTA[0] + f"# time {' '.join(NAMES[::-1])}\n", QUESTA[1]),
    ),
    "questa report": lines(
        "# ** Note: {0} {1} {2} {3}\n#    Time: {n} ns  Iteration: 1  Instance: /tb", around=QUESTA
    ),
    "list on two lines": modelsim_list(binary, 18),
    "list on four lines": modelsim_list(hexadecimal, 5),
    "list without deltas": modelsim_list(decimal, 7, delta=False),
    "xsim": lines("{0:>7} {1:>7} {2:>7} {3:>7}", decimal, XSIM),
    "xsim report": lines(
        "Note: {0} {1} {2} {3}\nTime: {n} ns  Iteration: 0  Process: /tb/p  File: tb.vhd",
        binary,
        XSIM,
    ),
    "vcs": lines("{0},{1},{2},{3}", around=VCS),
    "vcs label": lines("[{n}] OUT: {0} {1} {2} {3}", around=VCS),
    "uvm": lines("UVM_INFO mon.sv(40) @ {n}: uvm_test_top.mon [MON] {0} {1} {2} {3}", around=UVM),
    "ghdl": lines("tb.vhd:41:5:@{t}:(report note): {0} {1} {2} {3}", decimal, GHDL),
    "ghdl label": lines("tb.vhd:41:5:@{t}:(report note): at {t} out {0} {1} {2} {3}", around=GHDL),
    "icarus literals": lines("18'h{0} 18'h{1} 18'h{2} 18'h{3}", around=ICARUS),
    "binary literals": lines("18'b{0} 'b{1} 18'sb{2} 18'B{3}", binary),
    "decimal literals": lines(
        "{0} {1} {2} {3}", lambda c: "18'dx" if c is None else f"{'-' * (c < 0)}18'sd{abs(c)}"
    ),
    "pairs": lines(
        "t={n} estimate_re={0} estimate_im={1} residual_re = {2}, residual_im: {3}", around=VCS
    ),
    "pairs on two lines": lines(
        "# @{t} dut.estimate_re={0} dut.estimate_im={1}\n# @{t} residual_re={2} residual_im={3}",
        decimal,
        QUESTA,
    ),
    "pandas csv": table("," + HEADER, "{n},{0},{1},{2},{3}"),
    "pandas without names": table(",0,1,2,3", "{n},{0},{1},{2},{3}"),
    "pandas twice saved": table(",Unnamed: 0," + HEADER, "{n},{n},{0},{1},{2},{3}"),
    "pandas floats": table(HEADER, "{0},{1},{2},{3}", lambda c: "nan" if c is None else f"{c}.0"),
    "pandas printed": table("   " + "  ".join(NAMES), "{n:<3} {0:>9} {1:>9} {2:>9} {3:>9}"),
    "spaces in titles": table(
        "Time (ns),Estimate Re,Estimate Im,Residual Re (LSB),Residual Im (LSB),My remark",
        "{n},{0},{1},{2},{3},all is well",
    ),
    "quoted titles": table(
        '"sim time" "Estimate re" "Estimate im" "Residual re" "Residual im"', "{n} {0} {1} {2} {3}"
    ),
    "paths": table(
        "/tb/dut/estimate_re tb.dut.estimate_im :tb:dut:residual_re(17 downto 0) residual_im[17:0]",
        "{0} {1} {2} {3}",
        hexadecimal,
    ),
    "decimal commas": table(
        ";".join(NAMES),
        "{0};{1};{2};{3}",
        lambda c: "x" if c is None else f"{c / 4096:.6f}".replace(".", ","),
    ),
    "markdown": table(f"| {' | '.join(NAMES)} |\n|---|---|---|---|", "| {0} | {1} | {2} | {3} |"),
}
