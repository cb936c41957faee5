"""What the stored states show about the true surface between them: where it can lie, and where it folds.

This decides which loads can be trusted to interpolation, and tells the exact solver where to search.
"""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from colsurf.arrays import Array, Vector, divide, mapped
from colsurf.mechanics.model import Model
from colsurf.mechanics.newton import Start
from colsurf.mechanics.patches import LINEAR, Patches
from colsurf.mechanics.single.ray import Guess
from colsurf.mesh import directions
from colsurf.mesh.boxes import Boxes, stray
from colsurf.mesh.grid import Grid, cross, dot, over_corners, unit

# A ray can leave the surface twice only if it also enters it, where the surface faces the origin. A cell
# counts as such a fold from this cosine between ray and normal, as part of one so nearly edge-on may be.
_EDGE_ON = 0.1
_COLLAPSED = 1e-12  # the area of a cell whose states are all on one line, to rounding
_BESIDE = 1e-3  # degrees from a crease, at which to look for a fold narrower than the grid
_ON_CREASE = 1e-6  # degrees, for rounding
_MANY = 500  # rays, from which it pays to make a table of directions


class Cells:
    """Node values are (..., grid.ends, depths), in the round space. Rays are unit vectors there."""

    def __init__(self, model: Model, grid: Grid, nodes: Array, smooth: Array, phi: Array) -> None:
        """`nodes` are design forces, and `smooth` the forces before φ and without their steps."""
        self.model = model
        self.grid = grid
        self.nodes = nodes
        self.smooth = smooth
        self.phi = phi

    @cached_property
    def _step_sizes(self) -> Array | float:
        """How far the steps in each cell can move its design forces."""
        steps = self.model.steps
        if not steps:
            return 0.0
        size = np.linalg.norm(self.model.to_round @ steps.jumps, axis=0)
        rows = []
        for part in self.model.batches(self.grid.shape[0]):
            planes = self.model.planes(self.grid.ends[part.start : part.stop + 1])
            rows.append(steps.by_cell(planes, self.grid.depth, size))
        return (np.vstack(rows) * over_corners(np.maximum, self.phi)).astype(np.float32)

    @cached_property
    def _radius(self) -> Array:
        return np.sqrt(dot(self.nodes, self.nodes)).astype(np.float32)

    @cached_property
    def _by_steps(self) -> Array:
        """`_step_sizes`, as a fraction of each cell's distance from the origin."""
        return self._step_sizes / over_corners(np.minimum, self._radius)

    @cached_property
    def boxes(self) -> Boxes:
        margin = stray(unit(self.smooth.astype(np.float32)), self.grid) + self._by_steps
        return Boxes(self.nodes.astype(np.float32) / self._radius, margin)

    @cached_property
    def _slack(self) -> Array:
        """By cell: how far a state's distance from the origin can lie outside the range at its corners."""
        smooth = (self.smooth * self.phi).astype(np.float32)
        radius = np.sqrt(dot(smooth, smooth))
        return stray(radius[None], self.grid)[0] + self._step_sizes

    @cached_property
    def _min_radius(self) -> Array:
        return over_corners(np.minimum, self._radius) - self._slack

    @cached_property
    def _max_radius(self) -> Array:
        return over_corners(np.maximum, self._radius) + self._slack

    @cached_property
    def _facing(self) -> Array:
        """By cell: the minimum cosine seen between the rays and the outward normal."""
        model = self.model
        grid = self.grid
        facing = _facing(self.smooth * self.phi)
        # There can be a fold right beside a crease, so a very narrow row of cells is tried on each side.
        creases = _creases_within(grid, model.outline.crease_angles)
        for part in model.batches(len(creases), 3 * len(grid.depth)):
            beside = np.add.outer(creases[part], [-_BESIDE, 0, _BESIDE])
            planes = model.planes(beside.ravel())
            plane = planes.at_depth(grid.depth[None])
            forces = model.smooth_forces(plane)
            N = forces[0] + model.steps.total(plane)[0]
            forces *= model.phi(planes, planes.eps_t(plane.c), N)
            of_narrow_rows = _facing(mapped(model.to_round, forces).reshape(3, *beside.shape, -1))

            angles, _ = grid.sector.reflect_angles(beside[:, ::2])
            rows = np.searchsorted(grid.ends, angles, "right") - 1
            np.minimum.at(facing, np.minimum(rows, grid.shape[0] - 1), of_narrow_rows)
        return facing

    @cached_property
    def _folds(self) -> Array:
        return self._facing < _EDGE_ON

    @cached_property
    def step_error(self) -> Array:
        """By cell, flat: how far the steps in and around it can put the mesh out, over the radius."""
        if not self.model.steps:  # then the folds need not be looked for
            return np.zeros(self.grid.shape, np.float32).ravel()
        return self.grid.around(self._by_steps / 2 / np.maximum(self._facing, _EDGE_ON)).ravel()

    @cached_property
    def _has_folds(self) -> bool:
        return bool(self._folds.any())

    @cached_property
    def _near_folds(self) -> Array:
        return directions.touched(self.boxes.low[:, self._folds], self.boxes.high[:, self._folds])

    def may_fold(self, ray: Vector) -> bool:
        """Whether one ray passes within a degree or so of a fold."""
        if not self._has_folds:
            return False
        images = (self.grid.sector.maps @ ray).tolist()
        return any(self._near_folds.item(directions.bin_of_one(*image)) for image in images)

    def folded(self, rays: Array) -> tuple[Array, Array, Array]:
        """The rays that may meet a fold, and the minimum and the maximum radius of their crossings.

        Every other ray crosses each sheet once.
        """
        sector = self.grid.sector
        if not (rays.size and self._has_folds):
            return np.empty(0, np.intp), np.empty(0), np.empty(0)
        near = np.arange(rays.shape[1])
        if len(near) >= _MANY:
            by_image = self._near_folds.take(directions.bin_of(sector.every_image(rays)))
            near = np.flatnonzero(by_image.reshape(sector.images, -1).any(0))
        meets_fold = np.zeros(len(near), dtype=bool)
        min_radius = np.full(len(near), np.inf, np.float32)
        max_radius = np.zeros(len(near), np.float32)
        for _, ray, i, j in self._holding(rays[:, near]):
            meets_fold[ray[self._folds[i, j]]] = True
            np.minimum.at(min_radius, ray, self._min_radius[i, j])
            np.maximum.at(max_radius, ray, self._max_radius[i, j])
        return (
            near[meets_fold],
            np.maximum(min_radius[meets_fold], 1e-100, dtype=float),
            max_radius[meets_fold],
        )

    def cover(self, rays: Array, radius: Array, unfolded: Array) -> Patches:
        """The cells of all images in which each ray may meet the surface within a radius.

        An `unfolded` ray crosses each sheet once, so its cells in one block are joined into one patch.
        """
        sector = self.grid.sector
        found = np.hstack([np.empty((4, 0), np.intp), *map(np.array, self._holding(rays))])
        _, ray, i, j = found
        may_be_within = self._min_radius[i, j] < radius[ray]
        image, ray, i, j = found[:, may_be_within]

        # Number the patches. The cells of any other ray each get a number of their own.
        n, m = self.grid.shape
        block = ((ray * sector.images + image) * n + self._angle_blocks[i]) * m + j // LINEAR
        patch = np.where(unfolded[ray], block, -1 - np.arange(len(ray)))
        order = np.argsort(patch)
        first = np.flatnonzero(np.diff(patch[order], prepend=-np.inf))

        cell_low, cell_size = self.grid.cells(i[order], j[order])
        low = np.minimum.reduceat(cell_low, first, axis=1)
        high = np.maximum.reduceat(cell_low + cell_size, first, axis=1)
        size = high - low
        image = image[order[first]]
        # A reflection reverses the angles, so a patch then starts where it ended.
        low[0] = sector.angles_in(np.where(sector.senses[image] > 0, low[0], high[0]), image)
        return Patches(ray[order[first]], low, size)

    def _holding(self, rays: Array) -> Iterator[tuple[Array, Array, Array, Array]]:
        """Image, ray, i and j for each cell of each image whose box holds a ray."""
        for number, i, j in self.boxes.holding(self.grid.sector.every_image(rays)):
            image, ray = np.divmod(number, rays.shape[1])
            yield image, ray, i, j

    @cached_property
    def _angle_blocks(self) -> Array:
        """For each row of cells, the first row of its block. No block spans a crease."""
        ends = self.grid.ends
        creases = self.model.outline.crease_angles
        row = np.arange(len(ends) - 1)
        # A block starts at a crease on a grid line. A crease between two lines has its row to itself.
        after_crease = np.searchsorted(ends, creases - _ON_CREASE)
        with_crease = np.searchsorted(ends, creases + _ON_CREASE) - 1
        is_cut = np.isin(row, np.concatenate([after_crease, with_crease]))
        last_cut = np.maximum.accumulate(np.where(is_cut, row, 0))
        return row - (row - last_cut) % LINEAR

    def start(self, angle: Array, depth: Array) -> Start:
        """For the solver, with the slopes of the cell that each point lies in."""
        grid = self.grid
        n, m = grid.shape
        in_sector, image = grid.sector.reflect_angles(angle)
        i = np.searchsorted(grid.ends, in_sector, "right").clip(1, n) - 1
        j = np.searchsorted(grid.depth, depth, "right").clip(1, m) - 1
        low, size = grid.cells(i, j)
        s, t = (np.array([in_sector, depth]) - low) / size
        a, b, c, d = (self.smooth[:, i + di, j + dj] for di, dj in ((0, 0), (1, 0), (1, 1), (0, 1)))
        by_angle = ((b - a) * (1 - t) + (c - d) * t) * grid.sector.senses[image]
        by_depth = (d - a) * (1 - s) + (c - b) * s
        to_forces = np.linalg.inv(grid.sector.maps @ self.model.to_round)
        slopes = np.einsum("nij,kjn->ikn", to_forces[image], [by_angle, by_depth])
        return Start(np.array([angle, depth]), size, slopes)

    def guess(self, i: int, j: int, s: float, t: float) -> Guess:
        """The same for one point, at fractions s and t across cell (i, j)."""
        low_angle, high_angle = self.grid.ends[i : i + 2].tolist()
        low_depth, high_depth = self.grid.depth[j : j + 2].tolist()
        size = high_angle - low_angle, high_depth - low_depth
        # Of the corners (i, j), (i, j + 1), (i + 1, j) and (i + 1, j + 1), in the two slopes.
        weights = [[t - 1, -t, 1 - t, t], [s - 1, 1 - s, -s, s]]
        corners = self.smooth[:, i : i + 2, j : j + 2].reshape(3, 4).T
        by_angle, by_depth = (weights @ corners).tolist()
        return Guess(
            angle=low_angle + s * size[0],
            depth=low_depth + t * size[1],
            size=size,
            by_angle=by_angle,
            by_depth=by_depth,
        )


def _creases_within(grid: Grid, creases: Array) -> Array:
    """The creases in the sector. Those of other images are reflections of these."""
    sector = grid.sector
    past_first = (creases - sector.first + _ON_CREASE) % 360
    return creases[past_first <= sector.last - sector.first + 2 * _ON_CREASE]


def _facing(nodes: Array) -> Array:
    """The cosine between ray and normal, or 1 where there is no area. (3, ..., n + 1, m) → (..., n, m - 1)"""
    a = nodes[..., :-1, :-1]
    b = nodes[..., 1:, :-1]
    c = nodes[..., 1:, 1:]
    d = nodes[..., :-1, 1:]
    normal = cross(d - b, c - a)
    area = np.sqrt(dot(normal, normal))
    return divide(dot(normal, unit(a + c)), area * (area > _COLLAPSED), 1)
