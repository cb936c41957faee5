"""The named parts of `Rules`. Every value is in the section's units.

`Rules` has all their fields as its own, so `rules.phi_c` and `Rules(phi_c=...)` need no part's name. A field
that changes the strength surface belongs in one of the `STRENGTH_PARTS`.
"""

from dataclasses import dataclass
from typing import NamedTuple


class Limit(NamedTuple):
    """A bound on the sections to which a code's method applies."""

    rule: str  # the name in the table of detailing: "least ..." for a minimum, or "greatest ..."
    value: float
    limit: float
    units: str = "1"

    @property
    def is_minimum(self) -> bool:
        return self.rule.startswith("least")


class Caution(NamedTuple):
    """A clause that applies to a section, and that colsurf cannot check. A doubt warns the user of it."""

    kind: str
    cause: str
    mend: str  # what the user should do about it


@dataclass(frozen=True, kw_only=True)
class ConcreteRules:
    """The concrete's stress law at nominal strength."""

    Ec: float
    eps_cu: float  # the strain limit at the extreme fibre
    stress: float  # of the block, or at the parabola's peak
    beta1: float | None  # the block's depth over c; None selects the parabola-rectangle
    eps_c: float | None = None  # the strain limit in pure compression, and the strain at the parabola's peak
    eps_peak: float | None = None  # the strain at that peak, for a code with no limit in pure compression
    exponent: float = 2.0  # of the parabola
    narrowing: float = 1.0  # a factor on the block's stress if the compressed zone narrows toward its top
    # If given, the strength is a straight line to the squash load from c = dt + decompression × (h − dt).
    decompression: float | None = None


@dataclass(frozen=True, kw_only=True)
class SteelRules:
    """The stress law of bars and strand at nominal strength."""

    eps_ud: float | None = None  # the strain limit of the farthest bar
    overstrength: float = 1.0  # a factor on fy, in nominal and design strength alike
    # For bars with no yield plateau: points of (stress over fy, inelastic strain).
    steel_curve: tuple[tuple[float, ...], ...] = ()
    mild_steel: float = 0.0  # a stress: bars whose fy is at most this have a plateau, and no `steel_curve`
    counted_fy: float | None = None  # the maximum fy of a bar that any strength may use
    strand_hardens: bool = True  # whether strand gains strength after it yields


@dataclass(frozen=True, kw_only=True)
class MaterialFactors:
    """Design values over nominal values."""

    concrete_factor: float = 1.0
    fy_factor: float = 1.0
    Es_factor: float = 1.0
    shape_factor: float = 1.0  # of structural steel


@dataclass(frozen=True, kw_only=True)
class StrengthReduction:
    """The factor φ."""

    eps_ty: float  # eps_t at the balanced point; up to this, φ is phi_c
    eps_tc: float  # eps_t from which φ is phi_t
    phi_c: float = 1.0
    phi_t: float = 1.0
    # A stress. If given, φ is at most a straight line from phi_t, at Pn = phi_stress × Ag, to phi_c at
    # balance.
    phi_stress: float | None = None
    # If given as (a, b, minimum), φ depends on the axial force, and is a − b·c/dt in pure bending.
    phi_bending: tuple[float, ...] = ()
    phi_b: float | None = None  # if given, moments take this φ, and phi_c and phi_t are for P alone
    rho_full: float | None = None  # below this steel ratio, design strength is times (1 + ρ / rho_full) / 2


@dataclass(frozen=True, kw_only=True)
class AxialLimits:
    """The cap on compression, and the limit on tension."""

    cap: float | None = None  # the axial cap over the design squash load
    cap_fy: float | None = None  # the maximum fy in that squash load
    cap_stress: float | None = None  # the concrete's stress in it, if that is not `stress`
    cap_shape: float = 1.0  # the fraction of a steel shape's yield force in it
    cap_bars: float = 1.0  # the fraction of the bars' yield force in it
    limits_tension: bool = False  # whether tension is limited to the steel's yield force


@dataclass(frozen=True, kw_only=True)
class CompositeRules:
    """Sections with structural steel."""

    counted_shape_fy: float | None = None  # the maximum fy of a shape that any strength may use
    # The maximum effective cover, over a shape's width and over its depth. Concrete beyond carries nothing.
    counted_cover: tuple[float, ...] = ()
    wall_stress: float = 1.0  # the fraction of fy at which a tube's wall buckles in bending
    first_yield_concrete: float = 0.0  # the concrete's maximum stress when that wall yields or buckles
    first_yield_elastic: bool = False  # whether the steel in tension then only just reaches its yield


@dataclass(frozen=True, kw_only=True)
class BiaxialRules:
    """A code's own formula for moments about two axes. `codes.interaction` applies it."""

    interaction: str | None = None  # the formula's name
    alpha_M: float = 1.0  # the maximum ratio of either moment to its resistance
    mu_max: float | None = None  # the maximum ratio of a resistance to the resistance in pure bending
    plastic_share: float = 1.0  # where the bending resistance lies between first yield (0) and plastic (1)


@dataclass(frozen=True, kw_only=True)
class CheckRules:
    """What applies when a load is checked, and leaves the surface unchanged."""

    # The minimum eccentricity is the larger of e_min, and e_per_depth times the section's depth.
    e_min: float | None = None
    e_per_depth: float = 0.0
    # A ratio of sides. In a rectangle that is no more oblong than this, the minimum moment about one axis is
    # checked with no moment about the other axis.
    e_apart: float = 0.0
    short_gain: float = 1.0  # a factor on phi_c that a short member may take
    phi_extreme: float | None = None  # the minimum φ under an extreme event


@dataclass(frozen=True, kw_only=True)
class DetailingRules:
    """Limits on the bars."""

    rho_min: float = 0.0
    rho_reduced: float | None = None  # a lower minimum that is allowed with `rho_full`; design uses rho_min
    rho_max: float = 0.08
    steel_share: float = 0.0  # the fraction of the axial load that the steel must be able to carry
    min_bars: int = 1
    corner_bars: bool = False  # whether each corner must have a bar
    min_diameter: float = 0.0
    max_diameter: float | None = None
    fy_max: float | None = None

    # The minimum clear spacing is the larger of `spacing`, and spacing_per_diameter times the diameter.
    spacing: float = 0.0
    spacing_per_diameter: float = 0.0
    clear_of_shape: bool = False  # whether that also applies between bars and structural steel
    spacing_max: float | None = None  # between centres, along a face

    # The minimum clear cover to a bar or a tie is the larger of `cover`, and
    # cover_per_diameter times its diameter plus cover_allowance.
    cover: float = 0.0
    cover_per_diameter: float = 0.0
    cover_allowance: float = 0.0
    large_bar: float | None = None  # a bar of more than this diameter needs large_bar_cover too
    large_bar_cover: float = 0.0


@dataclass(frozen=True, kw_only=True)
class ScopeRules:
    """Whether the code's method applies to this section."""

    scope: tuple[Limit, ...] = ()
    cautions: tuple[Caution, ...] = ()
    has_lightweight: bool = False  # whether these rules allow for a low density


@dataclass(frozen=True, kw_only=True)
class ServiceRules:
    """The values that are used only for stresses and moment-curvature."""

    eta: float = 1.0  # the factor in `stress` that belongs to the block, and not to the concrete's strength
    cylinder: float = 1.0  # the cylinder strength over fc
    fct: float | None = None  # the tensile stress at which the concrete cracks in bending
    # The maximum stress over the strength, of: concrete under characteristic loads, concrete under
    # quasi-permanent loads, bars, and strand.
    service: tuple[float, ...] = ()


STRENGTH_PARTS = (
    ConcreteRules,
    SteelRules,
    MaterialFactors,
    StrengthReduction,
    AxialLimits,
    CompositeRules,
    BiaxialRules,
)
