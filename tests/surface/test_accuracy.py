"""The error of interpolation, and surfaces built to a tolerance."""

import numpy as np
import pytest
import sections
from walls import CODES

import colsurf
from colsurf import ColsurfWarning
from tests.helpers.sweeps import pairs, sweep

AWKWARD = sections.awkward()


@pytest.mark.parametrize(("name", "code"), pairs(AWKWARD, CODES))
def test_interpolation_targets(name, code):
    surface = colsurf.build_surface(AWKWARD[name].replace(**CODES[code]), kernel="edges")
    loads = sections.random_loads(surface.section, 1500)
    rough, exact = (surface.check(*loads, exact=exact).ratio.values for exact in (False, True))
    error = abs(rough / exact - 1)
    assert np.quantile(error, 0.99) < 0.003
    assert error.max() < 0.01
    assert error.max() < 1.5 * surface.error.worst


@pytest.mark.parametrize("name", ["pentagon", "one-sided"])
def test_interpolation_passes_through_the_middle_of_large_steps(name, some_of):
    points = some_of(sections.surface_points(AWKWARD[name], 40_000))
    assert abs(colsurf.build_surface(AWKWARD[name]).check(*points, exact=False).ratio - 1).max() < 0.01


def test_a_section_with_almost_no_steel():
    bars = [(0, 2900, 20), (0, -2900, 20)]
    with pytest.warns(colsurf.ColsurfWarning, match="steel ratio"):
        section = colsurf.Section({"rectangle": [400, 6000]}, bars, **sections.MATERIALS)
    surface, loads = colsurf.build_surface(section), sections.random_loads(section, 1000)
    rough, exact = (surface.check(*loads, exact=exact).ratio.values for exact in (False, True))
    assert rough == pytest.approx(exact, rel=0.01)


@pytest.mark.parametrize("name", sweep(["rectangle", "L"], always=["rectangle"]))
def test_a_tolerance_is_met(name, some_of):
    section = AWKWARD[name].replace(displaced="none")
    surface = colsurf.build_surface(section, tolerance=5e-4, kernel="edges")
    assert surface.dataset.tolerance_met
    points = some_of(sections.surface_points(section, 50_000))
    assert abs(surface.check(*points, exact=False).ratio - 1).max() < 5e-4


@pytest.mark.no_shortcuts
def test_a_tolerance_that_cannot_be_met_says_so(column, monkeypatch):
    monkeypatch.setattr(colsurf.limits, "GRID_POINTS", 150_000)
    with pytest.warns(ColsurfWarning, match="could not reach the tolerance"):
        assert not colsurf.build_surface(column, tolerance=1e-5).dataset.tolerance_met
