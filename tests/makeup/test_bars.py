"""Bars: their patterns, sizes and steels."""

import pytest
from sections import MATERIALS

from colsurf import Section


def placed(shape, **group):
    bars = Section(shape, group, **MATERIALS).bars
    return sorted(zip(bars.x.round(6), bars.y.round(6), strict=True))


def test_patterns(column):
    box = {"rectangle": [400, 600]}
    expected = sorted(zip(column.bars.x, column.bars.y, strict=True))
    assert placed(box, pattern="rectangle", count=[3, 4], cover=60, size=20) == expected
    assert placed(box, pattern="rectangle", count=10, clear_cover=40, tie="D10", size=20) == expected
    assert placed(box, pattern="outline", spacing=160, cover=60, size=20) == expected
    assert placed(box, pattern="outline", count=10, clear_cover=50, size=20) == expected
    line = placed(box, pattern="line", start=[-100, 0], end=[100, 0], spacing=120, area=200)
    assert line == [(-100, 0), (0, 0), (100, 0)]
    ring = placed({"circle": 500}, pattern="ring", count=4, cover=50, size=20)
    assert ring == [(-200, 0), (0, -200), (0, 200), (200, 0)]


def test_outline_pattern_follows_holes_unless_told_not_to():
    box, group = {"rectangle": [1000, 1000], "wall": 250}, {"pattern": "outline", "spacing": 900, "cover": 50}
    assert len(placed(box, **group, size=20)) == 8
    assert len(placed(box, **group, size=20, holes=False)) == 4


@pytest.mark.parametrize(
    ("size", "area"),
    [("#8", 0.79 * 25.4**2), ("#25", 510), ("25M", 500), ("D20", 314.159), (20, 314.159), ("#10SI", 71)],
)
def test_sizes_by_name(size, area):
    section = Section({"circle": 250}, {"points": [[0, 0]], "size": size}, **MATERIALS)
    assert section.properties.steel_area == pytest.approx(area, rel=1e-5)


def test_a_group_may_have_its_own_steel():
    groups = [{"points": [[0, 200, 1000]], "fy": 550}, {"points": [[0, -200, 1000]]}]
    section = Section({"rectangle": [400, 600]}, groups, **MATERIALS)
    points = section.control_points(0)
    assert points.Pn.sel(point="max_tension") == pytest.approx(-970)
    assert points.eps_t.sel(point="balanced") == pytest.approx(550 / 200_000)
