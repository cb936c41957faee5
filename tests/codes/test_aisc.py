"""AISC 360-22."""

import numpy as np
import pytest

from colsurf import get_code
from colsurf.codes import INTERACTIONS
from colsurf.codes.aisc import slenderness, strength
from colsurf.codes.interaction import Curves, Rule
from tests.codes.clauses import (
    INF,
    PI2,
    STEEL,
    US,
    actions,
    answer,
    at,
    column,
    composite,
    everything,
    has,
    k_of,
    named_values,
    refused,
    rules,
    same,
    stations,
    tube,
)

AISC = "AISC 360-22"


def filled(kind, slenderness, **given):
    """Its steel has E/Fy = 400, so √(E/Fy) = 20."""
    return rules(AISC, **composite(kind, walls=(tube(kind, slenderness, 500),)), **given)


def test_an_encased_section_in_us_units():
    expected = {
        "Ec": 145**1.5 * 2, "eps_cu": 0.003, "stress": 3.4, "beta1": 1, "eps_ty": 1 / 600,
        "eps_tc": 1 / 600 + 0.003,
        "phi_c": 0.75, "phi_t": 0.9, "phi_b": 0.9, "cap": 1, "cap_stress": 3.4, "interaction": "nominal",
        "rho_min": 0.004, "min_bars": 4, "spacing": 1.5, "spacing_per_diameter": 1.5, "clear_of_shape": True,
        "cover": 1.5, "fy_max": 80, "fct": 0.0075 * 4000**0.5,
        "scope": [
            ("least steel shape ratio", 0.05, 0.01, "1"),
            ("least fc", 4, 3, "ksi"),
            ("greatest fc", 4, 10, "ksi"),
            ("greatest fy of the steel shape", 50, 75, "ksi"),
            ("least cover to the steel shape", 2, 1.5, "in"),
        ],
    }  # fmt: skip
    same(everything(AISC, US, **composite(units=US)), expected)
    assert named_values(AISC, **composite() | {"plastic": False}) == (
        "C2 alpha1 beta1 cover eps_cu fct first_yield_concrete fy_max min_bars phi_b phi_c phi_t rho_max "
        "rho_min spacing spacing_per_diameter"
    )


def test_a_compact_round_tube_in_si():
    Ec = 0.043 * 2320**1.5 * 30**0.5
    found = filled("round", 36)
    has(
        found,
        Ec=Ec,
        stress=28.5,
        cap_stress=28.5,
        cap_fy=28.5 * 200_000 / Ec,
        cap_shape=1,
        interaction="nominal",
    )
    has(found, rho_min=0, min_bars=0, cover=0, spacing=40, fy_max=550, first_yield_concrete=0)
    same([each.limit for each in found.scope], [0.01, 21, 69, 525])


def test_a_tubes_bars_are_transformed_by_the_concretes_own_modulus():
    has(rules(AISC, US, **composite("round", US), density=100), Ec=2000, cap_fy=3.8 * 15)
    same(strength.Ec(25, False, 1600), 0.043 * 64_000 * 5)


def test_strain_compatibility_has_acis_block():
    has(rules(AISC, US, fc=6, **composite("round", US) | {"plastic": False}), stress=5.1, beta1=0.75)
    has(rules(AISC, fc=55, **composite() | {"plastic": False}), beta1=0.65)


def test_strengths_count_only_up_to_the_limits():
    found = rules(AISC, US, fc=14, fy=100, **composite(units=US, fy=76))
    has(found, stress=8.5, cap_stress=8.5, counted_fy=80, counted_shape_fy=75, Ec=145**1.5 * 14**0.5)
    has(rules(AISC, US, fy=80, **composite(units=US, fy=75)), counted_fy=None, counted_shape_fy=None)
    has(rules(AISC, US, fy=100, **composite(units=US, bars=0)), counted_fy=None)
    has(rules(AISC, fy=700, **composite(), factors={"fy_max": 600}), counted_fy=600)
    light = rules(AISC, US, fc=8, density=110, **composite(units=US))
    same(
        [light.stress, light.scope[2].limit, [each.kind for each in light.cautions]],
        [5.1, 6, ["lightweight"]],
    )
    has(rules(AISC, fc=50, density=1800, **composite()), stress=0.85 * 41)


def test_tables_i1_1():
    for bending in (False, True):
        same(strength.wall_limits(tube("rectangular", 1, 500), bending=bending), [45.2, 60, 100])
    same(strength.wall_limits(tube("round", 1, 500), bending=False), [60, 76, 124])
    same(strength.wall_limits(tube("round", 1, 500), bending=True), [36, 124, 124])
    assert filled("rectangular", 100).interaction == "H1"
    message = (
        "regions: the tube's wall has a slenderness of 125.0, and AISC 360-22 allows at most 124.0; thicken "
        "it"
    )
    with refused(message):
        filled("round", 125)


def test_only_a_tube_near_a_face_is_classified():
    for units, wall, kind in (
        (US, tube("round", 50, 500, cover=1.4), "H1"),
        (US, tube("round", 50, 500, cover=1.6), "nominal"),
        (US, tube("flange", 50, 500), "nominal"),
    ):
        has(rules(AISC, units, **composite(units=units, walls=(wall,))), interaction=kind)
    has(rules(AISC, **composite(walls=(tube("round", 50, 500, cover=38),))), interaction="nominal")


def test_a_noncompact_box():
    found = filled("rectangular", 52.6)
    has(found, cap_stress=30 * (0.85 - 0.15 * 0.25), cap_shape=1, interaction="H1", plastic_share=0.5)
    has(found, wall_stress=1, first_yield_concrete=21, first_yield_elastic=False)


def test_a_slender_box():
    found = filled("rectangular", 75)
    has(found, cap_stress=21, cap_shape=0.64, plastic_share=0, wall_stress=0.64, first_yield_elastic=True)


def test_thin_round_tubes():
    has(filled("round", 58), cap_stress=28.5, plastic_share=0.75, interaction="H1")
    has(filled("round", 76), cap_stress=21, cap_shape=1)
    has(filled("round", 76.5), cap_shape=1)
    has(filled("round", 80), cap_shape=0.72 / 0.2**0.2, wall_stress=1, plastic_share=0.5)


CURVES = Curves(at(-50, 0, 40, 80, 100, 200), np.array([[0, 20, 30, 20, 15, 0], [0, 10, 10, 8, 6, 0]]))


def test_equations_h1():
    rule = Rule("H1", 0, False, plastic_share=0.25, first_yield=(12, 11))
    found = INTERACTIONS["H1"].curves(CURVES, 150, rule)
    same(found, [[-50, -10, 0, 30, 150], [[0, 12.6, 14, 12.6, 0], [0, 9, 10, 9, 0]]])


def test_the_polygon_a_c_b():
    polygon = INTERACTIONS["A-C-B"].curves
    same(polygon(CURVES, 140, None), [[-50, 0, 40, 80, 140], [[0, 20, 20, 20, 0], [0, 10, 10, 6, 0]]])
    same(polygon(CURVES, 60, None).N, [-50, 0, 40, 59.94, 60])
    falling = Curves(at(-50, 0, 100), np.array([[0, 20, 0], [0, 10, 0]]))
    same(polygon(falling, 100, None), falling)


def test_the_nominal_strength_bounds_only_compression():
    kind = INTERACTIONS["nominal"]
    same(kind.curves(CURVES, 200, None), [CURVES.N, [[20, 20, 30, 20, 15, 0], [10, 10, 10, 8, 6, 0]]])
    near_zero = Curves(at(0, 0.5), np.array([[20, 19], [10, 9]]))
    same(kind.curves(near_zero, 200, None), near_zero)
    same(kind.exponent(at(0, 1), None), [2, 2])


# ---- Slenderness. The steel is 7.5% of the area, so C1 = 0.475.

EI = 3e13 + 1e13 + 0.475 * 4e13
PE = PI2 * EI / 6000**2
GROWTH = 1 / (1 - 4e6 / (0.64 * PE))


def member(*held, **changes):
    return column(*held, **{"steel": STEEL} | changes)


def test_named_ends():
    found = [k_of(AISC, 0, other, braced) for braced in (True, False) for other in (0, INF)]
    assert found == pytest.approx([0.65, 0.8, 1.2, 2.1])


def test_stiffness_and_the_length_effect():
    factor = slenderness.concrete_stiffness_factor
    same(
        [factor(ratio, is_filled) for is_filled in (False, True) for ratio in (0.1, 0.2)],
        [0.55, 0.7, 0.75, 0.9],
    )
    has(answer(AISC, member(steel=STEEL._replace(is_filled=True)), actions(1)), EI=4e13 + 0.675 * 4e13)
    same(slenderness.length_effect(9, at(4, 3.9)), [0.658**2.25, 0.877 * 3.9 / 9])


def test_a_braced_member():
    found = answer(AISC, member(), actions(4e6, 1e8, 5e7, (3e7, -3e7), P_sway=1e6))
    B1 = 0.8 * GROWTH
    moments = stations(1e8, 5e7, (7.5e7, B1 * 1e8))
    has(found, plain=moments, least=moments, slender=True, buckling=4e6 / (0.64 * PE), added_P=0, doubts=[])
    has(found, EI=EI, Pc=PE, axial=0.658 ** (1e7 / PE), Cm=0.8, delta=B1, Mc=B1 * 1e8, limits={"unstable": 0})
    has(found, working="EI Pc axial Cm delta Mc")
    has(answer(AISC, member(), actions(0.65 * PE, 1e8)), Mc=INF)
    has(answer(AISC, member(), actions(4e6, 1e8, -1e8)), Cm=0.2)
    has(answer(AISC, member(), actions(4e6, 1e8, -1e8, along=(-1e8, 1e8))), Cm=1)
    has(answer(AISC, member(symmetrical=False), actions(4e6)), doubts=["method"])
    assert [answer(AISC, member(), actions(P))["slender"] for P in (0, 0.5)] == [False, True]


def test_the_length_effect_reaches_the_section_check():
    response = get_code(AISC).slenderness().respond(member(), actions(4e6))
    same(response.axial[0], 0.658 ** (1e7 / PE))


def test_sway_amplifies_its_part_of_the_moment_and_of_the_axial_force():
    load = actions(4e6, 1e8, -1e7, (4e7, -4e7), storey={"Q": 0.17}, P_sway=1e6)
    found = answer(AISC, member(6000, 1.5, False), load)
    has(found, Cm=0.8, delta_s=1.25, added_P=2.5e5, Mc=0.8 * GROWTH * 6e7 + 5e7, Pc=PE / 2.25)
    has(found, limits={"unstable": 0, "delta_s over 1.5": 1.25 / 1.5})
    has(answer(AISC, member(6000, 1, False), load), limits={"unstable": 0, "delta_s over 1.5": 0})
    only_sway = actions(-1e5, 1e8, -5e7, (1e8, -5e7), storey={"Q": 0.17})
    has(answer(AISC, member(6000, 1, False), only_sway), Cm=0.4, slender=True, buckling=0.2)


def test_sway_by_the_storeys_sums():
    held = member(6000, 1.5, False)
    has(
        answer(AISC, held, actions(1e6, storey={"sum_P_ratio": 1, "sum_Pc_ratio": 1})),
        delta_s=1 / (1 - 2.25e6 / (0.64 * PE)),
    )
    has(answer(AISC, held, actions(1e6, storey={"sum_P": 1, "sum_Pc": 1}, P_sway=1e5)), Mc=INF, added_P=0)
    with pytest.raises(ValueError, match="data: Q; or sum_P and"):
        answer(AISC, held, actions(1e6))


def test_second_order_moments_are_left_as_they_are():
    found = answer(AISC, member(6000, 1.5, False), actions(4e6, 1e8, 1e8, P_sway=1e6), moments="second-order")
    has(found, Mc=1e8, delta=1, delta_s=1, added_P=0, slender=False, buckling=0)


def test_options():
    method = get_code(AISC).slenderness()
    assert (method.interaction_rule, method.uses_sustained) == ("A-C-B", False)
    assert method.choosing({"interaction": "surface"}).interaction_rule is None
