"""AS 3600, NZS 3101, IS 456, AASHTO and the 2023 Eurocode by hand, and what every code says of itself."""

import itertools
import json
import pickle

import codes
import numpy as np
import pandas as pd
import pytest
import sections
from plain import EC2, forces

import colsurf
from colsurf import ColsurfWarning, InputError
from colsurf.codes import BUILT_IN
from colsurf.codes.provisions import source_of_value
from colsurf.errors import quietly

AS, IS, AASHTO, EC2023 = "AS 3600:2018", "IS 456:2000", "AASHTO LRFD 9", "EN 1992-1-1:2023"
CASES = pd.DataFrame({"name": ["D", "L", "S", "W", "E"], "P": [1000, 500, 100, 200, 300], "Mx": 0, "My": 0})


def faces(b, h, area, cover, **given):
    """A bar in each corner."""
    bars = [(x * (b / 2 - cover), y * (h / 2 - cover), area / 4) for x in (-1, 1) for y in (-1, 1)]
    return colsurf.Section({"rectangle": [b, h]}, bars, units="SI", **given)


def ends(P, top, bottom, **more):
    return pd.DataFrame({"P": [P], "Mx_top": top, "Mx_bottom": bottom, **more})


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


def test_is_456_member_of_a_worked_example():
    """Public notes on 39.7.1.1 give Pb = 708.6 kN, k = 0.8201 and 197.17 kN·m."""
    section = faces(300, 450, 2700, 50, code=IS, fc=25, fy=415)
    found = colsurf.Member(section, (6300, 3000)).check(ends(1000, 161, 161)).iloc[0]
    assert (found.Kr_x, found.Mc_x) == pytest.approx((0.8201, 197.17), rel=5e-3)
    assert found.Mmin_y == pytest.approx(20)


def test_annex_o_member_of_a_worked_example():
    """Public notes give λlim = 30.3, kr = 0.665, e2 = 51.4 mm and 196.8 kN·m, with ei = l0/400."""
    section = faces(400, 400, 2513, 50, code=EC2023, fc=30, fy=500)
    member = colsurf.Member(
        section, 6000, options={"phi_ef": 1.2, "imperfection": "l0/400", "rm": "imperfection"}
    )
    found = member.check(ends(2000, 80, 40)).iloc[0]
    assert (found.Kr_x, found.e2_x, found.Mc_x) == pytest.approx((0.665, 51.4, 196.8), rel=2e-3)


def test_as_3600_member_by_hand():
    section = faces(400, 600, 2400, 74, code=AS, fc=40, fy=500, displaced="none")
    Nc = np.pi**2 * 182 * 526 * 0.65 * 809e6 / 1.5 / 9000**2 / 1e3  # Mub is the textbook's
    found = colsurf.Member(section, (9000, 2500)).check(ends(2000, 200, 100), 0.5).iloc[0]
    assert (found.Pc_x, found.Mc_x) == pytest.approx((Nc, 200 * 0.8 / (1 - 2000 / Nc)), rel=3e-3)
    assert found.limit_x == pytest.approx(25)
    assert found.Mc_y == pytest.approx(0.05 * 0.4 * 2000)
    sway = colsurf.Member(section, 5000, 1.5, braced=False)
    found = sway.check(ends(500, 200, -100), 0.5, storey={"sum_P": 10_000, "sum_Pc": 25_000}).iloc[0]
    assert (found.governed, found.ok) == ("delta_s over 1.5", False)
    with pytest.raises(InputError, match="sum_P and sum_Pc"):
        sway.check(ends(500, 200, -100), 0.5, storey={"Q": 0.1})


def test_aashto_member_by_hand(column):
    section = column.replace(code=AASHTO)
    EI = max(
        section.rules.Ec * 7.2e9 / 5 + 2e5 * section.bars.area @ section.bars.y**2,
        section.rules.Ec * 7.2e9 / 2.5,
    )
    delta = 1 / (1 - 1500e3 / (0.75 * np.pi**2 * EI / 1.2 / 7000**2))
    member = colsurf.Member(section, (7000, 2000), (1.6, 1), braced=(False, True))
    loads = ends(1500, 250, -150, Mx_top_sway=150, Mx_bottom_sway=-150, My_top_sway=0, My_bottom_sway=0)
    found = member.check(loads, 0.2, storey={"sum_P": 15_000, "sum_Pc": 100_000}).iloc[0]
    assert found.Mc_x == pytest.approx(delta * 100 + 1.25 * 150)
    opposed = loads.assign(Mx_top=-50, Mx_bottom=-50, Mx_top_sway=-150)
    found = member.check(opposed, 0.2, storey={"sum_P": 15_000, "sum_Pc": 100_000}).iloc[0]
    assert found.Mc_x == pytest.approx(delta * 100 + 1.25 * 150)


@pytest.mark.filterwarnings("ignore:the worst ratio", "ignore:nominal curvature is for symmetrical")
@pytest.mark.parametrize("code", [AS, IS, AASHTO, EC2023])
def test_a_member_is_never_better_than_its_section_and_worsens_with_length(code):
    surface, random = (
        colsurf.build_surface(sections.awkward()["L"].replace(code=code)),
        np.random.default_rng(0),
    )
    P, Mx, My = sections.surface_points(surface.section, 200) * 0.5
    loads = pd.DataFrame({"P": P, "Mx_top": Mx, "My_top": My})
    loads[["Mx_bottom", "My_bottom"]] = loads[["Mx_top", "My_top"]].to_numpy() * random.uniform(
        -1, 1, (200, 2)
    )
    # With so little live load, AS 3600 gives a short member the same φ as its section.
    ratios = [colsurf.Member(surface, length).check(loads, 0.9, exact=True).ratio for length in (2000, 9000)]
    assert (ratios[0] > 0.4999).all() and (ratios[1] > ratios[0] * 0.9999).all()
    assert (ratios[1] > 1.2 * ratios[0]).any()


@pytest.mark.parametrize(
    ("code", "options", "most", "least", "among"),
    [
        (EC2, {"use": "B"}, 1350 + 750 + 75 + 180, 700, "1.35D+1.5W+1.05L+0.75S"),
        (EC2, {"use": "E"}, 1350 + 300 + 750 + 75, 700, "1.0D+1.0E+0.8L"),
        (
            EC2023,
            {"use": "B", "expression": "6.10ab"},
            1147.5 + 750 + 75 + 180,
            700,
            "1.35D+1.05L+0.75S+0.9W",
        ),
        ("CSA A23.3-19", {"use": "ordinary"}, 1250 + 750 + 100, 620, "1.25D+1.4W+0.5L"),
        ("CSA A23.3-19", {"use": "storage"}, 1250 + 150 + 750, 620, "1.25D+1.4W+1.0L"),
        (AS, {"use": "ordinary"}, 1200 + 750, 700, "1.0D+1.0E+0.3L"),
        (IS, {}, 1500 + 750 + 150, 450, "1.2D+1.2L+1.2S-1.2E"),
    ],
)
def test_combinations(code, options, most, least, among):
    combined = colsurf.combine_loads(CASES, code, options=options)
    assert (combined.P.max(), combined.P.min()) == pytest.approx((most, least))
    assert among in set(combined.name)


def test_aashto_knows_its_own_cases():
    cases = pd.DataFrame(
        {
            "name": ["DC", "DW", "LL+IM", "WS", "WL"],
            "P": [1000, 100, 500, 0, 0],
            "Mx": [0, 0, 0, 80, 20],
            "My": 0,
        }
    )
    combined = colsurf.combine_loads(cases, AASHTO)
    assert (combined.P.max(), combined.P.min(), combined.Mx.max()) == pytest.approx((2275, 965, 100))


def test_an_unstated_use_is_a_doubt_and_a_wrong_option_an_error():
    with pytest.warns(ColsurfWarning, match="not to be for storage"):
        colsurf.combine_loads(CASES, EC2)
    assert not colsurf.combine_loads(CASES[:2], EC2).attrs["doubts"]
    for options, message in (
        ({"us": "B"}, "use"),
        ({"expression": "6.10ab"}, "category"),
        ({"xi": 0.9}, "6.10b"),
    ):
        with pytest.raises(InputError, match=message):
            colsurf.combine_loads(CASES, EC2, options=options)


@pytest.mark.parametrize("code", BUILT_IN)
def test_every_code_says_where_each_value_is_from_and_takes_service_loads(code, column, run, write, tmp_path):
    shapes = [{"shape": {"I": [100, 150, 6, 9]}, "steel": {"fy": 345}}] * BUILT_IN[code].is_composite
    given, used = BUILT_IN[code], set()
    for kind, law, probable, density in itertools.product(
        ("column", "wall"), (None, *given.laws), {False, given.has_probable_strength}, (None, 1800)
    ):
        with quietly():
            section = column.replace(
                code=code, regions=shapes, kind=kind, law=law, probable=probable, density=density
            )
        used |= set(section.factors)
        assert all(
            source_of_value(name, given.provisions, wall=kind == "wall") for name in section.factors
        ), code
    assert used >= {name for each in given.provisions if not each.is_borrowed for name in each.names.split()}
    assert code in run("codes")[1] and "eps_cu" in run("codes", code)[1]
    colsurf.write_section(column.replace(code=code, regions=shapes), tmp_path / "c.toml")
    assert (
        run("check", "c.toml", write("l.csv", "name,P,Mx,My\nD,900,50,10\nL,300,20,5\n"), "--service")[0] == 0
    )


@pytest.mark.parametrize(
    "code", sorted({type(each): name for name, each in BUILT_IN.items() if not each.is_composite}.values())
)
def test_every_kind_of_code_is_designed_and_reported(code, run, data, tmp_path):
    colsurf.write_section(colsurf.read_section(data / "column.toml").replace(code=code), tmp_path / "c.toml")
    assert run("design", "c.toml", data / "loads.csv", "-o", "d.toml")[0] == 0
    assert run("report", "d.toml", data / "loads.csv", "-o", "r.html", "--strict")[0] == 0
    assert code in (tmp_path / "r.html").read_text("utf-8")


def test_the_manual_has_the_codes_own_provisions():
    page = codes.PAGE.read_text("utf-8")
    assert codes.filled(page) == page
    shown = {type(BUILT_IN[name]) for name in BUILT_IN if f"provisions of {name} " in page}
    assert shown == set(map(type, BUILT_IN.values()))


def test_combined_loads_can_be_saved_and_sent():
    combined = colsurf.combine_loads(CASES, "ACI 318-19")
    assert json.loads(json.dumps(combined.attrs))["service"] == "ACI 318, Table 5.3.1"
    assert pickle.loads(pickle.dumps(combined)).attrs["service"].cases.equals(CASES)
