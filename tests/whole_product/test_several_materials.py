"""Sections of several materials."""

import materials
import numpy as np
import pandas as pd
import peers
import pytest
import sections
import shapely
import walls
from materials import ACI, AISC, EC2, EC4, case

import colsurf
from colsurf import InputError, Member, Section, build_surface
from colsurf.materials.steel import POWER_FORMULA, PowerFormula

pytestmark = pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")
CORE = {"shape": {"rectangle": [200, 300], "offset": [20, -40]}}


def moment(section, **state):
    return -section.state(0, **state).Mnx.values


def strengths(member):
    """Those of AISC's examples: the axial load alone, the moment alone, and equation H1-1a."""
    loads = pd.DataFrame({"P": [1000, 0, -1000], "Mx": [0, 1000, 0], "My": 0})
    return dict(zip(("phiPn", "phiMn", "phiPnt"), 1000 / member.check(loads, exact=True).ratio, strict=True))


@pytest.mark.parametrize(
    ("name", "make"), [("aisc-i11-encased", materials.encased), ("aisc-i6-filled-hss", materials.filled_box)]
)
def test_aiscs_examples(name, make):
    section, given, expected, computed = (
        make(),
        *map(case(name).get, ("given", "expected", "computed_not_published")),
    )
    member = Member(section, given["Lc"], options={"interaction": "H1", "moments": "second-order"})
    loads = pd.DataFrame({"P": [given["Pu"]], "Mx": given["Mux"], "My": 0})
    concrete = section.makeup.outlines[0]
    found = strengths(member) | {
        "H1_1a": member.check(loads).ratio[0],
        "MD": moment(section, Pn=computed["PD"]),
    }
    found |= {"Ac": concrete.area, "Icy": concrete.second_moments[0, 0]}
    assert {key: found[key] for key in expected} == pytest.approx(expected, rel=case(name)["tolerance"])
    at_points = moment(section, Pn=[0, computed["PC"], computed["PD"]])
    assert at_points == pytest.approx([computed[key] for key in ("MB", "MC", "MD")], rel=1e-3)
    assert member.check(loads).axial_y[0] == pytest.approx(computed["lambda"], rel=1e-3)


def test_aiscs_encased_column_by_its_other_methods():
    computed = case("aisc-i11-encased")["computed_not_published"]
    by_strain = moment(
        materials.encased(method="strain compatibility"), Pn=[0, computed["PD"], computed["PC"]]
    )
    assert by_strain == pytest.approx(computed["M_strain_compatibility_at_0_PD_PC"], rel=1e-3)
    loads = pd.DataFrame({"P": [1170], "Mx": 670, "My": 0})
    as_given, amplified = (
        Member(materials.encased(), 168, options={"moments": each}).check(loads)
        for each in ("second-order", "first-order")
    )
    assert as_given.ratio[0] == pytest.approx(670 / (0.9 * computed["MB"]), rel=1e-3)
    assert amplified.delta_x[0] == pytest.approx(1 / (1 - 1170 / (0.64 * amplified.Pc_x[0])))
    # P and M each take their own factor.
    at_D = build_surface(materials.encased()).check(0.75 * computed["PD"], 0.9 * computed["MD"], exact=True)
    assert at_D.ratio.item() == pytest.approx(1, abs=1e-3)


def test_eurocodes_filled_tube():
    section, expected = materials.filled_circle(), case("ec4-filled-chs")["expected"]
    squash, bending = section.state(0, c=np.inf), section.state(0, Pr=0)
    peak = section.state(0, c=203.2)
    found = [squash.Pr, squash.Pn, 2 * peak.Pr, -peak.Mrx, -bending.Mrx]
    assert np.array(found) == pytest.approx(list(expected.values()), rel=0.003)
    ratios = build_surface(section).check([0, 1536], 0.9 * 707 * 0.6, 0.9 * 707 * 0.8, exact=True).ratio
    assert ratios.values == pytest.approx([1, 1], abs=0.01)  # αM, on the resultant, and μd no more than 1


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


def test_a_eurocode_member_by_hand():
    section = materials.filled_circle()
    Ia, Is = np.pi / 64 * (406.4**4 - 386.4**4), 2010.6 * 127**2 / 2
    EI = 0.9 * (210e3 * Ia + 200e3 * Is + 0.5 * section.rules.Ec / 2 * (np.pi / 64 * 386.4**4 - Is))
    growth = 1 / (1 - 4000e3 / (np.pi**2 * EI / 6000**2))
    loads = pd.DataFrame({"P": [4000], "Mx_top": 200, "Mx_bottom": 200})
    found = Member(section, 6000, options={"creep": 2}).check(loads, 0.5)
    assert np.hypot(found.Mx_checked, found.My_checked)[0] == pytest.approx(
        growth * (1.1 * 200 + 4000 * 0.02), rel=1e-3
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
    for code, rule in ((AISC, "least steel shape ratio"), (EC4, "least share of the squash load")):
        assert rule in "".join(
            build_surface(materials.encased(code=code, regions=light)).check(100).detailing
        )
    assert materials.encased().detailing().ok.all()


def test_a_jacketed_column():
    section, expected = materials.jacketed(), case("computed-jacketed-column")["expected"]
    assert moment(section, Pn=[0, 2000, 4000, 6000]) == pytest.approx(expected["Mn"], rel=1e-3)
    assert build_surface(section).axial_cap == pytest.approx(0.52 * expected["Po"], rel=1e-4)


def test_a_prestressed_pile():
    section, expected = materials.pile(), case("computed-prestressed-pile")["expected"]
    states = section.state(0, c=case("computed-prestressed-pile")["given"]["c"])
    assert states.Pn.values == pytest.approx(expected["Pn"], rel=1e-3)
    assert [*-states.Mnx.values, moment(section, Pn=0)] == pytest.approx(
        [*expected["Mn"], expected["Mn_at_P0"]], rel=1e-3
    )
    assert states.phi.values[2:] == pytest.approx([0.65, 0.9, 0.9])
    surface = build_surface(section)
    assert surface.axial_cap == pytest.approx(0.52 * expected["Po_by_22_4_2_3"], rel=1e-3)
    assert surface.check(-0.9 * 243 * 8 * 0.153).ratio.item() == pytest.approx(1)  # fpy, and not fpu
    assert surface.check(100).detailing == []  # 0.48% of steel
    assert "least steel ratio" in build_surface(materials.pile(fse=40)).check(100).detailing[0]


@pytest.mark.parametrize("example", ["6.1", "6.2", "6.3"])
def test_gilberts_prestressed_beams(example):
    given, expected = map(case("gilbert-6-1-to-6-3-ultimate").get, ("given", "expected"))
    strand = materials.points(given["bars"][0]) | {"fpu": 1910, "fpy": 1770, "fse": 1200, "law": "bilinear"}
    bars = [strand, *map(materials.points, given["extra_bars_by_example"][example])]
    options = {
        "units": "SI",
        "code": ACI,
        "fc": 40,
        "fy": 500,
        "displaced": "none",
        "factors": {"beta1": 0.77},
    }
    state = Section({"rectangle": [350, 750]}, bars, **options).state(0, Pn=0)
    assert [state.c, -state.Mnx] == pytest.approx(
        [expected[f"c_{example}"], expected[f"M_{example}"]], rel=0.015
    )


def test_the_power_formulas_table():
    table = case("power-formula-table")
    for (fpu, row), expected in zip(POWER_FORMULA.items(), table["expected"].values(), strict=True):
        assert PowerFormula(*row, fpu).stress(np.array(table["given"]["strains"])) == pytest.approx(
            expected, rel=1e-3
        )


def test_wsdots_two_concretes():
    """Its PCI solver takes one mean β1, where each concrete has its own here. That is 1.7% safer."""

    def thorenfeldt(fc):
        n, strains = 0.8 + fc / 2.5, np.linspace(0, 0.003, 61)
        x = strains / (fc / (40 * (1000 * fc) ** 0.5 + 1000) * n / (n - 1))
        return colsurf.TableLaw(
            strains, fc * n * x / (n - 1 + x ** (n * np.where(x > 1, max(1, 0.67 + fc / 9), 1)))
        )

    def bending(slab_law=None, web_law=None):
        slab, web = map(materials.polygon, given["regions"])
        strand = {"points": [[0, 3, 8]], "fpu": 270, "fse": 149}
        regions = [{"shape": slab, "concrete": {"fc": 4, "law": slab_law}}]
        section = Section(
            slab | web, strand, units="US", code=ACI, fc=7, law=web_law, regions=regions, displaced="none"
        )
        worked = section.explain(0, Pn=0)
        return [worked.state["c"], -worked.state["Mnx"], -worked.bars.stress[1]]

    given, expected, computed = map(
        case("wsdot-two-concretes").get, ("given", "expected", "computed_not_published")
    )
    assert bending(thorenfeldt(4), thorenfeldt(7)) == pytest.approx(expected["curve"], rel=0.005)
    assert bending() == pytest.approx(computed["each_its_own_beta1"], rel=0.002)
    assert 0.98 < bending()[1] / expected["average_beta1"][1] < 1


@pytest.mark.parametrize("code", walls.CODES.values(), ids=walls.CODES)
def test_a_region_of_the_same_concrete_changes_nothing(column, code):
    plain = column.replace(**code)
    same = plain.replace(regions=[CORE | {"concrete": {"fc": 35}}])
    assert build_surface(same).dataset.equals(build_surface(plain).dataset)
    if code.get("law") != "block":  # nor, to rounding, does one that has to be integrated by itself
        nearly = plain.replace(regions=[CORE | {"concrete": {"fc": 35 + 1e-7}}])
        at = {"angle": [0, 33, 200], "c": [90, 400, 2000]}
        assert nearly.state(**at).to_array().values == pytest.approx(
            plain.state(**at).to_array().values, rel=1e-6, abs=1e-6
        )


@pytest.mark.parametrize("method", ["plastic", "strain compatibility"])
@pytest.mark.parametrize("code", [AISC, EC4])
def test_a_steel_region_shrunk_to_a_point_is_a_bar(code, method):
    base = materials.encased(code=code, method=method, factors={"gamma_s": 1} if code == EC4 else {})
    given, at = base.to_dict(patterns=True), {"angle": [20, 130, 250], "c": [9, 14, 22]}
    errors = []
    for side in (2, 0.2):
        dot = {"shape": {"rectangle": [side, side], "offset": [6.5, 6]}, "steel": {"fy": 60}}
        as_region = base.replace(regions=[*given["regions"], dot]).state(**at)
        as_bar = base.replace(bars=[*given["bars"], {"points": [[6.5, 6, side**2]]}]).state(**at)
        errors.append(abs(as_region - as_bar)[["Pr", "Mrx", "Mry"]].to_array().max().item() / (60 * side**2))
    assert errors[1] < 0.002
    assert errors[1] <= errors[0] + 1e-9


@pytest.mark.parametrize("kind", ["jacketed L", "encased I"])
def test_against_structuralcodes(kind):
    options = {"units": "SI", "fy": 500, "displaced": "none"}
    bars = {"pattern": "outline", "spacing": 300, "cover": 45, "size": "D20"}
    if kind == "jacketed L":
        core = {"shape": {"L": [700, 500, 200]}, "concrete": {"fc": 20}}
        section = Section({"L": [900, 700, 400]}, bars, code=EC2, fc=45, regions=[core], **options)
    else:
        steel = {"shape": {"I": [250, 300, 12, 20], "offset": [10, -20]}, "steel": {"fy": 355}}
        options |= {"method": "strain compatibility", "factors": {"alpha_cc": 1}}
        section = Section({"rectangle": [500, 600]}, bars, code=EC4, fc=35, regions=[steel], **options)
    assert peers.marin_difference(section, [17, 130, 245], [0.2, 0.4, 0.6]) < 1e-3


def test_an_inner_concretes_strain_limit_can_govern():
    core = {"shape": {"rectangle": [380, 580]}, "concrete": {"fc": 90}}
    section = sections.awkward()["rectangle"].replace(code=EC2, regions=[core])
    for c, top in ((20, 0.0035), (300, 0.0026 * 300 / 290)):
        assert section.state(0, c=c).eps_t.item() == pytest.approx(top * (540 - c) / c)
        assert section.state(0, eps_t=top * (540 - c) / c).c.item() == pytest.approx(c)


@pytest.mark.parametrize("seed", range(16))
def test_no_state_of_a_random_section_lies_inside_its_surface(seed):
    section = materials.random_section(seed)
    surface, states = build_surface(section, kernel="edges"), walls.hard_states(section, 300, seed)
    assert surface.check(*states, exact=True).ratio.values.min() > 0.9995
    assert not surface.check(*1.001 * states).ok.any()
    assert surface.error.p99 < 0.005


@pytest.mark.parametrize("seed", range(8))
def test_everything_works_on_them(seed, tmp_path):
    section = materials.random_section(100 + seed)
    surface = build_surface(section)
    assert (
        abs(surface.dataset.Mrx - build_surface(section, kernel="edges").dataset.Mrx).max()
        < 1e-8 * surface.dataset.Mrx.max()
    )
    loads = pd.DataFrame(sections.random_loads(section, 12, seed).T, columns=["P", "Mx", "My"])
    loads = loads.div(surface.check(loads, exact=True).ratio, axis=0) * 0.9
    surface.save(tmp_path / "s.h5")
    colsurf.write_section(section, tmp_path / "s.toml")
    assert colsurf.read_section(tmp_path / "s.toml") == section
    opened = colsurf.load_surface(tmp_path / "s.h5")
    assert (opened.section, opened.section.doubts) == (section, section.doubts)
    assert opened.check(loads, exact=True).ratio.values == pytest.approx(0.9)

    worked = section.explain(40, c=250)
    assert (worked.regions.force.sum() + worked.bars.force.sum()) * worked.state[
        "phi"
    ] * worked.axial_factor == pytest.approx(worked.state["Pr"])
    assert "Sum" in repr(worked) and "<svg" in section._repr_html_()
    member = colsurf.write_report(Member(surface, 3000), loads, tmp_path / "r.html", sustained=0.5)
    assert member.ratio.min() > 0.9 - 1e-3
    design = colsurf.design_batch({"a": section}, (loads / 2).assign(section="a"), workers=1)
    colsurf.write_schedule(design, tmp_path / "out")
    assert design.ok
    if section.model.bars:
        steel = colsurf.required_steel(section, loads)
        assert build_surface(steel.section).check(loads, exact=True).ratio.max() == pytest.approx(
            steel.load_ratio
        )
        assert steel.load_ratio <= 1


def test_a_design_leaves_fixed_bars_alone():
    section = materials.jacketed(factors={"cover": 20})
    steel, (layout,) = (
        colsurf.required_steel(section, 2000, 520),
        colsurf.choose_bars(section, 2000, 520, best=1),
    )
    for designed in (steel.section, layout.section):
        assert designed.bars.area[designed.bars.fy == 280].tolist() == [201.06] * 4
    assert (steel.status, steel.area < layout.area) == ("strength", True)


def test_transformed_properties():
    props, n = materials.filled_circle().properties, 210e3 / materials.filled_circle().properties.Ec
    assert props.shape_area == pytest.approx(np.pi * 396.4 * 10)
    assert props.transformed.area == pytest.approx(
        props.area + (n - 1) * props.shape_area + (n / 1.05 - 1) * 2010.6
    )


def test_steel_laws_from_python(column, tmp_path):
    as_table = column.replace(steel_law=colsurf.TableLaw([0, 0.0021, 0.1], [0, 420, 420]))
    assert moment(as_table, c=[60, 300, 900]) == pytest.approx(moment(column, c=[60, 300, 900]))
    hardening = column.replace(steel_law=colsurf.HardeningSteel(420, 200e3, 620, 0.008, 0.1))
    assert hardening.state(0, c=0).Pn.item() == pytest.approx(-620 * 5.1)
    assert [doubt.kind for doubt in hardening.doubts] == ["materials"]
    limited = hardening.replace(code=EC2, factors={"eps_ud": 0.045})
    build_surface(limited).save(tmp_path / "h.h5")
    assert (
        colsurf.load_surface(tmp_path / "h.h5").check(*1.001 * walls.hard_states(limited, 200)).ok.sum() == 0
    )


STRAND = {"points": [[0, -240, 3000]], "fpu": 1860}


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"regions": [{"shape": {"circle": 500}, "concrete": {"fc": 20}}]}, "region 1: .* lies outside"),
        (
            {
                "regions": [
                    CORE | {"concrete": {"fc": 20}},
                    {"shape": shapely.box(-150, -250, 150, 250), "concrete": {"fc": 25}},
                ]
            },
            "region 1 is wholly hidden",
        ),
        (
            {"regions": [CORE | {"steel": {"fy": 345}}]},
            "no rules for structural steel; use AISC 360-22, EN 1994",
        ),
        (
            {"regions": [CORE | {"steel": {"fy": 50}}], "code": AISC},
            "region 1: steel.fy = 50 does not look like MPa",
        ),
        ({"regions": [CORE]}, "exactly one of concrete, steel"),
        ({"code": AISC}, "add a region of `steel`"),
        ({"method": "plastic"}, "plastic method is for a composite column"),
        ({"bars": STRAND | {"fse": 1700}}, "fse = 1700 is not under the strand's yield of 1674"),
        ({"bars": STRAND | {"fse": 1100}}, "cannot carry its own prestress"),
        ({"bars": {"points": [[0, 0, 9000]], "fpu": 1860, "fse": 1100}}, "cannot carry its own prestress"),
        ({"bars": STRAND}, "no `fse`"),
        ({"bars": STRAND | {"fse": 1100}, "code": "CSA A23.3-19"}, "no rules for strand"),
        ({"bars": STRAND | {"fse": 1100, "fpu": 1960, "law": "power"}}, "150, 250 and 270 ksi only"),
        ({"steel_law": {"strains": [0, 0.002], "stresses": [0, 60]}}, "check its units"),
    ],
)
def test_bad_input(column, changes, said):
    with pytest.raises(InputError, match=said):
        build_surface(column.replace(**changes))


def test_a_stored_composite_section_opens(samples):
    surface = colsurf.load_surface(samples / "format-3-composite.h5")
    assert (surface.section, surface.section.doubts) == (materials.encased(), ())
    assert surface.check(0, 671, exact=True).ratio.item() == pytest.approx(1, abs=1e-3)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"law": colsurf.TableLaw([-1e-4, 0, 0.002], [-3, 0, 25])}, "at any tension"),
        ({"steel_law": colsurf.TableLaw([0, 0.0021, 0.1, 0.11], [0, 420, 420, 0])}, "falls away"),
    ],
)
def test_a_law_that_strength_cannot_follow_is_refused(column, changes, message):
    with pytest.raises(InputError, match=message):
        column.replace(**changes)


@pytest.mark.parametrize(
    ("strains", "stresses", "cause"),
    [
        ([-2e-4, -1e-4, 0, 0.002], [0, -3, 0, 25], "has tension"),
        ([0, 0.002], [0, 45], "its code allows 35"),
        ([0, 0.2, 0.35], [0, 30, 30], "not in percent"),
    ],
)
def test_a_concrete_law_beyond_its_code_is_a_doubt(column, strains, stresses, cause):
    with pytest.warns(colsurf.ColsurfWarning, match=cause):
        column.replace(law=colsurf.TableLaw(strains, stresses))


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
