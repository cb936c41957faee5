"""The sections for which EN 1994-1-1:2004's simplified method applies, in the section's units."""

from typing import Any

from colsurf.codes.basis import Basis, Composite, Core
from colsurf.codes.rule_parts import Limit
from colsurf.codes.rules import Rules, fc_within, named
from colsurf.errors import InputError


def wall_limit(kind: str, fy: float) -> float:
    """Table 6.3: d/t, h/t, or b/tf of a shape that is partly encased. fy is in MPa."""
    if kind == "round":
        return 90 * 235 / fy
    return (52 if kind == "rectangular" else 44) * (235 / fy) ** 0.5


def refuse_local_buckling(basis: Basis, steel: Composite) -> None:
    """6.7.1(9): a wall past Table 6.3 needs the cover of 6.7.5.1(2), whose b/6 is among the limits."""
    for wall in steel.walls:
        maximum = wall_limit(wall.kind, wall.fy * basis.units.MPa)
        if wall.overall > maximum and wall.cover * basis.units.mm < 40:
            raise InputError(
                f"regions: the steel's wall has a slenderness of {wall.overall:.1f}, and above {maximum:.1f} "
                "EN 1994-1-1 requires a check of local buckling, which colsurf does not make; thicken it"
            )


def flange_cover(basis: Basis, steel: Composite, core: Core) -> list[Limit]:
    """6.7.5.1(2). A shape with no cover at all is partly encased, and keeps to Table 6.3 instead."""
    if steel.kind != "encased" or steel.cover == 0:
        return []
    needed = max(40 / basis.units.mm, core.width / 6)
    return [
        Limit(
            rule="least cover to the steel shape", value=steel.cover, limit=needed, units=basis.units.length
        )
    ]


def steel_contribution(basis: Basis, steel: Composite, rules: Rules) -> list[Limit]:
    """6.7.1(4) and (6.38): δ. It takes all the concrete, which is the safer reading for the lower limit."""
    shape = steel.force * rules.shape_factor
    concrete = steel.concrete_force * rules.stress / basis.fc * rules.concrete_factor
    delta = shape / (shape + concrete + steel.bar_force * rules.fy_factor)
    return [
        Limit("least share of the squash load in the steel shape", delta, 0.2),
        Limit("greatest share of the squash load in the steel shape", delta, 0.9),
    ]


def material_limits(basis: Basis, steel: Composite) -> list[Limit]:
    """6.7.1(2)."""
    steel_limit = Limit(
        rule="greatest fy of the steel shape",
        value=steel.fy,
        limit=460 / basis.units.MPa,
        units=basis.units.stress,
    )
    return [steel_limit, *fc_within(basis, 20, 50)]


def form_limits(basis: Basis, steel: Composite, core: Core) -> list[Limit]:
    """6.7.3.1(1) and (4)."""
    limits = [Limit("greatest depth over width", core.aspect, 5)]
    if basis.plastic:
        limits.append(Limit("least axes of symmetry", 2 if steel.symmetrical else 0, 2))
    if steel.kind == "encased":
        limits.append(Limit("greatest number of separate steel shapes", core.shapes, 1))
    return limits


def scope(basis: Basis, steel: Composite, core: Core, rules: Rules) -> tuple[Limit, ...]:
    return (
        *steel_contribution(basis, steel, rules),
        *material_limits(basis, steel),
        *form_limits(basis, steel, core),
        *flange_cover(basis, steel, core),
    )


def of_gross_area(ratio: float, steel: Composite) -> float:
    """From the bars' area over the net concrete's, to the same bars over the whole section's."""
    return ratio / (1 + ratio) * (1 - steel.area / steel.gross)


def bar_limits(basis: Basis, steel: Composite) -> dict[str, Any]:
    """6.7.3.1(3) and 6.7.5.2(1). A filled tube needs no bars, and gives them their cover."""
    limits = named(basis, rho_max=of_gross_area(0.06, steel), steel_share=0)
    if steel.kind == "encased":
        return limits | named(basis, rho_min=of_gross_area(0.003, steel))
    return limits | named(basis, rho_min=0, min_bars=0, cover=0, cover_per_diameter=0, cover_allowance=0)
