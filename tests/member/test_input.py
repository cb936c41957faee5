"""How a member is held, and how its table of loads is read."""

import numpy as np
import pandas as pd
import pytest

import colsurf
from colsurf.member.member import Options, subject_of
from colsurf.member.member import surface_of as surface_for
from colsurf.member.restraint import Restraint
from colsurf.member.stations import by_station, level_of, stations_of
from tests.helpers.code_names import EC2
from tests.helpers.small_sections import ENDS, checked, member, one, refused, square, surface_of

pytestmark = pytest.mark.unit

K = "k must be at least 0.5 for a braced member, at least 1 for a sway member, and at most 50; got"
JOINT = {"columns": [[2, 300, 3], [2, 150, 3]], "beams": [[4, 500, 5]]}


@pytest.mark.parametrize(
    ("held", "message"),
    [
        ({"length": (99, 3000)}, "a length of 99 seems to be in metres; give it in mm"),
        ({"length": (1, 2, 3)}, "length must be one value or two; got (1, 2, 3)"),
        ({"length": -5}, "length must be above zero, got -5"),
        ({"k": 0.49}, f"{K} 0.49"),
        ({"k": (1, 51)}, f"{K} (1, 51)"),
        ({"k": "a"}, "k must be a number, got 'a'"),
        ({"k": 0.99, "braced": (True, False)}, f"{K} 0.99"),
        ({"k_braced": 0.4}, f"{K} 0.4"),
        ({"braced": (True, False)}, "a sway member needs its k, or its joints (--k, --joints)"),
        ({"braced": "no"}, "braced must be true or false, got 'no'"),
        ({"braced": [True]}, "braced must be one value or two; got [True]"),
        ({"transverse": 1}, "transverse must be true or false, got 1"),
        ({"k": 1, "joints": (1, 1)}, "give either k or joints, not both"),
        ({"joints": (1, 2, 3)}, "joints must be one value or two; got (1, 2, 3)"),
        ({"joints": [[1, 2]]}, "joints must be one value or two; got [[1, 2]]"),
        ({"joints": (1, -0.5)}, "a joint's flexibility cannot be negative; got -0.5"),
        ({"joints": (1, None)}, "a joint must be a number, got None"),
        ({"joints": "zzz"}, "unknown joint 'zzz'. Choose from: fixed, pinned"),
        ({"joints": {"columns": []}}, "a joint has no `beams`; add it"),
        ({"joints": JOINT | {"beams": [[1, 0, 1]]}}, "each E, I and length at a joint must be above zero"),
        ({"joints": JOINT | {"beams": [[1, 1]]}}, "beams, point 1 must be [E, I, length], got [1, 1]"),
        ({"joints": JOINT | {"columns": 3}}, "columns must be a list, got 3"),
    ],
)
def test_a_bad_member(held, message):
    with refused(message):
        member(**held)


def test_restraint():
    assert (member(100).k, member(k=(0.5, 50)).k, member(k=1, braced=False).restraint.k_braced.tolist()) == (
        (1, 1),
        (0.5, 50),
        [[1], [1]],
    )
    held = member((3000, 4000), braced=(False, True), joints=[(JOINT, "Fixed"), ("pinned", 0)])
    assert held.joints == (pytest.approx((1.5, 0)), (np.inf, 0))  # 0.70 × 300 over 0.35 × 400
    method = held.method
    assert held.k == pytest.approx((method.effective_length(1.5, 0, False), 0.7), abs=1e-3)
    assert held.restraint.k_braced[:, 0] == pytest.approx([method.effective_length(1.5, 0, True), held.k[1]])
    assert held.summary() == "length 3,000 mm, k 1.22, sway about x; 4,000 mm, k 0.699, braced about y"
    assert member(joints=(np.inf, JOINT | {"beams": []}), k_braced=0.6).joints[1] == (np.inf, np.inf)
    assert member(joints=(1, 1), k_braced=0.6).restraint.k_braced[0] == 0.6
    assert repr(member()) == f"<Member: {square().summary()}; length 5,000 mm, k 1, braced>"
    us = colsurf.Section({"rectangle": [16, 16]}, [(0, 0, 4)], units="US", code=EC2, fc=4, fy=60)
    with refused("a length of 12 seems to be in feet; give it in inches"):
        colsurf.Member(us, 12)


def test_the_worse_of_both_axes():
    held = Restraint(*np.array([[[4], [2]], [[1], [3]], [[1], [0.5]]]), braced=np.array([[True], [False]]))
    assert [each.tolist() for each in held.worse_of_both()] == [
        [[each], [each]] for each in (4, 1.5, 1, False)
    ]


def test_the_same_member_of_another_section():
    first = member(4000)
    surface = surface_of(square(fc=30))
    other = first.on(surface)
    assert (other.surface, other.section, other.summary()) == (surface, square(fc=30), first.summary())
    assert (first.on(square(fc=30)).surface.section, first.section) == (square(fc=30), square())
    for section in (
        square("ACI 318-14"),
        square().replace(shape={"rectangle": [16, 16]}, bars=[(0, 0, 4)], units="US", fc=4, fy=60, Es=29000),
    ):
        with refused("that section has another code or other units; make a new Member of it"):
            first.on(section)
    for call in (first.on, lambda given: colsurf.Member(given, 3000)):
        with refused("section must be a Section or a Surface; got int 3"):
            call(3)


def test_what_is_a_subject():
    surface = surface_of(square())
    subject = subject_of(surface, Options("Moment", True, min_eccentricity=True))
    assert (subject.section, subject.method, subject.exact, subject.min_eccentricity) == (
        square(),
        "moment",
        True,
        True,
    )
    assert surface_for(surface) is surface_for(member()) is surface
    assert surface_for(square()).section == square()
    for_a_section = (
        "a member always uses the radial ratio and its code's own minimum moment; remove method= and "
        "min_eccentricity= (--method, --min-eccentricity)"
    )
    for_a_member = "sustained and storey are for a Member; give a Member in place of the section"
    for given, options, message in (
        (member(), {"method": "moment"}, for_a_section),
        (member(), {"min_eccentricity": True}, for_a_section),
        (member(), {"method": "zzz"}, "unknown method 'zzz'. Choose from: radial, moment"),
        (square(), {"sustained": 0}, for_a_member),
        (square(), {"storey": {}}, for_a_member),
        (3, {}, "section must be a Section, a Surface or a Member; got int 3"),
    ):
        with refused(message):
            subject_of(given, Options(**options))


def stations(*rows, **columns):
    return pd.DataFrame(rows, columns=["station", "P", "Mx"]).assign(**{"name": "U", "My": 0} | columns)


@pytest.mark.parametrize(
    ("loads", "given", "message"),
    [
        (3, {}, "loads must be a DataFrame of P and end moments; got int 3"),
        (one(1, 1, 1)[:0], {}, "there are no loads; give at least one row"),
        (one(1, 1, 1, My=0), {}, "the loads have both My and end moments; keep one or the other"),
        (one(1, 1, 1, Mx=0), {}, "the loads have both Mx and end moments; keep one or the other"),
        (one(1, 1, 1, My_top=0), {}, "the loads need both My_top and My_bottom; write 0 for a pinned end"),
        (
            one(1, 1, 1, MY_BASE=0),
            {},
            (f"the loads' column 'MY_BASE' would be left out; name it one of {', '.join(ENDS)}"),
        ),
        (one(1, 1, 1), {"sustained": 1.1}, "sustained is a fraction of the axial load, from 0 to 1; got 1.1"),
        (
            one(1, 1, 1),
            {"sustained": -0.1},
            ("sustained is a fraction of the axial load, from 0 to 1; got -0.1"),
        ),
        (one(1, 1, 1), {"sustained": "a"}, "sustained must be a number, got 'a'"),
        (
            one(1, 1, 1, sustained=60),
            {},
            ("load 0: sustained is 60; give the fraction of the axial load, from 0 to 1"),
        ),
        (
            one(1, 1, 1, sustained=-0.1),
            {},
            ("load 0: sustained is -0.1; give the fraction of the axial load, from 0 to 1"),
        ),
        (
            stations((0, 1, 1), (0, 1, 1), name=["U", "V"], sustained=[1, None]),
            {},
            ("V (station 0): sustained is blank; give the fraction of the axial load, from 0 to 1"),
        ),
        (
            one(1, 1, 1),
            {"storey": {"Q": 0.1}},
            ("storey data are for a sway member; add braced=False (--sway), or remove the storey's data"),
        ),
        (one(1, 1, 1), {"storey": 0.1}, 'storey must be a mapping, such as {"Q": 0.1}; got float 0.1'),
        (
            one(1, 1, 1),
            {"storey": {"zzz": 1}},
            ("unknown storey data 'zzz'. Choose from: Q, sum_P, sum_Pc, sum_P_ratio, sum_Pc_ratio"),
        ),
        (one(1, 1, 1), {"storey": {"Q": [1]}}, "Q must be one value or two; got [1]"),
        (one(1, 1, 1), {"storey": {"Q": ["a", 1]}}, "Q must be a number, got 'a'"),
        (one(1, 1, 1), {"storey": {"Q": [1, "a"]}}, "Q must be a number, got 'a'"),
        (
            stations((1, 1, 1), (0, 1, 1), P_sway=[None, 0]),
            {},
            ("row 1 of the loads has no P_sway; fill it in, or check those loads separately"),
        ),
        (
            stations((0, 1, 1), (1, 1, 1), Mx_sway=0, My_sway=[0, None]),
            {},
            ("row 2 of the loads has no Mx_sway or My_sway; fill it in, or check those loads separately"),
        ),
    ],
)
def test_bad_loads(loads, given, message):
    with refused(message):
        member().check(loads, **given)


def test_loads_in_other_units_and_blank_forces():
    loads = one(900, 50, 20)
    loads.attrs["units"] = "US"
    with pytest.raises(colsurf.InputError, match="the loads are in US units and the section in SI"):
        member().check(loads)
    assert checked(member(), one(900, np.nan, np.nan, P_sway=np.nan), 0.6).ok.tolist() == [False]


def test_levels():
    names = ["1,5", "-2E1", "Top", "J-End", "j[12]", "BASE", "End-I", "mid"]
    np.testing.assert_array_equal(
        list(map(level_of, names)), [1.5, -20, *[np.inf] * 3, -np.inf, -np.inf, np.nan]
    )


@pytest.mark.parametrize(
    ("names", "heights"),
    [([2, 3, 6], [0, 0.25, 1]), (["bottom", "mid", "top"], [0, 0.5, 1]), (["S2", "S9", "S10"], [0, 0.5, 1])],
)
def test_stations_are_put_in_order(names, heights):
    one_load = stations(*zip(names, [9, 8, 7], [1, 2, 3], strict=True), P_sway=[4, 5, 6])
    other = stations(("S5", 1, 1), name="V", P_sway=0)
    found = stations_of(pd.concat([one_load.iloc[[2, 0]], other, one_load.iloc[[1]]]))
    assert (found.rows.tolist(), found.start.tolist(), found.height.tolist()) == (
        [1, 3, 0, 2],
        [0, 3],
        [*heights, 0],
    )
    assert (found.ends.tolist(), found.axial_parts["P_sway"].tolist()) == ([[2, 3], [0, 3]], [4, 5, 6, 0])


def test_rows_at_one_station_have_one_order():
    loads = stations((0, 9, 1), (0, 9, 2), (1, 9, 3))
    assert stations_of(loads).forces.tolist() == stations_of(loads[::-1]).forces.tolist()


def test_what_makes_one_load():
    loads = stations((0, 9, 1), (1, 9, 2))
    for column in ("name", "section", "member", "storey", "row"):
        found = stations_of(loads.assign(**{column: ["a", "b"]}))
        assert (len(found.start), len(set(found.member))) == (2, 1 if column in ("name", "row") else 2)
    assert [
        len(stations_of(each).start)
        for each in (loads, loads.drop(columns="name"), loads.drop(columns="station"))
    ] == [1, 2, 2]
    assert stations_of(loads.assign(step=["", "Max"])).envelope.tolist() == [True]
    assert stations_of(loads.assign(name="U (P max, Mx min, My max)", step=None)).envelope.tolist() == [True]
    assert stations_of(loads.assign(name=None)).envelope.tolist() == [False]


@pytest.mark.parametrize(
    ("Mx", "My", "rounding", "is_loaded"),
    [
        ([100, 26.9, -200], 0, 0, False),
        ([100, 29.1, -200], 0, 0, True),
        ([100, 28, -200], [0, 3, 0], 0, True),
        ([100, 29.1, -200], 0, 5, False),
        ([100, 100.02, 100], 0, 0, True),
        ([100, 100.005, 100], 0, 0, False),
        ([100, 25, -200], [0, -0.03, 0], 0, True),
        ([100, 100.02, 100], 0, 0.03, False),
    ],
)
def test_a_load_in_the_span(Mx, My, rounding, is_loaded):
    found = stations_of(pd.DataFrame({"name": "U", "station": [0, 1, 4], "P": 1, "Mx": Mx, "My": My}))
    assert found.is_loaded(found.forces[1:], np.array([rounding])).tolist() == [is_loaded]


@pytest.mark.parametrize(("station", "is_loaded"), [(1, False), (0, True)])
def test_two_rows_are_two_ends_only_at_two_stations(station, is_loaded):
    found = stations_of(stations((0, 9, 80), (station, 9, -80)))
    assert found.is_loaded(found.forces[1:], np.zeros(1)).tolist() == [is_loaded]


def test_a_row_for_each_end():
    wide = one(9, 1, 2, My_top=3, My_bottom=4, note="x", P_sway=7)
    for end, value in zip(ENDS, (5, 6, 7, 8), strict=True):
        wide[f"{end}_sway"] = value
    both = {"P": 9, "note": "x", "P_sway": 7, "row": 0, "name": 1}
    assert by_station(wide).to_dict("records") == [
        both | {"station": "bottom", "Mx": 2, "My": 4, "Mx_sway": 6, "My_sway": 8},
        both | {"station": "top", "Mx": 1, "My": 3, "Mx_sway": 5, "My_sway": 7},
    ]
    assert by_station(wide.assign(name="U")).name.tolist() == ["U", "U"]
    assert stations_of(wide.drop(columns="My_top_sway")).moment_parts == {}


def test_a_row_for_each_load():
    loads = stations((1, 800, 10), (0, 900, 20), My=[30, 40], member="C1", note="x", Sustained=[None, 0.9])
    found = checked(member(), loads)
    assert found.iloc[0, :7].to_dict() == {"name": "U", "member": "C1", "P": 900} | dict(
        zip(ENDS, (10, 20, 30, 40), strict=True)
    )
    assert (found.sustained.item(), found.index.tolist()) == (0.9, [0])
    for value in (0, 1):
        wide = checked(member(), one(900, 10, 20, sustained=value))
        assert (wide.sustained.item(), "sustained_in" in wide) == (value, False)
        assert checked(member(), one(900, 10, 20), value).sustained.item() == value


def test_each_load_takes_the_worse_of_its_own_two_lengths():
    held = Restraint(
        np.array([[3.0, 8], [4, 5]]), np.array([[2.0], [1]]), np.array([[1.0], [0.5]]), np.ones((2, 1))
    )
    worse = held.worse_of_both()
    assert [each[0].tolist() for each in worse[:3]] == [[4, 8], [1.5, 2], [0.75, 1]]


def test_a_sustained_ratio_over_one_in_the_table():
    with refused("load 0: sustained is 1.01; give the fraction of the axial load, from 0 to 1"):
        member().check(one(900, 1, 1, sustained=1.01))


def test_a_member_cannot_move_to_another_edition_of_its_code():
    with pytest.raises(colsurf.InputError, match="another code"):
        member().on(square("ACI 318-14"))
    assert colsurf.Member(square(), 3000).on(square(fc=30)).section.fc == 30


def test_rows_at_one_station_go_by_their_forces_in_any_load():
    loads = pd.DataFrame({"name": list("UUVV"), "station": [0, 1, 0, 0], "P": 1, "Mx": [1, 2, 4, 3], "My": 0})
    assert stations_of(loads).rows.tolist() == [0, 1, 3, 2]
    assert stations_of(loads[2:]).rows.tolist() == [1, 0]
