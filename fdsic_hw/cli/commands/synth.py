from typing import Annotated

from typer import Option

from fdsic_hw.cli.bars import bar
from fdsic_hw.cli.command import Outcome
from fdsic_hw.cli.options import Out, SpecOptions

_LABELS = ("LUTs", "flip-flops", "DSP blocks", "LUT RAMs", "block RAMs")


def synth(
    design: SpecOptions,
    out: Out,
    no_route: Annotated[bool, Option("--no-route", help="Area alone, which is quicker.")] = False,
    seed: Annotated[int, Option(help="Seed of the placer.")] = 1,
) -> Outcome:
    """Area and speed on the Lattice ECP5 LFE5U-85F, from Yosys and nextpnr."""
    spec = design.spec_without_input()
    from fdsic_hw.hdl.synthesis import CAPACITY, DEVICE
    from fdsic_hw.jobs.synth import synthesize

    result = synthesize(spec, out, route=not no_route, seed=seed, progress=bar)
    rows = [("core", f"{spec.block.name}, M = {spec.taps}, P = {spec.order}"), ("device", DEVICE)]
    for label, used, there in zip(_LABELS, result.area, CAPACITY, strict=True):
        rows.append((label, f"{used:,} of {there:,}"))
    if result.msps is not None:
        rows += [
            ("routed clock", f"{result.fmax_mhz:.1f} MHz"),
            ("clocks a sample", f"{result.clocks_per_sample:g}"),
            ("throughput", f"{result.msps:.3g} MS/s"),
        ]
    passed = None if no_route else result.passed
    return Outcome(result.to_dict(), [*rows, ("folder", str(out))], passed, result.messages)
