"""Curves on the surface. Each is a mapping of equally long arrays, with forces under P, Mx and My."""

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
_COLUMNS = ("P", "Mx", "My", "angle", "c", "eps_t", "phi")


def isoclines(model: Model, angle: Array, depth: Array) -> Curve:
    """Exact states at the stored depths and at the rim of the cap. (n,) → (n, depths + 1)"""
    c = model.planes(angle).c_at(depth[None])
    if np.isfinite(model.cap):
        rim = states.c_at_force(model, angle, np.full(len(angle), model.cap))
        c = np.sort(np.column_stack([c, np.where(np.isnan(rim), c[:, -1], rim)]))
    return states.states(model, angle, c)


def onto_cap(forces: Array, model: Model) -> tuple[Array, Array]:
    """Draw points (3, ...) past the code's limits back along their rays, and say which they were."""
    ratio = model.limit_ratio(forces.reshape(3, -1)).reshape(forces.shape[1:])
    drawn = forces / np.maximum(ratio, 1)
    drawn[0] = np.where(forces[0] / model.cap >= np.maximum(ratio, 1), model.cap, drawn[0])
    return drawn, ratio > 1 + 1e-9


def _cut(mesh: Mesh, height: Array) -> Array:
    """The sides on which a height, given at each node, changes sign: (triangles, 2 sides, 2 nodes)."""
    is_above = (height > 0).reshape(-1, len(mesh.grid.depth))
    cell = np.flatnonzero(over_corners(np.logical_or, is_above) & ~over_corners(np.logical_and, is_above))
    corners = mesh.corners(np.append(cell, cell + len(mesh.triangles.kind) // 2)).T
    above = height[corners] > 0
    corners, above = (array[above.any(1) & ~above.all(1)] for array in (corners, above))
    sides = np.stack([corners, np.roll(corners, -1, axis=1)], axis=2)
    return np.sort(sides[above != np.roll(above, -1, axis=1)]).reshape(-1, 2, 2)


def _points(mesh: Mesh, height: Array, sides: Array) -> Array:
    """Where each side (k, 2) is at zero height, as the rows of `_COLUMNS`."""
    weights = abs(height[sides.T[::-1]])
    angle, _, *state = mesh.blend(sides.T, weights)
    return np.array([*((mesh.forces[:, sides.T] * weights).sum(1) / weights.sum(0)), angle, *state])


def _distinct(points: Array, scale: Array) -> Array:
    """Without points that repeat the forces of the one before."""
    moved = (abs(np.diff(points[:3])) > 1e-11 * scale[:, None]).any(0)
    return points[:, np.append(True, moved)]


def axial_range(mesh: Mesh) -> tuple[float, float]:
    """The least and the greatest P that has an isobar."""
    return max(mesh.forces[0].min(), mesh.model.floor), min(mesh.forces[0].max(), mesh.model.cap)


def isobar(mesh: Mesh, P: float) -> Curve:
    """Closed anticlockwise loops, the largest first. Only a fold can make more than one.

    The mesh must span the whole turn.
    """
    low, high = axial_range(mesh)
    if not low - 1e-9 * (high - low) <= P <= high + 1e-9 * (high - low):
        raise InputError(
            f"P = {P:g} is out of range; it runs from {low:g} to {high:g} {mesh.model.units.force}"
        )
    height = mesh.forces[0] - np.clip(P, low + 1e-12 * (high - low), high - 1e-12 * (high - low))
    sides = _cut(mesh, height)
    # Name each side by its two nodes, the same on both sides of the seam, and let Shapely chain the names.
    names = np.sort(sides % mesh.grid.size)
    side_of = dict(zip(map(tuple, names.reshape(-1, 2).tolist()), sides.reshape(-1, 2), strict=True))
    loops = []
    for chain in shapely.get_parts(shapely.line_merge(shapely.multilinestrings(names))):
        in_order = np.array([side_of[name] for name in chain.coords])
        points = _distinct(_points(mesh, height, in_order[:-1]), np.ptp(mesh.forces, axis=1))
        points = _within_rule(np.column_stack([points, points[:, 0]]), mesh.model)
        area = (points[1, :-1] * points[2, 1:] - points[1, 1:] * points[2, :-1]).sum()
        loops.append((abs(area), points if area >= 0 else points[:, ::-1]))
    ordered = [points for _, points in sorted(loops, key=lambda loop: -loop[0])]
    curve = dict(zip(_COLUMNS, np.hstack(ordered), strict=True))
    return curve | {"loop": np.repeat(np.arange(len(ordered)), [points.shape[1] for points in ordered])}


def _within_rule(points: Array, model: Model) -> Array:
    """Points of one P, drawn in toward the centroid's axis as far as the code's own rule asks."""
    if model.interaction:
        forces = model.from_user @ points[:3]
        forces[1:] /= np.maximum(model.interaction.at_level(forces), 1)
        points[:3] = model.to_user @ forces
    return points


def _rows(loads: Array, found: Crossing) -> Array:
    return np.array([*(loads / found.ratio), found.angle, found.c, found.eps_t, found.phi])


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
    cap = rays.model.cap
    toward = np.array([np.cos(np.radians(direction)), np.sin(np.radians(direction))])
    points = _in_plane(mesh, toward)
    if faces := flat_faces(rays.model):
        # The mesh alone misses the curves that stand proud of it, and the corners that come with them.
        angles = np.array([face.angle for face in faces])
        proud = states.design_forces(rays.model, angles, np.tile(mesh.grid.depth, (len(angles), 1))).reshape(
            3, -1
        )
        along = toward @ proud[1:]
        aside = toward[0] * proud[2] - toward[1] * proud[1]
        loads = np.hstack([points[:3], proud[:, abs(aside) < 1e-9 * along]])
        points = _rows(loads, rays.uncapped(loads, False)[0])
    # A ray from the origin meets the surface once, so bearing from the origin puts the points in order.
    points = points[:, np.argsort(points[0] / (toward @ points[1:3]), kind="stable")]
    first, last = _rows(AXIAL, rays.on_the_axis).T
    points = _distinct(np.column_stack([first, points, last]), np.ptp(mesh.forces, axis=1))

    k = np.flatnonzero(np.diff(points[0] > cap))
    share = (cap - points[0, k]) / (points[0, k + 1] - points[0, k])
    rims = points[:, k] * (1 - share) + points[:, k + 1] * share
    rims[3] = points[3, k]  # an angle cannot be averaged across 360°
    points = np.insert(points, k + 1, rims, axis=1)
    points[:3], capped = onto_cap(points[:3], rays.model)
    return dict(zip(_COLUMNS, points, strict=True)) | {"capped": capped}


def stacked(curves: list[Curve], shape: tuple[int, ...]) -> Curve:
    """Curves of unlike length side by side, each padded by repeating its last point."""
    if not curves:
        raise InputError("no curve was asked for; give at least one value")
    length = max(len(curve["P"]) for curve in curves)
    return {
        name: np.array([np.pad(c[name], (0, length - len(c[name])), "edge") for c in curves]).reshape(
            *shape, -1
        )
        for name in curves[0]
    }
