"""`mbnn-chain` gives its weights without a pause in the stream, and no value in two halves."""

import subprocess
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pytest

from fdsic_hw import Synthetic, load_spec
from fdsic_hw.hardware.rtl.library import design_files
from fdsic_hw.hardware.rtl.sources import TOP, top_module
from fdsic_hw.hardware.wrapper.address_map import AddressMap
from fdsic_hw.hardware.wrapper.beats import data_bits, pack
from fdsic_hw.hardware.wrapper.initial import Initial
from fdsic_hw.hardware.wrapper.top import WRAPPER, initial_rows, wrapper_module
from fdsic_hw.models.scoring.trial import Trial
from fdsic_hw.spec import Role
from fdsic_hw.spec.blocks.mbnn_chain import BLOCK
from support.subsets import first_quick

BENCH = Path(__file__).with_name("reads_bench.sv")
SAMPLES = 4000  # more than any host needs
PARTS = {"clusters": [[0, 2], [5, 6]], "image_taps": 2, "receiver": True}
WEIGHTS = "weight", "image", "curve", "offset", "distortion"
OTHERS = "fed", "sent", "error"  # in flip-flops and in lanes; every sample changes them


class Plan(NamedTuple):
    wrapped: bool
    fold: int
    signals: tuple[str, ...] = WEIGHTS
    rounds: int = 1

    def __str__(self):
        where = "wrapped" if self.wrapped else "bare"
        return f"mbnn-chain-{where}-fold-{self.fold}-{self.signals[0]}-{self.rounds}"


class Read(NamedTuple):
    signal: str
    value: int
    earlier: int  # the samples taken before the request
    later: int  # and before the answer
    codes: list[int]


class Seen(NamedTuple):
    gaps: set[int]  # the clocks from one sample to the next
    reads: list[Read]


@cache
def modelled(fold):
    """The initial state, the beats in and out, and each signal after 0, 1, ... samples."""
    spec = load_spec(canceller="mbnn-chain", order=5, settings={**PARTS, "fold": fold})
    trial = Trial.prepare(spec, Synthetic(samples=SAMPLES))
    initial, fixed = Initial.of(trial), trial.fixed()
    blocks = list(map(fixed.encode, trial.inputs()))
    inputs = {name: np.concatenate([block[name] for block in blocks]) for name in ("tx", "rx")}
    after = fixed.machine.run(inputs, [*WEIGHTS, *OTHERS])
    beats = [
        pack(spec, role, {name: codes.reshape(-1, 2) for name, codes in signals.items()})
        for role, signals in ((Role.INPUT, inputs), (Role.OUTPUT, after))
    ]
    history = {n: np.concatenate([initial.state[n][None], after[n]]) for n in (*WEIGHTS, *OTHERS)}
    return initial, *beats, history


def played(folder, plan, old="", new=""):
    """With `old` in the design's text made `new`. Every result must be the model's."""
    initial, inputs, results, _ = modelled(plan.fold)
    spec, regmap = initial.spec, AddressMap(initial.spec)
    tops = {WRAPPER: wrapper_module(initial)} if plan.wrapped else {TOP: top_module(spec)}
    files = design_files(tops)
    assert not old or sum(text.count(old) for text in files.values()) == 1
    for name, text in files.items():
        (folder / name).write_text(text.replace(old, new))

    banks = [bank for bank in regmap.banks if bank.info.name in plan.signals]
    values = [(bank, i) for bank in banks for i in range(bank.info.count)] * plan.rounds
    rows = [] if plan.wrapped else initial_rows(initial)
    script = [f"1 {row.address:x} {row.code % (1 << 64):x}" for row in rows]
    waits = np.random.default_rng(0).integers(4, size=len(values))  # to meet each phase of a fold
    for (bank, i), wait in zip(values, waits, strict=True):
        address = bank.addresses(i)[0] if plan.wrapped else bank.core_address + 2 * i
        script.append(f"2 {address:x} {wait:x}")
    (folder / "script.txt").write_text("\n".join(script) + "\n")
    (folder / "samples.hex").write_text("".join(f"{word:x}\n" for word in inputs))
    macros = {
        "IN_BITS": data_bits(spec, Role.INPUT),
        "OUT_BITS": data_bits(spec, Role.OUTPUT),
        "ADDRESS_BITS": regmap.address_bits,
        "SAMPLES": len(inputs),
        "LEAD_IN": spec.shape.tx_reach + 8,  # by then every weight moves
    } | ({"WRAPPED": 1} if plan.wrapped else {})
    build = ["iverilog", "-g2012", *(f"-D{name}={value}" for name, value in macros.items())]
    subprocess.run([*build, "-o", "bench", BENCH, *files], cwd=folder, check=True)
    said = subprocess.check_output(["vvp", "-n", "bench"], cwd=folder, text=True, timeout=300)

    log = {"taken": [], "result": [], "read": []}
    for kind, *numbers in map(str.split, said.splitlines()):
        log[kind].append(list(map(int, numbers)))
    assert len(log["taken"]) < len(inputs), "the source ran dry"
    assert [word for (word,) in log["result"]] == results[: len(log["taken"])]
    reads = [
        Read(bank.info.name, i, earlier, later, codes)
        for (bank, i), (earlier, later, *codes) in zip(values, log["read"], strict=True)
    ]
    clocks = np.ravel(log["taken"])[int(plan.wrapped) :]  # the wrapper takes its first one early
    return Seen(set(np.diff(clocks).tolist()), reads)


def moments(plan, read):
    """After how many samples the model had the value that was read."""
    *_, history = modelled(plan.fold)
    return np.flatnonzero((history[read.signal][:, read.value] == read.codes).all(axis=1)).tolist()


def untrue(plan, seen):
    """A read may overtake the one sample that waits in the wrapper."""

    def allowed(read):
        return range(read.earlier - 1, read.later + 1) if plan.wrapped else [read.earlier]

    return [read for read in seen.reads if not set(moments(plan, read)) & set(allowed(read))]


def assert_true(plan, seen):
    assert untrue(plan, seen) == []
    # Each signal moved so fast that a read of it was true for one sample only.
    assert {r.signal for r in seen.reads if len(moments(plan, r)) == 1} == set(plan.signals)


def test_the_block_names_every_weight():
    assert BLOCK.peeked == WEIGHTS == tuple(load_spec(canceller=BLOCK.name).shape.weight_counts)


ONCE = [Plan(False, 3), Plan(True, 1)]
OVER_AND_OVER = [Plan(wrapped, fold, rounds=3) for wrapped in (False, True) for fold in (1, 3)]


@pytest.mark.parametrize("plan", first_quick(2, [*ONCE, *OVER_AND_OVER]), ids=str)
def test_weights_are_read_without_a_pause(tmp_path, plan):
    seen = played(tmp_path, plan)
    assert seen.gaps == {plan.fold}
    assert_true(plan, seen)


@pytest.mark.slow
@pytest.mark.parametrize("plan", [Plan(False, 1, OTHERS), Plan(True, 3, OTHERS)], ids=str)
def test_any_other_value_is_read_whole_in_a_pause(tmp_path, plan):
    seen = played(tmp_path, plan)
    assert max(seen.gaps) > plan.fold
    assert_true(plan, seen)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("plan", "old", "new"),
    [
        (Plan(False, 3, ("offset",)), "reg_valid && !wants_peek", "reg_valid"),
        (Plan(True, 1, ("offset",)), ".HOLDS_READS(0)", ".HOLDS_READS(1)"),
    ],
    ids=["mbnn-chain-shell", "mbnn-chain-wrapper"],
)
def test_a_read_that_pauses_is_seen(tmp_path, plan, old, new):
    assert max(played(tmp_path, plan, old, new).gaps) > plan.fold


@pytest.mark.slow
@pytest.mark.parametrize(
    ("plan", "old", "new"),
    [
        (Plan(False, 1, ("image",)), "in_look = looked_reg", "in_look = 1'b0"),
        (Plan(True, 1, ("image",)), "in_look = looked_reg", "in_look = 1'b0"),
        (Plan(True, 1, ("fed",)), "&& !wants_pause", "&& (!wants_pause || reg_ready)"),
    ],
    ids=["mbnn-chain-two-looks", "mbnn-chain-two-looks-wrapped", "mbnn-chain-a-sample-between"],
)
def test_a_torn_value_is_seen(tmp_path, plan, old, new):
    assert untrue(plan, played(tmp_path, plan, old, new))
