"""AISC 360-22's length effect, I2, and its approximate second-order analysis, Appendix 8."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from colsurf.arrays import Array
from colsurf.codes.aisc.steps import STEPS
from colsurf.codes.slender.length import RECOMMENDED_WORDS, FixedEnd, recommended_k
from colsurf.codes.slender.magnifier import (
    Sway,
    euler_load,
    has_only_Q,
    magnified_by_parts,
    magnifier,
    nearness_to_buckling,
    one_if_unstable,
    storey_load_ratio,
)
from colsurf.codes.slender.method import (
    Actions,
    Column,
    Method,
    Response,
    Shape,
    end_ratio,
    max_moment,
    stability,
)
from colsurf.doubts import Doubt

STIFFNESS_REDUCTION = 0.64  # I1.5: on EIeff, in the analysis

_UNSYMMETRICAL = Doubt(
    "method",
    "the Pn of I2 is for doubly symmetrical members, and this one can also buckle by twisting",
    "check its flexural-torsional buckling by other means",
)


def fixed_end_k(braced: bool) -> FixedEnd:
    """Commentary, Table C-A-7.1: the design values."""
    return FixedEnd(0.65, 0.8) if braced else FixedEnd(1.2, 2.1)


def concrete_stiffness_factor(steel_ratio: float, is_filled: bool) -> float:
    """I2.2b: C3, for a filled member; and I2.1b: C1, for an encased one."""
    if is_filled:
        return min(0.45 + 3 * steel_ratio, 0.9)
    return min(0.25 + 3 * steel_ratio, 0.7)


def stiffness_factor_of(column: Column, steel: Shape) -> float:
    """C1 or C3 of a column, with the steel ratio of the shape and the bars together."""
    return concrete_stiffness_factor((steel.area + column.Ast) / column.Ag, steel.is_filled)


def effective_stiffness(column: Column, steel: Shape) -> float:
    """I2.1b and I2.2b: EIeff."""
    return steel.EI + steel.bar_EI + stiffness_factor_of(column, steel) * steel.concrete_EI


def length_effect(Pno: float, Pe: Array) -> Array:
    """I2.1b: Pn / Pno."""
    return np.where(Pno <= 2.25 * Pe, 0.658 ** (Pno / Pe), 0.877 * Pe / Pno)


def moment_gradient_factor(actions: Actions, braced: Array) -> Array:
    """(A-8-4): Cm, from the moments with no translation, or from the whole where there are none."""
    non_sway = np.where(braced, actions.ends, actions.ends - actions.sway)
    ends = np.where(non_sway.any(0), non_sway, actions.ends)
    return 0.6 + 0.4 * end_ratio(ends, actions.uniform)


def storey_ratio_from_Q(Q: Array) -> Array:
    """(A-8-7) and (A-8-8): Pstory/Pe,story, with the minimum RM."""
    return Q / 0.85


def sway_limit(B2: Array, k: Array) -> dict[str, Array]:
    """Appendix 7.2.1: a K above 1 belongs to the effective length method, which applies up to B2 = 1.5."""
    return {"delta_s over 1.5": np.where(k > 1, B2 / 1.5, 0)}


def added_axial_force(B2: Array | float, P_lt: Array) -> Array:
    """(A-8-2): Pr = Pnt + B2 Plt, less the first-order force."""
    return (one_if_unstable(B2) - 1) * P_lt


@dataclass(frozen=True)
class AISCMethod(Method):
    interaction: str = "A-C-B"  # the commentary's simplified method; or "H1", or the true "surface"
    moments: str = "first-order"  # or "second-order", where the analysis includes P-δ and P-Δ

    needs_sway_part = True
    needs_sway_P = True
    buckling_share = STIFFNESS_REDUCTION
    steps = STEPS
    k_formula = RECOMMENDED_WORDS
    CHOICES: ClassVar = {
        "interaction": ("A-C-B", "H1", "surface"),
        "moments": ("first-order", "second-order"),
    }
    LIMITS: ClassVar = {"delta_s over 1.5": ("B2", 1.5)}

    @property
    def uses_sustained(self) -> bool:
        return False

    @property
    def interaction_rule(self) -> str | None:
        return None if self.interaction == "surface" else self.interaction

    def effective_length(self, top: float, bottom: float, braced: bool) -> float:
        return recommended_k(top, bottom, braced, fixed_end_k(braced))

    def respond(self, column: Column, actions: Actions) -> Response:
        steel = column.steel
        assert steel
        P = actions.compression
        EI = np.full_like(P, effective_stiffness(column, steel))
        Pe = euler_load(EI, column.effective_length)
        axial = length_effect(steel.Pno, Pe)

        is_amplified = (self.moments == "first-order") & ((P > 0) | ~column.braced)
        Pe1 = STIFFNESS_REDUCTION * euler_load(EI, column.braced_length)  # (A-8-5)
        load_ratio = np.where(is_amplified, P / Pe1, 0)
        Cm = moment_gradient_factor(actions, column.braced)
        B1 = magnifier(Cm, load_ratio)  # (A-8-3)
        sway = self._sway(column, actions, Pe)
        unstable = np.isinf(B1 + sway.delta_s)
        moments = magnified_by_parts(actions, column.braced, B1, sway.delta_s)  # (A-8-1)

        working = {
            "EI": EI,
            "Pc": Pe,
            "axial": axial,
            "Cm": Cm,
            "delta": B1,
            "Mc": max_moment(moments, unstable),
            **sway.working,
        }
        return Response(
            plain=moments,
            least=moments,
            slender=is_amplified,
            limits=stability(unstable) | sway.limits,
            working=working,
            axial=axial,
            buckling=nearness_to_buckling(load_ratio, sway.delta_s),
            added_P=added_axial_force(sway.delta_s, actions.P_sway),
            doubts=() if column.symmetrical else (_UNSYMMETRICAL,),
            steps={**steel.steps, "C": stiffness_factor_of(column, steel), "Pe1": Pe1},
        )

    def _sway(self, column: Column, actions: Actions, Pe: Array) -> Sway:
        """(A-8-6): B2."""
        if column.braced.all():
            return Sway()
        if self.moments == "second-order":
            return Sway(working={"delta_s": np.ones_like(Pe)})
        if has_only_Q(actions):
            storey_ratio = storey_ratio_from_Q(actions.storey["Q"])
        else:
            storey_ratio = storey_load_ratio(actions, Pe, "Q; or ") / STIFFNESS_REDUCTION
        B2 = magnifier(1, storey_ratio)
        return Sway(B2, sway_limit(B2, column.k), {"delta_s": B2})
