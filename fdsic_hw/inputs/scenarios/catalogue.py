"""The named conditions, and what a user may add to one."""

import cmath
import math
from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass, replace
from numbers import Integral, Real
from typing import Any, NamedTuple

from fdsic_hw.base.errors import InputError, suggest

STEADY, ALL = "steady", "all"
FITTED, COLD = STARTS = ("fitted", "cold")
OFDM, WHITE = FAR_END_KINDS = ("ofdm", "white")
FAR_END_RANGE_DB = (-200, 40)


class Condition(NamedTuple):
    """Powers are in dB against the self-interference of the training part."""

    meaning: str
    beta: float | None = None  # the channel drifts at least this fast
    far_end_db: float | None = None
    far_end_pauses: bool = False
    cold: bool = False
    jump_db: float | None = None
    silence: bool = False
    burst_db: float | None = None
    tx_db: float = 0.0  # against tx as it was
    rx_gain: complex = 1  # on all that is received, after a step
    tone: bool = False
    leak_db: float | None = None  # against tx, which has gaps in which that is all that is left
    preamble: bool = False

    @property
    def leads_in(self) -> bool:
        """Whether the canceller adapts through the training part. One that is switched on during
        a tone has nothing else to learn from."""
        return self.cold and not self.tone


CONDITIONS = {
    STEADY: Condition("the input as it is"),
    "fast-drift": Condition("the channel drifts at beta 0.999", beta=0.999),
    "far-end": Condition("the far end sends throughout", far_end_db=-20.0),
    "far-end-on-off": Condition(
        "the far end comes and goes", far_end_db=-10.0, far_end_pauses=True
    ),
    "cold-start": Condition("no static fit", cold=True),
    "channel-jump": Condition("a reflection at -12 dB appears", jump_db=-12.0),
    "silence": Condition("tx stops, and returns", silence=True),
    "burst": Condition("an interferer at +10 dB, briefly", burst_db=10.0),
    "power-up": Condition("tx is 3 dB stronger", tx_db=3.0),
    "power-down": Condition("tx is 10 dB weaker", tx_db=-10.0),
    "gain-step": Condition(
        "rx steps by -1 dB and 11 degrees", rx_gain=cmath.rect(10 ** (-1 / 20), math.radians(11))
    ),
    "tone": Condition("tx is a tone, and then wideband again", tone=True),
    "gaps": Condition(
        "tx has gaps, with its oscillator's leak and the far end in them",
        far_end_db=-10.0,
        far_end_pauses=True,
        leak_db=-20.0,
    ),
    "shared-preamble": Condition(
        "the far end's frames begin as ours do", far_end_db=0.0, preamble=True
    ),
}
HARSH = ("gain-step", "tone", "gaps", "shared-preamble")
"""Most cores suffer in these, so a search holds its answer to them only if it is asked to."""
USUAL = tuple(name for name in CONDITIONS if name not in HARSH)


@dataclass(frozen=True)
class Scenario:
    """A named condition of the radio, as docs/reference/scenarios.md lists them.

    `far_end` adds a far-end signal, at so many dB against the self-interference, or sets the power
    of the scenario's own. `start="cold"` leaves out the static fit. `seed` draws what the scenario
    adds; the default is the synthetic input's seed, or 0.

    >>> Scenario("burst", far_end=-25).describe()
    'burst: an interferer at +10 dB, briefly; OFDM far end at -25 dB'
    """

    name: str = STEADY
    _: KW_ONLY
    far_end: float | None = None
    far_end_kind: str = OFDM
    start: str = FITTED
    seed: int | None = None

    def __post_init__(self) -> None:
        for key, known in (
            ("name", CONDITIONS),
            ("far_end_kind", FAR_END_KINDS),
            ("start", STARTS),
        ):
            given = getattr(self, key)
            if (value := str(given).strip().lower().replace("_", "-")) not in known:
                place = "scenario" if key == "name" else key.replace("_", "-")
                raise InputError(f'{place}: "{given}" is unknown; {suggest(value, known)}')
            object.__setattr__(self, key, value)
        if self.far_end is not None:
            low, high = FAR_END_RANGE_DB
            level = float(self.far_end) if isinstance(self.far_end, Real) else math.nan
            if not low <= level <= high:
                raise InputError(
                    f"far-end: {self.far_end!r} should be from {low} to {high} dB, such as -20"
                )
            object.__setattr__(self, "far_end", level)
        if self.seed is not None:
            if not isinstance(self.seed, Integral) or self.seed < 0:
                raise InputError(f"seed: {self.seed!r} should be a whole number, 0 or more")
            object.__setattr__(self, "seed", int(self.seed))

    def describe(self) -> str:
        """One line for people."""
        condition = condition_of(self)
        parts = [f"{self.name}: {condition.meaning}"]
        if condition.far_end_db is not None:
            kind = "OFDM" if self.far_end_kind == OFDM else self.far_end_kind
            parts.append(f"{kind} far end at {condition.far_end_db:g} dB")
        if condition.cold and not CONDITIONS[self.name].cold:
            parts.append("cold start")
        return "; ".join(parts)


Scenarios = str | Scenario | Iterable[str | Scenario]


def condition_of(scenario: Scenario) -> Condition:
    """The named condition, with what the user added."""
    named = CONDITIONS[scenario.name]
    return named._replace(
        far_end_db=named.far_end_db if scenario.far_end is None else scenario.far_end,
        cold=named.cold or scenario.start == COLD,
    )


def is_plain(scenario: Scenario) -> bool:
    return condition_of(scenario) == CONDITIONS[STEADY]


def is_undisturbed(scenario: Scenario) -> bool:
    """Whether it scores the input as it is, from either start."""
    return condition_of(scenario)._replace(meaning="", cold=False) == Condition("")


def scenario_document(scenario: Scenario) -> dict[str, Any]:
    condition = condition_of(scenario)
    return {
        "name": scenario.name,
        "far_end": condition.far_end_db,
        "far_end_kind": scenario.far_end_kind,
        "start": COLD if condition.cold else FITTED,
        "seed": scenario.seed,
    }


def one_scenario(given: str | Scenario, start: str = FITTED) -> Scenario:
    if str(given).strip().lower() == ALL:
        raise InputError(f'scenario: "{ALL}" is several; name one, or call run_scenarios')
    scenario = given if isinstance(given, Scenario) else Scenario(given)
    return scenario if start == FITTED else replace(scenario, start=start)


def many_scenarios(
    given: Scenarios, every: Iterable[str] = CONDITIONS, **added: Any
) -> list[Scenario]:
    """In their order, each once. "all" stands for `every`, and a name takes what is `added`."""
    found: list[Scenario] = []
    for item in [given] if isinstance(given, str | Scenario) else given:
        if isinstance(item, Scenario):
            found.append(item)
        else:
            names = every if str(item).strip().lower() == ALL else [item]
            found += [Scenario(name, **added) for name in names]
    found = list(dict.fromkeys(found))
    if not found or len({scenario.name for scenario in found}) < len(found):
        raise InputError("scenarios: give at least one, and no two of one name")
    return found
