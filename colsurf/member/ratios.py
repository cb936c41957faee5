"""A member's ratio under each load: the worst of its ends, its span and the code's limits.

1. The first-order forces are turned into the section's principal axes (`actions.py`).
2. The code's slenderness method gives the range of design moments about each axis, at the top, at the bottom
   and in the span (`codes/slender/method.py`).
3. Each corner of those ranges is a trial (`trials.py`), and each trial is checked on the section's surface
   (`strength.py`). A load's ratio is that of its worst trial.
4. Nearness to buckling, or a limit of the code that is broken, may then raise that ratio.
"""

from collections.abc import Mapping
from functools import reduce
from typing import NamedTuple

import numpy as np

from colsurf.arrays import Array, Columns, divide
from colsurf.codes.slender.method import UNSTABLE, Response
from colsurf.doubts import Doubt
from colsurf.loads.columns import SPAN_LOADED, STOREY, STOREY_FORCES
from colsurf.makeup.axes import Principal, principal
from colsurf.member.actions import FirstOrder, Frame, actions_about_both
from colsurf.member.column import columns_of, formula_rule
from colsurf.member.setting import Setting
from colsurf.member.stations import Stations
from colsurf.member.strength import strength
from colsurf.member.trials import STATIONS, Trials, spots, trials, worst_of_each
from colsurf.member.working import steps_of, working_of
from colsurf.query.rays import Exact, Rays
from colsurf.section.section import Section, makeup_of, model_of
from colsurf.surface.other_phi import phi_by_load, under_each_phi

# What can govern, besides a station and a method's own limits:
LENGTH_EFFECT = "length effect"
BUCKLING_CURVE = "buckling curve"
BUCKLING = "buckling"

_SKEW = 5.0  # degrees, beyond which the lengths about x and y no longer belong to the principal axes
_MOMENTS_CHECKED = ("Mx_checked", "My_checked")


class Checked(NamedTuple):
    values: Columns  # with a row for each load
    steps: Columns  # the intermediate values, with a row for each load
    doubts: list[Doubt]  # those that the method raised


def check_members(
    rays: Rays, section: Section, stations: Stations, setting: Setting, exact: Exact
) -> Checked:
    frames = [Frame(model_of(section), angle) for angle in _angles(section, stations, setting)]
    checks = [_about(frame, rays, section, stations, setting, exact) for frame in frames]
    worst = reduce(_worse_of, checks)
    return worst._replace(doubts=list(dict.fromkeys(worst.doubts)))


def _worse_of(one: Checked, other: Checked) -> Checked:
    """The worse result for each load. Of equal ratios, it is the one that is harder on the section."""
    ratio = other.values["ratio"]
    is_equal = np.isclose(ratio, one.values["ratio"], rtol=1e-12, atol=0)
    is_harder = other.values["strength_ratio"] > one.values["strength_ratio"]
    is_worse = np.isnan(ratio) | np.where(is_equal, is_harder, ratio > one.values["ratio"])

    def chosen(ours: Columns, theirs: Columns) -> Columns:
        return {name: np.where(is_worse, theirs[name], each) for name, each in ours.items()}

    return Checked(
        values=chosen(one.values, other.values),
        steps=chosen(one.steps, other.steps),
        doubts=one.doubts + other.doubts,
    )


def _about(
    frame: Frame, rays: Rays, section: Section, stations: Stations, setting: Setting, exact: Exact
) -> Checked:
    """Check the loads for bending about the two axes of one frame."""
    axes = principal(makeup_of(section))
    is_skew = abs(axes.angle) > _SKEW
    restraint = setting.restraint.worse_of_both() if is_skew else setting.restraint
    storey = _storey(setting.storey, is_skew, frame.model.units.per_force)
    columns = columns_of(section, restraint, setting.sustained)

    first_order = FirstOrder.of(frame, stations)
    is_loaded = first_order.is_loaded
    actions = actions_about_both(first_order, is_loaded, columns, setting, storey)
    x = first_order.restored(setting.method.respond(columns[0], actions[0]), axis=0)
    y = first_order.restored(setting.method.respond(columns[1], actions[1]), axis=1)
    slender = x.slender | y.slender

    batches = _trials(first_order, x, y, slender | is_loaded, axes)
    found = _worst_trials(frame, rays, section, setting, (x, y), batches, exact)
    _pass_by_buckling_curve(found, first_order, np.minimum(x.axial_strength, y.axial_strength))
    _apply_limits(found, x, y)

    ratio = found.pop("ratio")
    values = {"ratio": ratio, "ok": ratio <= 1}
    for name in ("governed", "P_checked", *_MOMENTS_CHECKED):
        values[name] = found.pop(name)
    values["slender"] = slender
    values["sustained"] = setting.sustained
    values["axis"] = np.full(len(ratio), frame.angle)
    steps: Columns = {}
    for axis, suffix, response in ((0, "x", x), (1, "y", y)):
        values |= working_of(response, suffix, frame.model.units)
        steps |= steps_of(columns[axis], actions[axis], response, suffix)
    values |= found
    values[SPAN_LOADED] = is_loaded
    return Checked(values=values, steps=steps, doubts=[*x.doubts, *y.doubts])


def _trials(
    first_order: FirstOrder, x: Response, y: Response, in_span: Array, axes: Principal
) -> list[Trials]:
    greater_addition = np.where(np.abs(x.added_P) > np.abs(y.added_P), x.added_P, y.added_P)
    wanted = spots(
        end_P=first_order.P[first_order.stations.ends],
        min_P=first_order.min_P,
        max_P=first_order.max_P,
        in_span=in_span,
        added_P=np.broadcast_to(greater_addition, in_span.shape),
    )
    # A round section is symmetrical about its own axes, but not about those that a load gives it.
    is_symmetrical = axes.symmetrical and not axes.is_round
    return [batch for spot in wanted for batch in trials(x, y, spot, is_symmetrical)]


def _worst_trials(
    frame: Frame,
    rays: Rays,
    section: Section,
    setting: Setting,
    responses: tuple[Response, Response],
    batches: list[Trials],
    exact: Exact,
) -> Columns:
    """The results of each load's worst trial."""
    x, y = responses
    count = len(setting.sustained)
    load = np.concatenate([batch.load for batch in batches])
    station = np.concatenate([np.full(len(batch.load), batch.station) for batch in batches])
    tried = frame.to_user(np.hstack([batch.forces for batch in batches]), load)
    axial = np.broadcast_to(np.minimum(x.axial, y.axial), count)[load]
    phi_c = None  # the section's own, unless the method gives another
    if x.phi_c is not None and y.phi_c is not None:
        phi_c = np.minimum(x.phi_c, y.phi_c)[load]
    alternative = formula_rule(section, x.alternative) if x.alternative else None

    def judge(rays_for_phi: Rays, at: Array | slice) -> Columns:
        return strength(
            rays_for_phi, tried[:, at], exact, axial[at], setting.method.interaction_rule, alternative
        )

    found = under_each_phi(rays, section, phi_by_load(section, setting.extreme[load], phi_c), judge)
    worst = worst_of_each(batches, found["ratio"], count)
    found = {name: values[worst] for name, values in found.items() if name != "ok"}
    found["governed"] = np.array(STATIONS, dtype=object)[station[worst]]
    found["governed"][found.pop("by_length")] = LENGTH_EFFECT
    return found | dict(zip(("P_checked", *_MOMENTS_CHECKED), tried[:, worst], strict=True))


def _pass_by_buckling_curve(found: Columns, first_order: FirstOrder, axial_strength: Array) -> None:
    """Lower the ratios in `found` where the method's strength in pure compression gives a lower one."""
    is_offered = (axial_strength > 0) & (first_order.min_P >= 0)  # it says nothing of a station in tension
    ratio = np.where(is_offered, divide(first_order.max_P, axial_strength), np.inf)
    is_lower = ratio < found["ratio"]
    found["ratio"][is_lower] = ratio[is_lower]
    found["governed"][is_lower] = BUCKLING_CURVE
    for name in _MOMENTS_CHECKED:  # the curve stands in for the bow's moment
        found[name][is_lower] = 0


def _apply_limits(found: Columns, x: Response, y: Response) -> None:
    """Raise each ratio in `found` to the load over its buckling load, and to any limit that is broken."""
    ratio = found["ratio"]
    found["strength_ratio"] = ratio.copy()

    def govern(name: str, value: Array, where: Array) -> None:
        ratio[where] = value[where]
        found["governed"][where] = name

    nearness = np.broadcast_to(np.maximum(x.buckling, y.buckling), ratio.shape)
    govern(BUCKLING, nearness, nearness > ratio)
    for name in dict.fromkeys([*x.limits, *y.limits]):
        excess = np.maximum(x.limits.get(name, 0), y.limits.get(name, 0))
        govern(name, excess, (excess > 1) & ((excess > ratio) | (name == UNSTABLE)))

    is_unstable = found["governed"] == UNSTABLE  # its moments have no bound
    found["strength_ratio"][is_unstable] = np.inf
    for name in _MOMENTS_CHECKED:
        found[name][is_unstable] = np.nan


def _angles(section: Section, stations: Stations, setting: Setting) -> list[Array]:
    """The angles of the first principal axis at which the member is checked.

    Most members have one. But a round member that has the same restraint both ways can bend about any axis.
    It is tried about the direction of the moment at each end, and about that of their mean, which is the part
    in single curvature. Where one of those is zero, the direction of the maximum moment is used instead.
    """
    axes = principal(makeup_of(section))
    is_free = axes.is_round & setting.restraint.is_alike
    for about_x, about_y in setting.storey.values():
        is_free = is_free & np.isclose(about_x, about_y, equal_nan=True)
    if not is_free.any():
        return [np.array(axes.angle)]

    about_x_and_y = FirstOrder.of(Frame(model_of(section), np.array(0.0)), stations)
    Mx, My = about_x_and_y.moments
    moments = Mx + 1j * My
    by_size = np.lexsort([abs(moments), stations.load])
    maximum = moments[by_size[stations.ends[0]]]
    top, bottom = moments[stations.ends]
    directions = [
        np.where(abs(each) > about_x_and_y.rounding, each, maximum) for each in (top, bottom, top + bottom)
    ]
    return [np.where(is_free, np.angle(each, deg=True), axes.angle) for each in directions]


def _storey(storey: Mapping[str, Array], is_skew: bool, per_force: float) -> list[Mapping[str, Array]]:
    """The storey's data about each principal axis, with its forces in stress × area."""
    about_first = {}
    about_second = {}
    for name, given in storey.items():
        x, y = given / per_force if name in STOREY_FORCES else given
        worse = STOREY[name](x, y)
        about_first[name] = worse if is_skew else x
        about_second[name] = worse if is_skew else y
    return [about_first, about_second]
