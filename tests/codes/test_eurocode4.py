"""EN 1994-1-1:2004."""

import numpy as np
import pytest

from colsurf.codes import INTERACTIONS
from colsurf.codes.eurocode4 import detailing, slenderness, strength
from colsurf.codes.interaction import Curves, Rule
from tests.codes.clauses import (
    INF,
    KSI,
    PI2,
    STEEL,
    US,
    actions,
    answer,
    at,
    column,
    composite,
    either_way,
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

EC4 = "EN 1994-1-1:2004"


def limits(units=None, **given):
    found = rules(EC4, *[units] if units else [], **given)
    return {each.rule: each[1:] for each in found.scope}


def test_an_encased_section():
    delta = 4 / (4 + 6 * 0.85 / 1.5 + 1)
    expected = {
        "Ec": 22_000 * 3.8**0.3, "eps_cu": 0.0035, "stress": 25.5, "beta1": 1,
        "concrete_factor": 1 / 1.5, "fy_factor": 1 / 1.15, "eps_ty": 0.002, "eps_tc": 0.005,
        "interaction": "straight", "alpha_M": 0.8, "mu_max": 1, "strand_hardens": False,
        "rho_min": 0.003 / 1.003 * 0.95, "rho_max": 0.06 / 1.06 * 0.95, "min_bars": 4,
        "min_diameter": 8, "spacing": 20, "spacing_per_diameter": 1,
        "cover": 20, "cover_per_diameter": 1, "cover_allowance": 10, "fy_max": 600,
        "fct": 0.3 * 30 ** (2 / 3), "service": (0.6, 0.45, 0.8, 0.75),
        "scope": [
            ("least share of the squash load in the steel shape", delta, 0.2, "1"),
            ("greatest share of the squash load in the steel shape", delta, 0.9, "1"),
            ("greatest fy of the steel shape", 400, 460, "MPa"),
            ("least fc", 30, 20, "MPa"),
            ("greatest fc", 30, 50, "MPa"),
            ("greatest depth over width", 1.5, 5, "1"),
            ("least axes of symmetry", 2, 2, "1"),
            ("greatest number of separate steel shapes", 1, 1, "1"),
            ("least cover to the steel shape", 50, 40, "mm"),
        ],
    }  # fmt: skip
    same(everything(EC4, fy=460, **composite()), expected)
    assert named_values(EC4, **composite()) == (
        "alpha_M alpha_cc cover cover_allowance cover_per_depth cover_per_diameter cover_per_width eps_c "
        "eps_cu eps_ud fct fy_max gamma_a gamma_c gamma_s k1 k2 k3 k5 min_bars min_diameter mu_max n "
        "rho_max rho_min spacing spacing_per_diameter steel_share"
    )


def test_a_filled_tube():
    found = rules(EC4, **composite("round", core={"face_cover": 500}))
    has(
        found,
        stress=30,
        rho_min=0,
        min_bars=0,
        cover=0,
        cover_per_diameter=0,
        cover_allowance=0,
        counted_cover=(),
    )
    assert len(found.scope) == 7


def test_strain_compatibility_keeps_the_laws_and_needs_no_symmetry():
    given = composite(symmetrical=False)
    same(limits(**given)["least axes of symmetry"], (0, 2, "1"))
    assert "least axes of symmetry" not in limits(**given | {"plastic": False})
    has(
        rules(EC4, **given | {"plastic": False}, factors={"eps_ud": 0.02}),
        beta1=None,
        eps_c=0.002,
        eps_ud=0.02,
    )
    has(rules(EC4, **given, factors={"eps_ud": 0.02}), eps_ud=None)


def test_factors():
    same([strength.alpha_M(fy) for fy in (360, 360.5)], [0.9, 0.8])
    has(rules(EC4, US, **composite(units=US)), alpha_M=0.9)
    has(rules(EC4, US, **composite(units=US, fy=60)), alpha_M=0.8)
    found = rules(EC4, **composite(), factors={"gamma_a": 1.25})
    has(found, shape_factor=0.8)
    same(found.scope[0].value, 3.2 / (3.2 + 3.4 + 1))
    same(limits(US, **composite(units=US))["greatest fy of the steel shape"], (50, 460 / KSI, "ksi"))
    with refused("concrete.fc: EN 1994-1-1:2004 covers concrete up to C90, got 95 MPa"):
        rules(EC4, fc=95, **composite())


@pytest.mark.parametrize(
    ("beside", "over", "counted"), [(80.001, 90.001, ()), (80.1, 50, (0.4, 0.3)), (50, 90.1, (0.4, 0.3))]
)
def test_cover_counts_up_to_a_limit(beside, over, counted):
    given = composite(core={"width": 200, "depth": 300, "side_cover": beside, "face_cover": over})
    has(rules(EC4, **given), counted_cover=counted, cautions=())
    by_strain = rules(EC4, **given | {"plastic": False})
    assert (by_strain.counted_cover, len(by_strain.cautions)) == ((), len(counted) / 2)


def test_a_flange_needs_40_mm_and_a_sixth_of_its_width():
    rule = "least cover to the steel shape"
    same(limits(**composite(core={"width": 420}))[rule], (50, 70, "mm"))
    same(limits(US, **composite(units=US, core={"width": 6}, cover=1))[rule], (1, 40 / 25.4, "in"))
    assert rule not in limits(**composite(cover=0))
    assert rule not in limits(**composite("round", cover=5))


def test_table_6_3():
    same([detailing.wall_limit(kind, 940) for kind in ("round", "rectangular", "flange")], [22.5, 26, 22])
    for wall in (tube("round", 90, 235), tube("flange", 50, 235, cover=40)):
        assert rules(EC4, **composite(walls=(wall,))).interaction == "straight"
    message = (
        "regions: the steel's wall has a slenderness of 45.0, and above 44.0 EN 1994-1-1 requires a check "
        "of local buckling, which colsurf does not make; thicken it"
    )
    with refused(message):
        rules(EC4, **composite(walls=(tube("flange", 45, 235, cover=39),)))
    with refused(message):
        rules(EC4, US, **composite(units=US, walls=(tube("flange", 45, 235 / KSI, cover=1.5),)))
    assert rules(EC4, US, **composite(units=US, walls=(tube("flange", 45, 235 / KSI, cover=1.6),))).scope


def test_the_straight_line_counts_no_more_than_pure_bending():
    kind = INTERACTIONS["straight"]
    curves = Curves(at(-1, 0, 2, 4), np.array([[0, 10, 15, 0], [0, 5, 5.5, 0]]))
    found = kind.curves(curves, 4, Rule("straight", 0, False, mu_max=1.2))
    same(found, [[-1, 0, 2, 4], [[0, 10, 12, 0], [0, 5, 5.5, 0]]])
    same(kind.exponent(at(0, 3), None), [1, 1])


# ---- Slenderness. With φt = 3 on a share of 1/3, the concrete's EI is 2e13.

EI = 0.9 * (3e13 + 1e13 + 1e13)
NCR = PI2 * EI / 6000**2
GROWTH = 1 / (1 - 4e6 / NCR)
LAMBDA = (1e7 / (PI2 * 5.2e13 / 6000**2)) ** 0.5


def member(*held, steel=STEEL, **changes):
    return column(*held, sustained=1 / 3, steel=steel, **changes)


def chi(slenderness, alpha):
    Phi = (1 + alpha * (slenderness - 0.2) + slenderness**2) / 2
    return 1 / (Phi + (Phi**2 - slenderness**2) ** 0.5)


@pytest.mark.parametrize(
    ("steel", "Ast", "divisor", "alpha"),
    [
        ({}, 0, 200, 0.34),
        ({"is_strong": False}, 0, 150, 0.49),
        ({"is_filled": True}, 6000, 300, 0.21),
        ({"is_filled": True}, 6050, 200, 0.34),
        ({"is_filled": True, "has_inner_shape": True}, 0, 200, 0.34),
    ],
)
def test_table_6_5(steel, Ast, divisor, alpha):
    found = answer(EC4, member(steel=STEEL._replace(**steel), Ast=Ast, Ag=216_000), actions(4e6))
    has(found, ei=6000 / divisor, chi=chi(LAMBDA, alpha), Pb=chi(LAMBDA, alpha) * 8e6)


def test_small_clauses():
    same(slenderness.equivalent_moment_factor(at(1, 0, -1)), [1.1, 0.66, 0.44])
    same(slenderness.reduction_factor("b", at(0.1)), [1])
    same(slenderness.may_neglect_second_order(at(0.1, 0.101)), [True, False])
    same(slenderness.slenderness_limit(at(3, 3), at(0, 0.5)), {"slenderness over 2": [0, 1.5]})
    same([k_of(EC4, 0, 0.1, True), k_of(EC4, 0.5, 2, False)], [0.5 * (1 + 0.1 / 0.55), 5**0.5])


def test_a_braced_member():
    found = answer(EC4, member(), actions(4e6, 1e8, 5e7))
    k = 0.88 * GROWTH
    bow = GROWTH * 4e6 * 30
    has(found, slenderness=LAMBDA, ei=30, EI=EI, Pc=NCR, Cm=0.88, delta=k, Mc=k * 1e8 + bow, slender=True)
    has(found, plain=stations(1e8, 5e7, (1e8, k * 1e8)), least=stations(1e8, 5e7, (1e8 - bow, k * 1e8 + bow)))
    has(found, limits={"unstable": 0, "slenderness over 2": LAMBDA / 2}, buckling=4e6 / NCR, axial_strength=0)
    has(found, working="slenderness ei EI Pc Cm delta Mc chi Pb")
    has(answer(EC4, member(), actions(1.01 * NCR, 1e8)), Mc=INF)
    assert [answer(EC4, member(), actions(P))["slender"] for P in (0, 0.5)] == [False, True]


def test_second_order_effects_are_waived_but_the_bow_is_not():
    load = actions(1e6, 1e8, 1e8)
    has(answer(EC4, member(), load), delta=1, Mc=1e8 + 3e7)
    has(answer(EC4, member(), load, second_order="always"), Mc=(1.1e8 + 3e7) / (1 - 1e6 / NCR))


@pytest.mark.parametrize("braced", [True, False])
def test_the_bow_goes_by_the_members_own_length_and_sway_by_the_effective_one(braced):
    load = actions(2e6, 1e8, 1e8)
    found = answer(EC4, member(6000, 2, braced), load)
    growth = 1 / (1 - 2e6 / NCR)
    delta_s = 1 / (1 - 8e6 / NCR)
    tilt = delta_s * 2e6 * 30
    has(found, ei=30, Pc=NCR, Pc_sway=NCR / 4, delta_s=delta_s, buckling=8e6 / NCR, slenderness=2 * LAMBDA)
    end = (1e8 - tilt, delta_s * 1e8 + tilt)
    added = 1.1 * growth * tilt + growth * 6e7
    has(found, least=stations(end, end, (1e8 - added, 1.1 * growth * delta_s * 1e8 + added)))
    found = answer(EC4, member(6000, 2, braced), actions(2e6), bow_length="effective", sway_imperfection=0)
    has(found, ei=60, least=stations(0, 0, either_way(growth * 1.2e8)))


def test_an_unbraced_member_sways_whatever_its_k():
    has(answer(EC4, member(6000, 1, False), actions(4e6)), delta_s=GROWTH)
    has(answer(EC4, member(6000, 0.7), actions(4e6), bow_length="effective"), ei=30, buckling=4e6 / NCR)


def test_a_storey_that_is_nearer_to_buckling_decides_the_sway():
    def delta_s(**storey):
        return answer(EC4, member(6000, 1, False), actions(4e6, storey=storey))["delta_s"]

    same([delta_s(Q=0.5), delta_s(Q=0.1)], [2, GROWTH])
    same(delta_s(sum_P_ratio=2, sum_Pc_ratio=1), 1 / (1 - 8e6 / NCR))
    with pytest.raises(ValueError, match="data: Q; or sum_P and"):
        delta_s(sum_P=1)


def test_the_buckling_curve_takes_no_k_under_one_and_no_tilt():
    has(answer(EC4, member(6000, 0.7), actions(4e6)), axial_strength=chi(LAMBDA, 0.34) * 8e6)
    swaying = member(6000, 1.5, False)
    has(answer(EC4, swaying, actions(1e6)), axial_strength=0)
    has(answer(EC4, swaying, actions(1e6), sway_imperfection=0), axial_strength=chi(1.5 * LAMBDA, 0.34) * 8e6)


def test_the_buckling_curve_is_only_for_a_load_with_no_moment():
    Pb = chi(LAMBDA, 0.34) * 8e6
    has(answer(EC4, member(), actions(4e6, 1.5e5)), axial_strength=Pb)
    for load in (actions(4e6, 1.7e5), actions(4e6, across=1.7e5), actions(0), actions(-1e6)):
        has(answer(EC4, member(), load), axial_strength=0)
    has(answer(EC4, member(), actions(4e6), axial="bow"), axial_strength=0)
    has(answer(EC4, member(symmetrical=False), actions(4e6)), axial_strength=0)


def test_confinement():
    round_tube = STEEL._replace(round_wall=0.03)
    eta_c = 4.9 - 18.5 * 0.25 + 17 * 0.25**2
    confined = 0.875 * 4e6 + (1 + eta_c * 0.03 * 10) * 3e6 + 1e6
    same(slenderness.confined_resistance(round_tube, 40, at(0.25, 0.48, 0.9)), [confined, 8e6, 8e6])
    same(slenderness.confined_resistance(round_tube, 40, at(0.4)), [max(3.8e6 + 1.066 * 3e6 + 1e6, 8e6)])
    same(slenderness.confined_resistance(STEEL, 40, at(0.25)), [8e6])
    length = 6000 * 0.25 / LAMBDA
    has(answer(EC4, member(length, steel=round_tube, fc=40), actions(4e6)), Pb=chi(0.25, 0.34) * confined)
