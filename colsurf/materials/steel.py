"""Laws for bars, steel shapes and strand."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from colsurf.arrays import Array
from colsurf.errors import InputError
from colsurf.geometry import View
from colsurf.materials.law import Law, Plane


@dataclass(frozen=True)
class ElasticPlastic(Law):
    fy: float
    Es: float

    description = "elastic, then plastic"
    points = 2
    degree = 1

    @property
    def peak(self) -> float:
        return self.fy

    @property
    def breaks(self) -> tuple[float, float]:
        return -self.fy / self.Es, self.fy / self.Es

    def stress(self, strain: Array) -> Array:
        stress = self.Es * strain
        return stress.clip(-self.fy, self.fy, out=stress)

    def scaled(self, stress: float, strain: float = 1.0) -> Law:
        return ElasticPlastic(stress * self.fy, stress / strain * self.Es)


@dataclass(frozen=True)
class ColdWorked(Law):
    """Straight between `corners`: each a fraction of fy, and the strain that it takes beyond the elastic."""

    fy: float
    Es: float
    corners: tuple[tuple[float, ...], ...]

    description = "elastic, and then rounding off to yield"
    points = 2
    degree = 1

    @cached_property
    def _table(self) -> Array:
        """Strains and stresses, from tension to compression."""
        fractions, inelastic = np.array(self.corners).T
        rising = np.array([fractions * self.fy / self.Es + inelastic, fractions * self.fy])
        return np.hstack([-rising[:, ::-1], rising])

    @property
    def breaks(self) -> Sequence[float]:
        return list(self._table[0])

    def stress(self, strain: Array) -> Array:
        return np.interp(strain, *self._table)

    def scaled(self, stress: float, strain: float = 1.0) -> Law:
        return replace(self, fy=stress * self.fy, Es=stress / strain * self.Es)


@dataclass(frozen=True)
class RigidPlastic(Law):
    """A steel that is at yield on both sides of the neutral axis, for the plastic method."""

    fy: float
    # A bar has a size, so its stress changes sign gradually, while the axis is this near to its centre.
    reach: float

    description = "rigid, then plastic"
    breaks = (-1e-9, 1e-9)
    degree = 1

    def stress(self, strain: Array) -> Array:
        return self.fy * np.sign(strain)

    def integrate(self, view: View, plane: Plane) -> Array:
        total = 2 * self.fy * view.beyond(plane.top - plane.c)
        total[0] -= self.fy * view.outline.area
        return total

    def stress_at(self, plane: Plane, arms: Array) -> Array:
        depths = plane.depths(arms)
        # One close to the face must still be wholly in tension when c is zero.
        return self.fy * ((plane.c - depths) / np.minimum(self.reach, depths)).clip(-1, 1)

    def scaled(self, stress: float, strain: float = 1.0) -> Law:
        return replace(self, fy=stress * self.fy)


@dataclass(frozen=True)
class HardeningSteel(Law):
    """A steel that is elastic, then yields, and then hardens until it breaks. Tension mirrors compression.

    Args:
        fy: The yield stress, in MPa or ksi.
        Es: The elastic modulus.
        fu: The tensile strength.
        eps_sh: The strain at which hardening starts.
        eps_su: The strain at `fu`.
        exponent: The shape of the rise: 1 is a straight line, and 2 is Caltrans' parabola.

    >>> steel = HardeningSteel(fy=470, Es=200_000, fu=655, eps_sh=0.0115, eps_su=0.09)
    >>> steel.stress(np.array([0.001, -0.05])).round().tolist()
    [200.0, -607.0]
    """

    fy: float
    Es: float
    fu: float
    eps_sh: float
    eps_su: float
    exponent: float = 2.0

    description = "elastic, then plastic, and then hardening"

    def __post_init__(self) -> None:
        stresses_rise = 0 < self.fy <= self.fu and self.Es > 0
        if not (stresses_rise and self.fy / self.Es <= self.eps_sh * (1 + 1e-9) < self.eps_su < 1):
            raise InputError("a hardening steel needs 0 < fy ≤ fu, and fy/Es ≤ eps_sh < eps_su < 1")
        if not 1 <= self.exponent <= 10:
            raise InputError(f"a hardening steel's exponent must be from 1 to 10, got {self.exponent}")

    @property
    def breaks(self) -> Sequence[float]:
        rising = np.unique(np.round([self.fy / self.Es, self.eps_sh, self.eps_su], 12))
        return [*-rising[::-1], *rising]

    @property
    def rupture(self) -> float:
        return self.eps_su

    def stress(self, strain: Array) -> Array:
        left = np.clip((self.eps_su - abs(strain)) / (self.eps_su - self.eps_sh), 0, 1)
        gained = np.sign(strain) * (self.fu - self.fy) * (1 - left**self.exponent)
        return np.clip(self.Es * strain, -self.fy, self.fy) + gained

    def to_dict(self) -> dict[str, Any]:
        return {name: float(value) for name, value in vars(self).items()}


EXPECTED = (1.3, 68 / 60)  # Caltrans' expected over specified strength, of concrete and of A706 bars


def caltrans(fy: float, Es: float, diameter: float) -> HardeningSteel:
    """The shape of Caltrans' curve for an A706 bar of that diameter in mm, with its reduced last strain."""
    largest_diameters = [26, 29, 36.5, 44]  # #8, #9, #11 and #14
    eps_sh_by_size = [0.015, 0.0125, 0.0115, 0.0075, 0.005]
    eps_sh = eps_sh_by_size[np.searchsorted(largest_diameters, diameter)]
    eps_su = 0.09 if diameter < 33 else 0.06  # up to #10
    return HardeningSteel(fy=fy, Es=Es, fu=fy * 95 / 68, eps_sh=max(eps_sh, fy / Es), eps_su=eps_su)


@dataclass(frozen=True)
class PowerFormula(Law):
    """The law of strand: f = ε (A + B/(1 + (Cε)^D)^(1/D)), up to fpu (Devalapura and Tadros, 1992)."""

    A: float
    B: float
    C: float
    D: float
    fpu: float

    description = "the power formula"

    @property
    def breaks(self) -> Sequence[float]:
        last = (self.fpu - 0.9999 * self.B / self.C) / self.A  # by then the second term is all but B/C
        return -last, -1 / self.C, 1 / self.C, last

    @property
    def rupture(self) -> float:
        return STRAND_RUPTURE

    def stress(self, strain: Array) -> Array:
        strain = np.clip(strain, -1, 1)
        stress = strain * (self.A + self.B / (1 + abs(self.C * strain) ** self.D) ** (1 / self.D))
        return np.clip(stress, -self.fpu, self.fpu)


STRAND_RUPTURE = 0.035  # ASTM A416
# By fpu: A, B, C and D, in ksi. A row does not carry over to another grade.
POWER_FORMULA = {
    270: (887, 27613, 112.4, 7.360),
    250: (384, 27616, 119.7, 6.430),
    150: (467, 28533, 225.2, 4.991),
}


@dataclass(frozen=True)
class Prestrained(Law):
    """A steel that is stretched by `prestrain` where the concrete round it has no strain."""

    law: Law
    prestrain: float

    @property
    def description(self) -> str:  # type: ignore[override]
        return f"{self.law.description}, with a prestrain of {self.prestrain:.5f}"

    @property
    def breaks(self) -> Sequence[float]:
        return [strain + self.prestrain for strain in self.law.breaks]

    @property
    def rupture(self) -> float:
        return self.law.rupture - self.prestrain

    def stress(self, strain: Array) -> Array:
        return self.law.stress(strain - self.prestrain)

    def scaled(self, stress: float, strain: float = 1.0) -> Law:
        return Prestrained(self.law.scaled(stress, strain), self.prestrain)


@dataclass(frozen=True)
class Levelled(Law):
    """A steel that gains nothing beyond a strain, either way."""

    law: Law
    limit: float

    @property
    def description(self) -> str:  # type: ignore[override]
        return self.law.description

    @property
    def breaks(self) -> Sequence[float]:
        return [-self.limit, *(each for each in self.law.breaks if abs(each) < self.limit), self.limit]

    def stress(self, strain: Array) -> Array:
        return self.law.stress(np.clip(strain, -self.limit, self.limit))
