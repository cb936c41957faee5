"""A design code, and the plain numbers that it answers a section with."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from itertools import takewhile
from typing import Any, NamedTuple

from colsurf.codes.basis import Basis
from colsurf.codes.loading import Combinations, Loading
from colsurf.codes.provisions import Provision
from colsurf.codes.slender.method import Method
from colsurf.codes.ties import TieRules
from colsurf.errors import InputError, unknown

_FRACTIONS = (
    "beta1", "narrowing", "concrete_factor", "fy_factor", "Es_factor", "phi_c", "phi_t", "cap",
    "shape_factor", "phi_b", "alpha_M", "cap_bars", "phi_extreme",
)  # fmt: skip
_STRAINS = ("eps_cu", "eps_c", "eps_peak", "eps_ty")
# Wide enough for any code, and narrow enough to catch a value in percent or per mille.
_GREATEST = {**dict.fromkeys(_FRACTIONS, 1), **dict.fromkeys(_STRAINS, 0.02), "rho_max": 0.4}


class Limit(NamedTuple):
    """A bound on where a code's method holds."""

    rule: str  # "least ..." or "greatest ..."
    value: float
    limit: float
    units: str = "1"


class Caution(NamedTuple):
    """A clause that bears on a section, and that colsurf cannot apply. It becomes the section's doubt."""

    kind: str
    cause: str
    mend: str


_LIGHTWEIGHT = Caution(
    "lightweight",
    "the concrete is lightweight, and this code's rules for its strength are not applied",
    "set the code's values for it in [factors] and give Ec in place of `density`, or use ACI 318 or "
    "EN 1992-1-1:2004",
)


@dataclass(frozen=True, kw_only=True)
class Rules:
    """A design code reduced to numbers for one section, in its units. Each field is described where it is
    declared.

    The engine reads nothing else, so a stored surface can be solved without the code that made it.

    >>> section.rules.eps_cu
    0.003
    """

    Ec: float
    eps_cu: float  # strain of the extreme fibre
    stress: float  # nominal stress of the block, or the parabola's peak
    beta1: float | None  # block depth / c; None selects the parabola-rectangle
    eps_c: float | None = None  # strain in pure compression (pivot C), and at the parabola's peak
    eps_peak: float | None = None  # at that peak, for a code that has no pivot C
    exponent: float = 2.0  # of the parabola
    narrowing: float = 1.0  # factor on the block's stress where it narrows toward the extreme fibre
    eps_ud: float | None = None  # limit on the farthest bar's strain (pivot A)
    overstrength: float = 1.0  # factor on fy in nominal and design strength alike
    # (share of fy, inelastic strain), where bars have no plateau,
    steel_curve: tuple[tuple[float, ...], ...] = ()
    mild_steel: float = 0.0  # as those of up to this fy do
    decompression: float | None = None  # a line runs to the squash load from c = dt (0), or from c = h (1)

    concrete_factor: float = 1.0  # design / nominal stress
    fy_factor: float = 1.0
    Es_factor: float = 1.0

    eps_ty: float  # eps_t of the balanced point, up to which φ is phi_c
    eps_tc: float  # eps_t from which φ is phi_t
    phi_c: float = 1.0
    phi_t: float = 1.0
    phi_stress: float | None = None  # φ is held under a line from phi_t at Pn = this × Ag to phi_c at balance
    phi_bending: tuple[float, ...] = ()  # (a, b, least): φ goes by N, and is a − b·c/dt where that is zero
    rho_full: float | None = None  # under this steel ratio, design strength is times (1 + ρ / this) / 2
    cap: float | None = None  # axial cap / design squash load
    cap_fy: float | None = None  # the most fy that the cap may count on

    cap_stress: float | None = None  # the concrete's stress in the cap, if it is not `stress`
    cap_shape: float = 1.0  # the share of a steel shape's yield that the cap counts,
    cap_bars: float = 1.0  # and of a bar's

    shape_factor: float = 1.0  # design / nominal stress of structural steel
    phi_b: float | None = None  # if moments have a φ of their own; then phi_c and phi_t are for P alone
    interaction: str | None = None  # a rule for biaxial moments: see mechanics/interaction.py for these four
    alpha_M: float = 1.0
    mu_max: float | None = None
    plastic_share: float = 1.0
    wall_stress: float = 1.0  # share of yield at which a tube's wall buckles in bending
    first_yield_concrete: float = 0.0  # the concrete's greatest stress when that wall yields or buckles,
    first_yield_elastic: bool = False  # and whether the steel in tension then only just reaches its yield
    counted_fy: float | None = None  # the most fy that any strength may count on: of a bar,
    counted_shape_fy: float | None = None  # and of structural steel
    counted_cover: tuple[float, ...] = ()  # over a shape's width and depth; concrete beyond carries nothing

    strand_hardens: bool = True  # whether strand gains strength past its yield
    limits_tension: bool = False  # whether tension is capped at the steel's yield

    # `strength` ends here. A field that changes the surface belongs above, and one that does not, below.
    e_min: float | None = None  # minimum eccentricity: the larger of this ...
    e_per_depth: float = 0.0  # ... and this × the section's depth
    e_apart: float = 0.0  # in a rectangle up to this depth over width, it acts with no other moment
    short_gain: float = 1.0  # a factor on phi_c that a short member may take
    phi_extreme: float | None = None  # φ is at least this under an extreme event

    rho_min: float = 0.0
    rho_reduced: float | None = None  # a lower minimum that `rho_full` pays for; design keeps to rho_min
    rho_max: float = 0.08
    steel_share: float = 0.0  # share of the axial load that the steel must be able to carry
    min_bars: int = 1
    corner_bars: bool = False  # whether each corner must have a bar
    min_diameter: float = 0.0
    max_diameter: float | None = None
    spacing: float = 0.0  # least clear spacing: the larger of this ...
    spacing_per_diameter: float = 0.0  # ... and this × the bar's diameter
    spacing_max: float | None = None  # between centres, along a face
    cover: float = 0.0  # least clear cover to a bar or a tie: the larger of this ...
    cover_per_diameter: float = 0.0  # ... and this × its diameter ...
    cover_allowance: float = 0.0  # ... plus this
    large_bar: float | None = None  # a bar of more than this diameter ...
    large_bar_cover: float = 0.0  # ... needs this cover
    clear_of_shape: bool = False  # whether the least clear spacing holds between bars and structural steel
    fy_max: float | None = None
    scope: tuple[Limit, ...] = ()
    cautions: tuple[Caution, ...] = ()
    has_lightweight: bool = False  # whether these rules allow for a low density

    eta: float = 1.0  # the part of `stress` that belongs to the block, and not to the concrete's strength
    cylinder: float = 1.0  # cylinder strength / fc
    fct: float | None = None  # the tension at which it cracks in bending
    # Service stress over strength: concrete under characteristic and quasi-permanent loads, bars, strand.
    service: tuple[float, ...] = ()

    def strength(self) -> dict[str, Any]:
        """The fields that shape the surface: those above the minimum eccentricity."""
        return dict(takewhile(lambda item: item[0] != "e_min", vars(self).items()))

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
        if not all(0 < share <= 1 for share in self.service):
            raise InputError(f"a limit on service stress must be above 0 and at most 1, got {self.service}")
        for name, value in vars(self).items():
            if not isinstance(value, str | tuple | None) and not (math.isfinite(value) and value >= 0):
                raise InputError(f"{name} must be a finite number, not negative; got {value}")
        for name, most in _GREATEST.items():
            value = getattr(self, name)
            if value is not None and not 0 < value <= most:
                raise InputError(f"{name} must be above 0 and at most {most}; the factors give {value:g}")

    def _check_consistency(self) -> None:
        demands = {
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
        for demand, holds in demands.items():
            if not holds:
                raise InputError(demand)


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
        return loading.combinations() if (loading := self.loading()) else None

    def loading(self) -> Loading | None:
        """The standard that those come from, with its options."""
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
    most = 2 if basis.probable else 1.5  # room for an overstrength, but not for a factor in percent
    if rules.stress > most * basis.fc:
        raise InputError(f"factors: they put the concrete's stress at {rules.stress / basis.fc:.3g} times fc")
    for name in basis.factors:
        if name not in basis.named:
            raise unknown(f"key in [factors] for {code.name}", name, basis.named)
    if is_lightweight(basis) and not rules.has_lightweight and _LIGHTWEIGHT not in rules.cautions:
        return replace(rules, cautions=(*rules.cautions, _LIGHTWEIGHT))
    return rules


def is_lightweight(basis: Basis) -> bool:
    """Under 2200 kg/m³, which is the highest limit of any code here."""
    return basis.kg_per_m3 is not None and basis.kg_per_m3 < 2200


def fc_within(basis: Basis, least: float, most: float) -> tuple[Limit, Limit]:
    """From limits in MPa."""
    units = basis.units
    return (
        Limit(rule="least fc", value=basis.fc, limit=least / units.MPa, units=units.stress),
        Limit(rule="greatest fc", value=basis.fc, limit=most / units.MPa, units=units.stress),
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
    """For a code whose φ does not go by strain. There they only place two control points, as in ACI."""
    return {"eps_ty": eps_y, "eps_tc": eps_y + 0.003}


def wall_spacing(basis: Basis, thicknesses: float, mm: float) -> float:
    """The greatest spacing of a wall's bars. Rounding hides the last digits of a measured thickness."""
    return min(round(thicknesses * basis.thickness, 1), mm / basis.units.mm)
