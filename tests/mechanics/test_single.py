"""One state or one ray in plain floats gives what the arrays do."""

import numpy as np
import pytest
import sections
import walls

import colsurf
from colsurf.errors import quietly
from colsurf.mechanics import states
from colsurf.mechanics.single import axial
from colsurf.mechanics.single.state import Turned, simple
from tests.helpers.code_names import EC2
from tests.helpers.plain import forces, random_section
from tests.helpers.random_sections import mirrored
from tests.helpers.sweeps import sweep

# Those under which a column is worked in plain floats.
SIMPLE = [
    {},
    {"displaced": "none"},
    {"code": "ACI 318-25"},
    {"code": "CSA A23.3-19"},
    {"code": "AASHTO LRFD 9"},
    {"code": EC2},
    {"code": EC2, "fc": 80},
    {"code": EC2, "law": "bilinear"},
]


@pytest.mark.parametrize("seed", sweep(range(24), always=[*range(len(SIMPLE)), 9, 12, 15, 18]))
def test_one_state_in_floats_is_that_of_arrays(seed):
    changes = {"displaced": "point", "about": [20, -30]} | SIMPLE[seed % len(SIMPLE)]
    section = random_section(seed, **changes) if seed % 3 else mirrored(seed, **changes)[0]
    model = section.model
    random = np.random.default_rng(seed)
    angle = np.append(random.uniform(-360, 720, 36), [0, 90, 180, 270])
    c = model.planes(angle).c_at(random.uniform(0.01, 2.9, (40, 1)))[:, 0]
    plain = section.state(angle, c=c)
    scale = abs(forces(plain)).max()
    for k in range(40):
        quick = axial.variables_at(model, angle[k], c[k])
        for name, value in quick.items():
            close = 1e-8 * (scale if name in states.NOMINAL + states.DESIGN else 1)
            assert value == pytest.approx(plain[name].values[k], rel=1e-8, abs=close), name
    P = plain.Pr.values
    quick = np.array([axial.c_at_force(model, *each) for each in zip(angle, P, strict=True)], dtype=float)
    is_found = ~np.isnan(quick)
    assert is_found.sum() >= 32
    assert quick[is_found] == pytest.approx(states.c_at_force(model, angle, P)[is_found], rel=1e-7)


@pytest.mark.parametrize("asked", [{"Pr": 2000}, {"Pn": -300.0}, {"c": 250}, {"Pr": 0}])
def test_one_state_is_the_same_dataset_either_way(column, asked):
    quick = column.state(30, **asked)
    plain = column.state(np.array(30), **asked)
    assert list(quick.variables) == list(plain.variables)
    for name, each in plain.variables.items():
        assert (quick[name].dims, quick[name].dtype, quick[name].attrs) == (each.dims, each.dtype, each.attrs)
        assert quick[name].item() == pytest.approx(each.item(), abs=1e-7)
    quick.Pr.attrs["units"] = "changed"
    quick.angle.attrs["units"] = "changed"
    column.state(60, **asked)
    assert quick.angle == 30
    assert column.state(30, **asked).identical(column.state(30, **asked))
    assert "changed" not in [each.attrs["units"] for each in column.state(30, **asked).variables.values()]


def test_of_two_states_beside_a_step_the_floats_take_the_weaker(column):
    step = column.model.planes(np.array([20.0])).c_at(
        column.model.steps.depths(column.model.planes(np.array([20.0])))
    )
    for c in step[0]:
        before, after = column.state(20, c=[c * (1 - 1e-9), c * (1 + 1e-9)]).Pr.values
        P = (before + after) / 2
        assert axial.c_at_force(column.model, 20, P) == pytest.approx(column.state([20], Pr=P).c.item())


@pytest.mark.parametrize("seed", sweep(range(16), always=[0, 2, 5, 7, 9, 11, 12, 14]))
def test_one_ray_in_floats_meets_the_weakest_crossing(seed):
    changes = SIMPLE[seed % len(SIMPLE)]
    section = mirrored(7 * seed, **changes)[0] if seed < 8 else random_section(seed, **changes)
    surface = colsurf.build_surface(section, kernel="edges")
    loads = np.hstack([sections.random_loads(section, 200, seed), walls.hard_states(section, 100, seed)])
    quick = np.array([surface.rays().of_one(*load, True) for load in loads.T.tolist()], dtype=float)
    is_found = ~np.isnan(quick)
    assert is_found.mean() > 0.5
    assert quick[is_found] == pytest.approx(surface.ratio(*loads, exact=True)[is_found], rel=2e-6)


def test_no_depth_is_set_aside_where_the_force_falls_about_pivot_c():
    bars = [(x, 240, 3000) for x in (-140, 0, 140)] + [(0, -240, 200)]
    with quietly():
        section = colsurf.Section({"rectangle": [400, 600]}, bars, units="SI", code=EC2, fc=25, fy=500)
    model = section.replace(displaced="none").model
    turned = Turned(simple(model), 0)
    depths = states.scan(model.pivots.ductile_depth)
    c = [turned.c_at(depth) for depth in depths]
    N = np.array([turned.state(each).N for each in c])
    falling = np.flatnonzero(np.diff(N) < 0)
    assert falling.size
    for k in falling:
        assert (c[k], c[k + 1]) in axial._brackets(turned, turned.state, (N[k] + N[k + 1]) / 2, depths)


@pytest.mark.parametrize("name", ["c-core", "T-wall", "one-sided"])
def test_a_ray_that_may_meet_a_fold_is_left_to_the_arrays(name):
    section = sections.awkward()[name]
    rays = colsurf.build_surface(section, kernel="edges").rays()
    loads = walls.hard_states(section, 3000)
    folded = loads[:, rays.mesh.cells.folded(rays.mesh.rays(loads)[0])[0]]
    assert folded.size
    assert {rays.of_one(*load, "auto") for load in (0.5 * folded).T.tolist()} == {None}
