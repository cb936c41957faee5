"""The classic biaxial approximations, fed with the surface's own uniaxial capacities."""

import numpy as np

from colsurf.arrays import Array, divide
from colsurf.query.moment_capacity import at_constant_P
from colsurf.query.rays import Rays


def reciprocal_load(Pnx: Array, Pny: Array, Po: Array) -> Array:
    """Bresler: 1/Pn = 1/Pnx + 1/Pny - 1/Po.

    >>> round(float(reciprocal_load(434, 458, 1755)), 2)
    255.25
    """
    return 1 / (1 / Pnx + 1 / Pny - 1 / Po)


def load_contour(u: Array, v: Array, alpha: Array | float) -> Array:
    """Bresler: (Mx/Mox)^α + (My/Moy)^α, rooted so that it scales with the moment."""
    return (u**alpha + v**alpha) ** (1 / alpha)


def pca(u: Array, v: Array, beta: float) -> Array:
    """Parme's two lines, which meet where Mx/Mox = My/Moy = β."""
    return np.maximum(u, v) + np.minimum(u, v) * (1 - beta) / beta


def _capacity(rays: Rays, P: Array, Mx: Array, My: Array) -> Array:
    """The moment capacity at P in the direction of (Mx, My)."""
    toward = np.array([Mx, My]) / np.hypot(Mx, My)
    return divide(1, at_constant_P(rays, P, toward, False)[0].ratio, np.inf)


def _uniaxial(rays: Rays, P: Array, Mx: Array, My: Array) -> tuple[Array, Array]:
    sx = np.where(Mx < 0, -1.0, 1.0)
    sy = np.where(My < 0, -1.0, 1.0)
    return _capacity(rays, P, sx, 0 * sx), _capacity(rays, P, 0 * sy, sy)


def approximate(rays: Rays, P: Array, Mx: Array, My: Array, alpha: float, beta: float) -> dict[str, Array]:
    Mox, Moy = _uniaxial(rays, P, Mx, My)
    u = divide(abs(Mx), Mox, np.nan)
    v = divide(abs(My), Moy, np.nan)

    def axial(by_x: Array, by_y: Array, exact: bool) -> Array:
        return 1 / rays.uncapped(np.array([np.ones_like(by_x), by_x, by_y]), exact)[0].ratio

    by_x = divide(Mx, np.maximum(P, 0))
    by_y = divide(My, np.maximum(P, 0))
    Pox = axial(by_x, 0 * P, False)
    Poy = axial(0 * P, by_y, False)
    Po = axial(np.zeros(1), np.zeros(1), True)
    estimate = reciprocal_load(Pox, Poy, Po)
    holds = (P > 0) & (estimate >= 0.1 * Po)
    estimate = np.where(holds, np.minimum(estimate, rays.model.cap), np.nan)
    return {
        "Mox": Mox,
        "Moy": Moy,
        "Pox": np.where(P > 0, Pox, np.nan),
        "Poy": np.where(P > 0, Poy, np.nan),
        "Po": Po + 0 * P,
        "P_reciprocal": estimate,
        "ratio_reciprocal": P / estimate,
        "ratio_contour": load_contour(u, v, alpha),
        "ratio_pca": pca(u, v, beta),
    }


def contour_exponent(rays: Rays, P: Array, direction: Array) -> dict[str, Array]:
    sx, sy = (np.where(f(np.radians(direction)) < -1e-12, -1.0, 1.0) for f in (np.cos, np.sin))
    Mox, Moy = _uniaxial(rays, P, sx, sy)
    # Sample the true contour evenly once both axes are scaled to their uniaxial capacities.
    turn = np.radians(np.arange(5, 90, 5))[:, None]
    Mx = sx * Mox * np.cos(turn)
    My = sy * Moy * np.sin(turn)
    with np.errstate(invalid="ignore"):
        found = _capacity(rays, (P + 0 * turn).ravel(), Mx.ravel(), My.ravel()).reshape(Mx.shape)
        reach = found / np.hypot(Mx, My)
    u = reach * np.cos(turn)
    v = reach * np.sin(turn)

    alpha = np.full(len(P), 4.25)
    width = 3.75
    for _ in range(5):
        trials = np.maximum(alpha + width * np.linspace(-1, 1, 21)[:, None], 0.3)
        misfit = ((load_contour(u[:, None], v[:, None], trials) - 1) ** 2).sum(0)
        alpha = trials[misfit.argmin(0), np.arange(len(P))]
        width = width / 10
    worst = abs(load_contour(u, v, alpha) - 1).max(0)
    return {"alpha": alpha + 0 * worst, "beta": u[len(u) // 2], "misfit": worst, "Mox": Mox, "Moy": Moy}
