"""Load tables as people save them."""

import datetime

import numpy as np
import openpyxl
import pytest

import colsurf
from colsurf import ColsurfWarning, InputError, read_loads
from colsurf.errors import quietly
from colsurf.io.tables import numbers as reader
from colsurf.io.tables.cells import TEXT
from tests.helpers.plain import LOADS, RATIOS

TWO = LOADS[:2]


def numbers(table):
    return table[["P", "Mx", "My"]].to_numpy()


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


@pytest.mark.parametrize(
    "name",
    ["plain.csv", "excel-europe.csv", "kips-utf16.txt", "etabs.xlsx", "sap2000.txt", "spcolumn.txt"],
)
def test_samples(samples, surface, name):
    with quietly():
        loads = read_loads(samples / f"loads-{name}", units="SI")
    assert list(loads.columns[:4]) == ["name", "P", "Mx", "My"]
    assert numbers(loads) == pytest.approx(LOADS, abs=0.005)
    assert surface.check(loads, exact=True).ratio.tolist() == pytest.approx(RATIOS, abs=1e-4)


@pytest.mark.parametrize(
    "text",
    [
        "name,P,Mx,My\nA,2500,180,-60\nB,1200.5,-310.25,95",
        "MY;mx;Name;PU\r\n-60;180;A;2.500\r\n95;-310,25;B;1.200,5\r\n",
        'Load Case,N_Ed,"M_x,Ed",Muy\rA,"2,500",180,−60\rB,"1,200.5",(310.25),+95\r',
        "sep=;\nTitle\n\n;;;\nname;P;Mx;My;\nA;2 500;180;60-;\n;;;\nB;1\u00a0200,5;–310,25;95;\n",
        "name\tP\tMx\tMy\nA\t2'500\t1.8E+02\t-60\nname\tP\tMx\tMy\nB\t1'200.5\t-310.25\t95\n",
        'name,"P\n(MN)",Mx [kN.m],My_Nmm\nA,2.5,180,-6e7\nB,1.2005,-310.25,95e6\n',
        "name,P,Mx,My\n,N,[kN·m],(kN-cm)\nA,2500000,180,-6000\nB,1200500,-310.25,9500\n",
        "| name | P | Mx | My |\n|---|---|---|---|\n|A|2500|180|-60|\n| B | 1200.5 | -310.25 | 95 |\n",
        "name P Mx My\nA 2500 180 -60\nB 1200.5 -310.25 95\n",
        "Load case    P (kN)   Mx (kNm)  My (kNm)\n"
        "A            2500     180       -60\nB   1200.5  -310.25  95\n",
        ",P,Mx,My\nA,2500,180,-60\nB,1200.5,-310.25,95\n",
        "All loads in kN and kN-m\n"
        "No.,name,Axial load,Moment x,Moment y\n1,A,2500,180,-60\n2,B,1200.5,-310.25,95\n",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_ordinary_variations(write, text, encoding):
    loads = read_loads(write("loads.csv", text, encoding), "SI")
    assert numbers(loads) == pytest.approx(TWO)
    assert loads.name.tolist() == ["A", "B"]


def test_conversion_to_us_units(samples):
    loads = read_loads(samples / "loads-excel-europe.csv", "US")
    assert numbers(loads)[0] == pytest.approx([562.022, 132.761, -44.254], abs=1e-3)


@pytest.mark.parametrize(("heading", "expected"), [("M", [9, 4, 0]), ("Mux", [9, 4, 0]), ("My", [9, 0, 4])])
def test_one_moment_is_uniaxial(write, heading, expected):
    loads = read_loads(write("a.csv", f"P,{heading}\n9,4\n"), "SI")
    assert numbers(loads)[0].tolist() == expected
    assert "uniaxial" in loads.attrs["notes"][0]


@pytest.mark.parametrize(
    ("text", "cause", "options", "expected"),
    [
        ("P;Mx;My\n2.500;180;-60", "decimal", {"decimal": ","}, [2500, 180, -60]),
        ("P\tMx\tMy\n2,500\t180\t-60", "decimal", {"decimal": "."}, [2500, 180, -60]),
        ("N,My,Mz\n1,2,3", "--columns", {"columns": {"P": "N", "Mx": "My", "My": "-Mz"}}, [1, 2, -3]),
        ("P,Pu,Mx\n1,2,3", "could each be P", {"columns": {"P": "Pu", "Mx": "Mx"}}, [2, 3, 0]),
        (
            "P,Mx,M minor\n1,2,3",
            "second moment",
            {"columns": {"P": "P", "Mx": "Mx", "My": "M minor"}},
            [1, 2, 3],
        ),
        ("Fz,A\n1,2", "no header row", {"columns": {"P": "-Fz", "My": "A"}}, [-1, 0, 2]),
        ("P,M2,M3\n-1,2,3", "tension_positive", {"tension_positive": True}, [1, -2, 3]),
        ("Story,Combo,Pu,Mu2,Mu3\n1,U,1,2,3", "tension_positive", {"tension_positive": False}, [1, -2, 3]),
        ("Tension is positive\nP,Mx\n-1,2", "tension_positive", {"tension_positive": True}, [1, 2, 0]),
        ("P (t),Mx (kNm)\n1,2", "force_unit", {"force_unit": "tonf"}, [9.80665, 2, 0]),
        ("P (MN),Mx\n1,2", "moment_unit", {"moment_unit": "MN-m"}, [1000, 2000, 0]),
        (
            "Loads in kips\nP,Mx\n1,0",
            "force_unit",
            {"force_unit": "kip", "moment_unit": "k-ft"},
            [4.44822, 0, 0],
        ),
        (
            "P,Mx,unit\n1,0,tonf",
            "force_unit",
            {"force_unit": "tonf", "moment_unit": "tonf-m"},
            [9.80665, 0, 0],
        ),
    ],
)
def test_what_is_ambiguous_is_refused_and_an_option_settles_it(write, text, cause, options, expected):
    path = write("a.csv", text)
    with pytest.raises(InputError, match=cause):
        read_loads(path, "SI")
    with quietly() as said:
        assert numbers(read_loads(path, "SI", **options))[0] == pytest.approx(expected, rel=1e-5)
    assert [doubt.kind for doubt in said] == ["units"] * ("M3" in text or "Mu3" in text)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("A,1,,3", "row 3, column 'Mx': the cell is empty"),
        ("A,1,2", "row 3, column 'My': the cell is empty"),
        ("A,NaN,2,3", "row 3, column 'P': 'NaN' is not a number"),
        ("A,1e999,2,3", "not a number"),
        ("A,1_0,2,3", "not a number"),
        ("A,#REF!,#REF!,#REF!", "not a number"),
        ("A,12 kN,,", "not a number"),
        ("A,2,500,180,-60", "row 3 has more values than there are headings"),
        ('"A,1,2,3\nB,4,5,6\nC",7,8,9', "row 3: a quote mark is not closed"),
        ("name,P (kip),Mx,My\nA,1,2,3", "row 3 starts a second table"),
    ],
)
def test_a_bad_row_is_named(write, rows, message):
    with pytest.raises(InputError, match=rf"a\.csv: .*{message}"):
        read_loads(write("a.csv", f"name,P,Mx,My\nok,1,2,3\n{rows}\n"), "SI")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("PD,PL,MxD,MxL,MyD,MyL\n1,2,3,4,5,6", "side by side"),
        ("", "no header row"),
        ("P,Mx\n", "no loads"),
        ("3\n1\t2\t3\n", "announces 3"),
        ("P\0,M", "not a text"),
    ],
)
def test_files_without_loads(write, text, message):
    with pytest.raises(InputError, match=message):
        read_loads(write("a.txt", text), "SI")


@pytest.mark.parametrize(
    ("text", "encoding", "message"),
    [
        ("name,P,Mx\nA,1,2\nChecked by the office,,\n", "utf-8", r"left out .* row 3 \('Checked"),
        ("P,Mx,My,Mx bottom\n1,2,3,4\n", "utf-8", "Mx bottom will not be checked"),
        ("name,P,Mx\nA,1,2\nTotal,1,2\n", "utf-8", "'Total' is checked as a load"),
        ("name,P,Mx\nA,-1,2\nB,-1,2\n", "utf-8", "read as tension"),
        ("P\tMx\n1.250\t3.500\n", "utf-8", "decimal point, not a thousands mark"),
        ("name,P,Mx\nВетер,1,2\n", "cp1251", "encoding="),
    ],
)
def test_nothing_doubtful_is_silent(write, text, encoding, message):
    with pytest.warns(ColsurfWarning, match=message):
        assert read_loads(write("a.csv", text, encoding), "SI").attrs["notes"]


def test_names_and_other_columns_stay_text(write):
    loads = read_loads(write("a.csv", "name,P,Mx,Story,memo\n007,1,2,01,x\nNA,1,2,1e3,\n"), "SI")
    assert loads[["name", "storey", "memo"]].to_numpy().tolist() == [["007", "01", "x"], ["NA", "1e3", ""]]


def test_workbooks(tmp_path):
    table = [[], [None, "Title"], [None, "name", "P", "Mx", "My"], [None, "A", 2500, "180", -60], []]
    table.append([None, "B", "1200,5", -310.25, 95])
    path = workbook(tmp_path / "a.xlsx", Cover=[["Project"]], Loads=table)
    assert numbers(read_loads(path, "SI")) == pytest.approx(TWO)
    workbook(path, One=table, Two=[["P", "M"], [1.234, 2]])
    with pytest.raises(InputError, match="loads in 'One', 'Two'; choose one with sheet="):
        read_loads(path, "SI")
    assert read_loads(path, "SI", sheet="two").P.tolist() == [1.234]


@pytest.mark.parametrize(
    ("cell", "message"),
    [("=1+1", "no saved value"), (True, "not a number"), (datetime.date(2024, 1, 5), "not a number")],
)
def test_cells_that_hold_no_number(tmp_path, cell, message):
    with pytest.raises(InputError, match=f"sheet 'S': row 3, .*{message}"):
        read_loads(workbook(tmp_path / "a.xlsx", S=[["P", "M"], [1, 2], [cell, cell]]), "SI")


def test_damaged_and_oversized_files(tmp_path, samples, monkeypatch):
    (tmp_path / "a.xlsx").write_bytes((samples / "loads-etabs.xlsx").read_bytes()[:3000])
    with pytest.raises(InputError, match="cannot read this as a workbook"):
        read_loads(tmp_path / "a.xlsx", "SI")
    monkeypatch.setattr(colsurf.limits, "TABLE_FILE_BYTES", 50)
    with pytest.raises(InputError, match="over the limit"):
        read_loads(samples / "loads-plain.csv", "SI")


def test_the_quick_number_reader_agrees_with_the_careful_one():
    random, compared = np.random.default_rng(0), 0
    for mark in ".,":
        for _ in range(600):
            cell = "".join(random.choice(list(f"0001259{mark}{mark}-e"), random.integers(1, 8)))
            cells = np.array([cell], TEXT)
            if quick := reader._bare(cells):
                np.testing.assert_equal(quick, reader._any(cells), cell)
                compared += 1
    assert compared > 400


def test_a_load_split_into_a_column_of_words_is_a_doubt(write):
    with pytest.warns(colsurf.ColsurfWarning, match="row 3 .* had been split"):
        colsurf.read_loads(write("l.csv", "name,P,Mx,My,note\nA,500,20,10,\nB,5,000,20,10\n"), "SI")
    with pytest.raises(colsurf.InputError, match="not a number"):
        colsurf.read_loads(write("l.csv", "name,P,Mx,My\nA,10²,20,10\n"), "SI")


@pytest.mark.parametrize("title", ["TABLE: Level 2", "TABLE: Level 2,,,\n"])
def test_loads_under_a_late_title_with_no_header_are_doubted(write, title):
    path = write("l.csv", "name,P,Mx,My\n" + "U1,1000,50,20\n" * 300 + f"{title}\n" + "U2,9000,900,20\n" * 5)
    with pytest.warns(colsurf.ColsurfWarning, match="'Level 2', which has numbers but no header"):
        loads = colsurf.read_loads(path, "SI")
    assert [doubt.kind for doubt in loads.attrs["doubts"]] == ["left out"]


def test_formatting_in_the_last_column(tmp_path):
    book = openpyxl.Workbook()
    for row in (["P", "Mx", "My"], *LOADS.tolist()):
        book.active.append(row)
    book.active["XFD3"].number_format = "0.0"
    book.save(tmp_path / "a.xlsx")
    assert colsurf.read_loads(tmp_path / "a.xlsx", "SI")[["P", "Mx", "My"]].to_numpy() == pytest.approx(LOADS)
