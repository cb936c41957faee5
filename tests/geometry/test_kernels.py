"""The two kernels, against each other and against a plain intersection."""

import numpy as np
import pytest
import sections
import shapely

import colsurf
from colsurf.geometry import KERNELS, View
from colsurf.geometry.outline import Axes, Outline
from tests.helpers import plain
from tests.helpers.code_names import EC2
from tests.helpers.plain import random_section
from tests.helpers.sweeps import pairs

COMB = "POLYGON((0 0,50 0,50 40,40 40,40 10,30 10,30 40,20 40,20 10,10 10,10 40,0 40,0 0))"
LAWS = {"block": {}, "parabola": {"code": EC2}, "C70": {"code": EC2, "fc": 70}}
SHAPES = [
    shapely.box(0, 0, 40, 60),
    shapely.from_wkt(COMB),
    shapely.from_wkt("POLYGON((0 0,60 0,60 60,0 60,0 0),(30 10,50 30,30 50,10 30,30 10))"),
    shapely.from_wkt("POLYGON((0 0,40 0,40 40,20 20,0 40,0 0),(20 0,25 10,15 10,20 0))"),
    shapely.from_wkt("MULTIPOLYGON(((0 0,10 0,10 50,0 50,0 0)),((30 0,60 0,45 20,30 0)))"),
    *(plain.random_section(seed).shape for seed in range(4)),
]


@pytest.mark.parametrize("kernel", KERNELS)
@pytest.mark.parametrize("shape", SHAPES, ids=range(len(SHAPES)))
@pytest.mark.parametrize("extra", [2, 70], ids=["direct", "by slabs"])
def test_cuts_at_right_angles_and_through_vertices(kernel, shape, extra):
    outline, angles = Outline(shape), np.array([0, 45, 90, 135, 180, 270, 31.7])
    axes = Axes.at(angles)
    vertices = axes.v(outline.start)[..., 0].T
    levels = np.hstack([vertices, np.linspace(vertices.min(1) - 1, vertices.max(1) + 1, extra).T])
    got = axes.to_xy(KERNELS[kernel](outline, axes).beyond(levels))
    for (i, j), level in np.ndenumerate(levels):
        part = plain.beyond(shape, angles[i], vertices[i].max() - level)
        centre = shapely.get_coordinates(part.centroid)[0] - outline.centroid if part.area else [0, 0]
        expected = part.area * np.array([1, *centre])
        assert got[:, i, j] == pytest.approx(expected, abs=1e-9 * outline.area * outline.size)


@pytest.mark.parametrize(("law", "name"), pairs(LAWS, ["rectangle", "pentagon", "c-core", "skew-wall"]))
def test_kernels_agree_over_the_whole_surface(name, law):
    section = sections.awkward()[name].replace(**LAWS[law])
    geos, edges = (colsurf.build_surface(section, kernel=kernel).dataset for kernel in KERNELS)
    for variable in ("Pn", "Mnx", "Mny", "Pr", "Mrx", "Mry"):
        assert abs(geos[variable] - edges[variable]).max() < 1e-9 * abs(edges[variable]).max()


@pytest.mark.no_shortcuts
def test_the_default_kernel_clips_with_shapely(monkeypatch):
    sizes, clip = [], shapely.clip_by_rect
    monkeypatch.setattr(shapely, "clip_by_rect", lambda g, *box: sizes.append(len(g)) or clip(g, *box))
    colsurf.build_surface(sections.awkward()["L"])
    assert 0 < len(sizes) < 20
    assert sum(sizes) > 1000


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
