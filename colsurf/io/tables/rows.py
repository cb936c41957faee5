"""From one table of cells to rows of loads. No row is dropped silently."""

import re
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from colsurf import limits
from colsurf.arrays import Array
from colsurf.errors import InputError
from colsurf.io.tables import bulk, extras, labels, numbers
from colsurf.io.tables.cells import Table, mapped
from colsurf.io.tables.context import Reading
from colsurf.io.tables.force_columns import load_sources, with_roles
from colsurf.io.tables.headings import (
    LENGTH_UNITS,
    MOMENTS,
    Heading,
    clean,
    heading,
    is_load_header,
    is_unit,
    unit_key,
)
from colsurf.io.tables.load_units import unit_scales, with_units_row
from colsurf.io.tables.program import Program
from colsurf.loads.columns import LOAD
from colsurf.names import fold, listing

_TENSION = re.compile(
    r"(?i)tens\w+\W+(is\W+|as\W+)?pos|compres\w+\W+(is\W+|as\W+)?neg|tension\W*\+|pos\w+\W+(in |for )?tens"
    r"|compres\w+\W*-|\+(ve)?\W*(is |in |for )?tens|(neg\w+|-ve)\W+(is |in |for )?compres"
)
_PLAIN_NUMBER = re.compile(r"\s*[-+]?\d*\.?\d+\s*")
_FAILED = re.compile(r"(?i)[-+(]?[.,]?\d|#[a-z/0]+[!?]|#n/a|#formula|[-+]?(nan|inf|n/?a)$")


def loads_of(table: Table, program: Program | None, reading: Reading) -> pd.DataFrame:
    """P, Mx, My and any member data, in the wanted units and our signs, after the other columns as text."""
    headings = with_roles([heading(cell) for cell in table.header], program, reading)
    like_data = extras.candidates(headings, reading)
    but_those = [heading("") if k in like_data else each for k, each in enumerate(headings)]
    sources = load_sources(but_those, program, reading)
    at = [k for k, _ in sources.values()]
    _doubt_loads_above(table, at, reading)
    headings, table = with_units_row(headings, table, at)
    reading.station_units |= {
        LENGTH_UNITS.get(unit_key(each.unit)) for each in headings if each.key == "station"
    }
    data = extras.extras_of(headings, like_data, sources, reading)
    numeric = at + [each.at for each in data.values()]

    keeps_others = not program or program.keeps_other_columns
    table, numbers_read, assumed = _all_rows(table, headings, numeric, keeps_others, reading)
    values, data_values = np.hsplit(numbers_read, [len(at)])
    # Kips come with decimal points. In metric units the same digits could be a thousand times more.
    if assumed and unit_key(headings[at[0]].unit).startswith(("kip", "lb")):
        reading.note(assumed)
    elif assumed:
        reading.doubt("numbers", assumed, 'confirm it with decimal="." (--decimal .)')

    others = labels.text_columns(table, headings, numeric, others=keeps_others)
    is_load = ~np.isnan(values).any(axis=1)
    is_label, remarks = _other_rows(table, headings, at, values, others, reading)
    if table.separator in (",", " "):
        _refuse_spills(table, headings, is_load)
        after = max(numeric) + 1
        if after < len(headings) and headings[after].role in (None, "name", "case"):
            _doubt_shifts(table, after, is_load, reading)
    if is_load.all():  # spares two copies of a long table
        others = labels.carried_down(others, reading)
    else:
        kept = is_load | is_label
        others = labels.carried_down(others[kept], reading)[is_load[kept]]

    remarks = [*table.titles, *remarks, *others.get("units", pd.Series()).unique()]
    if reading.tension_positive is None and sources["P"][1] > 0:
        _refuse_tension_positive([*remarks, headings[at[0]].text])
    chosen = {name: headings[k] for name, (k, _) in sources.items()}
    scales = unit_scales(chosen, remarks, program is not None, reading)
    found: dict[str, Any] = dict.fromkeys(LOAD, 0.0)
    for column, (name, (_, sign)) in zip(values.T, sources.items(), strict=True):
        found[name] = column[is_load] * sign * scales[name] + 0.0  # adding zero turns -0.0 into 0.0
    for name, column in extras.converted(table, data, data_values, scales, reading).items():
        found[name] = column[is_load]
    found |= extras.of_absent_moments(data, sources)
    rows = others.drop(columns="units", errors="ignore").assign(**found)
    return program.tidy(rows, reading) if program and len(rows) else rows


def _refuse_tension_positive(remarks: list[str]) -> None:
    if any(map(_TENSION.search, remarks)):
        raise InputError(
            "a note says that tension is positive; confirm it with tension_positive=True (--tension-positive)"
        )


def _all_rows(
    table: Table, headings: list[Heading], at: list[int], keeps_others: bool, reading: Reading
) -> tuple[Table, Array, str]:
    """With the loads as numbers, and what was assumed of those. A long, clean table is read at once."""
    if table.rest:
        texts = [
            k
            for k, each in enumerate(headings)
            if k not in at and (keeps_others or not each.text or each.role not in (None, "P", *MOMENTS))
        ]
        mark = numbers.settled_mark(table, at, reading.decimal)
        if mark and (found := bulk.whole(Path(reading.source), reading.encoding, table, at, texts, mark)):
            return *found, ""
        whole = table.rest()
        table = whole.take(whole.numbers >= table.numbers[0])
        headings += [heading("")] * (len(table.header) - len(headings))
    return table, *numbers.parse(table, at, reading.decimal)


def _doubt_loads_above(table: Table, at: list[int], reading: Reading) -> None:
    above = [n for n, row in table.above if all(k < len(row) and numbers.is_number(row[k]) for k in at)]
    if above and len(at) > 1:
        cause = f"left out numbers above the header, in row {listing(above)}"
        reading.doubt("left out", cause, "move them below it if they are loads, and else remove them")


def _other_rows(
    table: Table,
    headings: list[Heading],
    at: list[int],
    values: Array,
    others: pd.DataFrame,
    reading: Reading,
) -> tuple[Array, list[str]]:
    """Of the rows that are no load: which are labels, and the text of the notes. Any other is an error."""
    header = [fold(each.text) for each in headings]
    units = [unit_key(headings[k].unit) for k in at]
    odd = np.flatnonzero(np.isnan(values).any(axis=1))
    is_label = np.zeros(len(values), dtype=bool)
    if odd.size:
        is_label = labels.heads_a_group(others) & np.all([table.columns[k] == "" for k in at], axis=0)
    remarks: dict[int, str] = {}
    for count, n in enumerate(odd[~is_label[odd]]):
        limits.at_most(limits.TABLE_REMARKS, count, "rows that hold no load")
        row = table.numbers[n]
        cells = table.row(n)
        mine = [cells[k] for k in at]
        text = " ".join(filter(None, cells))
        repeats = list(map(fold, cells)) == header or (any(units) and list(map(unit_key, mine)) == units)
        if repeats or re.fullmatch(r"[-=_+|: ]*", text):
            continue
        if is_load_header(cells) or sum(map(is_unit, mine)) > 1:
            raise InputError(f"row {row} starts a second table; give each table a file or a sheet of its own")
        failed = any(map(_FAILED.match, mine))
        is_prose = not all(mine) or text.startswith(("#", "//")) or table.separator == " "
        if np.isnan(values[n]).all() and is_prose and not failed:
            remarks[row] = text
            continue
        k = at[np.argmax(np.isnan(values[n]))]
        fault = (
            f"{cells[k][:90]!r} is not a number; correct it"
            if cells[k]
            else "the cell is empty; write 0 for none"
        )
        raise InputError(f"row {row}, column {headings[k].text!r}: {fault}")
    for is_comment in (True, False):
        some = [
            f"row {row} ({text[:40]!r})"
            for row, text in remarks.items()
            if text.startswith(("#", "//")) == is_comment
        ]
        if some and is_comment:
            reading.left_out(f"as comments: {listing(some, 5)}")
        elif some:
            mend = "give each its numbers, remove it, or begin it with #"
            reading.doubt("left out", f"left out as holding no load: {listing(some, 5)}", mend)
    return is_label, list(remarks.values())


def _refuse_spills(table: Table, headings: list[Heading], is_load: Array) -> None:
    """A number past the last heading means that a comma or a space has split a value in two."""
    last = max(k for k, each in enumerate(headings) if each.text)
    for column in table.columns[last + 1 :]:
        spilled = (
            mapped(column, lambda cell: bool(re.match(r"[-+−]?[.\d]", clean(cell)))).astype(bool) & is_load
        )
        if spilled.any():
            raise InputError(
                f"row {table.numbers[spilled.argmax()]} has more values than there are headings; "
                "remove thousands marks and decimal commas, or put such values in quotes"
            )


def _doubt_shifts(table: Table, after: int, is_load: Array, reading: Reading) -> None:
    """So does a rare number in the column of words `after` the loads."""
    if len(table.columns[after]):
        is_number = (
            mapped(table.columns[after], lambda cell: bool(_PLAIN_NUMBER.fullmatch(cell))).astype(bool)
            & is_load
        )
        if 0 < 2 * is_number.sum() <= is_load.sum():
            cause = (
                f"row {table.numbers[is_number.argmax()]} has a number among the words of "
                f"{table.header[after]!r}, as if a load had been split"
            )
            reading.doubt(
                "numbers", cause, "remove any thousands mark or decimal comma, or put a word with that number"
            )
