"""A section under a load, and moment-curvature curves."""

from typing import Any

import numpy as np
import shapely
import xarray as xr

from colsurf.arrays import Array
from colsurf.display import thumbnail
from colsurf.errors import InputError, expect, need
from colsurf.plot import content
from colsurf.plot.canvas import (
    GREY,
    RED,
    add_title_and_legend,
    add_to_legend,
    axes_for,
    draw_discs,
    fill_shape,
    label_axes,
)
from colsurf.response.stresses import body_for
from colsurf.section.section import Section, internals_of, makeup_of, units_of
from colsurf.units import pretty

_PIXELS = 400
_MAX_CURVES = 12  # more could not be told apart
_STEEL_STRESSES = ("bar_least", "bar_most", "shape_least", "shape_most")
_MARKS = {"cracking": "v", "yield": "o", "peak": "^", "end": "X"}


def plot_stresses(section: Section, stresses: xr.Dataset, *, ax: Any = None) -> Any:
    """A section coloured by its stresses under one load, with the neutral axis.

    Args:
        section: The section that gave the stresses.
        stresses: One load of `section.stresses`, such as `found.isel(load=0)`.
        ax: Matplotlib axes to draw on. The default is a new figure.

    Returns:
        The axes.

    >>> ax = colsurf.plot_stresses(section, section.stresses(300, 200, 40))
    """
    expect(section, Section, "section", "a Section")
    expect(stresses, xr.Dataset, "stresses", "the result of section.stresses")
    is_one_load = "bars" in stresses and stresses.strain.size == 1
    if not (is_one_load and np.array_equal([stresses.x, stresses.y], [section.bars.x, section.bars.y])):
        raise InputError("stresses must be of one load on this section; choose it with .isel(load=0)")
    if stresses.strain.isnull():
        raise InputError(f"there is nothing to draw: {stresses.reason.item()}")
    ax = axes_for(ax)
    units = units_of(section)
    size = content.size_of(section)
    concrete = stresses.concrete.item()
    steel = [stresses[name].item() for name in _STEEL_STRESSES if name in stresses]
    scales = _colour_scales(min(stresses.concrete_least.item(), 0), concrete, steel)

    _draw_pieces(ax, section, stresses, scales)
    centres = np.column_stack([section.bars.x, section.bars.y])
    diameters = np.maximum(section.bars.diameter, size / 70)  # large enough to show a colour
    draw_discs(ax, centres, diameters, array=stresses.bars.values.ravel(), **scales["steel"])
    _draw_neutral_axis(ax, section, stresses)
    add_to_legend(
        ax, f"concrete up to {concrete:.3g}; steel from {min(steel):.4g} to {max(steel):.4g} {units.stress}"
    )
    for name, scale in scales.items():
        shades = need("matplotlib.cm", "plot").ScalarMappable(**scale)
        ax.figure.colorbar(shades, ax=ax, shrink=0.7, label=f"{name} ({units.stress}, compression positive)")

    x0, y0, x1, y1 = section.shape.bounds
    pad = 0.07 * size
    ax.set(xlim=(x0 - pad, x1 + pad), ylim=(y0 - pad, y1 + pad))
    ax.set(xlabel=f"x ({units.length})", ylabel=f"y ({units.length})")
    ax.locator_params(nbins=5)
    P, Mx, My = (stresses[name].item() for name in ("P", "Mx", "My"))
    add_to_legend(ax, f"P = {P:g} {units.force}, Mx = {Mx:g} and My = {My:g} {pretty(units.moment)}")
    return add_title_and_legend(ax, section, "stresses", columns=1)


def _colour_scales(min_concrete: float, max_concrete: float, steel: list[float]) -> dict[str, dict[str, Any]]:
    """No scale may have a range of zero. The steel's is centred on zero."""
    normalize = need("matplotlib.colors", "plot").Normalize
    if max_concrete <= min_concrete:
        max_concrete = 1
    max_steel = max(map(abs, steel)) or 1
    return {
        "concrete": {"cmap": "YlOrBr", "norm": normalize(min_concrete, max_concrete)},
        "steel": {"cmap": "coolwarm", "norm": normalize(-max_steel, max_steel)},
    }


def _slope(stresses: xr.Dataset) -> Array:
    """The slope of the strain along x and y."""
    return np.array([stresses.curvature_y.item(), -stresses.curvature_x.item()])


def _draw_pieces(ax: Any, section: Section, stresses: xr.Dataset, scales: dict[str, dict[str, Any]]) -> None:
    """Each is a picture of its law's stress over the whole section, clipped to its own shape."""
    makeup = makeup_of(section)
    materials = internals_of(section).materials
    body, _ = body_for(materials, stresses.attrs["state"], stresses.attrs["creep"], at_transfer=True)
    x0, y0, x1, y1 = section.shape.bounds
    grid = np.dstack(np.meshgrid(np.linspace(x0, x1, _PIXELS), np.linspace(y0, y1, _PIXELS)))
    strains = stresses.strain.item() + (grid - makeup.outline.centroid) @ _slope(stresses)
    for piece, region, fill in zip(makeup.pieces, body.regions, thumbnail.fills(makeup), strict=True):
        fill_shape(ax, piece.shape, facecolor=fill, edgecolor="none", zorder=0)
        stress = np.ma.masked_equal(region.law.stress(strains), 0)  # so that cracked concrete stays grey
        scale = scales["steel" if piece.is_steel else "concrete"]
        image = ax.imshow(stress, origin="lower", extent=(x0, x1, y0, y1), **scale)
        edge = fill_shape(ax, piece.shape, facecolor="none", edgecolor="#333", zorder=2)
        image.set_clip_path(edge)


def _draw_neutral_axis(ax: Any, section: Section, stresses: xr.Dataset) -> None:
    """Unless it lies far outside the section."""
    c = stresses.c.item()
    if not np.isfinite(c):
        return
    slope = _slope(stresses)
    nearest = makeup_of(section).outline.centroid - stresses.strain.item() * slope / (slope @ slope)
    if shapely.Point(nearest).distance(section.shape) < content.size_of(section):
        along = np.array([slope[1], -slope[0]]) / np.hypot(*slope)
        label = f"neutral axis: {stresses.angle.item():.1f}°, c = {c:.4g} {units_of(section).length}"
        ax.axline(nearest, nearest + along, color=RED, ls="--", label=label)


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
    if "ended_by" not in curves or curves.ended_by.size > _MAX_CURVES:
        raise InputError(
            f"curves must be up to {_MAX_CURVES} from section.moment_curvature; choose with .isel"
        )
    ax = axes_for(ax)
    way = "direction" if "direction" in curves.coords else "angle"
    for at in np.ndindex(curves.ended_by.shape):
        curve = curves.isel(dict(zip(curves.ended_by.dims, at, strict=True)))
        name = f"P = {curve.P.item():,g} {curve.P.units}, {way} {curve[way].item():g}°"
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
    label_axes(ax, f"curvature ({curves.curvature.units})", f"M ({pretty(curves.M.units)})")
    return add_title_and_legend(ax, None, "moment-curvature")
