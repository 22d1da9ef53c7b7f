"""HTML pages that need no other file. Jinja escapes every text."""

import base64
import io
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined

from fdsic_hw.base.writing import write_text

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

BLUE, ORANGE = "#0868ac", "#d94801"


class Section(NamedTuple):
    """A heading, then whichever of a text, a figure, a table and a command there are."""

    title: str
    text: str = ""
    figure: tuple[str, "Figure"] | None = None  # with the name of its PNG file
    header: Sequence[str] = ()
    rows: Sequence[Sequence[object]] = ()
    code: str = ""


def new_figure(width: float = 8.0, height: float = 4.0) -> "Figure":
    from matplotlib.figure import Figure  # a page without figures saves the second that it takes

    return Figure(figsize=(width, height), dpi=120, layout="constrained")


def legend_above(axes: "Axes", columns: int) -> None:
    """Of what `axes` shows, across the top of its figure."""
    handles, labels = axes.get_legend_handles_labels()
    axes.figure.legend(handles, labels, loc="outside upper center", ncols=columns, frameon=False)


def write_page(
    path: Path,
    title: str,
    sections: Sequence[Section],
    passed: bool | None = None,
    messages: Sequence[str] = (),
    pictures: bool = True,
) -> None:
    """With `pictures`, each figure is also saved beside the page."""
    images = {}
    for name, figure in (section.figure for section in sections if section.figure):
        buffer = io.BytesIO()
        figure.savefig(buffer, format="png", metadata={"Software": None})
        if pictures:
            path.with_name(name).write_bytes(buffer.getvalue())
        images[name] = base64.b64encode(buffer.getvalue()).decode("ascii")
    environment = Environment(
        loader=PackageLoader(__package__), autoescape=True, undefined=StrictUndefined
    )
    page = environment.get_template("page.html").render(
        title=title, sections=sections, images=images, passed=passed, messages=messages
    )
    write_text(path, page)
