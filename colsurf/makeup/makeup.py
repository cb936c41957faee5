"""What a section is made of, and where, before any code applies.

A piece is all that shows of one concrete or one structural steel. A group is the bars of one [[bars]] table.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from colsurf import limits
from colsurf.arrays import Array, arms_of
from colsurf.errors import InputError, within
from colsurf.geometry.outline import Outline
from colsurf.makeup import bars as bar_groups
from colsurf.makeup import regions
from colsurf.makeup.bars import Group
from colsurf.makeup.materials import Steel
from colsurf.makeup.regions import Piece
from colsurf.materials.steel import POWER_FORMULA, PowerFormula
from colsurf.mechanics.parts import Bars
from colsurf.units import SYSTEMS, Units

_STRAND_MODULUS = 195_000.0  # MPa, where its law has none of its own


def place(groups: list[Any], shape: shapely.Geometry, units: Units, usual: Steel) -> tuple[Group, ...]:
    placed: list[Group] = []
    count = 0
    for k, group in enumerate(groups, 1):
        with within(f"bars, group {k}"):
            placed.append(bar_groups.parse(group, shape, units, usual))
            count += len(placed[-1].points)
            limits.at_most(limits.BARS, count, "bars")
    return tuple(placed)


def power_formula(strand: Steel, units: Units) -> PowerFormula | None:
    """The strand's power formula in the section's units, if there are constants for its grade."""
    ksi = SYSTEMS["US"].MPa / units.MPa
    for grade, (A, B, C, D) in POWER_FORMULA.items():
        if abs(strand.fpu / ksi / grade - 1) < 0.01:
            # The modulus is A + B. To scale B and C alike changes that, and keeps the stress at the knee.
            stiffer = 1 if strand.Es is None else (strand.Es / ksi - A) / B
            return PowerFormula(A=A * ksi, B=B * ksi * stiffer, C=C * stiffer, D=D, fpu=strand.fpu)
    return None


@dataclass(frozen=True, eq=False)
class Makeup:
    shape: shapely.Geometry
    pieces: tuple[Piece, ...]
    groups: tuple[Group, ...]
    units: Units

    def __post_init__(self) -> None:
        if not (len(self.bars.x) or self.shapes):
            raise InputError("bars: there are no bars; add a [[bars]] group with `points` or a `pattern`")

    @cached_property
    def outline(self) -> Outline:
        return Outline(self.shape)

    @cached_property
    def outlines(self) -> list[Outline]:
        """The outline of each piece."""
        return [self.outline if each.shape is self.shape else Outline(each.shape) for each in self.pieces]

    @property
    def shapes(self) -> list[Piece]:
        """The pieces of structural steel."""
        return [each for each in self.pieces if each.is_steel]

    def modulus(self, steel: Steel) -> float:
        """Only strand can be without one of its own."""
        if steel.Es:
            return steel.Es
        power = power_formula(steel, self.units)
        if power and steel.law in (None, "power"):
            return power.A + power.B
        return _STRAND_MODULUS / self.units.MPa

    @cached_property
    def bars(self) -> Bars:
        by_group = [np.empty((6, 0))]
        for group in self.groups:
            x, y, area = group.points.T
            diameter = group.diameter or np.sqrt(4 * area / np.pi)
            columns = np.broadcast_arrays(x, y, area, diameter, group.steel.fy, self.modulus(group.steel))
            by_group.append(np.array(columns))
        table = np.hstack(by_group)
        table.flags.writeable = False
        x, y, area, diameter, fy, Es = table
        return Bars(x=x, y=y, area=area, diameter=diameter, fy=fy, Es=Es)

    def by_bar(self, values: list[Any]) -> Array:
        """A value for each bar, from a value for each group."""
        counts = np.array([len(group.points) for group in self.groups], dtype=int)
        return np.repeat(np.array(values, dtype=float), counts)

    @cached_property
    def ties(self) -> Array:
        """The diameter of the tie outside each bar, or zero where none is given."""
        return self.by_bar([group.tie or 0 for group in self.groups])

    @cached_property
    def fse(self) -> Array:
        """Zero for a bar that is no strand."""
        return self.by_bar([group.steel.fse for group in self.groups])

    @cached_property
    def fixed(self) -> list[bool]:
        """For each group, whether a design leaves it unchanged. It leaves strand if it can change bars."""
        can_change_bars = any(not (group.fixed or group.steel.fse) for group in self.groups)
        return [group.fixed or (can_change_bars and bool(group.steel.fse)) for group in self.groups]

    @cached_property
    def hosts(self) -> Array:
        """The piece that each bar lies in."""
        return regions.hosts(self.pieces, self.bars.x, self.bars.y)

    @cached_property
    def xy(self) -> Array:
        """The positions of the bars, from the centroid of the whole shape."""
        return np.column_stack([self.bars.x, self.bars.y]) - self.outline.centroid

    def moments(self, by_piece: Array, by_bar: Array) -> Array:
        """∫ w (1, x, y)ᵀ(1, x, y) dA about that centroid, where each bar's weight w adds to its piece's."""
        arms = arms_of(self.xy)
        total = (arms.T * (by_bar * self.bars.area)) @ arms
        for weight, outline in zip(by_piece, self.outlines, strict=True):
            arm = np.append(1, outline.centroid - self.outline.centroid)
            total += weight * (outline.area * np.outer(arm, arm) + np.pad(outline.second_moments, (1, 0)))
        return total

    def net(self, by_piece: Array, by_bar: Array | float = 0.0) -> Array:
        """`moments`, where each bar's weight takes the place of its piece's."""
        return self.moments(by_piece, by_bar - np.asarray(by_piece)[self.hosts])

    @cached_property
    def is_steel(self) -> Array:
        """For each piece, whether it is structural steel."""
        return np.array([each.is_steel for each in self.pieces])

    @cached_property
    def steel_shape(self) -> shapely.Geometry:
        """All the structural steel, whatever its grades."""
        return shapely.union_all([each.shape for each in self.shapes])

    @cached_property
    def is_effective(self) -> Array:
        """For each piece, whether it carries stress."""
        return np.array([each.is_effective for each in self.pieces])

    @cached_property
    def strengths(self) -> Array:
        """fc or fy, by piece."""
        return np.array([each.material.strength for each in self.pieces])


def about_own_centroid(moments: Array) -> Array:
    """The second moments (2, 2) from those of `Makeup.moments`."""
    return moments[1:, 1:] - np.outer(moments[0, 1:], moments[0, 1:]) / moments[0, 0]
