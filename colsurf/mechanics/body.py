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
    """One material's strain over a limit, such as its yield strain. It reads 1 when any point gets there."""

    name: str
    arms: Array  # rows of (1, x, y), each divided by the limit, which is negative in tension
    squeezed: float = 0.0  # adds this times the section's minimum strain, where that is compression (pivot C)


@dataclass(frozen=True, eq=False)
class Body:
    outline: Outline
    regions: tuple[Region, ...]
    bars: tuple[BarSet, ...]
    displaces: bool  # whether the concrete that the bars replace is deducted
    stretch: Array  # by bar: a tensile prestrain that its law does not include
    strength: float  # a force of the order of the squash load
    ends: tuple[Gauge, ...] = ()  # the strain limits; an elastic body has none

    @cached_property
    def corners(self) -> Array:
        return arms_of(self.outline.hull)

    @cached_property
    def at_rest(self) -> tuple[Array, Array]:
        """The forces (3, 1) and the stiffness (3, 3) with no strain. Concrete is then taken as compressed."""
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
            its_forces, its_stiffness = moments_of(
                f, start, region.outline.sides, planes, breaks, region.law.points
            )
            forces += its_forces
            stiffness += its_stiffness
        for bars, second_moments in zip(self.bars, self._second_moments, strict=True):
            strain = bars.arms @ planes
            stress, slope = _stress_and_slope(bars.law, strain - self.stretch[bars.index, None])
            if self.displaces:
                host_stress, host_slope = _stress_and_slope(self.regions[bars.host].law, strain)
                stress = stress - host_stress
                slope = slope - host_slope
            forces += bars.moments @ stress
            stiffness += (second_moments @ slope).reshape(stiffness.shape)
        return forces, stiffness

    def bar_stresses(self, planes: Array) -> Array:
        """(bars, n)"""
        stresses = np.empty((len(self.stretch), planes.shape[1]))
        for bars in self.bars:
            stresses[bars.index] = bars.law.stress(bars.arms @ planes - self.stretch[bars.index, None])
        return stresses

    def stress_range(self, region: Region, planes: Array) -> tuple[Array, Array]:
        """The minimum and the maximum stress in a region."""
        strains = arms_of(region.hull) @ planes
        low = strains.min(0)
        high = strains.max(0)
        # A law that softens can have its peak inside the region, at one of its breaks.
        breaks = np.clip(np.array(region.law.breaks)[:, None], low, high)
        stresses = region.law.stress(np.vstack([low, high, breaks]))
        return stresses.min(0), stresses.max(0)

    def read(self, gauges: tuple[Gauge, ...], planes: Array) -> Array:
        """The reading of each gauge under each plane, (gauges, n)."""
        readings = np.array([(gauge.arms @ planes).max(0) for gauge in gauges])
        weights = [gauge.squeezed for gauge in gauges]
        if any(weights):
            min_strain = (self.corners @ planes).min(0)
            readings += np.outer(weights, np.maximum(min_strain, 0))
        return readings

    @cached_property
    def _edges(self) -> list[tuple[Array, Array]]:
        """Each region's vertices, and the strains between which its stress is smooth and not zero."""
        found = []
        for region in self.regions:
            breaks = list(region.law.breaks)
            before, after = region.law.stress(np.array([breaks[0] - 1, breaks[-1] + 1]))
            if before:
                breaks.insert(0, -np.inf)
            if after:
                breaks.append(np.inf)
            found.append((region.outline.start + region.offset, np.array(breaks, dtype=float)))
        return found

    @cached_property
    def _second_moments(self) -> list[Array]:
        return [(bars.moments[:, None] * bars.arms.T).reshape(9, -1) for bars in self.bars]


def _stress_and_slope(law: Law, strain: Array) -> tuple[Array, Array]:
    stress = law.stress(strain)
    return stress, (law.stress(strain + _NUDGE) - stress) * (1 / _NUDGE)
