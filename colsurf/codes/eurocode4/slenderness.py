"""EN 1994-1-1:2004, 6.7.3.3 to 6.7.3.5: the end moments and a bow, each amplified."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from colsurf.arrays import Array
from colsurf.codes.eurocode2.slenderness import effective_length_factor
from colsurf.codes.eurocode2.steps import K_FORMULA
from colsurf.codes.eurocode4.steps import STEPS
from colsurf.codes.slender.magnifier import (
    euler_load,
    has_only_Q,
    magnifier,
    one_if_unstable,
    storey_load_ratio,
)
from colsurf.codes.slender.method import (
    EITHER_WAY,
    Actions,
    Column,
    Method,
    Response,
    Shape,
    interval,
    max_moment,
    outward,
    slenderness_at_most,
    stability,
)


def crept_stiffness(steel: Shape, creep: float, sustained: Array) -> Array:
    """(6.41): the concrete's Ec,eff Ic."""
    return steel.concrete_EI / (1 + creep * sustained)


def relative_slenderness(steel: Shape, concrete_EI: Array, length: Array) -> Array:
    """(6.39) and (6.40)."""
    EI = steel.EI + steel.bar_EI + 0.6 * concrete_EI
    return np.sqrt(steel.Pno / euler_load(EI, length))


def slenderness_limit(slenderness: Array, N: Array) -> dict[str, Array]:
    """(6.28)."""
    return slenderness_at_most(2, slenderness, N)


def second_order_stiffness(steel: Shape, concrete_EI: Array) -> Array:
    """(6.42): (EI)eff,II."""
    return 0.9 * (steel.EI + steel.bar_EI + 0.5 * concrete_EI)


def may_neglect_second_order(load_ratio: Array) -> Array:
    """6.7.3.4(3) and 5.2.1(3): where the critical load is at least ten times NEd."""
    return load_ratio <= 0.1


def equivalent_moment_factor(ratio: Array) -> Array:
    """Table 6.4: β."""
    return np.maximum(0.66 + 0.44 * ratio, 0.44)


def amplified_moments(actions: Actions, delta_s: Array, k: Array) -> Array:
    """6.7.3.4(5): intervals at the three stations. In the span, k acts on the maximum moment after sway."""
    top, bottom = (outward(interval(end), delta_s) for end in actions.ends)
    return np.array([top, bottom, outward(actions.M2, delta_s * k)])


def with_imperfections(stations: Array, from_tilt: Array, k: Array, from_bow: Array) -> Array:
    """6.7.3.4(4): either way. The frame's tilt adds to the end moments, and the bow acts in the span."""
    added = np.array([from_tilt, from_tilt, k * from_tilt + from_bow])
    return stations + added[:, None] * EITHER_WAY


def sway_load_ratio(actions: Actions, Ncr: Array) -> Array:
    """5.2.1(3): 1/αcr. It is the member's own, or its storey's if that is given and is greater."""
    own = actions.compression / Ncr
    if not actions.storey:
        return own
    of_storey = actions.storey["Q"] if has_only_Q(actions) else storey_load_ratio(actions, Ncr, "Q; or ")
    return np.maximum(own, of_storey)


def sway_eccentricity(column: Column, sways: Array, tilt: float) -> Array:
    """5.3.2.2: at each end. It is the frame's tilt times L for a cantilever, and times L/2 where k is 1."""
    return np.where(sways, tilt * column.effective_length / 2, 0)


def buckling_curve(column: Column, steel: Shape) -> str:
    """Table 6.5."""
    if not steel.is_filled:
        return "b" if steel.is_strong else "c"
    concrete = column.Ag - steel.area - column.Ast
    return "b" if steel.has_inner_shape or column.Ast > 0.03 * concrete else "a"


def member_imperfection(curve: str, length: Array) -> Array:
    """Table 6.5: the bow."""
    return length / {"a": 300, "b": 200, "c": 150}[curve]


def reduction_factor(curve: str, slenderness: Array) -> Array:
    """6.7.3.5(2): χ, by EN 1993-1-1, 6.3.1.2."""
    alpha = {"a": 0.21, "b": 0.34, "c": 0.49}[curve]
    Phi = 0.5 * (1 + alpha * (slenderness - 0.2) + slenderness**2)
    return np.minimum(1 / (Phi + np.sqrt(Phi**2 - slenderness**2)), 1)


def plastic_resistance(steel: Shape) -> float:
    """(6.30): Npl,Rd."""
    return steel.steel_force + steel.concrete_force + steel.bar_force


def confined_resistance(steel: Shape, fck: float, slenderness: Array) -> Array:
    """(6.33) to (6.35), with no eccentricity. It applies to a round tube up to a slenderness of 0.5."""
    eta_a = 0.25 * (3 + 2 * slenderness)
    eta_c = np.maximum(4.9 - 18.5 * slenderness + 17 * slenderness**2, 0)
    gain = 1 + eta_c * steel.round_wall * steel.fy / fck
    confined = eta_a * steel.steel_force + gain * steel.concrete_force + steel.bar_force
    # The clause is a permission, and a wall that confines nothing only loses by it.
    unconfined = plastic_resistance(steel)
    return np.where(slenderness <= 0.5, np.maximum(confined, unconfined), unconfined)


def is_axial(actions: Actions, h: float) -> Array:
    """6.7.3.5: no moment about either axis, but for the rounding of an analysis."""
    return np.hypot(actions.M, actions.across) < 1e-4 * h * actions.P


@dataclass(frozen=True)
class Eurocode4Method(Method):
    creep: float = 3.0  # φt; that of young concrete in dry air, so on the safe side
    second_order: str = "where needed"  # by 6.7.3.4(3); or "always"
    bow_length: str = "own"  # 6.7.3.4(4); or the "effective" length, where that is longer
    sway_imperfection: float = 0.005  # the frame's tilt, of 5.3.2.2; 0 if the moments already include it
    axial: str = "curve"  # 6.7.3.5(2), with any confinement, for a load with no moment; or the "bow" alone

    steps = STEPS
    k_formula = K_FORMULA
    unconfirmed = "EN 1994-1-1's formulas were not seen in the standard; confirm them against your copy"
    CHOICES: ClassVar = {
        "second_order": ("where needed", "always"),
        "bow_length": ("own", "effective"),
        "axial": ("curve", "bow"),
    }

    def effective_length(self, top: float, bottom: float, braced: bool) -> float:
        return effective_length_factor(top, bottom, braced)

    def respond(self, column: Column, actions: Actions) -> Response:
        steel = column.steel
        assert steel
        N = actions.compression
        concrete_EI = crept_stiffness(steel, self.creep, column.sustained)
        slenderness = relative_slenderness(steel, concrete_EI, column.effective_length)
        EI = second_order_stiffness(steel, concrete_EI)
        curve = buckling_curve(column, steel)
        longer_length = np.maximum(column.length, column.effective_length)

        # 5.2.2: sway belongs to the frame's analysis. Here its moments are first-order, so they grow.
        sways = ~column.braced | (column.k > 1)
        Ncr_sway = euler_load(EI, column.effective_length)
        sway_ratio = np.where(sways, sway_load_ratio(actions, Ncr_sway), 0)
        delta_s = self._amplification(1, sway_ratio)
        e_sway = sway_eccentricity(column, sways, self.sway_imperfection)

        # 6.7.3.4(4) and (5): within the member's own length.
        Ncr = euler_load(EI, column.length)
        beta = equivalent_moment_factor(actions.ratio)
        k = self._amplification(beta, N / Ncr)
        k_bow = self._amplification(1, N / Ncr)
        bow = member_imperfection(curve, column.length if self.bow_length == "own" else longer_length)

        plain = amplified_moments(actions, one_if_unstable(delta_s), one_if_unstable(k))
        design = with_imperfections(
            plain, one_if_unstable(delta_s) * N * e_sway, one_if_unstable(k), one_if_unstable(k_bow) * N * bow
        )

        load_ratio = np.maximum(N / Ncr, sway_ratio)
        unstable = load_ratio >= 1

        # 6.7.3.5(2). Like the bow, it takes no credit for a k under 1.
        for_curve = relative_slenderness(steel, concrete_EI, longer_length)
        chi = reduction_factor(curve, for_curve)
        Pb = chi * confined_resistance(steel, column.fc, for_curve)
        working = {
            "slenderness": slenderness,
            "ei": bow,
            "EI": EI,
            "Pc": Ncr,
            "Cm": beta,
            "delta": k,
            "Mc": max_moment(design, unstable),
            "chi": chi,
            "Pb": Pb,
        }
        if sways.any():
            working |= {"Pc_sway": Ncr_sway, "delta_s": delta_s}
        limits = stability(unstable) | slenderness_limit(slenderness, N)
        has_no_moment = is_axial(actions, column.h) & (e_sway == 0) & column.symmetrical
        axial_strength = np.where(has_no_moment & (self.axial == "curve"), Pb, 0)
        return Response(
            plain=plain,
            least=design,
            slender=N > 0,
            limits=limits,
            working=working,
            buckling=load_ratio,
            axial_strength=axial_strength,
            steps={**steel.steps, "crept_EI": concrete_EI, "e_sway": e_sway},
        )

    def _amplification(self, beta: Array | float, load_ratio: Array) -> Array:
        """(6.43)."""
        if self.second_order == "always":
            return magnifier(beta, load_ratio)
        return np.where(may_neglect_second_order(load_ratio), 1, magnifier(beta, load_ratio))
