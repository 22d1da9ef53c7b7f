"""Each block's signals, as its datapath sees them. The integers are sizes from the spec.

Derived from fdsic_hw/spec/blocks by `make derived`. Do not edit.
"""

from typing import NamedTuple

from fdsic_hw.fixed.signal import ComplexSignal, Signal
from fdsic_hw.spec.blocks.chain_layout import GainPlaces, Rings


class MbnnFtrlSignals(NamedTuple):
    taps: int
    orders: int
    order_shift: int
    tx: ComplexSignal
    rx: ComplexSignal
    adapt: Signal
    dc: ComplexSignal
    estimate: ComplexSignal
    residual: ComplexSignal
    history: ComplexSignal
    mixed: ComplexSignal
    envelope: Signal
    basis: ComplexSignal
    basis_error: ComplexSignal
    envelope_error: Signal
    mixed_error: ComplexSignal
    gradient: ComplexSignal
    accumulator: ComplexSignal
    root: ComplexSignal
    linear: ComplexSignal
    weight: ComplexSignal
    rate: Signal
    threshold: Signal
    offset: Signal


class WlmpLmsSignals(NamedTuple):
    taps: int
    orders: int
    order_shift: int
    tx: ComplexSignal
    rx: ComplexSignal
    adapt: Signal
    dc: ComplexSignal
    estimate: ComplexSignal
    residual: ComplexSignal
    envelope: Signal
    square: ComplexSignal
    basis: ComplexSignal
    weight: ComplexSignal
    step: Signal
    correction: ComplexSignal


class WlmpRlsSignals(NamedTuple):
    taps: int
    orders: int
    order_shift: int
    tx: ComplexSignal
    rx: ComplexSignal
    adapt: Signal
    dc: ComplexSignal
    estimate: ComplexSignal
    residual: ComplexSignal
    envelope: Signal
    square: ComplexSignal
    basis: ComplexSignal
    weight: ComplexSignal
    matrix: ComplexSignal
    growth: Signal
    ceiling: Signal
    loading: Signal
    projection: ComplexSignal
    power: Signal
    reciprocal: Signal
    gain: ComplexSignal
    reduced: ComplexSignal


class LinearLmsSignals(NamedTuple):
    taps: int
    orders: int
    order_shift: int
    tx: ComplexSignal
    rx: ComplexSignal
    adapt: Signal
    dc: ComplexSignal
    estimate: ComplexSignal
    residual: ComplexSignal
    basis: ComplexSignal
    weight: ComplexSignal
    step: Signal
    correction: ComplexSignal


class MbnnPnlmsSignals(NamedTuple):
    taps: int
    orders: int
    order_shift: int
    tx: ComplexSignal
    rx: ComplexSignal
    adapt: Signal
    dc: ComplexSignal
    estimate: ComplexSignal
    residual: ComplexSignal
    history: ComplexSignal
    mixed: ComplexSignal
    envelope: Signal
    basis: ComplexSignal
    weight: ComplexSignal
    sensitivity: ComplexSignal
    shift: Signal
    direction: ComplexSignal
    delta: Signal
    power: Signal
    gain: Signal
    correction: ComplexSignal


class MbnnFtrlStreamingSignals(NamedTuple):
    taps: int
    orders: int
    order_shift: int
    tx: ComplexSignal
    rx: ComplexSignal
    adapt: Signal
    dc: ComplexSignal
    estimate: ComplexSignal
    residual: ComplexSignal
    error: ComplexSignal
    basis: ComplexSignal
    weight: ComplexSignal
    coefficient: ComplexSignal
    history: ComplexSignal
    mixer: ComplexSignal
    sensitivity: ComplexSignal
    mixed: ComplexSignal
    envelope: Signal
    descent: ComplexSignal
    limit: Signal
    gain: Signal
    turn: Signal
    next_gain: Signal
    accumulator: Signal
    root: Signal
    leak: Signal
    rate: Signal
    offset: Signal


class WlmpLmsStreamingSignals(NamedTuple):
    taps: int
    orders: int
    order_shift: int
    tx: ComplexSignal
    rx: ComplexSignal
    adapt: Signal
    dc: ComplexSignal
    estimate: ComplexSignal
    residual: ComplexSignal
    error: ComplexSignal
    basis: ComplexSignal
    weight: ComplexSignal
    coefficient: ComplexSignal
    envelope: Signal
    square: ComplexSignal
    step: Signal
    correction: ComplexSignal


class LinearLmsStreamingSignals(NamedTuple):
    taps: int
    orders: int
    order_shift: int
    tx: ComplexSignal
    rx: ComplexSignal
    adapt: Signal
    dc: ComplexSignal
    estimate: ComplexSignal
    residual: ComplexSignal
    error: ComplexSignal
    basis: ComplexSignal
    weight: ComplexSignal
    coefficient: ComplexSignal
    step: Signal
    correction: ComplexSignal


class MbnnPnlmsStreamingSignals(NamedTuple):
    taps: int
    orders: int
    order_shift: int
    tx: ComplexSignal
    rx: ComplexSignal
    adapt: Signal
    dc: ComplexSignal
    estimate: ComplexSignal
    residual: ComplexSignal
    error: ComplexSignal
    basis: ComplexSignal
    weight: ComplexSignal
    coefficient: ComplexSignal
    history: ComplexSignal
    mixer: ComplexSignal
    sensitivity: ComplexSignal
    mixed: ComplexSignal
    envelope: Signal
    shift: Signal
    direction: ComplexSignal
    delta: Signal
    power: Signal
    step: Signal
    headroom: Signal
    correction: ComplexSignal


class MbnnChainSignals(NamedTuple):
    pair_taps: int
    lead: int
    image_taps: int
    curves: int
    terms: int
    starts: tuple[tuple[int, int], ...]
    distant: int
    sensed: tuple[int, int]
    lag: int
    tx_lag: int
    tx_reach: int
    rings: Rings
    gains: GainPlaces
    tx: ComplexSignal
    rx: ComplexSignal
    adapt: Signal
    dc: ComplexSignal
    estimate: ComplexSignal
    residual: ComplexSignal
    leak: ComplexSignal
    crest: Signal
    centre: Signal
    coupling: Signal
    scale: Signal
    backoff: Signal
    fed: ComplexSignal
    image: ComplexSignal
    curve: ComplexSignal
    mixer: ComplexSignal
    mixed: ComplexSignal
    envelope: Signal
    basis: Signal
    bend: ComplexSignal
    amplifier: ComplexSignal
    amplified: ComplexSignal
    fed_pending: ComplexSignal
    basis_pending: Signal
    headroom: Signal
    whitening: Signal
    boost: Signal
    weight: ComplexSignal
    coefficient: ComplexSignal
    sent: ComplexSignal
    past: ComplexSignal
    recent: ComplexSignal
    recent_half: ComplexSignal
    pending: ComplexSignal
    direction: ComplexSignal
    middle: Signal
    offset: ComplexSignal
    distortion: ComplexSignal
    flaw: ComplexSignal
    heard: ComplexSignal
    excess: Signal
    term: ComplexSignal
    term_pending: ComplexSignal
    gain: Signal
    floor: Signal
    head: Signal
    hold: Signal
    heeded: Signal
    error: ComplexSignal
    error_half: ComplexSignal
    backward: ComplexSignal
    trail: ComplexSignal
    trail_exponent: Signal
    tap_digits: ComplexSignal
    tap_size: Signal
    tx_digits: ComplexSignal
    tx_size: Signal
    rx_digits: ComplexSignal
    rx_size: Signal
    loud: Signal
    level: Signal
    pace: Signal
    turn: Signal
    mark: ComplexSignal
    heading: ComplexSignal
    harm: Signal


class MbnnLiveSignals(NamedTuple):
    taps: int
    orders: int
    order_shift: int
    edges: tuple[tuple[int, int], ...]
    spacing: int
    sensed: tuple[int, int]
    lag: int
    tx: ComplexSignal
    rx: ComplexSignal
    adapt: Signal
    dc: ComplexSignal
    estimate: ComplexSignal
    residual: ComplexSignal
    whitening: Signal
    boost: Signal
    gain: Signal
    weight: ComplexSignal
    coefficient: ComplexSignal
    image: ComplexSignal
    mixer: ComplexSignal
    mixed: ComplexSignal
    envelope: Signal
    basis: ComplexSignal
    sensitivity: ComplexSignal
    error: ComplexSignal
    hold: Signal
    pending: ComplexSignal
    direction: ComplexSignal
    mantissa: ComplexSignal
    exponent: Signal
    worse: Signal
    harm: Signal
    loud: Signal
    level: Signal
    trust: Signal
    turn: Signal
    mark: ComplexSignal
    heading: ComplexSignal
    nudge: Signal


class Cmul3Signals(NamedTuple):
    a: ComplexSignal
    b: ComplexSignal
    p: ComplexSignal


class SqrtSignals(NamedTuple):
    radicand: Signal
    root: Signal


class DivSignals(NamedTuple):
    dividend: Signal
    divisor: Signal
    quotient: Signal


class FtrlSignals(NamedTuple):
    gradient: Signal
    rate: Signal
    threshold: Signal
    offset: Signal
    accumulator: Signal
    root: Signal
    linear: Signal
    weight: Signal
    next_accumulator: Signal
    next_root: Signal
    next_linear: Signal
    next_weight: Signal
