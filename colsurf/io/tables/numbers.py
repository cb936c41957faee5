"""Numbers as people type them: any decimal mark, thousands mark or minus sign."""

import re
from contextlib import suppress
from typing import Any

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
_NOTHING, _POINT, _COMMA, _POINT_OR_THOUSANDS, _COMMA_OR_THOUSANDS, _SMALL_WHOLE, _LARGE_WHOLE = range(7)


def _form(decimal: str) -> str:
    other = "." if decimal == "," else ","
    grouped = rf"[1-9]\d{{0,2}}(?:[{other}]\d{{2,3}})*[{other}]\d{{3}}|[1-9]\d{{0,2}}(?: \d{{3}})+"
    return rf"[-+]?(?:(?:\d+|{grouped})(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][-+]?\d+)?"


def is_number(cell: Any) -> bool:
    return any(re.fullmatch(_form(mark), str(cell).translate(_PLAIN).strip()) for mark in ".,")


def parse(table: Table, at: list[int], decimal: str | None) -> tuple[Array, str]:
    """Some columns as floats, NaN where a cell is not a finite number; and what was assumed, if anything.

    Each cell is read under both marks. A cell such as 1200,5 then settles what 2.500 means anywhere.
    """
    count = len(table.numbers)
    both = np.full((2, count, len(at)), np.nan)
    shows = np.zeros((count, len(at)), dtype=np.int8)
    for n, k in enumerate(at):
        for part in chunks(count, _BLOCK):
            cells = table.columns[k][part]
            typed = table.typed[k][part] if table.typed else np.zeros(len(cells), dtype=bool)
            both[:, part, n][:, typed] = cells[typed].astype(float)
            both[:, part, n][:, ~typed], shows[part, n][~typed] = _bare(cells[~typed]) or _any(cells[~typed])

    def first(*kinds: int) -> str:
        row, n = np.unravel_index(np.isin(shows, kinds).argmax(), shows.shape)
        return f"{table.columns[at[n]][row].strip()!r} in row {table.numbers[row]}"

    seen = np.bincount(shows.ravel(), minlength=7) > 0
    assumed = ""
    unsure = _POINT_OR_THOUSANDS, _COMMA_OR_THOUSANDS
    if decimal:
        values = both[".,".index(decimal)]
    elif not table.grouped or not seen[list(unsure)].any():
        values = np.where(np.isin(shows, (_COMMA, _COMMA_OR_THOUSANDS)), both[1], both[0])
    elif seen[_POINT] and seen[_COMMA]:
        raise InputError(
            f"{first(_POINT)} and {first(_COMMA)} disagree on the decimal mark, which leaves "
            f"{first(*unsure)} in doubt; use one mark throughout"
        )
    elif seen[_POINT] or seen[_COMMA]:
        values = both[int(seen[_COMMA])]
    elif table.separator == "," and not seen[_COMMA_OR_THOUSANDS]:
        values = both[0]
    elif table.separator == ";" and not (seen[_POINT_OR_THOUSANDS] or seen[_SMALL_WHOLE]):
        values = both[1]
    # Three decimals on every number is how programs print; thousands marks would leave small numbers bare.
    elif table.separator != ";" and not seen[[_COMMA_OR_THOUSANDS, _SMALL_WHOLE, _LARGE_WHOLE]].any():
        values = both[0]
        assumed = f"{first(*unsure)} and the like were read with a decimal point, not a thousands mark"
    else:
        raise InputError(
            f"{first(*unsure)} could hold a decimal mark or a thousands mark; "
            'settle it with decimal="." or decimal="," (--decimal)'
        )
    return np.where(np.isinf(values), np.nan, values), assumed


def settled_mark(table: Table, at: list[int], decimal: str | None) -> str | None:
    """The decimal mark, if these rows leave no doubt of it, whatever plain numbers follow."""
    if decimal or table.separator == ",":
        return decimal or "."
    shows = set(_any(np.concatenate([table.columns[k] for k in at]))[1].tolist()) & {_POINT, _COMMA}
    return ".,"[shows == {_COMMA}] if len(shows) == 1 else None


def _bare(cells: Array) -> tuple[Array, Array] | None:
    """The same as `_any`, quickly, if a program wrote the cells: digits, a sign, one mark and an exponent."""
    text = "\n".join(cells.tolist())
    mark = "," if "," in text else "."
    if not cells.size or re.search(rf"[^-+0-9eE\n{mark}]|[{mark}]\d\d\d[eE]", text):
        return None
    with suppress(ValueError):
        decimal = np.array(text.replace(",", ".").split("\n"), dtype=float).reshape(len(cells))
        digits = np.strings.lstrip(cells, "+-")
        before = np.strings.find(digits, mark)
        length = np.strings.str_len(digits)
        leads = ~np.strings.startswith(digits, "0")
        unsure = (
            leads
            & (before >= 1)
            & (before <= 3)
            & (length == before + 4)
            & np.strings.isdigit(np.strings.replace(digits, mark, ""))
        )
        small = leads & (length <= 3) & np.strings.isdigit(digits)
        sure, maybe = (_POINT, _POINT_OR_THOUSANDS) if mark == "." else (_COMMA, _COMMA_OR_THOUSANDS)
        shows = np.select(
            [unsure, before >= 0, small, cells != "0"], [maybe, sure, _SMALL_WHOLE, _LARGE_WHOLE]
        )
        other = np.where(unsure, np.round(1000 * decimal), np.where(before >= 0, np.nan, decimal))
        return np.array([decimal, other] if mark == "." else [other, decimal]), shows
    return None


def _any(cells: Array) -> tuple[Array, Array]:
    """Values (2, n) with a decimal point and with a decimal comma, and what each cell shows."""
    text = (
        pd.Series(cells.astype(object), dtype=object).str.translate(_PLAIN).str.normalize("NFKC").str.strip()
    )
    text = text.str.replace(r'^="(.*)"$', r"\1", regex=True)
    text = text.str.replace(r"^(?:\(([\d., ]+)\)|([\d., ]+)-|- ([\d., ]+))$", r"-\1\2\3", regex=True)

    def fits(form: str) -> Array:
        return np.asarray(text.str.fullmatch(form), dtype=bool)

    both = np.full((2, len(text)), np.nan)
    (point, comma) = (fits(_form(mark)) for mark in ".,")
    for values, valid, thousands in zip(both, (point, comma), ("[ ,]", "[ .]"), strict=True):
        values[valid] = text[valid].str.replace(thousands, "", regex=True).str.replace(",", ".").astype(float)
    cases = {
        _NOTHING: ~(point | comma) | fits("0"),
        _POINT: ~comma,
        _COMMA: ~point,
        _POINT_OR_THOUSANDS: fits(r".*\..*"),
        _COMMA_OR_THOUSANDS: fits(".*,.*"),
        _SMALL_WHOLE: fits(r"[-+]?[1-9]\d{0,2}"),
    }
    return both, np.select(list(cases.values()), list(cases), _LARGE_WHOLE)
