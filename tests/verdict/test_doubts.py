"""Doubts: what raises them, and that they reach every kind of result."""

import pickle

import numpy as np
import openpyxl
import pandas as pd
import pytest
import xarray as xr

import colsurf
from colsurf import read_loads

pytestmark = pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")
CSI = "Story,Column,Output Case,Case Type,Station,P,V2,M2,M3\n,,,,m,kN,kN,kN-m,kN-m\n"


def kinds(doubts):
    return [doubt.kind for doubt in doubts]


def test_doubts_reach_every_result(samples, run, write, tmp_path):
    section = colsurf.read_section(samples / "faults/cti-stale-bars.cti")
    colsurf.write_section(section, tmp_path / "s.toml")
    run("build", "s.toml", "-o", "s.h5")
    loads = write("l.csv", "section,name,P,Mx\ns,U1,2000,100\ns,U2,,\n")
    results = colsurf.load_surface("s.h5").check(read_loads(loads, "SI"))
    assert kinds(pickle.loads(pickle.dumps(results[:1])).attrs["doubts"]) == ["bars", "left out"]
    assert kinds(colsurf.check_batch({"s": section}, read_loads(loads, "SI")).doubts) == ["bars", "left out"]
    assert kinds(colsurf.required_steel(section, read_loads(loads, "SI")).doubts) == ["bars", "left out"]
    for command in (
        "check s.h5 l.csv -o r.xlsx",
        "report s.h5 l.csv -o r.html",
        "batch s.toml l.csv",
        "design s.toml l.csv",
    ):
        status, out, err = run(*command.split(), "--strict")
        assert (status, out.count("Doubt: "), "disagrees" in err, "contain no" in err) == (2, 2, False, False)
    assert pd.read_excel("r.xlsx", "doubts").kind.tolist() == ["bars", "left out"]
    assert pd.read_excel("r.xlsx").doubts.tolist() == ["bars, left out"]
    assert (tmp_path / "r.html").read_text().count("they contain no load") == 1


def test_results_with_and_without_doubts_save_as_netcdf(surface, tmp_path):
    for P, count in ((2000, 0), (2e6, 1)):
        surface.check(P, 0).drop_vars(["ok", "capped", "exact"]).to_netcdf(
            tmp_path / "r.nc", engine="h5netcdf"
        )
        assert np.size(xr.load_dataset(tmp_path / "r.nc").doubts) == count


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("name,P,Mx\nL1,2000,9\nL2,2000,9\n", []),
        ("name,P,Mx\nA,2000,9\nB,2000,9\nC,2000,9\nD,2000,9\nE,2000,9\n", []),
        ("name,P,Mx\nWind,2000,9\nSeismic,2000,9\n", []),
        ("name,P,Mx\nDead,2000,9\n1.2D+1.6L,2000,9\n", []),
        ("name,P,Mx\n# checked\nU1,2000,9\n", []),
        ("name,P,Mx\nDead,2000,9\nFacade,2000,9\nPlant,90,9\n", ["unfactored"]),
        ("name,P,Mx\nG,2000,9\nQ,2000,9\n", ["unfactored"]),
        ("name,P,Mx\nSLS1,2000,9\n", ["unfactored"]),
        ("U0,9000,9\nname,P,Mx\nU1,2000,9\n", ["left out"]),
        ("name,P,Mx,My,Factor\nU1,2000,9,9,1.5\n", ["left out"]),
        ("name,P,Mx,My,Moment top\nU1,2000,9,9,900\n", ["left out"]),
        ("member,P,Mx\n,2000,9\nC1,2000,9\n", ["left out"]),
        ("section,P,Mx\nA,2000,9\nB,2000,9\n", ["assignment"]),
        ("name,P,Mx,My\nE max,1200,-380,20\nE min,1500,20,-230\n", ["envelope"]),
        ("name,P,Mx,My\nP max,1200,-380,20\nP min,1500,20,-230\n", []),
        (CSI + "S1,C1,U,Combination,0,-2000,0,9,9\nS1,C1,Dead,LinStatic,0,-900,0,9,9\n", []),
        (CSI + "S1,C1,U,Combination,0,-2000,0,9,9\nS2,C1,Dead,LinStatic,0,-900,0,9,9\n", ["left out"]),
        (CSI + "S1,C1,U,Combination,0,-2000,0,9,9\nS1,C1,U2,NonStatic,0,-9000,0,9,9\n", ["left out"]),
        (CSI + "S1,C1,RS Max,Combination,0,-2000,0,9,9\n", ["envelope"]),
    ],
)
def test_tables_raise_a_doubt_only_if_it_could_matter(surface, write, text, expected):
    assert kinds(surface.check(read_loads(write("a.csv", text), "SI")).attrs["doubts"]) == expected


def test_unconfirmed_signs_are_doubted_where_they_decide(column, surface, write):
    path = write("m.csv", "Elem,Load,Part,Axial (kN),Moment-y (kNm),Moment-z (kNm)\n1,U,I,0,300,0\n")
    lopsided = colsurf.build_surface(column.replace(bars=[(0, -240, 3000), (0, 240, 500)]))
    assert surface.check(read_loads(path, "SI", turn=0)).attrs["doubts"] == []
    results = lopsided.check(read_loads(path, "SI", turn=0))
    assert (results.ok[0], kinds(results.attrs["doubts"])) == (True, ["signs"])
    columns = {"P": "Axial", "Mx": "-Moment-y", "My": "Moment-z"}
    assert lopsided.check(read_loads(path, "SI", columns=columns)).attrs["doubts"] == []


def test_a_sheet_of_numbers_with_no_header(tmp_path):
    with pd.ExcelWriter(tmp_path / "a.xlsx") as book:
        pd.DataFrame({"P": [1], "M": [2]}).to_excel(book, sheet_name="Loads", index=False)
        pd.DataFrame([["U9", 9000, 900]]).to_excel(book, sheet_name="More", header=False, index=False)
        pd.DataFrame([["Job", 12]]).to_excel(book, sheet_name="Cover", header=False, index=False)
    (doubt,) = read_loads(tmp_path / "a.xlsx", "SI").attrs["doubts"]
    assert ("'More'" in doubt, "Cover" in doubt) == (True, False)


def test_assignments(column, write):
    rows = "S1,C1,U,Combination,0,-1500,0,450,0\nS2,C1,U,Combination,0,-1500,0,450,0\n"
    loads = read_loads(write("a.csv", CSI + rows), "SI")

    def check(table, loads=loads):
        return colsurf.check_batch({"A": column}, loads, assign=pd.DataFrame(table), workers=1)

    assert kinds(check({"Member": ["c 1"], "Section": "a"}).doubts) == ["orientation"]
    turned = check({"member": "C1", "storey": ["", "s2"], "section": "A", "turn": [0, 90]})
    assert (turned.doubts, turned.members.ok.tolist(), turned.members.turn.tolist()) == (
        [],
        [False, True],
        [90, 0],
    )
    extra = check({"member": ["C1", "C9"], "section": "A", "turn": 0, "angle": 90, "notes": ""})
    assert kinds(extra.doubts) == ["assignment", "left out"]
    assert check({"member": "C1", "storey": ["", "S2"], "section": "A"}, loads[:1]).ok


def test_labels_can_be_mapped_and_written_once(write):
    text = "Tag,Lvl,Run,P,Mx\nC1,,,,\n,1,a,10,1\n,,b,20,1\nC2,2,a,30,1\n"
    loads = read_loads(write("a.csv", text), "SI", columns={"member": "tag", "storey": "Lvl", "name": "Run"})
    assert loads[["name", "member", "storey"]].sum(axis=1).tolist() == ["aC11", "bC11", "aC22"]


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("name,Pu,Mux,Muy,Mcx\nU1,2000,9,9,900\n", {}, ["left out"]),
        ("name,P,Mx,My,Mx capacity\nU1,2000,9,9,900\n", {}, []),
        ("name,P,Mx\nD+L,2000,9\nD+0.75L+0.75W,2000,9\n", {}, ["unfactored"]),
        ("name,P,Mx\nU1,2000,9\n", {"corners": True}, ["left out"]),
        ("member,storey,P,Mx\nC1,L1,2000,9\nC2,,2000,9\n", {}, ["assignment"]),
        (
            CSI + "S1,C1,U,Combination,0,-2000,0,9,9\nS1,C1,1.2D+1.6L,LinStatic,0,-9000,0,9,9\n",
            {},
            ["left out"],
        ),
        (
            "Bar/Node/Case;FX (kN);MY (kNm);MZ (kNm)\n1/1/ULS+;4000;100;20\n1/1/ULS-;1500;-480;-20\n",
            {"turn": 0},
            ["envelope"],
        ),
        (
            "Elem,Load,Axial (kN),Moment-y (kNm),Moment-z (kNm)\n1,RX(RS),-900,9,9\n",
            {},
            ["unfactored", "envelope"],
        ),
        (
            " 9. LOAD 1 LOADTYPE Dead\n MEMBER END FORCES\n ALL UNITS ARE -- KN METE\n MEMBER LOAD JT AXIAL\n"
            " 1 1 1 900.0 0.0 0.0 0.0 0.0 0.0\n 2 -900.0 0.0 0.0 0.0 0.0 0.0\n",
            {},
            ["unfactored"],
        ),
    ],
)
def test_more_ways_to_check_the_wrong_loads(surface, write, text, options, expected):
    assert kinds(surface.check(read_loads(write("a.csv", text), "SI", **options)).attrs["doubts"]) == expected


def test_options_of_combinations_that_do_nothing():
    service = pd.DataFrame({"name": ["D", "W1"], "P": 1, "Mx": 0, "My": 0})
    combined = colsurf.combine_loads(service, "ACI 318-19", kinds={"W_1": "E"}, omega0=2.5)
    assert kinds(combined.attrs["doubts"]) == ["left out", "left out"]


def test_a_spectrum_is_known_by_its_case_type(write):
    rows = "S1,C1,Dead,LinStatic,0,-2000,0,0,0\nS1,C1,EQX,LinRespSpec,0,9,0,9,9\n"
    assert (
        len(colsurf.combine_loads(read_loads(write("a.csv", CSI + rows), "SI"), {"U": {"D": 1, "E": 1}})) == 8
    )


@pytest.mark.parametrize("where", ["name", "format", "note"])
def test_units_that_a_workbook_only_mentions(tmp_path, where):
    book = openpyxl.Workbook()
    book.active.title = "Loads (tonf)" if where == "name" else "Loads"
    for row in (["P", "Mx"], [400, 90]):
        book.active.append(row)
    book.active["A2"].number_format = '0.0 "tonf"' if where == "format" else "0.0"
    book.create_sheet("Notes").append(["All loads are in tonf" if where == "note" else "Checked"])
    book.save(tmp_path / "a.xlsx")
    with pytest.raises(colsurf.InputError, match="mentions units other than kN"):
        read_loads(tmp_path / "a.xlsx", "SI")
