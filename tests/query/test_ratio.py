"""`Surface.ratio` gives what a check does."""

import numpy as np
import pytest
import sections
import walls

import colsurf


@pytest.mark.parametrize("seed", range(len(walls.CODES)))
def test_the_ratio_of_one_load_is_that_of_a_check(seed, some_of):
    section = walls.random_wall(900 + seed, **list(walls.CODES.values())[seed])
    surface = colsurf.build_surface(section, kernel="edges")
    points = some_of(walls.hard_states(section, 60, seed))
    assert not any(surface.ratio(*load) <= 1 for load in (1.001 * points).T.tolist())
    loads = some_of(sections.random_loads(section, 150)) * 0.3
    for exact in ("auto", False):
        each = [surface.ratio(*load, exact) for load in loads.T.tolist()]
        assert each == pytest.approx(surface.check(*loads, exact=exact).ratio.values, rel=1e-6)
    assert type(each[0]) is float


def test_the_ratio_of_arrays_and_of_odd_loads(surface):
    assert surface.ratio([[0], [1000]], [0, 100, 200]).shape == (2, 3)
    assert surface.ratio(0) == 0 and np.isnan(surface.ratio(np.nan, 5)) and surface.ratio([]).size == 0
    assert surface.ratio(surface.axial_cap) == 1
