"""A section in the words that its user wrote, or failing that in an engineer's."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import shapely

from colsurf.makeup.bar_sizes import name_of
from colsurf.makeup.makeup import Makeup
from colsurf.makeup.materials import Concrete
from colsurf.makeup.shape import CIRCLE_SIDES
from colsurf.units import Units, pretty

_PARTS = {
    "L": "an L", "T": "a T", "C": "a C", "I": "an I", "rectangle": "a rectangle", "tube": "a tube"
}  # fmt: skip


def in_a_line(makeup: Makeup, own: Concrete, fy: float) -> str:
    unit = makeup.units
    count = len(makeup.xy)
    strands = int((makeup.fse > 0).sum())
    kinds = {"bars": count - strands, "strands": strands}
    held = " and ".join(f"{n} {kind}" for kind, n in kinds.items() if n)
    parts = [size(makeup.shape, unit)]
    parts += [f"{held} ({makeup.bars.area.sum() / makeup.outline.area:.2%})"] * bool(count)
    parts.append(f"fc {own.fc:g}" + f" and fy {fy:g}" * bool(kinds["bars"]) + f" {unit.stress}")
    if own.density:
        parts.append(f"density {own.density:g} {unit.density}")
    others = (each.name(unit) for each in makeup.pieces if each.material != own or not each.counts)
    return ", ".join([*parts, *dict.fromkeys(others)])


def diameter(shape: shapely.Geometry) -> float | None:
    """That of the circle for which a polygon stands, if it does."""
    hull = shape.convex_hull
    radii = np.hypot(*(shapely.get_coordinates(hull) - shapely.get_coordinates(hull.centroid)).T)
    is_circle = len(radii) == CIRCLE_SIDES + 1 and np.ptp(radii) < 1e-6 * radii[0]
    return float((4 * hull.area / np.pi) ** 0.5) if is_circle else None


def size(shape: shapely.Geometry, units: Units) -> str:
    if across := diameter(shape):
        return f"{length(across)} {units.length} circle"
    return "{} × {} {}".format(*map(length, np.ptp(np.reshape(shape.bounds, (2, 2)), axis=0)), units.length)


def length(value: float) -> str:
    return f"{value:.4g}" if value < 9999 else f"{value:,.0f}"


def shape_in_words(given: Mapping[str, Any], shape: shapely.Geometry, units: Units) -> str:
    """`given` is its [shape] table."""
    kind = next((key for key in _PARTS if key in given), None)
    said = [
        f"{_PARTS[kind]} of {' × '.join(f'{each:g}' for each in given[kind])} {units.length}"
        if kind
        else size(shape, units)
    ]
    said += [f"{key} {given[key]:g}" for key in ("wall", "radius", "rotation") if key in given]
    said += ["centred at ({:g}, {:g})".format(*given["offset"])] if "offset" in given else []
    parts = shapely.get_parts(shape)
    holes = shapely.get_num_interior_rings(shapely.get_parts(shape)).sum()
    said += [f"in {len(parts)} parts"] * (len(parts) > 1)
    said += [f"with {holes} void{'s' * bool(holes > 1)}"] * bool(
        holes and kind != "tube" and "wall" not in given
    )
    return ", ".join(said)


def bar_name(area: float, units: Units) -> str:
    return name_of(area, units) or f"{area:.4g} {pretty(units.area)}"


def bars_in_words(groups: Sequence[Mapping[str, Any]], makeup: Makeup, spiral: bool) -> Iterator[str]:
    """For each [[bars]] table, such as "12 #9 with #4 ties, clear cover 1.5 in"."""
    units = makeup.units

    def written(size: Any) -> str:
        return size if isinstance(size, str) else name_of(np.pi * size**2 / 4, units) or f"⌀{size:.3g}"

    for given, group in zip(groups, makeup.groups, strict=True):
        names = Counter({written(given["size"]): len(group.points)}) if "size" in given else Counter()
        for area, count in (
            zip(*np.unique(group.points[:, 2], return_counts=True), strict=True) if not names else ()
        ):
            names[
                f"× {area:.4g} {pretty(units.area)}"
                if group.steel.fse or "area" in given
                else bar_name(area, units)
            ] += count
        said = " + ".join(f"{count} {'× ' * name[0].isdigit()}{name}" for name, count in names.items())
        if "tie" in given:
            said += (
                f" with a {written(given['tie'])} spiral" if spiral else f" with {written(given['tie'])} ties"
            )
        labels = {
            "spacing": "at up to",
            "cover": "centres in from the face by",
            "clear_cover": "clear cover",
            "radius": "on a radius of",
        }
        yield ", ".join(
            [
                said,
                *(
                    f"{label} {given[key]:g} {units.length}"
                    for key, label in labels.items()
                    if isinstance(given.get(key), int | float)
                ),
            ]
        )
