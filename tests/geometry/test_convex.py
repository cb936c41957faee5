"""The quick ways for convex rings give what the plain ways do."""

import numpy as np
import pytest
import shapely

import colsurf
from colsurf.geometry import KERNELS, View
from colsurf.geometry.outline import Axes, Outline


@pytest.mark.parametrize("seed", range(6))
def test_bisection_on_convex_rings(seed):
    random = np.random.default_rng(seed)
    turns = random.uniform(0, 2 * np.pi, 60)
    oval = shapely.MultiPoint(np.column_stack([900 * np.cos(turns), 300 * np.sin(turns)])).convex_hull
    shape = oval.difference(shapely.Point(100, 20).buffer(120)) if seed % 2 else oval
    outline = Outline(shapely.box(0, 0, 500, 300).buffer(40) if seed == 4 else shape)
    axes = Axes.at(np.append(random.uniform(0, 360, 200), [0, 90, 180, 270]))
    view, low = View(outline, axes), random.uniform(-1000, 1000, (204, 9))
    high = low + 10 ** random.uniform(-4, 3.5, low.shape)
    assert outline.convex_rings
    scale = outline.area * np.array([1, 1000, 1000])[:, None, None]
    assert view.beyond(low) / scale == pytest.approx(
        view.strips.integral(np.ones_like, low, low + 1e4, 2) / scale, abs=1e-12
    )
    for degree in (1, 2):
        band = lambda v, n=degree: 0.3 + ((high - v) / (high - low)) ** n, low, high, 3
        assert view.integral(*band, degree) / scale == pytest.approx(
            view.strips.integral(*band) / scale, abs=1e-10
        )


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
