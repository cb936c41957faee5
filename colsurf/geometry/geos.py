"""The Shapely kernel: one vectorised clip for a whole stack of angles and levels.

A slab is the part of the polygon between the levels of two successive vertices. Within a slab each moment is
a cubic in the level. So where many levels are wanted, a few clips in each slab give all of them.
"""

from functools import cached_property

import numpy as np
import shapely

from colsurf.arrays import Array, chunks, divide, expanded, mapped, starts_of
from colsurf.geometry.convex import ConvexRing
from colsurf.geometry.edges import View
from colsurf.geometry.outline import Axes, Outline
from colsurf.geometry.strips import Strips

# Of a slab's depth. Four clips fix a cubic, and the last is also the first of the next slab.
_SAMPLES = np.array([0, 0.25, 0.75, 1])
_MAX_SLABS = 200  # clipping them all takes time in the square of the vertices, so past this the edges serve
_FIT = np.linalg.inv(np.vander(_SAMPLES, increasing=True))


class ClippedView(View):
    """The same results as `View`, from Shapely. The slabs are clipped once, however often a law asks."""

    def beyond(self, level: Array) -> Array:
        level = level.clip(-self.outline.size, self.outline.size)
        if self.outline.convex_rings:
            by_ring = [sign * self._clip_convex(ring, level) for sign, ring in self.outline.convex_rings]
            return np.sum(by_ring, axis=0)
        has_slabs = "_slabs" in vars(self)
        clips_for_slabs = 3 * len(self.outline.start)
        if level.shape[1] <= clips_for_slabs and not has_slabs:
            return _clip(self.outline, self.axes, level)
        return self._from_slabs(level)

    def _from_slabs(self, level: Array) -> Array:
        v, cubics = self._slabs
        slabs_per_angle = len(v) - 1
        slab = (level >= v[1:-1]).sum(0) + np.arange(len(level))[:, None] * slabs_per_angle
        bottom = v[:-1, :, 0].T.take(slab)
        per_rise = divide(1, np.diff(v[..., 0], axis=0)).T.take(slab)
        t = np.clip((level - bottom) * per_rise, 0, 1)
        c0, c1, c2, c3 = cubics.reshape(4, 3, -1).take(slab, axis=2)
        is_below_top = level < v[-1]
        return (c0 + t * (c1 + t * (c2 + t * c3))) * is_below_top

    def _clip_convex(self, ring: ConvexRing, level: Array) -> Array:
        """Shapely's time grows with the vertices, so it is given only the four of the edges that are cut."""
        moments, u, v = ring.split(*self.axes, level)
        is_cut = v.max(0) > level
        cut = level[is_cut]
        ends = np.arange(len(cut) + 1) * len(u)
        pieces = _clip_at_zero(
            u[:, is_cut].T.ravel(), (v[:, is_cut] - cut).T.ravel(), ends, self.outline.size
        )
        pieces[2] += pieces[0] * cut
        moments[:, is_cut] += pieces
        return moments

    @cached_property
    def strips(self) -> Strips:
        """The slabs between vertex levels."""
        if self.outline.convex_rings or len(self.outline.start) > _MAX_SLABS:
            return View(self.outline, self.axes).strips
        v, cubics = self._slabs
        _, c1, c2, c3 = -cubics.swapaxes(2, 3)[..., None]
        return Strips(
            v=v[:-1], rise=np.diff(v, axis=0), area=(c1[0], 2 * c2[0]), moment=(c1[1], 2 * c2[1], 3 * c3[1])
        )

    @cached_property
    def _slabs(self) -> tuple[Array, Array]:
        """Sorted vertex levels (k, n, 1), and between them each moment as a cubic (4, 3, n, k - 1)."""
        v = np.sort(self.axes.v(self.outline.start), axis=0)
        knots = v[..., 0].T
        inside = knots[:, :-1, None] + np.diff(knots)[..., None] * _SAMPLES[:3]
        clips = _clip(self.outline, self.axes, np.hstack([inside.reshape(len(knots), -1), knots[:, -1:]]))
        samples = np.array([clips[..., 0:-1:3], clips[..., 1::3], clips[..., 2::3], clips[..., 3::3]])
        return v, mapped(_FIT, samples)


_MAX_VERTICES = 200_000  # to be clipped at a time, which bounds the memory


def _clip(outline: Outline, axes: Axes, level: Array) -> Array:
    """Each ring is a polygon of its own, which is clipped only where a level passes through it."""
    u = axes.u(outline.closed)[..., 0].T.copy()  # (angles, vertices)
    v = axes.v(outline.closed)[..., 0].T.copy()
    first_vertex = starts_of(outline.ring_sizes)
    lowest = np.minimum.reduceat(v, first_vertex, axis=1)  # (angles, rings)
    highest = np.maximum.reduceat(v, first_vertex, axis=1)
    moments = np.zeros((3, level.size))
    for part in chunks(level.size, _MAX_VERTICES // len(outline.closed)):
        angle = np.arange(*part.indices(level.size)) // level.shape[1]
        cut = level.ravel()[part]

        is_wholly_beyond = cut[:, None] <= lowest[angle]
        area, x, y = outline.ring_moments @ is_wholly_beyond.T
        sin = axes.sin[angle, 0]
        cos = axes.cos[angle, 0]
        moments[:, part] = area, x * cos - y * sin, x * sin + y * cos

        # One polygon for each pair of a level and a ring that it passes through.
        state, ring = np.nonzero(~is_wholly_beyond & (cut[:, None] < highest[angle]))
        sizes = outline.ring_sizes[ring]
        pair, position = expanded(sizes)
        vertex = (angle[state] * v.shape[1] + first_vertex[ring])[pair] + position
        ends = np.append(0, np.cumsum(sizes))
        pieces = _clip_at_zero(u.take(vertex), v.take(vertex) - cut[state][pair], ends, outline.size)
        pieces[2] += pieces[0] * cut[state]
        pieces *= outline.ring_signs[ring]
        moments[:, part] += [np.bincount(state, each, len(cut)) for each in pieces]
    return moments.reshape(3, *level.shape)


def _clip_at_zero(u: Array, v: Array, ends: Array, size: float) -> Array:
    """`clip_by_rect` takes scalar bounds, so each ring arrives moved until its cut is at v = 0."""
    if not len(u):
        return np.empty((3, 0))
    # GEOS can return the wrong piece where a vertex touches the cut; move such a vertex just below it.
    hair = 1e-14 * size
    v[abs(v) < hair] = -hair
    offsets = ends, np.arange(len(ends))
    rings = shapely.from_ragged_array(shapely.GeometryType.POLYGON, np.column_stack([u, v]), offsets)
    far = 4 * size
    pieces = shapely.clip_by_rect(rings, -far, 0, far, far)
    area = shapely.area(pieces)
    centre = np.zeros((2, len(area)))
    centre[:, area > 0] = shapely.get_coordinates(shapely.centroid(pieces[area > 0])).T
    return np.vstack([area, area * centre])
