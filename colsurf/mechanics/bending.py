"""Bending to failure under a constant axial load, by steps in curvature.

No law here depends on the history of its strain, so all the steps of a curve are solved at once:

1. Solve a ladder of curvatures, each twice the one before.
2. An event, such as first yield, occurs where a gauge first reads 1. Between the two rungs on either side of
   each event, a root finder gives its exact curvature. The last event is the end of the curve.
3. Solve the points of the curve itself, from zero to that end, with a point at each event.
4. If the curve fails before that end, between two rungs that both passed, repeat with those points as rungs.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from colsurf.arrays import Array, arms_of, divide, find_root
from colsurf.mechanics.balance import balance
from colsurf.mechanics.body import Body, Gauge

_LADDER = np.append(0, 0.0005 * 2.0 ** np.arange(15))  # strain across the section, from cracking to absurd
_START = 0.001  # at the extreme fibre: short of any peak, so that a solve climbs to the first balance
_REACHED = 1e-7  # of a gauge
_NO_PLANE = 3  # the reading of every gauge where no plane balances the load: well above 1
_NEAR_EVENT = 0.2  # of a gauge: a plane that reads within this of 1 is a good start for the next solve
_ROUNDS = 4  # of the four steps above; nearly every curve needs only one


class Path(NamedTuple):
    """n curves of m points."""

    curvature: Array  # (n, m)
    planes: Array  # (3, n, m), or NaN
    marks: Array  # (events, n): the curvature of each, or NaN if the curve ends first


@dataclass(frozen=True)
class Bending:
    body: Body
    loads: Array  # (3, n): each axial load, with its moments about the centroid
    bend: Array  # (3, n): the plane of unit curvature
    modes: Array  # (k, 3, n): how else the plane is free to move

    @classmethod
    def of(cls, body: Body, N: Array, toward: Array, about: Array, *, twists: bool) -> "Bending":
        """`toward` (2, n) is the compressed side.

        If it `twists`, the moment keeps that direction, and the neutral axis is free to rotate.
        """

        def unit_curvature(way: Array) -> Array:
            """The plane of unit curvature that has no strain at the point `about`."""
            return np.vstack([-about @ way, way])

        uniform_strain = np.outer([1, 0, 0], np.ones(len(N)))
        modes = [uniform_strain]
        if twists:
            sideways = np.array([toward[1], -toward[0]])
            modes.append(unit_curvature(sideways))
        loads = np.outer(arms_of(about[None])[0], N)
        return cls(body=body, loads=loads, bend=unit_curvature(toward), modes=np.array(modes))

    def follow(self, events: list[tuple[Gauge, ...]], points: int) -> Path:
        """To the first of the body's ends, or to where the axial load can no longer be carried."""
        curves = np.arange(self.loads.shape[1])[:, None]
        depth = np.ptp(self.body.corners @ self.bend, axis=0)
        curvature = _LADDER / depth[:, None]
        planes = self._solve(curves, self._cold_start(curvature))
        for _ in range(_ROUNDS):
            marks, planes_at_marks = self._events(curvature, planes, [*events, self.body.ends])
            end = np.nan_to_num(marks[-1])[:, None]
            marks = np.where(marks[:-1] <= marks[-1], marks[:-1], np.nan)

            solved_curvature = np.hstack([np.where(curvature < end, curvature, np.inf), end])
            solved_planes = np.dstack([planes, planes_at_marks[:, -1]])
            curvature = _curvatures(end, marks, points)
            planes = self._solve(curves, _warm_start(curvature, solved_curvature, solved_planes))

            is_intact = self._reading(self.body.ends, planes) <= 1 + 1e3 * _REACHED
            fails_at_once = ~is_intact[:, 0]
            if (is_intact.all(1) | fails_at_once).all():
                break
        is_intact = np.logical_and.accumulate(is_intact, axis=1)
        return Path(
            curvature=np.where(is_intact, curvature, np.nan),
            planes=np.where(is_intact, planes, np.nan),
            marks=np.where(is_intact[:, 0], marks, np.nan),
        )

    def _solve(self, curve: Array, start: Array) -> Array:
        """The balanced planes that have the curvatures of `start`. `curve` says whose load each carries."""
        at = np.broadcast_to(curve, start.shape[1:]).ravel()
        planes = balance(self.body, self.loads[:, at], start.reshape(3, -1), self.modes[..., at])
        return planes.reshape(start.shape)

    def _reading(self, gauges: tuple[Gauge, ...], planes: Array) -> Array:
        """The highest reading of those gauges."""
        reading = self.body.read(gauges, planes.reshape(3, -1)).max(0).reshape(planes.shape[1:])
        return np.where(np.isnan(reading), _NO_PLANE, reading)

    def _cold_start(self, curvature: Array) -> Array:
        """Planes that carry the axial load in an elastic section, less any strain above `_START`."""
        forces, stiffness = self.body.at_rest
        planes = self.bend[..., None] * curvature
        needed_strain = (self.loads[0] - forces[0]) / stiffness[0, 0]
        mean_strain = np.tensordot(stiffness[0] / stiffness[0, 0], planes, 1)
        planes[0] += needed_strain[:, None] - mean_strain
        extreme_strain = np.tensordot(self.body.corners, planes, 1).max(0)
        planes[0] -= np.maximum(extreme_strain - _START, 0)
        return planes

    def _events(
        self, curvature: Array, planes: Array, events: list[tuple[Gauge, ...]]
    ) -> tuple[Array, Array]:
        """The curvature (events, n) and the plane at which each event occurs.

        The curvature is zero if the event has occurred before any bending, and NaN if it never occurs.
        """
        readings = np.array([self._reading(gauges, planes) for gauges in events]) - 1
        has_occurred = readings > _REACHED
        has_occurred[-1, :, -1] = True  # the last event is the end, and every curve must have one
        first_rung = has_occurred.argmax(2)
        marks = np.where(has_occurred[..., 0], 0.0, np.nan)
        found = np.repeat(planes[:, None, :, 0], len(events), axis=1)

        # One search for each event of each curve, in the fraction of the way from one rung to the next.
        event, curve = np.nonzero(first_rung)
        after = first_rung[event, curve]
        before = after - 1
        low = curvature[curve, before]
        span = curvature[curve, after] - low
        start = planes[:, curve, before]  # each solve starts from the last good plane
        start_fraction = np.zeros(len(curve))
        marks[event, curve] = low
        found[:, event, curve] = start

        # How the plane changes between the rungs. If the second has none, it turns about the extreme fibre.
        rotation = self.bend[:, curve] * span
        rotation[0] -= (self.body.corners @ rotation).max(0)
        change = np.where(np.isnan(planes[0, curve, after]), rotation, planes[:, curve, after] - start)

        def excess(fraction: Array, at: Array) -> Array:
            solved = self._solve(curve[at], start[:, at] + (fraction - start_fraction[at]) * change[:, at])
            reading = np.choose(event[at], [self._reading(gauges, solved) for gauges in events]) - 1
            # Only a plane before the event is kept, so that a jump is approached from the safe side.
            is_before = reading <= _REACHED
            kept = at[is_before]
            marks[event[kept], curve[kept]] = low[kept] + fraction[is_before] * span[kept]
            found[:, event[kept], curve[kept]] = solved[:, is_before]
            is_good_start = is_before | (abs(reading) < _NEAR_EVENT)
            start[:, at[is_good_start]] = solved[:, is_good_start]
            start_fraction[at[is_good_start]] = fraction[is_good_start]
            return reading

        below = readings[event, curve, before]
        above = np.maximum(readings[event, curve, after], 2 * _REACHED)
        find_root(excess, np.zeros(len(curve)), np.ones(len(curve)), below, above, xtol=1e-7, ftol=_REACHED)
        return marks, found


def _curvatures(end: Array, marks: Array, points: int) -> Array:
    """So many curvatures from zero to each end (n, 1), with one at each of the marks (events, n)."""
    spread = np.linspace(0, 1, points - len(marks)) ** 2  # as squares, since every sharp turn comes early
    # The point of an event that does not occur is put in the last interval, which is the widest.
    within_last = np.linspace(0, 1, len(marks) + 2)[1:-1]
    spares = (spread[-2] + (1 - spread[-2]) * within_last) * end
    at_events = np.where(marks.T > 0, marks.T, spares)
    return np.sort(np.hstack([spread * end, at_events]), axis=1)


def _warm_start(curvature: Array, known: Array, planes: Array) -> Array:
    """Planes interpolated between those at the `known` curvatures (n, k), which are infinite past the end."""
    order = np.argsort(known, axis=1)
    row = np.arange(len(known))[:, None]
    known = known[row, order]
    planes = planes[:, row, order]
    high = (known[:, None] < curvature[..., None]).sum(2)
    low = np.maximum(high - 1, 0)
    fraction = divide(curvature - known[row, low], known[row, high] - known[row, low])
    return planes[:, row, low] + fraction * (planes[:, row, high] - planes[:, row, low])
