"""A job: the part of a batch that belongs to one distinct section. Any worker can run it."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Protocol

import numpy as np
import pandas as pd

from colsurf.arrays import Array, Columns
from colsurf.building.subjects import Part
from colsurf.errors import InputError, quietly
from colsurf.loads.columns import first_of_each, worst_first
from colsurf.member.member_subject import MemberSubject
from colsurf.query.rays import Rays
from colsurf.section.section import Section
from colsurf.surface.sources import build_surface
from colsurf.surface.surface import rays_of
from colsurf.threads import one_thread
from colsurf.verdict.findings import Findings


@dataclass(frozen=True)
class Outcome:
    columns: Columns = field(default_factory=dict)
    findings: Findings = field(default_factory=Findings)
    warnings: list[str] = field(default_factory=list)
    error: str = ""  # why there is no result at all
    part_errors: Mapping[int, str] = field(default_factory=dict)  # or why some parts have none


class Work(Protocol):
    """What a `Runner` can send to any worker, and remember the outcome of."""

    def run(self, cache: Path | None) -> Outcome: ...

    def digest(self) -> str | None:
        """A hash of all that decides the outcome, besides the section. None if it must not be cached."""


@dataclass(frozen=True, eq=False)
class Job:
    section: Section
    parts: list[Part]
    kernel: str
    all_rows: bool  # or else only the governing load of each place is kept

    @one_thread
    def run(self, cache: Path | None) -> Outcome:
        """Check every part.

        The outcome has four columns besides the results of the checks. `part` and `row` say where each load
        came from. `loads` and `failing` count all the loads at its place, and those of them that fail.
        """
        tables = []
        findings = Findings()
        errors = {}
        with quietly() as warnings:
            rays = rays_of(build_surface(self.section, kernel=self.kernel, cache=cache))
            for number, part in enumerate(self.parts):
                try:
                    table, found = self._checked(part, rays)
                except InputError as error:
                    errors[number] = str(error)
                else:
                    tables.append(table.assign(part=number))
                    findings += found
        joined = pd.concat(tables) if tables else pd.DataFrame()
        columns = {name: joined[name].to_numpy() for name in joined}
        return Outcome(
            columns=columns, findings=findings, warnings=list(map(str, warnings)), part_errors=errors
        )

    def _checked(self, part: Part, rays: Rays) -> tuple[pd.DataFrame, Findings]:
        subject = part.subject
        result = subject.check(rays, part.loads)
        place = part.place[result.rows]
        columns = {name: result.loads[name].to_numpy() for name in subject.GATHERED} | result.values
        if isinstance(subject, MemberSubject):
            columns |= subject.restraint_at(result.rows)
        columns["failing"] = np.bincount(place, ~result.values["ok"]).astype(int)[place]
        columns["loads"] = np.bincount(place)[place]
        columns["row"] = result.rows
        kept = slice(None) if self.all_rows else governing(result.ratio, place)
        return pd.DataFrame({name: each[kept] for name, each in columns.items()}), result.findings

    def digest(self) -> str | None:
        digest = hashlib.sha256(repr(self.all_rows).encode())
        for part in self.parts:
            of_subject = part.subject.digest()
            if of_subject is None:
                return None
            digest.update(repr((of_subject, part.loads.digest())).encode())
            digest.update(part.place.tobytes())
        return digest.hexdigest()


def governing(ratio: Array, place: Array) -> Array:
    """The position of each place's worst load, worst place first."""
    order = worst_first(ratio)
    return order[np.sort(first_of_each(place[order]))]
