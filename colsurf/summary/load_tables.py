"""Loads and their results, as tables."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from colsurf.arrays import Array, Columns
from colsurf.loads.columns import LOAD, MEMBER_DATA, PLACE
from colsurf.loads.source import Combined
from colsurf.summary.text import Table, fixed, number, ratio_text, titled
from colsurf.units import Units
from colsurf.verdict.result import Result

FALLBACK = "* (P, 0, 0) is itself outside the surface, so the radial ratio is given."


def labels_of(loads: pd.DataFrame) -> dict[str, list[str]]:
    """The columns that say which load a row is, each cell on one line."""
    names = [name for name in (*PLACE, "name") if name in loads]
    return {name: [" ".join(str(cell).split()) for cell in loads[name].tolist()] for name in names}


def table_of(columns: Mapping[str, list[str]], text_columns: int, failing: Array | None = None) -> Table:
    rows = [list(row) for row in zip(*columns.values(), strict=True)]
    marked = () if failing is None else set(np.flatnonzero(failing).tolist())
    return Table(header=list(columns), rows=rows, text_columns=text_columns, failing=marked)


def uses_fallback(result: Result) -> Array:
    """Which loads have the radial ratio in place of that at constant P. An unchecked one has NaN there."""
    return np.equal(result.values.get("radial_fallback", np.zeros(len(result))), True)


def results(result: Result, units: Units, *, with_state: bool = False) -> Table:
    """A row for each load. `with_state` adds the state of the section at its capacity."""
    values = result.values
    columns = labels_of(result.loads)
    if "governed" in values:
        columns["governed"] = list(map(str, values["governed"]))
    text_columns = len(columns)

    for name, forces in _forces(result).items():
        columns[titled(name, units)] = [fixed(each, 1) for each in forces]
    if with_state:
        for name in ("angle", "c"):  # a load under the axial cap, or another rule, has no state
            state = np.where(values["capped"], np.nan, values[name])
            columns[titled(name, units)] = [fixed(each, 1) for each in state]
        columns["phi"] = [fixed(each, 3) for each in values["phi"]]
    if "radial_ratio" in values:
        columns["radial_ratio"] = [fixed(each, 3) for each in values["radial_ratio"]]
    if "strength_ratio" in values and (values["strength_ratio"] < result.ratio).any():
        columns["strength_ratio"] = list(map(ratio_text, values["strength_ratio"]))

    marks = np.where(uses_fallback(result), "*", "")
    columns["ratio"] = [ratio_text(ratio) + mark for ratio, mark in zip(result.ratio, marks, strict=True)]
    is_ok = values["ok"].astype(bool)
    columns["verdict"] = np.select([is_ok, result.is_checked], ["ok", "FAIL"], "NOT CHECKED").tolist()
    return table_of(columns, text_columns, ~is_ok)


def _forces(result: Result) -> Columns:
    given = ("P",) if result.of_members else LOAD
    forces = {name: result.loads[name].to_numpy(float) for name in given if name in result.loads}
    values = result.values
    if "P_checked" in values and not np.allclose(values["P_checked"], forces["P"], equal_nan=True):
        forces["P_checked"] = values["P_checked"]
    return forces | {name: values[name] for name in ("Mx_checked", "My_checked") if name in values}


def service_loads(cases: pd.DataFrame, units: Units) -> Table:
    columns = labels_of(cases)
    columns["case"] = columns.pop("name")
    text_columns = len(columns)
    for name in LOAD:
        columns[titled(name, units)] = [fixed(each, 1) for each in cases[name]]
    for name in MEMBER_DATA:
        if name in cases and pd.api.types.is_numeric_dtype(cases[name]):
            columns[titled(name, units)] = [number(each) for each in cases[name]]
    return table_of(columns, text_columns)


def kinds_of_cases(combined: Combined) -> Table:
    """What each case was taken for."""
    cases = list(combined.kinds)
    columns = {"case": cases, "kind": [combined.kinds[case] or "" for case in cases]}
    if combined.sustained:
        columns["causes sway"] = ["yes" if case in combined.lateral else "no" for case in cases]
        columns["sustained fraction"] = [f"{combined.sustained[case]:g}" for case in cases]
    return table_of(columns, 3)


def combinations(factors: Mapping[str, Mapping[str, float]]) -> Table:
    cases = list(dict.fromkeys(case for row in factors.values() for case in row))
    rows = [
        [str(name), *(f"{row[case]:g}" if case in row else "" for case in cases)]
        for name, row in factors.items()
    ]
    return Table(["combination", *cases], rows)
