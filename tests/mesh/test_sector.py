"""A mirrored section is meshed over one sector, which gives what the whole turn does."""

import numpy as np
import pytest
import sections
import walls

import colsurf
from colsurf.mesh.boxes import stray
from colsurf.mesh.grid import Grid
from colsurf.mesh.mesh import Mesh
from colsurf.mesh.sector import Sector
from colsurf.query.rays import Rays
from tests.helpers.code_names import EC2
from tests.helpers.random_sections import mirrored
from tests.helpers.sweeps import sweep

CODES = list(walls.CODES.values())


def over_the_whole_turn(surface):
    rays = surface.rays()
    stored = {name: each.values for name, each in surface.dataset.items()}
    grid = Grid(surface.dataset.angle.values, surface.dataset.depth.values)
    return Rays(rays.model, Mesh(rays.model, grid, stored), rays.band)


@pytest.mark.parametrize("first", [0, 45, 90, 135])
@pytest.mark.parametrize("mirror_count", [1, 2, 3])
def test_rays_and_angles_are_reflected_alike_and_back_again(first, mirror_count):
    sector = Sector(first, mirror_count)
    angle = np.random.default_rng(0).uniform(0, 360, 200)
    rays = np.array([angle, np.sin(np.radians(angle)), np.cos(np.radians(angle))])
    within, image = sector.reflect_angles(angle)
    folded, image_of_ray = sector.reflect(rays)
    assert ((sector.first <= within) & (within <= sector.last)).all()
    assert (image == image_of_ray).all()
    assert folded[1:] == pytest.approx(np.array([np.sin(np.radians(within)), np.cos(np.radians(within))]))
    assert np.einsum("nij,jn->in", sector.maps[image], rays) == pytest.approx(folded)
    assert np.array([sector.reflect_one(ray) for ray in rays.T]).T == pytest.approx(folded)
    assert sector.angles_in(within, image) == pytest.approx(angle)


@pytest.mark.parametrize("seed", sweep(range(14), always=range(7)))
def test_a_sector_gives_what_the_whole_turn_does(seed):
    changes = [{}, {"code": EC2}, {"code": "CSA A23.3-19", "about": [30, -70]}][seed % 3]
    section, images = mirrored(seed, **changes)
    surface = colsurf.build_surface(section, kernel="edges")
    sector, whole = surface.rays(), over_the_whole_turn(surface)
    assert sector.mesh.grid.sector.images == images
    np.testing.assert_allclose(
        sector.mesh.whole.forces, whole.mesh.forces, rtol=0, atol=1e-6, equal_nan=False, strict=True
    )
    loads = np.hstack([sections.random_loads(section, 600, seed), np.eye(3), -np.eye(3)])
    quick, plain = sector.radial(loads, True), whole.radial(loads, True)
    assert quick.ratio == pytest.approx(plain.ratio, rel=2e-6)
    unfolded = np.setdiff1d(np.arange(600), whole.mesh.cells.folded(whole.mesh.rays(loads)[0])[0])
    quick, plain = sector.radial(loads[:, unfolded], False), whole.radial(loads[:, unfolded], False)
    # Where a step lies exactly on a grid line, rounding decides its side, and the images can differ there.
    assert np.mean(abs(quick.ratio / plain.ratio - 1) < 1e-7) > 0.99
    assert quick.ratio == pytest.approx(plain.ratio, rel=surface.error.p99)
    assert np.quantile(abs(quick.angle - plain.angle), 0.95) < 1e-6


@pytest.mark.parametrize("seed", sweep(range(20), always=range(len(CODES))))
def test_no_state_of_a_mirrored_section_lies_inside_its_surface(seed, some_of):
    section, _ = mirrored(100 + seed, **CODES[seed % len(CODES)])
    surface = colsurf.build_surface(section, kernel="edges")
    points = walls.hard_states(section, 300, seed)
    assert surface.check(*some_of(points), exact=True).ratio.values.min() > 0.9995
    assert not surface.check(*1.001 * some_of(points)).ok.any()
    assert not any(surface.ratio(*load) <= 1 for load in (1.001 * some_of(points[:, :45])).T.tolist())


def test_a_grid_with_no_line_on_a_mirror_is_meshed_more_widely():
    symmetry = mirrored(1)[0].model.symmetry
    depth = np.linspace(0, 3, 5)
    steps = {15: 8, 10: 4, 36: 2, 40: 1}
    for step, images in steps.items():
        assert Grid(np.arange(0.0, 360, step), depth).narrowed(symmetry)[0].sector.images == images


@pytest.mark.parametrize("mirror_count", [1, 2, 3])
def test_a_cell_beside_a_mirror_allows_for_a_bend_that_does_not_show(mirror_count):
    """Values that are straight across the sector still have a crease at each mirror."""
    sector = Sector(0, mirror_count)
    grid = Grid(np.linspace(0, sector.last, 7), np.linspace(0, 3, 6), sector)
    straight = np.add.outer(np.arange(7.0), np.zeros(6))[None]
    assert stray(straight, grid)[0, :, 2].tolist() == [0.5, 0.125, 0.125, 0.125, 0.125, 0.5]
