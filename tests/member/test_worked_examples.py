"""Members under AS 3600, IS 456, AASHTO and the 2023 Eurocode, against hand calculations."""

import numpy as np
import pandas as pd
import pytest
import sections

import colsurf
from colsurf import InputError
from tests.helpers.code_names import AASHTO, AS, EC2023, IS


def faces(b, h, area, cover, **given):
    """A bar in each corner."""
    bars = [(x * (b / 2 - cover), y * (h / 2 - cover), area / 4) for x in (-1, 1) for y in (-1, 1)]
    return colsurf.Section({"rectangle": [b, h]}, bars, units="SI", **given)


def ends(P, top, bottom, **more):
    return pd.DataFrame({"P": [P], "Mx_top": top, "Mx_bottom": bottom, **more})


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
