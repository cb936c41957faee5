"""A second try at the crossings that `newton` misses near pure tension.

Beside that pole, the forces change as much within a hundredth of a cell as over all the rest of it, so the
slopes of the cell mislead. Here the slopes are measured afresh at each point. The move that they suggest is
tried at several lengths in one call, and the point that comes nearest to the ray is kept.
"""

import numpy as np

from colsurf.arrays import Array, divide
from colsurf.mechanics.model import Model
from colsurf.mechanics.newton import ON_RAY, Root, Start, evaluate, inverse, times
from colsurf.mechanics.planes import SQUASH

# The depth coordinate up to which this is tried. Deeper, a miss is often the only sign of a fold too slight
# for the grid to show, so the whole search is wanted.
NEAR_TENSION = 0.1  # c is then a tenth of its value at balance
_TURNS = 25  # a load within 0.1 mm of pure tension needs about fifteen; the search takes what is left
# Of the suggested move. It mostly overshoots, and by up to a hundred times beside a crease.
_LENGTHS = np.array([2, 1, 0.7, 0.5, 0.3, 0.1, 0.03, 0.01])[:, None]
_LONGEST = 4  # cells; a longer move comes from slopes that have all but vanished
_NUDGE = 1e-6  # of a cell, over which a slope is measured
_NUDGES = _NUDGE * np.array([[0, 1, 0], [0, 0, 1]])[:, :, None, None]  # none, in angle, and in depth


def descend(model: Model, frame: Array, start: Start) -> Root:
    """Find the crossings, with the arguments of `newton`.

    The last axis of every array runs over the rays that are still going.
    """
    root = Root.unknown(start)
    going = np.arange(start.x.shape[1])
    trials = start.x[:, None]
    last_miss = np.full(len(going), np.inf)
    for _ in range(_TURNS):
        size = start.size[:, going]
        # By coordinate, nudge, trial and ray. The forces have a component in place of the coordinate.
        points = trials[:, None] + _NUDGES * size[:, None, None]
        smooth, taken = np.reshape(evaluate(model, points.reshape(2, -1), None), (2, 3, *points.shape[1:]))
        parts = np.einsum("ijn,jkn->ikn", frame[..., going], smooth[:, 0] + taken[:, 0])
        misses = divide(np.hypot(parts[1], parts[2]), np.maximum(parts[0], 0), np.inf)

        # An index that takes, from the last two axes, each ray's nearest trial.
        nearest = (..., misses.argmin(0), np.arange(len(going)))
        x = trials[nearest]
        miss = misses[nearest]
        reach, *across = parts[nearest]
        slopes = (smooth[:, 1:] - smooth[:, :1])[nearest] / _NUDGE
        shift = inverse(np.einsum("ijn,jkn->ikn", frame[1:, :, going], slopes))
        is_done = (miss <= ON_RAY) & (x[1] < NEAR_TENSION)
        found = Root(x=x, reach=reach, sheet=taken[:, 0][nearest], shift=shift * size[:, None])
        root.put(going[is_done], found.take(np.flatnonzero(is_done)))

        move = -times(shift, np.array(across))
        move /= np.maximum(abs(move).max(0) / _LONGEST, 1)
        trials = x[:, None] + _LENGTHS * (move * size)[:, None]
        trials[1] = trials[1].clip(x[1] / 2, SQUASH)  # at the pole itself there would be no slopes
        goes_on = (miss > ON_RAY) & (miss < last_miss)
        if not goes_on.any():
            break
        going = going[goes_on]
        trials = trials[..., goes_on]
        last_miss = miss[goes_on]
    return root
