"""Seeded random specs."""

import random
from dataclasses import replace
from itertools import pairwise

from fdsic_hw import InputError, load_spec
from fdsic_hw.fixed.format import Overflow, Rounding
from fdsic_hw.models.runtime.machine import exact_bits
from fdsic_hw.spec import Form

STYLES = ("narrow", "near-preset", "wide")


def random_spec(form, seed, style, unit=None, most_words=200, sizes=None, antennas=None):
    """narrow overflows constantly; near-preset still cancels; wide needs double words.

    `form` is a `Form`, or the name of an exact canceller.
    `sizes` lists the (M, P) to draw from; the default is any M up to 6 with any P. A size
    that gives a signal more than `most_words`, as RLS's matrix soon has, is drawn again.
    """
    canceller, streaming = Form(form) if isinstance(form, str) else form
    rng = random.Random(f"{form} {unit} {style} {seed}")
    while True:
        taps, order = rng.choice(sizes or [(m, p) for m in range(1, 7) for p in (1, 3, 5, 7, 9)])
        settings = {"streaming": streaming, **({"unit": unit} if unit else {})}
        if style != "near-preset":
            settings["order_shift"] = rng.randint(0, 4)
        if canceller in _LAYOUTS:
            settings |= _LAYOUTS[canceller](rng, taps, order)
        if antennas:
            spare = settings.pop("lag") - _least_lag(settings)
            settings["antennas"] = antennas
            settings["lag"] = _least_lag(settings) + spare
        preset = load_spec(canceller=canceller, taps=taps, order=order, settings=settings)
        # A ring takes no longer to simulate for being long.
        counts = (info.count for info in preset.signals.values())
        if canceller != "mbnn-chain" and max(counts) > most_words:
            continue
        for name, fmt in preset.formats.items():
            free = name in preset.signals and preset.signals[name].kind.signed is None
            fmt = replace(fmt, signed=rng.random() < 0.7) if free else fmt
            settings[f"formats.{name}"] = str(_vary(rng, fmt, style))
            settings[f"rounding.{name}"] = rng.choice(list(Rounding)).label
            settings[f"overflow.{name}"] = rng.choice(list(Overflow)).label
        spec = load_spec(canceller=canceller, taps=taps, order=order, settings=settings)
        try:
            exact_bits(spec)
        except InputError:
            continue
        return spec


def _live_layout(rng, taps, order):
    windows = [sorted(rng.choices(range(taps), k=2)) for _ in range(3, order + 1, 2)]
    lag, fold = rng.choice((4, 5, 7, 9)), rng.choice((1, 1, 2, 3))
    return {"windows": windows, "lag": lag, "fold": fold, "spacing": rng.choice((1, 1, 2, 3))}


def _chain_layout(rng, taps, order):
    image_taps, fold = rng.randint(1, 5), rng.choice((1, 1, 2, 3, 4, 16))
    cuts = sorted(rng.sample(range(1, taps), rng.randint(0, min(taps - 1, 3))))
    first, clusters = rng.randrange(image_taps), []
    for start, stop in pairwise([0, *cuts, taps]):
        clusters.append([first, first + stop - start - 1])
        first += stop - start + rng.choice((1, 2, 5, 14))
    layout = {"clusters": clusters, "strongest": rng.randint(*rng.choice(clusters)), "fold": fold}
    layout |= {"image_taps": image_taps, "receiver": rng.random() < 0.6}
    return layout | {"lag": _least_lag(layout) + rng.choice((0, 0, 1, 3))}


def _least_lag(layout):
    return load_spec(canceller="mbnn-chain", settings=layout).shape.least_lag


_LAYOUTS = {"mbnn-live": _live_layout, "mbnn-chain": _chain_layout}


def _vary(rng, fmt, style):
    if style == "narrow":
        width = rng.randint(2, 9)
        return replace(fmt, width=width, frac=width + rng.randint(-4, 1))
    if style == "wide":
        width = rng.choice((31, 32, 33, 40, 47, 48, 48))
        return replace(fmt, width=width, frac=width - rng.randint(0, 12))
    integer, frac = rng.randint(0, 1), rng.randint(0, 2)
    width = min(fmt.width + integer + frac, 48)
    return replace(fmt, width=width, frac=width - (fmt.width - fmt.frac) - integer)


def unit_spec(unit, rounding="half-even", overflow="saturate", **formats):
    settings = {"unit": unit, "rounding.default": rounding, "overflow.default": overflow}
    return load_spec(settings={**settings, "formats": formats})
