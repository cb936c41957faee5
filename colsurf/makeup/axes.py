"""The axes about which a section buckles, and its properties about each."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely

from colsurf.arrays import Array
from colsurf.geometry.outline import face_angles
from colsurf.makeup.makeup import Makeup
from colsurf.makeup.shape import CIRCLE_DIP

_EQUAL = 1e-4  # second moments that differ by less are equal, to the rounding of a drawing


class Principal(NamedTuple):
    """Each pair is about the axis nearer to x, and then the other."""

    angle: float  # degrees anticlockwise from x, within ±45
    is_round: bool  # alike about every axis, so that any will do
    symmetrical: bool  # about both
    shape: str
    Ig: Array
    Ise: Array
    h: Array
    across: Array  # (2, 2): the direction of the depth, for each axis

    def about(self, second_moments: Array) -> Array:
        return np.einsum("ij,jk,ik->i", self.across, second_moments, self.across)


@lru_cache(maxsize=64)
def principal(makeup: Makeup) -> Principal:
    """Those of the shape. A square's are along its faces, and a circle's are those of what it holds."""
    outline = makeup.outline
    bars = makeup.bars
    xy = makeup.xy
    concrete = outline.second_moments
    steel = (xy.T * bars.area) @ xy
    inner = [each for each in makeup.outlines[::-1] if each is not outline]
    squared = _along_faces(outline.hull)
    choices = [_axis(concrete), squared, *(_axis(each.second_moments) for each in inner)]
    choices += [*(_along_faces(each.hull) for each in inner), _axis(steel)]
    found = next((each for each in choices if each is not None), None)
    angle = 0.0 if found is None else round((found + 45) % 90 - 45, 9)
    cos = np.cos(np.radians(angle))
    sin = np.sin(np.radians(angle))
    across = np.array([[-sin, cos], [cos, sin]])  # the direction of the depth, for each axis
    h = np.ptp(outline.hull @ across.T, axis=0)
    fullness = outline.area / h.prod()
    is_disc = found is None or squared is None
    shape = "circle" if is_disc and abs(fullness - np.pi / 4) < 0.005 else "other"
    shape = "rectangle" if fullness > 0.999 else shape
    if found is None:  # the depth of a circle's polygon varies a little with the angle
        h = np.full(2, shapely.Polygon(outline.hull).length / np.pi)
    Ig, Ise = (np.einsum("ij,jk,ik->i", across, each, across) for each in (concrete, steel))
    return Principal(
        angle=angle,
        is_round=found is None,
        symmetrical=_is_symmetrical(makeup, across),
        shape=shape,
        Ig=Ig,
        Ise=Ise,
        h=h,
        across=across,
    )


def _along_faces(hull: Array) -> float | None:
    facing, sides = face_angles(hull)
    lengths = np.hypot(*sides.T)
    squareness = lengths @ np.exp(-4j * np.radians(facing)) / lengths.sum()
    return float(np.degrees(np.angle(squareness))) / 4 if abs(squareness) > 0.05 else None


def _axis(second_moments: Array) -> float | None:
    (xx, xy), (_, yy) = second_moments
    unequal = np.hypot(xx - yy, 2 * xy) > _EQUAL * (xx + yy)
    return float(np.degrees(np.arctan2(2 * xy, xx - yy))) / 2 if unequal else None


def _is_symmetrical(makeup: Makeup, across: Array) -> bool:
    outline = makeup.outline
    bars = makeup.bars
    places = makeup.xy @ across.T
    shapes = [
        shapely.transform(each.shape, lambda xy: (xy - outline.centroid) @ across.T) for each in makeup.pieces
    ]
    tree = shapely.STRtree(shapely.points(places))
    kinds = np.array([bars.area, bars.fy, makeup.fse])
    for mirror in (np.array([1, -1]), np.array([-1, 1])):
        twin = tree.nearest(shapely.points(places * mirror)) if len(places) else []
        unlike = sum(
            each.symmetric_difference(shapely.transform(each, mirror.__mul__)).area for each in shapes
        )
        # A circle's polygon is not quite its own mirror image.
        if not (
            np.allclose(places[twin], places * mirror, atol=_EQUAL * outline.size)
            and np.allclose(kinds[:, twin], kinds)
            and unlike < 2 * CIRCLE_DIP * outline.size * sum(each.length for each in shapes)
        ):
            return False
    return True
