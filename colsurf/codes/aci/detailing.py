"""ACI 318's limits on the longitudinal bars. Lengths are in inches or mm, as `us` says."""

from typing import Any

from colsurf.codes.basis import Basis
from colsurf.codes.rules import named, wall_spacing


def min_bars(spiral: bool, is_triangle: bool) -> int:
    """10.7.3.1."""
    if spiral:
        return 6
    return 3 if is_triangle else 4


def column_spacing(us: bool) -> dict[str, float]:
    """25.2.3."""
    return {"spacing": 1.5 if us else 40, "spacing_per_diameter": 1.5}


def column_cover(us: bool) -> float:
    """Table 20.5.1.3.1, not exposed."""
    return 1.5 if us else 40


def column_limits(basis: Basis) -> dict[str, float]:
    """10.6.1.1, with the three clauses above."""
    us = basis.units.is_us
    return {
        "rho_min": 0.01,
        "rho_max": 0.08,
        "min_bars": min_bars(basis.spiral, basis.is_triangle),
        **column_spacing(us),
        "cover": column_cover(us),
    }


def wall_limits(basis: Basis) -> dict[str, float]:
    """11.6.2, 11.7.2.1, 25.2.1 and Table 20.5.1.3.1, not exposed.

    Table 11.6.1 allows less steel under low shear, but the shear is not known here.
    """
    us = basis.units.is_us
    return {
        "rho_min": 0.0025,
        "rho_max": 0.08,
        "min_bars": 2,
        "spacing": 1 if us else 25,
        "spacing_per_diameter": 1.0,
        "spacing_max": wall_spacing(basis, 3, 18 * basis.units.mm if us else 450),
        "cover": 0.75 if us else 20,
    }


def large_bars_in_a_wall(basis: Basis) -> dict[str, Any]:
    """Table 20.5.1.3.1: a bar larger than No. 11 or D36 needs a column's cover."""
    us = basis.units.is_us
    return {"large_bar": 1.44 if us else 36.5, **named(basis, large_bar_cover=column_cover(us))}


def prestressed_limits(basis: Basis, rho_min: float) -> dict[str, float]:
    """10.6.1.1 and 10.7.3.1 do not apply from a mean prestress of 225 psi, so that much steel is enough."""
    enough = 0.225 if basis.units.is_us else 1.6
    if basis.prestress < enough:
        return {}
    gives_enough = basis.steel_ratio * enough / basis.prestress
    return {"rho_min": min(rho_min, gives_enough), "rho_max": 0.4, "min_bars": 1}


def bar_limits(basis: Basis) -> dict[str, Any]:
    limits = wall_limits(basis) if basis.wall else column_limits(basis)
    limits |= prestressed_limits(basis, limits["rho_min"])
    if basis.wall:
        return named(basis, **limits) | large_bars_in_a_wall(basis)
    return named(basis, **limits)
