"""How well a mesh follows the true surface, measured at exact states between its grid lines."""

from typing import NamedTuple

import numpy as np

from colsurf.arrays import Array
from colsurf.mechanics.states import design_forces
from colsurf.mesh.grid import dot
from colsurf.mesh.mesh import Mesh

_LEAST_BAND = 0.01
_BAND_SAFETY = 2.5  # the worst of a sample can be exceeded, so the band is well above it
_WIDEST_BAND = 0.2
_SOLVE_ALL = 1e9  # a grid that errs so widely cannot be bounded by its probes
_SPECK = 1e-7  # a cell that covers less of all directions has collapsed onto its neighbours
_STRIDES = [[0.819173], [0.671044], [0.549700]]  # irrational, so that probes never line up with the grid


class Accuracy(NamedTuple):
    """Relative error of the interpolated radial ratio."""

    worst: float
    p99: float  # holds for 99% of all directions of load
    band: float  # bounds it away from folds and steps; a ratio that could be 1 within it is solved


def measure(mesh: Mesh, count: int) -> Accuracy:
    """Probe `count` states, half spread over the cells and half over the directions; then round the worst."""
    grid = mesh.grid
    n = grid.shape[0]
    m = len(grid.depth)

    def probe(i: Array, j: Array) -> tuple[Array, Array]:
        """The error at grid positions i (k,) and j (k, l), and the part that no step or fold explains."""
        i = i % n if grid.is_whole else i.clip(0, n - 1e-9)
        angle = np.interp(i, np.arange(n + 1), grid.ends)
        depth = np.interp(j, np.arange(m), grid.depth)
        loads = design_forces(mesh.model, angle, depth).reshape(3, -1)
        capped = loads[0] / mesh.model.cap
        own = (i[:, None].astype(np.int32) % n * (m - 1) + j.astype(np.int32).clip(0, m - 2)).ravel()
        error = abs(np.maximum(mesh.cross(loads, own)[0].ratio, capped) / np.maximum(capped, 1) - 1)
        unexplained = error.copy()
        large = np.flatnonzero(error > _LEAST_BAND / _BAND_SAFETY)
        if large.size:
            unexplained[large] -= mesh.cells.step_error[own[large]]
            large = large[unexplained[large] > _LEAST_BAND / _BAND_SAFETY]
            unexplained[large[mesh.cells.folded(mesh.rays(loads[:, large])[0])[0]]] = 0
        return error, unexplained

    nodes = mesh.nodes.reshape(3, n + 1, m)[:, 1:, 1:]
    volume = mesh.triangles.volume.reshape(2, -1).sum(0)
    size = volume.clip(0) / np.sqrt(dot(nodes, nodes)).ravel()
    share = size / size.sum()  # of all directions
    chance = share + (share > _SPECK) / len(share)
    along, di, dj = np.modf(np.arange(count) * _STRIDES)[0]
    cell = np.searchsorted(np.cumsum(chance), chance.sum() * np.sort(along), "right")
    i = cell // (m - 1) + di
    j = cell % (m - 1) + dj
    error, unexplained = probe(i, j[:, None])

    worst = np.concatenate([np.argpartition(each, -6)[-6:] for each in (error, unexplained)])
    around_i = np.add.outer(i[worst], np.linspace(-0.9, 0.9, 5)).ravel()
    around_j = np.repeat(np.add.outer(j[worst], np.linspace(-1.4, 1.4, 10)), 5, axis=0)
    close, close_unexplained = probe(around_i, around_j)
    band = max(_LEAST_BAND, _BAND_SAFETY * max(unexplained.max(), close_unexplained.max()))
    p99 = np.quantile(error, 0.99, weights=share[cell] / chance[cell], method="inverted_cdf")
    return Accuracy(
        float(max(error.max(), close.max())), float(p99), float(band if band < _WIDEST_BAND else _SOLVE_ALL)
    )
