"""The effective length factor k, by the alignment charts that most standards print."""

from typing import NamedTuple

import numpy as np

from colsurf.arrays import Array, find_root
from colsurf.errors import InputError

PINNED = 1e9  # a flexibility that stands for an infinite one
# Of π/k, just inside the poles of the tangent.
_BRACED_RANGE = np.pi * np.array([[1 + 1e-12], [2 - 1e-12]])
_SWAY_RANGE = np.pi * np.array([[1e-7], [1 - 1e-12]])

# For a report:
CHART_WORDS = (
    "the alignment chart, with u = π/k and ψ = A and B. Braced: AB u²/4 + (A + B)(1 − u/tan u)/2 + "
    "2 tan(u/2)/u = 1. In sway: (AB u² − 36)/6(A + B) = u/tan u"
)
RECOMMENDED_WORDS = (
    f"{CHART_WORDS}. With an end under ψ = 0.1, that is scaled to the code's k for a fixed end"
)


class FixedEnd(NamedTuple):
    """A standard's k for a member with one fixed end. No real end is as stiff as theory takes it to be."""

    both_fixed: float
    one_pinned: float  # in sway, a cantilever


def refuse_mechanism(top: float, bottom: float, braced: bool) -> None:
    if not braced and min(top, bottom) >= PINNED:
        raise InputError("a sway member with two pinned ends is a mechanism; restrain one, or brace it")


def chart_k(top: float, bottom: float, braced: bool) -> float:
    """From ψ at each end, by the equations behind the charts. In them u is π/k."""
    refuse_mechanism(top, bottom, braced)
    A, B = np.clip([top, bottom], 1 / PINNED, PINNED)

    def residual(u: Array, _: object = None) -> Array:
        if braced:
            return A * B * u**2 / 4 + (A + B) / 2 * (1 - u / np.tan(u)) + 2 * np.tan(u / 2) / u - 1
        return (A * B * u**2 - 36) / (6 * (A + B)) - u / np.tan(u)

    low, high = _BRACED_RANGE if braced else _SWAY_RANGE
    u = find_root(residual, low, high, residual(low), residual(high), xtol=1e-12, ftol=0)
    return float(np.pi / u[0])


def recommended_k(top: float, bottom: float, braced: bool, table: FixedEnd) -> float:
    """The chart's k, unless an end is fixed. Then k moves between the table's values as the chart's does."""
    k = chart_k(top, bottom, braced)
    if min(top, bottom) >= 0.1:  # no real joint is stiffer, so a smaller ψ is a way to write "fixed"
        return k
    by_theory = [chart_k(0, 0, braced), chart_k(0, PINNED, braced)]
    return float(np.interp(k, by_theory, table))
