"""Integrals over a polygon of a function of a linear field, for many fields at once.

The kernels share one angle among many depths. Here every field has its own direction, may be uniform, and
needs second moments too. So each edge is cut only at the breaks that it crosses, and Green's theorem does
the rest.
"""

from collections.abc import Callable

import numpy as np

from colsurf.arrays import Array, divide
from colsurf.geometry.strips import gauss

Pair = tuple[Array, Array]


def moments_of(
    f: Callable[[Array], Pair], start: Array, sides: Array, field: Array, breaks: Array, points: int
) -> Pair:
    """For f(e) = (g, h), ∫ g a dA (3, n) and ∫ h a aᵀ dA (3, 3, n), where a = (1, x, y) and e = field · a.

    Edges are (k, 2) and fields (3, n). f is smooth between the rising `breaks`, and zero outside them.
    """
    count = field.shape[1]
    slope = np.hypot(field[1], field[2])
    sin = divide(field[1], slope)
    cos = divide(field[2], slope, 1.0)
    along = np.array([cos, -sin])
    across = np.array([sin, cos])
    e = (start @ field[1:] + field[0]).ravel()
    rise = (sides @ field[1:]).ravel()
    edge, first, last = _stretches(e, e + rise, breaks)
    nodes, weights = gauss(points)
    t = first + nodes[:, None] * (last - first)
    u, du, v, dv = ((each @ axis).take(edge) for axis in (along, across) for each in (start, sides))
    u = u + t * du
    v = v + t * dv
    area = weights[:, None] * ((last - first) * dv) * u
    g, h = f(e.take(edge) + t * rise.take(edge))
    g = g * area
    h = h * area
    owner = edge % count
    hu = h * u
    hv = h * v
    terms = g, g * u, g * v, h, hu, hv, hu * u, hu * v, hv * v
    G, Gu, Gv, H, Hu, Hv, Huu, Huv, Hvv = (np.bincount(owner, each.sum(0), count) for each in terms)
    # Across the polygon, u and u² integrate to u²/2 and u³/3.
    first_g = Gu / 2 * along + Gv * across
    first_h = Hu / 2 * along + Hv * across
    second = np.empty((3, 3, count))
    second[0, 0] = H
    second[0, 1:] = first_h
    second[1:, 0] = first_h
    second[1:, 1:] = along[:, None] * (Huu / 3 * along + Huv / 2 * across)
    second[1:, 1:] += across[:, None] * (Huv / 2 * along + Hvv * across)
    return np.vstack([G, first_g]), second


def _stretches(a: Array, b: Array, breaks: Array) -> tuple[Array, Array, Array]:
    """Edges run from a to b. For each part of one between two breaks: its edge, and where on it it lies."""
    low = np.maximum(breaks.searchsorted(np.minimum(a, b), "right"), 1)
    high = np.minimum(breaks.searchsorted(np.maximum(a, b), "right"), len(breaks) - 1)
    counts = np.maximum(high - low + 1, 0)
    edge = np.arange(len(a)).repeat(counts)
    piece = np.arange(len(edge)) - (counts.cumsum() - counts - low).take(edge)
    a = a.take(edge)
    b = b.take(edge)
    floor = breaks.take(piece - 1)
    ceiling = breaks.take(piece)
    first, last = (np.minimum(np.maximum(end, floor), ceiling) - a for end in (a, b))
    return edge, divide(first, b - a), divide(last, b - a, 1.0)
