"""Confined and unconfined concrete, after Mander, Priestley and Park (1988). Equation numbers are theirs."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from colsurf.arrays import Array
from colsurf.materials.law import Law

SPALLING = 0.005  # Caltrans' strain, by which the cover carries nothing
_MAX_PRESSURE = 0.3  # of fc: the paper's chart stops here


@dataclass(frozen=True)
class Mander(Law):
    """Equations 3 to 8. A cover leaves the curve at twice `eps_peak`, and falls straight to zero."""

    strength: float
    eps_peak: float
    Ec: float
    spalls_at: float | None = None

    @property
    def description(self) -> str:  # type: ignore[override]
        kind = f"spalled at {self.spalls_at:g}" if self.spalls_at else "confined"
        return f"Mander's curve, with a peak of {self.strength:.4g} at {self.eps_peak:.3g}, {kind}"

    @property
    def breaks(self) -> Sequence[float]:
        if self.spalls_at:
            return 0.0, self.eps_peak, self._end_of_curve, self.spalls_at
        return [multiple * self.eps_peak for multiple in _GAUSS_RANGES]

    @property
    def _end_of_curve(self) -> float:
        """The strain at which the stress leaves equation 3."""
        if self.spalls_at:  # at least a third of the way from the peak is left for the straight fall
            return min(2 * self.eps_peak, (self.eps_peak + 2 * self.spalls_at) / 3)
        return _GAUSS_RANGES[-1] * self.eps_peak

    def stress(self, strain: Array) -> Array:
        r = self.Ec / (self.Ec - self.strength / self.eps_peak)
        x = np.clip(strain, 0, self._end_of_curve) / self.eps_peak
        stress = self.strength * r * x / (r - 1 + x**r)
        if not self.spalls_at:
            return stress
        remaining = (self.spalls_at - strain) / (self.spalls_at - self._end_of_curve)
        return stress * np.clip(remaining, 0, 1)


def unconfined(fc: float, Ec: float, spalls_at: float = SPALLING) -> Mander:
    """The peak is at 0.002, or later where that is so near the elastic line that the formula fails."""
    eps_peak = max(0.002, 1.2 * fc / Ec)
    return Mander(strength=fc, eps_peak=eps_peak, Ec=Ec, spalls_at=max(spalls_at, 1.5 * eps_peak))


# Multiples of the peak strain. The confined curve is smooth, but one Gauss rule cannot span it.
_GAUSS_RANGES = (0, 0.4, 1, 2, 6, 50)


def confined(plain: Mander, pressures: tuple[float, float]) -> Mander:
    """Mander's curve under the effective confining pressures along x and y."""
    gain = strength_gain(min(pressures) / plain.strength, max(pressures) / plain.strength)
    eps_cc = plain.eps_peak * (1 + 5 * (gain - 1))  # equation 5
    return Mander(strength=gain * plain.strength, eps_peak=eps_cc, Ec=plain.Ec)


def strength_gain(less: float, more: float) -> float:
    """fcc / fc from two pressures over fc: equation 29, or if they differ Chang and Mander's fit (1994)."""
    less = min(less, _MAX_PRESSURE)
    more = min(more, _MAX_PRESSURE)
    if less == more:
        return float(-1.254 + 2.254 * (1 + 7.94 * less) ** 0.5 - 2 * less)
    q = less / more
    mean = (less + more) / 2
    A = 6.8886 - (0.6069 + 17.275 * q) * np.exp(-4.989 * q)
    B = 4.5 / (5 / A * (0.9849 - 0.6306 * np.exp(-3.8939 * q)) - 0.1) - 5
    return float(1 + A * mean * (0.1 + 0.9 / (1 + B * mean)))
