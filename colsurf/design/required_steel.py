"""The minimum steel, in the section's own bar layout, with which every load passes.

The unknown is a scale: the factor on the area of every bar that a design may change.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from colsurf.design.demand import Demand, Worst, worst_of
from colsurf.design.layouts import MAX_WITH_STRAND
from colsurf.design.scale import Family, min_scale
from colsurf.errors import InputError, quietly
from colsurf.member.member import Member, Options
from colsurf.section.detailing import min_steel_ratio
from colsurf.section.prestress import carries_itself
from colsurf.section.section import Section, makeup_of, model_of
from colsurf.surface.sources import build_surface
from colsurf.surface.surface import rays_of
from colsurf.threads import one_thread
from colsurf.verdict.result import Result

Status = Literal["strength", "minimum", "insufficient"]

_STEP = 1.1  # of the area, between a member's trials on the way up: 22 trials span 1% to 8% of steel
_CLOSE = 2e-3  # and between the last two, which is finer than any choice of bars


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
    load_ratio: float  # its radial ratio with this steel, or with the maximum steel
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
    """The minimum steel within the code's limits for which all loads pass. All bars are scaled alike.

    Args:
        section: The section, or a `Member` to include slenderness.
        P: The axial loads in kN or kip, with compression positive, or a DataFrame of P, Mx and My. For a
            member, it is a DataFrame as for `Member.check`.
        Mx: The moments about x, in kN·m or kip·ft.
        My: The moments about y, in kN·m or kip·ft.
        min_eccentricity: Whether to apply the code's minimum eccentricity to a section's loads.
        sustained: For a member, the sustained load ratio, as for `Member.check`.
        storey: For a sway member, the storey's data, as for `Member.check`.

    Returns:
        A result with its `status`, the steel `area` in mm² or in², the steel `ratio`, the `section` with that
        steel, and the `governing` load.

    >>> required_steel(section, 2500, 500, 100).status
    'strength'
    """
    options = Options(min_eccentricity=min_eccentricity, sustained=sustained, storey=storey)
    demand = Demand.of(section, P, Mx, My, options)
    steel, result = steel_for(demand)
    if steel.ok:
        demand.loads.warn_of(result.findings.new)
    return steel


_MIN_STEEL = 1e-5  # of the section's area, for a code that has no minimum; a bar must have some area


def steel_for(demand: Demand) -> tuple[RequiredSteel, Result]:
    """The answer and its check. If there is no answer, the check is of the maximum steel."""
    section = demand.subject.section
    low, high = _range(section, demand.first_order[0].max())
    family = Family(model_of(section), typical=(low * high) ** 0.5)
    scale, case, ratio = min_scale(family, demand.cases(section), min(low, high), high)
    carries_first_order = low <= high and ratio <= 1

    if demand.is_first_order:
        position = demand.load_of_case(case)
        worst = Worst(position, tuple(demand.first_order[:, position].tolist()), ratio)
        result = demand.verdict(_scaled(section, scale), family.at(scale))
    else:  # a member needs at least what its first-order forces need
        scale, result = _for_member(demand, scale if carries_first_order else high, high)
        worst = worst_of(result)

    steel = RequiredSteel(
        status="insufficient",
        area=np.nan,
        ratio=np.nan,
        section=None,
        governing=worst.position,
        load=worst.load,
        load_ratio=worst.ratio,
        doubts=tuple(result.findings.doubts),
    )
    if carries_first_order and worst.ratio <= 1:
        sized = _scaled(section, scale)
        steel = replace(
            steel,
            status="minimum" if scale == low else "strength",
            area=sized.properties.steel_area,
            ratio=sized.properties.steel_ratio,
            section=sized,
        )
    return steel, result


def _scale_for(section: Section, ratio: float) -> float:
    """The scale at which the section has that steel ratio."""
    sets = model_of(section).bars
    fixed = sum(each.area.sum() for each in sets if each.fixed)
    free = sum(each.area.sum() for each in sets if not each.fixed)
    if not free:
        raise InputError("the section has no bars to design; add some, or remove `fixed` from a group")
    return float((ratio * section.properties.area - fixed) / free)


def _range(section: Section, P: float) -> tuple[float, float]:
    """The minimum and the maximum scale that the code allows, and at which any strand can be carried."""
    model = model_of(section)
    rules = section.rules
    present = section.properties.steel_ratio
    low = _scale_for(section, min_steel_ratio(model, section.bars, rules, P))
    low = max(low, _MIN_STEEL / present)
    if not makeup_of(section).fse.any():
        return low, _scale_for(section, rules.rho_max)
    high = _scale_for(section, min(rules.rho_max, max(MAX_WITH_STRAND, present)))
    while high > 1 and not carries_itself(model.scaled(1.1 * high)):  # with a tenth to spare
        high = max(high / 1.2, 1)
    return low, high


def _scaled(section: Section, scale: float) -> Section:
    def sized(group: dict[str, Any]) -> dict[str, Any]:
        kept = {key: value for key, value in group.items() if key != "diameter"}
        return kept | {"points": (np.array(group["points"]).reshape(-1, 3) * [1, 1, scale]).tolist()}

    groups = zip(section.to_dict()["bars"], makeup_of(section).fixed, strict=True)
    with quietly():
        return section.replace(bars=[group if fixed else sized(group) for group, fixed in groups])


def _for_member(demand: Demand, low: float, high: float) -> tuple[float, Result]:
    """The scale, and its check. Each trial is a whole member check, with its own EI."""

    @cache
    def result_at(scale: float) -> Result:
        trial = _scaled(demand.subject.section, scale)
        with quietly():
            return demand.verdict(trial, rays_of(build_surface(trial, kernel="edges")))

    scale = _first_passing(lambda scale: result_at(scale).passes, low, high)
    return scale, result_at(scale)


def _first_passing(passes: Callable[[float], bool], low: float, high: float) -> float:
    """The lowest scale that passes, or else `high`. It climbs in steps, as more steel can also lower φ."""
    failing = None
    scale = low
    while not passes(scale):
        if scale >= high:
            return high
        failing = scale
        scale = min(scale * _STEP, high)
    while failing and scale > failing * (1 + _CLOSE):
        middle = float(np.sqrt(failing * scale))
        if passes(middle):
            scale = middle
        else:
            failing = middle
    return scale
