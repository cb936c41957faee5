"""The capped design capacity as a regular table, in which a linear lookup errs on the safe side.

1. Each node starts at the moment capacity for its P and direction.
2. Wherever an exact state lies inside the interpolated table, the four nodes around it are lowered.
3. Random loads that the table passes are then checked on the surface, and the table is lowered around any
   that fail. This finds what no state shows: the code's own rules, the shadow of a fold, and a surface that
   grazes the P axis.
"""

from typing import NamedTuple

import numpy as np

from colsurf.arrays import Array, divide
from colsurf.errors import warn
from colsurf.mechanics.states import grid_forces
from colsurf.query.moment_capacity import at_constant_P, on_axis
from colsurf.query.rays import Rays

_MARGIN = 0.002  # for what may lie between the points that were tried
_FINER = 3  # exact states to each side of a stored cell
_PROBES = 10_000  # spread over the whole table in each round, with as many again near the last failures
_ROUNDS = 30  # a few are usually enough
_GRAZING = 5  # where a ray grazes the surface, the moment is over by several times what the ratio is


class Capacities(NamedTuple):
    P: Array  # (n,)
    direction: Array  # (m + 1,), from 0 to 360
    M: Array  # (n, m + 1)
    ratios: Array  # of random points on the table's own surface


class _Table:
    """Moments (n, m) at evenly spaced axial loads P and directions `turn`, in radians."""

    def __init__(self, P: Array, turn: Array, M: Array) -> None:
        self.P = P
        self.turn = turn
        self.M = M

    def at(self, P: Array, turn: Array) -> tuple[Array, Array, Array]:
        """The moment that a linear lookup gives, and the row and column of its cell."""
        n, m = self.M.shape
        s = (P - self.P[0]) / (self.P[1] - self.P[0])
        t = turn % (2 * np.pi) / self.turn[1]
        i = s.astype(int).clip(0, n - 2)
        j = t.astype(int).clip(0, m - 1)
        s = s - i
        t = t - j
        next_j = (j + 1) % m
        below = (1 - t) * self.M[i, j] + t * self.M[i, next_j]
        above = (1 - t) * self.M[i + 1, j] + t * self.M[i + 1, next_j]
        return (1 - s) * below + s * above, i, j

    def keep_within(self, P: Array, turn: Array, M: Array) -> None:
        """Lower the nodes until no lookup at those places gives more than M."""
        is_in_range = (self.P[0] <= P) & (self.P[-1] >= P)
        looked_up, i, j = self.at(P[is_in_range], turn[is_in_range])
        factor = np.ones(self.M.shape)
        np.minimum.at(factor, (i, j), divide(M[is_in_range], looked_up, 1))
        factor = np.minimum(factor, np.roll(factor, 1, axis=0))  # from each cell to its four corners
        self.M *= np.minimum(factor, np.roll(factor, 1, axis=1))


def capacities(rays: Rays, levels: int, directions: int) -> Capacities:
    table = _at_capacity(rays, levels, directions)
    _lower_to_states(table, rays)
    table.M *= 1 - _MARGIN
    ratios = _lower_to_random_loads(table, rays)
    return Capacities(
        P=table.P,
        direction=np.linspace(0, 360, directions + 1),
        M=np.column_stack([table.M, table.M[:, 0]]),
        ratios=ratios,
    )


def _at_capacity(rays: Rays, levels: int, directions: int) -> _Table:
    ends = rays.radial(on_axis(np.array([-1.0, 1])), True)
    is_exact = ends.capped & (
        rays.model.interaction is None
    )  # a cap is, but the surface only to its rounding
    low, high = ends.P * np.where(is_exact, 1 - 1e-12, 1 - _MARGIN)
    P = np.linspace(low, high, levels)
    turn = np.linspace(0, 2 * np.pi, directions + 1)
    toward = np.tile([np.cos(turn[:-1]), np.sin(turn[:-1])], levels)
    nearest, _ = at_constant_P(rays, P.repeat(directions), toward, False)
    M = np.nan_to_num(np.hypot(nearest.Mx, nearest.My))
    return _Table(P, turn, M.reshape(levels, directions))


def _lower_to_states(table: _Table, rays: Rays) -> None:
    grid, _, _ = rays.mesh.grid.whole_turn()
    fine = grid.split(np.full(len(grid.angle), _FINER), np.full(len(grid.depth) - 1, _FINER))
    for first in range(_FINER):  # in turn, so that memory stays small
        P, Mx, My = grid_forces(rays.model, fine.angle, fine.depth[first::_FINER])
        table.keep_within(P.ravel(), np.arctan2(My, Mx).ravel(), np.hypot(Mx, My).ravel())


def _lower_to_random_loads(table: _Table, rays: Rays) -> Array:
    """Gives the ratios of random loads that just reach the final table."""
    random = np.random.default_rng(0)
    low, high = table.P[[0, -1]]
    step = table.P[1] - table.P[0]
    suspects = np.array([low, high])
    for _ in range(_ROUNDS):
        near_suspects = random.choice(suspects, _PROBES) + step * random.uniform(-1, 1, _PROBES) ** 3
        P = np.append(random.uniform(low, high, _PROBES), near_suspects).clip(low, high)
        turn = random.uniform(0, 2 * np.pi, len(P))
        # Most of the loads near the suspects lie well inside the table, to find a surface that grazes the
        # axis.
        is_on_table = np.arange(len(P)) < 1.3 * _PROBES
        fraction = np.where(is_on_table, 1, random.uniform(size=len(P)) ** 3)
        looked_up, _, _ = table.at(P, turn)
        M = looked_up * fraction

        ratios = rays.rough(np.array([P, M * np.cos(turn), M * np.sin(turn)]))
        fails = ~(ratios <= 1)
        if not fails.any():
            return ratios[:_PROBES]
        factor = np.fmax(1 - _MARGIN - _GRAZING * (ratios[fails] - 1), 0.5)
        factor = np.where(fraction[fails] < 1, factor * 0.5, factor)
        table.keep_within(P[fails], turn[fails], M[fails] * factor)
        suspects = P[fails]
    warn(f"the table still passes loads with a ratio of {ratios.max():.3f}; give it more levels")
    return np.append(ratios[:_PROBES], ratios.max())
