"""AS 3600:2018, with Amendment 2."""

from dataclasses import dataclass
from typing import Any

from colsurf.codes.as3600.detailing import bar_limits, special_confinement
from colsurf.codes.as3600.provisions import PROVISIONS
from colsurf.codes.as3600.slenderness import ASMagnifier
from colsurf.codes.as3600.strength import (
    INTERACTIONS,
    Ec,
    alpha1,
    alpha2,
    flexural_tensile_strength,
    gamma,
    max_steel_stress_in_squash,
    narrowing_factor,
    phi_in_bending_terms,
)
from colsurf.codes.as3600.ties import tie_rules
from colsurf.codes.asnzs1170.combinations import ASNZS1170
from colsurf.codes.basis import Basis
from colsurf.codes.rules import Code, Rules, control_strains, fc_within, named
from colsurf.codes.ties import TieRules
from colsurf.errors import InputError

__all__ = ["EDITIONS", "INTERACTIONS"]


def stress_block(basis: Basis, fc: float) -> dict[str, Any]:
    """10.6.2.5. A circle narrows at every angle, so its factor goes straight on the stress."""
    narrowing = basis.value("narrowing", narrowing_factor(basis.is_round))
    stress = basis.value("alpha2", alpha2(fc)) * basis.fc
    depth = basis.value("gamma", gamma(fc))
    if basis.is_round:
        return {"stress": stress * narrowing, "beta1": depth}
    return {"stress": stress, "beta1": depth, "narrowing": narrowing}


def capacity_factors(basis: Basis) -> dict[str, Any]:
    """Table 2.2.2. A section is not known to be short, so it has the lower φo.

    A short member does not go above a φo that the user has set.
    """
    phi_c = basis.value("phi_c", 0.6)
    phi_short = basis.value("phi_short", basis.factors.get("phi_c", 0.65))
    if not 0 < phi_c <= phi_short <= 1:
        raise InputError("factors: phi_c must be above 0, and phi_short from phi_c to 1")
    return {
        "phi_c": phi_c,
        "short_gain": phi_short / phi_c,
        "phi_t": basis.value("phi_t", 0.85),
        "phi_bending": phi_in_bending_terms(),
    }


def minimum_eccentricity(basis: Basis) -> dict[str, Any]:
    """10.1.2, and 10.6.3 for a rectangle of up to 3 to 1."""
    return {"e_min": 0.0, **named(basis, e_per_depth=0.05, e_apart=3)}


@dataclass(frozen=True, repr=False)
class AS3600(Code):
    name: str
    provisions = PROVISIONS

    def rules(self, basis: Basis) -> Rules:
        value = basis.value
        MPa = basis.units.MPa
        fc = basis.fc * MPa
        return Rules(
            Ec=Ec(fc) / MPa,
            eps_cu=value("eps_cu", 0.003),  # 10.6.1
            **stress_block(basis, fc),
            cap_stress=value("alpha1", alpha1(fc)) * basis.fc,
            cap_fy=max_steel_stress_in_squash(basis.Es),
            decompression=value("decompression", 1.0),  # 10.6.2.3
            **control_strains(basis.fy / basis.Es),
            **capacity_factors(basis),
            **minimum_eccentricity(basis),
            **named(basis, **bar_limits(basis)),
            fct=value("fct", flexural_tensile_strength(fc) / MPa),
            scope=fc_within(basis, 20, 120),  # 3.1.1.1
            cautions=special_confinement(basis),
        )

    def loading(self) -> ASNZS1170:
        return ASNZS1170()

    def slenderness(self) -> ASMagnifier:
        return ASMagnifier()

    def ties(self, fc: float) -> TieRules:
        return tie_rules(fc)


EDITIONS = [AS3600("AS 3600:2018")]
