"""Plots and the report."""

import re

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
import sections
from plain import EC2

import colsurf
from colsurf.errors import quietly

LOADS = pd.DataFrame({"name": ["a", "b", "c"], "P": [1000, 1000, 0], "Mx": [100, 900, 0], "My": [0, 0, 50]})


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def lines(ax):
    return {line.get_label(): line for line in ax.lines}


def test_the_section_with_a_state(column):
    _, given = plt.subplots()
    ax = colsurf.plot_section(column.replace(name="$x^$"), 90, c=100, ax=given)
    ax.figure.canvas.draw()
    (zone,) = (patch for patch in ax.patches if patch.get_label() == "stressed concrete")
    assert ax is given
    assert zone.get_path().get_extents().bounds == pytest.approx((120, -300, 80, 600))
    assert [len(each.get_offsets()) for each in ax.collections] == [4, 6]
    assert ax.get_xlabel() == "x (mm)"


def test_curves_show_the_cap_control_points_and_loads_in_their_plane(surface):
    ax = colsurf.plot_curves(surface, 0, LOADS)
    drawn, balanced = lines(ax), surface.section.control_points(180).sel(point="balanced")
    assert drawn["balanced"].get_xydata()[0] == pytest.approx([balanced.Mrx.item(), balanced.Pr.item()])
    assert drawn["FAILING loads: 1"].get_xydata().tolist() == [[900, 1000]]
    assert drawn["FAILING loads: 1"].get_marker() != drawn["passing loads: 1"].get_marker()
    assert {"nominal", "design", "axial cap, 4,748 kN", "over 5° out of plane, not shown: 1 (0 fail)"} <= set(
        drawn
    )
    assert ("kN·m" in ax.get_xlabel(), ax.get_ylabel()) == (True, "P (kN)")


def test_contours_and_the_surface(surface):
    contour = lines(colsurf.plot_contours(surface, [1000], surface.check(LOADS)))["P = 1,000 kN"]
    assert contour.get_xdata().max() == pytest.approx(surface.moment_capacity(1000, 0).Mr.item())
    ax = colsurf.plot_surface(surface, LOADS)
    assert (ax.get_zlabel(), "FAILING loads: 1" in lines(ax)) == ("P (kN)", True)


@pytest.mark.parametrize(
    ("options", "name", "magic"),
    [
        ("--angle 30", "a.png", b"\x89PNG"),
        ("", "a.svg", b"<?xml"),
        ("--view surface", "a.pdf", b"%PDF"),
        ("--P 0 1000", "a.png", b"\x89PNG"),
    ],
)
def test_the_plot_command(run, data, tmp_path, options, name, magic):
    assert run("plot", data / "column.toml", data / "loads.csv", *options.split(), "-o", name)[0] == 0
    assert (tmp_path / name).read_bytes().startswith(magic)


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


@pytest.mark.parametrize("load", [(0, 0, 0), (np.nan, 0, 0), (9000, 0, 0), (-3000, 0, 0), (4000, 1, 0)])
@pytest.mark.parametrize("options", [{}, {"method": "moment", "min_eccentricity": True}], ids=["ACI", "EC2"])
def test_odd_governing_loads(column, tmp_path, load, options):
    section = column.replace(code=EC2) if options else column
    loads = pd.DataFrame([load], columns=["P", "Mx", "My"])
    with quietly() as said:
        results = colsurf.write_report(section, loads, tmp_path / "r.html", **options)
    assert [doubt.kind for doubt in said] == ["scale"] * (load == (0, 0, 0))
    assert ("The load passes" if results.ok[0] else "The load FAILS") in (tmp_path / "r.html").read_text()


def test_a_report_above_the_reduced_blocks_squash_load(column, tmp_path):
    loads = pd.DataFrame({"P": [7000.0], "Mx": [20.0], "My": [0.0]})
    with pytest.warns(colsurf.ColsurfWarning, match="with it 1 fails"):
        assert colsurf.write_report(column.replace(code=EC2, law="block"), loads, tmp_path / "r.html").ok[0]


def test_the_report_stays_short_with_many_loads(run, data, surface, tmp_path):
    loads = sections.random_loads(surface.section, 100_000).T * 0.1
    pd.DataFrame(loads, columns=["P", "Mx", "My"]).to_csv("many.csv", index=False)
    assert run("report", data / "column.toml", "many.csv", "-o", "r.html")[0] == 1
    page = (tmp_path / "r.html").read_text()
    assert "The worst 200 of 100,000 loads" in page
    assert len(page) < 1.5e6
    assert len(pd.read_csv("r.html.loads.csv")) == 100_000
