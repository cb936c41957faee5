"""A section with every option of its check."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from colsurf.arrays import Array
from colsurf.doubts import Doubt
from colsurf.loads.columns import forces_in, is_extreme, label
from colsurf.loads.loads import Loads
from colsurf.query.check import verdicts, worst_with_minimum
from colsurf.query.eccentricity import Minimum, minimum_of
from colsurf.query.rays import Rays
from colsurf.surface.other_phi import check_events
from colsurf.verdict.findings import Failure, Findings, failure, worst_of_the_passing
from colsurf.verdict.result import Result
from colsurf.verdict.review import omitted
from colsurf.verdict.subject import Subject

_PROBABLE = Doubt(
    "probable", "this is probable strength, which is not a design capacity", "remove `probable`"
)
_NO_MINIMUM = Doubt(
    "eccentricity",
    "the code's minimum eccentricity was not applied",
    "add min_eccentricity=True (--min-eccentricity), or check a member",
)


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
        return Result(
            loads=loads.table,
            rows=np.arange(len(loads)),
            values=values,
            units=section.units,
            source=loads.source,
            findings=findings,
        )

    def _failures(self, rays: Rays, loads: Loads, forces: list[Array], ratio: Array) -> Iterator[Failure]:
        """The failures under the other readings of the loads, and under a minimum eccentricity that was left
        out.
        """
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
