"""Laws for service loads, and for concrete that has not yet cracked."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from colsurf.arrays import Array
from colsurf.materials.law import Law

_FAR = 1e3  # a strain that no load of any sense reaches
_BRITTLE = 1.1  # of the cracking strain, where the tension is gone: steep, and yet with a slope to follow


@dataclass(frozen=True)
class Elastic(Law):
    modulus: float
    cracks: bool = False

    description = "elastic"
    points = 2

    @property
    def breaks(self) -> tuple[float, float]:
        first = 0.0 if self.cracks else -_FAR
        return first, _FAR

    def stress(self, strain: Array) -> Array:
        return self.modulus * strain.clip(*self.breaks)


@dataclass(frozen=True)
class WithTension(Law):
    """A concrete that is also elastic in tension, until it cracks at `fct`."""

    law: Law
    modulus: float
    fct: float

    @property
    def description(self) -> str:  # type: ignore[override]
        return f"{self.law.description}, with tension up to {self.fct:.3g}"

    @property
    def breaks(self) -> Sequence[float]:
        cracking = self.fct / self.modulus
        return [-_BRITTLE * cracking, -cracking, 0, *(each for each in self.law.breaks if each > 0)]

    def stress(self, strain: Array) -> Array:
        compression = self.law.stress(np.maximum(strain, 0))
        tension = np.interp(strain, self.breaks[:3], [0, -self.fct, 0])
        return compression + tension
