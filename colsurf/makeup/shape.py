"""The [shape] table: from a mapping to a valid Shapely geometry, and back."""

import json
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import shapely

from colsurf import limits, validate
from colsurf.arrays import Array
from colsurf.errors import InputError, within

CIRCLE_SIDES = 96
CIRCLE_DIP = (np.pi / CIRCLE_SIDES) ** 2 / 12 * 1.01  # of the diameter: how far its sides lie within it
_ARC_SIDES = 8  # of a fillet or a rounded corner
_KINDS = ("outline", "rectangle", "circle", "L", "T", "C", "I", "tube", "parts", "wkt", "geojson")


def circle(diameter: float, centre: tuple[float, float] = (0, 0)) -> shapely.Polygon:
    """A regular polygon with the circle's true area."""
    turn = 2 * np.pi / CIRCLE_SIDES
    radius = diameter / 2 * np.sqrt(turn / np.sin(turn))
    # This phase puts the outline on the true circle along both axes, where depths are mostly measured.
    angles = turn * (np.arange(CIRCLE_SIDES) + 0.5 - 12**-0.5)
    return shapely.Polygon(np.column_stack([np.cos(angles), np.sin(angles)]) * radius + centre)


def parse(spec: Any) -> shapely.Geometry:
    """A Polygon or MultiPolygon from a [shape] table or a Shapely geometry."""
    if isinstance(spec, shapely.Geometry):
        return _checked(spec)
    spec = validate.table(spec, "shape", (*_KINDS, "holes", "wall", "radius", "rotation", "offset"))
    with within("shape"):
        kind = validate.choose(spec, *_KINDS)
        if "wall" in spec and kind not in ("rectangle", "circle"):
            raise InputError("`wall` goes with `rectangle` or `circle`; use `holes`")
        if "radius" in spec and kind not in ("rectangle", "tube", "I"):
            raise InputError("`radius` goes with `rectangle`, `tube` or `I`")
        radius = validate.positive(spec["radius"], "radius") if spec.get("radius", 0) != 0 else 0.0
        solid = _solid(kind, spec[kind], spec.get("wall"), radius)
        holes = validate.items(spec.get("holes", []), "holes")
        _check_count(solid, sum(max(len(hole) - 1, 3) for hole in holes if validate.is_list(hole)))
        return _placed(
            _checked(_pierced(solid, [_ring(hole, f"hole {k}") for k, hole in enumerate(holes, 1)])), spec
        )


def _placed(shape: shapely.Geometry, spec: Mapping[str, Any]) -> shapely.Geometry:
    """Turned anticlockwise about (0, 0), and then moved."""
    if "rotation" not in spec and "offset" not in spec:
        return shape
    turn = np.radians(validate.number(spec.get("rotation", 0), "rotation"))
    cos, sin = np.round([np.cos(turn), np.sin(turn)], 15)
    offset = validate.row(spec.get("offset", [0, 0]), "offset", "[x, y]", 2)
    return shapely.transform(shape, lambda xy: xy @ np.array([[cos, sin], [-sin, cos]]) + offset)


def to_mapping(shape: shapely.Geometry) -> dict[str, Any]:
    def points(ring: shapely.LinearRing) -> list[list[float]]:
        return shapely.get_coordinates(ring)[:-1].tolist()

    parts = [
        {"outline": points(part.exterior), "holes": [points(hole) for hole in part.interiors]}
        for part in shapely.get_parts(shape)
    ]
    return parts[0] if len(parts) == 1 else {"parts": parts}


def _solid(kind: str, value: Any, wall: Any, radius: float) -> shapely.Geometry:
    if kind == "outline":
        return _ring(value, "outline")
    if kind == "parts":
        parts = []
        count = 0
        for k, part in enumerate(validate.items(value, "parts"), 1):
            with within(f"part {k}"):
                parts.append(parse(part))
                count = _check_count(parts[-1], count)
        return _checked(shapely.GeometryCollection(parts))
    if kind in ("wkt", "geojson"):
        return _checked(_from_text(kind, value))
    if kind in ("L", "T", "C", "I"):
        return _flanged(kind, value, radius)
    if kind == "tube":
        *size, wall = validate.row(value, kind, "[diameter, wall] or [b, h, wall]", 2, 3)
        return (
            _solid("circle", size[0], wall, radius)
            if len(size) == 1
            else _solid("rectangle", size, wall, radius)
        )
    size = [value] if kind == "circle" else validate.row(value, kind, "[b, h]", 2)
    size = [validate.positive(length, kind) for length in size]
    if wall is not None and validate.positive(wall, "wall") >= min(size) / 2:
        raise InputError(f"wall = {wall} leaves no hole; it must be under {min(size) / 2:g}")
    if radius and (kind == "circle" or radius >= min(size) / 2):
        raise InputError(
            f"radius = {radius:g} is for a rectangle's corners, and must be under half its width"
        )
    insets = [0] if wall is None else [0, wall]
    outer, *inner = (
        (
            circle(size[0] - 2 * t)
            if kind == "circle"
            else _box(size[0] - 2 * t, size[1] - 2 * t, radius - t)
        ).exterior
        for t in insets
    )
    return shapely.Polygon(outer, inner)


def _box(b: float, h: float, radius: float) -> shapely.Polygon:
    box = shapely.box(-b / 2, -h / 2, b / 2, h / 2)
    return _rounded(shapely.get_coordinates(box)[:-1], range(4), radius) if radius > 0 else box


def _rounded(corners: Array, which: Iterable[int], radius: float) -> shapely.Polygon:
    """With some of its right angles made arcs."""
    turn = np.linspace(0, np.pi / 2, _ARC_SIDES + 1)[:, None]
    points = [corner[None] for corner in corners]
    for k in which:
        back, on = (radius * np.sign(corners[(k + step) % len(corners)] - corners[k]) for step in (-1, 1))
        points[k] = corners[k] + back * (1 - np.sin(turn)) + on * (1 - np.cos(turn))
    return shapely.Polygon(np.vstack(points))


def _flanged(kind: str, value: Any, radius: float) -> shapely.Polygon:
    """Drawn as the letter reads: the web is upright, the flanges are level. An I may have fillets."""
    size = validate.row(value, kind, "[b, h, thickness] or [b, h, web, flange]", 3, 4)
    b, h, web, flange = (validate.positive(length, kind) for length in (*size[:3], size[-1]))
    if web + 2 * radius >= b or flange + radius >= (h / 2 if kind in "CI" else h):
        raise InputError(f"{kind} = {size}: the web and flanges must be thinner than the whole")
    left = (b - web) / 2
    right = (b + web) / 2
    under = h - flange
    head = [(right, under), (b, under), (b, h), (0, h), (0, under), (left, under)]
    corners = {
        "L": [(0, 0), (b, 0), (b, flange), (web, flange), (web, h), (0, h)],
        "T": [(left, 0), (right, 0), *head],
        "C": [(0, 0), (b, 0), (b, flange), (web, flange), (web, under), (b, under), (b, h), (0, h)],
        "I": [(left, flange), (0, flange), (0, 0), (b, 0), (b, flange), (right, flange), *head],
    }
    return _rounded(np.array(corners[kind]) - (b / 2, h / 2), (0, 5, 6, 11) if radius else (), radius)


def _from_text(kind: str, value: Any) -> shapely.Geometry:
    try:
        if kind == "wkt":
            return shapely.from_wkt(str(value))
        return shapely.from_geojson(json.dumps(value) if isinstance(value, Mapping) else str(value))
    except (shapely.errors.ShapelyError, TypeError, ValueError, NotImplementedError) as error:
        raise InputError(f"cannot read the {kind} ({error}); give a polygon or a multipolygon") from None


def _ring(value: Any, key: str) -> shapely.Polygon:
    limits.at_most(
        limits.VERTICES, len(validate.items(value, key)) - 1, "vertices"
    )  # the last may repeat the first
    points = validate.rows(value, key, "[x, y]", 2)
    if len(np.unique(points, axis=0)) < 3:
        raise InputError(f"{key} needs at least three different points")
    ring = shapely.Polygon(points)
    if not ring.is_valid:
        raise InputError(
            f"{key} crosses itself or has no area ({shapely.is_valid_reason(ring)}); "
            "list its points in order round the edge"
        )
    return ring


def _check_count(shape: shapely.Geometry, others: int = 0) -> int:
    """The vertices of `shape` and some others, where the point that closes a ring does not count."""
    rings = shapely.get_rings(shapely.get_parts(shapely.get_parts(shape)))
    count = int(shapely.get_num_coordinates(shape)) - len(rings) + others
    limits.at_most(limits.VERTICES, count, "vertices")
    return count


def _pierced(solid: shapely.Geometry, holes: list[shapely.Polygon]) -> shapely.Geometry:
    if not holes:
        return solid
    parts = shapely.get_parts(solid)
    tree = shapely.STRtree(holes)
    home = np.full(len(holes), -1)
    part, hole = tree.query(parts, predicate="contains")
    home[hole] = part
    for k, hole in enumerate(holes):
        earlier = [
            j for j in tree.query(hole, predicate="intersects") if j < k and not hole.touches(holes[j])
        ]
        if home[k] < 0 or earlier:
            crosses = earlier or solid.overlaps(hole)
            where = "crosses the outline or another hole" if crosses else "lies outside the concrete"
            raise InputError(f"hole {k + 1} {where}; move it inside, or draw a notch in the outline")
    rings = shapely.get_exterior_ring(holes)
    return shapely.MultiPolygon(
        [shapely.Polygon(part.exterior, [*part.interiors, *rings[home == k]]) for k, part in enumerate(parts)]
    )


def _checked(shape: shapely.Geometry) -> shapely.Geometry:
    parts = shapely.get_parts(shapely.get_parts(shapely.force_2d(shape)))
    if shape.is_empty or any(part.geom_type != "Polygon" for part in parts):
        raise InputError(f"the shape must be one or more polygons, got {shape.wkt:.60}")
    _check_count(shape)
    if not (abs(shapely.get_coordinates(shape)) < 1e15).all():
        raise InputError("the shape has a coordinate that is not finite")
    for part in parts:
        if not part.is_valid:
            raise InputError(
                f"not a valid polygon ({shapely.is_valid_reason(part)}); rings must not cross themselves "
                "or each other, and holes must lie inside"
            )
    parts = shapely.remove_repeated_points(parts)
    whole = parts[0] if len(parts) == 1 else shapely.MultiPolygon(list(parts))
    if whole.is_valid:
        return whole
    union = shapely.union_all(parts)
    if union.area < whole.area * (1 - 1e-9):
        raise InputError("the parts overlap; draw them apart, or as one outline")
    return union
