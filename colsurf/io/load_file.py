"""The loads of one file: which of its tables hold them, and which of their rows count."""

import re
from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from colsurf.errors import InputError, one_of, within
from colsurf.files import PathLike, as_path, guess_encoding
from colsurf.io import programs
from colsurf.io.programs import csi
from colsurf.io.programs.spcolumn.cti_loads import cti_loads, load_import
from colsurf.io.tables import selection, workbook
from colsurf.io.tables.cells import Table
from colsurf.io.tables.context import Reading
from colsurf.io.tables.ends import by_end, has_ends
from colsurf.io.tables.find import find_tables, is_workbook
from colsurf.io.tables.headings import headings_in, is_load_header, is_unit, looks_like_moment, matches
from colsurf.io.tables.numbers import is_number
from colsurf.io.tables.program import Program
from colsurf.io.tables.rows import loads_of
from colsurf.loads.columns import LOAD, MEMBER_DATA
from colsurf.names import listing

_HELPER_COLUMNS = ("case type", "step number", "unique", "beam", "component")  # of a program's table
_MOSTLY = 0.6  # of the rows: no real set of columns has so many loads in tension
_TOTALS = {"Total", "TOTAL", "total", "Sum", "SUM", "sum"}


class LoadFile(NamedTuple):
    rows: pd.DataFrame
    reading: Reading
    along_x: str  # the program's axis that is laid along x, if a program's own axes were read
    helper_columns: tuple[str, ...]  # those that serve only to choose and to name the rows


def read_file(path: PathLike, reading: Reading, sheet: str | None) -> LoadFile:
    if as_path(path).suffix.lower() == ".cti":
        fixed = reading.columns, reading.force_unit, reading.moment_unit, reading.tension_positive, sheet
        if any(fixed) or reading.decimal == ",":
            raise InputError("a .cti file defines its own columns, units and signs; remove those options")
        rows = selection.envelopes(cti_loads(path, reading), reading)
        program = None
    else:
        tables = _tables(path, reading, sheet)
        program = _program_of(tables, reading)
        rows = _rows_that_count(_read(tables, program, reading), program, reading)
    _remark_on_names(rows, path, reading)
    along_x = program.along_x if program and "P" not in reading.columns else ""
    return LoadFile(
        rows=rows, reading=reading, along_x=along_x, helper_columns=_HELPER_COLUMNS if program else ()
    )


def stacked(tables: list[pd.DataFrame]) -> pd.DataFrame:
    """The tables, one under another. Where one lacks a column, text is empty and a number is NaN."""
    table = pd.concat(tables, ignore_index=True)
    for name in table.columns.difference([*LOAD, *MEMBER_DATA]):
        if any(name not in each for each in tables):
            table[name] = table[name].astype(object).where(table[name].notna(), "")
    return table


def _tables(path: PathLike, reading: Reading, sheet: str | None) -> list[Table]:
    """The tables that have loads."""
    wanted = [name.lstrip("+-") for name in reading.columns.values()]

    def is_header(row: Sequence[Any]) -> bool:
        headings = headings_in(row)
        if not all(any(matches(each, name) for each in headings) for name in wanted):
            return False
        return "P" in reading.columns or is_load_header(row) or has_ends(row) or bool(programs.author(row))

    found = find_tables(path, is_header, reading.encoding, programs.LAYOUTS, lazily=True)
    tables = [table for table in found if table.header]
    without_loads = [table for table in found if not table.header]
    if is_workbook(path):
        _remark_on_workbook(path, reading)
    elif not tables:
        of_spcolumn = load_import(as_path(path), reading.encoding)
        if of_spcolumn:
            tables = [of_spcolumn]
            without_loads = []
    if not tables:
        names = " and ".join(map(repr, wanted)) or "an axial load and a moment, such as P, Mx and My"
        raise InputError(
            f"found no header row that names {names}; add one, or name your own headings with "
            "columns= (--columns P=...,Mx=...,My=...)"
        )

    tables = _with_notes_on_units(tables, without_loads)
    if sheet is not None:
        return _of_sheet(tables, sheet)
    _account_for([table for table in without_loads if table.titles], reading)
    beams = [table for table in tables if _is_of_beams(table)]
    if beams and len(beams) < len(tables):
        reading.left_out(f"{listing(repr(table.name) for table in beams)}, not of columns or piers")
        return [table for table in tables if not _is_of_beams(table)]
    return tables


def _is_of_beams(table: Table) -> bool:
    is_csi = programs.author(table.header) is csi.FORCES
    return is_csi and any(each.role == "beam" for each in headings_in(table.header))


def _remark_on_workbook(path: PathLike, reading: Reading) -> None:
    if reading.encoding:
        reading.note("a workbook states its own encoding, so encoding= has no effect", loud=True)
    if workbook.calculates_by_hand(as_path(path)):
        cause = "calculation is set to manual, so formulas may show old results"
        reading.doubt("numbers", cause, "set it to automatic, and save the workbook")


def _of_sheet(tables: list[Table], sheet: str) -> list[Table]:
    if not any(table.name for table in tables):
        raise InputError("this file is one table, with no sheets to choose from; remove sheet= (--sheet)")
    name = one_of("sheet of loads", sheet, [table.name for table in tables])
    return [table for table in tables if table.name == name]


def _with_notes_on_units(tables: list[Table], without_loads: list[Table]) -> list[Table]:
    """A sheet's name, or a note on another sheet, may be all that states the units. They become titles."""
    notes = []
    if not any(programs.author(table.header) for table in tables):
        rows = [row for table in without_loads for _, row in table.above]
        notes = [(0, row) for row in rows if _speaks_of_loads(row)]
    return [table._replace(above=[(0, [table.name]), *notes, *table.above]) for table in tables]


def _speaks_of_loads(row: Sequence[Any]) -> bool:
    if any(map(is_number, row)):
        return False
    return bool(re.search(r"(?i)\b(loads?|forces?|units?)\b", " ".join(map(str, row))))


def _account_for(others: list[Table], reading: Reading) -> None:
    """Sheets with no header of loads. A program's other tables are titled as such; a user's may be loads."""
    doubtful = [repr(table.name) for table in others if _may_hold_loads(table)]
    plain = [repr(table.name) for table in others if not _may_hold_loads(table)]
    if doubtful:
        cause = f"left out {listing(doubtful)}, which has numbers but no header row of loads"
        reading.doubt("left out", cause, "add a header row, or choose the sheet with sheet= (--sheet)")
    if plain:
        reading.left_out(f"{listing(plain)}, with no loads")


def _program_of(tables: list[Table], reading: Reading) -> Program | None:
    """Only one program's tables are read together."""
    program, *others = (programs.author(table.header) for table in tables)
    if not others:
        return program
    names = listing(repr(table.name) for table in tables if table.name)
    advice = "choose one with sheet= (--sheet)"
    if program in (None, csi.LOOKALIKE) or any(other is not program for other in others):
        raise InputError(f"there are loads in {names}; {advice}")
    if names:
        reading.note(f"read all of {names}", advice)
    return program


def _read(tables: list[Table], program: Program | None, reading: Reading) -> pd.DataFrame:
    """Empties `tables`, so that each is let go once it is read."""
    read = partial(loads_of, program=program, reading=reading)
    has_own_headings = "P" not in reading.columns
    frames = []
    while tables:
        table = tables.pop(0)
        with within(f"sheet {table.name!r}" if table.name else None):
            if has_own_headings:
                csi.refuse_cut_axes(headings_in(table.header))
            if has_own_headings and has_ends(table.header):
                whole = table.rest()._replace(above=table.above) if table.rest else table
                frames.append(by_end(whole, read))
            else:
                frames.append(read(table))
    rows = stacked(frames)
    if rows.empty:
        raise InputError("there are no loads under the header; add at least one row")
    return rows


def _rows_that_count(rows: pd.DataFrame, program: Program | None, reading: Reading) -> pd.DataFrame:
    if program or "case type" in rows:
        rows = selection.select(rows, reading)
    rows = selection.with_steps(rows, from_program=program is not None)
    if program or (reading.corners and "step" in rows):
        rows = selection.with_elements(rows)
    rows = selection.envelopes(rows, reading)
    if program and "case" in rows and not (program.keeps_other_columns and "name" in rows):
        rows = _named_by_case_and_step(rows)
    if reading.tension_positive is None and len(rows) > 1 and (rows["P"] < 0).mean() > _MOSTLY:
        fix = "give the file's sign with tension_positive= (--tension-positive, --no-tension-positive)"
        reading.doubt("signs", "most axial loads were read as tension", fix)
    return rows


def _named_by_case_and_step(rows: pd.DataFrame) -> pd.DataFrame:
    step = rows.get("step", pd.Series("", rows.index, dtype=object))
    suffix = step
    if "step number" in rows:
        suffix = step.mask(rows["step number"] != "", rows["step number"])
    return rows.assign(step=step, name=_joined_text(rows["case"], suffix))


def _may_hold_loads(table: Table) -> bool:
    rows = [row for _, row in table.above]
    numeric = [row for row in rows if sum(map(is_number, row)) >= 2]
    if any(title.lower().startswith("table:") for title in table.titles):
        # With no headings under its title, it may be the rest of the table before.
        _, *under_title = [row for row in rows if any(str(cell).strip() for cell in row)]
        return bool(under_title) and under_title[0] in numeric
    headings = [each for row in rows if row not in numeric for each in headings_in(row) if each.text]
    hints_at_loads = any(
        each.role == "P" or looks_like_moment(each) or is_unit(each.unit) for each in headings
    )
    return bool(numeric) and (hints_at_loads or not headings)


def _joined_text(first: pd.Series, second: pd.Series) -> pd.Series:
    """Each distinct pair is joined once, so that a million rows share a few strings."""
    first_code, firsts = first.factorize()
    second_code, seconds = second.factorize()
    pair_code, pairs = pd.factorize(first_code * len(seconds) + second_code)
    texts = []
    for pair in pairs:
        i, j = divmod(pair, len(seconds))
        texts.append(f"{firsts[i]} {seconds[j]}".strip())
    return pd.Series(np.array(texts, dtype=object)[pair_code], first.index, dtype=object)


def _remark_on_names(rows: pd.DataFrame, path: PathLike, reading: Reading) -> None:
    columns = [column for column in ("name", "case", "member", "storey") if column in rows]
    names = {column: rows[column].tolist() for column in columns}
    is_ascii = all("".join(each).isascii() for each in names.values())
    encoding_was_guessed = not (is_ascii or reading.encoding or is_workbook(path))
    if encoding_was_guessed and "utf" not in guess_encoding(as_path(path)):
        advice = "if names look wrong, give encoding= (--encoding)"
        reading.note("not UTF-8, so read as Windows-1252", advice, loud=True)
    totals = _TOTALS.intersection(names.get("name", names.get("case", ())))
    if totals:
        reading.note(
            f"the row named {min(totals)!r} is checked as a load", "delete it if it is not a load", loud=True
        )
