"""A core's overflow flags rise for the very bursts of samples in which the model counts one."""

import shutil
import subprocess
from collections import namedtuple
from itertools import product
from pathlib import Path

import numpy as np
import pytest

from fdsic_hw import load_spec
from fdsic_hw.hardware.rtl.library import RTL, modules
from fdsic_hw.hardware.rtl.sources import needed_files, write_design
from fdsic_hw.models.runtime.machine import Machine, overflow_flags
from fdsic_hw.spec import FORMS, Role
from fdsic_hw.verification.vectors.contents import register_bases
from support.subsets import quick_forms

BENCH = Path(__file__).with_name("overflow_bench.sv")
BURSTS, SPECS = 20, 45
# Their steps are small and their votes rare, so they start on the brink.
BRINK = {
    "mbnn-live": ("turn", "weight", "image", "loud", "exponent", "gain"),
    "mbnn-chain": (
        *("turn", "weight", "image", "curve", "offset", "distortion", "loud", "gain"),
        *("tap_size", "tx_size", "rx_size"),
    ),
}
Burst = namedtuple("Burst", "state inputs raised")


def cramped(form, rng, taps, order):
    """Short words of nearly one range, so that every signal overflows now and then."""
    sizes = {**form._asdict(), "taps": taps, "order": order}
    tables = {"formats": {}, "rounding": {}, "overflow": {}}
    layout = {}
    if form.block.every_part:  # one spec then has every flag
        sizes["taps"], layout = None, {**form.block.every_part, "fold": int(rng.integers(1, 4))}
    for name, fmt in load_spec(**sizes).formats.items():
        frac = int(rng.integers(5, 8))
        width = frac + fmt.signed + int(rng.integers(-1, 2)) + 2 * (name in ("tx", "rx"))
        tables["formats"][name] = f"fxp-{'s' if fmt.signed else 'u'}{width}/{frac}"
        tables["rounding"][name] = rng.choice(["floor", "toward-zero", "half-up", "half-even"])
        tables["overflow"][name] = rng.choice(["saturate", "saturate", "wrap"])
    settings = {k: {n: str(v[n]) for n in v} for k, v in tables.items()}
    return load_spec(**sizes, settings=settings | layout)


def codes(spec, name, rng, *leading):
    fmt, info = spec.format_of(name), spec.signals[name]
    drawn = rng.integers(fmt.low, fmt.high + 1, (*leading, info.count, info.kind.parts))
    return drawn >> min(rng.choice([0, 0, 1, 2, 3, 4, 6]), fmt.width - 1)


def tdata(spec, inputs, n):
    word = place = 0
    for name, samples in inputs.items():
        bits = -(-spec.format_of(name).width // 8) * 8
        for code in samples[n, 0].tolist():
            word, place = word | code % (1 << bits) << place, place + bits
    return word, place


def bursts_of(spec, rng):
    """Each burst's state and inputs, and the signals that overflow in the model. The whole state is
    written first, so any of them can be played alone."""
    machine, bursts = Machine(spec), []
    for _ in range(BURSTS):
        state = {info.name: codes(spec, info.name, rng) for info in spec.with_role(Role.STATE)}
        state["adapt"][:] = rng.random() < 0.75
        for name in BRINK.get(spec.canceller, ()):
            if name in state and rng.random() < 0.5:
                state[name][:] = spec.format_of(name).high
        machine.load(state)
        count, before = rng.choice([1, 1, 2, 6]), machine.overflows
        inputs = {name: codes(spec, name, rng, count) for name in ("tx", "rx")}
        machine.run(inputs)
        raised = {name for name, n in machine.overflows.items() if n > before[name]}
        bursts.append(Burst(state, inputs, raised))
    return bursts


def core_agrees(spec, bursts, folder, rtl=RTL):
    lines = []
    for state, inputs, _ in bursts:
        for name, base in register_bases(spec).items():
            for i, code in enumerate(state[name].ravel().tolist()):
                lines.append(f"1 {base + i:x} {code % (1 << 64):x}")
        lines += [f"2 0 {tdata(spec, inputs, n)[0]:x}" for n in range(len(inputs["tx"]))]
        lines.append("3 0 0")

    (folder / "script.txt").write_text("\n".join(lines) + "\n")
    build = ["iverilog", "-g2012", f"-DTDATA_BITS={tdata(spec, inputs, 0)[1]}", "-o", "bench"]
    subprocess.run([*build, BENCH, *write_design(folder, spec, rtl)], cwd=folder, check=True)
    done = subprocess.run(["vvp", "-n", "bench"], cwd=folder, capture_output=True, timeout=600)
    words, names = done.stdout.decode().split(), overflow_flags(spec)  # an X counts as high
    found = [{n for n, bit in zip(names, w[::-1], strict=False) if bit != "0"} for w in words]
    assert found == [burst.raised for burst in bursts]


def every_flag_agrees(form, whole, folder, rtl=RTL):
    """The first so many specs are played `whole`. Of the others, the model picks the bursts in
    which a flag does what the core has not yet been seen to do."""
    for seed in range(SPECS):
        rng = np.random.default_rng([SPECS, seed])
        spec = cramped(form, rng, *[(2, 3), (1, 1), (1, 5)][seed % 3])
        if seed == 0:
            core = "".join(path.read_text() for path in needed_files(spec))
            live = {n for n in overflow_flags(spec) if f"[{n.upper()}_FLAG] = 1'b0;" not in core}
            unseen = set(product(live, (False, True)))
        played = []
        for burst in bursts_of(spec, rng):
            shown = {(name, name in burst.raised) for name in live}
            assert burst.raised <= live
            played += [burst] * (seed < whole or bool(shown & unseen))
            unseen -= shown
        if played:
            core_agrees(spec, played, folder, rtl)
        if seed + 1 >= whole and not unseen:
            break
    assert live and not unseen


@pytest.mark.parametrize("form", quick_forms(), ids=str)
@pytest.mark.parametrize("whole", [3, pytest.param(SPECS, marks=pytest.mark.slow)])
def test_the_flags_are_the_models(tmp_path, form, whole):
    """Each is compared both high and low, but for those that the core ties off."""
    every_flag_agrees(form, whole, tmp_path)


@pytest.mark.parametrize(
    ("module", "old", "new"),
    [
        ("fdsic_lms", "enable && correction_outside", "correction_outside"),
        ("fdsic_requantize", "re[OUT_BITS] || im[OUT_BITS]", "re[OUT_BITS]"),
        ("fdsic_shell", "total_valid && residual_outside", "total_valid && estimate_outside"),
    ],
)
def test_a_wrong_flag_shows(tmp_path, module, old, new):
    rtl = shutil.copytree(RTL, tmp_path / "rtl")
    path = modules(rtl)[module]
    path.write_text(path.read_text().replace(old, new))
    rng = np.random.default_rng(0)
    spec = cramped(next(form for form in FORMS if str(form) == "linear-lms"), rng, 2, 1)
    bursts = bursts_of(spec, np.random.default_rng(1))
    core_agrees(spec, bursts, tmp_path)
    with pytest.raises(AssertionError):
        core_agrees(spec, bursts, tmp_path, rtl)


@pytest.mark.slow
@pytest.mark.parametrize("flag", ["loud", "weight"])
def test_a_rare_flag_that_never_rises_shows(tmp_path, flag):
    rtl = shutil.copytree(RTL, tmp_path / "rtl")
    path = modules(rtl)["fdsic_mbnn_live"]
    path.write_text(path.read_text().replace(f"&& {flag}_outside;", "&& 1'b0;"))
    with pytest.raises(AssertionError, match=flag):
        every_flag_agrees(next(f for f in FORMS if str(f) == "mbnn-live"), 3, tmp_path, rtl)
