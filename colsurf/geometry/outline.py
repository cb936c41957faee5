"""A polygon as arrays about its own centroid, and the rotated axes that it is cut in."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from colsurf.arrays import Array, starts_of
from colsurf.geometry.convex import ConvexRing

_MANY_SIDES = 24  # to a ring, from which bisection is quicker than a sum over its edges


class Axes(NamedTuple):
    """Axes for n angles: v points toward (sin, cos), and u is v turned clockwise. Arrays are (n, 1)."""

    sin: Array
    cos: Array

    @classmethod
    def at(cls, degrees: Array) -> "Axes":
        radians = np.radians(degrees)[:, None]
        return cls(np.sin(radians), np.cos(radians))

    def take(self, which: Array) -> "Axes":
        """The axes of some of the angles."""
        return Axes(self.sin[which], self.cos[which])

    def u(self, points: Array) -> Array:
        """(k, 2) → (k, n, 1)"""
        return (points @ np.array([self.cos[:, 0], -self.sin[:, 0]]))[..., None]

    def v(self, points: Array) -> Array:
        """(k, 2) → (k, n, 1)"""
        return (points @ np.array([self.sin[:, 0], self.cos[:, 0]]))[..., None]

    def to_xy(self, moments: Array) -> Array:
        """(A, ∫u, ∫v) → (A, ∫x, ∫y)"""
        area, u, v = moments
        return np.array([area, u * self.cos + v * self.sin, v * self.cos - u * self.sin])


class Outline:
    """The rings of a valid polygon, solids anticlockwise and holes clockwise."""

    def __init__(self, shape: shapely.Geometry) -> None:
        # Survey coordinates would cost the centroid half of its digits, so move near the origin first.
        corner = np.array(shape.bounds[:2])
        near = shapely.orient_polygons(shapely.transform(shape, lambda xy: xy - corner))
        centre = shapely.get_coordinates(near.centroid)[0]
        rings = _corners_only(shapely.get_rings(shapely.get_parts(near)))
        closed, ring = shapely.get_coordinates(rings, return_index=True)
        is_edge = ring[:-1] == ring[1:]

        self.centroid: Array = corner + centre
        self.area: float = near.area
        self.closed: Array = closed - centre  # every ring, each ending on its first point
        self.ring_sizes: Array = np.bincount(ring)
        self.ring_signs: Array = np.where(shapely.is_ccw(rings), 1.0, -1.0)
        self.start: Array = self.closed[:-1][is_edge]
        self.end: Array = self.closed[1:][is_edge]
        self.sides: Array = self.end - self.start
        self.hull: Array = hull_of(self.start)
        self.size: float = float(np.hypot(*np.ptp(self.hull, axis=0)))

    @cached_property
    def ring_moments(self) -> Array:
        """The area, ∫x and ∫y within each ring, (3, rings). A hole's are negative."""
        start = self.start.T
        end = self.end.T
        twice_area = start[0] * end[1] - end[0] * start[1]
        by_edge = [twice_area / 2, *(twice_area * (start + end) / 6)]
        return np.add.reduceat(by_edge, starts_of(self.ring_sizes - 1), axis=1)

    @cached_property
    def convex_rings(self) -> list[tuple[float, ConvexRing]]:
        """Each ring with its sign. It is empty unless all are convex, with enough sides to gain by that."""
        if len(self.start) < _MANY_SIDES * len(self.ring_sizes):
            return []
        rings = np.split(self.start, starts_of(self.ring_sizes - 1)[1:])
        found = []
        for sign, corners in zip(self.ring_signs, rings, strict=True):
            sides = (np.roll(corners, -1, axis=0) - corners) @ [1, 1j]  # as complex numbers
            turns = sign * (np.roll(sides, -1) / sides).imag
            if (turns < 1e-9).any():
                return []
            anticlockwise = corners if sign > 0 else corners[::-1]
            found.append((float(sign), ConvexRing(anticlockwise)))
        return found

    @cached_property
    def second_moments(self) -> Array:
        """[[∫x², ∫xy], [∫xy, ∫y²]] about the centroid."""
        a = self.start
        b = self.end
        cross = a[:, 0] * b[:, 1] - b[:, 0] * a[:, 1]
        return np.sum([(p.T * cross) @ p for p in (a, b, a + b)], axis=0) / 24

    @cached_property
    def rounding(self) -> Array:
        """The symmetric 2 × 2 map under which the shape has a unit radius of gyration every way."""
        values, vectors = np.linalg.eigh(self.second_moments / self.area)
        return (vectors / np.sqrt(values)) @ vectors.T

    @cached_property
    def crease_angles(self) -> Array:
        """The angles that put a long side of the hull on top.

        There the extreme fibre changes from one corner to the next, so the surface has a crease.
        """
        angles, sides = face_angles(self.hull)
        lengths = np.hypot(*(sides @ self.rounding).T)
        return angles[lengths > _LONG_SIDE]

    def from_crease(self, angle: Array) -> Array:
        """Degrees from each angle (n,) to the nearest crease."""
        return abs((angle[:, None] - self.crease_angles + 180) % 360 - 180).min(1, initial=180)

    @cached_property
    def thickness(self) -> float:
        """The minimum width of a convex solid; else that of the rectangle of equal area and perimeter."""
        half_perimeter = float(np.hypot(*self.sides.T).sum()) / 2
        is_convex = self.area >= 0.999 * shapely.Polygon(self.hull).area
        if not is_convex and half_perimeter**2 > 4 * self.area:
            return (half_perimeter - (half_perimeter**2 - 4 * self.area) ** 0.5) / 2
        # The minimum width is measured across one of the hull's sides.
        angles, sides = face_angles(self.hull)
        longest = angles[np.argsort(np.hypot(*sides.T))[-_MAX_WIDTHS:]]
        return float(np.ptp(Axes.at(longest).v(self.hull), axis=0).min())


_LONG_SIDE = 0.2  # in radii of gyration; the sides of a circle's polygon are shorter
_MAX_WIDTHS = 256  # to be measured, since each takes time in proportion to the vertices


def _corners_only(rings: Array) -> Array:
    """The points without the vertices that unions and drawings leave along straight sides, as each costs
    time.
    """
    points, ring = shapely.get_coordinates(shapely.remove_repeated_points(rings), return_index=True)
    vertex = np.flatnonzero(ring[:-1] == ring[1:])  # all but the point that closes each ring
    ring = ring[vertex]
    leaving = points[vertex + 1] - points[vertex]

    previous = np.arange(len(vertex)) - 1
    is_first_of_ring = np.diff(ring, prepend=-1) > 0
    previous[is_first_of_ring] = np.flatnonzero(np.diff(ring, append=-1))  # the last of the same ring
    arriving = leaving[previous]
    is_corner = arriving[:, 0] * leaving[:, 1] != arriving[:, 1] * leaving[:, 0]
    return shapely.linearrings(points[vertex[is_corner]], indices=ring[is_corner])


def hull_of(points: Array) -> Array:
    """Corners of the convex hull, in order: one or two points where that is all there is."""
    corners = shapely.get_coordinates(shapely.convex_hull(shapely.multipoints(points)))
    return corners[:-1] if len(corners) > 2 else corners


def face_angles(hull: Array) -> tuple[Array, Array]:
    """For each side of a clockwise hull, the angle at which it faces v, and the side as a vector."""
    sides = np.roll(hull, -1, axis=0) - hull
    return np.degrees(np.arctan2(-sides[:, 1], sides[:, 0])) % 360, sides
