"""A polygon as arrays about its own centroid, and the rotated axes that it is cut in."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from colsurf.arrays import Array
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
        a = self.start.T
        b = self.end.T
        cross = a[0] * b[1] - b[0] * a[1]
        first = np.cumsum(self.ring_sizes - 1) - (self.ring_sizes - 1)
        return np.add.reduceat([cross / 2, *(cross * (a + b) / 6)], first, axis=1)

    @cached_property
    def convex_rings(self) -> list[tuple[float, ConvexRing]]:
        """Each ring with its sign, if all are convex and that pays. Else none."""
        if len(self.start) < _MANY_SIDES * len(self.ring_sizes):
            return []
        found = []
        for sign, corners in zip(
            self.ring_signs, np.split(self.start, np.cumsum(self.ring_sizes - 1)[:-1]), strict=True
        ):
            sides = (np.roll(corners, -1, axis=0) - corners) @ [1, 1j]
            if (sign * (np.roll(sides, -1) / sides).imag < 1e-9).any():
                return []
            found.append((float(sign), ConvexRing(corners[:: int(sign)])))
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
        """The angles that put a long side of the hull on top. Those of a circle's polygon are too short."""
        angles, sides = face_angles(self.hull)
        return angles[np.hypot(*(sides @ self.rounding).T) > 0.2]

    def from_crease(self, angle: Array) -> Array:
        """Degrees from each angle (n,) to the nearest crease."""
        return abs((angle[:, None] - self.crease_angles + 180) % 360 - 180).min(1, initial=180)

    @cached_property
    def thickness(self) -> float:
        """The least width of a convex solid; else that of the rectangle of equal area and perimeter."""
        half = float(np.hypot(*(self.end - self.start).T).sum()) / 2
        if self.area < 0.999 * shapely.Polygon(self.hull).area and half**2 > 4 * self.area:
            return (half - (half**2 - 4 * self.area) ** 0.5) / 2
        angles, sides = face_angles(self.hull)
        longest = angles[np.argsort(np.hypot(*sides.T))[-256:]]
        return float(np.ptp(Axes.at(longest).v(self.hull), axis=0).min())


def _corners_only(rings: Array) -> Array:
    """Without the vertices that unions and drawings leave along straight sides, as each costs time."""
    closed, ring = shapely.get_coordinates(shapely.remove_repeated_points(rings), return_index=True)
    at = np.flatnonzero(ring[:-1] == ring[1:])
    ring = ring[at]
    leaving = closed[at + 1] - closed[at]
    before = np.arange(len(at)) - 1
    before[np.diff(ring, prepend=-1) > 0] = np.flatnonzero(np.diff(ring, append=-1))
    turns = leaving[before, 0] * leaving[:, 1] != leaving[before, 1] * leaving[:, 0]
    return shapely.linearrings(closed[at[turns]], indices=ring[turns])


def hull_of(points: Array) -> Array:
    """Corners of the convex hull, in order: one or two points where that is all there is."""
    corners = shapely.get_coordinates(shapely.convex_hull(shapely.multipoints(points)))
    return corners[:-1] if len(corners) > 2 else corners


def face_angles(hull: Array) -> tuple[Array, Array]:
    """For each side of a clockwise hull, the angle at which it faces v, and the side as a vector."""
    sides = np.roll(hull, -1, axis=0) - hull
    return np.degrees(np.arctan2(-sides[:, 1], sides[:, 0])) % 360, sides
