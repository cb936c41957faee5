"""For each cell of the grid, a box that contains the direction of every state in it.

Only a cell whose box contains a ray can be crossed by that ray. To find those cells quickly, the boxes are
gathered in blocks of 4 × 4, each with a box around it, and those again in blocks, up to one block for the
whole grid. A ray is tested against the members of a block only if it is in the block's own box.
"""

import math
from collections.abc import Iterator
from functools import reduce

import numpy as np

from colsurf.arrays import Array, chunks
from colsurf.mesh.grid import Grid, over_corners

_BLOCK = 4  # cells along each side of a block
_ROUNDING = 1e-6  # of single precision, in which the boxes are kept for speed
_RAYS_AT_ONCE = 2000  # these two bound the memory
_MAX_PAIRS = 100_000  # of a ray and a block


def stray(values: Array, grid: Grid) -> Array:
    """How far values (k, n + 1, m) can lie from straight lines between the corners of each cell.

    A kink inside a cell moves a value by at most a quarter of the change in slope that the cell's two ends
    show, times its width; a smooth curve by a sixteenth. This takes twice the first.
    """
    width = np.diff(grid.ends)[:, None].astype(values.dtype)
    slope = np.diff(values, axis=-2) / width
    bend = abs(slope - np.roll(slope, 1, axis=-2))
    by_angle = (bend + np.roll(bend, -1, axis=-2)) * (width / 2)

    height = np.diff(grid.depth).astype(values.dtype)
    slope = np.diff(values, axis=-1) / height
    bend = abs(np.diff(slope, axis=-1))
    bend = np.concatenate([bend[..., :1], bend, bend[..., -1:]], axis=-1)
    by_depth = (bend[..., :-1] + bend[..., 1:]) * (height / 2)

    bound = np.maximum(by_angle[..., :-1], by_angle[..., 1:]) + np.maximum(by_depth[:, :-1], by_depth[:, 1:])
    bound[..., [0, -1]] = np.inf  # beside a pole, the bend does not show
    if not grid.is_whole:  # nor does it across a mirror
        bound[..., [0, -1], :] = np.inf

    # Kinks of both signs can hide each other, so an eighth of the cell's own size is always allowed.
    # Beside a much narrower cell the bound is too wide: no cell swings out by half the size of its
    # neighbours.
    size = (over_corners(np.maximum, values) - over_corners(np.minimum, values)).max(0)
    return np.clip(bound, size / 8, grid.around(size) / 2)


class Boxes:
    """A box is kept as six lower bounds: three on a ray's components, and three on their negatives."""

    def __init__(self, corners: Array, margin: Array) -> None:
        """From unit vectors (3, n + 1, m) at the nodes, and how far each cell can reach beyond them."""
        self.low = over_corners(np.minimum, corners) - (margin + _ROUNDING)
        self.high = over_corners(np.maximum, corners) + (margin + _ROUNDING)
        finest_first = list(_blocks(np.concatenate([self.low, -self.high])))
        self._levels = finest_first[::-1]

    def holding(self, rays: Array) -> Iterator[tuple[Array, Array, Array]]:
        """Ray, i and j for each cell whose box contains a unit vector (3, n). A ray's cells come together."""
        both_ways = np.concatenate([rays, -rays]).T.astype(np.float32)[:, :, None]
        for part in chunks(rays.shape[1], _RAYS_AT_ONCE):
            ray = np.arange(rays.shape[1])[part]
            top_block = np.zeros_like(ray)
            yield from self._within(0, both_ways, ray, top_block, top_block)

    def _within(
        self, level: int, rays: Array, ray: Array, i: Array, j: Array
    ) -> Iterator[tuple[Array, Array, Array]]:
        """Go down from the pairs of a ray and a block (i, j) of that level, to the cells."""
        if len(ray) > _MAX_PAIRS and ray[0] < ray[-1]:
            middle = np.searchsorted(ray, (ray[0] + ray[-1]) // 2, side="right")
            for half in (slice(middle), slice(middle, None)):
                yield from self._within(level, rays, ray[half], i[half], j[half])
        elif level == len(self._levels):
            yield ray, i, j
        else:
            blocks = self._levels[level]
            bounds = blocks.reshape(-1, 6, _BLOCK**2).take(i * blocks.shape[1] + j, axis=0)
            meets_bound = bounds <= rays.take(ray, axis=0)
            is_inside = reduce(
                np.logical_and, meets_bound.swapaxes(0, 1)
            )  # quicker than all() on a short axis
            pair, member = np.divmod(np.flatnonzero(is_inside), _BLOCK**2)
            i = i[pair] * _BLOCK + member // _BLOCK
            j = j[pair] * _BLOCK + member % _BLOCK
            yield from self._within(level + 1, rays, ray[pair], i, j)


def _blocks(bounds: Array) -> Iterator[Array]:
    """From the cells' bounds (6, n, m): each level's bounds by block and member, (n, m, 6, members)."""
    while True:
        n = math.ceil(bounds.shape[1] / _BLOCK)
        m = math.ceil(bounds.shape[2] / _BLOCK)
        padded = np.full((6, n * _BLOCK, m * _BLOCK), np.inf, np.float32)  # no ray is in a spare box
        padded[:, : bounds.shape[1], : bounds.shape[2]] = bounds
        members = padded.reshape(6, n, _BLOCK, m, _BLOCK)
        yield members.transpose(1, 3, 0, 2, 4).reshape(n, m, 6, -1).copy()
        if n == m == 1:
            return
        rows = members.min(axis=2)
        bounds = np.minimum.reduce([rows[..., k] for k in range(_BLOCK)])
