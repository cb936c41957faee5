"""ETABS models, and buildings checked from them."""

import re
import shutil

import numpy as np
import openpyxl
import pandas as pd
import pytest

import colsurf
from colsurf import InputError
from colsurf.io.assignments import read_assignments

pytestmark = pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")
RATIOS = {
    ("C1", "Level 1"): 0.864,
    ("C1", "Level 2"): 0.712,
    ("C2", "Level 1"): 0.589,
    ("C3", "Level 1"): 0.588,
}
VERSION_9 = """$ PROGRAM INFORMATION
  PROGRAM  "ETABS"  VERSION "9.5.0"
  UNITS  "TON"  "M"
  STORY "Año 1"  HEIGHT 2.4
  STORY "BASE"  ELEV 0
  MATERIAL  "CONC"  M 0.24  W 2.4  TYPE "ISOTROPIC"  E 2835383  U 0.2
  MATERIAL  "CONC"  DESIGNTYPE "CONCRETE"  FY 42828.08  FC 3569.007  FYS 28000
  FRAMESECTION  "COL"  MATERIAL "CONC"  SHAPE "Rectangular"  D 0.4  B 0.6
  REBARDEFINITION  "#8"  AREA  5.1E-04  DIA  0.0254
  CONCRETESECTION  "COL"  TYPE "COLUMN"  PATTERN "R-3-4"  REBAR "#8"  COVER 0.06  DESIGNCHECK "CHECK"
  POINT "1"  0 0
  LINE  "C1"  COLUMN  "1"  "1"  1
  LINEASSIGN  "C1"  "Año 1"  SECTION "COL"  ANG  0
  CONCRETEPREFERENCE  CODE "ACI 318-05/IBC 2003"
  END
"""


@pytest.fixture
def folder(samples, tmp_path):
    return shutil.copytree(samples / "building", tmp_path, dirs_exist_ok=True)


@pytest.fixture
def check(folder):
    """The sample with some text of its model or its forces replaced."""

    def check(*changes, forces=("", ""), files=(), code=None, **options):
        text = (folder / "model.e2k").read_text()
        for old, new in zip(changes[::2], changes[1::2], strict=True):
            assert old in text
            text = text.replace(old, new)
        (folder / "m.e2k").write_text(text)
        (folder / "f.csv").write_text((folder / "forces.csv").read_text().replace(*forces))
        model = colsurf.read_model(folder / "m.e2k", files, code=code)
        return colsurf.check_batch(model, model.read_loads(folder / "f.csv"), workers=1, **options)

    return check


def by_place(result, column="ratio"):
    return result.members.set_index(["member", "storey"])[column].to_dict()


def ratios(result):
    return {place: ratio for place, ratio in by_place(result).items() if not np.isnan(ratio)}


def kinds(result):
    return [doubt.kind for doubt in result.doubts]


def test_the_sample(run, folder):
    status, out, err = run("batch", "model.e2k", "forces.csv", "-o", "m.csv")
    table = pd.read_csv("m.csv").set_index(["member", "storey"])
    assert table.ratio.dropna().round(3).to_dict() == RATIOS
    assert (status, table.status["C4"].item(), "steel" in err) == (0, "not checked", True)
    assert re.search(r"Doubt: section R60: .*to be designed", out)
    assert "braced with k = 1" in out and "P-Δ" in out


def test_the_workbook_with_its_own_forces(run, folder):
    assert "names no code" in run("batch", "model.xlsx")[2]
    for files in (["model.xlsx"], ["model.xlsx", "model.xlsx"]):
        assert run("batch", *files, "--code", "ACI 318-19", "-o", "m.csv")[0] == 0
        table = pd.read_csv("m.csv")
        assert table.ratio.tolist() == pytest.approx([0.864, 0.712, 0.589], abs=1e-3)
        assert table.length_x.tolist() == [2400] * 3


def test_a_workbook_in_inches_with_more_tables(folder):
    book = openpyxl.load_workbook(folder / "model.xlsx")
    tables = {
        "Frame Section Property Definitions - Concrete Rectangular": [
            ["Name", "Material", "Depth", "Width"], [None, None, "in", "in"], ["C40/60", "C35", 16, 24]],
        "Column Object Connectivity": [
            ["Story", "ColumnBay", "Length"], [None, None, "ft"], ["Level 1", "C1", 20]],
        "Concrete Frame Design Preferences - ACI 318-14": [
            ["Phi (Tension)", "Phi (Compression Tied)"], [0.9, 0.6]],
    }  # fmt: skip
    del book["Frame Sec Def - Conc Rect"]
    for k, (title, rows) in enumerate(tables.items()):
        sheet = book.create_sheet(f"Sheet {k}")
        for row in ([f"TABLE:  {title}"], *rows):
            sheet.append(row)
    book.save(folder / "us.xlsx")
    model = colsurf.read_model(folder / "us.xlsx")
    section = model.sections["C40/60"]
    assert (model.units, model.code.name, section.overrides) == ("US", "ACI 318-14", {"phi_c": 0.6})
    assert (section.shape.bounds, section.bars.area[0], model.members.length[0]) == (
        (-8, -12, 8, 12),
        0.79,
        240,
    )
    assert "export its table too" in str(model.sections['C60/40 (1" bars)'])


def test_version_9_with_forces_that_state_no_units(run, write):
    write("m.$et", VERSION_9, "cp1252")
    rows = [
        f"Año 1;C1;U4;{at};{-3900 / 9.80665};0;0;0;{m * -150 / 9.80665};{m * 140 / 9.80665}"
        for at, m in ((0, 1), (2.4, -0.5))
    ]
    write("f.csv", "\n".join(["Story;Column;Load;Loc;P;V2;V3;T;M2;M3", *rows]), "cp1252")
    status, out, _ = run("batch", "m.$et", "f.csv")
    assert (status, "ratio 0.864" in out, "the model's tonf and m are taken" in out) == (0, True, True)


def test_other_tables_with_no_units_are_refused(check):
    with pytest.raises(InputError, match="state no units, and the model is in tonf and m"):
        check(forces=(",,,,,m,kN,kN,kN,kN-m,kN-m,kN-m\n", ""))


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        (('SHAPE "Concrete Circle"', 'SHAPE "SD Section"'), "line 25: 'R60' has the shape 'SD Section'"),
        (('"R60"  MATERIAL "C35"', '"R60"  MATERIAL "C99"'), "line 25: the model has no material 'C99'"),
        (('Circle"  D 0,6', 'Circle"  D 0,6x'), "line 25: D of 'R60' is '0,6x'"),
        (('Circle"  D 0,6', "Circle  D 0,6"), "line 25: a quote is left open"),
        (('"C-12"', '"R-3-3"'), "line 32: cannot place the bars"),
        (('  PATTERN "C-12"', ""), "no column bars"),
        (('SECTION "R60"  MINN', 'SECTION "R99"  MINN'), "line 52: the section 'R99'"),
        (('LINEASSIGN  "C3"', 'LINEASSIGN  "C9"'), "C3 at Level 1 is not in the model"),
    ],
)
def test_a_fault_names_its_place_and_loses_nothing_else(check, changes, said):
    result = check(*changes)
    assert said in by_place(result, "error")["C3", "Level 1"]
    assert (by_place(result, "status")["C3", "Level 1"], result.ok) == ("not checked", False)
    assert ratios(result) == pytest.approx({k: v for k, v in RATIOS.items() if k[0] != "C3"}, abs=1e-3)


def test_a_model_cut_anywhere_gives_only_true_ratios(folder):
    text = (folder / "model.e2k").read_text()
    loads = colsurf.read_loads(folder / "forces.csv", "SI")
    for end in np.linspace(text.index("$ CONCRETE SECTIONS"), text.index("$ END"), 23).astype(int):
        (folder / "cut.e2k").write_text(text[:end])
        model = colsurf.read_model(folder / "cut.e2k", code="ACI 318-19")
        result = colsurf.check_batch(model, loads, workers=1, cache=folder / "cache")
        assert f"cut off at line {len(text[:end].splitlines())}" in result.doubts[0]
        assert set(by_place(result)) >= set(RATIOS)
        assert ratios(result) == pytest.approx({place: RATIOS[place] for place in ratios(result)}, abs=1e-3)
    assert len(ratios(result)) == 4


def test_lengths_are_each_members_own(check, column):
    taller = check(
        '"Level 2"  HEIGHT 2,4',
        '"Level 2"  HEIGHT 9',
        'POINT "2"  6 0',
        'POINT "2"  6 0\nPOINT "9" 9 0 1,6',
        'COLUMN  "2"  "2"',
        'COLUMN  "9"  "2"',
        sustained=0.6,
        exact=True,
    )
    assert by_place(taller, "length_x")["C2", "Level 1"] == pytest.approx(5000)
    for place in range(4):
        member, loads, options = taller.subject(place)
        key = tuple(loads[["member", "storey"]].iloc[0])
        assert member.check(loads, exact=True, **options).ratio.max() == pytest.approx(by_place(taller)[key])
    assert by_place(taller)["C1", "Level 2"] > 1


def test_the_assignment_goes_before_the_flags_and_the_model(check):
    assign = pd.DataFrame(
        {"member": ["C1", "C2"], "storey": ["Level 2", ""], "length": [9000, None], "k": [None, 0.8]}
    )
    result = check(assign=assign, member={"length": 3000})
    assert [by_place(result, "length_y")[place] for place in RATIOS] == [3000, 9000, 3000, 3000]
    assert [by_place(result, "k_x")[place] for place in RATIOS] == [1, 1, 0.8, 1]
    in_metres = check(assign=pd.DataFrame({"member": ["C2"], "length": 2.4}))
    assert (len(ratios(in_metres)), "metres" in by_place(in_metres, "error")["C2", "Level 1"]) == (3, True)


def test_a_joint_that_nothing_holds_is_a_doubt(check):
    assert "length" not in kinds(check())
    assert "top of C1 at Level 1" in check('BEAM  "1"  "2"', 'BEAM  "3"  "2"').doubts[0]


def test_corner_bars_overwrites_and_preferences(check):
    result = check(
        "NUMCONFINEBARS2 3", "NUMCONFINEBARS2 3 CORNERBARAREA 0,000804",
        'ANG  -11', 'MATERIALOVERWRITE "C20"',
        '$ FRAME SECTIONS', 'MATERIAL "C20" TYPE "Concrete" FC 2039,432 E 1500000',
        'CODE "ACI 318-19"', 'CODE "Eurocode 2-2004" EUROALPHACC04 0,85',
    )  # fmt: skip
    section = result.sections["C40/60 of C20"]
    assert (section.fc, round(section.properties.Ec), section.overrides) == (20, 14710, {"alpha_cc": 0.85})
    assert sorted(section.bars.area) == [510] * 6 + [804] * 4
    assert np.ptp(section.bars.x) == pytest.approx(400 - 2 * (37.26 + 10 + 12.74), abs=0.02)


def test_files_replace_sections_and_give_piers_theirs(check, folder, column):
    (folder / "s").mkdir()
    colsurf.write_section(column.replace(fc=25, name="C40/60"), folder / "s/C40_60.toml")
    colsurf.write_section(column.replace(name="C40/60"), folder / "s/P1.toml")
    result = check(forces=("C3,4", "P1,4"), files=folder / "s")
    assert by_place(result)["C1", "Level 1"] > 1
    assert by_place(result)["P1", "Level 1"] == pytest.approx(0.712, abs=1e-3)
    assert "C3 at Level 1, which will not be checked" in result.doubts[-1]
    swapped = check(files={"C40/60": column.replace(shape={"rectangle": [420, 640]}), "C4060": column})
    assert [
        "C4060" in swapped.doubts[-1],
        "420 and 640, where the model has 400 and 600" in swapped.doubts[-2],
    ] == [True] * 2


def test_etabs_own_assignment_sheet(run, folder, samples):
    forces = samples / "faults/etabs-forces.csv"
    status, out, _ = run(
        "batch", samples / "column.toml", forces, "--assign", "assignments.xlsx", "--turn", 0, "--strict"
    )
    assert (status, "ratio 0.864" in out) == (0, True)


@pytest.mark.parametrize(
    ("table", "lengths"),
    [
        ("member,length (cm)\nC1,700\n", [7000, 7000, 2400]),
        ("member,storey,length,length_y\nC*,,,3000\nC1,Level 1,7000,\n", [7000, 3000, 3000]),
        ('member,length\n"C1, CC2",7000\n', [7000, 7000, 2400]),
    ],
)
def test_no_assigned_length_is_lost(check, write, table, lengths):
    result = check(assign=read_assignments(write("a.csv", table)))
    assert [by_place(result, "length_y")[place] for place in list(RATIOS)[:3]] == lengths
    assert any("names CC2, for" in doubt for doubt in result.doubts) == ("CC2" in table)


def test_the_models_own_sections_are_not_turned(check):
    result = check(assign=pd.DataFrame({"member": ["C1"], "turn": 90}))
    assert (ratios(result), kinds(result)[-1]) == (pytest.approx(RATIOS, abs=1e-3), "assignment")


@pytest.mark.parametrize(
    "changes",
    [
        ('"Level 2"  HEIGHT 2,4', '"Level 2"  HEIGHT 2x'),
        (
            'LINEASSIGN  "C2"  "Level 1"',
            'LINEASSIGN  "C 1"  "Level 2" SECTION "R60"\nLINEASSIGN  "C2"  "Level 1"',
        ),
    ],
)
def test_damage_and_like_names_leave_a_member_unchecked(check, changes):
    assert set(RATIOS) - set(ratios(check(*changes))) == {("C1", "Level 2")}


def test_an_opening_holds_nothing(check):
    floors = (
        'AREA "F" FLOOR 4 "1" "2" "3" "4" 0 0 0 0\nAREAASSIGN "F" "Level 2" '
        'SECTION "S"\nAREAASSIGN "F" "Level 1" '
    )
    assert "length" not in kinds(check("$ LINE ASSIGNS", floors + 'SECTION "S"'))
    assert "top of C3 at Level 1" in check("$ LINE ASSIGNS", floors + 'OPENING "Yes"').doubts[0]


def test_a_models_detailing_does_not_depend_on_the_units(data):
    for units in ("SI", "US"):
        section = colsurf.read_model(data / "office/model.e2k", units=units).sections["C400"]
        assert all(check.ok for check in section.detailing_checks())
