"""The closed-polygon kernel: Green's theorem turns each area integral into a sum over edges.

With A = ∮u dv, ∫u = ∮u²/2 dv and ∫v = ∮uv dv, the cut itself adds nothing, for dv is zero along it.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from colsurf.arrays import Array, divide
from colsurf.geometry.outline import Axes, Outline
from colsurf.geometry.strips import Strips

_FEW = 8000  # edges × states, under which the plain sum costs less than bisection's many small steps
# A band's depth over the polygon's size, to the power of the degree. In a thinner band, a difference of
# moments loses too many digits, so strips are used.
_THIN = 1e-5


@dataclass
class View:
    """A polygon seen at n angles. Levels are (n, m), and results (3, n, m)."""

    outline: Outline
    axes: Axes

    def beyond(self, level: Array) -> Array:
        """Area, ∫u and ∫v of the part where v ≥ level."""
        if self._bisects(level):
            of_v, of_u = self._powers(level, 0)
            return np.array([of_v[0], of_u[0], of_v[1]])
        return _beyond(self._edges, level.clip(-self.outline.size, self.outline.size))

    def integral(
        self, f: Callable[[Array], Array], low: Array, high: Array, points: int, degree: int | None
    ) -> Array:
        """The same integral as `Strips.integral`.

        Where f is a polynomial, its `degree` may allow a quicker way.
        """
        if degree is None or not self._bisects(low):
            return self.strips.integral(f, low, high, points)
        polynomial = _Quadratic.through(f, low, high, degree)
        factors = polynomial.in_powers_of_v()[: degree + 1]

        # The moments of the band are those beyond its lower level, less those beyond its upper level.
        m = low.shape[1]
        of_v, of_u = self._powers(np.hstack([low, high]), degree)
        of_v = of_v[..., :m] - of_v[..., m:]
        of_u = of_u[..., :m] - of_u[..., m:]
        force = sum(map(np.multiply, factors, of_v))
        about_u = sum(map(np.multiply, factors, of_u))
        about_v = sum(map(np.multiply, factors, of_v[1:]))
        total = np.array([force, about_u, about_v])

        is_thin = (low < high) & (high - low < _THIN ** (1 / degree) * self.outline.size)
        row, column = np.nonzero(is_thin)
        if row.size:
            thin = _Quadratic(*(each[row, column, None] for each in polynomial))
            strips = View(self.outline, self.axes.take(row)).strips
            total[:, row, column] = strips.integral(thin.at, thin.low, thin.high, points)[..., 0]
        return total

    def power_integral(self, exponent: float, low: Array, high: Array) -> Array:
        """The same integral as `Strips.power_integral`."""
        if exponent not in (1, 2) or not self._bisects(low):
            return self.strips.power_integral(exponent, low, high)
        per_zone = divide(1, high - low)
        return self.integral(lambda v: ((high - v) * per_zone) ** exponent, low, high, 3, int(exponent))

    def _bisects(self, level: Array) -> bool:
        """Whether to use `ConvexRing`."""
        return level.size * len(self.outline.start) > _FEW and bool(self.outline.convex_rings)

    def _powers(self, level: Array, degree: int) -> tuple[Array, Array]:
        """`ConvexRing.beyond`, summed over the rings."""
        of_v: Any = 0
        of_u: Any = 0
        for sign, ring in self.outline.convex_rings:
            ring_of_v, ring_of_u = ring.beyond(*self.axes, level, degree)
            of_v = of_v + sign * np.array(ring_of_v)
            of_u = of_u + sign * np.array(ring_of_u)
        return of_v, of_u

    @cached_property
    def _edges(self) -> Array:
        """u and v at the start of each edge, and how far each changes along it. (4, k, n)"""
        sin = self.axes.sin[:, 0]
        cos = self.axes.cos[:, 0]
        turns = np.array([[cos, -sin], [sin, cos]])
        return np.concatenate([self.outline.start @ turns, self.outline.sides @ turns])

    @cached_property
    def strips(self) -> Strips:
        """The polygon as pieces of polynomial width: here, one for each edge."""
        u, v, du, dv = self._edges[..., None]
        width = u * dv
        widening = du * dv
        return Strips(
            v=v, rise=dv, area=(width, widening), moment=(u * width / 2, u * widening, du * widening / 2)
        )


class _Quadratic(NamedTuple):
    """a + b t + c t², where t runs from 0 to 1 as the level v runs from `low` to `high`."""

    a: Array
    b: Array
    c: Array
    low: Array
    high: Array
    t_per_v: Array

    @classmethod
    def through(cls, f: Callable[[Array], Array], low: Array, high: Array, degree: int) -> "_Quadratic":
        start = f(low)
        middle = f((low + high) / 2)
        end = f(high)
        c = 2 * (start - 2 * middle + end) if degree > 1 else np.zeros_like(start)
        return cls(a=start, b=end - start - c, c=c, low=low, high=high, t_per_v=divide(1, high - low))

    def at(self, v: Array) -> Array:
        rise = v - self.low
        return self.a + (self.b + self.c * rise * self.t_per_v) * rise * self.t_per_v

    def in_powers_of_v(self) -> tuple[Array, Array, Array]:
        """The factors on 1, v and v²."""
        t = -self.low * self.t_per_v  # where v is zero
        constant = self.a + (self.b + self.c * t) * t
        linear = (self.b + 2 * self.c * t) * self.t_per_v
        return constant, linear, self.c * self.t_per_v**2


def _beyond(edges: Array, level: Array) -> Array:
    if level.shape[1] < len(level):  # NumPy is quick only along a long last axis
        return _sums(edges[:, :, None], level.T.copy()).swapaxes(1, 2)
    return _sums(edges[..., None], level)


def _sums(edges: Array, level: Array) -> Array:
    """Area, ∫u and ∫v, from the part of each edge that lies beyond the level."""
    u0, v0, run, rise = edges
    slope = run / (rise + (rise == 0))  # a level edge adds nothing, whatever its slope
    v_start = np.maximum(v0, level)
    v_end = np.maximum(v0 + rise, level)
    dv = v_end - v_start
    du = slope * dv

    # The sums of u and of v at the two ends. This is the inner loop of every build, so it works in place.
    u_sum = v_start - v0
    u_sum *= slope
    u_sum += u0  # u at the start
    u_sum += u_sum
    u_sum += du
    v_sum = v_start
    v_sum += v_end

    twice_area = u_sum * dv
    du_dv = du * dv
    about_u = _dot(twice_area, u_sum) / 8 + _dot(du_dv, du) / 24
    about_v = _dot(twice_area, v_sum) / 4 + _dot(du_dv, dv) / 12
    return np.array([twice_area.sum(0) / 2, about_u, about_v])


def _dot(a: Array, b: Array) -> Array:
    return np.einsum("kij,kij->ij", a, b)
