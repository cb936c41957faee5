"""The command line."""

import io
import json
import subprocess
import sys

import pandas as pd
import pytest
import reference

import colsurf
from tests.helpers.plain import RATIOS


def test_build_then_check(run, samples):
    assert run("build", samples / "column.toml", "-o", "c.h5")[0] == 0
    status, out, _ = run("check", "c.h5", samples / "loads-plain.csv")
    assert status == 0
    assert [line.split()[-2] for line in out.splitlines()[-4:]] == ["0.589", "0.712", "0.250", "0.864"]
    assert out.startswith("All 4 loads pass.\nGoverning: ULS4, ratio 0.864\n")
    assert "balanced" in run("info", "c.h5")[1]


def test_formats(run, samples):
    records = json.loads(run("check", samples / "column.cti", "--format", "json")[1])
    table = pd.read_csv(
        io.StringIO(run("check", samples / "column.cti", "--format", "csv", "-o", "r.xlsx")[1])
    )
    for found in (pd.DataFrame(records), table, pd.read_excel("r.xlsx")):
        assert list(found.columns[:6]) == ["name", "P", "Mx", "My", "ratio", "ok"]
        assert found.ratio.tolist() == pytest.approx(RATIOS, abs=5e-5)


def test_a_load_that_just_fails_says_so(run, samples, write, surface):
    loads = write("l.csv", f"name,P,Mx,My\nover,{surface.axial_cap * 1.0001},0,0\n" + "fine,1,1,1\n" * 80)
    for method in ("radial", "moment"):
        status, out, _ = run("check", samples / "column.toml", loads, "--method", method)
        assert status == 1
        assert out.startswith("1 of 81 loads FAIL.\nGoverning: over, ratio 1.001")
        assert "worst 50 of 81" in out


def test_service_loads_name_the_governing_combination(run, data):
    files = data / "column.toml", data / "service-loads.csv"
    assert "Governing: 1.2D+1.0E+1.0L" in run("check", *files, "--service")[1]
    assert "Governing: 6.10 wind" in run("check", *files, "--combinations", data / "combinations.toml")[1]


@pytest.mark.parametrize(
    ("command", "flag"), [("isocline", "--angle"), ("pm-curve", "--direction"), ("isobar", "--P")]
)
def test_curves_as_csv(run, samples, command, flag):
    table = pd.read_csv(io.StringIO(run(command, samples / "column.toml", flag, 0, -90)[1]))
    assert set(table[flag[2:]]) == {0, -90}
    assert {"Pr", "Mrx", "Mry", "units"} <= set(table)
    assert run(command, samples / "column.toml", flag, 0, "--nominal", "-o", "c.csv")[:2] == (0, "")
    assert "Pn" in pd.read_csv("c.csv")


def test_design_writes_a_section_that_passes(run, data, write):
    loads = write("l.csv", "P,Mx,My\n3000,420,200\n")
    options = "--sizes", "25", "D32", "--counts", "4:20:2", "--depth", "600:700:50", "-o", "chosen.toml"
    status, out, _ = run("design", data / "column.toml", loads, *options)
    assert (status, "Required steel" in out) == (0, True)
    assert run("check", "chosen.toml", loads)[0] == 0
    status, out, _ = run("design", data / "column.toml", write("l.csv", "P,Mx\n30000,0\n"))
    assert (status, "No allowed steel ratio is enough" in out) == (1, True)


def test_help_loads_no_numerical_library():
    command = [sys.executable, "-X", "importtime", "-m", "colsurf", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "colsurf.cli" in loaded
    assert not loaded & {"numpy", "shapely", "pandas", "xarray", "h5py"}


def test_the_commands(run, data, write, tmp_path):
    loads = write("l.csv", "name,P,Mx,My\nD,300,200,40\nbig,300,2000,0\n")
    status, out, _ = run(
        "stresses", data / "column.toml", loads, "--format", "csv", "--state", "nonlinear", "--plot", "s.png"
    )
    table = pd.read_csv(io.StringIO(out))
    assert (status, list(table["concrete"].isna()), "bar 10" in table) == (1, [False, True], True)
    assert "past fc or fy" in run("stresses", data / "column.toml", loads)[1]
    args = (
        "--P",
        0,
        1500,
        "--angle",
        0,
        90,
        "--hoops",
        "D12",
        100,
        420,
        "--hardening",
        "-o",
        "c.csv",
        "--plot",
        "c.svg",
    )
    assert run("curvature", data / "column.toml", *args)[0] == 0
    assert len(pd.read_csv(tmp_path / "c.csv")) == 400
    assert (tmp_path / "s.png").stat().st_size and (tmp_path / "c.svg").stat().st_size
    assert run("curvature", data / "column.toml", "--P", 1e5)[0] == 1


def test_the_moment_method_shows_the_radial_ratio(run, write, tmp_path):
    colsurf.write_section(reference.section("etabs-wall-002"), tmp_path / "w.toml")
    out = run("check", "w.toml", write("l.csv", "P,My\n2384,9293\n"), "--method", "moment")[1]
    radial, moment = map(float, out.splitlines()[-1].split()[-3:-1])
    assert (radial, moment) == pytest.approx((0.999, 0.88), abs=0.005)
