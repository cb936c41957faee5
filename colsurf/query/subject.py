"""The one path from loads to a verdict.

A subject is a section or a member, with every option of its check. Commands, batches, designs and reports
all give their loads to a subject's `check`, and its result to `reviewed`.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import ClassVar, Self

import numpy as np

from colsurf.arrays import Array
from colsurf.doubts import Doubt
from colsurf.loads.columns import forces_in, is_extreme, label
from colsurf.loads.table import Loads
from colsurf.names import folded
from colsurf.query.check import verdicts, worst_with_minimum
from colsurf.query.eccentricity import Minimum, minimum_of
from colsurf.query.phi import check_events
from colsurf.query.rays import Exact, Rays
from colsurf.section.section import Section
from colsurf.verdict.findings import Failure, Findings, failure, worst_of_the_passing
from colsurf.verdict.result import Result
from colsurf.verdict.review import depth_taken, omitted, reviewed, unmet

_PROBABLE = Doubt(
    "probable", "this is probable strength, which is not a design capacity", "remove `probable`"
)
_NO_MINIMUM = Doubt(
    "eccentricity",
    "the code's minimum eccentricity was not applied",
    "add min_eccentricity=True (--min-eccentricity), or check a member",
)


@dataclass(frozen=True, eq=False)
class Subject(ABC):
    section: Section
    exact: Exact

    # The columns of a result's loads that its check finds from several rows, and does not merely copy.
    GATHERED: ClassVar[tuple[str, ...]] = ()

    @abstractmethod
    def check(self, rays: Rays, loads: Loads) -> Result:
        """`rays` are those of its section's surface. The findings are only those of this check."""

    @abstractmethod
    def first_order(self, loads: Loads) -> Array:
        """The forces (3, n) of every row, with nothing added. A design starts from those."""

    @abstractmethod
    def digest(self) -> str | None:
        """All besides the section that decides a result, or None if that cannot be told from outside."""

    def omitted(self) -> list[str]:
        """What the codes ask for, and this check leaves out."""
        return []

    def on(self, section: Section) -> Self:
        return replace(self, section=section)

    def verdict(self, rays: Rays, loads: Loads) -> Result:
        """The check, with all its findings."""
        result = self.check(rays, loads)
        source = loads.source
        of_section = Findings(
            known=list(self.section.doubts),
            raised=list(_other_sections(loads)),
            unmet=unmet(self.section, result.loads["P"].to_numpy(float)),
            notes=depth_taken(self.section, source.along_x, source.turn),
            omitted=self.omitted(),
        )
        return reviewed(result, loads, of_section)


@dataclass(frozen=True, eq=False)
class SectionSubject(Subject):
    method: str = "radial"
    min_eccentricity: bool = False

    @property
    def minimum(self) -> Minimum | None:
        return minimum_of(self.section) if self.min_eccentricity else None

    def omitted(self) -> list[str]:
        return omitted([self.section], self.min_eccentricity)

    def check(self, rays: Rays, loads: Loads) -> Result:
        section = self.section
        forces = forces_in(loads.table)
        loads.expect_units(section.units)
        values = check_events(
            rays, section, forces, is_extreme(loads.table), self.method, self.exact, self.minimum
        )
        doubts = [_PROBABLE] if section.probable else []
        findings = Findings(raised=[*doubts, *self._failures(rays, loads, forces, values["ratio"])])
        return Result(loads.table, np.arange(len(loads)), values, section.units, loads.source, findings)

    def _failures(self, rays: Rays, loads: Loads, forces: list[Array], ratio: Array) -> Iterator[Failure]:
        """Under the other readings of the loads, and under a minimum eccentricity that was left out."""
        passing = np.flatnonzero(ratio <= 1)
        if not passing.size:
            return
        for guess in loads.source.guesses:
            readings = guess.others(loads.table, np.array(forces), loads.source.turn)
            otherwise = [verdicts(rays, self.minimum, each[:, passing]) for each in readings]
            position, worst = worst_of_the_passing(ratio[passing], otherwise)
            if worst > 1:
                yield failure(guess, label(loads.table, passing[position]), worst)
        position, worst = worst_with_minimum(rays, self.section, self.minimum, forces, ratio)
        if worst > 1:
            yield failure(_NO_MINIMUM, label(loads.table, position), worst, otherwise=", and with it")

    def first_order(self, loads: Loads) -> Array:
        loads.expect_units(self.section.units)
        return np.array(forces_in(loads.table))

    def digest(self) -> str:
        return repr((self.exact, self.method, self.min_eccentricity))


def _other_sections(loads: Loads) -> Iterator[Doubt]:
    if "section" not in loads.table:
        return
    names = set(folded(loads.table["section"].drop_duplicates())) - {""}
    if len(names) > 1:
        cause = f"the loads name {len(names)} sections, and all are checked against this one"
        yield Doubt("assignment", cause, "use check_batch (`colsurf batch`)")
