"""Where the bars lie: their cover and spacing, and whether they are in the concrete at all."""

from collections.abc import Iterator

import numpy as np
import shapely

from colsurf.arrays import Array
from colsurf.doubts import Doubt
from colsurf.errors import InputError
from colsurf.makeup.makeup import Makeup
from colsurf.mechanics.parts import Bars

_CORNER = 30.0  # degrees through which the outline turns at a corner; a curve's polygon turns less
_ASIDE = 50.0  # mm by which a corner's bar may lie farther off, for unequal covers or a chamfer
_MAX_POINTS = 200_000  # on a walk around the faces, which bounds its time


def clear_covers(shape: shapely.Geometry, bars: Bars) -> Array:
    boundary = shape.boundary
    shapely.prepare(boundary)
    to_centres = shapely.length(shapely.shortest_line(boundary, shapely.points(bars.x, bars.y)))
    return to_centres - bars.diameter / 2


def neighbours(bars: Bars) -> tuple[Array, Array, Array]:
    """Pairs of bars, which include the closest pair of all, and the clear distance of each pair.

    They are the sides of the Delaunay triangles, so there are few however the bars crowd together.
    """
    xy = bars.x + 1j * bars.y  # complex numbers sort along x and then y
    order = np.argsort(xy)
    centres = shapely.multipoints(np.column_stack([bars.x, bars.y]))
    side_ends = shapely.get_coordinates(shapely.delaunay_triangles(centres, only_edges=True)) @ [1, 1j]
    by_triangles = order[np.searchsorted(xy[order], side_ends)].reshape(-1, 2)
    # Bars on one spot, or all in one line, make no triangles. They are neighbours in the sorted order.
    by_order = np.column_stack([order[:-1], order[1:]])
    a, b = np.unique(np.sort(np.vstack([by_triangles, by_order])), axis=0).T
    return a, b, abs(xy[a] - xy[b]) - (bars.diameter[a] + bars.diameter[b]) / 2


def widest_spacing(shape: shapely.Geometry, bars: Bars, step: float) -> float:
    """Walk around each face, and note the nearest bar at each step. Gives the longest jump of that bar."""
    step = max(step, shape.length / _MAX_POINTS)
    rings = shapely.segmentize(shapely.get_rings(shapely.get_parts(shape)), step)
    walk, ring = shapely.get_coordinates(rings, return_index=True)
    nearest = shapely.STRtree(shapely.points(bars.x, bars.y)).nearest(shapely.points(walk))
    x = bars.x[nearest]
    y = bars.y[nearest]
    jumps = np.hypot(np.diff(x), np.diff(y))[np.diff(ring) == 0]
    to_nearest = np.hypot(x - walk[:, 0], y - walk[:, 1])  # a stretch past the last bar is a spacing too
    return float(max(jumps.max(), to_nearest.max()))


def bare_corners(makeup: Makeup) -> int:
    """How many outward corners have no bar: none as near as a corner bar with the usual cover would be."""
    bare = 0
    bars = shapely.points(makeup.bars.x, makeup.bars.y)
    tree = shapely.STRtree(bars)
    usual_depth = np.median(shapely.distance(bars, makeup.shape.boundary))
    for part in shapely.get_parts(shapely.orient_polygons(makeup.shape)):
        vertices = shapely.get_coordinates(shapely.remove_repeated_points(part.exterior))[:-1]
        onward = (np.roll(vertices, -1, axis=0) - vertices) @ [1, 1j]
        turn = np.angle(onward / np.roll(onward, 1))
        is_corner = turn > np.radians(_CORNER)
        corners = shapely.points(vertices[is_corner])
        nearest = bars[tree.nearest(corners)]
        depth = np.minimum(shapely.distance(nearest, part.exterior), usual_depth)
        if_in_the_corner = depth / np.cos(turn[is_corner] / 2)
        bare += (shapely.distance(nearest, corners) > if_in_the_corner + _ASIDE / makeup.units.mm).sum()
    return int(bare)


def check_placement(shape: shapely.Geometry, bars: Bars) -> Iterator[Doubt]:
    """Refuse bars that are not in the concrete, and doubt those that overlap or break the face."""

    def name(k: int) -> str:
        return f"bar {k + 1} at ({bars.x[k]:g}, {bars.y[k]:g})"

    if not len(bars.x):
        return
    outside = np.flatnonzero(~shapely.contains_xy(shape, bars.x, bars.y))
    if outside.size:
        raise InputError(
            f"bars: the centre of {name(outside[0])} is outside the concrete ({outside.size} in all); "
            "move it inside, and check that bars and shape share their origin and units"
        )
    if bars.area.sum() > 0.5 * shape.area:
        raise InputError(
            f"bars: their area is {bars.area.sum() / shape.area:.0%} of the section's; check their units"
        )
    slack = 1e-3 * bars.diameter  # so that bars which only touch raise no doubt
    exposed = np.flatnonzero(clear_covers(shape, bars) < -slack)
    if exposed.size:
        cause = f"{name(exposed[0])} breaks the face of the concrete ({exposed.size} in all)"
        yield Doubt("bars", cause, "move it in, or check its size")
    a, b, clear = neighbours(bars)
    overlaps = np.flatnonzero(clear < -slack[a])
    if overlaps.size:
        first = overlaps[0]
        cause = (
            f"{name(a[first])} overlaps {name(b[first])}, and both are included ({overlaps.size} pairs in "
            "all)"
        )
        yield Doubt("bars", cause, "remove any bar that is given twice")
