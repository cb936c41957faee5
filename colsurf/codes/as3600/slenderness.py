"""AS 3600:2018, 10.3 to 10.6: one magnifier on the greater end moment.

`ratio` is M1/M2, positive in single curvature, which is the reverse of the standard's sign.
"""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from colsurf.arrays import Array, divide
from colsurf.codes.as3600.steps import STEPS
from colsurf.codes.as3600.strength import BIAXIAL_FORMULA
from colsurf.codes.slender.length import RECOMMENDED_WORDS, FixedEnd, recommended_k
from colsurf.codes.slender.magnifier import (
    Sway,
    euler_load,
    magnifier,
    nearness_to_buckling,
    one_if_unstable,
    radius_of_gyration,
    storey_load_ratio,
)
from colsurf.codes.slender.method import (
    Actions,
    Column,
    Method,
    Response,
    Sustained,
    at_ends,
    at_least,
    max_moment,
    outward,
    slenderness_at_most,
    stability,
)
from colsurf.doubts import Doubt
from colsurf.errors import InputError

_SHORT_PAST_BUCKLING = Doubt(
    "stability",
    "10.3.1 classifies the member as short under a load that is above its own buckling load Nc",
    "confirm its end moments and its length, or enlarge it",
)


def fixed_end_k(braced: bool) -> FixedEnd:
    """Figure 10.5.3(A)."""
    return FixedEnd(0.7, 0.85) if braced else FixedEnd(1.2, 2.2)


def minimum_moment(N: Array, D: float) -> Array:
    """10.1.2."""
    return 0.05 * D * N


def axial_load_factor(N: Array, Nuo: float) -> Array:
    """10.3.1: αc. The two branches meet only if both go by N*/φNuo."""
    n = N / (0.65 * Nuo)
    lightly_loaded = divide(1, 3.5 * n, np.inf)
    heavily_loaded = np.maximum(2.25 - 2.5 * n, 0)
    return np.sqrt(np.where(n < 0.15, lightly_loaded, heavily_loaded))


def short_column_limit(alpha_c: Array, fc: float, ratio: Array, braced: Array) -> Array:
    """10.3.1: up to this Le/r. In uniform single curvature the second term is zero, whatever αc is."""
    by_loading = np.where(ratio < 1, alpha_c, 0) * (38 - fc / 15) * (1 - ratio)
    return np.where(braced, np.maximum(25, by_loading), 22)


def slenderness_limit(slenderness: Array, N: Array) -> dict[str, Array]:
    """10.5.1."""
    return slenderness_at_most(120, slenderness, N)


def moment_gradient_factor(ratio: Array) -> Array:
    """10.4.2: km."""
    return np.maximum(0.6 + 0.4 * ratio, 0.4)


def creep_ratio(actions: Actions, slenderness: Array, D: float) -> Array:
    """10.4.3: βd = G/(G + Q), or zero for a stocky member whose load is mostly bending.

    Any part of Q that the user calls sustained is added to G.
    """
    is_waived = (slenderness <= 40) & (actions.P <= actions.M / (2 * D))
    return np.where(is_waived, 0, actions.sustained.long_term_ratio)


def sway_limit(delta_s: Array) -> dict[str, Array]:
    """10.4.3."""
    return {"delta_s over 1.5": delta_s / 1.5}


def balanced_point(column: Column) -> tuple[float, float]:
    """10.4.4: do and Mub, in the weaker sense. At ku = 0.545 the outer bars' strain is 0.0025."""
    _, Mub, do = column.at_strain(0.0025)
    weaker = np.argmin(do * Mub)
    return do[weaker], Mub[weaker]


def stiffness(do: float, Mub: float, phi: float, beta_d: Array) -> Array:
    """10.4.4."""
    return 182 * do * phi * Mub / (1 + beta_d)


def has_enough_live_load(sustained: Sustained) -> Array:
    """Table 2.2.2(d): Q/G is from 0.25. A user's ratio must show that even if it is of factored loads."""
    G, Q = (1, 0.25) if sustained.has_dead_load else (1.2, 1.5 * 0.25)
    return sustained.dead_ratio.round(9) <= G / (G + Q)


def phi_compression(column: Column, slender: Array, sustained: Sustained) -> Array:
    """Table 2.2.2(d): φo is 0.65 only for a short column with enough live load, and else at most 0.60."""
    return np.where(~slender & has_enough_live_load(sustained), column.phi_short, min(column.phi_c, 0.6))


def may_check_each_axis_apart(column: Column, Mc: Array, M_min: Array) -> Array:
    """10.6.3. Its figure was not seen, so only a moment up to the minimum is taken to lie within it."""
    sides = column.h, column.other.h
    is_compact_rectangle = column.shape == "rectangle" and max(sides) <= 3 * min(sides)
    return is_compact_rectangle & (M_min > 0) & (Mc <= M_min)


def may_use_biaxial_formula(column: Column) -> bool:
    """10.6.4 is for rectangles. Its two capacities are defined only if the bars are symmetrical."""
    return column.shape == "rectangle" and column.symmetrical


@dataclass(frozen=True)
class ASMagnifier(Method):
    phi: float = 0.65  # on Mub, in the buckling load. One textbook takes 0.6.
    radius: str = "approximate"  # 10.5.2: 0.3 D or 0.25 D; or that of the "gross" section
    biaxial: str = "clauses"  # 10.6.3 and 10.6.4 may stand in for the true "surface" of a rectangle

    steps = STEPS
    k_formula = RECOMMENDED_WORDS
    takes_Q = False
    formulas = "the power in 10.6.4 is αn = 0.7 + 1.7 N*/0.65 Po, from 1 to 2"
    unconfirmed = (
        "AS 3600's formulas for slenderness were seen only in others' notes; confirm them against your copy"
    )
    sustained_words = "G/(G + Q)"
    CHOICES: ClassVar = {"radius": ("gross", "approximate"), "biaxial": ("clauses", "surface")}
    WORDS: ClassVar = {
        ("radius", "gross"): "r of the gross section",
        ("radius", "approximate"): "r = 0.3 D or 0.25 D",
        ("phi", 0.65): "φMub with φ = 0.65",
        ("phi", 0.6): "φMub with φ = 0.6",
        ("biaxial", "clauses"): "a rectangle may pass by 10.6.3 or 10.6.4",
        ("biaxial", "surface"): "both moments together on the true surface",
    }
    LIMITS: ClassVar = {"delta_s over 1.5": ("δs", 1.5)}

    def __post_init__(self) -> None:
        if not 0.3 <= self.phi <= 0.65:
            raise InputError("phi must be from 0.3 to 0.65")

    def effective_length(self, top: float, bottom: float, braced: bool) -> float:
        return recommended_k(top, bottom, braced, fixed_end_k(braced))

    def respond(self, column: Column, actions: Actions) -> Response:
        N = actions.compression
        r = radius_of_gyration(column, self.radius)
        slenderness = column.effective_length / r
        M_min = minimum_moment(N, column.h)
        under_minimum = abs(actions.M2).max(0) <= M_min * (1 + 1e-9)  # or at it, to within rounding
        ratio = np.where(under_minimum, 1, actions.ratio)  # 10.3.1
        alpha_c = axial_load_factor(N, column.Po)
        limit = short_column_limit(alpha_c, column.fc * column.units.MPa, ratio, column.braced)
        slender = (slenderness > limit) & ((N > 0) | ~column.braced)

        beta_d = creep_ratio(actions, slenderness, column.h)
        do, Mub = balanced_point(column)
        EI = stiffness(do, Mub, self.phi, beta_d)
        Nc = euler_load(EI, column.braced_length)
        load_ratio = np.where(slender, N / Nc, 0)
        km = moment_gradient_factor(ratio)
        delta_b = magnifier(km, load_ratio)
        sway = self._sway(column, actions, EI, slender)
        unstable = np.isinf(delta_b + sway.delta_s)

        delta = one_if_unstable(np.maximum(delta_b, sway.delta_s))  # 10.4.1
        top, bottom = (outward(end, one_if_unstable(sway.delta_s)) for end in at_ends(actions.ends))
        plain = np.array([top, bottom, outward(actions.M2, delta)])
        minimum = np.where(under_minimum, M_min, 0)
        design = at_least(plain, np.array([minimum, minimum, delta * minimum]))

        Mc = max_moment(design, unstable)
        working = {
            "slenderness": slenderness,
            "limit": limit,
            "beta_d": beta_d,
            "EI": EI,
            "Pc": Nc,
            "Cm": km,
            "delta": delta_b,
            "Mmin": M_min,
            "Mc": Mc,
            **sway.working,
        }
        by_clauses = self.biaxial == "clauses"
        return Response(
            plain=plain,
            least=design,
            slender=slender,
            limits=stability(unstable) | slenderness_limit(slenderness, N) | sway.limits,
            working=working,
            buckling=nearness_to_buckling(load_ratio, sway.delta_s),
            phi_c=phi_compression(column, slender, actions.sustained),
            apart=by_clauses & may_check_each_axis_apart(column, Mc, M_min),
            alternative=BIAXIAL_FORMULA if by_clauses and may_use_biaxial_formula(column) else None,
            doubts=(_SHORT_PAST_BUCKLING,) if (~slender & (Nc <= N)).any() else (),
            steps={"r": r, "alpha_c": alpha_c, "do": do, "Mub": Mub},
        )

    def _sway(self, column: Column, actions: Actions, EI: Array, slender: Array) -> Sway:
        """10.4.3."""
        if column.braced.all():
            return Sway()
        Nc = euler_load(EI, column.effective_length)
        delta_s = magnifier(1, np.where(slender, storey_load_ratio(actions, Nc), 0))
        return Sway(delta_s, sway_limit(delta_s), {"Pc_sway": Nc, "delta_s": delta_s})
