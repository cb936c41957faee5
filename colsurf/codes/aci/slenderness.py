"""ACI 318's moment magnification. `ratio` is M1/M2, positive in single curvature."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from colsurf.arrays import Array, divide
from colsurf.codes.aci.steps import STEPS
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
    NEGLIGIBLE,
    Actions,
    Column,
    Method,
    Response,
    Steps,
    max_moment,
    slenderness_at_most,
    stability,
)
from colsurf.errors import InputError
from colsurf.units import SYSTEMS

PHI_K = 0.75  # 6.6.4.5.2 and 6.6.4.6.2: on the buckling load


def short_column_limit(ratio: Array, braced: Array) -> Array:
    """6.2.5.1: up to this kl/r, slenderness may be neglected."""
    return np.where(braced, np.minimum(34 - 12 * ratio, 40), 22.0)


def stiffness(formula: str, column: Column, P: Array, M: Array) -> Array:
    """6.6.4.4.4: (EI)eff, before creep."""
    gross = np.full_like(P, column.Ec * column.Ig)
    if formula == "a":
        return 0.4 * gross
    if formula == "b":
        return 0.2 * gross + column.Es * column.Ise
    return gross * cracked_inertia_ratio(column, P, M)


def cracked_inertia_ratio(column: Column, P: Array, M: Array) -> Array:
    """Table 6.6.3.1.1(b): I / Ig."""
    by_steel = 0.8 + 25 * column.Ast / column.Ag
    by_loading = 1 - divide(M, P * column.h) - 0.5 * P / column.Po
    return np.clip(by_steel * by_loading, 0.35, 0.875)


def moment_gradient_factor(ratio: Array, year: int) -> Array:
    """6.6.4.5.3: Cm. Its floor is kept through 2008, as sources differ on when it was dropped."""
    Cm = 0.6 + 0.4 * ratio
    return np.maximum(Cm, 0.4) if year <= 2008 else Cm


def minimum_moment(P: Array, h: float, us: bool) -> Array:
    """6.6.4.5.4: M2,min."""
    return P * ((0.6 if us else 15) + 0.03 * h)


def minimum_moment_by_edition(P: Array, column: Column) -> Array:
    """M2,min of the edition that the section follows, whatever its own units are."""
    edition = SYSTEMS[column.edition or column.units.name]
    scale = column.units.mm / edition.mm
    return minimum_moment(P, column.h * scale, edition.is_us) / scale


def stability_index_limit(Q: Array) -> dict[str, Array]:
    """6.6.4.6.2: δs may come from Q only up to 1.5."""
    return {"Q over 1/3": 3 * Q}


def second_order_limit(second_order: Array, first_order: Array) -> dict[str, Array]:
    """6.2.5.3, from 2008."""
    return {"1.4 limit": divide(second_order, first_order) / 1.4}


def slenderness_limit(slenderness: Array, P: Array) -> dict[str, Array]:
    """10.11.5 of 2002 and 2005."""
    return slenderness_at_most(100, slenderness, P)


def gravity_sway_limit(storey_ratio: Array, beta_ds: float, beta_dns: Array) -> dict[str, Array]:
    """10.13.6 of 2002 and 2005: δs is at most 2.5, with the creep of the axial load in its stiffness."""
    with_creep = with_axial_creep(storey_ratio, beta_ds, beta_dns)
    return {"delta_s over 2.5": magnifier(1, with_creep) / 2.5}


@dataclass(frozen=True)
class ACIMagnifier(Method):
    year: int
    EI: str = "b"  # the formula of 6.6.4.4.4
    radius: str = "gross"  # 6.2.5.2; "approximate" is 0.3 h, or 0.25 D
    Cm_at_minimum: str = "one"  # 6.6.4.5.4 also allows that of the real "ends"
    limit: str = "everywhere"  # where the limit of 1.4 applies; the 2025 edition has it at the "ends" alone
    sustained_shear: float = 0.0  # βds
    negligible: str = "single"  # the code gives no M1/M2 for moments that are all but zero

    FIXED = ("year",)
    needs_sway_part = True
    buckling_share = PHI_K
    steps = STEPS
    CHOICES: ClassVar = {
        "EI": ("a", "b", "c"),
        "radius": ("gross", "approximate"),
        "Cm_at_minimum": ("one", "ends"),
        "limit": ("everywhere", "ends"),
        "negligible": NEGLIGIBLE,
    }
    WORDS: ClassVar = {
        ("EI", "a"): "EI = a: 0.4 Ec Ig",
        ("EI", "b"): "EI = b: 0.2 Ec Ig + Es Ise",
        ("EI", "c"): "EI = c: Ec I, with I from the load",
        ("radius", "gross"): "r of the gross section",
        ("radius", "approximate"): "r = 0.3 h or 0.25 D",
        ("Cm_at_minimum", "one"): "Cm = 1 where the minimum moment governs",
        ("Cm_at_minimum", "ends"): "Cm from the actual end moments",
        ("limit", "everywhere"): (
            "second-order moments limited to 1.4 times first-order along the whole member, if the edition "
            "has that limit"
        ),
        ("limit", "ends"): "second-order moments limited to 1.4 times first-order at the ends",
    }
    LIMITS: ClassVar = {
        "1.4 limit": ("the maximum second-order moment divided by M, or by Mmin if that is greater", 1.4),
        "delta_s over 2.5": ("δs with the creep of the axial load", 2.5),
    }

    def __post_init__(self) -> None:
        if self.EI == "c" and self.year < 2008:
            raise InputError('this code has no third formula for EI; choose "a" or "b"')

    def effective_length(self, top: float, bottom: float, braced: bool) -> float:
        """6.6.4.4.3."""
        return chart_k(top, bottom, braced)

    def respond(self, column: Column, actions: Actions) -> Response:
        P = actions.compression
        r = radius_of_gyration(column, self.radius)
        slenderness = column.effective_length / r
        limit = short_column_limit(actions.ratio, column.braced)
        slender = (slenderness > limit) & ((P > 0) | ~column.braced)
        M_min = minimum_moment_by_edition(P, column)
        short_term_EI = stiffness(self.EI, column, actions.P, np.maximum(actions.M, M_min))

        # 6.6.4.6: sway is magnified at the ends. From there on the member is taken as braced.
        sway = self._sway(column, actions, short_term_EI, slender)
        swayed = after_sway(actions, sway.delta_s)

        # 6.6.4.5: along the length. The minimum moment is part of this clause, so a short member has none.
        EI = short_term_EI / (1 + column.sustained)
        Pc = euler_load(EI, column.braced_length)
        load_ratio = np.where(slender, P / (PHI_K * Pc), 0)
        Cm = moment_gradient_factor(swayed.ratio, self.year)
        along = along_length(actions, swayed, Cm, load_ratio, np.where(slender, M_min, 0), self.Cm_at_minimum)

        unstable = np.isinf(along.delta + sway.delta_s)
        first_order = np.where(slender, np.maximum(actions.M, M_min), actions.M)
        limits = sway.limits | stability(unstable) | self._limit(along.design, first_order, slenderness, P)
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

    def _limit(self, moments: Array, first_order: Array, slenderness: Array, P: Array) -> dict[str, Array]:
        """The edition's bound on the whole method."""
        if self.year < 2008:
            return slenderness_limit(slenderness, P)
        limited = moments[:2] if self.limit == "ends" else moments
        return second_order_limit(max_moment(limited), first_order)

    def _sway(self, column: Column, actions: Actions, short_term_EI: Array, slender: Array) -> Sway:
        """6.6.4.6.2."""
        if column.braced.all():
            return Sway()
        Pc = euler_load(short_term_EI / (1 + self.sustained_shear), column.effective_length)
        if has_only_Q(actions):
            storey_ratio = np.where(slender, actions.storey["Q"], 0)
            limits = stability_index_limit(storey_ratio)
        else:
            storey_ratio = np.where(slender, storey_load_ratio(actions, Pc, "Q; or ") / PHI_K, 0)
            limits = {}
        if self.year < 2008:
            limits |= gravity_sway_limit(storey_ratio, self.sustained_shear, column.sustained)
        delta_s = magnifier(1, storey_ratio)
        return Sway(delta_s, limits, {"Pc_sway": Pc, "delta_s": delta_s})
