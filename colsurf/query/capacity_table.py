"""The capped design capacity as a regular table, in which a linear lookup errs on the safe side.

Each node starts at the nearest crossing of its level line. Wherever a point of the surface then lies inside
the interpolated table, the four nodes round it are lowered until it does not.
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
_PROBES = 10_000
_ROUNDS = 30


class Capacities(NamedTuple):
    P: Array  # (n,)
    direction: Array  # (m + 1,), from 0 to 360
    M: Array  # (n, m + 1)
    ratios: Array  # of random points on the table's own surface


def capacities(rays: Rays, levels: int, directions: int) -> Capacities:
    ends = rays.radial(on_axis(np.array([-1.0, 1])), True)
    # The cap is exact, and the surface only to its rounding.
    low, high = ends.P * np.where(ends.capped & (rays.model.interaction is None), 1 - 1e-12, 1 - _MARGIN)
    P = np.linspace(low, high, levels)
    turn = np.linspace(0, 2 * np.pi, directions + 1)
    toward = np.tile([np.cos(turn[:-1]), np.sin(turn[:-1])], levels)
    nearest = at_constant_P(rays, P.repeat(directions), toward, False)[0]
    table = _Table(P, turn, np.nan_to_num(np.hypot(nearest.Mx, nearest.My)).reshape(levels, directions))
    model = rays.model
    grid = rays.mesh.grid.whole_turn()[0]
    fine = grid.split(np.full(len(grid.angle), _FINER), np.full(len(grid.depth) - 1, _FINER))
    for first in range(_FINER):  # in turn, so that memory stays small
        N, Mx, My = grid_forces(model, fine.angle, fine.depth[first::_FINER])
        table.keep_within(N.ravel(), np.arctan2(My, Mx).ravel(), np.hypot(Mx, My).ravel())
    table.M *= 1 - _MARGIN
    ratios = _tried(table, rays)
    return Capacities(
        P=P,
        direction=np.linspace(0, 360, directions + 1),
        M=np.column_stack([table.M, table.M[:, 0]]),
        ratios=ratios,
    )


def _tried(table: "_Table", rays: Rays) -> Array:
    """Lower it until random loads that it passes all do. Gives the ratios of those that just reach it.

    This finds what no state shows: the code's own rules, the shadow of a fold, and a surface that grazes
    the P axis.
    """
    random = np.random.default_rng(0)
    step = table.P[1] - table.P[0]
    suspects = table.P[[0, -1]]
    for _ in range(_ROUNDS):
        near = random.choice(suspects, _PROBES) + step * random.uniform(-1, 1, _PROBES) ** 3
        P = np.append(random.uniform(table.P[0], table.P[-1], _PROBES), near).clip(*table.P[[0, -1]])
        turn = random.uniform(0, 2 * np.pi, len(P))
        share = np.where(np.arange(len(P)) < 1.3 * _PROBES, 1, random.uniform(size=len(P)) ** 3)
        M = table.at(P, turn)[0] * share
        ratios = rays.rough(np.array([P, M * np.cos(turn), M * np.sin(turn)]))
        if not (fails := ~(ratios <= 1)).any():
            return ratios[:_PROBES]
        # Where a ray grazes the surface, the moment is over by much more than the ratio is.
        lower = np.fmax(1 - _MARGIN - 5 * (ratios[fails] - 1), 0.5) * np.where(share[fails] < 1, 0.5, 1)
        table.keep_within(P[fails], turn[fails], M[fails] * lower)
        suspects = P[fails]
    warn(f"the table still passes loads with a ratio of {ratios.max():.3f}; give it more levels")
    return np.append(ratios[:_PROBES], ratios.max())


class _Table:
    def __init__(self, P: Array, turn: Array, M: Array) -> None:
        self.P = P
        self.turn = turn
        self.M = M

    def at(self, P: Array, turn: Array) -> tuple[Array, Array, Array]:
        """The moment that a linear lookup gives, and the row and column of its cell."""
        (n, m) = self.M.shape
        M = self.M
        s = (P - self.P[0]) / (self.P[1] - self.P[0])
        t = turn % (2 * np.pi) / self.turn[1]
        i = s.astype(int).clip(0, n - 2)
        j = t.astype(int).clip(0, m - 1)
        s = s - i
        t = t - j
        k = (j + 1) % m
        return (
            (1 - s) * ((1 - t) * M[i, j] + t * M[i, k]) + s * ((1 - t) * M[i + 1, j] + t * M[i + 1, k]),
            i,
            j,
        )

    def keep_within(self, P: Array, turn: Array, M: Array) -> None:
        is_in_range = (self.P[0] <= P) & (self.P[-1] >= P)
        looked_up, i, j = self.at(P[is_in_range], turn[is_in_range])
        share = np.ones(self.M.shape)
        np.minimum.at(share, (i, j), divide(M[is_in_range], looked_up, 1))
        share = np.minimum(share, np.roll(share, 1, axis=0))  # from each cell to its four corners
        self.M *= np.minimum(share, np.roll(share, 1, axis=1))
