"""The solver finds the weakest crossing of a ray, on walls that it was not tuned for."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
import reference
import sections
import shapely
import threadpoolctl
import walls
from walls import CODES

import colsurf
from colsurf.mechanics.model import Model
from colsurf.mechanics.states import design_forces
from colsurf.mesh.cell_bounds import Cells


def test_the_l_wall(samples):
    surface = colsurf.build_surface(colsurf.read_section(samples / "faults/l-wall.toml"))
    loads = colsurf.read_loads(samples / "faults/l-wall.csv", "SI")
    assert surface.check(loads, exact=True).ratio.min() > 1.02 - 1e-4  # the file's rounding
    assert not surface.check(loads).ok.any()


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize("kind", walls.KINDS)
def test_no_state_of_a_random_wall_lies_inside_its_surface(kind, code):
    seed = 600 + 6 * list(CODES).index(code) + walls.KINDS.index(kind)
    section = walls.random_wall(seed, **CODES[code])
    surface, states = colsurf.build_surface(section, kernel="edges"), walls.hard_states(section, 400, seed)
    assert surface.check(*states, exact=True).ratio.values.min() > 0.9995
    assert not surface.check(*1.001 * states).ok.any()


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


@pytest.mark.parametrize("seed", range(3))
def test_the_short_cuts_find_what_the_whole_search_finds(seed, monkeypatch):
    section = walls.random_wall(700 + seed)
    surface, loads = colsurf.build_surface(section, kernel="edges"), walls.hard_states(section, 150, seed)
    quick = surface.check(*loads, exact=True).ratio.values
    monkeypatch.setattr(Cells, "folded", lambda _, rays: (np.arange(rays.shape[1]), 1e-9, 1e9))
    assert surface.check(*loads, exact=True).ratio.values == pytest.approx(quick, rel=2e-4)


@pytest.mark.parametrize("seed", range(6))
def test_each_state_lies_in_the_box_of_its_cell(seed):
    mesh = colsurf.build_surface(walls.random_wall(800 + seed), kernel="edges").rays().mesh
    random, (n, m) = np.random.default_rng(seed), mesh.grid.shape
    i, j = random.integers(0, n, 5000), random.integers(0, m, 5000)
    low, size = mesh.grid.cells(i, j)
    angle, depth = low + size * random.uniform(size=low.shape)
    rays, boxes = mesh.rays(design_forces(mesh.model, angle, depth[:, None])[..., 0])[0], mesh.cells.boxes
    assert ((boxes.low[:, i, j] <= rays) & (rays <= boxes.high[:, i, j])).all()


def test_the_moment_method_shows_the_radial_ratio(run, write, tmp_path):
    colsurf.write_section(reference.section("etabs-wall-002"), tmp_path / "w.toml")
    out = run("check", "w.toml", write("l.csv", "P,My\n2384,9293\n"), "--method", "moment")[1]
    radial, moment = map(float, out.splitlines()[-1].split()[-3:-1])
    assert (radial, moment) == pytest.approx((0.999, 0.88), abs=0.005)


def test_one_blas_thread_within_and_the_hosts_own_after(monkeypatch):
    def threads():
        return {
            each["num_threads"] for each in threadpoolctl.threadpool_info() if "numpy" in each["filepath"]
        }

    seen, forces = set(), Model.bar_forces
    monkeypatch.setattr(Model, "bar_forces", lambda *a, **k: seen.update(threads()) or forces(*a, **k))
    section = sections.awkward()["L"]
    with threadpoolctl.threadpool_limits(2):
        before = threads()
        colsurf.build_surface(section)
        with ThreadPoolExecutor(2) as pool:
            loads = pd.DataFrame({"section": ["a", "b"], "P": 900, "Mx": 0, "My": 0})
            colsurf.check_batch({"a": section, "b": section.replace(fc=40)}, loads, executor=pool)
        assert (seen, threads()) == ({1} if before else set(), before)
