"""The vector sets that the mutants face, made as `fdsic vectors` makes any."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from fdsic_hw import Spec, Synthetic, load_spec, write_vectors
from fdsic_hw.hardware.rtl.sources import needed_files
from fdsic_hw.spec import UNITS
from fdsic_hw.verification.vectors.read import VectorSet, read_set
from support.designs import every_core, smallest_array
from support.rounding import ROUNDED
from support.specs import random_spec, unit_spec

# Few bits, so that corner values reach every tie and every limit.
TINY_UNITS = [
    *(
        ("cmul3", mode, "saturate", {"a": "fxp-s3/1", "b": "fxp-s2/1", "p": "fxp-s3/0"})
        for mode in ROUNDED
    ),
    ("cmul3", "floor", "wrap", {"a": "fxp-s3/1", "b": "fxp-s2/1", "p": "fxp-s3/0"}),
    ("sqrt", "half-even", "saturate", {"radicand": "fxp-u9/6", "root": "fxp-u3/0"}),
    (
        "div",
        "half-even",
        "saturate",
        {"dividend": "fxp-s6/0", "divisor": "fxp-s4/0", "quotient": "fxp-s3/0"},
    ),
]
# Its last lane has a word fewer, and the strongest tap lies within the second cluster.
FOLDED_CHAIN = {
    **{"clusters": [[1, 1], [4, 7]], "strongest": 5, "image_taps": 2, "receiver": True},
    **{"order": 7, "fold": 3, "lag": 14},
}


class Recipe(NamedTuple):
    name: str
    spec: Spec
    stimulus: str | None
    samples: int
    seed: int = 0


def recipes() -> Iterator[Recipe]:
    """The quickest come first."""
    for unit, rounding, overflow, formats in TINY_UNITS:
        yield Recipe(
            f"{unit} {rounding} {overflow}",
            unit_spec(unit, rounding, overflow, **formats),
            None,
            400,
        )
    for unit in UNITS:
        yield Recipe(f"{unit} preset", load_spec(settings={"unit": unit}), "random", 300)
        yield Recipe(f"{unit} narrow", random_spec("mbnn-ftrl", 0, "narrow", unit), "random", 300)
    cores = every_core(taps=2, order=5)
    for name, spec in cores.items():
        if name == "mbnn-chain":  # each of its sets is slow, so those that catch most lead
            yield from chain_recipes()
        yield Recipe(f"{name} signal", spec, "signal", 200 if spec.streaming else 30)
    for name, spec in cores.items():
        samples = 200 if spec.streaming else 30
        yield Recipe(f"{name} random", spec, "random", samples)
        yield Recipe(f"{name} corners", spec, "corners", samples)
        yield Recipe(f"{name} frozen", spec.with_learning(adapt=False), "random", 30)
        yield Recipe(f"{name} narrow", narrowed(spec), "random", 200)
        yield Recipe(f"{name} narrow corners", narrowed(spec, 3, 5), "corners", 60)
        yield Recipe(f"{name} floored", narrowed(spec, rounding="floor"), "random", 60)
        for seed in range(4):  # a few words of a few bits often meet a limit exactly
            yield Recipe(f"{name} tiny {seed}", narrowed(spec, 1, 1), "random", 40, seed)
    for name, spec in every_core(taps=7, order=1).items():  # an update long enough to be overtaken
        yield Recipe(f"{name} long", spec, "random", 30)
    folded = load_spec(canceller="mbnn-live", taps=2, order=3, settings={"fold": 2, "lag": 4})
    yield Recipe("mbnn-live folded", folded, "random", 60)
    layout = {"spacing": 2, "windows": [[1, 1]]}
    spaced = load_spec(canceller="mbnn-live", taps=5, order=3, settings=layout)
    yield Recipe("mbnn-live spaced", spaced, "signal", 60)
    array = smallest_array()
    yield Recipe("antennas", array, "random", 80, 7)
    yield Recipe("antennas steered", array, "random", 40, 456)  # a vote that no limit hides
    yield Recipe("antennas corners", array, "corners", 60, 4)
    yield Recipe("antennas votes", array, "signal", 560)
    yield Recipe(
        "mbnn-live votes", load_spec(canceller="mbnn-live", taps=1, order=1), "signal", 540
    )


def chain_recipes() -> Iterator[Recipe]:
    """Every part, at the least lag. The seeds draw states just before a vote or a restart."""
    spec = load_spec(canceller="mbnn-chain", settings=FOLDED_CHAIN)
    yield Recipe("mbnn-chain every part", spec, "random", 80, 7)
    yield Recipe("mbnn-chain votes", spec, "corners", 30, 4)
    yield Recipe("mbnn-chain restart", spec, "random", 80, 59)


def narrowed(spec, taps=2, order=3, rounding="half-even"):
    """Four bits for every signal, around the binary point."""
    formats = {name: f"fxp-{'s' if fmt.signed else 'u'}4/3" for name, fmt in spec.formats.items()}
    sizes = {"canceller": spec.canceller, "streaming": spec.streaming, "taps": taps, "order": order}
    return load_spec(
        **sizes, settings={"formats": formats, "order_shift": 0, "rounding.default": rounding}
    )


def write_sets(folder: Path, modules: set[str]) -> dict[str, VectorSet]:
    """Those for a design that has any of `modules`."""
    sets = {}
    for name, spec, stimulus, samples, seed in recipes():
        if not modules & {path.stem for path in needed_files(spec)}:
            continue
        write_vectors(spec, folder / name, Synthetic(samples=samples, seed=seed), stimulus=stimulus)
        sets[name] = read_set(folder / name)
    return sets
