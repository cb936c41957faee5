"""The weakest state on a ray from the origin. `mechanics/__init__.py` defines the words used here.

A ray can cross the surface more than once, at a fold or where two sheets overlap. The capacity is the
crossing that is nearest to the origin. It is found in these steps:

1. Newton's method finds one crossing, from the interpolated one. If that fails near pure tension, `descend`
   tries again.
2. If the ray meets no fold, it crosses each sheet once, so only the neighbouring sheets are left.
   `other_sheets` gives a small patch of (angle, depth) for those, and most rays need none.
   For any other ray, the caller gives patches that cover every place where it could cross.
3. `patches.examine` bounds the forces over each sheet in each patch. Such a pair is a candidate. A candidate
   is dropped if the ray misses it, or if it has nothing weaker than a crossing already found.
4. Newton's method is tried on each candidate that can have only one crossing: its ray meets no fold, or
   `examine` found it even. It is also tried on each ray's likeliest candidate, to get a strength to compare
   with. A root is a crossing only if it lies on its own sheet. It settles its candidate only if it is near
   the patch, or if the ray meets no fold.
5. Every patch that still has a candidate is cut in four, and goes back to step 3.

The search stops early for a ray with more than `_MAX_PATCHES` candidates, and for all rays after `_LEVELS`
cuts. The lower bounds of the remaining candidates are then taken as crossings, which is conservative. The
exception is a last-level patch whose sheets could still not be told apart: that is dropped.

A ray may have no crossing at all, if it leaves through the gap at a step; see `_Search.fall_back`.
docs/method.md gives the reasoning.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from colsurf.arrays import Array, chunks
from colsurf.mechanics.descent import NEAR_TENSION, descend
from colsurf.mechanics.model import Model
from colsurf.mechanics.newton import Root, Start, frames, newton, sheet_at
from colsurf.mechanics.other_sheets import other_sheets
from colsurf.mechanics.patches import Candidates, Patches, examine

TOLERANCE = 1e-6  # a crossing that is weaker than another by less than this is not looked for
_LEVELS = 24  # of cutting in four; by then a patch is narrower than the nearness that counts as on the ray
_MAX_PATCHES = 20_000  # for one ray; above this, their bound is taken as its strength
_AT_ONCE = 100_000  # patches, which bounds the memory
_RAYS_AT_ONCE = 2000  # whose covering patches are made together, for the same reason


class Crossing(NamedTuple):
    """Where rays meet the uncapped surface: each load over its capacity, and the state there."""

    ratio: Array
    angle: Array
    depth: Array
    c: Array
    eps_t: Array
    phi: Array

    @classmethod
    def of(cls, ratio: Array, state: Array) -> "Crossing":
        """`state` (5, n) has the other fields as its rows."""
        angle, depth, c, eps_t, phi = state
        return cls(ratio=ratio, angle=angle, depth=depth, c=c, eps_t=eps_t, phi=phi)


class _Weakest:
    """The weakest crossing of each ray so far."""

    def __init__(self, n: int) -> None:
        self.strength = np.full(n, np.inf)  # over the load
        self.state = np.full((5, n), np.nan)  # as for `Crossing.of`

    def offer(self, ray: Array, strength: Array, state: Array) -> None:
        weaker = np.flatnonzero(strength < self.strength[ray])
        weaker = weaker[np.argsort(-strength[weaker])]  # the last written is the weakest
        self.strength[ray[weaker]] = strength[weaker]
        self.state[:, ray[weaker]] = state[:, weaker]


def solve(
    model: Model, loads: Array, start: Start, unfolded: Array, cover: Callable[[Array, Array], Patches]
) -> Crossing:
    """The weakest crossings of non-zero loads (3, n). NaN where there is none to be found.

    `unfolded` marks rays that are known to meet no fold, and so cross each sheet once. For the others,
    `cover(which, strength)` gives patches that contain every crossing that is weaker than `strength`.
    """
    frame = frames(model, loads)
    root = _first_crossing(model, frame, start)
    crossed_sheet = np.where(unfolded & (root.reach > 0), root.sheet, np.nan)
    search = _Search(model, frame, unfolded, crossed_sheet)
    best = search.best
    best.offer(np.arange(loads.shape[1]), *_states(model, root.x, root.reach, root.sheet))

    # A local ray needs no more than the patch around its first crossing.
    is_local = unfolded & np.isfinite(best.strength)
    near, unsure = other_sheets(model, frame, root, start.size, np.flatnonzero(is_local))
    is_local[unsure] = False
    local_patches = near.take(np.flatnonzero(is_local[near.ray]))
    rest = np.flatnonzero(~is_local)
    if not (rest.size or local_patches.ray.size):
        return Crossing.of(1 / best.strength, best.state)

    # Loads of one direction, such as purely axial ones, share a search.
    length = np.linalg.norm(loads[:, rest], axis=0)
    directions = (loads[:, rest] / length).round(14)
    _, distinct, twin = np.unique(directions, axis=1, return_index=True, return_inverse=True)
    for part in chunks(len(distinct), _RAYS_AT_ONCE):
        which = rest[distinct[part]]
        covering = cover(which, best.strength[which] / (1 + TOLERANCE))
        search.through(local_patches.join(covering))  # they go with the first batch, to save a round of calls
        local_patches = local_patches.take(slice(0))
    search.through(local_patches)
    search.fall_back()

    best.strength[rest] = (best.strength[rest] * length)[distinct][twin] / length
    best.state[:, rest] = best.state[:, rest[distinct][twin]]
    return Crossing.of(np.where(np.isinf(best.strength), np.nan, 1 / best.strength), best.state)


def nearby(model: Model, loads: Array, start: Start) -> tuple[Array, Start]:
    """The ratio at whichever crossing Newton's method reaches, or NaN; and a start from there."""
    root = newton(model, frames(model, loads), start)
    strength, _ = _states(model, root.x, root.reach, root.sheet)
    return 1 / strength, start._replace(x=root.x)


def _first_crossing(model: Model, frame: Array, start: Start) -> Root:
    root = newton(model, frame, start)
    _, depth = start.x
    missed = np.flatnonzero(np.isnan(root.reach) & (depth < NEAR_TENSION))
    if missed.size:
        root.put(missed, descend(model, frame[..., missed], start.take(missed)))
    return root


def _states(model: Model, x: Array, reach: Array, sheet: Array) -> tuple[Array, Array]:
    """At angles and depths x (2, n): the strength over the load, and the state as for `Crossing.of`."""
    angle, depth = x
    c, eps_t, phi = np.empty((3, len(reach), 1))
    for part in model.batches(len(reach)):
        planes = model.planes(angle[part])
        c[part] = planes.c_at(depth[part, None])
        eps_t[part] = planes.eps_t(c[part])
        N = sheet[0, part, None]
        if model.reduction.goes_by_load:  # or else φ does not look at N
            N = N + model.smooth_forces(planes.at(c[part]))[0]
        phi[part] = model.phi(planes, eps_t[part], N)
    state = np.array([angle % 360, depth, c[:, 0], eps_t[:, 0], phi[:, 0]])
    return reach * phi[:, 0], state


class _Search:
    """Steps 3 to 5, for all the rays together."""

    def __init__(self, model: Model, frame: Array, unfolded: Array, crossed_sheet: Array) -> None:
        """`crossed_sheet` (3, n) is a sheet whose only crossing is already known, or NaN."""
        self.model = model
        self.frame = frame
        self.unfolded = unfolded
        self.crossed_sheet = crossed_sheet
        self.best = _Weakest(len(unfolded))
        self.beyond_steps = _Weakest(len(unfolded))  # also of sheets that were followed past their ends
        self.last_bound = _Weakest(len(unfolded))  # from the smallest patches that a ray was seen in

    def through(self, patches: Patches) -> None:
        waiting = [(patches, 0)]
        while waiting:
            patches, level = waiting.pop()
            rays = np.unique(patches.ray)
            if len(patches.ray) > _AT_ONCE and len(rays) > 1:
                in_first_half = patches.ray < rays[len(rays) // 2]
                waiting.append((patches.take(in_first_half), level))
                waiting.append((patches.take(~in_first_half), level))
            elif len(rays):
                left = self._narrow(patches, is_last=level == _LEVELS)
                if level < _LEVELS:
                    waiting.append((left.quarters(), level + 1))

    def fall_back(self) -> None:
        """Give a strength to each ray for which no crossing was found.

        A ray can leave between two sheets and meet neither. It takes the weaker, carried past its step.
        Where the surface has collapsed to a line, a ray may only graze it. It takes its last bound.
        """
        for fallback in (self.beyond_steps, self.last_bound):
            lost = np.flatnonzero(np.isinf(self.best.strength))
            self.best.offer(lost, fallback.strength[lost], fallback.state[:, lost])

    def _narrow(self, patches: Patches, *, is_last: bool) -> Patches:
        """Search the patches, and give back those that must be cut up."""
        candidates = self._try(patches)
        ray = patches.ray[candidates.patch]
        # Where the search must stop, the bound is taken as a crossing. That is conservative.
        has_too_many = np.bincount(ray)[ray] > _MAX_PATCHES
        self._offer_bounds(self.best, ray, candidates, has_too_many | (candidates.known & is_last))

        has_no_crossing = np.isinf(self.best.strength[ray])
        self.last_bound.strength[ray[has_no_crossing]] = np.inf
        self._offer_bounds(self.last_bound, ray, candidates, has_no_crossing)
        return patches.take(np.unique(candidates.patch[~has_too_many]))

    def _offer_bounds(self, weakest: _Weakest, ray: Array, candidates: Candidates, which: Array) -> None:
        """Count some candidates as crossings, with the minimum strength that they could have."""
        if which.any():
            some = candidates.take(which)
            _, state = _states(self.model, some.x, some.min_strength, some.sheet)
            weakest.offer(ray[which], np.maximum(some.min_strength, 1e-300), state)

    def _is_same(self, sheet: Array, other: Array) -> Array:
        return abs(self.model.to_round @ (sheet - other)).sum(0) <= 1e-12

    def _try(self, patches: Patches) -> Candidates:
        """Look for crossings in the patches, and give back the candidates for a weaker one that remain."""
        model = self.model

        def may_be_weaker(candidates: Candidates) -> Array:
            """Written so that a bound of NaN keeps its candidate."""
            best = self.best.strength[patches.ray[candidates.patch]]
            return ~(candidates.min_strength * (1 + TOLERANCE) >= best)

        candidates = examine(model, self.frame, patches)
        crossed_sheet = self.crossed_sheet[:, patches.ray[candidates.patch]]
        is_already_crossed = candidates.known & self._is_same(candidates.sheet, crossed_sheet)
        candidates = candidates.take(may_be_weaker(candidates) & ~is_already_crossed)
        ray = patches.ray[candidates.patch]

        crosses_once = candidates.known & (candidates.even | self.unfolded[ray])
        # Also try each ray's likeliest candidate, so that there is a crossing to compare the others with.
        has_no_crossing = np.isinf(self.beyond_steps.strength[ray]) & np.isinf(self.best.strength[ray])
        is_likeliest = _is_lowest_of_its_ray(ray, candidates.min_strength)
        tried = np.flatnonzero(crosses_once | (is_likeliest & (candidates.known | has_no_crossing)))
        if not tried.size:
            return candidates

        start = candidates.start.take(tried)
        root = newton(model, self.frame.take(ray[tried], axis=-1), start, candidates.sheet[:, tried])
        strength, state = _states(model, root.x, root.reach, root.sheet)
        is_on_its_sheet = self._is_same(sheet_at(model, root.x), root.sheet)
        self.best.offer(ray[tried], np.where(is_on_its_sheet, strength, np.nan), state)
        self.beyond_steps.offer(ray[tried], strength, state)

        # A crossing far from its patch says nothing of that patch, unless the whole sheet has only one.
        is_near = (abs(root.x - start.x) <= start.size).all(0)
        is_settled = crosses_once[tried] & (strength > 0) & (is_near | self.unfolded[ray[tried]])
        is_open = may_be_weaker(candidates)
        is_open[tried] &= ~is_settled
        return candidates.take(is_open)


def _is_lowest_of_its_ray(ray: Array, values: Array) -> Array:
    order = np.argsort(values)
    _, first = np.unique(ray[order], return_index=True)
    is_lowest = np.zeros(len(ray), dtype=bool)
    is_lowest[order[first]] = True
    return is_lowest
