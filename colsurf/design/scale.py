"""The least scale of a layout's bars at which a set of loads passes."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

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
_TARGET = 1 - 6e-7
_CLOSE = 2e-7  # just inside, so that rounding cannot fail the answer


class Family:
    """The surfaces of one layout at any scale of its steel. The concrete is clipped once for all."""

    def __init__(self, model: Model, typical: float) -> None:
        self.model = model
        self.grid = fitted(model.scaled(typical), _ROUGH / 7, 5000)
        general = model.general
        planes = model.planes(self.grid.angle)
        c = planes.c_at(self.grid.depth[None])
        self.planes = planes
        self.states = {"c": c, "eps_t": planes.eps_t(c)}
        each = (model.planes(self.grid.angle[k]).at(c[k]) for k in model.batches(*c.shape))
        fixed, free = (
            replace(general, bars=tuple(b for b in general.bars if b.fixed == which))
            for which in (True, False)
        )
        parts = [
            (general.region_forces(plane) + fixed.bar_forces(plane), free.bar_forces(plane)) for plane in each
        ]
        self.concrete, self.steel = np.concatenate(parts, axis=2)
        self.at = lru_cache(maxsize=2)(self._at)

    def _at(self, scale: float) -> Rays:
        model = self.model.scaled(scale)
        forces = model.reduction.on_axial(self.concrete + scale * self.steel)
        phi = model.general.phi(self.planes, self.states["eps_t"], forces[0])
        design = dict(zip(DESIGN, phi * mapped(model.to_user, forces), strict=True))
        return Rays(model, Mesh(model.general, self.grid, self.states | design | {"phi": phi}), _ROUGH)

    def measured(self, scale: float) -> Rays:
        """With its error measured, as that of any surface is, so that its verdicts hold."""
        rays = self.at(scale)
        return replace(rays, band=measure(rays.mesh, 3000).band)


def worst_load(rays: Rays, loads: Array) -> tuple[int, float]:
    """The load with the greatest exact ratio. Every load that could have it is solved."""
    crossing, _, highest = rays.bounds(_nonzero(loads))
    on_cap = rays.model.limit_ratio(loads)
    first = np.atleast_1d(np.maximum(crossing.ratio, on_cap).argmax())
    start = rays.mesh.cells.start(crossing.angle[first], crossing.depth[first])
    least = _at_least(rays.model, loads[:, first], start)[0] or _exact(rays, loads[:, first])[0]
    rivals = np.union1d(np.flatnonzero(~(np.maximum(highest, on_cap) < least)), first)
    exact = _exact(rays, loads[:, rivals])
    return int(rivals[exact.argmax()]), float(exact.max())


def _at_least(model: Model, loads: Array, start: Start) -> tuple[float | None, Start]:
    """The worst ratio at the crossings that Newton's method finds, which the exact one cannot be under."""
    if flat_faces(model):  # they are stronger than Newton's method sees
        return None, start
    ratio, start = nearby(model, _nonzero(loads), start)
    return None if np.isnan(ratio).any() else float(np.maximum(ratio, model.limit_ratio(loads)).max()), start


def _nonzero(loads: Array) -> Array:
    return loads + np.array([[0], [1e-30], [0]])


def _exact(rays: Rays, loads: Array) -> Array:
    return np.nan_to_num(rays.radial(loads, True).ratio, nan=np.inf, posinf=np.inf)


class _Hard:
    """The few loads that have been worst at some scale. They guide the search."""

    def __init__(self, family: Family, loads: Array) -> None:
        self.family = family
        self.loads = loads
        self.which = np.empty(0, dtype=np.intp)
        self.start: Start | None = None
        self.hasty = True  # Newton's method will do, until the last check finds a crossing that it missed

    def survey(self, scale: float) -> float:
        """The worst interpolated ratio of all loads, whose worst few are hard from now on."""
        rays = self.family.at(scale)
        crossing = rays.uncapped(_nonzero(self.loads), False)[0]
        rough = np.maximum(crossing.ratio, rays.model.limit_ratio(self.loads))
        self.which = np.union1d(self.which, np.argsort(rough)[-3:])
        self.start = rays.mesh.cells.start(crossing.angle[self.which], crossing.depth[self.which])
        return float(rough.max())

    def add(self, index: int) -> None:
        self.hasty &= index not in self.which
        self.which = np.union1d(self.which, [index])
        self.start = None

    def at_least(self, scale: float) -> float | None:
        if self.start is None or not self.hasty:
            return None
        ratio, self.start = _at_least(self.family.model.scaled(scale), self.loads[:, self.which], self.start)
        return ratio

    def ratio(self, scale: float) -> float:
        return self.at_least(scale) or float(_exact(self.family.at(scale), self.loads[:, self.which]).max())


def least_scale(family: Family, loads: Array, least: float, most: float) -> tuple[float, int, float]:
    """The least scale that passes, or else `most`; and there the worst load and its ratio.

    More steel can lower φ, so the ratio may dip under 1 and rise again, and bisection could miss the dip.
    But strength grows no faster than steel, so from a ratio r no answer is nearer than r times the area.
    """
    failing = None
    scale = least
    hard = _Hard(family, loads)
    while True:
        ratio = hard.at_least(scale) or 0.0
        if ratio <= 1:  # the loads that were hard no longer show that this scale fails
            ratio = hard.survey(scale)
            if abs(ratio - 1) <= _ROUGH:
                ratio = hard.ratio(scale)
        if ratio <= _TARGET or scale == most:
            if failing and ratio <= _TARGET:
                scale = _between(hard.ratio, failing, (scale, ratio))
            index, ratio = worst_load(family.measured(scale), loads)
            if ratio <= _TARGET + 2 * _CLOSE or scale == most:
                return float(scale), index, ratio
            hard.add(index)
        failing = (scale, ratio)
        scale = min(scale * max(ratio, 1.05), most)


def _between(
    ratio_at: Callable[[float], float], failing: tuple[float, float], passing: tuple[float, float]
) -> float:
    """The scale at which the ratio just passes, between two pairs of a scale and its ratio."""
    passed = [passing[0]]

    def excess(scale: Array, _: Array) -> Array:
        over = ratio_at(scale.item()) - _TARGET
        if over <= _CLOSE:
            passed.append(scale.item())
        return np.array([over])

    scales, ratios = np.array([failing, passing]).T[..., None]
    find_root(excess, *scales, *(ratios - _TARGET), xtol=1e-6 * passing[0], ftol=_CLOSE)
    return min(passed)
