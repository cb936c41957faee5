"""Patches of (angle, depth), and what nine states in each show about a ray's crossings there.

The nine states lie at the corners, the middles of the sides, and the centre. A function that bends one way
within a patch strays from the range of its nine values by no more than their second differences. That bound,
applied to different sums of the forces, answers the questions that `solver` asks of each sheet in a patch:

1. Can the ray cross it? Not if all of it lies to one side of the ray.
2. How weak can a crossing there be?
3. Is it so even that it has no fold, and so at most one crossing?
4. Where should Newton's method start?
"""

from typing import NamedTuple

import numpy as np

from colsurf.arrays import Array, divide
from colsurf.mechanics.model import Model
from colsurf.mechanics.newton import Start, inverse, times
from colsurf.mechanics.sheets import SAFETY, sheets_of

LINEAR = 8  # grid cells, across which the slopes at one place still say where a crossing lies
_EVEN = 0.5  # a patch cannot fold if its four quarters cover areas within this ratio of each other
_ENDS_AND_MIDDLE = np.array([0, 0.5, 1])
_ROUNDING = 1e-13  # of the forces


class Patches(NamedTuple):
    """The last axis of every array runs over patches."""

    ray: Array
    low: Array  # (2, k): the minimum angle and depth
    size: Array  # (2, k)

    def take(self, which: Array | slice) -> "Patches":
        return Patches(*(array[..., which] for array in self))

    def join(self, *others: "Patches") -> "Patches":
        return Patches(*(np.concatenate(arrays, axis=-1) for arrays in zip(self, *others, strict=True)))

    def quarters(self) -> "Patches":
        corners = np.tile([[0, 0, 1, 1], [0, 1, 0, 1]], len(self.ray))
        ray, low, size = (np.repeat(array, 4, axis=-1) for array in self)
        return Patches(ray, low + corners * size / 2, size / 2)


class Candidates(NamedTuple):
    """The sheets of patches that a ray may cross. The last axis of every array runs over them."""

    patch: Array
    min_strength: Array  # no crossing there reaches less than this times the load, after φ
    known: Array  # whether this is one sheet; if not, it stands for all of the patch's
    even: Array  # whether the patch is too even to contain a fold
    sheet: Array  # (3, k)
    x: Array  # these three make a `Start`
    size: Array
    slopes: Array

    @property
    def start(self) -> Start:
        return Start(self.x, self.size, self.slopes)

    def take(self, which: Array) -> "Candidates":
        return Candidates(*(array[..., which] for array in self))


def examine(model: Model, frame: Array, patches: Patches) -> Candidates:
    """`frame` is that of all the rays."""
    found = []
    for part in model.batches(len(patches.ray), 3):
        some = patches.take(part)
        candidates = _NineStates(model, frame[..., some.ray], some).candidates()
        found.append(candidates._replace(patch=candidates.patch + part.start))
    return Candidates(*(np.concatenate(arrays, axis=-1) for arrays in zip(*found, strict=True)))


class _NineStates:
    """The last axis of every array runs over sheets. Values at the nine states are (..., angle, depth, k)."""

    def __init__(self, model: Model, frame: Array, patches: Patches) -> None:
        self.model = model
        angles, depths = patches.low[:, None] + _ENDS_AND_MIDDLE[:, None] * patches.size[:, None]
        self.planes = model.planes(angles.ravel())
        self.plane = self.planes.at_depth(np.tile(depths.T, (3, 1)))
        self.sheets = sheets_of(model.steps, self.plane)
        patch = self.sheets.patch
        self.low = patches.low[:, patch]
        self.size = patches.size[:, patch]
        self.frame = frame.take(patch, axis=-1)

        self.forces = self._by_state(model.smooth_forces(self.plane)) + self.sheets.total[:, None, None]
        parts = np.einsum("ijk,jabk->iabk", self.frame, self.forces)
        self.reach = parts[0]
        self.across = parts[1:]  # two coordinates, in which the ray is at the origin

        # What `_bounds` must allow for in any direction, which the second differences do not show.
        spans_crease = model.outline.from_crease(angles[1]) <= 0.51 * patches.size[0]
        self.unseen = _bulge(parts) * spans_crease[patch] + _ROUNDING * abs(self.reach[1, 1])

        # How the forces change across the patch, and so how its two sides look from along the ray.
        by_angle = (self.forces[:, 2] - self.forces[:, 0]).mean(1)
        by_depth = (self.forces[:, :, 2] - self.forces[:, :, 0]).mean(1)
        self.slopes = np.stack([by_angle, by_depth], axis=1)
        self.angle_side = times(self.frame[1:], by_angle)
        self.depth_side = times(self.frame[1:], by_depth)
        self.angle_is_longer = np.hypot(*self.angle_side) > np.hypot(*self.depth_side)
        self.longer_side = np.where(self.angle_is_longer, self.angle_side, self.depth_side)
        self.to_patch = inverse(np.array([self.angle_side, self.depth_side]).swapaxes(0, 1))

    def candidates(self) -> Candidates:
        even = self._is_even()
        every = Candidates(
            patch=self.sheets.patch,
            min_strength=self._min_strength(),
            known=self.sheets.known,
            even=even,
            sheet=self.sheets.total,
            x=self._start(even),
            size=self.size,
            slopes=self.slopes,
        )
        return every.take(np.flatnonzero(self._may_be_crossed()))

    def _may_be_crossed(self) -> Array:
        """Measure the patch normal to each of its sides, and along the longer. Each range must include 0."""
        normal_to_depth_side = [self.depth_side[1], -self.depth_side[0]]
        normal_to_angle_side = [-self.angle_side[1], self.angle_side[0]]
        directions = np.array([normal_to_depth_side, normal_to_angle_side, self.longer_side])
        distances = np.einsum("vik,iabk->vabk", directions, self.across)
        possible = self.reach.max((0, 1)) > 0
        for (x, y), distance in zip(directions, distances, strict=True):
            low, high = self._bounds(distance, weights=np.array([np.zeros_like(x), x, y]))
            possible &= (low <= 0) & (high >= 0)
        return possible

    def _min_strength(self) -> Array:
        """A lower bound on φ times the reach, at any crossing.

        At a crossing `across` is zero, so any multiple of it can be subtracted from the strength. The bound
        is tightest for the multiple that leaves the strength most nearly level over the patch.
        """
        phi = self._min_phi()
        strength = phi * self.reach
        rise_by_angle = (strength[2] - strength[0]).mean(0)
        rise_by_depth = (strength[:, 2] - strength[:, 0]).mean(0)
        level_both_ways = np.einsum("ik,ijk->jk", np.array([rise_by_angle, rise_by_depth]), self.to_patch)
        # Where the patch has collapsed to a line, it can be made level only along that line.
        rise_along = np.where(self.angle_is_longer, rise_by_angle, rise_by_depth)
        level_along = self.longer_side * divide(rise_along, (self.longer_side**2).sum(0))

        def bound(multiple: Array) -> Array:
            levelled = strength - np.einsum("ik,iabk->abk", multiple, self.across)
            low, _ = self._bounds(levelled, weights=np.array([phi[1, 1], *-multiple]))
            return low

        return np.maximum(bound(level_both_ways), bound(level_along))

    def _min_phi(self) -> Array:
        """φ with the maximum compression that the loose steps allow, as more compression never raises φ."""
        model = self.model
        patch = self.sheets.patch
        axial_only = np.broadcast_to(np.eye(3, 1), (3, len(patch)))
        max_N = self.forces[0] + self._slack(axial_only)
        marks = model.marks(self.planes)
        if marks is not None:
            marks = marks.reshape(len(marks), 3, 1, -1)[..., patch]
        eps_t = self._by_state(self.planes.eps_t(self.plane.c))
        return model.reduction.phi(eps_t, max_N, marks, model.steel_ratio)

    def _is_even(self) -> Array:
        """Whether the four quarters, seen along the ray, all face one way and have much the same area."""
        diagonal = self.across[:, 1:, 1:] - self.across[:, :-1, :-1]
        other_diagonal = self.across[:, :-1, 1:] - self.across[:, 1:, :-1]
        areas = diagonal[0] * other_diagonal[1] - diagonal[1] * other_diagonal[0]
        areas *= np.sign(areas[0, 0])
        return np.asarray(areas.min((0, 1)) > _EVEN * areas.max((0, 1)))

    def _start(self, even: Array) -> Array:
        """Where a search starts.

        In an even patch it is one step of Newton's method from the centre, and otherwise the nearest of the
        nine.
        """
        from_centre = (0.5 - times(self.to_patch, self.across[:, 1, 1])).clip(0, 1)
        x, y = self.across
        nearest_state = (x * x + y * y).reshape(9, -1).argmin(0)
        nearest = np.array(np.divmod(nearest_state, 3)) / 2
        return self.low + self.size * np.where(even, from_centre, nearest)

    def _bounds(self, values: Array, weights: Array) -> tuple[Array, Array]:
        """Bounds on `values` over the patch.

        Those are `reach` and `across`, summed with the weights (3, k).
        """
        low, high = _range(values)
        margin = self.unseen * np.linalg.norm(weights, axis=0)
        if not self.sheets.known.all():
            margin += self._slack(np.einsum("ik,ijk->jk", weights, self.frame))
        return low - margin, high + margin

    def _slack(self, weights: Array) -> Array:
        """How far the loose steps can move a weighted sum of the forces."""
        sheets = self.sheets
        jumps = self.model.steps.jumps[:, sheets.loose_step]
        moved = abs((weights[:, sheets.loose_entry] * jumps).sum(0))
        return np.bincount(sheets.loose_entry, moved / 2, len(sheets.patch))

    def _by_state(self, values: Array) -> Array:
        """(..., 3 angles × patches, 3 depths) → (..., 3 angles, 3 depths, sheets)"""
        by_patch = values.reshape(*values.shape[:-2], 3, -1, 3).swapaxes(-1, -2)
        return by_patch.take(self.sheets.patch, axis=-1)


def _range(values: Array) -> tuple[Array, Array]:
    """Bounds over a patch on a function known at its (3, 3, ...) points."""
    by_angle = values[0] + values[2] - 2 * values[1]
    by_depth = values[:, 0] + values[:, 2] - 2 * values[:, 1]
    stray = SAFETY * (abs(by_angle).max(0) + abs(by_depth).max(0))
    return values.min((0, 1)) - stray, values.max((0, 1)) + stray


def _bulge(forces: Array) -> Array:
    """How far forces (3, 3, 3, k) beside a crease can swing to any side, unseen.

    At a shallow depth a very small turn takes the block from a strip to a triangle, so all of the change can
    lie between two of the points. Where the patch bends gently this is far less than the second differences.
    """
    first, middle, last = forces.swapaxes(0, 1)
    bend = np.linalg.norm(first + last - 2 * middle, axis=0)
    chord = np.linalg.norm(last - first, axis=0)
    return (divide(bend, bend + chord) ** 2 * bend).max(0)
