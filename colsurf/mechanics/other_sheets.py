"""Where else a ray can cross, once it is known to cross one sheet and to meet no fold.

Near a step two sheets can overlap, and the ray then crosses both. On the other sheet the forces differ by the
step's jump, so the crossing lies a little to one side. The slopes at the known crossing say how far.

To reach another sheet, the crossing must be carried past the farthest of the steps that differ there, by that
step and those that are nearer. So the steps are taken nearest first, and their moves are added up. The last
step that the sum can reach fixes a patch that contains every such crossing. Most rays reach no step.
"""

import numpy as np

from colsurf.arrays import Array
from colsurf.mechanics.model import Model
from colsurf.mechanics.newton import Root, times
from colsurf.mechanics.patches import LINEAR, Patches
from colsurf.mechanics.planes import SQUASH

STEP_SAFETY = 2.0  # on how far a step can move a crossing, as the slopes change a little on the way


def other_sheets(model: Model, frame: Array, root: Root, cell: Array, which: Array) -> tuple[Patches, Array]:
    """The patches in which the rays `which` may cross other sheets; and the rays for which they cannot be
    trusted.

    The slopes at a crossing say nothing far off, or beyond a crease. `cell` is the size of each ray's cell.
    """
    patches = Patches(ray=which[:0], low=np.empty((2, 0)), size=np.empty((2, 0)))
    unsure = [which[:0]]
    if not model.steps:
        return patches, unsure[0]
    found = []
    for part in model.batches(len(which)):
        some, their_unsure = _of_batch(model, frame, root, cell, which[part])
        found.append(some)
        unsure.append(their_unsure)
    return patches.join(*found), np.concatenate(unsure)


def _of_batch(model: Model, frame: Array, root: Root, cell: Array, which: Array) -> tuple[Patches, Array]:
    """The last axis of the arrays runs over pairs of a ray and a step near its crossing."""
    near = model.steps.near(model.planes, *root.x[:, which])
    ray = which[near.state]
    first_of_ray = np.searchsorted(near.state, near.state)

    def summed(values: Array) -> Array:
        """The sum over this step and the nearer steps of the same ray."""
        running = values.cumsum(-1)
        return running - (running - values)[..., first_of_ray]

    # The move in angle and depth that makes up for taking each step, or for giving it back.
    jump = model.steps.jumps[:, near.step] * np.where(near.passed < 0, -1, 1)
    across = times(frame[1:].take(ray, axis=-1), jump)
    move = STEP_SAFETY * times(root.shift.take(ray, axis=-1), across)
    net_move = summed(move)
    max_move = summed(abs(move))

    # How far those moves can carry c past a step: as for the nearest step, and more as this one's slope
    # differs.
    nearest_slope = near.by_angle[first_of_ray]
    as_for_nearest = summed(abs(nearest_slope * move[0] + near.by_depth * move[1]))
    carried = as_for_nearest + abs(near.by_angle - nearest_slope) * max_move[0]
    reached = np.flatnonzero(abs(near.passed) <= carried)
    last = reached[np.flatnonzero(np.diff(near.state[reached], append=-1))]  # of each ray

    middle = root.x[:, ray[last]] + net_move[:, last] / 2
    half = max_move[:, last] / 2
    cell_size = cell[:, ray[last]]
    half += (half / cell_size).max(0) * cell_size / 2  # the way there need not be straight
    low = middle - half
    high = middle + half
    low[1] = low[1].clip(0, SQUASH)
    high[1] = high[1].clip(0, SQUASH)

    goes_far = (high - low > LINEAR * cell_size).any(0)
    reaches_crease = max_move[0] >= model.outline.from_crease(root.x[0, which])[near.state]
    unsure = np.concatenate([ray[last][goes_far], ray[reaches_crease]])
    return Patches(ray=ray[last], low=low, size=high - low), unsure
