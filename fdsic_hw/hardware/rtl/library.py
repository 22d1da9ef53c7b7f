"""The reference RTL as a library: its modules, and self-contained copies of them under a name."""

import re
from collections.abc import Iterable, Mapping
from pathlib import Path

from fdsic_hw.verification.vectors.naming import DEFAULT_NAME, LICENCE, named

_PACKAGE = Path(__file__).resolve().parents[2]
# A wheel carries both folders inside the package; a checkout has them beside it.
_HOME = _PACKAGE / "shipped" if (_PACKAGE / "shipped").is_dir() else _PACKAGE.parent
RTL = _HOME / "rtl_ref"
BENCHES = _HOME / "cocotb_tests"

FORMATS = "fdsic_formats.svh"
FUNCTIONS_TITLE = "  // Functions on formats."
# Verilator takes a function for one that hides its namesake in the module above.
_LINT = "  // verilator lint_off VARHIDDEN"
_NOT_EXPORTED = re.compile(rf'(?m)^\n?`include "{FORMATS}"\n|^// (BEGIN|END) derived.*\n')
_FUNCTION = re.compile(r"(?m)^(?:  //.*\n)*  function automatic \w+ (\w+)\((?s:.*?)endfunction\n")
_MODULE_NAME = re.compile(r"\bfdsic_\w+")


def modules(rtl: Path = RTL) -> dict[str, Path]:
    """The file of each module."""
    return {path.stem: path for path in sorted(rtl.rglob("*.sv"))}


def reached(source: str, rtl: Path = RTL) -> dict[str, Path]:
    """The modules that `source` instantiates, directly or not."""
    paths, found = modules(rtl), {}
    waiting = [source]
    while waiting:
        for module in _MODULE_NAME.findall(_code(waiting.pop())):
            if module in paths and module not in found:
                found[module] = paths[module]
                waiting.append(paths[module].read_text(encoding="utf-8"))
    return dict(sorted(found.items()))


def design_files(
    tops: Mapping[str, str], name: str = DEFAULT_NAME, rtl: Path = RTL
) -> dict[str, str]:
    """The text of each file of a design: the modules that `tops` reach, then `tops` themselves.

    No file includes another or defines a macro, so they compile in any order. Under a `name`,
    the top fdsic_X becomes NAME_X, and the library's fdsic_X becomes NAME_fdsic_X. Without that
    infix, the names "a" and "a_stream" would both claim a_stream_shell.
    """
    library = reached("\n".join(tops.values()), rtl)
    sources = {module: path.read_text(encoding="utf-8") for module, path in library.items()}
    prefix = "" if name == DEFAULT_NAME else f"{name}_"
    renamed = {module: prefix + module for module in modules(rtl)}
    renamed |= {top: named(top, name) for top in tops}
    functions = {m[1]: m[0] for m in _FUNCTION.finditer((rtl / FORMATS).read_text("utf-8"))}
    return {
        f"{renamed[module]}.sv": _MODULE_NAME.sub(
            lambda found: renamed.get(found[0], found[0]), _self_contained(source, functions)
        )
        for module, source in (sources | dict(tops)).items()
    }


def _self_contained(source: str, functions: Mapping[str, str]) -> str:
    source = _NOT_EXPORTED.sub("", source)
    if called := _called(source, functions):
        body, _, rest = source.rpartition("endmodule")
        texts = "\n".join(text for function, text in functions.items() if function in called)
        source = f"{body}\n{FUNCTIONS_TITLE}\n{_LINT}\n\n{texts}endmodule{rest}"
    return source if LICENCE in source else f"// {LICENCE}\n//\n{source}"


def _called(source: str, functions: Mapping[str, str]) -> Iterable[str]:
    found, waiting = set(), [source]
    while waiting:
        for function in re.findall(r"(?<![.\w])(\w+)\(", _code(waiting.pop())):
            if function in functions and function not in found:
                found.add(function)
                waiting.append(functions[function])
    return found


def _code(source: str) -> str:
    return re.sub(r"//.*", "", source)
