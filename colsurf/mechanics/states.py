"""Exact states: at a given depth, strain or axial force, and at the named control points."""

from functools import lru_cache

import numpy as np

from colsurf.arrays import Array, find_root, mapped
from colsurf.errors import InputError
from colsurf.geometry import Kernel, View
from colsurf.geometry.symmetry import Equivalents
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


_BESIDE_STEP = 1e-11  # of the depth coordinate: far enough that rounding cannot cross the step
_NEAREST_STEPS = 12  # to a root, beside which others are looked for; a farther one cannot move P so far


@one_thread
def states(model: Model, angle: Array, c: Array, kernel: Kernel = View) -> dict[str, Array]:
    """Every variable of a state. angle (n,) and c (n, m) → (n, m) each"""
    eps_t = np.empty(c.shape)
    phi = np.empty(c.shape)
    nominal = np.empty((3, *c.shape))
    design = np.empty((3, *c.shape))
    for part in model.batches(*c.shape):
        planes = model.planes(angle[part])
        factored, unfactored = model.design_and_nominal(planes.at(c[part]), kernel)
        eps_t[part] = planes.eps_t(c[part])
        phi[part] = model.phi(planes, eps_t[part], factored[0])
        nominal[:, part] = mapped(model.to_user, unfactored)
        design[:, part] = mapped(model.to_user, factored) * phi[part]
    found = {"c": np.array(c, dtype=float, order="C"), "eps_t": eps_t, "phi": phi}
    found.update(zip(NOMINAL, nominal, strict=True))
    found.update(zip(DESIGN, design, strict=True))
    return found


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
    """`states` at angles (n,) and depths (m,). Of angles that symmetry makes alike, one is computed."""
    alike = model.symmetry.equivalents(angle)
    distinct = angle[alike.distinct]
    found = states(model, distinct, model.planes(distinct).c_at(depth[None]), kernel)
    every = {name: found[name][alike.twin] for name in ("c", "eps_t", "phi")}
    for names in (NOMINAL, DESIGN):
        forces = np.array([found[name] for name in names])
        every.update(zip(names, _at_every_angle(model, forces, alike), strict=True))
    return every


def grid_forces(model: Model, angle: Array, depth: Array) -> Array:
    """`design_forces` at angles (n,) and depths (m,), with the same use of symmetry."""
    alike = model.symmetry.equivalents(angle)
    distinct = angle[alike.distinct]
    forces = design_forces(model, distinct, np.broadcast_to(depth, (len(distinct), len(depth))))
    return _at_every_angle(model, forces, alike)


@lru_cache
def scan(ductile_depth: float) -> tuple[float, ...]:
    """Depths close enough to part the roots of a curve, and closer where φ bends it back."""
    return tuple(np.union1d(np.linspace(0, SQUASH, 49), np.linspace(ductile_depth, BALANCED, 9)).tolist())


def _at_every_angle(model: Model, forces: Array, alike: Equivalents) -> Array:
    """From (P, Mx, My) at the distinct angles. (3, k, m) → (3, n, m)"""
    if len(alike.distinct) == len(alike.twin):
        return forces[:, alike.twin]
    maps = np.zeros((len(alike.twin), 3, 3))
    maps[:, 0, 0] = 1  # N is unchanged
    maps[:, 1:, 1:] = alike.maps
    by_angle = model.to_user @ maps @ model.from_user @ forces.swapaxes(0, 1)[alike.twin]
    return np.ascontiguousarray(by_angle.swapaxes(0, 1))


def scan_depths(model: Model, angle: float) -> Array:
    """`scan` at one angle, with both sides of every step."""
    steps = np.unique(model.steps.depths(model.planes(np.array([angle]))).round(12))
    beside_steps = np.add.outer(steps, [-_BESIDE_STEP, _BESIDE_STEP]).clip(0, SQUASH)
    return np.union1d(scan(model.pivots.ductile_depth), beside_steps)


def c_at_strain(model: Model, angle: Array, eps_t: Array) -> Array:
    """c at which the farthest bar has that strain. (n,) → (n,)"""
    lowest = -model.pivots.eps_squash
    highest = model.pivots.eps_ud or np.inf
    planes = model.planes(angle)
    c = planes.c_at_strain(eps_t[:, None])[:, 0]
    is_reached = (eps_t <= highest) & (c >= 0) & np.isclose(planes.eps_t(c[:, None])[:, 0], eps_t)
    if not is_reached.all():
        raise InputError(
            f"eps_t = {eps_t[~is_reached][0]:g} is never reached; it runs from {lowest:g} to {highest:g}"
        )
    return c


@one_thread
def c_at_force(model: Model, angle: Array, P: Array) -> Array:
    """c at which the design axial force is P, or NaN. Of several, that of the smallest moment. (n,) → (n,)"""
    c = np.empty(len(P))
    for part in model.batches(len(P), 8):
        planes = model.planes(angle[part])
        nodes = np.tile(scan(model.pivots.ductile_depth), (len(planes.top), 1))
        depth = _weakest_root(model, angle[part], P[part], nodes)
        if model.steps:
            # P drops as the block passes a bar, so a second root can hide just beyond each nearby bar.
            steps = model.steps.depths(planes)
            nearest_first = np.argsort(abs(steps - depth[:, None]))
            near = np.take_along_axis(steps, nearest_first[:, :_NEAREST_STEPS], axis=1)
            nodes = np.hstack([nodes, near - _BESIDE_STEP, near + _BESIDE_STEP])
            depth = _weakest_root(model, angle[part], P[part], np.sort(nodes.clip(0, SQUASH)))
        c[part] = planes.c_at(depth[:, None])[:, 0]
    return c


def _weakest_root(model: Model, angle: Array, P: Array, nodes: Array) -> Array:
    """Solve for P between each pair of depths (n, m) that bracket it, and keep the one of smallest moment."""
    Pr = design_forces(model, angle, nodes)[0]
    scale = np.ptp(Pr[0])
    miss = (Pr - P[:, None]) / scale
    miss[abs(miss) < 1e-13] = 0
    row, k = np.nonzero(miss[:, :-1] * miss[:, 1:] <= 0)

    def residual(depth: Array, which: Array) -> Array:
        Pr = design_forces(model, angle[row[which]], depth[:, None])[0, :, 0]
        return (Pr - P[row[which]]) / scale

    roots = find_root(
        residual, nodes[row, k], nodes[row, k + 1], miss[row, k], miss[row, k + 1], xtol=1e-14, ftol=1e-14
    )
    forces = design_forces(model, angle[row], roots[:, None])[..., 0]
    is_true_root = abs(forces[0] - P[row]) < 1e-10 * scale  # and not a jump
    _, Qx, Qy = model.from_user @ forces
    moment = Qx * np.sin(np.radians(angle[row])) + Qy * np.cos(np.radians(angle[row]))

    order = np.argsort(-moment)
    order = order[is_true_root[order]]
    depth = np.full(len(P), np.nan)
    depth[row[order]] = roots[order]  # the last written has the smallest moment
    return depth


def control_depths(model: Model, angle: Array) -> Array:
    """c of each of the `CONTROL_POINTS`. (n,) → (n, 8)"""
    pivots = model.pivots
    planes = model.planes(angle)
    tension, squash = planes.c_at(np.array([[0, SQUASH]])).T
    cap = squash
    if np.isfinite(model.cap):
        cap = c_at_force(model, angle, np.full(len(angle), model.cap))
        cap = np.where(np.isnan(cap), squash, cap)
    by_strain = planes.c_at_strain(np.array([[0, pivots.eps_ty / 2, pivots.eps_ty, pivots.eps_tc]]))
    bending = c_at_force(model, angle, np.zeros(len(angle)))
    return np.column_stack([squash, cap, by_strain, bending, tension])


def pole_forces(model: Model) -> Array:
    """(Pr, Mrx, Mry) in pure tension and in pure compression, (3, 2)."""
    return design_forces(model, np.zeros(1), np.array([[0, SQUASH]]))[:, 0]
