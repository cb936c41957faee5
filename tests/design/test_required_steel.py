"""Finding the steel."""

import numpy as np
import pytest
import sections
from plain import EC2, LOADS

import colsurf
from colsurf import ColsurfWarning, InputError, choose_bars, quadratic_design, required_steel
from colsurf.errors import quietly
from colsurf.mechanics.model import Model
from colsurf.mesh.grid import Grid

EXAMPLE = {"fc": 40, "fy": 420, "b": 800, "d": 850, "d_prime": 150, "e": 300, "Pu": 10530}


def worst(section, loads, scale=1):
    with quietly():
        scaled = section.replace(
            bars=np.column_stack([section.bars.x, section.bars.y, section.bars.area * scale])
        )
    return colsurf.build_surface(scaled, kernel="edges").check(*loads, exact=True).ratio.max().item()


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


@pytest.mark.parametrize(("displaced", "rho"), [("none", 0.021719), ("point", 0.023329)])
def test_required_steel_on_the_papers_column(data, displaced, rho):
    section = colsurf.read_section(data / "papers/quadratic-800x1000.toml").replace(displaced=displaced)
    found = required_steel(section, 10530, -3159, 0)
    assert found.area / (800 * 850) == pytest.approx(rho, abs=1e-6)
    assert (found.status, found.ratio) == ("strength", pytest.approx(found.area / 800_000))


@pytest.mark.parametrize(
    "changes", [{}, {"displaced": "disc"}, {"code": "ACI 318-25"}, {"code": EC2}], ids=str
)
@pytest.mark.parametrize("name", ["L", "twin-cell", "pentagon"])
def test_the_answer_passes_and_half_a_percent_less_fails(name, changes):
    section = sections.awkward()[name].replace(**changes)
    area = section.bars.area * 0.027 / section.properties.steel_ratio
    with quietly():
        sized = section.replace(bars=np.column_stack([section.bars.x, section.bars.y, area]))
    loads = sections.surface_points(sized, 200) * np.random.default_rng(0).uniform(0.3, 0.98, 200)
    found = required_steel(section, *loads)
    assert found.status == "strength"
    assert worst(found.section, loads) <= 1 < worst(found.section, loads, 0.995)
    assert found.load == tuple(loads[:, found.governing])


def test_where_more_steel_fails_the_least_is_still_found():
    section = sections.awkward()["one-sided"]
    load = [0], [-880], [0]
    section = section.replace(fc=45, factors={"phi_c": 0.45})
    found = required_steel(section, *load)
    assert found.status == "strength"
    assert worst(found.section, load) <= 1 < worst(found.section, load, 0.995)
    assert worst(found.section, load, 0.08 / found.ratio) > 1


def test_the_limits_are_reported(column):
    light, heavy = (
        required_steel(column, [0, 100], [0, 10], 0),
        required_steel(column, [1, 9000], [1, 900], 0),
    )
    assert (light.status, light.ok, light.area) == ("minimum", True, pytest.approx(2400))
    assert (heavy.status, heavy.ok, heavy.section, heavy.governing) == ("insufficient", False, None, 1)
    assert np.isnan(heavy.area)
    assert required_steel(column.replace(code=EC2), 4000).area == pytest.approx(0.1 * 4e6 / (420 / 1.15))
    for P in ([], np.nan):
        with pytest.raises(InputError):
            required_steel(column, P)


def test_minimum_eccentricity_in_design(column):
    section = column.replace(code=EC2)
    assert required_steel(section, 7000, min_eccentricity=True).area == pytest.approx(
        required_steel(section, 7000, 0, 140).area, rel=1e-4
    )


def test_choices_are_the_best_of_all_that_pass(data):
    section, loads = colsurf.read_section(data / "column.toml"), 1.15 * LOADS.T
    sizes, counts, passing = ["D20", "D25", "D32"], range(4, 21), []
    for size in sizes:
        for count in counts[::2]:
            trial = section.replace(bars={"pattern": "rectangle", "count": count, "size": size, "cover": 60})
            if trial.detailing().ok.all() and worst(trial, loads) <= 1:
                passing.append((trial.properties.steel_area, count, size))
    by_area = choose_bars(section, *loads, sizes=sizes, counts=counts, best=4)
    assert [(each.count, each.size) for each in by_area] == [each[1:] for each in sorted(passing)[:4]]
    assert by_area[0].load_ratio == pytest.approx(worst(by_area[0].section, loads))
    fewest = choose_bars(section, *loads, sizes=sizes, counts=counts, rank="count", best=1)
    assert fewest[0].count == min(count for _, count, _ in passing)


def test_choices_over_dimensions(data):
    section = colsurf.read_section(data / "column.toml")
    shapes = [{"rectangle": [b, b]} for b in (600, 300, 450)]
    (first,) = choose_bars(section, *LOADS.T, sizes="CSA", shapes=shapes, rank="section", best=1)
    assert first.section.properties.area == 450**2
    assert first.section.detailing().ok.all()


def test_no_choice_says_why(column):
    with pytest.warns(ColsurfWarning, match="ruled out by .*strength"):
        assert choose_bars(column, 20_000) == []
    with pytest.raises(InputError, match="single `pattern`"):
        choose_bars(column, 100, counts=[4, 6])


@pytest.mark.parametrize("changes", [{}, {"code": EC2, "law": "block"}], ids=str)
def test_the_concrete_is_clipped_once_for_all_amounts_of_steel(column, monkeypatch, changes):
    sizes, region_forces = [], Model.region_forces

    def counted(model, plane, *rest):
        sizes.append(plane.c.shape)
        return region_forces(model, plane, *rest)

    monkeypatch.setattr(Model, "region_forces", counted)
    monkeypatch.setattr(
        "colsurf.design.scale.fitted", lambda *_: Grid(np.arange(0, 360, 4.0), np.linspace(0, 3, 53))
    )
    assert required_steel(column.replace(**changes), 2000, 520, 170).status == "strength"
    assert 90 <= sum(n for n, m in sizes if m == 53) < 180  # the grid, and then only lines beside the creases
