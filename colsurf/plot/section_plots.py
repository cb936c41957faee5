"""A section, and one of its states at strength."""

from typing import Any

import numpy as np

from colsurf.display import thumbnail
from colsurf.errors import expect, need
from colsurf.plot import content
from colsurf.plot.canvas import AMBER, BLUE, GREY, RED, axes_for, fill_shape, finish
from colsurf.section.section import Section


def plot_section(
    section: Section,
    angle: float | None = None,
    *,
    ax: Any = None,
    c: float | None = None,
    eps_t: float | None = None,
    Pn: float | None = None,
    Pr: float | None = None,
) -> Any:
    """A section with its dimensions and axes, and the compressed zone of any state.

    Args:
        section: As from `read_section`.
        angle: Of the state's neutral axis, in degrees.
        ax: Matplotlib axes to draw on. The default is a new figure.
        c: The neutral axis's depth, in mm or in. Give one of these four.
        eps_t: The strain of the farthest bar, with tension positive.
        Pn: The nominal axial force, in kN or kip.
        Pr: The design axial force.

    Returns:
        The axes.

    >>> ax = plot_section(section, 30, c=250)
    """
    expect(section, Section, "section", "a Section, such as `surface.section`")
    ax = axes_for(ax)
    units = section.model.units
    bars = section.bars
    props = section.properties
    state = {
        name: value
        for name, value in {"c": c, "eps_t": eps_t, "Pn": Pn, "Pr": Pr}.items()
        if value is not None
    }
    collections = need("matplotlib.collections", "plot")
    pieces = section.makeup.pieces
    for piece, fill in zip(pieces, thumbnail.fills(section.makeup), strict=True):
        label = piece.name(units) if len(pieces) > 1 else None
        fill_shape(ax, piece.shape, facecolor=fill, edgecolor="#333", label=label, zorder=1 + piece.is_steel)
    size = content.size_of(section)
    x, y = props.centroid
    stretched = np.zeros(len(bars.x), dtype=bool)
    if angle is not None or state:
        shown = content.state_shown(section, angle or 0.0, state)
        _draw_state(ax, shown)
        stretched = shown.in_tension
    for which, face, label in ((~stretched, "#111", "bar"), (stretched, "#7fc4ff", "bar in tension")):
        width = content.bar_widths(section)[which]
        xy = np.column_stack([bars.x, bars.y])[which]
        style = {"facecolors": face, "edgecolors": "#111", "linewidths": 0.7, "zorder": 3}
        ax.add_collection(
            collections.EllipseCollection(
                width, width, 0, units="xy", offsets=xy, offset_transform=ax.transData, **style
            )
        )
        if which.any():
            ax.plot([], [], "o", color="#111", markerfacecolor=face, markersize=5, label=label)
    for name, (dx, dy) in {"x": (0.2 * size, 0), "y": (0, 0.2 * size)}.items():
        arrow = {"arrowstyle": "<-", "color": GREY, "shrinkB": 0}
        ax.annotate(
            name, (x, y), (x + dx, y + dy), arrowprops=arrow, color=GREY, ha="center", va="center", zorder=4
        )
    for axis, label in zip(content.principal_axes(section), ("principal axes", ""), strict=False):
        ax.axline(*axis, color=GREY, lw=0.6, ls="-.", label=label)
    ax.plot(x, y, "+", color=BLUE, markersize=11, label="centroid", zorder=4)
    ax.plot(
        *props.plastic_centroid,
        "D",
        color=BLUE,
        fillstyle="none",
        markersize=5,
        label="plastic centroid",
        zorder=4,
    )
    _draw_dimensions(ax, section)
    xlim, ylim = content.frame_of(section).T
    ax.set(aspect="equal", xlabel=f"x ({units.length})", ylabel=f"y ({units.length})", xlim=xlim, ylim=ylim)
    ax.locator_params(nbins=5)
    return finish(ax, section, "section")


def _draw_dimensions(ax: Any, section: Section) -> None:
    line = {"arrowstyle": "|-|,widthA=0.3,widthB=0.3", "color": "#333", "lw": 0.7, "shrinkA": 0, "shrinkB": 0}
    for length in content.lengths(section):
        style: dict[str, Any] = {"fontsize": 7}
        if length.ends is not None:
            ax.annotate("", *length.ends, arrowprops=line)
            style = {"fontsize": 8, "bbox": {"fc": "white", "ec": "none", "pad": 1}}
        ax.text(
            *length.at, length.text, rotation=length.rotation, ha="center", va="center", zorder=5, **style
        )


def _draw_state(ax: Any, state: content.StateShown) -> None:
    if state.stressed.area > 0:
        style = {"facecolor": AMBER, "edgecolor": "#a5720a", "alpha": 0.6, "hatch": "///"}
        fill_shape(ax, state.stressed, label="stressed concrete", **style)
    if state.axis is not None:
        ax.axline(*state.axis, color=RED, linestyle="--", label=state.label)
