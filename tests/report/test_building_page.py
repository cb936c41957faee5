"""A building's report."""

import re

import openpyxl
import pandas as pd
import pytest

import colsurf
from tests.helpers.pages import text_of

pytestmark = pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")
STOREYS = ["L1", "L2", "L3", "L10", "Roof"]
LOADS = pd.DataFrame(
    [(member, storey, 900, 50, 20) for member in ("C1", "C2", "C10", "W-1") for storey in STOREYS],
    columns=["member", "storey", "P", "Mx", "My"],
)


def test_the_report_shows_failures_and_what_was_not_checked(column, tmp_path):
    loads = LOADS[:10].assign(section=["A"] * 9 + ["lost"], P=[9000, *[900] * 9])
    colsurf.write_batch_report(colsurf.check_batch({"A": column}, loads, workers=1), tmp_path / "r.html")
    page = (tmp_path / "r.html").read_text("utf-8")
    for said in ("1 of 9 members FAIL", "1 more was NOT CHECKED", "C2 at Roof", "C1 at L1, which governs A"):
        assert said in page
    assert (page.count('<td class="over">'), page.count('<td class="none">'), page.count("<img")) == (1, 1, 2)


def test_a_buildings_report_says_what_it_is(command):
    flags = "--sway --k 1.2 --storey-data Q=0.03 --sustained 0.7 --storey Roof --member C1 --project Tower"
    command(f"batch model.e2k forces.csv {flags} --design d --report r.html")
    page = text_of("r.html")
    for said in (
        "model: design",
        "This is a design",
        "C16|8 × #7|",
        "Project: Tower Member: only member C1; storey Roof",
        "Project: Tower Member: C1 at Roof",
        "only storey Roof is checked",
        "every member is checked as part of a sway frame",
        "with #3 ties",
    ):
        assert said in page
    assert not re.search("strength check|members are braced|Member: all|All 1 ", page)
    assert "Project: Tower" in text_of("d/schedule.html")
    assert "This is a design" in openpyxl.load_workbook("d/schedule.xlsx")["basis"]["A2"].value
