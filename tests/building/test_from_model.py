"""A batch whose sections, lengths and storeys come from a model."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import colsurf
from colsurf.building.building import Building
from colsurf.building.schedule import schedule_of
from colsurf.doubts import Doubt
from colsurf.io.models.frame_sections import NotConcreteError
from colsurf.io.models.member_rows import COLUMNS
from tests.helpers.code_names import EC2
from tests.helpers.small_sections import batch, doubts, refused, square

pytestmark = pytest.mark.unit

BARS = [(x, y, 700) for x in (-240, 240) for y in (-140, 140)]
OBLONG = square().replace(shape={"rectangle": [600, 400]}, bars=BARS)


def row(member, storey="L1", **given):
    usual = {"kind": "column", "section": "S", "length": 3000.0, "angle": 0, "fault": ""}
    sizes = {"depth": 600, "width": 400, "area": np.nan, "fc": 35}
    return {"member": member, "storey": storey} | usual | sizes | given


def pier(member, **given):
    return row(
        member, **{"kind": "pier", "section": "", "length": np.nan, "depth": np.nan, "width": np.nan} | given
    )


def model(*rows, files=None, **given):
    usual = Building(
        source="m.e2k",
        units="SI",
        code=OBLONG.code,
        sections={"S": OBLONG, "T": square(), **(files or {})},
        members=pd.DataFrame(rows, columns=COLUMNS),
        storeys={"L2": 3200.0, "L1": 4000.0},
        doubts=[],
        blanks={},
        files=frozenset(files or ()),
        own_units=("kN", "m"),
        version=22,
    )
    return replace(usual, **given)


def forces(*members, stations=(0, 2.5), storey="L1", **attrs):
    rows = [(member, station) for member in members for station in stations]
    loads = pd.DataFrame(rows, columns=["member", "station"]).assign(
        storey=storey, name="U", P=900, Mx=50, My=5
    )
    loads.attrs = {"station_unit": 1000.0} | attrs
    return loads


def check(building, loads, **options):
    return batch(building, loads, sustained=0.5, **options)


def column(result, name):
    return result.members.set_index("member")[name].to_dict()


def test_sections_and_lengths():
    doubt = Doubt("model", "a", "b")
    result = check(
        model(row("C1"), row("C2", section="T", length=3500), doubts=[doubt]),
        forces("c1", "C2", along_x="depth"),
    )
    assert (column(result, "section"), column(result, "length_y")) == (
        {"c1": "S", "C2": "T"},
        {"c1": 3000, "C2": 3500},
    )
    assert (result.doubts, result.members.attrs["notes"], result.members.attrs["units"]) == (
        [doubt],
        [],
        "SI",
    )
    braced = "members are braced with k = 1 unless given other values, so the forces must include P-Δ"
    assert result.members.attrs["slenderness"][0] == braced


def test_the_models_height_stays_beside_a_given_length():
    result = check(model(row("C1")), forces("C1"), member={"length": 2800})
    assert (result.members.length_x[0], schedule_of(result).members.length[0]) == (2800, 3000)


def test_a_model_knows_members_by_their_labels():
    loads = forces("17", "C2").assign(label=["C1", "C1", "x", "x"])
    assert column(check(model(row("C1"), row("C2")), loads), "status") == {"C1": "passed", "C2": "passed"}


def test_loads_that_do_not_go_with_a_model():
    for lacking in ("member", "storey"):
        with refused(
            "loads for a model need member and storey columns; if they have other headings, name them with "
            "--columns"
        ):
            check(model(row("C1")), forces("C1").drop(columns=lacking))
    with pytest.raises(colsurf.InputError, match="the loads are in US units"):
        check(model(row("C1")), forces("C1", units="US"))
    with refused(
        "the loads state no units, and the model is in tonf and m; give the loads' units with force_unit= "
        "and moment_unit= (--force-unit, --moment-unit)"
    ):
        check(model(row("C1"), own_units=("tonf", "m")), forces("C1", doubts=[Doubt("units", "a", "b")]))


def test_why_a_member_is_not_checked():
    rows = [
        row("C1"),
        row("C1", kind="pier"),
        pier("P1"),
        row("B1", kind="beam", section=""),
        row("C2", fault="tapered"),
    ]
    building = model(*rows, row("C3", length=np.nan), row("C4"))
    loads = pd.concat([forces("C1", "P1", "B1", "C2", "C3", "C4", "X"), forces("C4", stations=["Top"])])
    errors = column(check(building, loads), "error")
    assert errors.pop("C3").startswith("C3 at L1: it has no length")
    assert errors == {
        "C1": "there is both a frame and a pier C1 at L1; rename one",
        "C4": "there is both a frame and a pier C4 at L1; rename one",
        "P1": "the pier P1 has no section; give a section file of its name, or assign one",
        "B1": "B1 at L1 is a beam; export the forces of columns and piers only",
        "C2": "tapered",
        "X": (
            "X at L1 is not in the model; export the model and the forces "
            "together, or give a pier its section file"
        ),
    }
    assigned = column(check(building, loads, assign={"P1": "S", "C2": "S", "X": "S"}), "error")
    assert (assigned["P1"], assigned["C2"], assigned["X"]) == ("", "tapered", "")


def test_a_fault_of_the_assignment_goes_first():
    assign = pd.DataFrame({"member": ["C1"], "storey": "L9", "k": 1})
    assert check(model(row("C1")), forces("C1"), assign=assign).errors["S"].startswith("the assignment to C1")


def test_a_pier_takes_its_file_and_its_storeys_height():
    building = model(pier("P1"), files={"p1": OBLONG, "P2": OBLONG})
    result = check(building, forces("P1", "P2", stations=["Top", "Bottom"], along_x="depth"))
    assert (column(result, "section"), column(result, "length_x")) == (
        {"P1": "p1", "P2": "P2"},
        {"P1": 4000, "P2": 4000},
    )
    assert result.members.attrs["notes"][0] == "section p1: depth is taken as the section's 600 mm, along x"
    assert result.doubts == []


def test_a_workbook_may_leave_lengths_to_the_stations():
    building = model(row("C1", length=np.nan), row("C2"), own_units=None)
    result = check(building, forces("C1", "C2", stations=(0.5, 1, 1.3)))
    assert column(result, "length_x") == {"C1": pytest.approx(800), "C2": 3000}
    assert result.members.attrs["notes"] == [
        "where the model gives no length, the distance from the first station to the last is used"
    ]
    for loads in (
        forces("C1", stations=[1]),
        forces("C1").drop(columns="station"),
        forces("C1", station_unit=None),
    ):
        assert check(building, loads).errors["S"].startswith("C1 at L1: it has no length")
    assert check(model(row("C1"), files={"X": OBLONG}), forces("X")).members.length_x[0] == 2500


def test_members_with_no_forces():
    refusals = {"W": NotConcreteError("it is steel"), "V": colsurf.InputError("it has no bars")}
    rows = [
        row("C1"),
        row("C2", section="V"),
        row("C3", section="W"),
        pier("P1", fault="odd"),
        row("C4"),
        row("B1", kind="beam"),
    ]
    building = model(*rows, sections={"S": OBLONG} | refusals)
    result = check(building, forces("C1"))
    none = "the table has no forces for it"
    found = (
        result.members[["member", "name", "ok", "failing", "loads", "status", "error"]].to_numpy().tolist()
    )
    assert found == [
        ["C1", "U", True, 0, 1, "passed", ""],
        ["C2", "", False, 0, 0, "not checked", f"{none}; it has no bars"],
        ["C3", "", False, 0, 0, "not checked", f"{none}; it is steel"],
        ["P1", "", False, 0, 0, "not checked", f"{none}; odd"],
        ["C4", "", False, 0, 0, "not checked", none],
    ]
    assert (result.ok, result.place.tolist(), result.members.ratio[1:].isna().all()) == (
        True,
        [0, -1, -1, -1, -1],
        True,
    )
    assert doubts(result) == [
        "[left out] the table has no forces for C2 at L1, P1 at L1, C4 at L1, which will not be checked; "
        "export the forces of all columns and piers"
    ]
    assert len(check(building, forces("C1", filtered=True)).members) == 1
    assert "name" not in check(building, forces("C1").drop(columns="name")).members
    assert check(replace(building, members=building.members[:3:2]), forces("C1")).doubts == []
    many = model(*(row(f"C{k}") for k in range(7)))
    assert "C5 at L1 and 1 more" in check(many, forces("C0")).doubts[0]


def test_stations_that_run_past_the_length():
    assert (
        check(model(row("C1")), forces("C1", stations=(0, 3.05)), member={"length": (2000, 3000)}).doubts
        == []
    )
    assert doubts(check(model(row("C1")), forces("C1", stations=(0, 3.07)))) == [
        "[model] the stations of C1 at L1 cover more than the length that it is checked with; correct the "
        "length, or export the model and the forces together"
    ]


@pytest.mark.parametrize(
    ("stated", "turn", "difference"),
    [
        ({"depth": 590, "width": 393, "fc": 34.4, "area": 193_000}, None, None),
        ({"depth": 400, "width": 600}, 90, None),
        ({"depth": 719.6, "width": 646.4}, 30, None),
        ({"depth": 587}, None, "a depth and width of 600 and 400, where the model has 587 and 400"),
        ({"width": 409}, None, "a depth and width of 600 and 400, where the model has 600 and 409"),
        ({"area": 191_000}, None, "an area of 240,000, where the model has 191,000"),
        ({"fc": 34.2}, None, "fc = 35, where the model has 34.2"),
    ],
)
def test_a_file_that_differs_from_the_model(stated, turn, difference):
    building = model(row("C1", **stated), row("C2", **stated), files={"S": OBLONG})
    result = check(building, forces("C1", "C2"), assign=pd.DataFrame({"member": ["*"], "turn": turn}))
    mend = (
        "make the section file agree with the model. The section's x lies along ETABS's depth, unless the "
        "member is given a turn"
    )
    assert doubts(result) == (
        [f"[assignment] section S has {difference} for C1 at L1; {mend}"] if difference else []
    )


def test_other_doubts_of_files():
    building = model(row("C1"), row("C2", section="T"), files={"S": OBLONG.replace(code=EC2), "Z": OBLONG})
    assert doubts(check(building, forces("C1", "C2"))) == [
        (
            f"[code] section S is checked under {EC2}, and the rest under "
            "ACI 318-19; give its file the same code"
        ),
        "[assignment] no member with loads has section Z, so it replaces none of the model's sections; give "
        "its file the name of the model's section or pier, or assign it to members",
    ]
    assert check(building, forces("C2", filtered=True)).members.attrs["notes"] == [
        "no member with loads has section S, Z"
    ]
    assert list(check(model(row("C1"), files={"S": colsurf.InputError("bad")}), forces("C1")).errors) == ["S"]


def test_a_models_own_section_is_not_turned():
    building = model(*(row(f"C{k}") for k in range(5)), files={"F": OBLONG})
    assign = pd.DataFrame(
        {
            "member": ["C0", "C1", "C2", "C3", "C4"],
            "section": [None, "T", "T", "F", None],
            "turn": [90, 180, None, None, 0],
        }
    )
    result = check(building, forces(*assign.member, turn=180.0), assign=assign)
    assert column(result, "turn") == {"C0": 0, "C1": 180, "C2": 0, "C3": 180, "C4": 0}
    assert doubts(result) == [
        "[assignment] the turn of C0 at L1 is not used, because the model gives the orientation of its "
        "section; give a turn only with a section file"
    ]


def test_an_assignment_uses_the_models_names():
    loads = pd.concat([forces("C1", storey=name) for name in ("L1", "L2")])
    assign = pd.DataFrame({"member": ["C1"], "storey": "L2 to Base", "length (m)": 3.3})
    building = model(row("C1"), row("C1", "L2"), storeys={"L2": 3200.0, "L1": 4000.0, "Base": 0.0})
    result = check(building, loads, assign=assign)
    assert (result.members.length_x.tolist(), schedule_of(result).storeys) == ([3300, 3300], ["L2", "L1"])


def test_a_section_with_no_bars_can_be_designed():
    building = model(row("C1"), sections={"S": colsurf.InputError("no bars")}, blanks={"S": OBLONG})
    assert check(building, forces("C1")).errors == {"S": "no bars"}
    result = colsurf.design_batch(building, forces("C1"), sizes=["D25"], sustained=0.5, workers=1)
    assert (result.ok, result.replaced) == (True, {"S": None})


def test_an_assignment_mends_a_member_that_the_model_gives_no_section():
    building = model(row("C1", section="", fault="its section is missing"))
    assert check(building, forces("C1"), assign={"C1": "S"}).ok


def test_the_doubts_of_an_assignment_stay_beside_a_models():
    result = check(model(row("C1")), forces("C1", units="SI"), assign={"C1": "S", "C9": "S"})
    assert [each[:24] for each in result.doubts] == ["the assignment names C9,"]
