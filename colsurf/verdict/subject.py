"""The one path from loads to a verdict.

A subject is a section or a member, with every option of its check. Commands, batches, designs and reports
all give their loads to a subject's `check`, and its result to `reviewed`.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import ClassVar, Self

from colsurf.arrays import Array
from colsurf.doubts import Doubt
from colsurf.loads.loads import Loads
from colsurf.names import folded
from colsurf.query.rays import Exact, Rays
from colsurf.section.section import Section
from colsurf.verdict.findings import Findings
from colsurf.verdict.result import Result
from colsurf.verdict.review import depth_taken, reviewed, unmet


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


def _other_sections(loads: Loads) -> Iterator[Doubt]:
    if "section" not in loads.table:
        return
    names = set(folded(loads.table["section"].drop_duplicates())) - {""}
    if len(names) > 1:
        cause = f"the loads name {len(names)} sections, and all are checked against this one"
        yield Doubt("assignment", cause, "use check_batch (`colsurf batch`)")
