"""The options of commands that compare several cancellers, or share out their work."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Annotated

from typer import Option

from fdsic_hw.cli.options import SpecOptions
from fdsic_hw.spec import CANCELLERS, FORMS, Spec

Scheduler = Annotated[
    str | None,
    Option(metavar="ADDRESS", help="A Dask scheduler to work on. Default: every local core."),
]
Fix = Annotated[
    list[str] | None,
    Option(metavar="SIGNAL=FORMAT", help="Hold a signal, as in rx=fxp-s12/7. May be repeated."),
]


@dataclass(frozen=True)
class ManySpecOptions(SpecOptions):
    canceller: Annotated[
        list[str] | None,
        Option(metavar="NAME", help=f"May be repeated. Default: all of {', '.join(CANCELLERS)}."),
    ] = None  # type: ignore[assignment]

    def specs(self) -> list[Spec]:
        """The cancellers that were named; else the spec file's; else all that have the form."""
        shared = SpecOptions(**{field.name: getattr(self, field.name) for field in fields(self)})
        every = [form.canceller for form in FORMS if form.streaming == self.streaming]
        names: Sequence[str | None] = self.canceller or ([None] if self.spec_file else every)
        return list(dict.fromkeys(replace(shared, canceller=name).spec() for name in names))
