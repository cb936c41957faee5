"""Moment capacity at constant P: the nearest point on a level line at which the radial ratio is 1.

The line starts at (P, 0, 0) and runs in the moment's direction. The radial ratio has one value everywhere,
even where the surface folds, and building on it means that the two ratio methods cannot disagree about what
is inside. A fold could hide the nearest crossing from a root finder, so the line is sampled first:

1. Coarse samples find a moment that is outside, and fine samples divide the way up to that.
2. Where the ratio peaks below 1 and falls again, a fold's tip may lie between two samples. Close in on it.
3. A root finder works between the first sample that is outside and the one before.
"""

import numpy as np

from colsurf.arrays import Array, chunks, divide, find_root, nan_where_nan
from colsurf.query.rays import Capacity, Rays

_LINES_AT_ONCE = 2048  # which bounds the memory
_COARSE = np.linspace(0, 1, 13) ** 2  # as squares, since the surface can be narrow near its poles
_FINE = np.linspace(0, 1, 41)
_NEAR_PEAK = 0.1  # a peak of the ratio that is farther below 1 cannot reach 1 between two samples
_PEAK_ROUNDS = 7  # each narrows the search around a peak four times


def at_constant_P(rays: Rays, P: Array, toward: Array, exact: bool) -> tuple[Capacity, Array]:
    """The nearest crossing in each unit direction (2, n), whose `ratio` is 1 over its moment.

    Also the moment from which interpolation cannot be trusted to have stayed inside.
    """
    moment = np.full(len(P), np.nan)
    unsure_from = np.full(len(P), np.nan)
    start = rays.radial(on_axis(P), "auto" if exact else False)
    inside = np.flatnonzero(start.ratio <= 1 + 1e-12)
    for part in chunks(len(inside), _LINES_AT_ONCE):
        at = inside[part]
        moment[at], unsure_from[at] = _Lines(rays, P[at], toward[:, at], exact).follow()

    Mx, My = moment * toward
    state = rays.radial(np.array([P, Mx, My]), exact)
    found = state._replace(ratio=divide(1, moment, np.inf), P=nan_where_nan(moment, P), Mx=Mx, My=My)
    return found, unsure_from


def on_axis(P: Array) -> Array:
    """The loads (P, 0, 0)."""
    return np.array([P, np.zeros_like(P), np.zeros_like(P)])


class _Lines:
    """n level lines. Moments M along them are (lines, samples)."""

    def __init__(self, rays: Rays, P: Array, toward: Array, exact: bool) -> None:
        self.rays = rays
        self.P = P
        self.toward = toward
        self.exact = exact
        self.every = np.arange(len(P))

    def follow(self) -> tuple[Array, Array]:
        """As `at_constant_P`, with only the moment of each crossing."""
        every = self.every
        far = self._beyond_surface()
        coarse = far[:, None] * _COARSE
        outside = coarse[every, _first_outside(self._excess(coarse, every))]
        M = outside[:, None] * _FINE
        excess = self._excess(M, every)
        self._climb_peaks(M, excess)

        after = _first_outside(excess)
        before = after - 1
        root = far * find_root(
            lambda fraction, which: self._excess((fraction * far[which])[:, None], which)[:, 0],
            a=M[every, before] / far,
            b=M[every, after] / far,
            fa=np.minimum(excess[every, before], 0),
            fb=excess[every, after],
            xtol=1e-11,
            ftol=1e-10,
        )
        is_solved = (excess[every, after] > 0) & ~np.isnan(excess).any(1)

        _, _, max_ratio = self.rays.bounds(self._loads(M, every))
        is_unsure = max_ratio.reshape(M.shape) >= 1
        is_unsure[:, :-1] |= is_unsure[:, 1:]  # that may begin anywhere after the sample before
        return np.where(is_solved, root, np.nan), M[every, is_unsure.argmax(1)]

    def _climb_peaks(self, M: Array, excess: Array) -> None:
        """On each line, move the sample at the highest peak before the crossing to the top of that peak."""
        middle = excess[:, 1:-1]
        is_before_crossing = np.arange(1, M.shape[1] - 1) < _first_outside(excess)[:, None]
        is_peak = is_before_crossing & (middle > excess[:, :-2]) & (middle >= excess[:, 2:])
        peaks = np.where(is_peak, middle, -1)
        line = np.flatnonzero(peaks.max(1) > -_NEAR_PEAK)
        if not line.size:
            return
        sample = peaks[line].argmax(1) + 1
        spacing = M[line, 1]
        for _ in range(_PEAK_ROUNDS):
            near = M[line, sample][:, None] + spacing[:, None] * np.linspace(-0.75, 0.75, 7)
            values = self._excess(near, line)
            highest = np.arange(len(line)), values.argmax(1)
            M[line, sample] = near[highest]
            excess[line, sample] = values[highest]
            spacing = spacing / 4

    def _loads(self, M: Array, which: Array) -> Array:
        P = np.broadcast_to(self.P[which, None], M.shape)
        Mx, My = self.toward[:, which, None] * (M + 1e-50)  # so that the origin itself has a direction
        return np.array([P, Mx, My]).reshape(3, -1)

    def _excess(self, M: Array, which: Array) -> Array:
        """The ratio less 1, on those lines."""
        model = self.rays.model
        loads = self._loads(M, which)
        crossing, _ = self.rays.uncapped(loads, "auto" if self.exact else False)
        ratio = crossing.ratio
        if model.interaction:
            ratio = np.maximum(ratio, model.interaction.at_level(model.from_user @ loads).clip(max=1e3))
        return ratio.reshape(M.shape) - 1

    def _beyond_surface(self) -> Array:
        """A moment at which each line has left the cylinder that contains the surface, with 30% to spare."""
        mesh = self.rays.mesh
        radius = np.linalg.norm(mesh.nodes[1:], axis=0).max()
        start = np.outer(mesh.to_round[1:, 0], self.P)
        per_moment = mesh.to_round[:, 1:] @ self.toward
        return (1.3 * radius + np.linalg.norm(start, axis=0)) / np.linalg.norm(per_moment, axis=0)


def _first_outside(excess: Array) -> Array:
    return np.argmax(excess[:, 1:] > 0, axis=1) + 1
