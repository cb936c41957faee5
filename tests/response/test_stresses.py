"""Stresses under a load."""

import warnings

import materials
import numpy as np
import pytest
import sections
import shapely

import colsurf
from colsurf import InputError
from colsurf.response.nonlinear_body import Curves, nonlinear_body
from colsurf.response.stresses import body_for
from tests.helpers.code_names import EC2
from tests.helpers.random_sections import drawn
from tests.helpers.sweeps import pairs, sweep


def summed(section, found, state):
    """The forces of the returned plane over a fine grid of fibres, and of the returned bar stresses."""
    body, centre = body_for(section.materials, state, 0, at_transfer=True)[0], section.properties.centroid
    planes = np.array([found.strain, found.curvature_y, -found.curvature_x])
    nodes, total = (np.arange(24) + 0.5) / 24, 0
    a, b = (
        each.ravel()
        for each in np.meshgrid(*[np.concatenate([nodes - 0.2887 / 24, nodes + 0.2887 / 24])] * 2)
    )
    for piece, region in zip(section.makeup.pieces, body.regions, strict=True):
        triangles = shapely.get_parts(shapely.constrained_delaunay_triangles(piece.shape))
        corners = shapely.get_coordinates(triangles).reshape(-1, 4, 2)[:, :3] - centre
        xy = (np.column_stack([1 - a, a * (1 - b), a * b]) @ corners).reshape(-1, 2)
        arms = np.column_stack([np.ones(len(xy)), xy])
        total += (
            arms.T
            * np.outer(shapely.area(triangles), 2 * a / len(a)).ravel()
            @ region.law.stress(arms @ planes)
        )
    arms = np.column_stack([np.ones(len(section.bars.x)), section.makeup.xy])
    hosts = np.array([each.law.stress(arms @ planes) for each in body.regions])
    net = found.bars.values.T - hosts[section.makeup.hosts, np.arange(len(arms))]
    return section.model.to_user @ (total + arms.T * section.bars.area @ net)


@pytest.mark.parametrize(("seed", "state"), pairs(range(16), ["cracked", "uncracked", "nonlinear"]))
def test_stresses_integrate_to_the_load(seed, state):
    section = drawn(seed)
    loads = sections.surface_points(section, 12) * np.linspace(0.05, 0.7, 12)
    found = section.stresses(*loads, state=state)
    assert found.concrete.notnull().all()
    scale = abs(loads).max(1, keepdims=True)
    assert summed(section, found, state) / scale == pytest.approx(loads / scale, abs=3e-4)


@pytest.mark.parametrize("seed", sweep(range(0, 24, 2), always=range(0, 12, 2)))
def test_a_plane_balances_what_is_inside_the_nominal_surface_and_nothing_outside(seed):
    section = drawn(seed, code=EC2, factors={"gamma_c": 1, "gamma_s": 1})
    random = np.random.default_rng(seed)
    at = section.state(
        random.uniform(0, 360, 100), c=section.model.outline.size * 10 ** random.uniform(-1.7, 0.3, 100)
    )
    on = np.array([at.Pn, at.Mnx, at.Mny])
    ratio = colsurf.build_surface(section).check(*on, exact=True).ratio.values
    inside, outside = (section.stresses(*on / ratio * share, state="nonlinear") for share in (0.999, 1.001))
    assert inside.concrete.notnull().all()
    outside = outside.isel(load=ratio < 1 + 1e-6)  # on any other ray, the surface folds back
    assert outside.sizes["load"] > 90
    assert outside.concrete.isnull().all() and outside.bars.isnull().all()
    assert "no strain plane" in outside.reason.values[0]


@pytest.mark.parametrize("seed", range(6))
def test_the_integrals_match_the_kernels(seed):
    section = drawn(seed)
    body, random = nonlinear_body(section.materials, Curves(tension=True)).body, np.random.default_rng(seed)
    plane = section.model.planes(random.uniform(0, 360, 30)).at_depth(random.uniform(0.2, 2.5, (30, 1)))
    planes = plane.strains(np.eye(3))[..., 0]
    forces, stiffness = body.resultants(planes)
    plain = sum(region.forces(plane)[..., 0] for region in body.regions)
    bare = type(body)(body.outline, body.regions, (), False, body.stretch, 1).resultants(planes)[0]
    assert bare == pytest.approx(plain, rel=1e-4, abs=1e-5 * abs(plain).max())
    nudge = 1e-7 * planes * random.normal(size=planes.shape)
    change = body.resultants(planes + nudge)[0] - forces
    assert np.einsum("ijn,jn->in", stiffness, nudge) == pytest.approx(change, abs=2e-3 * abs(change).max())


def test_a_rectangles_cracking_moment_and_stiffness_by_hand(column):
    section = column.replace(displaced="none")
    n, bars = section.Es / section.rules.Ec, section.bars
    area, inertia = 240_000 + n * bars.area.sum(), 400 * 600**3 / 12 + n * bars.area @ bars.y**2
    cracks = (0.62 * 35**0.5 + 1e6 / area) * inertia / 300 / 1e6
    found = section.stresses(1000, [0.99 * cracks, 1.01 * cracks], state="uncracked")
    assert found.M_cracking.values == pytest.approx(cracks)
    assert found.I.values == pytest.approx(inertia, rel=1e-6)
    assert list(found.reason.values != "") == list(found.cracked.values) == [False, True]
    assert section.moment_curvature(1000).M_cracking == pytest.approx(cracks)
    curve = section.moment_curvature(1000, tension=True)
    assert curve.M_cracking == pytest.approx(cracks, rel=0.02)
    assert [each for each in curve.event.values if each][:2] == ["cracking", "yield"]


@pytest.mark.parametrize("state", ["cracked", "uncracked"])
def test_a_state_in_capitals_is_the_same_state(column, state):
    section = column.replace(code=EC2, fy=500)
    plain, capital = (
        section.stresses(0, [30, 150, 350], state=each, limits="characteristic")
        for each in (state, state.title())
    )
    assert list(capital.ok.values) == list(plain.ok.values)
    assert capital.identical(plain)


def test_strand_is_at_fse_with_no_load():
    found = materials.pile().stresses(creep=1.5)
    assert found.bars.values == pytest.approx(-160)
    assert found.concrete == pytest.approx(160 * 8 * 0.153 / (256 - 8 * 0.153))
    assert found.c == np.inf


def test_eurocodes_limits(column):
    section = column.replace(code=EC2, fy=500)
    loads = [0, 4000, 6000, 0], [350, 100, 150, 30]
    rare, lasting = (section.stresses(*loads, limits=each) for each in ("characteristic", "quasi-permanent"))
    assert rare.ratio.values == pytest.approx(np.maximum(rare.concrete / 21, -rare.bar_least / 400))
    assert (list(rare.ok.values), list(lasting.ok.values)) == ([0, 1, 0, 1], [0, 0, 0, 1])
    assert list(section.stresses(0, [30, 150], state="uncracked", limits="characteristic").ok) == [
        True,
        False,
    ]
    assert not section.stresses(20_000, state="nonlinear", limits="characteristic").ok
    with pytest.raises(InputError, match="no limits on service"):
        column.stresses(100, limits="characteristic")


def test_bars_in_one_line_cannot_balance_a_pull_beside_them():
    bars = [(x, 300, 500) for x in (-100, 100)]
    with warnings.catch_warnings(action="ignore"):
        section = colsurf.Section({"rectangle": [400, 600.001]}, bars, units="SI", code=EC2, fc=30, fy=500)
    found = section.stresses([-100, 100])
    assert np.isnan(found.concrete[0]) or found.overstressed[0]
    assert found.concrete[1] < 1


def test_yielded_steel_never_meets_a_service_limit(column):
    tube = materials.filled_circle().stresses(-3000, 250, state="nonlinear", limits="characteristic")
    bars = column.replace(code=EC2, fy=400).stresses(
        7000, state="nonlinear", creep=3, limits="characteristic"
    )
    for found in (tube, bars):
        assert found.overstressed and found.ratio > 1.05 and not found.ok
