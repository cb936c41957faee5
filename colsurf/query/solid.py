"""The capped design surface as one closed mesh of triangles.

Every ray from the origin has one capacity, so a triangulation of the sphere of directions, with each vertex
at its capacity, is closed and cannot cross itself. Directions are added wherever it strays from the surface.
"""

from typing import NamedTuple

import numpy as np
import shapely

from colsurf.arrays import Array
from colsurf.mesh.grid import dot, unit
from colsurf.query.rays import Rays

_FIRST_VERTICES = 2000
_MAX_VERTICES = 40_000
_AIM = 0.002  # of the ratio, at the middle of a side
_ROUNDS = 9  # each halves the width of a cliff
_GOLDEN = np.pi * (3 - 5**0.5)  # the angle that spreads successive points most evenly around a spiral


class Solid(NamedTuple):
    vertices: Array  # (k, 3): Mx, My and P
    triangles: Array  # (t, 3), anticlockwise from outside


def solid(rays: Rays) -> Solid:
    from_round = np.linalg.inv(rays.mesh.to_round)

    def ratio(points: Array) -> Array:
        return rays.rough(from_round @ points)

    directions = _spread_over_sphere(_FIRST_VERTICES)
    points = directions / ratio(directions)
    triangles = _on_sphere(directions)
    for _ in range(_ROUNDS):
        sides = _sides(triangles)
        each_once = sides[sides[:, 0] < sides[:, 1]]
        middles = points[:, each_once].mean(2)
        their_ratio = ratio(middles)
        error = abs(their_ratio - 1)
        room = (_MAX_VERTICES - points.shape[1]) // 2  # half is kept for later rounds
        worst = np.argsort(-error)[: min((error > _AIM).sum(), room)]
        if not worst.size:
            break
        points = np.hstack([points, middles[:, worst] / their_ratio[worst]])
        triangles = _on_sphere(unit(points))

    P, Mx, My = from_round @ points
    vertices = np.array([Mx, My, P])
    a, b, c = vertices[:, triangles.T].swapaxes(0, 1)
    is_outward = dot(a, np.cross(b, c, axis=0)).sum() > 0
    return Solid(vertices.T, triangles if is_outward else triangles[:, ::-1])


def _sides(triangles: Array) -> Array:
    return np.stack([triangles, np.roll(triangles, -1, axis=1)], axis=2).reshape(-1, 2)


def _spread_over_sphere(count: int) -> Array:
    """Unit vectors: the two poles, and then so many more along a spiral."""
    height = 1 - 2 * (np.arange(count) + 0.5) / count
    turn = _GOLDEN * np.arange(count)
    radius = np.sqrt(1 - height**2)
    spiral = np.array([height, radius * np.cos(turn), radius * np.sin(turn)])
    return np.column_stack([[1, 0, 0], [-1, 0, 0], spiral])


def _on_sphere(directions: Array) -> Array:
    """Delaunay triangles of unit vectors (3, k), the first of which is the pole (1, 0, 0).

    The others are projected from that pole onto a plane, and triangulated there. The sides around the rim of
    those triangles are then joined to the pole.
    """
    count = directions.shape[1]
    height, x, y = directions[:, 1:]
    number = np.arange(1, count)  # carried through Shapely as z
    projected = shapely.multipoints(np.column_stack([x / (1 - height), y / (1 - height), number]))
    found = shapely.orient_polygons(shapely.delaunay_triangles(projected))
    numbers = shapely.get_coordinates(found, include_z=True)[:, 2].astype(int)
    triangles = numbers.reshape(-1, 4)[:, :3]  # each ring repeats its first corner

    sides = _sides(triangles)
    has_reverse = np.isin(sides @ [count, 1], sides @ [1, count])
    rim = sides[~has_reverse]
    to_pole = np.column_stack([rim[:, ::-1], np.zeros(len(rim), int)])
    return np.vstack([triangles, to_pole])
