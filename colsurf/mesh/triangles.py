"""An (angle, depth) grid of points cut into triangles, as seen from the origin.

Cell (i, j) has the corners a = (i, j), b = (i + 1, j), c = (i + 1, j + 1) and d = (i, j + 1). It is cut along
bd or along ac, into a lower triangle that has the side ab, and an upper one that has the side cd.

Any ray is a weighted sum of a triangle's three corners. It passes through the triangle if no weight is
negative, and the sum of the weights is then its length over the distance to the triangle.
"""

from typing import NamedTuple

import numpy as np

from colsurf.arrays import Array
from colsurf.mesh.grid import cross, dot

SLACK = 1e-14  # rounding, in the products below

# For each kind of triangle: how far its three corners are from a in i, and then in j.
_KINDS = np.array(
    [
        [[0, 1, 0], [0, 0, 1]],  # abd
        [[1, 1, 0], [0, 1, 1]],  # bcd
        [[0, 1, 1], [0, 0, 1]],  # abc
        [[0, 1, 0], [0, 1, 1]],  # acd
    ]
)
LOWER_OF_AC = 2  # the kind of the lower triangle of a cell that is cut along ac
CORNER_I, CORNER_J = _KINDS.transpose(1, 2, 0).astype(np.int32)  # each is (corner, kind)
FROM_MIDDLE = np.array([CORNER_I, CORNER_J]) - 0.5


class Triangles(NamedTuple):
    """The lower triangle of every cell, and then the upper. Side k of a triangle faces its corner k."""

    kind: Array  # (t,): 0 and 1 in a cell that is cut along bd, and 2 and 3 along ac
    sides: Array  # (3, 3, t): for each side, the normal of its plane through the origin, pointing in
    volume: Array  # (t,): between the triangle and the origin, to the same scale as its sides

    def weights(self, triangle: Array, rays: Array) -> tuple[Array, Array]:
        """The weights (3, n) of each ray in its triangle, times the triangle's volume; and that volume."""
        return np.einsum("ijn,jn->in", self.sides.take(triangle, axis=2), rays), self.volume.take(triangle)


def triangulate(grid: Array) -> Triangles:
    """`grid` is (3, angles + 1, depths)."""
    a = grid[:, :-1, :-1]
    b = grid[:, 1:, :-1]
    c = grid[:, 1:, 1:]
    d = grid[:, :-1, 1:]

    # The normals of the four sides, scaled so that the test for a flat cell does not depend on a cell's
    # radius.
    along_angle = cross(grid[:, 1:], grid[:, :-1])
    along_depth = cross(grid[:, :, 1:], grid[:, :, :-1])
    per_size = 1 / dot(c, c)
    ab = along_angle[:, :, :-1] * per_size
    cd = along_angle[:, :, 1:] * -per_size
    bc = along_depth[:, 1:] * per_size
    da = along_depth[:, :-1] * -per_size

    # The volumes of the four possible triangles.
    abc = dot(ab, c)
    acd = dot(cd, a)
    abd = dot(ab, d)
    bcd = dot(cd, b)

    # Cut along the diagonal that bulges outward, unless that would turn a triangle over.
    sound_ac = np.minimum(abc, acd) > -SLACK
    sound_bd = np.minimum(abd, bcd) > -SLACK
    on_ac = np.where(sound_ac == sound_bd, abc + acd >= abd + bcd, sound_ac)
    diagonal = cross(np.where(on_ac, a, d), np.where(on_ac, c, b)) * per_size

    sides = np.empty((3, 3, 2, *on_ac.shape))
    lower = sides[:, :, 0]
    lower[0] = np.where(on_ac, bc, diagonal)
    lower[1] = np.where(on_ac, diagonal, da)
    lower[2] = ab
    upper = sides[:, :, 1]
    upper[0] = cd
    upper[1] = np.where(on_ac, da, -diagonal)
    upper[2] = np.where(on_ac, -diagonal, bc)
    volume = np.where(on_ac, [abc, acd], [abd, bcd])
    lower_kind = 2 * on_ac.view(np.int8)
    kind = np.array([lower_kind, lower_kind + 1])
    return Triangles(kind=kind.ravel(), sides=sides.reshape(3, 3, -1), volume=volume.ravel())
