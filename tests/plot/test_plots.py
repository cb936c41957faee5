"""The Matplotlib plots."""

import matplotlib.pyplot as plt
import pandas as pd
import pytest

import colsurf
from colsurf import read_loads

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


@pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")
def test_a_plot_checks_a_file_that_has_old_results(surface, write):
    loads = read_loads(write("l.csv", "name,P,Mx,My,ratio,governed\nU,4000,600,0,0.1,old\n"), "SI")
    ax = colsurf.plot_curves(surface, 0, loads)
    assert "FAILING loads: 1" in ax.get_legend_handles_labels()[1]
