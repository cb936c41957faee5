"""Symmetry is found, and stands for the other angles."""

import numpy as np
import pytest
import sections

import colsurf
from colsurf.mechanics.states import VARIABLES, grid_states, states
from tests.helpers.code_names import EC2

AWKWARD = sections.awkward()


def ring(count, **changes):
    bars = {"pattern": "ring", "count": count, "size": 25, "cover": 60}
    return colsurf.Section({"circle": 600}, bars, **sections.MATERIALS | changes)


@pytest.mark.parametrize(
    ("section", "alike"),
    [
        (AWKWARD["rectangle"].replace(about=[50, -80]), 4),
        (AWKWARD["rectangle"].replace(code=EC2, law="block"), 4),
        (AWKWARD["one-sided"], 2),
        (AWKWARD["L"], 1),
        (sections.moved(AWKWARD["rectangle"], sections.rotation(20)), 2),
        (ring(12, code=EC2), 12),
        (ring(7), 1),
    ],
)
def test_symmetry_gives_the_other_angles(section, alike):
    model, angle, depth = section.model, np.arange(1.25, 360, 2.5), np.linspace(0.01, 2.99, 14)
    assert len(model.symmetry.equivalents(angle).distinct) == 144 / alike
    quick, plain = (
        grid_states(model, angle, depth),
        states(model, angle, model.planes(angle).c_at(depth[None])),
    )
    for name in VARIABLES:
        assert quick[name] == pytest.approx(plain[name], rel=1e-9, abs=1e-8), name


def test_one_odd_bar_ends_the_symmetry(column):
    for change in ([1e-5, 0, 0], [0, 0, 0.01]):
        bars = np.column_stack(column.bars[:3])
        bars[0] += change
        assert column.replace(bars=bars.tolist()).model.symmetry == (1, None)
    groups = [
        {"points": [row.tolist()], "fy": 420 + (k == 0)}
        for k, row in enumerate(np.column_stack(column.bars[:3]))
    ]
    assert column.replace(bars=groups).model.symmetry == (1, None)
