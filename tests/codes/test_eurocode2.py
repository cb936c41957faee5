"""EN 1992-1-1:2004."""

import math

import pytest

from colsurf import get_code
from colsurf.codes.eurocode2 import slenderness, strength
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
    either_way,
    everything,
    first,
    has,
    k_of,
    lasting,
    named_values,
    refused,
    rules,
    same,
    stations,
)

EC2 = "EN 1992-1-1:2004"


@pytest.mark.parametrize("fck", [50.5, 70])
def test_table_3_1_above_c50(fck):
    same(strength.eps_cu(fck), 0.0026 + 0.035 * (0.9 - fck / 100) ** 4)
    same(strength.eps_c2(fck), 0.002 + 0.000085 * (fck - 50) ** 0.53)
    same(strength.eps_c3(fck), 0.00175 + 0.00055 * (fck - 50) / 40)
    same(strength.exponent(fck), 1.4 + 23.4 * (0.9 - fck / 100) ** 4)
    same(strength.fctm(fck), 2.12 * math.log(1 + (fck + 8) / 10))
    same(
        [strength.block_depth(fck), strength.block_stress(fck)],
        [0.8 - (fck - 50) / 400, 1 - (fck - 50) / 200],
    )


@pytest.mark.parametrize("fck", [27, 50])
def test_table_3_1_up_to_c50(fck):
    same([strength.eps_cu(fck), strength.eps_c2(fck), strength.eps_c3(fck)], [0.0035, 0.002, 0.00175])
    same([strength.exponent(fck), strength.block_depth(fck), strength.block_stress(fck)], [2, 0.8, 1])
    same(strength.fctm(fck), 0.3 * fck ** (2 / 3))


def test_c90_is_the_last_class():
    has(rules(EC2, fc=90), eps_c=0.0026, eps_cu=0.0026, exponent=1.4)
    has(rules(EC2, fc=90 + 1e-9), eps_cu=0.0026)
    with refused("concrete.fc: EN 1992-1-1:2004 covers concrete up to C90, got 90.3 MPa"):
        rules(EC2, fc=90.3)


def test_a_column_in_si():
    expected = {
        "Ec": 22_000 * 3.8**0.3, "eps_cu": 0.0035, "eps_c": 0.002, "stress": 30, "beta1": None,
        "concrete_factor": 1 / 1.5, "fy_factor": 1 / 1.15, "eps_ty": 0.002, "eps_tc": 0.005,
        "strand_hardens": False, "e_min": 20, "e_per_depth": 1 / 30,
        "rho_min": 0.002, "rho_max": 0.04, "steel_share": 0.1, "min_bars": 4, "corner_bars": True,
        "min_diameter": 8, "spacing": 20, "spacing_per_diameter": 1,
        "cover": 20, "cover_per_diameter": 1, "cover_allowance": 10, "fy_max": 600,
        "fct": 0.3 * 30 ** (2 / 3), "service": (0.6, 0.45, 0.8, 0.75), "has_lightweight": True,
        "scope": [("least fc", 30, 12, "MPa")],
    }  # fmt: skip
    same(everything(EC2, fy=460), expected)
    assert named_values(EC2) == (
        "alpha_cc cover cover_allowance cover_per_diameter e_min e_per_depth eps_c eps_cu eps_ud fct "
        "fy_max gamma_c gamma_s k1 k2 k3 k5 min_bars min_diameter n rho_max rho_min spacing "
        "spacing_per_diameter steel_share"
    )


def test_a_column_in_us_units():
    found = rules(EC2, US, fc=27 / KSI)
    has(
        found,
        Ec=22_000 * 3.5**0.3 / KSI,
        fct=2.7 / KSI,
        fy_max=600 / KSI,
        scope=[("least fc", 27 / KSI, 12 / KSI, "ksi")],
    )
    has(
        found,
        e_min=20 / 25.4,
        min_diameter=8 / 25.4,
        spacing=20 / 25.4,
        cover=20 / 25.4,
        cover_allowance=10 / 25.4,
    )


def test_other_kinds_of_section():
    has(rules(EC2, is_triangle=True), min_bars=3)
    has(
        rules(EC2, wall=True),
        rho_min=0.002,
        rho_max=0.04,
        steel_share=0,
        min_bars=2,
        spacing_max=400,
        corner_bars=False,
    )
    has(rules(EC2, wall=True, thickness=120), spacing_max=360)
    has(rules(EC2, fy=1600, has_bars=False), eps_ty=0.002)
    has(rules(EC2, fy=575), eps_ty=0.0025)
    has(rules(EC2, factors={"eps_ud": 0.02, "alpha_cc": 0.85}), eps_ud=0.02, stress=25.5)


def test_the_block_and_the_bilinear_law():
    has(
        rules(EC2, fc=70, law="block"),
        stress=63,
        eta=0.9,
        beta1=0.75,
        narrowing=0.9,
        eps_c=0.002025,
        cautions=(),
    )
    has(
        rules(EC2, law="block", factors={"eta": 0.8, "lambda": 0.7, "narrowing": 1}),
        stress=24,
        beta1=0.7,
        narrowing=1,
    )
    has(rules(EC2, law="bilinear"), stress=30, beta1=None, exponent=1, eps_c=0.00175)


@pytest.mark.parametrize(("peak", "limit"), [(0.001, 0.00175), (0.0019, 0.0019), (0.003, 0.002)])
def test_a_users_law_has_the_mean_strain_limit_of_its_peak(peak, limit):
    has(rules(EC2, peak_strain=peak), eps_c=limit)


def test_lightweight_concrete():
    eta1 = 0.4 + 0.6 * 0.75
    found = rules(EC2, density=1650)
    has(
        found,
        Ec=0.5625 * 22_000 * 3.8**0.3,
        eps_cu=0.0035 * eta1,
        stress=25.5,
        fct=eta1 * 0.3 * 30 ** (2 / 3),
    )
    has(found, cover=25, cover_allowance=15, max_diameter=32, cautions=())
    same(found.scope[1:], [("greatest fc", 30, 80, "MPa"), ("least density", 1650, 801, "kg/m³")])
    in_us = rules(EC2, US, density=100)
    has(in_us, max_diameter=32 / 25.4)
    same(in_us.scope[1:], [("greatest fc", 4, 80 / KSI, "ksi"), ("least density", 100, 801 / PCF, "lb/ft³")])
    has(rules(EC2, fc=80, density=1100), eps_cu=0.002 + 0.000085 * 30**0.53)
    assert [each.kind for each in rules(EC2, density=1650, law="block").cautions] == ["lightweight"]
    same(everything(EC2, density=2400), everything(EC2))


def test_ties():
    found = get_code(EC2).ties(30)
    same([found.least(20), found.least(32)], [6, 8])
    has(
        found._asdict(),
        per_bar=20,
        widest=400,
        reach=150,
        remark="0.6 times that spacing near floors and at laps",
    )


# ---- Slenderness. ω = 0.5; 2000 kN is n = 0.5; 6.25 m has αh = 0.8, so ei = 12.5 mm.

MEMBER = column(6250)
KNOWN = {"phi_ef": 1.0}
KR = 1 / 1.1
KPHI = 1 + (0.35 + 0.15 - 62.5 / 150)
E2 = KR * KPHI * 0.002 / (0.45 * 300) * 6250**2 / 10
NB_UNCRACKED = PI2 * (5e13 / 1.2 / 2 + 1e13) / 6250**2


def test_effective_length():
    same(k_of(EC2, 0, 0.9, True), 0.5 * ((1 + 0.1 / 0.55) * (1 + 0.9 / 1.35)) ** 0.5)
    same(k_of(EC2, 0.5, 2, False), 5**0.5)
    same(k_of(EC2, 0.1, 9, False), (1 + 1 / 11) * 1.9)
    same(k_of(EC2, 9, 0.1, False), (1 + 1 / 11) * 1.9)
    assert k_of(EC2, INF, INF, True) == pytest.approx(1)
    with pytest.raises(ValueError, match="mechanism"):
        k_of(EC2, INF, INF, False)


def test_the_imperfection():
    for length, alpha_h in ((3000, 1), (6250, 0.8), (16_000, 2 / 3)):
        has(answer(EC2, column(length, k=0.8), actions(1e5)), ei=alpha_h * 0.8 * length / 400)
    has(answer(EC2, MEMBER, actions(1e5), imperfection="l0/400"), ei=6250 / 400)
    has(answer(EC2, column(6250 / 25.4, units=US), actions(1e5)), ei=12.5 / 25.4)


def test_the_minimum_moment():
    same([slenderness.minimum_moment(2, h, 1) for h in (400, 900)], [40, 60])
    has(answer(EC2, column(100, units=US, h=16), actions(100)), Mmin=2000 / 25.4)


def test_creep_goes_by_the_quasi_permanent_moment():
    load = actions(2e6, 1e8, 5e7, sustained=lasting(P=1.2e6, M=1e7))
    has(answer(EC2, MEMBER, load, creep=2), phi_ef=2 * (1e7 + 1.5e7) / (1e8 + 2.5e7))
    has(answer(EC2, MEMBER, actions(2e6, sustained=lasting(P=3e6, M=0)), creep=2), phi_ef=2)
    has(answer(EC2, MEMBER, actions(2, 100, sustained=lasting(P=-5, M=25)), creep=2), phi_ef=2 * 25 / 125)
    has(answer(EC2, MEMBER, load, creep=2, phi_ef=0.5), phi_ef=0.5)
    has(answer(EC2, MEMBER, load), limit=20 * 0.7 * 2**0.5 * 1.1 / 0.5**0.5)


def test_which_options_need_the_sustained_share():
    method = get_code(EC2).slenderness()
    chosen = ({}, {"creep": 2}, {"creep": 2, "phi_ef": 1})
    assert [method.choosing(each).uses_sustained for each in chosen] == [False, True, False]


@pytest.mark.parametrize(
    ("ends", "bare", "with_imperfection", "safer"),
    [
        ((90, -40), -4 / 9, -0.3, -0.3),
        ((-90, 40), -4 / 9, -0.3, -0.3),
        ((9, 0), 0, 10 / 19, 1),
        ((10, 0), 0, 0.5, 0.5),
    ],
)
def test_the_readings_of_rm(ends, bare, with_imperfection, safer):
    found = [
        first(slenderness.moment_ratio(each, actions(1, *ends), 10))
        for each in ("bare", "imperfection", "safer")
    ]
    same(found, [bare, with_imperfection, safer])


def test_moments_of_unknown_shape_have_the_worst_rm():
    same(first(slenderness.moment_ratio("imperfection", actions(1, 90, -40, along=(-40, 90)), 10)), 1)
    same(first(slenderness.moment_ratio("imperfection", actions(1, 0.5, 0), 0.5)), 0.5)


def test_the_imperfection_moves_both_ends_and_the_lesser_takes_half():
    found = slenderness.design_moments(True, actions(1, 40, 90), 10, 1, 8)
    same(first(found), stations((50, 54), 100, (80, 88)))


def test_the_slenderness_limit():
    load = actions(2e6, 1e8, 5e7)
    has(answer(EC2, MEMBER, load, **KNOWN, rm="bare"), limit=20 / 1.2 * 2**0.5 * 1.2 / 0.5**0.5)
    has(answer(EC2, column(6250, braced=False), load, **KNOWN), limit=20 / 1.2 * 2**0.5 * 0.7 / 0.5**0.5)
    has(answer(EC2, MEMBER, actions(1e6), A=0.5, B=1.25, C=2.5), limit=62.5, slender=False, e2=0, buckling=0)
    has(answer(EC2, MEMBER, actions(-1e6)), limit=INF)


def test_the_corrections_to_the_curvature():
    same(slenderness.axial_load_correction(at(0.2, 0.95, 2), 0.5, 0.4), [1, 0.5, 0])
    same(slenderness.creep_correction(30, at(30, 90), 2), [1.6, 1])
    has(answer(EC2, column(units=US, fc=30 / KSI), actions(1), **KNOWN), Kphi=1.1)


@pytest.mark.parametrize(
    ("ends", "c"),
    [((100, 50), 10), ((100, 90), 10), ((100, 95), 9), ((100, 100), 8), ((5, 5), 9), ((0, 0), 10)],
)
def test_c_is_ten_unless_the_moment_is_constant(ends, c):
    same(first(slenderness.curvature_distribution(actions(1, *ends), 10)), c)


def test_a_braced_member_by_nominal_curvature():
    found = answer(EC2, MEMBER, actions(2e6, 1e8, 5e7), **KNOWN)
    M2 = 2e6 * E2
    has(found, slenderness=62.5, ei=12.5, Kr=KR, Kphi=KPHI, c_curvature=10, e2=E2, Mmin=4e7, slender=True)
    has(found, plain=stations(1e8, (5e7, 5e7 + M2 / 2), (8e7, 8e7 + M2)))
    has(found, least=stations((7.5e7, 1.25e8), (2.5e7, 7.5e7 + M2 / 2), (5.5e7, 1.05e8 + M2)))
    has(
        found, Mc=1.05e8 + M2, Pc=NB_UNCRACKED, buckling=2e6 / NB_UNCRACKED, limits={"unstable": 0}, doubts=[]
    )


def test_equal_ends_each_take_half_of_the_second_order_moment():
    M2 = 2e6 * E2 * 10 / 8
    found = answer(EC2, MEMBER, actions(2e6, -1e8, -1e8 * (1 + 1e-12)), **KNOWN)
    has(found, plain=stations((-1e8 - M2 / 2, -1e8), (-1e8 - M2 / 2, -1e8), (-1e8 - M2, -1e8)))
    has(answer(EC2, MEMBER, actions(2e6, 1.25e7, 1.25e7), **KNOWN), c_curvature=9)


def test_a_sway_member_takes_it_at_its_ends():
    M2 = 2e6 * E2
    found = answer(EC2, column(6250, braced=False), actions(2e6, 1e8, -5e7), **KNOWN)
    has(found, plain=stations((1e8, 1e8 + M2), (-5e7 - M2, -5e7), (4e7, 4e7 + M2)))


def test_the_users_own_values():
    found = answer(EC2, MEMBER, actions(2e6, 1e8, 5e7), **KNOWN, Kr=0.5, d=360, c=8)
    has(found, e2=0.5 * KPHI * 0.002 / (0.45 * 360) * 6250**2 / 8)
    has(answer(EC2, MEMBER, actions(2e6), n_bal=0.25), Kr=0.8)


def test_the_minimum_moment_is_a_floor_at_each_station():
    found = answer(EC2, column(1000), actions(2e6, 4e7, 1e7))
    has(found, least=stations((3.5e7, 4.5e7), either_way(4e7), either_way(4e7)))
    found = answer(EC2, column(1000), actions(2e6, -8e7, -1e7))
    has(found, least=stations((-8.5e7, -7.5e7), either_way(4e7), (-5.7e7, -4.7e7)))


def test_nominal_stiffness():
    same(slenderness.nominal_stiffness(column(fc=45), at(0.5, 0.5), at(34, 85), 1), [1.3125e13, 1.625e13])
    same(slenderness.nominal_stiffness(column(units=US, fc=45 / KSI), 0.5, 34, 1), 1.3125e13)


def test_an_unsymmetrical_member_goes_by_nominal_stiffness():
    member = column(6250, symmetrical=False)
    load = actions(2e6, 1e8, 5e7)
    EI = 1.5**0.5 * (0.5 * 62.5 / 170) / 2 * 5e13 / 1.2 + 1e13
    NB = PI2 * EI / 6250**2
    delta = 1 + PI2 / 8 / (NB / 2e6 - 1)
    found = answer(EC2, member, load, **KNOWN)
    has(found, EI=EI, Pc=NB, delta=delta, plain=stations(1e8, 5e7, (8e7, delta * 8e7)), doubts=[])
    has(answer(EC2, MEMBER, load, **KNOWN, method="stiffness", c0=12), delta=1 + PI2 / 12 / (NB / 2e6 - 1))
    found = answer(EC2, column(6250, braced=False, symmetrical=False), load, **KNOWN)
    has(found, plain=stations((1e8, delta * 1e8), (5e7, delta * 5e7), (8e7, delta * 8e7)))
    has(answer(EC2, column(1000, symmetrical=False), load), delta=1)
    has(answer(EC2, member, load, method="curvature"), doubts=["method"])


@pytest.mark.parametrize("method", ["curvature", "stiffness"])
def test_past_its_buckling_load_a_member_is_unstable(method):
    found = answer(EC2, column(14_000), actions(2e6, 1e8, 5e7), **KNOWN, method=method)
    has(found, limits={"unstable": INF}, Mc=INF, plain=stations(1e8, 5e7, 8e7))
    assert found.get("delta", INF) == INF


def test_options_out_of_range():
    method = get_code(EC2).slenderness()
    assert method.choosing({"c": 4, "c0": 12, "n_bal": 0.99}).options["c"] == 4
    for options in ({"c": 3.9}, {"c0": 12.1}):
        with refused("c and c0 must be from 4 to 12"):
            method.choosing(options)
    with refused("n_bal must be under 1"):
        method.choosing({"n_bal": 1})
