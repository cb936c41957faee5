"""A member's check, against hand calculations; and what it doubts."""

import numpy as np
import pandas as pd
import pytest
import slender
from frames import ACI, EC2, ENDS, checked, circle, doubts, ell, kinds, member, one, square, surface_of

import colsurf
from colsurf.codes.aci.slenderness import ACIMagnifier
from colsurf.codes.interaction import Rule
from colsurf.errors import quietly
from colsurf.loads.guesses import Guess
from colsurf.loads.table import Loads
from colsurf.member.check import Checked, _angles, _worse_of
from colsurf.member.column import columns_of, formula_rule
from colsurf.member.member import Options, subject_of
from colsurf.member.setting import Setting
from colsurf.member.stations import stations_of
from colsurf.member.trials import Trials, worst_of_each

AS = "AS 3600:2018"
AASHTO = "AASHTO LRFD 9"
AISC = "AISC 360-22"
EC4 = "EN 1994-1-1:2004"
SWAY = {"k": 1.5, "braced": False}
NO_SWAY = {"Mx_top_sway": 0, "Mx_bottom_sway": 0}


def result_of(given, loads, **options):
    subject = subject_of(given, Options(**{"exact": True} | options))
    return subject.verdict(given.surface.rays(), Loads.of(loads))


def row_of(given, loads, **options):
    return result_of(given, loads, **options).row(0)


def composite(shape, steel, code, bars=()):
    regions = [{"shape": each, "steel": {"fy": 350}} for each in steel]
    with quietly():
        return colsurf.Section(shape, bars, units="SI", code=code, fc=40, fy=500, regions=regions)


CORNERS = [(x, y, 314) for x in (-150, 150) for y in (-150, 150)]
ENCASED = composite({"rectangle": [400, 400]}, [{"I": [200, 200, 10, 20]}], AISC, CORNERS)
TUBE = composite({"circle": 400}, [{"tube": [400, 10]}], EC4)


@pytest.mark.parametrize("name", slender.NAMES)
def test_worked_cases(name):
    for run, key, expected, got, tolerance in slender.compare(name):
        assert got == pytest.approx(expected, rel=tolerance), (run, key)


def test_the_columns_of_a_result():
    found = checked(member(), one(900, 50, 20), 0.6)
    about = "slenderness_{0} limit_{0} EI_{0} Pc_{0} Cm_{0} delta_{0} Mmin_{0} Mc_{0}"
    results = (
        "ratio ok governed P_checked Mx_checked My_checked slender sustained axis "
        f"{about.format('x')} {about.format('y')} Pr Mrx Mry angle c "
        "eps_t phi capped exact rule strength_ratio loaded_in_span"
    ).split()
    assert list(found) == ["P", "Mx_top", "Mx_bottom", *results]
    assert {name: found.attrs[name] for name in ("units", "doubts", "detailing", "notes", "results")} == {
        "units": "SI",
        "doubts": [],
        "detailing": [],
        "notes": [],
        "results": results,
    }
    assert (found.rule.item(), found.exact.item(), found.slender.item()) == ("", False, True)
    assert checked(member(), one(900, 50, 20), 0.6, exact=True).exact.item()


def test_every_step_by_hand():
    parts = {
        "Mx_top_sway": 40,
        "Mx_bottom_sway": -30,
        "P_sway": 100,
        "P_long_term": 450,
        "P_dead": 400,
        "P_live": 200,
    }
    parts |= {
        "Mx_top_sustained": 20,
        "Mx_bottom_sustained": 25,
        "Mx_top_long_term": -16,
        "Mx_bottom_long_term": 12,
    }
    held = member((4000, 3000), k=(1.5, 0.9), braced=(False, True), k_braced=0.8)
    result = result_of(
        held, one(900, 100, -50, sustained=0.5, **parts), storey={"sum_P": 9000, "sum_Pc": 80_000}
    )
    steps = {
        name.removesuffix("_x"): each.item() for name, each in result.steps.items() if name.endswith("_x")
    }
    delta_s = 1 / (1 - 9000 / 60_000)
    top = 60 + 40 * delta_s
    bottom = -20 - 30 * delta_s
    assert steps == pytest.approx(
        {"length": 4000, "k": 1.5, "k_braced": 0.8, "braced": False, "P": 900, "M_top": 100, "M_bottom": -50}
        | {"M_top_sway": 40, "M_bottom_sway": -30, "P_sway": 100, "M_greatest": 100, "end_ratio": -0.5}
        | {
            "moment_ratio": 0.25,
            "long_term_ratio": 0.75,
            "dead_ratio": 2 / 3,
            "P_long_term": 450,
            "M_long_term": 16,
        }
        | {"r": 400 / 12**0.5, "short_term_EI": 0.2 * 4700 * 35**0.5 * 400**4 / 12 + 2e5 * 2040 * 145**2}
        | {"M_top_swayed": top, "M_bottom_swayed": bottom, "swayed_ratio": bottom / top}
        | {"M_top_plain": top, "M_bottom_plain": -bottom, "M_span_plain": top}
        | {"M_top_least": top, "M_bottom_least": -bottom, "M_span_least": top}
        | {"limit: unstable": 0, "limit: 1.4 limit": top / 140}
        | {"sum_P": 9000, "sum_Pc": 80_000, "negligible": False}
    )
    assert [result.steps[f"{name}_y"].item() for name in ("length", "k", "k_braced", "braced")] == [
        3000,
        0.9,
        0.9,
        True,
    ]
    assert (result.rows.tolist(), result.of_members, result.source.given) == ([0], True, {})


def test_the_users_sustained_ratio_takes_the_place_of_the_parts():
    parts = {
        "P_long_term": 100,
        "P_dead": 400,
        "P_live": 200,
        "Mx_top_sustained": 20,
        "Mx_bottom_sustained": 25,
    }
    names = [
        "moment_ratio_x",
        "long_term_ratio_x",
        "dead_ratio_x",
        "P_long_term_x",
        "M_long_term_x",
        "M_top_sway_x",
    ]
    row = row_of(member(), one(900, 100, -50, **parts, **NO_SWAY), sustained=0.5)
    assert [row[name] for name in names] == pytest.approx([0.5, 0.5, 2 / 3, 450, 50, 0])
    row = row_of(member(), one(900, 100, -50, P_dead=400), sustained=0.5)
    assert [row[name] for name in names] == pytest.approx([0.5, 0.5, 0.5, 450, 50, 100])
    for dead, live, ratio in ((0, 0, 1), (-5, 2, 1), (5, -2, 1), (-1, 3, 0), (0.1, 0.3, 0.25)):
        assert row_of(member(), one(900, 1, 1, P_dead=dead, P_live=live), sustained=0.5)[
            "dead_ratio_x"
        ] == pytest.approx(ratio)


def test_a_load_with_no_moment_takes_its_members_sustained_moments():
    loads = pd.DataFrame(
        {
            "member": list("AAABC"),
            "P": 900,
            "Mx": [100, 50, 0, 0, 10],
            "Mx_sustained": [20, 40, 0, 0, 30],
            "sustained": 0.7,
        }
    ).assign(My=10, My_sustained=1)
    steps = result_of(member(), loads).steps
    assert steps["moment_ratio_x"].tolist() == pytest.approx([0.2, 0.8, 0.4, 0.7, 1])
    assert steps["moment_ratio_y"].tolist() == pytest.approx([0.1] * 5)


def test_moments_about_another_point_are_taken_to_the_centroid():
    parts = {
        "Mx_top_sustained": 45,
        "Mx_bottom_sustained": 45,
        "Mx_top_long_term": 0,
        "Mx_bottom_long_term": 0,
    }
    loads = one(900, 90, 90, sustained=0.5, P_sway=100, **parts, **NO_SWAY)
    row = row_of(member(section=square().replace(about=(0, 50))), loads)
    assert [
        row[f"{name}_x"] for name in ("M_top", "M_top_sway", "moment_ratio", "M_long_term")
    ] == pytest.approx([45, -5, 0.5, 22.5])
    assert row["Mx_checked"] == pytest.approx(45 + row["Mc_x"])


def test_a_storeys_data_come_from_the_narrowest_place():
    loads = pd.DataFrame(
        {"name": list("UUVV"), "station": [0, 1] * 2, "P": 900, "Mx": 50, "My": 0, "sustained": 0.5}
    )
    loads = loads.assign(Q=[0.1, 0.15, None, None], Q_y=[None, 0.2, None, None], sum_Pc=[9e4, 8e4, 7e4, None])
    steps = result_of(member(**SWAY), loads, storey={"Q": (0.01, 0.02)}).steps
    assert [steps[name].tolist() for name in ("Q_x", "Q_y")] == [[0.15, 0.01], [0.2, 0.02]]
    assert steps["sum_Pc_y"].tolist() == pytest.approx([8e4, 7e4])
    one_way = member(k=1.5, braced=(True, False))
    assert row_of(one_way, one(900, 50, 50, Q_y=0), sustained=0.5)["Q_x"] == 0
    with pytest.raises(colsurf.InputError, match=r"^V \(station 0\): Q must be given"):
        result_of(one_way, loads)
    with pytest.raises(colsurf.InputError, match="Q is 'x', which is not a number"):
        result_of(one_way, one(900, 50, 50, Q="x"))


def test_skew_axes_take_the_worse_storey():
    storey = {"sum_P": (9000, 8000), "sum_Pc": (9e4, 8e4)}
    row = row_of(member(3000, ell(), **SWAY), one(900, 50, 50), sustained=0.5, storey=storey)
    assert [row[f"{name}_{axis}"] for axis in "xy" for name in storey] == pytest.approx([9000, 8e4] * 2)


def test_limits():
    rows = [
        row_of(member(length), one(P, M, M, My_top=M, My_bottom=M), sustained=0.6)
        for length, P, M in ((7500, 700, 30), (7500, 700, 150), (12_000, 1500, 10), (3000, 700, 30))
    ]
    assert [(row["governed"], row["ok"]) for row in rows] == [
        ("1.4 limit", False),
        ("span", False),
        ("unstable", False),
        ("span", True),
    ]
    limited, by_strength, unstable, _ = rows
    assert limited["ratio"] == pytest.approx(limited["delta_x"] / 1.4)
    assert limited["strength_ratio"] == pytest.approx(
        surface_of(square()).ratio(700, limited["Mx_checked"], limited["My_checked"], exact=True)
    )
    assert by_strength["ratio"] == by_strength["strength_ratio"]
    assert (unstable["ratio"], unstable["strength_ratio"]) == (np.inf, np.inf)
    assert np.isnan([unstable["Mx_checked"], unstable["My_checked"]]).all()


@pytest.mark.parametrize("lengths", [(12_000, 3000), (3000, 12_000)])
def test_the_nearness_to_buckling_about_either_axis(lengths):
    row = row_of(member(lengths, square(AASHTO), k=0.9), one(500, 0, 0), sustained=1)
    assert (row["governed"], row["ratio"]) == (
        "buckling",
        pytest.approx(500 / 0.75 / min(row["Pc_x"], row["Pc_y"])),
    )
    assert row_of(member(lengths), one(300, 0, 0), sustained=1)["governed"] == "1.4 limit"


def test_each_end_has_its_own_axial_load():
    loads = pd.DataFrame({"name": "U", "station": [0, 1], "P": [2000, 100], "Mx": [10, -120], "My": 0})
    for order, end in (([0, 1], "top"), ([1, 0], "bottom")):
        row = row_of(member(2000), loads.assign(station=order), sustained=0.5)
        assert (row["governed"], row["P_checked"], row["Mx_checked"]) == (
            end,
            pytest.approx(100),
            pytest.approx(-120),
        )


def upturned_ell(code):
    outline = -np.array(ell().shape.exterior.coords)
    bars = ell().bars
    return ell(code).replace(shape={"outline": outline}, bars=np.column_stack([-bars.x, -bars.y, bars.area]))


@pytest.mark.parametrize("code", [ACI, EC2, AS])
@pytest.mark.parametrize("make", [square, ell, upturned_ell, circle])
def test_no_corner_of_the_moments_is_worse_than_the_ratio(code, make):
    """Under no moment, the minimum or the imperfection acts about each axis, in each sense."""
    held = member(4500, make(code), options={"biaxial": "surface"} if code == AS else {})
    row = row_of(held, one(1100, 0, 0), sustained=1)
    x = row["Mc_x"] * np.exp(1j * np.radians(row["axis"]))
    y = row["Mc_y"] * np.exp(1j * np.radians(row["axis"] + 90))
    plain_x = x * row["M_span_plain_x"] / row["Mc_x"]
    plain_y = y * row["M_span_plain_y"] / row["Mc_y"]
    moments = np.array(
        [a * M + b * other for M, other in ((x, plain_y), (y, plain_x)) for a in (1, -1) for b in (1, -1)]
    )
    assert row["strength_ratio"] == pytest.approx(
        held.surface.ratio(1100, moments.real, moments.imag, exact=True).max()
    )


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("axis", "xy")
def test_a_minimum_acts_with_the_other_axis_own_moment(axis, sign):
    other = "y" if axis == "x" else "x"
    loads = pd.DataFrame({"P": [900], f"M{axis}_top": 100 * sign, f"M{axis}_bottom": 100 * sign})
    row = row_of(member(), loads, sustained=0.6)
    assert row[f"M{axis}_checked"] == pytest.approx(sign * row[f"Mc_{axis}"])
    assert abs(row[f"M{other}_checked"]) == pytest.approx(row[f"Mc_{other}"])


# ---- Rounding


@pytest.mark.parametrize("make", [square, ell])
@pytest.mark.parametrize("code", [ACI, EC2, AASHTO, "IS 456:2000"])
def test_rounding_changes_no_ratio(code, make):
    noise = np.array([0, 1e-9, 1e-3, -1e-3])
    loads = pd.DataFrame(
        {"P": 1300, "Mx_top": noise, "Mx_bottom": -noise, "My_top": noise, "My_bottom": noise[::-1]}
    )
    ratio = result_of(member(4400, make(code)), loads, sustained=0.7).ratio
    assert ratio == pytest.approx([ratio[0]] * 4, abs=1e-4)


def test_rounding_is_still_carried():
    loads = one(1000, 120, 0.03, My_top=-0.03, My_bottom=0.02)
    row = row_of(member(2000), loads, sustained=0.5)
    assert (row["M_bottom_x"], row["M_top_y"], row["My_checked"]) == (0, 0, pytest.approx(-0.03))
    assert row_of(
        member(2000),
        loads.rename(
            columns=lambda c: c.replace("top", "x").replace("bottom", "top").replace("_x", "_bottom")
        ),
        sustained=0.5,
    )["My_checked"] == pytest.approx(-0.03)
    assert row_of(member(2000), loads.assign(My_top=0.05), sustained=0.5)["M_top_y"] == pytest.approx(0.05)
    slender_row = row_of(
        member(5000, square(AASHTO)), one(1000, 120, 120, My_top=-0.03, My_bottom=0.02), sustained=0.5
    )
    assert (slender_row["governed"], abs(slender_row["My_checked"])) == ("span", pytest.approx(0.03))


def test_a_sway_part_within_rounding_of_none_or_of_all():
    row = row_of(
        member(**SWAY),
        one(1000, 80, 50, Mx_top_sway=80.03, Mx_bottom_sway=0.03),
        sustained=0.5,
        storey={"Q": 0},
    )
    assert (row["M_top_sway_x"], row["M_bottom_sway_x"]) == (row["M_top_x"], 0)


def test_no_axial_load_is_no_compression():
    very_long = member(13_000, square(AASHTO))
    governed = [row_of(very_long, one(P, 10, 10), sustained=0.5)["governed"] for P in (0, 0.05, 0.06)]
    assert governed == ["top", "top", "slenderness over 100"]


@pytest.mark.parametrize(
    ("option", "M", "ratio"),
    [
        ("single", 1.99, 1),
        ("single", 2.01, -0.5),
        ("given", 1.99, -0.5),
        ("given", 0, 1),
        ("double", 0, -1),
        ("double", 2.01, -0.5),
    ],
)
def test_negligible_moments(option, M, ratio):
    """0.005 P h is 2 kN·m."""
    assert (
        row_of(member(options={"negligible": option}), one(1000, M, -M / 2), sustained=0.5)["end_ratio_x"]
        == ratio
    )


def test_a_failure_by_negligible_moments_says_so():
    def says_so(M, P=2400, axis="x", **held):
        other = "y" if axis == "x" else "x"
        loads = pd.DataFrame(
            {"P": [P], f"M{axis}_top": M, f"M{axis}_bottom": -M, f"M{other}_top": 50, f"M{other}_bottom": -50}
        )
        return (
            checked(member(4500, **held), loads, 0.7)
            .attrs["slenderness"][-1]
            .startswith("some loads fail only because")
        )

    assert says_so(1) and says_so(0.5, axis="y")
    assert not any(
        [says_so(0), says_so(1, P=600), says_so(1, P=5000), says_so(1, options={"negligible": "double"})]
    )


@pytest.mark.parametrize("angle", [0, 30, 90, -150])
def test_a_round_member_bends_about_its_moments(angle):
    """Its twelve bars look the same after each 30 degrees."""

    def row(moments, **held):
        M = np.array(moments) * np.exp(1j * np.radians(angle))
        loads = pd.DataFrame({"name": "U", "station": range(len(M)), "P": 1500, "Mx": M.real, "My": M.imag})
        return row_of(member(4200, circle(), **held), loads, sustained=0.7)

    opposite = row([100, -100])
    assert (opposite["end_ratio_x"], opposite["M_greatest_y"]) == pytest.approx((-1, 0))
    about_x = row_of(member(4200, circle()), one(1500, 100, -100), sustained=0.7)
    assert opposite["strength_ratio"] == pytest.approx(about_x["strength_ratio"])
    assert np.sin(np.radians(opposite["axis"] - angle)) == pytest.approx(0, abs=1e-9)
    assert (
        row([0, 100, 0])["M_greatest_y"]
        == row([0, 100])["M_greatest_y"]
        == row([100, 0])["M_greatest_y"]
        == 0
    )
    assert row([100, -100], k=(1, 0.9))["axis"] == 0


def test_a_round_member_with_two_storeys_has_its_own_axes():
    loads = one(900, 50, 50, My_top=50, My_bottom=50)
    held = member(3000, circle(), **SWAY)
    assert [
        row_of(held, loads, sustained=0.5, storey={"Q": Q})["axis"] for Q in (0.1, (0.1, 0.2))
    ] == pytest.approx([45, 0])


def test_one_loads_storey_does_not_change_anothers_axes():
    loads = pd.DataFrame({"P": 900, "Mx": 50, "My": 50, "Q_x": 0.1, "Q_y": [0.1, 0.2]})
    assert result_of(member(3000, circle(), **SWAY), loads, sustained=0.5).values["axis"] == pytest.approx(
        [45, 0]
    )


def test_of_a_round_members_axes_the_worst_counts():
    loads = pd.DataFrame(
        {"P": 1500, "Mx_top": [150, -20, np.nan], "Mx_bottom": 0, "My_top": 0, "My_bottom": [20, 150, 5]}
    )
    found = result_of(member(5500, circle()), loads, sustained=0.7)
    assert found.ratio[0] == pytest.approx(found.ratio[1])
    assert found.values["strength_ratio"][0] == pytest.approx(found.values["strength_ratio"][1])
    assert found.values["ok"].tolist() == [False] * 3


# ---- What a method is told of the section


def test_a_column_by_hand():
    bars = [
        {"points": [(x, y, 500) for x in (-100, 100) for y in (-200, 200)]},
        {"points": [(0, 0, 2000)], "fy": 600, "Es": 180_000},
    ]
    jacket = [{"shape": {"rectangle": [100, 300]}, "concrete": {"fc": 20, "Ec": 20_000}}]
    with quietly():
        section = colsurf.Section(
            {"rectangle": [300, 500]}, bars, units="SI", code=ACI, fc=45, Ec=30_000, fy=400, regions=jacket
        )
    x, y = columns_of(section, member((4000, 3000)).restraint, np.array([0.5]))
    Ig = 300 * 500**3 / 12
    expected = {
        "fc": 40,
        "fcd": 34,
        "fy": 500,
        "fyd": 500,
        "Es": 190_000,
        "Ag": 150_000,
        "Ast": 4000,
        "Ig": Ig,
        "h": 500,
    }
    expected |= {
        "Ec": 30_000 - 10_000 * 100 * 300**3 / 12 / Ig,
        "Ise": 2000 * 200**2,
        "phi_c": 0.65,
        "phi_short": 0.65,
    }
    expected["Po"] = 34 * 146_000 + 2000 * (400 + 550)
    assert {name: getattr(x, name) for name in expected} == pytest.approx(expected)
    assert (x.shape, x.symmetrical, x.steel, x.other.h, y.other.h, y.length.item()) == (
        "rectangle",
        True,
        None,
        300,
        500,
        3000,
    )
    for column, angle, moment in ((x, 0, "Mnx"), (y, 90, "Mny")):
        state = section.state(angle, eps_t=0.002)
        expected = [state.Pn.item() * 1e3, abs(state[moment].item()) * 1e6, column.h - 50]
        assert column.at_strain(0.002)[:, 0] == pytest.approx(expected)
    assert formula_rule(section, "a") == Rule("a", 0, False, squash=pytest.approx(x.Po))


def test_columns_under_other_codes():
    def column(section):
        return columns_of(section, member().restraint, np.array([0.5]))[0]

    blocked = square(EC2, 70).replace(law="block")
    assert (column(blocked).fcd, column(blocked).fyd) == pytest.approx((70 / 1.5, 420 / 1.15))
    assert (column(square(AS)).phi_c, column(square(AS)).phi_short) == (0.6, 0.65)
    assert column(square().replace(edition="US")).edition == "US"
    ring = {"pattern": "ring", "count": 7, "size": "D20", "cover": 60}
    lopsided = circle().replace(
        bars=[ring, {"points": [(0, 0, 500)]}, ring | {"count": 3, "cover": 120, "fy": 420}]
    )
    assert [column(each).symmetrical for each in (circle().replace(bars=ring), lopsided, ell())] == [
        True,
        True,
        False,
    ]
    with_strand = square().replace(
        bars=[{"points": [(0, 99, 500), (0, -99, 500)]}, {"points": [(0, 0, 100)], "fpu": 1860, "fse": 1000}]
    )
    assert column(with_strand).Po == pytest.approx(0.85 * 35 * (160_000 - 1100) + 420 * 1000)


def shapes_of(section):
    return [each.steel for each in columns_of(section, member().restraint, np.array([0.5]))]


def test_an_encased_shape_by_hand():
    x, y = shapes_of(ENCASED)
    Is = (200 * 200**3 - 190 * 160**3) / 12
    Isr = 1256 * 150**2
    concrete = 160_000 - 9600 - 1256
    assert x._asdict() == pytest.approx(
        {"is_filled": False, "area": 9600, "EI": 2e5 * Is, "is_strong": True, "bar_EI": 2e5 * Isr}
        | {"concrete_EI": ENCASED.rules.Ec * (400**4 / 12 - Is - Isr), "has_inner_shape": False, "fy": 350}
        | {"Pno": 350 * 9600 + 500 * 1256 + 34 * concrete, "round_wall": 0, "steel_force": 350 * 9600}
        | {"concrete_force": 34 * concrete, "bar_force": 500 * 1256}
    )
    assert (y.is_strong, y.EI) == (False, pytest.approx(2e5 * (40 * 200**3 + 160 * 10**3) / 12))


def test_filled_tubes_by_hand():
    x, _ = shapes_of(TUBE.replace(bars=[(0, 0, 500)], factors={"gamma_a": 1.1}))
    steel = np.pi * 390 * 10
    concrete = np.pi * 190**2 - 500
    assert (x.is_filled, x.is_strong, x.has_inner_shape, x.round_wall) == (
        True,
        False,
        False,
        pytest.approx(1 / 40, rel=1e-3),
    )
    assert (x.steel_force, x.concrete_force, x.bar_force) == pytest.approx(
        (350 * steel / 1.1, 40 * concrete / 1.5, 500**2 / 1.15)
    )
    assert x.Pno == pytest.approx(350 * steel + 40 * concrete + 500**2)
    tube = {"tube": [400, 10]}
    for shape, steel, expected in (
        ({"circle": 400}, [tube, {"I": [150, 150, 8, 12]}], (True, 0)),
        ({"circle": 400}, [tube, {"rectangle": [390, 20]}], (True, 0)),
        ({"circle": 400}, [tube, {"rectangle": [100, 20], "offset": [145, 0]}], (True, 0)),
        ({"circle": 400, "wall": 120}, [tube], (False, 0)),
        ({"rectangle": [400, 400]}, [{"tube": [400, 400, 12]}], (False, 0)),
    ):
        found = shapes_of(composite(shape, steel, EC4))[0]
        assert (found.has_inner_shape, found.round_wall) == expected


# ---- Rules of a member's own


def test_the_length_effect_of_a_composite_member():
    def row(length, loads, **options):
        return row_of(member(length, ENCASED, options=options), loads)

    long = row(7000, one(3000, 0, 0), interaction="surface")
    assert (long["governed"], long["rule"]) == ("length effect", "shortened surface")
    assert long["ratio"] == pytest.approx(
        surface_of(ENCASED).ratio(3000 / min(long["axial_x"], long["axial_y"]), exact=True)
    )
    short = row(1500, one(3000, 0, 0), interaction="surface")
    assert (short["governed"], short["rule"]) == ("top", "shortened surface")
    pulled = row(7000, one(-1000, 100, 0), interaction="surface")
    assert (pulled["rule"], pulled["ratio"]) == (
        "",
        pytest.approx(surface_of(ENCASED).ratio(-1000, 100, exact=True)),
    )
    by_rule = row(1500, one(2000, 300, 0), interaction="H1")
    assert (by_rule["governed"], by_rule["rule"]) == ("top", "H1")
    Pc = 0.75 * by_rule["Pno_y"] * by_rule["axial_y"]
    assert by_rule["ratio"] == pytest.approx(
        2000 / Pc + 8 / 9 * 300 * surface_of(ENCASED).ratio(0, 1, exact=True), rel=1e-3
    )


@pytest.mark.parametrize("braced", [(False, True), (True, False)])
def test_sway_adds_to_the_axial_load(braced):
    held = member(3000, ENCASED, k=1, braced=braced)
    loads = pd.DataFrame(
        {
            "name": list("UUVV"),
            "station": [0, 1] * 2,
            "P": [3000, 2900, 3000, 3000],
            "P_sway": [400, 900, -400, -400],
        }
    )
    found = result_of(held, loads.assign(Mx=0, My=0, Mx_sway=0, My_sway=0), storey={"Q": 0.17})
    assert (found.values["P_checked"].tolist(), found.findings.doubts) == (pytest.approx([3100, 3000]), [])
    assert doubts(checked(held, one(6000, 0, 0, **NO_SWAY), storey={"Q": 0.17}))[0] == (
        "[sway] none of the axial load is taken to come from lateral load, "
        "so none is amplified; read the other way, "
        "load 0 fails with a ratio of "
        f"{checked(held, one(7500, 0, 0, **NO_SWAY), storey={'Q': 0.17}).ratio.item():.3f}; "
        ""
        "give service loads, or a column P_sway"
    )


def test_the_buckling_curve_is_for_compression_alone():
    held = member((4000, 2000), TUBE)
    row = row_of(held, one(4000, 0, 0), sustained=0.5)
    assert (row["governed"], row["Mx_checked"], row["My_checked"]) == ("buckling curve", 0, 0)
    assert row["ratio"] == pytest.approx(4000 / row["Pb_x"])
    loads = pd.DataFrame(
        {"name": list("UUVV"), "station": [0, 1] * 2, "P": [4000, 0, 4000, -1], "Mx": 0, "My": 0}
    )
    assert result_of(held, loads, sustained=0.5).values["governed"].tolist() == ["buckling curve", "span"]
    assert row_of(held, one(4000, 0, 0, My_top=5, My_bottom=5), sustained=0.5)["governed"] == "span"


def test_the_rules_of_AS_3600():
    def row(loads, length=2000, **options):
        return row_of(member(length, square(AS), options=options), loads, sustained=0.7)

    skew = one(2500, 90, 90, My_top=90, My_bottom=90)
    by_formula = row(skew)
    assert (by_formula["rule"], by_formula["capped"], by_formula["phi_c"]) == ("10.6.4", True, 0.65)
    assert by_formula["ratio"] < row(skew, biaxial="surface")["ratio"]
    assert [by_formula[name] * by_formula["ratio"] for name in ("Pr", "Mrx", "Mry")] == pytest.approx(
        [2500, 90, 90]
    )
    assert (row(skew, (2000, 4000))["phi_c"], row(one(0, 90, 90, My_top=5, My_bottom=5))["rule"]) == (0.6, "")
    apart = row(one(2500, 150, 150, My_top=10, My_bottom=10))
    assert (apart["Mx_checked"], apart["My_checked"], apart["rule"]) == (pytest.approx(150), 0, "")
    apart = row(one(2500, 10, 10, My_top=150, My_bottom=150))
    assert (apart["Mx_checked"], apart["My_checked"]) == (0, pytest.approx(150))


def test_an_extreme_event_is_one_at_every_station():
    loads = pd.DataFrame({"name": list("UUVV"), "station": [0, 1] * 2, "P": 2000, "Mx": 50, "My": 0})
    found = result_of(member(2000, square(AASHTO)), loads.assign(extreme_event=[1, 1, 1, 0]), sustained=0.5)
    assert found.values["phi_c"].tolist() == [0.9, 0.75]


# ---- Doubts, and the basis

TWO_PARTS = {
    "parts": [{"rectangle": [600, 200], "offset": [0, 300]}, {"rectangle": [600, 300], "offset": [0, -300]}]
}
WALLS = colsurf.Section(
    TWO_PARTS, [(x, y, 1000) for x in (-200, 200) for y in (-300, 300)], units="SI", code=ACI, fc=35, fy=420
)
BRACED = "[sway] Q is over 0.05, but the member is checked as braced; add braced=False (--sway)"


@pytest.mark.parametrize(
    ("held", "columns", "expected"),
    [
        (
            {"length": (799, 3000)},
            {},
            ("[size] a length of 799 is under twice the section's thickness; give it in mm"),
        ),
        ({"length": 801}, {}, None),
        ({}, {"Q": 0.051}, BRACED),
        ({}, {"Q": 0.05}, None),
        ({}, {"Stability index": 0.051}, BRACED),
        ({}, {"ΣPu": 5100, "sum_Pc": 100_000}, BRACED.replace("Q", "sum_P/sum_Pc")),
        ({}, {"sum_P": 5000, "sum_Pc": 100_000}, None),
        ({}, {"sum_Pc": 100_000}, None),
        (
            {},
            {"sum_P_ratio": 9, "sum_Pc_ratio": 9},
            "[sway] the storey's data did nothing, as the member is checked as braced; "
            "add braced=False (--sway), or drop them",
        ),
        (
            SWAY,
            {"Q": 0.1, "sum_Pc": 9000},
            "[left out] the storey's buckling load is not used without its load; add sum_P, or drop it",
        ),
        (
            {},
            {"Length (m)": 7, "K": 1, "kind": 1},
            "[left out] the loads' column Length (m), K is not used, as "
            "loads do not say how a member is held; "
            "give that with the member or in an assignment, and remove the column",
        ),
        ({"k": 1.2, "braced": (False, True)}, {"Q": 0.1}, None),
        ({"k": 1.2, "braced": (False, True)}, {"Q_x": 0.1, "Q_y": 0.06}, BRACED),
        ({"k": 1.2, "braced": (False, True)}, {"Q_x": 0.1, "Q_y": 0.04}, None),
        (
            SWAY,
            {"sum_P": 899, "sum_Pc": 9000},
            ("[sway] sum_P is less than this member's own load; give the storey's, in the loads' unit"),
        ),
        (SWAY, {"sum_P": 899.5, "sum_Pc": 449_750}, None),
        (
            SWAY,
            {"sum_P": 900, "sum_Pc": 450_001},
            ("[sway] sum_Pc is over 500 times sum_P; give both in the loads' unit"),
        ),
        (SWAY, {"sum_P": 900, "sum_Pc_ratio": 9}, None),
        (
            SWAY,
            {"Q": 0.1, "My_top": 5, "My_bottom": 5},
            (
                "[sway] the sway part of the moments is not given, so all of each is magnified; give "
                "service loads, or a column such as Mx_top_sway for every moment"
            ),
        ),
        (
            SWAY | {"section": square(EC2)},
            {"Q": 0.1},
            (
                "[left out] this code's method goes by the member's effective length, so its storey's data "
                "did nothing; see that k allows for the storey's stability, and drop them"
            ),
        ),
        (SWAY | {"section": square(EC2)}, {"My_top": 5, "My_bottom": 5}, None),
        ({"section": square(EC2)}, {"Q": 0.01}, None),
        (
            {},
            {"Q": "x"},
            (
                "[left out] the loads' column Q holds words or negative numbers, and is not used; "
                "correct it, or rename it if it is not the storey's data"
            ),
        ),
        (
            {},
            {"Qx": -3},
            "[left out] the loads' column Q_x holds words or negative numbers, and is not used; "
            "correct it, or rename it if it is not the storey's data",
        ),
        (
            {},
            {"Mx_top_long_term": 5},
            (
                "[left out] Mx_top_long_term is not used, as that part is not given for each of "
                "Mx_top, Mx_bottom; give a column for each, or remove it"
            ),
        ),
        (
            {},
            {"Mx_bottom_sustained": 5},
            (
                "[left out] Mx_bottom_sustained is not used, as that part is not given for each of "
                "Mx_top, Mx_bottom; give a column for each, or remove it"
            ),
        ),
        ({}, {"Mx_top_sustained": 5, "Mx_bottom_sustained": 5}, None),
        (
            {"section": WALLS, "length": (1300, 1000)},
            {},
            (
                "[stability] the section's 2 separate parts are checked as one member, but by itself one of "
                "them has kl/r = 23; check each part as a member too, under its own share of the load"
            ),
        ),
        ({"section": WALLS, "length": 2500, "k": 0.5}, {}, None),
        ({"section": WALLS, "length": 2500, "k_braced": 0.5} | SWAY, {"Q": 0}, None),
    ],
)
def test_doubts(held, columns, expected):
    found = checked(member(**{"length": 3000} | held), one(900, 50, -50, **NO_SWAY, **columns), 0.6)
    assert doubts(found) == ([expected] if expected else [])


def test_a_methods_own_doubt_is_warned_of_once():
    held = member(4000, ell(EC2), options={"method": "curvature"})
    with pytest.warns(colsurf.ColsurfWarning, match="symmetrical sections only") as warned:
        assert kinds(held.check(one(900, 50, 50))) == ["method"]
    assert len(warned) == 1


def test_an_assumed_sustained_ratio():
    loads = pd.DataFrame({"name": list("abc"), "P": [300, 700, 9000], "Mx_top": 40, "Mx_bottom": 40})
    true = checked(member(6000), loads, 1).ratio[1]
    assert doubts(checked(member(6000), loads)) == [
        "[sustained] 60% of each axial load is taken as sustained, and not "
        "all; read the other way, b fails with a "
        f"ratio of {true:.3f}; give it with sustained= (--sustained), or to combine_loads"
    ]
    assert (
        doubts(checked(member(6000), loads.assign(sustained=0.6)))
        == doubts(checked(member(6000), loads, 0.6))
        == []
    )


def test_one_sustained_ratio_in_place_of_the_loads_own():
    loads = one(700, 40, 40, name="U", sustained=1)
    true = checked(member(6000), loads).ratio.item()
    taken = (
        "[sustained] sustained = 0.25 is taken for the whole of each axial load, "
        "in place of the loads' own; read the other way,"
    )
    assert doubts(checked(member(6000), loads, 0.25)) == [
        f"{taken} U fails with a ratio of {true:.3f}; drop it, or remove the loads' column"
    ]
    for column in (0.6, "x"):
        assert doubts(checked(member(6000), loads.assign(sustained=column), 0.25)) == []
    assert kinds(checked(member(6000), loads.assign(P_long_term=np.nan), 0.25)) == ["sustained"]

    loads = loads.assign(sustained=0.6, P=720)
    loads.attrs["combined"] = True
    true = checked(member(6000), loads[["P", "Mx_top", "Mx_bottom"]], 0.7).ratio.item()
    assert doubts(checked(member(6000), loads, 0.25)) == [
        f"{taken} U fails with a ratio of {true:.3f}; dead load is all "
        "sustained, so give the fraction of each "
        "other case, as --sustained L=0.25"
    ]


def test_the_loads_own_sustained_moments_are_tried_too():
    loads = one(1000, 95, 95, sustained=0, Mx_top_sustained=95, Mx_bottom_sustained=95)
    held = member(8000, square(AASHTO))
    assert (checked(held, loads).ok.item(), kinds(checked(held, loads, 0))) == (False, ["sustained"])


def test_other_readings_turn_the_parts_too():
    held = member(3000, k=1.2, braced=(False, True))
    loads = pd.DataFrame(
        {
            "name": "U",
            "station": [1, 0],
            "P": 900,
            "Mx": 0,
            "My": [190, -190],
            "Mx_sway": 0,
            "My_sway": [150, -150],
        }
    )
    turned = loads.rename(
        columns=lambda name: name.replace("Mx", "Mz").replace("My", "Mx").replace("Mz", "My")
    )
    true = checked(held, turned, 0.5, storey={"Q": 0.25}).ratio.item()
    loads.attrs["guesses"] = [Guess("orientation", "x is a guess", "say")]
    assert doubts(checked(held, loads, 0.5, storey={"Q": 0.25})) == [
        f"[orientation] x is a guess; read the other way, U fails with a ratio of {true:.3f}; say"
    ]
    wide = one(900, 10, 10)
    wide.attrs = loads.attrs
    assert doubts(checked(member(), wide, 0.5)) == []


def test_the_basis():
    def basis(held, loads, *arguments):
        return checked(held, loads, *arguments).attrs["slenderness"]

    loads = one(500, 50, 50)
    summary, options = basis(member(), loads, 0.7)
    assert summary == "length 5,000 mm, k 1, braced"
    assert options.startswith("sustained share 0.7, EI = b: 0.2 Ec Ig + Es Ise, r of the gross section, ")
    assert options.endswith("sustained shear = 0.0, negligible moments count as single curvature")
    assert basis(member(), loads)[1].startswith("sustained share 0.6 (assumed), ")
    assert basis(member(), loads.assign(sustained=1))[1].startswith("sustained share from the loads, ")
    assert basis(member(section=square(EC2)), loads)[1].startswith("method = auto, imperfection = theta, ")
    assert basis(member(section=square(AS)), loads)[2] == member(section=square(AS)).method.unconfirmed
    assert basis(member(3000, ell()), pd.DataFrame({"P": [500], "Mx": 0, "My": 0}))[2:] == [
        "the working is about the principal axes, -22.0 degrees anticlockwise from x and y",
        "there are no end moments, so each load's moments are taken to act all along the member",
    ]


def test_a_method_of_ones_own_has_no_digest():
    class Own(ACIMagnifier):
        pass

    held = member()
    assert subject_of(held, Options()).digest()
    held.method = Own(2019)
    assert subject_of(held, Options()).digest() is None


# ---- A storey's data that are given twice

SWAYING = one(900, 190, -170, Mx_top_sway=170, Mx_bottom_sway=-170, name="U", sustained=0.6)


def ratio_with(section=None, **storey):
    return checked(member(3000, section, **SWAY), SWAYING, storey=storey).ratio.item()


@pytest.mark.parametrize("column", ["Q", "q", "Q_x"])
def test_a_column_goes_before_the_argument(column):
    held = member(3000, **SWAY)
    found = checked(held, SWAYING.assign(**{column: 0}), storey={"Q": 0.25})
    assert found.ok.item()
    assert doubts(found) == [
        "[sway] the loads' own Q is taken, in place of the storey's data that you gave; read the other way, "
        f"U fails with a ratio of {ratio_with(Q=0.25):.3f}; drop one of the two"
    ]
    assert doubts(checked(held, SWAYING.assign(**{column: 0}), storey={"Q": 0.01})) == []


@pytest.mark.parametrize("others", [{"Q": 0.25}, {"sum_P_ratio": 20, "sum_Pc_ratio": 8}])
def test_the_sums_go_before_other_ways(others):
    sums = {"sum_P": 9000, "sum_Pc": 900_000}
    found = checked(member(3000, **SWAY), SWAYING.assign(**others), storey=sums)
    assert found.ratio.item() == ratio_with(**sums)
    assert doubts(found) == [
        f"[sway] the storey's sum_P and sum_Pc are taken, and not its {' and '.join(others)}; read the other "
        f"way, U fails with a ratio of {ratio_with(**others):.3f}; give only those that should count"
    ]


@pytest.mark.parametrize("code", [AS, AASHTO])
def test_a_code_with_no_Q_method_passes_over_Q(code):
    sums = {"sum_P": 9000, "sum_Pc": 900_000}
    assert doubts(checked(member(3000, square(code), **SWAY), SWAYING, storey=sums | {"Q": 0.3})) == []


def test_a_case_of_no_known_kind_is_a_doubt_in_sway():
    cases = pd.DataFrame({"name": ["D", "Lat"], "P": [600, 0], "Mx": [10, 50], "My": 0})
    loads = colsurf.combine_loads(cases, {"U": {"D": 1.2, "Lat": 1}}, sustained={})
    assert doubts(checked(member(3000), loads)) == []
    assert doubts(checked(member(3000, **SWAY), loads, storey={"Q": 0.1})) == [
        "[sway] the kind of Lat is not known, so it is taken to cause sway, and to be sustained; "
        'say which with kinds={"Lat": ...} (--kind "Lat=...")'
    ]


def test_results_that_lack_a_load_in_the_span():
    loads = pd.DataFrame({"name": "U", "station": range(3), "P": 900, "Mx": [20, 250, -20], "My": 0})
    assert kinds(checked(member(3000), checked(member(3000), loads, 0.6), 0.6)) == ["left out"]
    assert kinds(checked(member(3000), checked(member(3000), loads[::2], 0.6), 0.6)) == []


def test_live_load_that_is_taken_as_not_sustained():
    cases = pd.DataFrame({"name": ["D", "L", "W"], "P": [100, 500, 100], "Mx": 13, "My": 0})

    def found(*arguments, **sustained):
        loads = colsurf.combine_loads(cases, {"U": {"D": 1, "L": 1, "W": 1}}, sustained=sustained)
        return checked(member(6000), loads, *arguments)

    assert doubts(found()) == [
        f"[sustained] none of L is taken as sustained; read the other way, U fails with a ratio of "
        f"{found(L=1).ratio.item():.3f}; give its sustained fraction, even if 0, as --sustained L=0.25"
    ]
    assert doubts(found(L=0)) == doubts(found(0.1)) == []


def test_the_worse_of_two_pairs_of_axes():
    def about(name, ratio, strength):
        values = {"ratio": np.array(ratio), "strength_ratio": np.array(strength)}
        return Checked(values, {"axes": np.full(len(ratio), name)}, [name])

    one_pair = about("a", [1, 1, 1, 1, 1, 1], [0.5] * 6)
    other = about("b", [1.000001, 0.999999, np.nan, 1 - 1e-15, 1 + 1e-15, 1], [0.4, 0.6, 0, 0.6, 0.4, 0.5])
    worse = _worse_of(one_pair, other)
    assert ("".join(worse.steps["axes"]), worse.doubts) == ("babbaa", ["a", "b"])


@pytest.mark.parametrize("seed", range(3))
def test_a_round_member_does_not_care_which_end_is_its_top(seed):
    moments = np.random.default_rng(seed).uniform(-90, 90, (4, 20))
    loads = pd.DataFrame(dict(zip(ENDS, moments, strict=True))).assign(P=1200)
    upside_down = loads.rename(columns=dict(zip(ENDS, [ENDS[1], ENDS[0], ENDS[3], ENDS[2]], strict=True)))
    first, second = (result_of(member(4800, circle()), each, sustained=0.7) for each in (loads, upside_down))
    assert first.ratio == pytest.approx(second.ratio)


def test_the_balanced_point_is_about_the_principal_axes():
    def balanced(turn):
        corners = np.array([(-300, -150), (300, -150), (300, 150), (-300, 150)]) @ [1, 1j] * np.exp(1j * turn)
        outline = np.column_stack([corners.real, corners.imag])
        bars = [(0.8 * x, 0.8 * y, 500) for x, y in outline]
        section = square().replace(shape={"outline": outline}, bars=bars)
        return np.array(
            [each.at_strain(0.002) for each in columns_of(section, member().restraint, np.zeros(1))]
        )

    assert balanced(0.3) == pytest.approx(balanced(0))


def test_steel_that_is_off_the_centre_is_not_evenly_round():
    ring = [(150 * np.cos(angle) + 20, 150 * np.sin(angle), 500) for angle in np.arange(7) * 2 * np.pi / 7]
    assert not columns_of(circle().replace(bars=ring), member().restraint, np.zeros(1))[0].symmetrical


def test_the_biaxial_formula_is_for_each_load_with_two_moments():
    loads = pd.DataFrame({"P": 2500, "Mx": 90, "My": [90, 0]})
    assert result_of(member(2000, square(AS)), loads, sustained=0.7).values["rule"].tolist() == ["10.6.4", ""]


def test_a_guess_about_an_envelope_is_tried_on_a_member():
    loads = pd.DataFrame({"case": "U", "step": ["Max", "Min"], "P": [2600, 900], "Mx": [10, -190], "My": 0})
    loads.attrs["guesses"] = [Guess("envelope", "a", "b")]
    assert kinds(checked(member(2000), loads, 0.5)) == ["envelope"]


def test_the_axes_that_a_round_member_is_tried_about():
    stations = stations_of(one(900, 50, 0, My_top=0, My_bottom=50))
    held = member(3000, circle())
    setting = Setting(
        held.method, held.restraint, np.zeros(1), {"Q": np.full((2, 1), np.nan)}, False, np.zeros(1)
    )
    assert np.ravel(_angles(circle(), stations, setting)) == pytest.approx([0, 90, 45])


def test_each_axis_has_its_own_storey():
    row = row_of(member(3000, **SWAY), SWAYING, storey={"Q": (0.2, 0.1)})
    assert (row["Q_x"], row["Q_y"]) == (0.2, 0.1)


def test_a_sway_part_of_P_is_doubted_only_where_it_is_needed_and_not_given():
    held = member(3000, ENCASED, k=1, braced=False)
    loads = one(6000, 0, 0, **NO_SWAY)
    assert doubts(checked(held, loads.assign(P_sway=0), storey={"Q": 0.17})) == []


def test_a_trial_with_no_ratio_is_the_worst():
    batches = [Trials(np.array([0]), station, np.zeros((3, 1))) for station in (0, 1)]
    assert worst_of_each(batches, np.array([0.5, np.nan]), 1).tolist() == [1]


def test_negligible_moments_act_in_both_senses():
    """The L is stronger one way, and AASHTO has no minimum moment to hide that."""
    plus, minus = (row_of(member(4000, ell(AASHTO)), one(2500, M, M), sustained=0.5) for M in (1.5, -1.5))
    assert plus["strength_ratio"] == pytest.approx(minus["strength_ratio"])


def test_dead_and_live_load_give_AS_3600_its_own_limit():
    held = member(2000, square(AS))
    loads = one(1500, 50, 50, sustained=0.78)
    assert [row_of(held, each)["phi_c"] for each in (loads, loads.assign(P_dead=78, P_live=22))] == [
        0.6,
        0.65,
    ]


def test_half_of_a_pair_of_parts_or_of_a_storeys_data():
    loads = pd.DataFrame({"P": [900], "Mx": 50, "My": 5, "My_sustained": 1})
    assert kinds(checked(member(3000), loads, 0.5)) == ["left out"]
    held = member(3000, **SWAY)
    assert kinds(checked(held, SWAYING, storey={"Q": 0, "sum_Pc_ratio": 9})) == ["left out"]
    assert kinds(checked(held, SWAYING, storey={"sum_P_ratio": 9, "sum_Pc_ratio": 9})) == []


def test_the_load_that_lacks_its_storeys_data_is_named():
    loads = pd.concat([SWAYING.assign(name=name, Q=Q) for name, Q in zip("abc", (0, 0, np.nan), strict=True)])
    with pytest.raises(colsurf.InputError, match=r"^c: Q must be given"):
        member(3000, **SWAY).check(loads)
