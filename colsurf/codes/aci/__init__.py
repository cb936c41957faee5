"""ACI 318, and SNI 2847 through the edition that it adopts. Clauses are numbered as from ACI 318-19."""

from dataclasses import dataclass, replace

from colsurf.codes.aci.combinations import ACILoading
from colsurf.codes.aci.detailing import bar_limits
from colsurf.codes.aci.editions import by_other_edition
from colsurf.codes.aci.provisions import provisions_of
from colsurf.codes.aci.slenderness import ACIMagnifier
from colsurf.codes.aci.strength import (
    Ec,
    axial_cap,
    beta1,
    compression_controlled_strain,
    density_range,
    fy_in_axial_cap,
    lightweight_factor,
    max_fy,
    min_fc,
    phi_compression,
    phi_line_start,
    rupture_modulus,
    tension_controlled_strain,
)
from colsurf.codes.aci.ties import tie_rules
from colsurf.codes.basis import Basis
from colsurf.codes.provisions import Provision
from colsurf.codes.rule_parts import Limit
from colsurf.codes.rules import Code, Rules
from colsurf.codes.ties import TieRules
from colsurf.units import PCF


def scope(basis: Basis) -> tuple[Limit, ...]:
    units = basis.units
    limits = [Limit(rule="least fc", value=basis.fc, limit=min_fc(units.is_us), units=units.stress)]
    if basis.density is not None:
        lightest, heaviest = density_range(units.is_us)
        limits.append(Limit(rule="least density", value=basis.density, limit=lightest, units=units.density))
        limits.append(
            Limit(rule="greatest density", value=basis.density, limit=heaviest, units=units.density)
        )
    return tuple(limits)


@dataclass(frozen=True, repr=False)
class ACI318(Code):
    name: str
    year: int
    has_probable_strength = True
    has_strand = True
    has_two_editions = True

    @property
    def provisions(self) -> tuple[Provision, ...]:  # type: ignore[override]
        return provisions_of(self.year)

    def rules(self, basis: Basis) -> Rules:
        if basis.edition:
            return by_other_edition(self.rules, basis)
        value = basis.value
        us = basis.units.is_us
        has_strand = basis.prestress > 0
        pcf = None if basis.kg_per_m3 is None else basis.kg_per_m3 / PCF
        overstrength = value("overstrength", 1.25) if basis.probable else 1.0
        bars_yield = overstrength * basis.fy / basis.Es if basis.has_bars else 0.0
        eps_ty = value("eps_ty", compression_controlled_strain(bars_yield, has_strand))
        rules = Rules(
            Ec=Ec(basis.fc, us, basis.density),
            eps_cu=value("eps_cu", 0.003),  # 22.2.2.1
            stress=value("alpha1", 0.85) * basis.fc,  # 22.2.2.4.1
            beta1=value("beta1", beta1(basis.fc, us, self.year)),
            overstrength=overstrength,
            eps_ty=eps_ty,
            eps_tc=value("eps_tc", tension_controlled_strain(eps_ty, self.year)),
            phi_c=value("phi_c", phi_compression(basis.spiral, self.year)),
            phi_t=value("phi_t", 0.9),  # Table 21.2.2
            phi_stress=phi_line_start(basis.fc, self.year, has_strand),
            limits_tension=has_strand,  # 22.4.3.1
            cap=value("cap", axial_cap(basis.spiral)),
            cap_fy=value("cap_fy", fy_in_axial_cap(us, self.year)),
            **bar_limits(basis),
            fy_max=value("fy_max", max_fy(us, self.year)),
            fct=value("fct", lightweight_factor(pcf, self.year) * rupture_modulus(basis.fc, us)),
            scope=scope(basis),
            has_lightweight=True,
        )
        if basis.probable:  # 18.7.6.1.1
            return replace(rules, phi_c=1.0, phi_t=1.0, phi_stress=None, cap=None, limits_tension=False)
        return rules

    def slenderness(self) -> ACIMagnifier:
        """From 2025, 6.2.5.3 limits only the end moments."""
        return ACIMagnifier(self.year, limit="ends" if self.year >= 2025 else "everywhere")

    def ties(self, fc: float) -> TieRules:
        return tie_rules()

    def loading(self) -> ACILoading:
        return ACILoading(self.year)


EDITIONS = [
    *(ACI318(f"ACI 318-{year % 100:02}", year) for year in (2002, 2005, 2008, 2011, 2014, 2019, 2025)),
    ACI318("SNI 2847:2013", 2011),
    ACI318("SNI 2847:2019", 2014),
]
