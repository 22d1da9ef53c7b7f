"""A budget in words, for the terminal, the reports and the datasheet."""

from collections.abc import Sequence

from fdsic_hw.inputs.budget.allowance import Allowance
from fdsic_hw.inputs.budget.paths import EchoPath
from fdsic_hw.inputs.budget.result import BudgetResult
from fdsic_hw.report.tables import Rows, TextTable

_NO_FLOOR = "cannot be told from this residual; give --noise a recording of rx with tx off"


def limit_rows(allowance: Allowance) -> Rows:
    floor, noise = allowance.floor_db, allowance.noise
    return [
        ("floor", f"{floor:.2f} dB, from {noise.origin}" if noise else _NO_FLOOR),
        ("ceiling", f"{allowance.ceiling_db:.2f} dB, from a static model"),
    ]


def path_rows(allowance: Allowance) -> Rows:
    def when(delay: float) -> str:
        time = f" ({delay / allowance.rate * 1e9:,.0f} ns)" if allowance.rate else ""
        return f"{delay:z,.1f}{time}"

    def listed(paths: Sequence[EchoPath]) -> str:
        found = "; ".join(f"{level:z.1f} dB at {when(delay)}" for delay, level in paths)
        return f"{found}, in samples from tx to rx" if paths else "none is known"

    several = len(allowance.paths) > 1
    return [
        ("paths" + f" of tx {t}" * several, listed(own)) for t, own in enumerate(allowance.paths)
    ]


def receiver_table(result: BudgetResult) -> TextTable:
    """With the matrix of couplings."""

    def figure(db: float | None) -> str:
        return "unknown" if db is None else f"{db:z.2f}"

    header = [f"from tx {t}" for t in range(len(result.couplings_db[0]))]
    return ["receiver", "ceiling", "floor", *header], [
        [f"rx {r}", *map(figure, (own["ceiling_db"], own["floor_db"], *couplings))]
        for r, (own, couplings) in enumerate(
            zip(result.receivers, result.couplings_db, strict=True)
        )
    ]


def budget_rows(result: BudgetResult) -> Rows:
    allowance = result._allowance
    left = [f"{each.text}, at {each.level_db:.1f} dB" for each in allowance.left]
    if allowance.floor_db is not None:
        gap = allowance.floor_db - allowance.ceiling_db
        left.insert(0, f"{max(gap, 0):.1f} dB above the floor")
    remarks = {"warning": result.warnings, "note": result.notes}
    worst = f"rx {result._worst}, which has the lowest ceiling; the ladder is its own too"
    return [
        *[("receiver", worst)] * (len(result._heard) > 1),
        *limit_rows(allowance),
        ("left", "; ".join(left) or "no cause can be named"),
        *path_rows(allowance),
        *((label, text) for label, texts in remarks.items() for text in texts),
    ]


def ladder_table(result: BudgetResult) -> TextTable:
    steps, rows = result.steps, []
    for step, below in zip(steps, [0, *(step["db"] for step in steps)], strict=False):
        without = "" if step["without_db"] is None else f"{step['without_db']:.2f}"
        figures = f"{step['db']:.2f}", f"{step['db'] - below:+z.2f}", without
        rows.append([step["name"], *figures, step["found"] or "none"])
    return ["rung", "dB", "adds", "without it", "found"], rows
