"""Whole members that a code's clauses decide, from the section to the verdict.

tests/codes has each clause by itself. These show that it gets the right facts, and that its answer counts.
"""

import dataclasses

import numpy as np
import pandas as pd
import pytest

import colsurf
from colsurf import InputError, Member, Section, build_surface
from colsurf.codes.slender.method import Method, Response, at_ends, interval
from colsurf.codes.ties import TieRules
from tests.helpers.code_columns import (
    combined,
    encased_w10,
    ends,
    kinds,
    load,
    pier,
    rectangle,
    report,
    steel,
    tube,
)
from tests.helpers.code_names import AASHTO, ACI, AS, CSA, EC2, EC4, IS

pytestmark = pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")


@pytest.mark.parametrize(("code", "k"), [(AS, 0.7), (IS, 0.65), (AASHTO, 0.65), (ACI, 0.5)])
def test_fixed_ends_take_the_codes_k(code, k):
    section = rectangle(350, 350, 50, (3, 3), 314, code, 32, 500)
    assert Member(section, 7000, joints=("fixed", "fixed")).k == pytest.approx((k, k))


def test_a_member_near_buckling_shows_it(tmp_path):
    results, page = report(Member(pier(), 1370), ends(1380), tmp_path, sustained=1.0)
    assert (results.governed[0], results.ratio[0]) == (
        "buckling",
        pytest.approx(1380 / (0.75 * results.Pc_x[0])),
    )
    assert 0.95 < results.ratio[0] < 1
    assert "nearness to buckling" in page and "FAIL" not in page


@pytest.mark.parametrize("code", [CSA, "ACI 318-05"])
def test_the_sway_check_under_gravity_has_creep(code):
    section = rectangle(400, 400, 55, (3, 3), 500, code, 30, 400)
    loads = combined(section, [("D", 950, 10), ("L", 250, 4), ("W", 0, 25)], -1)
    member = Member(section, (4000, 3000), (1.7, 1), braced=(False, True))
    results = member.check(loads, storey={"sum_P_ratio": 1, "sum_Pc_ratio": 1})
    assert results.delta_s_x.max() < 2
    assert results.governed[results.ratio.idxmax()] == "delta_s over 2.5"


def test_aci_25_limits_only_the_end_moments():
    section = rectangle(400, 400, 65, (3, 3), 491, "ACI 318-25", 30, 420)
    loads = ends(1200, (60, 60))
    assert Member(section, 6000).check(loads, 0.6).ok.all()
    assert Member(section, 6000, options={"limit": "everywhere"}).check(loads, 0.6).governed[0] == "1.4 limit"


@pytest.mark.parametrize(
    ("cases", "ratio"),
    [([("DC", 900, 1150), ("LL", 500, 0)], 1.297), ([("DC", 1400, 0), ("LL", 200, 1150)], 0.745)],
)
def test_aashto_creep_goes_by_the_moment(cases, ratio):
    loads = combined(pier(), cases)
    member = Member(pier(), (1000, 200))
    assert member.check(loads).ratio.max() == pytest.approx(ratio, rel=0.005)
    batch = colsurf.check_batch({"P": member}, loads.assign(section="P", member="A"), workers=1)
    assert batch.members.ratio[0] == pytest.approx(ratio, rel=0.005)
    assert (member.check(loads, sustained=0.4).beta_d_x == 0.4).all()


def test_with_no_moment_at_all_aashto_creep_goes_by_the_axial_load():
    results = Member(pier(), 1000).check(combined(pier(), [("DC", 1800, 0)])).set_index("name")
    assert (results.beta_d_x["1.5D"], results.governed["1.5D"]) == (1, "unstable")


def test_rounding_noise_is_no_moment():
    loads = combined(pier(), [("DC", 1800, 0), ("LL", 100, 1e-6)])
    results = Member(pier(), 1000).check(loads)
    assert results.beta_d_x.tolist() == results.sustained.tolist()


def test_a_blank_part_is_refused():
    section = rectangle(400, 400, 55, (3, 3), 314, EC2, 30, 500)
    loads = pd.concat([combined(section, [("D", 400, 60)]), load(2200, 120).assign(station="top")])
    with pytest.raises(InputError, match="row 5 of the loads has no P_sway"):
        Member(section, 9000, options={"creep": 2}).check(loads)


def test_the_parts_of_a_load_turn_with_it():
    loads = combined(pier(), [("DC", 900, 600), ("LL", 500, 300)])
    about_y = loads.rename(
        columns=lambda name: name.replace("Mx", "M_").replace("My", "Mx").replace("M_", "My")
    )
    assign = pd.DataFrame({"member": ["A"], "section": "P", "length": 900, "turn": 90})
    turned = colsurf.check_batch({"P": pier()}, loads.assign(member="A"), assign=assign, rows=True, workers=1)
    assert turned.rows.beta_d_y.tolist() == pytest.approx(
        Member(pier(), 900).check(about_y).beta_d_y.tolist()
    )


def test_eurocode_creep_goes_by_the_unfactored_moment():
    section = rectangle(400, 400, 55, (3, 3), 314, EC2, 30, 500)
    loads = combined(section, [("D", 400, 60), ("L", 600, 10)], sustained={"L": 0.3})
    row = Member(section, 4000, options={"creep": 2}).check(loads).set_index("name").loc["1.35D+1.5L"]
    assert row.phi_ef_x == pytest.approx(2 * (63 + 580 * 0.01) / (96 + 1440 * 0.01))


def test_as_3600_goes_by_the_unfactored_loads():
    section = rectangle(350, 350, 50, (3, 3), 314, AS, 32, 500)
    for Q, phi in ((250, 0.65), (240, 0.6)):
        results = (
            Member(section, 2000).check(combined(section, [("G", 1000, 0), ("Q", Q, 0)])).set_index("name")
        )
        assert results.beta_d_x["1.2D+1.5L"] == pytest.approx(1000 / (1000 + Q))
        assert (results.phi["1.2D+1.5L"], results.phi["1.35D"]) == pytest.approx((phi, 0.6))


def test_only_live_load_earns_as_3600s_higher_phi():
    section = rectangle(350, 350, 50, (3, 3), 314, AS, 32, 500)
    member = Member(section, 2000)
    snow = combined(section, [("G", 1000, 0), ("S", 500, 0)])
    assert (member.check(snow).phi_c == 0.6).all() and (member.check(snow, sustained=0.5).phi_c == 0.6).all()
    stored = combined(section, [("G", 1000, 0), ("Q", 400, 0)], sustained={"Q": 0.5})
    row = member.check(stored).set_index("name").loc["1.2D+1.5L"]
    assert (row.phi_c, row.beta_d_x) == pytest.approx((0.65, 1200 / 1400))


def test_a_load_takes_the_worst_of_what_its_stations_say():
    loads = pd.DataFrame({"name": "U", "station": [0, 100], "P": 900, "Mx": 0, "My": 0})
    row = Member(pier(), 100).check(loads.assign(sustained=[0.5, 1], extreme_event=[True, False])).iloc[0]
    assert (row.sustained, row.phi) == pytest.approx((1, 0.75))


def test_data_that_a_check_cannot_use_is_a_doubt(write):
    member = Member(rectangle(400, 400, 55, (3, 3), 314, EC2, 30, 500), 3000, 1.2, braced=False)
    assert kinds(member.check(ends(900, (50, -50)), storey={"Q": 0.4})) == ["left out"]
    loads = colsurf.read_loads(write("l.csv", "name,P,Mx,My,P_sustained\nU,0,700,0,-900\n"), "US")
    assert "P_sustained will not be used" in "".join(loads.attrs["doubts"])


@pytest.mark.parametrize(("count", "turn"), [(8, 1), (7, 0)])
def test_a_ring_of_bars_counts_as_symmetrical(count, turn):
    bars = {"pattern": "ring", "count": count, "size": "D25", "cover": 50, "rotation": turn}
    section = Section({"circle": 400}, bars, units="SI", code=EC2, fc=40, fy=500)
    assert "e2_x" in Member(section, 6000).check(load(2000, 50))


def test_aisc_amplifies_the_sway_axial_force():
    member = Member(encased_w10(), 168, 1, braced=(False, True), options={"interaction": "H1"})
    results = member.check(combined(encased_w10(), [("D", 900, 0), ("W", 800, 100)], -1), storey={"Q": 0.25})
    worst = results.loc[results.ratio.idxmax()]
    assert (worst.P_checked, worst.ratio) == pytest.approx((1080 + 800 / (1 - 0.25 / 0.85), 1.125), rel=0.002)
    not_told = member.check(ends(1880, (100, -100)), storey={"Q": 0.25})
    assert not_told.ok[0] and "no axial load is amplified" in "".join(not_told.attrs["doubts"])


def test_a_short_columns_phi_is_not_for_a_slender_one():
    section = rectangle(350, 350, 50, (3, 3), 314, AS, 32, 500, factors={"phi_c": 0.65})
    row = Member(section, 4200).check(ends(1950), 0.6).iloc[0]
    assert (row.phi, row.ok) == (pytest.approx(0.6), False)


def test_the_textbooks_biaxial_column_passes_as_a_short_member(tmp_path):
    section = rectangle(400, 600, 74, (2, 2), 615.8, AS, 40, 500, displaced="none")
    results, page = report(Member(section, 2500), load(4000, 280, 140), tmp_path, sustained=0.7)
    P, Mx, My = np.array([4000, 280, 140]) / results.ratio[0]
    limits = section.replace(factors={"phi_c": 0.65}).state([0, 90], Pr=P)
    alpha = 0.7 + 1.7 * P / (0.65 * (0.85 * 40 * (240_000 - 2463.2) + 500 * 2463.2) / 1e3)
    assert abs(Mx / limits.Mrx[0]) ** alpha + abs(My / limits.Mry[1]) ** alpha == pytest.approx(1, abs=1e-3)
    assert results.ok[0] and "the biaxial formula of 10.6.4 governs" in page
    cautious = Member(section.replace(factors={"phi_short": 0.6}), 2500, options={"biaxial": "surface"})
    assert cautious.check(load(4000, 280, 140), 0.7).ratio[0] == pytest.approx(1.191, abs=1e-3)
    assert kinds(Member(section, 2500).check(load(4000, 280, 140))) == ["sustained"]


def test_the_minimum_moment_does_not_make_an_as_member_skew(tmp_path):
    section = rectangle(400, 600, 74, (2, 2), 615.8, AS, 40, 500)
    results, page = report(Member(section, 2500), load(3000, 400), tmp_path, sustained=0.7)
    uniaxial = build_surface(section.replace(factors={"phi_c": 0.65})).ratio(3000, 400, 0, exact=True)
    assert results.ratio[0] == pytest.approx(uniaxial)
    assert f"= {uniaxial:.3f}" in page and "at the block" not in page
    surface = build_surface(section)
    assert surface.check(3000, 400, min_eccentricity=True).ratio == pytest.approx(
        surface.check(3000, 400).ratio
    )


def test_an_extreme_event_has_its_own_phi(tmp_path):
    loads = combined(pier(), [("DC", 3000, 0), ("EQ", 0, 3000)], sustained=None).assign(section="P")
    surface = build_surface(pier())
    results, page = report(surface, loads, tmp_path)
    ordinary = surface.check(loads.drop(columns="extreme_event"), exact=True)
    assert results.name[results.extreme_event].unique().tolist() == ["1.0D+1.0E", "1.0D-1.0E"]
    assert results.ratio.values == pytest.approx(
        ordinary.ratio * np.where(loads.extreme_event, ordinary.phi / 0.9, 1)
    )
    assert f"= {results.ratio.max():.3f}" in page
    batch = colsurf.check_batch({"P": pier()}, loads, exact=True, workers=1)
    as_member = Member(surface, 100).check(loads, 0.5, exact=True)
    assert [batch.members.ratio.max(), as_member.ratio.max()] == pytest.approx([results.ratio.max()] * 2)


def test_is_456_keeps_the_larger_end_moment():
    section = rectangle(300, 500, 50, (3, 4), 314, IS, 25, 500)
    row = Member(section, 5400).check(ends(1300, (190, -190), (15, 15))).iloc[0]
    assert abs(row.Mx_checked) == pytest.approx(190) and row.ratio > 1.09


def test_is_456_limits_a_cantilever():
    member = Member(rectangle(200, 900, 50, (2, 4), 314, IS, 25, 500), 4600, (2, 1), braced=(False, True))
    row = member.check(ends(100, (0, 50))).iloc[0]
    assert (row.governed, row.ratio) == (
        "cantilever over 100 b²/D",
        pytest.approx(4600 / (100 * 200**2 / 900)),
    )


def test_eurocode_takes_ten_for_unequal_ends():
    section = rectangle(300, 300, 48, (2, 2), 491, EC2, 30, 500)
    found = [
        Member(section, 6000, options=each).check(ends(900, (50, 25)), 0.6).ratio[0]
        for each in ({}, {"c": 8})
    ]
    assert found == pytest.approx([1.087, 1.249], abs=1e-3)


def test_a_member_with_thick_encasement(tmp_path):
    shape = {"I": [300, 300, 11, 19], "radius": 27}
    section = rectangle(700, 700, 55, (2, 2), 491, EC4, 40, 500, regions=[steel(shape)])
    results, page = report(Member(section, 3500), ends(12_300, (10, 10)), tmp_path, sustained=0.6)
    assert not results.ok[0] and "Concrete is effective only within" in page
    whole = section.replace(factors={"cover_per_width": 9, "cover_per_depth": 9})
    assert Member(whole, 3500).check(ends(12_300, (10, 10)), 0.6).EI_y[0] > 1.9 * results.EI_y[0]
    assert kinds(section.replace(method="strain compatibility").doubts) == ["method"]


def test_a_tube_with_an_inner_shape_bows_more():
    section = tube(406.4, 8.8, {"I": [200, 200, 9, 15], "radius": 18})
    row = Member(section, 7000).check(ends(6590), 0.6).iloc[0]
    assert (row.ei_x, row.ei_y, row.ok) == (35, 35, False)


def test_a_round_tube_gains_from_confinement(tmp_path):
    results, page = report(Member(tube(406.4, 10), 2000), ends(7000), tmp_path, sustained=0.6)
    row = results.iloc[0]
    Aa, Ac, slenderness = np.pi * 396.4 * 10, np.pi * 386.4**2 / 4, row.slenderness_x
    eta_c = 4.9 - 18.5 * slenderness + 17 * slenderness**2
    Npl = (3 + 2 * slenderness) / 4 * 355 * Aa + 40 / 1.5 * Ac * (1 + eta_c * 10 / 406.4 * 355 / 40)
    assert (row.governed, row.ratio) == ("buckling curve", pytest.approx(7e6 / (row.chi_x * Npl), rel=1e-3))
    assert "the buckling curve governs" in page


def test_the_buckling_curve_does_not_hide_a_station_in_tension():
    loads = pd.DataFrame({"name": "U", "station": ["top", "bottom"], "P": [100, -20_000], "Mx": 0, "My": 0})
    assert not Member(tube(406.4, 10), 4000).check(loads, 0.6).ok[0]


def test_eurocode_4_waives_small_second_order_effects():
    row = Member(tube(406.4, 10), 4000).check(ends(3000, (400, 400)), 0.6).iloc[0]
    assert max(row.Mc_x, row.Mc_y) == pytest.approx(400 + 3000 * 4 / 300)


def test_the_length_effect_governs_only_a_long_member():
    surface = build_surface(encased_w10())
    found = [Member(surface, length).check(ends(1500, (100, 0))).governed[0] for length in (48, 300)]
    assert found == ["top", "length effect"]


def test_a_users_own_code_with_its_method_and_ties():
    @dataclasses.dataclass(frozen=True)
    class Doubled(Method):
        def effective_length(self, top, bottom, braced):
            return 1.0

        def respond(self, column, actions):
            moments = np.array([*at_ends(actions.ends), interval(*2 * actions.along)])
            return Response(
                moments, moments, actions.P > 0, {}, {"slenderness": column.length / column.radius}
            )

    class Office(colsurf.Code):
        name = "Office"

        def rules(self, basis):
            return colsurf.Rules(
                Ec=25_000, eps_cu=0.003, stress=0.8 * basis.fc, beta1=0.8, eps_ty=0.002, eps_tc=0.005
            )

        def slenderness(self):
            return Doubled()

        def ties(self, fc):
            return TieRules(lambda bar: 10, 12, 48, 300, 1.0, 150.0, None, "closer at laps")

    section = rectangle(400, 400, 60, (3, 3), 314, Office(), 30, 420)
    assert Member(section, 3000).check(ends(900, (50, 50)), 0.6).Mx_checked[0] == pytest.approx(100)
    assert "closer at laps" in colsurf.choose_bars(section, 900, 100, best=1)[0].ties
