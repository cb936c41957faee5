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

_FIRST = 2000
_MOST = 40_000  # vertices
_AIM = 0.002  # of the ratio, at the middle of a side
_ROUNDS = 9  # each halves the width of a cliff
_GOLDEN = np.pi * (3 - 5**0.5)


class Solid(NamedTuple):
    vertices: Array  # (k, 3): Mx, My and P
    triangles: Array  # (t, 3), anticlockwise from outside


def solid(rays: Rays) -> Solid:
    to_round = rays.mesh.to_round
    from_round = np.linalg.inv(to_round)

    def ratio(points: Array) -> Array:
        return rays.rough(from_round @ points)

    height = 1 - 2 * (np.arange(_FIRST) + 0.5) / _FIRST
    turn = _GOLDEN * np.arange(_FIRST)
    ways = np.array([height, np.sqrt(1 - height**2) * np.cos(turn), np.sqrt(1 - height**2) * np.sin(turn)])
    ways = np.column_stack([[1, 0, 0], [-1, 0, 0], ways])
    points = ways / ratio(ways)
    triangles = _on_sphere(ways)
    for _ in range(_ROUNDS):
        sides = _sides(triangles)
        middles = points[:, sides[sides[:, 0] < sides[:, 1]]].mean(2)
        found = ratio(middles)
        error = abs(found - 1)
        worst = np.argsort(-error)[: min((error > _AIM).sum(), (_MOST - points.shape[1]) // 2)]
        if not worst.size:
            break
        points = np.hstack([points, middles[:, worst] / found[worst]])
        triangles = _on_sphere(unit(points))
    vertices = (from_round @ points)[[1, 2, 0]]
    a, b, c = vertices[:, triangles.T].swapaxes(0, 1)
    is_outward = dot(a, np.cross(b, c, axis=0)).sum() > 0
    return Solid(vertices.T, triangles if is_outward else triangles[:, ::-1])


def _sides(triangles: Array) -> Array:
    return np.stack([triangles, np.roll(triangles, -1, axis=1)], axis=2).reshape(-1, 2)


def _on_sphere(ways: Array) -> Array:
    """Delaunay triangles of unit vectors (3, k), by projection from the first, which is (1, 0, 0)."""
    flat = np.vstack([ways[1:, 1:] / (1 - ways[0, 1:]), np.arange(1, ways.shape[1])])  # z carries the number
    found = shapely.orient_polygons(shapely.delaunay_triangles(shapely.multipoints(flat.T)))
    triangles = shapely.get_coordinates(found, include_z=True)[:, 2].astype(int).reshape(-1, 4)[:, :3]
    sides = _sides(triangles)
    count = ways.shape[1]
    rim = sides[~np.isin(sides @ [count, 1], sides @ [1, count])]
    return np.vstack([triangles, np.column_stack([rim[:, ::-1], np.zeros(len(rim), int)])])
