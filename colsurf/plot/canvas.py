"""What all the pictures have in common: axes, colours, the legend, and saving.

Matplotlib is optional. `need(module, "plot")` imports it, or tells the user to install the extra "plot".
"""

from collections.abc import Callable
from typing import Any

import shapely

from colsurf.arrays import Array
from colsurf.errors import InputError, need
from colsurf.files import PathLike, as_path, replacing
from colsurf.section.section import Section

BLUE = "#0b5cad"
RED = "#c81e1e"
GREY = "#6b6b6b"
AMBER = "#f2b134"
_NEED_3D_AXES = ("plot_surface",)  # by name, because the plot functions import this module
_FIGURE: dict[str, Any] = {"figsize": (6.2, 5.8), "layout": "constrained"}


def figure(draw: Callable[..., Any], *args: Any, **options: Any) -> Any:
    """Call a plot function on a figure of its own, which needs no screen. Return the figure."""
    new_figure = need("matplotlib.figure", "plot").Figure(**_FIGURE)
    projection = "3d" if draw.__name__ in _NEED_3D_AXES else None
    draw(*args, **options, ax=new_figure.add_subplot(projection=projection))
    return new_figure


def save(made: Any, path: PathLike) -> None:
    """Write a figure that `figure` has `made`."""
    kind = as_path(path).suffix.lower()[1:]
    if kind not in ("png", "svg", "pdf"):
        raise InputError(f"{path}: cannot tell the format; end the name with .png, .svg or .pdf")
    with replacing(path) as scratch:
        made.savefig(scratch, format=kind, dpi=150, bbox_inches="tight")


def axes_for(ax: Any, **options: str) -> Any:
    """The caller's axes, or new ones."""
    if ax is not None:
        return ax
    return need("matplotlib.pyplot", "plot").figure(**_FIGURE).add_subplot(**options)


def draw_discs(ax: Any, centres: Array, diameters: Array, **style: Any) -> None:
    """Bars, to the scale of the axes."""
    ellipses = need("matplotlib.collections", "plot").EllipseCollection
    placing = {"units": "xy", "offsets": centres, "offset_transform": ax.transData}
    edges = {"edgecolors": "#111", "linewidths": 0.7, "zorder": 3}
    ax.add_collection(ellipses(diameters, diameters, 0, **placing, **edges, **style))


def add_to_legend(ax: Any, text: str) -> None:
    """A line of words, with no symbol."""
    ax.plot([], [], " ", label=text)


def fill_shape(ax: Any, shape: shapely.Geometry, **style: Any) -> Any:
    path = need("matplotlib.path", "plot").Path
    patches = need("matplotlib.patches", "plot")
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(shape)))
    outline = path.make_compound_path(*(path(shapely.get_coordinates(ring), closed=True) for ring in rings))
    return ax.add_patch(patches.PathPatch(outline, **style))


def label_axes(ax: Any, xlabel: str, ylabel: str) -> None:
    """Add the labels, a grid, and lines through the origin."""
    ax.axhline(0, color="#bbb", linewidth=0.6, zorder=0)
    ax.axvline(0, color="#bbb", linewidth=0.6, zorder=0)
    ax.grid(color="#eee")
    ax.set(xlabel=xlabel, ylabel=ylabel, axisbelow=True)
    ax.locator_params(nbins=6)


def title_of(section: Section | None, what: str) -> str:
    return f"{section.name[:40]}: {what}" if section and section.name else what[0].upper() + what[1:]


def add_title_and_legend(ax: Any, section: Section | None, what: str, columns: int = 2) -> Any:
    ax.set_title(title_of(section, what), parse_math=False)
    below = need("matplotlib.transforms", "plot").offset_copy(
        ax.transAxes, ax.get_figure(root=True), y=-22 if ax.name == "3d" else -34, units="points"
    )
    ax.legend(
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        bbox_transform=below,
        ncols=columns,
        fontsize=8,
        frameon=False,
    )
    return ax
