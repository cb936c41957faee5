"""A grid that fits the section."""

from dataclasses import replace

import numpy as np

from colsurf.arrays import Array, divide, mapped
from colsurf.geometry.outline import face_angles
from colsurf.mechanics.model import Model
from colsurf.mechanics.planes import BALANCED, FULL, SQUASH
from colsurf.mechanics.states import grid_forces
from colsurf.mesh.grid import Grid, cross, dot, split, unit
from colsurf.mesh.sector import sectors_of

_MOST_PARTS = 6  # that one midpoint may split an interval into; beyond that it says too little
# Where a ray grazes the surface, as along a cliff in φ, no grid makes the radial error small. Such rays are
# solved, so the error is counted as if the cosine between ray and normal were at least this.
_GRAZING = 0.3
_WIDEST_SWEEP = 0.7
_MOST_HALVINGS = 16  # radians, which later splits cut further; down to 1e-4 degrees
_NEAR_POLE = np.array([81, 27, 9, 3])  # lines within the first depth, where forces grow with its square


def first_grid(model: Model, angles: int = 48) -> Grid:
    """Angles that are even once the section is scaled to be round, with lines on the surface's creases.

    They span the narrowest sector that stands for the whole section.
    """
    rounding = model.outline.rounding
    unround = np.linalg.inv(rounding)

    def turned(matrix: Array, degrees: Array) -> Array:
        radians = np.radians(degrees)
        return np.degrees(np.arctan2(*(matrix @ [np.sin(radians), np.cos(radians)]))) % 360

    # The extreme fibre and the farthest bar change corner where a side of their hull faces the axis.
    creases = []
    for hull, turn in ((model.outline.hull, 0), (model.bar_hull, 180)):
        facing, sides = face_angles(hull)
        creases.append((facing + turn)[np.hypot(*(sides @ rounding).T) > 0.5] % 360)
    sector = next(sectors_of(model.symmetry))
    axes = [0, 90, 180, 270, sector.first, sector.last]
    fixed = np.unique(np.round(np.concatenate([axes, *creases]), 9) % 360)
    spread = np.unwrap(turned(unround, fixed), period=360)
    ends = np.append(spread, spread[0] + 360)
    parts = np.maximum(np.round(np.diff(ends) * angles / 360), 1).astype(int)
    angle = turned(rounding, split(ends, parts)[:-1])
    angle[np.cumsum(parts) - parts] = fixed

    ductile = model.pivots.ductile_depth
    knots = np.array([0, ductile / 32, ductile / 16, ductile / 4, ductile, BALANCED, FULL, SQUASH])
    whole = Grid(angle, split(knots, np.array([1, 1, 3, 7, 5, 10, 4])))
    return whole.narrowed(model.symmetry)[0]


def fitted(model: Model, aim: float = 4e-4, most: int = 50_000) -> Grid:
    """The first grid, refined until it should err by about `aim` each way, or has `most` points."""
    grid = first_grid(model)
    model = _smooth(model)
    grid = _graded(model, grid)
    misfits = _misfits(model, grid)
    # One midpoint says little about an interval that errs widely, so look closer at those first.
    if max(each.max() for each in misfits) > 40 * aim:
        grid = _split_for(grid, misfits, 16 * aim, most)
        misfits = _misfits(model, grid)
    finer = _split_for(grid, misfits, aim, most)
    return replace(finer, depth=np.insert(finer.depth, 1, finer.depth[1] / _NEAR_POLE))


def refined(model: Model, grid: Grid, aim: float, most: int) -> Grid:
    return _split_for(grid, _misfits(_smooth(model), grid, _GRAZING / 10), aim, most)


def _smooth(model: Model) -> Model:
    """No grid can follow the steps, so it is fitted to the surface beside them."""
    return replace(model.general, displaced=None) if model.steps else model.general


def _forces(model: Model, angle: Array, depth: Array) -> Array:
    found = grid_forces(model, angle, depth)
    return mapped(model.to_round @ model.from_user, found)


def _graded(model: Model, grid: Grid) -> Grid:
    """With each interval of angle halved until none sweeps through a wide range of directions.

    Beside a crease nearly all of an interval's sweep can lie at one end, where its midpoint shows nothing.
    """
    depth = np.insert(grid.depth, 1, grid.depth[1] / _NEAR_POLE)
    ends = grid.ends
    ways = grid.at_ends(unit(_forces(model, grid.angle, depth)))
    for _ in range(_MOST_HALVINGS):
        wide = np.flatnonzero(dot(ways[:, :-1], ways[:, 1:]).min(1) < np.cos(_WIDEST_SWEEP))
        if not wide.size:
            break
        middle = (ends[wide] + ends[wide + 1]) / 2
        ends = np.insert(ends, wide + 1, middle)
        ways = np.insert(ways, wide + 1, unit(_forces(model, middle, depth)), 1)
    return grid.with_ends(ends)


def _split_for(grid: Grid, misfits: tuple[Array, Array], aim: float, most: int) -> Grid:
    """Error falls with the square of the spacing. The aim gives way to keep within `most` points."""
    while True:
        finer = grid.split(
            *(
                np.clip(np.ceil(np.sqrt(np.nan_to_num(each) / aim)), 1, _MOST_PARTS).astype(int)
                for each in misfits
            )
        )
        if finer.size <= max(most, grid.size):
            return finer
        aim *= 1.1


def _misfits(model: Model, grid: Grid, grazing: float = _GRAZING) -> tuple[Array, Array]:
    """The worst radial error at the midpoints of each interval of angle, and of each interval of depth."""
    halved = grid.at_ends(_forces(model, grid.angle, split(grid.depth, np.full(len(grid.depth) - 1, 2))))
    nodes = halved[..., ::2]
    between = _forces(model, (grid.ends[:-1] + grid.ends[1:]) / 2, grid.depth)
    around = np.diff(nodes, axis=1)
    up = np.diff(nodes, axis=2)
    normal = cross(around[..., :-1] + around[..., 1:], up[:, :-1] + up[:, 1:])

    def error(middle: Array, chord: Array, start: Array) -> Array:
        """Along the ray, from the cell's plane. A cell that has collapsed to a line has none."""
        size = np.sqrt(dot(normal, normal))
        facing = np.maximum(abs(dot(normal, unit(middle))), grazing * size)
        off = divide(abs(dot(normal, middle - start - chord / 2)), facing * np.sqrt(dot(middle, middle)))
        return np.where(size > 1e-12, off, 0)

    sides = slice(None, -1), slice(1, None)
    by_angle = np.maximum(*(error(between[..., k], around[..., k], nodes[:, :-1, k]) for k in sides))
    by_depth = np.maximum(*(error(halved[:, k, 1::2], up[:, k], nodes[:, k, :-1]) for k in sides))
    return by_angle.max(1), by_depth.max(0)
