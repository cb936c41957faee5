"""The results of a batch."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from colsurf.arrays import Array
from colsurf.building.plan import Plan
from colsurf.building.subjects import Part, alone, part_of
from colsurf.member.member import Member, Options
from colsurf.section.section import Section
from colsurf.verdict.result import Result

PASSED = "passed"
FAILED = "failed"
UNCHECKED = "not checked"


@dataclass(frozen=True, eq=False, repr=False)
class BatchResult:
    """What `check_batch` and `design_batch` return."""

    members: pd.DataFrame  # the governing load of each member, worst first, with its counts and any error
    rows: pd.DataFrame | None  # every load, in the order given, if that was asked for
    errors: dict[str, str]  # section → why its loads were not checked
    checked: int  # how many distinct sections were checked in this run
    skipped: int  # how many had their results in the cache
    # The rest is for colsurf's own schedules and reports.
    plan: Plan
    options: Options
    worst: Result  # `members`, with its inputs and its values apart
    # After a design: each section as it was before, or None if it had no bars.
    replaced: dict[str, Section | None] | None = None

    @property
    def ok(self) -> bool:
        """Whether every load was checked, and passes."""
        has_loads = self.worst.values["loads"] > 0
        return bool(self.worst.values["ok"][has_loads].all())

    @property
    def sections(self) -> dict[str, Section]:
        """The sections that were checked, by name."""
        return {name: self.plan.sections[name] for name in self.plan.rows}

    @property
    def doubts(self) -> list[str]:
        """Whatever was guessed, left out or implausible, and could change a verdict."""
        return list(self.worst.findings.doubts)

    @property
    def detailing(self) -> list[str]:
        """The detailing limits that are not met, by section."""
        return list(self.worst.findings.unmet)

    @property
    def place(self) -> Array:
        """For each row of `members`, its row of the plan's places, or -1 if it has no loads."""
        rows = self.worst.rows
        return np.where(rows < 0, -1, self.plan.place[rows])

    def places(self) -> pd.DataFrame:
        """The plan's row for each row of `members`. It is blank for a member that has no loads."""
        return self.plan.places.reindex(self.place)

    def subject(self, place: int) -> tuple[Section | Member, pd.DataFrame, dict[str, Any]]:
        """For a user's script. One place's section or member, its loads, and the options of their check."""
        given, loads, options = alone(self.plan, np.flatnonzero(self.plan.place == place), self.options)
        names = ("sustained", "storey") if self.plan.of_members else ("method", "min_eccentricity")
        return given, loads.to_frame(), {name: getattr(options, name) for name in names}

    def part(self, place: int) -> Part:
        """One place's subject and loads, ready to check."""
        return part_of(self.plan, np.flatnonzero(self.plan.place == place), self.options)

    def __repr__(self) -> str:
        not_passing = (~self.worst.values["ok"]).sum()
        counts = f"{len(self.worst)} members, {not_passing} not passing, {len(self.errors)} bad sections"
        return f"<BatchResult: {counts}>"
