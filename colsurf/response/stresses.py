"""Stresses under given loads."""

from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from colsurf import validate
from colsurf.arrays import Array, Columns, arms_of, chunks, dims_for, divide, labelled, nan_where_nan
from colsurf.errors import InputError, one_of
from colsurf.mechanics.balance import balance
from colsurf.mechanics.body import Body, Gauge
from colsurf.response.bodies import Materials
from colsurf.response.nonlinear_body import Curves, nonlinear_body
from colsurf.response.plane_results import described

if TYPE_CHECKING:
    import xarray as xr

STATES = ("cracked", "uncracked", "nonlinear")
LIMITS = ("characteristic", "quasi-permanent")
_NO_PLANE = "no strain plane balances this load"
_CRACKS = "it cracks, so the uncracked stresses do not hold"


class _Allowed(NamedTuple):
    """A code's limits on service stresses."""

    by_piece: Array
    by_bar: Array  # in tension


def body_for(materials: Materials, state: str, creep: float, *, at_transfer: bool) -> tuple[Body, list[str]]:
    """The body for one of the `STATES`, and its laws in words."""
    if state == "nonlinear":
        nonlinear = nonlinear_body(materials, Curves(creep=creep))
        body = nonlinear.body
        laws = nonlinear.laws
    else:
        body = materials.elastic(cracks=state == "cracked", creep=creep)
        laws = [f"elastic and {state}"]
    if at_transfer:
        return body, laws
    # fse is the stress after the concrete has shortened, so the strand was stretched that much more.
    return replace(body, stretch=materials.shortening(creep)), laws


def stresses(
    materials: Materials,
    given: list[Array],
    state: str,
    creep: float,
    limits: str | None,
    *,
    at_transfer: bool,
) -> "xr.Dataset":
    creep = validate.in_range(creep, "creep", 0, 10)
    allowed = _allowed(materials, limits)
    state = one_of("state", state, STATES)
    body, laws = body_for(materials, state, creep, at_transfer=at_transfer)
    uncracked = replace(materials.elastic(cracks=False, creep=creep), stretch=body.stretch)
    cracks = materials.cracking(creep)

    loads = np.array([each.ravel() for each in given])
    parts = [
        _solved(materials, body, uncracked, cracks, loads[:, part], allowed)
        for part in chunks(max(loads.shape[1], 1), body.batch)
    ]
    columns = dict(zip(("P", "Mx", "My"), loads, strict=True))
    columns |= {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    columns["I"] = columns["EI"] * (1 + creep) / materials.moduli[0]

    reason = np.full(loads.shape[1], "", dtype=object)
    if state == "uncracked":
        reason[columns["cracked"]] = _CRACKS
    reason[np.isnan(columns["strain"])] = f"{_NO_PLANE} within the strain limits" if body.ends else _NO_PLANE
    if limits:
        columns["ratio"] = np.where(reason == "", columns["ratio"], np.nan)
        columns["ok"] = columns["ratio"] <= 1
    columns["reason"] = reason

    shape = given[0].shape
    bars = materials.makeup.bars
    units = materials.model.units
    shaped = {name: each.reshape(shape + each.shape[1:]) for name, each in columns.items()}
    result = labelled(shaped, (*dims_for(shape, "load"), "bar"), units, x=("bar", bars.x), y=("bar", bars.y))
    result.attrs = {"units": units.name, "state": state, "creep": creep, "laws": laws}
    return result


def _solved(
    materials: Materials,
    body: Body,
    uncracked: Body,
    cracks: tuple[Gauge, ...],
    loads: Array,
    allowed: _Allowed | None,
) -> Columns:
    """The result columns of loads (P, Mx, My)."""
    makeup = materials.makeup
    model = materials.model
    forces = model.from_user @ loads
    prestress, stiffness = uncracked.at_rest
    flexibility = np.linalg.inv(stiffness)
    elastic = flexibility @ (forces - prestress)
    planes = balance(body, forces, _short_of_the_peak(body, elastic))
    if body.ends:
        has_failed = body.read(body.ends, planes).max(0) > 1 + 1e-9
        planes[:, has_failed] = np.nan

    low, high = np.swapaxes([body.stress_range(each, planes) for each in body.regions], 0, 1)  # by piece
    bars = body.bar_stresses(planes)
    is_steel = makeup.is_steel
    found = {"concrete": np.maximum(high[~is_steel].max(0), 0), "concrete_least": low[~is_steel].min(0)}
    if len(bars):
        found |= {"bar_least": bars.min(0), "bar_most": bars.max(0)}
    if is_steel.any():
        found |= {"shape_least": low[is_steel].min(0), "shape_most": high[is_steel].max(0)}
    found |= described(planes, body.corners)

    _, Mx, My = loads
    M = np.hypot(Mx, My)
    unit_moment = model.from_user[:, 1:] @ np.array([divide(Mx, M, 1), divide(My, M)])
    per_moment = flexibility @ unit_moment  # the elastic plane
    has_no_axis = np.isnan(found["angle"])
    found["EI"] = _stiffness(body, planes, np.where(has_no_axis, per_moment[1:], planes[1:]))
    found["M_cracking"] = until_cracking(cracks, elastic - M * per_moment, per_moment)
    found["cracked"] = body.read(cracks, elastic).max(0) > 1

    # Concrete is limited in compression alone, and structural steel in tension too.
    governing = np.maximum(high, np.where(is_steel[:, None], -low, 0))
    over_strength = np.vstack(
        [governing / makeup.strengths[:, None], _steel_strains(materials, body, planes)]
    )
    found["overstressed"] = over_strength.max(0) > 1 + 1e-9
    if allowed:
        ratios = [governing / allowed.by_piece[:, None], -bars / allowed.by_bar[:, None], over_strength]
        found["ratio"] = np.vstack(ratios).max(0)
    found["bars"] = bars.T
    return found


def _steel_strains(materials: Materials, body: Body, planes: Array) -> Array:
    """The strain of each bar and shape, over its yield strain.

    A stress on a plateau would not show how far past it is.
    """
    makeup = materials.makeup
    bars = makeup.bars
    strain = arms_of(makeup.xy) @ planes - body.stretch[:, None]
    stress_if_elastic = bars.Es[:, None] * strain - makeup.fse[:, None]
    ratios = [abs(stress_if_elastic) / bars.fy[:, None]]
    for region, E, fy in zip(body.regions, materials.moduli, makeup.strengths, strict=True):
        if region.is_steel:
            max_strain = abs(arms_of(region.hull) @ planes).max(0)
            ratios.append(max_strain * E / fy)
    return np.vstack(ratios)


def _short_of_the_peak(body: Body, planes: Array) -> Array:
    """A start from which a solve comes to the first balance, and not to one past a law's peak.

    Each plane is scaled down to at most a third of its strain limits.
    """
    if not body.ends:
        return planes
    return planes / np.maximum(3 * body.read(body.ends, planes).max(0), 1)


def _stiffness(body: Body, planes: Array, toward: Array) -> Array:
    """The tangent EI for bending that way under a constant axial load."""
    _, K = body.resultants(np.nan_to_num(planes))
    way = toward / np.hypot(*toward)
    EA = K[0, 0]
    ES = (K[0, 1:] * way).sum(0)
    EI = (K[1:, 1:] * way * way[:, None]).sum((0, 1))
    about_own_centroid = EI - divide(ES**2, EA)
    return nan_where_nan(planes[0], about_own_centroid)


def until_cracking(cracks: tuple[Gauge, ...], planes: Array, growth: Array) -> Array:
    """How many times `growth` can be added to each elastic plane. Zero if it has cracked already."""
    arms = np.vstack([gauge.arms for gauge in cracks])
    spare = 1 - arms @ planes
    multiple = divide(spare, np.maximum(arms @ growth, 0), np.inf).min(0)
    return np.where((spare < 0).any(0), 0, multiple)


def _allowed(materials: Materials, limits: str | None) -> _Allowed | None:
    if limits is None:
        return None
    makeup = materials.makeup
    if not materials.rules.service:
        raise InputError("this section's code has no limits on service stresses here; remove `limits`")
    characteristic, quasi_permanent, on_bars, on_strand = materials.rules.service
    on_concrete = characteristic if one_of("limits", limits, LIMITS) == "characteristic" else quasi_permanent
    fpu = makeup.by_bar([group.steel.fpu for group in makeup.groups])
    return _Allowed(
        by_piece=makeup.strengths * np.where(makeup.is_steel, 1, on_concrete),
        by_bar=np.where(fpu > 0, on_strand * fpu, on_bars * makeup.bars.fy),
    )
