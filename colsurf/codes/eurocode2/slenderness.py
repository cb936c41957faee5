"""EN 1992-1-1:2004's imperfections, nominal curvature and nominal stiffness."""

from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np

from colsurf.arrays import Array, divide
from colsurf.codes.eurocode2.steps import K_FORMULA, STEPS
from colsurf.codes.slender.length import PINNED, refuse_mechanism
from colsurf.codes.slender.magnifier import euler_load
from colsurf.codes.slender.method import (
    NEARLY,
    Actions,
    Column,
    Method,
    Response,
    Steps,
    at_least,
    end_ratio,
    equivalent,
    interval,
    max_moment,
    outward,
    stability,
)
from colsurf.doubts import Doubt
from colsurf.errors import InputError


class SecondOrder(NamedTuple):
    """A second-order moment is the first-order one times `factor`, plus `added`."""

    factor: Array
    added: Array
    NB: Array  # the buckling load
    working: dict[str, Array]
    steps: dict[str, float]


def effective_length_factor(top: float, bottom: float, braced: bool) -> float:
    """(5.15) and (5.16), with the minimum flexibility of 0.1 that 5.8.3.2(3) advises."""
    refuse_mechanism(top, bottom, braced)
    k1, k2 = np.clip([top, bottom], 0.1, PINNED).tolist()
    if braced:
        return 0.5 * ((1 + k1 / (0.45 + k1)) * (1 + k2 / (0.45 + k2))) ** 0.5
    first_expression = (1 + 10 * k1 * k2 / (k1 + k2)) ** 0.5
    second_expression = (1 + k1 / (1 + k1)) * (1 + k2 / (1 + k2))
    return max(first_expression, second_expression)


def height_factor(metres: Array, minimum: float) -> Array:
    """5.2(5): αh, from the member's real length."""
    return np.clip(2 / np.sqrt(metres), minimum, 1)


def imperfection_eccentricity(l0: Array, alpha_h: Array | float) -> Array:
    """(5.2): ei = θi l0/2, with θ0 = 1/200."""
    return alpha_h / 200 * l0 / 2


def minimum_moment(N: Array, h: float, mm: float) -> Array:
    """6.1(4). `mm` is the size of the unit of length."""
    return N * max(h / 30, 20 / mm)


def effective_creep(creep: float, actions: Actions, ei: Array) -> Array:
    """(5.19): φef = φ M0Eqp/M0Ed. Both are first-order moments, so both include the imperfection."""
    quasi_permanent = actions.sustained.M + np.maximum(actions.sustained.P, 0) * ei
    design = actions.M + actions.compression * ei
    return creep * np.minimum(divide(quasi_permanent, design), 1)


def unknown_creep() -> float:
    """The φef at which A is the 0.7 that 5.8.3.1(1) gives when creep is not known."""
    return (1 / 0.7 - 1) / 0.2


def moment_ratio(reading: str, actions: Actions, Mi: Array) -> Array:
    """5.8.3.1(1): rm of a braced member. The text leaves open whether it includes the imperfection's Mi."""
    toward_larger = np.where(actions.ends.sum(0) < 0, -Mi, Mi)
    imperfect_ratio = end_ratio(actions.ends + toward_larger, actions.uniform)
    if reading == "bare":
        return actions.ratio
    if reading == "imperfection":
        return imperfect_ratio
    mainly_imperfection = actions.M < Mi
    return np.where(mainly_imperfection, 1, np.maximum(actions.ratio, imperfect_ratio))


def creep_term(phi_ef: Array) -> Array:
    """5.8.3.1(1): A."""
    return 1 / (1 + 0.2 * phi_ef)


def steel_term(omega: float) -> float:
    """5.8.3.1(1): B."""
    return float(np.sqrt(1 + 2 * omega))


def moment_term(rm: Array, braced: Array) -> Array:
    """5.8.3.1(1): C. An unbraced member has rm = 1."""
    return 1.7 - np.where(braced, rm, 1)


def slenderness_limit(A: Array | float, B: float, C: Array | float, n: Array) -> Array:
    """(5.13N)."""
    return divide(20 * A * B * C, np.sqrt(n), np.inf)


def design_modulus(column: Column) -> float:
    """(5.20): Ecd."""
    return column.Ec / 1.2


def nominal_stiffness(column: Column, n: Array, slenderness: Array, phi_ef: Array) -> Array:
    """(5.21) to (5.24), with Ks = 1."""
    k1 = np.sqrt(column.fc * column.units.MPa / 20)
    k2 = np.minimum(n * slenderness / 170, 0.2)
    Kc = k1 * k2 / (1 + phi_ef)
    return Kc * design_modulus(column) * column.Ig + column.Es * column.Ise


def stiffness_magnifier(N: Array, NB: Array, c0: float) -> Array:
    """(5.28) and (5.29)."""
    return 1 + np.pi**2 / c0 * divide(N, NB - N)


def effective_depth(column: Column) -> float:
    """(5.35). For bars on two faces it is the usual d."""
    return column.h / 2 + float(np.sqrt(column.Ise / column.Ast))


def axial_load_correction(n: Array, omega: float, n_bal: float) -> Array:
    """(5.36): Kr."""
    return np.clip((1 + omega - n) / (1 + omega - n_bal), 0, 1)


def creep_correction(fck: float, slenderness: Array, phi_ef: Array) -> Array:
    """(5.37): Kφ."""
    beta = 0.35 + fck / 200 - slenderness / 150
    return np.maximum(1 + beta * phi_ef, 1)


def balanced_curvature(column: Column, d: float) -> float:
    """5.8.8.3(1): 1/r0."""
    return column.fyd / column.Es / (0.45 * d)


def curvature_distribution(actions: Actions, Mi: Array) -> Array:
    """5.8.8.2(4): c is 10 as a rule, and down to 8 under a constant first-order moment.

    So that it does not jump, end moments within a tenth of each other count as partly constant, and so does a
    constant moment that is less than the imperfection's, Mi.
    """
    by_shape = np.interp(actions.ratio, (0.9, 1), (0, 1))
    by_size = np.minimum(divide(actions.M, Mi), 1)
    return 10 - 2 * by_shape * by_size


def uncracked_buckling_load(column: Column, phi_ef: Array) -> Array:
    """No clause: 5.8.8 has no buckling load, but nothing carries more than the uncracked member does."""
    EI = design_modulus(column) * column.Ig / (1 + phi_ef) + column.Es * column.Ise
    return euler_load(EI, column.effective_length)


def design_moments(braced: Array, actions: Actions, Mi: Array, factor: Array, added: Array) -> Array:
    """(5.28) and (5.31): intervals at the three stations, with the imperfection's moment Mi.

    A sway member takes its second-order moment at the ends. A braced one takes it in the span, and half of an
    added one at its lesser end, as the Concrete Centre does.
    """
    ends = actions.ends + Mi
    is_lesser = NEARLY * abs(ends) <= abs(ends[::-1])  # equal ends both are, whatever their rounding
    end_factor = np.where(braced, 1, factor)
    end_added = np.where(braced, np.where(is_lesser, added / 2, 0), added)
    top = outward(interval(ends[0]), end_factor, end_added[0])
    bottom = outward(interval(ends[1]), end_factor, end_added[1])
    return np.array([top, bottom, outward(equivalent(actions, Mi), factor, added)])


def with_imperfection(braced: Array, actions: Actions, Mi: Array, factor: Array, added: Array) -> Array:
    """5.2(7): it may act either way."""
    one_way = design_moments(braced, actions, Mi, factor, added)
    other_way = design_moments(braced, actions, -Mi, factor, added)
    low = np.minimum(one_way, other_way)[:, 0]
    high = np.maximum(one_way, other_way)[:, 1]
    return np.stack([low, high], axis=1)


def with_minimum(stations: Array, actions: Actions, M_min: Array) -> Array:
    """6.1(4), as a floor. It can act either way only where the first-order moment is under it."""
    first_order = np.array([*abs(actions.ends), abs(equivalent(actions)).max(0)])
    return at_least(stations, np.where(first_order < M_min, M_min, 0))


@dataclass(frozen=True)
class EurocodeMethod(Method):
    method: str = "auto"  # nominal "curvature" for a symmetrical section, and else nominal "stiffness"
    phi_ef: float | None = None  # or else from `creep`
    creep: float | None = None  # φ(∞, t0)
    imperfection: str = "theta"  # θi l0/2 by 5.2(7); or "l0/400"
    rm: str = "safer"  # of the "bare" end moments, or of those with the "imperfection"
    c: float | None = None  # or else by 5.8.8.2(4)
    c0: float = 8.0  # 5.8.7.3(2)
    n_bal: float = 0.4
    d: float | None = None  # or else by (5.35)
    A: float | None = None  # these four replace their formulas
    B: float | None = None
    C: float | None = None
    Kr: float | None = None

    steps = STEPS
    k_formula = K_FORMULA
    uses_storey = False
    min_alpha_h: ClassVar[float] = 2 / 3
    unsymmetrical: ClassVar[Doubt] = Doubt(
        "method", "nominal curvature is for symmetrical sections only", 'choose method="stiffness"'
    )
    CHOICES: ClassVar = {
        "method": ("auto", "curvature", "stiffness"),
        "imperfection": ("theta", "l0/400"),
        "rm": ("safer", "bare", "imperfection"),
    }

    def __post_init__(self) -> None:
        if not all(4 <= each <= 12 for each in (self.c, self.c0) if each is not None):
            raise InputError("c and c0 must be from 4 to 12")
        if self.n_bal >= 1:
            raise InputError("n_bal must be under 1")

    @property
    def uses_sustained(self) -> bool:
        return self.creep is not None and self.phi_ef is None

    def effective_length(self, top: float, bottom: float, braced: bool) -> float:
        return effective_length_factor(top, bottom, braced)

    def balanced_curvature(self, column: Column, d: float) -> float:
        return balanced_curvature(column, d)

    def respond(self, column: Column, actions: Actions) -> Response:
        N = actions.compression
        slenderness = column.effective_length / column.radius
        n = N / (column.Ag * column.fcd)
        omega = column.Ast * column.fyd / (column.Ag * column.fcd)
        ei = self._imperfection(column)
        phi_ef = self._creep(actions, ei)
        rm = moment_ratio(self.rm, actions, N * ei)
        limit = slenderness_limit(
            self.A or creep_term(phi_ef),
            self.B or steel_term(omega),
            self.C or moment_term(rm, column.braced),
            n,
        )
        slender = slenderness > limit

        by_curvature = self.method == "curvature" or (self.method == "auto" and column.symmetrical)
        if by_curvature:
            c = curvature_distribution(actions, N * ei) if self.c is None else np.full_like(N, self.c)
            second_order = self._by_curvature(column, N, n, omega, phi_ef, c, slender)
        else:
            second_order = self._by_stiffness(column, N, n, phi_ef, slender)
        load_ratio = np.where(slender, N / second_order.NB, 0)
        unstable = load_ratio >= 1
        factor = np.where(unstable, 1, second_order.factor)
        added = np.where(unstable, 0, second_order.added)

        M_min = minimum_moment(N, column.h, column.units.mm)
        plain = design_moments(column.braced, actions, np.zeros_like(N), factor, added)
        design = with_imperfection(column.braced, actions, N * ei, factor, added)
        design = with_minimum(design, actions, M_min)
        working = {
            "slenderness": slenderness,
            "limit": limit,
            "phi_ef": phi_ef,
            "ei": ei,
            **second_order.working,
            "Pc": second_order.NB,
            "Mmin": M_min,
            "Mc": max_moment(design, unstable),
        }
        doubts = (self.unsymmetrical,) if by_curvature and not column.symmetrical else ()
        steps: Steps = {
            "fcd": column.fcd,
            "fyd": column.fyd,
            "n": n,
            "omega": omega,
            "rm": rm,
            **second_order.steps,
        }
        limits = stability(unstable)
        return Response(
            plain=plain,
            least=design,
            slender=slender,
            limits=limits,
            working=working,
            buckling=load_ratio,
            doubts=doubts,
            steps=steps,
        )

    def _imperfection(self, column: Column) -> Array:
        if self.imperfection == "l0/400":
            return imperfection_eccentricity(column.effective_length, 1)
        metres = column.length * column.units.mm / 1000
        return imperfection_eccentricity(column.effective_length, height_factor(metres, self.min_alpha_h))

    def _creep(self, actions: Actions, ei: Array) -> Array:
        if self.phi_ef is not None:
            return np.full_like(actions.P, self.phi_ef)
        if self.creep is not None:
            return effective_creep(self.creep, actions, ei)
        return np.full_like(actions.P, unknown_creep())

    def _by_curvature(
        self, column: Column, N: Array, n: Array, omega: float, phi_ef: Array, c: Array, slender: Array
    ) -> SecondOrder:
        """5.8.8."""
        l0 = column.effective_length
        Kr = axial_load_correction(n, omega, self.n_bal) if self.Kr is None else np.full_like(n, self.Kr)
        Kphi = creep_correction(column.fc * column.units.MPa, l0 / column.radius, phi_ef)
        d = self.d or effective_depth(column)
        balanced = self.balanced_curvature(column, d)
        curvature = Kr * Kphi * balanced  # (5.34)
        e2 = np.where(slender, curvature * l0**2 / c, 0)  # 5.8.8.2(3)
        working = {"Kr": Kr, "Kphi": Kphi, "c_curvature": c, "e2": e2}
        NB = uncracked_buckling_load(column, phi_ef)
        return SecondOrder(
            factor=np.ones_like(N), added=N * e2, NB=NB, working=working, steps={"d": d, "r0": 1 / balanced}
        )

    def _by_stiffness(self, column: Column, N: Array, n: Array, phi_ef: Array, slender: Array) -> SecondOrder:
        """5.8.7."""
        l0 = column.effective_length
        EI = nominal_stiffness(column, n, l0 / column.radius, phi_ef)
        NB = euler_load(EI, l0)
        delta = np.where(N < NB, stiffness_magnifier(N, NB, self.c0), np.inf)
        delta = np.where(slender, delta, 1)
        return SecondOrder(
            factor=delta, added=np.zeros_like(N), NB=NB, working={"EI": EI, "delta": delta}, steps={}
        )
