"""A member's check, against hand calculations."""

import numpy as np
import pandas as pd
import pytest
import slender

import colsurf
from colsurf.member.trials import Trials, worst_of_each
from tests.helpers.code_names import AASHTO, ACI, AS, EC2
from tests.helpers.member_checks import ENCASED, NO_SWAY, SWAY, SWAYING, TUBE, result_of, row_of
from tests.helpers.small_sections import checked, circle, doubts, ell, member, one, square, surface_of

pytestmark = pytest.mark.unit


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
        | {"M_top_sway": 40, "M_bottom_sway": -30, "P_sway": 100, "M_max": 100, "end_ratio": -0.5}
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
        | {"M_top_design": top, "M_bottom_design": -bottom, "M_span_design": top}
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
        "[sway] it is assumed that no axial load comes from lateral load, so no axial load is amplified; if "
        "it is read the other way, load 0 fails with a ratio of "
        f"{checked(held, one(7500, 0, 0, **NO_SWAY), storey={'Q': 0.17}).ratio.item():.3f}; give service "
        "loads, or a column P_sway"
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


def test_the_biaxial_formula_is_for_each_load_with_two_moments():
    loads = pd.DataFrame({"P": 2500, "Mx": 90, "My": [90, 0]})
    assert result_of(member(2000, square(AS)), loads, sustained=0.7).values["rule"].tolist() == ["10.6.4", ""]


def test_each_axis_has_its_own_storey():
    row = row_of(member(3000, **SWAY), SWAYING, storey={"Q": (0.2, 0.1)})
    assert (row["Q_x"], row["Q_y"]) == (0.2, 0.1)


def test_a_trial_with_no_ratio_is_the_worst():
    batches = [Trials(np.array([0]), station, np.zeros((3, 1))) for station in (0, 1)]
    assert worst_of_each(batches, np.array([0.5, np.nan]), 1).tolist() == [1]


def test_dead_and_live_load_give_AS_3600_its_own_limit():
    held = member(2000, square(AS))
    loads = one(1500, 50, 50, sustained=0.78)
    assert [row_of(held, each)["phi_c"] for each in (loads, loads.assign(P_dead=78, P_live=22))] == [
        0.6,
        0.65,
    ]
