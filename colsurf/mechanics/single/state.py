"""The forces of one state: `Planes`, `Model.forces` and `Reduction.phi` again, for an ordinary column."""

import math
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from colsurf.arrays import Vector
from colsurf.geometry.strips import gauss
from colsurf.materials.concrete import Block, ParabolaRectangle
from colsurf.materials.steel import ElasticPlastic
from colsurf.mechanics.model import Model
from colsurf.mechanics.parts import point
from colsurf.mechanics.planes import BALANCED, DEEPEST, FULL, PAST_FULL, SHALLOWEST, SQUASH

_MAX_PARTS = 250  # edges and bars; with more than this, arrays are quicker even for one state


class Bar(NamedTuple):
    x: float
    y: float
    area: float
    fy: float
    Es: float


class State(NamedTuple):
    """Forces are (N, ΣF·x, ΣF·y) before φ, as everywhere in this package."""

    c: float
    eps_t: float
    gross: Vector  # of the concrete and the bars
    displaced: Vector  # of the concrete that the bars replace, which is to be taken from that

    @property
    def N(self) -> float:
        return self.gross[0] - self.displaced[0]

    @property
    def forces(self) -> Vector:
        return self.N, self.gross[1] - self.displaced[1], self.gross[2] - self.displaced[2]


class Simple:
    """An ordinary column: one concrete with a block or a parabola, and elastic-plastic bars."""

    def __init__(self, model: Model, law: Block | ParabolaRectangle, bars: list[Bar]) -> None:
        self.model = model
        self.law = law
        self.bars = bars
        self.edges: list[list[float]] = np.hstack([model.outline.start, model.outline.end]).tolist()
        self.hull: list[list[float]] = model.outline.hull.tolist()
        self.eps_cu = model.pivots.eps_cu
        self.eps_c = model.pivots.limits[0].eps_c
        self.light_steel = model.reduction.for_light_steel(model.steel_ratio)
        self.squash_load = law.strength * model.outline.area + sum(bar.area * bar.fy for bar in bars)
        # For each bar that makes a step: the forces of that, and its radius as a change in c.
        self.jumps: list[Vector] = model.steps.jumps.T.tolist()
        self.radii_in_c: list[float] = (model.steps.radius / model.steps.edge).tolist()

    @cached_property
    def creases(self) -> list[float]:
        return list(self.model.outline.crease_angles.tolist())

    @cached_property
    def unloading(self) -> float:
        """The maximum force that can be lost as the plane turns about pivot C and the top strain falls."""
        if self.eps_c is None:
            return 0.0
        strains = np.array([self.eps_c, self.eps_cu])
        by_concrete = np.ptp(self.law.stress(strains)) * self.model.outline.area
        by_bars = sum(np.ptp(each.law.stress(strains)) * each.area.sum() for each in self.model.bars)
        return float(by_concrete + by_bars)


@lru_cache(maxsize=64)
def simple(model: Model) -> Simple | None:
    """None for any other section, which takes the way of arrays."""
    pivots = model.pivots
    reduction = model.reduction
    law = model.regions[0].law
    if len(model.regions) > 1 or model.regions[0].offset.any() or pivots.limits[0].hull is not None:
        return None  # several materials
    if not isinstance(law, Block | ParabolaRectangle):
        return None
    if type(law) not in (Block, ParabolaRectangle):
        return None  # a subclass, such as the block that narrows, has other stresses
    if model.displaced not in (point, None):
        return None
    if pivots.eps_ud is not None:
        return None  # pivot A
    if pivots.decompression is not None or pivots.eps_flat is not None:
        return None  # other planes near pure compression, as in AS 3600 and the Eurocode of 2023
    if reduction.in_bending or reduction.axial != (1, 1):
        return None  # φ as in AS 3600 or AISC
    if len(model.outline.start) + sum(len(each.area) for each in model.bars) > _MAX_PARTS:
        return None
    bars = []
    for each in model.bars:
        if type(each.law) is not ElasticPlastic:
            return None
        for (_, x, y), area in zip(each.arms.tolist(), each.area.tolist(), strict=True):
            bars.append(Bar(x=x, y=y, area=area, fy=float(each.law.fy), Es=float(each.law.Es)))
    return Simple(model, law, bars)


class Turned:
    """The column at one neutral-axis angle. Levels v rise toward the compressed side, and u runs across."""

    def __init__(self, column: Simple, angle: float) -> None:
        self.column = column
        sin = math.sin(math.radians(angle))
        cos = math.cos(math.radians(angle))
        self.sin = sin
        self.cos = cos
        levels = [x * sin + y * cos for x, y in column.hull]
        self.top = max(levels)
        self.h = self.top - min(levels)
        self.bar_depths = [self.top - bar.x * sin - bar.y * cos for bar in column.bars]
        self.dt = max(self.bar_depths)
        self.edges = [
            (x0 * cos - y0 * sin, x0 * sin + y0 * cos, x1 * cos - y1 * sin, x1 * sin + y1 * cos)
            for x0, y0, x1, y1 in column.edges
        ]

    def c_at(self, depth: float) -> float:
        """c from the depth coordinate."""
        pivots = self.column.model.pivots
        eps_cu = self.column.eps_cu
        balanced = self.dt * eps_cu / (eps_cu + pivots.eps_ty)
        full = self.h / (pivots.block or 1)
        if depth <= BALANCED:
            return depth * balanced
        if depth <= FULL:
            return balanced + (depth - BALANCED) * (full - balanced)
        per_end = 0.0
        if pivots.levels_off:
            per_end = min((1 - pivots.eps_y_compression / eps_cu) / self.dt, 1 / (PAST_FULL * full))
        per_c = (SQUASH - depth) / full + (depth - FULL) * per_end
        return 1 / per_c if per_c else math.inf

    def steps(self) -> list[float]:
        """c at which the block's edge passes each bar, if the forces jump there."""
        edge = self.column.law.edge
        return [depth / edge for depth in self.bar_depths] if edge and self.column.jumps else []

    def state(self, c: float) -> State:
        finite = min(c, DEEPEST * self.h)
        curvature = self._curvature(finite)
        steel = self._bars(finite, curvature)
        displaced = self._displaced(finite, curvature)
        force, about_u, about_v = self._concrete(finite, curvature)
        gross = (
            steel[0] + force,
            steel[1] + about_u * self.cos + about_v * self.sin,
            steel[2] + about_v * self.cos - about_u * self.sin,
        )
        eps_t = curvature * (self.dt - finite) if c > 0 else math.inf
        return State(c, eps_t, gross, displaced)

    def phi(self, eps_t: float, N: float) -> float:
        reduction = self.column.model.reduction
        ductile = _within((eps_t - reduction.eps_ty) / (reduction.eps_tc - reduction.eps_ty), 0, 1)
        if reduction.N_low is not None and ductile > 0:
            N_balanced = self._N_balanced
            if N_balanced > reduction.N_low:
                ductile = min(ductile, _within((N_balanced - N) / (N_balanced - reduction.N_low), 0, 1))
        return (reduction.phi_c + (reduction.phi_t - reduction.phi_c) * ductile) * self.column.light_steel

    @cached_property
    def _N_balanced(self) -> float:
        return self.state(self.c_at(BALANCED)).N

    def _curvature(self, c: float) -> float:
        eps_cu = self.column.eps_cu
        eps_c = self.column.eps_c
        if eps_c is None or c <= self.h:
            return eps_cu / max(c, SHALLOWEST * self.h)
        pivot_depth = self.h - eps_c / eps_cu * self.h
        return eps_c / (c - pivot_depth)

    def _bars(self, c: float, curvature: float) -> Vector:
        N = Qx = Qy = 0.0
        for (x, y, area, fy, Es), depth in zip(self.column.bars, self.bar_depths, strict=True):
            stress = Es * curvature * (c - depth)
            if stress > fy:
                stress = fy
            elif stress < -fy:
                stress = -fy
            force = area * stress
            N += force
            Qx += force * x
            Qy += force * y
        return N, Qx, Qy

    def _displaced(self, c: float, curvature: float) -> Vector:
        """Concrete is stressed down to the depth `stressed`, and has its full stress down to `full`."""
        law = self.column.law
        if self.column.model.displaced is None:
            return 0.0, 0.0, 0.0
        if isinstance(law, Block):
            stressed = law.edge * c
            full = stressed
            exponent = 1.0
        else:
            stressed = c
            full = c - law.eps_c / curvature
            exponent = law.exponent
        N = Qx = Qy = 0.0
        for (x, y, area, _, _), depth in zip(self.column.bars, self.bar_depths, strict=True):
            if depth <= stressed:
                if depth > full:
                    area *= 1 - ((depth - full) / (stressed - full)) ** exponent
                N += area
                Qx += area * x
                Qy += area * y
        return law.strength * N, law.strength * Qx, law.strength * Qy

    def _concrete(self, c: float, curvature: float) -> Vector:
        """The force, ∫σu and ∫σv."""
        law = self.column.law
        if isinstance(law, Block):
            area, about_u, about_v = self._beyond(self.top - law.edge * c)
            return law.strength * area, law.strength * about_u, law.strength * about_v
        neutral = self.top - c
        plateau = self.top - (c - law.eps_c / curvature)
        whole = self._beyond(neutral)
        short = self._shortfall(law, neutral, plateau)
        return (
            law.strength * (whole[0] - short[0]),
            law.strength * (whole[1] - short[1]),
            law.strength * (whole[2] - short[2]),
        )

    def _beyond(self, level: float) -> Vector:
        """Area, ∫u and ∫v above a level, by Green's theorem."""
        area = about_u = about_v = 0.0
        for u0, v0, u1, v1 in self.edges:
            if v0 <= level and v1 <= level:
                continue
            if v0 < level:
                u0 += (u1 - u0) * (level - v0) / (v1 - v0)
                v0 = level
            elif v1 < level:
                u1 += (u0 - u1) * (level - v1) / (v0 - v1)
                v1 = level
            rise = v1 - v0
            area += rise * (u0 + u1)
            about_u += rise * (u0 * u0 + u0 * u1 + u1 * u1)
            about_v += rise * (u0 * (2 * v0 + v1) + u1 * (v0 + 2 * v1))
        return area / 2, about_u / 6, about_v / 6

    def _shortfall(self, law: ParabolaRectangle, neutral: float, plateau: float) -> Vector:
        """The same between two levels, weighted by what the parabola lacks of its full stress.

        That is s to the law's exponent, where s runs from 0 at the plateau to 1 at the neutral axis.
        Arrays have it in closed form. Here Gauss points are the simpler, and agree to 1e-9.
        """
        zone = plateau - neutral
        area = about_u = about_v = 0.0
        for u0, v0, u1, v1 in self.edges:
            first = _within(v0, neutral, plateau)
            last = _within(v1, neutral, plateau)
            if first == last:
                continue
            slope = (u1 - u0) / (v1 - v0)
            u_first = u0 + slope * (first - v0)
            rise = last - first
            s_first = (plateau - first) / zone
            s_last = (plateau - last) / zone
            points = _gauss(law.points) if law.degree else _rough_gauss(law.points, s_first, s_last)
            for along, weight in points:
                u = u_first + along * rise * slope
                s = abs(s_first + along * (s_last - s_first))
                part = weight * rise * s**law.exponent * u
                area += part
                about_u += part * u
                about_v += part * (first + along * rise)
        return area, about_u / 2, about_v


@lru_cache
def _gauss(count: int) -> list[tuple[float, float]]:
    nodes, weights = gauss(count)
    return list(zip(nodes.tolist(), weights.tolist(), strict=True))


def _rough_gauss(count: int, s_first: float, s_last: float) -> list[tuple[float, float]]:
    """Spaced in √s, which smooths out a fractional power of s."""
    first = math.sqrt(s_first)
    last = math.sqrt(s_last)
    points = []
    for node, weight in _gauss(count):
        root = first + node * (last - first)
        points.append((node * (root + first) / (first + last), 2 * weight * root / (first + last)))
    return points


def _within(value: float, low: float, high: float) -> float:
    return low if value < low else min(value, high)
