"""A budget in words, for the terminal, the reports and the datasheet."""

from fdsic_hw.inputs.budget.allowance import Allowance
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

    paths = [f"{level:z.1f} dB at {when(delay)}" for delay, level in allowance.paths]
    return [
        ("paths", "; ".join(paths) + ", in samples from tx to rx" if paths else "none is known")
    ]


def budget_rows(result: BudgetResult) -> Rows:
    allowance = result._allowance
    left = [f"{each.text}, at {each.level_db:.1f} dB" for each in allowance.left]
    if allowance.floor_db is not None:
        gap = allowance.floor_db - allowance.ceiling_db
        left.insert(0, f"{max(gap, 0):.1f} dB above the floor")
    remarks = {"warning": result.warnings, "note": result.notes}
    return [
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
