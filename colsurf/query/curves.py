"""Curves on the surface. Each is a mapping of equally long arrays, with forces under P, Mx and My.

An isobar or a P–M curve is where a plane cuts the mesh. Each node is given a height above that plane, and the
curve passes through every side of a triangle whose two ends have heights of opposite sign.
"""

from collections.abc import Iterator

import numpy as np
import shapely

from colsurf.arrays import Array
from colsurf.errors import InputError
from colsurf.mechanics import states
from colsurf.mechanics.faces import flat_faces
from colsurf.mechanics.model import Model
from colsurf.mechanics.solver import Crossing
from colsurf.mesh.grid import over_corners
from colsurf.mesh.mesh import Mesh
from colsurf.query.rays import AXIAL, Rays

Curve = dict[str, Array]
_COLUMNS = ("P", "Mx", "My", "angle", "c", "eps_t", "phi")  # also the rows of the `points` below


_ANGLE = _COLUMNS.index("angle")


def isoclines(model: Model, angle: Array, depth: Array) -> Curve:
    """Exact states at the stored depths and at the rim of the cap. (n,) → (n, depths + 1)"""
    c = model.planes(angle).c_at(depth[None])
    if np.isfinite(model.cap):
        rim = states.c_at_force(model, angle, np.full(len(angle), model.cap))
        rim = np.where(np.isnan(rim), c[:, -1], rim)
        c = np.sort(np.column_stack([c, rim]))
    return states.states(model, angle, c)


def onto_cap(forces: Array, model: Model) -> tuple[Array, Array]:
    """Move points (3, ...) beyond the code's limits back along their rays, and say which they were."""
    ratio = model.limit_ratio(forces.reshape(3, -1)).reshape(forces.shape[1:])
    excess = np.maximum(ratio, 1)
    moved = forces / excess
    is_on_cap = forces[0] / model.cap >= excess
    moved[0] = np.where(is_on_cap, model.cap, moved[0])  # exactly, with no rounding
    return moved, ratio > 1 + 1e-9


def _cut(mesh: Mesh, height: Array) -> Array:
    """The sides on which a height, given at each node, changes sign: (triangles, 2 sides, 2 nodes)."""
    is_above = (height > 0).reshape(-1, len(mesh.grid.depth))
    has_node_above = over_corners(np.logical_or, is_above)
    is_wholly_above = over_corners(np.logical_and, is_above)
    cell = np.flatnonzero(has_node_above & ~is_wholly_above)

    corners = mesh.walk.corners(np.append(cell, cell + mesh.walk.cell_count)).T
    above = height[corners] > 0
    is_cut = above.any(1) & ~above.all(1)
    corners = corners[is_cut]
    above = above[is_cut]
    sides = np.stack([corners, np.roll(corners, -1, axis=1)], axis=2)
    changes_sign = above != np.roll(above, -1, axis=1)
    return np.sort(sides[changes_sign]).reshape(-1, 2, 2)


def _points(mesh: Mesh, height: Array, sides: Array) -> Array:
    """Where each side (k, 2) is at zero height, as the rows of `_COLUMNS`."""
    ends = sides.T
    weights = abs(height[ends[::-1]])  # each end is weighted by the other's distance from the plane
    P, Mx, My = (mesh.forces[:, ends] * weights).sum(1) / weights.sum(0)
    angle, _, c, eps_t, phi = mesh.blend(ends, weights)
    return np.array([P, Mx, My, angle, c, eps_t, phi])


def _distinct(points: Array, mesh: Mesh) -> Array:
    """The curve without points that repeat the forces of the one before."""
    rounding = 1e-11 * np.ptp(mesh.forces, axis=1)
    has_moved = (abs(np.diff(points[:3])) > rounding[:, None]).any(0)
    return points[:, np.append(True, has_moved)]


def axial_range(mesh: Mesh) -> tuple[float, float]:
    """The minimum and the maximum P that has an isobar."""
    P = mesh.forces[0]
    return max(P.min(), mesh.model.floor), min(P.max(), mesh.model.cap)


def isobar(mesh: Mesh, P: float) -> Curve:
    """Closed anticlockwise loops, the largest first. Only a fold can make more than one.

    The mesh must span the whole turn.
    """
    low, high = axial_range(mesh)
    span = high - low
    if not low - 1e-9 * span <= P <= high + 1e-9 * span:
        raise InputError(
            f"P = {P:g} is out of range; it runs from {low:g} to {high:g} {mesh.model.units.force}"
        )
    just_inside = np.clip(
        P, low + 1e-12 * span, high - 1e-12 * span
    )  # at a pole, the plane would cut nothing
    height = mesh.forces[0] - just_inside

    loops = []
    for sides in _chained(mesh, _cut(mesh, height)):
        points = _distinct(_points(mesh, height, sides), mesh)
        closed = _within_rule(np.column_stack([points, points[:, 0]]), mesh.model)
        loops.append(closed)
    loops.sort(key=lambda loop: -abs(_twice_area(loop)))
    loops = [loop if _twice_area(loop) >= 0 else loop[:, ::-1] for loop in loops]

    curve = dict(zip(_COLUMNS, np.hstack(loops), strict=True))
    curve["loop"] = np.repeat(np.arange(len(loops)), [loop.shape[1] for loop in loops])
    return curve


def _within_rule(points: Array, model: Model) -> Array:
    """Points of one P, drawn in toward the centroid's axis as far as the code's own rule asks."""
    if model.interaction:
        forces = model.from_user @ points[:3]
        forces[1:] /= np.maximum(model.interaction.at_level(forces), 1)
        points[:3] = model.to_user @ forces
    return points


def _chained(mesh: Mesh, cut: Array) -> Iterator[Array]:
    """For each loop, its sides (k, 2) in order.

    A side's two node numbers are taken as the coordinates of a point. Each cut triangle is then a line
    between two such points, and Shapely can chain the lines.
    """
    names = np.sort(cut % mesh.grid.size)  # the nodes at 360 degrees take the numbers of those at 0
    side_named = dict(zip(map(tuple, names.reshape(-1, 2).tolist()), cut.reshape(-1, 2), strict=True))
    for chain in shapely.get_parts(shapely.line_merge(shapely.multilinestrings(names))):
        yield np.array([side_named[name] for name in chain.coords[:-1]])


def _twice_area(loop: Array) -> float:
    """Twice the loop's area. It is positive if the loop is anticlockwise."""
    Mx, My = loop[1:3]
    return float((Mx[:-1] * My[1:] - Mx[1:] * My[:-1]).sum())


def _rows(loads: Array, found: Crossing) -> Array:
    """The points at which those loads cross the surface."""
    P, Mx, My = loads / found.ratio
    return np.array([P, Mx, My, found.angle, found.c, found.eps_t, found.phi])


def _in_plane(mesh: Mesh, toward: Array) -> Array:
    """Where the mesh's sides meet the half-plane of a moment direction, in no order."""
    scale = np.ptp(mesh.forces[1:], axis=1)
    height = mesh.forces[2] * toward[0] - mesh.forces[1] * toward[1]
    height[abs(height) < 1e-12 * scale.max()] = 0
    points = _points(mesh, height, np.unique(_cut(mesh, height).reshape(-1, 2), axis=0))
    return points[:, toward @ points[1:3] > 1e-9 * scale.min()]


def pm_curve(rays: Rays, direction: float) -> Curve:
    """The surface cut by the half-plane of one moment direction, from tension to compression."""
    mesh = rays.mesh.whole
    toward = np.array([np.cos(np.radians(direction)), np.sin(np.radians(direction))])
    points = _in_plane(mesh, toward)
    if flat_faces(rays.model):
        points = _with_flat_faces(rays, points, toward)
    # A ray from the origin meets the surface once, so P over M puts the points in order.
    M = toward @ points[1:3]
    points = points[:, np.argsort(points[0] / M, kind="stable")]
    tension, compression = _rows(AXIAL, rays.on_the_axis).T
    points = _distinct(np.column_stack([tension, points, compression]), mesh)

    points = _with_rim(points, rays.model.cap)
    points[:3], capped = onto_cap(points[:3], rays.model)
    return dict(zip(_COLUMNS, points, strict=True)) | {"capped": capped}


def _with_flat_faces(rays: Rays, points: Array, toward: Array) -> Array:
    """The mesh alone misses the curves of flat faces, which lie outside it, and their corners."""
    angles = np.array([face.angle for face in flat_faces(rays.model)])
    depths = np.tile(rays.mesh.grid.depth, (len(angles), 1))
    on_faces = states.design_forces(rays.model, angles, depths).reshape(3, -1)
    _, Mx, My = on_faces
    along = toward @ on_faces[1:]
    aside = toward[0] * My - toward[1] * Mx
    loads = np.hstack([points[:3], on_faces[:, abs(aside) < 1e-9 * along]])
    crossing, _ = rays.uncapped(loads, False)
    return _rows(loads, crossing)


def _with_rim(points: Array, cap: float) -> Array:
    """The curve with a point added wherever the curve passes through the axial cap."""
    P = points[0]
    before = np.flatnonzero(np.diff(P > cap))
    after = before + 1
    fraction = (cap - P[before]) / (P[after] - P[before])
    rims = points[:, before] * (1 - fraction) + points[:, after] * fraction
    rims[_ANGLE] = points[_ANGLE, before]  # an angle cannot be averaged across 360°
    return np.insert(points, after, rims, axis=1)


def stacked(curves: list[Curve], shape: tuple[int, ...]) -> Curve:
    """Curves of unlike length side by side, each padded by repeating its last point."""
    if not curves:
        raise InputError("no curve was asked for; give at least one value")
    length = max(len(curve["P"]) for curve in curves)

    def padded(values: Array) -> Array:
        return np.pad(values, (0, length - len(values)), "edge")

    return {name: np.array([padded(each[name]) for each in curves]).reshape(*shape, -1) for name in curves[0]}
