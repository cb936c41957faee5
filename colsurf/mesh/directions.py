"""Tables over all directions from the origin, for looking things up by a load's ray.

The bins lie on the six faces of a cube. A unit vector goes to the face of its largest component, at the row
and column that its other two components give. Face 2k is where component k is positive, and 2k + 1 where it
is negative.
"""

import numpy as np

from colsurf.arrays import Array

_SIDE = 80  # bins along a face: about a degree each, which is near the size of a grid cell
_MAX_OTHER = 2**-0.5  # of a unit vector's two smaller components
_MIN_LARGEST = 3**-0.5  # of its largest component
_BINS_PER_UNIT = _SIDE / (2 * _MAX_OTHER)
_OTHER_AXES = ((1, 2), (0, 2), (0, 1))  # which give the row and the column, on each axis's faces


def _place(component: Array) -> Array:
    return ((component + _MAX_OTHER) * _BINS_PER_UNIT).clip(0, _SIDE - 0.5).astype(np.int32)


def bin_of(rays: Array) -> Array:
    """Unit vectors (3, n) → (n,)"""
    p, x, y = rays
    size_p, size_x, size_y = abs(rays)
    on_p = size_p >= np.maximum(size_x, size_y)
    on_y = size_y > np.maximum(size_p, size_x)
    axis = (1 + on_y.view(np.int8) - on_p.view(np.int8)).astype(np.int32)  # 0 for p, 1 for x, 2 for y
    x_or_y = np.where(on_y, y, x)
    largest = np.where(on_p, p, x_or_y)
    face = 2 * axis + (largest < 0)
    row = _place(np.where(on_p, x, p))
    column = _place(np.where(on_y, x, y))
    return (face * _SIDE + row) * _SIDE + column


def bin_of_one(*ray: float) -> int:
    """`bin_of` for one unit vector, in plain floats."""

    def place(component: float) -> int:
        return int(min(max((component + _MAX_OTHER) * _BINS_PER_UNIT, 0), _SIDE - 0.5))

    axis = max(range(3), key=lambda k: abs(ray[k]))
    face = 2 * axis + (ray[axis] < 0)
    row_axis, column_axis = _OTHER_AXES[axis]
    return (face * _SIDE + place(ray[row_axis])) * _SIDE + place(ray[column_axis])


def touched(low: Array, high: Array) -> Array:
    """For each bin, whether any of some boxes (3, k) of unit vectors reaches into it.

    On each face that it reaches, a box covers a rectangle of bins. Two opposite corners of that are marked
    +1, and the other two -1. Running sums along the rows and the columns then fill it in.
    """
    first = _place(low)
    end = _place(high) + 1
    side = _SIDE + 1  # with room for the marks just beyond the last bin
    plus = []
    minus = []
    for axis, (row_axis, column_axis) in enumerate(_OTHER_AXES):
        reaches = {2 * axis: high[axis] >= _MIN_LARGEST, 2 * axis + 1: low[axis] <= -_MIN_LARGEST}
        for face, is_on_face in reaches.items():
            box = np.flatnonzero(is_on_face)
            top = (face * side + first[row_axis].take(box)) * side
            bottom = (face * side + end[row_axis].take(box)) * side
            left = first[column_axis].take(box)
            right = end[column_axis].take(box)
            plus += [top + left, bottom + right]
            minus += [top + right, bottom + left]
    marks = np.bincount(np.concatenate(plus), minlength=6 * side**2)
    marks -= np.bincount(np.concatenate(minus), minlength=6 * side**2)
    boxes_in_bin = marks.reshape(6, side, side).cumsum(1).cumsum(2)
    return (boxes_in_bin[:, :-1, :-1] > 0).ravel()


def nearest(rays: Array, labels: Array) -> Array:
    """For each bin the label of a ray in or near it. Of several, the last."""
    table = np.full((6 * _SIDE, _SIDE), -1, dtype=np.int32)
    table.ravel()[bin_of(rays)] = labels
    # An empty bin takes from the nearest full one in its row, and an empty row from the nearest row.
    table = np.take_along_axis(table, _nearest_full(table >= 0), axis=1)
    return table[_nearest_full(table[:, 0] >= 0)].ravel()


def _nearest_full(is_full: Array) -> Array:
    """For each place along the last axis, the nearest place that is full."""
    count = is_full.shape[-1]
    place = np.arange(count, dtype=np.int16)
    before = np.maximum.accumulate(np.where(is_full, place, -count), axis=-1)
    backward = np.where(is_full, place, 2 * count)[..., ::-1]
    after = np.minimum.accumulate(backward, axis=-1)[..., ::-1]
    return np.where(place - before <= after - place, before, after).clip(0, count - 1)
