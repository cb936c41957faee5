"""Strength reduction: φ, which scales a state along its own ray, and the axial cap."""

from dataclasses import dataclass

import numpy as np

from colsurf.arrays import Array, divide

# Of the strength in tension. Where balance is itself in tension, φ would jump at N = 0, and rounding would
# decide the strength in pure bending. It falls over this much instead.
_CLIFF = 1e-5


@dataclass(frozen=True)
class Reduction:
    """Forces are in stress × area. The defaults reduce nothing."""

    phi_c: float = 1.0  # up to a net tensile strain of eps_ty
    phi_t: float = 1.0  # from eps_tc
    eps_ty: float = 0.0
    eps_tc: float = 1.0
    N_low: float | None = None  # φ is limited by a line from phi_t at this force to phi_c at balance
    rho_full: float | None = None  # under this steel ratio, φ is times (1 + ρ / this) / 2
    cap: float | None = None  # axial cap / design squash load
    limits_tension: bool = False  # whether there is a cap on that too
    axial: tuple[float, float] = (1.0, 1.0)  # a further factor on N alone, in compression and in tension
    in_bending: tuple[float, ...] = ()  # (a, b, minimum): φ goes by N, and is a − b·c/dt where that is zero

    def on_axial(self, forces: Array) -> Array:
        """Forces (3, ...) with that factor. It is continuous but not linear, so it cannot go with steps."""
        if self.axial != (1, 1):
            forces[0] *= np.where(forces[0] > 0, *self.axial)
        return forces

    @property
    def goes_by_load(self) -> bool:
        return self.N_low is not None or bool(self.in_bending)

    def phi(self, eps_t: Array, N: Array, marks: Array | None, steel_ratio: float) -> Array:
        """`marks` are those of `Model.marks`."""
        if marks is not None and self.in_bending:
            return self._from_pure_bending(N, *marks)
        # The fraction of the way from phi_c to phi_t.
        ductile = np.clip((eps_t - self.eps_ty) / (self.eps_tc - self.eps_ty), 0, 1)
        if marks is not None and self.N_low is not None:
            (N_balanced,) = marks
            by_load = np.clip(divide(N_balanced - N, N_balanced - self.N_low), 0, 1)
            ductile = np.where(N_balanced > self.N_low, np.minimum(ductile, by_load), ductile)
        return (self.phi_c + (self.phi_t - self.phi_c) * ductile) * self.for_light_steel(steel_ratio)

    def _from_pure_bending(self, N: Array, N_balanced: Array, ku: Array, N_tension: Array) -> Array:
        """Linear in N, from its value in pure bending to phi_c at balance, and to phi_t in pure tension."""
        start, slope, minimum = self.in_bending
        bending = np.minimum(np.maximum(start - slope * ku, minimum), self.phi_t)
        toward_balance = np.clip(N / np.maximum(N_balanced, -_CLIFF * N_tension), 0, 1)
        toward_tension = np.clip(N / N_tension, 0, 1)
        return bending + (self.phi_c - bending) * toward_balance + (self.phi_t - bending) * toward_tension

    def for_light_steel(self, steel_ratio: float) -> float:
        """The factor on φ of a section with less steel than `rho_full`."""
        if not self.rho_full:
            return 1.0
        return min((1 + steel_ratio / self.rho_full) / 2, 1.0)

    def axial_cap(self, squash: float, steel_ratio: float) -> float:
        if self.cap is None:
            return np.inf
        in_compression, _ = self.axial
        phi = self.phi_c * in_compression * self.for_light_steel(steel_ratio)
        return self.cap * phi * squash
