"""The command line."""

import io
import json
import shutil
import subprocess
import sys

import pandas as pd
import pytest
from plain import RATIOS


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


def test_batch_with_one_bad_section(run, data, tmp_path):
    shutil.copytree(data / "building", tmp_path / "b")
    command = (
        "batch",
        "b/sections",
        "b/forces.csv",
        "--assign",
        "b/members.csv",
        "-o",
        "m.csv",
        "--rows",
        "r.csv",
    )
    status, out, err = run(*command)
    assert (status, "3 checked, 0 unchanged" in out, "\r" in err) == (0, True, False)
    (tmp_path / "b/sections/R600.toml").write_text("units = ")
    status, out, err = run(*command)
    assert (status, "0 checked, 2 unchanged" in out, "R600.toml" in err) == (2, True, True)
    assert (pd.read_csv("m.csv").ok.sum(), len(pd.read_csv("r.csv"))) == (6, 54)


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("check none.toml loads.csv", "none.toml: no such file"),
        ("check column.toml .", "this is a folder"),
        ("check column.toml", "name a load file"),
        ("check loads.csv column.toml", "not valid TOML"),
        ("check column.toml column.toml", "no header row"),
        ("check column.toml loads.csv -o loads.csv", "already uses that file"),
        ("check column.toml loads.csv -o r.doc", "cannot tell the format"),
        ("check column.toml loads.csv --columns P", "NAME=VALUE"),
        ("check column.toml loads.csv --encoding none", "cannot decode"),
        ("check column.toml loads.csv --turn nan", "turn must be"),
        ("check column.toml loads.csv --service", "what kind of service load"),
        ("check column.toml loads.csv --combinations loads.csv", "not valid TOML"),
        ("check column.toml loads.csv --min-eccentricity", "no minimum eccentricity"),
        ("build column.toml -o none/c.h5", "does not exist"),
        ("build column.toml -o .", "not a plain file"),
        ("build column.toml -o c.h5 --tolerance -1", "tolerance is a fraction"),
        ("info none.h5", "no such file"),
        ("info column.toml --angle inf", "must be finite"),
        ("isobar column.toml --P 1e6", "out of range"),
        ("plot column.toml -o p.bmp", "cannot tell the format"),
        ("design column.toml loads.csv --counts 9:2", "--counts takes"),
        ("design column.toml loads.csv --sizes big", "unknown bar size"),
        ("batch column.toml loads.csv", "`section` column"),
        ("batch building building/forces.csv", "found no .toml"),
        ("batch column.toml building/forces.csv --assign loads.csv", "headings member and section"),
    ],
)
def test_bad_input_gives_one_clear_error(run, data, tmp_path, command, message):
    shutil.copytree(data, tmp_path, dirs_exist_ok=True)
    status, out, err = run(*command.split())
    assert (status, out) == (2, "")
    assert message in err.splitlines()[-1]


@pytest.mark.parametrize(
    ("module", "extra", "command"),
    [
        ("matplotlib.figure", "plot", "plot column.toml -o p.png"),
        ("openpyxl", "excel", "check column.toml loads-etabs.xlsx"),
        ("ezdxf", "dxf", "info drawn.toml"),
    ],
)
def test_a_missing_extra_gives_the_install_command(
    run, samples, tmp_path, monkeypatch, module, extra, command
):
    shutil.copytree(samples, tmp_path, dirs_exist_ok=True)
    (tmp_path / "drawn.toml").write_text('units = "SI"\n[shape]\ndxf = "column.dxf"')
    monkeypatch.setitem(sys.modules, module, None)
    status, _, err = run(*command.split())
    assert (status, "pip install" in err, f"[{extra}]" in err) == (2, True, True)


def test_help_loads_no_numerical_library():
    command = [sys.executable, "-X", "importtime", "-m", "colsurf", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "colsurf.cli" in loaded
    assert not loaded & {"numpy", "shapely", "pandas", "xarray", "h5py"}
