"""The quadratic method of design."""

import pytest

import colsurf
from colsurf import ColsurfWarning, InputError, quadratic_design, required_steel

EXAMPLE = {"fc": 40, "fy": 420, "b": 800, "d": 850, "d_prime": 150, "e": 300, "Pu": 10530}


def test_the_papers_example_and_its_table():
    design = quadratic_design(**EXAMPLE)
    assert (design.rho, design.region, design.Pn) == (
        pytest.approx(0.021742, abs=5e-7),
        "II",
        pytest.approx(16200),
    )
    printed = {
        "N": [-18.724, -16.174, -13.624, -13.624, -11.074, -8.524],
        "xi_N": [0.856, 0.831, 0.810, 0.810, 0.791, 0.775],
        "M": [32.977, 31.248, 29.518, 29.518, 27.789, 26.060],
        "xi_M": [1.082, 0.937, 0.834, 0.834, 0.749, 0.676],
        "Y": [-0.226, -0.106, -0.024, -0.024, 0.042, 0.099],
    }
    for name, values in printed.items():
        assert design.table[name].tolist() == pytest.approx(values, abs=1e-3)
    # The paper forms these from values already rounded to three places.
    assert design.table.iloc[3][["A", "B", "C"]].tolist() == pytest.approx([-0.009, 0.213, -0.378], abs=0.01)
    assert quadratic_design(**EXAMPLE, sides=4).rho == pytest.approx(0.025821, abs=5e-7)


@pytest.mark.parametrize(("e", "Pu", "windows"), [(260, 10530, 1), (370, 10530, 3)])
def test_each_window_agrees_with_strain_compatibility(data, e, Pu, windows):
    section = colsurf.read_section(data / "papers/quadratic-800x1000.toml")
    section = section.replace(displaced="none", factors={"phi_t": 0.65})
    design = quadratic_design(**EXAMPLE | {"e": e, "Pu": Pu})
    assert (len(design.table), design.region) == (3 * windows, "II")
    assert design.area == pytest.approx(required_steel(section, Pu, Pu * e / 1e3).area, rel=0.004)


def test_region_III_is_direct_and_warns_where_its_premise_fails():
    design = quadratic_design(**EXAMPLE | {"d": 940, "d_prime": 60, "e": 900, "Pu": 3900})
    assert design.region == "III"
    assert design.area == pytest.approx(6e6 * (1800 - 1000 + 6e6 / (34 * 800)) / (420 * 880))
    with pytest.warns(ColsurfWarning, match="compression steel as yielded"):
        quadratic_design(**EXAMPLE | {"e": 900, "Pu": 3900})


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"e": 600}, "no steel ratio from 1% to 4%"),
        ({"e": 200}, "under 1%"),
        ({"e": 80, "Pu": 20000}, "region I"),
        ({"Pu": 3000, "e": 900, "sides": 4}, "two-sided steel only"),
        ({"Pu": 3000, "e": 100}, "outside the range"),
        ({"fc": 5800}, "MPa"),
        ({"b": 0.8}, "in mm"),
        ({"sides": 3}, "sides"),
    ],
)
def test_the_method_refuses_what_is_outside_its_range(change, message):
    with pytest.raises(InputError, match=message):
        quadratic_design(**EXAMPLE | change)
