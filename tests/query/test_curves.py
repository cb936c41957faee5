"""Curves and capacities."""

import numpy as np
import pytest
import reference
import sections

import colsurf
from colsurf import InputError
from tests.helpers.plain import forces


@pytest.fixture(scope="module")
def ell():
    return colsurf.build_surface(sections.awkward()["L"].replace(displaced="none"))


@pytest.fixture(scope="module")
def tee():
    return colsurf.build_surface(reference.section("trap-folded-tee"))


def test_an_isocline_holds_its_corners(ell):
    curve, points = ell.isocline(33.3), ell.section.control_points(33.3)
    for name in ("axial_cap", "balanced", "tension_controlled", "max_tension"):
        gap = abs(forces(curve) - forces(points.sel(point=name))[:, None]).sum(0)
        assert gap.min() < 1e-6
    assert curve.Pr.max() == pytest.approx(ell.axial_cap)
    assert ell.isocline(33.3, nominal=True).Pn.max() == pytest.approx(points.Pn.max().item())
    assert ell.isocline([0, 90]).Pr.dims == ("angle", "point")


@pytest.mark.parametrize("direction", [0, 45, 90, 200])
def test_a_pm_curve_stays_in_its_plane_and_on_the_surface(ell, direction):
    curve = ell.pm_curve(direction)
    turn = np.radians(direction)
    assert curve.Mrx.values == pytest.approx(curve.Mr.values * np.cos(turn), abs=1e-6)
    assert curve.Mry.values == pytest.approx(curve.Mr.values * np.sin(turn), abs=1e-6)
    assert ell.check(*forces(curve), exact=True).ratio.values == pytest.approx(1, abs=0.003)
    assert curve.Mr.values[[0, -1]] == pytest.approx(0)
    for strain in (0.0021, 0.0051):
        assert abs(curve.eps_t - strain).min() < 1e-9
    rim = curve.Mr.where(curve.Pr > ell.axial_cap * (1 - 1e-9)).max()
    assert rim == pytest.approx(ell.moment_capacity(ell.axial_cap, direction).Mr.item(), rel=1e-6)


def test_isobars_are_closed_and_on_the_surface(ell):
    contours = ell.isobar([-1000, 0, 2500, ell.axial_cap])
    assert contours.Mrx.dims == ("P", "point")
    assert (contours.Mrx[:, 0] == contours.Mrx[:, -1]).all()
    assert abs(contours.Pr - contours.P).max() < 1e-6
    assert ell.check(*forces(contours).reshape(3, -1), exact=True).ratio.values == pytest.approx(1, abs=0.003)
    nominal = ell.isobar(2500, nominal=True).isel(point=slice(None, None, 20))
    assert ell.section.state(nominal.angle, c=nominal.c).Pn.values == pytest.approx(2500, rel=0.005)


def test_a_fold_shows_in_curves_and_capacities_take_the_nearest(tee):
    contour, curve = tee.isobar(1700), tee.pm_curve(180)
    assert set(contour.loop.values) == {0, 1}
    on_axis = np.unique(contour.Mrx.values[(abs(contour.Mry) < 1e-6) & (contour.Mrx < 0)].round())
    assert on_axis == pytest.approx([-1527, -1230, -904], abs=3)
    assert np.diff(curve.Pr > 1700).sum() == 3
    assert tee.moment_capacity(1700, 180, exact=True).Mr == pytest.approx(904.3, abs=0.2)


def test_moment_capacity_matches_exact_states(ell):
    states = ell.section.state(np.arange(0, 360, 30), Pr=np.tile([-500, 0, 3000], 4))
    direction = np.degrees(np.arctan2(states.Mry, states.Mrx))
    for exact, near in ((True, 1e-6), (False, 0.004)):
        found = ell.moment_capacity(states.Pr, direction, exact=exact)
        assert found.Mr.values == pytest.approx(np.hypot(states.Mrx, states.Mry).values, rel=near)
    nominal = ell.section.state(70, Pn=7000)
    direction = np.degrees(np.arctan2(nominal.Mny, nominal.Mnx))
    assert ell.moment_capacity(7000, direction, nominal=True, exact=True).Mnx == pytest.approx(
        nominal.Mnx.item()
    )
    assert ell.moment_capacity([[0], [100]], [0, 90, 180]).Mr.shape == (2, 3)


def test_a_P_out_of_range_is_never_clamped(surface):
    outside = [surface.axial_cap + 0.1, -1928, np.nan]
    assert surface.moment_capacity(outside, 0)[["Mr", "Pr", "c"]].to_array().isnull().all()
    for P in outside[:2]:
        with pytest.raises(InputError, match="out of range"):
            surface.isobar(P)


def test_axial_capacity(surface):
    state = surface.section.state(30, c=400)
    ex, ey = 1e3 * state.Mry / state.Pr, -1e3 * state.Mrx / state.Pr
    found = surface.axial_capacity([0, ex], [0, ey], exact=True)
    assert found.Pr.values == pytest.approx([surface.axial_cap, state.Pr.item()])
    assert surface.axial_capacity(ex, ey, nominal=True, exact=True).Pn == pytest.approx(state.Pn.item())
    assert surface.axial_capacity(0, 0, tension=True).Pr == pytest.approx(-1927.8)


def test_queries_keep_the_unreduced_block_for_bending_about_one_axis():
    section = reference.section("ec2-350x450")
    surface, states = (
        colsurf.build_surface(section),
        section.state([[0], [90], [180], [30]], c=[60, 241, 450]),
    )
    assert surface.check(*forces(states).reshape(3, -1)).ratio.values == pytest.approx(1, abs=1e-6)
    assert surface.moment_capacity(1230, 180).Mr == pytest.approx(292, abs=0.5)
    assert surface.pm_curve(180).Mr.max() == pytest.approx(292, abs=0.5)
