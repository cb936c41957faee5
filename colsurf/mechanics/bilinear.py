"""The bilinear fit of moment-curvature curves: elastic through first yield, and then level.

The level is the plastic moment. It is chosen so that the fit and the curve enclose the same area between
first yield and the ultimate curvature.
"""

from typing import NamedTuple

import numpy as np

from colsurf.arrays import Array, divide

_RESIDUAL = 0.8  # of the peak so far: once it has yielded, a curve that falls below this has failed


class Bilinear(NamedTuple):
    stiffness: Array
    moment: Array
    curvature: Array
    ductility: Array


def bilinear(curvature: Array, moment: Array, yields: Array) -> Bilinear:
    """The bilinear fits of curves (n, m) that first yield at the curvatures `yields` (n,)."""
    initial = moment[:, 0]  # with no curvature
    moment = moment - moment[:, :1]
    row = np.arange(len(moment))
    yields = np.where(yields > 0, yields, np.nan)
    first = (curvature >= yields[:, None]).argmax(1)
    last = _last_point(moment, first)

    trapezia = np.diff(curvature, prepend=0) * (moment + np.roll(moment, 1, axis=1)) / 2
    areas = np.cumsum(trapezia, axis=1)
    area = areas[row, last] - areas[row, first]
    yield_moment = moment[row, first]
    ultimate = curvature[row, last]
    stiffness = np.where((yield_moment > 0) & (initial + yield_moment > 0), yield_moment / yields, np.nan)

    # If the curve softens after first yield, the level is its mean. If it rises, the elastic line goes on
    # to meet the level, and equal areas give a quadratic.
    mean = divide(area, ultimate - yields)
    softens = (mean < yield_moment) & (last > first)
    discriminant = np.maximum(ultimate**2 - yields**2 - 2 * area / stiffness, 0)
    plastic = np.where(softens, mean, stiffness * (ultimate - np.sqrt(discriminant)))
    return Bilinear(
        stiffness=stiffness,
        moment=initial + plastic,
        curvature=plastic / stiffness,
        ductility=ultimate * stiffness / plastic,
    )


def _last_point(moment: Array, first: Array) -> Array:
    """The point before each curve falls below its residual strength, or else its end."""
    count = moment.shape[1]
    after_yield = np.where(np.arange(count) >= first[:, None], moment, -np.inf)
    has_failed = after_yield < _RESIDUAL * np.maximum.accumulate(after_yield, axis=1)
    first_failed = np.where(has_failed.any(1), has_failed.argmax(1), count)
    return np.maximum(first_failed - 1, first)
