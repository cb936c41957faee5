"""AISC 360-22's limits on a composite section, in the section's units."""

from typing import Any

from colsurf.codes.aci import detailing as aci
from colsurf.codes.aisc.strength import max_bar_fy, max_fc, max_shape_fy, wall_limits
from colsurf.codes.basis import Basis, Composite, Wall
from colsurf.codes.rule_parts import Limit
from colsurf.codes.rules import is_lightweight, named
from colsurf.errors import InputError


def refuse_thin_wall(wall: Wall) -> None:
    """Table I1.1a: the maximum permitted."""
    _, _, maximum = wall_limits(wall, bending=False)
    if wall.flat > maximum:
        raise InputError(
            f"regions: the tube's wall has a slenderness of {wall.flat:.1f}, and AISC 360-22 allows at most "
            f"{maximum:.1f}; thicken it"
        )


def scope(basis: Basis, steel: Composite) -> tuple[Limit, ...]:
    """I1.3, I2.1a and I2.2a. An encased shape has the cover of ACI 318."""
    units = basis.units
    us = units.is_us
    limits = [
        Limit("least steel shape ratio", steel.area / steel.gross, 0.01),
        Limit(rule="least fc", value=basis.fc, limit=3 if us else 21, units=units.stress),
        Limit(
            rule="greatest fc",
            value=basis.fc,
            limit=max_fc(us, is_lightweight(basis)),
            units=units.stress,
        ),
        Limit(
            rule="greatest fy of the steel shape",
            value=steel.fy,
            limit=max_shape_fy(us),
            units=units.stress,
        ),
    ]
    if steel.kind == "encased":
        limits.append(
            Limit(
                rule="least cover to the steel shape",
                value=steel.cover,
                limit=aci.column_cover(us),
                units=units.length,
            )
        )
    return tuple(limits)


def bar_limits(basis: Basis, steel: Composite) -> dict[str, Any]:
    """I2.1a, I2.2a, and the clearance of I2.1e and I2.2e. For the rest, I1.1 refers to ACI 318."""
    us = basis.units.is_us
    if steel.kind == "encased":
        limits = {"rho_min": 0.004, "min_bars": 4, "cover": aci.column_cover(us)}
    else:
        limits = {"rho_min": 0, "min_bars": 0, "cover": 0}
    limits |= {"rho_max": 0.08, **aci.column_spacing(us), "fy_max": max_bar_fy(us)}
    return named(basis, **limits) | {"clear_of_shape": True}
