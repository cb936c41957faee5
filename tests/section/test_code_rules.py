"""Each code's provisions, and codes of a user's own."""

import dataclasses

import numpy as np
import pytest
import reference
from plain import EC2, LOADS, forces

import colsurf
from colsurf import ColsurfWarning, InputError
from colsurf.codes import BUILT_IN


@pytest.mark.parametrize(
    ("code", "fc", "beta1", "phi_spiral", "eps_tc"),
    [
        ("ACI 318-02", 37, 0.80, 0.70, 0.005),
        ("ACI 318-05", 35, 0.80, 0.70, 0.005),
        ("ACI 318-08", 28, 0.85, 0.75, 0.005),
        ("ACI 318-11", 55, 0.65714, 0.75, 0.005),
        ("SNI 2847:2013", 55, 0.65714, 0.75, 0.005),
        ("ACI 318-14", 55, 0.65, 0.75, 0.005),
        ("SNI 2847:2019", 55, 0.65, 0.75, 0.005),
        ("ACI 318-19", 70, 0.65, 0.75, 0.0051),
        ("ACI 318-25", 20, 0.85, 0.75, 0.0051),
    ],
)
def test_aci_editions(column, code, fc, beta1, phi_spiral, eps_tc):
    section = column.replace(code=code, fc=fc, confinement="spiral")
    points = section.control_points(0)
    assert section.rules.beta1 == pytest.approx(beta1, abs=1e-5)
    assert points.phi.sel(point="balanced") == pytest.approx(phi_spiral)
    assert points.eps_t.sel(point="tension_controlled") == pytest.approx(eps_tc)
    assert points.Pr.sel(point="axial_cap") / points.Pr.sel(point="max_compression") == pytest.approx(0.85)


def test_aci_19_counts_only_550_MPa_in_the_cap(column):
    cap = column.replace(fy=690).control_points(0).Pr.sel(point="axial_cap")
    assert cap == pytest.approx(0.52 * (29.75 * 234_900 + 550 * 5100) / 1e3)
    with pytest.warns(ColsurfWarning, match="stops at 550"):
        column.replace(fy=690, code="ACI 318-14")


def test_aci_25_holds_phi_under_a_line(column):
    strains = np.linspace(0, 0.012, 60)
    old, new = (column.replace(code=code).state(0, eps_t=strains) for code in ("ACI 318-19", "ACI 318-25"))
    balanced, low = column.state(0, eps_t=0.0021).Pn.item(), 0.1 * 35 * 240
    line = np.interp(old.Pn, [low, balanced], [0.9, 0.65])
    assert new.phi.values == pytest.approx(np.minimum(old.phi, line))
    assert (old.phi - new.phi).max() > 0.03


def test_probable_strength(column):
    probable = column.replace(probable=True)
    stronger = column.replace(fy=1.25 * 420).state(20, Pn=1000)
    assert forces(probable.state(20, Pr=1000)) == pytest.approx(forces(stronger, ("Pn", "Mnx", "Mny")))
    with pytest.warns(ColsurfWarning, match="not a design capacity"):
        colsurf.build_surface(probable).check(*LOADS.T)


@pytest.mark.parametrize(
    ("shape", "confinement", "share"),
    [
        ({"rectangle": [400, 600]}, "tied", 0.8),
        ({"rectangle": [200, 2000]}, "tied", 0.6),
        ({"L": [900, 900, 250]}, "tied", 0.7),
        ({"circle": 500}, "spiral", 0.9),
    ],
)
def test_csa_axial_cap(shape, confinement, share):
    bars = {"pattern": "outline", "spacing": 200, "cover": 50, "size": "20M"}
    section = colsurf.Section(
        shape, bars, units="SI", code="CSA A23.3-19", fc=30, fy=400, confinement=confinement
    )
    Ag, As = section.properties.area, section.properties.steel_area
    Pro = (0.805 * 0.65 * 30 * (Ag - As) + 0.85 * 400 * As) / 1e3
    assert section.control_points(0).Pr.values[:2] == pytest.approx([Pro, share * Pro])


def concrete_only(section, angle, c):
    worked = section.explain(angle, c=c)
    return worked.concrete["force"] * 1e3, worked


@pytest.mark.parametrize(
    ("x", "force", "depth"),
    [(1, 0.80952, 0.41597), (1.2, 0.89549, 0.45832), (2, 0.97481, 0.49077), (5, 0.99702, 0.49893)],
)
def test_eurocode_pivot_values(column, x, force, depth):
    N, worked = concrete_only(column.replace(code=EC2), 0, x * 600)
    assert pytest.approx(force, abs=1e-5) == N / (240_000 * 35 / 1.5)
    assert (300 - worked.block_centroid[1]) / 600 == pytest.approx(depth, abs=1e-5)


@pytest.mark.parametrize(
    ("fck", "eps_c2", "eps_cu2", "n"), [(55, 2.2, 3.1, 1.75), (70, 2.4, 2.7, 1.45), (90, 2.6, 2.6, 1.4)]
)
def test_eurocode_high_strengths(column, fck, eps_c2, eps_cu2, n):
    section = column.replace(code=EC2, fc=fck)
    rules = section.rules
    assert (1e3 * rules.eps_c, 1e3 * rules.eps_cu, rules.exponent) == pytest.approx(
        (eps_c2, eps_cu2, n), abs=0.05
    )
    fullness = 1 - rules.eps_c / rules.eps_cu / (rules.exponent + 1)
    assert concrete_only(section, 0, 300)[0] == pytest.approx(fullness * 400 * 300 * fck / 1.5, rel=1e-9)


def test_eurocode_pure_compression_and_the_steel_limit(column):
    section = column.replace(code=EC2, fy=500, displaced="none", factors={"eps_ud": 0.01, "alpha_cc": 0.85})
    points = section.control_points(30)
    assert points.Pr.sel(point="max_compression") == pytest.approx(0.85 * 35 / 1.5 * 240 + 400 * 5.1)
    assert points.Pr.sel(point="max_tension") == pytest.approx(-500 / 1.15 * 5.1)
    assert section.state(30, c=[-50, 20, 100]).eps_t.values == pytest.approx(0.01)
    with pytest.raises(InputError, match="stops at C90"):
        section.replace(fc=100)


def test_eurocode_block_is_reduced_where_it_narrows(column):
    block, fcd = column.replace(code=EC2, law="block"), 35 / 1.5
    circle = block.replace(shape={"circle": 700})
    stresses = [
        s.explain(angle, c=250).concrete["stress"] for s, angle in ((block, 0), (block, 3), (circle, 0))
    ]
    assert stresses == pytest.approx([fcd, 0.9 * fcd, 0.9 * fcd])
    assert block.replace(factors={"narrowing": 1}).explain(3, c=250).concrete["stress"] == pytest.approx(fcd)


def test_queries_keep_the_unreduced_block_for_bending_about_one_axis():
    section = reference.section("ec2-350x450")
    surface, states = (
        colsurf.build_surface(section),
        section.state([[0], [90], [180], [30]], c=[60, 241, 450]),
    )
    assert surface.check(*forces(states).reshape(3, -1)).ratio.values == pytest.approx(1, abs=1e-6)
    assert surface.moment_capacity(1230, 180).Mr == pytest.approx(292, abs=0.5)
    assert surface.pm_curve(180).Mr.max() == pytest.approx(292, abs=0.5)


def test_minimum_eccentricity(column, surface):
    ours = colsurf.build_surface(column.replace(code=EC2))
    found = ours.check([6000, 6000, -500], [0, 400, 0], 0, exact=True, min_eccentricity=True)
    expected = ours.check([6000, 6000, -500], [0, 400, 0], [120, 120, 0], exact=True)
    assert found.ratio.values == pytest.approx(expected.ratio.values)
    assert abs(found.My_checked.values) == pytest.approx([120, 120, 0])
    assert (found.My == 0).all()
    with pytest.raises(InputError, match="no minimum eccentricity"):
        surface.check(1, 1, 1, min_eccentricity=True)


@pytest.mark.parametrize("code", ["ACI 318-19", "CSA A23.3-19", EC2])
def test_si_and_us_units_agree(column, code):
    ksi, kip = 6.894757293168, 4.4482216152605
    si = column.replace(code=code, factors={"beta1": 0.8} if "ACI" in code else {})
    bars = np.column_stack([si.bars.x / 25.4, si.bars.y / 25.4, si.bars.area / 25.4**2])
    shape = {"rectangle": [400 / 25.4, 600 / 25.4]}
    us = si.replace(units="US", shape=shape, bars=bars, fc=35 / ksi, fy=420 / ksi, Es=200_000 / ksi)
    loads = LOADS / [kip, kip * 0.3048, kip * 0.3048]
    ours, theirs = (colsurf.build_surface(s).check(*x.T, exact=True) for s, x in ((si, LOADS), (us, loads)))
    assert theirs.ratio.values == pytest.approx(ours.ratio.values, rel=1e-7)


@pytest.mark.parametrize("code", BUILT_IN)
def test_everything_works_under_each_code(column, code, tmp_path):
    shapes = [{"shape": {"I": [100, 150, 6, 9]}, "steel": {"fy": 345}}] * BUILT_IN[code].is_composite
    colsurf.build_surface(column.replace(code=code, regions=shapes)).save(tmp_path / "s.h5")
    surface = colsurf.load_surface(tmp_path / "s.h5")
    assert surface.dataset.code == code
    for points in (surface.isocline(20), surface.isobar(1500), surface.pm_curve(70)):
        ratio = surface.check(*forces(points)).ratio.values
        on_face = (abs((points.angle.values + 45) % 90 - 45) < 1e-6) & (surface.section.rules.narrowing < 1)
        assert ratio[~np.broadcast_to(on_face, ratio.shape)] == pytest.approx(1, abs=0.008)
        assert ratio.max() < 1.008
    load = 1.1 * forces(surface.moment_capacity(1500, 15))
    steel = colsurf.required_steel(surface.section, *load)
    assert colsurf.build_surface(steel.section).check(*load).ratio == pytest.approx(1, abs=1e-4)


class Cautious(colsurf.Code):
    name = "Office rule 7"

    def rules(self, basis):
        rules = colsurf.get_code("ACI 318-19").rules(basis)
        return dataclasses.replace(rules, phi_c=basis.value("phi", 0.5), phi_t=basis.value("phi", 0.5))


def test_a_code_of_ones_own_is_stored_and_solved_without_its_class(column, tmp_path):
    section = column.replace(code=Cautious(), factors={"phi": 0.6})
    colsurf.build_surface(section).save(tmp_path / "s.h5")
    loaded = colsurf.load_surface(tmp_path / "s.h5")
    assert not isinstance(loaded.section.code, Cautious)
    assert (loaded.dataset.code, loaded.section) == ("Office rule 7", section)
    same = colsurf.build_surface(column.replace(factors={"phi_c": 0.6, "phi_t": 0.6}))
    ratios = [each.check(*LOADS.T, exact=True).ratio.values for each in (loaded, same)]
    assert ratios[0] == pytest.approx(ratios[1])
    assert colsurf.required_steel(loaded.section, 2000, 480, 0).status == "strength"
    with pytest.raises(InputError, match="recorded for other materials"):
        loaded.section.replace(fc=50)
