"""The cells of a mesh, and the search for the one that a ray crosses."""

import numpy as np
import pytest
import sections
import walls

import colsurf
from colsurf.mechanics.states import design_forces

AWKWARD = sections.awkward()


def test_leaping_finds_what_trying_every_cell_finds():
    mesh = colsurf.build_surface(AWKWARD["L"].replace(displaced="none")).rays().mesh
    rays = mesh.rays(sections.random_loads(AWKWARD["L"], 2000))[0]
    assert mesh.walk.locate(rays)[1].sum(0) == pytest.approx(mesh.walk.search(rays)[1].sum(0), rel=2e-4)


@pytest.mark.parametrize("seed", range(6))
def test_each_state_lies_in_the_box_of_its_cell(seed):
    mesh = colsurf.build_surface(walls.random_wall(800 + seed), kernel="edges").rays().mesh
    random, (n, m) = np.random.default_rng(seed), mesh.grid.shape
    i, j = random.integers(0, n, 5000), random.integers(0, m, 5000)
    low, size = mesh.grid.cells(i, j)
    angle, depth = low + size * random.uniform(size=low.shape)
    rays, boxes = mesh.rays(design_forces(mesh.model, angle, depth[:, None])[..., 0])[0], mesh.cells.boxes
    assert ((boxes.low[:, i, j] <= rays) & (rays <= boxes.high[:, i, j])).all()
