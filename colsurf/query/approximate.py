"""The classic biaxial approximations, fed with the surface's own uniaxial capacities."""

import numpy as np

from colsurf.arrays import Array, divide, nan_where_nan
from colsurf.query.moment_capacity import at_constant_P
from colsurf.query.rays import Rays

_BRESLER_FROM = 0.1  # of Po: below this load, the reciprocal formula is not valid
_FIT_ROUNDS = 5  # each narrows the search for α ten times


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
    found, _ = at_constant_P(rays, P, toward, False)
    return divide(1, found.ratio, np.inf)


def _uniaxial(rays: Rays, P: Array, Mx: Array, My: Array) -> tuple[Array, Array]:
    """Mox and Moy: the capacities about each axis alone, in the senses of those moments."""
    sense_x = np.where(Mx < 0, -1.0, 1.0)
    sense_y = np.where(My < 0, -1.0, 1.0)
    zero = np.zeros_like(sense_x)
    return _capacity(rays, P, sense_x, zero), _capacity(rays, P, zero, sense_y)


def _axial_capacity(rays: Rays, Mx_per_P: Array, My_per_P: Array, *, exact: bool) -> Array:
    """The axial capacity at those eccentricities, with no cap."""
    crossing, _ = rays.uncapped(np.array([np.ones_like(Mx_per_P), Mx_per_P, My_per_P]), exact)
    return 1 / crossing.ratio


def approximate(rays: Rays, P: Array, Mx: Array, My: Array, alpha: float, beta: float) -> dict[str, Array]:
    Mox, Moy = _uniaxial(rays, P, Mx, My)
    u = divide(abs(Mx), Mox, np.nan)
    v = divide(abs(My), Moy, np.nan)

    compression = np.maximum(P, 0)
    zero = np.zeros_like(P)
    Pox = _axial_capacity(rays, divide(Mx, compression), zero, exact=False)
    Poy = _axial_capacity(rays, zero, divide(My, compression), exact=False)
    Po = _axial_capacity(rays, np.zeros(1), np.zeros(1), exact=True)
    estimate = reciprocal_load(Pox, Poy, Po)
    is_valid = (P > 0) & (estimate >= _BRESLER_FROM * Po)
    estimate = np.where(is_valid, np.minimum(estimate, rays.model.cap), np.nan)
    return {
        "Mox": Mox,
        "Moy": Moy,
        "Pox": np.where(P > 0, Pox, np.nan),
        "Poy": np.where(P > 0, Poy, np.nan),
        "Po": np.full_like(P, Po.item()),
        "P_reciprocal": estimate,
        "ratio_reciprocal": P / estimate,
        "ratio_contour": load_contour(u, v, alpha),
        "ratio_pca": pca(u, v, beta),
    }


def contour_exponent(rays: Rays, P: Array, direction: Array) -> dict[str, Array]:
    """The α whose load contour best fits the true one, in the quadrant of each direction."""
    sense_x = np.where(np.cos(np.radians(direction)) < -1e-12, -1.0, 1.0)
    sense_y = np.where(np.sin(np.radians(direction)) < -1e-12, -1.0, 1.0)
    Mox, Moy = _uniaxial(rays, P, sense_x, sense_y)

    # Sample the true contour evenly once both axes are scaled to their uniaxial capacities.
    turn = np.radians(np.arange(5, 90, 5))[:, None]
    Mx = sense_x * Mox * np.cos(turn)
    My = sense_y * Moy * np.sin(turn)
    with np.errstate(invalid="ignore"):
        capacity = _capacity(rays, np.tile(P, len(turn)), Mx.ravel(), My.ravel()).reshape(Mx.shape)
        radius = capacity / np.hypot(Mx, My)
    u = radius * np.cos(turn)
    v = radius * np.sin(turn)

    alpha = _best_alpha(u, v)
    misfit = abs(load_contour(u, v, alpha) - 1).max(0)
    at_45_degrees = len(turn) // 2
    return {
        "alpha": nan_where_nan(misfit, alpha),
        "beta": u[at_45_degrees],
        "misfit": misfit,
        "Mox": Mox,
        "Moy": Moy,
    }


def _best_alpha(u: Array, v: Array) -> Array:
    """The best exponents by least squares, for the points (k, n) of n contours.

    The search starts from 0.5 to 8.
    """
    every = np.arange(u.shape[1])
    alpha = np.full(len(every), 4.25)
    half_range = 3.75
    for _ in range(_FIT_ROUNDS):
        trials = np.maximum(alpha + half_range * np.linspace(-1, 1, 21)[:, None], 0.3)
        squared_error = ((load_contour(u[:, None], v[:, None], trials) - 1) ** 2).sum(0)
        alpha = trials[squared_error.argmin(0), every]
        half_range /= 10
    return alpha
