"""Bars for a whole building: for each section or group, the lightest layout that passes all its members."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from colsurf import validate
from colsurf.building.batch_result import BatchResult
from colsurf.building.building import Building
from colsurf.building.check_batch import check_plan, shares_of
from colsurf.building.jobs import Job, Outcome
from colsurf.building.plan import Plan
from colsurf.building.planning import plan
from colsurf.building.runner import Runner
from colsurf.design.choose_bars import Search
from colsurf.design.demand import Demand
from colsurf.design.layouts import SearchSpace, free_groups, redrawn, sizes_for
from colsurf.errors import InputError, quietly
from colsurf.files import PathLike
from colsurf.makeup.bar_sizes import bar_size
from colsurf.member.member import Member, Options
from colsurf.names import fold, folded, text_column
from colsurf.query.check import SOLVE_ALL
from colsurf.section.section import Section, makeup_of, model_of, units_of
from colsurf.surface.build import cache_key
from colsurf.threads import one_thread

_KERNEL = "edges"
_USUAL_SPACING = {"SI": 300.0, "US": 12.0}  # of a column's bars: no code's rule, but what offices keep to
_PER_BAR = 40.0  # mm² of steel that it is worth to have one bar fewer to fix, lap and tie
_LEAST_COLUMN_BAR = 15.5  # mm; lighter ones make a cage too limp to stand


@one_thread
def design_batch(
    sections: Mapping[str, Section | Member | Mapping[str, Any] | PathLike] | Building,
    loads: pd.DataFrame,
    *,
    assign: pd.DataFrame | Mapping[str, str] | None = None,
    sizes: str | Iterable[str | float] | None = None,
    equal_faces: bool | None = None,
    max_spacing: float | None = None,
    rows: bool = False,
    cache: PathLike | None = None,
    executor: Executor | None = None,
    workers: int | None = None,
    min_eccentricity: bool = False,
    member: Mapping[str, Any] | None = None,
    sustained: float | None = None,
    storey: Mapping[str, Any] | None = None,
) -> BatchResult:
    """Choose bars for each section, or each group of members. The concrete stays as it is.

    Args:
        sections: Sections, members or their files by name; or a model from `read_model`, which also gives
            each member its section and length.
        loads: A DataFrame of P, Mx and My in the sections' units, with any of section, member, storey and
            station.
        assign: Goes before the loads' and the model's: a mapping of members to sections, or a table of member
            and any of storey, section, group, turn, length, k and sway.
        sizes: As for `choose_bars`.
        equal_faces: Likewise. The default is for squares.
        max_spacing: Likewise. The default for a column is 300 mm or 12 in.
        rows: Keep every load's result too.
        cache: A folder, in which a rerun finds what is unchanged.
        executor: Where the work runs, such as Dask's.
        workers: Or else so many processes. The default is one for each core.
        min_eccentricity: Apply the code's least eccentricity to a section's loads.
        member: A Member's arguments for all. Slenderness is checked once any length is given.
        sustained: For a member, as for `Member.check`.
        storey: Likewise.

    Returns:
        The check of the building, as from `check_batch`. Its `sections` hold the new bars, and where none
        pass its `errors` say why.

    >>> loads = colsurf.read_loads("data/loads.csv", "SI").assign(section="C1", member="A1")
    >>> design_batch({"C1": section}, loads).ok
    True
    """
    planned = plan(sections, loads, assign, member, designing=True)
    options = Options(min_eccentricity=min_eccentricity, sustained=sustained, storey=storey)
    runner = Runner(cache, executor, workers)
    if max_spacing is not None:
        validate.positive(max_spacing, "max_spacing")
    listed = sizes if sizes is None or isinstance(sizes, str) else list(sizes)

    marks = _marks(planned.places)
    old_name = dict(zip(marks, planned.places["section"], strict=True))
    grouped = planned.on(
        marks, {mark: planned.sections[name] for mark, name in old_name.items() if name in planned.sections}
    )
    shares, _ = shares_of(grouped, options)  # the check that follows says why any member is in none
    jobs = {}
    for name, section in grouped.sections.items():
        for size in sizes_for(section, listed):
            bar_size(size, units_of(section))  # so that a misspelt one stops the run
        if parts := [share.part for share in shares if share.name == name]:
            job = Job(section, parts, _KERNEL, all_rows=False)
            jobs[name] = _Design(job=job, sizes=listed, equal_faces=equal_faces, max_spacing=max_spacing)
    outcomes, _ = runner.run({_key(name, each.job.section): each for name, each in jobs.items()})

    designed: dict[str, Section | InputError] = dict(grouped.sections)
    for name, outcome in zip(jobs, outcomes.values(), strict=True):
        designed[name] = InputError(outcome.error) if outcome.error else _changed(grouped, name, outcome)
    options = options._replace(exact=True if len(loads) <= SOLVE_ALL else "auto")
    result = check_plan(grouped.on(marks, designed), options, runner, _KERNEL, all_rows=rows)
    blanks = planned.model.blanks if planned.model else {}
    before = {name: None if old_name[name] in blanks else grouped.sections[name] for name in jobs}
    return replace(result, replaced=before)


def _key(name: str, section: Section) -> str:
    return hashlib.sha256(f"design {name} {cache_key(section, _KERNEL, None)}".encode()).hexdigest()[:32]


def _changed(planned: Plan, name: str, outcome: Outcome) -> Section:
    changes = json.loads(outcome.columns["changes"].item())
    with quietly():
        return planned.sections[name].replace(**changes, name=name)


def _is_plain(section: Section) -> bool:
    """Whether its bars can be drawn afresh. Those among regions, strand or fixed bars keep their pattern."""
    return not (section.regions or makeup_of(section).fse.any() or any(makeup_of(section).fixed))


def _marks(places: pd.DataFrame) -> pd.Series:
    """A name for the members of each group that have one section. Those in no group keep their section's."""
    section = places["section"]
    group = text_column(places["group"]) if "group" in places else pd.Series("", places.index, dtype=object)
    keys = pd.DataFrame({"group": folded(group), "section": places["offered"]})
    has_several = keys.groupby("group")["section"].transform("nunique") > 1
    wanted = group.mask(has_several, group + " " + section).mask(group == "", section)

    kind = keys.groupby(["group", "section"]).ngroup()  # those with no group sort first
    names: list[str] = []
    for name in wanted.groupby(kind).first():
        taken = set(map(fold, names))
        tries = (name if k == 1 else f"{name} ({k})" for k in count(1))
        names.append(next(each for each in tries if fold(each) not in taken))
    return pd.Series(np.array(names, dtype=object)[kind], places.index, dtype=object).mask(section == "", "")


@dataclass(frozen=True, eq=False)
class _Design:
    job: Job  # the check that the bars must pass
    sizes: Any
    equal_faces: bool | None
    max_spacing: float | None

    @one_thread
    def run(self, cache: Path | None) -> Outcome:
        """What `changes` in the section, as JSON."""
        with quietly():
            changes = self._changes() if free_groups(self.job.section) else {}
        return Outcome({"changes": np.array(json.dumps(changes, default=_plain))})

    def _changes(self) -> dict[str, Any]:
        given = self.job.section
        section = redrawn(given) if _is_plain(given) else given
        demands = [Demand(part.subject, part.loads) for part in self.job.parts]
        search = Search(section, demands, self._wishes(section))
        best = next(search.passing(per_bar=_PER_BAR / units_of(section).mm ** 2), None)
        if best is None:
            raise InputError(f"{search.why_none()}; enlarge the section, or allow other bars")
        described = section.to_dict()
        fy = described["steel"].get("fy", section.fy)
        return {"bars": best.candidate.groups, "fy": fy, "doubts": described.get("doubts", [])}

    def _wishes(self, section: Section) -> SearchSpace:
        units = units_of(section)
        sizes = sizes_for(section, self.sizes)
        if not _is_plain(section):
            return SearchSpace(sizes)
        if section.kind == "wall":
            return SearchSpace(sizes, max_spacing=self.max_spacing, heavier_ends=True, fit_cover=True)
        if self.sizes is None:
            sizes = [size for size in sizes if bar_size(size, units)[0] * units.mm >= _LEAST_COLUMN_BAR]
        width, depth = np.ptp(model_of(section).outline.hull, axis=0)
        wants_equal_faces = bool(np.isclose(width, depth)) if self.equal_faces is None else self.equal_faces
        has_faces = section.to_dict(patterns=True)["bars"][0]["pattern"] == "rectangle"
        return SearchSpace(
            sizes,
            equal_faces=wants_equal_faces and has_faces,
            max_spacing=self.max_spacing or _USUAL_SPACING[units.name],
            fit_cover=True,
        )

    def digest(self) -> str | None:
        of_check = self.job.digest()
        if of_check is None:
            return None
        patterns = json.dumps(self.job.section.to_dict(patterns=True), default=_plain)
        chosen = patterns, of_check, self.sizes, self.equal_faces, self.max_spacing
        return hashlib.sha256(repr(chosen).encode()).hexdigest()


def _plain(value: Any) -> Any:
    """For JSON: an array or a geometry from a script, or a stress law."""
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    return value.to_dict() if hasattr(value, "to_dict") else {"wkt": value.wkt}
