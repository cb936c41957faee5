"""A closed (angle, depth) grid of points cut into triangles, as seen from the origin."""

from typing import NamedTuple

import numpy as np

from colsurf.arrays import Array
from colsurf.mesh.grid import cross, dot

SLACK = 1e-14  # rounding, in the products below

# Cell (i, j) has corners a, b, c, d, from (i, j) by way of (i + 1, j). It is split along ac or along bd.
# By that choice, and then the lower and the upper triangle: how far each corner is from a, in i and in j.
_CORNERS = np.array(
    [[[0, 1, 0], [0, 0, 1]], [[1, 1, 0], [0, 1, 1]], [[0, 1, 1], [0, 0, 1]], [[0, 1, 0], [0, 1, 1]]]
)
CORNER_I, CORNER_J = _CORNERS.transpose(1, 2, 0).astype(np.int32)
FROM_MIDDLE = np.array([CORNER_I, CORNER_J]) - 0.5


class Triangles(NamedTuple):
    """The lower triangle of every cell, and then the upper. Side k of a triangle faces its corner k."""

    kind: Array  # (t,): the column of CORNER_I and CORNER_J
    sides: Array  # (3, 3, t): for each side, the normal of its plane through the origin, pointing in
    volume: Array  # (t,): between the triangle and the origin, to the same scale as its sides

    def weights(self, triangle: Array, rays: Array) -> tuple[Array, Array]:
        """Each ray as a sum of its triangle's corners (3, n), times its volume; and that volume."""
        return np.einsum("ijn,jn->in", self.sides.take(triangle, axis=2), rays), self.volume.take(triangle)


def triangulate(grid: Array) -> Triangles:
    """`grid` is (3, angles + 1, depths), and ends on its first angle."""
    a = grid[:, :-1, :-1]
    b = grid[:, 1:, :-1]
    c = grid[:, 1:, 1:]
    d = grid[:, :-1, 1:]
    around = cross(grid[:, 1:], grid[:, :-1])
    up = cross(grid[:, :, 1:], grid[:, :, :-1])
    # Scaled so that what counts as flat does not depend on how near the origin a cell lies.
    per_size = 1 / dot(c, c)
    ab = around[:, :, :-1] * per_size
    cd = around[:, :, 1:] * -per_size
    bc = up[:, 1:] * per_size
    da = up[:, :-1] * -per_size
    abc = dot(ab, c)
    acd = dot(cd, a)
    abd = dot(ab, d)
    bcd = dot(cd, b)
    # Split along the diagonal that bulges outward, unless that would turn a triangle over.
    sound_ac = np.minimum(abc, acd) > -SLACK
    sound_bd = np.minimum(abd, bcd) > -SLACK
    on_ac = np.where(sound_ac == sound_bd, abc + acd >= abd + bcd, sound_ac)
    diagonal = cross(np.where(on_ac, a, d), np.where(on_ac, c, b)) * per_size
    sides = np.empty((3, 3, 2, *on_ac.shape))
    volume = np.where(on_ac, [abc, acd], [abd, bcd])
    sides[:, :, 0] = np.where(on_ac, bc, diagonal), np.where(on_ac, diagonal, da), ab
    sides[:, :, 1] = cd, np.where(on_ac, da, -diagonal), np.where(on_ac, -diagonal, bc)
    kind = 2 * on_ac.view(np.int8) + np.array([0, 1], np.int8)[:, None, None]
    return Triangles(kind.ravel(), sides.reshape(3, 3, -1), volume.ravel())
