"""What a simulator's log says beside the bench's verdict: the design's own errors and warnings."""

import re
from dataclasses import replace
from pathlib import Path

from fdsic_hw.base.errors import InputError
from fdsic_hw.base.process import log_lines
from fdsic_hw.hardware.simulation.result import SimResult

REFUSAL = "fdsic: refused: "
"""Starts a line that says why the design cannot be tested."""
VALID_IN_RESET = "is high during reset, which AXI4-Stream forbids"
WRONG_WIDTH = (
    "the port {} has {} bits, where {} are expected; change the spec's format, or give the port's "
    "bits in the map, as in x[15:0]"
)

# $error, $fatal and failed assertions, as Icarus, Verilator and GHDL print them.
_ERROR = re.compile(
    r"(?:ERROR|FATAL): .+?:\d+:|%(?:Error|Fatal): .+?:\d+: (?!Verilog \$stop)"
    r"|\((?:assertion|report) (?:error|failure)\)"
)
_WARNING = re.compile(r"WARNING: .+?:\d+:|%Warning: .+?:\d+:|\((?:assertion|report) warning\)")
_BENCH_WARNING = re.compile(rf"\w+ {VALID_IN_RESET}")
_BENCH_FAILURE = "the design does not match the vectors"
_ERRORS_SHOWN = 5
_LONGEST_LINE = 300


def with_transcript(result: SimResult, log: Path) -> SimResult:
    """`result`, failed if the design reported an error. The whole log is read, however long."""
    errors: list[str] = []
    warnings: dict[re.Pattern[str], str] = {}
    with log.open(encoding="utf-8", errors="replace") as file:
        for line in file:
            if REFUSAL in line:
                raise InputError(f"rtl: {line.partition(REFUSAL)[2].strip()}")
            if found := _BENCH_WARNING.search(line):
                warnings.setdefault(_BENCH_WARNING, found[0])
            elif _ERROR.search(line):
                if len(errors) < _ERRORS_SHOWN and _BENCH_FAILURE not in line:
                    errors.append(_quoted(line))
            elif _WARNING.search(line):
                warnings.setdefault(_WARNING, _quoted(line))
    passed = result.passed and not errors
    return replace(
        result,
        passed=passed,
        messages=(*errors, *result.messages),
        warnings=tuple(warnings.values()),
        transcript="" if passed else "".join(f"{line}\n" for line in [*errors, *log_lines(log)]),
    )


def _quoted(line: str) -> str:
    return f"the design reported: {line.strip()[:_LONGEST_LINE]}"
