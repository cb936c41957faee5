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
from colsurf.section.section import Section, fingerprint_of, makeup_of, model_of
from colsurf.surface import cache, store
from colsurf.surface.accuracy import Accuracy, measure
from colsurf.surface.fitting import fitted, refined
from colsurf.threads import one_thread
from colsurf.version import VERSION

_PROBES = 3000  # for the error of a usual surface
_MAX_PROBES = 200_000  # with a tolerance, there is one for each point of the grid, up to this
# With no tolerance, a grid is refined once if 1% of directions err by more than _USUAL_P99, which is
# a little under the 0.2% that the manual promises.
_USUAL_P99 = 0.0018
_SECOND_AIM = 0.0012


class Built(NamedTuple):
    contents: store.Contents
    mesh: Mesh | None  # if measuring the error has already made it

    @property
    def error(self) -> Accuracy:
        return self.contents.accuracy


@one_thread
def build(section: Section, kernel: str, tolerance: float | None) -> Built:
    model = model_of(section)
    refuse_unbalanced(model, makeup_of(section))
    grid = fitted(model)
    if tolerance is not None:
        return _to_tolerance(section, grid, kernel, tolerance)
    built = _on_grid(section, grid, kernel, None)
    if built.error.p99 > _USUAL_P99:  # a kink has slipped between the midpoints of the first, coarse grid
        finer = refined(model, grid, _SECOND_AIM, max_points=3 * grid.size)
        return _on_grid(section, finer, kernel, None)
    return built


def _to_tolerance(section: Section, grid: Grid, kernel: str, tolerance: float) -> Built:
    """Refine until the error is met, or has twice failed to fall, or the grid is near its limit."""
    best = _on_grid(section, grid, kernel, tolerance)
    target = 0.8 * tolerance  # the measured worst is a sample, so leave some room
    aim = tolerance / 4  # the errors along the angles and along the depths add up
    stalls = 0
    while best.error.worst > target and stalls < 2 and grid.size < 0.7 * limits.GRID_POINTS:
        grid = refined(model_of(section), grid, aim, max_points=min(8 * grid.size, limits.GRID_POINTS))
        finer = _on_grid(section, grid, kernel, tolerance)
        if finer.error.worst > 0.8 * best.error.worst:
            stalls += 1
        if finer.error.worst < best.error.worst:
            best = finer
        aim = 0.7 * aim
    return best


def _on_grid(section: Section, grid: Grid, kernel: str, tolerance: float | None) -> Built:
    model = model_of(section)
    grid, _, _ = grid.whole_turn()  # as it is stored, though only a sector may be meshed
    variables = grid_states(model, grid.angle, grid.depth, KERNELS[kernel])
    mesh = mesh_of(model, grid, variables)
    probes = min(grid.size + 20_000, _MAX_PROBES) if tolerance else _PROBES
    contents = store.Contents(
        section=section,
        grid=grid,
        variables=variables,
        accuracy=measure(mesh, probes),
        kernel=kernel,
        tolerance=tolerance,
    )
    return Built(contents, mesh)


def cache_key(section: Section, kernel: str, tolerance: float | None) -> str:
    """A digest of everything that affects the surface."""
    recipe = (fingerprint_of(section), kernel, tolerance and float(tolerance), VERSION, store.FORMAT_VERSION)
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
