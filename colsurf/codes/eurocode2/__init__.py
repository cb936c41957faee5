"""EN 1992-1-1:2004 with its recommended values."""

from dataclasses import dataclass, replace
from typing import Any

from colsurf.codes.basis import Basis
from colsurf.codes.en1990.combinations import EN1990
from colsurf.codes.eurocode2.detailing import bar_limits, minimum_eccentricity
from colsurf.codes.eurocode2.provisions import PROVISIONS
from colsurf.codes.eurocode2.slenderness import EurocodeMethod
from colsurf.codes.eurocode2.strength import (
    Ecm,
    block_depth,
    block_stress,
    eps_cu,
    exponent,
    fctm,
    lightweight_modulus_factor,
    lightweight_strength_factor,
    long_term_factor,
    mean_strain_limit,
)
from colsurf.codes.eurocode2.ties import tie_rules
from colsurf.codes.rule_parts import Caution, Limit
from colsurf.codes.rules import Code, Rules, control_strains, is_lightweight, material_factor, named
from colsurf.codes.ties import TieRules
from colsurf.errors import InputError

_LIGHTWEIGHT_BLOCK = Caution(
    "lightweight",
    "chapter 11 gives no rectangular block for lightweight concrete",
    'use law = "parabola" or "bilinear"',
)


def stress_law(basis: Basis, fck: float, peak: float) -> dict[str, Any]:
    """3.1.7: the shape of the law that the section names. `peak` is αcc fck."""
    if basis.law == "block":
        eta = basis.value("eta", block_stress(fck))
        return {
            "stress": eta * peak,
            "eta": eta,
            "beta1": basis.value("lambda", block_depth(fck)),
            "narrowing": basis.value("narrowing", 0.9),
        }
    # The bilinear law is the parabola's formula with n = 1.
    n = 1.0 if basis.law == "bilinear" else basis.value("n", exponent(fck))
    return {"stress": peak, "beta1": None, "exponent": n}


def service_limits(basis: Basis) -> tuple[float, ...]:
    """7.2(2), (3) and (5)."""
    return tuple(named(basis, k1=0.6, k2=0.45, k3=0.8, k5=0.75).values())


def materials(basis: Basis, name: str) -> Rules:
    """All but the minimum eccentricity. EN 1994-1-1 takes its concrete and its bars from here too."""
    value = basis.value
    MPa = basis.units.MPa
    fck = basis.fc * MPa
    if round(fck, 6) > 90:
        raise InputError(f"concrete.fc: {name} covers concrete up to C90, got {fck:g} MPa")
    is_light = is_lightweight(basis)
    density = min(basis.kg_per_m3 or 2200, 2200)  # at which both factors of chapter 11 are 1
    eta_1 = lightweight_strength_factor(density)
    gamma_c = material_factor(basis, "gamma_c", 1.5)  # Table 2.1N
    gamma_s = material_factor(basis, "gamma_s", 1.15)
    alpha_cc = value("alpha_cc", long_term_factor(is_light))
    eps_c = mean_strain_limit(fck, basis.law, basis.peak_strain)
    eps_yd = basis.fy / gamma_s / basis.Es if basis.has_bars else 0.002  # it only marks the balanced point
    return Rules(
        Ec=lightweight_modulus_factor(density) * Ecm(fck) / MPa,
        eps_cu=value("eps_cu", max(eta_1 * eps_cu(fck), eps_c)),  # Table 11.3.1
        eps_c=value("eps_c", eps_c),
        **stress_law(basis, fck, alpha_cc * basis.fc),
        eps_ud=value("eps_ud", None),  # 3.2.7(2)b: the flat top branch needs no limit
        concrete_factor=1 / gamma_c,
        fy_factor=1 / gamma_s,
        strand_hardens=False,  # 3.3.6(7): the flat top branch
        **control_strains(eps_yd),
        **bar_limits(basis, is_light),
        fy_max=value("fy_max", 600 / MPa),  # 3.2.2(3)
        fct=value("fct", eta_1 * fctm(fck) / MPa),
        service=service_limits(basis),
    )


def scope(basis: Basis) -> tuple[Limit, ...]:
    """Tables 3.1, 11.1 and 11.3.1."""
    units = basis.units
    limits = [Limit(rule="least fc", value=basis.fc, limit=12 / units.MPa, units=units.stress)]
    if basis.density and is_lightweight(basis):
        limits.append(Limit(rule="greatest fc", value=basis.fc, limit=80 / units.MPa, units=units.stress))
        limits.append(
            Limit(rule="least density", value=basis.density, limit=801 / units.kg_per_m3, units=units.density)
        )
    return tuple(limits)


@dataclass(frozen=True, repr=False)
class Eurocode2(Code):
    name: str
    laws = ("parabola", "block", "bilinear")
    has_strand = True
    provisions = PROVISIONS

    def rules(self, basis: Basis) -> Rules:
        has_no_block = basis.law == "block" and is_lightweight(basis)
        return replace(
            materials(basis, self.name),
            **minimum_eccentricity(basis),
            scope=scope(basis),
            cautions=(_LIGHTWEIGHT_BLOCK,) if has_no_block else (),
            has_lightweight=True,
        )

    def loading(self) -> EN1990:
        return EN1990()

    def slenderness(self) -> EurocodeMethod:
        return EurocodeMethod()

    def ties(self, fc: float) -> TieRules:
        return tie_rules()


EDITIONS = [Eurocode2("EN 1992-1-1:2004")]
