"""What a section is made of: regions and bars, each with its law. All are placed from the centroid."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from colsurf.arrays import Array
from colsurf.geometry import Kernel, View
from colsurf.geometry.outline import Outline
from colsurf.materials.law import Law, Plane


class Bars(NamedTuple):
    """The bars of a section. Each array has one value for each bar."""

    x: Array
    y: Array
    area: Array
    diameter: Array
    fy: Array
    Es: Array


class Region(NamedTuple):
    outline: Outline
    offset: Array  # of its own centroid
    law: Law
    is_steel: bool = False

    @property
    def hull(self) -> Array:
        return self.outline.hull + self.offset

    @property
    def cost(self) -> int:
        """The work for one state, counted in edges. A convex ring costs about as much as eight."""
        rings = self.outline.convex_rings if self.law.degree else []
        return 8 * len(rings) or len(self.outline.start)

    def forces(self, plane: Plane, kernel: Kernel = View) -> Array:
        """(3, n, m)"""
        view = kernel(self.outline, plane.axes)
        own = self._own(plane)
        forces = plane.axes.to_xy(self.law.share(view, own) * self.law.integrate(view, own))
        if self.offset.any():
            forces[1:] += forces[0] * self.offset[:, None, None]
        return forces

    def share(self, plane: Plane) -> Array | float:
        return self.law.share(View(self.outline, plane.axes), self._own(plane))

    def area_within(self, plane: Plane, depth: Array) -> Array:
        """The area of this region that lies within `depth` of the section's extreme fibre."""
        return View(self.outline, plane.axes).beyond(self._own(plane).top - depth)[0]

    def _own(self, plane: Plane) -> Plane:
        """The same plane, with levels measured from this region's centroid."""
        if not self.offset.any():
            return plane
        return plane._replace(top=plane.top - plane.axes.v(self.offset[None])[0])


@dataclass(frozen=True, eq=False)
class BarSet:
    """The bars that share a law and lie in one region."""

    index: Array  # among all the section's bars
    arms: Array  # rows of (1, x, y)
    area: Array
    diameter: Array
    room: Array  # from each centre to the section's hull
    law: Law
    host: int  # the region
    cap_stress: float  # in the code's limit on compression, net of the concrete that they replace
    floor_stress: float  # in its limit on tension
    fixed: bool  # whether a design leaves them as they are

    @cached_property
    def moments(self) -> Array:
        """Area and first moments of each bar, (3, k)."""
        return self.arms.T * self.area

    @cached_property
    def radius(self) -> Array:
        """A bar that breaks the face must still displace nothing in pure tension, and all in compression."""
        return np.minimum(self.diameter / 2, self.room)

    def total(self, stress: Array) -> Array:
        """The forces of a stress in each bar. (k, n, m) → (3, n, m)"""
        return (self.moments @ stress.reshape(len(stress), -1)).reshape(3, *stress.shape[1:])

    def scaled(self, factor: float) -> "BarSet":
        if self.fixed:
            return self
        return replace(self, area=self.area * factor, diameter=self.diameter * factor**0.5)


# The rules for the stress that each bar takes the place of, (k, n, m).
Displacement = Callable[[BarSet, Law, Plane], Array]


def point(bars: BarSet, host: Law, plane: Plane) -> Array:
    """The stress at each bar's centre."""
    return host.stress_at(plane, bars.arms)


def disc(bars: BarSet, host: Law, plane: Plane) -> Array:
    """The block's stress on the part of each bar's circle that lies in the block."""
    if host.edge is None:  # with no jump in the stress, that at the centre is as good
        return point(bars, host, plane)
    past_centre = (host.edge * plane.c - plane.depths(bars.arms)) / bars.radius[:, None, None]
    stress = host.peak * (past_centre > 0)
    is_cut = abs(past_centre) < 1
    s = past_centre[is_cut]
    fraction_inside = 0.5 + (np.arcsin(s) + s * np.sqrt(1 - s * s)) / np.pi
    stress[is_cut] = host.peak * fraction_inside
    return stress


def proportional(bars: BarSet, host: Law, plane: Plane) -> Array:
    """The concrete's peak stress times fs/fy, for a bar in compression."""
    return host.peak / bars.law.peak * np.maximum(bars.law.stress_at(plane, bars.arms), 0)


DISPLACED: dict[str, Displacement | None] = {
    "point": point,
    "disc": disc,
    "proportional": proportional,
    "none": None,
}
