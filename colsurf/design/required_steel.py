"""The least steel, in the section's own bar layout, under which every load passes."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from colsurf.design.demand import Demand, Worst, worst_of
from colsurf.design.scale import Family, least_scale
from colsurf.errors import InputError, quietly
from colsurf.member.member import Member, Options
from colsurf.section.detailing import least_steel_ratio
from colsurf.section.prestress import carries_itself
from colsurf.section.section import Section
from colsurf.surface.sources import build_surface
from colsurf.threads import one_thread
from colsurf.verdict.result import Result

Status = Literal["strength", "minimum", "insufficient"]

_STEP = 1.1  # of the area, between a member's trials on the way up: 22 trials span 1% to 8% of steel
_CLOSE = 2e-3  # and between the last two, which is finer than any choice of bars
_LEAST_STEEL = 1e-5
_MOST_STEEL = 0.08  # of the section's area, where its code sets no limit


@dataclass(frozen=True)
class RequiredSteel:
    """`status` says what decided: "strength", the code's "minimum", or that its maximum is "insufficient".

    When it is insufficient, `area` and `ratio` are NaN and `section` is None.
    """

    status: Status
    area: float
    ratio: float  # area / gross area
    section: Section | None
    governing: int  # position of the worst load
    load: tuple[float, ...]  # its P, Mx and My
    load_ratio: float  # its radial ratio with this steel, or with the most allowed
    doubts: tuple[str, ...] = ()  # about the input, as for a check

    @property
    def ok(self) -> bool:
        return self.status != "insufficient"


@one_thread
def required_steel(
    section: Section | Member,
    P: ArrayLike,
    Mx: ArrayLike | None = None,
    My: ArrayLike | None = None,
    *,
    min_eccentricity: bool = False,
    sustained: float | None = None,
    storey: Mapping[str, Any] | None = None,
) -> RequiredSteel:
    """The least steel within the code's limits, with every bar scaled alike, for which all loads pass.

    Args:
        section: Or a Member.
        P: Axial loads in kN or kip, with compression positive; or a DataFrame of P, Mx and My, or for a
            member as for `Member.check`.
        Mx: Moments in kN·m or kip·ft.
        My: Likewise.
        min_eccentricity: Apply the code's least eccentricity to a section's loads.
        sustained: For a member, as for `Member.check`.
        storey: Likewise.

    Returns:
        Its `status`, its `area` in mm² or in², its `ratio`, the sized `section` and the `governing` load.

    >>> required_steel(section, 2500, 500, 100).status
    'strength'
    """
    options = Options(min_eccentricity=min_eccentricity, sustained=sustained, storey=storey)
    demand = Demand.of(section, P, Mx, My, options)
    steel, result = steel_for(demand)
    if steel.ok:
        demand.loads.warn_of(result.findings.new)
    return steel


def steel_for(demand: Demand) -> tuple[RequiredSteel, Result]:
    """With the check of the answer, or of the most steel if there is none."""
    section = demand.subject.section
    least, most = _range(section, demand.first_order[0].max())
    family = Family(section.model, (least * most) ** 0.5)
    scale, case, ratio = least_scale(family, demand.cases(section), min(least, most), most)
    has_room = least <= most and ratio <= 1

    if demand.is_first_order:
        position = case % demand.first_order.shape[1]
        worst = Worst(position, tuple(demand.first_order[:, position].tolist()), ratio)
        result = demand.verdict(_scaled(section, scale), family.at(scale))
    else:  # from what the first-order forces need, up
        scale, result = _for_member(demand, scale if has_room else most, most)
        worst = worst_of(result)

    doubts = tuple(result.findings.doubts)
    if not (has_room and worst.ratio <= 1):
        return RequiredSteel("insufficient", np.nan, np.nan, None, *worst, doubts), result
    sized = _scaled(section, scale)
    status: Status = "minimum" if scale == least else "strength"
    properties = sized.properties
    return RequiredSteel(status, properties.steel_area, properties.steel_ratio, sized, *worst, doubts), result


def _scale_for(section: Section, ratio: float) -> float:
    """Of the bars that are not fixed, at which all have this share of the section's area."""
    fixed, free = (
        sum(each.area.sum() for each in section.model.bars if each.fixed == which) for which in (True, False)
    )
    if not free:
        raise InputError("the section has no bars to design; add some, or take `fixed` off a group")
    return float((ratio * section.properties.area - fixed) / free)


def _range(section: Section, P: float) -> tuple[float, float]:
    """The least and the greatest scale that the code allows, and at which any strand can be carried."""
    model = section.model
    rules = section.rules
    present = section.properties.steel_ratio
    least = _scale_for(section, least_steel_ratio(model, section.bars, rules, P))
    most = _scale_for(
        section, min(rules.rho_max, max(_MOST_STEEL, present)) if section.makeup.fse.any() else rules.rho_max
    )
    while section.makeup.fse.any() and most > 1 and not carries_itself(model.scaled(1.1 * most)):
        most = max(most / 1.2, 1)
    return max(least, _LEAST_STEEL / present), most


def _scaled(section: Section, scale: float) -> Section:
    def sized(group: dict[str, Any]) -> dict[str, Any]:
        kept = {key: value for key, value in group.items() if key != "diameter"}
        return kept | {"points": (np.array(group["points"]).reshape(-1, 3) * [1, 1, scale]).tolist()}

    groups = zip(section.to_dict()["bars"], section.makeup.fixed, strict=True)
    with quietly():
        return section.replace(bars=[group if fixed else sized(group) for group, fixed in groups])


def _for_member(demand: Demand, least: float, most: float) -> tuple[float, Result]:
    """The scale, and its check. Each trial is a whole member check, with its own EI."""

    @cache
    def result_at(scale: float) -> Result:
        trial = _scaled(demand.subject.section, scale)
        with quietly():
            return demand.verdict(trial, build_surface(trial, kernel="edges").rays())

    scale = _least_passing(lambda scale: result_at(scale).passes, least, most)
    return scale, result_at(scale)


def _least_passing(passes: Callable[[float], bool], least: float, most: float) -> float:
    """The least scale that passes, or else `most`. It climbs, for more steel can also lower φ."""
    failing = None
    scale = least
    while not passes(scale):
        if scale >= most:
            return most
        failing = scale
        scale = min(scale * _STEP, most)
    while failing and scale > failing * (1 + _CLOSE):
        middle = float(np.sqrt(failing * scale))
        if passes(middle):
            scale = middle
        else:
            failing = middle
    return scale
