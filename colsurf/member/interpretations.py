"""The other ways in which a member's input could have been meant.

Where something is assumed, or is given twice, the check takes it one way. It then tries the other ways, and
raises a doubt only if one of them fails a load that passes.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from colsurf.arrays import Array, divide
from colsurf.doubts import Doubt
from colsurf.errors import InputError
from colsurf.loads.columns import LOAD, MOMENT_PARTS, STOREY_COLUMNS, numbers_in
from colsurf.loads.guesses import Guess
from colsurf.loads.loads import Loads
from colsurf.member.setting import USUALLY_SUSTAINED, Setting, StoreyData, storey_of, sustained_in
from colsurf.member.stations import Stations, is_wide
from colsurf.names import listing

_NOT_ALL_SUSTAINED = Doubt(
    "sustained",
    f"{USUALLY_SUSTAINED:.0%} of each axial load is assumed to be sustained, and not 100%",
    "give the sustained load ratio with sustained= (--sustained), or give sustained= to combine_loads",
)
_NO_SWAY_P = Doubt(
    "sway",
    "it is assumed that no axial load comes from lateral load, so no axial load is amplified",
    "give service loads, or a column P_sway",
)
# The ways to give a storey's data, in the order in which a method prefers them.
_STOREY_WAYS = (("sum_P", "sum_Pc"), ("sum_P_ratio", "sum_Pc_ratio"), ("Q",))


class Interpretation(NamedTuple):
    """One way to take the input of a check."""

    stations: Stations
    setting: Setting


Others = Iterator[tuple[Doubt, list[Interpretation]]]  # what was assumed, and the check as it might have been


def of_the_loads(loads: Loads, taken: Interpretation) -> Others:
    stations, setting = taken
    for guess in loads.source.guesses:
        yield guess, [Interpretation(each, setting) for each in _read_otherwise(guess, loads, stations)]
    sways = not setting.restraint.braced.all()
    if sways and setting.method.needs_sway_P and "P_sway" not in stations.axial_parts:
        all_from_sway = stations._replace(axial_parts=stations.axial_parts | {"P_sway": stations.forces[0]})
        yield _NO_SWAY_P, [Interpretation(all_from_sway, setting)]


def _read_otherwise(guess: Guess, loads: Loads, stations: Stations) -> Iterator[Stations]:
    table = loads.table
    if is_wide(table):
        return

    def readings(Mx: str, My: str) -> list[Array]:
        """The forces under each other reading, with those two columns as the moments."""
        forces = np.array([numbers_in(table, name) for name in ("P", Mx, My)])
        return [each[:, stations.rows] for each in guess.others(table, forces, loads.source.turn)]

    of_parts = {part: readings(*MOMENT_PARTS[part]) for part in stations.moment_parts}
    for k, forces in enumerate(readings(*LOAD[1:])):
        parts = {part: each[k][1:] for part, each in of_parts.items()}
        yield stations._replace(forces=forces, moment_parts=parts)


def of_the_sustained_ratio(
    loads: Loads, taken: Interpretation, with_all_parts: Stations, argument: float | None
) -> Others:
    stations, setting = taken
    if not setting.method.uses_sustained:
        return
    if argument is None and "sustained" not in loads.table:
        all_of_it = setting._replace(sustained=np.ones_like(setting.sustained))
        yield _NOT_ALL_SUSTAINED, [Interpretation(stations, all_of_it)]
    if argument is not None and "sustained" in loads.table:
        yield from _as_the_loads_say(loads, taken, with_all_parts, argument)
    if argument is None and loads.source.assumed_transient:
        yield from _with_live_load_sustained(loads.source.assumed_transient, taken)


def _with_live_load_sustained(cases: list[str], taken: Interpretation) -> Others:
    """A combination does not show its live load, so all of it but its sway part is tried as sustained."""
    stations, setting = taken
    P = stations.forces[0]
    gravity_ratio = 1 - divide(stations.axial_parts.get("P_sway", 0), P)
    ratio = np.maximum(setting.sustained, stations.over(np.maximum, gravity_ratio).clip(0, 1))
    other = Interpretation(stations.without_sustained_parts(), setting._replace(sustained=ratio))
    cause = f"it is assumed that none of {listing(cases)} is sustained"
    fix = f"give its sustained fraction, even if it is 0, as in --sustained {cases[0]}=0.25"
    yield Doubt("sustained", cause, fix), [other]


def _as_the_loads_say(
    loads: Loads, taken: Interpretation, with_all_parts: Stations, argument: float
) -> Others:
    """The user's one sustained load ratio has replaced the loads' own ratios, so try those too."""
    stations, setting = taken
    try:
        in_table = sustained_in(loads.table, stations)
    except InputError:  # the argument may well be there because that column is of no use
        return
    usable = stations if with_all_parts.blank_part() else with_all_parts
    others = [Interpretation(usable, setting._replace(sustained=in_table))]
    fix = "remove either that argument or the loads' column `sustained`"
    if loads.source.combined:
        # It was most likely meant for the variable loads alone, which are the part that is not yet sustained.
        variable = 1 - in_table
        others.append(Interpretation(stations, setting._replace(sustained=in_table + argument * variable)))
        fix = (
            "all dead load is sustained, so give the fraction of each other case instead, as in --sustained "
            f"L={argument:g}"
        )
    cause = (
        f"sustained = {argument:g} is used for the whole of each axial load, in place of the loads' own "
        "sustained load ratios"
    )
    yield Doubt("sustained", cause, fix), others


def of_the_storey(loads: Loads, taken: Interpretation, argument: StoreyData) -> Others:
    """The storey's data can be both in the loads and in the argument, and can come in several forms."""
    stations, setting = taken
    braced = setting.restraint.braced
    if braced.all() or not setting.method.uses_storey:
        return

    in_both = [STOREY_COLUMNS[name] for name in loads.table if STOREY_COLUMNS.get(name) in argument]
    if in_both:
        storey = storey_of(loads.table, stations, argument, braced, given_first=True)
        cause = f"the loads' own {listing(in_both)} is used, in place of the storey's data that you gave"
        yield Doubt("sway", cause, "remove one of the two"), [_with_storey(taken, storey)]

    ways = [way for way in _STOREY_WAYS if set(way) <= set(setting.storey)]
    for way in ways[1:]:
        if way != ("Q",) or setting.method.takes_Q:
            cause = f"the storey's {' and '.join(ways[0])} are used, and not its {' and '.join(way)}"
            storey = {name: setting.storey[name] for name in way}
            yield (
                Doubt("sway", cause, "give only the data that should be used"),
                [_with_storey(taken, storey)],
            )


def _with_storey(taken: Interpretation, storey: dict[str, Array]) -> Interpretation:
    return taken._replace(setting=taken.setting._replace(storey=storey))
