"""The closed-polygon kernel: Green's theorem turns each area integral into a sum over edges.

With A = ∮u dv, ∫u = ∮u²/2 dv and ∫v = ∮uv dv, the cut itself adds nothing, for dv is zero along it.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from colsurf.arrays import Array, divide
from colsurf.geometry.outline import Axes, Outline
from colsurf.geometry.strips import Strips

_FEW = 8000  # edges × states, under which the plain sum costs less than bisection's many small steps
# A band's share of the size, to the power of the degree: under this, differences lose too many digits.
_THIN = 1e-5


@dataclass
class View:
    """A polygon seen at n angles. Levels are (n, m), and results (3, n, m)."""

    outline: Outline
    axes: Axes

    def beyond(self, level: Array) -> Array:
        """Area, ∫u and ∫v of the part where v ≥ level."""
        if self._bisects(level):
            (area, v), (u,) = self._powers(level, 0)
            return np.array([area, u, v])
        return _beyond(self._edges, level.clip(-self.outline.size, self.outline.size))

    def integral(
        self, f: Callable[[Array], Array], low: Array, high: Array, points: int, degree: int | None
    ) -> Array:
        """As `Strips.integral`. Where f is a polynomial, its `degree` may allow a quicker way."""
        if degree is None or not self._bisects(low):
            return self.strips.integral(f, low, high, points)
        # f as a + b t + c t², with t from 0 to 1 over the band; and then in powers of v.
        a = f(low)
        middle = f((low + high) / 2)
        end = f(high)
        c = 2 * (a - 2 * middle + end) * (degree > 1)
        b = end - a - c
        per_band = divide(1, high - low)
        t = -low * per_band
        factors = (a + (b + c * t) * t, (b + 2 * c * t) * per_band, c * per_band**2)[: degree + 1]
        m = low.shape[1]
        of_v, of_u = (
            [each[:, :m] - each[:, m:] for each in both]
            for both in self._powers(np.hstack([low, high]), degree)
        )
        total = np.array([sum(map(np.multiply, factors, moments)) for moments in (of_v, of_u, of_v[1:])])
        thin = np.nonzero((low < high) & (high - low < _THIN ** (1 / degree) * self.outline.size))
        if thin[0].size:
            a, b, c, low, high, per_band = (each[thin][:, None] for each in (a, b, c, low, high, per_band))
            strips = View(self.outline, Axes(*(each[thin[0]] for each in self.axes))).strips
            total[:, thin[0], thin[1]] = strips.integral(
                lambda v: a + (b + c * (v - low) * per_band) * (v - low) * per_band, low, high, points
            )[..., 0]
        return total

    def power_integral(self, exponent: float, low: Array, high: Array) -> Array:
        """As `Strips.power_integral`."""
        if exponent not in (1, 2) or not self._bisects(low):
            return self.strips.power_integral(exponent, low, high)
        per_zone = divide(1, high - low)
        return self.integral(lambda v: ((high - v) * per_zone) ** exponent, low, high, 3, int(exponent))

    def _bisects(self, level: Array) -> bool:
        return level.size * len(self.outline.start) > _FEW and bool(self.outline.convex_rings)

    def _powers(self, level: Array, degree: int) -> list[Array]:
        each = [(sign, ring.beyond(*self.axes, level, degree)) for sign, ring in self.outline.convex_rings]
        return [sum(sign * np.array(found[k]) for sign, found in each) for k in range(2)]  # type: ignore[misc]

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


def _beyond(edges: Array, level: Array) -> Array:
    if level.shape[1] < len(level):  # NumPy is quick only along a long last axis
        return _sums(edges[:, :, None], level.T.copy()).swapaxes(1, 2)
    return _sums(edges[..., None], level)


def _sums(edges: Array, level: Array) -> Array:
    u0, v0, run, rise = edges
    slope = run / (rise + (rise == 0))  # a level edge adds nothing, whatever its slope
    # In place from here: this is the inner loop of every build and solve.
    va = np.maximum(v0, level)
    vb = np.maximum(v0 + rise, level)
    dv = vb - va
    du = slope * dv
    ua = va - v0
    ua *= slope
    ua += u0
    ua += ua
    ua += du  # now the sum of u at both ends
    va += vb
    area = ua * dv
    du_dv = du * dv
    return np.array(
        [
            area.sum(0) / 2,
            _dot(area, ua) / 8 + _dot(du_dv, du) / 24,
            _dot(area, va) / 4 + _dot(du_dv, dv) / 12,
        ]
    )


def _dot(a: Array, b: Array) -> Array:
    return np.einsum("kij,kij->ij", a, b)
