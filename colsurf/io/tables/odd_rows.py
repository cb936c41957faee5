"""The rows of a table that are not plain loads: labels, notes, and numbers that have been split in two."""

import re

import numpy as np
import pandas as pd

from colsurf import limits
from colsurf.arrays import Array
from colsurf.errors import InputError
from colsurf.io.tables import labels, numbers
from colsurf.io.tables.cells import Table, mapped
from colsurf.io.tables.context import Reading
from colsurf.io.tables.headings import Heading, clean, is_load_header, is_unit, unit_key
from colsurf.names import fold, listing

_PLAIN_NUMBER = re.compile(r"\s*[-+]?\d*\.?\d+\s*")
_FAILED_NUMBER = re.compile(r"(?i)[-+(]?[.,]?\d|#[a-z/0]+[!?]|#n/a|#formula|[-+]?(nan|inf|n/?a)$")
_RULE = re.compile(r"[-=_+|: ]*")  # a line drawn across the table
_COMMENT = ("#", "//")


def doubt_loads_above(table: Table, at: list[int], reading: Reading) -> None:
    """`at` are the columns of the loads, here and below."""

    def is_like_a_load(row: list[str]) -> bool:
        return all(k < len(row) and numbers.is_number(row[k]) for k in at)

    above = [number for number, row in table.above if is_like_a_load(row)]
    if above and len(at) > 1:
        cause = f"left out numbers above the header, in row {listing(above)}"
        reading.doubt("left out", cause, "move them below it if they are loads, and otherwise remove them")


def labels_and_notes(
    table: Table,
    headings: list[Heading],
    at: list[int],
    values: Array,
    texts: pd.DataFrame,
    reading: Reading,
) -> tuple[Array, list[str]]:
    """Sort the rows that are not loads: which are labels, and the text of the notes.

    Any other is an error.
    """
    odd = np.flatnonzero(np.isnan(values).any(axis=1))
    is_label = np.zeros(len(values), dtype=bool)
    if odd.size:
        has_no_loads = np.all([table.columns[k] == "" for k in at], axis=0)
        is_label = labels.heads_a_group(texts) & has_no_loads

    header = [fold(each.text) for each in headings]
    units = [unit_key(headings[k].unit) for k in at]
    notes: dict[int, str] = {}
    for count, n in enumerate(odd[~is_label[odd]]):
        limits.at_most(limits.TABLE_REMARKS, count, "rows that contain no load")
        row = table.numbers[n]
        cells = table.row(n)
        under_loads = [cells[k] for k in at]
        text = " ".join(filter(None, cells))
        repeats_header = list(map(fold, cells)) == header
        repeats_units = any(units) and list(map(unit_key, under_loads)) == units
        if repeats_header or repeats_units or _RULE.fullmatch(text):
            continue
        if is_load_header(cells) or sum(map(is_unit, under_loads)) > 1:
            raise InputError(f"row {row} starts a second table; give each table a file or a sheet of its own")

        has_a_number = not np.isnan(values[n]).all() or any(map(_FAILED_NUMBER.match, under_loads))
        is_prose = not all(under_loads) or text.startswith(_COMMENT) or table.separator == " "
        if is_prose and not has_a_number:
            notes[row] = text
            continue
        k = at[np.argmax(np.isnan(values[n]))]
        place = f"row {row}, column {headings[k].text!r}"
        if not cells[k]:
            raise InputError(f"{place}: the cell is empty; write 0 for none")
        raise InputError(f"{place}: {cells[k][:90]!r} is not a number; correct it")
    _account_for(notes, reading)
    return is_label, list(notes.values())


def _account_for(notes: dict[int, str], reading: Reading) -> None:
    comments = []
    others = []
    for row, text in notes.items():
        quoted = f"row {row} ({text[:40]!r})"
        if text.startswith(_COMMENT):
            comments.append(quoted)
        else:
            others.append(quoted)
    if comments:
        reading.left_out(f"as comments: {listing(comments, 5)}")
    if others:
        fix = "give each its numbers, remove it, or begin it with #"
        reading.doubt("left out", f"left out because they contain no load: {listing(others, 5)}", fix)


def check_for_split_numbers(
    table: Table, headings: list[Heading], numeric: list[int], is_load: Array, reading: Reading
) -> None:
    """Where commas or spaces separate the cells, a thousands mark or a decimal comma can cut a number in two.

    All the cells after it are then shifted. `numeric` are the columns of numbers.
    """
    if table.separator not in (",", " "):
        return
    last = max(k for k, each in enumerate(headings) if each.text)
    for column in table.columns[last + 1 :]:
        has_spilled = mapped(column, _begins_like_a_number).astype(bool) & is_load
        if has_spilled.any():
            raise InputError(
                f"row {table.numbers[has_spilled.argmax()]} has more values than there are headings; "
                "remove thousands marks and decimal commas, or put such values in quotes"
            )

    # The shift can also put a rare number into a column of words.
    after = max(numeric) + 1
    if after >= len(headings) or headings[after].role not in (None, "name", "case"):
        return
    if not len(table.columns[after]):  # it was not read
        return
    is_number = mapped(table.columns[after], _is_plain_number).astype(bool) & is_load
    if 0 < is_number.sum() <= is_load.sum() / 2:
        cause = (
            f"row {table.numbers[is_number.argmax()]} has a number among the words of "
            f"{table.header[after]!r}, as if a load had been split"
        )
        reading.doubt(
            "numbers", cause, "remove any thousands mark or decimal comma, or put a word with that number"
        )


def _begins_like_a_number(cell: str) -> bool:
    return bool(re.match(r"[-+−]?[.\d]", clean(cell)))


def _is_plain_number(cell: str) -> bool:
    return bool(_PLAIN_NUMBER.fullmatch(cell))
