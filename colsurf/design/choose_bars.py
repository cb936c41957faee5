"""Real bars: the layouts from a catalogue that pass and meet the code's detailing limits."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from colsurf import validate
from colsurf.arrays import Array
from colsurf.design.cage import cage_of, spacing_of
from colsurf.design.demand import Demand, Worst
from colsurf.design.layouts import Candidate, SearchSpace, candidates
from colsurf.design.scale import worst_load
from colsurf.errors import InputError, one_of, quietly, warn
from colsurf.mechanics.faces import flat_faces
from colsurf.mechanics.newton import Start
from colsurf.mechanics.solver import nearby
from colsurf.member.member import Member, Options
from colsurf.section.prestress import refuse_unbalanced
from colsurf.section.section import Section, internals_of, makeup_of, model_of
from colsurf.surface.sources import build_surface
from colsurf.surface.surface import Surface, rays_of
from colsurf.threads import one_thread
from colsurf.verdict.result import Result

_RANKS = {
    "area": ("steel", "bars", "concrete"),
    "count": ("bars", "steel", "concrete"),
    "section": ("concrete", "steel", "bars"),
}


@dataclass(frozen=True)
class Layout:
    """A choice of bars that passes."""

    section: Section
    size: str | float
    count: int
    area: float
    ratio: float  # area / gross area
    governing: int  # position of the worst load
    load_ratio: float  # its exact radial ratio
    doubts: tuple[str, ...] = ()  # about the input, as for a check
    arrangement: str = ""  # such as "3 top and bottom, 4 each side"
    spacing: float = 0.0  # the maximum between centres, along a face
    ties: str = ""  # what the code's ordinary rules ask for


@one_thread
def choose_bars(
    section: Section | Member,
    P: ArrayLike,
    Mx: ArrayLike | None = None,
    My: ArrayLike | None = None,
    *,
    sizes: str | Iterable[str | float] | None = None,
    counts: Iterable[int] | None = None,
    shapes: Iterable[Any] | None = None,
    equal_faces: bool = False,
    max_spacing: float | None = None,
    heavier_ends: bool = False,
    rank: str = "area",
    best: int = 5,
    min_eccentricity: bool = False,
    sustained: float | None = None,
    storey: Mapping[str, Any] | None = None,
) -> list[Layout]:
    """Layouts of real bars that pass every load and every detailing limit.

    Args:
        section: The section, or a `Member` to include slenderness.
        P: The axial loads in kN or kip, with compression positive, or a DataFrame of P, Mx and My. For a
            member, it is a DataFrame as for `Member.check`.
        Mx: The moments about x, in kN·m or kip·ft.
        My: The moments about y, in kN·m or kip·ft.
        sizes: The bar sizes to try, or the name of a catalogue.
        counts: The numbers of bars to try, if the section's bars are one pattern. Other bars keep their
            places.
        shapes: [shape] tables to try in place of the section's.
        equal_faces: Whether every face of a rectangle must have the same number of bars.
        max_spacing: The maximum spacing of bars along a face, in mm or in.
        heavier_ends: Whether to try a wall's distributed bars with larger bars near each corner.
        rank: What to minimise: the steel "area", the "count" of bars, or the size of the "section".
        best: How many layouts to return.
        min_eccentricity: Whether to apply the code's minimum eccentricity to a section's loads.
        sustained: For a member, the sustained load ratio, as for `Member.check`.
        storey: For a sway member, the storey's data, as for `Member.check`.

    Returns:
        The layouts, best first, each with its `section`, `size`, `count` and `load_ratio`. There may be none.

    >>> choose_bars(section, 2500, 400, 60, best=1)[0].load_ratio <= 1
    True
    """
    options = Options(min_eccentricity=min_eccentricity, sustained=sustained, storey=storey)
    demand = Demand.of(section, P, Mx, My, options)
    space = SearchSpace(
        sizes=sizes,
        counts=counts,
        shapes=shapes,
        equal_faces=equal_faces,
        max_spacing=max_spacing,
        heavier_ends=heavier_ends,
    )
    found = layouts_for(demand, space, rank, best)
    if found:
        _, first = found[0]
        demand.loads.warn_of(first.findings.new)
    return [layout for layout, _ in found]


def layouts_for(demand: Demand, space: SearchSpace, rank: str, best: int) -> list[tuple[Layout, Result]]:
    """The best layouts, each with its check."""
    section = demand.subject.section
    if space.shapes is not None and section.regions:
        raise InputError(
            "other shapes cannot be tried, because the section's regions would not change with the shape; "
            "change both yourself"
        )
    search = Search(section, [demand], space)
    found = []
    for candidate, surface, worst in islice(search.passing(rank), validate.whole(best, "best")):
        trial = surface.section
        result = demand.verdict(trial, rays_of(surface))
        cage = cage_of(trial)
        layout = Layout(
            section=trial,
            size=candidate.size,
            count=candidate.bars,
            area=trial.properties.steel_area,
            ratio=trial.properties.steel_ratio,
            governing=worst.position,
            load_ratio=worst.ratio,
            doubts=tuple(result.findings.doubts),
            arrangement=cage.arrangement,
            spacing=cage.spacing,
            ties=cage.ties,
        )
        found.append((layout, result))
    if not found:
        warn(search.why_none())
    return found


class Passing(NamedTuple):
    candidate: Candidate
    surface: Surface
    worst: Worst  # it has a meaning only where there is one demand


@dataclass
class Search:
    """Layouts in order of rank, each put to the cheapest tests first."""

    section: Section
    demands: list[Demand]  # all of sections, or all of members
    space: SearchSpace
    ruled_out: Counter[str] = field(default_factory=Counter)
    _hardest: tuple[int, Start] | None = None  # the case that the last layout failed

    def passing(self, rank: str = "area", per_bar: float = 0.0) -> Iterator[Passing]:
        """`per_bar` is an area that each bar adds to a layout's steel, for its rank alone."""
        order = _RANKS[one_of("rank", rank, _RANKS)]
        if self.space.max_spacing is not None:
            validate.positive(self.space.max_spacing, "max_spacing")
        tried = [
            each._replace(steel=each.steel + per_bar * each.bars)
            for each in candidates(self.section, self.space)
        ]
        for candidate in sorted(tried, key=lambda each: [round(getattr(each, key), 6) for key in order]):
            found = self._trial(candidate)
            if isinstance(found, str):
                self.ruled_out[found] += 1
            else:
                surface, worst = found
                yield Passing(candidate, surface, worst)

    def why_none(self) -> str:
        reasons = [f"{reason} ({count})" for reason, count in self.ruled_out.items()]
        return f"no layout passes. The number of layouts ruled out by each cause: {', '.join(reasons)}"

    def _trial(self, candidate: Candidate) -> tuple[Surface, Worst] | str:
        """A candidate's surface and its worst load, or what rules it out."""
        try:
            with quietly():
                trial = self.section.replace(shape=candidate.shape, bars=candidate.groups)
            refuse_unbalanced(model_of(trial), makeup_of(trial))
        except InputError:
            return "bars that do not fit"
        loads = np.hstack([each.cases(trial) for each in self.demands])
        for check in internals_of(trial).detailing_checks(loads[0].max()):
            if not check.ok:
                return check.name
        if self.space.max_spacing and spacing_of(trial) > self.space.max_spacing * (1 + 1e-9):
            return "the maximum spacing that you gave"
        # Most candidates fail the cap or the load that failed the last one, which needs no surface to show.
        if model_of(trial).limit_ratio(loads).max() > 1 or self._fails_hardest(trial, loads):
            return "strength"

        surface = build_surface(trial, kernel="edges")
        rays = rays_of(surface)
        index, ratio = worst_load(rays, loads)
        if not ratio <= 1:
            crossing, _ = rays.mesh.cross(loads[:, [index]])
            self._hardest = index, rays.mesh.cells.start(crossing.angle, crossing.depth)
            return "strength"
        first = self.demands[0]
        if first.is_first_order:
            return surface, Worst(first.load_of_case(index), tuple(loads[:, index]), ratio)
        for demand in self.demands:
            worst = demand.worst(trial, rays)
            if not worst.ratio <= 1:
                return "slenderness"
        return surface, worst

    def _fails_hardest(self, trial: Section, loads: Array) -> bool:
        """Whether a state on that load's ray falls short of it. The weakest can only be weaker."""
        model = model_of(trial)
        if self._hardest is None or flat_faces(model):
            return False
        index, start = self._hardest
        ratio, _ = nearby(model.general, loads[:, [index]], start)
        return bool(ratio.item() > 1 + 1e-6)
