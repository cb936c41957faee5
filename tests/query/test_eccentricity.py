"""The minimum eccentricity, and the doubt when it is left out."""

import numpy as np
import pandas as pd
import pytest
import sections
import walls

import colsurf
from colsurf import InputError, build_surface
from colsurf.query.eccentricity import could_fail, minimum_of
from tests.helpers.code_columns import kinds, load, rectangle
from tests.helpers.code_names import AS, EC2, IS
from tests.helpers.sweeps import pairs


@pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")
@pytest.mark.parametrize(("code", "P"), [(AS, 3890), (EC2, 4900), (IS, 3360)])
def test_a_minimum_eccentricity_that_matters_is_a_doubt(code, P):
    section = rectangle(400, 400, 55, (3, 3), 314, code, 40, 500)
    surface = build_surface(section)
    assert surface.check(load(P)).ok[0] and not surface.check(load(P), min_eccentricity=True).ok[0]
    assert kinds(surface.check(load(P))) == ["eccentricity"]
    assert surface.check(P).doubts[0].startswith("[eccentricity]")
    assert kinds(surface.check(load(P / 2))) == kinds(surface.check(load(P), min_eccentricity=True)) == []
    batch = colsurf.check_batch({"C": section}, load(P).assign(section="C"), workers=1)
    assert kinds(batch.doubts) == kinds(colsurf.required_steel(section, load(P)).doubts) == ["eccentricity"]


@pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")
@pytest.mark.parametrize(("seed", "code"), pairs(range(6), [AS, EC2, IS]))
def test_that_doubt_is_raised_for_every_load_that_the_minimum_would_fail(code, seed):
    section = (
        walls.random_wall(seed, code=code) if seed else rectangle(250, 600, 50, (2, 3), 314, code, 30, 500)
    )
    surface = build_surface(section, kernel="edges")
    random = np.random.default_rng(seed)
    loads = sections.surface_points(section, 400, seed) * random.choice(
        [0, 0.05, 1], (3, 400), p=[0.1, 0.2, 0.7]
    )
    loads[0] = abs(loads[0]) + 1
    loads *= random.uniform(0.5, 1, 400) / surface.ratio(*loads, exact=False)
    without = surface.check(*loads).ratio.values
    raised = surface.check(*loads, min_eccentricity=True).ratio.values
    matters = (without <= 1) & (raised > 1)
    assert matters.any()
    assert could_fail(surface.rays(), minimum_of(section), loads, without)[matters].all()
    assert f"{raised[matters].max():.3f}" in "".join(surface.check(*loads).doubts)


def test_minimum_eccentricity(column, surface):
    ours = colsurf.build_surface(column.replace(code=EC2))
    found = ours.check([6000, 6000, -500], [0, 400, 0], 0, exact=True, min_eccentricity=True)
    expected = ours.check([6000, 6000, -500], [0, 400, 0], [120, 120, 0], exact=True)
    assert found.ratio.values == pytest.approx(expected.ratio.values)
    assert abs(found.My_checked.values) == pytest.approx([120, 120, 0])
    assert (found.My == 0).all()
    with pytest.raises(InputError, match="no minimum eccentricity"):
        surface.check(1, 1, 1, min_eccentricity=True)


def test_the_minimum_eccentricity_is_doubted_though_the_likeliest_load_passes(column):
    """A flat face keeps the block's full stress, so interpolation makes the first load seem the worse."""
    surface = colsurf.build_surface(column.replace(code=EC2, law="block"))
    loads = pd.DataFrame({"name": ["axial", "skew"], "P": 5000.0, "Mx": [0, 200.0], "My": [0, 10.0]})
    scale = [0.99, 1.01] / surface.check(loads, exact=True, min_eccentricity=True).ratio.to_numpy()
    loads[["P", "Mx", "My"]] *= scale[:, None]
    with pytest.warns(colsurf.ColsurfWarning, match="minimum eccentricity.*skew"):
        assert surface.check(loads).ok.all()
