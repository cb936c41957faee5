"""ASCE 7's seismic load effects."""

from colsurf.codes.asce7.combinations import orthogonal_pair, with_vertical_earthquake
from tests.codes.clauses import same


def test_the_vertical_earthquake_is_always_unfavourable():
    same([with_vertical_earthquake(dead, 1.5) for dead in (1.2, 1.0, 0.9)], [1.5, 1.3, 0.6])


def test_the_100_30_rule():
    assert orthogonal_pair("Ex", "Ey") == {"Ex": 1, "Ey": 0.3}
