"""AS 3600:2018's materials and section strength, in MPa."""

import numpy as np

from colsurf.arrays import Array
from colsurf.codes.interaction import Curves, Kind, Rule

BIAXIAL_FORMULA = "10.6.4"


def Ec(fc: float) -> float:
    """Table 3.1.2. It is interpolated between the grades, and constant below 20 and above 100 MPa."""
    grades = (20, 25, 32, 40, 50, 65, 80, 100)
    moduli = (24_000, 26_700, 30_100, 32_800, 34_800, 37_400, 39_600, 42_200)
    return float(np.interp(fc, grades, moduli))


def flexural_tensile_strength(fc: float) -> float:
    """3.1.1.3."""
    return 0.6 * fc**0.5


def alpha1(fc: float) -> float:
    """10.6.2.2: on f'c in the squash load."""
    return min(max(1 - 0.003 * fc, 0.72), 0.85)


def alpha2(fc: float) -> float:
    """10.6.2.5: the block's stress over f'c."""
    return max(0.85 - 0.0015 * fc, 0.67)


def gamma(fc: float) -> float:
    """10.6.2.5: the block's depth over that of the neutral axis."""
    return max(0.97 - 0.0025 * fc, 0.67)


def narrowing_factor(is_round: bool) -> float:
    """10.6.2.5, notes: the factor on α2 if the compressed zone narrows toward the extreme fibre.

    It does not apply while a flat face is the extreme fibre, as in uniaxial bending of a rectangle.
    """
    return 0.95 if is_round else 0.9


def max_steel_stress_in_squash(Es: float) -> float:
    """10.6.2.2: in the squash load the bars are at a strain of 0.0025, so their stress is at most this."""
    return 0.0025 * Es


def phi_in_bending_terms() -> tuple[float, float, float]:
    """Table 2.2.2(b): (a, b, minimum) in φ = a − b kuo ≥ minimum. Its maximum is `phi_t`."""
    return 1.24, 13 / 12, 0.65


def biaxial_exponent(N: Array, rule: Rule) -> Array:
    """10.6.4: αn. Sources differ on the 0.65, which is from Reinforced Concrete Basics, equation 5.21.

    A smaller number would give a greater αn, which is less safe.
    """
    return np.clip(0.7 + 1.7 * N / (0.65 * rule.squash), 1, 2)


def about_each_axis(curves: Curves, max_N: float, rule: Rule) -> Curves:
    """10.6.4: φMux and φMuy are the section's own at the design axial force, so the curves need no change."""
    return curves


INTERACTIONS = {BIAXIAL_FORMULA: Kind("the biaxial formula of 10.6.4", about_each_axis, biaxial_exponent)}
