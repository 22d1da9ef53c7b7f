"""Which bins a vector set covers: those whose fault would change something that is compared."""

import math
from collections import Counter
from collections.abc import Collection, Iterable, Sequence

import numpy as np

from fdsic_hw.base.arrays import Codes
from fdsic_hw.spec import Role
from fdsic_hw.verification.coverage.bins import Bin, bins_of
from fdsic_hw.verification.coverage.result import COVERED, IMPOSSIBLE, OPEN, BinResult
from fdsic_hw.verification.coverage.rig import Rig, Tape
from fdsic_hw.verification.vectors.contents import FINAL, INITIAL, columns
from fdsic_hw.verification.vectors.events import Events, Registers
from fdsic_hw.verification.vectors.read import VectorSet

_CHUNK = 256
# A fault is sought in so many samples, and followed for so many, so many times. These limits can
# only leave a bin open.
SOUGHT_SAMPLES, FOLLOWED_SAMPLES, _TRIES = 1 << 17, 1 << 14, 4
# More pairs of antennas have more words and slower samples, so each fault is followed less far.
_FEW_PAIRS = 4
_NEEDS_REGISTERS = "only the register port can change it"


def measure(
    sets: Sequence[VectorSet], outputs: Collection[str], registers: bool
) -> tuple[BinResult, ...]:
    """Every bin of the sets' spec. It is quickest with the richest set first."""
    bins = bins_of(sets[0].spec)
    waiting = unseen(sets, (item for item in bins if not item.impossible), outputs, registers)

    def entry(item: Bin) -> BinResult:
        status, reason = IMPOSSIBLE if item.impossible else COVERED, item.impossible
        if item in waiting:
            status, reason = OPEN, _NEEDS_REGISTERS if item.setting else None
        return BinResult(item.signal, item.group, item.name, item.case, status, reason)

    return tuple(map(entry, bins))


def unseen(
    sets: Sequence[VectorSet], bins: Iterable[Bin], outputs: Collection[str], registers: bool
) -> set[Bin]:
    waiting = set(bins)
    for vectors in sets:
        waiting -= _seen(vectors, waiting, outputs, registers) if waiting else set()
    return waiting


def _seen(
    vectors: VectorSet, bins: Iterable[Bin], outputs: Collection[str], registers: bool
) -> set[Bin]:
    """`outputs` are those that the core has. Without `registers`, its state cannot be read."""
    rig, banks = Rig(vectors.spec, outputs), Registers(vectors.spec)
    state = banks.row(vectors.signals(Role.STATE, INITIAL))
    events = _accesses(vectors, banks, registers)
    table = np.stack(events._replace(address=rig.state_cells[events.address]), axis=1)
    whole = Tape(_table(vectors, Role.INPUT), _table(vectors, Role.OUTPUT, outputs), table)

    waiting, moved = list(bins), _read_back_moved(state, events)
    seen = {item for item in waiting if item.word in moved and not item.setting}
    followed = FOLLOWED_SAMPLES // max(math.prod(vectors.spec.shape.antennas) // _FEW_PAIRS, 1) ** 2
    resumes: dict[Bin, int] = {}
    tries: Counter[Bin] = Counter()
    for first in range(0, min(vectors.samples, SOUGHT_SAMPLES), _CHUNK):
        waiting = [item for item in waiting if item not in seen and tries[item] < _TRIES]
        if not waiting:
            break
        chunk, ahead = (_part(whole, first, size) for size in (_CHUNK, followed))
        if rig.notices(state, chunk, (), None):
            break  # the set is not the model's, so a difference would show nothing
        after, met, flags = rig.survey(state, chunk)
        written = set(chunk.accesses[chunk.accesses[:, 1] == 1, 2].tolist())
        for item in (item for item in waiting if resumes.get(item, 0) <= first):
            tape = ahead
            if item.word is None:
                arises = item.is_met(met)
            elif not item.setting:
                arises = bool(flags[item.word])
            elif arises := (cell := rig.state_cells[item.word]) in written:
                # Reading a setting back does not show that the datapath heeds it.
                tape = ahead._replace(accesses=ahead.accesses[ahead.accesses[:, 2] != cell])
            if arises:
                tries[item] += 1
                resumes[item] = first + followed
                if rig.notices(state, tape, item.plants, item.word):
                    seen.add(item)
        state = after
    return seen


def _table(vectors: VectorSet, role: Role, only: Collection[str] | None = None) -> Codes:
    names = [c.name for c in columns(vectors.spec, (role,)) if only is None or c.name in only]
    most = SOUGHT_SAMPLES + FOLLOWED_SAMPLES
    return np.stack([vectors.codes(name)[:most].copy() for name in names], axis=1)


def _accesses(vectors: VectorSet, banks: Registers, registers: bool) -> Events:
    """The events and the last reading of the state, with places in the row for addresses."""
    if not registers or not len(banks):
        return vectors.events.part(slice(0))
    events = vectors.events._replace(address=banks.places(vectors.events.address))
    final = banks.row(vectors.signals(Role.STATE, FINAL))
    last = np.broadcast_arrays(vectors.samples, 0, np.arange(len(banks)), final)
    return Events(*np.hstack([events.part(np.flatnonzero(events.address >= 0)), last]))


def _read_back_moved(initial: Codes, events: Events) -> set[int]:
    """The words that are read as something other than what the port last put there."""
    held, moved = initial.tolist(), set()
    for _, write, place, data in zip(*(field.tolist() for field in events), strict=True):
        if write:
            held[place] = data
        elif held[place] != data:
            moved.add(place)
    return moved


def _part(whole: Tape, first: int, size: int) -> Tape:
    stop = min(first + size, len(whole.inputs))
    ends = np.searchsorted(whole.accesses[:, 0], [first, stop + (stop == len(whole.inputs))])
    return Tape(
        whole.inputs[first:stop], whole.outputs[first:stop], whole.accesses[slice(*ends)], first
    )
