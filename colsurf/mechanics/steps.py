"""Steps: the jumps in the forces as a block's edge passes the centres of bars.

Between steps the forces are continuous, so the surface is made of sheets, one for each set of steps taken.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from colsurf.arrays import Array, expanded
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


class NearSteps(NamedTuple):
    """Each of some states, paired with each step near it. For one state, the nearest step comes first."""

    state: Array
    step: Array
    passed: Array  # by how much c has passed the step; it is negative before the step
    by_angle: Array  # the slopes of `passed`
    by_depth: Array


class Steps(NamedTuple):
    arms: Array  # (k, 3): rows of (1, x, y)
    radius: Array  # (k,)
    edge: Array  # (k,): the depth of each one's block, over c
    jumps: Array  # (3, k): what each adds to the forces once it is taken

    def __bool__(self) -> bool:
        return bool(self.edge.size)

    def near(self, planes_at: Callable[[Array], Planes], angle: Array, depth: Array) -> NearSteps:
        planes = planes_at(angle)
        c, shallower_c = planes.finite(planes.c_at(depth[:, None] - [0, NUDGE])).T
        passed = self._passed(planes.axes, planes.top, c[:, None])
        near_within = NEAR * self.radius / self.edge
        state, step = np.divmod(np.flatnonzero(abs(passed) < near_within), len(self.edge))
        passed = passed[state, step]
        # The distance is scaled to under 1, so that one sort goes by the state and then by the distance.
        order = np.argsort(state + abs(passed) / (2 * near_within.max()), kind="stable")
        state = state[order]
        step = step[order]
        passed = passed[order]

        turned = planes_at(angle + NUDGE)
        turned_c = turned.finite(turned.c_at(depth[:, None]))[state, 0]
        bar_level = (np.hstack(turned.axes)[state] * self.arms[step, 1:]).sum(1)
        bar_depth = turned.top[state, 0] - bar_level
        turned_passed = turned_c - bar_depth / self.edge[step]
        return NearSteps(
            state=state,
            step=step,
            passed=passed,
            by_angle=(turned_passed - passed) / NUDGE,
            by_depth=(c - shallower_c)[state] / NUDGE,
        )

    def _below(self, planes: Planes) -> Array:
        """The bars' depths under the extreme fibre, (n, k)."""
        return planes.top - np.hstack(planes.axes) @ self.arms[:, 1:].T

    def _passed(self, axes: Axes, top: Array, c: Array) -> Array:
        """By how much each c (n, m) has passed each step, (n m, k).

        It is c - (top - x sin - y cos) / edge, written as one matrix product for speed.
        """
        of_states = np.stack(np.broadcast_arrays(c, -top, axes.sin, axes.cos), axis=-1).reshape(-1, 4)
        of_steps = np.vstack([np.ones(len(self.edge)), self.arms.T / self.edge])
        return of_states @ of_steps

    def total(self, plane: Plane) -> Array:
        """The sum of the steps taken, which names the sheet. (3, n, m)"""
        passed = self._passed(plane.axes, plane.top, plane.c)
        is_taken = np.greater_equal(passed, 0, out=passed)  # as floats, ready for the product
        return (self.jumps @ is_taken.T).reshape(3, *plane.c.shape)

    def depths(self, planes: Planes, past: Array | float = 0.0) -> Array:
        """The depth coordinate at which each block's edge is so far past its bar, (n, k)."""
        return planes.depth_at((self._below(planes) + past) / self.edge)

    def _next_node(self, planes: Planes, depth: Array, ramps: int) -> Array:
        """The first of the rising depths at which each edge is so many ramps past its bar, (n, k)."""
        return np.searchsorted(depth, self.depths(planes, ramps * _RAMP * self.radius))

    def on_grid(self, planes: Planes, depth: Array, c: Array) -> tuple[Array, Array]:
        """`total` at rising depths (m,), whose c is (n, m); and what easing the steps adds to it."""
        n, m = c.shape
        # Put each jump at the first node after it. A running sum along the depths then gives the total.
        after_step = self._next_node(planes, depth, 0)
        node = (np.arange(n)[:, None] * (m + 1) + after_step).ravel()
        at_nodes = [np.bincount(node, np.tile(jump, n), n * (m + 1)) for jump in self.jumps]
        total = np.reshape(at_nodes, (3, n, m + 1)).cumsum(2)[..., :m]

        # One entry for each bar at each node (i, j) on its ramp; most bars have none at a given angle.
        on_ramp = self._next_node(planes, depth, -1).ravel()
        after_ramp = self._next_node(planes, depth, 1).ravel()
        pair, position = expanded(after_ramp - on_ramp)
        i, bar = np.divmod(pair, len(self.edge))
        j = on_ramp[pair] + position
        past_centre = self.edge[bar] * c[i, j] - self._below(planes)[i, bar]
        eased_fraction = (1 + past_centre / (_RAMP * self.radius[bar])) / 2
        is_taken = j >= after_step[i, bar]
        change = eased_fraction - is_taken
        eased = [np.bincount(i * m + j, jump[bar] * change, n * m) for jump in self.jumps]
        return total, np.reshape(eased, (3, n, m))

    def by_cell(self, planes: Planes, depth: Array, size: Array) -> Array:
        """The sum of a `size` (k,) over the steps whose ramps can reach each cell, (n - 1, m - 1)."""
        n = len(planes.top) - 1
        m = len(depth)
        on_ramp = self._next_node(planes, depth, -1)
        after_ramp = self._next_node(planes, depth, 1)
        # A row of cells lies between two angles, and a ramp can reach it from either.
        first_cell = (np.minimum(on_ramp[:-1], on_ramp[1:]) - 1).clip(0)
        end_cell = np.maximum(after_ramp[:-1], after_ramp[1:])

        # Add each size at its first cell and subtract it at its end. A running sum fills in between.
        rows = np.arange(n)[:, None] * (m + 1)
        sizes = np.tile(size, n)
        added = np.bincount((rows + first_cell).ravel(), sizes, n * (m + 1))
        subtracted = np.bincount((rows + end_cell).ravel(), sizes, n * (m + 1))
        return (added - subtracted).reshape(n, m + 1).cumsum(1)[:, : m - 1].clip(0)
