"""The small table that says which section each member has, and which way it is turned."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from colsurf.errors import InputError, within
from colsurf.files import PathLike
from colsurf.io.tables.cells import Table, mapped
from colsurf.io.tables.find import find_tables
from colsurf.io.tables.headings import (
    ANGLE_UNITS,
    LENGTH_UNITS,
    clean,
    heading,
    headings_in,
    is_load_header,
    unit_key,
)
from colsurf.io.tables.labels import as_typed
from colsurf.io.tables.workbook import UNCALCULATED
from colsurf.names import fold

_ROLES = ("member", "storey", "section")
_ETABS_TITLE = r"(?i)table:\W*frame assignments\W+(section prop|frame sections|sections)"
_ETABS_ROLES = {"label": "member", "analysissection": "section"}
_SAYS_MORE = r"(section|turn|group|sway|(length|k)[xy]?)"


def _name(cell: Any) -> str:
    each = heading(cell)
    return each.role if each.role in _ROLES else _ETABS_ROLES.get(each.key, each.key)


def _is_header(row: Sequence[Any]) -> bool:
    names = {_name(each.text) for each in headings_in(row)}
    says_more = any(re.fullmatch(_SAYS_MORE, name) for name in names)
    return "member" in names and says_more and not is_load_header(row)


def read_assignments(path: PathLike, encoding: str | None = None) -> pd.DataFrame:
    """Columns member, section and whatever else the table has, as text. Rows keep their numbers."""
    with within(path):
        tables = [table for table in find_tables(path, _is_header, encoding) if table.header]
        by_etabs = [table for table in tables if any(re.match(_ETABS_TITLE, each) for each in table.titles)]
        tables = by_etabs or tables
        if len(tables) != 1:
            raise InputError(
                "expected one table with the heading member, and a heading of values such as section or "
                f"length, found {len(tables)}"
            )
        rows = _with_every_member(_rows(tables[0]))
    is_etabs = bool(by_etabs) or "uniquename" in rows
    if is_etabs:  # it also lists beams, and says more of each frame than is needed
        rows = rows[[name for name in rows if name in _ROLES or re.fullmatch(_SAYS_MORE, _name(name))]]
    rows.attrs = {"source": str(path), "lists_beams": is_etabs}
    return rows


def _rows(table: Table) -> pd.DataFrame:
    """The table without blank rows, remarks and repeated headers. A unit stands in its column's name."""
    units, table = _units(table)
    names = list(map(_name, table.header))
    columns = {}
    for k, name in enumerate(names):
        if name and name in names[:k]:
            raise InputError(f"two columns are headed like {name!r}; keep one")
        if name or (table.columns[k] != "").any():
            has_unit = units[k] and re.fullmatch("turn|length[xy]?", name)
            key = f"{name} ({units[k]})" if has_unit else name or f"column {k + 1}"
            columns[key] = mapped(table.columns[k], lambda cell: clean(as_typed(cell)))
    rows = pd.DataFrame(columns, table.numbers, dtype=object)

    header = [fold(clean(cell)) for cell in table.header][: rows.shape[1]]
    is_header = (rows.map(fold) == header).all(axis=1)
    is_remark = rows.iloc[:, 0].map(lambda cell: bool(re.match(r"# |//|-{3}", cell))).astype(bool)
    rows = rows[(rows != "").any(axis=1) & ~is_header & ~is_remark]
    if rows.empty:
        raise InputError("the table has no rows; add one for each member")
    is_uncalculated = (rows == UNCALCULATED).any(axis=1)
    if is_uncalculated.any():
        raise InputError(f"row {rows.index[is_uncalculated][0]}: {UNCALCULATED}")
    return rows


def _units(table: Table) -> tuple[list[str], Table]:
    """The unit of each column, from its heading or from a row of units; and the table without that row."""
    in_headings = [heading(cell).unit for cell in table.header]
    first = table.row(0) if len(table.numbers) else []
    keys = {unit_key(cell) for cell in first} - {""}
    if not (keys and keys <= {*LENGTH_UNITS, *ANGLE_UNITS}):
        return in_headings, table
    for unit, cell, name in zip(in_headings, first, table.header, strict=True):
        if unit and unit_key(cell) not in ("", unit_key(unit)):
            raise InputError(f"row {table.numbers[0]}: {cell!r} contradicts {name!r}; keep one unit")
    units = [unit or cell.strip("()[]") for unit, cell in zip(in_headings, first, strict=True)]
    return units, table.take(slice(1, None))


def _with_every_member(rows: pd.DataFrame) -> pd.DataFrame:
    if "storey" in rows:  # a member may be written once, above its storeys
        is_written = (rows["member"] != "") | (rows["storey"] == "")
        source = np.maximum.accumulate(np.where(is_written, np.arange(len(rows)), 0))
        rows = rows.assign(member=pd.Series(rows["member"].to_numpy()[source], rows.index, dtype=object))
    gives_only_sections = set(rows) - {"member", "storey"} == {"section"}
    needed = ["member", "section"] if gives_only_sections else ["member"]
    is_incomplete = (rows[needed] == "").any(axis=1)
    if is_incomplete.any():
        what = "both a member and a section" if gives_only_sections else "a member"
        raise InputError(f"row {rows.index[is_incomplete][0]} needs {what}")
    return rows
