"""AASHTO LRFD, 4.5.3.2.2b and 5.6.4.3: Mc = δb M2b + δs M2s."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from colsurf.arrays import Array
from colsurf.codes.aashto.steps import STEPS
from colsurf.codes.slender.length import RECOMMENDED_WORDS, FixedEnd, recommended_k
from colsurf.codes.slender.magnifier import (
    Sway,
    euler_load,
    magnified_by_parts,
    magnifier,
    nearness_to_buckling,
    storey_load_ratio,
    with_axial_creep,
)
from colsurf.codes.slender.method import (
    NEGLIGIBLE,
    Actions,
    Column,
    Method,
    Response,
    max_moment,
    slenderness_at_most,
    stability,
)
from colsurf.doubts import Doubt

PHI_K = 0.75  # 4.5.3.2.2b: on the buckling load

_CREEP_BUCKLING = Doubt(
    "stability",
    "5.6.4.3 takes βd from the moments, but with the creep of its axial load the member is unstable",
    'check it with the option beta_d="greater"',
)


def fixed_end_k(braced: bool) -> FixedEnd:
    """Table C4.6.2.5-1: the design values."""
    return FixedEnd(0.65, 0.8) if braced else FixedEnd(1.2, 2.1)


def short_column_limit(ratio: Array, braced: Array) -> Array:
    """5.6.4.3: under this KL/r, slenderness may be neglected. `ratio` is positive in single curvature."""
    return np.where(braced, 34 - 12 * ratio, 22)


def slenderness_limit(slenderness: Array, P: Array) -> dict[str, Array]:
    """5.6.4.3."""
    return slenderness_at_most(100, slenderness, P)


def stiffness(column: Column, beta_d: Array) -> Array:
    """5.6.4.3: the greater of its two formulas."""
    gross = column.Ec * column.Ig
    return max(gross / 5 + column.Es * column.Ise, gross / 2.5) / (1 + beta_d)


def moment_gradient_factor(ratio: Array, braced: Array, minimum: float) -> Array:
    """4.5.3.2.2b: Cm."""
    return np.where(braced, np.maximum(0.6 + 0.4 * ratio, minimum), 1)


@dataclass(frozen=True)
class AASHTOMagnifier(Method):
    least_Cm: float = 0.4  # the minimum; the 10th edition has none
    beta_d: str = "moment"  # 5.6.4.3; or the "greater" of the sustained ratios of moment and of axial load
    negligible: str = "single"  # the code gives no M1/M2 for moments that are all but zero

    needs_sway_part = True
    buckling_share = PHI_K
    steps = STEPS
    k_formula = RECOMMENDED_WORDS
    takes_Q = False
    unconfirmed = (
        "AASHTO's formulas for slenderness were read in its 10th edition; confirm them against your copy"
    )
    sustained_words = "sustained ratio of the moment"
    CHOICES: ClassVar = {"beta_d": ("moment", "greater"), "negligible": NEGLIGIBLE}
    WORDS: ClassVar = {
        ("beta_d", "moment"): "βd from the moments",
        ("beta_d", "greater"): "βd from the moments or the axial load, whichever is greater",
    }

    def effective_length(self, top: float, bottom: float, braced: bool) -> float:
        return recommended_k(top, bottom, braced, fixed_end_k(braced))

    def respond(self, column: Column, actions: Actions) -> Response:
        P = actions.compression
        slenderness = column.effective_length / column.radius
        limit = short_column_limit(actions.ratio, column.braced)
        slender = (slenderness >= limit) & ((P > 0) | ~column.braced)

        beta_d = actions.sustained.moment_ratio
        if self.beta_d == "greater":
            beta_d = np.maximum(beta_d, column.sustained)
        EI = stiffness(column, beta_d)
        Pe = euler_load(EI, column.braced_length)
        load_ratio = np.where(slender, P / (PHI_K * Pe), 0)
        Cm = moment_gradient_factor(actions.ratio, column.braced, self.least_Cm)
        delta_b = magnifier(Cm, load_ratio)
        sway = self._sway(column, actions, EI, slender)
        unstable = np.isinf(delta_b + sway.delta_s)
        moments = magnified_by_parts(actions, column.braced, delta_b, sway.delta_s)

        working = {
            "slenderness": slenderness,
            "limit": limit,
            "beta_d": beta_d,
            "EI": EI,
            "Pc": Pe,
            "Cm": Cm,
            "delta": delta_b,
            "Mc": max_moment(moments, unstable),
            **sway.working,
        }
        buckling = nearness_to_buckling(load_ratio, sway.delta_s)
        buckles_with_creep = with_axial_creep(buckling, beta_d, column.sustained) >= 1
        doubts = (_CREEP_BUCKLING,) if (buckles_with_creep & ~unstable).any() else ()
        limits = stability(unstable) | slenderness_limit(slenderness, P)
        return Response(
            plain=moments,
            least=moments,
            slender=slender,
            limits=limits,
            working=working,
            buckling=buckling,
            doubts=doubts,
        )

    def _sway(self, column: Column, actions: Actions, EI: Array, slender: Array) -> Sway:
        """4.5.3.2.2b."""
        if column.braced.all():
            return Sway()
        Pe = euler_load(EI, column.effective_length)
        delta_s = magnifier(1, np.where(slender, storey_load_ratio(actions, Pe) / PHI_K, 0))
        return Sway(delta_s, working={"Pc_sway": Pe, "delta_s": delta_s})
