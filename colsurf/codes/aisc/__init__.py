"""AISC 360-22, chapter I: encased and filled composite columns, by LRFD."""

from dataclasses import dataclass
from typing import Any

from colsurf.codes.aci import strength as aci
from colsurf.codes.aci.combinations import ACILoading
from colsurf.codes.aisc.detailing import bar_limits, refuse_thin_wall, scope
from colsurf.codes.aisc.interaction import INTERACTIONS
from colsurf.codes.aisc.provisions import PROVISIONS
from colsurf.codes.aisc.slenderness import AISCMethod
from colsurf.codes.aisc.strength import (
    Ec,
    axial_stress_factor,
    buckling_fraction,
    concrete_stress_factor,
    exposed_tubes,
    max_bar_fy,
    max_fc,
    max_shape_fy,
    past_compact,
)
from colsurf.codes.basis import Basis, Composite, Wall
from colsurf.codes.rules import Code, Rules, control_strains, is_lightweight, named

__all__ = ["EDITIONS", "INTERACTIONS"]

_ACI_318_19 = 2019  # the edition that AISC 360-22 cites, for its concrete


def stress_block(basis: Basis, fc: float, C2: float) -> dict[str, Any]:
    """I1.2a: C2 f'c over the whole compressed zone; or I1.2b, with the block of ACI 318."""
    if basis.plastic:
        return {"stress": C2 * fc, "beta1": 1.0}
    return {
        "stress": basis.value("alpha1", 0.85) * fc,
        "beta1": basis.value("beta1", aci.beta1(fc, basis.units.is_us, _ACI_318_19)),
    }


def counted_yield_stresses(basis: Basis, steel: Composite) -> dict[str, Any]:
    """I1.3(b) and (c), where the steel is stronger than they allow."""
    us = basis.units.is_us
    counted = {}
    if steel.fy > max_shape_fy(us):
        counted["counted_shape_fy"] = max_shape_fy(us)
    maximum = basis.factors.get("fy_max", max_bar_fy(us))
    if steel.bars and basis.fy > maximum:
        counted["counted_fy"] = maximum
    return counted


def axial_strength(basis: Basis, steel: Composite, tubes: list[Wall], fc: float, C2: float) -> dict[str, Any]:
    """I2.1b and I2.2b: Pno. The thinnest tube sets the rules for all the steel."""
    thinness = max((past_compact(wall, bending=False) for wall in tubes), default=0)
    stress = axial_stress_factor(C2, thinness) * fc
    # In a tube, a bar is transformed into concrete.
    transformed = stress * basis.Es / Ec(basis.fc, basis.units.is_us, basis.density)
    return {
        "cap": 1.0,
        "cap_stress": stress,
        "cap_fy": None if steel.kind == "encased" else transformed,
        "cap_shape": min((buckling_fraction(wall, bending=False) for wall in tubes), default=1.0),
    }


def flexural_strength(basis: Basis, tubes: list[Wall], fc: float) -> dict[str, Any]:
    """I3.4b and I5: a tube that is not compact may not use the plastic surface.

    A wall that is compact in bending is compact in compression too.
    """
    in_bending = max((past_compact(wall, bending=True) for wall in tubes), default=0)
    concrete = basis.value("first_yield_concrete", 0.7) * fc
    if not in_bending:
        return {"interaction": "nominal"}
    wall_stress = min(buckling_fraction(wall, bending=True) for wall in tubes)
    return {
        "interaction": "H1",
        "plastic_share": 1 - in_bending,
        "wall_stress": wall_stress,
        "first_yield_concrete": concrete,
        "first_yield_elastic": wall_stress < 1,
    }


@dataclass(frozen=True, repr=False)
class AISC360(Code):
    name: str
    is_composite = True
    provisions = PROVISIONS

    def rules(self, basis: Basis) -> Rules:
        value = basis.value
        us = basis.units.is_us
        steel = basis.composite
        assert steel
        tubes = exposed_tubes(basis, steel)
        for wall in tubes:
            refuse_thin_wall(wall)
        fc = min(basis.fc, max_fc(us, is_lightweight(basis)))
        C2 = value("C2", concrete_stress_factor(steel.kind))
        return Rules(
            Ec=Ec(basis.fc, us, basis.density),
            eps_cu=value("eps_cu", 0.003),  # I1.2b
            **stress_block(basis, fc, C2),
            **counted_yield_stresses(basis, steel),
            **control_strains(steel.fy / steel.Es),
            **named(basis, phi_c=0.75, phi_t=0.9, phi_b=0.9),  # I2 and I3
            **axial_strength(basis, steel, tubes, fc, C2),
            **flexural_strength(basis, tubes, fc),
            **bar_limits(basis, steel),
            fct=value("fct", aci.rupture_modulus(basis.fc, us)),
            scope=scope(basis, steel),
        )

    def slenderness(self) -> AISCMethod:
        return AISCMethod()

    def loading(self) -> ACILoading:
        """B2 refers to ASCE 7, whose combinations ACI 318-19 repeats."""
        return ACILoading(_ACI_318_19)


EDITIONS = [AISC360("AISC 360-22")]
