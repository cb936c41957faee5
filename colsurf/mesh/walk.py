"""The walk that finds the triangle which a ray passes through. That triangle gives the interpolated ratio.

The grid has n × m cells in angle and depth, and each cell is cut into two triangles (see `triangles`). Cell
(i, j) has the number i·m + j. Its lower triangle has that number too, and its upper triangle has n·m more.

Any ray is a weighted sum of a triangle's three corners. If no weight is negative, the ray passes through the
triangle, at a distance of 1/Σw from the origin. The surface is not convex, so no hull can be used. Instead:

1. Start at a triangle that lies roughly in the ray's direction. For many rays, that comes from a table over
   all directions. For a few, each ray is compared with some landmarks spread over the grid.
2. Compute the weights. If none is negative, the ray is found.
3. Otherwise the weighted mean of the corners' (i, j) is where the ray would be if the grid went on as it does
   in this triangle. Leap to the triangle there, and repeat from 2. Nearly every ray needs at most one leap.
   - If Σw is small or negative, that mean is far away or behind. The leap then keeps its direction, and has
     the longest allowed length.
   - A leap stops at the first and the last depth. In angle it wraps around a whole grid, and stops at the
     edges of a sector.
   - A collapsed triangle, as at a pole, never counts as found.
4. The longest allowed leap shrinks, so that a ray cannot leap to and fro over a kink. A ray that is still not
   inside is found the plain way, by trying every cell whose box contains it.

Where the surface folds, a ray passes through several triangles, and the walk returns the first that it meets.
That may not be the weakest. `cell_bounds` marks such cells, and the caller solves those rays exactly.
"""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from colsurf.arrays import Array, Vector, chunks
from colsurf.mesh import directions
from colsurf.mesh.cell_bounds import Cells
from colsurf.mesh.grid import dot, unit
from colsurf.mesh.triangles import CORNER_I, CORNER_J, FROM_MIDDLE, LOWER_OF_AC, SLACK, triangulate

CHUNK = 12_000  # rays at a time, to stay in the processor's cache
_FLAT = 1e-9  # in a triangle that spans less than this, seen from the origin, rounding spoils the weights
_LEAPS = (8, 8, 4, 2, 1, 1, 1, 1, 1, 1)  # the longest in each round, in cells
_LANDMARKS = 5000  # at most; a ray is compared with so many in the time of one leap
_FEW_RAYS = 400  # for more than this, a table of starts costs less than those comparisons
_SCATTERED = 40_000  # points at most, from which that table is made: about one to a bin
_STRIDES = [[0.754878], [0.569840]]  # irrational, so that successive points spread evenly over a triangle
_JUST_INSIDE = 1e-9  # of a cell, so that the far edge of the grid belongs to the last cell


class Hit(NamedTuple):
    """Where one ray crosses the mesh."""

    radius: float
    i: int  # the cell
    j: int
    s: float  # how far across it, from 0 to 1: in angle, and in depth
    t: float


class _Outside(NamedTuple):
    """Rays that are not in their triangles. The last axis of every array runs over them."""

    position: Array  # among all the rays
    triangle: Array
    weights: Array  # each times its triangle's volume, as from `Triangles.weights`
    rays: Array


class Walk:
    """Rays are unit vectors in the round space, and lie within the grid's sector."""

    def __init__(self, cells: Cells) -> None:
        self.cells = cells
        self.grid = cells.grid
        self.nodes = cells.nodes.reshape(3, -1)
        self.triangles = triangulate(cells.nodes)
        self.cell_count = len(self.triangles.volume) // 2

    def corners(self, triangle: Array) -> Array:
        """Node numbers, (3, n)."""
        depths = len(self.grid.depth)
        cell = triangle % self.cell_count
        first_node = cell + cell // (depths - 1)  # a row has one more node than it has cells
        offsets = CORNER_I * depths + CORNER_J
        return first_node + offsets.take(self.triangles.kind.take(triangle), axis=1)

    def locate(self, rays: Array, near: Array | None = None) -> tuple[Array, Array]:
        """For rays (3, n): a triangle, and the weights (3, n) of its corners.

        `near` may give a triangle to start from.
        """
        n = rays.shape[1]
        triangle = np.empty(n, np.int32)
        weights = np.empty((3, n))
        if near is None and n < _FEW_RAYS:
            near = self._nearest_landmark(rays)

        def visit(at: Array | slice, here: Array, their_rays: Array) -> _Outside:
            """Record that the rays at those positions are in the triangles `here`."""
            w, volume = self.triangles.weights(here, their_rays)  # w is each weight times the volume
            triangle[at] = here
            weights[:, at] = w / np.maximum(volume, _FLAT)
            lowest = np.minimum(np.minimum(w[0], w[1]), w[2])
            out = np.flatnonzero((lowest < -SLACK) | (volume <= _FLAT))
            return _Outside(
                position=out + at.start if isinstance(at, slice) else at.take(out),
                triangle=here.take(out),
                weights=w.take(out, axis=1),
                rays=their_rays.take(out, axis=1),
            )

        def leap(outside: _Outside, longest: int) -> _Outside:
            return visit(
                outside.position, self._leap(outside.triangle, outside.weights, longest), outside.rays
            )

        # The first leap is taken a chunk at a time. The few rays that are left go on together.
        left = []
        for part in chunks(max(n, 1), CHUNK):
            start = self._starts.take(directions.bin_of(rays[:, part])) if near is None else near[part]
            left.append(leap(visit(part, start, rays[:, part]), _LEAPS[0]))
        outside = _Outside(*(np.concatenate(arrays, axis=-1) for arrays in zip(*left, strict=True)))
        for longest in _LEAPS[1:]:
            count_before = outside.position.size
            if not count_before:
                break
            outside = leap(outside, longest)
            if longest == 1 and outside.position.size == count_before:  # the rest are going to and fro
                break

        if outside.position.size:
            distinct, which_distinct = np.unique(outside.rays.round(15), axis=1, return_inverse=True)
            found, their_weights = self.search(distinct)
            triangle[outside.position] = found[which_distinct]
            weights[:, outside.position] = their_weights[:, which_distinct]
        return triangle, np.maximum(weights, 0, out=weights)

    def _leap(self, triangle: Array, w: Array, longest: int) -> Array:
        """The triangle that the weights point to, at most `longest` cells away."""
        n, m = self.grid.shape
        row, j = np.divmod(triangle, m)
        i = row % n  # the rows of the upper triangles follow those of the lower

        # The weighted mean of the corners, from the middle of the cell, is (di, dj) over the total weight.
        di, dj = np.einsum("dkn,kn->dn", FROM_MIDDLE.take(self.triangles.kind.take(triangle), axis=2), w)
        total = w[0] + w[1] + w[2]
        # With a smaller total, or a negative one, the leap would be too long or would go backwards.
        min_total = np.maximum(abs(di), abs(dj)) / longest
        scale = 1 / (np.maximum(total, min_total) + 1e-300)
        to_i = i + 0.5 + di * scale
        to_j = (j + 0.5 + dj * scale).clip(0, m - _JUST_INSIDE)
        if self.grid.is_whole:
            to_i += _LEAPS[0] * n  # whole turns, so that it is never below zero
        else:
            to_i = to_i.clip(0, n - _JUST_INSIDE)

        # The cell there, and how far across it the leap lands.
        i = to_i.astype(np.int32)
        j = to_j.astype(np.int32)
        s = to_i - i
        t = to_j - j
        cell = i % n * m + j
        is_cut_along_ac = self.triangles.kind.take(cell) == LOWER_OF_AC
        is_upper = np.where(is_cut_along_ac, t > s, s + t > 1)
        return cell + self.cell_count * is_upper.astype(np.int32)

    def locate_one(self, ray: Vector) -> Hit | None:
        """`locate` for one ray, in plain floats. None if no leap finds it."""
        n, m = self.grid.shape
        kind, sides, volume = self.triangles
        landmarks, pointing = self._landmarks
        triangle = landmarks.item((pointing @ np.array(ray, np.float32)).argmax())
        for longest in _LEAPS:
            w = (sides[:, :, triangle] @ ray).tolist()
            i, j = divmod(triangle % self.cell_count, m)
            di, dj = (FROM_MIDDLE[:, :, kind.item(triangle)] @ w).tolist()
            total = sum(w)
            if min(w) >= -SLACK and volume.item(triangle) > _FLAT:
                radius = volume.item(triangle) / total
                return Hit(radius=radius, i=i, j=j, s=0.5 + di / total, t=0.5 + dj / total)

            scale = 1 / (max(total, abs(di) / longest, abs(dj) / longest) + 1e-300)
            s = i + 0.5 + di * scale
            t = j + 0.5 + dj * scale
            if not self.grid.is_whole:
                s = min(max(s, 0), n - _JUST_INSIDE)
            t = min(max(t, 0), m - _JUST_INSIDE)
            i, s = divmod(s, 1)
            j, t = divmod(t, 1)
            cell = int(i % n * m + j)
            is_upper = t > s if kind.item(cell) == LOWER_OF_AC else s + t > 1
            triangle = cell + self.cell_count if is_upper else cell
        return None

    def search(self, rays: Array) -> tuple[Array, Array]:
        """`locate`, the plain way. Of several triangles, it takes the one that is nearest to the origin."""
        triangle = np.zeros(rays.shape[1], np.int32)
        weights = np.full(rays.shape, np.nan)
        for ray, i, j in self.cells.boxes.holding(rays):
            cell = i * self.grid.shape[1] + j
            tried = np.add.outer(cell, [0, self.cell_count]).ravel()  # both triangles of each cell
            ray = ray.repeat(2)
            direction = rays.take(ray, axis=1)

            # With no negative weight, the corners give a point in the triangle: on the ray, if that is
            # inside.
            w, volume = self.triangles.weights(tried, direction)
            w = np.maximum(w * np.sign(volume), 1e-100)
            point = np.einsum("ikn,kn->in", self.nodes.take(self.corners(tried), axis=1), w)
            length = np.sqrt(dot(point, point))
            miss = abs(point / length - direction).sum(0)
            w = w / length

            # A hit scores 1/distance, so the nearest wins. A ray along a collapsed part of the grid may hit
            # no triangle. A miss scores below zero, so then the smallest miss wins.
            score = np.where(miss < 1e-10, w.sum(0), -miss)
            first_of_ray = np.flatnonzero(np.diff(ray, prepend=-1))
            tries_of_ray = np.diff(first_of_ray, append=len(ray))
            best_score = np.maximum.reduceat(score, first_of_ray).repeat(tries_of_ray)
            best = np.flatnonzero(score == best_score)
            triangle[ray[best]] = tried[best]
            weights[:, ray[best]] = w[:, best]
        return triangle, weights

    @cached_property
    def _starts(self) -> Array:
        """A triangle for each bin of directions, from points scattered over the triangles by their size."""
        volume = self.triangles.volume.clip(0)
        points_per_volume = min(_SCATTERED, 2 * len(volume)) / volume.sum()
        running_count = np.cumsum(volume * points_per_volume).astype(np.intp)
        triangle = np.repeat(np.arange(len(volume), dtype=np.int32), np.diff(running_count, prepend=0))

        # Two numbers cut the range from 0 to 1 into three pieces, which are the weights of the corners.
        (u, v), _ = np.modf(np.arange(len(triangle)) * _STRIDES)
        low = np.minimum(u, v)
        high = np.maximum(u, v)
        a, b, c = (self.nodes.take(corner, axis=1) for corner in self.corners(triangle))
        points = a * low + b * (high - low) + c * (1 - high)
        return directions.nearest(unit(points), triangle)

    def _nearest_landmark(self, rays: Array) -> Array:
        landmarks, pointing = self._landmarks
        cosines = rays.T.astype(np.float32) @ pointing.T
        return landmarks.take(cosines.argmax(1))

    @cached_property
    def _landmarks(self) -> tuple[Array, Array]:
        """Triangles spread over the grid, none of them collapsed; and their directions (k, 3)."""
        n, m = self.grid.shape
        stride = math.ceil(math.sqrt(self.cell_count / _LANDMARKS))
        i, j = np.ix_(np.arange(0, n, stride), np.arange(0, m, stride))
        middles = self.cells.nodes[:, i, j] + self.cells.nodes[:, i + 1, j + 1]
        cell = (i * m + j).astype(np.int32)
        is_sound = self.triangles.volume.take(cell) > _FLAT
        return cell[is_sound], np.asfortranarray(unit(middles[:, is_sound]).T, np.float32)
