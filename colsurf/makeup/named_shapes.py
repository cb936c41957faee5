"""The shapes that are given by their sizes: a rectangle, a circle, a tube, and the letters L, T, C and I.

Each is centred on (0, 0).
"""

from collections.abc import Iterable
from typing import Any

import numpy as np
import shapely

from colsurf import validate
from colsurf.arrays import Array
from colsurf.errors import InputError

CIRCLE_SIDES = 96
CIRCLE_DIP = (np.pi / CIRCLE_SIDES) ** 2 / 12 * 1.01  # of the diameter: how far its sides lie within it
LETTERS = ("L", "T", "C", "I")
_ARC_SIDES = 8  # of a fillet or a rounded corner
_FILLETS_OF_I = (0, 5, 6, 11)  # its corners between the web and a flange


def named_shape(kind: str, value: Any, wall: Any, radius: float) -> shapely.Polygon:
    """`wall` is the thickness of a hollow shape, or None, and `radius` is that of any rounded corners."""
    if kind in LETTERS:
        return _letter(kind, value, radius)
    if kind == "circle":
        size = [value]
    elif kind == "rectangle":
        size = validate.row(value, kind, "[b, h]", 2)
    else:
        *size, wall = validate.row(value, kind, "[diameter, wall] or [b, h, wall]", 2, 3)
        kind = "circle" if len(size) == 1 else "rectangle"

    size = [validate.positive(length, kind) for length in size]
    if wall is not None and validate.positive(wall, "wall") >= min(size) / 2:
        raise InputError(f"wall = {wall} leaves no hole; it must be under {min(size) / 2:g}")
    if radius and (kind == "circle" or radius >= min(size) / 2):
        raise InputError(
            f"radius = {radius:g} is for a rectangle's corners, and must be under half its width"
        )

    def ring(inset: float) -> shapely.LinearRing:
        if kind == "circle":
            (diameter,) = size
            return circle(diameter - 2 * inset).exterior
        b, h = size
        return _rectangle(b - 2 * inset, h - 2 * inset, radius - inset).exterior

    holes = [] if wall is None else [ring(wall)]
    return shapely.Polygon(ring(0), holes)


def circle(diameter: float, centre: tuple[float, float] = (0, 0)) -> shapely.Polygon:
    """A regular polygon with the circle's true area."""
    turn = 2 * np.pi / CIRCLE_SIDES
    radius = diameter / 2 * np.sqrt(turn / np.sin(turn))
    # This phase puts the outline on the true circle along both axes, where depths are mostly measured.
    angles = turn * (np.arange(CIRCLE_SIDES) + 0.5 - 12**-0.5)
    return shapely.Polygon(np.column_stack([np.cos(angles), np.sin(angles)]) * radius + centre)


def _rectangle(b: float, h: float, radius: float) -> shapely.Polygon:
    box = shapely.box(-b / 2, -h / 2, b / 2, h / 2)
    if radius <= 0:
        return box
    return _rounded(shapely.get_coordinates(box)[:-1], range(4), radius)


def _letter(kind: str, value: Any, radius: float) -> shapely.Polygon:
    """Drawn as the letter reads: the web is upright, the flanges are level. An I may have fillets."""
    size = validate.row(value, kind, "[b, h, thickness] or [b, h, web, flange]", 3, 4)
    b, h, *thicknesses = (validate.positive(length, kind) for length in size)
    web = thicknesses[0]
    flange = thicknesses[-1]
    room_for_flange = h / 2 if kind in ("C", "I") else h
    if web + 2 * radius >= b or flange + radius >= room_for_flange:
        raise InputError(f"{kind} = {size}: the web and flanges must be thinner than the whole")

    left = (b - web) / 2  # the faces of a central web
    right = (b + web) / 2
    under = h - flange  # the underside of a top flange
    top_flange = [(right, under), (b, under), (b, h), (0, h), (0, under), (left, under)]
    corners = {
        "L": [(0, 0), (b, 0), (b, flange), (web, flange), (web, h), (0, h)],
        "T": [(left, 0), (right, 0), *top_flange],
        "C": [(0, 0), (b, 0), (b, flange), (web, flange), (web, under), (b, under), (b, h), (0, h)],
        "I": [(left, flange), (0, flange), (0, 0), (b, 0), (b, flange), (right, flange), *top_flange],
    }
    centred = np.array(corners[kind]) - (b / 2, h / 2)
    return _rounded(centred, _FILLETS_OF_I if radius else (), radius)


def _rounded(corners: Array, which: Iterable[int], radius: float) -> shapely.Polygon:
    """The polygon with some of its right angles made arcs."""
    turn = np.linspace(0, np.pi / 2, _ARC_SIDES + 1)[:, None]
    points = [corner[None] for corner in corners]
    for k in which:
        back = radius * np.sign(corners[k - 1] - corners[k])
        onward = radius * np.sign(corners[(k + 1) % len(corners)] - corners[k])
        points[k] = corners[k] + back * (1 - np.sin(turn)) + onward * (1 - np.cos(turn))
    return shapely.Polygon(np.vstack(points))
