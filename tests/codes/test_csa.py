"""CSA A23.3."""

import pytest

from colsurf import get_code
from colsurf.codes.csa import slenderness, strength, ties
from tests.codes.clauses import (
    INF,
    KSI,
    PCF,
    PI2,
    US,
    actions,
    answer,
    at,
    column,
    combinations,
    either_way,
    everything,
    has,
    k_of,
    named_values,
    rules,
    same,
    stations,
)

CSA = "CSA A23.3-19"


def test_the_stress_block():
    same([strength.alpha1(40), strength.alpha1(130)], [0.79, 0.67])
    same([strength.beta1(40), strength.beta1(130)], [0.87, 0.67])


def test_the_simple_modulus_holds_only_to_40_mpa():
    same(strength.Ec(40, None), 4500 * 40**0.5)
    same(strength.Ec(40.96, None), 3300 * 6.4 + 6900)
    same(strength.Ec(25, 1840), 23_400 * 0.8**1.5)
    has(rules(CSA, US, fc=25 / KSI, density=1840 / PCF), Ec=23_400 * 0.8**1.5 / KSI)


def test_the_axial_cap():
    same([strength.axial_cap(False, False, h) for h in (200, 400)], [0.6, 0.8])
    same([strength.axial_cap(False, True, h) for h in (200, 400)], [0.55, 0.75])
    has(rules(CSA, spiral=True), cap=0.9, min_bars=6)
    has(rules(CSA, factors={"h": 250}), cap=0.7)


def test_a_column_in_si():
    expected = {
        "Ec": 4500 * 30**0.5, "eps_cu": 0.0035, "stress": 0.805 * 30, "beta1": 0.895,
        "concrete_factor": 0.65, "fy_factor": 0.85, "Es_factor": 0.85, "eps_ty": 0.002, "eps_tc": 0.005,
        "cap": 0.8, "rho_full": 0.01, "rho_reduced": 0.005, "rho_min": 0.01, "min_bars": 4,
        "spacing": 30, "spacing_per_diameter": 1.4, "cover": 30, "cover_per_diameter": 1, "fy_max": 500,
        "fct": 0.6 * 30**0.5, "scope": [("least fc", 30, 20, "MPa"), ("greatest fc", 30, 80, "MPa")],
    }  # fmt: skip
    same(everything(CSA), expected)
    same(everything("CSA A23.3-14"), expected)
    assert named_values(CSA) == (
        "alpha1 beta1 cap cover cover_per_diameter eps_cu fct fy_max h min_bars phi_c phi_s rho_full "
        "rho_max rho_min rho_reduced spacing spacing_per_diameter"
    )
    has(rules(CSA, factors={"rho_min": 0.007}), rho_reduced=0.007)


def test_a_column_in_us_units():
    found = rules(CSA, US, fc=25 / KSI, thickness=10)
    has(found, Ec=22_500 / KSI, stress=0.8125 * 25 / KSI, beta1=0.9075, cap=0.708, fct=3 / KSI)
    has(found, spacing=30 / 25.4, cover=30 / 25.4, fy_max=500 / KSI)


def test_walls():
    has(rules(CSA, wall=True), rho_min=0.0015, rho_full=None, min_bars=2, spacing_max=500, cover=20, cap=0.75)
    has(rules(CSA, US, wall=True, thickness=6), spacing_max=18, cover=20 / 25.4)


def test_ties():
    same([ties.lightest_tie(bar) for bar in (30, 55)], [9, 11.3])
    same([ties.min_spiral(each) for each in (1.5, 3)], [0.225, 0.5 * 2**1.4])
    found = get_code(CSA).ties(50)
    same([found.least(30), found.spiral(1.5)], [9, 0.225])
    has(found._asdict(), per_bar=16, per_tie=48, factor=1, spiral_fy=500)
    same(get_code(CSA).ties(50.5).factor, 0.75)


def test_combinations():
    assert (
        combinations(CSA, use="ordinary")
        == combinations(CSA)
        == [
            "1.4D",
            "1.25D+1.5L+1.0S+1.5Lr+1.0R",
            "1.25D+1.5L+0.4W+1.5Lr",
            "0.9D+1.5L+1.0S+1.5Lr+1.0R",
            "0.9D+1.5L+0.4W+1.5Lr",
            "1.25D+1.5S+1.0L+1.0Lr+1.5R",
            "1.25D+1.5S+0.4W+1.5R",
            "0.9D+1.5S+1.0L+1.0Lr+1.5R",
            "0.9D+1.5S+0.4W+1.5R",
            "1.25D+1.4W+0.5L+0.5Lr",
            "1.25D+1.4W+0.5S+0.5R",
            "0.9D+1.4W+0.5L+0.5Lr",
            "0.9D+1.4W+0.5S+0.5R",
            "1.0D+1.0E+0.5L+0.25S+0.5Lr+0.25R",
        ]
    )


def test_combinations_for_storage():
    assert combinations(CSA, use="storage") == [
        "1.4D",
        "1.25D+1.5L+1.0S+1.5Lr+1.0R",
        "1.25D+1.5L+0.4W+1.5Lr",
        "0.9D+1.5L+1.0S+1.5Lr+1.0R",
        "0.9D+1.5L+0.4W+1.5Lr",
        "1.25D+1.5S+1.5L+1.5Lr+1.5R",
        "1.25D+1.5S+0.4W+1.5R",
        "0.9D+1.5S+1.5L+1.5Lr+1.5R",
        "0.9D+1.5S+0.4W+1.5R",
        "1.25D+1.4W+1.0L+1.0Lr",
        "1.25D+1.4W+0.5S+0.5R",
        "0.9D+1.4W+1.0L+1.0Lr",
        "0.9D+1.4W+0.5S+0.5R",
        "1.0D+1.0E+1.0L+0.25S+1.0Lr+0.25R",
    ]


# ---- Slenderness. 1500 kN is a quarter of f'c Ag.

PC = PI2 * 1.6e13 / 6000**2
GROWTH = 1 / (1 - 1.5e6 / (0.75 * PC))


def test_short_column_limit():
    same(
        slenderness.short_column_limit(at(1, -0.25, -1, 1), at(0.25, 0.25, 0.25, 0), True), [30, 55, 60, INF]
    )
    same(slenderness.short_column_limit(at(1), at(0.25), False), [0])


def test_small_clauses():
    same([slenderness.stiffness(each, column(Ise=1e8)) for each in "ab"], [2e13, 3e13])
    same(slenderness.moment_gradient_factor(at(0.5, -1)), [0.8, 0.4])
    same(slenderness.along_length_limit(at(0.25, 0)), [70, INF])
    same(slenderness.slenderness_limit(at(120, 120), at(0, 0.5)), {"slenderness over 100": [0, 1.2]})
    has(answer(CSA, column(units=US, h=20), actions(100)), Mmin=100 * (15 / 25.4 + 0.6))
    assert [k_of(CSA, 0, 0, True), k_of(CSA, 0, INF, False)] == pytest.approx([0.5, 2])


def test_a_braced_member():
    load = actions(1.5e6, 1e8, 5e7)
    found = answer(CSA, column(), load)
    delta = 0.8 * GROWTH
    moments = stations(1e8, 5e7, (1e8, delta * 1e8))
    has(found, plain=moments, least=moments, slender=True, buckling=1.5e6 / (0.75 * PC))
    has(found, slenderness=60, limit=40, EI=1.6e13, Pc=PC, Cm=0.8, delta=delta, Mmin=40.5e6, Mc=delta * 1e8)
    has(found, limits={"unstable": 0, "slenderness over 100": 0.6})
    has(answer(CSA, column(Ise=1e8), load, radius="approximate", EI="a"), slenderness=50, EI=1.6e13)
    has(answer(CSA, column(4000), load), slender=False, delta=1, buckling=0)
    has(answer(CSA, column(), actions(0.76 * PC, 2e8, 2e8)), Mc=INF)


def test_under_the_minimum_moment():
    load = actions(1.5e6, 2e7, 1e7)
    found = answer(CSA, column(), load)
    has(found, limit=30, Cm=1, least=stations(2e7, 1e7, either_way(GROWTH * 40.5e6)))
    has(found, plain=stations(2e7, 1e7, (2e7, 0.8 * GROWTH * 2e7)))
    has(answer(CSA, column(), load, Cm_at_minimum="ends"), Mc=0.8 * GROWTH * 40.5e6)
    has(answer(CSA, column(), actions(1.5e6, 40.5e6, 20.25e6)), limit=40, Cm=0.8)
    has(answer(CSA, column(3000), load), Mc=2e7)
    has(answer(CSA, column(3000), actions(1.5e6)), Mc=0)


def test_a_sway_member_has_no_minimum_and_only_a_long_one_is_magnified_along_its_length():
    load = actions(1.5e6, 1.9e7, 1.9e7, (1.9e7, 1.9e7), storey={"Q": 0.2})
    found = answer(CSA, column(7000, 1.2, False), load)
    has(
        found,
        delta_s=1 / 0.76,
        along_limit=70,
        delta=1,
        Mc=2.5e7,
        buckling=0.24,
        Pc_sway=PI2 * 2e13 / 8400**2,
    )
    limits = {
        "Q over 1/3": 0.6,
        "delta_s over 2.5": 1 / 0.7 / 2.5,
        "unstable": 0,
        "slenderness over 100": 0.84,
    }
    has(found, limits=limits)
    has(answer(CSA, column(7200, 1.2, False), load), delta=1 / (1 - 1.5e6 / (0.75 * PI2 * 1.6e13 / 7200**2)))
    has(answer(CSA, column(7000, 1.2, False), actions(1.5e6, storey={"Q": 0.9})), Mc=INF)


def test_the_check_under_gravity_has_the_creep_of_the_axial_load():
    member = column(k=1.5, braced=False, sustained=1)
    Pc = PI2 * 2e13 / 1.25 / 9000**2
    load = actions(5e5, storey={"sum_P_ratio": 9, "sum_Pc_ratio": 12})
    found = answer(CSA, member, load, sustained_shear=0.25)
    has(found, Pc_sway=Pc, delta_s=1 / (1 - 5e5 / Pc))
    same(found["limits"]["delta_s over 2.5"], 1 / (1 - 1.6 * 5e5 / Pc) / 2.5)
    same(slenderness.gravity_sway_limit(at(0.25), 0.25, at(0)), {"delta_s over 2.5": [1 / 0.75 / 2.5]})
    with pytest.raises(ValueError, match="data: Q; or sum_P and"):
        answer(CSA, member, actions(5e5))
