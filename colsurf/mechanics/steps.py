"""Steps: the jumps in the forces as a block's edge passes the centres of bars.

Between steps the forces are continuous, so the surface is made of sheets, one for each set of steps taken.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from colsurf.arrays import Array
from colsurf.geometry.outline import Axes
from colsurf.materials.law import Plane
from colsurf.mechanics.planes import Planes

# For interpolation each step is eased over this much of its bar's radius, to either side. A mesh through the
# raw states errs by a whole step just beside it, and one through the middle of each by about half.
_RAMP = 0.25
# Radii. To make up for the concrete that bars displace, the block's edge moves by their area over its own
# length, which is under a radius for bars side by side, and more only for a bundle at a tip.
NEAR = 4.0
NUDGE = 1e-6


class Steps(NamedTuple):
    arms: Array  # (k, 3): rows of (1, x, y)
    radius: Array  # (k,)
    edge: Array  # (k,): the depth of each one's block, over c
    jumps: Array  # (3, k): what each adds to the forces once it is taken

    def __bool__(self) -> bool:
        return bool(self.edge.size)

    def near(self, planes_at: Callable[[Array], Planes], angle: Array, depth: Array) -> tuple[Array, ...]:
        """Each state paired with each step near it, nearest first.

        Gives the state, the step, by how much c has passed it, and the slopes of that with angle and depth.
        """
        planes = planes_at(angle)
        turned = planes_at(angle + NUDGE)
        c, shallower = planes.finite(planes.c_at(depth[:, None] - [0, NUDGE])).T
        passed = self._passed(planes.axes, planes.top, c[:, None])
        reach = NEAR * self.radius / self.edge
        state, step = np.divmod(np.flatnonzero(abs(passed) < reach), len(self.edge))
        passed = passed[state, step]
        order = np.argsort(state + abs(passed) / (2 * reach.max()), kind="stable")
        state = state[order]
        step = step[order]
        passed = passed[order]
        below = turned.top[state, 0] - (np.hstack(turned.axes)[state] * self.arms[step, 1:]).sum(1)
        then = turned.finite(turned.c_at(depth[:, None]))[state, 0] - below / self.edge[step]
        return state, step, passed, (then - passed) / NUDGE, (c - shallower)[state] / NUDGE

    def _below(self, planes: Planes) -> Array:
        """The bars' depths under the extreme fibre, (n, k)."""
        return planes.top - np.hstack(planes.axes) @ self.arms[:, 1:].T

    def _passed(self, axes: Axes, top: Array, c: Array) -> Array:
        """By how much each c (n, m) has passed each step, (n m, k)."""
        terms = np.stack(np.broadcast_arrays(c, -top, *axes), axis=-1).reshape(-1, 4)
        return terms @ np.vstack([np.ones(len(self.edge)), self.arms.T / self.edge])

    def total(self, plane: Plane) -> Array:
        """The sum of the steps taken, which names the sheet. (3, n, m)"""
        passed = self._passed(plane.axes, plane.top, plane.c)
        return (self.jumps @ np.greater_equal(passed, 0, out=passed).T).reshape(3, *plane.c.shape)

    def depths(self, planes: Planes, past: Array | float = 0.0) -> Array:
        """The depth coordinate at which each block's edge is so far past its bar, (n, k)."""
        return planes.depth_at((self._below(planes) + past) / self.edge)

    def on_grid(self, planes: Planes, depth: Array, c: Array) -> tuple[Array, Array]:
        """`total` at rising depths (m,), whose c is (n, m); and what easing the steps adds to it."""
        n, m = c.shape
        below = self._below(planes)
        at, first, end = (
            np.searchsorted(depth, self.depths(planes, side * _RAMP * self.radius)) for side in (0, -1, 1)
        )
        node = (np.arange(n)[:, None] * (m + 1) + at).ravel()
        taken = [np.bincount(node, np.tile(jump, n), n * (m + 1)) for jump in self.jumps]
        # One entry for each bar at each node on its ramp; most bars have none at a given angle.
        count = (end - first).ravel()
        pair = np.repeat(np.arange(count.size), count)
        j: Array = end.ravel()[pair] - (np.cumsum(count)[pair] - np.arange(len(pair)))
        i, bar = np.divmod(pair, len(self.edge))
        inside = self.edge[bar] * c[i, j] - below[i, bar]
        change = (1 + inside / (_RAMP * self.radius[bar])) / 2 - (j >= at[i, bar])
        eased = [np.bincount(i * m + j, jump[bar] * change, n * m) for jump in self.jumps]
        return np.reshape(taken, (3, n, m + 1)).cumsum(2)[..., :m], np.reshape(eased, (3, n, m))

    def by_cell(self, planes: Planes, depth: Array, size: Array) -> Array:
        """The sum of a `size` (k,) over the steps whose ramps can reach each cell, (n - 1, m - 1)."""
        n = len(planes.top) - 1
        m = len(depth)
        first, end = (
            np.searchsorted(depth, self.depths(planes, side * _RAMP * self.radius)) for side in (-1, 1)
        )
        rows = np.arange(n)[:, None] * (m + 1)
        sizes = np.tile(size, n)
        enter = (np.minimum(first[:-1], first[1:]) - 1).clip(0)
        leave = np.maximum(end[:-1], end[1:])
        change = np.bincount((rows + enter).ravel(), sizes, n * (m + 1))
        change = change - np.bincount((rows + leave).ravel(), sizes, n * (m + 1))
        return change.reshape(n, m + 1).cumsum(1)[:, : m - 1].clip(0)
