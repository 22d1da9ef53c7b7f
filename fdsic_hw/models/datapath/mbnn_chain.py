"""`mbnn-chain`, bit for bit. A sample is estimated with the weights as they stand, and these then
move by the errors of earlier samples."""

import numpy as np

from fdsic_hw.base.arrays import Codes, Samples
from fdsic_hw.base.compiling.jit import inline
from fdsic_hw.fixed.format import Format, Rounding
from fdsic_hw.fixed.word import single
from fdsic_hw.models.datapath.chain_errors import (
    heed,
    queue_directions,
    queue_error,
    rounded,
    sent_backwards,
    slowed,
    whitened,
)
from fdsic_hw.models.datapath.chain_forward import receive, reflect, transmit
from fdsic_hw.models.datapath.chain_steering import guard, listen, vote
from fdsic_hw.models.datapath.chain_updates import (
    recall,
    update_receiver,
    update_taps,
    update_transmitter,
)
from fdsic_hw.models.datapath.definition import Definition
from fdsic_hw.models.datapath.live_octaves import whole
from fdsic_hw.models.datapath.loader import Loader
from fdsic_hw.models.datapath.signals import MbnnChainSignals as Signals
from fdsic_hw.models.golden.mbnn_chain import Model
from fdsic_hw.spec.blocks.mbnn_chain import OTHERS_GROUP, TAPS_GROUP


@inline
def step(s: Signals) -> None:
    head, heeded = single(s.head.read(0).code), heed(s)
    sent = transmit(s)
    estimate = s.estimate.write(0, receive(s, reflect(s, head, sent)))
    residual = s.residual.write(0, s.rx.read(0) - s.dc.read(0) - estimate)

    tap = rounded(whitened(s, s.error, s.error_half, residual), heeded)
    rx = rounded(residual, heeded)
    tx = rounded(sent_backwards(s, rx), 1)
    sizes = slowed(s, tap.exponent, tx.exponent, rx.exponent)

    recall(s, head)
    if s.adapt.read(0).code == 1:
        if heeded == 1:
            vote(s)
            listen(s, TAPS_GROUP, tap.exponent)
            listen(s, OTHERS_GROUP, rx.exponent)
        guard(s, estimate, residual)
        update_taps(s, head)
        update_transmitter(s, head)
        update_receiver(s, head)

    queue_error(s.tap_digits, s.tap_size, head, tap.digits, sizes.tap)
    queue_error(s.tx_digits, s.tx_size, head, tx.digits, sizes.tx)
    queue_error(s.rx_digits, s.rx_size, head, rx.digits, sizes.rx)
    queue_directions(s, head, sent)
    s.head.write(0, whole(s.head.zero().code, (head + 1) & s.head.high))


_SETTINGS = {"whitening": "whitening", "crest": "crest", "centre": "basis", "coupling": "basis"}
_FACTORS = {"weight": "coefficient", "image": "mixer", "curve": "bend", "distortion": "flaw"}


def load(golden: Model, loader: Loader) -> dict[str, Codes]:
    """The golden model keeps its state under the signals' names."""
    found = {}
    for name, values in golden.registers().items():
        if not values.size:
            continue
        if name in _FACTORS:
            found[name] = loader.complex(
                name, _centred(values, loader.spec.formats[_FACTORS[name]])
            )
        elif name in _SETTINGS:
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
