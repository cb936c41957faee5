"""AASHTO LRFD."""

import pytest

from colsurf import get_code
from colsurf.codes.aashto import slenderness, strength
from colsurf.loads.cases import kind_of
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
    everything,
    has,
    k_of,
    lasting,
    named_values,
    rules,
    same,
    stations,
)

AASHTO = "AASHTO LRFD 9"


def test_the_stress_block_and_the_strain_limits():
    same([strength.alpha1(fc) for fc in (8, 12, 16)], [0.85, 0.81, 0.75])
    same([strength.beta1(fc) for fc in (3, 6, 9)], [0.85, 0.75, 0.65])
    same([strength.compression_controlled_strain(fy) for fy in (40, 80, 110)], [0.002, 0.003, 0.004])
    same([strength.tension_controlled_strain(fy) for fy in (70, 80, 110)], [0.005, 0.0056, 0.008])


def test_a_column_in_us_units():
    expected = {
        "Ec": 120_000 * 0.145**2 * 4**0.33, "eps_cu": 0.003, "stress": 3.4, "beta1": 0.85,
        "eps_ty": 0.002, "eps_tc": 0.005, "phi_c": 0.75, "phi_t": 0.9, "phi_extreme": 0.9, "cap": 0.8,
        "rho_min": 0.009, "min_bars": 4, "min_diameter": 0.625, "spacing": 1.5, "spacing_per_diameter": 1.5,
        "cover": 1.5, "fy_max": 100, "fct": 0.48,
        "scope": [("least fc", 4, 2.4, "ksi"), ("greatest fc", 4, 15, "ksi")],
    }  # fmt: skip
    same(everything(AASHTO, US), expected)
    assert named_values(AASHTO) == (
        "alpha1 beta1 cap cover eps_cu eps_tc eps_ty fct fy_max min_bars min_diameter phi_c phi_extreme "
        "phi_t phi_w rho_max rho_min spacing spacing_per_diameter"
    )


def test_a_spiral_column_in_si():
    found = rules(AASHTO, fc=6.25 * KSI, fy=80 * KSI, spiral=True, is_round=True, density=120 * PCF)
    has(
        found,
        Ec=120_000 * 0.12**2 * 6.25**0.33 * KSI,
        beta1=0.7375,
        eps_ty=0.003,
        eps_tc=0.0056,
        fct=0.6 * KSI,
    )
    has(found, cap=0.85, min_bars=6, min_diameter=15.875, spacing=38.1, cover=38.1, fy_max=100 * KSI)
    has(rules(AASHTO, US, fc=15, fy=22), rho_min=0.08)


def test_a_thin_walled_box():
    same([strength.hollow_section_factor(each) for each in (15, 20, 30)], [1, 0.875, 0.75])
    found = rules(AASHTO, hollow=25)
    has(found, phi_c=0.5625, phi_t=0.675, phi_extreme=0.675)
    same(found.scope[2], ("greatest slenderness of a wall", 25, 35, "1"))


def test_combinations():
    always = "1.0WA+1.0FR"
    permanent = ["1.25D+1.5DW", "1.25D+0.65DW", "0.9D+1.5DW", "0.9D+0.65DW"]
    assert combinations(AASHTO) == [
        *(f"{each}+1.75L+1.75BR+1.75CE+1.75PL+{always}+0.5TU" for each in permanent),  # Strength I
        *(f"{each}+1.0W+{always}+0.5TU" for each in permanent),  # III
        *(f"{each}+1.35L+1.35BR+1.35CE+1.35PL+1.0W+1.0WL+{always}+0.5TU" for each in permanent),  # V
        f"1.5D+1.5DW+{always}+0.5TU",  # IV
        f"1.5D+0.65DW+{always}+0.5TU",
        f"1.0D+1.0DW+1.0E+0.5L+0.5BR+0.5CE+0.5PL+{always}",  # Extreme Event I
        f"1.0D+1.0DW+1.0CT+0.5L+0.5BR+0.5CE+0.5PL+{always}",  # II
    ]
    chosen = combinations(AASHTO, gamma_EQ=0, gamma_TU=1)
    assert chosen[-3:-1] == [f"1.5D+0.65DW+{always}+1.0TU", f"1.0D+1.0DW+1.0E+{always}"]


def test_its_own_names_for_cases():
    names = {
        "DC": "D",
        "DW2": "DW",
        "LL+IM": "L",
        "BR": "BR",
        "CE": "CE",
        "LS": "PL",
        "WS X": "W",
        "WL": "WL",
    }
    names |= {"WA": "WA", "FR": "FR", "TU+": "TU", "TU-": "TU", "CV": "CT", "EQ": "E"}
    assert {name: kind_of(name, get_code(AASHTO).loading().KINDS) for name in names} == names


def test_wind_on_the_traffic_needs_the_traffic():
    admits = get_code(AASHTO).loading().admits
    assert not admits({"W", "WL"}, {"W", "WL", "L"})
    assert not admits({"WL"}, {"W", "L"})
    assert admits({"W", "WL", "L"}, {"W", "WL", "L"})
    assert admits({"W"}, {"W", "WL", "L"})
    assert admits({"WL"}, {"WL", "L"})  # it is the only wind
    assert admits({"WL"}, {"W", "WL"})


# ---- Slenderness. Both formulas give EI = 2e13 before creep.

PE = PI2 * 1.6e13 / 6000**2
GROWTH = 1 / (1 - 1e6 / (0.75 * PE))


def test_named_ends():
    found = [k_of(AASHTO, 0, other, braced) for braced in (True, False) for other in (0, INF)]
    assert found == pytest.approx([0.65, 0.8, 1.2, 2.1])


def test_small_clauses():
    same(slenderness.short_column_limit(at(1, -1), True), [22, 46])
    same([slenderness.stiffness(column(Ise=Ise), 1) for Ise in (0, 1e8)], [1e13, 1.5e13])
    same(slenderness.slenderness_limit(at(120, 120), at(0, 0.5)), {"slenderness over 100": [0, 1.2]})
    has(answer(AASHTO, column(), actions(1e6, 1e8, -1e8)), Cm=0.4)
    has(answer(AASHTO, column(), actions(1e6, 1e8, -1e8), least_Cm=0), Cm=0.2)


def test_a_braced_member():
    found = answer(AASHTO, column(), actions(1e6, 1e8, 5e7))
    delta = 0.8 * GROWTH
    moments = stations(1e8, 5e7, (7.5e7, delta * 1e8))
    has(found, plain=moments, least=moments, slender=True, buckling=1e6 / (0.75 * PE), doubts=[])
    has(found, slenderness=60, limit=28, beta_d=0.25, EI=1.6e13, Pc=PE, Cm=0.8, delta=delta, Mc=delta * 1e8)
    has(found, limits={"unstable": 0, "slenderness over 100": 0.6})
    has(answer(AASHTO, column(), actions(0.76 * PE, 1e8)), Mc=INF, doubts=[])


def test_when_it_is_slender():
    cases = ((2200, 0.5), (2190, 1e6), (6000, 0))
    assert [answer(AASHTO, column(length), actions(P))["slender"] for length, P in cases] == [
        True,
        False,
        False,
    ]
    has(answer(AASHTO, column(2190), actions(1e6)), buckling=0)


def test_creep_goes_by_the_moment():
    member = column(sustained=0.9)
    load = actions(1e6, 1e8, 1e8, sustained=lasting(moment_ratio=0.25))
    has(answer(AASHTO, member, load), EI=1.6e13)
    has(answer(AASHTO, member, load, beta_d="greater"), EI=2e13 / 1.9)
    has(answer(AASHTO, column(sustained=0.1), load, beta_d="greater"), EI=1.6e13)


@pytest.mark.parametrize(("share", "doubts"), [(0.99, []), (1.01, ["stability"])])
def test_buckling_under_the_creep_of_the_axial_load_is_a_doubt(share, doubts):
    P = share * 0.75 * PI2 * 1e13 / 6000**2
    has(
        answer(AASHTO, column(sustained=1), actions(P, 1e8, sustained=lasting(moment_ratio=0.25))),
        doubts=doubts,
    )


def test_a_sway_member():
    member = column(k=1.5, braced=False)
    storey = {"sum_P": 15, "sum_Pc": 100}
    found = answer(AASHTO, member, actions(1e6, 1e8, -2e7, (4e7, -4e7), storey=storey))
    has(found, limit=22, Cm=1, delta_s=1.25, Pc_sway=PE / 2.25, Mc=GROWTH * 6e7 + 5e7)
    same(found["plain"][0], (1e8, GROWTH * 6e7 + 5e7))
    has(answer(AASHTO, member, actions(-1e5, 1e8, storey=storey)), slender=True, buckling=0.2)
    has(answer(AASHTO, member, actions(1e5, 1e8, storey={"sum_P": 1, "sum_Pc": 1})), Mc=INF)
    own = {"sum_P_ratio": 1, "sum_Pc_ratio": 1}
    has(answer(AASHTO, member, actions(1e6, 1e8, storey=own)), delta_s=1 / (1 - 3e6 / PE))
    has(answer(AASHTO, column(2000, braced=False), actions(1e6, 1e8, storey=storey)), delta_s=1)
