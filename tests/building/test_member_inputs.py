"""Each input of a member reaches its check, and the cache's key."""

import pandas as pd
import pytest

import colsurf
from tests.helpers.small_sections import batch, checked, ell, member, one, square, surface_of

pytestmark = pytest.mark.unit


def test_a_transverse_load_makes_the_moment_uniform():
    loads = one(1200, 80, -80)
    plain = checked(member(6000), loads, 0.6).iloc[0]
    loaded = checked(member(6000, transverse=True), loads, 0.6).iloc[0]
    assert (plain.Cm_x, loaded.Cm_x) == (pytest.approx(0.2), 1)
    assert loaded.Mc_x == pytest.approx(80 / (1 - 1200 / (0.75 * loaded.Pc_x)))


def test_the_span_is_checked_at_the_minimum_axial_load():
    loads = pd.DataFrame({"name": "U", "station": [0, 1, 2], "P": [600, 50, 600], "Mx": [0, 130, 0], "My": 0})
    row = checked(member(2000), loads, 0.6, exact=True).iloc[0]
    assert (row.governed, row.P, row.P_checked) == ("span", 600, pytest.approx(50))
    assert row.ratio == pytest.approx(surface_of(square()).ratio(50, 130, exact=True))


@pytest.mark.parametrize("lengths", [(6000, 3000), (3000, 6000)])
def test_skew_axes_take_the_greater_length(lengths):
    loads = one(900, 40, 40)
    row = checked(member(lengths, ell()), loads, 0.6).iloc[0]
    longer = checked(member(6000, ell()), loads, 0.6).iloc[0]
    assert abs(row.axis) > 5
    assert (row.slenderness_x, row.slenderness_y) == (longer.slenderness_x, longer.slenderness_y)


def test_an_assignment_makes_one_member_sway():
    loads = pd.concat([one(800, 100, -100, member=name) for name in ("C1", "C2")])
    assign = pd.DataFrame({"member": ["C1", "C2"], "section": "S", "sway": ["yes", "no"], "k": [1.5, 1]})
    options = {"member": {"length": 3000}, "sustained": 0.6, "storey": {"Q": 0.2}}
    found = batch({"S": square()}, loads, assign=assign, **options).members.set_index("member")
    assert abs(found.Mx_checked[["C1", "C2"]]).tolist() == pytest.approx([100 / (1 - 0.2), 100])


def test_the_cache_knows_each_members_length(tmp_path):
    """The shorter member keeps its length, so only the other's shows the change."""
    loads = pd.concat([one(1200, 80, 80, member=name) for name in ("C1", "C2")])

    def worst(length):
        assign = pd.DataFrame({"member": ["C1", "C2"], "section": "S", "length": [3000, length]})
        return batch({"S": square()}, loads, assign=assign, sustained=0.6, cache=tmp_path).members.ratio[0]

    assert worst(4000) < 1 < worst(9000)


def test_the_cache_knows_the_loads_of_a_design(tmp_path):
    def steel(Mx):
        loads = pd.DataFrame({"section": ["S"], "P": 900, "Mx": Mx, "My": 0})
        result = colsurf.design_batch({"S": square()}, loads, sizes=["D25"], cache=tmp_path, workers=1)
        assert result.ok
        return result.sections["S"].properties.steel_area

    assert steel(50) < steel(270)
