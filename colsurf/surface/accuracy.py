"""How well a mesh follows the true surface, measured at exact states between its grid lines.

An exact state has a true ratio of 1, so the interpolated ratio of its forces shows the error there. Half of
the probes are spread evenly over the cells, and half evenly over the directions. Then a closer look is taken
around the worst few.
"""

from typing import NamedTuple

import numpy as np

from colsurf.arrays import Array
from colsurf.mechanics.states import design_forces
from colsurf.mesh.grid import dot
from colsurf.mesh.mesh import Mesh

_MIN_BAND = 0.01
_BAND_SAFETY = 2.5  # the worst of a sample can be exceeded, so the band is well above it
_WIDEST_BAND = 0.2  # a grid that errs so widely cannot be bounded by its probes,
_SOLVE_ALL = 1e9  # so it gets this band, and every load is solved
_SPECK = 1e-7  # a cell that covers less of all directions has collapsed onto its neighbours
_STRIDES = [[0.819173], [0.671044], [0.549700]]  # irrational, so that probes never line up with the grid
_WORST_FEW = 6
# The closer look, in cells from each of those: it takes in their neighbours.
_AROUND_I = np.linspace(-0.9, 0.9, 5)
_AROUND_J = np.linspace(-1.4, 1.4, 10)


class Accuracy(NamedTuple):
    """Relative error of the interpolated radial ratio."""

    worst: float
    p99: float  # is not exceeded for 99% of all directions of load
    band: float  # bounds it away from folds and steps; a ratio that could be 1 within it is solved


def measure(mesh: Mesh, count: int) -> Accuracy:
    """Measure the interpolation error with `count` probes."""
    of_directions = _fraction_of_directions(mesh)
    chance = of_directions + (of_directions > _SPECK) / len(of_directions)
    (along, across_i, across_j), _ = np.modf(np.arange(count) * _STRIDES)
    cell = np.searchsorted(np.cumsum(chance), chance.sum() * np.sort(along), "right")
    row, column = np.divmod(cell, mesh.grid.shape[1])
    i = row + across_i
    j = column + across_j
    error, unexplained = _probe(mesh, i, j[:, None])

    worst = np.concatenate(
        [np.argpartition(each, -_WORST_FEW)[-_WORST_FEW:] for each in (error, unexplained)]
    )
    around_i = np.add.outer(i[worst], _AROUND_I).ravel()
    around_j = np.repeat(np.add.outer(j[worst], _AROUND_J), len(_AROUND_I), axis=0)
    close_error, close_unexplained = _probe(mesh, around_i, around_j)

    band = max(_MIN_BAND, _BAND_SAFETY * max(unexplained.max(), close_unexplained.max()))
    p99 = np.quantile(error, 0.99, weights=of_directions[cell] / chance[cell], method="inverted_cdf")
    return Accuracy(
        worst=float(max(error.max(), close_error.max())),
        p99=float(p99),
        band=float(band if band < _WIDEST_BAND else _SOLVE_ALL),
    )


def _fraction_of_directions(mesh: Mesh) -> Array:
    """The fraction of all directions that each cell covers, seen from the origin."""
    far_corners = mesh.cells.nodes[:, 1:, 1:]
    volume = mesh.walk.triangles.volume.reshape(2, -1).sum(0)
    solid_angle = volume.clip(0) / np.sqrt(dot(far_corners, far_corners)).ravel()
    return solid_angle / solid_angle.sum()


def _probe(mesh: Mesh, i: Array, j: Array) -> tuple[Array, Array]:
    """The error at grid positions i (k,) and j (k, l), and the part of it that no step or fold explains."""
    grid = mesh.grid
    n, m = grid.shape
    i = i % n if grid.is_whole else i.clip(0, n - 1e-9)
    angle = np.interp(i, np.arange(n + 1), grid.ends)
    depth = np.interp(j, np.arange(m + 1), grid.depth)
    loads = design_forces(mesh.model, angle, depth).reshape(3, -1)
    row = i[:, None].astype(np.int32) % n
    column = j.astype(np.int32).clip(0, m - 1)
    cell = (row * m + column).ravel()

    crossing, _ = mesh.cross(loads, near=cell)
    on_cap = loads[0] / mesh.model.cap  # above the cap, the surface's error does not matter
    error = abs(np.maximum(crossing.ratio, on_cap) / np.maximum(on_cap, 1) - 1)

    unexplained = error.copy()
    widens_band = _MIN_BAND / _BAND_SAFETY
    large = np.flatnonzero(error > widens_band)
    if large.size:
        unexplained[large] -= mesh.cells.step_error[cell[large]]
        large = large[unexplained[large] > widens_band]
        rays, _ = mesh.rays(loads[:, large])
        folded, _, _ = mesh.cells.folded(rays)
        unexplained[large[folded]] = 0
    return error, unexplained
