"""How the weights of `mbnn-chain` move, bit for bit."""

from fdsic_hw.base.compiling.jit import called, inline
from fdsic_hw.fixed.cmul3 import cmul3
from fdsic_hw.fixed.signal import ComplexSignal
from fdsic_hw.fixed.value import conj
from fdsic_hw.fixed.word import single
from fdsic_hw.models.datapath.chain_errors import rounded
from fdsic_hw.models.datapath.live_octaves import change
from fdsic_hw.models.datapath.rings import slot
from fdsic_hw.models.datapath.signals import MbnnChainSignals as Signals
from fdsic_hw.spec.blocks.mbnn_chain import CLEARING_SIZE
from fdsic_hw.spec.blocks.mbnn_live import LOWEST_OCTAVE


@inline
def recall(s: Signals, t: int, head: int) -> None:
    """The directions of sample n - L enter a transmitter's taps."""
    line = t * s.pair_taps
    s.direction.delay(line, s.pair_taps)  # as one line: each cluster's head is written below
    for c in range(s.distant + 1):
        first, delay = s.starts[c]
        recalled = s.pending.read(slot(t, s.rings.pending, head - s.lag - delay))
        s.direction.write(line + first, recalled)


@inline
def update_taps(s: Signals, r: int, head: int) -> None:
    at, first = slot(r, s.rings.errors, head - s.lag), r * s.direction.size
    digits, size = s.tap_digits.read(at), s.tap_size.read(at).code
    if size == CLEARING_SIZE:
        _clear(s.weight, first, s.direction.size)
    else:
        for i in s.weight.spans(0, s.direction.size):
            turned = cmul3(digits, conj(s.direction.read(i)))
            moved = change(turned, s.gain.read(first + i).code + size)
            s.weight.write(first + i, s.weight.read(first + i) + moved)


@inline
def update_transmitter(s: Signals, t: int, head: int) -> None:
    """The curve's slope is x P. The error takes up x and is rounded again, which leaves P."""
    at, first = slot(t, s.rings.tx_errors, head - s.tx_lag), t * s.image_taps
    digits, size = s.tx_digits.read(at), s.tx_size.read(at).code
    length, sample = s.rings.tx_pending, head - s.tx_reach
    if size == CLEARING_SIZE:
        _clear(s.image, first, s.image_taps)
        _clear(s.curve, t * s.curves, s.curves)
    else:
        for j in range(s.image_taps):
            turned = cmul3(digits, conj(s.fed_pending.read(slot(t, length, sample - j))))
            moved = change(turned, s.gain.read(s.gains.image + first + j).code + size)
            s.image.write(first + j, s.image.read(first + j) + moved)
        if s.curves > 0:
            along = rounded(cmul3(digits, s.fed_pending.read(slot(t, length, sample - s.lead))), 1)
            places = single(size) + along.exponent + LOWEST_OCTAVE
            for k in range(t * s.curves, (t + 1) * s.curves):
                basis = s.basis_pending.read(slot(k, length, sample))
                gain = s.gain.read(s.gains.curve + k).code
                s.curve.write(k, s.curve.read(k) + change(along.digits * basis, gain + places))


@inline
def update_receiver(s: Signals, r: int, head: int) -> None:
    length, sample = s.rings.errors, head - s.lag
    at = slot(r, length, sample)
    digits, size = s.rx_digits.read(at), s.rx_size.read(at).code
    if size == CLEARING_SIZE:
        _clear(s.offset, r, 1)
        _clear(s.distortion, r * s.terms, s.terms)
    else:
        moved = change(digits, s.gain.read(s.gains.offset + r).code + size)
        s.offset.write(r, s.offset.read(r) + moved)
        for i in range(r * s.terms, (r + 1) * s.terms):
            turned = cmul3(digits, conj(s.term_pending.read(slot(i, length, sample))))
            moved = change(turned, s.gain.read(s.gains.distortion + i).code + size)
            s.distortion.write(i, s.distortion.read(i) + moved)


@called
def _clear(weights: ComplexSignal, first: int, count: int) -> None:
    for i in range(first, first + count):
        weights.write(i, weights.zero())
