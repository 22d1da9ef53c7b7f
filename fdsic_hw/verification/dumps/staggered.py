"""The titles of ModelSim's and Questa's `write list`, which take as many lines as they need.

Each ends where the words of its column end:

         ps  /tb/valid   /tb/residual_im
          delta /tb/residual_re
      10000  +1      1    3fe9e    0031c
"""

import re
from collections.abc import Sequence

from fdsic_hw.verification.dumps.lines import Line

_TIME_UNIT = re.compile(r"(?:[fpnum]s|sec)(?: |$)")


def staggered(above: Sequence[Line], row: Line) -> tuple[Line, list[str]] | None:
    """The last line of such titles, and the titles in order, if each column has exactly one."""
    starts = [place for place, line in enumerate(above) if _TIME_UNIT.match(line.text)]
    columns = [end for end, _ in _words(row)]
    titles: list[tuple[int, str]] = []
    for count, line in enumerate(above[starts[-1] :] if starts else (), 1):
        titles += _words(line)
        if len(titles) >= len(columns):
            titles.sort()
            fits = count > 1 and [end for end, _ in titles] == columns
            return (line, [title for _, title in titles]) if fits else None
    return None


def _words(line: Line) -> list[tuple[int, str]]:
    """Each with the place where it ends."""
    return [(line.indent + word.end(), word[0]) for word in re.finditer(r"\S+", line.text)]
