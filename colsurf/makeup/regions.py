"""[[regions]]: parts of the shape that are of another concrete, or of structural steel."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import shapely

from colsurf import limits, validate
from colsurf.errors import InputError, within
from colsurf.makeup import materials
from colsurf.makeup import shape as shapes
from colsurf.makeup.materials import Concrete, Steel
from colsurf.units import Units

_SLIVER = 1e-7  # of the section's area: what is left where two outlines differ only by rounding
_STRAY = 1e-3  # of the shape's width: so far may a region stand out, as where two circles' polygons differ


class Piece(NamedTuple):
    shape: shapely.Geometry
    material: Concrete | Steel
    is_effective: bool = True  # for strength and for a member's stiffness; a code may leave out some concrete

    @property
    def is_steel(self) -> bool:
        return isinstance(self.material, Steel)

    def name(self, units: Units) -> str:
        if not self.is_effective:
            return "outer concrete that the code neglects"
        kind = "steel of fy" if self.is_steel else "concrete of fc"
        return f"{kind} {self.material.strength:g} {units.stress}"

    def to_mapping(self) -> dict[str, Any]:
        kind = "steel" if self.is_steel else "concrete"
        return {"shape": shapes.to_mapping(self.shape), kind: materials.to_mapping(self.material)}


def parse(given: Any, own: Concrete, Es: float, units: Units) -> tuple[Piece, ...]:
    """`own` is the section's concrete, whose named law the others share."""
    listed = [given] if isinstance(given, Mapping) else validate.items(given, "regions")
    limits.at_most(limits.REGIONS, len(listed), "regions")
    found = []
    for k, spec in enumerate(listed, 1):
        with within(f"region {k}"):
            validate.table(spec, "a region", ("shape", "concrete", "steel"), ["shape"])
            material = _material(spec, own, Es, units)
            found.append(Piece(shapes.parse(spec["shape"]), material))
    vertices = sum(shapely.get_num_coordinates(each.shape) for each in found)
    limits.at_most(limits.VERTICES, vertices, "vertices")
    return tuple(found)


def _material(spec: Mapping[str, Any], own: Concrete, Es: float, units: Units) -> Concrete | Steel:
    if validate.choose(spec, "concrete", "steel") == "steel":
        steel = validate.table(spec["steel"], "steel", ("fy", "Es", "law"), ["fy"])
        return materials.steel(steel, units, "steel.", Steel(fy=0, Es=Es))
    concrete = materials.concrete(spec["concrete"], units)
    if concrete.law is None and isinstance(own.law, str):
        return concrete._replace(law=own.law)
    return concrete


def pieces(whole: Piece, regions: tuple[Piece, ...]) -> tuple[Piece, ...]:
    """What shows of each material once later regions lie over earlier. Concretes come first."""
    if not regions:
        return (whole,)
    visible = _visible(whole, regions)
    distinct: list[Concrete | Steel] = []  # a list, since a user's law may not be hashable
    for each in visible:
        if each.material not in distinct:
            distinct.append(each.material)
    if distinct == [whole.material]:
        return (whole,)

    merged = []
    for material in distinct:
        shape = shapely.union_all([each.shape for each in visible if each.material == material])
        merged.append(Piece(shape, material))
    if all(each.is_steel for each in merged):
        raise InputError("regions: they leave no concrete; a steel section by itself is not checked here")
    return tuple(sorted(merged, key=lambda each: each.is_steel))


def _visible(whole: Piece, regions: tuple[Piece, ...]) -> list[Piece]:
    """What shows of the section's own concrete, if any, and then of each region."""
    with_margin = whole.shape.buffer(_STRAY * whole.shape.area**0.5)
    uncovered = whole.shape
    visible: list[Piece] = []
    for k, region in reversed(list(enumerate(regions, 1))):
        if not with_margin.covers(region.shape):
            stray = region.shape.difference(whole.shape).area / region.shape.area
            raise InputError(
                f"region {k}: {stray:.1%} of it lies outside [shape], which is the whole cross-section; "
                "move it in, or enlarge the shape"
            )
        part = solid(uncovered.intersection(region.shape), _SLIVER * region.shape.area)
        if part.is_empty:
            raise InputError(f"region {k} is wholly hidden by later ones; remove it, or list it after them")
        visible.insert(0, region._replace(shape=part))
        uncovered = solid(uncovered.difference(region.shape), _SLIVER * whole.shape.area)
    if not uncovered.is_empty:
        visible.insert(0, whole._replace(shape=uncovered))
    return visible


def solid(shape: shapely.Geometry, min_area: float) -> shapely.Geometry:
    """The geometry without the lines, points and slivers that an overlay leaves."""
    parts = shapely.get_parts(shapely.get_parts(shape))
    return shapely.MultiPolygon(list(parts[shapely.area(parts) > min_area]))


def hosts(found: tuple[Piece, ...], x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """The piece that each point lies in. One on a boundary takes the first."""
    if len(found) == 1:
        return np.zeros(len(x), dtype=int)
    return np.argmin([shapely.distance(each.shape, shapely.points(x, y)) for each in found], axis=0)
