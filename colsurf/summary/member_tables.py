"""A member's inputs and its working, as tables. Every figure is about a principal axis."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from colsurf.codes.slender.method import UNSTABLE, Step
from colsurf.member.column import columns_of
from colsurf.member.member_subject import MemberSubject
from colsurf.member.working import LIMIT
from colsurf.section.section import units_of
from colsurf.summary.load_tables import labels_of
from colsurf.summary.text import Table, number
from colsurf.units import Units, pretty
from colsurf.verdict.result import Result

_AXES = ("x", "y")
_STOREY = (
    Step("Q", "Q", "the storey's stability index, as given"),
    Step("sum_P", "ΣP", "the storey's axial load, as given", "force"),
    Step("sum_Pc", "ΣPc", "the storey's buckling load, as given", "force"),
    Step("sum_P_ratio", "ΣP/P", "the storey's axial load divided by this member's, as given"),
    Step("sum_Pc_ratio", "ΣPc/Pc", "the storey's buckling load divided by this member's in sway, as given"),
)
_P = Step("P", "P", "the maximum along the member", "force")
_ENDS = (
    Step("M_top", "M top", "first-order; equal signs mean single curvature", "moment"),
    Step("M_bottom", "M bottom", "first-order", "moment"),
)
_SWAY_PARTS = (
    Step("M_top_sway", "Ms top", "the sway part: from lateral load, or all if that is not given", "moment"),
    Step("M_bottom_sway", "Ms bottom", "the same at the bottom", "moment"),
)
_NON_SWAY_PARTS = (
    Step("M_top_non_sway", "Mns top", "M − Ms", "moment"),
    Step("M_bottom_non_sway", "Mns bottom", "M − Ms", "moment"),
)
_SWAY_P = Step("P_sway", "P, sway part", "from lateral load", "force")
_MAX_MOMENT = Step("M_max", "M", "the maximum first-order moment along the member", "moment")
_RATIO = Step(
    "end_ratio",
    "M1/M2",
    "positive in single curvature; 1 for an envelope, a load in the span, or moments under 0.005 P h",
)
_AT_STATIONS = (
    Step(
        "M_top_design",
        "M checked, top",
        "the size of the design moment at the top, by the rule above",
        "moment",
    ),
    Step("M_bottom_design", "M checked, bottom", "the same at the bottom", "moment"),
    Step("M_span_design", "M checked, span", "the same in the span", "moment"),
    Step(
        "M_top_plain",
        "M concurrent, top",
        "the design moment with no minimum moment and no imperfection; it acts together with M checked "
        "about the other axis",
        "moment",
    ),
    Step("M_bottom_plain", "M concurrent, bottom", "the same at the bottom", "moment"),
    Step(
        "M_span_plain",
        "M concurrent, span",
        "the same in the span; any Cm is that of the end moments",
        "moment",
    ),
)


def inputs(subject: MemberSubject, result: Result) -> Table:
    """All that the method was told of the member and its section. `result` has any of its loads."""
    units = units_of(subject.section)
    row = result.row(0)
    rows = []

    def add(name: str, unit: str, x: Any, y: Any) -> None:
        cells = [each if isinstance(each, str) else number(each) for each in (x, y)]
        rows.append([_with_unit(name, unit), *cells])

    add("unsupported length l", units.length, row["length_x"], row["length_y"])
    add("frame", "", *("braced" if row[f"braced_{axis}"] else "sway" for axis in _AXES))
    if subject.joints:
        (top_x, bottom_x), (top_y, bottom_y) = subject.joints
        add("flexibility of the joint at the top", "", _joint(top_x), _joint(top_y))
        add("flexibility of the joint at the bottom", "", _joint(bottom_x), _joint(bottom_y))
    add("k", "", row["k_x"], row["k_y"])
    if _sways(result):
        add("k along the length, with the ends braced", "", row["k_braced_x"], row["k_braced_y"])
    transverse = "yes" if subject.transverse else "no"
    add("load between the ends, as given", "", transverse, transverse)

    x, y = columns_of(subject.section, subject.restraint, np.zeros(1))
    add("depth h", units.length, x.h, y.h)
    add("Ag", units.area, x.Ag, y.Ag)
    add("Ast", units.area, x.Ast, y.Ast)
    add("Ig, of the gross section", f"{units.length}^4", x.Ig, y.Ig)
    add("Ise, of the bars", f"{units.length}^4", x.Ise, y.Ise)
    add("Ec", units.stress, x.Ec, y.Ec)
    add("Es", units.stress, x.Es, y.Es)
    add("Po, the nominal squash load", units.force, x.Po * units.per_force, y.Po * units.per_force)
    return Table(["member", "about x", "about y"], rows)


def _joint(flexibility: float) -> str:
    return {0.0: "fixed", np.inf: "pinned"}.get(flexibility, number(flexibility))


def _sways(result: Result) -> bool:
    return not all(result.steps[f"braced_{axis}"].all() for axis in _AXES)


def _with_unit(name: str, unit: str) -> str:
    return f"{name} ({pretty(unit)})" if unit else name


def _unit_of(step: Step, units: Units) -> str:
    return getattr(units, step.unit) if step.unit else ""


def _found(result: Result) -> dict[str, Any]:
    """Every value that a step can show, for each load."""
    found = result.steps | result.values
    for axis in _AXES:
        found[f"sustained_{axis}"] = found["sustained"]
        for end in ("top", "bottom"):
            found[f"M_{end}_non_sway_{axis}"] = found[f"M_{end}_{axis}"] - found[f"M_{end}_sway_{axis}"]
    return found


def _first_order_steps(subject: MemberSubject, result: Result, *, in_full: bool) -> Iterator[Step]:
    method = subject.method
    yield _P
    if method.uses_sustained:
        origin = "as stated above"
        if result.source.combined and subject.sustained is None:
            origin = "the factored sum of each case's sustained fraction of P, over P; from 0 to 1"
        yield Step("sustained", "sustained ratio", origin)
    yield from _ENDS
    if _sways(result) and method.needs_sway_part:
        yield from _SWAY_PARTS
        if in_full:
            yield from _NON_SWAY_PARTS
    if _sways(result) and method.needs_sway_P:
        yield _SWAY_P
    if _sways(result) and method.uses_storey:
        yield from _STOREY
    yield _MAX_MOMENT
    yield _RATIO


def _k_steps(subject: MemberSubject, result: Result) -> Iterator[Step]:
    if subject.joints:
        yield Step("k", "k", subject.method.k_formula)
    if subject.joints and _sways(result):
        yield Step(
            "k_braced", "k, braced", "found in the same way as for a braced member, unless it was given"
        )


def _limit_steps(subject: MemberSubject, result: Result) -> Iterator[Step]:
    """Each of the code's limits, whether it is broken or not."""
    keys = [key.rpartition("_")[0] for key in result.steps if key.startswith(LIMIT)]
    for key in dict.fromkeys(keys):
        name = key.removeprefix(LIMIT)
        if name in subject.method.LIMITS:
            measure, allowed = subject.method.LIMITS[name]
            yield Step(key, name, f"{measure}, divided by {allowed:g}; over 1 fails")
        elif name != UNSTABLE:
            yield Step(key, name, "the value divided by that limit; over 1 fails")


def _method_steps(subject: MemberSubject, result: Result) -> list[Step]:
    """A method of the user's own may describe none. Then its working is shown under its own names."""
    if subject.method.steps:
        return list(subject.method.steps)
    names = [name.removesuffix("_x") for name in result.values if name.endswith("_x")]
    return [Step(name, name, "") for name in names]


def _having_values(steps: list[Step], found: dict[str, Any]) -> list[Step]:
    return [step for step in steps if any(f"{step.name}_{axis}" in found for axis in _AXES)]


def _cell(found: dict[str, Any], digits: int) -> Callable[[Step, str, int], str]:
    def cell(step: Step, axis: str, load: int) -> str:
        values = found.get(f"{step.name}_{axis}")
        return "-" if values is None else number(values[load], digits)

    return cell


def working(subject: MemberSubject, result: Result) -> Table:
    """The calculation of the result's first load, with a row for each step and its formula."""
    units = units_of(subject.section)
    found = _found(result.take(slice(1)))
    cell = _cell(found, 5)
    steps = [
        *_k_steps(subject, result),
        *_first_order_steps(subject, result, in_full=True),
        *_method_steps(subject, result),
        *_AT_STATIONS,
        *_limit_steps(subject, result),
    ]
    rows = [
        [_with_unit(step.symbol, _unit_of(step, units)), step.formula, cell(step, "x", 0), cell(step, "y", 0)]
        for step in _having_values(steps, found)
    ]
    return Table(["step", "calculation", "about x", "about y"], rows, 2)


def axes_turned(result: Result) -> str:
    """A sentence, if the working of the result's first load is not about the section's own x and y."""
    angle = result.values["axis"][0]
    if not round(angle, 1):
        return ""
    return (
        f"In these steps x and y are the axes of bending, {angle:.1f} degrees anticlockwise from the "
        "section's. The moments were turned into those axes, and the moments checked are turned back."
    )


def first_order(subject: MemberSubject, result: Result) -> Table:
    """What the method was told of each load."""
    steps = list(_first_order_steps(subject, result, in_full=False))
    if result.values["axis"].round(1).any():
        steps.insert(0, Step("axis", "axes at (deg)", ""))
    return _by_load_and_axis(subject, result, steps)


def second_order(subject: MemberSubject, result: Result) -> Table:
    """What it found: those of its steps that are columns of the results."""
    steps = _having_values(_method_steps(subject, result), result.values)
    return _by_load_and_axis(subject, result, steps)


def _by_load_and_axis(subject: MemberSubject, result: Result, steps: list[Step]) -> Table:
    units = units_of(subject.section)
    found = _found(result) | {f"axis_{axis}": result.values["axis"] for axis in _AXES}
    steps = _having_values(steps, found)
    cell = _cell(found, 4)
    labels = labels_of(result.loads)
    rows = []
    for load in range(len(result)):
        its_labels = [cells[load] for cells in labels.values()]
        for axis in _AXES:
            rows.append([*its_labels, axis, *(cell(step, axis, load) for step in steps)])
    header = [_with_unit(step.symbol, _unit_of(step, units)) for step in steps]
    return Table([*labels, "about", *header], rows, len(labels) + 1)
