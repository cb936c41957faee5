"""AS 3600:2018's limits on the longitudinal bars, in the section's units."""

from colsurf.codes.basis import Basis
from colsurf.codes.rule_parts import Caution
from colsurf.codes.rules import wall_spacing

_SPECIAL_CONFINEMENT = Caution(
    "confinement",
    "over 50 MPa, 10.7.3 asks for special confinement of a heavily loaded column, which is not checked",
    "check its ties, and then set confined = 1 in [factors]",
)


def column_limits(basis: Basis) -> dict[str, float]:
    """10.7.1."""
    return {"rho_min": 0.01, "min_bars": 6 if basis.spiral else 4}


def wall_limits(basis: Basis) -> dict[str, float]:
    """11.7."""
    return {"rho_min": 0.0025, "min_bars": 2, "spacing_max": wall_spacing(basis, 2.5, 350)}


def bar_limits(basis: Basis) -> dict[str, float]:
    """The limits for a column or for a wall, with 10.7.1, 4.10 and 3.2.1."""
    mm = basis.units.mm
    for_its_kind = wall_limits(basis) if basis.wall else column_limits(basis)
    return for_its_kind | {
        "rho_max": 0.04,
        "spacing": 30 / mm,
        "spacing_per_diameter": 1.0,
        "cover": 20 / mm,
        "cover_per_diameter": 1.0,
        "fy_max": 600 / basis.units.MPa,
    }


def special_confinement(basis: Basis) -> tuple[Caution, ...]:
    """10.7.3."""
    is_checked = basis.value("confined", 0)
    if basis.wall or is_checked or round(basis.fc * basis.units.MPa) <= 50:
        return ()
    return (_SPECIAL_CONFINEMENT,)
