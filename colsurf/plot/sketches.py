"""`plot_section` and `plot_curves` again as SVG, for a page that has a hundred of them."""

import numpy as np
import shapely

from colsurf.arrays import Array, Columns
from colsurf.display import thumbnail
from colsurf.loads.columns import worst_first
from colsurf.plot import content
from colsurf.plot.canvas import AMBER, BLUE, GREY, RED, title_of
from colsurf.plot.svg import HATCHED, Chart
from colsurf.section.section import Section, makeup_of, model_of, units_of
from colsurf.surface.surface import Surface
from colsurf.units import pretty

_MARGIN = 0.05  # around the curves, of their range


def section_svg(section: Section, state: content.StateShown | None) -> str:
    units = units_of(section)
    chart = Chart(content.frame_of(section), to_scale=True)
    pieces = makeup_of(section).pieces
    for piece, fill in zip(pieces, thumbnail.fills(makeup_of(section)), strict=True):
        chart.area(
            _rings(piece.shape), piece.name(units) if len(pieces) > 1 else "", fill=fill, stroke="#333"
        )
    if state and state.stressed.area > 0:
        chart.area(
            _rings(state.stressed), "stressed concrete", fill=AMBER, fill_opacity=0.6, stroke="#a5720a"
        )
        chart.area(_rings(state.stressed), fill=HATCHED)  # for a page that is printed in grey
    if state and state.axis is not None:
        chart.line_through(state.axis, state.label, stroke=RED, stroke_width=1.5, stroke_dasharray="6 3")
    _draw_bars(chart, section, state)
    _draw_axes(chart, section)
    for length in content.lengths(section):
        chart.text(length.at, length.text, length.rotation)
        if length.ends is not None:
            chart.line(length.ends, stroke="#333", stroke_width=0.7)
            chart.markers(length.ends, "+", stroke="#333", stroke_width=0.7)
    return chart.svg(title_of(section, "section"), f"x ({units.length})", f"y ({units.length})")


def _rings(shape: shapely.Geometry) -> list[Array]:
    return [shapely.get_coordinates(ring) for ring in shapely.get_rings(shapely.get_parts(shape))]


def _draw_bars(chart: Chart, section: Section, state: content.StateShown | None) -> None:
    bars = section.bars
    centres = np.column_stack([bars.x, bars.y])
    diameters = content.bar_widths(section)
    in_tension = state.in_tension if state else np.zeros(len(centres), dtype=bool)
    for which, fill, label in ((~in_tension, "#111", "bar"), (in_tension, "#7fc4ff", "bar in tension")):
        if which.any():
            chart.discs(centres[which], diameters[which], label, fill=fill, stroke="#111", stroke_width=0.7)


def _draw_axes(chart: Chart, section: Section) -> None:
    centroid = np.array(section.properties.centroid)
    for name, arm in zip("xy", 0.2 * content.size_of(section) * np.eye(2), strict=True):
        chart.line([centroid, centroid + 0.85 * arm], stroke=GREY)
        chart.text(centroid + arm, name, fill=GREY)
    for axis in content.principal_axes(section):
        chart.line_through(axis, "principal axes", stroke=GREY, stroke_width=0.6, stroke_dasharray="6 2 1 2")
    chart.markers(centroid, "+", "centroid", stroke=BLUE)
    chart.markers(section.properties.plastic_centroid, "D", "plastic centroid", fill="none", stroke=BLUE)


def curves_svg(surface: Surface, direction: float, results: Columns) -> str:
    model = model_of(surface.section)
    loads = content.in_plane(results, direction)
    at = np.column_stack([loads.M, loads.P])
    nominal = []
    design = []
    marks = []
    for sign, way in ((1, direction), (-1, direction + 180)):
        curve = surface.pm_curve(way, nominal=True)
        nominal.append(np.column_stack([sign * curve.Mn.values, curve.Pn.values]))
        curve = surface.pm_curve(way)
        design.append(np.column_stack([sign * curve.Mr.values, curve.Pr.values]))
        for name, marker, M, P in content.control_points(curve, model.reduction):
            marks.append((np.column_stack([sign * M, P]), marker, name))

    chart = Chart(_frame_round(np.vstack([*nominal, *design, at, (0, model.cap)])))
    for points in nominal:
        chart.line(points, "nominal", stroke=GREY, stroke_dasharray="5 2")
    for points in design:
        chart.line(points, "design", stroke=BLUE, stroke_width=1.8)
    for points, marker, name in marks:
        chart.markers(points, marker, name, fill=BLUE)
    if np.isfinite(model.cap):
        level = [(chart.low[0], model.cap), (chart.high[0], model.cap)]
        chart.line(level, content.cap_label(surface), stroke=BLUE, stroke_width=0.8, stroke_dasharray="1 2")
    for shown in content.loads_shown(loads.ratio):
        if shown.passes:
            chart.markers(at[shown.which], "o", shown.label, fill="none", stroke="#222", stroke_width=0.8)
        else:
            chart.markers(at[shown.which], "X", shown.label, fill=RED, stroke="white", stroke_width=0.4)
    if loads.governing:
        chart.callout(at[worst_first(loads.ratio)[0]], loads.governing)
    chart.legend(loads.left_out)
    x_name = f"M in direction {direction:.4g}° ({pretty(model.units.moment)})"
    return chart.svg(title_of(surface.section, "P–M curves"), x_name, f"P ({model.units.force})", grid=True)


def _frame_round(points: Array) -> Array:
    finite = points[np.isfinite(points).all(1)]
    margin = _MARGIN * np.ptp(finite, axis=0)
    return np.array([finite.min(0) - margin, finite.max(0) + margin])
