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
        sections: Sections, members or their files by name; or a model from `read_model`, which also gives
            each member its section and length.
        loads: A DataFrame of P, Mx and My in the sections' units, with any of section, member, storey and
            station.
        assign: Goes before the loads' and the model's: a mapping of members to sections, or a table of member
            and any of storey, section, group, turn, length, k and sway.
        rows: Keep every load's result too.
        cache: A folder, in which a rerun finds what is unchanged.
        executor: Where the work runs, such as Dask's.
        workers: Or else so many processes. The default is one for each core.
        method: As for `Surface.check`.
        exact: Likewise.
        min_eccentricity: Likewise.
        kernel: As for `build_surface`.
        member: A Member's arguments for all. Slenderness is checked once any length is given.
        sustained: For a member, as for `Member.check`.
        storey: Likewise.

    Returns:
        A result with `ok`, `members`, `rows`, `errors` and `doubts`. A section that cannot be used is among
        the errors, and its members do not pass.

    >>> loads = colsurf.read_loads("data/loads.csv", "SI").assign(section="C1", member="A1")
    >>> check_batch({"C1": section}, loads).ok
    True
    """
    planned = plan(sections, loads, assign, member)
    options = Options(method, exact, min_eccentricity, sustained, storey)
    runner = Runner(cache, executor, workers)
    return check_plan(planned, options, runner, one_of("kernel", kernel, KERNELS), all_rows=rows)


class Share(NamedTuple):
    """A part, with where it lies in the plan."""

    name: str  # of its section
    rows: Array
    part: Part


def shares_of(planned: Plan, options: Options) -> tuple[list[Share], Array]:
    """Also, for each place, why it is in none."""
    options.refuse_what_does_not_apply(of_members=planned.of_members)
    error = planned.error.astype(object)
    shares = []
    for rows in alike_rows(planned):
        name = planned.places["section"][planned.place[rows[0]]]
        try:
            shares.append(Share(name, rows, part_of(planned, rows, options)))
        except InputError as refusal:
            error[planned.place[rows]] = str(refusal)
    return shares, error


def check_plan(
    planned: Plan, options: Options, runner: Runner, kernel: str, *, all_rows: bool
) -> BatchResult:
    shares, error = shares_of(planned, options)
    by_key: dict[str, list[Share]] = {}  # equal sections share one job
    for share in shares:
        by_key.setdefault(cache_key(share.part.subject.section, kernel, None), []).append(share)
    jobs = {
        key: Job(
            section=theirs[0].part.subject.section,
            parts=[each.part for each in theirs],
            kernel=kernel,
            all_rows=all_rows,
        )
        for key, theirs in by_key.items()
    }
    outcomes, skipped = runner.run(jobs)

    tables = []
    findings = Findings(raised=list(_unused_storey_data(shares, options)))
    for key, outcome in outcomes.items():
        theirs = by_key[key]
        for message in outcome.warnings:
            warn(f"section {theirs[0].name}: {message}")
        for number, share in enumerate(theirs):
            error[planned.place[share.rows]] = outcome.error or outcome.part_errors.get(number, "")
        if outcome.columns:
            tables.append(_by_row_of_plan(outcome, theirs))
        findings += outcome.findings
    checked = len(tables) - skipped
    return batch_result(
        planned, options, tables, error, findings, all_rows=all_rows, checked=checked, skipped=skipped
    )


def _by_row_of_plan(outcome: Outcome, shares: list[Share]) -> pd.DataFrame:
    columns = dict(outcome.columns)
    starts = np.cumsum([0, *(len(share.rows) for share in shares)])
    in_job = starts[columns.pop("part")] + columns.pop("row")
    return pd.DataFrame(columns, np.concatenate([share.rows for share in shares])[in_job])


def _unused_storey_data(shares: list[Share], options: Options) -> Iterator[Doubt]:
    subjects = [share.part.subject for share in shares]
    is_used = any(isinstance(each, MemberSubject) and each.storey for each in subjects)
    if options.storey and subjects and not is_used:
        cause = "the storey's data did nothing, as every member is checked as braced"
        yield Doubt("sway", cause, "say which members sway (--sway, --assign), or drop them")
