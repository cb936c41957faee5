"""Pages from their Jinja2 templates. All text is escaped there, unless it is `Markup`."""

import base64
import io
from functools import cache
from typing import Any, NamedTuple

import jinja2

from colsurf.files import PathLike, write_text
from colsurf.summary.text import Table, number, ratio_text
from colsurf.version import VERSION

_SYMBOLS = {"eps_t": "εt", "phi": "φ", "strength_ratio": "strength ratio", "radial_ratio": "radial ratio"}
_FIGURE_INCHES = 5.4, 5.2  # two stand side by side on a page, at about two thirds of this size
_FIGURE_DPI = 170


class Picture(NamedTuple):
    caption: str
    source: str


def write_page(path: PathLike, template: str, **content: Any) -> None:
    write_text(path, _environment().get_template(template).render(content))


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("colsurf.report"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.globals["version"] = VERSION
    environment.filters |= {"number": number, "ratio": ratio_text, "symbols": _symbols}
    environment.tests["table"] = lambda block: isinstance(block, Table)
    return environment


def _symbols(heading: str) -> str:
    return _SYMBOLS.get(heading, heading).replace("_checked", " checked")


def picture(caption: str, figure: Any) -> Picture:
    """A Matplotlib figure, embedded as PNG so that many loads cost no more than few."""
    png = io.BytesIO()
    figure.set_size_inches(*_FIGURE_INCHES)
    figure.savefig(png, format="png", dpi=_FIGURE_DPI, bbox_inches="tight", metadata={"Software": None})
    return Picture(caption, f"data:image/png;base64,{base64.b64encode(png.getvalue()).decode()}")


def sketch(caption: str, svg: str) -> Picture:
    return Picture(caption, f"data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}")
