"""The minimum scale of a layout's bars at which a set of loads passes.

More steel can lower φ, so the ratio may dip under 1 and rise again, and bisection could miss the dip. But
strength grows no faster than steel, so from a ratio r, no answer is nearer than r times the scale. The search
climbs by such steps from the code's minimum:

1. At each scale, try the few loads that have been worst so far. If one still fails, step up at once.
2. Otherwise interpolate all the loads on a coarse surface, and add the worst to those few.
3. Once a scale passes, a root finder closes in between it and the last that failed.
4. Check all the loads exactly there. If one fails, add it to the few, and go on climbing.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from colsurf.arrays import Array, find_root, mapped
from colsurf.mechanics.faces import flat_faces
from colsurf.mechanics.model import Model
from colsurf.mechanics.newton import Start
from colsurf.mechanics.solver import nearby
from colsurf.mechanics.states import DESIGN
from colsurf.mesh.mesh import Mesh
from colsurf.query.rays import Rays
from colsurf.surface.accuracy import measure
from colsurf.surface.fitting import fitted

_ROUGH = 0.02  # the error of the coarse grid that guides the search; the answer is checked without it
_TARGET = 1 - 6e-7  # just inside, so that rounding cannot fail the answer
_CLOSE = 2e-7  # to that target
_MIN_STEP = 1.05  # of the scale, so that a ratio just over 1 does not make the climb endless
_WORST_FEW = 3  # loads that are kept from each interpolation


class Family:
    """The surfaces of one layout at any scale of its steel. The concrete is clipped once for all."""

    def __init__(self, model: Model, typical: float) -> None:
        """The grid is fitted at the `typical` scale."""
        self.model = model
        self.grid = fitted(model.scaled(typical), _ROUGH / 7, 5000)
        self.planes = model.planes(self.grid.angle)
        c = self.planes.c_at(self.grid.depth[None])
        self.states = {"c": c, "eps_t": self.planes.eps_t(c)}

        general = model.general
        with_fixed_bars = replace(general, bars=tuple(bars for bars in general.bars if bars.fixed))
        with_free_bars = replace(general, bars=tuple(bars for bars in general.bars if not bars.fixed))
        self.fixed_forces = np.empty((3, *c.shape))
        self.free_forces = np.empty((3, *c.shape))  # at a scale of 1
        for part in model.batches(*c.shape):
            plane = model.planes(self.grid.angle[part]).at(c[part])
            self.fixed_forces[:, part] = general.region_forces(plane) + with_fixed_bars.bar_forces(plane)
            self.free_forces[:, part] = with_free_bars.bar_forces(plane)
        self.at = lru_cache(maxsize=2)(self._at)

    def _at(self, scale: float) -> Rays:
        model = self.model.scaled(scale)
        forces = model.reduction.on_axial(self.fixed_forces + scale * self.free_forces)
        phi = model.general.phi(self.planes, self.states["eps_t"], forces[0])
        design = dict(zip(DESIGN, phi * mapped(model.to_user, forces), strict=True))
        return Rays(model, Mesh(model.general, self.grid, self.states | design | {"phi": phi}), _ROUGH)

    def measured(self, scale: float) -> Rays:
        """The same surface with its error measured, so that its verdicts can be trusted."""
        rays = self.at(scale)
        return replace(rays, band=measure(rays.mesh, 3000).band)


class _Trial(NamedTuple):
    scale: float
    ratio: float


def min_scale(family: Family, loads: Array, low: float, high: float) -> tuple[float, int, float]:
    """The lowest scale that passes, or else `high`; and there the worst load and its ratio."""
    failing = None
    scale = low
    critical = _CriticalLoads(family, loads)
    while True:
        ratio = critical.lower_bound(scale) or 0.0
        if ratio <= 1:
            ratio = critical.survey(scale)
            if abs(ratio - 1) <= _ROUGH:
                ratio = critical.ratio(scale)
        if ratio <= _TARGET or scale == high:
            if failing and ratio <= _TARGET:
                scale = _between(critical.ratio, failing, passing=_Trial(scale, ratio))
            index, ratio = worst_load(family.measured(scale), loads)
            if ratio <= _TARGET + 2 * _CLOSE or scale == high:
                return float(scale), index, ratio
            critical.add(index)
        failing = _Trial(scale, ratio)
        scale = min(scale * max(ratio, _MIN_STEP), high)


def worst_load(rays: Rays, loads: Array) -> tuple[int, float]:
    """The load with the highest exact ratio, and that ratio. Every load that could have it is solved."""
    crossing, _, upper_bound = rays.bounds(_nonzero(loads))
    on_cap = rays.model.limit_ratio(loads)
    likeliest = np.atleast_1d(np.maximum(crossing.ratio, on_cap).argmax())
    start = rays.mesh.cells.start(crossing.angle[likeliest], crossing.depth[likeliest])
    to_beat, _ = _lower_bound(rays.model, loads[:, likeliest], start)
    if not to_beat:
        to_beat = _exact(rays, loads[:, likeliest]).item()
    is_surely_lower = np.maximum(upper_bound, on_cap) < to_beat
    rivals = np.union1d(np.flatnonzero(~is_surely_lower), likeliest)
    exact = _exact(rays, loads[:, rivals])
    return int(rivals[exact.argmax()]), float(exact.max())


class _CriticalLoads:
    """The few loads that have been worst at some scale. They guide the search."""

    def __init__(self, family: Family, loads: Array) -> None:
        self.family = family
        self.loads = loads
        self.which = np.empty(0, dtype=np.intp)
        self.start: Start | None = None
        self.trusts_newton = True  # until the last check finds a crossing that Newton's method missed

    def survey(self, scale: float) -> float:
        """The worst interpolated ratio of all the loads. The worst few are critical from now on."""
        rays = self.family.at(scale)
        crossing, _ = rays.uncapped(_nonzero(self.loads), False)
        rough = np.maximum(crossing.ratio, rays.model.limit_ratio(self.loads))
        self.which = np.union1d(self.which, np.argsort(rough)[-_WORST_FEW:])
        self.start = rays.mesh.cells.start(crossing.angle[self.which], crossing.depth[self.which])
        return float(rough.max())

    def add(self, index: int) -> None:
        if index in self.which:
            self.trusts_newton = False
        self.which = np.union1d(self.which, [index])
        self.start = None

    def lower_bound(self, scale: float) -> float | None:
        if self.start is None or not self.trusts_newton:
            return None
        ratio, self.start = _lower_bound(
            self.family.model.scaled(scale), self.loads[:, self.which], self.start
        )
        return ratio

    def ratio(self, scale: float) -> float:
        """The worst of the critical loads: by Newton's method where that will do, and else exactly."""
        return self.lower_bound(scale) or float(
            _exact(self.family.at(scale), self.loads[:, self.which]).max()
        )


def _lower_bound(model: Model, loads: Array, start: Start) -> tuple[float | None, Start]:
    """The worst ratio at the crossings that Newton's method finds, if it finds them all; and a new start."""
    if flat_faces(model):  # they are stronger than Newton's method sees
        return None, start
    ratio, start = nearby(model, _nonzero(loads), start)
    if np.isnan(ratio).any():
        return None, start
    return float(np.maximum(ratio, model.limit_ratio(loads)).max()), start


def _nonzero(loads: Array) -> Array:
    """The loads with a trace of moment, so that a load of zero has a direction."""
    return loads + np.array([[0], [1e-30], [0]])


def _exact(rays: Rays, loads: Array) -> Array:
    return np.nan_to_num(rays.radial(loads, True).ratio, nan=np.inf, posinf=np.inf)


def _between(ratio_at: Callable[[float], float], failing: _Trial, passing: _Trial) -> float:
    """The scale at which the ratio just passes."""
    passed = [passing.scale]

    def excess(scale: Array, _: Array) -> Array:
        over = ratio_at(scale.item()) - _TARGET
        if over <= _CLOSE:
            passed.append(scale.item())
        return np.array([over])

    find_root(
        excess,
        a=np.array([failing.scale]),
        b=np.array([passing.scale]),
        fa=np.array([failing.ratio - _TARGET]),
        fb=np.array([passing.ratio - _TARGET]),
        xtol=1e-6 * passing.scale,
        ftol=_CLOSE,
    )
    return min(passed)
