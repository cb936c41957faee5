"""A section under any strain plane, and not only at its strength.

A plane is (ε, ∂ε/∂x, ∂ε/∂y) at the centroid, with compression positive, and forces are as in `Model`.
Both are (3, n).
"""

from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from colsurf.arrays import Array, arms_of
from colsurf.geometry.fields import moments_of
from colsurf.geometry.outline import Outline
from colsurf.materials.law import Law
from colsurf.mechanics.parts import BarSet, Region

_NUDGE = 1e-10  # of strain, for a law's slope: far under any break, and far over the rounding


class Gauge(NamedTuple):
    """How near one material is to a strain of note: 1 when some point of it gets there."""

    name: str
    arms: Array  # rows of (1, x, y), each over its strain, which is negative in tension
    squeezed: float = 0.0  # adds this times the section's least strain, where that is compression (pivot C)


@dataclass(frozen=True, eq=False)
class Body:
    outline: Outline
    regions: tuple[Region, ...]
    bars: tuple[BarSet, ...]
    displaces: bool
    stretch: Array  # by bar: tension that it holds beyond what its law knows of
    strength: float  # a force of the order of the squash load
    ends: tuple[Gauge, ...] = ()  # none if it is elastic

    @cached_property
    def corners(self) -> Array:
        return arms_of(self.outline.hull)

    @cached_property
    def at_rest(self) -> tuple[Array, Array]:
        """The forces (3, 1) and the stiffness (3, 3) with no strain. Concrete then counts as compressed."""
        forces, stiffness = self.resultants(np.zeros((3, 1)))
        return forces, stiffness[..., 0]

    @cached_property
    def batch(self) -> int:
        """So many planes at a time keep the temporaries in the processor's cache."""
        return max(40_000 // sum(len(each.outline.start) * each.law.points for each in self.regions), 32)

    def resultants(self, planes: Array) -> tuple[Array, Array]:
        """Forces, and their derivatives (3, 3, n)."""
        forces = np.zeros(planes.shape)
        stiffness = np.zeros((3, *planes.shape))
        for region, (start, breaks) in zip(self.regions, self._edges, strict=True):
            f = partial(_stress_and_slope, region.law)
            more = moments_of(f, start, region.outline.sides, planes, breaks, region.law.points)
            forces += more[0]
            stiffness += more[1]
        for bars, second in zip(self.bars, self._second_moments, strict=True):
            strain = bars.arms @ planes
            stress, slope = _stress_and_slope(bars.law, strain - self.stretch[bars.index, None])
            if self.displaces:
                host = _stress_and_slope(self.regions[bars.host].law, strain)
                stress = stress - host[0]
                slope = slope - host[1]
            forces += bars.moments @ stress
            stiffness += (second @ slope).reshape(stiffness.shape)
        return forces, stiffness

    def bar_stresses(self, planes: Array) -> Array:
        """(bars, n)"""
        stresses = np.empty((len(self.stretch), planes.shape[1]))
        for bars in self.bars:
            stresses[bars.index] = bars.law.stress(bars.arms @ planes - self.stretch[bars.index, None])
        return stresses

    def stress_range(self, region: Region, planes: Array) -> tuple[Array, Array]:
        """The least and the greatest in a region. A law that softens has its peak inside."""
        strains = arms_of(region.hull) @ planes
        low = strains.min(0)
        high = strains.max(0)
        stresses = region.law.stress(
            np.vstack([low, high, np.clip(np.array(region.law.breaks)[:, None], low, high)])
        )
        return stresses.min(0), stresses.max(0)

    def read(self, gauges: tuple[Gauge, ...], planes: Array) -> Array:
        """(gauges, n)"""
        readings = np.array([(gauge.arms @ planes).max(0) for gauge in gauges])
        if any(weights := [gauge.squeezed for gauge in gauges]):
            readings += np.outer(weights, np.maximum((self.corners @ planes).min(0), 0))
        return readings

    @cached_property
    def _edges(self) -> list[tuple[Array, Array]]:
        """Each region's vertices, and the strains between which its stress is smooth and not zero."""
        found = []
        for region in self.regions:
            breaks = np.array([-np.inf, *region.law.breaks, np.inf])
            before, after = region.law.stress(breaks[[1, -2]] + [-1, 1])
            found.append(
                (region.outline.start + region.offset, breaks[int(not before) : len(breaks) - (not after)])
            )
        return found

    @cached_property
    def _second_moments(self) -> list[Array]:
        return [(bars.moments[:, None] * bars.arms.T).reshape(9, -1) for bars in self.bars]


def _stress_and_slope(law: Law, strain: Array) -> tuple[Array, Array]:
    stress = law.stress(strain)
    return stress, (law.stress(strain + _NUDGE) - stress) * (1 / _NUDGE)
