"""[[bars]] tables: from points or a pattern to placed bars."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import shapely

from colsurf import limits, validate
from colsurf.arrays import Array
from colsurf.errors import InputError, one_of
from colsurf.makeup import materials
from colsurf.makeup.bar_sizes import bar_size
from colsurf.makeup.materials import STRAND_KEYS, Steel
from colsurf.units import Units

_COVER = ("cover", "clear_cover")
_SHORT_FACE = 2.6  # end zones: a face with less room between its two is all end. Odd, so no drawing is on it
_ANY_STEEL = Steel(1.0, 1.0)  # for a caller that wants only the places
_ANY_GROUP = ("pattern", "size", "area", "diameter", "tie", "fy", "Es", "law", "fixed", *STRAND_KEYS)
_PATTERN_KEYS = {
    "line": ("count", "spacing", "start", "end"),
    "rectangle": ("count", "corners", *_COVER),
    "ring": ("count", "radius", "centre", "rotation", *_COVER),
    "outline": ("count", "spacing", "holes", "ends", "web", *_COVER),
}


class Group(NamedTuple):
    """Placed bars of one steel. Where `diameter` is None, the area decides."""

    points: Array  # (k, 3): x, y, area
    diameter: float | None
    steel: Steel
    tie: float | None  # diameter of the tie outside them
    fixed: bool  # whether a design leaves them as they are

    def to_mapping(self, usual: Steel) -> dict[str, Any]:
        """`usual` is the section's own steel, which need not be written again."""
        given = {"diameter": self.diameter, "tie": self.tie, "fixed": self.fixed}
        given |= {} if self.steel == usual else materials.to_mapping(self.steel)
        return {key: value for key, value in given.items() if value} | {"points": self.points.tolist()}


def parse(spec: Any, shape: shapely.Geometry, units: Units, usual: Steel = _ANY_STEEL) -> Group:
    """`usual` is the section's steel, for a group that names none."""
    pattern = None
    if isinstance(spec, Mapping) and "pattern" in spec:
        pattern = one_of("pattern", spec["pattern"], _PATTERN_KEYS)
    own = _PATTERN_KEYS[pattern] if pattern else ("points",)
    validate.table(spec, "this group", (*own, *_ANY_GROUP))
    tie = bar_size(spec["tie"], units, "tie")[0] if "tie" in spec else None
    is_strand = not set(STRAND_KEYS).isdisjoint(spec)
    steel = materials.strand(spec, units) if is_strand else materials.steel(spec, units, "", usual)
    fixed = validate.flag(spec.get("fixed", False), "fixed")
    diameter = validate.positive(spec["diameter"], "diameter") if "diameter" in spec else None
    if not pattern:
        validate.choose(spec, "points", "pattern")
        listed = validate.items(spec["points"], "points")
        limits.at_most(limits.BARS, len(listed), "bars")
        has_areas = not listed or (validate.is_list(listed[0]) and len(listed[0]) == 3)
        if not ("size" in spec or "area" in spec or (diameter and not has_areas)):
            points = validate.rows(listed, "points", "[x, y, area], or [x, y] with a `size`", 3)
            if (points[:, 2] <= 0).any():
                raise InputError(f"point {np.argmax(points[:, 2] <= 0) + 1} must have an area above zero")
            return Group(points, diameter, steel, tie, fixed)
    if "area" in spec and "size" not in spec:
        area = validate.positive(spec["area"], "area")
    else:
        key = validate.choose(spec, "size", "area", "diameter")
        diameter, area = bar_size(diameter or spec[key], units)
    if pattern:
        xy = _PLACE[pattern](
            spec, shape, _inset(pattern, spec, diameter or (4 * area / np.pi) ** 0.5, tie or 0)
        )
    else:
        xy = validate.rows(spec["points"], "points", "[x, y], as the group gives the size", 2)
    return Group(
        points=np.column_stack([xy, np.full(len(xy), area)]),
        diameter=diameter,
        steel=steel,
        tie=tie,
        fixed=fixed,
    )


def _inset(pattern: str, spec: Mapping[str, Any], diameter: float, tie: float) -> float:
    """From the face to a bar's centre; zero for a pattern that is not placed from the face."""
    if pattern == "line":
        return 0.0
    rivals = ("cover", "clear_cover", "radius")[: 3 if pattern == "ring" else 2]
    key = validate.choose(spec, *rivals)
    length = validate.positive(spec[key], key)
    return length + tie + diameter / 2 if key == "clear_cover" else length


def _count(value: Any, least: int = 1) -> int:
    count = validate.whole(value, "count", least)
    limits.at_most(limits.BARS, count, "bars")
    return count


def _gaps(spec: Mapping[str, Any], lengths: Array) -> Array:
    """How many gaps each length needs, so that none is wider than `spacing`."""
    gaps = np.maximum(np.ceil(lengths / validate.positive(spec["spacing"], "spacing") - 1e-9), 1)
    limits.at_most(limits.BARS, gaps.sum(), "bars")
    return gaps.astype(int)


def _line(spec: Mapping[str, Any], shape: shapely.Geometry, inset: float) -> Array:
    start, end = (np.array(validate.row(spec.get(key), key, "[x, y]", 2)) for key in ("start", "end"))
    if validate.choose(spec, "count", "spacing") == "count":
        return np.linspace(start, end, _count(spec["count"], 2))
    return np.linspace(start, end, _gaps(spec, np.array([np.hypot(*(end - start))]))[0] + 1)


def _rectangle(spec: Mapping[str, Any], shape: shapely.Geometry, inset: float) -> Array:
    x0, y0, x1, y1 = np.array(shape.bounds) + np.array([inset, inset, -inset, -inset])
    if x0 >= x1 or y0 >= y1:
        raise InputError(f"a cover of {inset:g} to the bars' centres leaves no room; reduce it")
    count = spec.get("count")
    if validate.is_list(count):
        nx, ny = (_count(n, 2) - 1 for n in validate.row(count, "count", "[along x, along y] or a total", 2))
    elif _count(count, 4) % 2:
        raise InputError(f"count must be even for a rectangle, got {count}")
    else:
        nx, ny = _share(np.array([x1 - x0, y1 - y0]), _count(count) // 2)
    corners = np.array([[x0, y0], [x1, y0], [x1, y1], [x0, y1], [x0, y0]])
    sides = zip(corners, corners[1:], (nx, ny, nx, ny), strict=False)
    first = 0 if validate.flag(spec.get("corners", True), "corners") else 1
    return np.vstack([np.linspace(a, b, n, endpoint=False)[first:] for a, b, n in sides])


def _ring(spec: Mapping[str, Any], shape: shapely.Geometry, inset: float) -> Array:
    solid = shapely.convex_hull(shape)
    centre = shapely.get_coordinates(solid.centroid)[0].round(9)
    if "centre" in spec:
        centre = np.array(validate.row(spec["centre"], "centre", "[x, y]", 2))
    radius = inset
    if "radius" not in spec:
        to_face = solid.exterior.distance(shapely.Point(centre))
        round_radius = (solid.area / np.pi) ** 0.5
        # A circle's polygon dips inside the true circle, from which cover is measured.
        radius = (round_radius if to_face > 0.998 * round_radius else to_face) - inset
    if radius <= 0:
        raise InputError(f"a cover of {inset:g} to the bars' centres leaves no room; reduce it")
    count = _count(spec.get("count"))
    turn = np.radians(validate.number(spec.get("rotation", 0), "rotation") + 360 * np.arange(count) / count)
    return centre + radius * np.column_stack([np.sin(turn), np.cos(turn)])


def _outline(spec: Mapping[str, Any], shape: shapely.Geometry, inset: float) -> Array:
    """A bar at each corner of the inset outline, and the rest spread evenly between."""
    core = shapely.get_parts(shape.buffer(-inset, join_style="mitre"))
    if shapely.is_empty(core).all() or len(core) != shapely.get_num_geometries(shape):
        raise InputError(f"a cover of {inset:g} to the bars' centres leaves no room in a wall; reduce it")
    with_holes = validate.flag(spec.get("holes", True), "holes")
    rings = shapely.get_rings(core) if with_holes else shapely.get_exterior_ring(core)
    runs = [run for ring in rings for run in _runs(shapely.get_coordinates(ring))]
    lengths = shapely.length(runs)
    if "ends" in spec or "web" in spec:
        return _in_zones(spec, np.array(runs), lengths)
    if validate.choose(spec, "count", "spacing") == "spacing":
        gaps = _gaps(spec, lengths)
    elif _count(spec["count"]) < len(runs):
        raise InputError(f"count must be at least {len(runs)}, for a bar in each corner")
    else:
        gaps = _share(lengths, _count(spec["count"]))
    return _along(runs, [np.arange(n) * length / n for n, length in zip(gaps, lengths, strict=True)])


def _in_zones(spec: Mapping[str, Any], runs: Array, lengths: Array) -> Array:
    """A wall's bars within some length of each corner, or all the others. A short face has only the first."""
    zone = validate.choose(spec, "ends", "web")
    end = validate.positive(spec[zone], zone)
    if "spacing" not in spec or "count" in spec:
        raise InputError(f"`{zone}` goes with `spacing`, not with `count`")

    def spread(start: float, stop: float) -> Array:
        return np.linspace(start, stop, _gaps(spec, np.array([stop - start]))[0] + 1)

    def places(length: float) -> Array:
        if length < _SHORT_FACE * end:
            return spread(0, length)[:-1] if zone == "ends" else np.empty(0)
        if zone == "web":
            return spread(end, length - end)[1:-1]
        return np.append(spread(0, end), spread(length - end, length)[:-1])

    return _along(runs, list(map(places, lengths)))


def _along(runs: Any, distances: list[Array]) -> Array:
    on = np.repeat(runs, list(map(len, distances)))
    return shapely.get_coordinates(shapely.line_interpolate_point(on, np.concatenate(distances)))


def _runs(closed: Array) -> list[shapely.LineString]:
    """A ring cut at every corner that turns by more than 20°."""
    points = closed[:-1]
    heading = np.arctan2(*np.diff(closed, axis=0).T)
    corners = np.flatnonzero(np.cos(heading - np.roll(heading, 1)) < np.cos(np.radians(20))).tolist() or [0]
    ends = [*corners[1:], corners[0] + len(points)]
    spans = zip(corners, ends, strict=True)
    return [shapely.LineString(points.take(range(a, b + 1), axis=0, mode="wrap")) for a, b in spans]


def _share(lengths: Array, total: int) -> Array:
    """Deal out `total` gaps, at least one to each length, so that the widest is as narrow as can be."""
    gaps = np.maximum(((total - len(lengths)) * lengths / lengths.sum()).astype(int), 1)
    while gaps.sum() < total:
        gaps[np.argmax((lengths / gaps).round(6))] += 1
    return gaps


_PLACE = {"line": _line, "rectangle": _rectangle, "ring": _ring, "outline": _outline}
