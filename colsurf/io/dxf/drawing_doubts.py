"""Doubts on what was read from a drawing, and on what was skipped. Lengths are in mm."""

from collections import Counter
from collections.abc import Iterator

import numpy as np
import shapely

from colsurf.arrays import Array
from colsurf.doubts import Doubt
from colsurf.io.dxf import layers
from colsurf.io.dxf.circles import MAX_COVER, bars_of, contains_a_bar, diameter_of
from colsurf.io.dxf.figures import Figure
from colsurf.io.dxf.outlines import HINT
from colsurf.names import listing
from colsurf.section.plausibility import LARGEST_BAR

_UNREAD = ("REGION", "3DSOLID", "MPOLYGON", "MLINE", "ACAD_PROXY_ENTITY", "external reference")
_SMALLEST_DUCT = 45  # in diameter; few bars are larger


def of_skipped(shape: shapely.Geometry, bars: Array, loose: Array, rest: list[Figure]) -> Iterator[Doubt]:
    """What was skipped, and might have been a hole or a bar. `loose` are lines that close no outline."""
    for line in loose:
        start, end = shapely.get_point(line, [0, -1])
        nearly_closes = start.distance(end) < line.length / 2
        if nearly_closes and shape.contains(line) and not contains_a_bar(line.convex_hull, bars):
            cause = f"lines near ({start.x:.0f}, {start.y:.0f}) mm nearly close a hole, and are left out"
            yield Doubt("drawing", cause, "close them, or move them to another layer")
            break
    lost = Counter(f"{each.kind} on {each.layer!r}" for each in rest if _may_matter(each, shape, bars))
    if lost:
        what = listing(f"{count} {name}" for name, count in lost.items())
        cause = f"left out {what}, which may be bars or holes"
        yield Doubt("drawing", cause, f"draw those as circles and polylines, and {HINT}")


def _may_matter(figure: Figure, shape: shapely.Geometry, bars: Array) -> bool:
    if figure.kind == "HATCH" and layers.is_for_voids(figure.layer):
        return True
    if figure.kind == "hatch island" and _is_solid_at(shape, figure.points, bars):
        return True
    if layers.is_for_ties_or_notes(figure.layer):
        return False
    return figure.kind in _UNREAD or _may_be_a_hole(figure, shape, bars)


def _is_solid_at(shape: shapely.Geometry, points: Array, bars: Array) -> bool:
    """Whether concrete was read within an island that a hatch leaves bare, other than around a bar."""
    island = shapely.convex_hull(shapely.multipoints(points))
    is_mostly_solid = shape.intersection(island).area > island.area / 2
    return is_mostly_solid and not contains_a_bar(island, bars)


def _may_be_a_hole(figure: Figure, shape: shapely.Geometry, bars: Array) -> bool:
    """A closed figure in the concrete that is no tie, as it goes around no bar."""
    if not figure.is_closed:
        return False
    if not len(bars) and not layers.is_for_voids(figure.layer):  # with no bars, a tie cannot be told apart
        return False
    inside = shapely.convex_hull(shapely.multipoints(figure.outline))
    return shape.contains(inside) and not contains_a_bar(inside, bars)


def of_separate_outlines(shape: shapely.Geometry) -> Iterator[Doubt]:
    count = shapely.get_num_geometries(shape)
    if count > 1:
        cause = f"its {count} separate outlines are taken to act as one section, but may be separate details"
        yield Doubt("drawing", cause, "confirm it by naming their `layer`, or leave one in the drawing")


def of_circles(shape: shapely.Geometry, circles: list[Figure], rest: list[Figure]) -> Iterator[Doubt]:
    """A circle is surely a bar only if its layer's name or its place says so, and nothing covers it."""
    suspect = sorted({each.layer for each in circles if layers.is_for_other_bars(each.layer)})
    if suspect:
        cause = f"the circles on layer {listing(map(repr, suspect))} are read as bars"
        yield Doubt("drawing", cause, "name the bars' layers with `bar_layer`")
    if any(each.kind == "WIPEOUT" for each in rest):
        yield Doubt(
            "drawing", "a wipeout may hide bars, which are still read", "erase it, and what it covers"
        )

    x, y, area = bars_of([each for each in circles if not layers.is_for_bars(each.layer)]).T
    is_deep = shapely.distance(shape.boundary, shapely.points(x, y)) > MAX_COVER + LARGEST_BAR / 2
    sizes, counts = np.unique(area.round(), return_counts=True)
    is_only_one_of_its_size = np.isin(area.round(), sizes[counts == 1])
    odd = np.flatnonzero(is_deep | is_only_one_of_its_size | (diameter_of(area) > _SMALLEST_DUCT))
    if odd.size:
        cause = f"the circle at ({x[odd[0]]:.0f}, {y[odd[0]]:.0f}) mm is read as a bar, but may be a duct"
        yield Doubt("drawing", cause, "name the bars' layer with `bar_layer`")
