"""Strengths and editions in other units than the section's."""

import numpy as np
import pandas as pd
import pytest

import colsurf
from colsurf import InputError, Member

pytestmark = pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")


@pytest.mark.parametrize("kind", ["column", "wall"])
def test_a_section_can_follow_the_edition_of_other_units(tmp_path, kind):
    inch, ksi = 25.4, 6.894757293168
    bars = np.array([(x, y, 0.79) for x in (-6, 6) for y in (-30, 0, 30)])
    same = {"code": "ACI 318-25", "kind": kind}
    us = colsurf.Section(
        {"rectangle": [16, 64]}, bars, units="US", fc=9, fy=90, density=120, factors={"cover": 2}, **same
    )
    si = colsurf.Section(
        {"rectangle": [16 * inch, 64 * inch]},
        bars * [inch, inch, inch**2],
        units="SI",
        fc="9 ksi",
        fy="90000 psi",
        Es="29000 ksi",
        density=120 * 16.018463374,
        factors={"cover": 2 * inch},
        edition="US",
        **same,
    )
    colsurf.build_surface(si).save(tmp_path / "s.h5")
    stored = colsurf.load_surface(tmp_path / "s.h5")
    assert (stored.section, stored.section.rules.Ec) == (si, pytest.approx(us.rules.Ec * ksi))
    assert si.detailing().ok.tolist() == us.detailing().ok.tolist()
    assert (si.detailing().value / si.detailing().limit).tolist() == pytest.approx(
        (us.detailing().value / us.detailing().limit).tolist(), rel=1e-3
    )
    loads = pd.DataFrame({"P": [300, 2500, 4000], "Mx_top": [900, 100, 0], "Mx_bottom": 0})
    in_SI = loads * [4.4482216152605, 1.3558179483314, 1]
    expected = Member(us, 150).check(loads, 0.6, exact=True).ratio.tolist()
    assert Member(stored, 150 * inch).check(in_SI, 0.6, exact=True).ratio.tolist() == pytest.approx(expected)


def test_a_true_strength_can_be_insisted_on(c18, column, tmp_path):
    with pytest.raises(InputError, match='write it with its unit, as "152 MPa"'):
        column.replace(fc=152)
    strong = column.replace(fc="152 MPa", fy="1080 MPa")
    colsurf.write_section(strong, tmp_path / "s.toml")
    colsurf.build_surface(strong).save(tmp_path / "s.h5")
    for again in (colsurf.read_section(tmp_path / "s.toml"), colsurf.load_surface(tmp_path / "s.h5").section):
        assert (again.fc, again.fy, again.replace(name="other").fc) == (152, 1080, 152)
    assert c18.section.replace(fc="6000 psi").fc == 6
    with pytest.raises(InputError, match="beyond any material"):
        column.replace(fc="35000 MPa")
    with pytest.raises(InputError, match=r"change `units`$"):
        column.replace(fc=5000)
