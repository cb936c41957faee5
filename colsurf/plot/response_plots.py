"""A section under a load, and moment-curvature curves."""

from typing import Any

import numpy as np
import shapely
import xarray as xr

from colsurf.display import thumbnail
from colsurf.errors import InputError, expect, need
from colsurf.plot.canvas import GREY, RED, axes_for, cross_hairs, fill_shape, finish
from colsurf.response.stresses import body_for
from colsurf.section.section import Section
from colsurf.units import pretty

_PIXELS = 400
_MOST_CURVES = 12  # more could not be told apart
_MARKS = {"cracking": "v", "yield": "o", "peak": "^", "end": "X"}


def plot_stresses(section: Section, stresses: xr.Dataset, *, ax: Any = None) -> Any:
    """A section coloured by its stresses under one load, with the neutral axis.

    Args:
        section: The one that gave the stresses.
        stresses: One load of `section.stresses`, such as `found.isel(load=0)`.
        ax: Matplotlib axes to draw on. The default is a new figure.

    Returns:
        The axes.

    >>> ax = colsurf.plot_stresses(section, section.stresses(300, 200, 40))
    """
    expect(section, Section, "section", "a Section")
    expect(stresses, xr.Dataset, "stresses", "the result of section.stresses")
    if (
        "bars" not in stresses
        or stresses.strain.size != 1
        or not np.array_equal([stresses.x, stresses.y], section.bars[:2])
    ):
        raise InputError("stresses must be of one load on this section; choose it with .isel(load=0)")
    if stresses.strain.isnull():
        raise InputError(f"there is nothing to draw: {stresses.reason.item()}")
    ax = axes_for(ax)
    units = section.model.units
    centre = section.makeup.outline.centroid
    strain = stresses.strain.item()
    slope = np.array([stresses.curvature_y.item(), -stresses.curvature_x.item()])
    body, _ = body_for(section.materials, stresses.attrs["state"], stresses.attrs["creep"], at_transfer=True)
    x0, y0, x1, y1 = section.shape.bounds
    grid = np.dstack(np.meshgrid(np.linspace(x0, x1, _PIXELS), np.linspace(y0, y1, _PIXELS)))
    strains = strain + (grid - centre) @ slope
    size = max(x1 - x0, y1 - y0)
    steel = [
        stresses[name].item()
        for name in ("bar_least", "bar_most", "shape_least", "shape_most")
        if name in stresses
    ]
    least = min(stresses.concrete_least.item(), 0)
    most = stresses.concrete.item()
    norm = need("matplotlib.colors", "plot").Normalize
    scales = {
        "concrete": {"cmap": "YlOrBr", "norm": norm(least, most if most > least else 1)},
        "steel": {"cmap": "coolwarm", "norm": norm(-(reach := max(map(abs, steel)) or 1), reach)},
    }
    for piece, region, fill in zip(
        section.makeup.pieces, body.regions, thumbnail.fills(section.makeup), strict=True
    ):
        fill_shape(ax, piece.shape, facecolor=fill, edgecolor="none", zorder=0)
        stress = np.ma.masked_equal(region.law.stress(strains), 0)
        image = ax.imshow(
            stress,
            origin="lower",
            extent=(x0, x1, y0, y1),
            **scales["steel" if piece.is_steel else "concrete"],
        )
        image.set_clip_path(fill_shape(ax, piece.shape, facecolor="none", edgecolor="#333", zorder=2))
    _draw_bars(ax, section, stresses.bars.values.ravel(), scales["steel"], size)
    if np.isfinite(stresses.c.item()):
        on_axis = centre - strain * slope / (slope @ slope)
        label = f"neutral axis: {stresses.angle.item():.1f}°, c = {stresses.c.item():.4g} {units.length}"
        if shapely.Point(on_axis).distance(section.shape) < size:
            ax.axline(
                on_axis, on_axis + slope[::-1] * [1, -1] / np.hypot(*slope), color=RED, ls="--", label=label
            )
    ax.plot(
        [],
        [],
        " ",
        label=f"concrete up to {most:.3g}; steel from {min(steel):.4g} to {max(steel):.4g} {units.stress}",
    )
    for name, scale in scales.items():
        shades = need("matplotlib.cm", "plot").ScalarMappable(**scale)
        ax.figure.colorbar(shades, ax=ax, shrink=0.7, label=f"{name} ({units.stress}, compression positive)")
    pad = 0.07 * size
    ax.set(
        xlim=(x0 - pad, x1 + pad),
        ylim=(y0 - pad, y1 + pad),
        xlabel=f"x ({units.length})",
        ylabel=f"y ({units.length})",
    )
    ax.locator_params(nbins=5)
    P, Mx, My = (stresses[name].item() for name in ("P", "Mx", "My"))
    ax.plot([], [], " ", label=f"P = {P:g} {units.force}, Mx = {Mx:g} and My = {My:g} {pretty(units.moment)}")
    return finish(ax, section, "stresses", columns=1)


def _draw_bars(ax: Any, section: Section, stresses: np.ndarray, scale: dict[str, Any], size: float) -> None:
    width = np.maximum(section.bars.diameter, size / 70)
    xy = np.column_stack(section.bars[:2])
    style = {"edgecolors": "#111", "linewidths": 0.7, "zorder": 3, "array": stresses, **scale}
    discs = need("matplotlib.collections", "plot").EllipseCollection
    ax.add_collection(discs(width, width, 0, units="xy", offsets=xy, offset_transform=ax.transData, **style))


def plot_moment_curvature(curves: xr.Dataset, *, ax: Any = None) -> Any:
    """Moment-curvature curves, with their marks and bilinear fits.

    Args:
        curves: The result of `Section.moment_curvature`.
        ax: Matplotlib axes to draw on. The default is a new figure.

    Returns:
        The axes.

    >>> ax = colsurf.plot_moment_curvature(section.moment_curvature([0, 1500]))
    """
    expect(curves, xr.Dataset, "curves", "the result of section.moment_curvature")
    if "ended_by" not in curves or curves.ended_by.size > _MOST_CURVES:
        raise InputError(
            f"curves must be up to {_MOST_CURVES} from section.moment_curvature; choose with .isel"
        )
    ax = axes_for(ax)
    held = "direction" if "direction" in curves.coords else "angle"
    for at in np.ndindex(curves.ended_by.shape):
        curve = curves.isel(dict(zip(curves.ended_by.dims, at, strict=True)))
        name = f"P = {curve.P.item():,g} {curve.P.units}, {held} {curve[held].item():g}°"
        outcome = curve.reason.item() or f"ended by {curve.ended_by.item()}"
        (line,) = ax.plot(curve.curvature, curve.M, label=f"{name}: {outcome}")
        knee = curve.curvature_plastic.item()
        last = (curve.curvature_plastic * curve.ductility).item()
        ax.plot(
            [0, knee, last], [curve.M[0], curve.M_plastic, curve.M_plastic], ":", color=line.get_color(), lw=1
        )
        for mark, marker in _MARKS.items():
            ax.plot(curve[f"curvature_{mark}"], curve[f"M_{mark}"], marker, color=line.get_color(), ms=5)
    for mark, marker in _MARKS.items():
        ax.plot([], [], marker, color=GREY, ms=5, label=mark.replace("yield", "first yield"))
    ax.plot([], [], ":", color=GREY, lw=1, label="bilinear fit")
    cross_hairs(ax, f"curvature ({curves.curvature.units})", f"M ({pretty(curves.M.units)})")
    return finish(ax, None, "moment-curvature")
