"""Tables of loads in memory: their columns, names, source and other readings."""

import json
import pickle

import numpy as np
import pandas as pd
import pytest

from colsurf import ColsurfWarning
from colsurf.doubts import Doubt
from colsurf.loads import cases, columns
from colsurf.loads.guesses import Guess
from colsurf.loads.loads import Loads
from colsurf.loads.source import Combined, Source
from tests.helpers.small_sections import refused

pytestmark = pytest.mark.unit

TABLE = pd.DataFrame(
    {"name": ["a", "b"], "member": ["C1", ""], "storey": "L1", "P": [1, 2], "Mx": [3, 4], "My": [5, 6]}
)


@pytest.mark.parametrize(
    ("heading", "name"),
    [
        ("Sum Pc", "sum_Pc"),
        ("q-X", "Q_x"),
        ("βdns", "sustained"),
        ("ΣP", "sum_P"),
        ("Mx,sway.", "Mx_sway"),
        (7, None),
    ],
)
def test_our_name(heading, name):
    assert columns.our_name(heading) == name


def test_member_data_take_our_names():
    table = pd.DataFrame({"Sustained": [1], "note": 2, "other": 3, "Q": 4})
    assert list(columns.with_our_names(table)) == ["sustained", "note", "other", "Q"]
    assert list(columns.with_our_names(table.assign(q=1)))[-2:] == ["Q", "q"]
    with refused("the columns 'Sustained' and 'SUSTAINED' could each be sustained; keep one"):
        columns.with_our_names(table.assign(SUSTAINED=1))


def test_numbers_in_a_column():
    def read(*cells, dtype=object):
        return columns.numbers_in(TABLE.assign(Q=pd.Series(cells, dtype=dtype)), "Q")

    for cells in (read("0.5", " "), read(0.5, None), read(0.5, None, dtype="Float64")):
        np.testing.assert_array_equal(cells, [0.5, np.nan])
    assert read(1, 2, dtype=int).dtype == float
    with refused(
        "b (storey L1): Q is '0,5', which is not a number; correct it, or "
        "rename the column if it means something else"
    ):
        read(1, "0,5")


def test_forces():
    assert np.array(columns.forces_in(TABLE)).tolist() == [[1, 2], [3, 4], [5, 6]]
    assert np.isnan(columns.forces_in(TABLE.assign(P=np.nan))[0]).all()
    assert np.array(columns.load_columns([[1], [2]], None, None)).tolist() == [[1, 2], [0, 0], [0, 0]]
    with refused("the loads need one column named 'Mx'; they have ['P', 'My']"):
        columns.forces_in(TABLE[["P", "My"]])


def test_the_worst_is_a_nan_and_then_an_infinity():
    assert columns.worst_first([1, np.inf, 2, np.nan, 2, 1e300]).tolist() == [3, 1, 5, 2, 4, 0]


def test_groups_ignore_case_and_spacing():
    table = pd.DataFrame(
        {"member": ["C 1", "c1", "C2", None, "", "C2"], "storey": list("aaaaab"), "x": list("uvuuuu")}
    )
    assert columns.groups(table, "member", "absent", "storey").tolist() == [0, 0, 1, 2, 2, 3]
    assert columns.places(table, "x").tolist() == [0, 1, 2, 3, 3, 4]
    assert columns.first_of_each(np.array([1, 1, 0])).tolist() == [2, 0]


def test_a_load_is_named_by_its_place_or_its_row():
    assert [columns.label(TABLE, k) for k in (0, 1)] == ["a (member C1, storey L1)", "b (storey L1)"]
    assert (columns.label(TABLE[["name"]], 0), columns.label(TABLE[["P"]][1:], 0)) == ("a", "load 1")
    assert columns.row_of(TABLE[1:], 0) == "row 2 of the loads"
    for index in ([5, 5], [7, 5], ["x", "y"]):
        assert columns.row_of(TABLE.set_axis(index), 1) == "row 2 of the loads"


def test_turning():
    table = TABLE.assign(Mx_sway=1, My_sway=2, Mx_sustained=7)
    turned = columns.turned_table(table, 90).iloc[0]
    assert turned[["P", "Mx", "My", "Mx_sway", "My_sway", "Mx_sustained"]].tolist() == [1, -5, 3, -2, 1, 7]
    assert columns.turned_table(table, 0) is table
    assert columns.turned(np.array([1, 2, 0]), 30) == pytest.approx([1, 3**0.5, 1], abs=1e-14)


def test_extreme_events():
    table = pd.DataFrame({"P": 0, "Extreme Event": [True, "Yes", 1.0, "no", None]})
    assert columns.is_extreme(table).tolist() == [True, True, True, False, False]
    assert columns.is_extreme(table[["P"]]).tolist() == [False] * 5


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("Dead", "D"),
        ("wind_+X", "W"),
        ("Live(ST)", "L"),
        ("EX(RS)", "RS"),
        ("D+L", None),
        ("W+L", None),
        ("B-R", "BR"),
    ],
)
def test_the_kind_of_a_case(name, kind):
    assert cases.kind_of(name, {"TU": "tu", "BR": "br"}) == kind


def test_names_of_combinations_and_steps():
    assert [cases.is_combination(each) for each in ("DCon1", "Services", "Dead")] == [True, True, False]
    assert [cases.without_step(each) for each in ("EQ Max", "EQ (MIN)", "Max", "EQmax")] == [
        "EQ",
        "EQ",
        "Max",
        "EQmax",
    ]


@pytest.mark.parametrize(
    ("names", "suspects"),
    [
        (["D", "W"], "D, W"),
        (["L", "S"], "L, S"),
        (["SLS", "D+L", "a"], "SLS, D+L"),
        (["SLS", "a"], ""),
        (["Dead", "a", "b"], "Dead"),
        (["Live", "a", "b"], ""),
        (["D", "a", "b"], ""),
        (["D1", "L1"], "D1, L1"),
        (["D1", "D2"], ""),
        (["D", "D2"], "D, D2"),
        (["Wind", "E"], ""),
        (["Dead", "ULS"], ""),
    ],
)
def test_loads_that_are_named_like_service_loads(names, suspects):
    found = [(each.kind, str(each)) for each in cases.unfactored(iter(names))]
    cause = f"the loads named {suspects} seem to be service loads, and are checked as if factored"
    said = f"{cause}; {cases.COMBINE}"
    assert found == ([("unfactored", said)] if suspects else [])


def readings(kind, table, turn=0):
    forces = np.array(columns.forces_in(table))
    return [each.T.tolist() for each in Guess(kind, "", "").others(table, forces, turn)]


def test_other_orientations_and_signs():
    assert readings("orientation", TABLE[:1]) == [[[1, -5, 3]], [[1, -3, -5]], [[1, 5, -3]]]
    assert readings("signs", TABLE[:1]) == [[[1, -3, 5]], [[1, 3, -5]], [[1, -3, -5]]]
    assert readings("signs", TABLE[:1], turn=90)[0] == [[1, 3, -5]]  # the program's Mx is now our My
    assert readings("signs", TABLE[:1], turn=45)[0][0] == pytest.approx([1, -5, -3])


def test_the_corners_of_an_envelope():
    rows = [("E", "Max", 9, 4, -1), ("E", "min", 7, -2, 3), ("U", "", 1, 8, 8), ("F", "Max", 5, 6, 6)]
    table = pd.DataFrame(rows, columns=["case", "step", "P", "Mx", "My"])
    assert readings("envelope", table) == [
        [[9, Mx, My], [7, Mx, My], [1, 8, 8], [5, 6, 6]] for Mx in (-2, 4) for My in (-1, 3)
    ]
    assert (
        readings("envelope", table.drop(columns="case"))
        == readings("envelope", table.drop(columns="step"))
        == []
    )


def test_a_source_keeps_what_attrs_hold():
    guess = Guess("signs", "a", "b")
    doubt = Doubt("units", "c", "d")
    attrs = {
        "units": "SI",
        "turn": 0.0,
        "guesses": [guess],
        "doubts": [doubt],
        "mine": 1,
        "service": Combined("x"),
    }
    source = Source.of(attrs)
    assert (source.attrs(), source.service is attrs["service"], source.has_doubt("units")) == (
        attrs,
        True,
        True,
    )
    assert source.without("units").attrs() == attrs | {"doubts": []}
    assert source.without("signs").attrs() == attrs | {"guesses": []}
    assert (source.with_doubts(guess).doubts, source.has_doubt("signs")) == ([doubt, guess], False)
    assert (Source().attrs(), Source(filtered=True).attrs()) == ({}, {"filtered": True})
    assert Combined("x") not in [Combined("x")]

    saved = Source.of(json.loads(json.dumps(attrs | {"set_aside": "y"})))
    assert (saved.guesses, saved.service, saved.set_aside, saved.doubts) == ([], None, None, [doubt])
    assert saved.attrs()["service"] == "x"


def test_loads_keep_their_attrs_apart():
    given = TABLE.copy()
    given.attrs = {"units": "US"}
    loads = Loads.of_arguments(given, None, None)
    assert (loads.table.attrs, given.attrs, loads.to_frame().attrs) == ({}, {"units": "US"}, {"units": "US"})
    assert (len(loads), loads.take([1]).table.P.tolist(), loads.are_arrays) == (2, [2], False)
    assert pickle.loads(pickle.dumps(loads)).source.units == "US"
    loads.expect_units("US")
    with refused('the loads are in US units and the section in SI; read them with units="SI"'):
        loads.expect_units("SI")
    for moments in ((1, None), (None, 1)):
        with refused("give either a DataFrame or the arrays P, Mx and My, not both"):
            Loads.of_arguments(given, *moments)


def test_arrays():
    loads = Loads.of_arguments([1, 2, 3], 4, None)
    assert (loads.table.iloc[2].to_dict(), loads.source.doubts) == ({"P": 3, "Mx": 4, "My": 0}, [])
    assert (
        Loads.of_arguments([1, 2, 3], None, 5).source.doubts
        == Loads.of_arguments([1], None, None).source.doubts
        == []
    )
    with pytest.warns(ColsurfWarning):
        (doubt,) = Loads.of_arguments([[1, 2, 3]] * 2, None, None).source.doubts
    assert (doubt.kind, doubt) == (
        "arguments",
        "an array of shape (2, 3) with no moments is read as 6 axial loads; give P, Mx and My separately, "
        "as in check(*rows.T), or give Mx=0",
    )
    loads.warn_of([Doubt("scale", "a", "b")])
    for given, kind in ((loads, "probable"), (Loads.of(TABLE), "scale")):
        with pytest.warns(ColsurfWarning, match="a; b"):
            given.warn_of([Doubt(kind, "a", "b")])


def test_the_digest_changes_with_all_that_a_check_reads():
    sources = [
        Source(),
        Source(units="SI"),
        Source(turn=90),
        Source(combined=True),
        Source(guesses=[Guess("a", "b", "c")]),
    ]
    tables = [
        TABLE.assign(P=9),
        TABLE.rename(columns={"My": "Mz"}),
        TABLE[["P"]],
        TABLE[["P"]].set_axis([4, 5]),
    ]
    every = [*(Loads(TABLE, each) for each in sources), *(Loads(each, Source()) for each in tables)]
    assert len({each.digest() for each in every}) == len(every)
    assert Loads(TABLE.set_axis([4, 5]), Source()).digest() == every[0].digest()


def test_a_row_of_a_file_that_has_become_two_is_known_by_its_name():
    assert columns.row_of(pd.DataFrame({"name": ["a", "b"], "row": 2}), 1) == "b"


def test_arrays_of_both_moments():
    assert Loads.of_arguments(1, 2, 3).table.to_numpy().tolist() == [[1, 2, 3]]


def test_a_users_own_notes():
    assert [Source.of({"notes": each}).notes for each in ("ab", ("a", 1), 7)] == [["ab"], ["a", "1"], ["7"]]
