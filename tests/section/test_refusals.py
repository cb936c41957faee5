"""Bad sections are refused at the door, by key, bar or row."""

import numpy as np
import pytest

from colsurf import ColsurfWarning, InputError, Section

BOX = [[-200, -300], [200, -300], [200, 300], [-200, 300]]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (
            {"shape": {"outline": [[-200, -300], [200, 300], [200, -300], [-200, 300]]}},
            "outline crosses itself",
        ),
        ({"shape": {"outline": [[0, 0], [1, 1]]}}, "three different points"),
        ({"shape": {"outline": [[0, 0], [np.nan, 1], [5, 0]]}}, "outline, point 2 must be a finite"),
        ({"shape": {"outline": BOX, "holes": [[[900, 0], [950, 0], [950, 50]]]}}, "hole 1 lies outside"),
        ({"shape": {"outline": BOX, "holes": [[[150, 0], [250, 0], [250, 50]]]}}, "hole 1 crosses"),
        ({"shape": {"rectangle": [0.4, 0.6]}}, "is it in mm"),
        ({"shape": {"rectangle": [400, -600]}}, "rectangle must be above zero"),
        ({"shape": {"rectangle": [400, 600], "circle": 3}}, "exactly one of"),
        ({"shape": {"circle": 900, "wall": 450}}, "leaves no hole"),
        ({"shape": {"wkt": "LINESTRING(0 0, 1 1)"}}, "one or more polygons"),
        ({"shape": {"wkt": "POLYGON(("}}, "cannot read the wkt"),
        ({"shape": {"parts": [{"outline": BOX}, {"circle": 500}]}}, "parts overlap"),
        ({"shape": {"outline": [[k, k * k] for k in range(20_001)]}}, "over the limit"),
        ({"bars": []}, "no bars"),
        ({"bars": [{"points": []}]}, "no bars"),
        ({"bars": [{"points": [[0, 0, 500], [300, 0, 500]]}]}, r"bar 2 at \(300, 0\) is outside"),
        ({"bars": [{"points": [[0, 0, 500], [9, 99, -5]]}]}, "group 1: point 2 must have an area above zero"),
        ({"bars": [{"points": [[0, 0]]}]}, "with a `size`"),
        ({"bars": [{"points": [[0, 0, 500]], "size": "#8"}]}, "as the group gives the size"),
        ({"bars": [{"points": [[0, 0]], "size": "#10"}]}, "names two bars"),
        ({"bars": [{"points": [[0, 0]], "size": "26M"}]}, "Did you mean"),
        ({"bars": [{"pattern": "ring", "count": 10**9, "cover": 50, "size": 20}]}, "over the limit"),
        ({"bars": [{"pattern": "outline", "spacing": 1e-9, "cover": 50, "size": 20}]}, "over the limit"),
        ({"bars": [{"pattern": "outline", "count": 8, "cover": 250, "size": 20}]}, "leaves no room"),
        ({"bars": [{"pattern": "rectangle", "count": 7, "cover": 50, "size": 20}]}, "must be even"),
        ({"bars": [{"pattern": "ring", "count": 8, "size": 20}]}, "exactly one of cover"),
        ({"concrete": {"fc": 5000}}, "concrete.fc = 5000 does not look like MPa"),
        ({"concrete": {"fc": 5}}, "does not look like MPa"),
        ({"concrete": {"fc": True}}, "must be a number"),
        ({"concrete": {"fc": np.inf}}, "finite"),
        ({"concrete": {"fck": 35}}, "Did you mean 'fc'"),
        ({"concrete": {"fc": 35, "law": "parabola"}}, "concrete law for ACI"),
        ({"steel": {"fy": 60}}, "steel.fy"),
        ({"steel": {"fy": 420, "Es": 200}}, "steel.Es"),
        ({"units": "US"}, "does not look like ksi"),
        ({"units": "metric"}, "unknown units"),
        ({"code": "ACI 318-20"}, "unknown code"),
        ({"confinment": "tied"}, "Did you mean 'confinement'"),
        ({"about": [1]}, "about must be"),
        ({"factors": {"betta1": 0.8}}, "Did you mean 'beta1'"),
        ({"factors": {"phi_c": 65}}, "phi_c must be above 0 and at most 1"),
        ({"factors": {"alpha1": 85}}, "stress"),
        ({"factors": 3}, "must be a table"),
        ({"code": "CSA A23.3-19", "probable": True}, "no probable strength"),
    ],
)
def test_refusal(column, change, message):
    with pytest.raises(InputError, match=message):
        Section.from_dict(column.to_dict() | change)


def test_no_value_of_any_key_gets_past_as_another_kind_of_error(column):
    junk = [None, "x", -1, 0, 1e400, 10**400, [], [[]], [1, "a"], {}, {"a": 1}, True, [None], [[1, 2], 3]]
    good = column.to_dict() | {"factors": {"beta1": 0.8}}
    group = {"pattern": "ring", "count": 6, "size": 20, "clear_cover": 40, "tie": 8, "centre": [0, 0]}
    changes = [{key: value} for key in good for value in junk]
    for table in ("concrete", "steel", "shape", "factors"):
        changes += [{table: good[table] | {key: value}} for key in good[table] for value in junk]
    changes += [{"bars": [group | {key: value}]} for key in group for value in junk]
    changes += [
        {"shape": {key: value}} for key in ("circle", "L", "parts", "wkt", "geojson") for value in junk
    ]
    refused = 0
    for change in changes:
        try:
            Section.from_dict(good | change)
        except InputError:
            refused += 1
    assert refused > 0.9 * len(changes)


@pytest.mark.parametrize(
    ("points", "message"),
    [([[0, 0, 500], [10, 0, 500]], "bar 1 .* overlaps bar 2"), ([[195, 0, 500]], "bar 1 .* breaks the face")],
)
def test_bars_that_real_files_have_only_warn(column, points, message):
    with pytest.warns(ColsurfWarning, match=message):
        assert column.replace(bars=points).properties.steel_area == 500 * len(points)


def test_limits_are_exact_and_are_met_at_once(column):
    turn = np.linspace(0, 2 * np.pi, 20_000, endpoint=False)
    ring = np.column_stack([np.cos(turn), np.sin(turn)]) * 400
    assert column.replace(shape={"outline": ring}).properties.area == pytest.approx(np.pi * 400**2)
    holes = [
        [[x, y], [x + 1, y], [x + 1, y + 1], [x, y + 1]] for x in range(0, 150, 2) for y in range(0, 150, 2)
    ]
    with pytest.raises(InputError, match="22,504 vertices is over the limit"):
        column.replace(shape={"rectangle": [400, 600], "holes": holes})
