"""The strain plane that balances a load.

That plane is where the body's potential energy has its minimum. So Newton's method is made to go always
downhill in energy, and it then settles only on a stable plane, from any start:

1. At the trial plane, compute the residual (the load less the section's forces) and the stiffness.
2. If the last step went well up the far side of the energy's valley, shorten that step and try again.
3. Otherwise take Newton's step, with each pivot made positive so that it leads downhill. Limit its length,
   so that it cannot jump over the peak of a concrete's curve.

A load is given up once its strains are far beyond their limits and still growing.
"""

import math

import numpy as np

from colsurf.arrays import Array, chunks, divide
from colsurf.mechanics.body import Body

TOLERANCE = 1e-8  # of the load, for the residual
_MIN_LOAD = 1e-3  # of the squash load: under this the tolerance would come near the rounding
_STEPS = 120  # most need under ten; a load near pure tension needs the curvature to grow many times over
_STRIDE = 0.0015  # of strain in one step, and half of what is there: less than the hump of any concrete law
_SOFTEST = 1e-9  # of the first stiffness: what is assumed where all has yielded or cracked
_LOST = 3.0  # times a strain limit: a plane that is still going outward from here will not come back
_CORNERS_WATCHED = 8  # for the stride; more would change it little


def balance(body: Body, loads: Array, start: Array, modes: Array | None = None) -> Array:
    """Planes (3, n) from `start`, or NaN where the residual does not close.

    With `modes` (k, 3, n), a plane moves only by those, and only the forces that work on them are balanced.
    """
    planes = np.empty(loads.shape)
    for part in chunks(loads.shape[1], body.batch):
        their_modes = None if modes is None else modes[..., part]
        planes[:, part] = _descend(body, loads[:, part], start[:, part], their_modes)
    return planes


def _descend(body: Body, loads: Array, trial: Array, modes: Array | None) -> Array:
    """The last axis of every array runs over the loads that are not yet finished."""
    weights = np.array([1, 1 / body.outline.size, 1 / body.outline.size])  # to compare moments with forces
    allowed: Array = TOLERANCE * (weights @ abs(loads) + _MIN_LOAD * body.strength)
    _, initial_stiffness = body.at_rest
    softest = _SOFTEST * initial_stiffness[0, 0] / weights[:, None] ** 2

    found = np.full(loads.shape, np.nan)
    active: Array = np.arange(loads.shape[1])
    base = trial  # where the last step began
    step: Array = np.zeros(trial.shape)
    # How fast the energy fell along that step, at its beginning.
    descent: Array = np.full(len(active), np.inf)
    strain_ratio: Array = np.full(len(active), np.inf)  # the worst strain there, over its limit
    for _ in range(_STEPS):
        forces, stiffness = body.resultants(trial)
        residual = loads - forces
        unbalanced = residual
        if modes is not None:
            unbalanced = (modes * residual).sum(1)
            stiffness = np.einsum("ain,ijn,bjn->abn", modes, stiffness, modes)
        done = weights[: len(unbalanced)] @ abs(unbalanced) <= allowed
        found[:, active[done]] = trial[:, done]
        if done.all():
            break
        goes_on = ~done

        ascent = -(residual * step).sum(0)  # how fast the energy rises at the end of the last step
        overshot = ascent > descent / 2
        new_step = _downhill(stiffness, unbalanced, softest)
        if modes is not None:
            new_step = (modes * new_step[:, None]).sum(0)
        if body.ends:
            new_step *= _within_stride(body, trial, new_step)
            previous_ratio = strain_ratio
            strain_ratio = np.where(overshot, strain_ratio, body.read(body.ends, trial).max(0))
            goes_on &= strain_ratio <= np.maximum(previous_ratio, _LOST)

        # A shortened step ends where the slope of the energy would be zero, if that slope were linear.
        shortening = np.clip(divide(descent, descent + ascent), 0.25, 0.75) if overshot.any() else 1.0
        base = np.where(overshot, base, trial)
        step = np.where(overshot, shortening * step, new_step)
        descent = np.where(overshot, shortening * descent, (residual * step).sum(0))
        if not goes_on.any():
            break
        if not goes_on.all():
            active, loads, allowed, base, step, descent, strain_ratio = (
                each[..., goes_on] for each in (active, loads, allowed, base, step, descent, strain_ratio)
            )
            modes = None if modes is None else modes[..., goes_on]
        trial = base + step
    return found


def _downhill(stiffness: Array, residual: Array, softest: Array) -> Array:
    """Newton's step, by Gaussian elimination with each pivot made positive."""
    size = len(residual)
    step = residual.copy()
    for j in range(size):
        stiffness[j, j] = np.maximum(abs(stiffness[j, j]), softest[j])
        for i in range(j + 1, size):
            multiplier = stiffness[i, j] / stiffness[j, j]
            stiffness[i, j + 1 :] -= multiplier * stiffness[j, j + 1 :]
            step[i] -= multiplier * step[j]
    for j in reversed(range(size)):
        known = (stiffness[j, j + 1 :] * step[j + 1 :]).sum(0)
        step[j] = (step[j] - known) / stiffness[j, j]
    return step


def _within_stride(body: Body, planes: Array, steps: Array) -> Array:
    """The fraction of each step that can be taken."""
    corners = body.corners[:: math.ceil(len(body.corners) / _CORNERS_WATCHED)]
    allowed = _STRIDE + abs(corners @ planes) / 2
    too_long_by = (abs(corners @ steps) / allowed).max(0)
    return 1 / np.maximum(too_long_by, 1)
