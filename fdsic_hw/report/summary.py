"""The short summary of a result, as rows of a label and a text. Terminal and HTML share them."""

from collections.abc import Mapping
from typing import Any

from fdsic_hw.coverage.result import Coverage
from fdsic_hw.hdl.simulate import SimResult
from fdsic_hw.report.result import RunResult, VerifyResult
from fdsic_hw.report.signoff_result import SignoffResult
from fdsic_hw.spec import Spec

Rows = list[tuple[str, str]]


def describe_spec(spec: Spec) -> str:
    return f"{spec.canceller}{', streaming' * spec.streaming}, M = {spec.taps}, P = {spec.order}"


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
    rows += _clock_rows(sim) + _coverage_rows(sim.coverage)
    return rows + [("warning", text) for text in sim.warnings]


def _clock_rows(result: SimResult | SignoffResult) -> Rows:
    text = f"{result.clocks_per_sample} a sample, latency {result.latency}"
    return [("clocks", text)] if result.passed and result.clocks_per_sample else []


def signoff_rows(result: SignoffResult) -> Rows:
    core = f"{result.top}, in {len(result.files)} file(s)" if result.top else "the reference RTL"
    return [
        ("canceller", describe_spec(result.spec)),
        ("core", f"{core}, on {result.simulator}"),
        *_clock_rows(result),
        *_suite_rows(result),
    ]


def _suite_rows(result: SignoffResult) -> Rows:
    accesses = sum(item.events for item in result.sets)
    counts = f"{result.compared:,} samples compared, {result.mismatches:,} mismatches"
    return [
        ("sign-off", f"{len(result.sets)} sets with {accesses:,} register accesses; {counts}"),
        *_coverage_rows(result.coverage),
        *(("warning", text) for text in result.warnings),
    ]


def _coverage_rows(coverage: Coverage | None) -> Rows:
    if coverage is None:
        return []
    return [("coverage", str(coverage)), *(("not covered", text) for text in coverage.not_covered)]


def verify_rows(result: VerifyResult) -> Rows:
    rows = run_rows(result.run) + (sim_rows(result.sim) if result.sim else [])
    if result.no_signoff:
        rows.append(("warning", result.no_signoff))
    return rows + (_suite_rows(result.signoff) if result.signoff else [])
