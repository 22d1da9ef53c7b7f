"""What the golden model of `mbnn-chain` remembers, and what it is told."""

from typing import Any, NamedTuple

import numpy as np

from fdsic_hw.base.arrays import Codes, Floats, Samples
from fdsic_hw.spec import Spec
from fdsic_hw.spec.blocks.chain_layout import ChainShape, GainPlaces


class ChainState(NamedTuple):
    """Each has the name and the order of a signal, but is not rounded to its format. What each
    antenna has lies in a row of its own."""

    leak: Samples
    amplified: Samples
    fed: Samples
    image: Samples
    curve: Samples
    basis: Floats
    fed_pending: Samples
    basis_pending: Floats  # with a row for each order
    weight: Samples  # for each receiver, the taps of one transmitter after another
    sent: Samples
    past: Samples
    recent: Samples
    recent_half: Samples
    pending: Samples
    direction: Samples
    offset: Samples
    distortion: Samples
    term: Samples
    term_pending: Samples  # with a row for each term
    head: Codes
    hold: Codes
    error: Samples
    error_half: Samples
    trail: Samples
    trail_exponent: Codes
    tap_digits: Samples
    tap_size: Codes
    tx_digits: Samples
    tx_size: Codes
    rx_digits: Samples
    rx_size: Codes
    loud: Floats
    level: Codes
    pace: Floats
    turn: Codes
    mark: Samples
    heading: Codes  # a row for each weight, with its two parts
    harm: Codes


class Largest(NamedTuple):
    """Of each part of a weight."""

    weight: float
    image: float
    curve: float
    distortion: float


class ChainRule(NamedTuple):
    lead: int
    firsts: Codes  # the first weight of each cluster
    gaps: Codes  # and its delay behind the transmitter
    last_sensed: int
    lag: int
    tx_lag: int
    tx_reach: int
    heads: int  # the length of the longest ring
    places: GainPlaces
    crest: Floats  # these five have a row, or a value, for each transmitter
    centre: Floats
    coupling: Floats  # with a 0 for order 3
    scale: Floats
    mean_gain: Floats
    headroom: float
    middle: Floats
    whitening: Floats
    boost: float
    floors: Floats
    gain: Codes
    largest: Largest
    curve_span: float  # of the range in which the curve wraps; infinite if it saturates
    rx_limit: float


_OF_A_TRANSMITTER = (
    *("fed", "image", "curve", "basis", "fed_pending", "sent", "past", "recent", "recent_half"),
    *("pending", "direction", "tx_digits", "tx_size"),
)
_OF_A_RECEIVER = (
    *("weight", "offset", "distortion", "term", "error", "error_half", "trail", "trail_exponent"),
    *("tap_digits", "tap_size", "rx_digits", "rx_size", "loud", "level", "pace"),
)


def after_reset(spec: Spec) -> ChainState:
    kinds = {Samples: np.complex128, Floats: np.float64, Codes: np.int64}
    shape, (tx, rx) = ChainShape.of(spec.shape), spec.shape.antennas
    rows = dict.fromkeys(_OF_A_TRANSMITTER, tx) | dict.fromkeys(_OF_A_RECEIVER, rx)
    shapes: dict[str, Any] = {
        name: (rows[name], info.count // rows[name]) if name in rows else info.count
        for name, info in spec.signals.items()
    }
    shapes |= {
        "basis_pending": (tx, shape.curves, shape.rings.tx_pending),
        "term_pending": (rx, shape.terms, shape.rings.errors),
        "heading": (shapes["mark"], 2),
    }
    arrays: dict[str, Any] = {
        name: np.zeros(shapes[name], kinds[kind])
        for name, kind in ChainState.__annotations__.items()
    }
    return ChainState(**arrays)
