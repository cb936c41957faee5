"""Integrals over a polygon of a function of a linear field, for many fields at once.

The kernels share one angle among many depths. Here every field has its own direction, may be uniform, and
needs second moments too. So each edge is cut only at the breaks that it crosses, and Green's theorem does
the rest.
"""

from collections.abc import Callable

import numpy as np

from colsurf.arrays import Array, divide, expanded
from colsurf.geometry.strips import gauss

Pair = tuple[Array, Array]


def moments_of(
    f: Callable[[Array], Pair], start: Array, sides: Array, field: Array, breaks: Array, points: int
) -> Pair:
    """For f(e) = (g, h), ∫ g a dA (3, n) and ∫ h a aᵀ dA (3, 3, n), where a = (1, x, y) and e = field · a.

    If e is the strain, g the stress and h the tangent modulus, these are the forces and the stiffness.
    Edges are (k, 2) and fields (3, n). f is smooth between the rising `breaks`, and zero outside them.
    """
    count = field.shape[1]
    # Each field has its own axes: e is constant along u, and rises along v.
    slope = np.hypot(field[1], field[2])
    sin = divide(field[1], slope)
    cos = divide(field[2], slope, 1.0)
    along = np.array([cos, -sin])
    across = np.array([sin, cos])

    # Gauss points on each stretch of each edge. An `edge` is one edge under one field.
    e = (start @ field[1:] + field[0]).ravel()
    rise = (sides @ field[1:]).ravel()
    edge, first, last = _stretches(e, e + rise, breaks)
    nodes, weights = gauss(points)
    t = first + nodes[:, None] * (last - first)
    du = (sides @ along).take(edge)
    dv = (sides @ across).take(edge)
    u = (start @ along).take(edge) + t * du
    v = (start @ across).take(edge) + t * dv
    area = weights[:, None] * ((last - first) * dv) * u

    g, h = f(e.take(edge) + t * rise.take(edge))
    g = g * area
    h = h * area
    hu = h * u
    hv = h * v
    field_number = edge % count

    def total(term: Array) -> Array:
        return np.bincount(field_number, term.sum(0), count)

    # Across the polygon, u and u² integrate to u²/2 and u³/3.
    first_g = total(g * u) / 2 * along + total(g * v) * across
    first_h = total(hu) / 2 * along + total(hv) * across
    Huu = total(hu * u) / 3
    Huv = total(hu * v) / 2
    Hvv = total(hv * v)
    second = np.empty((3, 3, count))
    second[0, 0] = total(h)
    second[0, 1:] = first_h
    second[1:, 0] = first_h
    second[1:, 1:] = along[:, None] * (Huu * along + Huv * across)
    second[1:, 1:] += across[:, None] * (Huv * along + Hvv * across)
    return np.vstack([total(g), first_g]), second


def _stretches(a: Array, b: Array, breaks: Array) -> tuple[Array, Array, Array]:
    """Cut edges, along which e runs from a to b, at the breaks.

    For each stretch: its edge, and the fractions of that edge at which it starts and ends.
    """
    first_piece = np.maximum(breaks.searchsorted(np.minimum(a, b), "right"), 1)
    last_piece = np.minimum(breaks.searchsorted(np.maximum(a, b), "right"), len(breaks) - 1)
    edge, position = expanded(np.maximum(last_piece - first_piece + 1, 0))
    piece = first_piece.take(edge) + position
    a = a.take(edge)
    b = b.take(edge)
    floor = breaks.take(piece - 1)
    ceiling = breaks.take(piece)
    enters_at = np.minimum(np.maximum(a, floor), ceiling)
    leaves_at = np.minimum(np.maximum(b, floor), ceiling)
    return edge, divide(enters_at - a, b - a), divide(leaves_at - a, b - a, 1.0)
