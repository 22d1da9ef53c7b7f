"""The options that commands share, and the spec and source that they describe."""

import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from fdsic_hw.base.errors import InputError
from fdsic_hw.inputs.scenarios.catalogue import ALL, CONDITIONS, STEADY, Scenario, many_scenarios
from fdsic_hw.spec import CANCELLERS, Spec, spec_document
from fdsic_hw.spec.block import MAX_ORDER, MAX_TAPS
from fdsic_hw.spec.parse import Entry, build_spec, file_entries, flatten

if TYPE_CHECKING:
    from fdsic_hw.inputs.recording import Source

_TRANSCEIVER, _FORMATS = "transceiver.", "formats."

Out = Annotated[Path, Option(metavar="DIR", help="Folder for the results.")]
Trace = Annotated[bool, Option("--trace", help="Add every internal signal to the vectors.")]
Waves = Annotated[bool, Option("--waves", help="Write waves.fst beside the vectors.")]
MaxLoss = Annotated[
    float | None, Option(metavar="DB", help="Fail if fixed point loses more than this.")
]
ScenarioNames = Annotated[
    list[str] | None,
    Option("--scenario", metavar="NAME", help=f"{ALL}, {', '.join(CONDITIONS)}. May be repeated."),
]
TransceiverSettings = Annotated[
    list[str] | None, Option("--set", metavar="KEY=VALUE", help="As in transceiver.noise_db=-50.")
]


def given(**options: Any) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None}


@dataclass(frozen=True)
class SpecOptions:
    spec_file: Annotated[
        Path | None, Argument(metavar="[SPEC]", help="A TOML spec. Default: the preset.")
    ] = None
    canceller: Annotated[str | None, Option(metavar="NAME", help=", ".join(CANCELLERS))] = None
    streaming: Annotated[
        bool, Option("--streaming", help="The pipelined form, which adapts in real time.")
    ] = False
    taps: Annotated[
        int | None, Option(metavar="M", help="Taps, 1 to 32; 64 for mbnn-chain. Default: 3.")
    ] = None
    order: Annotated[
        int | None, Option(metavar="P", help="Odd order, 1 to 9; 13 for mbnn-chain. Default: 5.")
    ] = None
    assignments: Annotated[
        list[str] | None,
        Option(
            "--set",
            metavar="KEY=VALUE",
            help="Change one setting, as in formats.weight=fxp-s18/14. May be repeated.",
        ),
    ] = None

    def spec(self, **more_flags: Any) -> Spec:
        flags = given(canceller=self.canceller, taps=self.taps, order=self.order, **more_flags)
        flags = given(streaming=self.streaming or None) | flags
        settings = {k: v for k, v in self._settings().items() if not k.startswith(_TRANSCEIVER)}
        return build_spec(
            file_entries(self.spec_file) if self.spec_file else {},
            {key: Entry(value, f"--{key}") for key, value in flags.items()},
            flatten(settings, "--set "),
        )

    def spec_without_input(self) -> Spec:
        """For a command that reads no signal."""
        if self.transceiver():
            raise InputError("--set transceiver: describes the input, which is not part of a spec")
        return self.spec()

    def transceiver(self) -> dict[str, Any]:
        return {
            key.removeprefix(_TRANSCEIVER): value
            for key, value in self._settings().items()
            if key.startswith(_TRANSCEIVER)
        }

    def given_formats(self) -> list[str]:
        return [key.removeprefix(_FORMATS) for key in self._settings() if key.startswith(_FORMATS)]

    def _settings(self) -> dict[str, Any]:
        return {key: _value(text) for key, text in pairs("--set", self.assignments).items()}


def pairs(flag: str, assignments: list[str] | None) -> dict[str, str]:
    """The keys, in lower case, and the values of a repeated KEY=VALUE option."""
    found = {}
    for assignment in assignments or ():
        key, equals, value = assignment.partition("=")
        if not equals or not key.strip():
            raise InputError(f'{flag}: "{assignment}" should have the form KEY=VALUE')
        found[key.strip().lower()] = value.strip()
    return found


def transceiver_alone(assignments: list[str] | None, why_no_other: str) -> dict[str, Any]:
    """For a command that takes no spec."""
    for key in (key for key in pairs("--set", assignments) if not key.startswith(_TRANSCEIVER)):
        raise InputError(f"--set {key}: {why_no_other}")
    return SpecOptions(assignments=assignments).transceiver()


def _value(text: str) -> Any:
    """As TOML reads it, else as a number such as `.5`, else as text that needs no quotes."""
    try:
        return tomllib.loads(f"value = {text.lower()}")["value"]
    except (ValueError, RecursionError):
        try:
            return float(text)
        except ValueError:
            return text.lower() if text.lower() == "auto" else text


@dataclass(frozen=True)
class InputOptions:
    beta: Annotated[
        float | None, Option(help="Drift of the synthetic transceiver. Default: 0.99999.")
    ] = None
    seed: Annotated[
        int | None, Option(help="Seed of the synthetic input, and of a scenario. Default: 0.")
    ] = None
    samples: Annotated[
        int | None,
        Option(help="Length of the scored period. Default: 10000, or the rest of a capture."),
    ] = None
    capture: Annotated[
        str | None, Option(metavar="FILE", help="A file that holds both tx and rx.")
    ] = None
    tx: Annotated[
        list[str] | None,
        Option(
            metavar="FILE[:NAME]",
            help="Transmitted samples; FILE,FILE for I and Q. Repeat it for more antennas.",
        ),
    ] = None
    rx: Annotated[
        list[str] | None, Option(metavar="FILE[:NAME]", help="Received samples, likewise.")
    ] = None
    train: Annotated[
        float | None,
        Option(metavar="FRACTION", help="Share of a capture to train on. Default: 0.9."),
    ] = None
    carrier_offset: Annotated[
        str | None,
        Option(metavar="CYCLES|auto", help="Take a carrier offset, in cycles a sample, out of rx."),
    ] = None
    fractional_delay: Annotated[
        str | None,
        Option(metavar="SAMPLES|auto", help="Advance rx by a part of a sample, -1 to 1."),
    ] = None
    noise: Annotated[
        list[str] | None,
        Option(metavar="FILE[:NAME]", help="rx with the transmitter off, for the noise floor."),
    ] = None
    converter_bits: Annotated[
        int | None,
        Option(
            metavar="N", help="Give tx and rx N-bit formats that hold the converters' own codes."
        ),
    ] = None
    far_end: Annotated[
        float | None,
        Option(metavar="DB", help="Add a far-end signal, this strong against self-interference."),
    ] = None
    far_end_kind: Annotated[str, Option(metavar="KIND", help="ofdm, in tx's band, or white.")] = (
        Scenario.far_end_kind
    )
    start: Annotated[str, Option(metavar="HOW", help="fitted; or cold, with no static fit.")] = (
        Scenario.start
    )

    @property
    def added(self) -> dict[str, Any]:
        """What every scenario takes."""
        return {key: getattr(self, key) for key in ("far_end", "far_end_kind", "start", "seed")}

    def scenarios(self, names: Iterable[str] | None) -> list[Scenario]:
        return many_scenarios(names or STEADY, **self.added)

    @property
    def scenario(self) -> Scenario:
        return self.scenarios(None)[0]

    @property
    def names_a_capture(self) -> bool:
        return bool(given(capture=self.capture, tx=self.tx, rx=self.rx))

    def spec_and_source(self, design: SpecOptions, **flags: Any) -> tuple[Spec, "Source"]:
        spec, source = design.spec(**flags), self.source(design.transceiver())
        return self.with_converters(spec, design, source), source

    def with_converters(self, spec: Spec, design: SpecOptions, source: "Source") -> Spec:
        formats = self.converters(source, spec.taps, spec.order, design.given_formats())
        layers = spec_document(spec), {"formats": formats}
        return build_spec(*(flatten(layer, "") for layer in layers)) if formats else spec

    def converters(
        self, source: "Source", taps: int, order: int, taken: Iterable[str] = ()
    ) -> dict[str, str]:
        """The formats of --converter-bits. Other flags give those that are `taken`."""
        if self.converter_bits is None:
            return {}
        for name in sorted({"tx", "rx"}.intersection(taken)):
            raise InputError(f"--converter-bits: the format of {name} is given too; drop one")
        from fdsic_hw.inputs.capture.converters import converter_formats

        recording = source.record(min(taps, MAX_TAPS), min(order, MAX_ORDER), replayed=True)
        return {n: str(fmt) for n, fmt in converter_formats(recording, self.converter_bits).items()}

    def source(self, transceiver: Mapping[str, Any]) -> "Source":
        from fdsic_hw.inputs.synthetic.source import Synthetic

        amounts = given(carrier_offset=self.carrier_offset, fractional_delay=self.fractional_delay)
        handling = given(train=self.train, noise=self.noise) | {
            key: _value(text) for key, text in amounts.items()
        }
        if not self.names_a_capture:
            if handling:
                flag = next(iter(handling)).replace("_", "-")
                raise InputError(f"--{flag}: applies to a capture; add --capture, or leave it out")
            options = given(beta=self.beta, seed=self.seed, samples=self.samples)
            return Synthetic(**options, transceiver=transceiver)
        if self.beta is not None or transceiver:
            flag = "--set transceiver" if transceiver else "--beta"
            raise InputError(f"{flag}: applies to the synthetic input, not to a capture")
        tx, rx = self.tx or self.capture, self.rx or self.capture
        if not tx or not rx:
            raise InputError("--tx and --rx: give both, or one file with both signals as --capture")
        from fdsic_hw.inputs.capture.source import Capture

        return Capture.read(tx, rx, **handling, **given(samples=self.samples))
