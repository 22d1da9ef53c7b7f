"""What a user asks of a design."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any, Self

from fdsic_hw.base.errors import InputError, suggest
from fdsic_hw.hardware.synth.devices import Device, device_named
from fdsic_hw.inputs.recording import Source
from fdsic_hw.inputs.scenarios.catalogue import STEADY, USUAL, Scenario, Scenarios, many_scenarios
from fdsic_hw.spec import FORMS, Form, Spec, load_spec
from fdsic_hw.spec.antennas import ONE_PAIR
from fdsic_hw.spec.model import present
from fdsic_hw.spec.parse import Entry, build_spec, flatten
from fdsic_hw.verification.vectors.naming import checked_name


@dataclass(frozen=True, kw_only=True)
class Request:
    rate: float  # MS/s
    max_loss: float
    device: Device
    forms: tuple[Form, ...]
    scenarios: tuple[Scenario, ...]  # the steady one comes first
    watched: tuple[Scenario, ...]  # the answer is scored in these too, but not held to them
    held: Mapping[str, str]  # formats that are not searched
    route: bool
    name: str

    @classmethod
    def checked(
        cls,
        *,
        rate: float,
        max_loss: float,
        device: str,
        cancellers: str | Iterable[str] | None,
        scenario: Scenarios,
        fix: Mapping[str, str] | None,
        route: bool,
        name: str,
        **added: Any,
    ) -> Self:
        """A scenario that is given by its name takes what is `added`."""
        if not (isinstance(rate, Real) and 0 < rate < math.inf):
            raise InputError(f"rate: {rate!r} should be a number of MS/s above 0, such as 20")
        if not (isinstance(max_loss, Real) and 0 <= max_loss < math.inf):
            raise InputError(f"max-loss: {max_loss!r} should be a number of dB from 0, such as 1")
        fpga = device_named(device)
        checked_name(name)
        given = [scenario] if isinstance(scenario, str | Scenario) else list(scenario)
        binding = many_scenarios(given, USUAL, **added)
        request = cls(
            rate=float(rate),
            max_loss=float(max_loss),
            device=fpga,
            forms=_forms(cancellers),
            scenarios=_steady_first(binding),
            watched=tuple(each for each in many_scenarios(given, **added) if each not in binding),
            held={signal.lower(): fmt for signal, fmt in (fix or {}).items()},
            route=route and fpga.die is not None,
            name=name,
        )
        signals = {name for form in request.forms for name in request.spec(form).formats}
        for signal in request.held.keys() - signals:
            raise InputError(f"--fix {signal}: unknown signal; {suggest(signal, signals)}")
        return request

    def serving(self, source: Source) -> Self:
        """With the forms that have the antennas of that input."""
        if source.antennas == ONE_PAIR:
            return self
        if not (forms := tuple(form for form in self.forms if form.block.has_antennas)):
            source.having(ONE_PAIR, self.forms[0].canceller)  # which refuses
        return replace(self, forms=forms)

    def spec(self, form: Form, **sizes: Any) -> Spec:
        """The form's preset at those sizes, with those of the held formats that it has."""
        entries = flatten(form._asdict() | sizes, "")
        held = {
            f"formats.{name}": Entry(fmt, f"--fix {name}")
            for name, fmt in self.held.items()
            if name in build_spec(entries).formats
        }
        return build_spec(entries, held)

    def free(self, spec: Spec) -> list[str]:
        return [name for name in spec.formats if name in present(spec) and name not in self.held]


def _forms(cancellers: str | Iterable[str] | None) -> tuple[Form, ...]:
    given = [cancellers] if isinstance(cancellers, str) else cancellers or ()
    names = {load_spec(canceller=name).canceller for name in given}
    return tuple(form for form in FORMS if form.canceller in names or not names)


def _steady_first(scenarios: list[Scenario]) -> tuple[Scenario, ...]:
    """It takes the far end, the start and the seed of the others, if it was not named."""
    others = [scenario for scenario in scenarios if scenario.name != STEADY]
    named = [scenario for scenario in scenarios if scenario.name == STEADY]
    return (*(named or [replace(others[0], name=STEADY)]), *others)
