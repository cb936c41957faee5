"""Results written to files."""

import csv
import json

import numpy as np
import openpyxl
import pandas as pd
import pytest

import colsurf
from colsurf import InputError, read_loads
from tests.helpers.plain import LOADS


def test_awkward_names_are_written_whole(surface, tmp_path):
    results = surface.check(pd.DataFrame({"name": ["a\uffffb"], "P": 900, "Mx": 0, "My": 0}))
    path = tmp_path / f"{'柱' * 80}.xlsx"
    colsurf.write_results(results, path)
    assert openpyxl.load_workbook(path).active["A2"].value == "a\ufffdb"


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "json"])
def test_results_keep_text_as_text(tmp_path, surface, samples, suffix):
    names = ["=1+1", "@SUM(A1)", "-1.0W+D", "Stütze"]
    results = surface.check(
        read_loads(samples / "loads-plain.csv", "SI").assign(name=names, P=[1, 2, 3, np.nan])
    )
    path = tmp_path / f"out.{suffix}"
    colsurf.write_results(results, path)
    if suffix == "json":
        records = json.loads(path.read_text(), parse_constant=pytest.fail)
        assert [(r["name"], r["ok"]) for r in records] == list(
            zip(names, [True, True, True, False], strict=True)
        )
        return
    if suffix == "xlsx":
        assert {cell.data_type for cell in openpyxl.load_workbook(path).active["A"]} == {"s"}
    else:
        assert "\n'=1+1," in path.read_text(encoding="utf-8-sig")
    colsurf.write_results(results[:3], path)
    assert read_loads(path, "SI").name.tolist() == names[:3]
    with pytest.raises(InputError, match="mentions units other than kip"):
        read_loads(path, "US")


def test_datasets_can_be_written(tmp_path, surface):
    for dataset, rows in ((surface.check(*LOADS.T), 4), (surface.moment_capacity(100, 0), 1)):
        colsurf.write_results(dataset, tmp_path / "a.csv")
        lines = (tmp_path / "a.csv").read_text().splitlines()
        assert len(lines) == rows + 1
        assert lines[1].endswith("kN kN*m mm")


@pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")
def test_a_carriage_return_in_a_name_stays_in_its_cell(surface, tmp_path):
    results = surface.check(pd.DataFrame({"name": ["a\rb", "c"], "P": 900, "Mx": 0, "My": 0}))
    colsurf.write_results(results, tmp_path / "r.csv")
    with (tmp_path / "r.csv").open(newline="") as file:
        assert [row[0] for row in csv.reader(file)] == ["name", "a\rb", "c"]
