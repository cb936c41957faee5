"""A section in words: those that its user wrote where there are any, and else an engineer's."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import shapely

from colsurf.makeup.bar_sizes import name_of
from colsurf.makeup.bars import Group
from colsurf.makeup.makeup import Makeup
from colsurf.makeup.materials import Concrete
from colsurf.makeup.named_shapes import CIRCLE_SIDES
from colsurf.units import Units, pretty

_PARTS = {
    "L": "an L", "T": "a T", "C": "a C", "I": "an I", "rectangle": "a rectangle", "tube": "a tube"
}  # fmt: skip


_PLACING = {
    "spacing": "at up to",
    "cover": "centres in from the face by",
    "clear_cover": "clear cover",
    "radius": "on a radius of",
}


def in_a_line(makeup: Makeup, own: Concrete, fy: float) -> str:
    """Such as "400 × 600 mm, 4 bars (0.85%), fc 35 and fy 420 MPa"."""
    units = makeup.units
    strands = int((makeup.fse > 0).sum())
    bars = len(makeup.xy) - strands
    parts = [size(makeup.shape, units)]

    steel = []
    if bars:
        steel.append(f"{bars} bars")
    if strands:
        steel.append(f"{strands} strands")
    if steel:
        ratio = makeup.bars.area.sum() / makeup.outline.area
        parts.append(f"{' and '.join(steel)} ({ratio:.2%})")

    strengths = f"fc {own.fc:g} and fy {fy:g}" if bars else f"fc {own.fc:g}"
    parts.append(f"{strengths} {units.stress}")
    if own.density:
        parts.append(f"density {own.density:g} {units.density}")
    others = [each.name(units) for each in makeup.pieces if each.material != own or not each.is_effective]
    return ", ".join([*parts, *dict.fromkeys(others)])


def diameter(shape: shapely.Geometry) -> float | None:
    """The diameter of the circle for which a polygon stands, if it does."""
    hull = shape.convex_hull
    radii = np.hypot(*(shapely.get_coordinates(hull) - shapely.get_coordinates(hull.centroid)).T)
    is_circle = len(radii) == CIRCLE_SIDES + 1 and np.ptp(radii) < 1e-6 * radii[0]
    return float((4 * hull.area / np.pi) ** 0.5) if is_circle else None


def size(shape: shapely.Geometry, units: Units) -> str:
    if across := diameter(shape):
        return f"{length(across)} {units.length} circle"
    left, bottom, right, top = shape.bounds
    return f"{length(right - left)} × {length(top - bottom)} {units.length}"


def length(value: float) -> str:
    return f"{value:.4g}" if value < 9999 else f"{value:,.0f}"


def shape_in_words(given: Mapping[str, Any], shape: shapely.Geometry, units: Units) -> str:
    """`given` is its [shape] table."""
    kind = next((key for key in _PARTS if key in given), None)
    if kind:
        sizes = " × ".join(f"{each:g}" for each in given[kind])
        words = [f"{_PARTS[kind]} of {sizes} {units.length}"]
    else:
        words = [size(shape, units)]
    words += [f"{key} {given[key]:g}" for key in ("wall", "radius", "rotation") if key in given]
    if "offset" in given:
        x, y = given["offset"]
        words.append(f"centred at ({x:g}, {y:g})")

    parts = shapely.get_parts(shape)
    if len(parts) > 1:
        words.append(f"in {len(parts)} parts")
    voids = shapely.get_num_interior_rings(parts).sum()
    is_said_to_be_hollow = kind == "tube" or "wall" in given
    if voids and not is_said_to_be_hollow:
        words.append("with 1 void" if voids == 1 else f"with {voids} voids")
    return ", ".join(words)


def bar_name(area: float, units: Units) -> str:
    return name_of(area, units) or f"{area:.4g} {pretty(units.area)}"


def bars_in_words(groups: Sequence[Mapping[str, Any]], makeup: Makeup, spiral: bool) -> Iterator[str]:
    """For each [[bars]] table, such as "12 #9 with #4 ties, clear cover 1.5 in"."""
    units = makeup.units
    for given, group in zip(groups, makeup.groups, strict=True):
        counts = _counts_by_name(given, group, units)
        bars = " + ".join(_counted(count, name) for name, count in counts.items())
        if "tie" in given:
            tie = _size_in_words(given["tie"], units)
            bars += f" with a {tie} spiral" if spiral else f" with {tie} ties"
        words = [bars]
        for key, label in _PLACING.items():
            if isinstance(given.get(key), int | float):
                words.append(f"{label} {given[key]:g} {units.length}")
        yield ", ".join(words)


def _counts_by_name(given: Mapping[str, Any], group: Group, units: Units) -> Mapping[str, int]:
    if "size" in given:
        return {_size_in_words(given["size"], units): len(group.points)}
    counts: Counter[str] = Counter()
    is_given_by_area = group.steel.fse or "area" in given
    for area, count in zip(*np.unique(group.points[:, 2], return_counts=True), strict=True):
        name = f"{area:.4g} {pretty(units.area)}" if is_given_by_area else bar_name(area, units)
        counts[name] += count
    return counts


def _counted(count: int, name: str) -> str:
    """Such as "12 #9", or "12 × 25M" where two numbers would run together."""
    return f"{count} × {name}" if name[0].isdigit() else f"{count} {name}"


def _size_in_words(size: Any, units: Units) -> str:
    if isinstance(size, str):
        return size
    return name_of(np.pi * size**2 / 4, units) or f"⌀{size:.3g}"
