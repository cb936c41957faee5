"""Rounding, negligible moments, and the axes of a round member."""

import numpy as np
import pandas as pd
import pytest

from colsurf.member.ratios import Checked, _angles, _worse_of
from colsurf.member.setting import Setting
from colsurf.member.stations import stations_of
from tests.helpers.code_names import AASHTO, ACI, EC2
from tests.helpers.member_checks import SWAY, result_of, row_of
from tests.helpers.small_sections import ENDS, checked, circle, ell, member, one, square

pytestmark = pytest.mark.unit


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
    assert (opposite["end_ratio_x"], opposite["M_max_y"]) == pytest.approx((-1, 0))
    about_x = row_of(member(4200, circle()), one(1500, 100, -100), sustained=0.7)
    assert opposite["strength_ratio"] == pytest.approx(about_x["strength_ratio"])
    assert np.sin(np.radians(opposite["axis"] - angle)) == pytest.approx(0, abs=1e-9)
    assert row([0, 100, 0])["M_max_y"] == row([0, 100])["M_max_y"] == row([100, 0])["M_max_y"] == 0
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


def test_the_axes_that_a_round_member_is_tried_about():
    stations = stations_of(one(900, 50, 0, My_top=0, My_bottom=50))
    held = member(3000, circle())
    setting = Setting(
        held.method, held.restraint, np.zeros(1), {"Q": np.full((2, 1), np.nan)}, False, np.zeros(1)
    )
    assert np.ravel(_angles(circle(), stations, setting)) == pytest.approx([0, 90, 45])


def test_negligible_moments_act_in_both_senses():
    """The L is stronger one way, and AASHTO has no minimum moment to hide that."""
    plus, minus = (row_of(member(4000, ell(AASHTO)), one(2500, M, M), sustained=0.5) for M in (1.5, -1.5))
    assert plus["strength_ratio"] == pytest.approx(minus["strength_ratio"])
