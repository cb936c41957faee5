"""From a section to the contents of its surface."""

import hashlib
from functools import partial
from pathlib import Path
from typing import NamedTuple

from colsurf import limits
from colsurf.errors import InputError
from colsurf.geometry import KERNELS
from colsurf.mechanics.states import grid_states
from colsurf.mesh.grid import Grid
from colsurf.mesh.mesh import Mesh, mesh_of
from colsurf.section.prestress import refuse_unbalanced
from colsurf.section.section import Section
from colsurf.surface import cache, store
from colsurf.surface.accuracy import Accuracy, measure
from colsurf.surface.fitting import fitted, refined
from colsurf.threads import one_thread
from colsurf.version import VERSION


class Built(NamedTuple):
    contents: store.Contents
    mesh: Mesh | None  # if measuring the error has already made it

    @property
    def error(self) -> Accuracy:
        return self.contents.accuracy


@one_thread
def build(section: Section, kernel: str, tolerance: float | None) -> Built:
    model = section.model
    refuse_unbalanced(model, section.makeup)
    grid = fitted(model)
    best = _on_grid(section, grid, kernel, tolerance)
    if tolerance is None:
        # A kink can slip between the midpoints of a coarse grid. Then look again, on this one.
        if best.error.p99 > 0.0018:
            return _on_grid(section, refined(model, grid, 0.0012, 3 * grid.size), kernel, None)
        return best
    # The measured worst is a sample, so stop only with some room to spare.
    aim = tolerance / 4
    stalls = 0
    while best.error.worst > 0.8 * tolerance and stalls < 2 and grid.size < 0.7 * limits.GRID_POINTS:
        grid = refined(model, grid, aim, min(8 * grid.size, limits.GRID_POINTS))
        finer = _on_grid(section, grid, kernel, tolerance)
        aim = 0.7 * aim
        stalls += finer.error.worst > 0.8 * best.error.worst
        best = min(best, finer, key=lambda each: each.error.worst)
    return best


def _on_grid(section: Section, grid: Grid, kernel: str, tolerance: float | None) -> Built:
    model = section.model
    grid = grid.whole_turn()[0]  # as it is stored, though only a sector may be meshed
    variables = grid_states(model, grid.angle, grid.depth, KERNELS[kernel])
    mesh = mesh_of(model, grid, variables)
    accuracy = measure(mesh, min(grid.size + 20_000, 200_000) if tolerance else 3000)
    return Built(
        store.Contents(
            section=section,
            grid=grid,
            variables=variables,
            accuracy=accuracy,
            kernel=kernel,
            tolerance=tolerance,
        ),
        mesh,
    )


def cache_key(section: Section, kernel: str, tolerance: float | None) -> str:
    """A digest of everything that affects the surface."""
    recipe = (section.fingerprint, kernel, tolerance and float(tolerance), VERSION, store.FORMAT_VERSION)
    return hashlib.sha256(repr(recipe).encode()).hexdigest()[:32]


def cached(section: Section, kernel: str, tolerance: float | None, folder: Path) -> Built:
    path = folder / f"{cache_key(section, kernel, tolerance)}.h5"
    try:
        contents = store.read(path, section)
        cache.touch(path)
        return Built(contents, None)
    except InputError:
        pass  # missing or damaged: either way it is built again
    built = build(section, kernel, tolerance)
    cache.keep(path, partial(store.write, built.contents))
    cache.prune(folder)
    return built
