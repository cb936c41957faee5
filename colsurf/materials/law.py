"""What a stress law is, and how any law is integrated over a polygon."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from colsurf.arrays import Array
from colsurf.errors import InputError
from colsurf.geometry import View
from colsurf.geometry.outline import Axes

_SAMPLES = 32  # chords to a piece when a law is stored as a table: a parabola then loses 0.02% of its area


class Plane(NamedTuple):
    """Strain planes at n angles and m depths, compression positive. Levels are along `axes.v`."""

    axes: Axes
    top: Array  # (n, 1): level of the section's extreme compressed fibre
    c: Array  # (n, m): from there to the neutral axis
    curvature: Array
    # Where a code draws a straight line from this plane to the squash load: the fraction of the way along it.
    squashed: Array | None = None

    def strain(self, level: Array) -> Array:
        return self.curvature * (self.c - (self.top - level))

    def level(self, strain: float) -> Array:
        return self.top - (self.c - strain / self.curvature)

    def strains(self, arms: Array) -> Array:
        """The strains at points given as rows of (1, x, y). (k, 3) → (k, n, m)"""
        at_centroid = self.strain(np.zeros_like(self.top))
        terms = np.array([at_centroid, self.curvature * self.axes.sin, self.curvature * self.axes.cos])
        return (arms @ terms.reshape(3, -1)).reshape(len(arms), *self.c.shape)

    def depths(self, arms: Array) -> Array:
        """How far such points lie below the extreme fibre, (k, n, 1)."""
        return self.top - self.axes.v(arms[:, 1:])


class Law(ABC):
    """A stress-strain law, in the section's units, with compression positive.

    A subclass gives `stress`, and in `breaks` the rising strains at which its formula changes. The stress
    must be smooth between them, and constant before the first and after the last.

    >>> class Bilinear(Law):
    ...     breaks = (0.0, 0.00175)
    ...     def stress(self, strain):
    ...         return 30 * np.clip(strain / 0.00175, 0, 1)
    >>> Bilinear().peak
    30.0
    """

    description = "a curve of the user's own"
    points = 6  # Gauss points between breaks: exact for polynomials up to the ninth degree
    degree: int | None = None  # of the stress between breaks, where that is 1 or 2
    edge: float | None = None  # for a block, its depth over c; there the stress jumps

    if TYPE_CHECKING:  # a subclass may give an attribute or a property

        @property
        def breaks(self) -> Sequence[float]: ...

    @abstractmethod
    def stress(self, strain: Array) -> Array: ...

    @property
    def peak(self) -> float:
        """The maximum compressive stress."""
        return float(self.stress(self._sampled()).max())

    @property
    def rupture(self) -> float:
        """The tensile strain at which it breaks. Only a moment-curvature analysis stops there."""
        return np.inf

    def integrate(self, view: View, plane: Plane) -> Array:
        """The force on a polygon, and its moments ∫σu and ∫σv. (3, n, m)"""
        size = view.outline.size
        levels = [plane.level(strain).clip(-size, size) for strain in self.breaks]
        # The stress is constant after the last break, and before the first.
        before, after = self.stress(np.array([self.breaks[0] - 1, self.breaks[-1] + 1]))
        total = after * view.beyond(levels[-1])
        if before:  # on the whole polygon, less the part beyond the first break
            total -= before * view.beyond(levels[0])
            total[0] += before * view.outline.area
        for low, high in pairwise(levels):
            total += view.integral(
                lambda v: self.stress(plane.strain(v)), low, high, self.points, self.degree
            )
        return total

    def stress_at(self, plane: Plane, arms: Array) -> Array:
        """The stresses at points given as rows of (1, x, y). (k, 3) → (k, n, m)"""
        return self.stress(plane.strains(arms))

    def share(self, view: View, plane: Plane) -> Array | float:
        """A factor on the stress that depends on the shape of the compressed zone."""
        return 1.0

    def extremes(self) -> "tuple[Law, Law | None]":
        """The law with its minimum `share` throughout; and with its maximum, if that differs."""
        return self, None

    def scaled(self, stress: float, strain: float = 1.0) -> "Law":
        """The law with its stresses and its strains each multiplied."""
        return self if stress == strain == 1 else _Scaled(self, stress, strain)

    def to_dict(self) -> dict[str, Any]:
        """The law as a table, so that a stored surface can be solved without this class."""
        strains = self._sampled()
        return {"strains": strains.tolist(), "stresses": self.stress(strains).tolist()}

    def _sampled(self) -> Array:
        pieces = [np.linspace(low, high, _SAMPLES + 1) for low, high in pairwise(self.breaks)]
        return np.unique(np.concatenate([self.breaks, *pieces]))


@dataclass(frozen=True)
class _Scaled(Law):
    law: Law
    by_stress: float
    by_strain: float

    @property
    def description(self) -> str:  # type: ignore[override]
        return self.law.description

    @property
    def rupture(self) -> float:
        return self.law.rupture

    @property
    def breaks(self) -> Sequence[float]:
        return [strain * self.by_strain for strain in self.law.breaks]

    def stress(self, strain: Array) -> Array:
        return self.by_stress * self.law.stress(strain / self.by_strain)

    def integrate(self, view: View, plane: Plane) -> Array:
        return self.by_stress * self.law.integrate(
            view, plane._replace(curvature=plane.curvature / self.by_strain)
        )


def checked(law: Law) -> Law:
    """Refuse a law that does not keep the promises of `Law`, since its integrals would be wrong."""
    name = type(law).__name__
    breaks = np.array(getattr(law, "breaks", ()), dtype=float).ravel()
    if not (breaks.size and (np.diff(breaks) > 0).all() and (abs(breaks) < 1).all()):
        raise InputError(f"{name}.breaks must be rising strains, such as (0, 0.002); got {breaks}")
    distances = np.array([1e-6, 1e-3, 1])
    beyond = law.stress(np.column_stack([breaks[0] - distances, breaks[-1] + distances]))
    if not (np.isfinite(law.peak) and np.allclose(beyond, beyond[0], atol=1e-9 * law.peak)):
        raise InputError(
            f"{name}.stress must be finite, and constant outside its `breaks`; add the last break"
        )
    return law
