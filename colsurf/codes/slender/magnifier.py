"""What the standards' moment magnifiers have in common. Each standard brings its own numbers.

Moments here are intervals: the minimum and the maximum moment, as an array (2, n) for n loads. "Stations"
are the top, the bottom and the span, so the moments of a whole member are (3, 2, n).
"""

from typing import NamedTuple

import numpy as np

from colsurf.arrays import Array, divide
from colsurf.codes.slender.method import (
    EITHER_WAY,
    Actions,
    Column,
    at_least,
    interval,
    larger_end,
    max_moment,
    outward,
)
from colsurf.errors import InputError


class Sway(NamedTuple):
    """The outcome of a method's step for sway. A braced member has the defaults."""

    delta_s: Array | float = 1.0
    limits: dict[str, Array] = {}  # noqa: RUF012
    working: dict[str, Array] = {}  # noqa: RUF012


def euler_load(EI: Array | float, length: Array) -> Array:
    return np.pi**2 * EI / length**2


def radius_of_gyration(column: Column, choice: str) -> float:
    """ACI 318, 6.2.5.2, CSA A23.3, 10.14.2, and AS 3600, 10.5.2, allow the same two approximations."""
    if choice == "approximate" and column.shape == "rectangle":
        return 0.3 * column.h
    if choice == "approximate" and column.shape == "circle":
        return 0.25 * column.h
    return column.radius


def magnifier(Cm: Array | float, load_ratio: Array) -> Array:
    """δ = Cm/(1 − load_ratio) ≥ 1. It is infinite once `load_ratio` reaches 1.

    The caller includes its standard's stiffness reduction, so under ACI `load_ratio` is P/(0.75 Pc).
    """
    spare = np.maximum(1 - load_ratio, 0)
    return np.maximum(divide(Cm, spare, np.inf), 1)


def one_if_unstable(delta: Array | float) -> Array:
    """δ, with 1 in place of infinity. An unstable member fails anyway, so its moments are not magnified."""
    return np.where(np.isinf(delta), 1.0, delta)


def nearness_to_buckling(load_ratio: Array, delta_s: Array | float) -> Array:
    """The member's load, or its storey's, over that at which it is unstable."""
    return np.maximum(load_ratio, 1 - 1 / delta_s)


def has_only_Q(actions: Actions) -> bool:
    return "Q" in actions.storey and {"sum_P", "sum_P_ratio"}.isdisjoint(actions.storey)


def storey_load_ratio(actions: Actions, Pc: Array, otherwise: str = "") -> Array:
    """ΣP/ΣPc, where Pc is this member's. `otherwise` goes into the error, such as "Q; or "."""
    sum_P = _storey_sum(actions, "sum_P", actions.P)
    sum_Pc = _storey_sum(actions, "sum_Pc", Pc)
    if sum_P is None or sum_Pc is None:
        raise InputError(
            f"a sway member needs its storey's data: {otherwise}sum_P and sum_Pc; or sum_P_ratio and "
            "sum_Pc_ratio (--storey-data). If the moments already include P-Δ, check it as braced"
        )
    return divide(np.maximum(sum_P, 0), sum_Pc, np.inf)


def _storey_sum(actions: Actions, name: str, own: Array) -> Array | None:
    if name in actions.storey:
        return actions.storey[name]
    if f"{name}_ratio" in actions.storey:
        return actions.storey[f"{name}_ratio"] * own
    return None


def after_sway(actions: Actions, delta_s: Array | float) -> Actions:
    """The actions with Mns + δs Ms at each end. The moments between the ends may grow by as much."""
    growth = (one_if_unstable(delta_s) - 1) * actions.sway
    along = actions.along + abs(growth).max(0) * EITHER_WAY
    return actions._replace(ends=actions.ends + growth, along=along)


def steps_after_sway(column: Column, swayed: Actions) -> dict[str, Array]:
    """The values that a report shows for a sway member."""
    if column.braced.all() and column.other.braced.all():
        return {}
    return {"M_top_swayed": swayed.ends[0], "M_bottom_swayed": swayed.ends[1], "swayed_ratio": swayed.ratio}


class AlongLength(NamedTuple):
    plain: Array  # the magnified moments at the three stations, with no minimum moment
    design: Array  # the same, with the minimum moment
    Cm: Array
    delta: Array

    def working(self, M_min: Array, unstable: Array) -> dict[str, Array]:
        Mc = max_moment(self.design, unstable)
        return {"Cm": self.Cm, "delta": self.delta, "Mmin": M_min, "Mc": Mc}


def along_length(
    first_order: Actions, swayed: Actions, Cm: Array, load_ratio: Array, M_min: Array, Cm_at_minimum: str
) -> AlongLength:
    """δ acts on the larger end moment after sway, or on M_min where that is greater."""
    top, bottom = map(interval, first_order.ends, swayed.ends)
    span = outward(swayed.M2, one_if_unstable(magnifier(Cm, load_ratio)))

    # The minimum moment has a δ of its own, because the standard may require Cm = 1 for it.

    under_minimum = abs(swayed.M2).max(0) < M_min
    if Cm_at_minimum == "one":
        Cm = np.where(under_minimum, 1.0, Cm)
    delta = magnifier(Cm, load_ratio)
    design_span = at_least(span, np.where(under_minimum, one_if_unstable(delta) * M_min, 0))
    return AlongLength(
        plain=np.array([top, bottom, span]), design=np.array([top, bottom, design_span]), Cm=Cm, delta=delta
    )


def with_axial_creep(nearness: Array, beta_used: Array | float, beta_of_axial_load: Array) -> Array:
    """P/Pc with the creep of the axial load, if that is more than the creep that `nearness` has.

    Pc is proportional to 1/(1 + βd), so P/Pc is proportional to 1 + βd.
    """
    return nearness * (1 + np.maximum(beta_of_axial_load, beta_used)) / (1 + beta_used)


def magnified_by_parts(actions: Actions, braced: Array, delta: Array, delta_s: Array | float) -> Array:
    """δ Mns + δs Ms at the three stations, as in AASHTO 4.5.3.2.2b and AISC 360 (A-8-1)."""
    sway = np.where(braced, 0, actions.sway)
    non_sway = actions.ends - sway
    on_non_sway = one_if_unstable(delta)
    # Where the parts are not told apart, each moment is taken as the one that grows more.
    on_sway = np.where(
        non_sway.any(0), one_if_unstable(delta_s), np.maximum(on_non_sway, one_if_unstable(delta_s))
    )

    ends = np.where(braced, actions.ends, on_non_sway * non_sway + on_sway * sway)
    top, bottom = map(interval, actions.ends, ends)

    # In the span, the larger end moments of the two parts add, and the sum acts in the sense of each.
    max_sway = abs(sway).max(0)
    total = on_non_sway * abs(non_sway).max(0) + on_sway * max_sway
    lowest, highest = interval(*larger_end(non_sway), *larger_end(sway))
    low = np.where(lowest < 0, -total, total)  # negative if either part is negative
    high = np.where(highest > 0, total, -total)  # positive if either part is positive
    from_ends = np.array([low, high])

    # If the shape of the moments is not known, all take δ, and the sway part takes what δs has beyond that.
    beyond = np.maximum(on_sway - on_non_sway, 0) * max_sway
    from_all = outward(actions.along, on_non_sway) + beyond * EITHER_WAY
    has_unknown_shape = actions.uniform
    span = np.where(has_unknown_shape, from_all, from_ends)

    # On an unsymmetrical section, less moment about one axis can be worse. So the interval also includes the
    # first-order moments, down to the one at mid-height.
    at_mid_height = actions.ends.mean(0)
    return np.array([top, bottom, interval(*span, *larger_end(actions.ends), at_mid_height)])
