"""The few angles at which a section is stronger than `Model.general`.

A block that is reduced wherever it narrows keeps its full stress only while a flat face is at the extreme
fibre. The states there are single curves that stand proud of the surface, and few rays meet them.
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
_MOST_FACES = 64  # the longest are tried; a shorter one is as good as a corner


class Face(NamedTuple):
    angle: float
    depth: Array  # (m,)
    curves: list[
        tuple[Model, Array]
    ]  # with the reduced and the full stress: the model, and its forces (3, m)


@lru_cache(maxsize=64)
def flat_faces(model: Model) -> list[Face]:
    if model.general is model:
        return []
    full = model.at_full_stress
    angles, sides = face_angles(model.outline.hull)
    angles = angles[np.argsort(np.hypot(*sides.T))[-_MOST_FACES:]]
    faces = []
    for angle in angles[_is_like(model, full, angles, np.full(len(angles), 0.05))]:
        depth = scan_depths(model, angle)
        curves = [
            (each, design_forces(each, np.array([angle]), depth[None])[:, 0])
            for each in (model.general, full)
        ]
        faces.append(Face(float(angle), depth, curves))
    return faces


def _is_like(model: Model, other: Model, angle: Array, depth: Array) -> Array:
    ours, theirs = (design_forces(each, angle, depth[:, None])[0, :, 0] for each in (model, other))
    return np.isclose(ours, theirs, rtol=1e-12, atol=1e-12 / model.to_round[0, 0] * model.units.per_force)


def along_faces(model: Model, loads: Array) -> tuple[Array, Crossing]:
    """The loads whose neutral axis lies along a flat face, and their weakest crossings there."""
    found = [np.empty((4, 0))]
    for face in flat_faces(model):
        for variant, forces in face.curves:
            near = np.flatnonzero(_off_curve(model, face.angle, forces, loads) < _NEAR)
            parts = chunks(len(near), 200_000 // len(face.depth))
            roots = [_roots(variant, face, forces, loads, near[part]) for part in parts]
            load, depth, ratio = np.hstack([np.empty((3, 0)), *roots])
            angle = np.full(len(load), face.angle)
            found.append(np.array([load, angle, depth, ratio])[:, _is_like(model, variant, angle, depth)])
    load, angle, depth, ratio = np.hstack(found)
    order = np.argsort(-ratio)
    at = order[np.unique(load[order], return_index=True)[1]]
    state = states(model, angle[at], model.planes(angle[at]).c_at(depth[at, None]))
    rest = (state[name][:, 0] for name in ("c", "eps_t", "phi"))
    return load[at].astype(np.intp), Crossing(ratio[at], angle[at], depth[at], *rest)


def _seen(model: Model, angle: float, forces: Array) -> tuple[Array, Array]:
    """The bearing of (P, Mx, My) in the plane normal to the neutral axis, and its tilt out of that plane."""
    sin = np.sin(np.radians(angle))
    cos = np.cos(np.radians(angle))
    N, Qx, Qy = mapped(model.from_user, forces)
    arm = model.outline.size / 4
    bending = (Qx * sin + Qy * cos) / arm
    sideways = (Qx * cos - Qy * sin) / arm
    return np.arctan2(N, bending), np.arctan2(sideways, np.hypot(N, bending))


def _off_curve(model: Model, angle: float, curve: Array, loads: Array) -> Array:
    (bearings, tilts) = _seen(model, angle, curve)
    (bearing, tilt) = _seen(model, angle, loads)
    bearings = np.maximum.accumulate(bearings)
    return abs(tilt - np.interp(bearing, bearings, tilts)) + abs(bearing - bearing.clip(*bearings[[0, -1]]))


def _roots(model: Model, face: Face, curve: Array, loads: Array, which: Array) -> Array:
    """Every state of the curve that lies on the ray of one of those loads: the load, depth and ratio."""
    loads = loads[:, which]
    bearing = _seen(model, face.angle, loads)[0]
    miss = _seen(model, face.angle, curve)[0] - bearing[:, None]
    miss[abs(miss) < 1e-12] = 0
    ray, k = np.nonzero(miss[:, :-1] * miss[:, 1:] <= 0)

    def forces(depth: Array) -> Array:
        return design_forces(model, np.full(len(depth), face.angle), depth[:, None])[..., 0]

    ends = face.depth[k], face.depth[k + 1], miss[ray, k], miss[ray, k + 1]
    depth = find_root(
        lambda x, i: _seen(model, face.angle, forces(x))[0] - bearing[ray[i]], *ends, xtol=1e-12, ftol=1e-12
    )
    reach, *across = times(frames(model, loads[:, ray]), model.from_user @ forces(depth))
    on_ray = np.hypot(*across) <= ON_RAY * reach
    return np.array([which[ray[on_ray]], depth[on_ray], 1 / reach[on_ray]])
