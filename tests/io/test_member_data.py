"""A load file's columns of member data: ends, sway parts and sustained shares."""

import numpy as np
import pandas as pd
import pytest

import colsurf
from colsurf import InputError, Member, read_loads

pytestmark = pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")


@pytest.mark.parametrize(
    "text",
    [
        "name,P,Mx top,Mx bottom,Sustained\nU,560,105,90,1",
        "name;P;Mx top;Mx bottom;SUSTAINED\nU;560,0;105;90;1,00",
        "name\tP\tMx top\tMx bottom\tsustained (%)\nU\t560\t105\t90\t100",
        "name,P,Mx top,Mx bottom,beta dns\n,560,105,90,1",
    ],
)
def test_the_sustained_column_is_read_as_the_loads_are(c18, write, text):
    member = Member(c18, 180)
    expected = member.check(pd.DataFrame({"P": [560], "Mx_top": 105, "Mx_bottom": 90}), 1.0).ratio.item()
    assert member.check(read_loads(write("l.csv", text), "US")).ratio.tolist() == [expected]


def test_a_blank_name_does_not_split_a_load(c18, write):
    loads = read_loads(write("l.csv", "name,P,Mx top,Mx bottom\nU1,500,90,-90\n,600,120,-120\n"), "US")
    found = Member(c18, 200).check(loads, 0.7)
    assert found[["name", "Mx_top", "Mx_bottom"]].to_numpy().tolist() == [["U1", 90, -90], ["2", 120, -120]]


def test_parts_are_converted_and_turned_with_their_forces(write):
    text = (
        "Story,Column,Output Case,Station,P,M2,M3,M2 sway,M3 Sway,P_sway,Sum P\n"
        ",,,m,kN,kN-m,kN-m,,N-m,,MN\n"
        "L1,C1,U1,0,-900,50,80,20,30000,-100,9\n"
    )
    row = read_loads(write("l.csv", text), "US", turn=90).iloc[0]
    kip, kip_ft = 4.4482216, 1.3558179
    assert row[["P", "P_sway", "sum_P"]].tolist() == pytest.approx([900 / kip, 100 / kip, 9000 / kip])
    assert row[["Mx", "My", "Mx_sway", "My_sway"]].tolist() == pytest.approx(
        np.array([-80, -50, -30, -20]) / kip_ft
    )


def test_combined_loads_can_be_written_and_read_again(c18, samples, tmp_path):
    section = c18.section.replace(code="AASHTO LRFD 9")
    cases = read_loads(samples / "verdicts/service-sway.csv", "US")
    combined = colsurf.combine_loads(cases, "ACI 318-19", sustained={"L": 0.5})
    colsurf.write_results(combined, tmp_path / "c.csv")
    member = Member(section, 150, 1.3, braced=False)
    storey = {"sum_P_ratio": 1, "sum_Pc_ratio": 2}
    again = member.check(read_loads(tmp_path / "c.csv", "US"), storey=storey)
    assert again.ratio.tolist() == pytest.approx(member.check(combined, storey=storey).ratio.tolist())
    assert again.attrs["doubts"] == []


def test_a_corner_brings_its_own_sway_part(write):
    text = "name,P,Mx,Mx_sway,sustained\nU Max,900,80,70,0.5\nU Min,500,-60,-55,0.9\n"
    loads = read_loads(write("l.csv", text), "SI", corners=True)
    assert set(zip(loads.Mx, loads.Mx_sway, strict=True)) == {(80, 70), (-60, -55)}
    assert set(zip(loads.P, loads.sustained, strict=True)) == {(900, 0.5), (500, 0.9)}


def test_a_long_table_keeps_its_member_data(write):
    rows = "".join(f"U{k};{k + 1},5;10;20;0,75\n" for k in range(500))
    loads = read_loads(write("l.csv", f"name;P;Mx;My;Sustained\n{rows}"), "SI")
    assert (set(loads.sustained), loads.P.iloc[-1]) == ({0.75}, 500.5)


def test_several_files_keep_their_units_and_their_loads_apart(surface, write):
    first = write("a.csv", "name,station,P (kip),Mx (kip-ft)\nU,top,1000,300\nU,bottom,1000,-300\n")
    second = write("b.csv", "name,station,P (kN),Mx (kN-m)\nU,top,500,50\nU,bottom,500,50\n")
    with pytest.raises(InputError, match="the loads are in US units"):
        surface.check(read_loads([first, second], "US"))
    found = Member(surface, 3000).check(read_loads([first, second], "SI"), 0.6)
    assert (found.P.round().tolist(), found.ok.tolist()) == ([4448, 500], [False, True])


def test_one_sway_part_for_both_ends_is_refused(write):
    with pytest.raises(InputError, match="'Mx sway' does not say which end"):
        read_loads(write("l.csv", "P,Mx top,Mx bottom,Mx sway\n1500,200,-270,200\n"), "SI")


def test_a_blank_sway_part_names_its_load(c18, write):
    loads = read_loads(
        write("l.csv", "name,P,Mx top,Mx bottom,Mx top sway,Mx bottom sway\nU,1,2,3,,\n"), "US"
    )
    with pytest.raises(InputError, match=r"^U \(station bottom\) has no Mx_sway"):
        Member(c18, 100).check(loads)


@pytest.mark.parametrize(
    ("heading", "name", "value", "doubts"),
    [
        ("Q (x)", "Q_x", 0.2, 0),
        ("Q [ratio]", "Q", 0.2, 0),
        ("Q (kN/kN)", "Q", 0.2, 0),
        ("sum P (ratio)", "sum_P_ratio", 0.2, 0),
        ("sustained (fraction)", "sustained", 0.2, 0),
        ("sustained (percent)", "sustained", 0.002, 0),
        ("Q (kN)", "Q (kN)", "0.2", 0),
        ("q (kN/m)", "q (kN/m)", "0.2", 0),
        ("Q (ACI)", "Q (ACI)", "0.2", 1),
        ("sustained (kN)", "sustained (kN)", "0.2", 1),
    ],
)
def test_brackets_in_a_heading_of_member_data(write, heading, name, value, doubts):
    loads = read_loads(write("l.csv", f"P,Mx,{heading}\n1500,200,0.2\n"), "SI")
    assert (loads[name].item(), len(loads.attrs["doubts"])) == (value, doubts)
