"""Designs of whole buildings, and their schedules."""

import shutil

import numpy as np
import openpyxl
import pandas as pd
import pytest
import walls

import colsurf
from colsurf.design.cage import cage_of

pytestmark = pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")
STOREYS = ["L1", "L2", "L3", "L10", "Roof"]
LOADS = pd.DataFrame(
    [(member, storey, 900, 50, 20) for member in ("C1", "C2", "C10", "W-1") for storey in STOREYS],
    columns=["member", "storey", "P", "Mx", "My"],
)


@pytest.fixture(scope="module")
def office(data, tmp_path_factory):
    folder = shutil.copytree(
        data / "office",
        tmp_path_factory.mktemp("b") / "office",
        ignore=shutil.ignore_patterns(".*", "design"),
    )
    model = colsurf.read_model(folder / "model.e2k", folder / "sections")
    assign = pd.read_csv(folder / "members.csv").replace("Corner", "=<b>1/2")
    result = colsurf.design_batch(
        model, model.read_loads(folder / "forces.csv"), assign=assign, sustained=0.7, workers=1
    )
    return folder, result


def test_a_design_checks_again_as_passing(office, run):
    folder, result = office
    colsurf.write_schedule(result, "out")
    assert (result.ok, result.doubts, result.detailing, len(result.sections)) == (True, [], [], 8)
    files = folder / "model.e2k", "out/sections", folder / "forces.csv", "--assign", "out/members.csv"
    assert run("batch", *files, "--sustained", 0.7, "--strict", "-o", "m.csv")[0] == 0
    assert pd.read_csv("m.csv").ratio.tolist() == pytest.approx(result.members.ratio.tolist())
    assert run("batch", *files, "--length", 12000)[0] == 1  # the assignment does not hold the old lengths


def test_the_schedule(office, tmp_path):
    result = office[1]
    colsurf.write_schedule(result, tmp_path / "s.xlsx")
    table = pd.read_excel(tmp_path / "s.xlsx")
    assert table[["member", "storey"]][3:5].to_numpy().tolist() == [["C1", "L1"], ["C2", "Roof"]]
    assert table.iloc[3][["section", "bars", "length (mm)"]].tolist() == ["=<b>1/2", "8 × D16", 4500]
    assert table["steel (kg)"][3] == pytest.approx(8 * 1.578 * 4.5, rel=1e-3)  # a D16 weighs 1.578 kg/m
    assert pd.read_excel(tmp_path / "s.xlsx", "steel").iloc[-1, 1] == pytest.approx(table["steel (kg)"].sum())
    book = openpyxl.load_workbook(tmp_path / "s.xlsx")
    assert not any(cell.data_type == "f" for sheet in book for row in sheet for cell in row)
    colsurf.write_schedule(result, tmp_path / "s.html")
    page = (tmp_path / "s.html").read_text("utf-8")
    assert ("=&lt;b&gt;1/2" in page, "<b>1/2" in page, page.count("<svg")) == (True, False, 8)


@pytest.mark.parametrize("seed", range(3))
def test_designs_of_random_members_pass_by_themselves(seed, column):
    random, code = np.random.default_rng(seed), list(walls.CODES.values())[seed + 1]
    shapes = {
        "a": {"rectangle": [random.integers(6, 12) * 50, 450]},
        "b": {"circle": 550},
        "c": {"L": [700, 600, 300]},
    }
    bars = {"pattern": "outline", "spacing": 200, "cover": 55, "size": "D20"}
    sections = {name: column.replace(shape=shape, bars=bars, **code) for name, shape in shapes.items()}
    ends = pd.DataFrame(random.normal(0, 70, (18, 4)), columns=["Mx_top", "Mx_bottom", "My_top", "My_bottom"])
    loads = ends.assign(P=random.uniform(0, 1500, 18), section=list("abc") * 6, member=list("uvwxyz") * 3)
    result = colsurf.design_batch(sections, loads, member={"length": 4000}, sustained=0.5, workers=1)
    assert (result.ok, result.detailing) == (True, [])
    for name, section in result.sections.items():
        assert colsurf.Member(section, 4000).check(loads[loads.section == name], 0.5, exact=True).ok.all()
        assert cage_of(section).spacing <= 300


def test_a_section_that_no_bars_can_save(column):
    result = colsurf.design_batch(
        {"A": column, "B": column}, LOADS[:2].assign(section=["A", "B"], P=[900, 2e4]), workers=1
    )
    assert (list(result.sections), result.ok) == (["A"], False)
    assert "no layout passes. The number of layouts ruled out" in result.errors["B"]
