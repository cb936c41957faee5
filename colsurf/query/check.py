"""Ratios and verdicts for whole load sets."""

from collections.abc import Sequence

import numpy as np

from colsurf.arrays import Array, Columns, chunks, divide
from colsurf.query.eccentricity import Minimum, could_fail, eccentric_cases, minimum_of
from colsurf.query.moment_capacity import at_constant_P, on_axis
from colsurf.query.rays import Capacity, Exact, Rays
from colsurf.section.section import Section

METHODS = ("radial", "moment")
SOLVE_ALL = 2000  # so few loads solve in a blink, and then every printed digit is right
_CLEARLY_PASSES = 0.95  # for an interpolated ratio, which errs by under 5% even at a step
_NAMES = {"P": "Pr", "Mx": "Mrx", "My": "Mry"}


_AT_ONCE = 100_000  # loads, which bounds the memory


def check(rays: Rays, given: Sequence[Array], method: str, exact: Exact, e0: Minimum | None) -> Columns:
    """The result columns, filled a part at a time so that memory stays bounded.

    `e0` is the minimum eccentricity, if that is to be applied.
    """
    P, Mx, My = given
    out: Columns = {}
    for part in chunks(max(len(P), 1), _AT_ONCE):
        loads = np.array([P[part], Mx[part], My[part]])
        columns = _checked(rays, loads, method, exact, e0)
        ratio = columns["ratio"]
        for name, values in {"ratio": ratio, "ok": ratio <= 1, **columns}.items():
            if name not in out:
                out[name] = np.empty(len(P), values.dtype)
            out[name][part] = values
    return out


def _checked(rays: Rays, loads: Array, method: str, exact: Exact, e0: Minimum | None) -> Columns:
    by_method = _radial if method == "radial" else _moment
    if e0 is None:
        return by_method(rays, loads, exact)
    # Each load becomes four cases, and the worst of them gives its row.
    cases = eccentric_cases(rays.model, e0, loads).reshape(3, -1)
    columns = by_method(rays, cases, exact)
    _, columns["Mx_checked"], columns["My_checked"] = cases
    count = loads.shape[1]
    worst = columns["ratio"].reshape(4, count).argmax(0) * count + np.arange(count)
    return {name: values[worst] for name, values in columns.items()}


def verdicts(rays: Rays, e0: Minimum | None, loads: Array, exact: Exact = "auto") -> Array:
    """Radial ratios alone. With "auto", each is on the correct side of 1."""
    ratios = np.empty(loads.shape[1])
    for part in chunks(loads.shape[1], _AT_ONCE):
        ratios[part] = check(rays, list(loads[:, part]), "radial", exact, e0)["ratio"]
    return ratios


def _columns(capacity: Capacity) -> dict[str, Array]:
    return {_NAMES.get(name, name): values for name, values in capacity._asdict().items()}


def _radial(rays: Rays, loads: Array, exact: Exact) -> dict[str, Array]:
    return _columns(rays.radial(loads, exact))


def _moment(rays: Rays, loads: Array, exact: Exact) -> Columns:
    """The ratio of moments at constant P. It never passes a load that the radial ratio fails."""
    P = loads[0]
    radial = rays.radial(loads, exact)
    M = np.hypot(loads[1], loads[2])
    has_direction = (M > 0) & np.isfinite(M)
    toward = np.where(has_direction, divide(loads[1:], M), np.array([[1], [0]]))
    found, unsure_from = at_constant_P(rays, P, toward, exact is True)
    if exact == "auto":
        is_unsure = (unsure_from <= M) | np.isnan(found.ratio) | radial.exact
        again = np.flatnonzero(is_unsure & (radial.ratio <= 1))
        solved, _ = at_constant_P(rays, P[again], toward[:, again], True)
        found.put(again, solved)
    with np.errstate(invalid="ignore"):
        found.ratio[:] *= M

    # The radial ratio is used where (P, 0, 0) is itself outside, and where rounding would pass a load that
    # it fails. A NaN for any other reason is a solve that failed, and stays NaN.
    starts_inside = rays.radial(on_axis(P), exact).ratio < 1
    has_no_meaning = np.isnan(found.ratio) & ~starts_inside
    fails_only_radially = ~(radial.ratio <= 1) & ~(found.ratio > 1)
    fallback = has_no_meaning | fails_only_radially
    as_radial = np.flatnonzero(fallback | (radial.ratio == 0))
    found.put(as_radial, radial.take(as_radial))
    return _columns(found) | {"radial_fallback": fallback, "radial_ratio": radial.ratio}


def worst_with_minimum(
    rays: Rays, section: Section, e0: Minimum | None, loads: Sequence[Array], ratio: Array
) -> tuple[int, float]:
    """Among loads that pass without the minimum eccentricity, the worst one with it, and its ratio.

    If any load fails with it, the one that is given fails too. Between two that fail, interpolation decides
    which is the worse. The ratio is 0 where all clearly pass.
    """
    if e0 is not None or section.rules.e_min is None:  # it was applied, or there is none
        return 0, 0.0
    minimum = minimum_of(section)
    forces = np.nan_to_num(loads, posinf=0, neginf=0)  # such loads have failed already
    suspects = np.flatnonzero((ratio <= 1) & could_fail(rays, minimum, forces, ratio))
    if not suspects.size:
        return 0, 0.0

    # Interpolation, without the extra strength of a few angles, soon clears most of those.
    rough = np.nan_to_num(verdicts(rays.general, minimum, forces[:, suspects], False), nan=np.inf)
    if rough.max() < _CLEARLY_PASSES:
        return 0, 0.0
    likeliest = int(suspects[rough.argmax()])
    its_ratio = verdicts(rays, minimum, forces[:, [likeliest]]).item()
    if its_ratio > 1:
        return likeliest, its_ratio  # one failure is enough, so the others need not be solved
    suspects = suspects[rough >= _CLEARLY_PASSES]
    ratios = np.nan_to_num(verdicts(rays, minimum, forces[:, suspects]), nan=np.inf)
    return int(suspects[ratios.argmax()]), float(ratios.max())
