"""Moment capacity at constant P, as the nearest point on a level line whose radial ratio is 1.

The radial ratio has one value everywhere, even where the surface folds, and building on it means that
the two ratio methods cannot disagree about what is inside.
"""

import numpy as np

from colsurf.arrays import Array, chunks, divide, find_root
from colsurf.query.rays import Capacity, Rays


def at_constant_P(rays: Rays, P: Array, toward: Array, exact: bool) -> tuple[Capacity, Array]:
    """The nearest crossing in each unit direction (2, n), whose `ratio` is 1 / its moment.

    Also the least moment from which interpolation cannot be trusted to have stayed inside.
    """
    moment, doubt_from = np.full((2, len(P)), np.nan)
    start = rays.radial(on_axis(P), "auto" if exact else False)
    inside = np.flatnonzero(start.ratio <= 1 + 1e-12)
    for part in chunks(len(inside), 2048):
        at = inside[part]
        moment[at], doubt_from[at] = _follow(rays, P[at], toward[:, at], exact)
    point = np.array([P, *(moment * toward)])
    reached = {"ratio": divide(1, moment, np.inf), "P": np.where(np.isnan(moment), np.nan, P)}
    return rays.radial(point, exact)._replace(**reached, Mx=point[1], My=point[2]), doubt_from


def on_axis(P: Array) -> Array:
    """The loads (P, 0, 0)."""
    return np.pad(P[None], ((0, 2), (0, 0)))


def _follow(rays: Rays, P: Array, toward: Array, exact: bool) -> tuple[Array, Array]:
    """Sample the radial ratio along each line, so that a fold cannot hide the nearest crossing."""
    rows = np.arange(len(P))

    def points(M: Array, which: Array) -> Array:
        # A hair of moment keeps the very origin from being asked for its direction.
        return np.array([P[which, None] + 0 * M, *(toward[:, which, None] * (M + 1e-50))]).reshape(3, -1)

    def excess(M: Array, which: Array = rows) -> Array:
        loads = points(M, which)
        ratio = rays.uncapped(loads, "auto" if exact else False)[0].ratio
        if rule := rays.model.interaction:
            ratio = np.maximum(ratio, rule.at_level(rays.model.from_user @ loads).clip(max=1e3))
        return ratio.reshape(M.shape) - 1

    def first_outside(over: Array) -> Array:
        return np.argmax(over[:, 1:] > 0, axis=1) + 1

    far = _beyond_surface(rays, P, toward)
    coarse = far[:, None] * np.linspace(0, 1, 13) ** 2
    M = coarse[rows, first_outside(excess(coarse))][:, None] * np.linspace(0, 1, 41)
    over = excess(M)

    # Where the ratio peaks short of 1 and falls again, the tip of the fold may lie between two samples.
    before = np.arange(1, M.shape[1] - 1) < first_outside(over)[:, None]
    middle = over[:, 1:-1]
    peaks = np.where(before & (middle > over[:, :-2]) & (middle >= over[:, 2:]), middle, -1)
    folded = np.flatnonzero(peaks.max(1) > -0.1)
    k = peaks[folded].argmax(1) + 1
    width = M[folded, 1]
    for _ in range(7 if folded.size else 0):
        near = M[folded, k][:, None] + width[:, None] * np.linspace(-0.75, 0.75, 7)
        values = excess(near, folded)
        best = np.arange(len(k)), values.argmax(1)
        M[folded, k] = near[best]
        over[folded, k] = values[best]
        width = width / 4

    k = first_outside(over)
    ends = M[rows, k - 1] / far, M[rows, k] / far, np.minimum(over[rows, k - 1], 0), over[rows, k]
    root = far * find_root(lambda x, i: excess((x * far[i])[:, None], i)[:, 0], *ends, xtol=1e-11, ftol=1e-10)
    doubtful = rays.bounds(points(M, rows))[2].reshape(M.shape) >= 1
    doubtful[:, :-1] |= doubtful[:, 1:]  # the doubt may begin anywhere after the sample before
    solved = (over[rows, k] > 0) & ~np.isnan(over).any(1)
    return np.where(solved, root, np.nan), M[rows, doubtful.argmax(1)]


def _beyond_surface(rays: Rays, P: Array, toward: Array) -> Array:
    """A moment at which each line has left the ball that holds the surface."""
    start = np.outer(rays.mesh.to_round[:, 0], P)
    way = rays.mesh.to_round[:, 1:] @ toward
    radius = np.linalg.norm(rays.mesh.nodes[1:], axis=0).max()
    return (1.3 * radius + np.linalg.norm(start[1:], axis=0)) / np.linalg.norm(way, axis=0)
