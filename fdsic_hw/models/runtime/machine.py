"""Runs a datapath on integer codes."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import lru_cache
from itertools import accumulate
from typing import Any, get_type_hints

import numpy as np

from fdsic_hw.base.arrays import Codes
from fdsic_hw.base.compiling.jit import typed_once
from fdsic_hw.base.errors import InputError, suggest
from fdsic_hw.fixed.lowering import NARROW_LANES
from fdsic_hw.fixed.probe import Probe
from fdsic_hw.fixed.signal import ComplexSignal, Signal, make_signal
from fdsic_hw.fixed.word import DOUBLE_BITS, NARROW_BITS, SINGLE_BITS, DoubleWord, NarrowWord
from fdsic_hw.models.datapath.definition import definition_of
from fdsic_hw.models.runtime.arguments import Arguments
from fdsic_hw.models.runtime.runner import runner_for
from fdsic_hw.spec import Role, Spec, load_spec

_FEW_WORDS = 12  # up to here, AVX2's lanes wait longer for memory than they save


class Machine:
    """A block's signals in one array of cells, and its compiled step.

    It is stateful: a signal fed in pieces gives the same bits as the signal fed whole. Codes have
    the shape (count, parts) for one sample, and (samples, count, parts) for many.
    """

    def __init__(self, spec: Spec) -> None:
        self.spec = spec
        self._definition = definition_of(spec)
        sizes = [info.count * info.kind.parts + 1 for info in spec.signals.values()]
        self._cells = np.zeros(sum(sizes), dtype=np.int64)
        self._spans = {
            name: slice(stop - size, stop)
            for name, size, stop in zip(spec.signals, sizes, accumulate(sizes), strict=True)
        }
        # The cell of each word of a signal.
        self._places = {
            name: np.arange(span.start, span.stop - 1).reshape(info.kind.parts, info.count).T
            for (name, span), info in zip(self._spans.items(), spec.signals.values(), strict=True)
        }
        word, short = word_of(spec), short_signals(spec)

        def signal(name: str) -> Signal:
            cells = self._cells[self._spans[name]]
            return make_signal(cells, spec.format_of(name), word, name in short)

        self._signals = typed_once(bind(spec, signal), (spec.shape, type(word)))
        self._constants = spec.shape, tuple(map(spec.format_of, spec.signals))

    @property
    def state(self) -> dict[str, Codes]:
        """A copy of every signal that lasts between samples."""
        return {i.name: self._cells[self._places[i.name]] for i in self.spec.with_role(Role.STATE)}

    def load(self, state: Mapping[str, Codes]) -> None:
        """Write some or all of the state, as the register port does."""
        known = [info.name for info in self.spec.with_role(Role.STATE)]
        for name in state.keys() - known:
            raise InputError(f"{name}: not part of the state; {suggest(name, known)}")
        checked = {name: self._checked(name, codes, ()) for name, codes in state.items()}
        for name, codes in checked.items():
            self._cells[self._places[name]] = codes

    @property
    def overflows(self) -> dict[str, int]:
        """How many writes to each signal have saturated or wrapped so far."""
        return {name: int(self._cells[span][-1]) for name, span in self._spans.items()}

    def run(self, inputs: Mapping[str, Codes], watch: Iterable[str] = ()) -> dict[str, Codes]:
        """The outputs, and any other signals to watch, as they stand after each sample."""
        fed = [info.name for info in self.spec.with_role(Role.INPUT)]
        watched = [*(info.name for info in self.spec.with_role(Role.OUTPUT)), *watch]
        samples = len(inputs[fed[0]])
        columns = [self._checked(name, inputs[name], (samples,)) for name in fed]
        columns = [codes.reshape(samples, codes.shape[1] * codes.shape[2]) for codes in columns]
        places = [self._places[name] for name in watched]
        outputs = np.empty((samples, sum(place.size for place in places)), dtype=np.int64)
        arguments = Arguments(
            self._signals,
            self._cells,
            np.concatenate([self._places[name].ravel() for name in fed]),
            tuple(np.require(codes, requirements=["C", "A", "W"]) for codes in columns),
            np.concatenate([place.ravel() for place in places]),
            outputs,
        )
        runner_for(self._definition.loop, (self._constants, *watched)).run(arguments)
        stops = accumulate(place.size for place in places)
        return {
            name: outputs[:, stop - place.size : stop].reshape(samples, *place.shape)
            for name, place, stop in zip(watched, places, stops, strict=True)
        }

    def _checked(self, name: str, codes: Codes, leading: tuple[int, ...]) -> Codes:
        # The bounds on intermediate results hold only for codes inside their formats.
        fmt, shape = self.spec.format_of(name), (*leading, *self._places[name].shape)
        codes = np.asarray(codes)
        if codes.dtype.kind not in "iub" or codes.size != np.prod(shape):
            raise InputError(f"{name}: needs integer codes of shape {shape}")
        if codes.size and not fmt.low <= int(codes.min()) <= int(codes.max()) <= fmt.high:
            raise InputError(f"{name}: has codes outside {fmt} ({fmt.low} to {fmt.high})")
        return codes.astype(np.int64, copy=False).reshape(shape)


def bind(spec: Spec, make: Callable[[str], Any]) -> Any:
    """The named tuple that a datapath's step works on."""
    signals = definition_of(spec).signals
    fields: dict[str, Any] = {}
    for name, kind in get_type_hints(signals).items():
        if name in spec.block.sizes:
            fields[name] = getattr(spec.shape, name)
        elif kind is ComplexSignal:
            fields[name] = ComplexSignal(make(name), spec.signals[name].count)
        else:
            fields[name] = make(name)
    return signals(**fields)


def probing_step(spec: Spec, probe: Probe | None = None) -> Callable[[], dict[str, int]]:
    """One sample in Python, on worst-case magnitudes. It returns the bits that each signal takes to
    compute, in the order in which they are first written."""
    probe, step = probe or Probe(), definition_of(spec).step
    signals = bind(spec, lambda name: probe.signal(name, spec.format_of(name)))

    def run() -> dict[str, int]:
        step(signals)
        return probe.bits

    return run


def overflow_flags(spec: Spec) -> list[str]:
    """The signals that a sample writes, as they are declared. Each has a core's overflow flag."""
    if not spec.unit and spec.form.every_part:
        spec = load_spec(canceller=spec.canceller, settings=spec.form.every_part)
    return [name for name in spec.signals if name in _probed(spec).bits]


@lru_cache(maxsize=16)
def _probed(spec: Spec) -> Probe:
    # One tap is quick to probe. More taps only make sums longer, and every sum is rounded before
    # it is used again.
    probing_step(replace(spec, taps=1), probe := Probe())()
    return probe


def word_of(spec: Spec) -> int:
    """A word of the fastest kind that computes `spec` exactly."""
    if exact_bits(spec) > SINGLE_BITS:
        return DoubleWord()
    long_loops = max(info.count for info in spec.signals.values()) > _FEW_WORDS
    narrow = NARROW_LANES and long_loops and _probed(spec).factor_bits <= NARROW_BITS
    return NarrowWord() if narrow else 0


def short_signals(spec: Spec) -> set[str]:
    """Those that a single word computes exactly, whatever the others need."""
    return {name for name, bits in signal_bits(spec).items() if bits <= SINGLE_BITS}


def signal_bits(spec: Spec) -> dict[str, int]:
    """The widest intermediate result on the way to each signal that is written."""
    sums = 0 if spec.unit else (spec.taps - 1).bit_length()  # the probe has one tap
    return {name: bits + sums for name, bits in _probed(spec).bits.items()}


def exact_bits(spec: Spec) -> int:
    """The widest intermediate result. Refuses a spec that cannot be computed exactly."""
    probe = _probed(spec)
    if probe.factor_bits > SINGLE_BITS:
        raise InputError(
            f"formats: a factor of a product takes {probe.factor_bits} bits; the limit is "
            f"{SINGLE_BITS}. Bring the binary points of the signals closer to one another"
        )
    name, bits = max(signal_bits(spec).items(), key=lambda item: item[1])
    if bits > DOUBLE_BITS:
        shared = spec.signals[name].format
        raise InputError(
            f"formats.{shared if isinstance(shared, str) else name}: computing {name} exactly "
            f"takes {bits} bits; the limit is {DOUBLE_BITS}. Bring its binary point closer to "
            "those of the signals that feed it"
        )
    return bits
