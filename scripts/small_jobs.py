"""The benchmark's table of small jobs, beside genkai: a compiled peer, for Eurocode 2 alone."""

import itertools
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import tower
from tables import show
from timing import Work, duration, spread_loads, timed

import colsurf
from colsurf.section.section import makeup_of

COLUMN: dict[str, Any] = {
    "shape": {"rectangle": [400, 600]},
    "bars": {"pattern": "rectangle", "count": [3, 4], "area": 510, "cover": 60},
    "units": "SI",
    "code": "EN 1992-1-1:2004",
    "fc": 35,
    "fy": 500,
}
LOAD = (2000.0, 250.0, 120.0)


class Line(NamedTuple):
    work: str
    ours: Work
    beside: str
    theirs: Work
    calls: int = 1  # in each of the two works
    rounds: int = 15


def genkai_section(section: colsurf.Section) -> Any:
    import genkai

    corners = list(map(tuple, makeup_of(section).outline.start.tolist()))
    centres = list(map(tuple, makeup_of(section).xy.tolist()))
    theirs = genkai.ConcreteSection(corners, genkai.ConcreteMaterial.eurocode(section.fc))
    steel = genkai.SteelMaterial.eurocode(section.fy)
    theirs.add_bar_array(centres, float(section.bars.area[0]), steel, confined=True)
    return theirs


def first_answers(folder: Path) -> Iterator[Line]:
    section = colsurf.Section(**COLUMN)
    colsurf.build_surface(section).save(folder / "column.h5")

    def curves() -> Any:
        theirs = genkai_section(section)
        return [theirs.moment_interaction(theta=t, n_points=35) for t in np.radians(np.arange(0, 360, 10))]

    def built() -> float:
        return colsurf.build_surface(colsurf.Section(**COLUMN)).ratio(*LOAD)

    def opened() -> float:
        return colsurf.load_surface(folder / "column.h5").ratio(*LOAD)

    yield Line("from `Section(...)` to the first `ratio`", built, "genkai, 36 curves of 35 points", curves)
    yield Line("from `load_surface` to the first `ratio`", opened, "the same", curves)


def single_solves() -> Iterator[Line]:
    section = colsurf.Section(**COLUMN)
    surface = colsurf.build_surface(section)
    theirs = genkai_section(section)
    angles = np.linspace(1, 359, 100).tolist()
    loads = spread_loads(surface, len(angles))
    uncapped = loads / surface.ratio(*loads, exact=True)
    nearly_failing = (0.999 * uncapped).T.tolist()

    def capacities() -> Any:
        return [theirs.ultimate_bending(np.radians(angle), -2e6) for angle in angles]

    def states() -> Any:
        return [section.state(angle, Pr=2000) for angle in angles]

    def ratios() -> Any:
        return [surface.ratio(*load) for load in nearly_failing]

    yield Line("`section.state(angle, Pr=...)`", states, "genkai, a capacity", capacities, len(angles), 7)
    yield Line("`surface.ratio` at 0.999, solved exactly", ratios, "the same", capacities, len(angles), 7)


def cached_sections(folder: Path) -> Iterator[Line]:
    """Each run scales the loads a little, so that its results are not in the cache."""
    sizes = itertools.product(range(400, 650, 50), range(600, 1000, 50))
    named = {f"{b}x{h}": colsurf.Section(**COLUMN | {"shape": {"rectangle": [b, h]}}) for b, h in sizes}
    surfaces = {name: colsurf.build_surface(section) for name, section in named.items()}
    frames = []
    for name, surface in surfaces.items():
        P, Mx, My = spread_loads(surface, 5000)
        frames.append(pd.DataFrame({"section": name, "member": name, "P": P, "Mx": Mx, "My": My}))
    table = pd.concat(frames)
    on_one = spread_loads(surfaces["400x600"], len(table))
    scales = itertools.count(1, 1e-4)

    def batch() -> Any:
        loads = table.assign(P=table["P"] * next(scales))
        return colsurf.check_batch(named, loads, cache=folder / "cache", workers=1)

    one_surface = partial(surfaces["400x600"].check, *on_one)
    yield Line(
        "40 cached sections, 5,000 new loads each", batch, "those loads on one surface", one_surface, rounds=5
    )


def short_rows(folder: Path) -> Iterator[Line]:
    path = folder / "loads.csv"
    forces = np.random.default_rng(0).normal(0, [2000, 200, 100], (300_000, 3)).round(1)
    names = np.char.add("U", (np.arange(len(forces)) % 50).astype(str))
    pd.DataFrame(forces, pd.Index(names, name="name"), ["P", "Mx", "My"]).to_csv(path)
    ours = partial(colsurf.read_loads, path, "SI")
    yield Line(
        "`read_loads`, 300,000 short rows", ours, "`pandas.read_csv`", partial(pd.read_csv, path), rounds=7
    )


def tower_report(folder: Path) -> Iterator[Line]:
    model, forces = tower.write(folder, 50)

    def check() -> Any:
        building = colsurf.read_model(model)
        return colsurf.check_batch(building, building.read_loads(forces), sustained=0.6)

    def with_report() -> None:
        colsurf.write_batch_report(check(), folder / "tower.html")

    yield Line("the tower's check with `--report`", with_report, "its check alone", check, rounds=2)


def measured(line: Line) -> list[str]:
    times = timed({"ours": line.ours, "theirs": line.theirs}, line.rounds)
    ours = times["ours"] / line.calls
    theirs = times["theirs"] / line.calls
    return [line.work, duration(ours), line.beside, duration(theirs), f"{ours / theirs:.2f}"]


def small_jobs() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        lines = itertools.chain(
            first_answers(folder),
            single_solves(),
            cached_sections(folder),
            short_rows(folder),
            tower_report(folder),
        )
        show("Small jobs", ["work", "time", "beside", "its time", "ratio"], map(measured, lines))
