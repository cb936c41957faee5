"""A report is whole, safe and short, whatever its loads."""

import re

import numpy as np
import pandas as pd
import pytest
import sections

import colsurf
from colsurf.errors import quietly
from tests.helpers.code_names import EC2

LOADS = pd.DataFrame({"name": ["a", "b", "c"], "P": [1000, 1000, 0], "Mx": [100, 900, 0], "My": [0, 0, 50]})


@pytest.mark.no_shortcuts
def test_the_report_is_whole_self_contained_and_escaped(column, tmp_path):
    hostile = "<script>alert(1)</script>"
    results = colsurf.write_report(
        column.replace(name=hostile), LOADS.assign(name=hostile), tmp_path / "r.html"
    )
    page = (tmp_path / "r.html").read_text()
    assert "<script" not in page
    assert "&lt;script&gt;" in page
    assert re.findall(r'(?:src|href)="(.{14})', page) == ["data:image/png"] * 4
    assert len(re.findall("<h2>", page)) == 7
    assert "1 of 3 loads FAIL" in page
    listed = re.findall(
        r"<td>([\d.]+)</td><td>(?:ok|FAIL)</td>", page.partition("worst first")[2].partition("<h2>")[0]
    )
    assert listed == [f"{ratio:.3f}" for ratio in sorted(results.ratio, reverse=True)]


@pytest.mark.plots_reports
@pytest.mark.parametrize("load", [(0, 0, 0), (np.nan, 0, 0), (9000, 0, 0), (-3000, 0, 0), (4000, 1, 0)])
@pytest.mark.parametrize("options", [{}, {"method": "moment", "min_eccentricity": True}], ids=["ACI", "EC2"])
def test_odd_governing_loads(column, tmp_path, load, options):
    section = column.replace(code=EC2) if options else column
    loads = pd.DataFrame([load], columns=["P", "Mx", "My"])
    with quietly() as said:
        results = colsurf.write_report(section, loads, tmp_path / "r.html", **options)
    assert [doubt.kind for doubt in said] == ["scale"] * (load == (0, 0, 0))
    assert ("The load passes" if results.ok[0] else "The load FAILS") in (tmp_path / "r.html").read_text()


@pytest.mark.plots_reports
def test_a_report_above_the_reduced_blocks_squash_load(column, tmp_path):
    loads = pd.DataFrame({"P": [7000.0], "Mx": [20.0], "My": [0.0]})
    with pytest.warns(colsurf.ColsurfWarning, match="with it 1 fails"):
        assert colsurf.write_report(column.replace(code=EC2, law="block"), loads, tmp_path / "r.html").ok[0]


@pytest.mark.no_shortcuts
def test_the_report_stays_short_with_many_loads(run, data, surface, tmp_path, some_of):
    loads = some_of(sections.random_loads(surface.section, 100_000)).T * 0.1
    pd.DataFrame(loads, columns=["P", "Mx", "My"]).to_csv("many.csv", index=False)
    assert run("report", data / "column.toml", "many.csv", "-o", "r.html")[0] == 1
    page = (tmp_path / "r.html").read_text()
    assert f"The worst 200 of {len(loads):,} loads" in page
    assert len(page) < 1.5e6
    assert len(pd.read_csv("r.html.loads.csv")) == len(loads)
