"""Exact states: at a given depth, strain or axial force, and at the named control points."""

from functools import lru_cache

import numpy as np

from colsurf.arrays import Array, find_root, mapped
from colsurf.errors import InputError
from colsurf.geometry import Kernel, View
from colsurf.mechanics.model import Model
from colsurf.mechanics.planes import BALANCED, SQUASH
from colsurf.threads import one_thread

NOMINAL = ("Pn", "Mnx", "Mny")
DESIGN = ("Pr", "Mrx", "Mry")
VARIABLES = ("c", "eps_t", "phi", *NOMINAL, *DESIGN)
CONTROL_POINTS = (
    "max_compression",
    "axial_cap",
    "zero_tension",
    "half_yield",
    "balanced",
    "tension_controlled",
    "pure_bending",
    "max_tension",
)


@one_thread
def states(model: Model, angle: Array, c: Array, kernel: Kernel = View) -> dict[str, Array]:
    """Every variable of a state. angle (n,) and c (n, m) → (n, m) each"""
    out = np.empty((len(VARIABLES), *c.shape))
    out[0] = c
    for part in model.batches(*c.shape):
        planes = model.planes(angle[part])
        design, nominal = model.design_and_nominal(planes.at(c[part]), kernel)
        out[1, part] = planes.eps_t(c[part])
        out[2, part] = model.phi(planes, out[1, part], design[0])
        out[3:6, part] = mapped(model.to_user, nominal)
        out[6:9, part] = mapped(model.to_user, design) * out[2, part]
    return dict(zip(VARIABLES, out, strict=True))


def design_forces(model: Model, angle: Array, depth: Array) -> Array:
    """(Pr, Mrx, Mry) alone. angle (n,) and depth (n, m) → (3, n, m)"""
    out = np.empty((3, *depth.shape))
    for part in model.batches(*depth.shape):
        planes = model.planes(angle[part])
        c = planes.c_at(depth[part])
        forces = model.forces(planes.at(c))
        out[:, part] = mapped(model.to_user, forces) * model.phi(planes, planes.eps_t(c), forces[0])
    return out


def grid_states(model: Model, angle: Array, depth: Array, kernel: Kernel = View) -> dict[str, Array]:
    """`states` at angles (n,) and depths (m,). Of angles that the section makes alike, one is worked."""
    first, twin, maps = model.symmetry.fold(angle)
    found = states(model, angle[first], model.planes(angle[first]).c_at(depth[None]), kernel)
    every = {name: found[name][twin] for name in VARIABLES if name not in NOMINAL + DESIGN}
    for names in (NOMINAL, DESIGN):
        every |= zip(
            names, _unfolded(model, np.array([found[name] for name in names]), twin, maps), strict=True
        )
    return every


def grid_forces(model: Model, angle: Array, depth: Array) -> Array:
    """`design_forces` likewise."""
    first, twin, maps = model.symmetry.fold(angle)
    return _unfolded(
        model,
        design_forces(model, angle[first], np.broadcast_to(depth, (len(first), len(depth)))),
        twin,
        maps,
    )


def _unfolded(model: Model, forces: Array, twin: Array, maps: Array) -> Array:
    if forces.shape[1] == len(twin):
        return forces[:, twin]
    whole = np.pad(maps, ((0, 0), (1, 0), (1, 0)))
    whole[:, 0, 0] = 1
    return np.ascontiguousarray(
        (model.to_user @ whole @ model.from_user @ forces.swapaxes(0, 1)[twin]).swapaxes(0, 1)
    )


@lru_cache
def scan(ductile_depth: float) -> tuple[float, ...]:
    """Depths close enough to part the roots of a curve, and closer where φ bends it back."""
    return tuple(np.union1d(np.linspace(0, SQUASH, 49), np.linspace(ductile_depth, BALANCED, 9)).tolist())


def scan_depths(model: Model, angle: float) -> Array:
    """The same at one angle, with both sides of every step."""
    steps = np.unique(model.steps.depths(model.planes(np.array([angle]))).round(12))
    return np.union1d(scan(model.pivots.ductile_depth), np.add.outer(steps, [-1e-11, 1e-11]).clip(0, SQUASH))


def c_at_strain(model: Model, angle: Array, eps_t: Array) -> Array:
    """(n,) → (n,)"""
    pivots = model.pivots
    least = -pivots.eps_squash
    most = pivots.eps_ud or np.inf
    c = model.planes(angle).c_at_strain(eps_t[:, None])[:, 0]
    reached = (eps_t <= most) & (c >= 0) & np.isclose(model.planes(angle).eps_t(c[:, None])[:, 0], eps_t)
    if not reached.all():
        raise InputError(
            f"eps_t = {eps_t[~reached][0]:g} is never reached; it runs from {least:g} to {most:g}"
        )
    return c


@one_thread
def c_at_force(model: Model, angle: Array, P: Array) -> Array:
    """c at which the design axial force is P, or NaN. Of several, that of the least moment. (n,) → (n,)"""
    c = np.empty(len(P))
    for part in model.batches(len(P), 8):
        planes = model.planes(angle[part])
        nodes = np.tile(scan(model.pivots.ductile_depth), (len(planes.top), 1))
        depth = _weakest_root(model, angle[part], P[part], nodes)
        if model.steps:
            # P drops as the block passes a bar, so a second root can hide just beyond each nearby bar.
            steps = model.steps.depths(planes)
            near = np.take_along_axis(steps, np.argsort(abs(steps - depth[:, None]))[:, :12], axis=1)
            nodes = np.sort(np.clip(np.hstack([nodes, near - 1e-11, near + 1e-11]), 0, SQUASH))
            depth = _weakest_root(model, angle[part], P[part], nodes)
        c[part] = planes.c_at(depth[:, None])[:, 0]
    return c


def _weakest_root(model: Model, angle: Array, P: Array, nodes: Array) -> Array:
    Pr = design_forces(model, angle, nodes)[0]
    scale = np.ptp(Pr[0])
    miss = (Pr - P[:, None]) / scale
    miss[abs(miss) < 1e-13] = 0
    row, k = np.nonzero(miss[:, :-1] * miss[:, 1:] <= 0)

    def residual(depth: Array, which: Array) -> Array:
        return (design_forces(model, angle[row[which]], depth[:, None])[0, :, 0] - P[row[which]]) / scale

    ends = nodes[row, k], nodes[row, k + 1], miss[row, k], miss[row, k + 1]
    roots = find_root(residual, *ends, xtol=1e-14, ftol=1e-14)
    forces = design_forces(model, angle[row], roots[:, None])[..., 0]
    _, Qx, Qy = model.from_user @ forces
    moment = Qx * np.sin(np.radians(angle[row])) + Qy * np.cos(np.radians(angle[row]))
    order = np.argsort(-moment)
    order = order[abs(forces[0, order] - P[row[order]]) < 1e-10 * scale]  # a jump is not a root
    depth = np.full(len(P), np.nan)
    depth[row[order]] = roots[order]  # the last written is the least
    return depth


def control_depths(model: Model, angle: Array) -> Array:
    """c of each control point. (n,) → (n, 8)"""
    pivots = model.pivots
    planes = model.planes(angle)
    tension, squash = planes.c_at(np.array([[0, SQUASH]])).T
    cap = c_at_force(model, angle, np.full(len(angle), model.cap)) if np.isfinite(model.cap) else squash
    strains = planes.c_at_strain(np.array([[0, pivots.eps_ty / 2, pivots.eps_ty, pivots.eps_tc]]))
    bending = c_at_force(model, angle, np.zeros(len(angle)))
    return np.column_stack([squash, np.where(np.isnan(cap), squash, cap), strains, bending, tension])


def pole_forces(model: Model) -> Array:
    """(Pr, Mrx, Mry) in pure tension and in pure compression, (3, 2)."""
    return design_forces(model, np.zeros(1), np.array([[0, SQUASH]]))[:, 0]
