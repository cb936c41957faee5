"""What is told of a strain plane, and the checks on arguments that both analyses share."""

from typing import Any

import numpy as np

from colsurf import validate
from colsurf.arrays import Array, divide
from colsurf.errors import InputError


def described(planes: Array, corners: Array) -> dict[str, Array]:
    """(3, n). Each curvature has the sign of the moment that it goes with."""
    curvature = np.hypot(planes[1], planes[2])
    top = (corners @ planes).max(0)
    is_bent = curvature * np.ptp(corners) > 1e-9 * abs(top)  # else only rounding would give it an axis
    return {
        "strain": planes[0],
        "curvature_x": 0 - planes[2],
        "curvature_y": planes[1],
        "curvature": curvature,
        "angle": np.where(is_bent, np.degrees(np.arctan2(planes[1], planes[2])).round(9) % 360, np.nan),
        "c": np.where(
            is_bent, divide(top, curvature), np.where(top == 0, np.nan, np.copysign(np.inf, top) + 0 * top)
        ),
        "eps_c": top,
    }


def within_range(value: Any, name: str, low: float, high: float) -> float:
    if not low <= (number := validate.number(value, name)) <= high:
        raise InputError(f"{name} must be from {low:g} to {high:g}, got {number:g}")
    return number
