"""EN 1994-1-1:2004, 6.7: composite columns, with the recommended values."""

from dataclasses import dataclass, replace

from colsurf.codes import eurocode2
from colsurf.codes.basis import Basis, Core
from colsurf.codes.en1990.combinations import EN1990
from colsurf.codes.eurocode4.detailing import bar_limits, refuse_local_buckling, scope
from colsurf.codes.eurocode4.provisions import PROVISIONS
from colsurf.codes.eurocode4.slenderness import Eurocode4Method
from colsurf.codes.eurocode4.strength import (
    INTERACTIONS,
    alpha_M,
    concrete_stress_factor,
    counted_cover,
    has_excess_cover,
)
from colsurf.codes.rule_parts import Caution
from colsurf.codes.rules import Code, Rules, material_factor, named

__all__ = ["EDITIONS", "INTERACTIONS"]

_ALL_COVER_COUNTS = Caution(
    "method",
    "strain compatibility uses all the cover to the steel shape, which is more than 6.7.3.1(2) allows",
    "use the plastic method, or raise cover_per_width and cover_per_depth in [factors]",
)


def with_cover_limit(rules: Rules, basis: Basis, core: Core) -> Rules:
    """6.7.3.1(2) belongs to the simplified method, which is the plastic one."""
    counted = named(basis, **counted_cover())
    if not has_excess_cover(core, **counted):
        return rules
    if basis.plastic:
        return replace(rules, counted_cover=tuple(counted.values()))
    return replace(rules, cautions=(_ALL_COVER_COUNTS,))


@dataclass(frozen=True, repr=False)
class Eurocode4(Code):
    name: str
    laws = ("parabola",)
    is_composite = True
    provisions = PROVISIONS

    def rules(self, basis: Basis) -> Rules:
        value = basis.value
        steel = basis.composite
        core = basis.core
        assert steel and core
        is_filled = steel.kind != "encased"
        refuse_local_buckling(basis, steel)
        rules = replace(
            eurocode2.materials(basis, self.name),
            stress=value("alpha_cc", concrete_stress_factor(is_filled)) * basis.fc,
            shape_factor=1 / material_factor(basis, "gamma_a", 1.0),
            interaction="straight",
            alpha_M=value("alpha_M", alpha_M(steel.fy * basis.units.MPa)),
            mu_max=value("mu_max", 1.0),
            corner_bars=False,
            **bar_limits(basis, steel),
        )
        if basis.plastic:  # 6.7.3.2(2): the block fills the compressed zone, and no strain is limited
            rules = replace(rules, beta1=1.0, eps_c=None, eps_ud=None)
        if not is_filled:
            rules = with_cover_limit(rules, basis, core)
        return replace(rules, scope=scope(basis, steel, core, rules))

    def loading(self) -> EN1990:
        return EN1990()

    def slenderness(self) -> Eurocode4Method:
        return Eurocode4Method()


EDITIONS = [Eurocode4("EN 1994-1-1:2004")]
