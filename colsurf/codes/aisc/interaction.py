"""AISC 360-22, I5: axial force with moments about two axes."""

import numpy as np

from colsurf.arrays import Array
from colsurf.codes.interaction import Curves, Kind, Rule, straight


def flexural_strength(plastic: Array, rule: Rule) -> Array:
    """I3.4b: from the moment at first yield to the plastic one, as the wall becomes compact."""
    first_yield = np.minimum(np.array(rule.first_yield)[:, None], plastic)
    return first_yield + rule.plastic_share * (plastic - first_yield)


def equations_H1(curves: Curves, max_N: float, rule: Rule) -> Curves:
    """H1-1a and H1-1b, which meet at a fifth of the axial strength and 0.9 of the flexural."""
    tension = curves.N[0]
    N = np.array([tension, 0.2 * tension, 0, 0.2 * max_N, max_N])
    return Curves(N, flexural_strength(curves.bending, rule) * [0, 0.9, 1, 0.9, 0])


def polygon_A_C_B(curves: Curves, max_N: float, rule: Rule) -> Curves:
    """Commentary I5. C is the maximum axial force at which the moment is still that of pure bending."""
    tension = curves.N[0]
    C = np.where(curves.bending <= curves.M, curves.N, 0).max(1)
    C = np.minimum(C, 0.999 * max_N)  # so that the side from C to A has a slope
    N = np.unique([tension, 0, *C, max_N])
    fractions = [np.interp(N, [tension, 0, each, max_N], [0, 1, 1, 0]) for each in C]
    return Curves(N, curves.bending * fractions)


def within_nominal_strength(curves: Curves, max_N: float, rule: Rule) -> Curves:
    """Commentary I5: φc and φb differ, which in compression can carry a state outside the nominal curve."""
    return Curves(curves.N, np.where(curves.N < 0, np.maximum(curves.M, curves.bending), curves.M))


def ellipse(N: Array, rule: Rule) -> Array:
    return np.full_like(N, 2)


INTERACTIONS = {
    "A-C-B": Kind("the simplified polygon A-C-B", polygon_A_C_B, straight),
    "H1": Kind("the interaction equations H1-1", equations_H1, straight),
    "nominal": Kind(
        "the nominal strength about each axis", within_nominal_strength, ellipse, is_nominal=True
    ),
}
