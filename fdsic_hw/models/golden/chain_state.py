"""What the golden model of `mbnn-chain` remembers, and what it is told."""

from typing import Any, NamedTuple

import numpy as np

from fdsic_hw.base.arrays import Codes, Floats, Samples
from fdsic_hw.spec import Spec


class ChainState(NamedTuple):
    """Each has the name and the layout of a signal, but is not rounded to its format."""

    leak: Samples
    fed: Samples
    image: Samples
    curve: Samples
    basis: Floats
    fed_pending: Samples
    basis_pending: Floats  # a row for each order
    weight: Samples
    sent: Samples
    past: Samples
    recent: Samples
    recent_half: Samples
    pending: Samples
    direction: Samples
    offset: Samples
    distortion: Samples
    term: Samples
    term_pending: Samples  # a row for each term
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
    crest: float
    centre: Floats
    coupling: Floats  # with a 0 for order 3
    scale: Floats
    mean_gain: float
    headroom: float
    middle: float
    whitening: Floats
    boost: float
    floors: Floats
    gain: Codes
    largest: Largest
    curve_span: float  # of the range in which the curve wraps; infinite if it saturates
    rx_limit: float


def after_reset(spec: Spec) -> ChainState:
    kinds = {Samples: np.complex128, Floats: np.float64, Codes: np.int64}
    count = {name: info.count for name, info in spec.signals.items()}
    shapes: dict[str, Any] = count | {
        "basis_pending": (count["basis"], count["fed_pending"]),
        "term_pending": (count["term"], count["rx_size"]),
        "heading": (count["mark"], 2),
    }
    arrays: dict[str, Any] = {
        name: np.zeros(shapes[name], kinds[kind])
        for name, kind in ChainState.__annotations__.items()
    }
    return ChainState(**arrays)
