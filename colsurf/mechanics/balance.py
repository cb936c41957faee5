"""The strain plane that balances a load.

It is where the body's potential energy is least. So Newton's method is made to go always downhill, and
it then settles only on a stable plane, from any start.
"""

import numpy as np

from colsurf.arrays import Array, chunks, divide
from colsurf.mechanics.body import Body

TOLERANCE = 1e-8  # of the load, for the residual
_LEAST_LOAD = 1e-3  # of the squash load: under this the tolerance would come near the rounding
_STEPS = 120  # most need under ten; a load near pure tension needs the curvature to grow many times over
_STRIDE = 0.0015  # of strain in one step, and half of what is there: less than the hump of any concrete law
_SOFTEST = 1e-9  # of the first stiffness: what is assumed where all has yielded or cracked
_LOST = 3.0  # times a strain limit: still going from here, it will not come back


def balance(body: Body, loads: Array, start: Array, modes: Array | None = None) -> Array:
    """Planes (3, n) from `start`, or NaN where the residual does not close.

    With `modes` (k, 3, n), a plane moves only by those, and only the forces that work on them are balanced.
    """
    planes = np.empty(loads.shape)
    for part in chunks(loads.shape[1], body.batch):
        planes[:, part] = _descend(
            body, loads[:, part], start[:, part], None if modes is None else modes[..., part]
        )
    return planes


def _descend(body: Body, loads: Array, trial: Array, modes: Array | None) -> Array:
    weights = np.array([1, 1 / body.outline.size, 1 / body.outline.size])
    found = np.full(loads.shape, np.nan)
    at = np.arange(loads.shape[1])
    allowed = TOLERANCE * (weights @ abs(loads) + _LEAST_LOAD * body.strength)
    softest = _SOFTEST * body.at_rest[1][0, 0] / weights[:, None] ** 2
    base = trial
    step = 0 * trial
    descent = np.full(len(at), np.inf)
    used = np.full(len(at), np.inf)
    for _ in range(_STEPS):
        forces, stiffness = body.resultants(trial)
        residual = working = loads - forces
        if modes is not None:
            working = (modes * residual).sum(1)
            stiffness = np.einsum("ain,ijn,bjn->abn", modes, stiffness, modes)
        done = weights[: len(working)] @ abs(working) <= allowed
        found[:, at[done]] = trial[:, done]
        if done.all():
            break
        onward = _downhill(stiffness, working, softest)
        onward = onward if modes is None else (modes * onward[:, None]).sum(0)
        going = ~done
        # A step that has gone well up the far side of the valley is cut back toward its floor.
        ascent = -(residual * step).sum(0)
        back = ascent > descent / 2
        if body.ends:
            onward *= _within_stride(body, trial, onward)
            before = used
            used = np.where(back, used, body.read(body.ends, trial).max(0))
            going &= used <= np.maximum(before, _LOST)
        cut = np.clip(divide(descent, descent + ascent), 0.25, 0.75) if back.any() else 1.0
        base = np.where(back, base, trial)
        step = np.where(back, cut * step, onward)
        descent = np.where(back, cut * descent, (residual * step).sum(0))
        if not going.all():
            if not going.any():
                break
            at, loads, allowed, base, step, descent, used = (
                each[..., going] for each in (at, loads, allowed, base, step, descent, used)
            )
            modes = None if modes is None else modes[..., going]
        trial = base + step
    return found


def _downhill(stiffness: Array, residual: Array, softest: Array) -> Array:
    """Newton's step, by elimination with each pivot made positive."""
    size = len(residual)
    step = residual.copy()
    for j in range(size):
        stiffness[j, j] = np.maximum(abs(stiffness[j, j]), softest[j])
        for i in range(j + 1, size):
            share = stiffness[i, j] / stiffness[j, j]
            stiffness[i, j + 1 :] -= share * stiffness[j, j + 1 :]
            step[i] -= share * step[j]
    for j in reversed(range(size)):
        step[j] = (step[j] - (stiffness[j, j + 1 :] * step[j + 1 :]).sum(0)) / stiffness[j, j]
    return step


def _within_stride(body: Body, planes: Array, steps: Array) -> Array:
    """The share of each step that can be taken."""
    corners = body.corners[:: -(-len(body.corners) // 8)]
    return 1 / np.maximum((abs(corners @ steps) / (_STRIDE + abs(corners @ planes) / 2)).max(0), 1)
