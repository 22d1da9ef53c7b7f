"""Usage: python -m proofs [BLOCK...]. Runs the proofs, and then plants the faults."""

import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from fdsic_hw import InputError
from fdsic_hw.base.errors import suggest
from fdsic_hw.base.host import core_count
from fdsic_hw.base.process import run_tool
from fdsic_hw.hardware.synth import yowasp
from proofs.case import BLOCKS, Case
from proofs.cases import SMALL, cases
from proofs.check import check
from proofs.faults import Fault, read_faults
from proofs.verdict import PROVED, REFUTED


def prove(case: Case) -> tuple[bool, str]:
    outcome, details = check(case)
    if outcome == PROVED:
        return True, f"{outcome:<9}{case}"
    return False, "\n  ".join([f"{outcome.upper():<9}{case}", *details])


def catch(fault: Fault) -> tuple[bool, str]:
    """Only a counterexample is a catch."""
    outcome, details = check(SMALL[fault.case], fault)
    if outcome == REFUTED:
        return True, f"{'caught':<9}{fault} ({details[0]})"
    return False, "\n  ".join([f"{'MISSED':<9}{fault} ({outcome})", *details])


def main(blocks: list[str]) -> int:
    try:
        for block in blocks:
            if block not in BLOCKS:
                raise InputError(f'"{block}" has no proof; {suggest(block, BLOCKS)}')
        _start_yosys()
        proofs = [case for block in blocks for case in cases(block)]
    except InputError as error:
        print(error)
        return 2
    faults = [fault for fault in read_faults() if SMALL[fault.case].block in blocks]
    with ThreadPoolExecutor(core_count()) as pool:
        proved = sum(map(_shown, pool.map(prove, proofs)))
        caught = sum(map(_shown, pool.map(catch, faults)))
    print(f"{proved} of {len(proofs)} proofs hold; {caught} of {len(faults)} faults caught")
    return 0 if proved == len(proofs) and caught == len(faults) else 1


def _start_yosys() -> None:
    """Once and alone, or each thread would compile it."""
    yowasp.require_tools(route=False)
    print("Starting Yosys. The first time, it takes minutes to compile itself.", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        run_tool(yowasp.YOSYS, yowasp.command(yowasp.YOSYS, ["-V"]), Path(folder))


def _shown(result: tuple[bool, str]) -> bool:
    passed, text = result
    print(text, flush=True)
    return passed


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:] or BLOCKS))
