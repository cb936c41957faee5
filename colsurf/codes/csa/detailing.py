"""CSA A23.3's limits on the longitudinal bars, in the section's units."""

from colsurf.codes.basis import Basis
from colsurf.codes.rules import wall_spacing


def column_limits(basis: Basis) -> dict[str, float]:
    """10.9, and the cover of A23.1, Table 17, not exposed."""
    return {"rho_min": 0.01, "min_bars": 6 if basis.spiral else 4, "cover": 30 / basis.units.mm}


def lightly_reinforced_column(basis: Basis) -> dict[str, float]:
    """10.10.5: a column may have under 1% of steel, at the price of a lower resistance."""
    return {"rho_full": 0.01, "rho_reduced": basis.factors.get("rho_min", 0.005)}


def wall_limits(basis: Basis) -> dict[str, float]:
    """14.1.8, and the cover of A23.1, Table 17, not exposed."""
    return {
        "rho_min": 0.0015,
        "min_bars": 2,
        "spacing_max": wall_spacing(basis, 3, 500),
        "cover": 20 / basis.units.mm,
    }


def bar_limits(basis: Basis) -> dict[str, float]:
    """The limits for a column or for a wall, with 10.9.2, 8.5.1 and the clear spacing of A23.1, 6.6.5.2."""
    for_a_column = lightly_reinforced_column(basis) | column_limits(basis)
    for_its_kind = wall_limits(basis) if basis.wall else for_a_column
    return for_its_kind | {
        "rho_max": 0.08,
        "spacing": 30 / basis.units.mm,
        "spacing_per_diameter": 1.4,
        "cover_per_diameter": 1.0,
        "fy_max": 500 / basis.units.MPa,
    }
