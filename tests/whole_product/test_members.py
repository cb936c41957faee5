"""Members from files, and through the command line, batches, design and reports."""

import io

import numpy as np
import pandas as pd
import pytest

import colsurf
from colsurf import InputError, Member
from colsurf.errors import quietly

LOADS = pd.DataFrame(
    {
        "name": ["a", "b"],
        "P": [1200, 1500],
        "Mx_top": [90, 40],
        "Mx_bottom": [70, -40],
        "My_top": [40, 0],
        "My_bottom": [40, 0],
    }
)


@pytest.fixture
def files(write, samples):
    return samples / "column.toml", write("ends.csv", LOADS.to_csv(index=False))


def test_the_command_gives_what_the_library_does(run, files, surface):
    status, out, _ = run("member", *files, "--length", 4500, "--sustained", 0.6, "--format", "csv")
    expected = Member(surface, 4500).check(LOADS, 0.6, exact=True)
    assert (status, pd.read_csv(io.StringIO(out)).ratio.tolist()) == (
        0,
        pytest.approx(expected.ratio.tolist()),
    )
    status, out, _ = run("member", *files, "--length", 14_000, "--sustained", 0.6, "--working")
    assert (status, "unstable" in out, "kl/r" in out) == (1, True, True)
    assert "--length" in run("member", *files)[2]
    assert "Slenderness was not checked" in run("check", *files)[1]


def test_service_cases_give_the_sustained_share_and_the_sway_part(run, write, samples):
    path = write(
        "s.csv",
        "case,P,Mx top,Mx bottom,My top,My bottom\nD,1000,20,-10,0,0\nL,500,10,-5,0,0\nW,0,50,-50,0,0\n",
    )
    flags = "--length 5000 --k 1.3 --sway --storey-data Q=0.1 --service --sustained L=0.5 --format csv"
    found = pd.read_csv(
        io.StringIO(run("member", samples / "column.toml", path, *flags.split())[1])
    ).set_index("name")
    assert found.sustained["1.2D+1.6L"] == pytest.approx(1600 / 2000)
    assert found.Mc_x["0.9D+1.0W"] == pytest.approx(18 + 50 / 0.9)


def test_a_batch_takes_lengths_three_ways(column, surface, tmp_path):
    loads = pd.concat([LOADS.assign(member=name) for name in ("C1", "C2")])
    expected = [Member(surface, length).check(LOADS, 0.6, exact=True).ratio.max() for length in (7000, 3000)]
    assign = pd.DataFrame({"member": ["C1", "C2"], "section": "c", "length": [7000, None]})
    options = {"sustained": 0.6, "exact": True, "workers": 1, "cache": tmp_path}
    for skipped in (0, 1):
        found = colsurf.check_batch({"c": column}, loads, assign=assign, member={"length": 3000}, **options)
        assert (found.members.ratio.tolist(), found.skipped) == (pytest.approx(expected), skipped)
    assert found.members[["member", "loads", "length_x"]].to_numpy().tolist() == [
        ["C1", 2, 7000],
        ["C2", 2, 3000],
    ]
    found = colsurf.check_batch({"c": Member(column, 7000)}, LOADS.assign(section="c"), rows=True, **options)
    assert (found.rows.ratio.max(), len(found.rows)) == (pytest.approx(expected[0]), 2)
    found = colsurf.check_batch({"c": column}, loads, assign=assign, **options)
    assert not found.ok
    assert "C2" in found.errors["c"]


def test_a_batch_on_the_command_line(run, write, samples):
    loads = write(
        "l.csv", pd.concat([LOADS.assign(member=name) for name in ("C1", "C2")]).to_csv(index=False)
    )
    assign = write("a.csv", "member,section,length_x,length y\nC1,column,3000,3000\nC2,column,3000,14000\n")
    status, out, _ = run("batch", samples / "column.toml", loads, "--assign", assign, "--sustained", 0.6)
    assert (status, "1 of 2 members FAIL" in out, "unstable" in out) == (1, True, True)


def test_design_allows_for_the_stiffness_of_the_steel(column):
    member, loads = Member(column, 5500), LOADS.assign(P=[1800, 2300])
    found = colsurf.required_steel(member, loads, sustained=0.6)
    assert found.status == "strength"
    bars = found.section.bars
    less = found.section.replace(bars=np.column_stack([bars.x, bars.y, 0.99 * bars.area]))
    assert [member.on(each).check(loads, 0.6).ok.all() for each in (found.section, less)] == [True, False]
    assert found.area > 1.2 * colsurf.required_steel(Member(column, 2000), loads, sustained=0.6).area
    (layout,) = colsurf.choose_bars(member, loads, sustained=0.6, best=1)
    assert member.on(layout.section).check(loads, 0.6).ok.all()
    assert np.isnan(colsurf.required_steel(Member(column, 20_000), loads, sustained=0.6).area)
    with pytest.raises(InputError, match="for a Member"):
        colsurf.required_steel(column, 1000, 50, sustained=0.6)


def test_design_on_the_command_line(run, files):
    status, out, _ = run("design", *files, "--length", 6000, "--sustained", 0.6, "--best", 1)
    assert (status, "Slenderness: length 6,000 mm" in out) == (0, True)


def test_a_report_shows_the_working(surface, tmp_path):
    with quietly():
        found = colsurf.write_report(
            Member(surface, 9000), LOADS.assign(P=[500, 4000]), tmp_path / "r.html", sustained=0.6
        )
    page = (tmp_path / "r.html").read_text()
    assert found.governed[1] == "unstable"
    assert all(text in page for text in ("<h2>Slenderness", "kl/r", "unstable", "FAIL"))
    assert "section strength only" not in page
