"""Ratios and verdicts for whole load sets."""

from collections.abc import Sequence

import numpy as np

from colsurf.arrays import Array, chunks, divide
from colsurf.query.eccentricity import Minimum, could_fail, eccentric_cases, minimum_of
from colsurf.query.moment_capacity import at_constant_P, on_axis
from colsurf.query.rays import Capacity, Exact, Rays
from colsurf.section.section import Section

METHODS = ("radial", "moment")
SOLVE_ALL = 2000  # so few loads solve in a blink, and then every printed digit is right
_CLEARLY_PASSES = 0.95  # for an interpolated ratio, which errs by under 5% even at a step
_NAMES = {"P": "Pr", "Mx": "Mrx", "My": "Mry"}


def check(
    rays: Rays, given: Sequence[Array], method: str, exact: Exact, e0: Minimum | None
) -> dict[str, Array]:
    """The result columns, filled a part at a time so that memory stays bounded.

    `e0` is the minimum eccentricity, if that is to be applied.
    """
    judge = _radial if method == "radial" else _moment
    out: dict[str, Array] = {}
    P, Mx, My = given
    for part in chunks(max(len(P), 1), 100_000):
        loads = np.array([P[part], Mx[part], My[part]])
        if e0 is not None:
            cases = eccentric_cases(rays.model, e0, loads)
            columns = judge(rays, cases.reshape(3, -1), exact)
            columns |= {"Mx_checked": cases[1].ravel(), "My_checked": cases[2].ravel()}
            worst = columns["ratio"].reshape(4, -1).argmax(0) * loads.shape[1] + np.arange(loads.shape[1])
            columns = {name: values[worst] for name, values in columns.items()}
        else:
            columns = judge(rays, loads, exact)
        for name, values in {"ratio": columns["ratio"], "ok": columns["ratio"] <= 1, **columns}.items():
            if name not in out:
                out[name] = np.empty(len(P), values.dtype)
            out[name][part] = values
    return out


def verdicts(rays: Rays, e0: Minimum | None, loads: Array, exact: Exact = "auto") -> Array:
    """Radial ratios alone, each on the right side of 1."""
    parts = chunks(max(loads.shape[1], 1), 100_000)
    return np.concatenate([check(rays, list(loads[:, k]), "radial", exact, e0)["ratio"] for k in parts])


def _columns(capacity: Capacity) -> dict[str, Array]:
    return {_NAMES.get(name, name): values for name, values in capacity._asdict().items()}


def _radial(rays: Rays, loads: Array, exact: Exact) -> dict[str, Array]:
    return _columns(rays.radial(loads, exact))


def _moment(rays: Rays, loads: Array, exact: Exact) -> dict[str, Array]:
    radial = rays.radial(loads, exact)
    M = np.hypot(loads[1], loads[2])
    toward = np.where((M > 0) & np.isfinite(M), divide(loads[1:], M), np.array([[1], [0]]))
    found, doubt_from = at_constant_P(rays, loads[0], toward, exact is True)
    if exact == "auto":
        passed_doubt = (doubt_from <= M) | np.isnan(found.ratio) | radial.exact
        again = np.flatnonzero(passed_doubt & (radial.ratio <= 1))
        found.put(again, at_constant_P(rays, loads[0, again], toward[:, again], True)[0])
    with np.errstate(invalid="ignore"):
        found.ratio[:] *= M
    # Where (P, 0, 0) is outside, or rounding would pass what the radial ratio fails, that ratio stands.
    # A NaN for any other reason is a solve that failed, and stays NaN.
    starts_inside = rays.radial(on_axis(loads[0]), exact).ratio < 1
    fallback = (np.isnan(found.ratio) & ~starts_inside) | (~(radial.ratio <= 1) & ~(found.ratio > 1))
    as_radial = np.flatnonzero(fallback | (radial.ratio == 0))
    found.put(as_radial, radial.take(as_radial))
    return _columns(found) | {"radial_fallback": fallback, "radial_ratio": radial.ratio}


def worst_with_minimum(
    rays: Rays, section: Section, e0: Minimum | None, loads: Sequence[Array], ratio: Array
) -> tuple[int, float]:
    """Of the loads that pass without the code's minimum eccentricity, the worst with it, and that ratio.

    If any then fails, so does this one. Between two that fail, interpolation decides which is the worse.
    """
    if e0 is not None or section.rules.e_min is None:  # it was applied, or there is none
        return 0, 0.0
    minimum = minimum_of(section)
    forces = np.nan_to_num(loads, posinf=0, neginf=0)  # such loads have failed already
    at = np.flatnonzero((ratio <= 1) & could_fail(rays, minimum, forces, ratio))
    if not at.size:
        return 0, 0.0
    # Interpolation, without the extra strength of a few angles, soon clears most of those.
    rough = np.nan_to_num(verdicts(rays.general, minimum, forces[:, at], False), nan=np.inf)
    if rough.max() < _CLEARLY_PASSES:
        return 0, 0.0
    likeliest = int(at[rough.argmax()])
    if (worst := verdicts(rays, minimum, forces[:, [likeliest]]).item()) > 1:
        return likeliest, worst  # one failure is enough, so the others need not be solved
    at = at[rough >= _CLEARLY_PASSES]
    raised = np.nan_to_num(verdicts(rays, minimum, forces[:, at]), nan=np.inf)
    return int(at[raised.argmax()]), float(raised.max())
