"""Stresses under given loads."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from colsurf.arrays import Array, arms_of, chunks, dims_for, divide, labelled
from colsurf.errors import InputError, one_of
from colsurf.mechanics.balance import balance
from colsurf.mechanics.body import Body, Gauge
from colsurf.response.bodies import Curves, Materials
from colsurf.response.plane_results import described, within_range

if TYPE_CHECKING:
    import xarray as xr

STATES = ("cracked", "uncracked", "nonlinear")
LIMITS = ("characteristic", "quasi-permanent")
_NO_PLANE = "no strain plane balances this load"
_CRACKS = "it cracks, so the uncracked stresses do not hold"


def body_for(materials: Materials, state: str, creep: float, *, at_transfer: bool) -> tuple[Body, list[str]]:
    """With its laws in words."""
    if state == "nonlinear":
        body, _, _, laws = materials.nonlinear(Curves(creep=creep))
    else:
        body = materials.elastic(cracks=state == "cracked", creep=creep)
        laws = [f"elastic and {state}"]
    return replace(body, stretch=materials.shortening(creep) * (not at_transfer)), laws


def stresses(
    materials: Materials,
    given: list[Array],
    state: str,
    creep: float,
    limits: str | None,
    *,
    at_transfer: bool,
) -> "xr.Dataset":
    creep = within_range(creep, "creep", 0, 10)
    model = materials.model
    allowed = _allowed(materials, limits)
    state = one_of("state", state, STATES)
    body, laws = body_for(materials, state, creep, at_transfer=at_transfer)
    uncracked = replace(materials.elastic(cracks=False, creep=creep), stretch=body.stretch)
    user = np.array([each.ravel() for each in given])
    cracks = materials.cracking(creep)
    parts = [
        _solved(materials, body, uncracked, cracks, user[:, part], allowed)
        for part in chunks(max(user.shape[1], 1), body.batch)
    ]
    found = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    found["I"] = found["EI"] * (1 + creep) / materials.moduli[0]
    reasons = np.array(["", _NO_PLANE + " within the strain limits" * bool(body.ends), _CRACKS], dtype=object)
    cause = np.where(np.isnan(found["strain"]), 1, 2 * (found["cracked"] & (state == "uncracked")))
    if limits:
        found["ratio"] = np.where(cause, np.nan, found["ratio"])
        found["ok"] = found["ratio"] <= 1
    columns = dict(zip(("P", "Mx", "My"), user, strict=True)) | found | {"reason": reasons[cause]}
    shape = given[0].shape
    bars = materials.makeup.bars
    shaped = {name: each.reshape(shape + each.shape[1:]) for name, each in columns.items()}
    result = labelled(
        shaped, (*dims_for(shape, "load"), "bar"), model.units, x=("bar", bars.x), y=("bar", bars.y)
    )
    result.attrs = {"units": model.units.name, "state": state, "creep": creep, "laws": laws}
    return result


def _solved(
    materials: Materials,
    body: Body,
    uncracked: Body,
    cracks: tuple[Gauge, ...],
    user: Array,
    allowed: tuple[Array, Array] | None,
) -> dict[str, Array]:
    makeup = materials.makeup
    model = materials.model
    loads = model.from_user @ user
    (prestress, stiffness) = uncracked.at_rest
    flexibility = np.linalg.inv(stiffness)
    elastic = flexibility @ (loads - prestress)
    planes = balance(body, loads, _short_of_the_peak(body, elastic))
    if body.ends:
        planes[:, body.read(body.ends, planes).max(0) > 1 + 1e-9] = np.nan
    least, most = np.swapaxes([body.stress_range(each, planes) for each in body.regions], 0, 1)
    bars = body.bar_stresses(planes)
    is_steel = makeup.is_steel
    by_piece = np.maximum(most, -least * makeup.is_steel[:, None])
    found = {"concrete": np.maximum(most[~is_steel].max(0), 0), "concrete_least": least[~is_steel].min(0)}
    if len(bars):
        found |= {"bar_least": bars.min(0), "bar_most": bars.max(0)}
    if is_steel.any():
        found |= {"shape_least": least[is_steel].min(0), "shape_most": most[is_steel].max(0)}
    found |= described(planes, body.corners)

    M = np.hypot(user[1], user[2])
    unit_moment = model.from_user[:, 1:] @ np.array([divide(user[1], M, 1), divide(user[2], M)])
    bent = flexibility @ unit_moment
    found["EI"] = _stiffness(body, planes, np.where(np.isnan(found["angle"]), bent[1:], planes[1:]))
    found["M_cracking"] = until_cracking(cracks, elastic - M * bent, bent)
    found["cracked"] = body.read(cracks, elastic).max(0) > 1
    beyond = np.vstack([by_piece / makeup.strengths[:, None], _steel_strains(materials, body, planes)])
    found["overstressed"] = beyond.max(0) > 1 + 1e-9
    if allowed:
        found["ratio"] = np.vstack([by_piece / allowed[0][:, None], -bars / allowed[1][:, None], beyond]).max(
            0
        )
    return found | {"bars": bars.T}


def _steel_strains(materials: Materials, body: Body, planes: Array) -> Array:
    """Each over that at yield. A stress on a plateau would not show how far past it the steel is."""
    makeup = materials.makeup
    bars = materials.makeup.bars
    elastic = bars.Es[:, None] * (arms_of(makeup.xy) @ planes - body.stretch[:, None]) - makeup.fse[:, None]
    shapes = (
        abs(arms_of(region.hull) @ planes).max(0) * E / fy
        for region, E, fy in zip(body.regions, materials.moduli, makeup.strengths, strict=True)
        if region.is_steel
    )
    return np.vstack([abs(elastic) / bars.fy[:, None], *shapes])


def _short_of_the_peak(body: Body, planes: Array) -> Array:
    """A start from which a solve comes to the first balance, and not to one past a law's peak."""
    return planes / np.maximum(3 * body.read(body.ends, planes).max(0), 1) if body.ends else planes


def _stiffness(body: Body, planes: Array, toward: Array) -> Array:
    """The tangent in bending that way under a constant axial load: so about the stiff part's own centroid."""
    K = body.resultants(np.nan_to_num(planes))[1]
    way = toward / np.hypot(*toward)
    coupling = (K[0, 1:] * way).sum(0)
    return (K[1:, 1:] * way * way[:, None]).sum((0, 1)) - divide(coupling**2, K[0, 0]) + 0 * planes[0]


def until_cracking(cracks: tuple[Gauge, ...], planes: Array, growth: Array) -> Array:
    """How many times `growth` can be added to each elastic plane. Zero if it has cracked already."""
    arms = np.vstack([gauge.arms for gauge in cracks])
    left = 1 - arms @ planes
    return np.where((left < 0).any(0), 0, divide(left, np.maximum(arms @ growth, 0), np.inf).min(0))


def _allowed(materials: Materials, limits: str | None) -> tuple[Array, Array] | None:
    """The greatest stress in each piece, and the greatest tension in each bar."""
    if limits is None:
        return None
    makeup = materials.makeup
    rules = materials.rules
    if not rules.service:
        raise InputError("this section's code has no limits on service stresses here; drop `limits`")
    characteristic, lasting, bars, strand = rules.service
    concrete = characteristic if one_of("limits", limits, LIMITS) == "characteristic" else lasting
    fpu = makeup.by_bar([group.steel.fpu for group in makeup.groups])
    return makeup.strengths * np.where(makeup.is_steel, 1, concrete), np.where(
        fpu > 0, strand * fpu, bars * makeup.bars.fy
    )
