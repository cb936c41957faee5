"""Slender members: worked cases, invariance, and the limits."""

import numpy as np
import pandas as pd
import pytest
import sections
import shapely
import slender

import colsurf
from colsurf import InputError, Member
from colsurf.errors import quietly
from colsurf.loads.columns import turned
from tests.helpers.code_names import EC2
from tests.helpers.sweeps import pairs

CODES = ["ACI 318-05", "ACI 318-19", "CSA A23.3-19", EC2]
ENDS = ["Mx_top", "Mx_bottom", "My_top", "My_bottom"]
ELL = [(0, 0), (600, 0), (600, 250), (250, 250), (250, 450), (0, 450)]
ELL_BARS = [(55, 55, 510), (545, 55, 510), (545, 195, 314), (195, 195, 314), (195, 395, 314), (55, 395, 804)]
SQUARE = [(-200, -200), (200, -200), (200, 200), (-200, 200)]
SQUARE_BARS = [(x, y, 510) for x in (-145, 145) for y in (-145, 145)]
SHAPES = {"L": (ELL, ELL_BARS), "square": (SQUARE, SQUARE_BARS)}


def made(shape="square", code="ACI 318-19", matrix=((1, 0), (0, 1))):
    outline, bars = map(np.array, SHAPES[shape])
    bars = np.column_stack([bars[:, :2] @ matrix, bars[:, 2]])
    return colsurf.Section(shapely.Polygon(outline @ matrix), bars, units="SI", code=code, fc=35, fy=420)


def random_loads(seed=0, n=120):
    random = np.random.default_rng(seed)
    moments = random.normal(0, 50, (n, 4)) * random.choice([0, 0.1, 1, 1], (n, 4))
    return pd.DataFrame(moments, columns=ENDS).assign(P=random.uniform(-300, 2500, n))


def one(P, top, bottom, **more):
    return pd.DataFrame({"P": [P], "Mx_top": top, "Mx_bottom": bottom, **more})


def ratios(section, length, loads, **held):
    with quietly():
        return Member(section, length, **held).check(loads, 0.6, exact=True).ratio.to_numpy()


@pytest.fixture(scope="module")
def square():
    return colsurf.build_surface(made())


@pytest.mark.parametrize("name", slender.NAMES)
def test_worked_cases(name):
    rows = slender.compare(name)
    assert len(rows) >= 2
    for run, key, expected, got, tolerance in rows:
        assert got == pytest.approx(expected, rel=tolerance), (run, key)


@pytest.mark.parametrize(("shape", "code"), pairs(SHAPES, CODES[:3], shift=1))
def test_a_short_member_gives_its_ends_ratios(shape, code):
    surface, loads = colsurf.build_surface(made(shape, code), kernel="edges"), random_loads()
    ends = [
        surface.check(loads.P, loads[f"Mx_{end}"], loads[f"My_{end}"], exact=True).ratio
        for end in ("top", "bottom")
    ]
    assert ratios(surface, 1000, loads) == pytest.approx(np.maximum(*ends).values)


@pytest.mark.parametrize(("shape", "code"), pairs(SHAPES, CODES))
def test_longer_is_never_stronger_and_the_ends_may_swap(shape, code):
    surface, loads = colsurf.build_surface(made(shape, code), kernel="edges"), random_loads(1)
    found = np.array([ratios(surface, length, loads) for length in range(1500, 12_001, 1500)])
    assert (found[1:] >= found[:-1] * (1 - 1e-6)).all()
    swapped = loads.rename(columns=dict(zip(ENDS, np.take(ENDS, [1, 0, 3, 2]), strict=True)))
    assert ratios(surface, 6000, swapped) == pytest.approx(found[3], rel=1e-6)


@pytest.mark.parametrize(("shape", "code"), pairs(SHAPES, CODES[1:]))
def test_mirroring_and_turning_change_nothing(shape, code):
    loads = random_loads(2)
    plain = ratios(made(shape, code), 5500, loads)
    mirrored = loads.assign(My_top=-loads.My_top, My_bottom=-loads.My_bottom)
    assert ratios(made(shape, code, np.diag([-1, 1])), 5500, mirrored) == pytest.approx(plain, rel=1e-5)
    cos, sin = np.cos(np.radians(57)), np.sin(np.radians(57))
    for end in ("top", "bottom"):
        names = ["P", f"Mx_{end}", f"My_{end}"]
        loads[names] = turned(loads[names].to_numpy().T, 57).T
    assert ratios(made(shape, code, [[cos, sin], [-sin, cos]]), 5500, loads) == pytest.approx(plain, rel=1e-5)


@pytest.mark.parametrize("code", CODES[1:])
def test_units_change_nothing(code):
    """The minimum moment is left out, as ACI's 0.6 in is not its 15 mm."""
    inch, kip, section = 25.4, 4.4482216152605, made("L", code)
    ksi, steel = 1000 * kip / inch**2, {"fy": 420, "Es": 200_000}
    given = section.to_dict() | {"concrete": {"fc": 28, "Ec": 25_000}, "steel": steel}
    us = given | {
        "units": "US",
        "shape": {"outline": (np.array(ELL) / inch).tolist()},
        "bars": [{"points": (np.array(ELL_BARS) / [inch, inch, inch**2]).tolist()}],
        **{key: {name: value / ksi for name, value in given[key].items()} for key in ("concrete", "steel")},
    }
    if code.startswith("ACI"):
        given["factors"] = us["factors"] = {"beta1": 0.85, "eps_ty": 0.0021}
    loads = pd.DataFrame(
        {"P": [400, 900], "Mx_top": 90, "Mx_bottom": [80, -40], "My_top": 10, "My_bottom": 5}
    )
    in_kips = loads / [kip, *[kip * 0.3048] * 4]
    expected = ratios(colsurf.Section.from_dict(given), 5000, loads)
    assert ratios(colsurf.Section.from_dict(us), 5000 / inch, in_kips) == pytest.approx(expected, rel=1e-5)


def test_instability_is_never_clamped_and_tension_is_not_magnified(square):
    found = Member(square, 12_000).check(pd.concat([one(1500, 10, 10), one(-100, 50, 50)]), 0.6)
    assert found.governed.tolist() == ["unstable", "top"]
    assert (found.ratio.iloc[0], found.ok.iloc[0], found.Mx_checked.iloc[1]) == (
        np.inf,
        False,
        pytest.approx(50),
    )


def test_the_limit_of_1_4_fails_a_section_that_is_strong_enough(square):
    loads = one(700, 30, 30)
    row = Member(square, 7500).check(loads, 0.6).iloc[0]
    assert (row.governed, row.ok, row.ratio) == ("1.4 limit", False, pytest.approx(row.delta_x / 1.4))
    assert Member(square, 7500, options={"limit": "ends"}).check(loads, 0.6).ok.all()


def test_sway_by_q_magnifies_only_the_sway_part(square):
    loads = one(800, 100, -60, Mx_top_sway=40, Mx_bottom_sway=-40)
    member = Member(square, 3000, 1.5, braced=False)
    assert member.check(loads, 0.6, storey={"Q": 0.2}).Mx_checked.item() == pytest.approx(60 + 40 / 0.8)
    assert member.check(loads, 0.6, storey={"Q": 0.35}).governed.item() == "Q over 1/3"
    assert member.check(loads, 0.6, storey={"sum_P": 8000, "sum_Pc": 10_000}).governed.item() == "unstable"


def test_the_third_stiffness_by_hand(square):
    row = Member(square, 5000, options={"EI": "c"}).check(one(1000, 80, 80), 0.5).iloc[0]
    Po = 0.85 * 35 * (160_000 - 2040) + 420 * 2040
    share = (0.8 + 25 * 2040 / 160_000) * (1 - 80e6 / (1e6 * 400) - 0.5e6 / Po)
    assert row.EI_x == pytest.approx(4700 * 35**0.5 * share * 400**4 / 12 / 1.5)


@pytest.mark.parametrize(
    ("name", "moments", "Cm"),
    [("U", [80, 0, -80], 0.2), ("U", [80, 50, -80], 1), ("U Max", [80, 0, -80], 1)],
)
def test_stations_pair_into_ends_unless_they_hide_the_curvature(square, name, moments, Cm):
    loads = pd.DataFrame({"name": name, "station": ["0", "2.5", "5"], "P": 900, "Mx": moments, "My": 0})
    assert Member(square, 5000).check(loads.iloc[[2, 0, 1]], 0.6).Cm_x.item() == pytest.approx(Cm)


def test_an_assumed_sustained_share_is_a_doubt_only_if_it_matters(square):
    with quietly():
        near, far = (Member(square, 6000).check(one(P, 40, 40)) for P in (700, 300))
    assert near.ok.all()
    assert ([each.kind for each in near.attrs["doubts"]], far.attrs["doubts"]) == (["sustained"], [])


def test_csa_says_that_it_is_unconfirmed():
    found = Member(made(code="CSA A23.3-19"), 4000).check(one(900, 50, 20), 0.6)
    assert "not seen in the standard" in found.attrs["slenderness"][-1]


@pytest.mark.parametrize(
    ("held", "given", "message"),
    [
        ({"length": 4.5}, {}, "in metres"),
        ({"length": 4500, "braced": False}, {}, "needs its k"),
        ({"length": 4500, "k": 1.4, "braced": False}, {}, "storey's data"),
        ({"length": 4500, "k": 0.8, "braced": False}, {}, "at least 1 for a sway member"),
        ({"length": 4500, "joints": ("pinned", "pinned"), "braced": False}, {}, "mechanism"),
        ({"length": 4500, "options": {"method": "curvature"}}, {}, "slenderness option"),
        ({"length": 4500}, {"sustained": 60}, "from 0 to 1"),
        ({"length": 4500}, {"storey": {"Q": 0.1}}, "for a sway member"),
    ],
)
def test_bad_input(square, held, given, message):
    with pytest.raises(InputError, match=message):
        Member(square, **held).check(one(900, 50, 20), **given)


def test_a_code_without_rules_for_slenderness_says_so():
    class Office(colsurf.Code):
        name = "Office rule"

        def rules(self, basis):
            return colsurf.get_code("ACI 318-19").rules(basis)

    with pytest.raises(InputError, match="no rules for slenderness"):
        Member(made(code=Office()), 4000)


def test_a_wall_buckles_across_its_thickness():
    row = Member(sections.awkward()["skew-wall"], 6000).check(one(500, 0, 0), 0.6).iloc[0]
    assert max(row.slenderness_x, row.slenderness_y) > 4 * min(row.slenderness_x, row.slenderness_y)


@pytest.mark.parametrize(("code", "options"), [("ACI 318-19", {}), (EC2, {"c": 8})])
def test_a_circle_is_checked_in_its_plane_of_single_curvature(code, options):
    bars = {"pattern": "ring", "count": 8, "size": "D20", "cover": 60}
    section = colsurf.Section({"circle": 450}, bars, units="SI", code=code, fc=30, fy=500)
    M = np.array([0, 20, 60, 140])
    loads = pd.DataFrame({"P": 1300, "Mx_top": M, "Mx_bottom": -M, "My_top": 60, "My_bottom": 60})
    found = ratios(colsurf.build_surface(section, kernel="edges"), 5000, loads, options=options)
    assert (found >= found[0] * 0.999).all()


def test_two_rows_at_one_station_are_not_two_ends(square):
    loads = pd.DataFrame({"name": "U", "station": "0", "P": 900, "Mx": [80, -80], "My": 0})
    assert Member(square, 5000).check(loads, 0.6).Cm_x.item() == 1


def test_a_misspelt_end_is_refused(square):
    with pytest.raises(InputError, match="MY_top"):
        Member(square, 5000).check(one(900, 10, 10, MY_top=300, MY_bot=300), 0.6)


@pytest.mark.parametrize(
    ("held", "columns", "cause"),
    [
        ({"length": 420}, {}, "less than twice"),
        ({}, {"Q": 0.25}, "checked as braced"),
        ({"k": 1.5, "braced": False}, {"Q": 0.1, "My_top": 5, "My_bottom": 5}, "sway part"),
        ({"k": 1.5, "braced": False}, {"sum_P": 20, "sum_Pc": 100}, "own load"),
        ({"k": 1.5, "braced": False}, {"sum_P": 9000, "sum_Pc": 1e8}, "500 times"),
    ],
)
def test_implausible_input_raises_a_doubt(square, held, columns, cause):
    loads = one(900, 50, -50, Mx_top_sway=0, Mx_bottom_sway=0, **columns)
    with pytest.warns(colsurf.ColsurfWarning, match=cause):
        Member(square, **{"length": 4000} | held).check(loads, 0.6)


def test_an_envelope_is_known_by_any_usual_name(surface):
    ends = pd.DataFrame({"name": ["U5_MAX", "U5 Max", "U5"], "P": 1500, "Mx_top": 100, "Mx_bottom": -100})
    assert Member(surface, 9000).check(ends, 0.6).Cm_x.round(2).tolist() == [1, 1, 0.2]
