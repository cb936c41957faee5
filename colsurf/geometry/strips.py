"""Integrals over a polygon of any function of the level, from strips that either kernel supplies."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from colsurf.arrays import Array, divide

# Where s changes by less than this, a short series is right to 1e-10, and the closed form would lose digits.
_LITTLE = 0.01


@cache
def gauss(count: int) -> tuple[Array, Array]:
    """Nodes and weights from 0 to 1."""
    nodes, weights = np.polynomial.legendre.leggauss(count)
    return (nodes + 1) / 2, weights / 2


class Strips(NamedTuple):
    """k signed pieces that add up to a polygon at n angles. Arrays are (k, n, 1).

    As t runs from 0 to 1, a piece runs from v to v + rise, gaining area at area[0] + area[1]·t and
    moment ∫u at moment[0] + moment[1]·t + moment[2]·t².
    """

    v: Array
    rise: Array
    area: tuple[Array, Array]
    moment: tuple[Array, Array, Array]

    def integral(self, f: Callable[[Array], Array], low: Array, high: Array, points: int) -> Array:
        """∫ f(v) (1, u, v) dA between two levels. (n, m) levels → (3, n, m)

        So many Gauss `points` are exact for a polynomial of degree 2·points - 3.
        """
        start, span = self._within(low, high)
        per_rise = divide(1, self.rise)
        t_start = (start - self.v) * per_rise
        t_span = span * per_rise
        total = np.zeros((3, *low.shape))
        for node, weight in zip(*gauss(points), strict=True):
            v = start + node * span
            t = t_start + node * t_span
            weighted = weight * t_span * f(v)
            area = weighted * (self.area[0] + self.area[1] * t)
            total[0] += area.sum(0)
            total[1] += (weighted * (self.moment[0] + (self.moment[1] + self.moment[2] * t) * t)).sum(0)
            total[2] += (area * v).sum(0)
        return total

    def power_integral(self, exponent: float, low: Array, high: Array) -> Array:
        """`integral` in closed form, for f = s to a power, where s falls from 1 at `low` to 0 at `high`."""
        start, span = self._within(low, high)
        # Most strips lie outside the band, so only the others are computed.
        # `inside` counts through (k, n, m), `strip` through (k, n), and `state` through (n, m).
        inside = np.flatnonzero(span != 0)
        strip = inside // low.shape[1]
        state = inside % low.size
        v = self.v.take(strip)
        rise = self.rise.take(strip)
        a0, a1 = (each.take(strip) for each in self.area)
        m0, m1, m2 = (each.take(strip) for each in self.moment)

        # The part of each strip that lies in the band: its middle and its length, in terms of t.
        span = span.take(inside)
        middle = start.take(inside) + span / 2
        t = (middle - v) / rise
        length = span / rise

        # The integrals of f, and of f times the distance from t and its square.
        band = (high - low).take(state)
        mean, first, second = _power_moments(exponent, (high.take(state) - middle) / band, span / band)
        w0 = mean * length
        w1 = first * (length * length)
        w2 = second * (length * length * length)

        width = a0 + a1 * t
        area = width * w0 + a1 * w1
        about_u = (m0 + (m1 + m2 * t) * t) * w0 + (m1 + 2 * m2 * t) * w1 + m2 * w2
        about_v = middle * area + rise * (width * w1 + a1 * w2)
        sums = [np.bincount(state, each, low.size) for each in (area, about_u, about_v)]
        return np.reshape(sums, (3, *low.shape))

    def _within(self, low: Array, high: Array) -> tuple[Array, Array]:
        """The level at which each strip enters a band, and how far it then rises. (k, n, m) each"""
        start = np.minimum(np.maximum(self.v, low), high)
        end = np.minimum(np.maximum(self.v + self.rise, low), high)
        return start, end - start


def _power_moments(n: float, s0: Array, fall: Array) -> tuple[Array, Array, Array]:
    """The integrals of sⁿ, sⁿ·x and sⁿ·x² for x from -1/2 to 1/2, where s = s0 - fall·x."""
    if n == 2:
        square = s0 * s0
        spread = fall * fall
        return square + spread / 12, s0 * fall / -6, square / 12 + spread / 80
    # The binomial series of sⁿ = s0ⁿ (1 - 2·change·x)ⁿ, to its third power.
    change = divide(fall, 2 * s0)
    power = abs(s0) ** n
    bend = n * (n - 1) / 2 * change * change
    mean = power * (1 + bend / 3)
    first = -power * change * (n / 6 + (n - 2) / 30 * bend)
    second = power * (1 / 12 + bend / 20)
    wide = np.flatnonzero(abs(change) > _LITTLE)
    mean[wide], first[wide], second[wide] = _in_closed_form(n, s0[wide], fall[wide])
    return mean, first, second


def _in_closed_form(n: float, s0: Array, fall: Array) -> tuple[Array, Array, Array]:
    """The same integrals in closed form.

    With x = (s0 - s) / fall, each is a sum of the means of sⁿ, sⁿ⁺¹ and sⁿ⁺².
    """
    ends = abs(np.array([s0 + fall / 2, s0 - fall / 2]))
    powers = ends**n
    means = []
    for order in (n + 1, n + 2, n + 3):
        powers *= ends
        means.append((powers[0] - powers[1]) / (order * fall))
    first = (s0 * means[0] - means[1]) / fall
    second = (s0 * s0 * means[0] - 2 * s0 * means[1] + means[2]) / (fall * fall)
    return means[0], first, second
