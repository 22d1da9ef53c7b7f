"""The short summary of a result, as rows of a label and a text. Terminal and HTML share them."""

from collections.abc import Mapping
from typing import Any

from fdsic_hw.hdl.simulate import SimResult
from fdsic_hw.report.result import RunResult, VerifyResult
from fdsic_hw.spec import Spec

Rows = list[tuple[str, str]]


def describe_spec(spec: Spec) -> str:
    return f"{spec.canceller}, M = {spec.taps}, P = {spec.order}"


def describe_origin(origin: Mapping[str, Any]) -> str:
    if origin["kind"] == "synthetic":
        return f"synthetic, beta {origin['beta']}, seed {origin['seed']}"
    return f"{origin['tx']} and {origin['rx']}"


def run_rows(run: RunResult) -> Rows:
    rows = [
        ("canceller", describe_spec(run.spec)),
        ("input", f"{describe_origin(run.origin)}; {run.samples:,} samples scored"),
    ]
    if run.origin["kind"] != "synthetic":
        scales = f"tx scaled by {run.tx_scale:g}, rx by {run.rx_scale:g}"
        rows.append(("alignment", f"delay {run.delay}, DC {run.dc:.4g}, {scales}"))
    overflows = [f"{name} {count:,}" for name, count in run.overflows.items() if count]
    return [
        *rows,
        ("learning", ", ".join(f"{key} {value}".lower() for key, value in run.spec.learning)),
        ("golden", f"{run.golden_db:.2f} dB"),
        ("fixed point", f"{run.fixed_db:.2f} dB, a loss of {run.loss_db:.3f} dB"),
        ("overflows", ", ".join(overflows) or "none"),
        *(("warning", warning) for warning in run.warnings),
    ]


def sim_rows(sim: SimResult) -> Rows:
    rows = [("RTL", f"{sim.compared:,} samples compared, {sim.mismatches:,} mismatches")]
    if sim.passed and sim.clocks_per_sample:
        rows.append(("clocks", f"{sim.clocks_per_sample} a sample, latency {sim.latency}"))
    return rows


def verify_rows(result: VerifyResult) -> Rows:
    return run_rows(result.run) + (sim_rows(result.sim) if result.sim else [])
