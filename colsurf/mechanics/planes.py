"""The ultimate strain planes of a section, by neutral-axis angle and depth.

An ultimate plane has the maximum curvature that the strain limits allow. Eurocode 2 calls the limits pivots:
A is the strain of the farthest bar, B that of the extreme fibre, and C the strain in pure compression.
"""

from dataclasses import dataclass
from functools import cached_property, reduce
from typing import NamedTuple

import numpy as np

from colsurf.arrays import Array, divide
from colsurf.geometry.outline import Axes
from colsurf.materials.law import Plane

# The depth coordinate is 0 in pure tension, 1 at balance, 2 once all the concrete is stressed and 3 in
# pure compression. It keeps those corners, and both φ limits, on the same grid lines at every angle.
BALANCED = 1.0
FULL = 2.0
SQUASH = 3.0
SHALLOWEST = 1e-13
DEEPEST = 1e13  # c / h in place of zero and of infinity, so that strains stay finite
PAST_FULL = 1.001  # the minimum c at depth 3 over that at depth 2, so that the two never meet


class Crushing(NamedTuple):
    """The strain limits of one material, which apply at its own extreme fibre."""

    eps_cu: float  # there (pivot B)
    eps_c: float | None  # in pure compression (pivot C)
    hull: Array | None = None  # of the material, unless it is always at the section's extreme fibre


@dataclass(frozen=True, eq=False)
class Pivots:
    """The strains that bound the ultimate planes, and those that mark out the depth coordinate."""

    limits: tuple[Crushing, ...]
    eps_ud: float | None  # of the farthest bar (pivot A)
    eps_ty: float  # of that bar at balance,
    eps_tc: float  # and once tension controls
    eps_y_tension: float  # beyond these two, no steel's stress changes
    eps_y_compression: float
    block: float | None  # the minimum depth / c, if all the concrete acts as blocks
    eps_flat: float | None = None  # or else the strain from which its stress is level, if that is to count
    # Where states leave the strain planes for a line to the squash load: 0 at c = dt, and 1 at c = h.
    decompression: float | None = None

    @property
    def eps_cu(self) -> float:
        return min(each.eps_cu for each in self.limits)

    @property
    def eps_squash(self) -> float:
        return min(each.eps_c or each.eps_cu for each in self.limits)

    @property
    def levels_off(self) -> bool:
        """Whether every stress reaches its final value while c is still finite."""
        if not (self.block or self.eps_flat):
            return False
        has_pivot_C = any(each.eps_c is not None for each in self.limits)
        return not has_pivot_C and max(self.eps_y_compression, self.eps_flat or 0) < self.eps_cu

    @property
    def ductile_depth(self) -> float:
        """The depth coordinate at `eps_tc`."""
        return (self.eps_cu + self.eps_ty) / (self.eps_cu + self.eps_tc)


class _Knots(NamedTuple):
    """c at the whole numbers of the depth coordinate. Between them c is linear, and from 2 to 3, 1/c is."""

    tension: Array | float
    balanced: Array
    full: Array
    inverse_squash: Array | float  # 1/c, since c may be infinite there


@dataclass
class Planes:
    """The section seen at n angles. Its own arrays are (n, 1); depths and c are (n, m)."""

    pivots: Pivots
    axes: Axes
    top: Array  # level of the extreme compressed fibre
    h: Array  # from there to the opposite fibre,
    dt: Array  # to the farthest bar
    d_near: Array  # and to the nearest

    def at(self, c: Array) -> Plane:
        if self.pivots.decompression is None:
            return self._ultimate(c)
        last = self._knots.full
        plane = self._ultimate(np.minimum(c, last))
        return plane._replace(squashed=1 - last / np.maximum(c, last))

    def _ultimate(self, c: Array) -> Plane:
        """The plane with the maximum curvature that the pivots allow."""
        pivots = self.pivots
        c = self.finite(c)
        curvature = reduce(np.minimum, (self._curvature(c, *each) for each in self._limits))
        if pivots.eps_ud is not None:
            curvature = np.minimum(curvature, divide(pivots.eps_ud, np.maximum(self.dt - c, 0), np.inf))
        return Plane(axes=self.axes, top=self.top, c=c, curvature=curvature)

    def _curvature(self, c: Array, limit: Crushing, below: Array | float) -> Array:
        """The curvature at which one material crushes. Its own extreme fibre is `below` the section's."""
        about_B = limit.eps_cu / np.maximum(c - below, SHALLOWEST * self.h)
        if limit.eps_c is None:
            return about_B
        about_C = divide(limit.eps_c, c - self._pivot_depth(limit, below))
        return np.where(c > self.h, about_C, about_B)

    @cached_property
    def _limits(self) -> list[tuple[Crushing, Array | float]]:
        """Each with the depth of its own extreme fibre."""
        return [
            (each, 0.0 if each.hull is None else self.top - self.axes.v(each.hull).max(0))
            for each in self.pivots.limits
        ]

    def at_depth(self, depth: Array) -> Plane:
        return self.at(self.c_at(depth))

    def finite(self, c: Array) -> Array:
        return np.minimum(c, DEEPEST * self.h)

    def eps_t(self, c: Array) -> Array:
        eps_t = -self._ultimate(c).strain(self.top - self.dt)
        return eps_t if self.pivots.eps_ud else np.where(c > 0, eps_t, np.inf)

    def c_at_strain(self, eps_t: Array | float) -> Array:
        """The inverse of `eps_t`."""
        each = [self._c_at_strain(eps_t, *limit) for limit in self._limits]
        # The minimum curvature governs: it gives the minimum strain at the bar, in tension or in compression.
        return np.where(np.greater(eps_t, 0), reduce(np.minimum, each), reduce(np.maximum, each))

    def _c_at_strain(self, eps_t: Array | float, limit: Crushing, below: Array | float) -> Array:
        c = below + divide(limit.eps_cu * (self.dt - below), limit.eps_cu + eps_t, np.inf)
        if limit.eps_c is None:
            return c
        pivot = self._pivot_depth(limit, below)
        about_pivot = pivot + divide(limit.eps_c * (self.dt - pivot), limit.eps_c + eps_t, np.inf)
        return np.where((c > self.h) | (c < 0), about_pivot, c)

    def c_at(self, depth: Array) -> Array:
        """c from the depth coordinate."""
        tension, balanced, full, inverse_squash = self._knots
        shallow = tension + depth * (balanced - tension)
        middle = balanced + (depth - BALANCED) * (full - balanced)
        deep = divide(1, (SQUASH - depth) / full + (depth - FULL) * inverse_squash, np.inf)
        up_to_full = np.where(depth <= BALANCED, shallow, middle)
        return np.where(depth <= FULL, up_to_full, deep)

    def depth_at(self, c: Array) -> Array:
        """The inverse of `c_at`."""
        tension, balanced, full, inverse_squash = self._knots
        shallow = (c - tension) / (balanced - tension)
        middle = BALANCED + (c - balanced) / (full - balanced)
        deep = FULL + (1 / full - 1 / np.maximum(c, full)) / (1 / full - inverse_squash)
        beyond_balance = np.where(c <= full, middle, deep)
        return np.where(c <= balanced, shallow, beyond_balance).clip(0, SQUASH)

    def _pivot_depth(self, limit: Crushing, below: Array | float) -> Array:
        """The depth of pivot C below the section's extreme fibre."""
        return self.h - (limit.eps_c or 0) / limit.eps_cu * (self.h - below)

    @cached_property
    def _knots(self) -> _Knots:
        pivots = self.pivots
        if pivots.decompression is None:
            full = self.h / (pivots.block or 1)
        else:
            full = self.dt + pivots.decompression * (self.h - self.dt)
        return _Knots(
            tension=self._c_in_tension(),
            balanced=self._c_at_balance(),
            full=full,
            inverse_squash=self._inverse_c_at_squash(full),
        )

    def _c_in_tension(self) -> Array | float:
        """About pivot A, the neutral axis may have to leave the section before the nearest bar yields."""
        eps_ud = self.pivots.eps_ud
        if eps_ud is None:
            return 0.0
        eps_y = self.pivots.eps_y_tension
        nearest_bar_yields = (eps_ud * self.d_near - eps_y * self.dt) / (eps_ud - eps_y)
        return np.minimum(nearest_bar_yields, 0)

    def _c_at_balance(self) -> Array:
        by_material = []
        for limit, below in self._limits:
            fraction = limit.eps_cu / (limit.eps_cu + self.pivots.eps_ty)
            by_material.append(below + (self.dt - below) * fraction)
        return reduce(np.minimum, by_material)

    def _inverse_c_at_squash(self, full: Array) -> Array | float:
        """1/c from which no stress changes any more."""
        pivots = self.pivots
        if pivots.decompression is not None or not pivots.levels_off:
            return 0.0
        by_steel = (1 - pivots.eps_y_compression / pivots.eps_cu) / self.dt
        if pivots.block:
            by_concrete = 1 / (PAST_FULL * full)
        else:
            by_concrete = (1 - (pivots.eps_flat or 0) / pivots.eps_cu) / self.h
        return np.minimum(by_steel, by_concrete)
