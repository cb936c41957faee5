"""Tables with a member's top and bottom forces side by side. Each row becomes one for each end."""

import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from colsurf.errors import InputError
from colsurf.io.tables.cells import Table
from colsurf.io.tables.extras import force_and_part
from colsurf.io.tables.headings import MOMENTS, heading, headings_in

_END = re.compile(r"(?i)top|bot(?:tom)?|base")
_LEFT_OVER = re.compile(r"\(\s*\)|[\s_,.-]+(?=[(\[]|$)|^[\s_,.-]+")  # once the end is taken out of a heading


class _AtAnEnd(NamedTuple):
    """A heading such as "Mx top sway (kNm)"."""

    rest: str  # "Mx sway (kNm)"
    end: str  # "top"
    force: str  # "Mx"
    part: str  # "sway", or empty for the whole force


def _at_an_end(cell: Any) -> _AtAnEnd | None:
    text = heading(cell).text
    named_end = _END.search(text)
    if not named_end:
        return None
    rest = heading(_LEFT_OVER.sub("", _END.sub("", text)))
    force, part = force_and_part(rest) or (rest, "")
    if force.role not in ("P", *MOMENTS):
        return None
    return _AtAnEnd(
        rest=rest.text, end="top" if named_end[0].lower() == "top" else "bottom", force=force.role, part=part
    )


def has_ends(cells: Sequence[Any]) -> bool:
    headings = headings_in(cells)
    parsed = [_at_an_end(each.text) for each in headings]
    at_ends = [each for each in parsed if each]
    has_P = any(each.role == "P" for each in headings) or any(each.force == "P" for each in at_ends)
    return has_P and {each.end for each in at_ends} == {"top", "bottom"}


def by_end(table: Table, read: Callable[[Table], pd.DataFrame]) -> pd.DataFrame:
    """`read` gives the loads of an ordinary table."""
    at_ends = [_at_an_end(cell) for cell in table.header]
    _refuse_gaps([each for each in at_ends if each])
    _refuse_parts_of_no_end(table.header, at_ends)
    frames = []
    for end in ("top", "bottom"):
        header = {
            k: each.rest if each else table.header[k]
            for k, each in enumerate(at_ends)
            if each is None or each.end == end
        }
        columns = [table.columns[k] for k in header]
        typed = [table.typed[k] for k in header] if table.typed else []
        rows = read(table._replace(header=list(header.values()), columns=columns, typed=typed))
        frames.append(_numbered(rows).assign(station=end, row=rows.index))
    return pd.concat(frames).sort_index(kind="stable")


def _refuse_gaps(at_ends: list[_AtAnEnd]) -> None:
    at_top = sorted((each.force, each.part) for each in at_ends if each.end == "top")
    at_bottom = sorted((each.force, each.part) for each in at_ends if each.end == "bottom")
    if at_top != at_bottom:
        raise InputError("each force at the top needs its column at the bottom too; write 0 for a pinned end")
    moments = {force for force, part in at_top if force != "P"}
    with_sway = {force for force, part in at_top if force != "P" and part == "sway"}
    if with_sway and with_sway != moments:
        raise InputError("give the sway part of every moment, or of none; write 0 where there is none")


def _refuse_parts_of_no_end(header: Sequence[Any], at_ends: list[_AtAnEnd | None]) -> None:
    """A moment that differs between the ends cannot have one part for both."""
    moments = {each.force for each in at_ends if each and each.force != "P"}
    for cell, at_an_end in zip(header, at_ends, strict=True):
        found = None if at_an_end else force_and_part(heading(cell))
        if found and found[0].role in moments:
            raise InputError(
                f"the column {heading(cell).text!r} does not say which end it belongs to; give one for the "
                "top and one for the bottom"
            )


def _numbered(rows: pd.DataFrame) -> pd.DataFrame:
    """A load with no name and no case takes its number now, so that both its ends get the same one."""
    if "name" not in rows and "case" in rows and (rows["case"] != "").all():
        return rows
    name = pd.Series(np.arange(1, len(rows) + 1), rows.index).astype(str).astype(object)
    for column in ("case", "name"):
        if column in rows:
            name = name.mask(rows[column] != "", rows[column])
    return rows.assign(name=name)
