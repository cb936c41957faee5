"""Describing a section: shapes, bars, properties and round trips."""

import pickle

import numpy as np
import pytest
import reference
import shapely
from sections import MATERIALS

import colsurf
from colsurf import Section

ONE_BAR = [(0, 0, 500)]


@pytest.mark.parametrize(
    ("shape", "area"),
    [
        ({"rectangle": [400, 600]}, 240_000),
        ({"rectangle": [400, 600], "wall": 150}, 240_000 - 100 * 300),
        ({"circle": 500}, np.pi * 250**2),
        ({"circle": 900, "wall": 150}, np.pi * (450**2 - 300**2)),
        ({"L": [800, 600, 250]}, 800 * 250 + 350 * 250),
        ({"T": [800, 600, 200, 150]}, 800 * 150 + 450 * 200),
        ({"C": [800, 900, 200, 150]}, 2 * 800 * 150 + 600 * 200),
        ({"wkt": "POLYGON((0 0,400 0,400 300,0 300,0 0))"}, 120_000),
        ({"geojson": {"type": "Polygon", "coordinates": [[[0, 0], [400, 0], [0, 300], [0, 0]]]}}, 60_000),
        ({"parts": [{"rectangle": [200, 200]}, {"outline": [[500, 0], [800, 0], [800, 400]]}]}, 100_000),
    ],
)
def test_shapes_have_their_true_area_and_survive_a_round_trip(shape, area):
    section = Section(shape, {"pattern": "outline", "spacing": 200, "cover": 40, "size": 12}, **MATERIALS)
    assert section.properties.area == pytest.approx(area, rel=1e-12)
    assert Section.from_dict(section.to_dict()) == section
    assert Section.from_dict(section.to_dict(patterns=True)) == section
    assert pickle.loads(pickle.dumps(section)) == section


def test_winding_closing_and_place_do_not_matter():
    ring = [[0, 0], [400, 0], [400, 600], [100, 500]]
    found = [
        Section(
            {"outline": (np.array(points) + shift).tolist()}, [(200 + shift, 200 + shift, 500)], **MATERIALS
        )
        for points, shift in ((ring, 0), (ring[::-1], 0), ([*ring, ring[0]], 0), (ring, 4e9))
    ]
    for section in found[1:]:
        assert section.properties.Ixy == pytest.approx(found[0].properties.Ixy, rel=1e-9)
        assert section.state(30, c=200).Mnx == pytest.approx(found[0].state(30, c=200).Mnx.item(), rel=1e-8)


def test_properties_of_the_greens_theorem_example():
    props = reference.section("biaxial-20x30").properties
    assert (props.area, props.centroid, props.Ixx, props.Iyy, props.Ixy) == (600, (10, 15), 45000, 20000, 0)
    assert props.transformed_by_strength.area == pytest.approx(669.85)
    assert props.transformed_by_strength.centroid == pytest.approx((10, 15.229), abs=5e-4)
    assert props.plastic_centroid == pytest.approx((10, 15.268), abs=5e-4)
    assert props.Ec == pytest.approx(4030.5, abs=0.1)
    assert props.transformed.area == pytest.approx(600 + 6.35 * (30000 / props.Ec - 1))
    assert props.steel_ratio == pytest.approx(6.35 / 600)


def test_principal_axes_of_a_turned_rectangle():
    props = Section(
        shapely.affinity.rotate(shapely.box(-200, -300, 200, 300), 25), ONE_BAR, **MATERIALS
    ).properties
    assert (props.I1, props.I2, props.principal_angle) == pytest.approx((7.2e9, 3.2e9, 25))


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


def test_a_section_is_frozen(column):
    with pytest.raises(AttributeError, match="replace"):
        column.fc = 40
    with pytest.raises(ValueError, match="read-only"):
        column.bars.area[0] = 1
    column.to_dict(patterns=True)["bars"][0]["points"].clear()
    assert column.replace() == column != column.replace(fc=40)


def test_detailing_finds_each_fault():
    bars = [(0, 270, 510), (45, 270, 510), (0, 0, 510)]
    checks = Section({"rectangle": [400, 600]}, bars, **MATERIALS).detailing().set_index("rule")
    assert list(checks.index[checks.ok]) == ["greatest steel ratio", "greatest fy", "least fc"]
    assert checks.value["least clear spacing"] == pytest.approx(45 - 25.48, abs=0.01)
    assert checks.value["least clear cover"] == pytest.approx(30 - 12.74, abs=0.01)


def test_reprs_are_short_and_escape_names(column):
    named = column.replace(name="<b>C1")
    for thing in (named, colsurf.build_surface(named)):
        assert len(repr(thing)) < 200
        assert "ACI 318-19" in repr(thing)
        assert thing._repr_html_().count("<circle") == 10
        assert "<b>" not in thing._repr_html_()


@pytest.mark.parametrize("suffix", ["toml", "json"])
def test_written_section_reads_back(tmp_path, data, suffix):
    drawn = Section(shapely.box(-200, -300, 200, 300), np.array([[0, 1 / 3, 500]]), **MATERIALS, name='a "b"')
    for section in (drawn, colsurf.read_section(data / "core-wall.toml")):
        colsurf.write_section(section, tmp_path / f"s.{suffix}")
        assert colsurf.read_section(tmp_path / f"s.{suffix}") == section
