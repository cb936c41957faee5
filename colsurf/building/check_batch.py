"""A whole building: many sections, one load table, all cores."""

from collections.abc import Iterator, Mapping
from concurrent.futures import Executor
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from colsurf.arrays import Array
from colsurf.building.batch_result import BatchResult
from colsurf.building.building import Building
from colsurf.building.gather import batch_result
from colsurf.building.jobs import Job, Outcome
from colsurf.building.plan import Plan
from colsurf.building.planning import plan
from colsurf.building.runner import Runner
from colsurf.building.subjects import Part, alike_rows, part_of
from colsurf.doubts import Doubt
from colsurf.errors import InputError, one_of, warn
from colsurf.files import PathLike
from colsurf.geometry import KERNELS
from colsurf.member.member import Member, Options
from colsurf.member.member_subject import MemberSubject
from colsurf.query.rays import Exact
from colsurf.section.section import Section
from colsurf.surface.build import cache_key
from colsurf.threads import one_thread
from colsurf.verdict.findings import Findings


@one_thread
def check_batch(
    sections: Mapping[str, Section | Member | Mapping[str, Any] | PathLike] | Building,
    loads: pd.DataFrame,
    *,
    assign: pd.DataFrame | Mapping[str, str] | None = None,
    rows: bool = False,
    cache: PathLike | None = None,
    executor: Executor | None = None,
    workers: int | None = None,
    method: str = "radial",
    exact: Exact = "auto",
    min_eccentricity: bool = False,
    kernel: str = "edges",
    member: Mapping[str, Any] | None = None,
    sustained: float | None = None,
    storey: Mapping[str, Any] | None = None,
) -> BatchResult:
    """Check many members, each against its own section.

    Args:
        sections: A mapping of names to sections, members or section files. Or a model from `read_model`,
            which also gives each member its section and length.
        loads: A DataFrame of P, Mx and My in the sections' units. It may also have the columns `section`,
            `member`, `storey` and `station`.
        assign: What each member is given, in place of what the loads or the model say. It is a mapping of
            members to sections, or a table with the column `member` and any of `storey`, `section`, `group`,
            `turn`, `length`, `k` and `sway`.
        rows: Whether to keep the result of every load, and not only each member's worst.
        cache: A folder for results. A later run reuses those whose input has not changed.
        executor: An executor to run the work on, such as Dask's.
        workers: The number of processes, if there is no `executor`. The default is one for each core.
        method: How the ratio is measured, as for `Surface.check`.
        exact: Which ratios are solved exactly and not interpolated, as for `Surface.check`.
        min_eccentricity: Whether to apply the code's minimum eccentricity, as for `Surface.check`.
        kernel: How the concrete is integrated, as for `build_surface`.
        member: Arguments of `Member` that apply to all members, such as {"length": 3200}. Slenderness is
            checked as soon as any length is given.
        sustained: The sustained load ratio, as for `Member.check`.
        storey: The storey's data for sway members, as for `Member.check`.

    Returns:
        A result with `ok`, `members`, `rows`, `errors` and `doubts`. A section that cannot be used is listed
        in `errors`, and its members do not pass.

    >>> loads = colsurf.read_loads("data/loads.csv", "SI").assign(section="C1", member="A1")
    >>> check_batch({"C1": section}, loads).ok
    True
    """
    planned = plan(sections, loads, assign, member)
    options = Options(
        method=method, exact=exact, min_eccentricity=min_eccentricity, sustained=sustained, storey=storey
    )
    runner = Runner(cache, executor, workers)
    return check_plan(planned, options, runner, one_of("kernel", kernel, KERNELS), all_rows=rows)


class PlacedPart(NamedTuple):
    """A part, and where it lies in the plan."""

    section_name: str
    rows: Array  # the positions of its loads in the plan
    part: Part


def placed_parts(planned: Plan, options: Options) -> tuple[list[PlacedPart], Array]:
    """The parts that can be checked. Also, for each place, why it is in no part, or ""."""
    options.refuse_what_does_not_apply(of_members=planned.of_members)
    error = planned.error.astype(object)
    parts = []
    for rows in alike_rows(planned):
        name = planned.places["section"][planned.place[rows[0]]]
        try:
            parts.append(PlacedPart(section_name=name, rows=rows, part=part_of(planned, rows, options)))
        except InputError as refusal:
            error[planned.place[rows]] = str(refusal)
    return parts, error


def check_plan(
    planned: Plan, options: Options, runner: Runner, kernel: str, *, all_rows: bool
) -> BatchResult:
    """Run one job for each distinct section, and gather the outcomes."""
    parts, error = placed_parts(planned, options)
    parts_by_key: dict[str, list[PlacedPart]] = {}  # equal sections have one key, whatever their names
    for placed in parts:
        key = cache_key(placed.part.subject.section, kernel, None)
        parts_by_key.setdefault(key, []).append(placed)
    jobs = {key: _job(its_parts, kernel, all_rows) for key, its_parts in parts_by_key.items()}
    outcomes, skipped = runner.run(jobs)

    tables = []
    findings = Findings(raised=list(_unused_storey_data(parts, options)))
    for key, outcome in outcomes.items():
        its_parts = parts_by_key[key]
        for message in outcome.warnings:
            warn(f"section {its_parts[0].section_name}: {message}")
        for number, placed in enumerate(its_parts):
            error[planned.place[placed.rows]] = outcome.error or outcome.part_errors.get(number, "")
        if outcome.columns:
            tables.append(_by_row_of_plan(outcome, its_parts))
        findings += outcome.findings
    checked = len(tables) - skipped
    return batch_result(
        planned, options, tables, error, findings, all_rows=all_rows, checked=checked, skipped=skipped
    )


def _job(placed: list[PlacedPart], kernel: str, all_rows: bool) -> Job:
    parts = [each.part for each in placed]
    return Job(section=parts[0].subject.section, parts=parts, kernel=kernel, all_rows=all_rows)


def _by_row_of_plan(outcome: Outcome, parts: list[PlacedPart]) -> pd.DataFrame:
    """A job's results, with the position of each load in the plan as the index."""
    columns = dict(outcome.columns)
    start_of_part = np.cumsum([0, *(len(each.rows) for each in parts)])
    position_in_job = start_of_part[columns.pop("part")] + columns.pop("row")
    position_in_plan = np.concatenate([each.rows for each in parts])[position_in_job]
    return pd.DataFrame(columns, index=position_in_plan)


def _unused_storey_data(parts: list[PlacedPart], options: Options) -> Iterator[Doubt]:
    subjects = [each.part.subject for each in parts]
    is_used = any(isinstance(each, MemberSubject) and each.storey for each in subjects)
    if options.storey and subjects and not is_used:
        cause = "the storey's data had no effect, because every member is checked as braced"
        yield Doubt("sway", cause, "say which members sway (--sway, --assign), or remove the storey's data")
