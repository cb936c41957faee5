"""A building's design, and its schedule."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
import shapely

import colsurf
from colsurf.building import design_batch as designs
from colsurf.building.jobs import Job
from colsurf.building.schedule import assignment_of, schedule_of
from colsurf.errors import quietly
from tests.helpers.code_names import ACI, EC2
from tests.helpers.small_sections import batch, circle, refused, square

pytestmark = pytest.mark.unit

PATTERN = {"pattern": "rectangle", "count": 8, "size": "D25", "cover": 65}
BAR = np.pi * 25**2 / 4
SQUARE = square().replace(bars=PATTERN)
LOADS = pd.DataFrame({"member": ["A"], "section": "S", "P": 1000, "Mx": 20, "My": 0})


def design(sections, loads=LOADS, **options):
    with quietly():
        return colsurf.design_batch(sections, loads, **{"workers": 1} | options)


def bars(section, loads=LOADS, **options):
    result = design({"S": section}, loads, **options)
    assert result.ok
    return schedule_of(result).sections.bars.item()


def test_a_design_is_checked_exactly():
    result = design({"S": SQUARE}, sizes=iter(["D20"]), rows=True)
    assert (result.replaced, result.sections["S"].name, result.rows.exact.tolist()) == (
        {"S": SQUARE},
        "S",
        [True],
    )
    assert design({"S": SQUARE}, sizes="metric").rows is None


def test_the_usual_wishes():
    """A column has bars of 16 mm or more, at most 300 mm apart, and a square has equal faces."""
    large = SQUARE.replace(shape={"rectangle": [500, 500]})
    small = SQUARE.replace(
        shape={"rectangle": [200, 200]}, bars=PATTERN | {"count": 4, "size": "D16", "cover": 58}
    )
    light = LOADS.assign(P=300, Mx=5)
    assert [bars(large), bars(large, max_spacing=150), bars(small, light)] == [
        "8 × D20",
        "16 × D16",
        "4 × D16",
    ]
    assert bars(small, light, sizes=["D12"]) == "4 × D12"
    bent = LOADS.assign(Mx=255)
    assert [bars(SQUARE, bent, sizes=["D25"], equal_faces=each) for each in (None, False)] == [
        "8 × D25",
        "6 × D25",
    ]
    oblong = SQUARE.replace(shape={"rectangle": [410, 400]})
    assert [bars(oblong, bent, sizes=["D25"], equal_faces=each) for each in (None, True)] == [
        "6 × D25",
        "8 × D25",
    ]
    assert bars(circle(), sizes=["D20"]) == "6 × D20"


def test_a_us_column_and_a_wall():
    pattern = {"pattern": "rectangle", "count": 8, "size": "#8", "cover": 2.5}
    us = colsurf.Section({"rectangle": [18, 18]}, pattern, units="US", code=ACI, fc=4, fy=60)
    result = design({"S": us}, LOADS.assign(P=200), member={"length": 100}, sustained=0.5)
    schedule = schedule_of(result)
    assert (schedule.sections.bars.item(), schedule.mass_unit) == ("8 × #6", "lb")
    assert schedule.members.steel.item() == pytest.approx(8 * 0.44 * 100 * 0.2836, rel=1e-3)
    layers = {"pattern": "rectangle", "count": 16, "size": "D12", "cover": 50}
    wall = SQUARE.replace(shape={"rectangle": [1500, 200]}, bars=layers, kind="wall")
    assert [bars(wall, sizes=["D12"], max_spacing=each) for each in (None, 200)] == ["10 × D12", "16 × D12"]
    assert "+" in bars(wall, LOADS.assign(My=1500), sizes=["D12", "D25"])


def test_bars_that_keep_their_pattern():
    fixed = PATTERN | {"fixed": True}
    assert bars(SQUARE.replace(bars=fixed)) == "8 × D25"
    core = {"points": np.array([(0, 0, 100)]), "fixed": True}
    section = SQUARE.replace(shape=shapely.box(-200, -200, 200, 200), bars=[PATTERN | {"count": 4}, core])
    assert len(design({"S": section}, sizes=["D25"]).sections["S"].bars.x) == 5


def test_the_options_reach_the_design():
    loads = LOADS.assign(P=4650, Mx=0)
    section = SQUARE.replace(code=EC2)
    light, heavy = (
        design({"S": section}, loads, sizes=["D25"], min_eccentricity=each) for each in (False, True)
    )
    assert len(light.sections["S"].bars.x) < len(heavy.sections["S"].bars.x)
    held = {"length": 3000, "k": 1.2, "braced": False}
    with ThreadPoolExecutor(1) as executor:
        options = {
            "member": held,
            "sustained": 0.9,
            "storey": {"Q": 0.2},
            "workers": None,
            "executor": executor,
        }
        found = design({"S": SQUARE}, sizes=["D25"], **options).members
    assert (found.sustained[0], found.delta_s_x[0]) == (0.9, 1.25)


def test_bad_wishes():
    with refused("max_spacing must be above zero, got -1"):
        design({"S": SQUARE}, max_spacing=-1)
    with pytest.raises(colsurf.InputError, match="zzz"):
        design({"S": SQUARE}, sizes=["zzz"])


def test_groups_are_designed_apart():
    loads = pd.concat(
        [
            LOADS.assign(member=name, section=each)
            for name, each in zip("ABCDEFG", [*"SSTSTX", ""], strict=True)
        ]
    )
    assign = pd.DataFrame({"member": list("ABCDE"), "group": ["G", "g", "G", None, "s"]})
    result = design({"S": SQUARE, "T": SQUARE}, loads, assign=assign, sizes=["D25"])
    marks = result.members.set_index("member").section.sort_index().tolist()
    assert marks == ["G S", "G S", "G T", "S", "s (2)", "X", ""]
    assert result.errors == {
        "X": "unknown section 'X'. Choose from: S, T",
        "": "no section is given for these loads",
    }


def test_sections_whose_names_differ_only_in_spacing():
    loads = pd.concat(
        [LOADS.assign(member=name, section=each, Mx=600) for name, each in (("A", "C 1"), ("B", "C1"))]
    )
    result = design(
        {"C 1": SQUARE, "C1": SQUARE.replace(shape={"rectangle": [700, 700]})}, loads, sizes=["D25"]
    )
    assert result.members.set_index("member").status.to_dict() == {"A": "not checked", "B": "passed"}
    assert result.errors["C 1"].endswith("; enlarge the section, or allow other bars")
    assert assignment_of(result).section.tolist() == ["NOT CHECKED", "C1 (2)"]


def test_a_design_is_remembered_by_its_name_and_its_pattern(tmp_path, monkeypatch):
    loads = pd.concat([LOADS, LOADS.assign(section="T", Mx=235)])
    sections = {"S": SQUARE.replace(shape=shapely.box(-200, -200, 200, 200)), "T": SQUARE}
    first = schedule_of(design(sections, loads, sizes=["D25"], cache=tmp_path)).sections.bars.tolist()
    monkeypatch.setattr(designs._Design, "run", None)
    again = schedule_of(design(sections, loads, sizes=["D25"], cache=tmp_path)).sections.bars.tolist()
    assert first == again == ["4 × D25", "8 × D25"]


def test_a_schedule():
    places = [("C10", "Roof", "S10"), ("c10", "L1", "S2"), ("C2", "l1", "S2"), ("C2", "Roof", "X")]
    loads = pd.DataFrame(places, columns=["member", "storey", "section"])
    loads = loads.assign(name=list("abcd"), P=[900, 3900, 1000, 1], Mx=20, My=0)
    result = batch({"S2": SQUARE, "S10": SQUARE}, loads, member={"length": 2000}, sustained=0.5)
    schedule = schedule_of(result)
    ratio = result.members.set_index("name").ratio
    kg = 8 * BAR * 2000 * 7850e-9
    assert (schedule.storeys, schedule.mass_unit) == (["Roof", "L1"], "kg")
    assert schedule.members[["member", "storey", "governing load", "status"]].to_numpy().tolist() == [
        ["C2", "Roof", "", "not checked"],
        ["C2", "L1", "c", "passed"],
        ["c10", "Roof", "a", "passed"],
        ["c10", "L1", "b", "failed"],
    ]
    described = {
        "size": "400 × 400",
        "fc": 35,
        "fy": 420,
        "bars": "8 × D25",
        "steel ratio": 8 * BAR / 160_000,
    }
    first = schedule.members.iloc[1].drop(["arrangement", "spacing", "ties"]).to_dict()
    assert first == pytest.approx(
        {"member": "C2", "storey": "L1", "section": "S2", **described, "length": 2000, "steel": kg}
        | {"governing load": "c", "ratio": ratio["c"], "status": "passed", "reason": ""},
    )
    assert schedule.sections[["section", "governing load", "members", "steel"]].to_numpy().tolist() == [
        ["S2", "b", 2, pytest.approx(2 * kg)],
        ["S10", "a", 1, pytest.approx(kg)],
    ]
    assert {"length", "reason"}.isdisjoint(schedule.sections)
    assert schedule.members.index.tolist() == [0, 1, 2, 3]
    assert schedule.grid(schedule.members["governing load"]).to_dict("split") == {
        "index": ["Roof", "L1"],
        "columns": ["C2", "c10"],
        "data": [["", "a"], ["c", "b"]],
    }


def test_a_schedule_of_bare_sections():
    schedule = schedule_of(batch({"S": SQUARE}, LOADS.drop(columns="member")))
    assert schedule.members[["member", "storey", "governing load"]].to_numpy().tolist() == [["S", "", ""]]
    assert np.isnan([schedule.members.steel.item(), schedule.sections.steel.item()]).all()
    assert schedule_of(batch({"T": SQUARE}, LOADS)).units.name == "SI"


def test_the_assignment_that_checks_it_again():
    assign = pd.DataFrame({"member": ["A"], "turn": 90, "length": 3000, "sway": "no"})
    result = batch({"S": SQUARE}, LOADS.assign(storey="L1"), assign=assign, sustained=0.5)
    assert assignment_of(result).iloc[0].to_dict() == {
        "member": "A",
        "storey": "L1",
        "section": "S",
        "turn": 90,
        "length_x": 3000,
        "length_y": 3000,
        "sway": 0,
    }


def test_a_design_keeps_the_pattern_of_bars_that_are_not_plain():
    scattered = [{"pattern": "line", "start": (-90, 0), "end": (90, 0), "count": 4, "size": "D25"}]
    core = [{"shape": {"rectangle": [100, 100]}, "concrete": {"fc": 30}}]
    for section in (
        SQUARE.replace(bars=scattered, regions=core),
        SQUARE.replace(bars=[*scattered, PATTERN | {"fixed": True}]),
    ):
        assert not designs._is_plain(section)
    assert designs._is_plain(SQUARE.replace(bars=scattered))


def test_a_walls_bars_are_of_the_sizes_given_and_keep_their_cover():
    wall = SQUARE.replace(
        shape={"rectangle": [1500, 250]}, bars=PATTERN | {"size": "D10", "cover": 26}, kind="wall"
    )
    result = design({"S": wall}, sizes=["D20"])
    assert (set(result.sections["S"].bars.diameter), result.detailing) == ({20}, [])


@pytest.mark.filterwarnings("ignore:a; b")
def test_a_design_keeps_its_sections_doubts_and_takes_its_groups_name():
    section = SQUARE.replace(doubts=[{"kind": "size", "cause": "a", "mend": "b"}])
    assign = pd.DataFrame({"member": ["A"], "group": "G", "length": 3000})
    result = design({"S": section}, assign=assign, sizes=["D25"], sustained=0.5)
    assert (result.doubts, result.sections["G"].name, result.members.length_x[0]) == (
        ["section G: a; b"],
        "G",
        3000,
    )


def test_the_same_bars_in_another_pattern_are_designed_again():
    def digest(section):
        return designs._Design(Job(section, [], "edges", False), None, None, None).digest()

    assert digest(SQUARE) != digest(SQUARE.replace(bars=SQUARE.to_dict()["bars"]))


def test_a_schedules_order_and_lengths():
    loads = pd.DataFrame({"member": ["C10", "C9", "C9"], "storey": ["L1", "L1", "L2"], "section": "S"})
    assign = loads.assign(length=[3000, 3100, 3200])
    schedule = schedule_of(
        batch({"S": SQUARE}, loads.assign(P=[500, 600, 700], Mx=9, My=0), assign=assign, sustained=0.5)
    )
    assert schedule.grid(schedule.members.length).astype(float).fillna(0).to_dict("split") == {
        "index": ["L1", "L2"],
        "columns": ["C9", "C10"],
        "data": [[3100, 3000], [3200, 0]],
    }
