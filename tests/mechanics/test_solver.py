"""The solver finds the weakest crossing of a ray, on sections that it was not tuned for."""

import materials
import numpy as np
import pytest
import shapely
import walls
from walls import CODES

import colsurf
from colsurf import build_surface
from colsurf.mechanics import solver
from colsurf.mesh.cell_bounds import Cells
from tests.helpers.sweeps import pairs, sweep


def test_the_l_wall(samples):
    surface = colsurf.build_surface(colsurf.read_section(samples / "faults/l-wall.toml"))
    loads = colsurf.read_loads(samples / "faults/l-wall.csv", "SI")
    assert surface.check(loads, exact=True).ratio.min() > 1.02 - 1e-4  # the file's rounding
    assert not surface.check(loads).ok.any()


@pytest.mark.parametrize(("kind", "code"), pairs(walls.KINDS, CODES))
def test_no_state_of_a_random_wall_lies_inside_its_surface(kind, code, some_of):
    seed = 600 + 6 * list(CODES).index(code) + walls.KINDS.index(kind)
    section = walls.random_wall(seed, **CODES[code])
    surface = colsurf.build_surface(section, kernel="edges")
    states = some_of(walls.hard_states(section, 400, seed))
    assert surface.check(*states, exact=True).ratio.values.min() > 0.9995
    assert not surface.check(*1.001 * states).ok.any()


def test_a_wall_whose_search_goes_down_to_the_smallest_patches():
    section = walls.random_wall(612, code="CSA A23.3-19")
    surface = colsurf.build_surface(section, kernel="edges")
    states = walls.hard_states(section, 400, 612)
    assert surface.check(*states, exact=True).ratio.values.min() > 0.9995


@pytest.mark.parametrize("fy", [550, 690])
def test_a_step_can_carry_a_crossing_over_a_crease(fy):
    """The heavy bars at one tip put a weaker sheet 18 degrees from the first crossing."""
    shape = shapely.union_all(
        shapely.box([-100, -100, -1000], [-100, -100, 3220], [1460, 100, 100], [100, 3420, 3420])
    )
    web = [(x, y, 200) for x in (-55, 55) for y in range(0, 3321, 830)]
    foot = [(x, y, 2580) for x in (1260, 1350) for y in (-50, 50)]
    head = [(x, y, 1450) for x in (-890, -800) for y in (3270, 3370)]
    section = colsurf.Section(
        shape, {"points": web + foot + head}, units="SI", code="ACI 318-19", fc=35, fy=fy, kind="wall"
    )
    random = np.random.default_rng(fy)
    states = section.state(random.uniform(66, 80, 200), c=random.uniform(145, 156, 200))
    ratio = colsurf.build_surface(section).check(states.Pr, states.Mrx, states.Mry, exact=True).ratio
    assert ratio.min() > 0.9995


@pytest.mark.no_shortcuts
@pytest.mark.parametrize("seed", sweep(range(3), always=[0]))
def test_the_short_cuts_find_what_the_whole_search_finds(seed, monkeypatch):
    section = walls.random_wall(700 + seed)
    surface, loads = colsurf.build_surface(section, kernel="edges"), walls.hard_states(section, 150, seed)
    quick = surface.check(*loads, exact=True).ratio.values
    monkeypatch.setattr(Cells, "folded", lambda _, rays: (np.arange(rays.shape[1]), 1e-9, 1e9))
    assert surface.check(*loads, exact=True).ratio.values == pytest.approx(quick, rel=2e-4)


@pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")
@pytest.mark.parametrize("seed", sweep(range(16), always=range(len(materials.KINDS))))
def test_no_state_of_a_random_section_lies_inside_its_surface(seed):
    section = materials.random_section(seed)
    surface, states = build_surface(section, kernel="edges"), walls.hard_states(section, 300, seed)
    assert surface.check(*states, exact=True).ratio.values.min() > 0.9995
    assert not surface.check(*1.001 * states).ok.any()
    assert surface.error.p99 < 0.005


def test_loads_near_pure_tension_seldom_need_the_search(surface, monkeypatch):
    turn = np.linspace(0.2, 6, 30)
    loads = np.array([np.full(30, -2000), np.cos(turn), np.sin(turn)])
    searched = set()
    through = solver._Search.through
    monkeypatch.setattr(solver._Search, "through", lambda *a: searched.update(a[1].ray) or through(*a))
    quick = surface.ratio(*loads, exact=True)
    assert len(searched) <= 3
    monkeypatch.setattr("colsurf.mechanics.descent._TURNS", 0)
    assert quick == pytest.approx(surface.ratio(*loads, exact=True), rel=2e-6)
    assert len(searched) > 10
