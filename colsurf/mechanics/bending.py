"""Bending to failure under a constant axial load, by steps in curvature.

No law here remembers its past, so all the steps are solved at once: first a ladder that doubles the
curvature, then the events between its rungs, and then the curve itself.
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
        """`toward` (2, n) is the compressed side. If it `twists`, the moment keeps to it, not the axis."""
        bend, twist = (np.vstack([-about @ way, way]) for way in (toward, toward[::-1] * [[1], [-1]]))
        squeeze = np.outer([1, 0, 0], np.ones(len(N)))
        return cls(body, np.outer(arms_of(about[None])[0], N), bend, np.array([squeeze, twist][: 1 + twists]))

    def follow(self, events: list[tuple[Gauge, ...]], points: int) -> Path:
        """To the first of the body's ends, or to where the axial load can no longer be carried."""
        curves = np.arange(self.loads.shape[1])
        curvature = _LADDER / np.ptp(self.body.corners @ self.bend, axis=0)[:, None]
        planes = self._solve(curves[:, None], self._cold_start(curvature))
        # A second round is needed only where the curve fails between two rungs that hold.
        for _ in range(4):
            marks, at_marks = self._events(curvature, planes, [*events, self.body.ends])
            end = np.nan_to_num(marks[-1])[:, None]
            marks = np.where(marks[:-1] <= marks[-1], marks[:-1], np.nan)
            # Spaced as squares, since all that is sharp happens early. An event that is missed is a spare.
            spread = np.linspace(0, 1, points - len(marks)) ** 2
            spares = (spread[-2] + (1 - spread[-2]) * np.linspace(0, 1, len(marks) + 2)[1:-1]) * end
            fine = np.sort(np.hstack([spread * end, np.where(marks.T > 0, marks.T, spares)]), axis=1)
            start = self._warm_start(
                fine,
                np.hstack([np.where(curvature < end, curvature, np.inf), end]),
                np.dstack([planes, at_marks[:, -1]]),
            )
            curvature = fine
            planes = self._solve(curves[:, None], start)
            holds = self._reading(self.body.ends, planes) <= 1 + 1e3 * _REACHED
            if (holds.all(1) | ~holds[:, 0]).all():
                break
        holds = np.logical_and.accumulate(holds, axis=1)
        return Path(
            np.where(holds, curvature, np.nan),
            np.where(holds, planes, np.nan),
            np.where(holds[:, 0], marks, np.nan),
        )

    def _solve(self, curve: Array, start: Array) -> Array:
        at = np.broadcast_to(curve, start.shape[1:]).ravel()
        return balance(self.body, self.loads[:, at], start.reshape(3, -1), self.modes[..., at]).reshape(
            start.shape
        )

    def _reading(self, gauges: tuple[Gauge, ...], planes: Array) -> Array:
        """With no plane, it is well past 1."""
        reading = self.body.read(gauges, planes.reshape(3, -1)).max(0).reshape(planes.shape[1:])
        return np.where(np.isnan(reading), 3, reading)

    def _cold_start(self, curvature: Array) -> Array:
        forces, stiffness = self.body.at_rest
        planes = self.bend[..., None] * curvature
        planes[0] += ((self.loads[0] - forces[0]) / stiffness[0, 0])[:, None] - np.tensordot(
            stiffness[0] / stiffness[0, 0], planes, 1
        )
        planes[0] -= np.maximum(np.tensordot(self.body.corners, planes, 1).max(0) - _START, 0)
        return planes

    @staticmethod
    def _warm_start(curvature: Array, known: Array, planes: Array) -> Array:
        """Straight between the `known` curvatures (n, k), which are infinite past the end."""
        order = np.argsort(known, axis=1)
        row = np.arange(len(known))[:, None]
        known = known[row, order]
        planes = planes[:, row, order]
        high = (known[:, None] < curvature[..., None]).sum(2)
        low = np.maximum(high - 1, 0)
        share = divide(curvature - known[row, low], known[row, high] - known[row, low])
        return planes[:, row, low] + share * (planes[:, row, high] - planes[:, row, low])

    def _events(
        self, curvature: Array, planes: Array, events: list[tuple[Gauge, ...]]
    ) -> tuple[Array, Array]:
        """The curvature (events, n) and plane at which each first reads 1, or zero if it starts past."""
        readings = np.array([self._reading(gauges, planes) for gauges in events]) - 1
        is_past = readings > _REACHED
        is_past[-1, :, -1] = True  # the last is the end, and the curve has to have one
        rung = is_past.argmax(2)
        marks = np.where(is_past[..., 0], 0.0, np.nan)
        found = np.repeat(planes[:, None, :, 0], len(events), axis=1)
        event, curve = np.nonzero(rung)
        high = rung[event, curve]
        low = curvature[curve, high - 1]
        span = curvature[curve, high] - curvature[curve, high - 1]
        latest = planes[:, curve, high - 1]
        latest_at = np.zeros(len(curve))
        # Toward a rung that has no plane, it turns about the extreme fibre.
        turn = self.bend[:, curve] * span
        turn[0] -= (self.body.corners @ turn).max(0)
        heading = np.where(np.isnan(planes[0, curve, high]), turn, planes[:, curve, high] - latest)
        marks[event, curve] = low
        found[:, event, curve] = latest

        def excess(share: Array, at: Array) -> Array:
            solved = self._solve(curve[at], latest[:, at] + (share - latest_at[at]) * heading[:, at])
            reading = np.choose(event[at], [self._reading(gauges, solved) for gauges in events]) - 1
            # Only a plane short of the event is kept, so that a jump is closed on from the safe side.
            short = reading <= _REACHED
            k = at[short]
            near = abs(reading) < 0.2
            marks[event[k], curve[k]] = low[k] + share[short] * span[k]
            found[:, event[k], curve[k]] = solved[:, short]
            latest[:, at[short | near]] = solved[:, short | near]
            latest_at[at[short | near]] = share[short | near]
            return reading

        below = readings[event, curve, high - 1]
        above = np.maximum(readings[event, curve, high], 2 * _REACHED)
        find_root(excess, 0 * low, 0 * low + 1, below, above, xtol=1e-7, ftol=_REACHED)
        return marks, found


class Bilinear(NamedTuple):
    stiffness: Array
    moment: Array
    curvature: Array
    ductility: Array


_RESIDUAL = 0.8  # of the peak so far: once it has yielded, a curve that falls through this has failed


def bilinear(curvature: Array, moment: Array, yields: Array) -> Bilinear:
    """Elastic through first yield, then level, with the area of the curves (n, m) from there on.

    Moments are measured from that at no curvature.
    """
    start = moment[:, 0]
    moment = moment - moment[:, :1]
    row = np.arange(len(moment))
    yields = np.where(yields > 0, yields, np.nan)
    first = (curvature >= yields[:, None]).argmax(1)
    onward = np.where(np.arange(moment.shape[1]) >= first[:, None], moment, -np.inf)
    is_weak = onward < _RESIDUAL * np.maximum.accumulate(onward, axis=1)
    last = np.maximum(np.where(is_weak.any(1), is_weak.argmax(1), moment.shape[1]) - 1, first)
    areas = np.cumsum(np.diff(curvature, prepend=0) * (moment + np.roll(moment, 1, axis=1)) / 2, axis=1)
    area = areas[row, last] - areas[row, first]
    at_yield = moment[row, first]
    ultimate = curvature[row, last]
    stiffness = np.where((at_yield > 0) & (start + at_yield > 0), at_yield / yields, np.nan)
    mean = divide(area, ultimate - yields)
    rising = stiffness * (ultimate - np.sqrt(np.maximum(ultimate**2 - yields**2 - 2 * area / stiffness, 0)))
    plastic = np.where((mean < at_yield) & (last > first), mean, rising)
    return Bilinear(
        stiffness=stiffness,
        moment=start + plastic,
        curvature=plastic / stiffness,
        ductility=ultimate * stiffness / plastic,
    )
