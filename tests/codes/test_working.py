"""The steps that each method gives a report, besides its results."""

import numpy as np
import pytest

from colsurf import get_code
from colsurf.codes import BUILT_IN
from tests.codes.clauses import PI2, STEEL, actions, column, first, same

SWAY = {"k": 1.5, "braced": False}
AFTER_SWAY = {"M_top_swayed": 1.1e8, "M_bottom_swayed": -5.5e7, "swayed_ratio": -0.5}
OF_THE_SHAPE = {"steel_EI": 3e13, "bar_EI": 1e13, "concrete_EI": 4e13, "Pno": 1e7}
OF_EUROCODE = {"fcd": 20, "fyd": 400, "n": 0.25, "omega": 0.5, "rm": 1}


def respond(code, member, load, **options):
    return get_code(code).slenderness().choosing(options).respond(member, load)


def steps(*arguments, **options):
    return {name: first(each) for name, each in respond(*arguments, **options).steps.items()}


@pytest.mark.parametrize(("code", "Q"), [("ACI 318-19", 0.2), ("CSA A23.3-19", 0.2 / 1.2)])
def test_a_magnifiers_steps(code, Q):
    swaying = actions(1e6, 1e8, -5e7, (4e7, -2e7), storey={"Q": Q})
    usual = {"r": 100, "short_term_EI": 2e13}
    same(steps(code, column(), actions(1e6)), usual)
    same(steps(code, column(**SWAY), swaying), usual | AFTER_SWAY)
    sways_the_other_way = column(other={"braced": np.full(3, False)})
    assert set(steps(code, sways_the_other_way, actions(1e6))) == {*usual, *AFTER_SWAY}


def test_the_steps_of_eurocode_2():
    same(
        steps("EN 1992-1-1:2004", column(), actions(1e6)), OF_EUROCODE | {"d": 300, "r0": 0.45 * 300 / 0.002}
    )
    same(steps("EN 1992-1-1:2004", column(), actions(1e6), method="stiffness"), OF_EUROCODE)


def test_the_steps_of_as_3600_and_is_456():
    alpha_c = np.sqrt(2.25 - 2.5 * 1e6 / (0.65 * 8e6))
    found = steps("AS 3600:2018", column(), actions(1e6))
    same(found, {"r": 120, "alpha_c": alpha_c, "do": 350, "Mub": 3e8})
    Puz = 0.45 * 30 * 195_000 + 0.75 * 500 * 5000
    same(steps("IS 456:2000", column(), actions(1e6)), {"D": 400, "Puz": Puz, "P_balanced": 1.5e6})


def test_the_steps_of_composite_members():
    encased = column(steel=STEEL)
    C = 0.25 + 3 * 0.075
    Pe1 = PI2 * 0.64 * (4e13 + C * 4e13) / 6000**2
    same(steps("AISC 360-22", encased, actions(1e6)), OF_THE_SHAPE | {"C": C, "Pe1": Pe1})
    same(
        steps("EN 1994-1-1:2004", encased, actions(1e6)),
        OF_THE_SHAPE | {"crept_EI": 4e13 / 1.75, "e_sway": 0},
    )


@pytest.mark.parametrize("code", [name for name, each in BUILT_IN.items() if each.slenderness()])
def test_every_value_has_its_formula(code):
    method = get_code(code).slenderness()
    storey = {"sum_P_ratio": 10, "sum_Pc_ratio": 10}
    response = respond(code, column(steel=STEEL, **SWAY), actions(1e6, 1e8, -5e7, storey=storey))
    assert {*response.working, *response.steps} <= {step.name for step in method.steps}


def test_negligible_moments():
    aci = get_code("ACI 318-19").slenderness()
    assert [aci.choosing({"negligible": "given"}).negligible_moments, aci.negligible_moments] == [
        "given",
        "single",
    ]
    assert get_code("CSA A23.3-19").slenderness().negligible_moments == "single"
    assert [
        aci.words_for(*each) for each in (("negligible", "double"), ("EI", "a"), ("sustained_shear", 1))
    ] == [
        "negligible moments are taken as double curvature",
        "EI = a: 0.4 Ec Ig",
        "sustained shear = 1",
    ]


def test_as_3600_takes_the_weaker_sense():
    weaker_second = column(at_strain=lambda _: np.array([[2e6, 2e6], [4e8, 3e8], [340, 350]]))
    found = steps("AS 3600:2018", weaker_second, actions(1e6))
    same([found["do"], found["Mub"]], [350, 3e8])
