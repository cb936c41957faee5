"""What a slenderness method is told of the section."""

import numpy as np
import pytest

import colsurf
from colsurf.codes.interaction import Rule
from colsurf.errors import quietly
from colsurf.member.column import columns_of, formula_rule
from tests.helpers.code_names import ACI, AS, EC2, EC4
from tests.helpers.member_checks import ENCASED, TUBE, composite
from tests.helpers.small_sections import circle, ell, member, square

pytestmark = pytest.mark.unit


def test_a_column_by_hand():
    bars = [
        {"points": [(x, y, 500) for x in (-100, 100) for y in (-200, 200)]},
        {"points": [(0, 0, 2000)], "fy": 600, "Es": 180_000},
    ]
    jacket = [{"shape": {"rectangle": [100, 300]}, "concrete": {"fc": 20, "Ec": 20_000}}]
    with quietly():
        section = colsurf.Section(
            {"rectangle": [300, 500]}, bars, units="SI", code=ACI, fc=45, Ec=30_000, fy=400, regions=jacket
        )
    x, y = columns_of(section, member((4000, 3000)).restraint, np.array([0.5]))
    Ig = 300 * 500**3 / 12
    expected = {
        "fc": 40,
        "fcd": 34,
        "fy": 500,
        "fyd": 500,
        "Es": 190_000,
        "Ag": 150_000,
        "Ast": 4000,
        "Ig": Ig,
        "h": 500,
    }
    expected |= {
        "Ec": 30_000 - 10_000 * 100 * 300**3 / 12 / Ig,
        "Ise": 2000 * 200**2,
        "phi_c": 0.65,
        "phi_short": 0.65,
    }
    expected["Po"] = 34 * 146_000 + 2000 * (400 + 550)
    assert {name: getattr(x, name) for name in expected} == pytest.approx(expected)
    assert (x.shape, x.symmetrical, x.steel, x.other.h, y.other.h, y.length.item()) == (
        "rectangle",
        True,
        None,
        300,
        500,
        3000,
    )
    for column, angle, moment in ((x, 0, "Mnx"), (y, 90, "Mny")):
        state = section.state(angle, eps_t=0.002)
        expected = [state.Pn.item() * 1e3, abs(state[moment].item()) * 1e6, column.h - 50]
        assert column.at_strain(0.002)[:, 0] == pytest.approx(expected)
    assert formula_rule(section, "a") == Rule("a", 0, False, squash=pytest.approx(x.Po))


def test_columns_under_other_codes():
    def column(section):
        return columns_of(section, member().restraint, np.array([0.5]))[0]

    blocked = square(EC2, 70).replace(law="block")
    assert (column(blocked).fcd, column(blocked).fyd) == pytest.approx((70 / 1.5, 420 / 1.15))
    assert (column(square(AS)).phi_c, column(square(AS)).phi_short) == (0.6, 0.65)
    assert column(square().replace(edition="US")).edition == "US"
    ring = {"pattern": "ring", "count": 7, "size": "D20", "cover": 60}
    lopsided = circle().replace(
        bars=[ring, {"points": [(0, 0, 500)]}, ring | {"count": 3, "cover": 120, "fy": 420}]
    )
    assert [column(each).symmetrical for each in (circle().replace(bars=ring), lopsided, ell())] == [
        True,
        True,
        False,
    ]
    with_strand = square().replace(
        bars=[{"points": [(0, 99, 500), (0, -99, 500)]}, {"points": [(0, 0, 100)], "fpu": 1860, "fse": 1000}]
    )
    assert column(with_strand).Po == pytest.approx(0.85 * 35 * (160_000 - 1100) + 420 * 1000)


def shapes_of(section):
    return [each.steel for each in columns_of(section, member().restraint, np.array([0.5]))]


def test_an_encased_shape_by_hand():
    x, y = shapes_of(ENCASED)
    Is = (200 * 200**3 - 190 * 160**3) / 12
    Isr = 1256 * 150**2
    concrete = 160_000 - 9600 - 1256
    assert x._asdict() == pytest.approx(
        {"is_filled": False, "area": 9600, "EI": 2e5 * Is, "is_strong": True, "bar_EI": 2e5 * Isr}
        | {"concrete_EI": ENCASED.rules.Ec * (400**4 / 12 - Is - Isr), "has_inner_shape": False, "fy": 350}
        | {"Pno": 350 * 9600 + 500 * 1256 + 34 * concrete, "round_wall": 0, "steel_force": 350 * 9600}
        | {"concrete_force": 34 * concrete, "bar_force": 500 * 1256}
    )
    assert (y.is_strong, y.EI) == (False, pytest.approx(2e5 * (40 * 200**3 + 160 * 10**3) / 12))


def test_filled_tubes_by_hand():
    x, _ = shapes_of(TUBE.replace(bars=[(0, 0, 500)], factors={"gamma_a": 1.1}))
    steel = np.pi * 390 * 10
    concrete = np.pi * 190**2 - 500
    assert (x.is_filled, x.is_strong, x.has_inner_shape, x.round_wall) == (
        True,
        False,
        False,
        pytest.approx(1 / 40, rel=1e-3),
    )
    assert (x.steel_force, x.concrete_force, x.bar_force) == pytest.approx(
        (350 * steel / 1.1, 40 * concrete / 1.5, 500**2 / 1.15)
    )
    assert x.Pno == pytest.approx(350 * steel + 40 * concrete + 500**2)
    tube = {"tube": [400, 10]}
    for shape, steel, expected in (
        ({"circle": 400}, [tube, {"I": [150, 150, 8, 12]}], (True, 0)),
        ({"circle": 400}, [tube, {"rectangle": [390, 20]}], (True, 0)),
        ({"circle": 400}, [tube, {"rectangle": [100, 20], "offset": [145, 0]}], (True, 0)),
        ({"circle": 400, "wall": 120}, [tube], (False, 0)),
        ({"rectangle": [400, 400]}, [{"tube": [400, 400, 12]}], (False, 0)),
    ):
        found = shapes_of(composite(shape, steel, EC4))[0]
        assert (found.has_inner_shape, found.round_wall) == expected


def test_the_balanced_point_is_about_the_principal_axes():
    def balanced(turn):
        corners = np.array([(-300, -150), (300, -150), (300, 150), (-300, 150)]) @ [1, 1j] * np.exp(1j * turn)
        outline = np.column_stack([corners.real, corners.imag])
        bars = [(0.8 * x, 0.8 * y, 500) for x, y in outline]
        section = square().replace(shape={"outline": outline}, bars=bars)
        return np.array(
            [each.at_strain(0.002) for each in columns_of(section, member().restraint, np.zeros(1))]
        )

    assert balanced(0.3) == pytest.approx(balanced(0))


def test_steel_that_is_off_the_centre_is_not_evenly_round():
    ring = [(150 * np.cos(angle) + 20, 150 * np.sin(angle), 500) for angle in np.arange(7) * 2 * np.pi / 7]
    assert not columns_of(circle().replace(bars=ring), member().restraint, np.zeros(1))[0].symmetrical
