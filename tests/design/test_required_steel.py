"""Finding the least steel."""

import materials
import numpy as np
import pytest
import sections

import colsurf
from colsurf import InputError, required_steel
from colsurf.errors import quietly
from colsurf.mechanics.model import Model
from colsurf.mesh.grid import Grid
from tests.helpers.code_names import EC2
from tests.helpers.results import worst
from tests.helpers.sweeps import pairs


@pytest.mark.parametrize(("displaced", "rho"), [("none", 0.021719), ("point", 0.023329)])
def test_required_steel_on_the_papers_column(data, displaced, rho):
    section = colsurf.read_section(data / "papers/quadratic-800x1000.toml").replace(displaced=displaced)
    found = required_steel(section, 10530, -3159, 0)
    assert found.area / (800 * 850) == pytest.approx(rho, abs=1e-6)
    assert (found.status, found.ratio) == ("strength", pytest.approx(found.area / 800_000))


@pytest.mark.parametrize(
    ("name", "changes"),
    pairs(["L", "twin-cell", "pentagon"], [{}, {"displaced": "disc"}, {"code": "ACI 318-25"}, {"code": EC2}]),
    ids=str,
)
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


@pytest.mark.no_shortcuts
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


@pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")
def test_a_design_leaves_fixed_bars_alone():
    section = materials.jacketed(factors={"cover": 20})
    steel, (layout,) = (
        colsurf.required_steel(section, 2000, 520),
        colsurf.choose_bars(section, 2000, 520, best=1),
    )
    for designed in (steel.section, layout.section):
        assert designed.bars.area[designed.bars.fy == 280].tolist() == [201.06] * 4
    assert (steel.status, steel.area < layout.area) == ("strength", True)
