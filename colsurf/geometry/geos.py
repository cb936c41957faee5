"""The Shapely kernel: one vectorised clip for a whole stack of angles and levels."""

from functools import cached_property

import numpy as np
import shapely

from colsurf.arrays import Array, chunks, divide, mapped
from colsurf.geometry.convex import ConvexRing
from colsurf.geometry.edges import View
from colsurf.geometry.outline import Axes, Outline
from colsurf.geometry.strips import Strips

# Between two vertex levels the moments are cubic in the level, so four clips give all of them.
_SAMPLES = np.array([0, 0.25, 0.75, 1])
_MOST_SLABS = 200  # clipping them all takes time in the square of the vertices, so past this the edges serve
_FIT = np.linalg.inv(np.vander(_SAMPLES, increasing=True))


class ClippedView(View):
    """The same results as `View`, from Shapely. The slabs are clipped once, however often a law asks."""

    def beyond(self, level: Array) -> Array:
        level = level.clip(-self.outline.size, self.outline.size)
        if self.outline.convex_rings:
            by_ring = [sign * self._clip_convex(ring, level) for sign, ring in self.outline.convex_rings]
            return np.sum(by_ring, axis=0)
        if level.shape[1] <= 3 * len(self.outline.start) and "_slabs" not in vars(self):
            return _clip(self.outline, self.axes, level)
        v, cubics = self._slabs
        slab = (level >= v[1:-1]).sum(0) + np.arange(len(level))[:, None] * (len(v) - 1)
        low = v[:-1, :, 0].T.take(slab)
        per_rise = divide(1, np.diff(v[..., 0], axis=0)).T.take(slab)
        t = np.clip((level - low) * per_rise, 0, 1)
        c0, c1, c2, c3 = cubics.reshape(4, 3, -1).take(slab, axis=2)
        return (c0 + t * (c1 + t * (c2 + t * c3))) * (level < v[-1])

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
        if self.outline.convex_rings or len(self.outline.start) > _MOST_SLABS:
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


def _clip(outline: Outline, axes: Axes, level: Array) -> Array:
    """Each ring is a polygon of its own, which is clipped only where a level passes through it."""
    u = axes.u(outline.closed)[..., 0].T.copy()
    v = axes.v(outline.closed)[..., 0].T.copy()
    sizes = outline.ring_sizes
    first = np.cumsum(outline.ring_sizes) - outline.ring_sizes
    low = np.minimum.reduceat(v, first, axis=1)
    high = np.maximum.reduceat(v, first, axis=1)
    moments = np.zeros((3, level.size))
    for part in chunks(level.size, 200_000 // len(outline.closed)):
        row = np.arange(*part.indices(level.size)) // level.shape[1]
        cut = level.ravel()[part]
        whole = cut[:, None] <= low[row]
        area, x, y = outline.ring_moments @ whole.T
        sin = axes.sin[row, 0]
        cos = axes.cos[row, 0]
        moments[:, part] = area, x * cos - y * sin, x * sin + y * cos
        at, ring = np.nonzero(~whole & (cut[:, None] < high[row]))
        count = sizes[ring]
        ends = np.append(0, np.cumsum(sizes[ring]))
        vertex = np.arange(ends[-1]) + np.repeat(row[at] * v.shape[1] + first[ring] - ends[:-1], count)
        pieces = _clip_at_zero(u.take(vertex), v.take(vertex) - cut[at].repeat(count), ends, outline.size)
        pieces[2] += pieces[0] * cut[at]
        moments[:, part] += [np.bincount(at, each, len(cut)) for each in pieces * outline.ring_signs[ring]]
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
