"""Exact states, against a plain calculation and by equilibrium."""

import numpy as np
import pytest
import reference

from colsurf import InputError
from tests.helpers import plain
from tests.helpers.code_names import EC2

NOMINAL = ("Pn", "Mnx", "Mny")


@pytest.mark.parametrize("displaced", ["point", "disc", "proportional", "none"])
@pytest.mark.parametrize("seed", range(3))
def test_against_the_plain_calculation(displaced, seed):
    section = plain.random_section(seed, displaced=displaced)
    angles, depths = np.array([0, 45, 90, 123, 300]), np.array([90, 420, 700, 1000, 2500])
    got = plain.forces(section.state(angles, c=depths), NOMINAL)
    expected = np.array([plain.aci_nominal(section, *at) for at in zip(angles, depths, strict=True)]).T
    assert got == pytest.approx(expected, abs=1e-3 if displaced == "disc" else 1e-7)


def test_a_disc_that_the_block_cuts(column):
    section = column.replace(displaced="disc")
    for a in (50, 60, 68):
        got = plain.forces(section.state(0, c=a / 0.8), NOMINAL)
        assert got == pytest.approx(plain.aci_nominal(section, 0, a / 0.8), abs=1e-3)


def test_signs(column):
    states = column.state([0, 90, 180, 270], c=200)
    assert np.sign(states.Mnx.round(6)).values.tolist() == [-1, 0, 1, 0]
    assert np.sign(states.Mny.round(6)).values.tolist() == [0, 1, 0, -1]
    assert {name: states[name].units for name in ("c", "Pr", "Mnx", "phi")} == {
        "c": "mm", "Pr": "kN", "Mnx": "kN*m", "phi": "1",
    }  # fmt: skip


@pytest.mark.parametrize("code", ["ACI 318-19", "CSA A23.3-19", EC2])
@pytest.mark.parametrize("key", ["eps_t", "Pn", "Pr"])
def test_each_way_of_fixing_a_state_finds_it_again(column, code, key):
    section = column.replace(code=code, displaced="none")
    angles, depths = np.array([[10], [200]]), np.array([30, 150, 400, 640, 900])
    states = section.state(angles, c=depths)
    assert section.state(angles, **{key: states[key]}).c.values == pytest.approx(states.c.values, rel=1e-8)


def test_of_two_depths_beside_a_step_the_weaker_is_taken(column):
    before, after = (column.state(0, c=75 + side * 1e-7) for side in (-1, 1))
    assert after.Pn < before.Pn
    P = (before.Pn + after.Pn).item() / 2
    dense = column.state(0, c=np.linspace(70, 80, 20_001))
    crossings = dense.isel(state=np.flatnonzero(np.diff(dense.Pn > P) & (np.diff(dense.Pn) > 0)))
    assert crossings.sizes["state"] == 2
    assert column.state(0, Pn=P).Mnx == pytest.approx(crossings.Mnx.max().item(), abs=0.002)


def test_a_fold_gives_its_least_moment():
    assert reference.section("trap-folded-tee").state(0, Pr=1700).Mrx == pytest.approx(-904, abs=1)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"Pn": 1e5}, "out of range"),
        ({"Pr": -2000}, "out of range"),
        ({"eps_t": -0.004}, "never reached"),
        ({"c": -1}, "zero or more"),
        ({"c": np.nan}, "zero or more"),
        ({"c": 1, "Pn": 1}, "exactly one"),
        ({"c": "deep"}, "must be numbers"),
    ],
)
def test_states_that_do_not_exist(column, given, message):
    with pytest.raises(InputError, match=message):
        column.state(0, **given)


def test_moment_origins():
    section = plain.random_section(1, displaced="point")
    squash = section.replace(about="plastic").control_points(37).sel(point="max_compression")
    assert (squash.Mnx, squash.Mny) == pytest.approx((0, 0), abs=1e-9)
    x, y = section.properties.centroid
    here, there = section.state(37, c=300), section.replace(about=[x + 100, y - 50]).state(37, c=300)
    assert there.Mnx == pytest.approx((here.Mnx - here.Pn * 0.05).item())
    assert there.Mny == pytest.approx((here.Mny - here.Pn * 0.1).item())


@pytest.mark.parametrize(
    "changes",
    [{}, {"displaced": "disc", "about": "plastic"}, {"code": "CSA A23.3-14"}, {"code": EC2}],
    ids=str,
)
@pytest.mark.parametrize("c", [0, 300, np.inf])
def test_an_explanation_adds_up(changes, c):
    worked = plain.random_section(2, **{"displaced": "point"} | changes).explain(70, c=c)
    total = [worked.concrete[name] + worked.bars[name].sum() for name in ("force", "Mx", "My")]
    expected = [worked.state[name] / worked.state["phi"] for name in ("Pr", "Mrx", "Mry")]
    assert total == pytest.approx(expected, abs=1e-6)
    assert "Neutral axis" in repr(worked)


def test_an_explanation_matches_the_papers_tables():
    worked = reference.section("biaxial-20x30").explain(45, c=27.46)
    assert worked.concrete["force"] == pytest.approx(1788.31, rel=3e-4)
    assert worked.block_area == pytest.approx(1788.31 / 4.25, rel=3e-4)
    assert worked.bars.force.tolist() == pytest.approx([-9.32, 24.16, 70.80, 67.92, 51.51], abs=0.03)
