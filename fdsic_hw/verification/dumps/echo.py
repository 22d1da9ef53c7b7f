"""Labels of expected values. A bench may print the vectors back, and they match themselves."""

import re

from fdsic_hw.base.errors import InputError
from fdsic_hw.verification.dumps.lines import Line

_EXPECTED = re.compile(r"(?<![a-z])(?:exp(?:ect(?:ed)?)?|want(?:ed)?)(?![a-z])")
_REFERENCE = re.compile(r"(?<![a-z])(?:ref(?:erence)?|gold(?:en)?|model)(?![a-z])")
_ACTUAL = re.compile(r"(?<![a-z])(?:got|actual)(?![a-z])")
_CAPTION = re.compile(r"[-=* ]*expected(?: (?:value|output|result|sample|data)s?)?[-=*: ]*")


def says_expected(text: str) -> bool:
    """For prose, in which "the reference core" or "the HLS model" may be what is under test."""
    return bool(_EXPECTED.search(text))


def is_reference(label: str) -> bool:
    """For a signal's path, or the label of a sample."""
    return says_expected(label) or bool(_REFERENCE.search(label))


def says_actual(text: str) -> bool:
    return bool(_ACTUAL.search(text))


def refuse_caption(line: Line) -> None:
    """Refuse a line that announces a block of expected values."""
    if _CAPTION.fullmatch(line.text):
        raise echoed(line)


def echoed(line: Line) -> InputError:
    return InputError(
        f"line {line.number}: {line.text!r:.60} may give what is expected, and not what the core "
        "gave; keep only the core's outputs, with no such label"
    )
