"""The doubts that a member's check raises, and the assumptions that it reports."""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd
import shapely

from colsurf.arrays import divide
from colsurf.doubts import Doubt
from colsurf.geometry.outline import Outline
from colsurf.loads.columns import passed_over, unfit_storey_columns
from colsurf.loads.loads import Loads
from colsurf.makeup.axes import principal
from colsurf.member.setting import USUALLY_SUSTAINED, Setting
from colsurf.member.stations import Stations, has_end_moments, unused_parts
from colsurf.names import fold, listing
from colsurf.section.section import Section, makeup_of, model_of, units_of

_STUB = 2  # section thicknesses. No member is shorter, but a length given in cm would be.
_TOO_STIFF = 500  # sum_Pc/sum_P. A storey that sways has far less, and N for kN makes it 1000 times more.
_ROUNDED = 0.999  # allows for a storey's load that was written with few digits
_ALWAYS_SHORT = 22  # kl/r, under every code here that has such a limit
_RESTRAINT_HEADING = re.compile(r"(length|k|sway|braced)([(\[].*)?")  # a heading, with any unit

BY_NEGLIGIBLE_MOMENTS = (
    "some loads fail only because their moments about one axis are under 0.005 P h, and so are taken as "
    'single curvature; the option negligible="given" computes M1/M2 from those moments'
)


def doubts(section: Section, loads: Loads, stations: Stations, setting: Setting) -> Iterator[Doubt]:
    length = setting.restraint.length.min()
    if length < _STUB * model_of(section).outline.thickness:
        cause = f"a length of {length:g} is less than twice the section's thickness"
        yield Doubt("size", cause, f"give it in {units_of(section).length_in_words}")
    yield from _separate_parts(section, setting)
    unfit = unfit_storey_columns(loads.table)
    if unfit:
        yield passed_over(unfit)
    yield from unused_parts(loads.table)
    yield from _restraint_in_the_loads(loads.table)
    yield from _of_a_braced_axis(setting)
    if is_from_a_sway_member(section) and setting.restraint.braced.all():
        cause = "the section's file describes a sway member, but the member is checked as braced"
        yield Doubt("sway", cause, "add braced=False (--sway), with its k and its storey's data")
    yield from _of_the_storey(stations, setting)
    if setting.method.needs_sway_part and not setting.restraint.braced.all():
        yield from _of_the_sway_part(loads, stations)


def is_from_a_sway_member(section: Section) -> bool:
    """Whether the section was read from a file that also describes a member, and that member sways."""
    return any(each.kind == "sway" for each in section.doubts)


def _of_the_sway_part(loads: Loads, stations: Stations) -> Iterator[Doubt]:
    if "sway" not in stations.moment_parts:
        cause = "the sway part of the moments is not given, so the whole of each moment is magnified"
        yield Doubt("sway", cause, "give service loads, or a column such as Mx_top_sway for every moment")
    cases = loads.source.assumed_lateral
    if cases:
        cause = (
            f"the kind of {listing(cases)} is not known, so it is assumed to cause sway, and to be sustained"
        )
        yield Doubt(
            "sway", cause, f'give its kind with kinds={{"{cases[0]}": ...}} (--kind "{cases[0]}=...")'
        )


def _separate_parts(section: Section, setting: Setting) -> Iterator[Doubt]:
    """Parts that nothing joins between the floors can each buckle by itself."""
    parts = shapely.get_parts(section.shape)
    if len(parts) == 1:
        return
    outlines = [Outline(part) for part in parts]
    radius = min(np.sqrt(np.linalg.eigvalsh(each.second_moments)[0] / each.area) for each in outlines)
    restraint = setting.restraint
    braced_length = np.where(restraint.braced, restraint.k, restraint.k_braced) * restraint.length
    slenderness = braced_length.max() / radius
    if slenderness > _ALWAYS_SHORT:
        cause = (
            f"the section's {len(parts)} separate parts are checked as one member, "
            f"but by itself one of them has kl/r = {slenderness:.0f}"
        )
        yield Doubt("stability", cause, "check each part as a member too, under its own part of the load")


def _restraint_in_the_loads(table: pd.DataFrame) -> Iterator[Doubt]:
    names = [name for name in table if _RESTRAINT_HEADING.fullmatch(fold(name))]
    if names:
        cause = (
            f"the loads' column {listing(names)} is not used, because a member's length and restraint are "
            "not read from the loads"
        )
        yield Doubt("left out", cause, "give them with the member or in an assignment, and remove the column")


def _of_a_braced_axis(setting: Setting) -> Iterator[Doubt]:
    """A doubt if the storey's data say that the frame sways about an axis that is checked as braced.

    If the member sways about one axis only, one value for both axes is taken to be meant for that axis.
    """
    storey = setting.storey
    braced = setting.restraint.braced
    limit = setting.method.max_braced_Q
    measures = {"Q": storey["Q"]} if "Q" in storey else {}
    if "sum_P" in storey and "sum_Pc" in storey:
        measures["sum_P/sum_Pc"] = divide(storey["sum_P"], storey["sum_Pc"])
    for name, (about_x, about_y) in measures.items():
        is_its_own = braced.all() | (about_x != about_y)
        if (braced & is_its_own & (np.array([about_x, about_y]) > limit)).any():
            cause = f"{name} is over {limit}, but the member is checked as braced"
            yield Doubt("sway", cause, "add braced=False (--sway)")
    if braced.all() and np.isfinite(storey.get("sum_Pc_ratio", np.nan)).any():
        cause = "the storey's data had no effect, because the member is checked as braced"
        yield Doubt("sway", cause, "add braced=False (--sway), or remove the storey's data")


def _of_the_storey(stations: Stations, setting: Setting) -> Iterator[Doubt]:
    storey = setting.storey
    method = setting.method
    braced = setting.restraint.braced
    has_load = "sum_P" in storey or "sum_P_ratio" in storey
    has_buckling_load = "sum_Pc" in storey or "sum_Pc_ratio" in storey
    if has_buckling_load and not has_load and not braced.all():
        yield Doubt(
            "left out",
            "the storey's buckling load is not used, because the storey's axial load is not given",
            "add sum_P, or remove sum_Pc",
        )
    if storey and not braced.all() and not method.uses_storey:
        cause = "this code's method uses the member's effective length, so the storey's data had no effect"
        yield Doubt(
            "left out",
            cause,
            "make sure that k allows for the storey's stability, and remove the storey's data",
        )
    if "sum_P" in storey:
        own_P = stations.over(np.maximum, stations.forces[0])
        if (storey["sum_P"] < _ROUNDED * own_P).any():
            cause = "sum_P is less than this member's own load"
            yield Doubt("sway", cause, "give the sum for the whole storey, in the same unit as the loads")
        if "sum_Pc" in storey and (storey["sum_Pc"] > _TOO_STIFF * storey["sum_P"].max()).any():
            yield Doubt(
                "sway", f"sum_Pc is over {_TOO_STIFF} times sum_P", "give both in the same unit as the loads"
            )


def basis(section: Section, table: pd.DataFrame, setting: Setting, sustained: float | None) -> Iterator[str]:
    """The assumptions of the check, in words. The member's lengths are reported separately."""
    method = setting.method
    chosen = [method.words_for(name, value) for name, value in method.options.items() if value is not None]
    if method.uses_sustained:
        unstated = "from the loads" if "sustained" in table else f"{USUALLY_SUSTAINED} (assumed)"
        chosen.insert(0, f"{method.sustained_words} {unstated if sustained is None else sustained}")
    yield ", ".join(chosen)
    angle = principal(makeup_of(section)).angle
    if round(angle, 1):
        yield (
            f"slenderness is computed about the principal axes, {angle:.1f} degrees anticlockwise from x "
            "and y"
        )
    if not has_end_moments(table):
        yield "there are no end moments, so each load's moments are assumed to act along the whole member"
    if method.unconfirmed:
        yield method.unconfirmed
