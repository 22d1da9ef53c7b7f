"""The end of a block's page: the table of its signals, and the links to its sources."""

from collections.abc import Iterable, Sequence

from fdsic_hw.fixed.format import Overflow, Rounding
from fdsic_hw.hardware.rtl.library import RTL, modules
from fdsic_hw.models.runtime.machine import overflow_flags
from fdsic_hw.spec import SignalInfo, Spec
from fdsic_hw.spec.block import COMPLEX, REAL, SIGNED, UNSIGNED
from fdsic_hw.verification.vectors.contents import banks_of

_KINDS = {COMPLEX: "complex", SIGNED: "signed", UNSIGNED: "unsigned", REAL: "signed or unsigned"}


def signal_table(spec: Spec) -> str:
    return (_of_unit(spec) if spec.unit else _of_canceller(spec)) + _sources(spec)


def _sources(spec: Spec) -> str:
    block, file = spec.block, "units" if spec.unit else spec.block.module
    paths = {
        "declaration": f"fdsic_hw/spec/blocks/{_declaring(spec)}.py",
        **({} if spec.unit else {"golden model": f"fdsic_hw/models/golden/{file}.py"}),
        "datapath": f"fdsic_hw/{'fixed' if spec.unit else 'models/datapath'}/{block.module}.py",
        "oracle": f"tests/oracle/{file}.py",
        "RTL": modules()[block.rtl_module].relative_to(RTL.parent).as_posix(),
    }
    links = [f"- [{name}](../../../{path})\n" for name, path in paths.items()]
    return "\n## Sources\n\n" + "".join(links)


def _declaring(spec: Spec) -> str:
    return spec.block.signals.__module__.rpartition(".")[2]


def _of_canceller(spec: Spec) -> str:
    banks, flags = banks_of(spec), overflow_flags(spec)
    size = f"M = {spec.taps}"
    if not spec.form.linear:
        shifted = "ORDER_SHIFT" in spec.shape.parameters()
        size += f", P = {spec.order}" + f" and S = {spec.order_shift}" * shifted
    rows = [
        (
            f"`{name}`",
            _format(spec, info),
            f"{info.count}{' complex' * (info.kind.parts == 2)}",
            str(banks.index(name)) if name in banks else "",
            str(flags.index(name)) if name in flags else "",
            info.meaning,
        )
        for name, info in spec.signals.items()
    ]
    return (
        f"The preset, at {size}; `fdsic init` prints it for any size. Unless marked, a format\n"
        "saturates and rounds half to even. A signal with a [bank](../rtl.md#registers) is state,\n"
        "and one with a [flag](../rtl.md#overflow-flags) is written by the datapath.\n\n"
        + _table(("signal", "format", "words", "bank", "flag", "meaning"), rows)
    )


def _of_unit(spec: Spec) -> str:
    behind = {n: s for n, s in spec.form.units[spec.block.name].items() if n in spec.formats}
    rows = [
        (
            f"`{name}`",
            info.role.value,
            _KINDS[info.kind],
            _format(spec, info) + (f", from `{behind[name]}`" if name in behind else ""),
            info.meaning,
        )
        for name, info in spec.signals.items()
    ]
    return (
        f"A format starts as that of a signal of the canceller; these are `{spec.form.name}`'s.\n\n"
        + _table(("signal", "direction", "kind", "format", "meaning"), rows)
    )


def _format(spec: Spec, info: SignalInfo) -> str:
    fmt = spec.format_of(info.name)
    if isinstance(info.format, str):
        return f"`{fmt}`, follows `{info.format}`"
    rounding = f", {fmt.rounding.label}" * (fmt.rounding is not Rounding.HALF_EVEN)
    return f"`{fmt}`{rounding}" + f", {fmt.overflow.label}" * (fmt.overflow is Overflow.WRAP)


def _table(titles: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = ["| " + " | ".join(cell.replace("|", r"\|") for cell in row) + " |" for row in rows]
    return "\n".join([f"| {' | '.join(titles)} |", "|---" * len(titles) + "|", *lines, ""])
