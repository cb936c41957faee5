"""From the outcomes of a batch's jobs to its one result."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from colsurf.arrays import Array
from colsurf.building import model_notes as models
from colsurf.building.batch_result import FAILED, PASSED, UNCHECKED, BatchResult
from colsurf.building.jobs import governing
from colsurf.building.plan import PLACE, Plan
from colsurf.doubts import Doubt
from colsurf.loads.columns import LOAD, PARTS
from colsurf.member.member import Options
from colsurf.member.member_subject import MemberSubject
from colsurf.names import listing, text_column
from colsurf.verdict.findings import Findings
from colsurf.verdict.result import Result
from colsurf.verdict.review import depth_taken, omitted, reviewed, unmet

_OF_STATIONS = [*LOAD, *PARTS, "sustained", "station", "element", "row"]  # these differ along a member
_WORDS = ("governed", "rule", "error", "detailing")  # the results that are text
_COUNTS = ("failing", "loads")
_SECTIONS_LISTED = 100  # so many that a doubt names all the sections of any real building


def batch_result(
    plan: Plan,
    options: Options,
    tables: list[pd.DataFrame],
    error: Array,
    findings: Findings,
    *,
    all_rows: bool,
    checked: int,
    skipped: int,
) -> BatchResult:
    """`tables` are the jobs' results, indexed by the plan's rows. `error` says why a place has no result."""
    names = list(plan.places["section"][error == ""].unique())
    P = plan.loads.table["P"].to_numpy(float)
    unmet_by_section = {name: unmet(plan.sections[name], P[plan.rows[name]]) for name in names}

    values = pd.concat([*tables, *_unchecked(plan, error)]).sort_index()
    place = plan.place[values.index]
    values["error"] = error[place]
    detailing = {name: "; ".join(rules) for name, rules in unmet_by_section.items()}
    values["detailing"] = plan.places["section"].map(detailing).to_numpy(object)[place]
    idle = _without_forces(plan)
    findings = Findings(raised=plan.doubts, basis=list(_bracing_in_words(plan))) + findings
    every = _as_result(plan, _labels(plan, values.index), values, findings)
    of_sections = _of_sections(plan, unmet_by_section) + Findings(raised=list(_doubt_of(idle)))
    if not plan.of_members:
        of_sections += Findings(omitted=omitted(plan.sections.values(), options.min_eccentricity))
    every = reviewed(every, plan.loads, of_sections)
    every.announce()

    worst = values.iloc[governing(every.ratio, place)]
    by_member = _by_member(plan, worst, idle, every.findings)
    without_counts = {name: each for name, each in every.values.items() if name not in _COUNTS}
    return BatchResult(
        members=by_member.to_frame(),
        rows=replace(every, values=without_counts).to_frame() if all_rows else None,
        errors={name: why for name, why in zip(plan.places["section"], error, strict=True) if why},
        checked=checked,
        skipped=skipped,
        plan=plan,
        options=options,
        worst=by_member,
    )


def _unchecked(plan: Plan, error: Array) -> Iterator[pd.DataFrame]:
    rows = np.flatnonzero((error != "")[plan.place])
    if rows.size:
        count = np.bincount(plan.place)[plan.place[rows]]
        yield pd.DataFrame({"ratio": np.nan, "ok": False, "failing": 0, "loads": count}, rows)


def _labels(plan: Plan, rows: pd.Index) -> pd.DataFrame:
    labels = plan.loads.table.iloc[rows]
    return labels.drop(columns=_OF_STATIONS, errors="ignore") if plan.of_members else labels


def _as_result(plan: Plan, labels: pd.DataFrame, values: pd.DataFrame, findings: Findings) -> Result:
    """The index of `values` gives each load's row in the plan."""
    columns = {
        name: (text_column(each) if name in _WORDS else each).to_numpy() for name, each in values.items()
    }
    if plan.of_members:  # a member's job has found its loads' forces from several rows
        forces = {name: columns.pop(name) for name in MemberSubject.GATHERED if name in columns}
        labels = labels.assign(**forces)
    units = plan.given.source.units or next((each.units for each in plan.sections.values()), None)
    rows = values.index.to_numpy()
    return Result(
        loads=labels,
        rows=rows,
        values=columns,
        units=units,
        source=plan.given.source,
        findings=findings,
        of_members=plan.of_members,
    )


def _by_member(plan: Plan, worst: pd.DataFrame, idle: pd.DataFrame, findings: Findings) -> Result:
    """Each member's worst load, and then the model's members that have no loads. Those have the row -1."""
    labels = _labels(plan, worst.index)
    if len(idle):
        blank = {"name": ""} if "name" in labels else {}
        labels = pd.concat([labels, idle[list(PLACE)].assign(**blank)])
        none = {"ratio": np.nan, "ok": False, "failing": 0, "loads": 0, "error": idle["error"].to_numpy()}
        worst = pd.concat([worst, pd.DataFrame(none, np.full(len(idle), -1))])
    status = np.select([worst["error"] != "", worst["ok"]], [UNCHECKED, PASSED], FAILED)
    first = [column for column in PLACE if column in labels]
    labels = labels[first + [column for column in labels if column not in first]]
    return _as_result(plan, labels.reset_index(drop=True), worst.assign(status=status), findings)


def _without_forces(plan: Plan) -> pd.DataFrame:
    if plan.model is None or plan.given.source.filtered:
        return pd.DataFrame()
    return models.without_forces(plan.model, plan.places)


def _doubt_of(idle: pd.DataFrame) -> Iterator[Doubt]:
    if len(idle) and idle["concrete"].any():
        cause = (
            f"the table has no forces for {models.names(idle[idle['concrete']])}, which will not be checked"
        )
        yield Doubt("left out", cause, "export the forces of all columns and piers")


def _bracing_in_words(plan: Plan) -> Iterator[str]:
    if plan.member_arguments is None:
        return
    by_argument = {name: not np.all(each.get("braced", True)) for name, each in plan.member_arguments.items()}
    sways = plan.places["section"].map(by_argument).astype(float)
    if "sway" in plan.places:
        sways = plan.places["sway"].fillna(sways)
    if sways.all():
        yield "every member is checked as part of a sway frame"
    elif sways.any():
        yield (
            f"{sways.sum():,.0f} of {len(sways):,} members are checked as part of a sway frame. "
            "The rest are braced, so their forces must include P-Δ"
        )
    elif plan.model:
        yield "members are braced with k = 1 unless given other values, so the forces must include P-Δ"


def _of_sections(plan: Plan, unmet_by_section: dict[str, list[str]]) -> Findings:
    """The findings about the sections that were checked. A doubt that several of them have is stated once."""
    whose: dict[Doubt, list[str]] = {}
    for name in unmet_by_section:
        for doubt in plan.sections[name].doubts:
            whose.setdefault(doubt, []).append(name)
    known = list(plan.model.doubts) if plan.model else []
    known += [doubt.at(f"section {listing(names, _SECTIONS_LISTED)}") for doubt, names in whose.items()]
    return Findings(
        known=known,
        unmet=[f"section {name}: {rule}" for name, rules in unmet_by_section.items() for rule in rules],
        notes=[*_orientations(plan, list(unmet_by_section)), *plan.notes],
    )


def _orientations(plan: Plan, names: list[str]) -> Iterator[str]:
    """A model's own sections lie as the model says, and need no note."""
    turns = pd.DataFrame({"section": plan.places["section"], "turn": plan.turn}).drop_duplicates()
    turns = turns[turns["section"].isin(names)]
    if plan.model:
        turns = turns[models.is_from_a_file(plan.model, turns["section"])]
    for name, turn in turns.itertuples(index=False):
        for note in depth_taken(plan.sections[name], plan.given.source.along_x, turn):
            yield f"section {name}: {note}"
