"""NZS 3101:2006's limits on the longitudinal bars, in the section's units."""

from colsurf.codes.basis import Basis
from colsurf.codes.rule_parts import Caution
from colsurf.codes.rules import wall_spacing

_SINGLY_REINFORCED = Caution(
    "kind",
    "the wall has one layer of bars, for which 2.3.2.2 has φ = 0.7 in its plane and 11.3 a lower axial cap",
    "set phi and cap in [factors]",
)


def column_limits(basis: Basis) -> dict[str, float]:
    """10.3.8 and 8.3."""
    return {"rho_min": 0.008, "min_bars": 8, "spacing": 40 / basis.units.mm, "spacing_per_diameter": 1.5}


def wall_limits(basis: Basis) -> dict[str, float]:
    """11.3.12 and 8.3."""
    MPa = basis.units.MPa
    return {
        "rho_min": (basis.fc * MPa) ** 0.5 / (4 * basis.fy * MPa),
        "min_bars": 2,
        "spacing": 25 / basis.units.mm,
        "spacing_per_diameter": 1.0,
        "spacing_max": wall_spacing(basis, 3, 450),
    }


def bar_limits(basis: Basis) -> dict[str, float]:
    """The limits for a column or for a wall, with 10.3.8, 3.11 and 5.3.3."""
    for_its_kind = wall_limits(basis) if basis.wall else column_limits(basis)
    return for_its_kind | {"rho_max": 0.08, "cover": 25 / basis.units.mm, "fy_max": 500 / basis.units.MPa}


def singly_reinforced_wall(basis: Basis) -> tuple[Caution, ...]:
    """2.3.2.2 and 11.3. Their text was not seen, so the user sets the values."""
    if basis.wall and basis.has_one_layer and "phi" not in basis.factors:
        return (_SINGLY_REINFORCED,)
    return ()
