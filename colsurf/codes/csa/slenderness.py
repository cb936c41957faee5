"""CSA A23.3's moment magnification, 10.15 and 10.16. `ratio` is M1/M2, positive in single curvature."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from colsurf.arrays import Array, divide
from colsurf.codes.csa.steps import STEPS
from colsurf.codes.slender.length import chart_k
from colsurf.codes.slender.magnifier import (
    Sway,
    after_sway,
    along_length,
    euler_load,
    has_only_Q,
    magnifier,
    nearness_to_buckling,
    radius_of_gyration,
    steps_after_sway,
    storey_load_ratio,
    with_axial_creep,
)
from colsurf.codes.slender.method import (
    Actions,
    Column,
    Method,
    Response,
    Steps,
    slenderness_at_most,
    stability,
)

PHI_M = 0.75  # 10.15.3.1: on the buckling load


def short_column_limit(ratio: Array, relative_load: Array, braced: Array) -> Array:
    """10.15.2, where `relative_load` is Pf/(f'c Ag). A sway member is never short."""
    limit = divide(25 - 10 * np.maximum(ratio, -0.5), np.sqrt(relative_load), np.inf)
    return np.where(braced, limit, 0)


def stiffness(formula: str, column: Column) -> float:
    """10.15.3.1, before creep."""
    gross = column.Ec * column.Ig
    return 0.4 * gross if formula == "a" else 0.2 * gross + column.Es * column.Ise


def minimum_moment(P: Array, h: float, mm: float) -> Array:
    """10.15.3.1. `mm` is the size of the unit of length."""
    return P * (15 / mm + 0.03 * h)


def moment_gradient_factor(ratio: Array) -> Array:
    """10.15.3.2: Cm."""
    return np.maximum(0.6 + 0.4 * ratio, 0.4)


def slenderness_limit(slenderness: Array, P: Array) -> dict[str, Array]:
    """10.13.2."""
    return slenderness_at_most(100, slenderness, P)


def storey_ratio_from_Q(Q: Array) -> tuple[Array, dict[str, Array]]:
    """10.16.3: what δs = 1/(1 − …) takes, and the limit on finding it so."""
    return 1.2 * Q, {"Q over 1/3": 3 * Q}


def along_length_limit(relative_load: Array) -> Array:
    """10.16.4: past this l/r, a sway member is magnified along its length too."""
    return divide(35, np.sqrt(relative_load), np.inf)


def gravity_sway_limit(storey_ratio: Array, shear_beta_d: float, axial_beta_d: Array) -> dict[str, Array]:
    """10.16.5: δs is at most 2.5, with the creep of the axial load in its stiffness."""
    with_creep = with_axial_creep(storey_ratio, shear_beta_d, axial_beta_d)
    return {"delta_s over 2.5": magnifier(1, with_creep) / 2.5}


@dataclass(frozen=True)
class CSAMagnifier(Method):
    EI: str = "b"
    radius: str = "gross"  # 10.14.2; "approximate" is 0.3 h, or 0.25 D
    Cm_at_minimum: str = "one"  # or that of the real "ends"
    sustained_shear: float = 0.0  # βd of the storey's shear

    needs_sway_part = True
    buckling_share = PHI_M
    unconfirmed = (
        "CSA's formulas for slenderness were not seen in the standard; confirm them against your copy"
    )
    steps = STEPS
    CHOICES: ClassVar = {
        "EI": ("a", "b"),
        "radius": ("gross", "approximate"),
        "Cm_at_minimum": ("one", "ends"),
    }
    WORDS: ClassVar = {
        ("EI", "a"): "EI = a: 0.4 Ec Ig",
        ("EI", "b"): "EI = b: 0.2 Ec Ig + Es Ist",
        ("radius", "gross"): "r of the gross section",
        ("radius", "approximate"): "r = 0.3 h or 0.25 D",
        ("Cm_at_minimum", "one"): "Cm = 1 where the minimum moment governs",
        ("Cm_at_minimum", "ends"): "Cm from the actual end moments",
    }
    LIMITS: ClassVar = {"delta_s over 2.5": ("δs with the creep of the axial load", 2.5)}

    def effective_length(self, top: float, bottom: float, braced: bool) -> float:
        return chart_k(top, bottom, braced)

    def respond(self, column: Column, actions: Actions) -> Response:
        P = actions.compression
        relative_load = P / (column.fc * column.Ag)
        r = radius_of_gyration(column, self.radius)
        slenderness = column.effective_length / r
        M_min = minimum_moment(P, column.h, column.units.mm)
        ratio = np.where(actions.M < M_min, 1, actions.ratio)
        limit = short_column_limit(ratio, relative_load, column.braced)
        slender = slenderness > limit
        short_term_EI = stiffness(self.EI, column)

        sway = self._sway(column, actions, short_term_EI, relative_load)
        swayed = after_sway(actions, sway.delta_s)

        is_long = column.length / r > along_length_limit(relative_load)
        EI = short_term_EI / (1 + column.sustained)
        Pc = euler_load(EI, column.braced_length)
        is_magnified = np.where(column.braced, slender, is_long)
        load_ratio = np.where(is_magnified, P / (PHI_M * Pc), 0)
        Cm = moment_gradient_factor(swayed.ratio)
        applied_minimum = np.where(slender & column.braced, M_min, 0)
        along = along_length(actions, swayed, Cm, load_ratio, applied_minimum, self.Cm_at_minimum)

        unstable = np.isinf(along.delta + sway.delta_s)
        limits = sway.limits | stability(unstable) | slenderness_limit(slenderness, P)
        working = {
            "slenderness": slenderness,
            "limit": limit,
            "EI": EI,
            "Pc": Pc,
            **along.working(M_min, unstable),
            **sway.working,
        }
        buckling = nearness_to_buckling(load_ratio, sway.delta_s)
        steps: Steps = {"r": r, "short_term_EI": short_term_EI, **steps_after_sway(column, swayed)}
        return Response(
            plain=along.plain,
            least=along.design,
            slender=slender,
            limits=limits,
            working=working,
            buckling=buckling,
            steps=steps,
        )

    def _sway(self, column: Column, actions: Actions, short_term_EI: float, relative_load: Array) -> Sway:
        """10.16.3."""
        if column.braced.all():
            return Sway()
        Pc = euler_load(short_term_EI / (1 + self.sustained_shear), column.effective_length)
        if has_only_Q(actions):
            storey_ratio, limits = storey_ratio_from_Q(actions.storey["Q"])
        else:
            storey_ratio = storey_load_ratio(actions, Pc, "Q; or ") / PHI_M
            limits = {}
        limits |= gravity_sway_limit(storey_ratio, self.sustained_shear, column.sustained)
        delta_s = magnifier(1, storey_ratio)
        working = {"Pc_sway": Pc, "delta_s": delta_s, "along_limit": along_length_limit(relative_load)}
        return Sway(delta_s, limits, working)
