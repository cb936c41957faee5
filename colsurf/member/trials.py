"""The forces that a member's section must carry: the corners of its moments' intervals, at each station."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from colsurf.arrays import Array
from colsurf.codes.slender.method import Response

STATIONS = ("top", "bottom", "span")
TOP, BOTTOM, SPAN = range(3)


class Spot(NamedTuple):
    """A station under one axial force."""

    station: int
    P: Array  # (n,)
    wanted: Array  # (n,): the loads that are checked there


class Trials(NamedTuple):
    """Forces to check at one station, for some of the loads. No load appears twice."""

    load: Array  # (k,)
    station: int
    forces: Array  # (3, k)


def spots(end_P: Array, min_P: Array, max_P: Array, in_span: Array, added_P: Array) -> list[Spot]:
    everywhere = np.ones_like(in_span)
    first_order = [
        Spot(TOP, end_P[0], everywhere),
        Spot(BOTTOM, end_P[1], everywhere),
        Spot(SPAN, max_P, in_span),
        Spot(SPAN, min_P, in_span & (min_P < max_P)),  # less compression can be worse
    ]
    if not added_P.any():
        return first_order
    amplified = [Spot(each.station, each.P + added_P, each.wanted & (added_P != 0)) for each in first_order]
    return first_order + amplified


def trials(x: Response, y: Response, spot: Spot, symmetrical: bool) -> Iterator[Trials]:
    """The trials at one spot. The minimum moment, or the imperfection, acts about one axis at a time."""
    station = spot.station
    apart = np.logical_or(x.apart, y.apart)
    is_x_raised = (x.least[station] != x.plain[station]).any(0)
    is_y_raised = (y.least[station] != y.plain[station]).any(0)

    # The minimum about x. Where neither minimum raises a moment, these trials stand for both.
    concurrent_My = np.where(apart, 0, y.plain[station])
    needed = is_x_raised | ~is_y_raised | apart
    yield from _corners(spot, x.least[station], concurrent_My, needed, symmetrical)

    # The minimum about y.
    concurrent_Mx = np.where(apart, 0, x.plain[station])
    needed = is_y_raised | apart
    yield from _corners(spot, concurrent_Mx, y.least[station], needed, symmetrical)


def _corners(spot: Spot, Mx: Array, My: Array, needed: Array, symmetrical: bool) -> Iterator[Trials]:
    """The distinct corners of the intervals Mx and My, (2, n) each, for the loads that are `needed`."""
    at = np.flatnonzero(spot.wanted & needed)
    P = spot.P[at]
    x_low, x_high = Mx[:, at]
    y_low, y_high = My[:, at]
    if symmetrical:  # the corner that is farthest out is as bad as any
        x_far = np.where(-x_low > x_high, x_low, x_high)
        y_far = np.where(-y_low > y_high, y_low, y_high)
        yield Trials(at, spot.station, np.array([P, x_far, y_far]))
        return
    wide_x = x_low < x_high
    wide_y = y_low < y_high
    for x, y, is_new in (
        (x_high, y_high, slice(None)),
        (x_low, y_high, wide_x),
        (x_high, y_low, wide_y),
        (x_low, y_low, wide_x & wide_y),
    ):
        yield Trials(at[is_new], spot.station, np.array([P, x, y])[:, is_new])


def worst_of_each(batches: list[Trials], ratio: Array, count: int) -> Array:
    """For each load, the position of its worst trial among them all. Of equals, it is the first."""
    worst = np.zeros(count, np.intp)
    highest = np.full(count, -1.0)
    ratio = np.nan_to_num(ratio, nan=np.inf)  # a NaN is the worst of all
    start = 0
    for batch in batches:
        theirs = ratio[start : start + len(batch.load)]
        worse = np.flatnonzero(theirs > highest[batch.load] * (1 + 1e-12))
        worst[batch.load[worse]] = start + worse
        highest[batch.load[worse]] = theirs[worse]
        start += len(batch.load)
    return worst
