"""The cancellation that a core must reach in each scenario."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from fdsic_hw.inputs.scenarios.catalogue import STEADY
from fdsic_hw.search.structure.worker import Figures, leads_of
from fdsic_hw.spec import Form

YARDSTICKS = (Form("mbnn-live", True), Form("mbnn-chain", True))
"""A static model says nothing of a bad day. There a core is held against the better of these
cancellers, in floating point and at a generous size."""
SLACK_DB = 3.0
"""How much more than `max_loss` a core may lose against the yardstick."""
# What lets a structure have short words, and hold on other samples: a share of `max_loss` under the
# ceiling, and a share of the slack. The user did not ask for it, so it is worth no dearer core.
_RESERVE, _MOST_RESERVE_DB = 0.25, 0.5


def bar_under(yardstick_db: float, max_loss: float) -> float:
    return yardstick_db - max_loss - SLACK_DB


class Bars(NamedTuple):
    """They are those of the receiver with the lowest ceiling. On the input as it is, another one
    must cancel more by its lead."""

    ceilings_db: Sequence[float]  # of each receiver
    yardstick: Figures
    max_loss: float

    @property
    def ceiling_db(self) -> float:
        return min(self.ceilings_db)

    @property
    def leads(self) -> list[float]:
        return leads_of(self.ceilings_db)

    @property
    def needed(self) -> Figures:
        bars = {name: bar_under(db, self.max_loss) for name, db in self.yardstick.items()}
        return bars | {STEADY: max(bars[STEADY], self.ceiling_db - self.max_loss)}

    def margins(self, figures: Mapping[str, float]) -> Figures:
        return {name: figures[name] - bar for name, bar in self.needed.items()}

    def margin(self, figures: Mapping[str, float]) -> float:
        return min(self.margins(figures).values())

    def ample(self, figures: Mapping[str, float], spare: float = 0.0) -> bool:
        """Whether every margin has the reserve, and so many dB more."""
        reserves = dict.fromkeys(self.yardstick, _RESERVE * SLACK_DB)
        reserves[STEADY] = min(_RESERVE * self.max_loss, _MOST_RESERVE_DB)
        return all(db >= reserves[name] + spare for name, db in self.margins(figures).items())
