"""From one table of cells to rows of loads. No row is dropped silently."""

import re
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from colsurf.arrays import Array
from colsurf.errors import InputError
from colsurf.io.tables import bulk, extras, labels, numbers, odd_rows
from colsurf.io.tables.cells import Table
from colsurf.io.tables.context import Reading
from colsurf.io.tables.force_columns import load_sources, with_roles
from colsurf.io.tables.headings import (
    LENGTH_UNITS,
    MOMENTS,
    Heading,
    heading,
    unit_key,
)
from colsurf.io.tables.load_units import unit_scales, with_units_row
from colsurf.io.tables.program import Program
from colsurf.loads.columns import LOAD

_TENSION = re.compile(
    r"(?i)tens\w+\W+(is\W+|as\W+)?pos|compres\w+\W+(is\W+|as\W+)?neg|tension\W*\+|pos\w+\W+(in |for )?tens"
    r"|compres\w+\W*-|\+(ve)?\W*(is |in |for )?tens|(neg\w+|-ve)\W+(is |in |for )?compres"
)


def loads_of(table: Table, program: Program | None, reading: Reading) -> pd.DataFrame:
    """P, Mx, My and any member data, in the wanted units and our signs, after the other columns as text."""
    # What the columns are.
    headings = with_roles([heading(cell) for cell in table.header], program, reading)
    like_data = extras.candidates(headings, reading)
    without_data = [heading("") if k in like_data else each for k, each in enumerate(headings)]
    sources = load_sources(without_data, program, reading)
    at = [column for column, _ in sources.values()]
    odd_rows.doubt_loads_above(table, at, reading)
    headings, table = with_units_row(headings, table, at)
    for each in headings:
        if each.key == "station":
            reading.station_units.add(LENGTH_UNITS.get(unit_key(each.unit)))
    data = extras.extras_of(headings, like_data, sources, reading)
    numeric = at + [each.at for each in data.values()]
    P_column, sign_of_P = sources["P"]

    # The numbers.
    keeps_others = not program or program.keeps_other_columns
    table, numbers_read, assumed = _all_rows(table, headings, numeric, keeps_others, reading)
    values, data_values = np.hsplit(numbers_read, [len(at)])
    if assumed:
        _account_for_decimal_mark(assumed, headings[P_column], reading)

    # The text, and the rows that are no loads.
    texts = labels.text_columns(table, headings, numeric, others=keeps_others)
    is_load = ~np.isnan(values).any(axis=1)
    is_label, notes = odd_rows.labels_and_notes(table, headings, at, values, texts, reading)
    odd_rows.check_for_split_numbers(table, headings, numeric, is_load, reading)
    if is_load.all():  # spares two copies of a long table
        texts = labels.carried_down(texts, reading)
    else:
        kept = is_load | is_label
        texts = labels.carried_down(texts[kept], reading)[is_load[kept]]

    # The signs and the units.
    remarks = [*table.titles, *notes, *texts.get("units", pd.Series()).unique()]
    if reading.tension_positive is None and sign_of_P > 0:
        _refuse_tension_positive([*remarks, headings[P_column].text])
    of_loads = {name: headings[column] for name, (column, _) in sources.items()}
    scales = unit_scales(of_loads, remarks, program is not None, reading)
    found: dict[str, Any] = dict.fromkeys(LOAD, 0.0)
    for column, (name, (_, sign)) in zip(values.T, sources.items(), strict=True):
        found[name] = column[is_load] * sign * scales[name] + 0.0  # adding zero turns -0.0 into 0.0
    for name, column in extras.converted(table, data, data_values, scales, reading).items():
        found[name] = column[is_load]
    found |= extras.of_absent_moments(data, sources)
    rows = texts.drop(columns="units", errors="ignore").assign(**found)
    return program.tidy(rows, reading) if program and len(rows) else rows


def _refuse_tension_positive(remarks: list[str]) -> None:
    if any(map(_TENSION.search, remarks)):
        raise InputError(
            "a note says that tension is positive; confirm it with tension_positive=True (--tension-positive)"
        )


def _account_for_decimal_mark(assumed: str, P: Heading, reading: Reading) -> None:
    """Kips come with decimal points. In metric units the same digits could be a thousand times more."""
    if unit_key(P.unit).startswith(("kip", "lb")):
        reading.note(assumed)
    else:
        reading.doubt("numbers", assumed, 'confirm it with decimal="." (--decimal .)')


def _all_rows(
    table: Table, headings: list[Heading], at: list[int], keeps_others: bool, reading: Reading
) -> tuple[Table, Array, str]:
    """The whole table, its columns `at` as numbers, and what was assumed of their decimal mark.

    If only the first rows have been read so far, a long and clean table is read at once. If the later rows
    are wider than the header, `headings` is lengthened to match.
    """
    if table.rest:

        def is_wanted(each: Heading) -> bool:
            return keeps_others or not each.text or each.role not in (None, "P", *MOMENTS)

        texts = [k for k, each in enumerate(headings) if k not in at and is_wanted(each)]
        mark = numbers.settled_mark(table, at, reading.decimal)
        at_once = bulk.whole(Path(reading.source), reading.encoding, table, at, texts, mark) if mark else None
        if at_once:
            as_read, values = at_once
            return as_read, values, ""
        whole = table.rest()
        table = whole.take(whole.numbers >= table.numbers[0])
        headings += [heading("") for _ in table.header[len(headings) :]]
    values, assumed = numbers.parse(table, at, reading.decimal)
    return table, values, assumed
