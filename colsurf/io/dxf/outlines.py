"""From the closed and loose curves of a drawing to the concrete."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely

from colsurf import limits
from colsurf.arrays import Array
from colsurf.errors import InputError
from colsurf.io.dxf.figures import GAP, Figure

HINT = "name the concrete's layer with `layer`, and the bars' with `bar_layer`"


_MAX_NESTING = 20  # outlines within each other; each adds to the time for every one inside it


class Ring(NamedTuple):
    polygon: shapely.Polygon
    layer: str


def rings_of(figures: list[Figure]) -> tuple[list[Ring], Array]:
    """The closed outlines, and the runs of lines that close none."""
    rings = [Ring(shapely.Polygon(each.outline[:-1]), each.layer) for each in figures if each.is_closed]
    chained, loose = _chained([each for each in figures if not each.is_closed])
    rings += chained
    if not rings:
        raise InputError(f"found no closed outline; close it, or {HINT}")
    limits.at_most(limits.VERTICES, sum(len(ring.polygon.exterior.coords) - 1 for ring in rings), "vertices")
    for ring in rings:
        if not ring.polygon.is_valid:
            reason = shapely.is_valid_reason(ring.polygon)
            raise InputError(
                f"an outline on layer {ring.layer!r} crosses itself ({reason}); redraw it, or {HINT}"
            )
    return rings, loose


def _chained(figures: list[Figure]) -> tuple[list[Ring], Array]:
    """As `rings_of`, for curves that are not closed by themselves. A ring takes the layer of one of them."""
    if not figures:
        return [], np.empty(0, dtype=object)
    lines = _met([figure.points for figure in figures])
    faces, *leftovers = shapely.polygonize_full(list(set(shapely.normalize(lines))))
    edges = shapely.get_exterior_ring(shapely.get_parts(faces))
    first_line = shapely.STRtree(lines).nearest(shapely.line_interpolate_point(edges, GAP))
    rings = [Ring(shapely.Polygon(edge), figures[k].layer) for edge, k in zip(edges, first_line, strict=True)]
    loose = shapely.line_merge(shapely.multilinestrings(shapely.get_parts(leftovers)))
    return rings, shapely.get_parts(loose)


def _met(lines: list[Array]) -> Array:
    """The ends, with each end moved onto the first end that lies within the gap of it."""
    ends = np.array([line[k] for line in lines for k in (0, -1)])
    distinct, place_of_end = np.unique(ends, axis=0, return_inverse=True)
    points = shapely.points(distinct)
    point, neighbour = shapely.STRtree(points).query(points, predicate="dwithin", distance=GAP)
    first_neighbour = np.arange(len(distinct))
    np.minimum.at(first_neighbour, point, neighbour)
    moved = distinct[first_neighbour[place_of_end]].reshape(-1, 2, 2)
    pairs = zip(lines, moved, strict=True)
    return np.array([shapely.LineString([start, *line[1:-1], end]) for line, (start, end) in pairs])


def nesting(rings: list[Ring]) -> tuple[list[Ring], Array]:
    """The rings without repeats, and for each the one next outside it, or -1."""
    polygons = np.array([ring.polygon for ring in rings])
    areas = shapely.area(polygons)
    tree = shapely.STRtree(polygons)
    parent = np.full(len(rings), -1)
    is_repeat = np.zeros(len(rings), dtype=bool)
    for k in np.argsort(-areas, kind="stable"):  # outermost first
        near = tree.query(polygons[k], predicate="intersects")
        comes_first = (areas[near] > areas[k]) | ((areas[near] == areas[k]) & (near < k))
        near = near[comes_first & ~is_repeat[near]]
        limits.at_most(_MAX_NESTING, len(near), "outlines within each other")

        fraction_inside = shapely.area(shapely.intersection(polygons[near], polygons[k])) / areas[k]
        crossing = near[(fraction_inside > 1e-9) & (fraction_inside < 1 - 1e-9)]
        if crossing.size:
            layers = " and ".join(sorted({repr(rings[k].layer), repr(rings[crossing[0]].layer)}))
            raise InputError(f"two outlines cross, on layer {layers}; join or separate them, or {HINT}")
        around = near[fraction_inside > 0.5]
        if around.size:
            parent[k] = around[areas[around].argmin()]
            is_repeat[k] = areas[k] > (1 - 1e-9) * areas[parent[k]]

    kept = [ring for ring, repeat in zip(rings, is_repeat, strict=True) if not repeat]
    new_number = np.append(np.cumsum(~is_repeat) - 1, -1)  # the last keeps -1 as it is
    return kept, new_number[parent[~is_repeat]]


def filled(rings: list[Ring], parent: Array) -> shapely.Geometry:
    """A ring inside an odd number of others is a hole."""
    shape = shapely.Polygon()
    for depth, level in enumerate(_levels(parent)):
        layer = shapely.union_all([rings[k].polygon for k in level])
        shape = shape.difference(layer) if depth % 2 else shape.union(layer)
    return shape


def _levels(parent: Array) -> Iterator[Array]:
    level = np.flatnonzero(parent < 0)
    while level.size:
        yield level
        level = np.flatnonzero(np.isin(parent, level))
