"""What a design must pass: a subject and its loads, tried on one section after another."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from colsurf.arrays import Array
from colsurf.errors import InputError, expect
from colsurf.loads.columns import LOAD, worst_first
from colsurf.loads.loads import Loads
from colsurf.member.member import Member, Options, subject_of
from colsurf.query.eccentricity import eccentric_cases
from colsurf.query.rays import Rays
from colsurf.section.prestress import refuse_unbalanced
from colsurf.section.section import Section, makeup_of, model_of, refuse_probable
from colsurf.surface.section_subject import SectionSubject
from colsurf.verdict.result import Result
from colsurf.verdict.subject import Subject


class Worst(NamedTuple):
    position: int  # among the results
    load: tuple[float, ...]  # P, Mx and My, as they met the section
    ratio: float


@dataclass(frozen=True, eq=False)
class Demand:
    subject: Subject
    loads: Loads

    @classmethod
    def of(cls, given: Section | Member, P: Any, Mx: Any, My: Any, options: Options) -> "Demand":
        if isinstance(given, Member):
            expect(P, pd.DataFrame, "a member's loads", "a DataFrame of P and end moments")
        else:
            expect(given, Section, "section", "a Section, such as `surface.section`")
        subject = subject_of(given, options)
        refuse_probable(subject.section)
        refuse_unbalanced(model_of(subject.section), makeup_of(subject.section))
        loads = Loads.of_arguments(P, Mx, My)
        if not len(loads):
            raise InputError("there are no loads to design for; give at least one")
        return cls(subject, loads)

    @cached_property
    def first_order(self) -> Array:
        forces = self.subject.first_order(self.loads)
        for name, values in zip(LOAD, forces, strict=True):
            if not np.isfinite(values).all():
                raise InputError(f"{name} must be finite, but item {np.argmin(np.isfinite(values))} is not")
        return forces

    @property
    def is_first_order(self) -> bool:
        """Whether a section that passes `cases` passes the whole check. A member's moments can still grow."""
        return isinstance(self.subject, SectionSubject)

    def cases(self, section: Section) -> Array:
        """Forces that the section must carry: the loads, or each with its minimum moments."""
        subject = self.subject.on(section)
        if isinstance(subject, SectionSubject) and subject.minimum:
            return eccentric_cases(model_of(section), subject.minimum, self.first_order).reshape(3, -1)
        return self.first_order

    def load_of_case(self, case: int) -> int:
        """The position of the load that one of those came from."""
        return case % self.first_order.shape[1]

    def worst(self, section: Section, rays: Rays) -> Worst:
        return worst_of(self.subject.on(section).check(rays, self.loads))

    def verdict(self, section: Section, rays: Rays) -> Result:
        return self.subject.on(section).verdict(rays, self.loads)


def worst_of(result: Result) -> Worst:
    position = int(worst_first(result.ratio)[0])
    load = tuple(float(each[position]) for each in result.forces_checked())
    return Worst(position, load, float(result.ratio[position]))
