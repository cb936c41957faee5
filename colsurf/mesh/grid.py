"""The angles and depths at which states are stored."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from colsurf.arrays import Array
from colsurf.geometry.symmetry import Symmetry
from colsurf.mesh.sector import WHOLE, Sector, sectors_of


@dataclass(frozen=True, eq=False)
class Grid:
    """Cell (i, j) runs from angle i and depth j to the next of each.

    Over the whole turn, the last angle joins the first. Over a sector, those two lie on its mirrors.
    """

    angle: Array  # rising, in [0, 360)
    depth: Array  # rising, from 0 to 3
    sector: Sector = WHOLE

    @property
    def size(self) -> int:
        """The number of points over the whole turn."""
        return self.shape[0] * self.sector.images * len(self.depth)

    @property
    def shape(self) -> tuple[int, int]:
        """The number of cells along the angles, and along the depths."""
        return len(self.ends) - 1, len(self.depth) - 1

    @property
    def is_whole(self) -> bool:
        return not self.sector.mirror_count

    @cached_property
    def ends(self) -> Array:
        """The angles that bound the cells. The whole turn ends on its first angle again."""
        return np.append(self.angle, self.angle[0] + 360) if self.is_whole else self.angle

    def at_ends(self, values: Array) -> Array:
        """Values (..., angles, depths), with a row for each of `ends`."""
        return np.concatenate([values, values[..., :1, :]], axis=-2) if self.is_whole else values

    def cells(self, i: Array, j: Array) -> tuple[Array, Array]:
        """The minimum angle and depth of cells, and their sizes. Each is (2, k)."""
        low = np.array([self.ends[i], self.depth[j]])
        return low, np.array([self.ends[i + 1], self.depth[j + 1]]) - low

    def around(self, values: Array) -> Array:
        """For each cell, the maximum value of it and its eight neighbours."""
        # Beyond a mirror lies the image of the row itself.
        before, after = (values[-1:], values[:1]) if self.is_whole else (values[:1], values[-1:])
        padded = np.vstack([before, values, after])
        rows = np.maximum(values, np.maximum(padded[:-2], padded[2:]))
        padded = np.hstack([rows[:, :1], rows, rows[:, -1:]])
        return np.maximum(rows, np.maximum(padded[:, :-2], padded[:, 2:]))

    def with_ends(self, ends: Array) -> "Grid":
        return replace(self, angle=ends[:-1] if self.is_whole else ends)

    def split(self, by_angle: Array, by_depth: Array) -> "Grid":
        """Cut each interval into as many equal parts."""
        return replace(self.with_ends(split(self.ends, by_angle)), depth=split(self.depth, by_depth))

    def narrowed(self, symmetry: Symmetry) -> tuple["Grid", slice]:
        """Of a whole grid, the narrowest sector that stands for all of it, and the rows that it has."""
        for sector in sectors_of(symmetry):
            on_mirrors = np.flatnonzero((self.angle == sector.first) | (self.angle == sector.last))
            if len(on_mirrors) == 2:  # a stored grid may have no line on one of them
                rows = slice(on_mirrors[0], on_mirrors[1] + 1)
                return Grid(self.angle[rows], self.depth, sector), rows
        return self, slice(None)

    def whole_turn(self) -> tuple["Grid", Array, Array]:
        """The grid over the whole turn; and for each of its angles, the row here and the image."""
        image, row = np.divmod(np.arange(self.sector.images * len(self.angle)), len(self.angle))
        angle = self.sector.angles_in(self.angle[row], image)
        angle, kept = np.unique(angle, return_index=True)  # two images meet at each mirror
        return Grid(angle, self.depth), row[kept], image[kept]


def split(nodes: Array, parts: Array) -> Array:
    """The nodes, with the interval after each one cut into that many equal parts."""
    new_position = np.append(0, np.cumsum(parts))
    return np.interp(np.arange(new_position[-1] + 1), new_position, nodes)


def over_corners(reduce: np.ufunc, values: Array) -> Array:
    """A ufunc such as np.maximum over the corners of each cell. (..., n + 1, m) → (..., n, m - 1)"""
    rows = reduce(values[..., :-1, :], values[..., 1:, :])
    return reduce(rows[..., :-1], rows[..., 1:])


def cross(a: Array, b: Array) -> Array:
    """The cross product of vectors (3, ...). np.cross takes three times as long."""
    out = np.empty(a.shape, a.dtype)
    for k in range(3):
        np.subtract(a[k - 2] * b[k - 1], a[k - 1] * b[k - 2], out=out[k])
    return out


def dot(a: Array, b: Array) -> Array:
    return np.einsum("k...,k...->...", a, b)


def unit(vectors: Array) -> Array:
    return vectors / np.sqrt(dot(vectors, vectors))
