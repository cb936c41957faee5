"""The part of a convex ring beyond a line, in a time that hardly grows with its vertices.

A line cuts such a ring at two edges, which bisection finds. The edges between them are whole, so their
share of any moment is a difference of running sums.
"""

import numpy as np

from colsurf.arrays import Array, divide

MOST_DEGREE = 2  # of a stress, so that moments run to the third order
_ALONG = {0: np.array([0.5]), 1: 0.5 + np.array([-1, 1]) / 12**0.5}  # Gauss points: exact to orders 1 and 3
_AWAY = np.array([-1, 1])[:, None, None]  # from the top: back along the rising side, and on along the other


class ConvexRing:
    def __init__(self, corners: Array) -> None:
        """From its vertices (k, 2), anticlockwise."""
        sides = np.roll(corners, -1, axis=0) - corners
        normals = np.arctan2(-sides[:, 0], sides[:, 1])
        first = int(normals.argmin())
        self.count = len(corners)
        self.normals = np.roll(normals, -first)
        # Three turns, so that no run of edges wraps round.
        self.x, self.y = x, y = np.tile(np.roll(corners, -first, axis=0).T, 3)
        t = _ALONG[1][:, None]
        cross = x[:-1] * y[1:] - x[1:] * y[:-1]
        at_x = x[:-1] + t * np.diff(x)
        at_y = y[:-1] + t * np.diff(y)
        # For each order q, the sums of ∫ x^(q-r) y^r over the triangles from the origin to each edge.
        self.sums = [
            np.array(
                [np.append(0, (cross * (at_x ** (q - r) * at_y**r).mean(0)).cumsum()) for r in range(q + 1)]
            )
            / (q + 2)
            for q in range(MOST_DEGREE + 2)
        ]

    def beyond(self, sin: Array, cos: Array, level: Array, degree: int) -> tuple[list[Array], list[Array]]:
        """Where v ≥ level (n, m): ∫v^p for p up to degree + 1, and ∫u v^p for p up to degree."""
        level, last = self._last_beyond(sin, cos, level)
        u, v = self._turned(last, sin, cos)
        u_out, v_out = self._turned(last + _AWAY, sin, cos)
        cut = u + (u_out - u) * divide(v - level, v - v_out).clip(0, 1)
        # The rest of the boundary: down to the line, back along it, and up again.
        us = np.array([u[1], cut[1], cut[0], u[0]])
        vs = np.array([v[1], level, level, v[0]])
        t = _ALONG[min(degree, 1)][:, None, None, None]
        u = us[:-1] + t * np.diff(us, axis=0)
        v = vs[:-1] + t * np.diff(vs, axis=0)
        term = np.broadcast_to((us[:-1] * vs[1:] - us[1:] * vs[:-1]) / len(t), u.shape)
        of_v = [term.sum((0, 1)) / 2 + self.sums[0][0].take(last[1]) - self.sums[0][0].take(last[0])]
        of_u = []
        for order in range(1, degree + 2):
            whole = self.sums[order].take(last[1], axis=1) - self.sums[order].take(last[0], axis=1)
            while len(whole) > 2:
                whole = whole[:-1] * sin + whole[1:] * cos
            of_u.append((term * u).sum((0, 1)) / (order + 2) + whole[0] * cos - whole[1] * sin)
            term = term * v
            of_v.append(term.sum((0, 1)) / (order + 2) + whole[0] * sin + whole[1] * cos)
        return of_v, of_u

    def split(self, sin: Array, cos: Array, level: Array) -> tuple[Array, Array, Array]:
        """The ring as a cap that is wholly beyond each level (n, m), and a quadrilateral that the level cuts.

        Gives the area, ∫u and ∫v of the cap, (3, n, m); and u and v round the quadrilateral, (5, n, m) each.
        """
        _, last = self._last_beyond(sin, cos, level)
        first_out, last_out = last + _AWAY
        u, v = self._turned(np.array([first_out, *last, last_out, first_out]), sin, cos)
        running = np.vstack(self.sums[:2])  # of the area, ∫x and ∫y
        area, x, y = running.take(last[1], axis=1) - running.take(last[0], axis=1)
        closing = (u[2] * v[1] - u[1] * v[2]) / 2  # the triangle from the origin to the cap's chord
        about_u = x * cos - y * sin + closing * (u[1] + u[2]) / 3
        about_v = x * sin + y * cos + closing * (v[1] + v[2]) / 3
        return np.array([area + closing, about_u, about_v]), u, v

    def _turned(self, vertex: Array, sin: Array, cos: Array) -> tuple[Array, Array]:
        x = self.x.take(vertex)
        y = self.y.take(vertex)
        return x * cos - y * sin, x * sin + y * cos

    def _last_beyond(self, sin: Array, cos: Array, level: Array) -> tuple[Array, Array]:
        """Each level, held within the ring; and on each side of the top, the last vertex beyond it."""
        count = self.count
        bottom, top = (self.normals.searchsorted(np.arctan2(way * cos, way * sin)) % count for way in (-1, 1))
        top += count * (top < bottom)
        room = np.array([top - bottom, bottom + count - top]) - 1
        level = level.clip(self._turned(bottom, sin, cos)[1], self._turned(top, sin, cos)[1])
        gone = np.zeros((2, *level.shape), np.intp)
        for power in reversed(range(int(room.max(initial=0)).bit_length())):
            tried = np.minimum(gone + (1 << power), room)
            at = top + _AWAY * tried
            np.copyto(gone, tried, where=self.x.take(at) * sin + self.y.take(at) * cos >= level)
        return level, top + _AWAY * gone
