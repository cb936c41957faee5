"""Loads whose neutral axis lies exactly along a flat face, under a code that reduces a narrowing block.

AS 3600, and Eurocode 2 with its block, reduce the block's stress by up to 10% wherever the compressed zone
narrows toward the extreme fibre. In a rectangle that is so at every angle but four. `Model.general` has the
reduced stress, and the surface is built from it. But in plain uniaxial bending a flat face is the extreme
fibre, and the block keeps its full stress. So the smallest moment about the other axis can raise a ratio by
nearly 10%.

The states at such an angle form a single curve, which lies outside the rest of the surface. Each curve is
searched on its own. A load is described by two angles. Its bearing is its polar angle in the plane of N and
the moment about the neutral axis. Its tilt is its angle out of that plane. A root finder gives the depth that
has the load's bearing. If the tilt there agrees too, the ray meets the curve.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from colsurf.arrays import Array, chunks, find_root, mapped
from colsurf.geometry.outline import face_angles
from colsurf.mechanics.model import Model
from colsurf.mechanics.newton import ON_RAY, frames, times
from colsurf.mechanics.solver import Crossing
from colsurf.mechanics.states import design_forces, scan_depths, states

_NEAR = 0.01  # radians from a curve, as it runs straight between its points
_MAX_FACES = 64  # the longest are tried; a shorter one acts as a corner
_SHALLOW = 0.05  # the depth coordinate at which a face is tested for the full stress
_MAX_PAIRS = 200_000  # of a load and a point of a curve at a time, which bounds the memory


class FaceCurve(NamedTuple):
    model: Model  # with the reduced stress throughout, or with the full stress
    forces: Array  # (3, m)


class Face(NamedTuple):
    angle: float
    depth: Array  # (m,)
    curves: list[FaceCurve]  # both are needed, as the zone may narrow at some depths and not at others


@lru_cache(maxsize=64)
def flat_faces(model: Model) -> list[Face]:
    if model.general is model:
        return []
    full = model.at_full_stress
    angles, sides = face_angles(model.outline.hull)
    angles = angles[np.argsort(np.hypot(*sides.T))[-_MAX_FACES:]]
    has_full_stress = _is_like(model, full, angles, np.full(len(angles), _SHALLOW))
    faces = []
    for angle in angles[has_full_stress]:
        depth = scan_depths(model, angle)
        curves = [
            FaceCurve(each, design_forces(each, np.array([angle]), depth[None])[:, 0])
            for each in (model.general, full)
        ]
        faces.append(Face(float(angle), depth, curves))
    return faces


def _is_like(model: Model, other: Model, angle: Array, depth: Array) -> Array:
    """Whether two models give the same axial force in each state."""
    ours = design_forces(model, angle, depth[:, None])[0, :, 0]
    theirs = design_forces(other, angle, depth[:, None])[0, :, 0]
    size_of_surface = model.units.per_force / model.to_round[0, 0]  # along P
    rounding = 1e-12 * size_of_surface
    return np.isclose(ours, theirs, rtol=1e-12, atol=rounding)


def along_faces(model: Model, loads: Array) -> tuple[Array, Crossing]:
    """The positions of the loads whose neutral axis lies along a flat face, and their weakest crossings."""
    positions = [np.empty(0, np.intp)]
    found = [np.empty((3, 0))]  # rows of angle, depth and ratio
    for face in flat_faces(model):
        for curve in face.curves:
            near = np.flatnonzero(_off_curve(model, face.angle, curve.forces, loads) < _NEAR)
            for part in chunks(len(near), _MAX_PAIRS // len(face.depth)):
                position, depth, ratio = _roots(face, curve, loads, near[part])
                angle = np.full(len(position), face.angle)
                has_true_stress = _is_like(model, curve.model, angle, depth)
                positions.append(position[has_true_stress])
                found.append(np.array([angle, depth, ratio])[:, has_true_stress])
    position = np.concatenate(positions)
    angle, depth, ratio = np.hstack(found)

    highest_first = np.argsort(-ratio)
    _, first_of_load = np.unique(position[highest_first], return_index=True)
    weakest = highest_first[first_of_load]
    angle = angle[weakest]
    depth = depth[weakest]
    state = states(model, angle, model.planes(angle).c_at(depth[:, None]))
    crossing = Crossing(
        ratio=ratio[weakest],
        angle=angle,
        depth=depth,
        c=state["c"][:, 0],
        eps_t=state["eps_t"][:, 0],
        phi=state["phi"][:, 0],
    )
    return position[weakest], crossing


def _bearing_and_tilt(model: Model, angle: float, forces: Array) -> tuple[Array, Array]:
    """The bearing and the tilt of forces (P, Mx, My), in radians."""
    sin = np.sin(np.radians(angle))
    cos = np.cos(np.radians(angle))
    N, Qx, Qy = mapped(model.from_user, forces)
    arm = model.outline.size / 4  # so that moments and forces are of like size
    bending = (Qx * sin + Qy * cos) / arm
    sideways = (Qx * cos - Qy * sin) / arm
    return np.arctan2(N, bending), np.arctan2(sideways, np.hypot(N, bending))


def _off_curve(model: Model, angle: float, curve: Array, loads: Array) -> Array:
    """Roughly the angle from each load's ray to the curve."""
    curve_bearing, curve_tilt = _bearing_and_tilt(model, angle, curve)
    curve_bearing = np.maximum.accumulate(curve_bearing)  # interpolation needs it never to fall
    bearing, tilt = _bearing_and_tilt(model, angle, loads)
    to_the_side = abs(tilt - np.interp(bearing, curve_bearing, curve_tilt))
    beyond_the_ends = abs(bearing - bearing.clip(curve_bearing[0], curve_bearing[-1]))
    return to_the_side + beyond_the_ends


def _roots(face: Face, curve: FaceCurve, loads: Array, which: Array) -> tuple[Array, Array, Array]:
    """Every state of the curve that lies on the ray of one of those loads: its position, depth and ratio."""
    model = curve.model
    loads = loads[:, which]

    def bearing_of(forces: Array) -> Array:
        return _bearing_and_tilt(model, face.angle, forces)[0]

    def forces_at(depth: Array) -> Array:
        return design_forces(model, np.full(len(depth), face.angle), depth[:, None])[..., 0]

    bearing = bearing_of(loads)
    miss = bearing_of(curve.forces) - bearing[:, None]
    miss[abs(miss) < 1e-12] = 0
    ray, k = np.nonzero(miss[:, :-1] * miss[:, 1:] <= 0)
    depth = find_root(
        lambda depth, at: bearing_of(forces_at(depth)) - bearing[ray[at]],
        a=face.depth[k],
        b=face.depth[k + 1],
        fa=miss[ray, k],
        fb=miss[ray, k + 1],
        xtol=1e-12,
        ftol=1e-12,
    )
    # Resolve each state's design forces along its load's ray, in multiples of the load, and across the ray.
    strength, *across = times(frames(model, loads[:, ray]), model.from_user @ forces_at(depth))
    on_ray = np.hypot(*across) <= ON_RAY * strength
    return which[ray[on_ray]], depth[on_ray], 1 / strength[on_ray]
