"""The sets that use the register port in mid-stream."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from fdsic_hw.base.arrays import Codes
from fdsic_hw.fixed.format import Format
from fdsic_hw.spec import Role
from fdsic_hw.verification.coverage.bins import Bin, edges_of
from fdsic_hw.verification.coverage.cases import Case
from fdsic_hw.verification.coverage.rig import Rig
from fdsic_hw.verification.suite.aim import aimed
from fdsic_hw.verification.suite.closure import Witness
from fdsic_hw.verification.suite.draws import ADAPT
from fdsic_hw.verification.suite.material import Material, scaled, state_words
from fdsic_hw.verification.suite.rare import use_rare_settings
from fdsic_hw.verification.suite.script import Script
from fdsic_hw.verification.suite.trim import Trimmer
from fdsic_hw.verification.vectors.events import ADDRESS_BITS, Registers
from fdsic_hw.verification.vectors.stimulus import corner_codes, random_codes

_EPISODE = 8  # samples: enough for a streaming core's update to follow its error
_OPENING = 40  # samples before the first access, so that a reset can meet a full pipeline
_RUNS = (1, 1, 2, 1, 1, 3, 5, 2, 4, 7, 3, 4, 9, 6)  # samples frozen, then adapting, in turn
_STARTS = 24  # initial states to choose from
_LONGEST_COUNT = 255
_WORDS_WRITTEN = 6  # of each signal; all of a setting's
_MOST_WORDS_IN_ONE_SET = 1536  # its simulation would take minutes, on one processor
_EDGE_TIMES, _EDGE_ROWS, _MOST_MISSES = 7, 256, 2


def accesses(
    material: Material, rig: Rig, witnesses: list[Witness], settings: set[str]
) -> dict[str, Script]:
    """One set, or its two halves. The whole starts and ends with no word zero, so that a reset has
    every word to clear."""
    opening = material.inputs.lively(_OPENING)
    starts = [_lively(material) for _ in range(_STARTS)]
    script = Script(material.spec, max(starts, key=partial(_words_moved, material, opening)))
    scripts = {"directed": script}
    script.section("freeze and thaw")
    script.feed(opening)
    _freeze_and_thaw(material, script)
    script.section("writes in mid-stream")
    _write_between_samples(material, script, settings)
    script.section("counters")
    script.load(_lively(material))
    for info in material.spec.with_role(Role.STATE):
        if isinstance(info.format, Format) and info.name not in settings:
            _round_the_turn(material, script, info.name, info.format)
    script.section("made-up states")
    _made_up_states(material, script)
    _extreme_states(material, script, settings)
    if state_words(material.spec) > _MOST_WORDS_IN_ONE_SET:
        script = scripts["directed-2"] = Script(material.spec, script.state)
    script.section("coverage cases")
    _witnessed(script, trimmer := Trimmer(rig), witnesses)
    script.section("rare settings")
    use_rare_settings(material, rig, script, witnesses, settings - {ADAPT})
    script.section("edges of codes")
    script.load(_lively(material))
    for witness in _at_edges(material, rig, script):
        script.read(script.registers.addresses[_play(script, trimmer, witness)])
    script.section("register bits")
    _every_bit(material, script)
    script.section("unmapped addresses")
    _unmapped(material, script)
    return scripts


def _lively(material: Material) -> Codes:
    state = material.draws.lively(1)[0, : len(material.trained)]
    return np.where(state == 0, 1, state)


def _words_moved(material: Material, rows: Codes, state: Codes) -> int:
    """By the second sample, in whose work the resets fall. An update of zero would hide a fault."""
    script = Script(material.spec, state)
    script.section("trial")
    script.feed(rows[:1])
    before = script.state
    script.feed(rows[1:2])
    return int(np.count_nonzero(script.state != before))


def _freeze_and_thaw(material: Material, script: Script) -> None:
    adapt = script.registers.addresses[material.draws.adapt]
    # On the real signal, a well-trained weight may never move; so rx is made up as well.
    for state, disturbed in ((material.trained, False), (material.trained, True), (None, True)):
        script.load(_lively(material) if state is None else state)
        for number, run in enumerate(_RUNS[: max(scaled(material.spec, len(_RUNS)), 4)]):
            script.write(adapt, np.array([number % 2]))
            rows = material.real(run)
            if disturbed:
                rows[:, material.sides[1]] = material.inputs.lively(run)[:, material.sides[1]]
            script.feed(rows)
        script.read()


def _write_between_samples(material: Material, script: Script, settings: set[str]) -> None:
    """Each write comes straight after a sample, and the next sample straight after it."""
    registers, rng = script.registers, material.rng
    script.load(material.trained)
    for name, span in registers.spans.items():
        places = rng.permutation(np.arange(span.start, span.stop))
        places = places if name in settings else places[: scaled(material.spec, _WORDS_WRITTEN)]
        if name in settings:
            script.load(_lively(material))
        for place in places[:, None]:
            script.feed(material.inputs.lively(int(rng.integers(1, 3))))
            script.read(registers.addresses[place])
            script.write(registers.addresses[place], _lively(material)[place])
        script.feed(material.inputs.lively(2))
        script.read(registers.addresses[span])
    script.read()


def _round_the_turn(material: Material, script: Script, name: str, fmt: Format) -> None:
    """A counter's wrong limit may show only in a read between two particular samples."""
    span, counts = script.registers.spans[name], []
    addresses, trial = script.registers.addresses[span], Script(material.spec, script.state)
    trial.section(name)
    for _ in range(min(fmt.high, _LONGEST_COUNT) + 1):
        trial.feed(material.real(1))
        counts.append(trial.state[span].max())
    for count in range(max(max(counts) - 1, 0), min(max(counts) + 2, fmt.high) + 1):
        script.write(addresses, np.full(len(addresses), count))
        script.feed(material.inputs.lively(1))
        script.read_news()


def _witnessed(script: Script, trimmer: Trimmer, witnesses: list[Witness]) -> None:
    """A counter passes its end twice: a flag that it sets may only go wrong the second time."""
    wrapping = (Witness(row, [b for b in bins if b.sites(Case.WRAPS)]) for row, bins in witnesses)
    for witness in (*witnesses, *(again for again in wrapping if again.bins)):
        script.read_news(_play(script, trimmer, witness))
    script.read()


def _at_edges(material: Material, rig: Rig, script: Script) -> Iterator[Witness]:
    """Puts each rounded sum at the very edge of a code, several times, with every bit of every term
    in use. A wrong lowest bit in any one term, such as one tap's product, then shows half of the
    time. Each is to be played before the next is asked for. It changes one word of the script's
    state where that will do."""
    misses = dict.fromkeys(edges_of(material.spec), 0)
    for _ in range(scaled(material.spec, _EDGE_TIMES)):
        for item in (item for item, count in misses.items() if count < _MOST_MISSES):
            fresh = material.draws.lively(scaled(material.spec, _EDGE_ROWS))
            near = fresh.copy()
            near[:, : len(script.registers)] = script.state
            found = _showing(material, rig, near, item) or _showing(material, rig, fresh, item)
            misses[item] += not found
            yield from found


def _showing(material: Material, rig: Rig, starts: Codes, item: Bin) -> list[Witness]:
    rows = aimed(rig, material.draws, starts, [item])
    return [Witness(row, [item]) for row in rig.showing(rows, item.plants)[:1]]


def _play(script: Script, trimmer: Trimmer, witness: Witness) -> Codes:
    """Returns the places in the state at which its faults show."""
    row, telling = trimmer.trimmed(witness, script.state)
    state, sample = np.split(row, [len(script.registers)])
    script.load(state)
    script.feed(sample[None])
    return telling


def _made_up_states(material: Material, script: Script) -> None:
    draws, count = material.draws, max(scaled(material.spec, 4), 2)
    states = [
        *draws.lively(count)[:, : len(script.registers)],
        *draws.rough(count)[:, : len(script.registers)],
        *material.drawn(random_codes, Role.STATE, count // 2),
        *material.drawn(corner_codes, Role.STATE, count // 2),
    ]
    for number, state in enumerate(states):
        state[draws.adapt] = 1
        script.load(state)
        script.feed((material.inputs.lively if number < count else material.inputs.rough)(_EPISODE))
        script.read()


def _extreme_states(material: Material, script: Script, settings: set[str]) -> None:
    """For the top bits of exact sums and products, which no format rounds or saturates."""
    draws, words = material.draws, len(script.registers)
    large = draws.large(1)[0, :words]
    # A large setting, such as a leak, can keep other words small. So each is zero in turn.
    for name in (None, *sorted(settings)):
        state = large.copy()
        if name:
            state[script.registers.spans[name]] = 0
        if state[draws.adapt]:
            script.load(state)
            script.feed(material.inputs.rough(_EPISODE // 2))
            script.read(script.registers.addresses[script.state != state])
    # Only with both factors at their lowest does a complex product need its top bit.
    script.load(np.where(draws.low < 0, draws.low, draws.lively(1)[0])[:words])
    script.feed(np.tile(material.inputs.low, (2, 1)))
    script.read()


def _every_bit(material: Material, script: Script) -> None:
    low, high = script.registers.limits()
    pattern = material.rng.integers(low, high, endpoint=True)
    script.feed(material.inputs.lively(1))
    for state in (pattern, low + high - pattern):  # every bit inverted
        order = material.rng.permutation(len(state))
        script.write(script.registers.addresses[order], state[order])
        script.read()


def _unmapped(material: Material, script: Script) -> None:
    """No word is zero. So an address that reaches one reads wrongly, or zeroes it."""
    addresses = unmapped_addresses(script.registers)
    script.feed(material.inputs.lively(1))
    script.load(_lively(material))
    script.write(addresses, np.full(len(addresses), -1))
    script.read(addresses)
    script.write(addresses, np.zeros_like(addresses))
    script.read()


def unmapped_addresses(registers: Registers) -> Codes:
    """Each bank's first address with each bit flipped in turn, and the two beyond its last."""
    firsts = registers.addresses[[span.start for span in registers.spans.values()]]
    lasts = registers.addresses[[span.stop - 1 for span in registers.spans.values()]]
    flipped = firsts[:, None] ^ (1 << np.arange(ADDRESS_BITS))
    found = np.unique(np.r_[flipped.ravel(), lasts + 1, lasts + 2, (1 << ADDRESS_BITS) - 1])
    return found[registers.places(found) < 0]
