"""Curves and contours of a surface, and the surface itself."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from colsurf.arrays import Array, Columns
from colsurf.errors import InputError, expect, need
from colsurf.loads.columns import worst_first
from colsurf.mechanics.reduction import Reduction
from colsurf.plot.canvas import BLUE, GREY, RED, axes_for, cross_hairs, finish
from colsurf.query.curves import axial_range, onto_cap
from colsurf.query.surface import Surface
from colsurf.summary.text import ratio_text
from colsurf.summary.verdict import limit_broken
from colsurf.units import pretty
from colsurf.verdict.result import RESULT_COLUMNS

_MOST_LOADS = 250  # of each verdict; more would only blot out the curves
_IN_PLANE = 5.0  # degrees


def plot_curves(surface: Surface, direction: float = 0.0, loads: Any = None, *, ax: Any = None) -> Any:
    """Nominal and design P–M curves in the plane of a moment direction, with the loads near that plane.

    Args:
        surface: As from `build_surface`.
        direction: atan2(My, Mx), in degrees.
        loads: A DataFrame of loads, or the result of `Surface.check`.
        ax: Matplotlib axes to draw on. The default is a new figure.

    Returns:
        The axes.

    >>> ax = plot_curves(surface, 20)
    """
    _expect_surface(surface)
    ax, units, rules = axes_for(ax), surface.section.model.units, surface.section.model.reduction
    for sign, way in ((1, direction), (-1, direction + 180)):
        nominal, design = surface.pm_curve(way, nominal=True), surface.pm_curve(way)
        labels = ("nominal", "design") if sign > 0 else (None, None)
        ax.plot(sign * nominal.Mn, nominal.Pn, "--", color=GREY, linewidth=1, label=labels[0])
        ax.plot(sign * design.Mr, design.Pr, color=BLUE, linewidth=1.8, label=labels[1])
        _draw_control_points(ax, design, sign, rules)
    if np.isfinite(surface.axial_cap):
        ax.axhline(
            surface.axial_cap,
            color=BLUE,
            lw=0.8,
            ls=":",
            label=f"axial cap, {surface.axial_cap:,.0f} {units.force}",
        )
    if loads is not None:
        loads = _results(surface, loads)
        P, Mx, My, ratio = _points(loads)
        along = Mx * np.cos(np.radians(direction)) + My * np.sin(np.radians(direction))
        near = ~(abs(along) < np.hypot(Mx, My) * np.cos(np.radians(_IN_PLANE)))
        _draw_loads(
            ax,
            ratio[near],
            _governing(loads, ratio, near),
            (np.sign(along) * np.hypot(Mx, My))[near],
            P[near],
        )
        if not near.all():
            failing = (~near & ~(ratio <= 1)).sum()
            ax.plot(
                [],
                [],
                " ",
                label=f"over {_IN_PLANE:g}° out of plane, not shown: {(~near).sum():,} ({failing:,} fail)",
            )
    cross_hairs(ax, f"M in direction {direction:.4g}° ({pretty(units.moment)})", f"P ({units.force})")
    return finish(ax, surface.section, "P–M curves")


def _draw_control_points(ax: Any, curve: Any, sign: int, rules: Reduction) -> None:
    """Found along the curve itself, as a neutral axis's own control points can lie outside its plane."""
    M, P, eps_t = sign * curve.Mr.values, curve.Pr.values, np.minimum(curve.eps_t.values, 1)
    points = {
        ("zero tension", "^"): eps_t,
        ("half yield", "v"): eps_t - rules.eps_ty / 2,
        ("balanced", "s"): eps_t - rules.eps_ty,
        ("pure bending", "P"): -P,
    }
    if rules.phi_t != rules.phi_c:
        points["tension-controlled", "D"] = eps_t - rules.eps_tc
    for (name, marker), excess in points.items():
        k = np.flatnonzero((excess[:-1] > 0) & (excess[1:] <= 0) & ~curve.capped.values[1:])[-1:]
        share = excess[k] / (excess[k] - excess[k + 1])
        at = (values[k] + share * (values[k + 1] - values[k]) for values in (M, P))
        ax.plot(*at, marker, color=BLUE, markersize=5, label=name if sign > 0 else None)


def plot_contours(surface: Surface, P: ArrayLike | None = None, loads: Any = None, *, ax: Any = None) -> Any:
    """Mx–My contours of design strength at chosen axial loads. Each load's verdict is at its own P.

    Args:
        surface: As from `build_surface`.
        P: Axial loads, in kN or kip. The default is five, from zero to the cap.
        loads: A DataFrame of loads, or the result of `Surface.check`.
        ax: Matplotlib axes to draw on. The default is a new figure.

    Returns:
        The axes.

    >>> ax = plot_contours(surface, [0, 2500])
    """
    _expect_surface(surface)
    ax, units = axes_for(ax), surface.section.model.units
    top = min(surface.axial_cap, 0.9 * surface.rays().mesh.forces[0].max())
    levels = np.ravel(top * np.array([0, 0.25, 0.5, 0.75, 1]) if P is None else P)
    colours = need("matplotlib", "plot").colormaps["viridis"](np.linspace(0.1, 0.75, len(levels)))
    for k, (level, colour) in enumerate(zip(levels, colours, strict=True)):
        Mx, My = _contour(surface, level)
        dashes = ("-", "--", "-.", ":", (0, (6, 1, 1, 1, 1, 1)))[k % 5]
        ax.plot(Mx, My, color=colour, linestyle=dashes, label=f"P = {level:,.0f} {units.force}")
    if loads is not None:
        loads = _results(surface, loads)
        _, Mx, My, ratio = _points(loads)
        _draw_loads(ax, ratio, _governing(loads, ratio), Mx, My, note=", each at its own P")
    cross_hairs(ax, f"Mx ({pretty(units.moment)})", f"My ({pretty(units.moment)})")
    return finish(ax, surface.section, "load contours")


def _contour(surface: Surface, P: float) -> list[Array]:
    """Mx and My, with a gap between loops."""
    contour = surface.isobar(P)
    gaps = np.flatnonzero(np.diff(contour.loop.values)) + 1
    return [np.insert(contour[name].values, gaps, np.nan) for name in ("Mrx", "Mry")]


def plot_surface(surface: Surface, loads: Any = None, *, ax: Any = None) -> Any:
    """The design surface under its cap, in three dimensions.

    Args:
        surface: As from `build_surface`.
        loads: A DataFrame of loads, or the result of `Surface.check`.
        ax: Matplotlib axes with the "3d" projection. The default is a new figure.

    Returns:
        The axes.

    >>> ax = plot_surface(surface)
    """
    _expect_surface(surface)
    ax, units, mesh = axes_for(ax, projection="3d"), surface.section.model.units, surface.rays().mesh.whole
    if ax.name != "3d":
        raise InputError('plot_surface needs axes made with projection="3d"')
    P, Mx, My = onto_cap(mesh.forces.reshape(3, -1, len(mesh.grid.depth)), mesh.model)[0]
    ax.computed_zorder = False  # or the surface would hide the loads inside it
    ax.plot_surface(Mx, My, P, rcount=60, ccount=50, color="#9cc3ea", alpha=0.3, linewidth=0)
    for level in np.linspace(*axial_range(mesh), 13)[1:]:
        ax.plot(*_contour(surface, level), level, color=BLUE, linewidth=0.6)
    ax.plot([], [], color=BLUE, linewidth=0.6, label="design strength")
    if loads is not None:
        loads = _results(surface, loads)
        P, Mx, My, ratio = _points(loads)
        _draw_loads(ax, ratio, _governing(loads, ratio), Mx, My, P)
    moment = pretty(units.moment)
    ax.set_xlabel(f"Mx ({moment})", labelpad=8)
    ax.set_ylabel(f"My ({moment})", labelpad=10)
    ax.set_zlabel(f"P ({units.force})", labelpad=10)
    ax.tick_params(labelsize=8)
    ax.tick_params(axis="z", pad=6)
    ax.locator_params(nbins=4)
    ax.view_init(elev=18, azim=-55)
    ax.set_box_aspect((1, 1, 1.1), zoom=0.9)
    return finish(ax, surface.section, "design surface")


def _expect_surface(surface: object) -> None:
    expect(surface, Surface, "surface", "a Surface, as from build_surface(section)")


def _results(surface: Surface, loads: Any) -> Columns:
    """The loads with their results. A column of a user's file is no result, whatever it is called."""
    attrs = getattr(loads, "attrs", {})
    is_from_a_file = "guesses" in attrs and RESULT_COLUMNS not in attrs
    if "ratio" not in loads or is_from_a_file:
        loads = surface.check(loads)
    found = getattr(loads, "attrs", {}).get(RESULT_COLUMNS, loads)
    names = [name for name in ("ratio", "governed", "Mx_checked", "My_checked") if name in found]
    return {name: np.asarray(loads[name]) for name in ("name", "P", "Mx", "My", *names) if name in loads}


def _points(results: Columns) -> list[Array]:
    """P, Mx, My and ratio. An unstable member has no moments, and is drawn on the P axis."""
    ratio = results["ratio"]
    moments = [results[f"{name}_checked" if f"{name}_checked" in results else name] for name in ("Mx", "My")]
    return [results["P"], *(np.where(np.isinf(ratio), np.nan_to_num(M), M) for M in moments), ratio]


def _governing(loads: Any, ratio: Array, shown: Array | None = None) -> str:
    """The worst load's label, if it is among those shown."""
    if not (len(ratio) and (shown is None or shown[worst_first(ratio)[0]])):
        return ""
    k = worst_first(ratio)[0]
    row = {name: loads[name][k] for name in ("name", "governed") if name in loads}
    return ", ".join(
        filter(None, [f"{row.get('name', 'governing')!s:.30}: {ratio_text(ratio[k])}", limit_broken(row)])
    )


def _label(ax: Any, text: str, point: list[float]) -> None:
    """Toward the middle of the picture, and so clear of its ticks."""
    style = {
        "fontsize": 8,
        "zorder": 6,
        "parse_math": False,
        "bbox": {"fc": "white", "ec": GREY, "lw": 0.5, "pad": 2},
    }
    if len(point) == 3:
        ax.text(*point[:2], point[2] + 0.06 * np.ptp(ax.get_zlim()), text, ha="center", **style)
        return
    x, y = (
        1 if at < np.mean(limits) else -1
        for at, limits in zip(point, (ax.get_xlim(), ax.get_ylim()), strict=True)
    )
    line = {"arrowstyle": "-", "color": GREY, "lw": 0.6}
    ax.annotate(
        text,
        point,
        (14 * x, 20 * y),
        textcoords="offset points",
        ha="left" if x > 0 else "right",
        arrowprops=line,
        **style,
    )


def _draw_loads(ax: Any, ratio: Array, governing: str, *coordinates: Array, note: str = "") -> None:
    """Failing loads differ in shape and size as well as in colour."""
    order = worst_first(ratio)
    passes = ratio[order] <= 1
    small = 1 if len(ratio) < 200 else 0.6
    styles: dict[str, tuple[Array, dict[str, Any]]] = {
        "passing": (
            order[passes],
            {"marker": "o", "color": "#222", "fillstyle": "none", "ms": 5 * small, "mew": 0.8 * small},
        ),
        "FAILING": (
            order[~passes],
            {"marker": "X", "color": RED, "mec": "white", "mew": 0.4, "ms": 10 * small},
        ),
    }
    for name, (which, style) in styles.items():
        if len(which):
            shown = which[np.unique(np.linspace(0, len(which) - 1, _MOST_LOADS).astype(int))]
            count = f"{len(which):,}" + (f" ({len(shown):,} shown)" if len(shown) < len(which) else "")
            ax.plot(
                *(each[shown] for each in coordinates),
                linestyle="none",
                label=f"{name} loads: {count}{note}",
                zorder=5,
                **style,
            )
    if governing and np.isfinite(point := [each[order[0]] for each in coordinates]).all():
        _label(ax, governing, point)
