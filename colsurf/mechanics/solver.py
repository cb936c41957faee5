"""The weakest state on a ray from the origin.

One principle finds it: a patch of (angle, depth) is dropped only once it is shown that the ray misses it,
that it holds nothing weaker than a crossing already found, or that its one crossing has been found. Any
other patch is cut in four. docs/method.md gives the reasoning.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from colsurf.arrays import Array, chunks
from colsurf.mechanics.descent import NEAR_TENSION, descend
from colsurf.mechanics.model import Model
from colsurf.mechanics.newton import Root, Start, frames, newton, sheet_at, times
from colsurf.mechanics.patches import LINEAR, Chances, Patches, examine
from colsurf.mechanics.planes import SQUASH

TOLERANCE = 1e-6  # a crossing that is weaker than another by less than this is not looked for
_LEVELS = 24  # by then a patch is narrower than the nearness that counts as on the ray
_MOST_PATCHES = 20_000  # for one ray; past this, their bound is taken as its strength
_AT_ONCE = 100_000  # patches, which bounds the memory
STEP_SAFETY = 2.0  # on how far a step can move a crossing, as the slopes change a little on the way


class Crossing(NamedTuple):
    """Where rays meet the uncapped surface: each load over its capacity, and the state there."""

    ratio: Array
    angle: Array
    depth: Array
    c: Array
    eps_t: Array
    phi: Array


class _Weakest:
    """The weakest crossing of each ray so far."""

    def __init__(self, n: int) -> None:
        self.strength = np.full(n, np.inf)  # over the load
        self.state = np.full((5, n), np.nan)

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
    `cover(which, strength)` gives patches that hold every crossing that is weaker than `strength`.
    """
    frame = frames(model, loads)
    n = loads.shape[1]
    root = newton(model, frame, start)
    missed = np.flatnonzero(np.isnan(root.reach) & (start.x[1] < NEAR_TENSION))
    if missed.size:
        root.put(missed, descend(model, frame[..., missed], start.take(missed)))
    search = _Search(model, frame, unfolded, np.where(unfolded & (root.reach > 0), root.sheet, np.nan))
    best = search.best
    best.offer(np.arange(n), *_states(model, root))
    single = unfolded & np.isfinite(best.strength)
    near, unsure = _other_sheets(model, frame, root, start.size, np.flatnonzero(single))
    single[unsure] = False
    waiting = near.take(np.flatnonzero(single[near.ray]))
    rest = np.flatnonzero(~single)
    if not (rest.size or waiting.ray.size):
        return Crossing(1 / best.strength, *best.state)
    # Loads of one direction, such as purely axial ones, share a search.
    length = np.linalg.norm(loads[:, rest], axis=0)
    _, first, twin = np.unique(
        (loads[:, rest] / length).round(14), axis=1, return_index=True, return_inverse=True
    )
    for part in chunks(len(first), 2000):
        which = rest[first[part]]
        search.through(waiting.join(cover(which, best.strength[which] / (1 + TOLERANCE))))
        waiting = waiting.take(slice(0))
    search.through(waiting)
    # A ray can leave between two sheets and meet neither. It then takes the weaker, carried past its step.
    # Where the surface has collapsed to a line, a ray may graze it and no more. It takes its last bound.
    for fallback in (search.beyond_steps, search.last_bound):
        lost = np.flatnonzero(np.isinf(best.strength))
        best.offer(lost, fallback.strength[lost], fallback.state[:, lost])
    best.strength[rest] = (best.strength[rest] * length)[first][twin] / length
    best.state[:, rest] = best.state[:, rest[first][twin]]
    return Crossing(np.where(np.isinf(best.strength), np.nan, 1 / best.strength), *best.state)


def nearby(model: Model, loads: Array, start: Start) -> tuple[Array, Start]:
    """The ratio at whichever crossing Newton's method reaches, or NaN; and a start from there."""
    root = newton(model, frames(model, loads), start)
    return 1 / _states(model, root)[0], start._replace(x=root.x)


def _states(model: Model, root: Root) -> tuple[Array, Array]:
    """The strength over the load, and angle, depth, c, eps_t and φ."""
    state = np.empty((5, len(root.reach)))
    state[:2] = root.x[0] % 360, root.x[1]
    for part in model.batches(len(root.reach)):
        planes = model.planes(root.x[0, part])
        c = planes.c_at(root.x[1, part, None])
        eps_t = planes.eps_t(c)
        N = root.sheet[0, part, None]
        if model.reduction.goes_by_load:
            N = N + model.smooth_forces(planes.at(c))[0]
        state[2:, part] = c[:, 0], eps_t[:, 0], model.phi(planes, eps_t, N)[:, 0]
    return root.reach * state[4], state


class _Search:
    def __init__(self, model: Model, frame: Array, unfolded: Array, crossed: Array) -> None:
        """`crossed` (3, n) is a sheet whose only crossing is already known, or NaN."""
        self.model = model
        self.frame = frame
        self.unfolded = unfolded
        self.crossed = crossed
        self.best = _Weakest(len(unfolded))
        self.beyond_steps = _Weakest(len(unfolded))  # also of sheets that were followed past their ends
        self.last_bound = _Weakest(len(unfolded))  # from the smallest patches that a ray was seen in

    def through(self, patches: Patches) -> None:
        waiting = [(patches, 0)]
        while waiting:
            patches, level = waiting.pop()
            rays = np.unique(patches.ray)
            if len(patches.ray) > _AT_ONCE and len(rays) > 1:
                first_half = patches.ray < rays[len(rays) // 2]
                waiting += [(patches.take(half), level) for half in (first_half, ~first_half)]
            elif len(rays):
                chances = self._try(patches)
                ray = patches.ray[chances.patch]
                crowded = np.bincount(ray)[ray] > _MOST_PATCHES
                self._bound(self.best, ray, chances, crowded | (chances.known & (level == _LEVELS)))
                rootless = np.isinf(self.best.strength[ray])
                self.last_bound.strength[ray[rootless]] = np.inf
                self._bound(self.last_bound, ray, chances, rootless)
                if level < _LEVELS:
                    waiting.append((patches.take(np.unique(chances.patch[~crowded])).quarters(), level + 1))

    def _bound(self, weakest: _Weakest, ray: Array, chances: Chances, which: Array) -> None:
        """Count some chances as crossings, with the least strength that they could have."""
        if which.any():
            some = chances.take(which)
            state = _states(
                self.model, Root(x=some.x, reach=some.least, sheet=some.sheet, shift=some.slopes)
            )[1]
            weakest.offer(ray[which], np.maximum(some.least, 1e-300), state)

    def _same(self, sheet: Array, other: Array) -> Array:
        return abs(self.model.to_round @ (sheet - other)).sum(0) <= 1e-12

    def _try(self, patches: Patches) -> Chances:
        """Look for crossings in the patches, and give back the chances of a weaker one that remain."""
        model = self.model

        def weaker(chances: Chances) -> Array:
            return ~(chances.least * (1 + TOLERANCE) >= self.best.strength[patches.ray[chances.patch]])

        chances = examine(model, self.frame, patches)
        seen = chances.known & self._same(chances.sheet, self.crossed[:, patches.ray[chances.patch]])
        chances = chances.take(weaker(chances) & ~seen)
        ray = patches.ray[chances.patch]
        once = chances.known & (chances.even | self.unfolded[ray])
        # Also try each ray's likeliest, so that there is something to be weaker than.
        order = np.argsort(chances.least)
        likeliest = np.zeros(len(ray), dtype=bool)
        likeliest[order[np.unique(ray[order], return_index=True)[1]]] = True
        rootless = np.isinf(self.beyond_steps.strength[ray]) & np.isinf(self.best.strength[ray])
        tried = np.flatnonzero(once | (likeliest & (chances.known | rootless)))
        if not tried.size:
            return chances
        start = chances.start.take(tried)
        root = newton(model, self.frame.take(ray[tried], axis=-1), start, chances.sheet[:, tried])
        strength, state = _states(model, root)
        on_sheet = self._same(sheet_at(model, root.x), root.sheet)
        self.best.offer(ray[tried], np.where(on_sheet, strength, np.nan), state)
        self.beyond_steps.offer(ray[tried], strength, state)
        is_open = weaker(chances)
        is_near = (abs(root.x - start.x) <= start.size).all(0)
        is_open[tried] &= ~(once[tried] & (strength > 0) & (is_near | self.unfolded[ray[tried]]))
        return chances.take(is_open)


def _other_sheets(model: Model, frame: Array, root: Root, cell: Array, which: Array) -> tuple[Patches, Array]:
    """A patch round each crossing that holds those of any neighbouring sheet. Most rays need none.

    Each step moves the crossing a little. To reach another sheet it must be carried past the farthest of the
    steps that differ there, by that step and those that are nearer.

    That rests on the slopes at the crossing, which say nothing far off or beyond a crease. So this also gives
    the rays that steps could carry to such a place.
    """
    unsure = [which[:0]]
    found = [Patches(which[:0], np.empty((2, 0)), np.empty((2, 0)))]
    steps = model.steps
    for part in model.batches(len(which)) if steps else ():
        at = which[part]
        ray, step, passed, by_angle, by_depth = steps.near(model.planes, *root.x[:, at])
        across = times(frame[1:].take(at[ray], axis=-1), steps.jumps[:, step] * np.where(passed < 0, -1, 1))
        move = STEP_SAFETY * times(root.shift.take(at[ray], axis=-1), across)
        first = np.searchsorted(ray, ray)
        each = np.array([*move, *abs(move), abs(by_angle[first] * move[0] + by_depth * move[1])])
        sums = each.cumsum(1)
        sums -= (sums - each)[:, first]
        reached = np.flatnonzero(abs(passed) <= sums[4] + abs(by_angle - by_angle[first]) * sums[2])
        last = reached[np.flatnonzero(np.diff(ray[reached], append=-1))]
        middle = root.x[:, at[ray[last]]] + sums[:2, last] / 2
        half = sums[2:4, last] / 2
        size = cell[:, at[ray[last]]]
        half += (half / size).max(0) * size / 2  # the way there need not be straight
        low = middle - half
        high = middle + half
        low[1] = low[1].clip(0, SQUASH)
        high[1] = high[1].clip(0, SQUASH)
        found.append(Patches(at[ray[last]], low, high - low))
        unsure.append(at[ray[last]][(high - low > LINEAR * size).any(0)])
        unsure.append(at[ray[sums[2] >= model.outline.from_crease(root.x[0, at])[ray]]])
    patches = Patches(*(np.concatenate(arrays, axis=-1) for arrays in zip(*found, strict=True)))
    return patches, np.concatenate(unsure)
