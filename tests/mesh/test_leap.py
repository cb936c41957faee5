"""A wrong leap gives no wrong ratio, as the plain search makes up for it. It only costs time."""

import numpy as np

from colsurf.surface.surface import rays_of


def test_a_leap_from_inside_a_triangle_stays_in_that_triangle(surface):
    walk = rays_of(surface).mesh.walk
    every_triangle = np.arange(2 * walk.cell_count)
    assert set(walk.triangles.kind.tolist()) == {0, 1, 2, 3}
    weights = np.random.default_rng(0).uniform(0.1, 1, (3, len(every_triangle)))
    assert np.array_equal(walk._leap(every_triangle, weights, 1), every_triangle)
