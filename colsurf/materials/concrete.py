"""The codes' laws for concrete."""

from dataclasses import dataclass, replace

import numpy as np

from colsurf.arrays import Array
from colsurf.geometry import View
from colsurf.materials.law import Law, Plane

_SLIVER = 0.001  # of a block's depth: the width over this much is taken as that at the extreme fibre


@dataclass(frozen=True)
class Block(Law):
    """A uniform stress from the extreme fibre down to `edge` times c."""

    strength: float
    edge: float = 1.0
    eps_cu: float = 0.003

    description = "a rectangular block"
    degree = 1

    @property
    def peak(self) -> float:
        return self.strength

    @property
    def breaks(self) -> tuple[float]:
        return ((1 - self.edge) * self.eps_cu,)

    def stress(self, strain: Array) -> Array:
        """While the extreme fibre is at `eps_cu`. The methods below go by depth, and apply to any plane."""
        return self.strength * (strain >= self.breaks[0])

    def integrate(self, view: View, plane: Plane) -> Array:
        return self.strength * view.beyond(plane.top - self.edge * plane.c)

    def stress_at(self, plane: Plane, arms: Array) -> Array:
        return self.strength * (plane.depths(arms) <= self.edge * plane.c)

    def scaled(self, stress: float, strain: float = 1.0) -> Law:
        return replace(self, strength=stress * self.strength)


@dataclass(frozen=True)
class NarrowingBlock(Block):
    """A block that is `reduced` by a factor wherever it is narrower at the extreme fibre than farther in."""

    reduced: float = 0.9

    def share(self, view: View, plane: Plane) -> Array:
        levels = view.axes.v(view.outline.hull)
        top = levels.max(0)
        bottom = levels.min(0)
        share = np.full(plane.c.shape, self.reduced)
        # A lone corner at the extreme fibre always narrows, so only angles near a flat face are measured.
        corners_on_top = (levels >= top - _SLIVER * (top - bottom)).sum(0)
        flat = np.flatnonzero(corners_on_top > 1)
        if not flat.size:
            return share
        depth = np.clip(self.edge * plane.c - (plane.top - top), 0, top - bottom)[flat]
        face = View(view.outline, view.axes.take(flat))

        def width_over(fraction: float) -> Array:
            """The mean width over that fraction of the block's depth, times that depth."""
            area = face.beyond(top[flat] - fraction * depth)[0]
            return area / fraction

        narrows = width_over(_SLIVER) < 0.999 * np.maximum(width_over(0.1), width_over(1))
        share[flat] = np.where(narrows, self.reduced, 1.0)
        return share

    def extremes(self) -> tuple[Law, Law]:
        full = Block(self.strength, self.edge, self.eps_cu)
        return full.scaled(self.reduced), full


@dataclass(frozen=True)
class ParabolaRectangle(Law):
    strength: float
    eps_c: float  # where the parabola ends
    exponent: float

    @property
    def peak(self) -> float:
        return self.strength

    @property
    def description(self) -> str:  # type: ignore[override]
        return "bilinear" if self.exponent == 1 else "a parabola and a rectangle"

    @property
    def degree(self) -> int | None:  # type: ignore[override]
        return 2 if self.exponent == 2 else None

    @property
    def points(self) -> int:  # type: ignore[override]
        return 3 if self.exponent == 2 else 12  # exact; and within 1e-9 for any other exponent

    @property
    def breaks(self) -> tuple[float, float]:
        return 0.0, self.eps_c

    def stress(self, strain: Array) -> Array:
        """strength · (1 - (1 - strain / eps_c) ** exponent), in place, as it runs for every bar and state."""
        below_peak = np.clip(strain, 0, self.eps_c)
        below_peak -= self.eps_c
        stress = below_peak * below_peak if self.exponent == 2 else abs(below_peak) ** self.exponent
        stress *= -self.strength / self.eps_c**self.exponent
        stress += self.strength
        return stress

    def integrate(self, view: View, plane: Plane) -> Array:
        """The full stress on all that is compressed, less what the parabola falls short of it."""
        neutral = plane.level(0.0)
        plateau = plane.level(self.eps_c)
        shortfall = view.power_integral(self.exponent, neutral, plateau)
        return self.strength * (view.beyond(neutral) - shortfall)

    def scaled(self, stress: float, strain: float = 1.0) -> Law:
        return replace(self, strength=stress * self.strength, eps_c=strain * self.eps_c)
