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


_WEAK_NAMES = ("no", "#", "id", "type")  # "Name" takes the role from "No.", wherever it stands
_SPACES = " \t\x0b\x0c\x1c\x1d\x1e\x1f"  # the ASCII characters that `strip` removes from within a line


def text_columns(table: Table, headings: list[Heading], used: list[int], *, others: bool) -> pd.DataFrame:
    """The columns that are not `used` as numbers. With `others`, even those that have no role.

    Each goes under the name of its role where it has one, and else under its heading.
    """
    kept: dict[str, Array] = {}
    has_names = any(each.role in ("name", "case") for each in headings)
    for k in sorted(range(len(headings)), key=lambda k: headings[k].key in _WEAK_NAMES):
        each = headings[k]
        cells = table.columns[k]
        if k in used:
            continue
        if each.text:
            role = None if each.role in ("P", *MOMENTS) else each.role
        elif not has_names and k < min(used) and (cells != "").any():
            role = "name"  # a column with no heading, before the loads
        else:
            continue
        if role is None and not others:
            continue

        name = each.text if role is None or role in kept else role
        while name in (*kept, *LOAD, "") or our_name(name) in MEMBER_DATA:  # it was not read as that
            name += "_in"
        if name in _PLACES and (cells == UNCALCULATED).any():
            row = table.numbers[np.argmax(cells == UNCALCULATED)]
            raise InputError(f"row {row}, column {each.text!r}: {UNCALCULATED}")
        if name in _COMPARED:
            kept[name] = mapped(cells, lambda cell: clean(as_typed(cell)))
        else:
            kept[name] = cells if _are_as_typed(cells) else mapped(cells, as_typed)
    return pd.DataFrame(kept, index=table.numbers, dtype=object, copy=False)


def as_typed(cell: str) -> str:
    """An apostrophe is how a spreadsheet, and our own CSV, keeps "=1+1" from being a formula."""
    cell = cell.strip()
    return cell[1:] if cell[:1] == "'" and re.match("'[-=+@]", cell) else cell


def _are_as_typed(cells: Array) -> bool:
    """Whether `as_typed` would change none. One look at them all is far quicker than a call for each."""
    if cells.dtype != object:
        return False
    joined = "\0".join(["", *cells.tolist(), ""])
    if "'" in joined or not joined.isascii():
        return False
    spaces = [space for space in _SPACES if space in joined]
    return not any(f"{space}\0" in joined or f"\0{space}" in joined for space in spaces)


def heads_a_group(labels: pd.DataFrame) -> Array:
    """Rows that hold only a place, which the next row leaves blank: "C7" above the loads of C7."""
    is_filled = labels.to_numpy() != ""
    is_filled_below = np.roll(is_filled, -1, axis=0)
    has_only_places = is_filled.any(axis=1) & ~is_filled[:, ~labels.columns.isin(_PLACES)].any(axis=1)
    is_heading = has_only_places & ~(is_filled & is_filled_below).any(axis=1)
    is_heading[-1:] = False
    return is_heading


def carried_down(labels: pd.DataFrame, reading: Reading) -> pd.DataFrame:
    """A label that is written once, or in a merged cell, applies to the blank rows under it."""
    labels = labels.copy(deep=False)
    columns = list(_PLACES)
    if "station" in labels or "step" in labels:  # a load then has several rows
        columns += ["name", "case", "case type", "station"]
    carried: dict[str, Array] = {}
    for column in columns:
        if column not in labels:
            continue
        cells = labels[column].to_numpy()
        is_blank = (cells == "") | labels[column].isin(_DITTO).to_numpy()
        if is_blank.all() or not is_blank.any():
            continue
        source = np.maximum.accumulate(np.where(is_blank, 0, np.arange(len(cells))))  # the last written row
        if column in ("section", "unique", "label") and "member" in labels:
            member = groups(labels, "member")
            is_blank &= member == member[source]  # a forgotten one must not be borrowed from another member
        elif column == "case type":
            is_blank &= carried.get("case", False)
        _doubt_blanks(labels, column, is_blank, source, reading)
        labels[column] = pd.Series(np.where(is_blank, cells[source], cells), labels.index, dtype=object)
        carried[column] = is_blank
    filled = [column for column, is_blank in carried.items() if is_blank.any()]
    if filled:
        reading.note(f"blank cells of {', '.join(filled)} take the label above them")
    return labels


def _doubt_blanks(
    labels: pd.DataFrame, column: str, is_blank: Array, source: Array, reading: Reading
) -> None:
    """Where a blank cell may have been forgotten, and is not meant to repeat the one above."""
    cells = labels[column].to_numpy()
    if column == "storey" and "member" in labels:
        written = cells[~is_blank]
        may_be_omission = len(written) == 1 or (written[1:] == written[:-1]).any()  # other rows repeat theirs
        member = groups(labels, "member")
        is_stray = is_blank & (member != member[source])
        if may_be_omission and is_stray.any():
            cause = (
                f"row {labels.index[is_stray][0]} has no storey, and takes that of another member above it"
            )
            reading.doubt("assignment", cause, "write its storey")
    if column in _PLACES and cells[0] == "":
        cause = f"the first rows have no {column}, though later ones do"
        reading.doubt("left out", cause, "write each label on its first row, or on every row")
    elif column == "section" and "member" not in labels:
        cause = f"row {labels.index[is_blank][0]} has no section, and takes the one above"
        reading.doubt("assignment", cause, "write it on every row")


def only(loads: pd.DataFrame, column: str, names: list[str]) -> pd.DataFrame:
    """The rows of some members or storeys. A member answers to its label and to its unique name too."""
    if column not in loads:
        raise InputError(
            f"there is no {column} column to filter by; name it with columns= (--columns {column}=...), or "
            "remove that option"
        )
    columns = [column]
    if column == "member":
        columns += [each for each in ("label", "unique") if each in loads]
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
