"""Moment-curvature: the curves, their marks and their bilinear fits, as a Dataset."""

from typing import TYPE_CHECKING, Any

import numpy as np

from colsurf import limits, validate
from colsurf.arrays import Array, arms_of, chunks, dims_for, labelled
from colsurf.errors import InputError, expect, warn
from colsurf.makeup.makeup import Makeup
from colsurf.materials.steel import EXPECTED
from colsurf.mechanics.bending import Bending, bilinear
from colsurf.mechanics.body import Body, Gauge
from colsurf.response.bodies import UNBREAKABLE, Curves, Materials, Nonlinear
from colsurf.response.hoops import Hoops, core_of
from colsurf.response.plane_results import described, within_range
from colsurf.response.stresses import until_cracking

if TYPE_CHECKING:
    import xarray as xr

_LIKELY_BROKEN = 0.05  # the least strain at greatest stress of a class B bar, EN 1992-1-1 Annex C


def chosen(
    makeup: Makeup,
    hoops: Hoops | None,
    confinement: str,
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
        core=None if hoops is None else core_of(hoops, makeup, spiral=confinement == "spiral"),
        tension=validate.flag(tension, "tension"),
        hardening=validate.flag(hardening, "hardening"),
        expected=(within_range(concrete, "expected[0]", 0.5, 2), within_range(steel, "expected[1]", 0.5, 2)),
        eps_cu=None if eps_cu is None else within_range(eps_cu, "eps_cu", 0.001, 0.1),
        eps_su=None if eps_su is None else within_range(eps_su, "eps_su", 0.004, 0.3),
        spalling=within_range(spalling, "spalling", 0.003, 0.02),
    )


def moment_curvature(
    materials: Materials, P: Array, way: Array, curves: Curves, points: int, *, twists: bool
) -> "xr.Dataset":
    """`way` is the neutral axis's angle, or if that `twists` the moment's direction."""
    if not (isinstance(points, int | np.integer) and points >= 10 and P.size):
        raise InputError(f"points must be a whole number from 10, and P not empty; got {points!r}")
    limits.at_most(limits.CURVE_POINTS, points * P.size, "points of curves")
    model = materials.model
    nonlinear = materials.nonlinear(curves)
    body = nonlinear.body
    units = model.units
    radians = np.radians(180 - way if twists else way).ravel()
    toward = np.array([np.sin(radians), np.cos(radians)])
    bending = Bending.of(body, P.ravel() / units.per_force, toward, model.about, twists=twists)
    events = {"cracking": nonlinear.cracks} if curves.tension else {}
    curvature, planes, found = bending.follow([*events.values(), nonlinear.yields], points)
    yields = found[-1]

    flat = planes.reshape(3, -1)
    forces = (
        np.hstack(
            [body.resultants(np.nan_to_num(flat[:, part]))[0] for part in chunks(flat.shape[1], body.batch)]
        )
        + 0 * flat
    )
    M = (forces.reshape(planes.shape) * bending.bend[..., None]).sum(0)
    _, Mx, My = model.to_user @ forces
    along = {"M": M * units.per_moment, "Mx": Mx, "My": My} | described(flat, body.corners)
    along |= {"curvature": curvature, "eps_t": -(arms_of(model.bar_hull) @ flat).min(0)}
    along = {name: each.reshape(M.shape) for name, each in along.items()}

    marks = {
        **dict(zip([*events, "yield"], found, strict=True)),
        "peak": _at(curvature, np.nan_to_num(M, nan=-np.inf).argmax(1)),
        "end": curvature[:, -1],
    }
    at = {name: (curvature >= mark[:, None]).argmax(1) for name, mark in marks.items()}
    whole = {f"curvature_{name}": mark for name, mark in marks.items()}
    whole |= {f"M_{name}": _at(along["M"], at[name]) + 0 * mark for name, mark in marks.items()}
    if not curves.tension:
        whole["curvature_cracking"], whole["M_cracking"] = _uncracked(materials, bending) + 0 * M[:, 0]
    fit = bilinear(curvature, M, yields)
    whole |= {
        "curvature_plastic": fit.curvature,
        "M_plastic": fit.moment * units.per_moment,
        "ductility": fit.ductility,
        "EI_effective": fit.stiffness,
        "yielded_by": _cause(body, nonlinear.yields, _at(planes, at["yield"]) + 0 * yields),
        "ended_by": _cause(body, body.ends, planes[..., -1]),
        "reason": np.where(
            np.isnan(M[:, -1]), "no strain plane within the strain limits carries this axial load", ""
        ),
    }
    along["event"] = _events(curvature, marks)
    _warn_if_unbroken(nonlinear, along["eps_t"], curves)

    dims = dims_for(P.shape, "curve")
    coords = {"P": (dims, P.copy()), "direction" if twists else "angle": (dims, way.copy())}
    if not twists:
        del along["angle"]
    shaped = {name: each.reshape(P.shape + each.shape[1:]) for name, each in (along | whole).items()}
    result = labelled(shaped, (*dims, "point"), units, **coords)
    result.attrs = {"units": units.name, "laws": nonlinear.laws}
    return result


def _at(values: Array, point: Array) -> Array:
    return values[..., np.arange(len(point)), point]


def _cause(body: Body, gauges: tuple[Gauge, ...], planes: Array) -> Array:
    """A curve that stops short of every gauge has lost its axial load."""
    readings = body.read(gauges, planes)
    names = np.array([*(gauge.name for gauge in gauges), "axial load", ""])
    return names[np.where(np.isnan(planes[0]), -1, np.where(readings.max(0) < 0.999, -2, readings.argmax(0)))]


def _events(curvature: Array, marks: dict[str, Array]) -> Array:
    events = np.full(curvature.shape, "", dtype=object)
    for name, mark in marks.items():
        curve = np.flatnonzero(~np.isnan(mark))
        at = curve, (curvature[curve] >= mark[curve, None]).argmax(1)
        events[at] = np.where(events[at] == "", name, events[at] + f", {name}")
    return events.astype(str)


def _uncracked(materials: Materials, bending: Bending) -> Array:
    """The curvature and moment at which the elastic section cracks, or NaN if it would crush first."""
    body = materials.elastic(cracks=False)
    forces, stiffness = body.at_rest
    modes = bending.modes.transpose(2, 1, 0)
    flexibility = modes @ np.linalg.inv(modes.mT @ stiffness @ modes) @ modes.mT
    start, growth = (
        np.einsum("nij,jn->in", flexibility, each)
        for each in (bending.loads - forces, -stiffness @ bending.bend)
    )
    growth += bending.bend
    curvature = until_cracking(materials.cracking(), start, growth)
    plane = start + curvature * growth
    moment = ((forces + stiffness @ plane) * bending.bend).sum(0)
    crushes = np.any(
        [
            body.stress_range(each, plane)[1] > fc
            for each, fc in zip(body.regions, materials.makeup.strengths, strict=True)
            if not each.is_steel
        ],
        axis=0,
    )
    return np.where(crushes, np.nan, [curvature, moment * materials.model.units.per_moment])


def _warn_if_unbroken(nonlinear: Nonlinear, eps_t: Array, curves: Curves) -> None:
    body = nonlinear.body
    most = np.nan_to_num(eps_t).max()
    steels = [each.law for each in body.bars] + [each.law for each in body.regions if each.is_steel]
    if most > _LIKELY_BROKEN and curves.eps_su is None and max(law.rupture for law in steels) > UNBREAKABLE:
        warn(
            f"the steel reaches a strain of {most:.3f}, as its law never breaks; give `eps_su`, "
            "or `hardening`"
        )
