"""A section, and one of its states at strength."""

from typing import Any

import numpy as np

from colsurf.arrays import Array
from colsurf.display import thumbnail
from colsurf.errors import expect
from colsurf.plot import content
from colsurf.plot.canvas import AMBER, BLUE, GREY, RED, add_title_and_legend, axes_for, draw_discs, fill_shape
from colsurf.section.section import Section, makeup_of, units_of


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
        section: The section, as from `read_section`.
        angle: The angle of the neutral axis of the state to show, in degrees.
        ax: Matplotlib axes to draw on. The default is a new figure.
        c: The depth of the neutral axis, in mm or in. Give only one of `c`, `eps_t`, `Pn` and `Pr`.
        eps_t: The strain of the farthest bar, with tension positive.
        Pn: The nominal axial force, in kN or kip.
        Pr: The design axial force.

    Returns:
        The axes.

    >>> ax = plot_section(section, 30, c=250)
    """
    expect(section, Section, "section", "a Section, such as `surface.section`")
    ax = axes_for(ax)
    units = units_of(section)
    makeup = makeup_of(section)
    for piece, fill in zip(makeup.pieces, thumbnail.fills(makeup), strict=True):
        label = piece.name(units) if len(makeup.pieces) > 1 else None
        layer = 2 if piece.is_steel else 1
        fill_shape(ax, piece.shape, facecolor=fill, edgecolor="#333", label=label, zorder=layer)

    options = {"c": c, "eps_t": eps_t, "Pn": Pn, "Pr": Pr}
    state = {name: value for name, value in options.items() if value is not None}
    in_tension = np.zeros(len(section.bars.x), dtype=bool)
    if angle is not None or state:
        shown = content.state_shown(section, angle or 0.0, state)
        _draw_state(ax, shown)
        in_tension = shown.in_tension
    _draw_bars(ax, section, in_tension)
    _draw_axes(ax, section)
    _draw_dimensions(ax, section)
    xlim, ylim = content.frame_of(section).T
    ax.set(aspect="equal", xlabel=f"x ({units.length})", ylabel=f"y ({units.length})", xlim=xlim, ylim=ylim)
    ax.locator_params(nbins=5)
    return add_title_and_legend(ax, section, "section")


def _draw_bars(ax: Any, section: Section, in_tension: Array) -> None:
    centres = np.column_stack([section.bars.x, section.bars.y])
    diameters = content.bar_widths(section)
    for which, fill, label in ((~in_tension, "#111", "bar"), (in_tension, "#7fc4ff", "bar in tension")):
        draw_discs(ax, centres[which], diameters[which], facecolors=fill)
        if which.any():
            ax.plot([], [], "o", color="#111", markerfacecolor=fill, markersize=5, label=label)


def _draw_axes(ax: Any, section: Section) -> None:
    x, y = section.properties.centroid
    arm = 0.2 * content.size_of(section)
    arrow = {"arrowstyle": "<-", "color": GREY, "shrinkB": 0}
    for name, tip in (("x", (x + arm, y)), ("y", (x, y + arm))):
        ax.annotate(name, (x, y), tip, arrowprops=arrow, color=GREY, ha="center", va="center", zorder=4)
    for axis, label in zip(content.principal_axes(section), ("principal axes", ""), strict=False):
        ax.axline(*axis, color=GREY, lw=0.6, ls="-.", label=label)
    ax.plot(x, y, "+", color=BLUE, markersize=11, label="centroid", zorder=4)
    x, y = section.properties.plastic_centroid
    ax.plot(x, y, "D", color=BLUE, fillstyle="none", markersize=5, label="plastic centroid", zorder=4)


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
