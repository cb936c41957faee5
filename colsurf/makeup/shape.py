"""The [shape] table: from a mapping to a valid Shapely geometry, and back."""

import json
from collections.abc import Mapping
from typing import Any

import numpy as np
import shapely

from colsurf import limits, validate
from colsurf.errors import InputError, within
from colsurf.makeup.named_shapes import named_shape

_KINDS = ("outline", "rectangle", "circle", "L", "T", "C", "I", "tube", "parts", "wkt", "geojson")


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

        listed = validate.items(spec.get("holes", []), "holes")
        in_holes = sum(max(len(hole) - 1, 3) for hole in listed if validate.is_list(hole))
        _check_count(solid, in_holes)  # before the holes are read, which takes time
        holes = [_ring(hole, f"hole {k}") for k, hole in enumerate(listed, 1)]
        return _placed(_checked(_pierced(solid, holes)), spec)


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
        return _in_parts(value)
    if kind in ("wkt", "geojson"):
        return _checked(_from_text(kind, value))
    return named_shape(kind, value, wall, radius)


def _from_text(kind: str, value: Any) -> shapely.Geometry:
    try:
        if kind == "wkt":
            return shapely.from_wkt(str(value))
        return shapely.from_geojson(json.dumps(value) if isinstance(value, Mapping) else str(value))
    except (shapely.errors.ShapelyError, TypeError, ValueError, NotImplementedError) as error:
        raise InputError(f"cannot read the {kind} ({error}); give a polygon or a multipolygon") from None


def _in_parts(value: Any) -> shapely.Geometry:
    parts = []
    vertices = 0
    for k, part in enumerate(validate.items(value, "parts"), 1):
        with within(f"part {k}"):
            parts.append(parse(part))
            vertices = _check_count(parts[-1], vertices)
    return _checked(shapely.GeometryCollection(parts))


def _ring(value: Any, key: str) -> shapely.Polygon:
    vertices = len(validate.items(value, key)) - 1  # the last point may repeat the first
    limits.at_most(limits.VERTICES, vertices, "vertices")
    points = validate.rows(value, key, "[x, y]", 2)
    if len(np.unique(points, axis=0)) < 3:
        raise InputError(f"{key} needs at least three different points")
    ring = shapely.Polygon(points)
    if not ring.is_valid:
        raise InputError(
            f"{key} crosses itself or has no area ({shapely.is_valid_reason(ring)}); list its points in "
            "order around the edge"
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
    part_of_hole = np.full(len(holes), -1)
    containing, contained = tree.query(parts, predicate="contains")
    part_of_hole[contained] = containing

    for k, hole in enumerate(holes):
        neighbours = tree.query(hole, predicate="intersects")
        overlaps_a_hole = any(j < k and not hole.touches(holes[j]) for j in neighbours)
        if overlaps_a_hole or part_of_hole[k] < 0:
            crosses = overlaps_a_hole or solid.overlaps(hole)
            where = "crosses the outline or another hole" if crosses else "lies outside the concrete"
            raise InputError(f"hole {k + 1} {where}; move it inside, or draw a notch in the outline")

    rings = shapely.get_exterior_ring(holes)
    pierced = [
        shapely.Polygon(part.exterior, [*part.interiors, *rings[part_of_hole == k]])
        for k, part in enumerate(parts)
    ]
    return shapely.MultiPolygon(pierced)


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
