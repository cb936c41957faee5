"""Sections of several materials: published cases, and every feature on random ones."""

import materials
import numpy as np
import pandas as pd
import peers
import pytest
import sections
from materials import case

import colsurf
from colsurf import Member, Section, build_surface
from colsurf.materials.steel import POWER_FORMULA, PowerFormula
from tests.helpers.code_names import ACI, EC2, EC4
from tests.helpers.results import moment

pytestmark = pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")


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
    assert "minimum steel ratio" in build_surface(materials.pile(fse=40)).check(100).detailing[0]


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


@pytest.mark.plots_reports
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
