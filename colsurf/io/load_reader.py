"""Load files of every kind, as one DataFrame."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from colsurf import validate
from colsurf.doubts import Note
from colsurf.errors import InputError, one_of, within
from colsurf.files import PathLike
from colsurf.io.load_file import LoadFile, read_file, stacked
from colsurf.io.tables import labels
from colsurf.io.tables.context import Reading
from colsurf.io.tables.force_columns import MAPPED_LABELS
from colsurf.io.tables.selection import SET_ASIDE
from colsurf.loads.cases import named_like_combinations
from colsurf.loads.columns import LOAD, turned_table
from colsurf.loads.loads import Loads
from colsurf.loads.source import SetAside, Source
from colsurf.names import listing
from colsurf.units import Units, system

_MAX_STOREYS = 1000  # that are remembered; pandas copies `attrs` at every step
_ALWAYS_IN_ATTRS = ("units", "notes", "doubts", "guesses", "turn", "storeys", "filtered")


def read_loads(
    path: PathLike | Sequence[PathLike],
    units: str,
    *,
    sheet: str | None = None,
    columns: Mapping[str, str] | None = None,
    force_unit: str | None = None,
    moment_unit: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    tension_positive: bool | None = None,
    turn: float | None = None,
    members: str | Iterable[str] | None = None,
    storeys: str | Iterable[str] | None = None,
    corners: bool = False,
    service: bool = False,
) -> pd.DataFrame:
    """Read loads from a table or a program's export. Give options only when an error or a doubt asks.

    Args:
        path: A CSV, text, xlsx or .cti file, or a list of them. Join files here, and not with `pd.concat`,
            which drops their units and their doubts.
        units: The units of the result: "SI" for kN and kN·m, or "US" for kip and kip·ft.
        sheet: The sheet or table to read.
        columns: Your own headings, such as {"P": "N"}. A minus before a heading reverses that column's sign.
        force_unit: The file's unit of force, such as "kN", if the file does not state it.
        moment_unit: The file's unit of moment, such as "kip-ft", if the file does not state it.
        decimal: The file's decimal mark: "." or ",".
        encoding: The file's encoding, if it is not UTF-8, UTF-16 or Windows-1252.
        tension_positive: Whether P is positive in tension in the file.
        turn: The angle from the section's x to the analysis program's local axis 2, in degrees anticlockwise.
        members: The names of the members to keep. The default is all.
        storeys: The names of the storeys to keep. The default is all.
        corners: Whether to replace each pair of Max and Min rows by the eight corners of its range.
        service: Whether to read an analysis program's load cases, in place of its combinations.

    Returns:
        A DataFrame of name, P, Mx and My in colsurf's signs, followed by the file's other columns.
        `attrs["notes"]` says how the file was read, and `attrs["doubts"]` lists whatever could change a
        verdict.

    >>> read_loads("data/loads.csv", "SI").P.tolist()
    [2500.0, 1200.5, -300.0, 3900.0]
    """
    paths = list(path) if isinstance(path, list | tuple) and path else [path]
    wanted = system(units)
    angle = None if turn is None else validate.number(turn, "turn")
    files = []
    for each in paths:
        reading = Reading(
            source=str(each),
            units=wanted,
            columns=_chosen(columns or {}),
            force_unit=force_unit,
            moment_unit=moment_unit,
            decimal=None if decimal is None else one_of("decimal mark", decimal, ".,"),
            tension_positive=tension_positive,
            turn=angle,
            service=service,
            corners=corners,
            encoding=encoding,
        )
        with within(each):
            files.append(read_file(each, reading, sheet))  # type: ignore[arg-type]

    origin = " and ".join(map(str, paths))
    loads = Loads(_one_table([each.rows for each in files]), _source(files, wanted))
    with within(origin):
        loads = _filtered(loads, {"member": members, "storey": storeys})
        if angle:
            note = Note("reading", f"{origin}: moments turned {angle:g} degrees anticlockwise")
            source = replace(loads.source, turn=angle, notes=[*loads.source.notes, note])
            loads = Loads(turned_table(loads.table, angle), source)
    helpers = [name for each in files for name in each.helper_columns]
    table = _named(loads.table.drop(columns=helpers, errors="ignore"))
    return _with_rows_set_aside(Loads(table, loads.source), origin).to_frame()


def _chosen(columns: Mapping[str, str]) -> dict[str, str]:
    if not isinstance(columns, Mapping) or not all(isinstance(name, str) for name in columns.values()):
        raise InputError(f'columns must map our names to your headings, as {{"P": "N"}}; got {columns!r:.60}')
    known = (*LOAD, *MAPPED_LABELS)
    chosen = {}
    for key, heading in columns.items():
        chosen[one_of("key in columns:", "storey" if key == "story" else key, known)] = heading
    if "P" not in chosen and not chosen.keys().isdisjoint(LOAD):
        raise InputError("columns has no `P`; add it")
    return chosen


def _one_table(tables: list[pd.DataFrame]) -> pd.DataFrame:
    """Loads of different files stay apart, even where they have one name. A `row` column sees to that."""
    if len(tables) == 1:
        return tables[0]
    has_stations = any("station" in each for each in tables)
    apart = []
    start = 0
    for table in tables:
        if "name" not in table:
            table = table.assign(name=table.get("case", ""))
        if has_stations:
            is_one_row_a_load = "station" not in table
            within_file = np.arange(len(table)) if is_one_row_a_load else np.zeros(len(table))
            number = pd.factorize(np.asarray(table.get("row", within_file)))[0]
            table = table.assign(row=start + number)
            start += len(table)
        apart.append(table)
    return stacked(apart)


def _source(files: list[LoadFile], units: Units) -> Source:
    readings = [each.reading for each in files]
    station_units = set().union(*(each.station_units for each in readings))
    mm = station_units.pop() if len(station_units) == 1 else None
    source = Source(
        units=units.name,
        notes=[note for each in readings for note in each.notes],
        doubts=[doubt for each in readings for doubt in each.doubts],
        guesses=[guess for each in readings for guess in each.guesses],
        along_x=next((each.along_x for each in files if each.along_x), ""),
        station_unit=mm / units.mm if mm else None,
    )
    return source.showing(*_ALWAYS_IN_ATTRS)


def _filtered(loads: Loads, wanted: Mapping[str, object]) -> Loads:
    """`wanted` holds the user's names of members and of storeys, or None for all."""
    table = loads.table
    every_storey = list(table["storey"].unique()[:_MAX_STOREYS]) if "storey" in table else []
    notes = list(loads.source.notes)
    chosen = {}
    for column, given in wanted.items():
        if given is None:
            continue
        is_several = isinstance(given, Iterable) and not isinstance(given, str)
        chosen[column] = list(map(str, given if is_several else [given]))  # type: ignore[call-overload]
        count = len(table)
        table = labels.only(table, column, chosen[column])
        fact = f"only {column} {listing(chosen[column])} is checked ({len(table):,} of {count:,} rows)"
        notes.append(Note("left out", fact))
    source = replace(loads.source, notes=notes, storeys=every_storey, filtered=bool(chosen), chosen=chosen)
    return Loads(table, source)


def _named(table: pd.DataFrame) -> pd.DataFrame:
    """The table with name, P, Mx and My first. A load with no name takes its case, or else its number."""
    table = table.reset_index(drop=True)
    given = table.get("name", table.get("case"))
    name = np.full(len(table), "", object) if given is None else given.to_numpy(object, copy=True)
    unnamed = np.flatnonzero(name == "")
    name[unnamed] = np.fromiter(map(repr, (unnamed + 1).tolist()), object, len(unnamed))
    first = ["name", *LOAD]
    order = first + [column for column in table if column not in first]
    return table.assign(name=name)[order].infer_objects()


def _with_rows_set_aside(loads: Loads, origin: str) -> Loads:
    """Move those rows from the table to its source, where `combine_loads` finds any that the user calls a
    case.
    """
    if SET_ASIDE not in loads.table:
        return loads
    is_aside = loads.table[SET_ASIDE].eq(True).to_numpy()
    table = loads.table.drop(columns=SET_ASIDE)
    if not is_aside.any():
        return Loads(table, loads.source)
    aside = SetAside(listing(table["case"][is_aside]))
    aside.rows = table[is_aside]
    aside.doubts = [named_like_combinations(aside.rows["case"]).at(origin)]
    source = replace(loads.source.with_doubts(*aside.doubts), set_aside=aside)
    return Loads(table[~is_aside].reset_index(drop=True), source)
