"""Rounding in an analysis must not change a verdict.

The codes' rules jump where a moment changes its sign or becomes zero. A moment of 0.001 at one end and
-0.001 at the other would count as double curvature, and so make a slender member short. Two things stop that.

1. A moment within its rounding is taken as zero. What was taken off is added again after the method has run,
   so that the section never carries less than it was given.
2. Moments that are a little larger, but still negligible, show no shape of curvature, so the member is taken
   to be in single curvature. An option of the method can change that.
"""

import numpy as np

from colsurf.arrays import Array
from colsurf.codes.slender.method import EITHER_WAY, Response

# Eccentricities, as fractions of the section's size.
_ROUNDING = 1e-4  # 0.04 mm in a column of 400 mm
_NEGLIGIBLE = 0.005  # 2 mm there: under a tenth of the minimum eccentricity, and of the tolerance on site

_LAST_DIGITS = 1e-9  # of the maximum moment: what turning the axes leaves about the other one
_NO_AXIAL_LOAD = 1e-5  # of the squash load


def rounding_moment(P: Array, M: Array, thickness: float) -> Array:
    """The size of moment that is only rounding, from each load's maximum axial load and maximum moment."""
    return _ROUNDING * thickness * abs(P) + _LAST_DIGITS * M


def without_rounding(moments: Array, rounding: Array) -> Array:
    return np.where(abs(moments) <= rounding, 0.0, moments)


def axial_without_rounding(P: Array, squash: float) -> Array:
    """The limits on slenderness hold in compression alone, so a P of 1e-9 must count as none."""
    return np.where(abs(P) <= _NO_AXIAL_LOAD * squash, 0.0, P)


def is_negligible(M: Array, P: Array, depth: float) -> Array:
    """`M` is the maximum moment along the member about one axis, and `depth` the section's in that plane."""
    return M <= _NEGLIGIBLE * depth * P


def with_rounding(response: Response, at_ends: Array, maximum: Array) -> Response:
    """Add back what was taken off: the moments `at_ends`, (2, n), and the largest one anywhere, (n,)."""
    top, bottom = at_ends
    added = np.array([[top, top], [bottom, bottom], maximum * EITHER_WAY])
    return response._replace(plain=response.plain + added, least=response.least + added)
