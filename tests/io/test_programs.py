"""The force tables of ETABS, SAP2000 and STAAD."""

import itertools

import numpy as np
import pytest

from colsurf import ColsurfWarning, InputError, combine_loads, read_loads
from colsurf.errors import quietly

PIERS = """TABLE:  Pier Forces
Story,Pier,Output Case,Case Type,Step Type,Location,P,V2,V3,T,M2,M3
,,,,,,kip,kip,kip,kip-ft,kip-in,kip-ft
L1,P1,Dead,LinStatic,,Top,-100,0,0,0,12,1
L1,P1,Live,LinStatic,,Top,-50,0,0,0,0,2
L1,P1,Modal,LinModRitz,Mode,Top,9,0,0,0,9,9
L1,P1,U1,Combination,,Top,-200,0,0,0,120,30
L1,P1,ENV,Combination,Max,Top,-10,0,0,0,24,5
L1,P1,ENV,Combination,Min,Top,-90,0,0,0,-36,-7
L2,P2,U1,Combination,,Bottom,40,0,0,0,0,0
"""


def read(write, text=PIERS, **options):
    with quietly():
        return read_loads(write("forces.csv", text), "US", **options)


def test_signs_units_and_labels(write):
    loads = read(write)
    assert loads.name.tolist() == ["U1", "ENV Max", "ENV Min", "U1"]
    assert loads.iloc[0][["P", "Mx", "My"]].tolist() == pytest.approx([200, -10, 30])
    assert loads.iloc[3][["member", "storey", "station", "case", "P"]].tolist() == [
        "P2",
        "L2",
        "Bottom",
        "U1",
        -40,
    ]
    notes = "\n".join(loads.attrs["notes"])
    for said in (
        "P = -P, Mx = -M2, My = M3",
        "mode shapes: Modal",
        "Dead, Live",
        "not concurrent",
        "--corners",
    ):
        assert said in notes


def test_turning_puts_local_2_along_y(write):
    # +M3 compresses the +2 face. With local 2 upward that is the top, which is -Mx.
    assert read(write, turn=90).iloc[0][["Mx", "My"]].tolist() == pytest.approx([-30, -10])


def test_corners(write):
    loads = read(write, corners=True)
    found = {tuple(row) for row in loads[loads.case == "ENV"][["P", "Mx", "My"]].round(9).to_numpy()}
    assert found == set(itertools.product((10, 90), (-2, 3), (5, -7)))
    assert len(loads) == 10


def test_filters(write):
    assert read(write, members="P2").P.tolist() == [-40]
    assert len(read(write, storeys=["L1"])) == 3
    with pytest.raises(InputError, match="unknown member 'P3'"):
        read(write, members=["P3"])


def test_without_title_units_or_spaces(write):
    lines = PIERS.splitlines()
    with pytest.warns(ColsurfWarning, match="no units row"):
        loads = read_loads(write("a.csv", f"{lines[1].replace(' ', '')}\n{lines[6]}"), "US")
    assert loads.P.tolist() == [200]


def test_a_row_of_an_unknown_kind_is_checked(write):
    assert read(write, PIERS + "L1,P1,U9,Kombination,,Top,-7,0,0,0,0,0").name.iloc[-1] == "U9"


def test_older_etabs(write):
    text = "Story,Column,Load Case/Combo,Station,P,V2,M2,M3\n,,,m,kip,kip,kip-ft,kip-ft\n"
    text += "S1,C1,Modal 1,0,1,0,1,1\nS1,C1,ENV Max,0,-5,0,1,1\nS1,C1,ENV Min,0,-9,0,2,2\n"
    assert read(write, text).P.tolist() == [5, 9]
    assert len(read(write, text, corners=True)) == 8


def test_a_member_or_a_table_without_combinations_is_reported(write):
    assert "no rows remain for P9" in str(read(write, PIERS + "L1,P9,Dead,LinStatic,,Top,-1,0,0,0,0,0").attrs)
    static = read(write, "\n".join(PIERS.splitlines()[:6]))
    assert static.name.tolist() == ["Dead", "Live"]
    assert "no combination rows" in str(static.attrs)


def test_printed_text_with_blank_cells_spaced_names_and_other_tables(write):
    rows = [
        (
            "Frame",
            "Station",
            "OutputCase",
            "CaseType",
            "StepType",
            "P",
            "V2",
            "M2",
            "M3",
            "FrameElem",
            "ElemStation",
        ),
        ("", "ft", "", "", "", "Kip", "Kip", "Kip-ft", "Kip-ft", "", "ft"),
        (
            "7",
            "0.0000",
            "1.2D + 1.6L",
            "Combination",
            "",
            "-10.500",
            "1",
            "2.0000",
            "3.0000",
            "7-1",
            "0.0000",
        ),
        ("7", "0.0000", "ENV", "Combination", "Max", "-20.500", "1", "4.0000", "5.0000", "7-1", "0.0000"),
    ]
    table = "\n".join("".join(f"{cell:>12}" for cell in row) for row in rows)
    text = (
        f"Table:  Joints\n\n Joint  U1\n 1  2\n\nTable:  Element Forces - Frames\n\n{table}\n\nTable:  End\n"
    )
    loads = read(write, text)
    assert loads[["name", "P", "Mx", "My"]].to_numpy().tolist() == [
        ["1.2D + 1.6L", 10.5, -2, 3],
        ["ENV Max", 20.5, -4, 5],
    ]


def test_service_rows_combine_by_place(write):
    combined = combine_loads(read(write, service=True), "ACI 318-19").set_index("name")
    assert combined.loc["1.2D+1.6L", ["P", "My", "member"]].tolist() == [200, pytest.approx(4.4), "P1"]


@pytest.mark.parametrize("turn", [0, 30])
def test_a_spectrum_takes_eight_corners_in_its_own_axes(write, turn):
    rows = "L1,P1,Dead,LinStatic,,Top,-100,0,0,0,0,0\nL1,P1,Quake 7,LinRespSpec,Max,Top,10,0,0,0,36,4"
    loads = read(write, "\n".join([*PIERS.splitlines()[:3], rows]), service=True, turn=turn)
    combined = combine_loads(loads, {"U": {"D": 1, "E": 1}})
    back = (combined.Mx + 1j * combined.My) * np.exp(-1j * np.radians(turn))
    found = np.column_stack([combined.P, np.real(back), np.imag(back)]).round(9)
    assert set(map(tuple, found)) == set(itertools.product((90, 110), (-3, 3), (-4, 4)))


def test_s2k_with_continued_lines_and_units_at_the_end(write):
    text = (
        'TABLE:  "ELEMENT FORCES - FRAMES"\n'
        '   Frame=7   Station=0   OutputCase="U 1"   CaseType=Combination _\n'
        '      P=-2,500   M2=12   M3=24\n \nTABLE:  "PROGRAM CONTROL"\n'
        '   Version=22   CurrUnits="Kip, in, F"\n'
    )
    assert read(write, text).iloc[0, :4].tolist() == ["U 1", 2.5, pytest.approx(-1), pytest.approx(2)]


def test_staad_pages_units_and_numbers_that_touch(write):
    def page(units, rows):
        head = "MEMBER  LOAD  JT     AXIAL   SHEAR-Y  SHEAR-Z   TORSION     MOM-Y      MOM-Z"
        title = "\f STAAD SPACE  -- PAGE NO. 4\n MEMBER END FORCES STRUCTURE TYPE = SPACE"
        return f"{title}\n ALL UNITS ARE -- {units}\n {head}\n{rows}\n"

    text = page("KIP FEET", " 1 1 1 9.00 0.00 0.00 0.00-10000.00-20000.00")
    text += page("KIP FEET", " 2 -9.00 0.00 0.00 0.00 1.00 2.00")
    text += page("KIP INCH", " 2 1 2 5.00 0.00 0.00 0.00 0.00 12.00\n 3 -5.00 0.00 0.00 0.00 0.00 24.00")
    text += " SUPPORT REACTIONS -UNIT KIP FEET STRUCTURE TYPE = SPACE\n 1 1 0.00 9.00 0.00 0.00 0.00 0.00\n"
    expected = [[9, -2e4, -1e4], [9, -2, -1], [5, 1, 0], [5, -2, 0]]
    assert read(write, text)[["P", "Mx", "My"]].to_numpy() == pytest.approx(np.array(expected))
