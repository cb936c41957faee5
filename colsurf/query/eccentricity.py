"""A code's minimum eccentricity, in the check of a section."""

from typing import NamedTuple

import numpy as np

from colsurf.arrays import Array, mapped
from colsurf.makeup.axes import principal
from colsurf.mechanics.model import Model
from colsurf.query.rays import Rays
from colsurf.section.section import Section, internals_of, makeup_of

_NOT_QUITE_CONVEX = 0.85  # in place of a ratio of 1, since changes in φ dent the surface by up to a tenth


class Minimum(NamedTuple):
    lengths: Array  # along x and along y
    apart: bool  # whether its moment acts with no moment about the other axis


def minimum_of(section: Section) -> Minimum:
    lengths = internals_of(section).min_eccentricity()
    if not section.rules.e_apart:
        return Minimum(lengths, False)
    axes = principal(makeup_of(section))
    is_upright_rectangle = axes.shape == "rectangle" and axes.angle == 0
    return Minimum(lengths, is_upright_rectangle and axes.h.max() <= section.rules.e_apart * axes.h.min())


def _min_moments(minimum: Minimum, N: Array) -> Array:
    return np.outer(minimum.lengths, np.maximum(N, 0))


def could_fail(rays: Rays, minimum: Minimum, loads: Array, ratio: Array) -> Array:
    """Which loads (3, n) of those ratios have a moment under its minimum, and too little strength to spare.

    Where a surface is convex, two loads together have at most the sum of their ratios. So the minimum moment
    adds at most its own ratio in pure bending.
    """
    model = rays.model
    forces = model.from_user @ loads
    min_moments = _min_moments(minimum, forces[0])
    unit_moments = model.to_user @ np.array([[0, 0, 0, 0], [1, -1, 0, 0], [0, 0, 1, -1]])
    by_axis_and_sense = rays.general.radial(unit_moments, False).ratio.reshape(2, 2)
    ratio_per_moment = by_axis_and_sense.max(1, keepdims=True)
    moments = abs(forces[1:])
    max_change = min_moments + moments  # where the minimum acts in the other sense
    added = np.where(moments < min_moments, max_change * ratio_per_moment, -np.inf)
    return ratio + added.max(0) > _NOT_QUITE_CONVEX


def eccentric_cases(model: Model, minimum: Minimum, loads: Array) -> Array:
    """Each load with its minimum moment about one axis at a time, in both senses. (3, n) → (3, 4, n)"""
    forces = model.from_user @ loads
    moments = forces[1:]
    min_moments = _min_moments(minimum, forces[0])
    is_small = abs(moments) < min_moments
    cases = []
    for axis, other in ((0, 1), (1, 0)):
        for sense in (1, -1):
            case = forces.copy()
            case[1 + axis] = np.where(is_small[axis], sense * min_moments[axis], moments[axis])
            if minimum.apart:
                case[1 + other] = np.where(is_small[axis], 0, moments[other])
            cases.append(case)
    return mapped(model.to_user, np.stack(cases, axis=1))
