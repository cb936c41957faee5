"""From the closed and loose curves of a drawing to the concrete."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely

from colsurf import limits
from colsurf.arrays import Array
from colsurf.errors import InputError
from colsurf.io.dxf.figures import Figure

HINT = "name the concrete's layer with `layer`, and the bars' with `bar_layer`"


class Ring(NamedTuple):
    polygon: shapely.Polygon
    layer: str


def rings_of(figures: list[Figure], gap: float) -> tuple[list[Ring], Array]:
    """Closed outlines, once ends within `gap` are made to meet; and the runs of lines that close none."""
    rings = []
    loose = []
    for figure in figures:
        points = figure.outline
        if len(points) > 3 and np.hypot(*(points[0] - points[-1])) <= gap:
            rings.append(Ring(shapely.Polygon(points[:-1]), figure.layer))
        else:
            loose.append(figure)
    left = np.empty(0, dtype=object)
    if loose:
        lines = _met([figure.points for figure in loose], gap)
        faces, *leftovers = shapely.polygonize_full(list(set(shapely.normalize(lines))))
        edges = shapely.get_exterior_ring(shapely.get_parts(faces))
        nearest = shapely.STRtree(lines).nearest(shapely.line_interpolate_point(edges, gap))
        rings += [Ring(shapely.Polygon(edge), loose[k].layer) for edge, k in zip(edges, nearest, strict=True)]
        left = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(shapely.get_parts(leftovers))))
    if not rings:
        raise InputError(f"found no closed outline; close it, or {HINT}")
    limits.at_most(limits.VERTICES, sum(len(ring.polygon.exterior.coords) - 1 for ring in rings), "vertices")
    for ring in rings:
        if not ring.polygon.is_valid:
            reason = shapely.is_valid_reason(ring.polygon)
            raise InputError(
                f"an outline on layer {ring.layer!r} crosses itself ({reason}); redraw it, or {HINT}"
            )
    return rings, left


def _met(lines: list[Array], gap: float) -> Array:
    ends = np.array([line[k] for line in lines for k in (0, -1)])
    distinct, back = np.unique(ends, axis=0, return_inverse=True)
    points = shapely.points(distinct)
    end, neighbour = shapely.STRtree(points).query(points, predicate="dwithin", distance=gap)
    first = np.arange(len(distinct))
    np.minimum.at(first, end, neighbour)
    moved = distinct[first[back]].reshape(-1, 2, 2)
    return np.array(
        [shapely.LineString([a, *line[1:-1], b]) for line, (a, b) in zip(lines, moved, strict=True)]
    )


def nesting(rings: list[Ring]) -> tuple[list[Ring], Array]:
    """The rings without repeats, and for each the one next outside it, or -1."""
    polygons = np.array([ring.polygon for ring in rings])
    areas = shapely.area(polygons)
    tree = shapely.STRtree(polygons)
    parent = np.full(len(rings), -1)
    repeats = np.zeros(len(rings), dtype=bool)
    for k in np.argsort(-areas, kind="stable"):  # outermost first
        near = tree.query(polygons[k], predicate="intersects")
        near = near[((areas[near] > areas[k]) | ((areas[near] == areas[k]) & (near < k))) & ~repeats[near]]
        limits.at_most(20, len(near), "outlines within each other")
        shared = shapely.area(shapely.intersection(polygons[near], polygons[k])) / areas[k]
        if (crossed := (shared > 1e-9) & (shared < 1 - 1e-9)).any():
            layers = " and ".join(sorted({repr(rings[j].layer) for j in (k, near[crossed][0])}))
            raise InputError(f"two outlines cross, on layer {layers}; join or part them, or {HINT}")
        if (around := near[shared > 0.5]).size:
            parent[k] = around[areas[around].argmin()]
            repeats[k] = areas[k] > (1 - 1e-9) * areas[parent[k]]
    renumbered = np.append(np.cumsum(~repeats) - 1, -1)
    return [ring for ring, repeat in zip(rings, repeats, strict=True) if not repeat], renumbered[
        parent[~repeats]
    ]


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
