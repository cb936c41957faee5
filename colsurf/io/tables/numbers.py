"""Numbers as people type them: any decimal mark, thousands mark or minus sign.

2.500 is two and a half in some countries, and two thousand five hundred in others. So each cell is read under
both decimal marks, and what it shows about the mark is noted. A cell such as 1200,5 then settles all of them.
"""

import re
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from colsurf.arrays import Array, chunks
from colsurf.errors import InputError
from colsurf.io.tables.cells import Table

_PLAIN = str.maketrans(
    dict.fromkeys("−–—‐‑‒－", "-")
    | dict.fromkeys("\u00a0\u202f\u2009'’", " ")
    | dict.fromkeys("¹²³⁰⁴⁵⁶⁷⁸⁹", "^")  # or a footnote's mark would become a digit
    | dict.fromkeys("\u200b\u200e\ufeff")
)
_BLOCK = 20_000  # rows, of which only those that hold an unusual cell need the slow care

# What a cell shows about the decimal mark.
_NOTHING = 0  # it is 0, or no number


def _form(decimal: str) -> str:
    other = "." if decimal == "," else ","
    grouped = rf"[1-9]\d{{0,2}}(?:[{other}]\d{{2,3}})*[{other}]\d{{3}}|[1-9]\d{{0,2}}(?: \d{{3}})+"
    return rf"[-+]?(?:(?:\d+|{grouped})(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][-+]?\d+)?"


def is_number(cell: Any) -> bool:
    return any(re.fullmatch(_form(mark), str(cell).translate(_PLAIN).strip()) for mark in ".,")


_POINT = 1  # as 1200.5
_COMMA = 2  # as 1200,5
_POINT_OR_THOUSANDS = 3  # as 2.500
_COMMA_OR_THOUSANDS = 4  # as 2,500
_SMALL_WHOLE = 5  # as 250, which would have no thousands mark in any case
_LARGE_WHOLE = 6  # as 2500
_AMBIGUOUS = (_POINT_OR_THOUSANDS, _COMMA_OR_THOUSANDS)


class _Cells(NamedTuple):
    """The values are NaN where a cell is no number under that decimal mark."""

    with_point: Array
    with_comma: Array
    shows: Array


def parse(table: Table, at: list[int], decimal: str | None) -> tuple[Array, str]:
    """Some columns as floats, NaN where a cell is not a finite number; and what was assumed, if anything."""
    cells = _under_both_marks(table, at)
    assumed = ""
    if decimal:
        values = cells.with_point if decimal == "." else cells.with_comma
    elif not table.grouped or not np.isin(cells.shows, _AMBIGUOUS).any():  # each cell speaks for itself
        has_comma = np.isin(cells.shows, (_COMMA, _COMMA_OR_THOUSANDS))
        values = np.where(has_comma, cells.with_comma, cells.with_point)
    else:
        mark, assumed = _inferred_mark(table, at, cells.shows)
        values = cells.with_point if mark == "." else cells.with_comma
    return np.where(np.isinf(values), np.nan, values), assumed


def _under_both_marks(table: Table, at: list[int]) -> _Cells:
    shape = len(table.numbers), len(at)
    found = _Cells(np.full(shape, np.nan), np.full(shape, np.nan), np.zeros(shape, dtype=np.int8))
    for n, k in enumerate(at):
        for part in chunks(len(table.numbers), _BLOCK):
            cells = table.columns[k][part]
            is_typed = table.typed[k][part] if table.typed else np.zeros(len(cells), dtype=bool)
            typed = cells[is_typed].astype(float)  # a workbook's numbers have no mark to mistake
            found.with_point[part, n][is_typed] = typed
            found.with_comma[part, n][is_typed] = typed
            texts = cells[~is_typed]
            for whole, some in zip(found, _bare(texts) or _any(texts), strict=True):
                whole[part, n][~is_typed] = some
    return found


def _inferred_mark(table: Table, at: list[int], shows: Array) -> tuple[str, str]:
    """The decimal mark of a table that has ambiguous cells; and what was assumed, if anything."""

    def first(*kinds: int) -> str:
        row, n = np.unravel_index(np.isin(shows, kinds).argmax(), shows.shape)
        return f"{table.columns[at[n]][row].strip()!r} in row {table.numbers[row]}"

    seen = set(np.flatnonzero(np.bincount(shows.ravel())).tolist())
    if {_POINT, _COMMA} <= seen:
        raise InputError(
            f"{first(_POINT)} and {first(_COMMA)} disagree on the decimal mark, which leaves "
            f"{first(*_AMBIGUOUS)} in doubt; use one mark throughout"
        )
    if _POINT in seen:
        return ".", ""
    if _COMMA in seen:
        return ",", ""
    # A spreadsheet separates with commas where its mark is a point, and with semicolons where it is a comma.
    if table.separator == "," and _COMMA_OR_THOUSANDS not in seen:
        return ".", ""
    if table.separator == ";" and not seen & {_POINT_OR_THOUSANDS, _SMALL_WHOLE}:
        return ",", ""
    # Three decimals on every number is how programs print; thousands marks would leave small numbers bare.
    if table.separator != ";" and not seen & {_COMMA_OR_THOUSANDS, _SMALL_WHOLE, _LARGE_WHOLE}:
        return ".", (
            f"{first(*_AMBIGUOUS)} and similar numbers were read with a decimal point, not a thousands mark"
        )
    raise InputError(
        f'{first(*_AMBIGUOUS)} could have a decimal mark or a thousands mark; say which with decimal="." or '
        'decimal="," (--decimal)'
    )


def settled_mark(table: Table, at: list[int], decimal: str | None) -> str | None:
    """The decimal mark, if these rows leave no doubt of it, whatever plain numbers follow."""
    if decimal or table.separator == ",":
        return decimal or "."
    shows = _any(np.concatenate([table.columns[k] for k in at])).shows
    has_point = _POINT in shows
    has_comma = _COMMA in shows
    if has_point == has_comma:
        return None
    return "." if has_point else ","


def _bare(cells: Array) -> _Cells | None:
    """The same as `_any`, quickly, if a program wrote the cells: digits, a sign, one mark and an exponent."""
    text = "\n".join(cells.tolist())
    mark = "," if "," in text else "."
    if not cells.size or re.search(rf"[^-+0-9eE\n{mark}]|[{mark}]\d\d\d[eE]", text):
        return None
    try:
        values = np.array(text.replace(",", ".").split("\n"), dtype=float).reshape(len(cells))
    except ValueError:
        return None

    digits = np.strings.lstrip(cells, "+-")
    length = np.strings.str_len(digits)
    mark_at = np.strings.find(digits, mark)
    has_mark = mark_at >= 0
    could_lead_a_group = ~np.strings.startswith(digits, "0")
    is_ambiguous = could_lead_a_group & (mark_at >= 1) & (mark_at <= 3) & (length == mark_at + 4)
    is_ambiguous &= np.strings.isdigit(np.strings.replace(digits, mark, ""))
    is_small_whole = could_lead_a_group & (length <= 3) & np.strings.isdigit(digits)

    under_other_mark = np.where(has_mark, np.nan, values)
    under_other_mark[is_ambiguous] = np.round(1000 * values[is_ambiguous])
    kinds = [is_ambiguous, has_mark, is_small_whole, cells != "0"]
    if mark == ".":
        shows = np.select(kinds, [_POINT_OR_THOUSANDS, _POINT, _SMALL_WHOLE, _LARGE_WHOLE], _NOTHING)
        return _Cells(with_point=values, with_comma=under_other_mark, shows=shows)
    shows = np.select(kinds, [_COMMA_OR_THOUSANDS, _COMMA, _SMALL_WHOLE, _LARGE_WHOLE], _NOTHING)
    return _Cells(with_point=under_other_mark, with_comma=values, shows=shows)


def _any(cells: Array) -> _Cells:
    text = pd.Series(cells.astype(object), dtype=object)
    text = text.str.translate(_PLAIN).str.normalize("NFKC").str.strip()
    text = text.str.replace(r'^="(.*)"$', r"\1", regex=True)  # as a spreadsheet keeps a number as text
    # (250), 250- and "- 250" are all negative.
    text = text.str.replace(r"^(?:\(([\d., ]+)\)|([\d., ]+)-|- ([\d., ]+))$", r"-\1\2\3", regex=True)

    def fits(form: str) -> Array:
        return np.asarray(text.str.fullmatch(form), dtype=bool)

    def values(is_valid: Array, thousands: str) -> Array:
        found = np.full(len(text), np.nan)
        plain = text[is_valid].str.replace(thousands, "", regex=True).str.replace(",", ".")
        found[is_valid] = plain.astype(float)
        return found

    fits_point = fits(_form("."))
    fits_comma = fits(_form(","))
    cases = {  # the first that is true
        _NOTHING: ~(fits_point | fits_comma) | fits("0"),
        _POINT: ~fits_comma,
        _COMMA: ~fits_point,
        _POINT_OR_THOUSANDS: fits(r".*\..*"),
        _COMMA_OR_THOUSANDS: fits(".*,.*"),
        _SMALL_WHOLE: fits(r"[-+]?[1-9]\d{0,2}"),
    }
    return _Cells(
        with_point=values(fits_point, "[ ,]"),
        with_comma=values(fits_comma, "[ .]"),
        shows=np.select(list(cases.values()), list(cases), _LARGE_WHOLE),
    )
