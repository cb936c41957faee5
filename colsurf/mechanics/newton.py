"""One crossing of a ray, from a start near it.

The unknowns are the angle and the depth. The two equations say that the forces have no part across the ray.
φ scales a state along its own ray, so it plays no part in the search, and comes in afterwards.
"""

from typing import NamedTuple

import numpy as np

from colsurf.arrays import Array, divide
from colsurf.mechanics.model import Model
from colsurf.mechanics.planes import SQUASH

ON_RAY = 1e-9  # radians between the ray and the state, with the surface scaled to be round
TRIES = 12  # from a start within a grid cell about six are needed; the search takes what is left


class Start(NamedTuple):
    """Where the search for each crossing begins. The last axis of every array runs over rays."""

    x: Array  # (2, n): angle and depth
    size: Array  # (2, n): the range of angle and of depth in the patch that x lies in
    slopes: Array  # (3, 2, n): how much the forces change across that patch, in angle and in depth

    def take(self, which: Array) -> "Start":
        return Start(*(array[..., which] for array in self))


class Root(NamedTuple):
    x: Array
    reach: Array  # the state over the load, before φ; NaN where none was found
    sheet: Array  # (3, n): the sum of the steps taken
    shift: Array  # (2, 2, n): how x changes with the parts of the forces across the ray

    @classmethod
    def unknown(cls, start: Start) -> "Root":
        n = start.x.shape[1]
        return cls(start.x.copy(), np.full(n, np.nan), np.zeros((3, n)), np.zeros((2, 2, n)))

    def take(self, which: Array) -> "Root":
        return Root(*(array.take(which, axis=-1) for array in self))

    def put(self, which: Array, other: "Root") -> None:
        for mine, theirs in zip(self, other, strict=True):
            mine[..., which] = theirs


def frames(model: Model, loads: Array) -> Array:
    """For each load, the map (3, 3, n) from forces to their parts along and across it, per unit of load."""
    ray = model.to_round @ model.from_user @ loads
    length = np.linalg.norm(ray, axis=0)
    ray = ray / length
    # Two unit vectors across the ray, by a formula that is stable in every direction (Duff and others, 2017).
    p, x, y = ray
    sign = np.copysign(1, p)
    k = -1 / (sign + p)
    first = [-sign * x, 1 + sign * k * x * x, sign * k * x * y]
    second = [-y, k * x * y, sign + k * y * y]
    axes = np.array([ray, first, second]) / length
    return model.to_round.T @ axes


def times(matrices: Array, vectors: Array) -> Array:
    """Each of n matrices (i, j, n) times its own vector (j, n)."""
    return np.einsum("ijn,jn->in", matrices, vectors)


def inverse(matrices: Array) -> Array:
    """The inverses of 2 × 2 matrices (2, 2, n). Where a patch has collapsed to a line, the pseudo-inverse."""
    (a, b), (c, d) = matrices
    determinant = a * d - b * c
    size = a * a + b * b + c * c + d * d
    damping = 1e-16 * size
    numerator = np.array([[d, -b], [-c, a]]) * determinant + matrices.swapaxes(0, 1) * damping
    return numerator / (determinant**2 + damping * size + 1e-200)


def evaluate(model: Model, x: Array, sheet: Array | None) -> tuple[Array, Array]:
    """The smooth forces at each x, and the sheet there unless one is given."""
    smooth = np.zeros((3, x.shape[1]))
    taken = np.zeros((3, x.shape[1]))
    for part in model.batches(x.shape[1]):
        plane = model.planes(x[0, part]).at_depth(x[1, part, None])
        smooth[:, part] = model.smooth_forces(plane)[..., 0]
        if sheet is None and model.steps:
            taken[:, part] = model.steps.total(plane)[..., 0]
    return smooth, (taken if sheet is None else sheet)


def sheet_at(model: Model, x: Array) -> Array:
    """The sum of the steps taken at each x."""
    taken = np.zeros((3, x.shape[1]))
    if not model.steps:
        return taken
    for part in model.batches(x.shape[1]):
        plane = model.planes(x[0, part]).at_depth(x[1, part, None])
        taken[:, part] = model.steps.total(plane)[..., 0]
    return taken


def newton(model: Model, frame: Array, start: Start, sheet: Array | None = None) -> Root:
    """Newton's method with Broyden's updates. With a `sheet` it keeps to that, even beyond its steps."""
    n = start.x.shape[1]
    root = Root.unknown(start)
    going = np.arange(n)  # the last axis of every array below runs over these rays
    x = start.x
    size = start.size
    # `shift` takes a change in the forces across the ray to the move that makes it, counted in patches.
    shift = inverse(np.einsum("ijn,jkn->ikn", frame[1:], start.slopes))
    move = np.zeros((2, n))
    previous = np.zeros((3, n))
    for attempt in range(TRIES):
        smooth, taken = evaluate(model, x, None if sheet is None else sheet[:, going])
        parts = times(frame, smooth + taken)
        reach = parts[0]
        across = parts[1:]
        if attempt:  # learn from the smooth forces alone, as a step says nothing of their slope
            shift = _corrected(shift, move, times(frame[1:], smooth - previous))

        done = np.hypot(*across) <= ON_RAY * reach
        if done.any():
            reached = Root(x=x, reach=reach, sheet=taken, shift=shift * size[:, None])
            root.put(going[done], reached.take(np.flatnonzero(done)))
            left = np.flatnonzero(~done)
            going, frame, x, size, shift, smooth, across = (
                array.take(left, axis=-1) for array in (going, frame, x, size, shift, smooth, across)
            )
        if not going.size:
            break

        move = -times(shift, across)
        move /= np.maximum(abs(move).max(0), 1)  # the slopes are valid for about one patch
        moved = x + move * size
        moved[1] = moved[1].clip(0, SQUASH)
        move = (moved - x) / size
        x = moved
        previous = smooth
    return root


def _corrected(shift: Array, move: Array, change: Array) -> Array:
    """Broyden's update: the smallest correction by which `shift` takes the last `change` to its `move`."""
    expected = times(shift, change)
    row = np.einsum("in,ijn->jn", move, shift) * divide(1, (move * expected).sum(0))
    return shift + (move - expected)[:, None] * row
