"""From a batch's arguments to its plan."""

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
from colsurf.building.assignment import HELD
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
    "it has no length; give it one (--length, --assign), or mend its storey and its points in any model"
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

    place = _places_of(given.table, offered)
    places = _labels(given.table.iloc[first_of_each(place)])
    stated = models.described(model, places, given, place) if model else None
    known = _known(places, given.source, model, units)
    places, doubts, notes = _with_sections(places, assign, known, model, stated, offered)
    # Places that differed only in the loads' own `section` are now one.
    merged = _places_of(places, offered)
    place = merged[place]
    places = places.iloc[first_of_each(merged)].reset_index(drop=True)
    if stated is not None:
        stated = stated.iloc[first_of_each(merged)].reset_index(drop=True)
    places["offered"] = _as_offered(places["section"], offered)

    used = list(places["section"][places["fault"] == ""].unique())
    usable, errors = _resolve(offered, used, units)
    assignment = places[places.columns.intersection(HELD)]
    own = {name: _arguments_of(each) for name, each in offered.items() if isinstance(each, Member)}
    held = None
    if model or member or own or len(assignment.columns):
        validate.table(member or {}, "member", list(inspect.signature(Member).parameters)[1:])
        offered_as = dict(zip(places["section"], places["offered"], strict=True))
        held = {name: own.get(offered_as[name], member or {}) for name in offered_as}
        places = _with_lengths(places, held, usable, stated)
        given = replace(given, table=with_our_names(given.table))

    if held is not None and is_wide(loads):  # the jobs get a row for each end, without such columns
        doubts += unused_parts(loads)
    if model and stated is not None:
        doubts += models.doubts(model, places, stated, usable)
        if stated["by_stations"].any():
            notes.append("where the model gives no length, it is that over which the stations run")
    is_used = set(map(fold, used))
    idle = [name for name in (sorted(model.files) if model else offered) if fold(name) not in is_used]
    if idle and model and not given.source.filtered:
        cause = (
            f"no loads go to section {listing(idle)}, so any model's section that it was to replace stands"
        )
        mend = "name its file as the section or the pier is named, or assign it"
        doubts.append(Doubt("assignment", cause, mend))
    elif idle:
        notes.append(f"no loads go to section {listing(idle)}")
    return Plan(
        given=given,
        place=place,
        places=places,
        assignment=assignment,
        sections=usable,
        errors=errors,
        held=held,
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
                "to go with a model, the loads need member and storey columns, which --columns can name"
            )
        if model.has_other_units(given.source):
            force, length = model.own_units or ("", "")
            raise InputError(
                f"the loads state no units, and the model is in {force} and {length}; give theirs with "
                "force_unit= and moment_unit= (--force-unit, --moment-unit)"
            )
        if "label" in table:  # a model knows its members by their labels
            has_label = np.isin(folded(table["label"]), folded(model.members["member"]))
            table = table.assign(member=table["member"].mask(has_label, table["label"]))
    return replace(given, table=table)


def _as_offered(names: pd.Series, offered: Iterable[str]) -> pd.Series:
    """Names match whatever their case and spacing, unless both "C 1" and "C1", say, are offered."""
    offered = list(offered)
    names = text_column(names)
    spellings = {}
    for name in names.unique():
        try:
            spellings[name] = find("section", name, offered)
        except InputError:  # that is said when the section is wanted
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
    stated: pd.DataFrame | None,
    offered: Iterable[str],
) -> tuple[pd.DataFrame, list[Doubt], list[str]]:
    """The assignment goes before the model, and the model before the loads' own `section` column."""
    if assign is None and model is None and "section" not in places:
        raise InputError("the loads need a `section` column, or an assignment (--assign)")
    blank = pd.Series("", places.index, dtype=object)
    listed = _spelt_as_files(places.get("section", blank), offered)
    places = places.assign(section=listed if stated is None else stated["section"], turn=np.nan, fault=blank)
    doubts: list[Doubt] = []
    notes: list[str] = []
    chosen = blank
    if assign is not None:
        found, fault, doubts, notes = assigned(places, assign, known)
        if "section" in found:
            chosen = _spelt_as_files(text_column(found["section"]), offered)
            found["section"] = chosen.where(chosen != "", places["section"] if model else "")
        places = places.assign(**found, fault=pd.Series(fault, dtype=object))
    if model and stated is not None:
        places["fault"] = places["fault"].where(places["fault"] != "", _model_faults(places, stated, chosen))
        doubts += _turn_as_modelled(places, model, stated)

    differs = (listed != "") & (places["section"] != "") & (folded(listed) != folded(places["section"]))
    if differs.any():
        first = int(differs.argmax())
        where = label(places.assign(section=listed, name="a load"), first)
        cause = f"{where} is checked with {places['section'][first]}, as assigned"
        doubts.append(Doubt("assignment", cause, "make the loads' section column agree, or remove it"))
    return places, doubts, notes


def _model_faults(places: pd.DataFrame, stated: pd.DataFrame, chosen: pd.Series) -> pd.Series:
    """Why each place cannot be checked. One that the model gives no section can be `chosen` one."""
    reason = stated["missing"].where(places["section"] == "", "")
    reason = reason.mask(stated["fault"] != "", stated["fault"])
    return reason.mask((chosen != "") & (stated["section"] == ""), "")


def _turn_as_modelled(places: pd.DataFrame, model: Building, stated: pd.DataFrame) -> list[Doubt]:
    """A model's own sections lie in its local axes, so this sets their `turn` in `places` to zero."""
    is_the_models = ~models.is_from_a_file(model, places["section"])
    as_modelled = is_the_models & (folded(places["section"]) == folded(stated["section"]))
    is_overruled = as_modelled & (places["turn"].fillna(0) != 0)
    places["turn"] = places["turn"].mask(as_modelled | (is_the_models & places["turn"].isna()), 0.0)
    if not is_overruled.any():
        return []
    members = models.names(places[is_overruled])
    cause = f"the turn of {members} is not used, as the model says how its section lies"
    return [Doubt("assignment", cause, "give a turn only with a section file")]


def _spelt_as_files(names: pd.Series, offered: Iterable[str]) -> pd.Series:
    """A name that a file's name cannot spell becomes that of the file which stands for it."""
    known = {fold(name): name for name in offered}

    def spelt(name: str) -> str:
        if fold(name) in known:
            return name
        stems = fold(own_stem(name)), fold(file_stem(name))
        return next((known[stem] for stem in stems if stem in known), name)

    return text_column(names.map({name: spelt(name) for name in names.unique()}))


def _arguments_of(member: Member) -> dict[str, Any]:
    """Those that make the same member again."""
    held = {name: each[:, 0].tolist() for name, each in member.restraint._asdict().items()}
    if member.joints:
        held |= {"joints": member.joints, "k": None}
    options = {name: value for name, value in member.method.options.items() if value is not None}
    return held | {"transverse": member.transverse, "options": options}


def _with_lengths(
    places: pd.DataFrame,
    held: Mapping[str, Mapping[str, Any]],
    usable: Mapping[str, Section],
    stated: pd.DataFrame | None,
) -> pd.DataFrame:
    """From the assignment, else from a Member's arguments, else from the model."""
    none = pd.Series(np.nan, places.index)
    by_section = {name: pair(each["length"], "length") for name, each in held.items() if "length" in each}
    in_model = none if stated is None else stated["length"]
    for axis, column in enumerate(LENGTHS):
        by_argument = places["section"].map({name: each[axis] for name, each in by_section.items()})
        places[column] = places.get(column, none).fillna(by_argument.astype(float)).fillna(in_model)
    shorter = places[LENGTHS].min(axis=1, skipna=False)
    places["height"] = in_model.fillna(shorter)
    if not usable:
        return places

    units = units_of(next(iter(usable.values())))
    is_sound = (places["fault"] == "") & places["section"].isin(list(usable))
    for at in places.index[is_sound & ~(shorter >= SHORTEST[units.name])]:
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
        raise InputError('the sections mix SI and US units; state the loads\' own in loads.attrs["units"]')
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
