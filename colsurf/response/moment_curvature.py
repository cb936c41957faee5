"""Moment-curvature: the curves, their marks and their bilinear fits, as a Dataset."""

from typing import TYPE_CHECKING, Any

import numpy as np

from colsurf import limits, validate
from colsurf.arrays import Array, Columns, arms_of, chunks, dims_for, labelled, nan_where_nan
from colsurf.errors import InputError, expect, warn
from colsurf.makeup.makeup import Makeup
from colsurf.materials.steel import EXPECTED
from colsurf.mechanics.bending import Bending, Path
from colsurf.mechanics.bilinear import bilinear
from colsurf.mechanics.body import Body, Gauge
from colsurf.response.bodies import Materials
from colsurf.response.hoops import Hoops, core_of
from colsurf.response.nonlinear_body import UNBREAKABLE, Curves, Nonlinear, nonlinear_body
from colsurf.response.plane_results import described
from colsurf.response.stresses import until_cracking

if TYPE_CHECKING:
    import xarray as xr

_LIKELY_BROKEN = 0.05  # the minimum strain at maximum stress of a class B bar, EN 1992-1-1 Annex C


_NO_PLANE = "no strain plane within the strain limits carries this axial load"


def chosen(
    makeup: Makeup,
    *,
    hoops: Hoops | None,
    spiral: bool,
    tension: bool,
    hardening: bool,
    expected: Any,
    eps_cu: float | None,
    eps_su: float | None,
    spalling: float,
) -> Curves:
    """The caller's choices, checked."""
    if hoops is not None:
        expect(hoops, Hoops, "hoops", 'a Hoops, such as Hoops("D12", spacing=100, fy=420)')
    if isinstance(expected, bool):
        expected = EXPECTED if expected else (1, 1)
    concrete, steel = validate.row(expected, "expected", "True, or factors on (concrete, steel)", 2)
    return Curves(
        core=None if hoops is None else core_of(hoops, makeup, spiral=spiral),
        tension=validate.flag(tension, "tension"),
        hardening=validate.flag(hardening, "hardening"),
        expected_concrete=validate.in_range(concrete, "expected[0]", 0.5, 2),
        expected_steel=validate.in_range(steel, "expected[1]", 0.5, 2),
        eps_cu=None if eps_cu is None else validate.in_range(eps_cu, "eps_cu", 0.001, 0.1),
        eps_su=None if eps_su is None else validate.in_range(eps_su, "eps_su", 0.004, 0.3),
        spalling=validate.in_range(spalling, "spalling", 0.003, 0.02),
    )


def moment_curvature(
    materials: Materials, P: Array, way: Array, curves: Curves, points: int, *, twists: bool
) -> "xr.Dataset":
    """`way` is the neutral axis's angle; or, if the axis is free to twist, the moment's direction."""
    if not (isinstance(points, int | np.integer) and points >= 10 and P.size):
        raise InputError(f"points must be a whole number from 10, and P not empty; got {points!r}")
    limits.at_most(limits.CURVE_POINTS, points * P.size, "points of curves")
    model = materials.model
    units = model.units
    nonlinear = nonlinear_body(materials, curves)
    radians = np.radians(
        180 - way if twists else way
    ).ravel()  # a moment of direction 0 compresses the bottom
    toward = np.array([np.sin(radians), np.cos(radians)])
    bending = Bending.of(nonlinear.body, P.ravel() / units.per_force, toward, model.about, twists=twists)

    events = {"yield": nonlinear.yields}
    if curves.tension:
        events = {"cracking": nonlinear.cracks, "yield": nonlinear.yields}
    path = bending.follow(list(events.values()), points)
    forces = _forces(nonlinear.body, path.planes)
    M = (forces * bending.bend[..., None]).sum(0)

    marks = dict(zip(events, path.marks, strict=True))  # the curvature of each
    marks["peak"] = _at(path.curvature, np.nan_to_num(M, nan=-np.inf).argmax(1))
    marks["end"] = path.curvature[:, -1]

    by_point = _by_point(materials, nonlinear.body, path, forces, M)
    by_point["event"] = _events(path.curvature, marks)
    if not twists:
        del by_point["angle"]
    by_curve = _at_marks(path.curvature, by_point["M"], marks)
    if not curves.tension:
        cracking = nan_where_nan(M[:, 0], _uncracked(materials, bending))
        by_curve["curvature_cracking"], by_curve["M_cracking"] = cracking
    by_curve |= _summary(nonlinear, path, M, marks["yield"], units.per_moment)
    _warn_if_unbroken(nonlinear, by_point["eps_t"], curves)

    dims = dims_for(P.shape, "curve")
    way_name = "direction" if twists else "angle"
    coords = {"P": (dims, P.copy()), way_name: (dims, way.copy())}
    shaped = {name: each.reshape(P.shape + each.shape[1:]) for name, each in (by_point | by_curve).items()}
    result = labelled(shaped, (*dims, "point"), units, **coords)
    result.attrs = {"units": units.name, "laws": nonlinear.laws}
    return result


def _forces(body: Body, planes: Array) -> Array:
    """(3, curves, points), with NaN where there is no plane."""
    flat = np.nan_to_num(planes.reshape(3, -1))
    forces = np.empty(flat.shape)
    for part in chunks(flat.shape[1], body.batch):
        forces[:, part], _ = body.resultants(flat[:, part])
    return nan_where_nan(planes, forces.reshape(planes.shape))


def _by_point(materials: Materials, body: Body, path: Path, forces: Array, M: Array) -> Columns:
    model = materials.model
    planes = path.planes.reshape(3, -1)
    _, Mx, My = model.to_user @ forces.reshape(3, -1)
    columns = {"M": M * model.units.per_moment, "Mx": Mx, "My": My}
    columns |= described(planes, body.corners)
    columns["curvature"] = path.curvature
    columns["eps_t"] = -(arms_of(model.bar_hull) @ planes).min(0)
    return {name: values.reshape(M.shape) for name, values in columns.items()}


def _at_marks(curvature: Array, M: Array, marks: Columns) -> Columns:
    columns = {f"curvature_{name}": mark for name, mark in marks.items()}
    for name, mark in marks.items():
        columns[f"M_{name}"] = nan_where_nan(mark, _at(M, _point_of(curvature, mark)))
    return columns


def _summary(nonlinear: Nonlinear, path: Path, M: Array, yields: Array, per_moment: float) -> Columns:
    """The bilinear fit of each curve, and what made it yield and end."""
    body = nonlinear.body
    fit = bilinear(path.curvature, M, yields)
    plane_at_yield = nan_where_nan(yields, _at(path.planes, _point_of(path.curvature, yields)))
    return {
        "curvature_plastic": fit.curvature,
        "M_plastic": fit.moment * per_moment,
        "ductility": fit.ductility,
        "EI_effective": fit.stiffness,
        "yielded_by": _cause(body, nonlinear.yields, plane_at_yield),
        "ended_by": _cause(body, body.ends, path.planes[..., -1]),
        "reason": np.where(np.isnan(M[:, -1]), _NO_PLANE, ""),
    }


def _point_of(curvature: Array, mark: Array) -> Array:
    """The first point of each curve that has reached its mark."""
    return (curvature >= mark[:, None]).argmax(1)


def _at(values: Array, point: Array) -> Array:
    """The values (..., curves, points) at one point of each curve."""
    return values[..., np.arange(len(point)), point]


def _cause(body: Body, gauges: tuple[Gauge, ...], planes: Array) -> Array:
    """The name of the gauge that reads 1. A curve that stops short of every gauge has lost its axial load."""
    readings = body.read(gauges, planes)
    highest = np.array([gauge.name for gauge in gauges])[readings.argmax(0)]
    cause = np.where(readings.max(0) < 0.999, "axial load", highest)
    return np.where(np.isnan(planes[0]), "", cause)


def _events(curvature: Array, marks: Columns) -> Array:
    """At each point, the names of the marks that fall on it."""
    events = np.full(curvature.shape, "", dtype=object)
    for name, mark in marks.items():
        curve = np.flatnonzero(~np.isnan(mark))
        point = _point_of(curvature[curve], mark[curve])
        earlier = events[curve, point]
        events[curve, point] = np.where(earlier == "", name, earlier + f", {name}")
    return events.astype(str)


def _uncracked(materials: Materials, bending: Bending) -> Array:
    """The curvature and moment at which the elastic section cracks, or NaN if it would crush first."""
    body = materials.elastic(cracks=False)
    prestress, stiffness = body.at_rest
    # How the plane moves under unbalanced forces, when only its free modes can respond.
    modes = bending.modes.transpose(2, 1, 0)
    flexibility = modes @ np.linalg.inv(modes.mT @ stiffness @ modes) @ modes.mT
    start = np.einsum("nij,jn->in", flexibility, bending.loads - prestress)
    per_curvature = np.einsum("nij,jn->in", flexibility, -stiffness @ bending.bend) + bending.bend

    curvature = until_cracking(materials.cracking(), start, per_curvature)
    plane = start + curvature * per_curvature
    moment = ((prestress + stiffness @ plane) * bending.bend).sum(0)
    crushes = np.zeros(len(curvature), dtype=bool)
    for region, fc in zip(body.regions, materials.makeup.strengths, strict=True):
        if not region.is_steel:
            _, max_stress = body.stress_range(region, plane)
            crushes |= max_stress > fc
    return np.where(crushes, np.nan, [curvature, moment * materials.model.units.per_moment])


def _warn_if_unbroken(nonlinear: Nonlinear, eps_t: Array, curves: Curves) -> None:
    body = nonlinear.body
    max_strain = np.nan_to_num(eps_t).max()
    steels = [each.law for each in body.bars] + [each.law for each in body.regions if each.is_steel]
    never_breaks = curves.eps_su is None and any(law.rupture > UNBREAKABLE for law in steels)
    if never_breaks and max_strain > _LIKELY_BROKEN:
        warn(
            f"the steel reaches a strain of {max_strain:.3f}, as its law never breaks; give `eps_su`, "
            "or `hardening`"
        )
