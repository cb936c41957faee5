"""IS 456:2000."""

import numpy as np
import pytest

from colsurf import get_code
from colsurf.codes.is456 import slenderness
from tests.codes.clauses import (
    INF,
    KSI,
    LOADS,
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

IS = "IS 456:2000"


def test_a_column_in_si():
    expected = {
        "Ec": 25_000, "eps_cu": 0.0035, "eps_c": 0.002, "stress": 16.75, "beta1": None, "mild_steel": 250.25,
        "steel_curve": [(0.8, 0), (0.85, 0.0001), (0.9, 0.0003), (0.95, 0.0007), (0.975, 0.001), (1, 0.002)],
        "concrete_factor": 1 / 1.5, "fy_factor": 1 / 1.15, "eps_ty": 0.004, "eps_tc": 0.007,
        "cap": 1, "cap_stress": 15, "cap_bars": 0.67 * 1.15, "e_min": 20, "e_per_depth": 1 / 30,
        "rho_min": 0.008, "rho_max": 0.06, "min_bars": 4, "min_diameter": 12,
        "spacing": 25, "spacing_per_diameter": 1, "spacing_max": 300, "cover": 40, "fy_max": 550,
        "cylinder": 0.8, "fct": 3.5, "scope": [("least fc", 25, 15, "MPa"), ("greatest fc", 25, 80, "MPa")],
    }  # fmt: skip
    same(everything(IS, fc=25, fy=460), expected)
    assert named_values(IS) == (
        "alpha_cc cap_concrete cap_steel cover e_min e_per_depth eps_c eps_cu fct fy_max gamma_c gamma_s "
        "mild_steel min_bars min_diameter rho_max rho_min spacing spacing_max spacing_per_diameter"
    )


def test_a_column_in_us_units():
    found = rules(IS, US, fc=25 / KSI, is_round=True)
    has(found, Ec=25_000 / KSI, fct=3.5 / KSI, fy_max=550 / KSI, mild_steel=250.25 / KSI, min_bars=6)
    has(
        found,
        e_min=20 / 25.4,
        min_diameter=12 / 25.4,
        spacing=25 / 25.4,
        spacing_max=300 / 25.4,
        cover=40 / 25.4,
    )


def test_mild_steel_and_the_lifted_cap():
    has(rules(IS, fy=230), eps_ty=0.001)
    has(rules(IS, factors={"cap_steel": 0.9}), cap_bars=1)


def test_walls():
    has(rules(IS, wall=True), rho_min=0.0015, min_bars=2, spacing_max=450, cover=20, min_diameter=0)
    has(rules(IS, US, wall=True, thickness=5), spacing_max=15, cover=20 / 25.4)


def test_high_strength_concrete_is_a_doubt_until_its_strain_is_set():
    for given in ({"fc": 61}, {"fc": 9, "units": US}):
        assert [each.kind for each in rules(IS, **given).cautions] == ["materials"]
    has(rules(IS, fc=60), cautions=())
    has(rules(IS, fc=70, factors={"eps_cu": 0.003}), cautions=())


def test_ties():
    found = get_code(IS).ties(30)
    same([found.least(20), found.least(32), found.spiral(1.5)], [6, 8, 0.18])
    same([found.spiral_pitch(core) for core in (300, 600)], [50, 75])
    has(found._asdict(), per_bar=16, widest=300, reach=75, spiral_fy=415)


def test_combinations():
    assert combinations(IS) == [
        "1.5D+1.5L+1.5Lr",
        "1.2D+1.2L+1.2Lr+1.2W",
        "1.2D+1.2L+1.2Lr+1.2E",
        "1.5D+1.5L+1.5S",
        "1.2D+1.2L+1.2S+1.2W",
        "1.2D+1.2L+1.2S+1.2E",
        "1.5D+1.5W",
        "0.9D+1.5W",
        "1.5D+1.5E",
        "0.9D+1.5E",
    ]


# ---- Slenderness. le/D = 15, and le²/2000 D = 45 mm.

PUZ = 0.45 * 30 * 195_000 + 0.75 * 500 * 5000
PC = PI2 * 6e13 / 6000**2
CANTILEVER = "cantilever over 100 b²/D"


def test_named_ends():
    found = [k_of(IS, 0, other, braced) for braced in (True, False) for other in (0, INF)]
    assert found == pytest.approx([0.65, 0.8, 1.2, 2.0])


def test_the_depth_of_an_odd_shape():
    same([slenderness.depth(column(shape="other", h=h)) for h in (300, 400)], [300, 100 * 12**0.5])
    same(slenderness.depth(column(shape="circle")), 400)


def test_the_reduction_factor():
    same(slenderness.reduction_factor(column(), at(1e6, 3e6, 5e6)), [1, (PUZ - 3e6) / (PUZ - 1.5e6), 0])
    has(answer(IS, column(), actions(3e6)), e2=45 * (PUZ - 3e6) / (PUZ - 1.5e6))
    has(answer(IS, column(), actions(3e6), Kr=0.5), Kr=0.5, e2=22.5)


def test_the_minimum_eccentricity():
    same(slenderness.minimum_eccentricity(at(2000, 6000), 300, 1), [20, 22])
    has(answer(IS, column(50, units=US, h=12), actions(100)), Mmin=2000 / 25.4)


def test_a_braced_member():
    found = answer(IS, column(), actions(1e6, 1e8, 5e7))
    moments = stations(1e8, 5e7, (8e7, 1.25e8))
    has(found, plain=moments, least=moments, slender=True, buckling=1e6 / PC)
    has(found, slenderness=15, limit=12, Kr=1, e2=45, Pc=PC, Mmin=1e6 * (12 + 40 / 3), Mc=1.25e8)
    has(found, limits={"unstable": 0, "length over 60 D": 0.25, CANTILEVER: 0})
    has(answer(IS, column(), actions(1.01 * PC, 1e8)), Mc=INF)
    assert not get_code(IS).slenderness().uses_sustained


def test_the_total_is_never_under_the_larger_end_moment():
    has(answer(IS, column(), actions(1e6, 2e8, -1e8)), plain=stations(2e8, -1e8, (8e7, 2e8)))


def test_the_additional_moment_is_added_to_the_minimum():
    found = answer(IS, column(), actions(1.5e6, 3.8e7, 1e7))
    has(found, least=stations(3.8e7, either_way(3.8e7), either_way(3.8e7 + 6.75e7)))


def test_a_sway_member_adds_it_at_each_end():
    found = answer(IS, column(braced=False), actions(1e6, 1e8, -5e7))
    moments = stations((1e8, 1.45e8), (-9.5e7, -5e7), (-9.5e7, 1.45e8))
    has(found, plain=moments, least=moments)


def test_a_member_is_slender_about_both_axes_if_it_is_about_either():
    one_way = column(4000, other={"h": 300})
    has(answer(IS, one_way, actions(1e6)), slender=True, e2=20)
    has(answer(IS, one_way, actions(1e6), axes="each"), slender=False, e2=0)
    has(answer(IS, column(4800, other={"h": 900}), actions(0.5)), slender=True)
    has(answer(IS, column(4790), actions(1e6)), slender=False)
    has(answer(IS, column(3600, other={"h": 300}), actions(1e6)), slender=True)
    has(answer(IS, column(), actions(0)), slender=False)


def test_the_limits_on_length():
    def limits(k, braced, P=0.5):
        return answer(IS, column(6000, k, braced, other={"h": 200, "length": np.ones(LOADS)}), actions(P))[
            "limits"
        ]

    same(limits(2, False), {"unstable": 0, "length over 60 D": 0.25, CANTILEVER: 0.6})
    same([limits(1.9, False)[CANTILEVER], limits(2, True)[CANTILEVER]], [0, 0])
    same(limits(2, False, 0), {"unstable": 0, "length over 60 D": 0, CANTILEVER: 0})
