"""An assignment's table, its patterns, and which of its rows hold for each member."""

import pandas as pd
import pytest

from colsurf.building.assign import Known, assigned
from colsurf.building.assignment import assignment_table
from colsurf.building.patterns import EVERY, SEVERAL, Names
from tests.helpers.small_sections import batch, doubts, refused, square

pytestmark = pytest.mark.unit

PLACES = pd.DataFrame({"member": ["C1", "C1", "C2", "C2"], "storey": ["L1", "L2"] * 2})
NOTHING_ELSE = Known(members=[], storeys=[], left_out=[], filtered=False, units="SI")


def rows(*each):
    return pd.DataFrame(each, columns=["member", "storey", "section"])


def assign(table, places=PLACES, **known):
    return assigned(places, table, NOTHING_ELSE._replace(**known))


def sections(table, **known):
    return assign(table, **known).given.section.fillna("-").tolist()


def test_headings_units_and_cells():
    given = {"Member": [7, "C2"], "Story": ["L1", None], "Section": ["S", None], "Turn (deg)": ["−90°", " "]}
    given |= {
        "Length (m)": ["3,5", 4],
        "length y [ft]": [10, None],
        "K": [1.2, None],
        "sway": ["YES", "false"],
    }
    table = assignment_table(pd.DataFrame(given), "SI")
    assert {name: ["-" if pd.isna(each) else each for each in table[name]] for name in table} == {
        "member": ["7", "C2"],
        "storey": ["L1", ""],
        "section": ["S", "-"],
        "turn": [-90, "-"],
        "length_x": [3500, 4000],
        "length_y": [pytest.approx(3048), 4000],
        "k_x": [1.2, "-"],
        "k_y": [1.2, "-"],
        "sway": [1, 0],
    }
    in_inches = assignment_table(pd.DataFrame({"member": ["C1"], "length (ft)": 10, "turn (°)": 5}), "US")
    assert (in_inches.length_x[0], in_inches.turn[0]) == (pytest.approx(120), 5)
    assert assignment_table({"C1": "S"}, None).to_dict("list") == {
        "member": ["C1"],
        "section": ["S"],
        "storey": [""],
    }


NEEDS = "the assignment needs the column `member`, and a column of values such as `section` or `length`"
RIVALS = "member C1 is assigned two sections or two turns or lengths; keep one"


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"storey": "a", "Story": "b"}, "the assignment has two columns for storey"),
        ({"storey": "a"}, NEEDS),
        ({"member": ["C1", " "], "k": 1}, "a row of the assignment has no member; write * for all of them"),
        ({"turn": [0, "x"]}, "member c1: turn must be in degrees, got 'x'"),
        ({"sway": "2", "storey": "L1"}, "member C1 at storey 'L1': sway must be yes or no, got '2'"),
        ({"k": "inf"}, "member C1: k must be a number, got 'inf'"),
        (
            {"k (m)": 1},
            "the assignment's k cannot be given in 'm'; convert it, and remove the unit from its heading",
        ),
        (
            {"k (deg)": 1},
            "the assignment's k cannot be given in 'deg'; convert it, and remove the unit from its heading",
        ),
        (
            {"turn (rad)": 1},
            "the assignment's turn cannot be given in 'rad'; convert it, and remove the unit from its "
            "heading",
        ),
        (
            {"length (yd)": 1},
            "the assignment's length cannot be given in 'yd'; convert it, and remove the unit from its "
            "heading",
        ),
        ({"section": ["S", "T"], "k": 1}, RIVALS),
        ({"k": [1, None]}, RIVALS),
    ],
)
def test_a_bad_table(columns, message):
    with refused(message):
        assignment_table(pd.DataFrame({"member": ["C1", "c1"]} | columns), "SI")


def test_other_bad_arguments():
    with refused(NEEDS):
        assignment_table(pd.DataFrame({"section": ["S"]}), "SI")
    with refused("assign must be a mapping, or a DataFrame of member and section; got int 3"):
        assignment_table(3, "SI")
    with refused(
        "the assignment's length cannot be given in 'm'; convert it, and remove the unit from its heading"
    ):
        assignment_table(pd.DataFrame({"member": ["C1"], "length (m)": 3}), None)
    with refused(
        "to assign sections, the loads need a member column; if it has another heading, name it with "
        "--columns member=..."
    ):
        assign({"C1": "S"}, PLACES[["storey"]])
    assert len(assignment_table(rows(("C1", "", "S"), ("c1", "", "s")), "SI")) == 2


KNOWN = ["roof", "l10", "l3", "l2", "l1", "l2a", "b-1", "b-2", "p[1]", "1", "3", "4", "l1-2"]


@pytest.mark.parametrize(
    ("cell", "in_order", "expected"),
    [
        ("L2 to L10", False, "l2 l3 l10"),
        ("L3..L2", False, "l2 l3"),
        ("L2-10", False, "l2 l3 l10"),
        ("L1a-2", False, "l2a"),
        ("L1a:L5a", False, "l2a"),
        ("L2-3", False, ""),
        ("1-9", False, "1 3 4"),
        ("B-1 - B-2", False, "b-1 b-2"),
        ("l1; Roof, zz", False, "l1 roof"),
        ("P[?]", False, "p[1]"),
        ("R*", False, "roof"),
        ("L3 TO Roof", True, "roof l10 l3"),
        ("L3 to Roof", False, ""),
        ("L9 to Roof", True, ""),
        ("Roof to L9", True, ""),
        ("L1 to X3", False, ""),
        ("1-3-4", True, ""),
    ],
)
def test_patterns(cell, in_order, expected):
    found = Names(KNOWN, in_order=in_order).named_by(cell)
    assert found == ({SEVERAL, *expected.split()} if expected else set())


def test_a_name_means_itself_and_a_blank_means_all():
    names = Names([*KNOWN, ""], in_order=False)
    assert names.named_by("L1-2") == {"l1-2"}
    assert names.named_by("") == names.named_by("*") == names.named_by("All") == {*KNOWN, "", SEVERAL, EVERY}
    strays = Names(["l1", "a,b"], in_order=False).strays
    assert [strays(cell) for cell in ("", "*", "ALL", "A,B", "L1, x ;, y*")] == [[], [], [], [], ["x", "y*"]]


def test_the_narrowest_row_gives_each_value():
    table = rows(("*", "", "A"), ("C1", "", "B"), ("C1", "L2", "C"), ("C2", "L2", None)).assign(
        k=[1, None, 3, 4]
    )
    found = assign(table)
    assert found.given.to_dict("list") == {"section": list("BCAA"), "k_x": [1, 3, 1, 4], "k_y": [1, 3, 1, 4]}
    assert (found.fault.tolist(), found.doubts, found.notes) == ([""] * 4, [], [])
    assert sections(rows(("C1", "L1", "A"))) == list("A---")
    assert assign({"C2": "A"}, PLACES[["member"]]).given.section.fillna("-").tolist() == list("--AA")


def test_rows_that_overlap():
    why = "the assignments to C1 and to * at storey 'L1' differ in section; add a row for where they overlap"
    assert assign(rows(("C1", "", "A"), ("*", "L1", "B"))).fault.tolist() == [why, "", "", ""]
    assert not assign(rows(("C1", "", "A"), ("*", "L1", "a"))).fault.any()


def test_a_member_answers_to_its_label():
    places = pd.DataFrame({"member": ["7", "8", "9", "C5"], "label": ["C1", "7", "", "C5"]})
    found = assign({"C1": "A", "8": "B", "C5": "C"}, places)
    assert (found.given.section.fillna("-").tolist(), found.doubts) == (list("AB-C"), [])
    assert assign({"7": "A"}, places).given.section.fillna("-").tolist() == list("A---")


def test_a_misspelt_storey_is_no_fallback():
    table = rows(("*", "", "A"), ("C1", "L1", "B"), ("C1", "Lvl2", "C"))
    why = "the assignment to C1 at storey 'Lvl2' matches no loads; correct its storey, or remove it"
    assert assign(table).fault.tolist() == ["", why, "", ""]
    assert not assign(table, left_out=["LVL2"]).fault.any()
    assert not assign(table, storeys=["Lvl2"]).fault.any()
    partly = rows(("*", "", "A"), ("C1", "L1, L22", "B"))
    assert assign(partly).fault.astype(bool).tolist() == [False, True, False, False]
    assert not assign(partly, left_out=["L22"]).fault.any()
    assert not assign(rows(("*", "", "A"), ("C1", "R*", "B")), storeys=["Roof"]).fault.any()


def test_what_an_assignment_names_in_vain():
    table = rows(("C1, C7", "", "A"), ("C8", "", "A"), ("B12", "", "A"), ("C2", "", "A"))
    table = table.assign(colour=1, Notes=2, Remark=3)
    absent = "there are no loads; correct the name, export its forces, or remove the row"
    unused = (
        "the assignment's column 'colour' is not used; use only the columns member, storey, section, group, "
        "turn, length, k and sway, or give that column the heading `note`"
    )
    assert [(each.kind, each) for each in assign(table, members=["C8"]).doubts] == [
        ("assignment", f"the assignment names C7, C8, B12, for which {absent}"),
        ("left out", unused),
    ]
    assert assign(table, filtered=True).doubts == [unused]
    table.attrs = {"lists_beams": True, "source": "a.csv"}
    assert assign(table).doubts[0] == f"a.csv: the assignment names C7, C8, for which {absent}"


def test_a_range_of_storeys_is_spelt_out():
    table = rows(("C1", "L1 to Roof", "A"), ("C2", "", "B"), ("C2", "L1", "B"))
    assert assign(table, storeys=["Roof", "L2", "L1"]).notes == ["the storeys 'L1 to Roof' are Roof, L2, L1"]
    assert assign(rows(("*", "L*", "A"))).notes == ["the storeys 'L*' are L1, L2"]
    assert sections(rows(("C1-C9", "L1", "A")), members=["C9", "C1"]) == list("A-A-")
    tall = assign(rows(("*", "L*", "A")), storeys=[f"L{k}" for k in range(1, 14)])
    assert tall.notes[0].endswith("L12 and 1 more")


LOADS = PLACES.assign(P=900, Mx=50, My=0)


def test_the_assignment_goes_before_the_loads_own_section():
    offered = {"S": square(), "T_1": square(fc=50)}
    result = batch(offered, LOADS.assign(section=["s", "", "S", "S"]), assign={"C1": "S", "C2": "T/1"})
    assert sorted(result.members.section) == ["S", "S", "T_1", "T_1"]
    assert doubts(result) == [
        "[assignment] a load (section S, member C2, storey L1) is checked with T_1, as assigned; "
        "make the loads' section column agree, or remove it"
    ]
    unassigned = batch(offered, LOADS.assign(section="S"), assign={"C1": "S"})
    assert (unassigned.errors, unassigned.doubts) == ({"": "no section is given for these loads"}, [])


def test_places_that_an_assignment_makes_one():
    loads = LOADS.assign(storey="L1", section=list("XYXX"), name=list("abcd"), P=[900, 1000, 1100, 1200])
    result = batch({"S": square()}, loads, assign={"*": "S"})
    assert result.members[["name", "loads"]].to_numpy().tolist() == [["d", 2], ["b", 2]]


def test_a_filter_excuses_the_storeys_that_it_took_out():
    loads = LOADS[::2].copy()
    table = rows(("*", "", "S"), ("C1", "L2", "S"), ("C9", "", "S"))
    assert len(batch({"S": square()}, loads, assign=table).errors) == 1
    loads.attrs = {"storeys": ["L1", "L2"], "filtered": True, "units": "SI"}
    result = batch({"S": square()}, loads, assign=table.assign(**{"length (m)": 3}), sustained=0.5)
    assert (result.errors, result.doubts, result.members.length_x[0]) == ({}, [], 3000)


def test_members_have_no_order_but_their_numbers():
    places = pd.DataFrame({"member": ["A", "B", "C"]})
    assert assign({"A to C": "S"}, places).given.section.isna().all()
