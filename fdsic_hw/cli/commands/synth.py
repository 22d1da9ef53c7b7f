from typing import Annotated

from typer import Option

from fdsic_hw.cli.bars import bar
from fdsic_hw.cli.command import Outcome
from fdsic_hw.cli.options import Out, SpecOptions
from fdsic_hw.hardware.synth.devices import DEFAULT_DEVICE, DEVICES
from fdsic_hw.jobs.verdicts import as_synth

_LABELS = ("LUTs", "flip-flops", "DSP blocks", "LUT RAMs", "block RAMs")


@as_synth
def synth(
    design: SpecOptions,
    out: Out,
    device: Annotated[
        str, Option(metavar="NAME", help=f"{', '.join(DEVICES)}. xc7 gives area alone.")
    ] = DEFAULT_DEVICE,
    no_route: Annotated[bool, Option("--no-route", help="Area alone, which is quicker.")] = False,
    seed: Annotated[int, Option(help="Seed of the placer.")] = 1,
) -> Outcome:
    """Area and speed on an FPGA, from Yosys and nextpnr."""
    spec = design.spec_without_input()
    from fdsic_hw.jobs.synth import synthesize

    result = synthesize(spec, out, device=device, route=not no_route, seed=seed, progress=bar)
    capacity = result.device.capacity
    rows = [
        ("core", f"{spec.block.name}, M = {spec.taps}, P = {spec.order}"),
        ("device", result.device.part),
    ]
    for i, (label, used) in enumerate(zip(_LABELS, result.area, strict=True)):
        rows.append((label, f"{used:,} of {capacity[i]:,}" if capacity else f"{used:,}"))
    if result.msps is not None:
        rows += [
            ("routed clock", f"{result.fmax_mhz:.1f} MHz"),
            ("clocks a sample", f"{result.clocks_per_sample:g}"),
            ("throughput", f"{result.msps:.3g} MS/s"),
        ]
    passed = None if no_route or result.fits is None else result.passed
    return Outcome(result.to_dict(), [*rows, ("folder", str(out))], passed, result.messages)
