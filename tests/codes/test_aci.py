"""ACI 318 and SNI 2847."""

import pytest

from colsurf import get_code
from colsurf.codes.aci import slenderness, strength, ties
from colsurf.codes.provisions import source_of_value
from tests.codes.clauses import (
    INF,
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
    refused,
    rules,
    same,
    stations,
)

ACI = "ACI 318-19"


@pytest.mark.parametrize(
    ("fc", "us", "year", "beta1"),
    [
        (3, True, 2019, 0.85),
        (5, True, 2019, 0.80),
        (9, True, 2019, 0.65),
        (20, False, 2019, 0.85),
        (35, False, 2019, 0.80),
        (54, False, 2014, 0.85 - 0.05 * 26 / 7),
        (55, False, 2014, 0.65),
        (55, False, 2011, 0.85 - 0.05 * 27 / 7),
        (70, False, 2011, 0.65),
        (37, False, 2002, 0.80),
        (35, False, 2005, 0.80),
    ],
)
def test_beta1(fc, us, year, beta1):
    same(strength.beta1(fc, us, year), beta1)


def test_modulus_of_elasticity():
    same(strength.Ec(4, True, None), 57_000 * 4000**0.5 / 1000)
    same(strength.Ec(25, False, None), 23_500)
    same(strength.Ec(4, True, 100), 33 * 1000 * 4000**0.5 / 1000)
    same(strength.Ec(25, False, 1600), 0.043 * 64_000 * 5)


@pytest.mark.parametrize(
    ("pcf", "year", "factor"),
    [
        (None, 2019, 1),
        (95, 2019, 0.75),
        (120, 2019, 0.9),
        (134, 2019, 1),
        (135, 2014, 0.75),
        (135.5, 2014, 1),
        (120, 2014, 0.75),
    ],
)
def test_lightweight_factor(pcf, year, factor):
    same(strength.lightweight_factor(pcf, year), factor)


def test_strain_limits():
    same([strength.compression_controlled_strain(each, True) for each in (0.001, 0.003)], [0.002, 0.003])
    same(strength.compression_controlled_strain(0.001, False), 0.001)
    same(strength.tension_controlled_strain(0.0025, 2019), 0.0055)
    same(strength.tension_controlled_strain(0.0025, 2014), 0.005)
    same(strength.tension_controlled_strain(0.005, 2014), 0.008)


def test_phi():
    same([strength.phi_compression(True, year) for year in (2005, 2008)], [0.70, 0.75])
    same(strength.phi_compression(False, 2008), 0.65)
    has(rules("ACI 318-25"), phi_stress=3)
    has(rules("ACI 318-25", prestress=0.5), phi_stress=None)


def test_a_column_in_si():
    expected = {
        "Ec": 4700 * 30**0.5, "eps_cu": 0.003, "stress": 25.5, "beta1": 0.85 - 0.05 * 2 / 7,
        "eps_ty": 0.002, "eps_tc": 0.005, "phi_c": 0.65, "phi_t": 0.9, "cap": 0.8, "cap_fy": 550,
        "rho_min": 0.01, "min_bars": 4, "spacing": 40, "spacing_per_diameter": 1.5, "cover": 40,
        "fy_max": 690, "fct": 0.62 * 30**0.5, "has_lightweight": True, "scope": [("least fc", 30, 17, "MPa")],
    }  # fmt: skip
    same(everything(ACI), expected)
    assert named_values(ACI) == (
        "alpha1 beta1 cap cap_fy cover eps_cu eps_tc eps_ty fct fy_max min_bars phi_c phi_t rho_max "
        "rho_min spacing spacing_per_diameter"
    )


def test_a_spiral_column_in_us_units():
    expected = {
        "Ec": 57 * 5000**0.5, "eps_cu": 0.003, "stress": 4.25, "beta1": 0.8,
        "eps_ty": 0.002, "eps_tc": 0.005, "phi_c": 0.75, "phi_t": 0.9, "cap": 0.85, "cap_fy": 80,
        "rho_min": 0.01, "min_bars": 6, "spacing": 1.5, "spacing_per_diameter": 1.5, "cover": 1.5,
        "fy_max": 100, "fct": 0.0075 * 5000**0.5, "has_lightweight": True,
        "scope": [("least fc", 5, 2.5, "ksi")],
    }  # fmt: skip
    same(everything(ACI, US, fc=5, spiral=True), expected)


def test_editions():
    has(rules("ACI 318-14", fy=500), cap_fy=None, fy_max=550, eps_tc=0.005)
    has(rules("ACI 318-14", US), cap_fy=None, fy_max=80)
    has(rules("ACI 318-19", fy=500), eps_tc=0.0055)
    has(rules("ACI 318-05", spiral=True), phi_c=0.7)
    assert [get_code(name).year for name in ("SNI 2847:2013", "SNI 2847:2019")] == [2011, 2014]
    has(rules("SNI 2847:2013", fc=55), beta1=0.85 - 0.05 * 27 / 7)
    has(rules("SNI 2847:2019", fc=55, fy=500), beta1=0.65, eps_tc=0.005)


def test_a_triangle_needs_three_bars():
    has(rules(ACI, is_triangle=True), min_bars=3)


def test_walls():
    common = {"rho_min": 0.0025, "rho_max": 0.08, "min_bars": 2, "spacing_per_diameter": 1}
    has(
        rules(ACI, wall=True),
        **common,
        spacing=25,
        spacing_max=450,
        cover=20,
        large_bar=36.5,
        large_bar_cover=40,
    )
    has(rules(ACI, US, wall=True), spacing=1, spacing_max=18, cover=0.75, large_bar=1.44, large_bar_cover=1.5)
    has(rules(ACI, wall=True, thickness=120), spacing_max=360)
    has(rules(ACI, US, wall=True, thickness=5), spacing_max=15)


def test_lightweight_concrete():
    limits = [("least fc", 30, 17, "MPa"), ("least density", 120 * PCF, 1440, "kg/m³")]
    limits.append(("greatest density", 120 * PCF, 2560, "kg/m³"))
    Ec = 0.043 * (120 * PCF) ** 1.5 * 30**0.5
    has(rules(ACI, density=120 * PCF), Ec=Ec, fct=0.9 * 0.62 * 30**0.5, scope=limits, cautions=())
    found = rules(ACI, US, density=110)
    has(found, fct=0.825 * 0.0075 * 4000**0.5)
    same(found.scope[1:], [("least density", 110, 90, "lb/ft³"), ("greatest density", 110, 160, "lb/ft³")])


def test_probable_strength():
    found = rules("ACI 318-25", probable=True)
    has(found, overstrength=1.25, eps_ty=0.0025, phi_c=1, phi_t=1, phi_stress=None, cap=None)
    has(
        rules(ACI, probable=True, prestress=3, factors={"overstrength": 1.5}),
        overstrength=1.5,
        limits_tension=False,
    )


def test_strand():
    has(rules(ACI, fy=1600, has_bars=False, prestress=0.5), eps_ty=0.002, limits_tension=True)
    has(rules(ACI, prestress=1.5, steel_ratio=0.004), rho_min=0.01, rho_max=0.08, min_bars=4)
    has(rules(ACI, prestress=1.6, steel_ratio=0.004), rho_min=0.004, rho_max=0.4, min_bars=1)
    has(rules(ACI, prestress=3.2, steel_ratio=0.004), rho_min=0.002)
    has(rules(ACI, prestress=3.2, steel_ratio=0.04), rho_min=0.01)
    has(rules(ACI, US, prestress=0.45, steel_ratio=0.004), rho_min=0.002)


def test_ties():
    same([ties.lightest_tie(bar) for bar in (32.3, 32.4)], [9.5, 12.7])
    found = get_code(ACI).ties(30)
    same([found.least(20), found.spiral(1.5)], [9.5, 0.225])
    has(found._asdict(), per_bar=16, per_tie=48, widest=INF, reach=150, spiral_fy=690, spiral_clear=(25, 75))


def test_the_cover_has_its_editions_clause_and_was_read():
    for code, clause in (("ACI 318-14", "20.6.1.3.1"), (ACI, "20.5.1.3.1"), ("ACI 318-25", "20.5.1.3.1")):
        source = source_of_value("cover", get_code(code).provisions, wall=False)
        assert (source.clause, source.grade()) == (clause, "text of ACI 318-25")
    grades = [
        source_of_value("fy_max", get_code(code).provisions, wall=False).check for code in ("ACI 318-14", ACI)
    ]
    assert grades == ["unconfirmed", "text"]


# ---- Combinations


def test_combinations_of_2011_to_2019():
    expected = [
        "1.4D",
        "1.2D+1.6L+0.5Lr",
        "1.2D+1.6L+0.5S",
        "1.2D+1.6L+0.5R",
        "1.2D+1.6Lr+1.0L",
        "1.2D+1.6Lr+0.5W",
        "1.2D+1.6S+1.0L",
        "1.2D+1.6S+0.5W",
        "1.2D+1.6R+1.0L",
        "1.2D+1.6R+0.5W",
        "1.2D+1.0W+1.0L+0.5Lr",
        "1.2D+1.0W+1.0L+0.5S",
        "1.2D+1.0W+1.0L+0.5R",
        "1.2D+1.0E+1.0L+0.2S",
        "0.9D+1.0W",
        "0.9D+1.0E",
    ]
    for code in ("ACI 318-11", "ACI 318-14", ACI, "SNI 2847:2013", "SNI 2847:2019", "AISC 360-22"):
        assert combinations(code) == expected


def test_combinations_before_2011():
    assert combinations("ACI 318-08") == [
        "1.4D",
        "1.2D+1.6L+0.5Lr",
        "1.2D+1.6L+0.5S",
        "1.2D+1.6L+0.5R",
        "1.2D+1.6Lr+1.0L",
        "1.2D+1.6Lr+0.8W",
        "1.2D+1.6S+1.0L",
        "1.2D+1.6S+0.8W",
        "1.2D+1.6R+1.0L",
        "1.2D+1.6R+0.8W",
        "1.2D+1.6W+1.0L+0.5Lr",
        "1.2D+1.6W+1.0L+0.5S",
        "1.2D+1.6W+1.0L+0.5R",
        "1.2D+1.0E+1.0L+0.2S",
        "0.9D+1.6W",
        "0.9D+1.0E",
    ]


def test_combinations_of_2025_with_the_lower_companion_live_load():
    assert combinations("ACI 318-25", companion_live=0.5) == [
        "1.4D",
        "1.2D+1.6L+0.5Lr",
        "1.2D+1.6L+0.3S",
        "1.2D+1.6L+0.5R",
        "1.2D+1.6Lr+0.5L",
        "1.2D+1.6Lr+0.5W",
        "1.2D+1.0S+0.5L",
        "1.2D+1.0S+0.5W",
        "1.2D+1.6R+0.5L",
        "1.2D+1.6R+0.5W",
        "1.2D+1.0W+0.5L+0.5Lr",
        "1.2D+1.0W+0.5L+0.3S",
        "1.2D+1.0W+0.5L+0.5R",
        "1.2D+1.0E+0.5L+0.15S",
        "0.9D+1.0W",
        "0.9D+1.0E",
    ]
    for factor in (0.49, 1.01):
        with refused("companion_live must be from 0.5 to 1"):
            combinations(ACI, companion_live=factor)


# ---- Slenderness. With βdns = 0.25, EI = 2e13/1.25.

PC = PI2 * 1.6e13 / 6000**2
GROWTH = 1 / (1 - 1e6 / (0.75 * PC))  # under 1000 kN


def test_short_column_limit():
    same(slenderness.short_column_limit(at(1, 0, -1), True), [22, 34, 40])
    same(slenderness.short_column_limit(at(-1), False), [22])


def test_the_three_stiffnesses():
    P = at(2e6, 1e5, 2e6)
    M = at(2e8, 0, 8e8)
    same(slenderness.stiffness("a", column(), P, M), [2e13] * 3)
    same(slenderness.stiffness("b", column(Ise=1e8), P, M), [3e13] * 3)
    share = (0.8 + 25 * 0.02) * (1 - 0.25 - 0.125)
    same(slenderness.stiffness("c", column(Ast=4000), P, M), [share * 5e13, 0.875 * 5e13, 0.35 * 5e13])


def test_the_third_stiffness_takes_the_minimum_moment_and_came_in_2008():
    share = (0.8 + 25 * 0.01) * (1 - 27 / 400 - 0.5 * 4 / 8)
    has(answer("ACI 318-08", column(3000, Ast=2000), actions(4e6), EI="c"), EI=share * 5e13 / 1.25)
    share = (0.8 + 25 * 0.01) * (1 - 100 / 400 - 0.5 * 4 / 8)
    has(answer(ACI, column(3000, Ast=2000), actions(4e6, 4e8), EI="c"), EI=share * 5e13 / 1.25)
    with refused('this code has no third formula for EI; choose "a" or "b"'):
        answer("ACI 318-05", column(), actions(1e6), EI="c")


def test_cm_had_a_floor():
    same(slenderness.moment_gradient_factor(at(0.5, -1), 2008), [0.8, 0.4])
    same(slenderness.moment_gradient_factor(at(0.5, -1), 2011), [0.8, 0.2])


def test_minimum_moment():
    has(answer(ACI, column(), actions(1e6)), Mmin=27e6)
    has(answer(ACI, column(units=US, h=20), actions(100)), Mmin=120)


def test_k_is_the_charts():
    assert [k_of(ACI, 0, 0, True), k_of(ACI, 0, INF, False)] == pytest.approx([0.5, 2])


def test_a_braced_member():
    found = answer(ACI, column(), actions(1e6, 1e8, 5e7))
    delta = 0.8 * GROWTH
    moments = stations(1e8, 5e7, (1e8, delta * 1e8))
    has(found, plain=moments, least=moments, slender=True, buckling=1e6 / (0.75 * PC))
    has(found, slenderness=60, limit=28, EI=1.6e13, Pc=PC, Cm=0.8, delta=delta, Mmin=27e6, Mc=delta * 1e8)
    has(
        found,
        limits={"unstable": 0, "1.4 limit": delta / 1.4},
        working="slenderness limit EI Pc Cm delta Mmin Mc",
    )
    has(answer(ACI, column(), actions(1e6, 1e8, 5e7), radius="approximate"), slenderness=50)


def test_a_short_member_or_one_in_tension_is_left_as_it_is():
    for member, P in ((column(2200), 1e6), (column(), 0), (column(), -1e5)):
        found = answer(ACI, member, actions(P, 1e7, 1e7))
        has(found, slender=False, least=stations(1e7, 1e7, 1e7), delta=1, buckling=0)
        has(found, limits={"unstable": 0, "1.4 limit": 1 / 1.4})
    has(answer(ACI, column(), actions(0.5, 1e7, 1e7)), slender=True)
    has(answer(ACI, column(2200), actions(1e6)), Mc=0)


def test_under_the_minimum_moment():
    load = actions(1e6, 2e7, 1e7)
    found = answer(ACI, column(), load)
    has(found, plain=stations(2e7, 1e7, (2e7, 0.8 * GROWTH * 2e7)), Cm=1, delta=GROWTH)
    has(found, least=stations(2e7, 1e7, either_way(GROWTH * 27e6)))
    has(found, limits={"unstable": 0, "1.4 limit": GROWTH / 1.4})
    has(answer(ACI, column(), load, Cm_at_minimum="ends"), Cm=0.8, Mc=0.8 * GROWTH * 27e6)
    has(answer(ACI, column(), actions(1e6, 27e6, 13.5e6)), Cm=0.8)


def test_from_2025_only_the_end_moments_are_limited():
    load = actions(1e6, 5e7, 1e8)
    has(answer("ACI 318-25", column(), load), limits={"unstable": 0, "1.4 limit": 1 / 1.4})
    everywhere = {"unstable": 0, "1.4 limit": 0.8 * GROWTH / 1.4}
    has(answer("ACI 318-25", column(), load, limit="everywhere"), limits=everywhere)
    has(answer("ACI 318-08", column(), load), limits=everywhere)


def test_past_its_buckling_load_a_member_is_unstable():
    found = answer(ACI, column(), actions(0.76 * PC, 2e8, 2e8))
    has(
        found,
        Mc=INF,
        delta=INF,
        least=stations(2e8, 2e8, 2e8),
        limits={"unstable": INF, "1.4 limit": 1 / 1.4},
    )


def test_sway_by_the_stability_index():
    member = column(k=1.5, braced=False)
    found = answer(ACI, member, actions(1e6, 1e8, 5e7, (4e7, -4e7), storey={"Q": 0.2}))
    delta = (0.6 + 0.4 * 4 / 11) * GROWTH
    has(found, least=stations((1e8, 1.1e8), (4e7, 5e7), (1.1e8, delta * 1.1e8)), slenderness=90, limit=22)
    has(found, delta_s=1.25, Pc_sway=PI2 * 2e13 / 9000**2, Pc=PC)
    has(found, limits={"Q over 1/3": 0.6, "unstable": 0, "1.4 limit": delta * 1.1 / 1.4})
    has(answer(ACI, member, actions(-1e5, 1e8, 5e7, (4e7, 0), storey={"Q": 0.2})), slender=True, buckling=0.2)
    has(answer(ACI, member, actions(1e6, 1e8, 5e7, storey={"Q": 1})), Mc=INF)


def test_sway_by_the_storeys_sums():
    member = column(k=1.5, braced=False)
    storey = {"sum_P_ratio": 9, "sum_Pc_ratio": 12}
    Pc = PI2 * 2e13 / 1.5 / 9000**2
    found = answer(ACI, member, actions(5e5, 1e8, 5e7, storey=storey), sustained_shear=0.5)
    has(found, Pc_sway=Pc, delta_s=1 / (1 - 5e5 / Pc))
    assert list(found["limits"]) == ["unstable", "1.4 limit"]
    with pytest.raises(ValueError, match="data: Q; or sum_P and"):
        answer(ACI, member, actions(5e5))


def test_a_short_sway_member_is_not_magnified():
    for storey in ({"Q": 0.2}, {"sum_P": 1, "sum_Pc": 2}):
        has(answer(ACI, column(2200, braced=False), actions(1e6, 1e8, 0, (1e8, 0), storey=storey)), delta_s=1)


def test_the_limits_before_2008():
    member = column(k=1.5, braced=False, sustained=0.5)
    found = answer("ACI 318-05", member, actions(1e6, 1e8, 5e7, storey={"Q": 0.2}))
    limits = {
        "Q over 1/3": 0.6,
        "delta_s over 2.5": 1 / 0.7 / 2.5,
        "unstable": 0,
        "slenderness over 100": 0.9,
    }
    has(found, limits=limits)
    assert "delta_s over 2.5" not in answer("ACI 318-08", member, actions(1e6, storey={"Q": 0.2}))["limits"]
    same(slenderness.slenderness_limit(at(120, 120), at(0, 0.5)), {"slenderness over 100": [0, 1.2]})
    found = slenderness.gravity_sway_limit(at(0.25, 0.25), 0.25, at(0, 1))
    same(found, {"delta_s over 2.5": [1 / 0.75 / 2.5, 1 / 0.6 / 2.5]})
