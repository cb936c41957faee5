"""Describing a section: shapes, bars, properties and round trips."""

import pytest
import reference
import shapely
from sections import MATERIALS

import colsurf
from colsurf import Section

ONE_BAR = [(0, 0, 500)]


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


def test_a_section_is_frozen(column):
    with pytest.raises(AttributeError, match="replace"):
        column.fc = 40
    with pytest.raises(ValueError, match="read-only"):
        column.bars.area[0] = 1
    column.to_dict(patterns=True)["bars"][0]["points"].clear()
    assert column.replace() == column != column.replace(fc=40)


def test_reprs_are_short_and_escape_names(column):
    named = column.replace(name="<b>C1")
    for thing in (named, colsurf.build_surface(named)):
        assert len(repr(thing)) < 200
        assert "ACI 318-19" in repr(thing)
        assert thing._repr_html_().count("<circle") == 10
        assert "<b>" not in thing._repr_html_()
