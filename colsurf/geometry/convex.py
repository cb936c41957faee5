"""The part of a convex ring beyond a line, in a time that hardly grows with its vertices.

From the top vertex, the level v falls steadily down both sides of such a ring. So a line cuts the ring at
two edges, and bisection finds them. The edges above those two are whole, and their part of any moment is a
difference of running sums that are made once. Only three more sides have to be added for each line: down to
the line, along it, and up again.

An array whose first axis has length 2 has a value for each side: the one before the top, and the one after.
"""

import numpy as np

from colsurf.arrays import Array, divide

MAX_DEGREE = 2  # of a stress, so that moments run to the third order
_ONE_GAUSS_POINT = np.array([0.5])  # along a side: exact for a line
_TWO_GAUSS_POINTS = 0.5 + np.array([-1, 1]) / 12**0.5  # exact for a cubic
_AWAY = np.array([-1, 1])[:, None, None]  # the step in vertex number that leads down each side


class ConvexRing:
    def __init__(self, corners: Array) -> None:
        """From its vertices (k, 2), anticlockwise."""
        sides = np.roll(corners, -1, axis=0) - corners
        normals = np.arctan2(-sides[:, 0], sides[:, 1])
        first = int(normals.argmin())
        self.count = len(corners)
        self.normals = np.roll(normals, -first)  # rising, so that they can be searched
        # The vertices go three times around, so that no run of edges passes the end of the array.
        self.x, self.y = np.tile(np.roll(corners, -first, axis=0).T, 3)
        self.sums = [self._running_sums(order) for order in range(MAX_DEGREE + 2)]

    def _running_sums(self, order: int) -> Array:
        """Row r sums ∫ x^(order - r) y^r over the triangles from the origin to each edge."""
        x = self.x
        y = self.y
        twice_area = x[:-1] * y[1:] - x[1:] * y[:-1]
        t = _TWO_GAUSS_POINTS[:, None]
        at_x = x[:-1] + t * np.diff(x)
        at_y = y[:-1] + t * np.diff(y)
        rows = []
        for r in range(order + 1):
            mean_on_edge = (at_x ** (order - r) * at_y**r).mean(0)
            rows.append(np.append(0, (twice_area * mean_on_edge).cumsum()))
        return np.array(rows) / (order + 2)

    def beyond(self, sin: Array, cos: Array, level: Array, degree: int) -> tuple[list[Array], list[Array]]:
        """Where v ≥ level (n, m): ∫v^p for p up to degree + 1, and ∫u v^p for p up to degree."""
        level, last = self._last_beyond(sin, cos, level)
        u_in, v_in = self._turned(last, sin, cos)
        u_out, v_out = self._turned(last + _AWAY, sin, cos)
        u_cut = u_in + (u_out - u_in) * divide(v_in - level, v_in - v_out).clip(0, 1)

        # The three sides that close the boundary, and the Gauss points (u, v) on each.
        us = np.array([u_in[1], u_cut[1], u_cut[0], u_in[0]])
        vs = np.array([v_in[1], level, level, v_in[0]])
        t = (_TWO_GAUSS_POINTS if degree else _ONE_GAUSS_POINT)[:, None, None, None]
        u = us[:-1] + t * np.diff(us, axis=0)
        v = vs[:-1] + t * np.diff(vs, axis=0)
        twice_area = us[:-1] * vs[1:] - us[1:] * vs[:-1]
        term = np.broadcast_to(twice_area / len(t), u.shape)  # times one more power of v for each order

        areas = self.sums[0][0]
        of_v = [term.sum((0, 1)) / 2 + areas.take(last[1]) - areas.take(last[0])]
        of_u = []
        for order in range(1, degree + 2):
            whole_edges = _between(self.sums[order], last)
            while len(whole_edges) > 2:  # each pass turns one factor of x or y into one of v
                whole_edges = whole_edges[:-1] * sin + whole_edges[1:] * cos
            with_x, with_y = whole_edges
            of_u.append((term * u).sum((0, 1)) / (order + 2) + with_x * cos - with_y * sin)
            term = term * v
            of_v.append(term.sum((0, 1)) / (order + 2) + with_x * sin + with_y * cos)
        return of_v, of_u

    def split(self, sin: Array, cos: Array, level: Array) -> tuple[Array, Array, Array]:
        """The ring as a cap that is wholly beyond each level (n, m), and a quadrilateral that the level cuts.

        Gives the area, ∫u and ∫v of the cap, (3, n, m); and u and v around the quadrilateral, (5, n, m) each.
        """
        _, last = self._last_beyond(sin, cos, level)
        first_out, last_out = last + _AWAY
        u, v = self._turned(np.array([first_out, *last, last_out, first_out]), sin, cos)
        area, x, y = _between(np.vstack(self.sums[:2]), last)  # the area, ∫x and ∫y
        closing = (u[2] * v[1] - u[1] * v[2]) / 2  # the triangle from the origin to the cap's chord
        about_u = x * cos - y * sin + closing * (u[1] + u[2]) / 3
        about_v = x * sin + y * cos + closing * (v[1] + v[2]) / 3
        return np.array([area + closing, about_u, about_v]), u, v

    def _turned(self, vertex: Array, sin: Array, cos: Array) -> tuple[Array, Array]:
        """u and v of the vertices with those numbers."""
        x = self.x.take(vertex)
        y = self.y.take(vertex)
        return x * cos - y * sin, x * sin + y * cos

    def _last_beyond(self, sin: Array, cos: Array, level: Array) -> tuple[Array, Array]:
        """Each level, kept within the ring; and on each side of the top, the last vertex beyond it."""
        bottom = self.normals.searchsorted(np.arctan2(-cos, -sin)) % self.count
        top = self.normals.searchsorted(np.arctan2(cos, sin)) % self.count
        top = np.where(top < bottom, top + self.count, top)
        _, lowest = self._turned(bottom, sin, cos)
        _, highest = self._turned(top, sin, cos)
        level = level.clip(lowest, highest)

        # Step down each side by falling powers of two, and keep each step that ends beyond the level.
        max_steps = np.array([top - bottom, bottom + self.count - top]) - 1
        steps = np.zeros((2, *level.shape), np.intp)
        for power in reversed(range(int(max_steps.max(initial=0)).bit_length())):
            tried = np.minimum(steps + 2**power, max_steps)
            vertex = top + _AWAY * tried
            v = self.x.take(vertex) * sin + self.y.take(vertex) * cos
            np.copyto(steps, tried, where=v >= level)
        return level, top + _AWAY * steps


def _between(running_sums: Array, last: Array) -> Array:
    """The sums over the edges from the vertex on one side to the vertex on the other."""
    return running_sums.take(last[1], axis=1) - running_sums.take(last[0], axis=1)
