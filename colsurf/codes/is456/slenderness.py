"""IS 456:2000, 25 and 39.7: additional moments."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from colsurf.arrays import Array
from colsurf.codes.is456.steps import STEPS
from colsurf.codes.slender.length import RECOMMENDED_WORDS, FixedEnd, recommended_k
from colsurf.codes.slender.magnifier import euler_load
from colsurf.codes.slender.method import (
    Actions,
    Column,
    Method,
    Response,
    at_ends,
    at_least,
    equivalent,
    interval,
    max_moment,
    outward,
    stability,
)

SLENDER_FROM = 12  # 25.1.2: le/D


def fixed_end_k(braced: bool) -> FixedEnd:
    """Table 28."""
    return FixedEnd(0.65, 0.8) if braced else FixedEnd(1.2, 2.0)


def depth(column: Column) -> float:
    """25.1.2 knows only rectangles and circles. Another shape is taken as a rectangle of the same radius."""
    return min(column.h, 12**0.5 * column.radius) if column.shape == "other" else column.h


def slenderness_ratio(column: Column) -> Array:
    """25.1.2: le/D."""
    return column.effective_length / depth(column)


def is_slender(column: Column, axes: str) -> Array:
    """25.1.2: a member is short only if it is so about both axes. Some take "each" axis by itself."""
    about_this = slenderness_ratio(column) >= SLENDER_FROM
    about_other = slenderness_ratio(column.other) >= SLENDER_FROM
    return about_this | about_other if axes == "both" else about_this


def length_limit(column: Column, P: Array) -> dict[str, Array]:
    """25.3.1."""
    return {"length over 60 D": np.where(P > 0, column.length / (60 * depth(column)), 0)}


def cantilever_limit(column: Column, P: Array) -> dict[str, Array]:
    """25.3.2. An end is taken as unrestrained where the member sways with a cantilever's k or more."""
    is_cantilever = ~column.braced & (column.k >= 2)
    longest = 100 * depth(column.other) ** 2 / depth(column)
    return {"cantilever over 100 b²/D": np.where(is_cantilever & (P > 0), column.length / longest, 0)}


def minimum_eccentricity(length: Array, D: float, mm: float) -> Array:
    """25.4. `mm` is the size of the unit of length."""
    return np.maximum(length / 500 + D / 30, 20 / mm)


def pure_axial_capacity(column: Column) -> float:
    """39.6: Puz."""
    return 0.45 * column.fc * (column.Ag - column.Ast) + 0.75 * column.fy * column.Ast


def balanced_load(column: Column) -> float:
    """39.7.1.1: Pb, at a strain of 0.002 in the outer bars, in the sense that gives the greater k."""
    return float(column.at_strain(0.002)[0].max())


def reduction_factor(column: Column, P: Array) -> Array:
    """39.7.1.1: k."""
    Puz = pure_axial_capacity(column)
    Pb = balanced_load(column)
    return np.clip((Puz - P) / (Puz - Pb), 0, 1)


def additional_eccentricity(le: Array, D: float) -> Array:
    """39.7.1."""
    return le**2 / (2000 * D)


def initial_moments(actions: Actions, braced: Array) -> Array:
    """39.7.1, note 2: intervals at the three stations, before the additional moment."""
    span = np.where(braced, equivalent(actions), actions.along)
    return np.array([*at_ends(actions.ends), span])


def total_moments(initial: Array, actions: Actions, Ma: Array, braced: Array) -> Array:
    """39.7.1, note 2. A sway member takes Ma at its ends too, and no total is under the larger end moment."""
    at_an_end = np.where(braced, 0, Ma)
    top = outward(initial[0], 1, at_an_end)
    bottom = outward(initial[1], 1, at_an_end)
    span = interval(*outward(initial[2], 1, Ma), *actions.M2)
    return np.array([top, bottom, span])


def with_minimum(initial: Array, M_min: Array) -> Array:
    """25.4. It can act either way only where the moment is under it."""
    return at_least(initial, np.where(abs(initial).max(1) < M_min, M_min, 0))


@dataclass(frozen=True)
class AdditionalMoments(Method):
    Kr: float | None = None  # 39.7.1.1's k, in place of its formula
    axes: str = "both"  # 25.1.2 calls the whole member slender; some take "each" axis by itself

    steps = STEPS
    k_formula = RECOMMENDED_WORDS
    unconfirmed = "IS 456's method for slenderness was read in a rough scan; confirm it against your copy"
    uses_storey = False
    max_braced_Q = 0.04  # E-2
    CHOICES: ClassVar = {"axes": ("both", "each")}
    WORDS: ClassVar = {
        ("axes", "both"): "a slender member has additional moments about both axes",
        ("axes", "each"): "additional moments only about a slender axis",
    }

    @property
    def uses_sustained(self) -> bool:
        return False

    def effective_length(self, top: float, bottom: float, braced: bool) -> float:
        return recommended_k(top, bottom, braced, fixed_end_k(braced))

    def respond(self, column: Column, actions: Actions) -> Response:
        P = actions.compression
        slenderness = slenderness_ratio(column)
        slender = is_slender(column, self.axes) & (P > 0)

        Kr = reduction_factor(column, P) if self.Kr is None else np.full_like(P, self.Kr)
        e2 = np.where(slender, Kr * additional_eccentricity(column.effective_length, depth(column)), 0)
        M_min = P * minimum_eccentricity(column.length, column.h, column.units.mm)
        initial = initial_moments(actions, column.braced)
        plain = total_moments(initial, actions, P * e2, column.braced)
        design = total_moments(with_minimum(initial, M_min), actions, P * e2, column.braced)

        # 39.7 has no buckling load of its own, but nothing carries more than the uncracked member does.
        Pc = euler_load(column.Ec * column.Ig + column.Es * column.Ise, column.effective_length)
        unstable = Pc <= P
        limits = stability(unstable) | length_limit(column, P) | cantilever_limit(column, P)
        working = {
            "slenderness": slenderness,
            "limit": np.full_like(P, SLENDER_FROM),
            "Kr": Kr,
            "e2": e2,
            "Pc": Pc,
            "Mmin": M_min,
            "Mc": max_moment(design, unstable),
        }
        steps = {"D": depth(column), "Puz": pure_axial_capacity(column), "P_balanced": balanced_load(column)}
        return Response(
            plain=plain,
            least=design,
            slender=slender,
            limits=limits,
            working=working,
            buckling=P / Pc,
            steps=steps,
        )
