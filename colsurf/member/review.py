"""What a member's check doubts, and what it rests on."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd
import shapely

from colsurf.doubts import Doubt
from colsurf.geometry.outline import Outline
from colsurf.loads.columns import LOAD, MOMENT_PARTS, STOREY_COLUMNS
from colsurf.loads.guesses import Guess
from colsurf.loads.table import Loads
from colsurf.member.setting import USUALLY_SUSTAINED, Setting, holds_numbers, sustained_in
from colsurf.member.stations import Stations, has_end_moments, is_wide
from colsurf.names import listing
from colsurf.section.axes import principal
from colsurf.section.section import Section

_STUB = 2  # thicknesses; a length in cm comes to less
_TOO_STIFF = 500  # a storey that sways is far nearer to buckling, and N for kN gives 1000 times
_ROUNDED = 0.999  # of a member's load: what is left of it in a sum that was written with few digits
_ALWAYS_SHORT = 22  # kl/r, under every code here that has such a limit

BY_NEGLIGIBLE_MOMENTS = (
    "some loads fail only because their moments about one axis are under 0.005 P h, and so count as single "
    'curvature; the option negligible="given" takes M1/M2 from those moments as they are'
)
_NOT_ALL_SUSTAINED = Doubt(
    "sustained",
    f"{USUALLY_SUSTAINED:.0%} of each axial load is taken as sustained, and not all",
    "give it with sustained= (--sustained), or to combine_loads",
)
_NO_SWAY_P = Doubt(
    "sway",
    "none of the axial load is taken to come from lateral load, so none is amplified",
    "give service loads, or a column P_sway",
)


class Reading(NamedTuple):
    """One way to take the input of a check."""

    stations: Stations
    setting: Setting


def other_readings(
    loads: Loads, reading: Reading, whole: Stations, sustained: float | None
) -> dict[Doubt, list[Reading]]:
    """For each thing that was assumed, the check as it might have been.

    `whole` has every part that the loads give, and `sustained` is the user's argument.
    """
    stations, setting = reading
    method = setting.method
    others: dict[Doubt, list[Reading]] = {
        guess: [Reading(each, setting) for each in _read_otherwise(guess, loads, stations)]
        for guess in loads.source.guesses
    }
    if method.uses_sustained and sustained is None and "sustained" not in loads.table:
        all_of_it = setting._replace(sustained=np.ones_like(setting.sustained))
        others[_NOT_ALL_SUSTAINED] = [Reading(stations, all_of_it)]
    if method.uses_sustained and sustained is not None and "sustained" in loads.table:
        others |= _as_the_loads_say(loads, reading, whole, sustained)
    if method.needs_sway_P and not setting.restraint.braced.all() and "P_sway" not in stations.axial_parts:
        all_from_sway = stations._replace(axial_parts=stations.axial_parts | {"P_sway": stations.forces[0]})
        others[_NO_SWAY_P] = [Reading(all_from_sway, setting)]
    return others


def _as_the_loads_say(
    loads: Loads, reading: Reading, whole: Stations, sustained: float
) -> dict[Doubt, list[Reading]]:
    """Where the user's one ratio takes the place of the loads' own."""
    stations, setting = reading
    cause = f"sustained = {sustained:g} is taken for the whole of each axial load, in place of the loads' own"
    try:
        theirs = sustained_in(loads.table, stations)
    except ValueError:  # the argument may well be there because that column is of no use
        return {}
    readings = [
        Reading(whole if whole.blank_part() is None else stations, setting._replace(sustained=theirs))
    ]
    if not loads.source.combined:
        return {Doubt("sustained", cause, "drop it, or remove the loads' column"): readings}
    # With service loads, it was most likely meant for the variable ones alone.
    with_dead_load = theirs + sustained * (1 - theirs)
    readings.append(Reading(stations, setting._replace(sustained=with_dead_load)))
    mend = (
        f"dead load is all sustained, so give the fraction of each other case, as --sustained L={sustained:g}"
    )
    return {Doubt("sustained", cause, mend): readings}


def _read_otherwise(guess: Guess, loads: Loads, stations: Stations) -> Iterator[Stations]:
    table = loads.table
    if is_wide(table):
        return

    def readings(Mx: str, My: str) -> list[np.ndarray]:
        """Of P, with those two columns as its moments."""
        forces = table[["P", Mx, My]].to_numpy(float).T
        return [each[:, stations.rows] for each in guess.others(table, forces, loads.source.turn)]

    of_parts = {part: readings(*MOMENT_PARTS[part]) for part in stations.moment_parts}
    for k, forces in enumerate(readings(*LOAD[1:])):
        parts = {part: each[k][1:] for part, each in of_parts.items()}
        yield stations._replace(forces=forces, moment_parts=parts)


def doubts(section: Section, table: pd.DataFrame, reading: Reading) -> Iterator[Doubt]:
    stations, setting = reading
    length = setting.restraint.length.min()
    if length < _STUB * section.model.outline.thickness:
        cause = f"a length of {length:g} is under twice the section's thickness"
        yield Doubt("size", cause, f"give it in {section.model.units.length}")
    yield from _separate_parts(section, setting)
    yield from _unused_columns(table, reading)
    yield from _of_the_storey(stations, setting)
    sways = not setting.restraint.braced.all()
    if sways and setting.method.needs_sway_part and "sway" not in stations.moment_parts:
        cause = "the sway part of the moments is not given, so all of each is magnified"
        yield Doubt("sway", cause, "give service loads, or a column such as Mx_top_sway for every moment")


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
        yield Doubt("stability", cause, "check each part as a member too, under its own share of the load")


def _unused_columns(table: pd.DataFrame, reading: Reading) -> Iterator[Doubt]:
    words = [name for name in STOREY_COLUMNS if name in table and not holds_numbers(table, name)]
    if words:
        cause = f"the loads' column {listing(words)} does not hold numbers, and is not used"
        yield Doubt("left out", cause, "correct it, or rename it if it is not the storey's data")
    for part in ("sustained", "long_term"):
        given = [name for name in map(str, table) if name.startswith(LOAD[1:]) and name.endswith(f"_{part}")]
        if given and part not in reading.stations.moment_parts and not _is_complete(table, part):
            cause = f"{listing(given)} is not used, as the other moments have no such column"
            yield Doubt("left out", cause, "give one for every moment")


def _is_complete(table: pd.DataFrame, part: str) -> bool:
    """Whether every moment has a column for that part."""
    moments = [
        name for name in map(str, table) if name.removesuffix("_top").removesuffix("_bottom") in LOAD[1:]
    ]
    return all(f"{name}_{part}" in table for name in moments)


def _of_the_storey(stations: Stations, setting: Setting) -> Iterator[Doubt]:
    storey = setting.storey
    method = setting.method
    braced = setting.restraint.braced
    if "Q" in storey:
        Q = storey["Q"]
        is_its_own = braced.all() | (Q[0] != Q[1])  # one Q for both axes belongs to the one that sways
        if (braced & is_its_own & (Q > method.greatest_braced_Q)).any():
            cause = f"Q is over {method.greatest_braced_Q}, but the member is checked as braced"
            yield Doubt("sway", cause, "add braced=False (--sway)")
    if storey and not braced.all() and not method.uses_storey:
        cause = "this code's method goes by the member's effective length, so its storey's data did nothing"
        yield Doubt("left out", cause, "see that k allows for the storey's stability, and drop them")
    if "sum_P" in storey:
        own_P = stations.over(np.maximum, stations.forces[0])
        if (storey["sum_P"] < _ROUNDED * own_P).any():
            cause = "sum_P is less than this member's own load"
            yield Doubt("sway", cause, "give the storey's, in the loads' unit")
        if "sum_Pc" in storey and (storey["sum_Pc"] > _TOO_STIFF * storey["sum_P"].max()).any():
            yield Doubt("sway", f"sum_Pc is over {_TOO_STIFF} times sum_P", "give both in the loads' unit")


def basis(section: Section, table: pd.DataFrame, setting: Setting, sustained: float | None) -> Iterator[str]:
    """What the check rests on besides the member's own lengths, in words."""
    method = setting.method
    chosen = [method.words_for(name, value) for name, value in method.options.items() if value is not None]
    if method.uses_sustained:
        unstated = "from the loads" if "sustained" in table else f"{USUALLY_SUSTAINED} (assumed)"
        chosen.insert(0, f"{method.sustained_words} {unstated if sustained is None else sustained}")
    yield ", ".join(chosen)
    angle = principal(section.makeup).angle
    if round(angle, 1):
        yield f"the working is about the principal axes, {angle:.1f} degrees anticlockwise from x and y"
    if not has_end_moments(table):
        yield "there are no end moments, so each load's moments are taken to act all along the member"
    if method.unconfirmed:
        yield method.unconfirmed
