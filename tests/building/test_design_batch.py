"""Assignments by ranges and patterns; designs of whole buildings; their schedules, reports and projects."""

import os
import shutil

import numpy as np
import openpyxl
import pandas as pd
import pytest
import walls

import colsurf
from colsurf import InputError
from colsurf.design.cage import cage_of

pytestmark = pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")
STOREYS = ["L1", "L2", "L3", "L10", "Roof"]
LOADS = pd.DataFrame(
    [(member, storey, 900, 50, 20) for member in ("C1", "C2", "C10", "W-1") for storey in STOREYS],
    columns=["member", "storey", "P", "Mx", "My"],
)


def assigned(column, *rows):
    table = pd.DataFrame(rows, columns=["member", "storey", "section"])
    result = colsurf.check_batch(dict.fromkeys("ABC", column), LOADS, assign=table, workers=1)
    marks = result.members.section.where(result.members.ok, "?")
    grid = marks.groupby([result.members.member, result.members.storey]).first().unstack()[STOREYS]
    return " ".join(grid.loc[LOADS.member.unique()].astype(object).sum(axis=1))


@pytest.mark.parametrize("storeys", ["L2..L10", "l2 to L10", "L10-L2", "L2-10", "L2, L3; L10", "L2:L3, L1?"])
def test_ranges_and_lists(column, storeys):
    assert assigned(column, ("*", "", "A"), ("C1", storeys, "B")) == "ABBBA AAAAA AAAAA AAAAA"


def test_the_narrowest_row_counts(column):
    rows = (
        ("*", "", "A"),
        ("C*", "", "B"),
        ("C1*", "", "C"),
        ("C1", "L*", "A"),
        ("C1", "L1", "B"),
        ("W-1", "Roof", "C"),
    )
    assert assigned(column, *rows) == assigned(column, *rows[::-1]) == "BAAAC BBBBB CCCCC AAAAC"
    assert assigned(column, ("C2-C10", "", "A")) == "????? AAAAA AAAAA ?????"


def test_rows_that_cross_or_match_nothing_leave_members_unchecked(column):
    assert assigned(column, ("*", "", "A"), ("C*", "L1", "B"), ("C1", "", "C")) == "?CCCC BAAAA BAAAA AAAAA"
    assert (
        assigned(column, ("*", "", "A"), ("C1", "L3..Roof", "B"), ("C1", "L1", "C"))
        == "C???? AAAAA AAAAA AAAAA"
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


def test_the_report_shows_failures_and_what_was_not_checked(column, tmp_path):
    loads = LOADS[:10].assign(section=["A"] * 9 + ["lost"], P=[9000, *[900] * 9])
    colsurf.write_batch_report(colsurf.check_batch({"A": column}, loads, workers=1), tmp_path / "r.html")
    page = (tmp_path / "r.html").read_text("utf-8")
    for said in ("1 of 9 members FAIL", "1 more was NOT CHECKED", "C2 at Roof", "C1 at L1, which governs A"):
        assert said in page
    assert (page.count('<td class="over">'), page.count('<td class="none">'), page.count("<img")) == (1, 1, 2)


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
    assert "no layout passes; ruled out by" in result.errors["B"]


def test_a_square_says_how_its_bars_lie():
    bars = {"pattern": "rectangle", "count": 8, "size": "#9", "clear_cover": 1.5, "tie": "#3"}
    square = colsurf.Section({"rectangle": [24, 24]}, bars, units="US", code="ACI 318-19", fc=5, fy=60)

    def first(**options):
        (layout,) = colsurf.choose_bars(square, 500, 100, best=1, **options)
        return layout.count, layout.arrangement, round(layout.spacing, 1), layout.ties

    assert first(sizes=["#9"]) == (6, "3 top and bottom, 2 each side", 19.1, "#3 at 18; hold every bar")
    assert (
        first(sizes=["#9"], equal_faces=True)[:3]
        == first(sizes=["#9"], max_spacing=12)[:3]
        == (8, "3 a face", 9.6)
    )
    assert first(sizes=["#11"]) == (4, "2 a face", 18.6, "#4 at 22")


def test_a_spiral_by_hand():
    """ρs = 0.45 (20²/17² - 1) 4/60 = 0.01152, so a #3 turns every 4 × 0.11 × 16.625 / (17² ρs) = 2.197 in."""
    bars = {"pattern": "ring", "count": 8, "size": "#8", "clear_cover": 1.5, "tie": "#3"}
    pile = colsurf.Section(
        {"circle": 20}, bars, units="US", code="ACI 318-19", fc=4, fy=60, confinement="spiral"
    )
    assert (cage_of(pile).ties, pile.detailing().ok.all()) == ("#3 spiral at 2", True)


def test_heavier_ends_save_a_wall_steel(column):
    bars = {"pattern": "outline", "spacing": 200, "cover": 45, "size": "D16"}
    wall = column.replace(shape={"rectangle": [250, 4000]}, bars=bars, kind="wall")
    even, ends = (
        colsurf.choose_bars(wall, 1500, 9000, sizes=["D12", "D25"], heavier_ends=each, best=1)[0]
        for each in (False, True)
    )
    bars = ends.section.bars
    assert (ends.area < even.area, ends.section.doubts, "from each corner" in ends.arrangement) == (
        True,
        (),
        True,
    )
    assert abs(bars.y[bars.area > 400]).min() > abs(bars.y[bars.area < 400]).max()


def test_a_project_file(run, samples, tmp_path, write):
    shutil.copytree(samples / "building", tmp_path / "job")
    text = (
        'model = "model.e2k"\nloads = "forces.csv"\noutput = "m.csv"\nmember = ["C1", '
        '"C2"]\nlength = 3000\noption = { EI = "a" }\n'
    )
    write("job/p.toml", text)
    status, out, _ = run("batch", "job/p.toml")
    assert (status, "EI = a" in out, len(pd.read_csv("job/m.csv"))) == (0, True, 3)
    assert "0 checked, 2 unchanged" in run("batch", "job/p.toml")[1]
    assert run("batch", "job/p.toml", "--length", 12000)[0] == 1
    for line, said in {
        "sustaned = 1": "'sustained'",
        'k = "one"': "k cannot be 'one'",
        'rows = "forces.csv"': "already uses",
    }.items():
        status, _, err = run("batch", write("job/p.toml", text + line))
        assert (status, said in err) == (2, True)


def test_the_cache_stays_bounded(column, tmp_path, monkeypatch):
    (tmp_path / "mine.h5").write_text("not ours")
    sections = [column.replace(fc=fc) for fc in (30, 31, 32)]
    for age, section in zip((300, 200), sections, strict=False):
        before = set(tmp_path.iterdir())
        colsurf.build_surface(section, cache=tmp_path)
        (path,) = set(tmp_path.iterdir()) - before
        os.utime(path, (path.stat().st_mtime - age,) * 2)
    monkeypatch.setenv("COLSURF_CACHE_MB", str(2.6 * path.stat().st_size / 1e6))
    for section in (sections[0], sections[2]):
        colsurf.build_surface(section, cache=tmp_path)
    assert (len(list(tmp_path.iterdir())), path.exists(), (tmp_path / "mine.h5").exists()) == (3, False, True)
    monkeypatch.setenv("COLSURF_CACHE_MB", "lots")
    with pytest.raises(InputError, match="megabytes"):
        colsurf.build_surface(sections[1], cache=tmp_path)
