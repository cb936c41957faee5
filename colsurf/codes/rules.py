"""A design code, and the plain numbers that it answers a section with."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, fields, replace
from typing import Any

from colsurf.codes import rule_parts as parts
from colsurf.codes.basis import Basis
from colsurf.codes.loading import Combinations, Loading
from colsurf.codes.provisions import Provision
from colsurf.codes.rule_parts import Caution, Limit
from colsurf.codes.slender.method import Method
from colsurf.codes.ties import TieRules
from colsurf.errors import InputError, unknown

_FRACTIONS = (
    "beta1", "narrowing", "concrete_factor", "fy_factor", "Es_factor", "phi_c", "phi_t", "cap",
    "shape_factor", "phi_b", "alpha_M", "cap_bars", "phi_extreme",
)  # fmt: skip
_STRAINS = ("eps_cu", "eps_c", "eps_peak", "eps_ty")
# Wide enough for any code, and narrow enough to catch a value in percent or per mille.
_MAXIMUM = {**dict.fromkeys(_FRACTIONS, 1), **dict.fromkeys(_STRAINS, 0.02), "rho_max": 0.4}


_LIGHTWEIGHT = Caution(
    "lightweight",
    "the concrete is lightweight, and this code's rules for its strength are not applied",
    "set the code's values for lightweight concrete in [factors] and give Ec in place of `density`, or use "
    "ACI 318 or EN 1992-1-1:2004",
)


@dataclass(frozen=True, kw_only=True)
class Rules(
    parts.ConcreteRules,
    parts.SteelRules,
    parts.MaterialFactors,
    parts.StrengthReduction,
    parts.AxialLimits,
    parts.CompositeRules,
    parts.BiaxialRules,
    parts.CheckRules,
    parts.DetailingRules,
    parts.ScopeRules,
    parts.ServiceRules,
):
    """A design code reduced to numbers for one section, in its units.

    Its fields are grouped in named parts, and `colsurf/codes/rule_parts.py` describes each one. The engine
    reads nothing else, so a stored surface can be solved without the code that made it.

    >>> section.rules.eps_cu
    0.003
    """

    def strength(self) -> dict[str, Any]:
        """The fields that shape the strength surface, by name."""
        names = [field.name for part in parts.STRENGTH_PARTS for field in fields(part)]
        return {name: getattr(self, name) for name in names}

    def __post_init__(self) -> None:
        self._freeze_lists()
        self._check_ranges()
        self._check_consistency()

    def _freeze_lists(self) -> None:
        """A stored record gives them back as plain lists."""
        frozen = {
            "scope": tuple(Limit(*each) for each in self.scope),
            "cautions": tuple(Caution(*each) for each in self.cautions),
            "steel_curve": tuple(map(tuple, self.steel_curve)),
            "service": tuple(self.service),
            "phi_bending": tuple(self.phi_bending),
            "counted_cover": tuple(self.counted_cover),
        }
        for name, value in frozen.items():
            object.__setattr__(self, name, value)

    def _check_ranges(self) -> None:
        if not all(0 < fraction <= 1 for fraction in self.service):
            raise InputError(f"a limit on service stress must be above 0 and at most 1, got {self.service}")
        for name, value in vars(self).items():
            if not isinstance(value, str | tuple | None) and not (math.isfinite(value) and value >= 0):
                raise InputError(f"{name} must be a finite number of zero or more; got {value}")
        for name, maximum in _MAXIMUM.items():
            value = getattr(self, name)
            if value is not None and not 0 < value <= maximum:
                raise InputError(f"{name} must be above 0 and at most {maximum}; the factors give {value:g}")

    def _check_consistency(self) -> None:
        requirements = {
            "the concrete's stress must be above 0": self.stress > 0,
            "overstrength must be above 0": self.overstrength > 0,
            "eps_tc must exceed eps_ty": self.eps_tc > self.eps_ty,
            "eps_ud must exceed eps_ty + 0.003": self.eps_ud is None or self.eps_ud > self.eps_tc,
            "eps_c must not exceed eps_cu": self.eps_c is None or self.eps_c <= self.eps_cu,
            "a parabola needs eps_c": bool(self.beta1 or self.eps_c or self.eps_peak),
            "decompression must be from 0, at the bars, to 1, at the face": (self.decompression or 0) <= 1,
            "the parabola's exponent must be from 1 to 4": 1 <= self.exponent <= 4,
            "rho_min must not exceed rho_max": self.rho_min <= self.rho_max,
        }
        for requirement, is_met in requirements.items():
            if not is_met:
                raise InputError(requirement)


class Code(ABC):
    """A design code. Subclass it, give it a `name`, and pass an instance as a section's `code`.

    >>> class Office(Code):
    ...     name = "ACI 318-19, office rules"
    ...     def rules(self, basis):
    ...         return colsurf.get_code("ACI 318-19").rules(basis)
    >>> section.replace(code=Office()).rules.phi_t
    0.9
    """

    name: str
    laws: tuple[str, ...] = ("block",)
    has_probable_strength: bool = False
    has_strand: bool = False
    has_two_editions: bool = False  # in US and in SI units, with numbers that are not quite the same
    is_composite: bool = False  # whether it is for sections with structural steel, and for those alone
    provisions: tuple[Provision, ...] = ()  # where its named values come from
    why_no_slenderness = "has no rules for slenderness here"

    @abstractmethod
    def rules(self, basis: Basis) -> Rules:
        """The code's numbers for one section. Take each through `basis.value` to let users override it."""

    def combinations(self) -> Combinations | None:
        """Strength combinations as {name: {case: factor}}, or None if users must bring their own."""
        loading = self.loading()
        return loading.combinations() if loading else None

    def loading(self) -> Loading | None:
        """The standard for loads that the combinations come from, with its options."""
        return None

    def slenderness(self) -> Method | None:
        """The code's method for slender members, or None if it has none here."""
        return None

    def ties(self, fc: float) -> TieRules | None:
        """The code's ordinary rules for ties in concrete of `fc` MPa, or None if it has none here."""
        return None

    def __repr__(self) -> str:
        return f"<Code {self.name}>"


def apply(code: Code, basis: Basis) -> Rules:
    """The code's rules, refusing whatever the section asks for and the code does not have."""
    if basis.law is not None and basis.law not in code.laws:
        raise unknown(f"concrete law for {code.name}", basis.law, code.laws)
    if basis.probable and not code.has_probable_strength:
        raise InputError(f"{code.name} has no probable strength; remove `probable`")
    rules = code.rules(basis)
    max_factor = 2 if basis.probable else 1.5  # room for an overstrength, but not for a factor in percent
    if rules.stress > max_factor * basis.fc:
        raise InputError(
            f"factors: these values make the concrete's stress {rules.stress / basis.fc:.3g} times fc"
        )
    for name in basis.factors:
        if name not in basis.named:
            raise unknown(f"key in [factors] for {code.name}:", name, basis.named)
    if is_lightweight(basis) and not rules.has_lightweight and _LIGHTWEIGHT not in rules.cautions:
        return replace(rules, cautions=(*rules.cautions, _LIGHTWEIGHT))
    return rules


def is_lightweight(basis: Basis) -> bool:
    """Whether the density is under 2200 kg/m³, which is the highest limit of any code here."""
    return basis.kg_per_m3 is not None and basis.kg_per_m3 < 2200


def fc_within(basis: Basis, minimum: float, maximum: float) -> tuple[Limit, Limit]:
    """The range of fc to which a code applies, from limits in MPa."""
    units = basis.units
    return (
        Limit(rule="least fc", value=basis.fc, limit=minimum / units.MPa, units=units.stress),
        Limit(rule="greatest fc", value=basis.fc, limit=maximum / units.MPa, units=units.stress),
    )


def named(basis: Basis, **defaults: float) -> dict[str, Any]:
    """Declare each of several named values that go into `Rules` under the same name."""
    return {name: basis.value(name, default) for name, default in defaults.items()}


def material_factor(basis: Basis, name: str, default: float) -> float:
    """Declare a partial factor γ."""
    gamma = float(basis.value(name, default))
    if gamma < 1:
        raise InputError(f"factors: {name} divides the strength, so it must be at least 1")
    return gamma


def control_strains(eps_y: float) -> dict[str, Any]:
    """eps_ty and eps_tc for a code whose φ does not depend on strain.

    They only place two control points, as in ACI.
    """
    return {"eps_ty": eps_y, "eps_tc": eps_y + 0.003}


def wall_spacing(basis: Basis, thicknesses: float, mm: float) -> float:
    """The maximum spacing of a wall's bars. Rounding hides the last digits of a measured thickness."""
    return min(round(thicknesses * basis.thickness, 1), mm / basis.units.mm)
