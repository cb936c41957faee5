"""From the forces at a member's stations to what a slenderness method is told about each principal axis."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from colsurf.arrays import Array, divide
from colsurf.codes.slender.method import EITHER_WAY, Actions, Column, Response, Sustained
from colsurf.loads.columns import turned
from colsurf.mechanics.model import Model
from colsurf.member.rounding import (
    axial_without_rounding,
    is_negligible,
    rounding_moment,
    with_rounding,
    without_rounding,
)
from colsurf.member.setting import Setting
from colsurf.member.stations import Stations

# From the model's (N, Qx, Qy), which are first moments, to P, Mx and My.
_AS_MOMENTS = np.array([[1, 0, 0], [0, 0, -1], [0, 1, 0]])


class Frame(NamedTuple):
    """The principal axes through the centroid, with forces in stress × area and moments in that × length."""

    model: Model
    angle: Array  # of the first axis: one for all loads, or one for each

    @property
    def scale(self) -> Array:
        """The factors that turn P, Mx and My from those units into the user's, (3, 1)."""
        units = self.model.units
        return np.array([[units.per_force], [units.per_moment], [units.per_moment]])

    @property
    def _to_centroid(self) -> Array:
        return self.scale * _AS_MOMENTS @ self.model.from_user

    def _angle_of(self, load: Array) -> Array:
        return self.angle[load] if np.ndim(self.angle) else self.angle

    def from_user(self, forces: Array, load: Array) -> Array:
        """Forces (3, k) in this frame, from the user's axes and units. `load` numbers the load of each."""
        return turned(self._to_centroid @ forces, -self._angle_of(load)) / self.scale

    def to_user(self, forces: Array, load: Array) -> Array:
        return np.linalg.inv(self._to_centroid) @ turned(forces * self.scale, self._angle_of(load))


class FirstOrder(NamedTuple):
    """The forces at a member's stations, in a frame."""

    frame: Frame
    stations: Stations
    P: Array  # (N,)
    moments: Array  # (2, N), with any that is within its rounding as zero
    rounding: Array  # (n,)
    taken_off: Array  # (2, N): the moments that were made zero

    @classmethod
    def of(cls, frame: Frame, stations: Stations) -> "FirstOrder":
        forces = frame.from_user(stations.forces, stations.load)
        P = forces[0]
        given = forces[1:]
        rounding = rounding_moment(
            stations.over(np.maximum, abs(P)),
            stations.over(np.maximum, abs(given).max(0)),
            frame.model.outline.thickness,
        )
        moments = without_rounding(given, rounding[stations.load])
        return cls(
            frame=frame, stations=stations, P=P, moments=moments, rounding=rounding, taken_off=given - moments
        )

    @property
    def max_P(self) -> Array:
        return self.stations.over(np.maximum, self.P)

    @property
    def min_P(self) -> Array:
        return self.stations.over(np.minimum, self.P)

    @property
    def is_loaded(self) -> Array:
        return self.stations.is_loaded(self.moments, self.rounding)

    def restored(self, response: Response, axis: int) -> Response:
        """A method's response, with the moments that were made zero added back."""
        taken_off = self.taken_off[axis]
        maximum = self.stations.over(np.maximum, abs(taken_off))
        return with_rounding(response, taken_off[self.stations.ends], maximum)

    def part(self, name: str, otherwise_P: Array) -> Array | None:
        """One part of the forces, (3, N), if the loads give its moments."""
        stations = self.stations
        if name not in stations.moment_parts:
            return None
        P = stations.axial_parts.get(f"P_{name}", otherwise_P)
        forces = self.frame.from_user(np.vstack([P, stations.moment_parts[name]]), stations.load)
        forces[1:] = without_rounding(forces[1:], self.rounding[stations.load])
        return forces


def actions_about_both(
    first_order: FirstOrder,
    is_loaded: Array,
    columns: list[Column],
    setting: Setting,
    storey: list[Mapping[str, Array]],
) -> list[Actions]:
    stations = first_order.stations
    P = axial_without_rounding(first_order.max_P, columns[0].Po)
    maximum = stations.over(np.maximum, abs(first_order.moments))
    has_no_shape = stations.envelope | is_loaded | setting.transverse
    P_sway, sway_moments = _sway(first_order)
    sustained = _sustained(first_order, P, maximum, setting.sustained)

    curvature = setting.method.negligible_moments
    found = []
    for axis, M in enumerate(first_order.moments):
        negligible = is_negligible(maximum[axis], P, columns[axis].h) & (curvature != "given")
        along = np.array([stations.over(np.minimum, M), stations.over(np.maximum, M)])
        as_double = negligible & (curvature == "double")
        actions = Actions(
            P=P,
            ends=M[stations.ends],
            sway=sway_moments[axis][stations.ends],
            along=np.where(negligible, maximum[axis] * EITHER_WAY, along),
            uniform=has_no_shape | (negligible & ~as_double),
            storey=storey[axis],
            sustained=sustained[axis],
            P_sway=P_sway,
            across=maximum[1 - axis],
            as_double=as_double,
        )
        found.append(actions)
    return found


def _sway(first_order: FirstOrder) -> tuple[Array, Array]:
    """The sway part of each load's maximum P, and of the moments (2, N). If that is not given, it is all."""
    stations = first_order.stations
    moments = first_order.moments
    lateral_P = stations.axial_parts.get("P_sway", np.zeros_like(first_order.P))
    is_less = first_order.P < first_order.max_P[stations.load]
    P_sway = stations.over(np.maximum, np.where(is_less, -np.inf, lateral_P))
    P_sway = P_sway / first_order.frame.model.units.per_force

    given = first_order.part("sway", lateral_P)
    if given is None:
        return P_sway, moments
    is_all = abs(moments - given[1:]) <= first_order.rounding[stations.load]
    return P_sway, np.where(is_all, moments, given[1:])


def _sustained(first_order: FirstOrder, P: Array, M: Array, ratio: Array) -> list[Sustained]:
    """The measures of each load's sustained part, about each axis.

    `M` (2, n) is each load's maximum moment, and `ratio` is its sustained load ratio. Loads that were
    combined from service loads give each measure. For other loads, the user's one ratio is used for every
    measure.
    """
    stations = first_order.stations
    parts = stations.axial_parts
    sustained_P = ratio[stations.load] * stations.forces[0]

    moment_ratio = [ratio, ratio]
    factored = first_order.part("sustained", sustained_P)
    if factored is not None:
        sustained_M = stations.over(np.maximum, abs(factored[1:]))
        moment_ratio = [_moment_ratio(stations.member, sustained_M[axis], M[axis], ratio) for axis in (0, 1)]

    long_term_P = ratio * P
    long_term_M = ratio * M
    unfactored = first_order.part("long_term", sustained_P)
    if unfactored is not None:
        long_term_P = stations.over(np.maximum, unfactored[0])
        long_term_M = stations.over(np.maximum, abs(unfactored[1:]))

    has_dead_load = "P_dead" in parts and "P_live" in parts

    def over_dead_and_live(name: str) -> Array:
        if not (has_dead_load and name in parts):
            return ratio
        dead_and_live = np.maximum(parts["P_dead"] + parts["P_live"], 0)
        return stations.over(np.maximum, divide(parts[name], dead_and_live, 1).clip(0, 1))

    long_term_ratio = over_dead_and_live("P_long_term")
    dead_ratio = over_dead_and_live("P_dead")
    return [
        Sustained(
            moment_ratio=moment_ratio[axis],
            long_term_ratio=long_term_ratio,
            P=long_term_P,
            M=long_term_M[axis],
            dead_ratio=dead_ratio,
            has_dead_load=has_dead_load,
        )
        for axis in (0, 1)
    ]


def _moment_ratio(member: Array, sustained: Array, whole: Array, otherwise: Array) -> Array:
    """The sustained moment over the whole moment, for each load.

    A load with no moment has no ratio of its own, so it takes the ratio of its member's maximum moments.
    If the member has no moment under any load, the ratio is `otherwise`, which is that of the axial load.
    """

    def max_of_member(moments: Array) -> Array:
        maximum = np.zeros(member.max() + 1)
        np.fmax.at(maximum, member, moments)
        return maximum[member]

    members_whole = max_of_member(whole)
    of_member = np.where(members_whole > 0, divide(max_of_member(sustained), members_whole), otherwise)
    return np.minimum(np.where(whole > 0, divide(sustained, whole), of_member), 1)
