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
    counts: bool = True  # for strength and for a member's stiffness; a code may leave out some concrete

    @property
    def is_steel(self) -> bool:
        return isinstance(self.material, Steel)

    def name(self, units: Units) -> str:
        if not self.counts:
            return "outer concrete that the code does not count"
        return f"{'steel of fy' if self.is_steel else 'concrete of fc'} {self.material[0]:g} {units.stress}"

    def to_mapping(self) -> dict[str, Any]:
        return {
            "shape": shapes.to_mapping(self.shape),
            "steel" if self.is_steel else "concrete": materials.to_mapping(self.material),
        }


def parse(given: Any, own: Concrete, Es: float, units: Units) -> tuple[Piece, ...]:
    """`own` is the section's concrete, whose named law the others share."""
    listed = [given] if isinstance(given, Mapping) else validate.items(given, "regions")
    limits.at_most(limits.REGIONS, len(listed), "regions")
    found = []
    for k, spec in enumerate(listed, 1):
        with within(f"region {k}"):
            validate.table(spec, "a region", ("shape", "concrete", "steel"), ["shape"])
            material: Concrete | Steel
            if validate.choose(spec, "concrete", "steel") == "steel":
                steel = validate.table(spec["steel"], "steel", ("fy", "Es", "law"), ["fy"])
                material = materials.steel(steel, units, "steel.", Steel(0, Es))
            else:
                material = materials.concrete(spec["concrete"], units)
                material = material._replace(
                    law=material.law or (own.law if isinstance(own.law, str) else None)
                )
            found.append(Piece(shapes.parse(spec["shape"]), material))
    limits.at_most(
        limits.VERTICES, sum(shapely.get_num_coordinates(each.shape) for each in found), "vertices"
    )
    return tuple(found)


def pieces(whole: Piece, regions: tuple[Piece, ...]) -> tuple[Piece, ...]:
    """What shows of each material once later regions lie over earlier. Concretes come first."""
    if not regions:
        return (whole,)
    left = whole.shape
    shown = []
    roomy = left.buffer(_STRAY * left.area**0.5)
    for k, region in reversed(list(enumerate(regions, 1))):
        if not roomy.covers(region.shape):
            stray = region.shape.difference(whole.shape).area / region.shape.area
            raise InputError(
                f"region {k}: {stray:.1%} of it lies outside [shape], which is the whole cross-section; "
                "move it in, or enlarge the shape"
            )
        part = solid(left.intersection(region.shape), _SLIVER * region.shape.area)
        if part.is_empty:
            raise InputError(f"region {k} is wholly hidden by later ones; remove it, or list it after them")
        shown.append(region._replace(shape=part))
        left = solid(left.difference(region.shape), _SLIVER * whole.shape.area)
    shown = [each for each in (whole._replace(shape=left), *shown[::-1]) if not each.shape.is_empty]
    distinct = [
        each.material
        for k, each in enumerate(shown)
        if all(each.material != other.material for other in shown[:k])
    ]
    if distinct == [whole.material]:
        return (whole,)
    merged = [
        Piece(shapely.union_all([each.shape for each in shown if each.material == material]), material)
        for material in distinct
    ]
    if all(each.is_steel for each in merged):
        raise InputError("regions: they leave no concrete; a steel section by itself is not checked here")
    return tuple(sorted(merged, key=lambda each: each.is_steel))


def solid(shape: shapely.Geometry, least: float) -> shapely.Geometry:
    """Without the lines, points and slivers that an overlay leaves."""
    parts = shapely.get_parts(shapely.get_parts(shape))
    return shapely.MultiPolygon(list(parts[shapely.area(parts) > least]))


def hosts(found: tuple[Piece, ...], x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """The piece that each point lies in. One on a boundary takes the first."""
    if len(found) == 1:
        return np.zeros(len(x), dtype=int)
    return np.argmin([shapely.distance(each.shape, shapely.points(x, y)) for each in found], axis=0)
