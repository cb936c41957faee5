"""The patterns of a [[bars]] table: a line, a rectangle, a ring, or the section's own outline."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any

import numpy as np
import shapely

from colsurf import limits, validate
from colsurf.arrays import Array
from colsurf.errors import InputError

KEYS = {
    "line": ("count", "spacing", "start", "end"),
    "rectangle": ("count", "corners", "cover", "clear_cover"),
    "ring": ("count", "radius", "centre", "rotation", "cover", "clear_cover"),
    "outline": ("count", "spacing", "holes", "ends", "web", "cover", "clear_cover"),
}
# In end zones. A shorter face has no web between its two zones. The value is odd, so that no drawing is on
# it.
_SHORT_FACE = 2.6
_CORNER = 20  # degrees through which an outline turns at a corner; a curve's polygon turns less


def place(
    pattern: str, spec: Mapping[str, Any], shape: shapely.Geometry, diameter: float, tie: float
) -> Array:
    """The centres (k, 2) of bars of that diameter, within ties of that diameter."""
    if pattern == "line":
        return _line(spec)
    if pattern == "ring":
        key = validate.choose(spec, "cover", "clear_cover", "radius")
    else:
        key = validate.choose(spec, "cover", "clear_cover")
    length = validate.positive(spec[key], key)
    if key == "radius":
        return _ring(spec, _centre(spec, shape), radius=length)

    inset = length + tie + diameter / 2 if key == "clear_cover" else length  # from the face to the centres
    if pattern == "rectangle":
        return _rectangle(spec, shape, inset)
    if pattern == "outline":
        return _outline(spec, shape, inset)
    centre = _centre(spec, shape)
    return _ring(spec, centre, radius=_radius_within(shape, centre, inset))


def _line(spec: Mapping[str, Any]) -> Array:
    start = np.array(validate.row(spec.get("start"), "start", "[x, y]", 2))
    end = np.array(validate.row(spec.get("end"), "end", "[x, y]", 2))
    if validate.choose(spec, "count", "spacing") == "count":
        return np.linspace(start, end, _count(spec["count"], 2))
    (gaps,) = _gaps(spec, np.array([np.hypot(*(end - start))]))
    return np.linspace(start, end, gaps + 1)


def _rectangle(spec: Mapping[str, Any], shape: shapely.Geometry, inset: float) -> Array:
    x0, y0, x1, y1 = np.array(shape.bounds) + np.array([inset, inset, -inset, -inset])
    if x0 >= x1 or y0 >= y1:
        raise _no_room(inset)
    count = spec.get("count")
    if validate.is_list(count):
        along_x, along_y = validate.row(count, "count", "[along x, along y] or a total", 2)
        gaps_x = _count(along_x, 2) - 1
        gaps_y = _count(along_y, 2) - 1
    else:
        total = _count(count, 4)
        if total % 2:
            raise InputError(f"count must be even for a rectangle, got {count}")
        gaps_x, gaps_y = _distribute(total // 2, np.array([x1 - x0, y1 - y0]))

    has_corners = validate.flag(spec.get("corners", True), "corners")
    corners = np.array([[x0, y0], [x1, y0], [x1, y1], [x0, y1], [x0, y0]])
    by_side = []
    for (start, end), gaps in zip(pairwise(corners), (gaps_x, gaps_y, gaps_x, gaps_y), strict=True):
        bars = np.linspace(start, end, gaps, endpoint=False)
        by_side.append(bars if has_corners else bars[1:])
    return np.vstack(by_side)


def _centre(spec: Mapping[str, Any], shape: shapely.Geometry) -> Array:
    if "centre" in spec:
        return np.array(validate.row(spec["centre"], "centre", "[x, y]", 2))
    return shapely.get_coordinates(shapely.convex_hull(shape).centroid)[0].round(9)


def _radius_within(shape: shapely.Geometry, centre: Array, inset: float) -> float:
    solid = shapely.convex_hull(shape)
    to_face = solid.exterior.distance(shapely.Point(centre))
    # A circle's polygon dips inside the true circle, from which cover is measured.
    of_true_circle = (solid.area / np.pi) ** 0.5
    if to_face > 0.998 * of_true_circle:
        to_face = of_true_circle
    if to_face <= inset:
        raise _no_room(inset)
    return float(to_face - inset)


def _ring(spec: Mapping[str, Any], centre: Array, radius: float) -> Array:
    count = _count(spec.get("count"))
    rotation = validate.number(spec.get("rotation", 0), "rotation")
    turn = np.radians(rotation + 360 * np.arange(count) / count)
    return centre + radius * np.column_stack([np.sin(turn), np.cos(turn)])


def _outline(spec: Mapping[str, Any], shape: shapely.Geometry, inset: float) -> Array:
    """A bar at each corner of the inset outline, and the rest spread evenly between."""
    core = shapely.get_parts(shape.buffer(-inset, join_style="mitre"))
    if shapely.is_empty(core).all() or len(core) != shapely.get_num_geometries(shape):
        raise InputError(f"a cover of {inset:g} to the bars' centres leaves no room in a wall; reduce it")
    with_holes = validate.flag(spec.get("holes", True), "holes")
    rings = shapely.get_rings(core) if with_holes else shapely.get_exterior_ring(core)
    faces = [face for ring in rings for face in _faces(shapely.get_coordinates(ring))]
    lengths = shapely.length(faces)
    if "ends" in spec or "web" in spec:
        return _along(faces, _in_zones(spec, lengths))

    if validate.choose(spec, "count", "spacing") == "spacing":
        gaps = _gaps(spec, lengths)
    elif _count(spec["count"]) < len(faces):
        raise InputError(f"count must be at least {len(faces)}, for a bar in each corner")
    else:
        gaps = _distribute(_count(spec["count"]), lengths)
    return _along(faces, [np.arange(n) * length / n for n, length in zip(gaps, lengths, strict=True)])


def _in_zones(spec: Mapping[str, Any], lengths: Array) -> list[Array]:
    """Distances along each face of a wall: those within some length of a corner, or all the others."""
    zone = validate.choose(spec, "ends", "web")
    end_length = validate.positive(spec[zone], zone)
    if "spacing" not in spec or "count" in spec:
        raise InputError(f"`{zone}` goes with `spacing`, not with `count`")

    def spread(start: float, stop: float) -> Array:
        (gaps,) = _gaps(spec, np.array([stop - start]))
        return np.linspace(start, stop, gaps + 1)

    def distances(length: float) -> Array:
        """The bar at the far corner belongs to the next face."""
        if length < _SHORT_FACE * end_length:
            return spread(0, length)[:-1] if zone == "ends" else np.empty(0)
        if zone == "web":
            return spread(end_length, length - end_length)[1:-1]
        return np.append(spread(0, end_length), spread(length - end_length, length)[:-1])

    return [distances(length) for length in lengths]


def _along(faces: list[shapely.LineString], distances: list[Array]) -> Array:
    face_of_bar = np.repeat(np.array(faces), [len(each) for each in distances])
    return shapely.get_coordinates(shapely.line_interpolate_point(face_of_bar, np.concatenate(distances)))


def _faces(closed: Array) -> list[shapely.LineString]:
    """A ring, cut at every corner."""
    points = closed[:-1]
    heading = np.arctan2(*np.diff(closed, axis=0).T)
    is_corner = np.cos(heading - np.roll(heading, 1)) < np.cos(np.radians(_CORNER))
    corners = np.flatnonzero(is_corner).tolist() or [0]
    faces = []
    for start, end in pairwise([*corners, corners[0] + len(points)]):
        faces.append(shapely.LineString(points.take(range(start, end + 1), axis=0, mode="wrap")))
    return faces


def _count(value: Any, minimum: int = 1) -> int:
    count = validate.whole(value, "count", minimum)
    limits.at_most(limits.BARS, count, "bars")
    return count


def _gaps(spec: Mapping[str, Any], lengths: Array) -> Array:
    """How many gaps each length needs, so that none is wider than `spacing`."""
    spacing = validate.positive(spec["spacing"], "spacing")
    gaps = np.maximum(np.ceil(lengths / spacing - 1e-9), 1)
    limits.at_most(limits.BARS, gaps.sum(), "bars")
    return gaps.astype(int)


def _distribute(total: int, lengths: Array) -> Array:
    """So many gaps, at least one to each length, such that the widest is as narrow as can be."""
    in_proportion = (total - len(lengths)) * lengths / lengths.sum()
    gaps = np.maximum(in_proportion.astype(int), 1)
    while gaps.sum() < total:
        widest = np.argmax((lengths / gaps).round(6))
        gaps[widest] += 1
    return gaps


def _no_room(inset: float) -> InputError:
    return InputError(f"a cover of {inset:g} to the bars' centres leaves no room; reduce it")
