"""Patches of (angle, depth), and what nine states in each show about a ray's crossings there.

A function that bends one way within a patch strays from the range of those nine values by no more than
their second differences. Every test here is that bound, applied to some sum of the forces.
"""

from typing import NamedTuple

import numpy as np

from colsurf.arrays import Array, divide
from colsurf.materials.law import Plane
from colsurf.mechanics.model import Model
from colsurf.mechanics.newton import Start, inverse, times

LINEAR = 8  # grid cells, across which the slopes at one place still say where a crossing lies
_SAFETY = 1.5  # on the second differences, for functions that bend both ways
_MOST_OPEN = 4  # steps in a patch whose 16 sheets are still tried one by one
_EVEN = 0.5  # a patch cannot fold if its four quarters cover areas within this ratio of each other
_THIRDS = np.array([0, 0.5, 1])


class Patches(NamedTuple):
    """The last axis of every array runs over patches."""

    ray: Array
    low: Array  # (2, k): least angle and depth
    size: Array  # (2, k)

    def take(self, which: Array | slice) -> "Patches":
        return Patches(*(array[..., which] for array in self))

    def join(self, other: "Patches") -> "Patches":
        return Patches(*(np.concatenate(pair, axis=-1) for pair in zip(self, other, strict=True)))

    def quarters(self) -> "Patches":
        corners = np.tile([[0, 0, 1, 1], [0, 1, 0, 1]], len(self.ray))
        ray, low, size = (np.repeat(array, 4, axis=-1) for array in self)
        return Patches(ray, low + corners * size / 2, size / 2)


class Chances(NamedTuple):
    """The sheets of patches that a ray may cross. The last axis of every array runs over them."""

    patch: Array
    least: Array  # no crossing there reaches less than this times the load, after φ
    known: Array  # whether this is one sheet; if not, it stands for all of the patch's
    even: Array  # whether the patch is too even to hold a fold
    sheet: Array  # (3, k)
    x: Array  # these three make a `Start`
    size: Array
    slopes: Array

    @property
    def start(self) -> Start:
        return Start(self.x, self.size, self.slopes)

    def take(self, which: Array) -> "Chances":
        return Chances(*(array[..., which] for array in self))


def examine(model: Model, frame: Array, patches: Patches) -> Chances:
    """`frame` is that of all the rays."""
    found = []
    for part in model.batches(len(patches.ray), 3):
        some = patches.take(part)
        chances = _examine(model, frame[..., some.ray], some)
        found.append(chances._replace(patch=chances.patch + part.start))
    return Chances(*(np.concatenate(arrays, axis=-1) for arrays in zip(*found, strict=True)))


def _range(values: Array) -> tuple[Array, Array]:
    """Bounds over a patch on a function known at its (3, 3, ...) points."""
    by_angle = values[0] + values[2] - 2 * values[1]
    by_depth = values[:, 0] + values[:, 2] - 2 * values[:, 1]
    stray = _SAFETY * (abs(by_angle).max(0) + abs(by_depth).max(0))
    return values.min((0, 1)) - stray, values.max((0, 1)) + stray


def _bulge(forces: Array) -> Array:
    """How far forces (3, 3, 3, k) beside a crease can swing to any side, unseen.

    At a shallow depth a hair's turn takes the block from a strip to a triangle, so all of the change can lie
    between two of the points. Where the patch bends gently this is far less than the second differences.
    """
    first, middle, last = forces.swapaxes(0, 1)
    bend, chord = (np.linalg.norm(each, axis=0) for each in (first + last - 2 * middle, last - first))
    return (divide(bend, bend + chord) ** 2 * bend).max(0)


def _examine(model: Model, frame: Array, patches: Patches) -> Chances:
    angles, depths = patches.low[:, None] + _THIRDS[:, None] * patches.size[:, None]
    planes = model.planes(angles.ravel())
    plane = planes.at_depth(np.tile(depths.T, (3, 1)))

    def by_point(values: Array) -> Array:
        """(..., 3 k, 3) → (..., 3, 3, k), by angle and depth"""
        return values.reshape(*values.shape[:-2], 3, -1, 3).swapaxes(-1, -2)

    sheets = _sheets(model, plane)
    patch = sheets.patch
    sheet = sheets.total
    known = sheets.known
    frame = frame.take(sheets.patch, axis=-1)
    forces = by_point(model.smooth_forces(plane)).take(patch, axis=-1) + sheet[:, None, None]
    reach, *across = parts = np.einsum("ijk,jabk->iabk", frame, forces)
    slopes = (forces[:, 2] - forces[:, 0]).mean(1), (forces[:, :, 2] - forces[:, :, 0]).mean(1)
    bulge = _bulge(parts) * (model.outline.from_crease(angles[1]) <= 0.51 * patches.size[0])[patch]
    loose_jumps = model.steps.jumps[:, sheets.loose_step]

    def slack(weights: Array) -> Array:
        """How far the steps that are left open can move a weighted sum of the forces."""
        moved = abs((weights[:, sheets.loose_in] * loose_jumps).sum(0))
        return np.bincount(sheets.loose_in, moved / 2, len(patch))

    def bounds(values: Array, weights: Array) -> tuple[Array, Array]:
        low, high = _range(values)
        moved = (bulge + 1e-13 * abs(reach[1, 1])) * np.linalg.norm(weights, axis=0)  # the second is rounding
        if not known.all():
            moved += slack(np.einsum("ik,ijk->jk", weights, frame))
        return low - moved, high + moved

    # The ray is at the origin of `across`. Look across each side of the patch, and along the longer.
    a, b = (times(frame[1:], slope) for slope in slopes)
    a_is_longer = np.hypot(*a) > np.hypot(*b)
    views = np.array([[b[1], -b[0]], [-a[1], a[0]], np.where(a_is_longer, a, b)])
    seen = np.einsum("vik,iabk->vabk", views, parts[1:])
    possible = reach.max((0, 1)) > 0
    for view, values in zip(views, seen, strict=True):
        low, high = bounds(values, np.array([0 * view[0], *view]))
        possible &= (low <= 0) & (high >= 0)

    marks = model.marks(planes)
    phi = model.reduction.phi(
        by_point(planes.eps_t(plane.c)).take(patch, axis=-1),
        forces[0] + slack(np.broadcast_to(np.eye(3, 1), (3, len(patch)))),  # more compression never raises φ
        None if marks is None else marks.reshape(len(marks), 3, 1, -1)[..., patch],
        model.steel_ratio,
    )
    # At a crossing `across` is zero, so any multiple of it can be taken from the strength. Take the one that
    # leaves the least slope: both ways, or where the patch has collapsed to a line, along that.
    strength = phi * reach
    rise = np.array([(strength[2] - strength[0]).mean(0), (strength[:, 2] - strength[:, 0]).mean(0)])
    to_patch = inverse(np.array([a, b]).swapaxes(0, 1))
    along = views[2] * divide(np.where(a_is_longer, *rise), (views[2] ** 2).sum(0))
    least = np.max(
        [
            bounds(strength - np.einsum("ik,iabk->abk", slope, parts[1:]), np.array([phi[1, 1], *-slope]))[0]
            for slope in (np.einsum("ik,ijk->jk", rise, to_patch), along)
        ],
        axis=0,
    )

    (x, y) = across
    size = patches.size[:, patch]
    areas = (x[1:, 1:] - x[:-1, :-1]) * (y[:-1, 1:] - y[1:, :-1]) - (y[1:, 1:] - y[:-1, :-1]) * (
        x[:-1, 1:] - x[1:, :-1]
    )
    areas *= np.sign(areas[0, 0])
    even = areas.min((0, 1)) > _EVEN * areas.max((0, 1))
    nearest = np.array(np.divmod((x * x + y * y).reshape(9, -1).argmin(0), 3)) / 2
    start = patches.low[:, patch] + size * np.where(
        even, (0.5 - times(to_patch, parts[1:, 1, 1])).clip(0, 1), nearest
    )
    chances = Chances(
        patch=patch,
        least=least,
        known=np.asarray(known),
        even=np.asarray(even),
        sheet=sheet,
        x=start,
        size=size,
        slopes=np.stack(slopes, axis=1),
    )
    return chances.take(np.flatnonzero(possible))


class _Sheets(NamedTuple):
    """The sheets that patches may hold. A patch with many steps within it has one entry, half way."""

    patch: Array
    total: Array  # (3, k): the sum of the steps taken
    known: Array
    loose_in: Array  # these two pair each such entry with each step that it leaves open
    loose_step: Array


def _sheets(model: Model, plane: Plane) -> _Sheets:
    """`plane` holds three angles and three depths for each patch."""
    steps = model.steps
    n = len(plane.c) // 3
    at = (plane.depths(steps.arms)[..., 0] / steps.edge[:, None]).reshape(len(steps.edge), 3, n)
    c = np.minimum(plane.c, 2 * at.max(initial=1)).reshape(3, n, 3)  # any more is as far past every step

    def bound(end: np.ufunc, c: Array, side: int) -> Array:
        first, middle, last = (c - at).swapaxes(0, 1)
        return end(end(first, middle), last) + side * _SAFETY * abs(first + last - 2 * middle)

    taken = bound(np.minimum, c[..., 0], -1) >= 0
    home, step = np.nonzero((~taken & (bound(np.maximum, c[..., 2], 1) >= 0)).T)
    count = np.bincount(home, minlength=n)
    few = count <= _MOST_OPEN
    sheets = np.where(few, 2 ** np.minimum(count, _MOST_OPEN), 1)
    first = np.cumsum(sheets) - sheets
    patch = np.repeat(np.arange(n), sheets)
    # The bits of a sheet's number say which of its patch's steps it takes.
    pair = np.repeat(np.arange(len(home)), sheets[home])
    number = np.arange(len(pair)) - (np.cumsum(sheets[home]) - sheets[home])[pair]
    bit = (np.arange(len(home)) - (np.cumsum(count) - count)[home]).clip(0, _MOST_OPEN)[pair]
    entry = first[home[pair]] + number
    step = step[pair]
    is_loose = ~few[home[pair]]
    added = steps.jumps[:, step] * np.where(is_loose, 0.5, (number >> bit) & 1)
    total = (steps.jumps @ taken)[:, patch] + [np.bincount(entry, each, len(patch)) for each in added]
    return _Sheets(
        patch=patch, total=total, known=few[patch], loose_in=entry[is_loose], loose_step=step[is_loose]
    )
