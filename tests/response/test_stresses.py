"""Stresses under a load, and moment-curvature."""

import io
import warnings

import materials
import numpy as np
import pandas as pd
import pytest
import response
import sections
import shapely
import walls
from plain import EC2

import colsurf
from colsurf import Hoops, InputError
from colsurf.materials import mander
from colsurf.response.bodies import Curves
from colsurf.response.stresses import body_for

TIES = Hoops("D12", spacing=100, fy=420, legs=(4, 3))


def drawn(seed, **changes):
    """Walls and sections of several materials, in turn."""
    with warnings.catch_warnings(action="ignore"):
        return materials.random_section(seed // 2) if seed % 2 else walls.random_wall(seed // 2, **changes)


def summed(section, found, state):
    """The forces of the returned plane over a fine grid of fibres, and of the returned bar stresses."""
    body, centre = body_for(section.materials, state, 0, at_transfer=True)[0], section.properties.centroid
    planes = np.array([found.strain, found.curvature_y, -found.curvature_x])
    nodes, total = (np.arange(24) + 0.5) / 24, 0
    a, b = (
        each.ravel()
        for each in np.meshgrid(*[np.concatenate([nodes - 0.2887 / 24, nodes + 0.2887 / 24])] * 2)
    )
    for piece, region in zip(section.makeup.pieces, body.regions, strict=True):
        triangles = shapely.get_parts(shapely.constrained_delaunay_triangles(piece.shape))
        corners = shapely.get_coordinates(triangles).reshape(-1, 4, 2)[:, :3] - centre
        xy = (np.column_stack([1 - a, a * (1 - b), a * b]) @ corners).reshape(-1, 2)
        arms = np.column_stack([np.ones(len(xy)), xy])
        total += (
            arms.T
            * np.outer(shapely.area(triangles), 2 * a / len(a)).ravel()
            @ region.law.stress(arms @ planes)
        )
    arms = np.column_stack([np.ones(len(section.bars.x)), section.makeup.xy])
    hosts = np.array([each.law.stress(arms @ planes) for each in body.regions])
    net = found.bars.values.T - hosts[section.makeup.hosts, np.arange(len(arms))]
    return section.model.to_user @ (total + arms.T * section.bars.area @ net)


@pytest.mark.parametrize("name", response.CASES)
def test_outside_results(name):
    for what, ours, theirs, tolerance in response.CASES[name]():
        assert ours == pytest.approx(theirs, rel=tolerance), what


def test_the_fit_has_the_area_of_the_curve():
    curve, fit = response.cumbia_curve(), materials.case("cumbia-circular-mander")["computed_not_published"]
    ours = curve.M_plastic, 1000 * curve.curvature_plastic, 1000 * curve.curvature_end
    assert ours == pytest.approx(tuple(fit["equal_area"].values()), rel=2e-3)
    assert curve.ductility == pytest.approx((curve.curvature_end / curve.curvature_plastic).item())
    assert (curve.yielded_by, curve.ended_by) == ("bars", "core")
    assert "peak of 38 at 0.00286" in curve.laws[0]


@pytest.mark.parametrize("state", ["cracked", "uncracked", "nonlinear"])
@pytest.mark.parametrize("seed", range(16))
def test_stresses_integrate_to_the_load(seed, state):
    section = drawn(seed)
    loads = sections.surface_points(section, 12) * np.linspace(0.05, 0.7, 12)
    found = section.stresses(*loads, state=state)
    assert found.concrete.notnull().all()
    scale = abs(loads).max(1, keepdims=True)
    assert summed(section, found, state) / scale == pytest.approx(loads / scale, abs=3e-4)


@pytest.mark.parametrize("seed", range(0, 24, 2))
def test_a_plane_balances_what_is_inside_the_nominal_surface_and_nothing_outside(seed):
    section = drawn(seed, code=EC2, factors={"gamma_c": 1, "gamma_s": 1})
    random = np.random.default_rng(seed)
    at = section.state(
        random.uniform(0, 360, 100), c=section.model.outline.size * 10 ** random.uniform(-1.7, 0.3, 100)
    )
    on = np.array([at.Pn, at.Mnx, at.Mny])
    ratio = colsurf.build_surface(section).check(*on, exact=True).ratio.values
    inside, outside = (section.stresses(*on / ratio * share, state="nonlinear") for share in (0.999, 1.001))
    assert inside.concrete.notnull().all()
    outside = outside.isel(load=ratio < 1 + 1e-6)  # on any other ray, the surface folds back
    assert outside.sizes["load"] > 90
    assert outside.concrete.isnull().all() and outside.bars.isnull().all()
    assert "no strain plane" in outside.reason.values[0]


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


@pytest.mark.parametrize("seed", range(6))
def test_the_integrals_match_the_kernels(seed):
    section = drawn(seed)
    body, random = section.materials.nonlinear(Curves(tension=True)).body, np.random.default_rng(seed)
    plane = section.model.planes(random.uniform(0, 360, 30)).at_depth(random.uniform(0.2, 2.5, (30, 1)))
    planes = plane.strains(np.eye(3))[..., 0]
    forces, stiffness = body.resultants(planes)
    plain = sum(region.forces(plane)[..., 0] for region in body.regions)
    bare = type(body)(body.outline, body.regions, (), False, body.stretch, 1).resultants(planes)[0]
    assert bare == pytest.approx(plain, rel=1e-4, abs=1e-5 * abs(plain).max())
    nudge = 1e-7 * planes * random.normal(size=planes.shape)
    change = body.resultants(planes + nudge)[0] - forces
    assert np.einsum("ijn,jn->in", stiffness, nudge) == pytest.approx(change, abs=2e-3 * abs(change).max())


def test_a_rectangles_cracking_moment_and_stiffness_by_hand(column):
    section = column.replace(displaced="none")
    n, bars = section.Es / section.rules.Ec, section.bars
    area, inertia = 240_000 + n * bars.area.sum(), 400 * 600**3 / 12 + n * bars.area @ bars.y**2
    cracks = (0.62 * 35**0.5 + 1e6 / area) * inertia / 300 / 1e6
    found = section.stresses(1000, [0.99 * cracks, 1.01 * cracks], state="uncracked")
    assert found.M_cracking.values == pytest.approx(cracks)
    assert found.I.values == pytest.approx(inertia, rel=1e-6)
    assert list(found.reason.values != "") == list(found.cracked.values) == [False, True]
    assert section.moment_curvature(1000).M_cracking == pytest.approx(cracks)
    curve = section.moment_curvature(1000, tension=True)
    assert curve.M_cracking == pytest.approx(cracks, rel=0.02)
    assert [each for each in curve.event.values if each][:2] == ["cracking", "yield"]


@pytest.mark.parametrize("state", ["cracked", "uncracked"])
def test_a_state_in_capitals_is_the_same_state(column, state):
    section = column.replace(code=EC2, fy=500)
    plain, capital = (
        section.stresses(0, [30, 150, 350], state=each, limits="characteristic")
        for each in (state, state.title())
    )
    assert list(capital.ok.values) == list(plain.ok.values)
    assert capital.identical(plain)


def test_strand_is_at_fse_with_no_load():
    found = materials.pile().stresses(creep=1.5)
    assert found.bars.values == pytest.approx(-160)
    assert found.concrete == pytest.approx(160 * 8 * 0.153 / (256 - 8 * 0.153))
    assert found.c == np.inf


def test_eurocodes_limits(column):
    section = column.replace(code=EC2, fy=500)
    loads = [0, 4000, 6000, 0], [350, 100, 150, 30]
    rare, lasting = (section.stresses(*loads, limits=each) for each in ("characteristic", "quasi-permanent"))
    assert rare.ratio.values == pytest.approx(np.maximum(rare.concrete / 21, -rare.bar_least / 400))
    assert (list(rare.ok.values), list(lasting.ok.values)) == ([0, 1, 0, 1], [0, 0, 0, 1])
    assert list(section.stresses(0, [30, 150], state="uncracked", limits="characteristic").ok) == [
        True,
        False,
    ]
    assert not section.stresses(20_000, state="nonlinear", limits="characteristic").ok
    with pytest.raises(InputError, match="no limits on service"):
        column.stresses(100, limits="characteristic")


def test_bars_in_one_line_cannot_balance_a_pull_beside_them():
    bars = [(x, 300, 500) for x in (-100, 100)]
    with warnings.catch_warnings(action="ignore"):
        section = colsurf.Section({"rectangle": [400, 600.001]}, bars, units="SI", code=EC2, fc=30, fy=500)
    found = section.stresses([-100, 100])
    assert np.isnan(found.concrete[0]) or found.overstressed[0]
    assert found.concrete[1] < 1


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


def test_the_commands(run, data, write, tmp_path):
    loads = write("l.csv", "name,P,Mx,My\nD,300,200,40\nbig,300,2000,0\n")
    status, out, _ = run(
        "stresses", data / "column.toml", loads, "--format", "csv", "--state", "nonlinear", "--plot", "s.png"
    )
    table = pd.read_csv(io.StringIO(out))
    assert (status, list(table["concrete"].isna()), "bar 10" in table) == (1, [False, True], True)
    assert "past fc or fy" in run("stresses", data / "column.toml", loads)[1]
    args = (
        "--P",
        0,
        1500,
        "--angle",
        0,
        90,
        "--hoops",
        "D12",
        100,
        420,
        "--hardening",
        "-o",
        "c.csv",
        "--plot",
        "c.svg",
    )
    assert run("curvature", data / "column.toml", *args)[0] == 0
    assert len(pd.read_csv(tmp_path / "c.csv")) == 400
    assert (tmp_path / "s.png").stat().st_size and (tmp_path / "c.svg").stat().st_size
    assert run("curvature", data / "column.toml", "--P", 1e5)[0] == 1


def test_yielded_steel_never_meets_a_service_limit(column):
    tube = materials.filled_circle().stresses(-3000, 250, state="nonlinear", limits="characteristic")
    bars = column.replace(code=EC2, fy=400).stresses(
        7000, state="nonlinear", creep=3, limits="characteristic"
    )
    for found in (tube, bars):
        assert found.overstressed and found.ratio > 1.05 and not found.ok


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
