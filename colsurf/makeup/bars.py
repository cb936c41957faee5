"""A [[bars]] table: its steel, its size, and the places of its bars."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import shapely

from colsurf import limits, validate
from colsurf.arrays import Array
from colsurf.errors import InputError, one_of
from colsurf.makeup import bar_patterns, materials
from colsurf.makeup.bar_sizes import bar_size
from colsurf.makeup.materials import STRAND_KEYS, Steel
from colsurf.units import Units

_ANY_STEEL = Steel(1.0, 1.0)  # for a caller that wants only the places
_COMMON_KEYS = ("pattern", "size", "area", "diameter", "tie", "fy", "Es", "law", "fixed", *STRAND_KEYS)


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
        if self.steel != usual:
            given |= materials.to_mapping(self.steel)
        mapping = {key: value for key, value in given.items() if value}
        return mapping | {"points": self.points.tolist()}


def parse(spec: Any, shape: shapely.Geometry, units: Units, usual: Steel = _ANY_STEEL) -> Group:
    """`usual` is the section's steel, for a group that names none."""
    pattern = None
    if isinstance(spec, Mapping) and "pattern" in spec:
        pattern = one_of("pattern", spec["pattern"], bar_patterns.KEYS)
    own_keys = bar_patterns.KEYS[pattern] if pattern else ("points",)
    validate.table(spec, "this group", (*own_keys, *_COMMON_KEYS))

    tie = bar_size(spec["tie"], units, "tie").diameter if "tie" in spec else None
    is_strand = any(key in spec for key in STRAND_KEYS)
    steel = materials.strand(spec, units) if is_strand else materials.steel(spec, units, "", usual)
    fixed = validate.flag(spec.get("fixed", False), "fixed")
    diameter = validate.positive(spec["diameter"], "diameter") if "diameter" in spec else None

    if not pattern and _lists_areas(spec):
        points = _points_with_areas(spec["points"])
    else:
        diameter, area = _one_size(spec, diameter, units)
        if pattern:
            across = diameter or (4 * area / np.pi) ** 0.5
            xy = bar_patterns.place(pattern, spec, shape, diameter=across, tie=tie or 0)
        else:
            xy = validate.rows(spec["points"], "points", "[x, y], as the group gives the size", 2)
        points = np.column_stack([xy, np.full(len(xy), area)])
    return Group(points=points, diameter=diameter, steel=steel, tie=tie, fixed=fixed)


def _lists_areas(spec: Mapping[str, Any]) -> bool:
    """Whether each of a group's `points` must give its own area."""
    validate.choose(spec, "points", "pattern")
    listed = validate.items(spec["points"], "points")
    limits.at_most(limits.BARS, len(listed), "bars")
    if "size" in spec or "area" in spec:
        return False
    if "diameter" not in spec or not listed:
        return True
    return validate.is_list(listed[0]) and len(listed[0]) == 3


def _points_with_areas(listed: Any) -> Array:
    points = validate.rows(listed, "points", "[x, y, area], or [x, y] with a `size`", 3)
    has_no_area = points[:, 2] <= 0
    if has_no_area.any():
        raise InputError(f"point {np.argmax(has_no_area) + 1} must have an area above zero")
    return points


def _one_size(spec: Mapping[str, Any], diameter: float | None, units: Units) -> tuple[float | None, float]:
    """The diameter and the area of all the group's bars. An `area` may come with any `diameter`, or none."""
    if "area" in spec and "size" not in spec:
        return diameter, validate.positive(spec["area"], "area")
    key = validate.choose(spec, "size", "area", "diameter")
    return bar_size(spec[key], units)
