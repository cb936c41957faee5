"""The sheets of the surface that a patch of (angle, depth) can contain.

A step is open in a patch if some states there have taken it and others have not. A patch with k open steps
can contain 2^k sheets, and each gets an entry. A patch with too many gets one entry for all of them. That
entry takes half of each open step, and lists those steps as loose, so that its bounds can allow for them.
"""

from typing import NamedTuple

import numpy as np

from colsurf.arrays import Array, expanded, starts_of
from colsurf.materials.law import Plane
from colsurf.mechanics.steps import Steps

SAFETY = 1.5  # on the second differences over a patch, for functions that bend both ways
_MAX_OPEN = 4  # steps in a patch whose 16 sheets are still tried one by one


class Sheets(NamedTuple):
    """The last axis of the first three arrays runs over the entries."""

    patch: Array
    total: Array  # (3, k): the sum of the steps taken
    known: Array  # whether the entry is one sheet, and does not stand for many
    loose_entry: Array  # these two pair each entry that stands for many with each of its open steps
    loose_step: Array


def sheets_of(steps: Steps, plane: Plane) -> Sheets:
    """`plane` has three angles and three depths for each patch."""
    n = len(plane.c) // 3
    is_taken, is_open = _taken_and_open(steps, plane)
    patch_of_open, open_step = np.nonzero(is_open.T)
    open_count = np.bincount(patch_of_open, minlength=n)
    has_few = open_count <= _MAX_OPEN
    entry_count = np.where(has_few, 2 ** np.minimum(open_count, _MAX_OPEN), 1)
    patch = np.repeat(np.arange(n), entry_count)

    # Pair each open step with each entry of its patch. Bit k of an entry's number within its patch says
    # whether it takes the patch's open step number k.
    pair, number = expanded(entry_count[patch_of_open])
    _, rank_in_patch = expanded(open_count)
    bit = rank_in_patch.clip(0, _MAX_OPEN)[pair]
    home = patch_of_open[pair]
    step = open_step[pair]
    entry = starts_of(entry_count)[home] + number
    is_loose = ~has_few[home]
    fraction_taken = np.where(is_loose, 0.5, (number >> bit) & 1)

    added = steps.jumps[:, step] * fraction_taken
    of_open_steps = [np.bincount(entry, component, len(patch)) for component in added]
    return Sheets(
        patch=patch,
        total=(steps.jumps @ is_taken)[:, patch] + of_open_steps,
        known=has_few[patch],
        loose_entry=entry[is_loose],
        loose_step=step[is_loose],
    )


def _taken_and_open(steps: Steps, plane: Plane) -> tuple[Array, Array]:
    """For each step and patch: whether all the patch's states take it, and whether only some may."""
    n = len(plane.c) // 3
    c_of_step = (plane.depths(steps.arms)[..., 0] / steps.edge[:, None]).reshape(len(steps.edge), 3, n)
    beyond_every_step = 2 * c_of_step.max(initial=1)  # in place of a c that may be infinite
    c = np.minimum(plane.c, beyond_every_step).reshape(3, n, 3)

    # By how much c has passed each step, at the three angles: on the shallow side, and on the deep side.
    shallow = c[..., 0] - c_of_step
    deep = c[..., 2] - c_of_step
    is_taken = shallow.min(1) - _stray(shallow) >= 0
    may_be_taken = deep.max(1) + _stray(deep) >= 0
    return is_taken, may_be_taken & ~is_taken


def _stray(values: Array) -> Array:
    """How far a function can stray from the range of its values (k, 3, n) at three angles."""
    first, middle, last = values.swapaxes(0, 1)
    return SAFETY * abs(first + last - 2 * middle)
