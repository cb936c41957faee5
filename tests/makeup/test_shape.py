"""Shapes, and their outlines."""

import pickle

import numpy as np
import pytest
from sections import MATERIALS

from colsurf import Section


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
