"""The columns that say which load a row is, and where it acts."""

import re

import numpy as np
import pandas as pd

from colsurf.arrays import Array
from colsurf.errors import InputError, unknown
from colsurf.io.tables.cells import Table, mapped
from colsurf.io.tables.context import Reading
from colsurf.io.tables.headings import MOMENTS, Heading, clean
from colsurf.io.tables.workbook import UNCALCULATED
from colsurf.loads.columns import LOAD, MEMBER_DATA, groups, our_name
from colsurf.names import fold, folded

_COMPARED = ("member", "storey", "section", "case type", "step")  # with other tables or with known words
_PLACES = ("member", "label", "storey", "unique", "section")
_DITTO = ('"', "''", "〃", "”")


def text_columns(table: Table, headings: list[Heading], used: list[int], *, others: bool) -> pd.DataFrame:
    """Under the name of its role where a column has one, else under its heading."""
    kept: dict[str, Array] = {}
    named = any(each.role in ("name", "case") for each in headings)
    # "Name" beats "No." for the role of name, wherever it stands.
    for k in sorted(range(len(headings)), key=lambda k: headings[k].key in ("no", "#", "id", "type")):
        each = headings[k]
        cells = table.columns[k]
        if k in used or not (each.text or (not named and k < min(used) and (cells != "").any())):
            continue
        name = (each.role if each.role not in ("P", *MOMENTS) else None) if each.text else "name"
        if name is None and not others:
            continue
        name = each.text if name is None or name in kept else name
        while name in (*kept, *LOAD, "") or our_name(name) in MEMBER_DATA:  # it was not read as that
            name += "_in"
        if name in _PLACES and (cells == UNCALCULATED).any():
            row = table.numbers[np.argmax(cells == UNCALCULATED)]
            raise InputError(f"row {row}, column {each.text!r}: {UNCALCULATED}")
        kept[name] = (
            mapped(cells, lambda cell: clean(as_typed(cell))) if name in _COMPARED else _all_as_typed(cells)
        )
    return pd.DataFrame(kept, index=table.numbers, dtype=object, copy=False)


def _all_as_typed(cells: Array) -> Array:
    """Names may all differ, and then one look at the lot is far quicker than a call for each."""
    if cells.dtype == object:
        joined = "\0".join(cells.tolist())
        if (
            "'" not in joined
            and joined.isascii()
            and not any(
                f"{space}\0" in f"{joined}\0" or f"\0{space}" in f"\0{joined}"
                for space in " \t\x0b\x0c\x1c\x1d\x1e\x1f"
                if space in joined
            )
        ):
            return cells
    return mapped(cells, as_typed)


def as_typed(cell: str) -> str:
    """An apostrophe is how a spreadsheet, and our own CSV, keeps "=1+1" from being a formula."""
    cell = cell.strip()
    return cell[1:] if cell[:1] == "'" and re.match("'[-=+@]", cell) else cell


def heads_a_group(labels: pd.DataFrame) -> Array:
    """Rows that hold only a place, which the next row leaves blank: "C7" above the loads of C7."""
    filled = labels.to_numpy() != ""
    is_place = labels.columns.isin(_PLACES)
    below = np.roll(filled, -1, axis=0)
    alone = filled.any(axis=1) & ~filled[:, ~is_place].any(axis=1) & ~(filled & below).any(axis=1)
    alone[-1:] = False
    return alone


def carried_down(labels: pd.DataFrame, reading: Reading) -> pd.DataFrame:
    """A label that is written once, or in a merged cell, holds for the blank rows under it."""
    labels = labels.copy(deep=False)
    several_rows_a_load = not {"station", "step"}.isdisjoint(labels)
    carried: dict[str, Array] = {}
    for column in (*_PLACES, *(("name", "case", "case type", "station") if several_rows_a_load else ())):
        if column not in labels:
            continue
        cells = labels[column].to_numpy()
        blank = (cells == "") | labels[column].isin(_DITTO).to_numpy()
        if blank.all() or not blank.any():
            continue
        source = np.maximum.accumulate(np.where(blank, 0, np.arange(len(cells))))
        # A forgotten one must not be borrowed from another member.
        if column in ("section", "unique", "label") and "member" in labels:
            member = groups(labels, "member")
            blank &= member == member[source]
        elif column == "case type":
            blank &= carried.get("case", False)
        elif column == "storey" and "member" in labels:
            # Among a few loads, or where other rows repeat their storey, a blank may be an omission.
            written = cells[~blank]
            member = groups(labels, "member")
            if (len(written) == 1 or (written[1:] == written[:-1]).any()) and (
                stray := blank & (member != member[source])
            ).any():
                cause = (
                    f"row {labels.index[stray][0]} has no storey, and takes that of another member above it"
                )
                reading.doubt("assignment", cause, "write its storey")
        if column in _PLACES and cells[0] == "":
            cause = f"the first rows have no {column}, though later ones do"
            reading.doubt("left out", cause, "write each label on its first row, or on every row")
        elif column == "section" and "member" not in labels:
            cause = f"row {labels.index[blank][0]} has no section, and takes the one above"
            reading.doubt("assignment", cause, "write it on every row")
        labels[column] = pd.Series(np.where(blank, cells[source], cells), labels.index, dtype=object)
        carried[column] = blank
    if filled := [column for column, blank in carried.items() if blank.any()]:
        reading.note(f"blank cells of {', '.join(filled)} take the label above them")
    return labels


def only(loads: pd.DataFrame, column: str, names: list[str]) -> pd.DataFrame:
    """The rows of some members or storeys. A member answers to its label and to its unique name too."""
    if column not in loads:
        raise InputError(
            f"there is no {column} column to filter by; name it with columns= (--columns {column}=...), "
            "or drop that option"
        )
    columns = (
        [each for each in ("member", "label", "unique") if each in loads] if column == "member" else [column]
    )
    keys = [pd.Series(folded(loads[each]), dtype=object) for each in columns]
    is_wanted = np.zeros(len(loads), dtype=bool)
    for name in names:
        # One member's unique name may be another's label, and then the name in the results goes first.
        by_column = ((each == fold(name)).to_numpy() for each in keys)
        rows = next((each for each in by_column if each.any()), None)
        if rows is None:
            raise unknown(column, name, sorted({cell for each in columns for cell in loads[each].unique()}))
        is_wanted |= rows
    return loads[is_wanted]
