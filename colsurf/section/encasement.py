"""The concrete around a steel shape: how thick it is, and how much of it is effective under a code."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely
import shapely.affinity

from colsurf.arrays import Array
from colsurf.codes.basis import Core
from colsurf.geometry.outline import Outline
from colsurf.makeup.axes import principal
from colsurf.makeup.makeup import Makeup
from colsurf.makeup.regions import solid
from colsurf.section.composite import is_round

_MINOR = 0.1  # of the largest shape's area: a smaller part is a plate or a rod, and encases no concrete
_UNLIKE = 1.1  # an I's r/depth is some 1.7 times its r/width; within this, a shape has no web
_SLIVER = 1e-6  # of a piece's area


class Box(NamedTuple):
    """The rectangle round one steel shape."""

    centre: Array
    axes: Array  # (2, 2): the directions of its width and of its depth
    size: Array  # (2,)
    has_flanges: bool  # or else its width and its depth are alike in kind


def _box(shape: shapely.Polygon, makeup: Makeup) -> Box:
    outline = Outline(shape)
    if is_round(shape.convex_hull):
        axes = principal(makeup).across
    else:
        sides = np.diff(shapely.get_coordinates(shapely.oriented_envelope(shape))[:3], axis=0)
        axes = sides / np.hypot(*sides.T)[:, None]
    places = shapely.get_coordinates(shape) @ axes.T
    size = np.ptp(places, axis=0)
    centre = (places.min(0) + size / 2) @ axes
    # The flanges lie at the ends of the depth, so the steel is spread more widely along it.
    spread = np.sqrt(np.einsum("ij,jk,ik->i", axes, outline.second_moments, axes)) / size
    order = np.argsort(spread)
    return Box(
        centre=centre,
        axes=axes[order],
        size=size[order],
        has_flanges=bool(spread.max() > _UNLIKE * spread.min()),
    )


def _main_shapes(makeup: Makeup) -> list[shapely.Polygon]:
    """The largest first."""
    parts = shapely.get_parts(makeup.steel_shape)
    parts = sorted(parts, key=lambda each: -each.area)
    return [each for each in parts if each.area >= _MINOR * parts[0].area]


def core(makeup: Makeup) -> Core | None:
    if not makeup.shapes:
        return None
    shapes = _main_shapes(makeup)
    box = _box(shapes[0], makeup)
    reach = abs((shapely.get_coordinates(makeup.shape) - box.centre) @ box.axes.T).max(0)
    covers = reach - box.size / 2
    # With no flanges, the direction in which the cover is relatively thicker takes the stricter limit.
    order = [0, 1] if box.has_flanges else np.argsort(covers / box.size)
    width, depth = box.size[order].tolist()
    side_cover, face_cover = covers[order].tolist()
    sizes = principal(makeup).h
    return Core(
        width=width,
        depth=depth,
        side_cover=side_cover,
        face_cover=face_cover,
        shapes=len(shapes),
        aspect=float(sizes.max() / sizes.min()),
    )


def _counted_zone(shape: shapely.Polygon, makeup: Makeup, cover: tuple[float, ...]) -> shapely.Geometry:
    """The shape with its effective cover. With no flanges to go by, the thinner cover applies all around."""
    box = _box(shape, makeup)
    if is_round(shape.convex_hull):
        factor = 1 + 2 * min(cover)
        return shapely.affinity.scale(shape.convex_hull, factor, factor, origin=tuple(box.centre))
    covers = np.array(cover) if box.has_flanges else np.full(2, min(cover))
    half_size = box.size * (0.5 + covers)
    corners = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) * half_size
    return shapely.Polygon(box.centre + corners @ box.axes)


def with_counted_cover(makeup: Makeup, cover: tuple[float, ...]) -> Makeup:
    """The makeup with each concrete cut in two at that cover, which is given over a shape's width and its
    depth.
    """
    zone = shapely.union_all([_counted_zone(each, makeup, cover) for each in _main_shapes(makeup)])
    concretes = []
    for piece in makeup.pieces:
        if piece.is_steel:
            continue
        min_area = _SLIVER * piece.shape.area
        inner = solid(piece.shape.intersection(zone), min_area)
        outer = solid(piece.shape.difference(zone), min_area)
        concretes += [piece._replace(shape=inner), piece._replace(shape=outer, is_effective=False)]
    concretes = [each for each in concretes if not each.shape.is_empty]
    return replace(makeup, pieces=(*concretes, *makeup.shapes))
