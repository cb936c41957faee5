"""The rotations and the mirror that leave a figure unchanged, so that a few angles give all the rest."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from colsurf.arrays import Array

_SAME = 1e-11  # of the figure's size: only rounding may differ, as the results are to be exact
_MIRRORS = (0, 90, 45, 135)
_MAX_TURNS = 96
# Points are sorted along this direction, with this weight on their labels. Both are chosen to be odd
# enough that no two points of a real drawing tie.
_SORT_DIRECTION = np.exp(0.7j)
_LABEL_WEIGHT = 0.318


class Equivalents(NamedTuple):
    """How the results at a few angles give those at n angles."""

    distinct: Array  # the positions of the few
    twin: Array  # (n,): for each angle, which of the few is like it
    maps: Array  # (n, 2, 2): each takes (x, y) at the twin's angle to the like place at the angle itself


class Symmetry(NamedTuple):
    turns: int = 1  # the figure is unchanged by a rotation of 360° over this
    mirror: float | None = None  # an angle about which the others are alike in pairs

    def equivalents(self, angle: Array) -> Equivalents:
        period = 360 / self.turns
        within = (angle - (self.mirror or 0)) % period
        is_mirrored = (within > period / 2) & (self.mirror is not None)
        key = np.where(is_mirrored, period - within, within).round(9) % round(period, 9)
        _, distinct, twin = np.unique(key, return_index=True, return_inverse=True)

        # Like places have the same (u, v) in the axes of their own angles, with u reversed by a mirror.
        radians = np.radians(angle)
        v = np.column_stack([np.sin(radians), np.cos(radians)])
        u = v[:, ::-1] * [1, -1] * np.where(is_mirrored, -1, 1)[:, None]
        source = distinct[twin]
        maps = v[:, :, None] * v[source, None] + u[:, :, None] * u[source, None]
        return Equivalents(distinct, twin, maps)


def symmetry_of(groups: Sequence[tuple[Array, Array | float]]) -> Symmetry:
    """The symmetry of all the groups about the origin.

    Each group is points (k, 2) and their labels, and must map onto itself.
    """
    points = np.concatenate([xy @ [1j, 1] for xy, _ in groups])  # so that a point's argument is its angle
    points /= abs(points).max()
    labels_by_group = []
    for number, (xy, label) in enumerate(groups):
        up_to_one = np.broadcast_to(label / np.max(label), len(xy))
        labels_by_group.append(3 * number + up_to_one)  # so that no two groups share a label
    labels = np.concatenate(labels_by_group)

    def in_order(moved: Array) -> Array:
        order = np.argsort((moved * _SORT_DIRECTION).real + _LABEL_WEIGHT * labels)
        return np.array([moved[order], labels[order]])

    unmoved = in_order(points)

    def is_unchanged(moved: Array) -> bool:
        return bool(abs(in_order(moved) - unmoved).max() < _SAME)

    # Under n rotations, the points off the origin come in sets of n with one label.
    _, counts = np.unique(labels[abs(points) > _SAME].round(9), return_counts=True)
    common = math.gcd(*counts.tolist())
    possible = [n for n in range(min(common, _MAX_TURNS), 1, -1) if common % n == 0]
    rotations = (n for n in possible if is_unchanged(points * np.exp(2j * np.pi / n)))
    mirrors = (angle for angle in _MIRRORS if is_unchanged(points.conj() * np.exp(2j * np.radians(angle))))
    return Symmetry(turns=next(rotations, 1), mirror=next(mirrors, None))
