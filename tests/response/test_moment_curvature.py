"""Moment-curvature."""

import materials
import numpy as np
import pytest
import response
import sections

import colsurf
from colsurf import Hoops, InputError
from colsurf.materials import mander
from tests.helpers.code_names import EC2
from tests.helpers.random_sections import drawn

TIES = Hoops("D12", spacing=100, fy=420, legs=(4, 3))


def test_the_fit_has_the_area_of_the_curve():
    curve, fit = response.cumbia_curve(), materials.case("cumbia-circular-mander")["computed_not_published"]
    ours = curve.M_plastic, 1000 * curve.curvature_plastic, 1000 * curve.curvature_end
    assert ours == pytest.approx(tuple(fit["equal_area"].values()), rel=2e-3)
    assert curve.ductility == pytest.approx((curve.curvature_end / curve.curvature_plastic).item())
    assert (curve.yielded_by, curve.ended_by) == ("bars", "core")
    assert "peak of 38 at 0.00286" in curve.laws[0]


@pytest.mark.parametrize("seed", [*range(0, 16, 2), 13, 15, 27, 29, 31])
@pytest.mark.filterwarnings("ignore:the steel reaches")
def test_under_the_codes_own_laws_a_curve_ends_on_the_nominal_surface(seed):
    section, random = drawn(seed).replace(code=EC2, law="parabola"), np.random.default_rng(seed)
    section = section.replace(factors={"eps_ud": 0.02}) if seed % 4 == 0 else section
    low, high = section.control_points(0).Pn.sel(point=["max_tension", "max_compression"]).values
    P, angle = random.uniform(0.8 * low, 0.97 * high, 8), random.uniform(0, 360, 8)
    end, state = section.moment_curvature(P, angle, points=20).isel(point=-1), section.state(angle, Pn=P)
    assert np.hypot(end.Mx - state.Mnx.values, end.My - state.Mny.values).max() < 1e-5 * end.M.max()


@pytest.mark.filterwarnings("ignore:the steel reaches")
def test_a_held_direction_turns_the_neutral_axis_and_ends_at_that_capacity():
    section = sections.awkward()["L"].replace(code=EC2, about=[300, 200])
    curves = section.moment_curvature([[0], [1500]], direction=[20, 200, 310])
    assert curves.M.dims == ("curve_0", "curve_1", "point")
    way = np.radians(curves.direction)
    assert abs(curves.Mx * np.sin(way) - curves.My * np.cos(way)).max() < 1e-4
    end = curves.isel(point=-1)
    state = section.state(end.angle.values, Pn=end.P.values)
    assert end.Mx.values == pytest.approx(state.Mnx.values, rel=1e-5)


def test_units_agree(column):
    us = column.to_dict() | {"units": "US", "concrete": {"fc": 35 / 6.894757}, "code": EC2}
    us["steel"] = {"fy": 420 / 6.894757, "Es": 200_000 / 6.894757}
    us["shape"], bars = {"rectangle": [400 / 25.4, 600 / 25.4]}, np.column_stack(column.bars[:3])
    us["bars"] = {
        "points": (bars / [25.4, 25.4, 25.4**2]).tolist(),
        "diameter": column.bars.diameter[0] / 25.4,
    }
    theirs = colsurf.Section.from_dict(us).moment_curvature(
        1500 / 4.448222, 30, hoops=Hoops("D12", 100 / 25.4, 420 / 6.894757, (4, 3)), hardening=True
    )
    ours = column.replace(code=EC2).moment_curvature(1500, 30, hoops=TIES, hardening=True)
    assert theirs.M_plastic * 1.355818 == pytest.approx(ours.M_plastic.item(), rel=1e-5)
    assert theirs.curvature_end / 25.4 == pytest.approx(ours.curvature_end.item(), rel=1e-5)


def test_a_rectangular_core_by_hand(column):
    d, area = column.bars.diameter[0], np.pi * 36
    bc, dc = np.ptp(column.bars.x) + d + 12, np.ptp(column.bars.y) + d + 12
    gaps = 2 * 3 * (np.ptp(column.bars.y) / 3 - d) ** 2 + 2 * 2 * (np.ptp(column.bars.x) / 2 - d) ** 2
    ke = (1 - gaps / (6 * bc * dc)) * (1 - 44 / bc) * (1 - 44 / dc) / (1 - column.bars.area.sum() / bc / dc)
    ratios = np.array([4 * area / (100 * dc), 3 * area / (100 * bc)])
    fcc = 35 * mander.strength_gain(*np.sort(ke * 420 * ratios / 35))
    end = column.moment_curvature(2500, hoops=Hoops("D12", 100, 420, (4, 3)), eps_su=0.2).isel(point=-1)
    assert end.eps_c - end.curvature * (600 - dc) / 2 == pytest.approx(
        0.004 + 1.4 * ratios.sum() * 420 * 0.09 / fcc
    )


def test_it_follows_spalling_and_says_what_ends_it(column):
    ties = Hoops("D12", 100, 420, (4, 3))
    curves = column.moment_curvature([-1500, 1500, 9500, 30_000], hoops=ties, hardening=True)
    assert list(curves.ended_by.values[[0, 1, 3]]) == ["bars", "core", ""]
    assert curves.ended_by[2] in ("axial load", "core")
    assert curves.M[3].isnull().all() and "no strain plane" in curves.reason.values[3]
    rises = np.diff(curves.M[1]) > 0
    assert np.diff(rises).sum() >= 2  # up, down as the cover goes, and up again
    assert (
        column.moment_curvature(1500, hoops=ties, hardening=True, expected=True).M_yield
        > 1.05 * curves.M_yield[1]
    )


def test_a_steel_that_never_breaks_is_pointed_out(column):
    with pytest.warns(colsurf.ColsurfWarning, match="never breaks"):
        column.moment_curvature(-2000)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"angle": 0, "direction": 0}, "not both"),
        ({"hoops": {"size": 12}}, "a Hoops"),
        ({"hoops": Hoops("D12", 4, 420)}, "spacing must exceed"),
        ({"hoops": Hoops("D12", 100, 60)}, "does not look like MPa"),
        ({"hoops": Hoops("D12", 100, 420, (9, 2))}, r"to \(4, 3\)"),
        ({"eps_cu": 3.5}, "eps_cu must be from"),
        ({"points": 2}, "from 10"),
    ],
)
def test_bad_arguments(column, options, message):
    with pytest.raises(InputError, match=message):
        column.moment_curvature(100, **options)


def test_hoops_need_a_round_or_rectangular_cage():
    with pytest.raises(InputError, match="circle or a rectangle"):
        sections.awkward()["L"].moment_curvature(hoops=TIES)


def test_ductility_ends_at_a_deep_loss_of_strength():
    bars = {"pattern": "rectangle", "count": 8, "size": "D16", "cover": 60}
    small = colsurf.Section({"rectangle": [300, 300]}, bars, units="SI", code="ACI 318-19", fc=35, fy=420)
    curve = small.moment_curvature(2500, hoops=Hoops("D12", 60, 420, (3, 3)), hardening=True)
    assert curve.curvature_end > 25 * curve.curvature_plastic
    assert curve.ductility < 4


def test_hoops_that_confine_little_add_no_strain(column):
    with pytest.warns(colsurf.ColsurfWarning, match="confine only"):
        assert (
            "up to a strain of 0.004" in column.moment_curvature(2000, hoops=Hoops("D12", 600, 420)).laws[0]
        )
