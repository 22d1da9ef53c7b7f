"""How the weights of `mbnn-chain` move, bit for bit. `gain` has the taps' words first, and then
those of the image, the curve, the offset and the distortion."""

from fdsic_hw.base.compiling.jit import called, inline
from fdsic_hw.fixed.cmul3 import cmul3
from fdsic_hw.fixed.signal import ComplexSignal
from fdsic_hw.fixed.value import conj
from fdsic_hw.fixed.word import single
from fdsic_hw.models.datapath.chain_errors import rounded
from fdsic_hw.models.datapath.live_octaves import change
from fdsic_hw.models.datapath.rings import earlier, slot
from fdsic_hw.models.datapath.signals import MbnnChainSignals as Signals
from fdsic_hw.spec.blocks.mbnn_chain import CLEARING_SIZE
from fdsic_hw.spec.blocks.mbnn_live import LOWEST_OCTAVE


@inline
def recall(s: Signals, head: int) -> None:
    """The directions of sample n - L enter the taps."""
    s.direction.delay(0, s.direction.size)  # as one line: each cluster's head is written below
    for c in range(s.distant + 1):
        first, delay = s.starts[c]
        s.direction.write(first, earlier(s.pending, head, s.lag + delay))


@inline
def update_taps(s: Signals, head: int) -> None:
    at = slot(head, s.lag, s.tap_digits.size)
    digits, size = s.tap_digits.read(at), s.tap_size.read(at).code
    if size == CLEARING_SIZE:
        _clear(s.weight)
    else:
        for i in s.weight.spans(0, s.weight.size):
            turned = cmul3(digits, conj(s.direction.read(i)))
            s.weight.write(i, s.weight.read(i) + change(turned, s.gain.read(i).code + size))


@inline
def update_transmitter(s: Signals, head: int) -> None:
    """The curve's slope is x P. The error takes up x and is rounded again, which leaves P."""
    at, gains = slot(head, s.tx_lag, s.tx_digits.size), s.weight.size
    digits, size = s.tx_digits.read(at), s.tx_size.read(at).code
    if size == CLEARING_SIZE:
        _clear(s.image)
        _clear(s.curve)
    else:
        for j in range(s.image.size):
            turned = cmul3(digits, conj(earlier(s.fed_pending, head, s.tx_reach + j)))
            moved = change(turned, s.gain.read(gains + j).code + size)
            s.image.write(j, s.image.read(j) + moved)
        if s.curves > 0:
            along = rounded(cmul3(digits, earlier(s.fed_pending, head, s.tx_reach + s.lead)), 1)
            places, length = single(size) + along.exponent + LOWEST_OCTAVE, s.fed_pending.size
            for k in range(s.curves):
                basis = s.basis_pending.read(k * length + slot(head, s.tx_reach, length))
                gain = s.gain.read(gains + s.image.size + k).code
                s.curve.write(k, s.curve.read(k) + change(along.digits * basis, gain + places))


@inline
def update_receiver(s: Signals, head: int) -> None:
    length, gains = s.rx_digits.size, s.weight.size + s.image.size + s.curves
    at = slot(head, s.lag, length)
    digits, size = s.rx_digits.read(at), s.rx_size.read(at).code
    if size == CLEARING_SIZE:
        _clear(s.offset)
        _clear(s.distortion)
    else:
        s.offset.write(0, s.offset.read(0) + change(digits, s.gain.read(gains).code + size))
        for i in range(s.distortion.size):
            turned = cmul3(digits, conj(s.term_pending.read(i * length + at)))
            moved = change(turned, s.gain.read(gains + 1 + i).code + size)
            s.distortion.write(i, s.distortion.read(i) + moved)


@called
def _clear(weights: ComplexSignal) -> None:
    for i in range(weights.size):
        weights.write(i, weights.zero())
