"""The law of each material at nominal strength: the user's own, or else its code's."""

from colsurf.codes.rules import Rules
from colsurf.errors import InputError
from colsurf.makeup.makeup import Makeup, power_formula
from colsurf.makeup.materials import Concrete, Steel
from colsurf.materials.concrete import Block, NarrowingBlock, ParabolaRectangle
from colsurf.materials.law import Law
from colsurf.materials.steel import (
    STRAND_RUPTURE,
    ColdWorked,
    ElasticPlastic,
    HardeningSteel,
    Prestrained,
)


def concrete_law(concrete: Concrete, rules: Rules) -> Law:
    if isinstance(concrete.law, Law):
        return concrete.law
    if rules.beta1 is None:
        return ParabolaRectangle(rules.stress, rules.eps_peak or rules.eps_c or rules.eps_cu, rules.exponent)
    if rules.narrowing < 1:
        return NarrowingBlock(
            strength=rules.stress, edge=rules.beta1, eps_cu=rules.eps_cu, reduced=rules.narrowing
        )
    return Block(rules.stress, rules.beta1, rules.eps_cu)


def steel_law(steel: Steel, rules: Rules, makeup: Makeup) -> Law:
    """Strand's prestrain is fse/Ep. That leaves out the concrete's own shortening, as ACI's Po does."""
    Es = makeup.modulus(steel)
    if steel.fse:
        law = steel.law if isinstance(steel.law, Law) else _strand_law(steel, rules, makeup)
        return Prestrained(law, prestrain=steel.fse / Es)
    if isinstance(steel.law, Law):
        return steel.law.scaled(rules.overstrength, rules.overstrength)
    if rules.steel_curve and steel.fy > rules.mild_steel:
        return ColdWorked(steel.fy * rules.overstrength, Es, rules.steel_curve)
    return ElasticPlastic(steel.fy * rules.overstrength, Es)


def _strand_law(strand: Steel, rules: Rules, makeup: Makeup) -> Law:
    power = power_formula(strand, makeup.units)
    Es = makeup.modulus(strand)
    if strand.law == "power" and not rules.strand_hardens:
        raise InputError('bars: the power formula is not this code\'s law; use law = "bilinear"')
    if strand.law == "power" and not power:
        raise InputError(
            'bars: the power formula has constants for 150, 250 and 270 ksi only; use law = "bilinear"'
        )
    if not rules.strand_hardens:
        return ElasticPlastic(strand.fy, Es)
    if power and strand.law != "bilinear":
        return power
    return HardeningSteel(
        fy=strand.fy, Es=Es, fu=strand.fpu, eps_sh=strand.fy / Es, eps_su=STRAND_RUPTURE, exponent=1
    )
