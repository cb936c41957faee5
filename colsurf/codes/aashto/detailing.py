"""AASHTO LRFD's limits on the longitudinal bars and the section, in the section's units."""

from colsurf.codes.basis import Basis
from colsurf.codes.rule_parts import Limit
from colsurf.codes.rules import fc_within
from colsurf.units import INCH, KSI


def steel_limits(basis: Basis) -> dict[str, float]:
    """5.6.4.2 and 5.4.3."""
    return {
        "rho_min": min(0.135 * basis.fc / basis.fy, 0.08),
        "rho_max": 0.08,
        "min_bars": 6 if basis.is_round else 4,
        "min_diameter": 0.625 * INCH / basis.units.mm,
        "fy_max": 100 * KSI / basis.units.MPa,
    }


def placing_limits(basis: Basis) -> dict[str, float]:
    """5.10.3.1 and 5.10.1."""
    inch = INCH / basis.units.mm
    return {"spacing": 1.5 * inch, "spacing_per_diameter": 1.5, "cover": 1.5 * inch}


def scope(basis: Basis) -> tuple[Limit, ...]:
    """5.4.2.1 and 5.6.4.7."""
    strengths = fc_within(basis, 2.4 * KSI, 15 * KSI)
    if basis.hollow:
        return (*strengths, Limit("greatest slenderness of a wall", basis.hollow, 35))
    return strengths
