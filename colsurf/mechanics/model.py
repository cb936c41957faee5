"""Strain plane → forces, as a sum over regions and bars.

Inside this package a force is the vector (N, ΣF·x, ΣF·y), in stress × area and about the centroid of the
concrete. `Model.to_user` turns it into (P, Mx, My).
"""

from dataclasses import dataclass, replace
from functools import cached_property, reduce

import numpy as np

from colsurf.arrays import Array, chunks, find_root
from colsurf.codes.interaction import Rule
from colsurf.geometry import Kernel
from colsurf.geometry.outline import Axes, Outline, face_angles, hull_of
from colsurf.geometry.symmetry import Symmetry, symmetry_of
from colsurf.materials.law import Law, Plane
from colsurf.mechanics.biaxial_rule import DEPTHS, Interaction, angles_of, kind_of
from colsurf.mechanics.parts import BarSet, Displacement, Region, point
from colsurf.mechanics.planes import SQUASH, Pivots, Planes
from colsurf.mechanics.reduction import Reduction
from colsurf.mechanics.steps import Steps
from colsurf.units import Units

_TABLE = 720  # angles, even in the round space: φ between them is then right to about 1e-4
_CACHE = 36_000  # edges × states at a time, so that a dozen temporaries fit the processor's cache
# Until glibc has freed one large block, it gives each run's temporaries back to the system, and fetching
# them again doubles the time of a first build. This block is never touched, so it costs nothing.
np.empty(_CACHE * 64)


@dataclass(frozen=True, eq=False)
class Model:
    """All that decides a section's strength."""

    outline: Outline  # of the whole section
    regions: tuple[Region, ...]
    bars: tuple[BarSet, ...]
    displaced: Displacement | None
    pivots: Pivots
    reduction: Reduction
    squash: tuple[float, ...]  # each region's stress in the cap
    units: Units
    about: Array
    unfactored: "Model | None" = None  # with nominal laws, where the code factors the materials
    rule: Rule | None = None  # the code's own for biaxial moments

    @cached_property
    def nominal(self) -> "Model":
        """The same section with no factor on its strength and no cap."""
        return replace(
            self.unfactored or self, reduction=Reduction(), about=self.about, unfactored=None, rule=None
        )

    def scaled(self, factor: float) -> "Model":
        """The same section with `factor` times the area in every bar that is not fixed."""
        bars = tuple(each.scaled(factor) for each in self.bars)
        return replace(self, bars=bars, unfactored=self.unfactored and self.unfactored.scaled(factor))

    @cached_property
    def general(self) -> "Model":
        """The section with a narrowing block's reduced stress, as it acts at all but a few angles.

        `mechanics.faces` deals with those angles. If no block narrows, this is the model itself.
        """
        return self.with_laws([region.law.extremes()[0] for region in self.regions])

    @cached_property
    def at_full_stress(self) -> "Model":
        """The section as it acts at those few angles."""
        return self.with_laws([region.law.extremes()[1] or region.law for region in self.regions])

    def with_laws(self, laws: list[Law]) -> "Model":
        if laws == [region.law for region in self.regions]:
            return self
        regions = tuple(region._replace(law=law) for region, law in zip(self.regions, laws, strict=True))
        return replace(self, regions=regions)

    @cached_property
    def to_user(self) -> Array:
        """From (N, ΣF·x, ΣF·y) to (P, Mx, My) about the moment origin, in the user's units."""
        x, y = self.about
        force = self.units.per_force
        moment = self.units.per_moment
        return np.array([[force, 0, 0], [moment * y, 0, -moment], [-moment * x, moment, 0]])

    @cached_property
    def from_user(self) -> Array:
        return np.linalg.inv(self.to_user)

    @cached_property
    def to_round(self) -> Array:
        """The map under which the surface is roughly a ball of unit size, however thin the section."""
        matrix = np.eye(3)
        matrix[1:, 1:] = 1.5 * self.outline.rounding  # moments reach less far than the squash load does
        return matrix / sum(region.law.peak * region.outline.area for region in self.regions)

    @cached_property
    def steel_ratio(self) -> float:
        return float(sum(each.area.sum() for each in self.bars) / self.outline.area)

    @cached_property
    def cap(self) -> float:
        """The maximum design axial load that the code allows, in the user's units."""
        pairs = zip(self.squash, self.regions, strict=True)
        squash = sum(stress * region.outline.area for stress, region in pairs)
        squash += sum(bars.cap_stress * bars.area.sum() for bars in self.bars)
        return float(self.reduction.axial_cap(squash, self.steel_ratio) * self.units.per_force)

    @cached_property
    def floor(self) -> float:
        """The maximum design tension that the code allows, as a negative load."""
        if not self.reduction.limits_tension:
            return -np.inf
        limit = sum(bars.floor_stress * bars.area.sum() for bars in self.bars) * self.reduction.phi_t
        return -float(limit * self.units.per_force)

    @cached_property
    def interaction(self) -> Interaction | None:
        return self.under(self.rule) if self.rule else None

    def under(self, rule: Rule) -> Interaction:
        """A code's rule for biaxial moments, applied to this section's curves about its principal axes."""
        model = self.nominal if kind_of(rule).is_nominal else self
        planes = model.planes(angles_of(rule))
        curves = np.empty((3, 4, len(DEPTHS)))
        for part in self.batches(len(DEPTHS), 4):
            plane = planes.at_depth(DEPTHS[None, part])
            forces = model.forces(plane)
            curves[..., part] = forces * model.phi(planes, planes.eps_t(plane.c), forces[0])
        return Interaction.of(rule, curves, self.cap / self.units.per_force)

    def limit_ratio(self, loads: Array) -> Array:
        """Loads (3, n) over what the code allows whatever the surface: its cap, and any other rule."""
        ratio = loads[0] / self.cap
        if self.floor > -np.inf:
            ratio = np.maximum(ratio, loads[0] / self.floor)
        if self.interaction:
            ratio = np.maximum(ratio, self.interaction.ratio(self.from_user @ loads))
        return ratio

    @cached_property
    def bar_hull(self) -> Array:
        """The convex hull of all the steel, in bars and in shapes."""
        shapes = (region.hull for region in self.regions if region.is_steel)
        return hull_of(np.vstack([*(each.arms[:, 1:] for each in self.bars), *shapes]))

    @cached_property
    def symmetry(self) -> Symmetry:
        groups: list[tuple[Array, Array | float]] = []
        for region in self.regions:
            corners = region.outline.start
            midpoints = corners + region.outline.sides / 2  # they show which corners are joined
            groups.append((np.vstack([corners, midpoints]) + region.offset, 1.0))
        groups += [(bars.arms[:, 1:], bars.area * bars.diameter) for bars in self.bars]
        return symmetry_of(groups)

    def planes(self, angle: Array) -> Planes:
        axes = Axes.at(angle)
        concrete = axes.v(self.outline.hull)
        bars = axes.v(self.bar_hull)
        top = concrete.max(0)
        return Planes(
            pivots=self.pivots,
            axes=axes,
            top=top,
            h=top - concrete.min(0),
            dt=top - bars.min(0),
            d_near=top - bars.max(0),
        )

    def batches(self, angles: int, depths: int = 1) -> list[slice]:
        """Runs of angles whose temporaries stay small."""
        edges = sum(region.cost for region in self.regions)
        bars = sum(len(each.area) for each in self.bars)
        cost = max(edges, bars // 4, 4)  # of one state; a bar needs about a quarter of what an edge does
        return list(chunks(angles, _CACHE // (cost * depths)))

    def forces(self, plane: Plane) -> Array:
        """Before φ. (3, n, m)"""
        return self.reduction.on_axial(self.region_forces(plane) + self.bar_forces(plane))

    def design_and_nominal(self, plane: Plane, kernel: Kernel) -> tuple[Array, Array]:
        """`forces`, and those of `nominal`. A region is factored in stress alone, so it is clipped once."""
        by_region = [region.forces(plane, kernel) for region in self.regions]
        design = self._regions_total(plane, by_region) + self.bar_forces(plane)
        if not self.unfactored:
            return self.reduction.on_axial(design.copy()), design
        nominal = self.nominal.bar_forces(plane)
        for forces, factored, unfactored in zip(by_region, self.regions, self.nominal.regions, strict=True):
            nominal = nominal + forces * (unfactored.law.peak / factored.law.peak)
        return self.reduction.on_axial(design), nominal

    def smooth_forces(self, plane: Plane) -> Array:
        """`forces` without `steps.total`, and so continuous."""
        return self.reduction.on_axial(self.region_forces(plane) + self.bar_forces(plane, steps=False))

    def region_forces(self, plane: Plane) -> Array:
        return self._regions_total(plane, [region.forces(plane) for region in self.regions])

    def _regions_total(self, plane: Plane, by_region: list[Array]) -> Array:
        total = reduce(np.add, by_region)
        if plane.squashed is None:
            return total
        return _toward(self.squash_forces[0], total, plane.squashed)

    @cached_property
    def squash_forces(self) -> Array:
        """The forces of the regions and of the bars, (2, 3), at the stresses of the code's squash load."""
        of_regions = np.zeros(3)
        for stress, region in zip(self.squash, self.regions, strict=True):
            of_regions += stress * region.outline.area * np.append(1, region.offset)
        of_bars = np.zeros(3)
        for bars in self.bars:
            stress = bars.cap_stress
            if not self.displaced:  # the cap's stress is net of the concrete, so add that back
                stress += self.squash[bars.host]
            of_bars += stress * bars.moments.sum(1)
        return np.array([of_regions, of_bars])

    def bar_forces(self, plane: Plane, *, steps: bool = True) -> Array:
        """Net of what they displace."""
        total = np.zeros((3, *plane.c.shape))
        for bars in self.bars:
            total += bars.total(bars.law.stress_at(plane, bars.arms))
            if self.displaced and (steps or not self._steps_in(bars)):
                host = self.regions[bars.host]
                total -= host.share(plane) * bars.total(self.displaced_by(bars, plane))
        return total if plane.squashed is None else _toward(self.squash_forces[1], total, plane.squashed)

    def displaced_by(self, bars: BarSet, plane: Plane) -> Array:
        """The stress that each bar takes the place of, before any `share`."""
        host = self.regions[bars.host]
        if host.is_steel or self.displaced is None:  # the other rules are for concrete
            return point(bars, host.law, plane)
        return self.displaced(bars, host.law, plane)

    def _steps_in(self, bars: BarSet) -> bool:
        return self.displaced is point and self.regions[bars.host].law.edge is not None

    @cached_property
    def steps(self) -> Steps:
        """The jumps that the bars make. There may be none."""
        arms = [np.empty((0, 3))]
        radius = [np.empty(0)]
        edge = [np.empty(0)]
        jumps = [np.empty((0, 3))]
        for bars in filter(self._steps_in, self.bars):
            block = self.regions[bars.host].law
            arms.append(bars.arms)
            radius.append(bars.radius)
            edge.append(np.full(len(bars.area), block.edge))
            jumps.append(-block.peak * bars.moments.T)
        return Steps(
            arms=np.concatenate(arms),
            radius=np.concatenate(radius),
            edge=np.concatenate(edge),
            jumps=np.concatenate(jumps).T,
        )

    def marks(self, planes: Planes) -> Array | None:
        """What φ depends on at each angle, (k, n, 1), if it depends on more than the strain.

        The rows are N at balance and, for a φ as in AS 3600, c/dt in pure bending and N in pure tension.
        """
        if not self.reduction.goes_by_load:
            return None
        N_balanced = self.forces(planes.at(planes.c_at_strain(self.reduction.eps_ty)))[0]
        if not self.reduction.in_bending:
            return N_balanced[None]
        fully_yielded = np.array([-1.0])
        N_tension = sum(bars.law.stress(fully_yielded)[0] * bars.area.sum() for bars in self.bars)
        return np.array([N_balanced, self._ku_in_bending(planes), np.full(N_balanced.shape, N_tension)])

    def _ku_in_bending(self, planes: Planes) -> Array:
        """c/dt in pure bending."""
        if self.general is self:
            angle = np.degrees(np.arctan2(planes.axes.sin, planes.axes.cos)) % 360
            return np.interp(angle, *self._ku_table)
        reduced = self.general._ku_in_bending(planes)
        full = self.at_full_stress._ku_in_bending(planes)
        has_full_stress = self.regions[0].share(planes.at(full * planes.dt)) == 1
        return np.where(has_full_stress, full, reduced)

    @cached_property
    def _ku_table(self) -> tuple[Array, Array]:
        """Angles from 0 to 360, and c/dt at each. To solve for it in every state would be slow."""
        turns = np.linspace(0, 2 * np.pi, _TABLE, endpoint=False)
        spread = np.degrees(np.arctan2(*(self.outline.rounding @ [np.sin(turns), np.cos(turns)])))
        near_creases = np.add.outer(self.outline.crease_angles, [-0.1, -0.01, 0, 0.01, 0.1]).ravel()
        bar_faces, _ = face_angles(self.bar_hull)  # opposite each of these, the farthest bar changes
        angle = np.concatenate([spread, near_creases, bar_faces + 180, [0, 90, 180, 270]])
        angle = np.unique(angle.round(9) % 360)

        def axial_force(ku: Array, which: Array) -> Array:
            N = np.empty(len(ku))
            for part in self.batches(len(ku)):
                planes = self.planes(angle[which[part]])
                N[part] = self.forces(planes.at(ku[part, None] * planes.dt))[0, :, 0]
            return N

        every = np.arange(len(angle))
        zero = np.zeros(len(angle))
        one = np.ones(len(angle))
        ku = find_root(
            axial_force, zero, one, axial_force(zero, every), axial_force(one, every), xtol=1e-6, ftol=0
        )
        return np.append(angle, 360), np.append(ku, ku[0])

    def phi(self, planes: Planes, eps_t: Array, N: Array) -> Array:
        """The strength reduction factor of states with axial force N."""
        return self.reduction.phi(eps_t, N, self.marks(planes), self.steel_ratio)

    @cached_property
    def plastic_centroid(self) -> Array:
        """The point about which the design squash load has no moment."""
        plane = self.planes(np.zeros(1)).at_depth(np.array([[SQUASH]]))
        N, *moments = (self.region_forces(plane) + self.bar_forces(plane)).ravel()
        return np.array(moments) / N


def _toward(end: Array, forces: Array, fraction: Array) -> Array:
    """The point at that fraction of the way from the forces (3, n, m) to `end` (3,)."""
    return forces + fraction * (end[:, None, None] - forces)
