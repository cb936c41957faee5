"""Each input of a batch is changed in turn, and the cache is never stale."""

import shutil

import pandas as pd
import pytest

import colsurf
from colsurf.errors import quietly
from colsurf.loads.guesses import Guess
from tests.helpers.code_names import EC2
from tests.helpers.small_sections import batch, square

pytestmark = pytest.mark.unit

LOADS = pd.DataFrame(
    {
        "section": "S",
        "member": ["C1"] * 4 + ["C2"] * 2,
        "storey": "L1",
        "name": ["U1", "U1", "U2", "U2", "U1", "U1"],
        "station": ["top", "bottom"] * 3,
        "P": [900.0, 950, 1500, 1500, 700, 700],
        "Mx": [60.0, -40, 30, 35, 120, -120],
        "My": [20.0, 10, 0, 0, 70, -60],
        "Mx_sway": [30.0, -30, 0, 0, 100, -100],
        "My_sway": [0.0, 0, 0, 0, 50, -50],
        "sustained": 0.5,
    }
)
ASSIGN = pd.DataFrame({"member": ["C1", "C2"], "length": [4000.0, 4500]})
OF_MEMBERS = {
    "sections": {"S": square()},
    "loads": LOADS,
    "assign": ASSIGN,
    "member": {"k": 1.2, "braced": False},
    "storey": {"Q": 0.1},
    "rows": True,
}
OF_SECTIONS = {"sections": {"S": square(EC2)}, "loads": LOADS.assign(P=LOADS.P * 2.4), "rows": True}
FIRST = {"members": OF_MEMBERS, "sections": OF_SECTIONS}


def guessed(kind, loads=LOADS):
    loads = loads.copy()
    loads.attrs = {"guesses": [Guess(kind, "it is a guess", "say")]}
    return loads


def changed(column, row, value):
    loads = LOADS.copy()
    loads.loc[row, column] = value
    return {"loads": loads}


MEMBER_CHANGES = {
    "fc": {"sections": {"S": square(fc=30)}},
    "code": {"sections": {"S": square("ACI 318-05")}},
    "P": changed("P", 0, 1400),
    "Mx": changed("Mx", 1, 60),
    "My": changed("My", 0, 90),
    "sway part": changed("Mx_sway", 4, 10),
    "sustained column": changed("sustained", 2, 1),
    "name": changed("name", [0, 1], "U1 Max"),
    "station": changed("station", 0, "bottom"),
    "member": changed("member", [2, 3], "C2"),
    "storey": changed("storey", [2, 3], "L2"),
    "Q column": {"loads": LOADS.assign(Q=0.2)},
    "a column's name": {"loads": LOADS.rename(columns={"sustained": "other"})},
    "length": {"assign": ASSIGN.assign(length=[4000, 5000])},
    "length about y": {"assign": ASSIGN.assign(length_y=[4000, 5000])},
    "assigned k": {"assign": ASSIGN.assign(k=[1.2, 2])},
    "assigned sway": {"assign": ASSIGN.assign(sway=["yes", "no"])},
    "turn": {"assign": ASSIGN.assign(turn=[0, 30])},
    "k": {"member": {"k": 1.5, "braced": False}},
    "k braced": {"member": {"k": 1.2, "braced": False, "k_braced": 0.8}},
    "joints": {"member": {"joints": (1, 2), "braced": False}},
    "braced": {"member": {"k": 1.2, "braced": [False, True]}},
    "transverse": {"member": {"k": 1.2, "braced": False, "transverse": True}},
    "option": {"member": {"k": 1.2, "braced": False, "options": {"EI": "a"}}},
    "sustained": {"sustained": 0.9},
    "storey data": {"storey": {"Q": 0.2}},
    "exact": {"exact": True},
    "rows": {"rows": False},
}
SECTION_CHANGES = {
    "method": {"method": "moment"},
    "min_eccentricity": {"min_eccentricity": True},
    "exact": {"exact": True},
    "extreme event": {"sections": {"S": square("AASHTO LRFD 9")}},
    "guess": {"loads": guessed("orientation", OF_SECTIONS["loads"]), "assign": None},
    "member": {"member": {"length": 4000}},
}


def seen(arguments, **more):
    result = batch(**arguments, **more)
    return result.members.to_csv(), result.rows is None or result.rows.to_csv(), result.doubts, result.skipped


@pytest.fixture(scope="module")
def first_runs(tmp_path_factory):
    """Of members and of sections: what the first check gave, and the cache that it left."""
    runs = {}
    for kind, first in FIRST.items():
        cache = tmp_path_factory.mktemp(kind)
        runs[kind] = seen(first, cache=cache), cache
    return runs


@pytest.mark.parametrize(
    ("kind", "change"),
    [pytest.param("members", change, id=name) for name, change in MEMBER_CHANGES.items()]
    + [pytest.param("sections", change, id=f"section's {name}") for name, change in SECTION_CHANGES.items()],
)
def test_a_check(kind, change, first_runs, tmp_path):
    first = FIRST[kind]
    before, cache = first_runs[kind]
    shutil.copytree(cache, tmp_path, dirs_exist_ok=True)
    after = seen(first | change, cache=tmp_path)
    assert after[-1] == 0
    assert after == seen(first | change)
    assert after != before or "assign" in change


@pytest.mark.parametrize("first", [OF_MEMBERS, OF_SECTIONS], ids=["members", "sections"])
def test_an_unchanged_check_comes_back_whole(first, tmp_path):
    first = first | {"loads": first["loads"].drop(columns="sustained")}
    *cold, _ = seen(first, cache=tmp_path)
    assert seen(first, cache=tmp_path) == (*cold, 1)


@pytest.mark.no_shortcuts
@pytest.mark.parametrize(
    "change",
    [
        {"sizes": ["D32"]},
        {"equal_faces": False},
        {"max_spacing": 120},
        {"member": {"length": 4000}},
        {"sections": {"S": square().replace(fc=25)}},
    ],
    ids=lambda change: next(iter(change)),
)
def test_a_design(change, tmp_path):
    def bars(**arguments):
        loads = pd.DataFrame({"section": ["S"], "P": 1500, "Mx": 215, "My": 0})
        given = {"sections": {"S": square()}, "loads": loads, "sizes": ["D25"], "workers": 1} | arguments
        with quietly():
            return colsurf.design_batch(**given).sections["S"].to_dict(patterns=True)["bars"]

    before = bars(cache=tmp_path)
    assert before != bars(**change, cache=tmp_path) == bars(**change)
