"""AS 3600:2018."""

import numpy as np
import pytest

from colsurf import get_code
from colsurf.codes import INTERACTIONS
from colsurf.codes.as3600 import slenderness, strength, ties
from colsurf.codes.interaction import Curves, Rule
from tests.codes.clauses import (
    INF,
    KSI,
    PI2,
    US,
    actions,
    answer,
    at,
    column,
    either_way,
    everything,
    has,
    k_of,
    lasting,
    named_values,
    refused,
    rules,
    same,
    stations,
)

AS = "AS 3600:2018"


def test_table_3_1_2():
    table = {20: 24_000, 25: 26_700, 32: 30_100, 40: 32_800, 50: 34_800, 65: 37_400, 80: 39_600, 100: 42_200}
    same({fc: strength.Ec(fc) for fc in table}, table)
    same(strength.Ec(22.5), 25_350)


def test_the_stress_block_and_the_squash_load():
    same([strength.alpha1(fc) for fc in (40, 80, 100)], [0.85, 0.76, 0.72])
    same(
        [strength.alpha2(40), strength.alpha2(130), strength.gamma(40), strength.gamma(130)],
        [0.79, 0.67, 0.87, 0.67],
    )
    has(rules(AS, is_round=True), stress=0.95 * 0.805 * 30, beta1=0.895, narrowing=1)


def test_a_column_in_si():
    expected = {
        "Ec": 26_700, "eps_cu": 0.003, "stress": 0.8125 * 25, "beta1": 0.9075, "narrowing": 0.9,
        "decompression": 1, "cap_stress": 0.85 * 25, "cap_fy": 500, "eps_ty": 0.002, "eps_tc": 0.005,
        "phi_c": 0.6, "short_gain": 13 / 12, "phi_t": 0.85, "phi_bending": (1.24, 13 / 12, 0.65),
        "e_min": 0, "e_per_depth": 0.05, "e_apart": 3, "rho_min": 0.01, "rho_max": 0.04, "min_bars": 4,
        "spacing": 30, "spacing_per_diameter": 1, "cover": 20, "cover_per_diameter": 1, "fy_max": 600,
        "fct": 3, "scope": [("least fc", 25, 20, "MPa"), ("greatest fc", 25, 120, "MPa")],
    }  # fmt: skip
    same(everything(AS, fc=25), expected)
    assert named_values(AS) == (
        "alpha1 alpha2 confined cover cover_per_diameter decompression e_apart e_per_depth eps_cu fct "
        "fy_max gamma min_bars narrowing phi_c phi_short phi_t rho_max rho_min spacing "
        "spacing_per_diameter"
    )


def test_a_column_in_us_units():
    found = rules(AS, US, fc=25 / KSI, spiral=True)
    has(found, Ec=26_700 / KSI, beta1=0.9075, fct=3 / KSI, fy_max=600 / KSI, min_bars=6)
    has(found, spacing=30 / 25.4, cover=20 / 25.4, cap_fy=75)


def test_walls():
    has(rules(AS, wall=True), rho_min=0.0025, min_bars=2, spacing_max=350)
    has(rules(AS, wall=True, thickness=120), spacing_max=300)


def test_a_users_phi_serves_short_members_too():
    has(rules(AS, factors={"phi_c": 0.55}), phi_c=0.55, short_gain=1)
    has(rules(AS, factors={"phi_short": 0.6}), short_gain=1)
    has(rules(AS, factors={"phi_c": 1}), phi_c=1)
    for factors in ({"phi_c": 0}, {"phi_short": 0.55}, {"phi_short": 1.1}):
        with refused("factors: phi_c must be above 0, and phi_short from phi_c to 1"):
            rules(AS, factors=factors)


def test_a_column_over_50_mpa_raises_a_doubt_about_confinement():
    for given in ({"fc": 51}, {"fc": 8, "units": US}):
        assert [each.kind for each in rules(AS, **given).cautions] == ["confinement"]
    for given in ({"fc": 50}, {"fc": 65, "wall": True}, {"fc": 65, "factors": {"confined": 1}}):
        assert rules(AS, **given).cautions == ()


def test_the_biaxial_formula():
    kind = INTERACTIONS["10.6.4"]
    rule = Rule("10.6.4", 0, False, squash=1000)
    same(kind.exponent(at(0, 325, 650), rule), [1, 1.55, 2])
    curves = Curves(at(-1, 0, 4), np.ones((2, 3)))
    same(kind.curves(curves, 4, rule), curves)


def test_fitments():
    same([ties.lightest_tie(bar) for bar in (20, 21, 28, 29, 36, 37)], [6, 10, 10, 12, 12, 16])
    found = get_code(AS).ties(50)
    same(
        [found.least(24), found.per_bar, found.remark],
        [10, 15, "above 0.3 Ag f'c every bar must be restrained"],
    )
    assert get_code(AS).ties(50.5).remark.endswith("; over 50 MPa the core needs more")


# ---- Slenderness. r = 0.3 D = 120; φNuo = 5200 kN; do Mub is least at 350 × 3e8.

EI = 182 * 350 * 0.65 * 3e8 / 1.25
NC = PI2 * EI / 6000**2
GROWTH = 1 / (1 - 1e6 / NC)


def member(*held, **changes):
    return column(*held, phi_c=0.6, phi_short=0.65, **changes)


def test_named_ends():
    found = [k_of(AS, 0, other, braced) for braced in (True, False) for other in (0, INF)]
    assert found == pytest.approx([0.7, 0.85, 1.2, 2.2])


def test_the_short_column_limit():
    N = at(0, 0.1, 0.15, 0.5, 1) * 650
    same(slenderness.axial_load_factor(N, 1000), [INF, (1 / 0.35) ** 0.5, 1.875**0.5, 1, 0])
    same(slenderness.short_column_limit(at(INF, 1.5, 1.5), 45, at(1, 0.9, -0.5), True), [25, 25, 78.75])
    same(slenderness.short_column_limit(at(1.5), 45, at(-0.5), False), [22])
    has(answer(AS, member(units=US, fc=45 / KSI), actions(2.6e6, 1e8, 0)), limit=35)


def test_small_clauses():
    same(slenderness.moment_gradient_factor(at(0.5, -1)), [0.8, 0.4])
    same(slenderness.slenderness_limit(at(150, 150), at(0, 0.5)), {"slenderness over 120": [0, 1.25]})


@pytest.mark.parametrize(("length", "M", "beta_d"), [(4800, 8e8, 0), (4810, 8e8, 0.7), (4800, 7.9e8, 0.7)])
def test_creep_goes_by_the_unfactored_loads_unless_it_is_waived(length, M, beta_d):
    has(answer(AS, member(length), actions(1e6, M, M, sustained=lasting(long_term_ratio=0.7))), beta_d=beta_d)


def test_a_braced_member():
    load = actions(1e6, 1e8, 5e7)
    found = answer(AS, member(), load)
    delta = 0.8 * GROWTH
    moments = stations(1e8, 5e7, (1e8, delta * 1e8))
    has(found, plain=moments, least=moments, slender=True, buckling=1e6 / NC, phi_c=0.6, doubts=[])
    has(found, slenderness=50, EI=EI, Pc=NC, Cm=0.8, delta=delta, Mmin=2e7, Mc=delta * 1e8)
    has(found, limits={"unstable": 0, "slenderness over 120": 50 / 120})
    has(answer(AS, member(), load, radius="gross", phi=0.6), slenderness=60, EI=EI * 12 / 13)
    has(answer(AS, member(), actions(1.01 * NC, 1e8, 1e8)), Mc=INF, doubts=[])
    assert [answer(AS, member(), actions(P, 1e8, 1e8))["slender"] for P in (0, 0.5)] == [False, True]


def test_the_minimum_moment_is_in_single_curvature():
    found = answer(AS, member(), actions(1e6, 2e7, -1e7))
    has(found, Cm=1, limit=25, least=stations(either_way(2e7), either_way(2e7), either_way(GROWTH * 2e7)))
    has(answer(AS, member(), actions(1e6, 2.01e7, -2.01e7)), Cm=0.4)


def test_phi_is_higher_only_for_a_short_member_with_enough_live_load():
    short = member(3000)
    found = [answer(AS, short, actions(1e6, sustained=each))["phi_c"] for each in (0.8 + 1e-12, 0.801)]
    same(found, [0.65, 0.6])
    users_own = [lasting(dead_ratio=each, has_dead_load=False) for each in (0.761, 0.763)]
    same([answer(AS, short, actions(1e6, sustained=each))["phi_c"] for each in users_own], [0.65, 0.6])
    has(answer(AS, column(phi_c=0.65, phi_short=0.65), actions(1e6)), phi_c=0.6)
    has(answer(AS, column(phi_c=0.5, phi_short=0.5), actions(1e6)), phi_c=0.5)


def test_a_short_member_above_its_buckling_load_is_a_doubt():
    weak = member(7000, at_strain=lambda _: np.array([[0, 0], [1e8, 1e8], [350, 350]]))
    has(answer(AS, weak, actions(2e6, 1e8, -1e8)), slender=False, delta=1, buckling=0, doubts=["stability"])
    has(answer(AS, weak, actions(5e5, 1e8, -1e8)), doubts=[])


def test_when_each_axis_is_checked_by_itself():
    small = actions(1e6, 1e7)
    has(answer(AS, member(3000, other={"h": 1200}), small), apart=True, alternative="10.6.4")
    has(answer(AS, member(3000, other={"h": 1210}), small), apart=False, alternative="10.6.4")
    has(answer(AS, member(3000, symmetrical=False), small), apart=True, alternative=None)
    has(answer(AS, member(2000, shape="circle"), small), apart=False, alternative=None)
    has(answer(AS, member(3000), small, biaxial="surface"), apart=False, alternative=None)
    has(answer(AS, member(3000), actions(0.01)), apart=True)
    for held, load in ((member(3000), actions(1e6, 2.1e7)), (member(), small), (member(3000), actions(0))):
        has(answer(AS, held, load), apart=False)


def test_a_sway_member_takes_the_greater_magnifier():
    held = member(6000, 1.5, False)
    found = answer(AS, held, actions(1e6, 1e8, -5e7, storey={"sum_P": 2, "sum_Pc": 10}))
    has(found, plain=stations((1e8, 1.25e8), (-6.25e7, -5e7), (1e8, 1.25e8)), delta_s=1.25, Pc_sway=NC / 2.25)
    has(found, limits={"unstable": 0, "slenderness over 120": 75 / 120, "delta_s over 1.5": 1.25 / 1.5})
    has(answer(AS, held, actions(1e6, 1e8, 1e8, storey={"sum_P": 1, "sum_Pc": 10})), Mc=GROWTH * 1e8)
    has(
        answer(AS, held, actions(1e6, 1e8, storey={"sum_P_ratio": 1, "sum_Pc_ratio": 2})),
        delta_s=1 / (1 - 1.125e6 / NC),
    )
    has(answer(AS, held, actions(-1e5, 1e8, storey={"sum_P": 2, "sum_Pc": 10})), slender=True, buckling=0.2)
    has(answer(AS, held, actions(1e6, 1e8, storey={"sum_P": 2, "sum_Pc": 1})), Mc=INF)
    has(answer(AS, member(2640, 1, False), actions(1e6, 1e8, storey={"sum_P": 2, "sum_Pc": 10})), delta_s=1)


def test_phi_in_the_buckling_load_has_a_range():
    method = get_code(AS).slenderness()
    assert method.choosing({"phi": 0.3}).phi == 0.3
    for phi in (0.29, 0.66):
        with refused("phi must be from 0.3 to 0.65"):
            method.choosing({"phi": phi})
