"""A grid that fits the section.

The aim is the fewest angles and depths with which the mesh follows the true surface. No grid can follow the
steps, so the fit is to the surface without them. A mirrored section is fitted over one sector.

1. `first_grid` puts a line on each axis, and on the crease of each long side of the concrete's hull and the
   bars' hull. It spreads about 48 angles evenly between those, in the space where the section is round. Its
   depths are a fixed list, with lines at the depths where a P–M curve usually has a corner.
2. Any interval of angle through which the direction of the forces swings by more than `_WIDEST_SWEEP` is
   halved. That is repeated up to `_MAX_HALVINGS` times.
3. The true state at the middle of each interval is compared with the plane of its cell. The misfit is their
   distance along the ray, as a fraction of the radius. It is limited for rays that graze the surface.
4. The error falls with the square of the spacing, so each interval is cut into √(misfit / aim) parts, up to
   `_MAX_PARTS`. The usual aim is 0.04%, and it is loosened if the grid would have too many points. If some
   misfit needs more parts than that, steps 3 and 4 are first done once with a looser aim.
5. A few more depths are added next to pure tension.

A line runs across the whole grid, so an interval is cut as finely as its worst cell needs.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from colsurf.arrays import Array, divide, mapped, starts_of
from colsurf.geometry.outline import face_angles
from colsurf.mechanics.model import Model
from colsurf.mechanics.planes import BALANCED, FULL, SQUASH
from colsurf.mechanics.states import grid_forces
from colsurf.mesh.grid import Grid, cross, dot, split, unit
from colsurf.mesh.sector import sectors_of

_LONG_SIDE = 0.5  # in radii of gyration: a shorter side of a hull makes too slight a crease to need a line
_MAX_PARTS = 6  # that one midpoint may split an interval into; beyond that it says too little
_WIDE_MISFIT = 40  # times the aim, which would need more than those parts
_LOOSER_AIM = 16  # times the aim, so that the second split is into about four
# Where a ray grazes the surface, as along a cliff in φ, no grid makes the radial error small. Such rays are
# solved, so the error is counted as if the cosine between ray and normal were at least this.
_GRAZING = 0.3
_WIDEST_SWEEP = 0.7  # radians, which later splits cut further
_MAX_HALVINGS = 16  # down to 1e-4 degrees
_NEAR_POLE = np.array([81, 27, 9, 3])  # lines within the first depth, where forces grow with its square


class _Misfits(NamedTuple):
    """The worst radial error at the middle of each interval."""

    by_angle: Array
    by_depth: Array


def fitted(model: Model, aim: float = 4e-4, max_points: int = 50_000) -> Grid:
    """The first grid, refined until it should err by about `aim` each way, or has `max_points`."""
    grid = first_grid(model)
    model = _smooth(model)
    grid = _graded(model, grid)
    misfits = _misfits(model, grid)
    if max(misfits.by_angle.max(), misfits.by_depth.max()) > _WIDE_MISFIT * aim:
        grid = _split_for(grid, misfits, _LOOSER_AIM * aim, max_points)
        misfits = _misfits(model, grid)
    grid = _split_for(grid, misfits, aim, max_points)
    return replace(grid, depth=_with_lines_near_pole(grid.depth))


def refined(model: Model, grid: Grid, aim: float, max_points: int) -> Grid:
    """Steps 3 and 4 once more, with less allowance for rays that graze."""
    return _split_for(grid, _misfits(_smooth(model), grid, _GRAZING / 10), aim, max_points)


def first_grid(model: Model, angles: int = 48) -> Grid:
    """A first grid, with about so many angles in the whole turn.

    It spans the narrowest sector from which the section's mirrors give all the other angles.
    """
    ductile = model.pivots.ductile_depth
    knots = np.array([0, ductile / 32, ductile / 16, ductile / 4, ductile, BALANCED, FULL, SQUASH])
    intervals = np.array([1, 1, 3, 7, 5, 10, 4])  # between those; most where the curve bends most
    whole = Grid(_first_angles(model, angles), split(knots, intervals))
    grid, _ = whole.narrowed(model.symmetry)
    return grid


def _first_angles(model: Model, count: int) -> Array:
    rounding = model.outline.rounding

    def turned(matrix: Array, degrees: Array) -> Array:
        radians = np.radians(degrees)
        return np.degrees(np.arctan2(*(matrix @ [np.sin(radians), np.cos(radians)]))) % 360

    def long_faces(hull: Array) -> Array:
        facing, sides = face_angles(hull)
        return facing[np.hypot(*(sides @ rounding).T) > _LONG_SIDE]

    # The extreme fibre and the farthest bar change corner where a side of their hull faces the axis.
    creases = [long_faces(model.outline.hull) % 360, (long_faces(model.bar_hull) + 180) % 360]
    sector = next(sectors_of(model.symmetry))
    axes = [0, 90, 180, 270, sector.first, sector.last]
    fixed = np.unique(np.round(np.concatenate([axes, *creases]), 9) % 360)

    in_round_space = np.unwrap(turned(np.linalg.inv(rounding), fixed), period=360)
    ends = np.append(in_round_space, in_round_space[0] + 360)
    parts = np.maximum(np.round(np.diff(ends) * count / 360), 1).astype(int)
    angle = turned(rounding, split(ends, parts)[:-1])
    angle[starts_of(parts)] = fixed  # exactly, without the rounding of the way there and back
    return angle


def _with_lines_near_pole(depth: Array) -> Array:
    return np.insert(depth, 1, depth[1] / _NEAR_POLE)


def _smooth(model: Model) -> Model:
    """No grid can follow the steps, so it is fitted to the surface beside them."""
    return replace(model.general, displaced=None) if model.steps else model.general


def _forces(model: Model, angle: Array, depth: Array) -> Array:
    """The forces of those states, in the round space."""
    return mapped(model.to_round @ model.from_user, grid_forces(model, angle, depth))


def _graded(model: Model, grid: Grid) -> Grid:
    """Step 2. Beside a crease, nearly all of an interval's swing can lie at one end, unseen by its middle."""
    depth = _with_lines_near_pole(grid.depth)
    ends = grid.ends
    directions = grid.at_ends(unit(_forces(model, grid.angle, depth)))
    for _ in range(_MAX_HALVINGS):
        min_cosine = dot(directions[:, :-1], directions[:, 1:]).min(1)
        wide = np.flatnonzero(min_cosine < np.cos(_WIDEST_SWEEP))
        if not wide.size:
            break
        middle = (ends[wide] + ends[wide + 1]) / 2
        ends = np.insert(ends, wide + 1, middle)
        directions = np.insert(directions, wide + 1, unit(_forces(model, middle, depth)), axis=1)
    return grid.with_ends(ends)


def _split_for(grid: Grid, misfits: _Misfits, aim: float, max_points: int) -> Grid:
    """Step 4. The aim is loosened until the grid has at most `max_points`."""

    def parts(misfit: Array) -> Array:
        needed = np.ceil(np.sqrt(np.nan_to_num(misfit) / aim))
        return needed.clip(1, _MAX_PARTS).astype(int)

    while True:
        finer = grid.split(parts(misfits.by_angle), parts(misfits.by_depth))
        if finer.size <= max(max_points, grid.size):
            return finer
        aim *= 1.1


def _misfits(model: Model, grid: Grid, grazing: float = _GRAZING) -> _Misfits:
    """Step 3. Forces are (3, angles, depths)."""
    halved_depths = split(grid.depth, np.full(len(grid.depth) - 1, 2))
    on_angles = grid.at_ends(_forces(model, grid.angle, halved_depths))
    nodes = on_angles[..., ::2]
    between_depths = on_angles[..., 1::2]
    between_angles = _forces(model, (grid.ends[:-1] + grid.ends[1:]) / 2, grid.depth)

    angle_sides = np.diff(nodes, axis=1)
    depth_sides = np.diff(nodes, axis=2)
    normal = cross(angle_sides[..., :-1] + angle_sides[..., 1:], depth_sides[:, :-1] + depth_sides[:, 1:])
    normal_size = np.sqrt(dot(normal, normal))

    def error(middle: Array, start: Array, side: Array) -> Array:
        """The distance of the true middle of one side of each cell, from the cell's plane, along its ray."""
        off_plane = abs(dot(normal, middle - start - side / 2))
        facing = np.maximum(abs(dot(normal, unit(middle))), grazing * normal_size)
        relative = divide(off_plane, facing * np.sqrt(dot(middle, middle)))
        return np.where(normal_size > 1e-12, relative, 0)  # a cell that has collapsed to a line has none

    # Each cell has two sides of each kind.
    shallow = error(between_angles[..., :-1], nodes[:, :-1, :-1], angle_sides[..., :-1])
    deep = error(between_angles[..., 1:], nodes[:, :-1, 1:], angle_sides[..., 1:])
    first = error(between_depths[:, :-1], nodes[:, :-1, :-1], depth_sides[:, :-1])
    second = error(between_depths[:, 1:], nodes[:, 1:, :-1], depth_sides[:, 1:])
    return _Misfits(by_angle=np.maximum(shallow, deep).max(1), by_depth=np.maximum(first, second).max(0))
