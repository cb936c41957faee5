"""What a slenderness method is given, and what it answers with.

Forces are in stress × area, and moments in that × length. An interval is an array (2, n) of its minimum and
maximum moment. The member is checked at both, because either sense can govern an unsymmetrical section.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any, ClassVar, NamedTuple

import numpy as np

from colsurf.arrays import Array, divide
from colsurf.codes.options import Options
from colsurf.codes.slender.length import CHART_WORDS
from colsurf.doubts import Doubt
from colsurf.units import Units

EITHER_WAY = np.array([[-1], [1]])  # times a moment, it widens an interval by that much
UNSTABLE = "unstable"
Steps = Mapping[str, Array | float]
NEARLY = 0.999  # end moments within this of each other may differ only by their rounding
NEGLIGIBLE = ("single", "double", "given")  # the curvature that negligible moments can be taken to have
_NEGLIGIBLE_WORDS = {
    ("negligible", "single"): "negligible moments are taken as single curvature",
    ("negligible", "double"): "negligible moments are taken as double curvature",
    ("negligible", "given"): "M1/M2 is computed even from negligible moments",
}


class Shape(NamedTuple):
    """A composite member's structural steel, about one principal axis."""

    is_filled: bool
    area: float
    EI: float
    is_strong: bool  # whether this is the stiffer of its axes
    concrete_EI: float  # net of all steel
    bar_EI: float
    Pno: float  # the nominal squash load, as the code defines it
    has_inner_shape: bool  # within a tube
    fy: float
    round_wall: float  # t/d of a solidly filled round tube, and else zero
    steel_force: float  # the three parts of the design squash load
    concrete_force: float
    bar_force: float

    @property
    def steps(self) -> dict[str, float]:
        return {"steel_EI": self.EI, "bar_EI": self.bar_EI, "concrete_EI": self.concrete_EI, "Pno": self.Pno}


class Column(NamedTuple):
    """A member about one principal axis. From `length` to `sustained` there is a value for each load."""

    units: Units
    fc: float
    fcd: float  # with any material factor
    fy: float
    fyd: float
    Ec: float
    Es: float
    Ag: float
    Ast: float
    Po: float  # the nominal squash load
    Ig: float
    Ise: float
    h: float  # the depth in the plane of bending
    shape: str  # "rectangle", "circle" or "other"
    symmetrical: bool  # about both axes; or round, with its steel spread evenly
    steel: Shape | None
    at_strain: Callable[[float], Array]  # N, M and dt before φ, where eps_t is this; (3, 2), for both senses
    length: Array
    k: Array
    k_braced: Array  # for the step along the length of a sway member
    braced: Array
    sustained: Array  # the sustained ratio of the factored axial load
    phi_c: float = 1.0  # of the section,
    phi_short: float = 1.0  # and what a short member may take in its place
    other: Any = None  # the Column about the other principal axis
    edition: str | None = None  # the units of the code's edition, where they are not the section's

    @property
    def radius(self) -> float:
        """The radius of gyration of the gross section."""
        return float((self.Ig / self.Ag) ** 0.5)

    @property
    def braced_k(self) -> Array:
        return np.where(self.braced, self.k, self.k_braced)

    @property
    def effective_length(self) -> Array:
        return self.k * self.length

    @property
    def braced_length(self) -> Array:
        """The effective length with the ends braced against sway."""
        return self.braced_k * self.length


class Sustained(NamedTuple):
    """The other measures of a load's sustained part. Without service loads, each follows the given ratio."""

    moment_ratio: Array  # the factored sustained moment over the factored moment
    long_term_ratio: Array  # the unfactored sustained axial load over G + Q
    P: Array  # unfactored
    M: Array  # unfactored; the maximum along the member
    dead_ratio: Array  # G/(G + Q)
    has_dead_load: bool  # or else `dead_ratio` is the user's own figure, which may be of factored loads


class Actions(NamedTuple):
    """First-order forces about that axis."""

    P: Array  # the maximum along the member
    ends: Array  # (2, n): top and bottom, as section moments
    sway: Array  # (2, n): the part of those that comes from lateral load
    along: Array  # the interval of all moments along the member
    # True where the end moments do not give the shape of the moments, as under an envelope or a transverse
    # load. The worst moment is then taken to be uniform along the member.
    uniform: Array
    storey: Mapping[str, Array]  # any of Q, sum_P, sum_Pc, sum_P_ratio and sum_Pc_ratio
    sustained: Sustained
    P_sway: Array  # the part of P that comes from lateral load, or zero if that is not known
    across: Array  # the maximum moment about the other axis
    as_double: Array | bool = False  # where negligible moments are taken to have M1/M2 = -1

    @property
    def compression(self) -> Array:
        return np.maximum(self.P, 0)

    @property
    def M(self) -> Array:
        """The size of the maximum moment along the member."""
        return abs(self.along).max(0)

    @property
    def ratio(self) -> Array:
        """M1/M2, positive in single curvature."""
        return np.where(self.as_double & ~self.uniform, -1.0, end_ratio(self.ends, self.uniform))

    @property
    def M2(self) -> Array:
        """The interval that a magnifier acts on: the larger end moment, or else every moment."""
        return np.where(self.uniform, self.along, larger_end(self.ends))


class Response(NamedTuple):
    """What a method finds about one axis.

    `plain` and `least` are intervals of moment at the top, at the bottom and in the span, (3, 2, n) each.
    The minimum moment and the imperfection act about one axis at a time. So a member is checked with the
    `least` moments about one axis together with the `plain` moments about the other.
    """

    plain: Array  # with second-order effects, but with no minimum moment and no imperfection
    least: Array  # the design moments: the same, but at least the minimum moment, and with any imperfection
    slender: Array  # whether the member is slender under each load
    limits: dict[str, Array]  # each is a value divided by its limit; above 1 the member fails
    working: dict[str, Array]  # the intermediate values that become columns of the results
    axial: Array | float = 1.0  # a factor on the strength in compression alone
    buckling: Array | float = 0.0  # the load divided by the buckling load; the ratio is at least this
    added_P: Array | float = 0.0  # the second-order part of the axial load
    phi_c: Array | None = None  # a φ for compression, to use in place of the section's
    apart: Array | bool = False  # where the moment is so small that each axis is checked by itself
    alternative: str | None = None  # a rule for biaxial moments that may be used in place of the surface
    axial_strength: Array | float = 0.0  # where this is above zero, a P within it passes with no other check
    doubts: tuple[Doubt, ...] = ()
    steps: Steps = MappingProxyType({})  # more intermediate values, which only a report shows


class Step(NamedTuple):
    """A line of a method's working, as a checker reads it."""

    name: str  # in a response's `working` or `steps`, or of something that the method was given
    symbol: str
    formula: str  # with its clause
    unit: str = ""  # "force", "moment", "length", "stress" or "stiffness"


@dataclass(frozen=True)
class Method(Options, ABC):
    """The default of each option is what the standard says, or the safer reading where that is not known."""

    SUBJECT = "slenderness"
    WORDS: ClassVar[Mapping[tuple[str, Any], str]] = {}  # for a choice whose name does not say enough
    LIMITS: ClassVar[Mapping[str, tuple[str, float]]] = {}  # what each of its limits measures, and allows
    steps: ClassVar[tuple[Step, ...]] = ()  # for a report, which passes over any that has no value
    formulas: ClassVar[str] = ""  # and anything else that it should say of them
    k_formula: ClassVar[str] = CHART_WORDS  # how `effective_length` finds it
    buckling_share: ClassVar[float] = 1.0  # of Pc, from which a member is unstable
    needs_sway_part: ClassVar[bool] = False  # of the moments,
    needs_sway_P: ClassVar[bool] = False  # and of the axial load
    uses_storey: ClassVar[bool] = True  # whether a sway member's check can take its storey's data
    takes_Q: ClassVar[bool] = True  # and whether Q will do for those, in place of the sums
    unconfirmed: ClassVar[str] = ""  # said in every result
    sustained_words: ClassVar[str] = "sustained load ratio"  # what the user's `sustained` stands for
    # These two are ACI 318's, from 6.6.4.3 and Table 6.6.3.1.1(a). They serve where a standard has none.
    max_braced_Q: ClassVar[float] = 0.05
    cracked: ClassVar[Mapping[str, float]] = {"columns": 0.70, "beams": 0.35}  # of the gross I, at a joint

    @property
    def negligible_moments(self) -> str:
        """How negligible moments are taken: one of NEGLIGIBLE.

        A method that offers no choice takes the safe one.
        """
        return str(self.options.get("negligible", "single"))

    def words_for(self, option: str, value: Any) -> str:
        usual = _NEGLIGIBLE_WORDS.get((option, value), f"{option.replace('_', ' ')} = {value}")
        return self.WORDS.get((option, value), usual)

    @abstractmethod
    def respond(self, column: Column, actions: Actions) -> Response: ...

    @abstractmethod
    def effective_length(self, top: float, bottom: float, braced: bool) -> float:
        """k from the flexibility of the two joints, which is 0 where fixed and infinite at a pin."""

    @property
    def interaction_rule(self) -> str | None:
        """A rule for biaxial moments that applies to a member, besides any for its section."""
        return None

    @property
    def uses_sustained(self) -> bool:
        return True


def max_moment(stations: Array, unstable: Array | bool = False) -> Array:
    """Mc, from the intervals (3, 2, n) of a response."""
    return np.where(unstable, np.inf, abs(stations).max((0, 1)))


def stability(unstable: Array) -> dict[str, Array]:
    """The limit that every method has."""
    return {UNSTABLE: np.where(unstable, np.inf, 0)}


def slenderness_at_most(maximum: int, slenderness: Array, P: Array) -> dict[str, Array]:
    """A standard's limit on slenderness. It applies only in compression."""
    return {f"slenderness over {maximum}": np.where(P > 0, slenderness / maximum, 0)}


def interval(*moments: Array) -> Array:
    return np.array([np.minimum.reduce(moments), np.maximum.reduce(moments)])


def end_ratio(ends: Array, has_no_shape: Array) -> Array:
    """M1/M2, positive in single curvature. With no moments, or no shape known, it is 1."""
    top, bottom = ends
    ratio = divide(top * bottom, np.maximum(top**2, bottom**2), 1)
    return np.where(has_no_shape, 1.0, ratio)


def larger_end(ends: Array) -> Array:
    """M2 as an interval. Where the ends are equal and opposite, to within rounding, either may be it."""
    top, bottom = ends
    size = np.maximum(abs(top), abs(bottom)) * NEARLY
    return interval(np.where(abs(top) >= size, top, bottom), np.where(abs(bottom) >= size, bottom, top))


def at_ends(ends: Array) -> list[Array]:
    return [interval(end) for end in ends]


def equivalent(actions: Actions, shift: Array | float = 0.0) -> Array:
    """The uniform moment that acts like the end moments, each with `shift` added, as an interval.

    EN 1992-1-1, (5.32), and IS 456, note 2 to 39.7.1, give the same formula.
    """
    ends = actions.ends + shift
    fraction = np.maximum(0.6 + 0.4 * end_ratio(ends, actions.uniform), 0.4)
    return np.where(actions.uniform, actions.along + shift, fraction * larger_end(ends))


def outward(moments: Array, factor: Array | float, added: Array | float = 0.0) -> Array:
    """An interval widened to include its own ends, each multiplied and then moved away from zero."""
    low, high = moments
    return np.array(
        [np.where(low <= 0, low * factor - added, low), np.where(high >= 0, high * factor + added, high)]
    )


def at_least(moments: Array, minimum: Array) -> Array:
    """Intervals (..., 2, n) widened to include a moment in both senses, where that is above zero."""
    low = np.minimum(moments[..., 0, :], -minimum)
    high = np.maximum(moments[..., 1, :], minimum)
    return np.where(minimum[..., None, :] > 0, np.stack([low, high], axis=-2), moments)
