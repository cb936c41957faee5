"""For each cell of the grid, a box that holds the direction of every state in it.

Only a cell whose box holds a ray can be crossed by that ray. Boxes round blocks of boxes find those cells.
"""

from collections.abc import Iterator
from functools import reduce

import numpy as np

from colsurf.arrays import Array, chunks
from colsurf.mesh.grid import Grid, over_corners

_BLOCK = 4  # cells along each side of a block
_ROUNDING = 1e-6  # of single precision, in which the boxes are kept for speed
_MOST_PAIRS = 100_000  # of a ray and a block, at a time


def stray(values: Array, grid: Grid) -> Array:
    """How far values (k, n + 1, m) can lie from straight lines between the corners of each cell.

    A kink inside a cell moves a value by at most a quarter of the change in slope that the cell's two ends
    show, times its width; a smooth curve by a sixteenth. This takes twice the first.
    """
    turn = np.diff(grid.ends)[:, None].astype(values.dtype)
    rise = np.diff(grid.depth).astype(values.dtype)
    slope = np.diff(values, axis=-2) / turn
    bend = abs(slope - np.roll(slope, 1, axis=-2))
    by_angle = (bend + np.roll(bend, -1, axis=-2)) * (turn / 2)
    bend = abs(np.diff(np.diff(values, axis=-1) / rise, axis=-1))
    bend = np.concatenate([bend[..., :1], bend, bend[..., -1:]], axis=-1)
    by_depth = (bend[..., :-1] + bend[..., 1:]) * (rise / 2)
    bound = np.maximum(by_angle[..., :-1], by_angle[..., 1:]) + np.maximum(by_depth[:, :-1], by_depth[:, 1:])
    # Beside a much narrower cell that overshoots. No cell swings out by half the size of those round it.
    size = (over_corners(np.maximum, values) - over_corners(np.minimum, values)).max(0)
    # Kinks of both signs can hide each other, so an eighth is always allowed; and by a pole, nothing shows.
    bound[..., [0, -1]] = np.inf
    if not grid.is_whole:  # the bend across a mirror does not show either
        bound[..., [0, -1], :] = np.inf
    return np.clip(bound, size / 8, grid.around(size) / 2)


class Boxes:
    def __init__(self, corners: Array, margin: Array) -> None:
        """From unit vectors (3, n + 1, m) at the nodes, and how far each cell can reach beyond them."""
        self.low = over_corners(np.minimum, corners) - (margin + _ROUNDING)
        self.high = over_corners(np.maximum, corners) + (margin + _ROUNDING)
        self._levels = list(_blocks(np.concatenate([self.low, -self.high])))[::-1]

    def holding(self, rays: Array) -> Iterator[tuple[Array, Array, Array]]:
        """Ray, i and j for each cell whose box holds a unit vector (3, n). All of one ray come together."""
        both_ways = np.concatenate([rays, -rays]).T.astype(np.float32)[:, :, None]
        for part in chunks(rays.shape[1], 2000):
            ray = np.arange(rays.shape[1])[part]
            yield from self._within(0, both_ways, ray, 0 * ray, 0 * ray)

    def _within(
        self, level: int, rays: Array, ray: Array, i: Array, j: Array
    ) -> Iterator[tuple[Array, Array, Array]]:
        if len(ray) > _MOST_PAIRS and ray[0] < ray[-1]:
            middle = np.searchsorted(ray, (ray[0] + ray[-1]) // 2, side="right")
            for half in (slice(middle), slice(middle, None)):
                yield from self._within(level, rays, ray[half], i[half], j[half])
        elif level == len(self._levels):
            yield ray, i, j
        else:
            bounds = self._levels[level]
            fits = bounds.reshape(-1, 6, _BLOCK**2).take(i * bounds.shape[1] + j, axis=0) <= rays.take(
                ray, axis=0
            )
            pair, inner = np.divmod(np.flatnonzero(reduce(np.logical_and, fits.swapaxes(0, 1))), _BLOCK**2)
            i = i[pair] * _BLOCK + inner // _BLOCK
            j = j[pair] * _BLOCK + inner % _BLOCK
            yield from self._within(level + 1, rays, ray[pair], i, j)


def _blocks(bounds: Array) -> Iterator[Array]:
    """From the finest level up, the lower bounds (6, n, m) of each block's members, as (n, m, 6, members)."""
    while True:
        n, m = (-(-size // _BLOCK) for size in bounds.shape[1:])
        padded = np.full((6, n * _BLOCK, m * _BLOCK), np.inf, np.float32)
        padded[:, : bounds.shape[1], : bounds.shape[2]] = bounds
        members = padded.reshape(6, n, _BLOCK, m, _BLOCK)
        yield members.transpose(1, 3, 0, 2, 4).reshape(n, m, 6, -1).copy()
        if n == m == 1:
            return
        rows = members.min(axis=2)
        bounds = np.minimum.reduce([rows[..., k] for k in range(_BLOCK)])
