"""The result variables that describe a strain plane."""

import numpy as np

from colsurf.arrays import Array, divide


def described(planes: Array, corners: Array) -> dict[str, Array]:
    """The result variables of planes (3, n). Each curvature has the sign of the moment that it goes with."""
    strain, slope_x, slope_y = planes
    curvature = np.hypot(slope_x, slope_y)
    eps_c = (corners @ planes).max(0)
    is_bent = curvature * np.ptp(corners) > 1e-9 * abs(eps_c)  # else only rounding would give it an axis
    angle = np.degrees(np.arctan2(slope_x, slope_y)).round(9) % 360
    c_if_uniform = np.select([eps_c > 0, eps_c < 0], [np.inf, -np.inf], np.nan)
    return {
        "strain": strain,
        "curvature_x": 0 - slope_y,  # which is 0.0 where -slope_y would print as -0.0
        "curvature_y": slope_x,
        "curvature": curvature,
        "angle": np.where(is_bent, angle, np.nan),
        "c": np.where(is_bent, divide(eps_c, curvature), c_if_uniform),
        "eps_c": eps_c,
    }
