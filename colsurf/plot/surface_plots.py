"""Curves and contours of a surface, and the surface itself."""

from itertools import cycle
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from colsurf.arrays import Array
from colsurf.errors import InputError, expect, need
from colsurf.loads.columns import worst_first
from colsurf.plot import content
from colsurf.plot.canvas import BLUE, GREY, RED, add_title_and_legend, add_to_legend, axes_for, label_axes
from colsurf.query.curves import axial_range, onto_cap
from colsurf.section.section import model_of, units_of
from colsurf.surface.surface import Surface, rays_of
from colsurf.units import pretty

_DASHES = ("-", "--", "-.", ":", (0, (6, 1, 1, 1, 1, 1)))  # so that contours differ when printed in grey


def plot_curves(surface: Surface, direction: float = 0.0, loads: Any = None, *, ax: Any = None) -> Any:
    """Nominal and design P–M curves in the plane of a moment direction, with the loads near that plane.

    Args:
        surface: The surface, as from `build_surface`.
        direction: The direction of the moment, atan2(My, Mx), in degrees.
        loads: A DataFrame of loads, or the result of `Surface.check`.
        ax: Matplotlib axes to draw on. The default is a new figure.

    Returns:
        The axes.

    >>> ax = plot_curves(surface, 20)
    """
    _expect_surface(surface)
    ax = axes_for(ax)
    units = units_of(surface.section)
    rules = model_of(surface.section).reduction
    for sign, way in ((1, direction), (-1, direction + 180)):
        nominal = surface.pm_curve(way, nominal=True)
        design = surface.pm_curve(way)
        hidden = "" if sign > 0 else "_"  # Matplotlib leaves a label that begins so out of the legend
        ax.plot(sign * nominal.Mn, nominal.Pn, "--", color=GREY, linewidth=1, label=f"{hidden}nominal")
        ax.plot(sign * design.Mr, design.Pr, color=BLUE, linewidth=1.8, label=f"{hidden}design")
        for name, marker, M, P in content.control_points(design, rules):
            ax.plot(sign * M, P, marker, color=BLUE, markersize=5, label=f"{hidden}{name}")
    if np.isfinite(surface.axial_cap):
        ax.axhline(surface.axial_cap, color=BLUE, lw=0.8, ls=":", label=content.cap_label(surface))
    if loads is not None:
        near = content.in_plane(content.results_of(surface, loads), direction)
        _draw_loads(ax, near.ratio, near.governing, near.M, near.P)
        if near.left_out:
            add_to_legend(ax, near.left_out)
    label_axes(ax, f"M in direction {direction:.4g}° ({pretty(units.moment)})", f"P ({units.force})")
    return add_title_and_legend(ax, surface.section, "P–M curves")


def plot_contours(surface: Surface, P: ArrayLike | None = None, loads: Any = None, *, ax: Any = None) -> Any:
    """Mx–My contours of design strength at chosen axial loads. Each load's verdict is at its own P.

    Args:
        surface: The surface, as from `build_surface`.
        P: Axial loads, in kN or kip. The default is five, from zero to the cap.
        loads: A DataFrame of loads, or the result of `Surface.check`.
        ax: Matplotlib axes to draw on. The default is a new figure.

    Returns:
        The axes.

    >>> ax = plot_contours(surface, [0, 2500])
    """
    _expect_surface(surface)
    ax = axes_for(ax)
    units = units_of(surface.section)
    top = min(surface.axial_cap, 0.9 * rays_of(surface).mesh.forces[0].max())
    levels = np.ravel(top * np.array([0, 0.25, 0.5, 0.75, 1]) if P is None else P)
    colours = need("matplotlib", "plot").colormaps["viridis"](np.linspace(0.1, 0.75, len(levels)))
    for level, colour, dashes in zip(levels, colours, cycle(_DASHES)):
        Mx, My = _contour(surface, level)
        ax.plot(Mx, My, color=colour, linestyle=dashes, label=f"P = {level:,.0f} {units.force}")
    if loads is not None:
        loads = content.results_of(surface, loads)
        _, Mx, My, ratio = content.points_of(loads)
        _draw_loads(ax, ratio, content.governing(loads, ratio), Mx, My, note=", each at its own P")
    label_axes(ax, f"Mx ({pretty(units.moment)})", f"My ({pretty(units.moment)})")
    return add_title_and_legend(ax, surface.section, "load contours")


def _contour(surface: Surface, P: float) -> list[Array]:
    """Mx and My, with a gap between loops."""
    contour = surface.isobar(P)
    gaps = np.flatnonzero(np.diff(contour.loop.values)) + 1
    return [np.insert(contour[name].values, gaps, np.nan) for name in ("Mrx", "Mry")]


def plot_surface(surface: Surface, loads: Any = None, *, ax: Any = None) -> Any:
    """The design surface under its cap, in three dimensions.

    Args:
        surface: The surface, as from `build_surface`.
        loads: A DataFrame of loads, or the result of `Surface.check`.
        ax: Matplotlib axes with the "3d" projection. The default is a new figure.

    Returns:
        The axes.

    >>> ax = plot_surface(surface)
    """
    _expect_surface(surface)
    ax = axes_for(ax, projection="3d")
    units = units_of(surface.section)
    mesh = rays_of(surface).mesh.whole
    if ax.name != "3d":
        raise InputError('plot_surface needs axes made with projection="3d"')
    (P, Mx, My), _ = onto_cap(mesh.forces.reshape(3, -1, len(mesh.grid.depth)), mesh.model)
    ax.computed_zorder = False  # or the surface would hide the loads inside it
    ax.plot_surface(Mx, My, P, rcount=60, ccount=50, color="#9cc3ea", alpha=0.3, linewidth=0)
    for level in np.linspace(*axial_range(mesh), 13)[1:]:
        ax.plot(*_contour(surface, level), level, color=BLUE, linewidth=0.6)
    ax.plot([], [], color=BLUE, linewidth=0.6, label="design strength")
    if loads is not None:
        loads = content.results_of(surface, loads)
        P, Mx, My, ratio = content.points_of(loads)
        _draw_loads(ax, ratio, content.governing(loads, ratio), Mx, My, P)
    moment = pretty(units.moment)
    ax.set_xlabel(f"Mx ({moment})", labelpad=8)
    ax.set_ylabel(f"My ({moment})", labelpad=10)
    ax.set_zlabel(f"P ({units.force})", labelpad=10)
    ax.tick_params(labelsize=8)
    ax.tick_params(axis="z", pad=6)
    ax.locator_params(nbins=4)
    ax.view_init(elev=18, azim=-55)
    ax.set_box_aspect((1, 1, 1.1), zoom=0.9)
    return add_title_and_legend(ax, surface.section, "design surface")


def _expect_surface(surface: object) -> None:
    expect(surface, Surface, "surface", "a Surface, as from build_surface(section)")


def _label(ax: Any, text: str, point: list[float]) -> None:
    """Toward the middle of the picture, and so clear of its ticks."""
    box = {"fc": "white", "ec": GREY, "lw": 0.5, "pad": 2}
    style = {"fontsize": 8, "zorder": 6, "parse_math": False, "bbox": box}
    if len(point) == 3:
        x, y, z = point
        ax.text(x, y, z + 0.06 * np.ptp(ax.get_zlim()), text, ha="center", **style)
        return
    x, y = point
    is_on_left = x < np.mean(ax.get_xlim())
    is_low = y < np.mean(ax.get_ylim())
    ax.annotate(
        text,
        point,
        (14 if is_on_left else -14, 20 if is_low else -20),
        textcoords="offset points",
        ha="left" if is_on_left else "right",
        arrowprops={"arrowstyle": "-", "color": GREY, "lw": 0.6},
        **style,
    )


def _draw_loads(ax: Any, ratio: Array, governing: str, *coordinates: Array, note: str = "") -> None:
    """Failing loads differ in shape and size as well as in colour."""
    scale = 1 if len(ratio) < 200 else 0.6
    passing = {"marker": "o", "color": "#222", "fillstyle": "none", "ms": 5 * scale, "mew": 0.8 * scale}
    failing = {"marker": "X", "color": RED, "mec": "white", "mew": 0.4, "ms": 10 * scale}
    for shown in content.loads_shown(ratio):
        at = [each[shown.which] for each in coordinates]
        style = passing if shown.passes else failing
        ax.plot(*at, linestyle="none", label=shown.label + note, zorder=5, **style)
    if governing:
        worst = worst_first(ratio)[0]
        point = [each[worst] for each in coordinates]
        if np.isfinite(point).all():
            _label(ax, governing, point)
