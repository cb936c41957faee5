"""The steps that the methods for slender members share."""

import numpy as np
import pytest

from colsurf.codes import BUILT_IN
from colsurf.codes.slender import length, magnifier, method
from tests.codes.clauses import (
    INF,
    PI2,
    STEEL,
    actions,
    answer,
    at,
    column,
    first,
    k_of,
    refused,
    same,
    stations,
)


@pytest.mark.parametrize(
    ("top", "bottom", "braced", "sway"),
    [(0, 0, 0.5, 1), (1, 1, 0.7743, 1.3173), (0, INF, 0.6992, 2), (INF, 0, 0.6992, 2)],
)
def test_the_charts_checks(top, bottom, braced, sway):
    found = [length.chart_k(top, bottom, each) for each in (True, False)]
    assert found == pytest.approx([braced, sway], abs=5e-5)


def test_k_solves_the_charts_equations():
    u = np.pi / length.chart_k(0.7, 3, True)
    assert 2.1 / 4 * u**2 + 1.85 * (1 - u / np.tan(u)) + 2 * np.tan(u / 2) / u == pytest.approx(1, abs=1e-9)
    u = np.pi / length.chart_k(0.7, 3, False)
    assert (2.1 * u**2 - 36) / 22.2 == pytest.approx(u / np.tan(u), abs=1e-9)


def test_two_pins():
    assert length.chart_k(INF, INF, True) == pytest.approx(1)
    with refused("a sway member with two pinned ends is a mechanism; restrain one, or brace it"):
        length.chart_k(INF, length.PINNED, False)


def test_a_recommended_k_moves_as_the_charts_does():
    table = length.FixedEnd(1.2, 2.2)
    same(length.recommended_k(0.1, 1, False, table), length.chart_k(0.1, 1, False))
    assert length.recommended_k(0.09, INF, False, table) == pytest.approx(2.2)
    for ends in ((0, 3), (3, 0)):
        assert length.recommended_k(*ends, False, table) == pytest.approx(length.chart_k(0, 3, False) + 0.2)
    share = (length.chart_k(0, 3, True) - 0.5) / 0.19916
    assert length.recommended_k(0, 3, True, length.FixedEnd(0.7, 0.8)) == pytest.approx(
        0.7 + 0.1 * share, abs=1e-5
    )


def test_a_columns_lengths():
    sway = column(1000, 2, False, k_braced=0.8)
    same([sway.radius, sway.effective_length[0], sway.braced_length[0]], [100, 2000, 800])
    same(column(1000, 0.7, k_braced=0.8).braced_length[0], 700)


def test_the_radius_of_gyration():
    found = [
        magnifier.radius_of_gyration(column(h=500, shape=each), "approximate")
        for each in ("rectangle", "circle", "other")
    ]
    same(found, [150, 125, 100])
    same(
        [
            magnifier.radius_of_gyration(column(h=500, shape=each), "gross")
            for each in ("rectangle", "circle")
        ],
        [100, 100],
    )


def test_the_magnifier():
    same(magnifier.euler_load(8, 2), 2 * PI2)
    same(magnifier.magnifier(0.6, at(0.2, 0.7, 1, 1.5)), [1, 2, INF, INF])
    same(magnifier.one_if_unstable(at(2, INF)), [2, 1])
    same(magnifier.nearness_to_buckling(at(0.5, 0.1), 1.25), [0.5, 0.2])


def test_the_storeys_data():
    def ratio(**storey):
        return first(magnifier.storey_load_ratio(actions(10, storey=storey), 100))

    same(
        [ratio(sum_P=0.5, sum_Pc=2), ratio(sum_P_ratio=3, sum_Pc_ratio=2), ratio(sum_P=30, sum_Pc_ratio=2)],
        [0.25, 0.15, 0.15],
    )
    same([ratio(sum_P=-5, sum_Pc=2), ratio(sum_P=5, sum_Pc=0)], [0, INF])
    for storey in ({"sum_P": 1}, {"sum_Pc": 1}):
        with refused(
            "a sway member needs its storey's data: sum_P and sum_Pc; or sum_P_ratio and sum_Pc_ratio "
            "(--storey-data). If the moments already include P-Δ, check it as braced"
        ):
            ratio(**storey)
    given = ({"Q": 1}, {"Q": 1, "sum_P": 1}, {"Q": 1, "sum_P_ratio": 1}, {})
    assert [magnifier.has_only_Q(actions(1, storey=each)) for each in given] == [True, False, False, False]


def test_sway_can_widen_moments_of_unknown_shape_either_way():
    swayed = magnifier.after_sway(actions(1, 100, 50, (40, -80), along=(50, 120)), 1.25)
    same([first(swayed.ends), first(swayed.along)], [[110, 30], [30, 140]])


def by_parts(*given, braced=False, delta=1.2, delta_s=1.5, **more):
    return first(magnifier.magnified_by_parts(actions(1, *given, **more), braced, np.full(3, delta), delta_s))


def test_each_part_counts_as_positive_in_the_span():
    same(by_parts(60, 20, (-40, 10)), stations(60, (20, 27), (-180, 180)))
    same(by_parts(100, 30, (40, 10)), stations((100, 132), (30, 39), (65, 132)))
    same(by_parts(-0.5, 0, braced=True)[2], (-0.6, -0.25))
    same(by_parts(0.5, 0, braced=True)[2], (0.25, 0.6))
    same(by_parts(100, 30, (40, 10), braced=True, delta_s=1), stations(100, 30, (65, 120)))


def test_moments_that_are_not_told_apart_take_the_greater_magnifier():
    same(by_parts(100, 50, (100, 50), delta=2), stations((100, 200), (50, 100), (75, 200)))
    same(by_parts(100, 50, (100, 50))[0], (100, 150))


def test_moments_of_unknown_shape_by_parts():
    same(by_parts(100, 30, (40, 10), along=(30, 150))[2], (18, 192))
    same(by_parts(100, 30, (40, 10), along=(30, 150), delta=2)[2], (30, 300))


def test_the_ratio_of_the_end_moments():
    ends = np.array([[100, -50, 0, 100], [50, 100, 0, -100]])
    same(method.end_ratio(ends, np.array([False, False, False, True])), [0.5, -0.5, 1, 1])


def test_the_larger_end():
    ends = np.array([[100, 50, 100, -100, 100], [-50, -100, -100.05, 99.95, -99.85]])
    same(method.larger_end(ends), [[100, -100, -100.05, -100, 100], [100, -100, 100, 99.95, 100]])


def test_the_equivalent_moment():
    same(first(method.equivalent(actions(1, 100, 50))), [80, 80])
    same(first(method.equivalent(actions(1, 100, -90))), [40, 40])
    same(first(method.equivalent(actions(1, 90, 40), 10)), [80, 80])
    same(first(method.equivalent(actions(1, 90, 40, along=(40, 120)), 10)), [50, 130])


def test_an_interval_grows_only_away_from_zero():
    moments = np.array([[-10, 0.5, -20, 0], [20, 20, -0.5, 0]])
    same(method.outward(moments, 2, 1), [[-21, 0.5, -41, -1], [41, 41, -0.5, 1]])
    same(method.outward(moments, 2)[1], [40, 40, -0.5, 0])


def test_an_interval_is_widened_to_a_minimum_only_where_there_is_one():
    same(method.at_least(np.array([[0.1, 5, -9], [0.2, 6, 1]]), at(0.5, 0, 2)), [[-0.5, 5, -9], [0.5, 6, 2]])


# ---- What holds for every method

METHODS = [name for name, code in BUILT_IN.items() if code.slenderness()]


@pytest.mark.parametrize("code", METHODS)
@pytest.mark.parametrize("braced", [True, False])
def test_a_member_far_past_buckling_is_unstable(code, braced):
    member = column(20_000, braced=braced, steel=STEEL)
    load = actions(5e6, 3e8, 3e8, (1e8, 1e8), storey={"sum_P_ratio": 1, "sum_Pc_ratio": 1})
    found = answer(code, member, load)
    assert (found["limits"]["unstable"], found["Mc"]) == (INF, INF)
    assert np.isfinite(found["least"]).all()


@pytest.mark.parametrize("code", [name for name in METHODS if not name.startswith("EN")])
def test_joints_of_known_stiffness_go_by_the_chart(code):
    assert [k_of(code, 1, 1, braced) for braced in (True, False)] == pytest.approx([0.7743, 1.3173], abs=5e-5)


@pytest.mark.parametrize(
    ("code", "buckling_share", "max_braced_Q", "limits"),
    [
        ("ACI 318-19", 0.75, 0.05, [1.4, 2.5]),
        ("CSA A23.3-19", 0.75, 0.05, [2.5]),
        ("AS 3600:2018", 1, 0.05, [1.5]),
        ("IS 456:2000", 1, 0.04, []),
        ("AASHTO LRFD 9", 0.75, 0.05, []),
        ("AISC 360-22", 0.64, 0.05, [1.5]),
    ],
)
def test_what_a_method_tells_the_member_and_the_report(code, buckling_share, max_braced_Q, limits):
    found = BUILT_IN[code].slenderness()
    assert (found.buckling_share, found.max_braced_Q) == (buckling_share, max_braced_Q)
    assert [limit for _, limit in found.LIMITS.values()] == limits
    assert found.cracked == {"columns": 0.7, "beams": 0.35}
