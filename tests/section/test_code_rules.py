"""The strength that each code's rules give a whole section."""

import numpy as np
import pytest
import sections

import colsurf
from colsurf import ColsurfWarning, InputError
from colsurf.errors import quietly
from tests.helpers.code_names import AASHTO, AS, EC2, EC2023, IS
from tests.helpers.plain import LOADS, forces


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
    with pytest.warns(ColsurfWarning, match="allows at most 550"):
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
    with pytest.raises(InputError, match="covers concrete up to C90"):
        section.replace(fc=100)


def test_eurocode_block_is_reduced_where_it_narrows(column):
    block, fcd = column.replace(code=EC2, law="block"), 35 / 1.5
    circle = block.replace(shape={"circle": 700})
    stresses = [
        s.explain(angle, c=250).concrete["stress"] for s, angle in ((block, 0), (block, 3), (circle, 0))
    ]
    assert stresses == pytest.approx([fcd, 0.9 * fcd, 0.9 * fcd])
    assert block.replace(factors={"narrowing": 1}).explain(3, c=250).concrete["stress"] == pytest.approx(fcd)


def test_as_3600_runs_straight_from_decompression_to_the_squash_load(column):
    section = column.replace(code=AS, fy=500)
    squash = (0.85 * 35 * (240_000 - 5100) + 500 * 5100) / 1e3
    for angle in (0, 35):
        h = np.ptp(section.makeup.outline.hull @ [np.sin(np.radians(angle)), np.cos(np.radians(angle))])
        start, middle, end = forces(section.state(angle, c=[h, 2 * h, np.inf]), ("Pn", "Mnx", "Mny")).T
        assert end == pytest.approx([squash, 0, 0], abs=1e-6)
        assert middle == pytest.approx((start + end) / 2, abs=1e-6)
    assert colsurf.build_surface(section).check(0.6 * squash, 0).ratio == pytest.approx(1)
    assert "0.5000 of the way" in repr(section.explain(0, c=1200))
    early = section.replace(factors={"decompression": 0})
    assert early.state(0, c=1080).Mnx == pytest.approx(section.state(0, c=540).Mnx.item() / 2)


@pytest.mark.parametrize("angle", [0, 3, 40, 90, 200])
@pytest.mark.parametrize("area", [3000, 9000])
def test_as_3600_phi_goes_by_the_axial_load(angle, area):
    bars = [(x, -240, area / 3) for x in (-140, 0, 140)] + [(x, 240, 200) for x in (-140, 140)]
    with quietly():
        section = colsurf.Section({"rectangle": [400, 600]}, bars, units="SI", code=AS, fc=32, fy=500)
    bending, balanced = section.state(angle, Pn=0), section.state(angle, eps_t=0.0025).Pn.item()
    in_bending = np.clip(1.24 - 13 / 12 * 0.003 / (0.003 + bending.eps_t.item()), 0.65, 0.85)
    P = np.array([-0.9, -0.3, 0, 0.1, 0.3, 0.9]) * (area + 400) * 0.5
    by_hand = np.interp(P, [-(area + 400) * 0.5, 0, max(balanced, 1)], [0.85, in_bending, 0.6])
    assert section.state(angle, Pn=P).phi.values == pytest.approx(by_hand, abs=2e-4)


def test_as_3600_reduces_a_circle_by_a_twentieth(column):
    ring = {"pattern": "ring", "count": 8, "size": "N24", "cover": 60}
    circle = colsurf.Section({"circle": 500}, ring, units="SI", code=AS, fc=40, fy=500)
    assert (circle.rules.stress, circle.rules.narrowing) == pytest.approx((0.95 * 0.79 * 40, 1))
    assert circle.bars.area[0] == pytest.approx(452.4, abs=0.1)


def test_nzs_3101_caps_overstrength_and_members(column):
    section = column.replace(code="NZS 3101:2006", fc=60, fy=500)
    assert section.model.cap == pytest.approx(0.85 * 0.85 * (0.83 * 60 * 234_900 + 500 * 5100) / 1e3)
    with quietly():
        assert section.replace(kind="wall").model.cap == pytest.approx(0.3 * 0.85 * 60 * 240)
        stronger = section.replace(fc=75, fy=675).state(10, Pn=900).Mnx.item()
    assert section.replace(probable=True).state(10, Pr=900).Mrx == pytest.approx(stronger)
    with pytest.raises(InputError, match="no source for it was found"):
        colsurf.Member(section, 3000)


def test_is_456_steel_and_cap(column):
    section = column.replace(code=IS, fc=25, fy=415)
    strains = np.array([0.00144, 0.00163, 0.00192, 0.00241, 0.00276, 0.0038])
    assert section.model.bars[0].law.stress(strains) == pytest.approx(
        [288.7, 306.7, 324.8, 342.8, 351.8, 360.9], rel=3e-3
    )
    assert colsurf.build_surface(section).axial_cap == pytest.approx(
        (0.4 * 25 * 234_900 + 0.67 * 415 * 5100) / 1e3
    )
    assert (
        "peak of 20 "
        in section.moment_curvature(hoops=colsurf.Hoops("T10", 100, 415, (4, 3)), eps_su=0.1).laws[1]
    )


def test_the_new_eurocode_has_no_pivot(column):
    section = column.replace(code=EC2023, fc=50, fy=500)
    fcd = 0.8 ** (1 / 3) * 0.85 * 50 / 1.5
    for changes, fs in (({}, 500 / 1.15), ({"factors": {"pivot": 1}}, 400)):
        squash = section.replace(**changes).state(0, c=np.inf).Pr
        assert squash == pytest.approx((fcd * 234_900 + fs * 5100) / 1e3)


def test_aashto_by_grade_and_for_thin_walls(column):
    rules = column.replace(code=AASHTO, fc=12 * 6.894757, fy=80 * 6.894757).rules
    assert (rules.stress / 82.737, rules.eps_ty, rules.eps_tc) == pytest.approx(
        (0.81, 0.003, 0.0056), rel=1e-4
    )
    pier = sections.outlined({"rectangle": [4400, 2400], "wall": 200}, 200, "D20").replace(code=AASHTO)
    traced = [[-2000, -1000], [0, -999], [2000, -1000], [2000, 1000], [0, 999], [-2000, 1000]]
    for each in (pier, pier.replace(shape={"rectangle": [4400, 2400], "holes": [traced]})):
        assert each.rules.phi_c == pytest.approx(0.75 * 0.875)
