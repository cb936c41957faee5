"""Bars for a whole building: for each section or group, the lightest layout that passes all its members."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from itertools import chain, count
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from colsurf import validate
from colsurf.building.batch_result import BatchResult
from colsurf.building.building import Building
from colsurf.building.check_batch import check_plan, placed_parts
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
_USUAL_SPACING = {"SI": 300.0, "US": 12.0}  # of a column's bars. No code sets this, but offices keep to it.
_PER_BAR = 40.0  # mm². So much more steel is accepted to have one bar fewer to place, lap and tie.
_MIN_COLUMN_BAR = 15.5  # mm. Smaller bars make a cage that cannot stand by itself.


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
        sections: A mapping of names to sections, members or section files, or a model, as for `check_batch`.
        loads: A DataFrame of P, Mx and My in the sections' units, as for `check_batch`.
        assign: What each member is given, as for `check_batch`. Members of one `group` get the same bars.
        sizes: The bar sizes to try, or the name of a catalogue, as for `choose_bars`.
        equal_faces: Whether every face must have the same number of bars. By default, a square's must.
        max_spacing: The maximum spacing of bars. The default for a column is 300 mm or 12 in.
        rows: Whether to keep the result of every load, and not only each member's worst.
        cache: A folder for results. A later run reuses those whose input has not changed.
        executor: An executor to run the work on, such as Dask's.
        workers: The number of processes, if there is no `executor`. The default is one for each core.
        min_eccentricity: Whether to apply the code's minimum eccentricity to a section's loads.
        member: Arguments of `Member` that apply to all members, as for `check_batch`.
        sustained: The sustained load ratio, as for `Member.check`.
        storey: The storey's data for sway members, as for `Member.check`.

    Returns:
        The check of the building with its new bars, as from `check_batch`. Its `sections` are the designed
        sections. If no layout passes for a section, `errors` says why.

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
    by_mark = {mark: planned.sections[name] for mark, name in old_name.items() if name in planned.sections}
    grouped = planned.on(marks, by_mark)
    placed, _ = placed_parts(grouped, options)  # the check that follows reports any member that is in no part
    jobs = {}
    for name, section in grouped.sections.items():
        for size in sizes_for(section, listed):
            bar_size(size, units_of(section))  # so that a misspelt one stops the run
        parts = [each.part for each in placed if each.section_name == name]
        if parts:
            job = Job(section=section, parts=parts, kernel=_KERNEL, all_rows=False)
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
    """For each place, the name of the section that will be designed for it.

    That is the name of its group, or of its present section if it is in no group. A group whose members have
    different sections gets a name for each, such as "Corner C1" and "Corner C2". A name that is already taken
    gets a number.
    """
    section = places["section"]
    group = text_column(places["group"]) if "group" in places else pd.Series("", places.index, dtype=object)
    keys = pd.DataFrame({"group": folded(group), "section": places["offered"]})
    has_several = keys.groupby("group")["section"].transform("nunique") > 1
    wanted = group.mask(has_several, group + " " + section).mask(group == "", section)

    # Places with no group come first, and keep their names.
    number = keys.groupby(["group", "section"]).ngroup()
    names: list[str] = []
    for name in wanted.groupby(number).first():
        names.append(_not_yet_taken(name, names))
    marks = pd.Series(np.array(names, dtype=object)[number], places.index, dtype=object)
    return marks.mask(section == "", "")


def _not_yet_taken(name: str, names: list[str]) -> str:
    taken = set(map(fold, names))
    numbered = (f"{name} ({number})" for number in count(2))
    return next(each for each in chain([name], numbered) if fold(each) not in taken)


@dataclass(frozen=True, eq=False)
class _Design:
    job: Job  # the check that the bars must pass
    sizes: Any
    equal_faces: bool | None
    max_spacing: float | None

    @one_thread
    def run(self, cache: Path | None) -> Outcome:
        """The outcome has one column, `changes`: the arguments of `Section.replace`, as JSON."""
        with quietly():
            changes = self._changes() if free_groups(self.job.section) else {}
        return Outcome({"changes": np.array(json.dumps(changes, default=_plain))})

    def _changes(self) -> dict[str, Any]:
        given = self.job.section
        section = redrawn(given) if _is_plain(given) else given
        demands = [Demand(part.subject, part.loads) for part in self.job.parts]
        search = Search(section, demands, self._search_space(section))
        best = next(search.passing(per_bar=_PER_BAR / units_of(section).mm ** 2), None)
        if best is None:
            raise InputError(f"{search.why_none()}; enlarge the section, or allow other bars")
        described = section.to_dict()
        fy = described["steel"].get("fy", section.fy)
        return {"bars": best.candidate.groups, "fy": fy, "doubts": described.get("doubts", [])}

    def _search_space(self, section: Section) -> SearchSpace:
        units = units_of(section)
        sizes = sizes_for(section, self.sizes)
        if not _is_plain(section):
            return SearchSpace(sizes)
        if section.kind == "wall":
            return SearchSpace(sizes, max_spacing=self.max_spacing, heavier_ends=True, fit_cover=True)
        if self.sizes is None:
            sizes = [size for size in sizes if bar_size(size, units).diameter * units.mm >= _MIN_COLUMN_BAR]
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
    """An array, a geometry or a stress law, as a value that JSON can store."""
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    return value.to_dict() if hasattr(value, "to_dict") else {"wkt": value.wkt}
