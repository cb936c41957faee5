"""Tables over all directions from the origin, for looking things up by a load's ray.

The bins lie on the six faces of a cube. A unit vector goes to the face of its largest component, at the
place that its other two components give.
"""

import numpy as np

from colsurf.arrays import Array

_SIDE = 80  # bins along a face: about a degree each, which is near the size of a grid cell
_EDGE = 2**-0.5
_CORNER = 3**-0.5  # the other components are never more, and the largest never less


def _place(component: Array) -> Array:
    return ((component + _EDGE) * (_SIDE / (2 * _EDGE))).clip(0, _SIDE - 0.5).astype(np.int32)


def bin_of(rays: Array) -> Array:
    """Unit vectors (3, n) → (n,)"""
    p, x, y = rays
    size = abs(rays)
    on_p = size[0] >= np.maximum(size[1], size[2])
    on_y = size[2] > np.maximum(size[0], size[1])
    largest = np.where(on_p, p, np.where(on_y, y, x))
    face = 2 * (1 + on_y.view(np.int8) - on_p.view(np.int8)).astype(np.int32) + (largest < 0)
    return (face * _SIDE + _place(np.where(on_p, x, p))) * _SIDE + _place(np.where(on_y, x, y))


def bin_of_one(*ray: float) -> int:
    """The same for one unit vector, in plain floats."""
    axis = max(range(3), key=lambda k: abs(ray[k]))
    row, column = (
        int(min(max((ray[k] + _EDGE) * (_SIDE / (2 * _EDGE)), 0), _SIDE - 0.5)) for k in range(3) if k != axis
    )
    return ((2 * axis + (ray[axis] < 0)) * _SIDE + row) * _SIDE + column


def touched(low: Array, high: Array) -> Array:
    """For each bin, whether any of some boxes (3, k) of unit vectors reaches into it."""
    first = _place(low)
    last = _place(high) + 1
    corners = []
    for axis, (row, column) in enumerate(((1, 2), (0, 2), (0, 1))):
        for side, reaches in enumerate((high[axis] >= _CORNER, low[axis] <= -_CORNER)):
            on = np.flatnonzero(reaches)
            rows = [
                ((2 * axis + side) * (_SIDE + 1) + end[row].take(on)) * (_SIDE + 1) for end in (first, last)
            ]
            left = first[column].take(on)
            right = last[column].take(on)
            corners.append([[rows[0] + left, rows[1] + right], [rows[0] + right, rows[1] + left]])
    # Mark the corners of each rectangle, and running sums fill it in.
    plus, minus = (
        np.bincount(each.ravel(), None, 6 * (_SIDE + 1) ** 2) for each in np.concatenate(corners, axis=2)
    )
    return ((plus - minus).reshape(6, _SIDE + 1, _SIDE + 1).cumsum(1).cumsum(2)[:, :-1, :-1] > 0).ravel()


def nearest(rays: Array, labels: Array) -> Array:
    """For each bin the label of a ray in or near it. Of several, the last."""
    table = np.full((6 * _SIDE, _SIDE), -1, dtype=np.int32)
    table.ravel()[bin_of(rays)] = labels
    # An empty bin takes from the nearest full one in its row, and an empty row from the nearest row.
    table = np.take_along_axis(table, _nearest_full(table >= 0), axis=1)
    return table[_nearest_full(table[:, 0] >= 0)].ravel()


def _nearest_full(full: Array) -> Array:
    at = np.arange(full.shape[-1], dtype=np.int16)
    before = np.maximum.accumulate(np.where(full, at, -len(at)), axis=-1)
    after = np.minimum.accumulate(np.where(full, at, 2 * len(at))[..., ::-1], axis=-1)[..., ::-1]
    return np.where(at - before <= after - at, before, after).clip(0, len(at) - 1)
