"""The datapaths as a user of a fixed-point array library would write them.

Each operation covers as many words as it can: all samples where adaptation does not feed back,
and otherwise all weights. Arrays are rearranged as floats, which hold every stored word exactly.
"""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np

from benchmarks.array_live import mbnn_live
from benchmarks.libraries import Library, Values
from fdsic_hw.spec import Spec
from fdsic_hw.spec.blocks.mbnn_pnlms_streaming import HIGHEST_OCTAVE, LOWEST_OCTAVE
from fdsic_hw.spec.blocks.pnlms import MAX_EXPONENT


def _lms(lib: Library, given: Values, regressors: np.ndarray, orders: np.ndarray) -> np.ndarray:
    weight, step = lib.make("weight", given["weight"]), lib.make("step", given["step"][orders] + 0j)
    basis = lib.make("basis", regressors)
    conjugates = lib.conj(basis)
    target = lib.make("rx", given["rx"]) - lib.make("dc", given["dc"])
    residuals = []
    for n in range(len(regressors)):
        estimate = lib.round("estimate", lib.total(weight * basis[n]))
        residual = lib.round("residual", target[n : n + 1] - estimate)
        weight = lib.round(
            "weight", weight + lib.round("correction", step * residual) * conjugates[n]
        )
        residuals.append(lib.values(residual))
    return np.concatenate(residuals)


def _delay_lines(terms: list[np.ndarray], stored: np.ndarray, taps: int) -> np.ndarray:
    """A row for each sample: every term's taps, newest first."""
    lines = np.hstack([stored.reshape(-1, taps)[:, ::-1], terms])[:, 1:]
    windows = np.lib.stride_tricks.sliding_window_view(lines, taps, 1)[:, :, ::-1]
    return windows.transpose(1, 0, 2).reshape(len(terms[0]), -1).copy()


def linear_lms(lib: Library, spec: Spec, given: Values) -> np.ndarray:
    term = lib.values(lib.round("basis", lib.make("tx", given["tx"])))
    regressors = _delay_lines([term], given["basis"], spec.taps)
    return _lms(lib, given, regressors, np.zeros(spec.taps, dtype=int))


def _wlmp_regressors(lib: Library, spec: Spec, given: Values) -> tuple[np.ndarray, np.ndarray]:
    x, scaled = lib.make("tx", given["tx"]), lib.constant(2.0**-spec.order_shift)
    envelope = lib.round("envelope", x * lib.conj(x) * scaled)
    square = lib.round("square", x * x * scaled)
    rows = [[lib.round("basis", x)]]
    for _ in range(1, spec.shape.orders):
        raised = [term * envelope for term in rows[-1]] + [rows[-1][-1] * square]
        rows.append([lib.round("basis", term) for term in raised])
    terms = [lib.values(term) for row in rows for term in row]
    direct = _delay_lines(terms, given["basis"], spec.taps)
    orders = np.repeat([k for k, row in enumerate(rows) for _ in row], spec.taps)
    return np.hstack([direct, direct.conj()]), np.tile(orders, 2)


def wlmp_lms(lib: Library, spec: Spec, given: Values) -> np.ndarray:
    return _lms(lib, given, *_wlmp_regressors(lib, spec, given))


def mbnn_ftrl(lib: Library, spec: Spec, given: Values) -> np.ndarray:
    taps, orders = spec.taps, spec.shape.orders
    terms = taps * orders
    group = np.repeat(np.r_[np.repeat(np.arange(orders), taps), 0, 0], 2)
    rate, offset = (lib.make(name, given[name][group]) for name in ("rate", "offset"))
    accumulator, root, linear, weight = (
        lib.make(name, given[name].view(float))
        for name in ("accumulator", "root", "linear", "weight")
    )
    threshold = given["threshold"][group]
    history = lib.make("tx", _delay_lines([given["tx"]], given["history"], taps))
    images, target = lib.conj(history), lib.make("rx", given["rx"]) - lib.make("dc", given["dc"])
    scale, minus_two = lib.constant(2.0**-spec.order_shift), lib.constant(-2.0)

    def real_part(name: str, twice: Any) -> Any:
        return lib.round(name, (twice + lib.conj(twice)) * half)

    half, residuals = lib.constant(0.5), []
    for n in range(len(given["tx"])):
        w = lib.make("weight", lib.values(weight).view(complex))
        mixed = lib.round("mixed", history[n] * w[terms : terms + 1] + images[n] * w[terms + 1 :])
        envelope = lib.round("envelope", mixed * lib.conj(mixed) * scale)
        rows = [lib.round("basis", mixed)]
        for _ in range(1, orders):
            rows.append(lib.round("basis", rows[-1] * envelope))
        basis = lib.make("basis", np.concatenate([lib.values(row) for row in rows]))
        estimate = lib.round("estimate", lib.total(w[:terms] * basis))
        residual = lib.round("residual", target[n : n + 1] - estimate)
        residuals.append(lib.values(residual))

        direct = lib.conj(w[:terms]) * residual
        error, dots = lib.round("basis_error", direct[terms - taps :]), None
        for k in reversed(range(orders - 1)):
            dot = error * lib.conj(rows[k])
            dots = dot if dots is None else dots + dot
            error = lib.round("basis_error", direct[k * taps : (k + 1) * taps] + error * envelope)
        through = mixed * real_part("envelope_error", dots) * scale * minus_two
        error = lib.round("mixed_error", error - through)
        parts = (
            lib.conj(basis) * residual,
            lib.total(error * images[n]),
            lib.total(error * history[n]),
        )
        rounded = [lib.values(lib.round("gradient", part * minus_two)) for part in parts]
        gradient = lib.make("gradient", np.concatenate(rounded).view(float))

        # Neither library has an exact root, and their quotients truncate. At the preset's widths
        # a float's result rounds as the true one does.
        accumulator = lib.round("accumulator", accumulator + gradient * gradient)
        old_root, root = (
            root,
            lib.make("root", _nearest(spec, "root", np.sqrt(lib.values(accumulator)))),
        )
        linear = lib.round("linear", linear + rate * gradient - (root - old_root) * weight)
        s = lib.values(linear)
        quotient = (np.clip(s, -threshold, threshold) - s) / lib.values(root + offset)
        weight = lib.make("weight", _nearest(spec, "weight", quotient))
    return np.concatenate(residuals)


def _nearest(spec: Spec, name: str, values: np.ndarray) -> np.ndarray:
    scale = 2.0 ** spec.formats[name].frac
    rounded: np.ndarray = np.rint(values * scale) / scale
    return rounded


def wlmp_rls(lib: Library, spec: Spec, given: Values) -> np.ndarray:
    regressors, orders = _wlmp_regressors(lib, spec, given)
    size, upper = len(orders), np.triu_indices(len(orders))
    full = np.zeros((size, size), dtype=complex)
    full[upper] = given["matrix"]
    weight, basis = lib.make("weight", given["weight"]), lib.make("basis", regressors)
    conjugates, target = lib.conj(basis), lib.make("rx", given["rx"]) - lib.make("dc", given["dc"])
    loading = lib.make("matrix", np.eye(size) * given["loading"] + 0j)
    growth, half = lib.make("growth", given["growth"] + 0j), lib.constant(0.5)
    residuals = []
    for n in range(len(regressors)):
        matrix = lib.make("matrix", np.triu(full) + np.triu(full, 1).conj().T)
        estimate = lib.round("estimate", lib.total(weight * basis[n]))
        residual = lib.round("residual", target[n : n + 1] - estimate)
        residuals.append(lib.values(residual))
        projection = lib.round("projection", (matrix * conjugates[n]).sum(1))
        twice = lib.total(projection * basis[n])
        power = max(lib.values(lib.round("power", (twice + lib.conj(twice)) * half))[0].real, 0.0)
        exact = round(2 ** spec.formats["reciprocal"].frac / (1 + Fraction(power)))
        reciprocal = lib.make(
            "reciprocal", spec.formats["reciprocal"].decode(np.array([exact])) + 0j
        )
        gain = lib.round("gain", projection * reciprocal)
        weight = lib.round("weight", weight + gain * residual)
        reduced = lib.round("matrix", matrix - gain.reshape((size, 1)) * lib.conj(projection))
        if not (full.diagonal().real > given["ceiling"][orders]).any():
            reduced = reduced + reduced * growth
        full = lib.values(lib.round("matrix", reduced + loading))
        np.fill_diagonal(full, full.diagonal().real)
    return np.concatenate(residuals)


def mbnn_pnlms_streaming(lib: Library, spec: Spec, given: Values) -> np.ndarray:
    taps, orders, lag = spec.taps, spec.shape.orders, len(given["error"])
    terms, lines = taps * orders, given["basis"].reshape(orders, -1)
    errors, mixers, sensitivities = (
        list(given[n][::-1]) for n in ("error", "mixer", "sensitivity")
    )
    history = lib.make("tx", _delay_lines([given["tx"]], given["history"], taps))
    images, target = lib.conj(history), lib.make("rx", given["rx"]) - lib.make("dc", given["dc"])
    weight, shares = lib.make("weight", given["weight"]), 2.0 ** (given["shift"] - MAX_EXPONENT)
    of_taps, of_mixer = lib.constant(shares[:-1]), lib.constant(shares[-1:])
    delta, step = (lib.make(name, given[name] + 0j) for name in ("delta", "step"))
    scale, residuals = lib.constant(2.0**-spec.order_shift), []
    for n in range(len(given["tx"])):
        late = lib.make("basis", lines[:, lag - 1 :].ravel())
        slope = lib.make("sensitivity", np.array([sensitivities[n]]))
        directions = (
            lib.round("direction", late * of_taps),
            lib.round("direction", slope * of_mixer),
        )
        weighed = lib.total(directions[0] * lib.conj(late)) + directions[1] * lib.conj(slope)
        power = lib.values(lib.round("power", delta + weighed))[0].real
        octave = min(max(math.frexp(power)[1] - 1, LOWEST_OCTAVE), HIGHEST_OCTAVE)
        error = lib.make("error", np.array([errors[n]]))
        correction = lib.round("correction", error * step * lib.constant(2.0**-octave))

        image = lib.make("mixer", np.array([mixers[n]])) * images[n][:1]
        mixed = lib.round("mixed", history[n][:1] + image)
        envelope = lib.round("envelope", mixed * lib.conj(mixed) * scale)
        heads = [lib.round("basis", mixed)]
        for _ in range(1, orders):
            heads.append(lib.round("basis", heads[-1] * envelope))
        lines = np.hstack([[lib.values(head) for head in heads], lines[:, :-1]])
        coefficient = lib.round("coefficient", weight)
        mixers.append(lib.values(coefficient)[-1])
        paths = lib.total(coefficient[:taps] * images[n])
        sensitivities.append(lib.values(lib.round("sensitivity", paths))[0])
        products = coefficient[:terms] * lib.make("basis", lines[:, :taps].ravel())
        residual = lib.round(
            "residual", target[n : n + 1] - lib.round("estimate", lib.total(products))
        )
        errors.append(lib.values(lib.round("error", residual))[0])
        residuals.append(lib.values(residual))

        direction = lib.make("direction", np.concatenate([lib.values(d) for d in directions]))
        weight = lib.round("weight", weight + correction * lib.conj(direction))
    return np.concatenate(residuals)


MODELS: dict[str, Callable[[Library, Spec, Values], np.ndarray]] = {
    "linear-lms": linear_lms,
    "wlmp-lms": wlmp_lms,
    "mbnn-ftrl": mbnn_ftrl,
    "wlmp-rls": wlmp_rls,
    "mbnn-pnlms-streaming": mbnn_pnlms_streaming,
    "mbnn-live": mbnn_live,
}
