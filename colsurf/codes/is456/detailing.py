"""IS 456:2000's limits on the longitudinal bars and the concrete, in the section's units."""

from colsurf.codes.basis import Basis
from colsurf.codes.rule_parts import Caution
from colsurf.codes.rules import wall_spacing

_HIGH_STRENGTH = Caution(
    "materials",
    "IS 456 says that its design values may not apply to high-strength concrete, above M60",
    "take them from tests or the literature, and set eps_cu and any others in [factors]",
)


def column_limits(basis: Basis) -> dict[str, float]:
    """26.5.3.1 and 26.4.2.1."""
    mm = basis.units.mm
    return {
        "rho_min": 0.008,
        "min_bars": 6 if basis.is_round else 4,
        "min_diameter": 12 / mm,
        "spacing_max": 300 / mm,
        "cover": 40 / mm,
    }


def wall_limits(basis: Basis) -> dict[str, float]:
    """32.5 and Table 16."""
    return {
        "rho_min": 0.0015,
        "min_bars": 2,
        "spacing_max": wall_spacing(basis, 3, 450),
        "cover": 20 / basis.units.mm,
    }


def bar_limits(basis: Basis) -> dict[str, float]:
    """The limits for a column or for a wall, with 26.5.3.1, 26.3.2 and 5.6."""
    for_its_kind = wall_limits(basis) if basis.wall else column_limits(basis)
    return for_its_kind | {
        "rho_max": 0.06,
        "spacing": 25 / basis.units.mm,
        "spacing_per_diameter": 1.0,
        "fy_max": 550 / basis.units.MPa,
    }


def high_strength_concrete(basis: Basis) -> tuple[Caution, ...]:
    """Table 2, note 2, with the grades of Amendment 4."""
    if round(basis.fc * basis.units.MPa) > 60 and "eps_cu" not in basis.factors:
        return (_HIGH_STRENGTH,)
    return ()
