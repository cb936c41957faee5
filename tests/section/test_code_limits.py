"""The limits that each code puts on a section's materials and bars."""

import numpy as np
import pytest
import shapely

import colsurf
from colsurf import InputError, Member, Section, build_surface
from tests.helpers.code_columns import ends, kinds, rectangle, unmet
from tests.helpers.code_names import ACI, CSA, EC2, IS

pytestmark = pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")


@pytest.mark.parametrize(
    ("code", "fc", "rule"), [(CSA, 120, "greatest fc"), (ACI, 12, "least fc"), (EC2, 10, "least fc")]
)
def test_strengths_outside_a_codes_range_are_stated(code, fc, rule):
    assert unmet(rectangle(400, 400, 65, (3, 3), 500, code, fc, 400)) == [rule]


@pytest.mark.parametrize(("size", "rules"), [("#36", []), ("#43", ["least clear cover"])])
def test_large_bars_in_an_aci_wall_need_more_cover(size, rules):
    bars = {"pattern": "outline", "spacing": 300, "cover": 45, "size": size}
    assert (
        unmet(Section({"rectangle": [300, 2000]}, bars, units="SI", code=ACI, fc=30, fy=420, kind="wall"))
        == rules
    )


@pytest.mark.parametrize(
    ("sides", "count", "turn", "bare"), [(6, 6, 0, 0), (6, 4, 0, 4), (4, 4, 45, 4), (3, 3, 0, 0)]
)
def test_each_corner_needs_a_bar_under_eurocode(sides, count, turn, bare):
    def ring(radius, points, start):
        angles = np.radians(start + np.arange(points) * 360 / points)
        return radius * np.column_stack([np.cos(angles), np.sin(angles)])

    bars = np.column_stack(
        [ring(350 - 70 / np.cos(np.pi / sides) - 2 * turn, count, turn), np.full(count, 491)]
    )
    section = Section(shapely.Polygon(ring(350, sides, 0)), bars, units="SI", code=EC2, fc=30, fy=500)
    checks = section.detailing().set_index("rule")
    assert checks.value["greatest number of corners with no bar"] == bare
    assert checks.ok["least number of bars"]


@pytest.mark.parametrize(
    "shape", [{"circle": 500}, {"rectangle": [400, 600], "radius": 80}, {"L": [800, 600, 250]}]
)
def test_curves_and_inner_corners_need_no_bar(shape):
    bars = {"pattern": "outline", "spacing": 200, "cover": 50, "size": "D20"}
    assert unmet(Section(shape, bars, units="SI", code=EC2, fc=30, fy=500)) == []


def test_a_ring_of_bars_leaves_a_large_squares_corners_bare():
    ring = {"pattern": "ring", "count": 8, "size": "D25", "cover": 50}
    section = Section({"rectangle": [900, 900]}, ring, units="SI", code=EC2, fc=30, fy=500)
    assert unmet(section) == ["greatest number of corners with no bar"]


def test_a_singly_reinforced_wall_under_nzs_is_a_doubt():
    def wall(*layers):
        bars = [(x, y, 201) for x in np.arange(-900, 901, 200) for y in layers]
        return Section(
            {"rectangle": [2000, 200]}, bars, units="SI", code="NZS 3101:2006", fc=30, fy=500, kind="wall"
        )

    assert [kinds(wall(0).doubts), kinds(wall(-55, 55).doubts)] == [["kind"], []]


@pytest.mark.parametrize("law", ["bilinear", colsurf.TableLaw([0, 0.00175, 0.0035], [0, 30, 30])])
def test_the_bilinear_law_limits_the_squash_load_to_its_own_strain(law):
    section = rectangle(400, 400, 55, (3, 3), 314, EC2, 30, 500, law=law, displaced="none")
    assert section.state(0, c=np.inf).Pr == pytest.approx((20 * 160_000 + 350 * 8 * 314) / 1e3)
    assert section.explain(0, c=200).concrete["force"] == pytest.approx(0.75 * 20 * 400 * 200 / 1e3)


def test_lightweight_concrete(tmp_path):
    normal = rectangle(400, 400, 60, (3, 3), 314, ACI, 30, 420)
    light = normal.replace(density=1800)
    assert light.properties.Ec == pytest.approx(0.043 * 1800**1.5 * 30**0.5)
    buckling = [Member(each, 5000).check(ends(500, (50, 50)), 0.6).Pc_x[0] for each in (light, normal)]
    assert buckling[0] < 0.85 * buckling[1]
    in_europe = light.replace(code=EC2, displaced="none")
    assert in_europe.state(0, c=np.inf).Pr == pytest.approx((17 * 160_000 + 420 / 1.15 * 8 * 314) / 1e3)
    assert (light.doubts, in_europe.doubts, kinds(light.replace(code=IS).doubts)) == ((), (), ["lightweight"])
    build_surface(in_europe).save(tmp_path / "s.h5")
    colsurf.write_section(in_europe, tmp_path / "s.toml")
    assert (
        colsurf.load_surface(tmp_path / "s.h5").section
        == colsurf.read_section(tmp_path / "s.toml")
        == in_europe
    )
    with pytest.raises(InputError, match=r"concrete\.density = 18 does not look like kg/m³"):
        normal.replace(density=18)
