"""EN 1992-1-1:2023."""

from colsurf.codes.eurocode2_2023 import strength
from tests.codes.clauses import (
    KSI,
    US,
    actions,
    answer,
    column,
    everything,
    has,
    named_values,
    refused,
    rules,
    same,
)

EC2023 = "EN 1992-1-1:2023"


def test_materials():
    same([strength.brittleness_factor(fck) for fck in (30, 78.125)], [1, 0.8])
    same([strength.fctm(fck) for fck in (50, 50.653)], [0.3 * 50 ** (2 / 3), 1.1 * 3.7])
    has(rules(EC2023, fc=78.125), stress=0.8 * 0.85 * 78.125)


def test_a_column_in_si():
    expected = {
        "Ec": 9500 * 38 ** (1 / 3), "eps_cu": 0.0035, "eps_peak": 0.002, "stress": 25.5, "beta1": None,
        "concrete_factor": 1 / 1.5, "fy_factor": 1 / 1.15, "eps_ty": 0.002, "eps_tc": 0.005,
        "e_min": 20, "e_per_depth": 1 / 30, "rho_min": 0.002, "rho_max": 0.04, "steel_share": 0.1,
        "min_bars": 4, "corner_bars": True, "min_diameter": 12, "spacing": 20, "spacing_per_diameter": 1,
        "spacing_max": 400, "cover": 20, "cover_per_diameter": 1, "cover_allowance": 10, "fy_max": 700,
        "fct": 0.3 * 30 ** (2 / 3), "service": (0.6, 0.4 * 38 / 30, 0.8, 1),
        "scope": [("least fc", 30, 12, "MPa"), ("greatest fc", 30, 100, "MPa")],
    }  # fmt: skip
    same(everything(EC2023, fy=460), expected)
    assert named_values(EC2023, law="block") == (
        "cover cover_allowance cover_per_diameter e_min e_per_depth eps_c eps_cu eps_ud eta_cc fct fy_max "
        "gamma_c gamma_s k1 k2 k3 k_tc lambda min_bars min_diameter narrowing pivot rho_max rho_min "
        "spacing spacing_max spacing_per_diameter steel_share"
    )


def test_a_column_in_us_units():
    found = rules(EC2023, US, fc=27 / KSI)
    has(found, Ec=9500 * 35 ** (1 / 3) / KSI, fct=2.7 / KSI, fy_max=700 / KSI)
    has(found, e_min=20 / 25.4, min_diameter=12 / 25.4, spacing_max=400 / 25.4)


def test_other_kinds_of_section():
    has(rules(EC2023, is_round=True), min_bars=6)
    has(
        rules(EC2023, wall=True, thickness=120), min_bars=2, spacing_max=360, steel_share=0, corner_bars=False
    )
    has(rules(EC2023, law="block"), beta1=0.8, narrowing=0.9)
    has(rules(EC2023, factors={"pivot": 1, "eps_ud": 0.02}), eps_c=0.002, eps_ud=0.02)


def test_the_curvature_goes_by_the_distance_between_the_bars():
    found = answer(EC2023, column(6250), actions(2e6, 1e8, 5e7), phi_ef=0)
    has(found, e2=2 * 0.002 / 200 / 1.1 * 6250**2 / 8, doubts=[])
    has(
        answer(EC2023, column(6250), actions(2e6, 1e8, 5e7), phi_ef=0, d=200.25), e2=0.008 / 1.1 * 6250**2 / 8
    )
    with refused("nominal curvature needs bars on both sides of each axis"):
        answer(EC2023, column(6250), actions(2e6), d=200)
    has(answer(EC2023, column(symmetrical=False), actions(2e6)), doubts=["method"])


def test_the_height_factor_goes_down_to_two_fifths():
    has(answer(EC2023, column(16_000), actions(1)), ei=0.5 * 40)
    has(answer(EC2023, column(36_000), actions(1)), ei=0.4 * 90)


def test_small_end_moments_count_as_uniform():
    def limit(M, **more):
        return answer(EC2023, column(1000), actions(2e6, M, -M, **more), A=1, B=1, rm="bare")["limit"]

    same(
        [limit(3.9e7), limit(4e7), limit(4e7, along=(-4e7, 4e7))],
        [20 * C / 0.5**0.5 for C in (0.7, 2.7, 0.7)],
    )
