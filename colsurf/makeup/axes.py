"""The axes about which a section buckles, and its properties about each."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely

from colsurf.arrays import Array
from colsurf.geometry.outline import face_angles
from colsurf.makeup.makeup import Makeup
from colsurf.makeup.named_shapes import CIRCLE_DIP

_EQUAL = 1e-4  # second moments that differ by less are equal, to the rounding of a drawing


class Principal(NamedTuple):
    """Each pair is about the axis nearer to x, and then the other."""

    angle: float  # degrees anticlockwise from x, within ±45
    is_round: bool  # alike about every axis, so that any will do
    symmetrical: bool  # about both
    shape: str  # "rectangle", "circle" or "other"
    Ig: Array  # of the gross section
    Ise: Array  # of the bars
    h: Array  # the depth
    across: Array  # (2, 2): the direction of the depth, for each axis

    def about(self, second_moments: Array) -> Array:
        """From second moments (2, 2) in x and y, that about each axis."""
        return _about(self.across, second_moments)


_SQUARE = 0.05  # the measure in `_along_faces`, which is 1 for a rectangle and 0 for a circle


@lru_cache(maxsize=64)
def principal(makeup: Makeup) -> Principal:
    """The principal axes of the shape.

    A square's are along its faces, and a circle's are those of the steel in it.
    """
    outline = makeup.outline
    steel = (makeup.xy.T * makeup.bars.area) @ makeup.xy
    along_faces = _along_faces(outline.hull)
    inner = [each for each in reversed(makeup.outlines) if each is not outline]
    # The first of these that has any direction gives the axes.
    directions = [
        _axis(outline.second_moments),
        along_faces,
        *(_axis(each.second_moments) for each in inner),
        *(_along_faces(each.hull) for each in inner),
        _axis(steel),
    ]
    direction = next((each for each in directions if each is not None), None)
    is_round = direction is None
    angle = 0.0 if direction is None else round((direction + 45) % 90 - 45, 9)
    cos = np.cos(np.radians(angle))
    sin = np.sin(np.radians(angle))
    across = np.array([[-sin, cos], [cos, sin]])

    h = np.ptp(outline.hull @ across.T, axis=0)
    shape = _name_of_shape(outline.area / h.prod(), has_faces=along_faces is not None)
    if is_round:  # the depth of a circle's polygon varies a little with the angle
        h = np.full(2, shapely.Polygon(outline.hull).length / np.pi)
    return Principal(
        angle=angle,
        is_round=is_round,
        symmetrical=_is_symmetrical(makeup, across),
        shape=shape,
        Ig=_about(across, outline.second_moments),
        Ise=_about(across, steel),
        h=h,
        across=across,
    )


def _about(across: Array, second_moments: Array) -> Array:
    return np.einsum("ij,jk,ik->i", across, second_moments, across)


def _name_of_shape(fullness: float, *, has_faces: bool) -> str:
    """`fullness` is its area over that of the rectangle around it."""
    if fullness > 0.999:
        return "rectangle"
    if not has_faces and abs(fullness - np.pi / 4) < 0.005:
        return "circle"
    return "other"


def _along_faces(hull: Array) -> float | None:
    """The direction in degrees of the hull's faces, if they lie mostly at right angles to each other."""
    facing, sides = face_angles(hull)
    lengths = np.hypot(*sides.T)
    # At four times their angles, faces at right angles all point the same way.
    squareness = lengths @ np.exp(-4j * np.radians(facing)) / lengths.sum()
    if abs(squareness) <= _SQUARE:
        return None
    return float(np.degrees(np.angle(squareness))) / 4


def _axis(second_moments: Array) -> float | None:
    """The direction in degrees of a principal axis, unless every axis is alike."""
    (xx, xy), (_, yy) = second_moments
    if np.hypot(xx - yy, 2 * xy) <= _EQUAL * (xx + yy):
        return None
    return float(np.degrees(np.arctan2(2 * xy, xx - yy))) / 2


def _is_symmetrical(makeup: Makeup, across: Array) -> bool:
    outline = makeup.outline
    places = makeup.xy @ across.T
    shapes = [
        shapely.transform(each.shape, lambda xy: (xy - outline.centroid) @ across.T) for each in makeup.pieces
    ]
    tree = shapely.STRtree(shapely.points(places))
    kinds = np.array([makeup.bars.area, makeup.bars.fy, makeup.fse])
    # A circle's polygon is not quite its own mirror image.
    allowed_area = 2 * CIRCLE_DIP * outline.size * sum(each.length for each in shapes)

    def is_unchanged_by(mirror: Array) -> bool:
        twin = tree.nearest(shapely.points(places * mirror)) if len(places) else []
        if not np.allclose(places[twin], places * mirror, atol=_EQUAL * outline.size):
            return False
        if not np.allclose(kinds[:, twin], kinds):
            return False
        differences = (
            each.symmetric_difference(shapely.transform(each, lambda xy: xy * mirror)) for each in shapes
        )
        return bool(sum(each.area for each in differences) < allowed_area)

    return is_unchanged_by(np.array([1, -1])) and is_unchanged_by(np.array([-1, 1]))
