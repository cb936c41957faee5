"""The `batch` command, and its project files."""

import os
import shutil
from pathlib import Path

import pandas as pd
import pytest

from tests.helpers.sweeps import sweep


@pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")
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


@pytest.mark.no_shortcuts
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


@pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")
def test_an_assignment_may_have_a_row_of_units(table):
    Path("a.csv").write_text("member,storey,length,turn\n,,ft,deg\nC1,L2,21,0\n")
    found = table("batch model.e2k forces.csv --assign a.csv --sustained 0.7")
    assert (found.length_x[0], found.ratio[0]) == (pytest.approx(252), pytest.approx(2.252, abs=5e-4))


@pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")
def test_the_units_of_the_results_change_no_ratio(table):
    own, other = (
        table(f"batch model.e2k forces.csv --sustained 0.7 --units {units}") for units in ("US", "SI")
    )
    assert other.ratio.tolist() == pytest.approx(own.ratio.tolist(), rel=2e-5)
    assert other.detailing.isna().all()


@pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")
@pytest.mark.parametrize("sizes", sweep(["", "--sizes #7 #11"], always=["--sizes #7 #11"]))
def test_a_member_with_no_design_cannot_pass_the_recheck(command, table, sizes):
    design = "batch model.e2k forces.csv --assign assign-tall.csv --sustained 0.7 --design d"
    assert command(f"{design} {sizes}")[0] == 2
    recheck = "batch model.e2k d/sections forces.csv --assign d/members.csv --sustained 0.7"
    found = table(recheck).set_index(["member", "storey"])
    assert (found.status["C1", "L2"], (found.status == "passed").sum()) == ("not checked", 17)
    status, out, _ = command(recheck)
    assert (status, out.splitlines()[0]) == (2, "1 of 18 members was NOT CHECKED. The other 17 pass.")


@pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")
def test_an_error_of_the_system_names_its_own_file(command):
    Path("blocked").write_text("")
    status, _, err = command("batch model.e2k forces.csv --sustained 0.7 --schedule blocked/d -o out.csv")
    assert (status, err.splitlines()[-1]) == (2, "error: blocked/d/sections: Not a directory")


@pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")
def test_a_building_says_each_doubt_once(command):
    _, out, err = command("batch model.e2k forces.csv --sway --k 1.2 --storey-data Q=0.03 --length 170")
    assert [
        (out + err).count(each) for each in ("is assumed to be sustained", "the sway part of the moments")
    ] == [1, 1]


@pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")
def test_no_verdict_begins_with_all_when_members_have_no_forces(command):
    rows = [line for line in Path("forces.csv").read_text().splitlines() if not line.startswith(("L2", "L3"))]
    Path("roof.csv").write_text("\n".join(rows))
    out = command("batch model.e2k roof.csv --sustained 0.7")[1]
    assert out.startswith("12 of 18 members were NOT CHECKED. The other 6 pass.")


@pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")
def test_an_earlier_designs_file_does_not_stand_for_one_that_failed(command):
    Path("l.csv").write_text("section,P,Mx,My\ncolumn,1000,50,0\n")
    assert command("batch column.toml l.csv --design d")[0] == 0
    Path("l.csv").write_text("section,P,Mx,My\ncolumn,1000,5000,0\n")
    assert command("batch column.toml l.csv --design d")[0] == 2
    assert os.listdir("d/sections") == ["column.toml.old"]


@pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")
def test_a_typed_flag_takes_the_place_of_the_projects(table):
    lines = (
        'model = "model.e2k"',
        'loads = "forces.csv"',
        'sway = "x"',
        "k = 1.2",
        "storey_data = { Q = 0.1 }",
    )
    Path("p.toml").write_text("\n".join(lines))
    found = table("batch p.toml --member C1 --sway y")
    assert ("delta_s_x" in found, "delta_s_y" in found) == (False, True)
