"""The user's assignment, as a table under our names with numbers as numbers."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from colsurf.arrays import Array
from colsurf.errors import InputError, expect
from colsurf.io.tables.headings import ANGLE_UNITS, LENGTH_UNITS, heading, unit_key
from colsurf.names import fold, folded, text_column
from colsurf.units import system

RESTRAINT = ("length", "length_x", "length_y", "k", "k_x", "k_y", "sway")
TEXTS = ("section", "group")
VALUES = (*TEXTS, "turn", *RESTRAINT)

_OUR_NAMES = {name.replace("_", ""): name for name in ("member", "storey", *VALUES)} | {"story": "storey"}
_YES_OR_NO = {"yes": "1", "true": "1", "no": "0", "false": "0"}
_REMARKS = ("note", "comment", "remark", "description")


def assignment_table(assign: pd.DataFrame | Mapping[str, str], units: str | None) -> pd.DataFrame:
    """A table of member, storey and any of VALUES. A blank value is NaN. Length and k are split by axis."""
    if isinstance(assign, Mapping):
        assign = pd.DataFrame({"member": list(assign), "section": list(assign.values())})
    expect(assign, pd.DataFrame, "assign", "a mapping, or a DataFrame of member and section")
    ours = {name: _OUR_NAMES.get(heading(name).key, name) for name in assign}
    stated_units = {ours[name]: heading(name).unit for name in assign}
    table = assign.rename(columns=ours)
    if table.columns.duplicated().any():
        raise InputError(f"the assignment has two columns for {table.columns[table.columns.duplicated()][0]}")
    given = [name for name in VALUES if name in table]
    if "member" not in table or not given:
        raise InputError(
            "the assignment needs the column `member`, and a column of values such as `section` or `length`"
        )

    table["member"] = text_column(table["member"])
    table["storey"] = text_column(table["storey"]) if "storey" in table else ""
    if (folded(table["member"]) == "").any():
        raise InputError("a row of the assignment has no member; write * for all of them")
    for name in given:
        if name in TEXTS:
            table[name] = text_column(table[name])
        else:
            table[name] = _numbers(table, name) * _scale(name, stated_units[name], units)
    _refuse_rivals(table, given)

    for name in given:
        if name in TEXTS:
            table[name] = table[name].where(table[name] != "")
        elif name in ("length", "k"):  # so that a narrow row's `length` overrides a wide row's `length_x`
            for_both = table.pop(name)
            for by_axis in (f"{name}_x", f"{name}_y"):
                table[by_axis] = table.get(by_axis, for_both).fillna(for_both)
    return table


def unused_columns(table: pd.DataFrame) -> list[str]:
    return [name for name in table if name not in _OUR_NAMES.values() and not fold(name).startswith(_REMARKS)]


def row_in_words(row: pd.Series) -> str:
    return f"{row['member']} at storey {row['storey']!r}" if row["storey"] else row["member"]


def _numbers(table: pd.DataFrame, name: str) -> Array:
    text = text_column(table[name]).str.strip("° ").str.replace("−", "-")
    if name == "sway":
        text = text.map(lambda cell: _YES_OR_NO.get(cell.lower(), cell))
    found = pd.to_numeric(text.str.replace(",", "."), errors="coerce").to_numpy(float)
    is_wrong = ~np.isin(found, [0, 1]) if name == "sway" else ~np.isfinite(found)
    is_wrong &= (text != "").to_numpy()
    if is_wrong.any():
        row = table[is_wrong].iloc[0]
        wanted = {"turn": "in degrees", "sway": "yes or no"}.get(name, "a number")
        raise InputError(f"member {row_in_words(row)}: {name} must be {wanted}, got {row[name]!r}")
    return found


def _scale(name: str, unit: str, units: str | None) -> float:
    """The factor from the unit in a column's heading to our unit."""
    key = unit_key(unit)
    if not unit or (name == "turn" and key in ("", *ANGLE_UNITS)):
        return 1.0
    if not (name.startswith("length") and units and key in LENGTH_UNITS):
        raise InputError(
            f"the assignment's {name} cannot be given in {unit!r}; convert it, and remove the unit from its "
            "heading"
        )
    return LENGTH_UNITS[key] / system(units).mm


def _refuse_rivals(table: pd.DataFrame, given: list[str]) -> None:
    """Rows for one member and storey must agree."""
    values = pd.DataFrame(
        {name: folded(table[name]) if name in TEXTS else table[name].to_numpy() for name in given}
    )
    by_place = values.groupby([folded(table["member"]), folded(table["storey"])])
    differs = (by_place.transform("nunique", dropna=False) > 1).any(axis=1).to_numpy()
    if differs.any():
        place = row_in_words(table[differs].iloc[0])
        raise InputError(f"member {place} is assigned two sections or two turns or lengths; keep one")
