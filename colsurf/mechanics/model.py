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
        """The section as it acts at all but a few angles; `mechanics.faces` deals with those."""
        return self.with_laws([region.law.extremes()[0] for region in self.regions])

    @cached_property
    def at_full_stress(self) -> "Model":
        """And as it acts at those few."""
        return self.with_laws([region.law.extremes()[1] or region.law for region in self.regions])

    def with_laws(self, laws: list[Law]) -> "Model":
        if laws == [region.law for region in self.regions]:
            return self
        return replace(
            self, regions=tuple(r._replace(law=law) for r, law in zip(self.regions, laws, strict=True))
        )

    @cached_property
    def to_user(self) -> Array:
        (x, y) = self.about
        f = self.units.per_force
        m = self.units.per_moment
        return np.array([[f, 0, 0], [m * y, 0, -m], [-m * x, m, 0]])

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
        """The greatest design axial load that the code allows, in the user's units."""
        squash = sum(
            stress * each.outline.area for stress, each in zip(self.squash, self.regions, strict=True)
        )
        squash += sum(each.axial[0] * each.area.sum() for each in self.bars)
        return float(self.reduction.axial_cap(squash, self.steel_ratio) * self.units.per_force)

    @cached_property
    def floor(self) -> float:
        """Likewise the greatest tension, as a negative load."""
        limit = sum(each.axial[1] * each.area.sum() for each in self.bars) * self.reduction.phi_t
        return -float(limit * self.units.per_force) if self.reduction.limits_tension else -np.inf

    @cached_property
    def interaction(self) -> Interaction | None:
        return self.rule and self.under(self.rule)

    def under(self, rule: Rule) -> Interaction:
        model = self.nominal if kind_of(rule).is_nominal else self
        curves = np.empty((3, 4, len(DEPTHS)))
        for part in self.batches(len(DEPTHS), 4):
            planes = model.planes(angles_of(rule))
            plane = planes.at_depth(DEPTHS[None, part])
            forces = model.forces(plane)
            curves[..., part] = forces * model.phi(planes, planes.eps_t(plane.c), forces[0])
        return Interaction.of(rule, curves, self.cap / self.units.per_force)

    def limit_ratio(self, loads: Array) -> Array:
        """Loads (3, n) over what the code allows whatever the surface: its cap, and any other rule."""
        ratio = loads[0] / self.cap
        if self.floor > -np.inf:
            ratio = np.maximum(ratio, loads[0] / self.floor)
        return (
            np.maximum(ratio, self.interaction.ratio(self.from_user @ loads)) if self.interaction else ratio
        )

    @cached_property
    def bar_hull(self) -> Array:
        """Of all the steel, in bars and in shapes."""
        shapes = (region.hull for region in self.regions if region.is_steel)
        return hull_of(np.vstack([*(each.arms[:, 1:] for each in self.bars), *shapes]))

    @cached_property
    def symmetry(self) -> Symmetry:
        corners = [
            (np.vstack([r.outline.start, r.outline.start + r.outline.sides / 2]) + r.offset, 1.0)
            for r in self.regions
        ]
        return symmetry_of([*corners, *((each.arms[:, 1:], each.area * each.diameter) for each in self.bars)])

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
        edges = sum(r.cost for r in self.regions)
        bars = sum(len(b.area) for b in self.bars)
        return list(chunks(angles, _CACHE // (max(edges, bars // 4, 4) * depths)))

    def forces(self, plane: Plane) -> Array:
        """Before φ. (3, n, m)"""
        return self.reduction.on_axial(self.region_forces(plane) + self.bar_forces(plane))

    def design_and_nominal(self, plane: Plane, kernel: Kernel) -> tuple[Array, Array]:
        """`forces`, and those of `nominal`. A region is factored in stress alone, so it is clipped once."""
        each = [region.forces(plane, kernel) for region in self.regions]
        design = self._regions_total(plane, each) + self.bar_forces(plane)
        if not self.unfactored:
            return self.reduction.on_axial(design.copy()), design
        pairs = zip(each, self.regions, self.nominal.regions, strict=True)
        unfactored = (forces * (theirs.law.peak / ours.law.peak) for forces, ours, theirs in pairs)
        return self.reduction.on_axial(design), sum(unfactored, self.nominal.bar_forces(plane))

    def smooth_forces(self, plane: Plane) -> Array:
        """The same without `steps.total`, and so continuous."""
        return self.reduction.on_axial(self.region_forces(plane) + self.bar_forces(plane, steps=False))

    def region_forces(self, plane: Plane) -> Array:
        return self._regions_total(plane, [region.forces(plane) for region in self.regions])

    def _regions_total(self, plane: Plane, each: list[Array]) -> Array:
        total = reduce(np.add, each)
        return total if plane.squashed is None else _toward(self.squash_forces[0], total, plane.squashed)

    @cached_property
    def squash_forces(self) -> Array:
        """Of the regions and of the bars, (2, 3), at the stresses of the code's squash load."""
        regions = [
            stress * each.outline.area * np.append(1, each.offset)
            for stress, each in zip(self.squash, self.regions, strict=True)
        ]
        bars = [
            (each.axial[0] + self.squash[each.host] * (not self.displaced)) * each.moments.sum(1)
            for each in self.bars
        ]
        return np.array([sum(regions), sum(bars, np.zeros(3))])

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
        """The stress that each bar takes the place of, before any `share`. The rules are for concrete."""
        host = self.regions[bars.host]
        return (point if host.is_steel else self.displaced or point)(bars, host.law, plane)

    def _steps_in(self, bars: BarSet) -> bool:
        return self.displaced is point and self.regions[bars.host].law.edge is not None

    @cached_property
    def steps(self) -> Steps:
        """There may be none."""
        parts = [(np.empty((0, 3)), np.empty(0), np.empty(0), np.empty((0, 3)))]
        for bars in filter(self._steps_in, self.bars):
            host = self.regions[bars.host].law
            parts.append(
                (bars.arms, bars.radius, np.full(len(bars.area), host.edge), -host.peak * bars.moments.T)
            )
        arms, radius, edge, jumps = map(np.concatenate, zip(*parts, strict=True))
        return Steps(arms=arms, radius=radius, edge=edge, jumps=jumps.T)

    def marks(self, planes: Planes) -> Array | None:
        """What φ may go by at each angle, (k, n, 1): N at balance, c/dt in bending, and N in tension."""
        if not self.reduction.goes_by_load:
            return None
        N = self.forces(planes.at(planes.c_at_strain(self.reduction.eps_ty)))[0]
        if not self.reduction.in_bending:
            return N[None]
        tension = sum(each.law.stress(np.array([-1.0]))[0] * each.area.sum() for each in self.bars)
        return np.array([N, self._bending_depth(planes), np.full(N.shape, tension)])

    def _bending_depth(self, planes: Planes) -> Array:
        if self.general is self:
            return np.interp(np.degrees(np.arctan2(*planes.axes)) % 360, *self._bending_depths)
        reduced = self.general._bending_depth(planes)
        full = self.at_full_stress._bending_depth(planes)
        return np.where(self.regions[0].share(planes.at(full * planes.dt)) == 1, full, reduced)

    @cached_property
    def _bending_depths(self) -> tuple[Array, Array]:
        """c/dt in pure bending, as a table by angle: solving for it in every state would cost ten times."""
        turns = np.linspace(0, 2 * np.pi, _TABLE, endpoint=False)
        spread = np.degrees(np.arctan2(*(self.outline.rounding @ [np.sin(turns), np.cos(turns)])))
        beside = np.add.outer(self.outline.crease_angles, [-0.1, -0.01, 0, 0.01, 0.1]).ravel()
        angle = np.unique(
            np.concatenate([spread, beside, face_angles(self.bar_hull)[0] + 180, [0, 90, 180, 270]]).round(9)
            % 360
        )

        def force(ku: Array, which: Array) -> Array:
            parts = [(self.planes(angle[which[k]]), ku[k, None]) for k in self.batches(len(ku))]
            return np.concatenate([self.forces(planes.at(ku * planes.dt))[0, :, 0] for planes, ku in parts])

        every = np.arange(len(angle))
        ends = np.outer([0, 1], np.ones(len(angle)))
        ku = find_root(
            force, ends[0], ends[1], force(ends[0], every), force(ends[1], every), xtol=1e-6, ftol=0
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


def _toward(end: Array, forces: Array, share: Array) -> Array:
    return forces + share * (end[:, None, None] - forces)
