"""The ways that make small jobs quick give what the plain ways do."""

import base64
import re
import sys
from xml.etree import ElementTree

import h5py
import numpy as np
import pandas as pd
import pytest
import sections
import shapely
import walls
from plain import EC2, forces, random_section

import colsurf
from colsurf.errors import quietly
from colsurf.geometry import KERNELS, View
from colsurf.geometry.outline import Axes, Outline
from colsurf.mechanics import solver, states
from colsurf.mechanics.single import axial
from colsurf.mechanics.single.state import Turned, simple
from colsurf.mesh.boxes import stray
from colsurf.mesh.grid import Grid
from colsurf.mesh.mesh import Mesh
from colsurf.mesh.sector import Sector
from colsurf.query.rays import Rays

CODES = list(walls.CODES.values())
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


def mirrored(seed, **changes):
    """A rectangle, a square, a T, an I or an equal L, of random sizes; and how many images it has."""
    random = np.random.default_rng(seed)
    b, h = (random.integers(10, 40, 2) * 50).tolist()
    shape, images = [
        ({"rectangle": [b, h + 25]}, 4),
        ({"rectangle": [b, b]}, 8),
        ({"T": [b, h, 200]}, 2),
        ({"I": [b, h, 200]}, 4),
        ({"L": [b, b, 200]}, 2),
        ({"L": [b, b, 200], "rotation": 90}, 2),
        ({"rectangle": [b, h + 25], "rotation": 45}, 4),
    ][seed % 7]
    bars = {"pattern": "outline", "spacing": 300, "cover": 50, "size": f"D{random.choice([16, 25])}"}
    with quietly():
        return colsurf.Section(shape, bars, **sections.MATERIALS | changes), images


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


@pytest.mark.parametrize("seed", range(14))
def test_a_sector_gives_what_the_whole_turn_does(seed):
    changes = [{}, {"code": EC2}, {"code": "CSA A23.3-19", "about": [30, -70]}][seed % 3]
    section, images = mirrored(seed, **changes)
    surface = colsurf.build_surface(section, kernel="edges")
    sector, whole = surface.rays(), over_the_whole_turn(surface)
    assert sector.mesh.grid.sector.images == images
    assert sector.mesh.whole.forces == pytest.approx(whole.mesh.forces, abs=1e-6)
    loads = np.hstack([sections.random_loads(section, 600, seed), np.eye(3), -np.eye(3)])
    quick, plain = sector.radial(loads, True), whole.radial(loads, True)
    assert quick.ratio == pytest.approx(plain.ratio, rel=2e-6)
    unfolded = np.setdiff1d(np.arange(600), whole.mesh.cells.folded(whole.mesh.rays(loads)[0])[0])
    quick, plain = sector.radial(loads[:, unfolded], False), whole.radial(loads[:, unfolded], False)
    # Where a step lies exactly on a grid line, rounding decides its side, and the images can differ there.
    assert np.mean(abs(quick.ratio / plain.ratio - 1) < 1e-7) > 0.99
    assert quick.ratio == pytest.approx(plain.ratio, rel=surface.error.p99)
    assert np.quantile(abs(quick.angle - plain.angle), 0.95) < 1e-6


@pytest.mark.parametrize("seed", range(20))
def test_no_state_of_a_mirrored_section_lies_inside_its_surface(seed):
    section, _ = mirrored(100 + seed, **CODES[seed % len(CODES)])
    surface = colsurf.build_surface(section, kernel="edges")
    points = walls.hard_states(section, 300, seed)
    assert surface.check(*points, exact=True).ratio.values.min() > 0.9995
    assert not surface.check(*1.001 * points).ok.any()
    assert not any(surface.ratio(*load) <= 1 for load in (1.001 * points[:, :45]).T.tolist())


def test_a_grid_with_no_line_on_a_mirror_is_meshed_more_widely():
    symmetry = mirrored(1)[0].model.symmetry
    depth = np.linspace(0, 3, 5)
    steps = {15: 8, 10: 4, 36: 2, 40: 1}
    for step, images in steps.items():
        assert Grid(np.arange(0.0, 360, step), depth).narrowed(symmetry)[0].sector.images == images


@pytest.mark.parametrize("seed", range(24))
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


@pytest.mark.parametrize("seed", range(16))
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


def test_the_minimum_eccentricity_is_doubted_though_the_likeliest_load_passes(column):
    """A flat face keeps the block's full stress, so interpolation makes the first load seem the worse."""
    surface = colsurf.build_surface(column.replace(code=EC2, law="block"))
    loads = pd.DataFrame({"name": ["axial", "skew"], "P": 5000.0, "Mx": [0, 200.0], "My": [0, 10.0]})
    scale = [0.99, 1.01] / surface.check(loads, exact=True, min_eccentricity=True).ratio.to_numpy()
    loads[["P", "Mx", "My"]] *= scale[:, None]
    with pytest.warns(colsurf.ColsurfWarning, match="minimum eccentricity.*skew"):
        assert surface.check(loads).ok.all()


@pytest.mark.parametrize("mirror_count", [1, 2, 3])
def test_a_cell_beside_a_mirror_allows_for_a_bend_that_does_not_show(mirror_count):
    """Values that are straight across the sector still have a crease at each mirror."""
    sector = Sector(0, mirror_count)
    grid = Grid(np.linspace(0, sector.last, 7), np.linspace(0, 3, 6), sector)
    straight = np.add.outer(np.arange(7.0), np.zeros(6))[None]
    assert stray(straight, grid)[0, :, 2].tolist() == [0.5, 0.125, 0.125, 0.125, 0.125, 0.5]


def test_loads_near_pure_tension_seldom_need_the_search(surface, monkeypatch):
    turn = np.linspace(0.2, 6, 30)
    loads = np.array([np.full(30, -2000), np.cos(turn), np.sin(turn)])
    searched = set()
    through = solver._Search.through
    monkeypatch.setattr(solver._Search, "through", lambda *a: searched.update(a[1].ray) or through(*a))
    quick = surface.ratio(*loads, exact=True)
    assert len(searched) <= 3
    monkeypatch.setattr("colsurf.mechanics.descent._TURNS", 0)
    assert quick == pytest.approx(surface.ratio(*loads, exact=True), rel=2e-6)
    assert len(searched) > 10


@pytest.mark.parametrize("exponent", [1, 1.4, 1.75, 2])
@pytest.mark.parametrize("seed", range(3))
def test_a_power_in_closed_form_is_what_many_gauss_points_give(seed, exponent):
    random = np.random.default_rng(seed)
    outline = Outline(random_section(seed).shape if seed else shapely.box(0, 0, 400, 600))
    strips = View(outline, Axes.at(np.append(random.uniform(0, 360, 30), [0, 1e-9, 1e-4, 90.01]))).strips
    thickness = 10 ** random.uniform(-3, 6, (34, 20))
    low = random.uniform(-500, 500, thickness.shape) - thickness * random.uniform(size=thickness.shape)
    high = low + thickness
    plain = strips.integral(lambda v: abs((high - v) / (high - low)) ** exponent, low, high, 200)
    scale = outline.area * np.array([1, 1000, 1000])[:, None, None]
    assert strips.power_integral(exponent, low, high) / scale == pytest.approx(plain / scale, abs=1e-9)


@pytest.mark.parametrize(
    "shape", [{"circle": 600}, {"tube": [600, 12]}, {"rectangle": [500, 300], "radius": 40}]
)
def test_shapely_clips_a_convex_ring_by_its_cut_edges(shape, monkeypatch):
    outline = Outline(colsurf.makeup.shape.parse(shape))
    axes = Axes.at(np.array([0, 45, 90, 180, 31.7, 200.3]))
    vertices = axes.v(outline.start)[..., 0].T
    levels = np.hstack([vertices, np.tile(np.linspace(-2000, 2000, 401), (6, 1))])
    clipped = []
    clip = shapely.clip_by_rect
    monkeypatch.setattr(
        shapely, "clip_by_rect", lambda rings, *box: clipped.extend(rings) or clip(rings, *box)
    )
    found = KERNELS["geos"](outline, axes).beyond(levels)
    assert set(shapely.get_num_coordinates(clipped)) == {5}
    plain = View(outline, axes).strips.integral(np.ones_like, levels, levels + 1e4, 2)
    assert found == pytest.approx(plain, abs=1e-10 * outline.area * outline.size)


def test_a_stored_file_has_what_netcdf_4_asks_for(surface, tmp_path):
    surface.save(tmp_path / "c1.h5")
    with h5py.File(tmp_path / "c1.h5") as file:
        assert list(file) == ["angle", "depth", *states.VARIABLES]  # in the order of their creation
        assert [file[name].attrs["_Netcdf4Dimid"] for name in ("angle", "depth")] == [0, 1]
        for name in states.VARIABLES:
            assert [axis[0].name for axis in file[name].dims] == ["/angle", "/depth"]


def test_a_buildings_pictures_show_its_loads_and_keep_names_as_text(column, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    loads = pd.DataFrame(
        {"name": ["<b>&\x01", "B", "C"], "P": [1000, 500, 500], "Mx": [900, 50, 0], "My": [0, 0, 50]}
    )
    result = colsurf.check_batch({"C1": column}, loads.assign(section="C1", member="A1"))
    colsurf.write_batch_report(result, tmp_path / "b.html")
    sources = re.findall(r"svg\+xml;base64,([^\"]+)", (tmp_path / "b.html").read_text("utf-8"))
    section, curves = (set(ElementTree.fromstring(base64.b64decode(each)).itertext()) for each in sources)
    assert {"400", "600", "stressed concrete", "bar in tension", "centroid"} <= section
    assert {"passing loads: 1", "FAILING loads: 1", "over 5° out of plane, not shown: 1 (0 fail)"} <= curves
    assert f"<b>& : {result.members.ratio.item():.3f}" in curves
