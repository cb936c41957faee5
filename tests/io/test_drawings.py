"""Sections from DXF, WKT and GeoJSON."""

import json

import ezdxf
import numpy as np
import pytest
import shapely
from ezdxf.xclip import XClip

from colsurf import ColsurfWarning, InputError, read_section
from colsurf.errors import quietly
from tests.helpers.plain import RATIOS
from tests.helpers.results import ratios

HEAD = 'units = "SI"\ncode = "ACI 318-19"\n[concrete]\nfc = 35\n[steel]\nfy = 420\n[shape]\n'
BOX = [(0, 0), (400, 0), (400, 600), (0, 600)]
REBAR = {"layer": "S-Rebar"}


def test_the_sample_drawing(write, samples):
    with pytest.warns(ColsurfWarning, match="skipped 1 TEXT on 'Notes'"):
        section = read_section(write("s.toml", f"{HEAD}dxf = '{samples / 'column.dxf'}'"))
    assert ratios(section) == pytest.approx(RATIOS, abs=5e-5)


@pytest.fixture
def drawn(tmp_path, write):
    def drawn(draw, options="", units=4):
        drawing = ezdxf.new(units=units)
        drawing.modelspace().add_circle((60, 60), 10, REBAR)
        draw(drawing.modelspace())
        drawing.saveas(tmp_path / "d.dxf")
        return read_section(write("s.toml", f'{HEAD}dxf = "d.dxf"\n{options}'))

    return drawn


def loose(space):
    for a, b in (((0, 600), (0, 0)), ((400, 0.001), (0, 0)), ((400, 0), (400, 600))):
        space.add_line(a, b)
    space.add_arc((200, 600), 200, 0, 180)


def nested(space):
    space.add_polyline2d(BOX, close=True)
    space.add_lwpolyline([*BOX, BOX[0]])
    space.add_circle((200, 300), 50)


def in_a_mirrored_block(space):
    space.doc.blocks.new("C").add_lwpolyline([(-x, y) for x, y in BOX], close=True)
    space.add_blockref("C", (0, 0), {"xscale": -1})


def bulged(space):
    space.add_lwpolyline([(0, 0, 0), (400, 0, 0), (400, 600, 1), (0, 600, 0)], format="xyb", close=True)


@pytest.mark.parametrize(
    ("draw", "added"),
    [(loose, np.pi * 2e4), (bulged, np.pi * 2e4), (nested, -np.pi * 2500), (in_a_mirrored_block, 0)],
)
def test_kinds_of_outline(drawn, draw, added):
    properties = drawn(draw).properties
    assert (properties.area, properties.steel_area) == pytest.approx((240_000 + added, 100 * np.pi), rel=1e-4)


def test_ties_and_repeats_are_skipped_and_reported(drawn):
    def draw(space):
        space.add_lwpolyline(BOX, close=True)
        space.add_lwpolyline(
            [(40, 40), (360, 40), (360, 560), (40, 560)], close=True, dxfattribs={"layer": "Ties"}
        )
        space.add_circle((60, 60), 10, REBAR)
        space.add_line((-50, 300), (450, 300))

    with pytest.warns(
        ColsurfWarning, match="1 LWPOLYLINE on 'Ties', 1 lines that close .*, 1 bars drawn twice"
    ):
        section = drawn(draw)
    assert (section.properties.area, len(section.bars.x)) == (240_000, 1)


def test_a_doubtful_drawing_is_refused_and_an_option_settles_it(drawn):
    def with_legend(space):
        space.add_lwpolyline(BOX, close=True, dxfattribs={"layer": "Col"})
        space.add_circle((900, 0), 100)

    with quietly():
        for units, message in ((0, "does not state its unit"), (6, "give the true unit")):
            with pytest.raises(InputError, match=message):
                drawn(bulged, units=units)
            assert drawn(bulged, 'drawing_units = "mm"', units).properties.area < 4e5
        with pytest.raises(InputError, match="contains no bars"):
            drawn(with_legend)
        assert drawn(with_legend, 'layer = "col"').properties.area == 240_000
        with pytest.raises(InputError, match="no closed outline"):
            drawn(lambda space: space.add_line((0, 0), (1, 1)))


@pytest.mark.parametrize("length", [0, 300, 9000])
def test_a_damaged_drawing(write, samples, length):
    write("d.dxf", (samples / "column.dxf").read_text()[:length])
    with pytest.raises(InputError, match=r"s\.toml: d\.dxf: "):
        read_section(write("s.toml", f'{HEAD}dxf = "d.dxf"'))


@pytest.mark.parametrize("kind", ["wkt", "geojson"])
def test_geometry_files(write, kind):
    shape = shapely.Polygon(BOX, [[(150, 150), (250, 150), (250, 350)]])
    feature = {"type": "Feature", "properties": {}, "geometry": shape.__geo_interface__}
    collection = json.dumps({"type": "FeatureCollection", "features": [feature]})
    write(f"g.{kind}", shape.wkt if kind == "wkt" else collection, "utf-8-sig")
    section = read_section(write("s.toml", f'{HEAD}{kind} = "g.{kind}"\n[[bars]]\npoints = [[60, 60, 300]]'))
    assert section.shape.equals(shape)


def box(space):
    space.add_lwpolyline(BOX, close=True)


def bar_block(space, **attributes):
    space.doc.blocks.new("B").add_circle((0, 0), 10, attributes)


def scaled_array(space):
    bar_block(space)
    space.doc.blocks.new("A").add_blockref("B", (50, 100)).grid((1, 2), (0, 100))
    space.add_blockref("A", (0, 0), {"xscale": 2, "yscale": 2, **REBAR})


def on_a_layer(state):
    def draw(space):
        getattr(space.doc.layers.add("Old"), state)()
        bar_block(space, layer="s-REBAR")
        space.add_blockref("B", (200, 200), {"layer": "OLD"})

    return draw


def clipped(space):
    block = space.doc.blocks.new("B")
    for x in (0, 100):
        block.add_circle((x, 0), 10)
    XClip(space.add_blockref("B", (100, 200), REBAR)).set_block_clipping_path([(-20, -20), (20, 20)])


def donut(space):
    space.add_lwpolyline(
        [(195, 200, 1), (205, 200, 1)], "xyb", close=True, dxfattribs={"const_width": 10, **REBAR}
    )


@pytest.mark.parametrize(
    ("draw", "expected"),
    [
        (scaled_array, [(100, 200, 40), (300, 200, 40)]),
        (on_a_layer("freeze"), []),
        (on_a_layer("off"), [(200, 200, 20)]),
        (clipped, [(100, 200, 20)]),
        (donut, [(200, 200, 20)]),
    ],
)
def test_bars_are_those_that_cad_shows(drawn, draw, expected):
    with quietly():
        bars = drawn(lambda space: (box(space), draw(space))).bars
    found = np.column_stack([bars.x, bars.y, bars.diameter])[1:]
    assert found == pytest.approx(np.reshape(expected, (-1, 3)))


def test_splines_follow_what_is_drawn(drawn):
    def fitted(space):
        polyline = space.add_polyline2d(BOX, close=True)
        polyline.append_vertices([(-90, -90), (900, -90), (900, 900)], {"flags": 16})

    for draw in (fitted, lambda space: space.add_open_spline([*BOX, BOX[0]], degree=1)):
        assert drawn(draw).shape.equals(shapely.Polygon(BOX))


def test_everything_on_layer_0(tmp_path, write):
    drawing = ezdxf.new(units=4)
    space = drawing.modelspace()
    for margin in (500, 0, -45):  # a border, the concrete and a tie
        space.add_lwpolyline(shapely.Polygon(BOX).buffer(margin, join_style="mitre").exterior.coords)
    for x, y in ((60, 60), (340, 60), (60, 540), (340, 540)):
        space.add_circle((x, y), 12.5)
    space.add_circle((200, 300), 50)
    drawing.saveas(tmp_path / "d.dxf")
    with quietly():
        section = read_section(write("s.toml", f'{HEAD}dxf = "d.dxf"'))
    assert (section.properties.area, len(section.bars.x)) == (pytest.approx(240_000 - np.pi * 2500), 4)
    assert ["as a border" in doubt for doubt in section.doubts] == [True]


def test_what_may_be_a_hole_is_not_skipped_in_silence(drawn):
    def draw(space):
        box(space)
        space.add_lwpolyline([(150, 200), (250, 200), (250, 400), (150, 400), (150, 205)])

    with quietly():
        assert "nearly close a hole" in drawn(draw).doubts[0]


def test_drawings_with_no_unit_or_too_many_bars(drawn, tmp_path, write):
    with pytest.raises(InputError, match="entities is over the limit"):
        drawn(lambda space: (bar_block(space), space.add_blockref("B", (0, 0)).grid((1000, 1000), (9, 9))))
    write("d.dxf", "0\nSECTION\n2\nENTITIES\n0\nCIRCLE\n8\n0\n10\n0\n20\n0\n40\n300\n0\nENDSEC\n0\nEOF\n")
    with pytest.raises(InputError, match="does not state its unit"):
        read_section(tmp_path / "s.toml")


HOLE = [(150, 200), (250, 200), (250, 400), (150, 400)]


def second_detail(space):
    space.add_lwpolyline([(x + 2000, y) for x, y in BOX], close=True)
    space.add_circle((2060, 60), 10, REBAR)


def hatched(space):
    paths = space.add_hatch(dxfattribs={"layer": "Hatch"}).paths
    paths.add_polyline_path(BOX)
    paths.add_polyline_path(HOLE)


@pytest.mark.parametrize(
    ("draw", "said"),
    [
        (second_detail, "separate details"),
        (hatched, "hatch island"),
        (lambda space: space.add_circle((200, 60), 10, {"layer": "S-REBAR-IDEN"}), "read as bars"),
        (lambda space: space.add_wipeout(HOLE), "wipeout"),
    ],
)
def test_a_sheet_holds_more_than_the_section(drawn, draw, said):
    with quietly():
        assert said in " ".join(drawn(lambda space: (box(space), draw(space))).doubts)


def test_a_layer_named_for_voids_is_never_skipped(drawn):
    section = drawn(
        lambda space: (
            box(space),
            space.add_lwpolyline(HOLE, close=True, dxfattribs={"layer": "Centre void"}),
        )
    )
    assert section.properties.area == 220_000
