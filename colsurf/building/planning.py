"""From a batch's arguments to its plan.

A place is one member on one storey. The offered sections are all that the user gave, used or not.
"""

import inspect
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from colsurf import validate
from colsurf.arrays import Array
from colsurf.building import model_notes as models
from colsurf.building.assign import Known, assigned
from colsurf.building.assignment import RESTRAINT
from colsurf.building.building import Building
from colsurf.building.plan import LENGTHS, PLACE, Plan
from colsurf.doubts import Doubt
from colsurf.errors import InputError, MissingExtraError, expect
from colsurf.io.section_file import as_section, file_stem, own_stem
from colsurf.loads.columns import first_of_each, forces_in, groups, label, with_our_names
from colsurf.loads.loads import Loads
from colsurf.loads.source import Source
from colsurf.member.member import Member
from colsurf.member.restraint import SHORTEST, pair, too_short
from colsurf.member.stations import by_station, is_wide, unused_parts
from colsurf.names import find, fold, folded, listing, member_at, text_column
from colsurf.section.section import Section, refuse_probable, units_of

Assign: TypeAlias = pd.DataFrame | Mapping[str, str] | None
_NO_LENGTH = (
    "it has no length; give it one (--length, --assign). If it is in a model, correct its storey and its "
    "end points there"
)


def plan(
    sections: Mapping[str, Any] | Building,
    loads: pd.DataFrame,
    assign: Assign,
    member: Mapping[str, Any] | None,
    *,
    designing: bool = False,
) -> Plan:
    model = None
    if isinstance(sections, Building):
        model = sections
        sections = model.sections | model.blanks if designing else model.sections
    expect(sections, Mapping, "sections", "a mapping of names to sections, or a model from read_model")
    offered = {str(name): each for name, each in sections.items()}
    given = _by_station(loads, model)
    units = given.source.units or (model.units if model else None)

    # Find the places that have loads, and give each its section.
    place = _places_of(given.table, offered)
    places = _labels(given.table.iloc[first_of_each(place)])
    in_model = models.described(model, places, given, place) if model else None
    known = _known(places, given.source, model, units)
    places, doubts, notes = _with_sections(places, assign, known, model, in_model, offered)

    # Places that differed only in the loads' own `section` are now one.
    merged = _places_of(places, offered)
    place = merged[place]
    places = places.iloc[first_of_each(merged)].reset_index(drop=True)
    if in_model is not None:
        in_model = in_model.iloc[first_of_each(merged)].reset_index(drop=True)
    places["offered"] = _as_offered(places["section"], offered)

    used = list(places["section"][places["fault"] == ""].unique())
    usable, errors = _resolve(offered, used, units)

    # If anything gives a length or a restraint, every place is checked as a member.
    assignment = places[places.columns.intersection(RESTRAINT)]
    has_members = any(isinstance(each, Member) for each in offered.values())
    member_arguments = None
    if model or member or has_members or len(assignment.columns):
        member_arguments = _member_arguments(places, offered, member or {})
        places = _with_lengths(places, member_arguments, usable, in_model)
        given = replace(given, table=with_our_names(given.table))
        if is_wide(loads):  # the jobs get a row for each end, and would not see such columns
            doubts += unused_parts(loads)

    if model and in_model is not None:
        doubts += models.doubts(model, places, in_model, usable)
        if in_model["by_stations"].any():
            notes.append(
                "where the model gives no length, the distance from the first station to the last is used"
            )
    idle = _without_loads(sorted(model.files) if model else offered, used)
    if idle and model and not given.source.filtered:
        cause = (
            f"no member with loads has section {listing(idle)}, so it replaces none of the model's sections"
        )
        fix = "give its file the name of the model's section or pier, or assign it to members"
        doubts.append(Doubt("assignment", cause, fix))
    elif idle:
        notes.append(f"no member with loads has section {listing(idle)}")
    return Plan(
        given=given,
        place=place,
        places=places,
        assignment=assignment,
        sections=usable,
        errors=errors,
        member_arguments=member_arguments,
        model=model,
        doubts=doubts,
        notes=notes,
    )


def _by_station(loads: pd.DataFrame, model: Building | None) -> Loads:
    expect(loads, pd.DataFrame, "loads", "a DataFrame, as from read_loads")
    if loads.empty:
        raise InputError("there are no loads; give at least one row")
    given = Loads.of(loads)
    table = by_station(given.table) if is_wide(given.table) else given.table
    table = table.reset_index(drop=True)
    forces_in(table)  # so that a fault in the table stops the run, and is not blamed on each section
    if model:
        given.expect_units(model.units)
        if "member" not in table or "storey" not in table:
            raise InputError(
                "loads for a model need member and storey columns; if they have other headings, name them "
                "with --columns"
            )
        if model.has_other_units(given.source):
            force, length = model.own_units or ("", "")
            raise InputError(
                f"the loads state no units, and the model is in {force} and {length}; give the loads' units "
                "with force_unit= and moment_unit= (--force-unit, --moment-unit)"
            )
        if "label" in table:  # a model knows its members by their labels
            has_label = np.isin(folded(table["label"]), folded(model.members["member"]))
            table = table.assign(member=table["member"].mask(has_label, table["label"]))
    return replace(given, table=table)


def _as_offered(names: pd.Series, offered: Iterable[str]) -> pd.Series:
    """Each name as the offered sections spell it.

    Letter case and spacing do not matter, unless two offered names differ only in that, as "C 1" and "C1" do.
    """
    offered = list(offered)
    names = text_column(names)
    spellings = {}
    for name in names.unique():
        try:
            spellings[name] = find("section", name, offered)
        except InputError:  # `_resolve` reports this later
            spellings[name] = fold(name)
    return text_column(names.map(spellings))


def _places_of(table: pd.DataFrame, offered: Iterable[str]) -> Array:
    """A number for each row, shared by those of one section, member and storey."""
    place = groups(table, "member", "storey")
    if "section" not in table:
        return place
    spelling, spellings = table["section"].factorize(use_na_sentinel=False)
    section, names = pd.factorize(_as_offered(pd.Series(spellings), offered))
    return pd.factorize(place * len(names) + section[spelling])[0]


def _labels(rows: pd.DataFrame) -> pd.DataFrame:
    columns = {name: text_column(rows[name]) for name in (*PLACE, "label") if name in rows}
    return pd.DataFrame(columns, rows.index).reset_index(drop=True)


def _known(places: pd.DataFrame, source: Source, model: Building | None, units: str | None) -> Known:
    with_loads = set(map(fold, places.get("storey", ())))
    return Known(
        members=list(model.members["member"]) if model else [],
        storeys=list(model.storeys) if model else [],
        left_out=[name for name in source.storeys if fold(name) not in with_loads],
        filtered=source.filtered,
        units=units,
    )


def _with_sections(
    places: pd.DataFrame,
    assign: Assign,
    known: Known,
    model: Building | None,
    in_model: pd.DataFrame | None,
    offered: Iterable[str],
) -> tuple[pd.DataFrame, list[Doubt], list[str]]:
    """Give each place its section: from the assignment, else from the model, else from the loads' column."""
    if assign is None and model is None and "section" not in places:
        raise InputError("the loads need a `section` column, or an assignment (--assign)")
    blank = pd.Series("", places.index, dtype=object)
    listed = _spelt_as_files(places.get("section", blank), offered)
    places = places.assign(
        section=listed if in_model is None else in_model["section"], turn=np.nan, fault=blank
    )
    doubts: list[Doubt] = []
    notes: list[str] = []
    chosen = blank
    if assign is not None:
        found, fault, doubts, notes = assigned(places, assign, known)
        if "section" in found:
            chosen = _spelt_as_files(text_column(found["section"]), offered)
            found["section"] = chosen.where(chosen != "", places["section"] if model else "")
        places = places.assign(**found, fault=pd.Series(fault, dtype=object))
    if model and in_model is not None:
        places["fault"] = places["fault"].where(
            places["fault"] != "", _model_faults(places, in_model, chosen)
        )
        doubts += _turn_as_modelled(places, model, in_model)

    differs = (listed != "") & (places["section"] != "") & (folded(listed) != folded(places["section"]))
    if differs.any():
        first = int(differs.argmax())
        where = label(places.assign(section=listed, name="a load"), first)
        cause = f"{where} is checked with {places['section'][first]}, as assigned"
        doubts.append(Doubt("assignment", cause, "make the loads' section column agree, or remove it"))
    return places, doubts, notes


def _model_faults(places: pd.DataFrame, in_model: pd.DataFrame, chosen: pd.Series) -> pd.Series:
    """Why each place cannot be checked, or "". A `chosen` section fills a gap in the model."""
    reason = in_model["missing"].where(places["section"] == "", "")
    reason = reason.mask(in_model["fault"] != "", in_model["fault"])
    return reason.mask((chosen != "") & (in_model["section"] == ""), "")


def _turn_as_modelled(places: pd.DataFrame, model: Building, in_model: pd.DataFrame) -> list[Doubt]:
    """A model's own sections lie in its local axes, so this sets their `turn` in `places` to zero."""
    is_the_models = ~models.is_from_a_file(model, places["section"])
    as_modelled = is_the_models & (folded(places["section"]) == folded(in_model["section"]))
    is_overruled = as_modelled & (places["turn"].fillna(0) != 0)
    places["turn"] = places["turn"].mask(as_modelled | (is_the_models & places["turn"].isna()), 0.0)
    if not is_overruled.any():
        return []
    members = models.names(places[is_overruled])
    cause = f"the turn of {members} is not used, because the model gives the orientation of its section"
    return [Doubt("assignment", cause, "give a turn only with a section file")]


def _spelt_as_files(names: pd.Series, offered: Iterable[str]) -> pd.Series:
    """Each name. One that a file's name cannot spell becomes the name of the file that stands for it."""
    known = {fold(name): name for name in offered}

    def spelt(name: str) -> str:
        if fold(name) in known:
            return name
        stems = fold(own_stem(name)), fold(file_stem(name))
        return next((known[stem] for stem in stems if stem in known), name)

    return text_column(names.map({name: spelt(name) for name in names.unique()}))


def _without_loads(names: Iterable[str], used: list[str]) -> list[str]:
    with_loads = set(map(fold, used))
    return [name for name in names if fold(name) not in with_loads]


def _member_arguments(
    places: pd.DataFrame, offered: Mapping[str, Any], for_all: Mapping[str, Any]
) -> dict[str, Mapping[str, Any]]:
    """For each section, the arguments of its Member: its own if it was offered as one, or else `for_all`."""
    keywords = [name for name in inspect.signature(Member).parameters if name != "section"]
    validate.table(for_all, "member", keywords)
    own = {name: _arguments_of(each) for name, each in offered.items() if isinstance(each, Member)}
    offered_as = dict(zip(places["section"], places["offered"], strict=True))
    return {name: own.get(offered_as[name], for_all) for name in offered_as}


def _arguments_of(member: Member) -> dict[str, Any]:
    """The arguments that would make the same member again."""
    arguments = {name: each[:, 0].tolist() for name, each in member.restraint._asdict().items()}
    if member.joints:
        arguments |= {"joints": member.joints, "k": None}
    options = {name: value for name, value in member.method.options.items() if value is not None}
    return arguments | {"transverse": member.transverse, "options": options}


def _with_lengths(
    places: pd.DataFrame,
    member_arguments: Mapping[str, Mapping[str, Any]],
    usable: Mapping[str, Section],
    in_model: pd.DataFrame | None,
) -> pd.DataFrame:
    """Give each place its lengths: from the assignment, else from a Member, else from the model."""
    blank = pd.Series(np.nan, places.index)
    by_section = {
        name: pair(arguments["length"], "length")
        for name, arguments in member_arguments.items()
        if "length" in arguments
    }
    by_model = blank if in_model is None else in_model["length"]
    for axis, column in enumerate(LENGTHS):
        by_argument = places["section"].map({name: each[axis] for name, each in by_section.items()})
        by_assignment = places.get(column, blank)
        places[column] = by_assignment.fillna(by_argument.astype(float)).fillna(by_model)
    shorter = places[LENGTHS].min(axis=1, skipna=False)
    places["height"] = by_model.fillna(shorter)
    if not usable:
        return places

    units = units_of(next(iter(usable.values())))
    is_sound = (places["fault"] == "") & places["section"].isin(list(usable))
    is_long_enough = shorter >= SHORTEST[units.name]  # false for a blank too
    for at in places.index[is_sound & ~is_long_enough]:
        why = _NO_LENGTH if np.isnan(shorter[at]) else too_short(shorter[at], units)
        row = places.loc[at]
        places.loc[at, "fault"] = f"{member_at(row.get('member', ''), row.get('storey', ''))}: {why}"
    return places


def _resolve(
    offered: Mapping[str, Any], used: list[str], units: str | None
) -> tuple[dict[str, Section], dict[str, str]]:
    """The sections that are sound, and why each of the others is not."""
    usable = {}
    errors = {}
    for name in used:
        try:
            usable[name] = _section(offered, name, units)
        except (InputError, MissingExtraError) as error:
            errors[name] = str(error)
    if len({section.units for section in usable.values()}) > 1:
        raise InputError('the sections mix SI and US units; state the loads\' units in loads.attrs["units"]')
    return usable, errors


def _section(offered: Mapping[str, Any], name: str, units: str | None) -> Section:
    if not name:
        raise InputError("no section is given for these loads")
    given = offered[find("section", name, offered)]
    section = given.section if isinstance(given, Member) else as_section(given)
    if units and section.units != units:
        raise InputError(f"it is in {section.units} units and the loads in {units}; use one system")
    refuse_probable(section)
    return section
