"""`mbnn-chain`, bit for bit. A sample is estimated with the weights as they stand, and these then
move by the errors of earlier samples."""

import numpy as np

from fdsic_hw.base.arrays import Codes, Samples
from fdsic_hw.base.compiling.jit import inline
from fdsic_hw.fixed.format import Format, Rounding
from fdsic_hw.fixed.word import select, single
from fdsic_hw.models.datapath.chain_errors import (
    heed,
    leave_trail,
    loudest,
    newest_of_trail,
    queue_directions,
    queue_error,
    queue_terms,
    rounded,
    slowed_for_others,
    slowed_for_taps,
    whitened,
)
from fdsic_hw.models.datapath.chain_forward import receive, reflect, spread, transmit
from fdsic_hw.models.datapath.chain_steering import (
    guard,
    listen,
    take_turn,
    transmitter_surplus,
    vote,
)
from fdsic_hw.models.datapath.chain_updates import (
    recall,
    update_receiver,
    update_taps,
    update_transmitter,
)
from fdsic_hw.models.datapath.definition import Definition
from fdsic_hw.models.datapath.live_octaves import whole
from fdsic_hw.models.datapath.loader import Loader
from fdsic_hw.models.datapath.rings import slot
from fdsic_hw.models.datapath.signals import MbnnChainSignals as Signals
from fdsic_hw.models.golden.mbnn_chain import Model
from fdsic_hw.spec.antennas import ONE_PAIR
from fdsic_hw.spec.blocks.chain_layout import ChainShape
from fdsic_hw.spec.blocks.mbnn_chain import OTHERS_GROUP, TAPS_GROUP
from fdsic_hw.spec.blocks.mbnn_live import BLOCK_SAMPLES


@inline
def step(s: Signals) -> None:
    head, heeded = single(s.head.read(0).code), heed(s)
    for t in range(s.tx.size):
        spread(s, t, head, transmit(s, t))
    for r in range(s.rx.size):
        estimate = s.estimate.write(r, receive(s, r, reflect(s, r)))
        residual = s.residual.write(r, s.rx.read(r) - s.dc.read(r) - estimate)
        leave_trail(s, r, rounded(residual, heeded))

    adapts = s.adapt.read(0).code == 1
    listens = select(adapts, heeded, 0) == 1
    votes = select(listens, single(s.turn.read(0).code), 0) == BLOCK_SAMPLES - 1
    surplus = 0
    for t in range(s.tx.size):
        error = loudest(s, t)
        if votes:
            surplus += transmitter_surplus(s, t)
        if adapts:
            update_transmitter(s, t, head)
        queue_error(s.tx_digits, s.tx_size, slot(t, s.rings.tx_errors, head), error)
        recall(s, t, head)
        queue_directions(s, t, head)

    for r in range(s.rx.size):
        tap = rounded(whitened(s, s.error, s.error_half, r, s.residual.read(r)), heeded)
        rx, at = newest_of_trail(s, r), slot(r, s.rings.errors, head)
        for_taps, for_others = slowed_for_taps(s, r, tap), slowed_for_others(s, r, rx)
        if votes:
            vote(s, r, surplus)
        if listens:
            listen(s, 2 * r + TAPS_GROUP, tap.exponent)
            listen(s, 2 * r + OTHERS_GROUP, rx.exponent)
        if adapts:
            update_taps(s, r, head)
            update_receiver(s, r, head)
        queue_error(s.tap_digits, s.tap_size, at, for_taps)
        queue_error(s.rx_digits, s.rx_size, at, for_others)
        queue_terms(s, r, head)

    if listens:
        take_turn(s)
    if adapts:
        guard(s)
    s.head.write(0, whole(s.head.zero().code, (head + 1) & s.head.high))


_SETTINGS = {"whitening": "whitening", "crest": "crest", "centre": "basis", "coupling": "basis"}
_FACTORS = {"weight": "coefficient", "image": "mixer", "curve": "bend", "distortion": "flaw"}


def load(golden: Model, loader: Loader) -> dict[str, Codes]:
    """The golden model keeps its state under the signals' names."""
    spec, found = loader.spec, {}
    registers = {name: values for name, values in golden.registers().items() if values.size}
    shape, halves = ChainShape.of(spec.shape), np.zeros_like(registers["mark"])
    for name in registers.keys() & _FACTORS:
        centred = _centred(registers[name], spec.formats[_FACTORS[name]])
        halves[getattr(shape.gains, name) :][: centred.size] = (centred - registers[name]).flat
        registers[name] = centred
    # The first vote would take those half steps for a drift, and hasten. One pair of antennas bears
    # that, so that its stored specs keep their bits.
    if shape.antennas != ONE_PAIR:
        registers["mark"] = registers["mark"] + halves
    for name, values in registers.items():
        if name in _SETTINGS:
            found[name] = loader.setting(name, values, _SETTINGS[name])
        elif np.iscomplexobj(values):
            found[name] = loader.complex(name, values)
        else:
            found[name] = loader.real(name, values.astype(float))
    return found


def _centred(weights: Samples, factor: Format) -> Samples:
    """A factor that drops its weight's low bits is half a step too low. Over many taps that adds
    up, and a core at its slowest pace takes long to learn it. A cold start stays zero."""
    half = 2.0 ** -(factor.frac + 1) * (factor.rounding is Rounding.FLOOR)
    return np.where(weights == 0, 0, weights + half * (1 + 1j))


DEFINITION = Definition(Signals, step, load)
