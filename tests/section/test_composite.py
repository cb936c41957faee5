"""The rules for composite sections: tubes, encasement and the steel's share."""

import materials
import numpy as np
import pytest
import shapely

import colsurf
from colsurf import InputError, Member, Section, build_surface
from tests.helpers.code_columns import W10, encased_w10, ends, kinds, rectangle, steel, unmet
from tests.helpers.code_names import AISC, EC4

pytestmark = pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")


@pytest.mark.parametrize("turn", [0, 90, 30])
def test_thick_encasement_does_not_count(turn):
    shape = {"I": [300, 300, 11, 19], "rotation": turn}
    section = rectangle(900, 900, 55, (2, 2), 491, EC4, 40, 500, regions=[steel(shape)])
    Aa = 2 * 300 * 19 + 262 * 11
    squash = 355 * Aa + 0.85 * 40 / 1.5 * (540 * 480 - Aa) + 500 / 1.15 * 4 * 491
    assert section.state(0, c=np.inf).Pr == pytest.approx(squash / 1e3)
    width, depth = np.ptp(shapely.get_coordinates(section.makeup.pieces[0].shape), axis=0)
    assert turn == 30 or (width, depth) == pytest.approx((480, 540) if turn else (540, 480))
    assert "that the code neglects" in section.summary()
    assert section.explain(0, c=np.inf).block_area == pytest.approx(540 * 480 - Aa)


@pytest.mark.parametrize(
    ("size", "shape", "bars", "rule"),
    [
        ((600, 480), [400, 400, 10, 10.5], (2, 2, 314), "least cover to the steel shape"),
        ((500, 340), [300, 300, 11, 19], (2, 2, 314), "least cover to the steel shape"),
        ((250, 1500), [150, 1300, 12, 20], (2, 2, 314), "greatest depth over width"),
        ((420, 400), [200, 200, 16, 28], (4, 4, 804), "greatest steel ratio"),
    ],
)
def test_eurocode_4s_limits(size, shape, bars, rule):
    assert rule in unmet(rectangle(*size, 42, bars[:2], bars[2], EC4, 30, 500, regions=[steel({"I": shape})]))


def test_a_noncompact_box_counts_its_concrete():
    """By hand: a triangle of concrete, and steel that is elastic and then plastic."""
    H, t, Fy = 16, 0.233, 50
    box = Section(
        {"rectangle": [H, H]}, units="US", code=AISC, fc=5, regions=[steel({"tube": [H, H, t]}, Fy)]
    )
    inner = H - 2 * t
    a = (2 * Fy * H * t + 1.75 * inner * t) / (4 * t * Fy + 1.75 * inner)
    flanges = Fy * inner * t * (H - t)
    webs = 2 * Fy * t * (2 * a**2 / 3 + (H - 2 * a) * H / 2)
    concrete = 1.75 * inner * (a - t) ** 2 * 2 / 3
    first_yield = box.model.rule.first_yield[0] / 0.9
    assert first_yield == pytest.approx(flanges + webs + concrete, rel=0.01)
    assert build_surface(box).ratio(0, 366.9) == pytest.approx(1, abs=0.01)
    steel_alone = box.replace(factors={"first_yield_concrete": 0})
    assert build_surface(steel_alone).ratio(0, 317.5) == pytest.approx(1, abs=1e-3)


def test_aisc_counts_strengths_only_up_to_its_limits():
    beyond = encased_w10(fc=14, regions=[steel(W10, 90)], fy=100)
    at_the_limits = encased_w10(fc=10, regions=[steel(W10, 75)], fy=80)
    loads = ([5000, 2000, -500], [0, 700, 100])
    ratios = [build_surface(each).ratio(*loads, exact=True) for each in (beyond, at_the_limits)]
    assert ratios[0] == pytest.approx(ratios[1], rel=1e-4)
    own_law = encased_w10(fy=100, steel_law=colsurf.TableLaw([0, 100 / 29_000], [0, 100]))
    assert own_law.model.bars[0].law.peak == pytest.approx(80)


def test_aisc_keeps_bars_clear_of_the_core_and_doubts_an_unsymmetrical_member():
    near = encased_w10(bars=[(x, y, 0.79) for x in (-4, 4) for y in (-6.9, 6.9)])
    assert unmet(near) == ["least clear spacing to the steel shape"]
    off_centre = encased_w10(regions=[steel(W10 | {"offset": [1, 0]}, 50)])
    assert kinds(Member(off_centre, 168).check(ends(1000))) == ["method"]


def test_the_verdict_follows_eurocodes_straight_line():
    section = materials.encased(code=EC4)
    surface, (Mx, My) = (
        build_surface(section),
        np.hypot(*section.state([0, 90], Pr=0)[["Mrx", "Mry"]].to_array().values),
    )
    on_line = surface.check(0, [0.5 * Mx, 0.9 * Mx, 0.56 * Mx], [0.5 * My, 0, 0.56 * My], exact=True)
    assert on_line.ratio.values == pytest.approx([1, 1, 1.12], abs=1e-3)
    assert surface.rays().uncapped(np.array([[0], [0.56 * Mx], [0.56 * My]]), True)[0].ratio < 1
    assert not surface.check(0, 0.56 * Mx, 0.56 * My, method="moment").ok
    for curve in (surface.isobar(500), surface.pm_curve(40), surface.moment_capacity(500, [10, 40, 200])):
        assert surface.check(curve.Pr, curve.Mrx, curve.Mry, exact=True).ratio.values == pytest.approx(
            1, abs=3e-3
        )


def test_thin_walls():
    def box(t, code=AISC):
        tube = {"shape": {"tube": [20, 20, t]}, "steel": {"fy": 50}}
        return Section({"rectangle": [20, 20]}, units="US", code=code, fc=5, regions=[tube])

    for t, stress, Fn in ((0.5, 0.85, 50), (0.3, 0.85 - 0.15 * 0.5744**2, 50), (0.2, 0.7, 9 * 29000 / 98**2)):
        core = (20 - 2 * t) ** 2
        assert build_surface(box(t)).axial_cap == pytest.approx(
            0.75 * (Fn * (400 - core) + stress * 5 * core), rel=1e-4
        )
    surface = build_surface(box(0.3))
    Mc = 1 / surface.check(0, 1).ratio.item()
    assert 0.9 * 50 * (20**4 - 19.4**4) / 120 / 12 < Mc < -box(0.3).state(0, Pr=0).Mrx
    assert surface.check(surface.axial_cap / 2, Mc / 4, Mc / 4).ratio.item() == pytest.approx(0.5 + 4 / 9)
    for t, code in ((0.15, AISC), (0.4, EC4)):
        with pytest.raises(InputError, match="wall has a slenderness of"):
            box(t, code)


def test_limits_on_the_steels_share():
    light = [{"shape": {"I": [4, 4, 0.2, 0.3]}, "steel": {"fy": 50}}]
    for code, rule in ((AISC, "minimum steel shape ratio"), (EC4, "minimum share of the squash load")):
        assert rule in "".join(
            build_surface(materials.encased(code=code, regions=light)).check(100).detailing
        )
    assert materials.encased().detailing().ok.all()


@pytest.mark.parametrize("code", [AISC, EC4])
def test_every_tube_at_a_face_has_its_wall_checked(code):
    def of(shape, *tubes):
        regions = [{"shape": tube, "steel": {"fy": 355}} for tube in tubes]
        return colsurf.Section(shape, units="SI", code=code, fc=30, regions=regions)

    pair = [{"offset": [x, 0]} for x in (-300, 300)]
    with pytest.raises(InputError, match="slenderness of 300"):
        of({"parts": [{"circle": 300, **at} for at in pair]}, *({"tube": [300, 1], **at} for at in pair))
    with pytest.raises(InputError, match="slenderness of 20"):
        of({"rectangle": [600, 600], "wall": 100}, {"tube": [600, 600, 15]}, {"tube": [404, 404, 2]})


def test_a_hollow_round_tube_is_symmetrical():
    tube = {"shape": {"tube": [500, 10]}, "steel": {"fy": 355}}
    section = colsurf.Section({"circle": 500, "wall": 100}, units="SI", code=EC4, fc=30, regions=[tube])
    assert section.detailing().ok.all()


def test_a_tubes_wall_is_judged_at_its_own_grade():
    tube, core = (
        {"shape": {"tube": [500, 10]}, "steel": {"fy": 235}},
        {"shape": {"I": [200, 200, 9, 15]}, "steel": {"fy": 460}},
    )
    section = colsurf.Section({"circle": 500}, units="SI", code=EC4, fc=30, regions=[tube, core])
    assert section.factors["alpha_cc"] == 1
