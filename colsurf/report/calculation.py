"""All that a page shows of one section or member."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from colsurf import plot
from colsurf.doubts import Doubt, Note, as_note
from colsurf.loads.columns import CORNERS, LOAD, groups
from colsurf.loads.loads import Loads
from colsurf.member.member_subject import MemberSubject
from colsurf.plot import content
from colsurf.plot.sketches import curves_svg, section_svg
from colsurf.query.curves import axial_range
from colsurf.report import assumptions, hand_calculation
from colsurf.report.pages import Picture, picture, sketch
from colsurf.section.section import Section, internals_of, units_of
from colsurf.summary import load_tables, member_tables, section_tables
from colsurf.summary import verdict as sentences
from colsurf.summary.text import Table, ratio_text
from colsurf.surface.other_phi import built_with_phi
from colsurf.surface.section_subject import SectionSubject
from colsurf.surface.surface import Surface, rays_of
from colsurf.units import Units
from colsurf.verdict.result import Result
from colsurf.verdict.review import max_compression
from colsurf.verdict.subject import Subject

FEW = 15  # rows of a table that stand in the calculation itself
_MAX_SERVICE_ROWS = 60  # a dozen cases at five stations
_CURVES_CAPTION = "In the plane of the governing moment"

Block = Table | str


@dataclass(frozen=True, eq=False)
class Calculation:
    subject: Subject
    own_surface: Surface
    result: Result  # in the order given

    @classmethod
    def of(cls, subject: Subject, surface: Surface, loads: Loads) -> "Calculation":
        """Every load is solved, so that each printed digit can be found again."""
        table = loads.table.reset_index(drop=True)
        if "name" not in table:
            table = table.assign(name=table.index + 1)
        subject = replace(subject, exact=True)
        return cls(subject, surface, subject.verdict(rays_of(surface), replace(loads, table=table)))

    @property
    def section(self) -> Section:
        return self.subject.section

    @property
    def units(self) -> Units:
        return units_of(self.section)

    @property
    def member(self) -> MemberSubject | None:
        return self.subject if isinstance(self.subject, MemberSubject) else None

    @cached_property
    def ranked(self) -> Result:
        return self.result.ranked()

    @property
    def few(self) -> Result:
        return self.ranked.take(slice(FEW))

    @cached_property
    def surface(self) -> Surface:
        """The one that the worst load was checked on, which may have had a φ of its own."""
        rules = self.section.rules
        worst = self.ranked.row(0)
        phi = float(worst.get("phi_c", rules.phi_c)), float(worst.get("phi_t", rules.phi_t))
        if phi == (rules.phi_c, rules.phi_t):
            return self.own_surface
        built = built_with_phi(self.section, *phi)
        return Surface(built.contents, built.mesh)

    @cached_property
    def at_section(self) -> dict[str, Any] | None:
        """The forces of the worst load that has a state, with the section's own check of them."""
        has_state = ~np.isnan(self.ranked.values["angle"])
        if not has_state.any():
            return None
        worst = self.ranked.take(np.flatnonzero(has_state)[:1])
        forces = dict(zip(LOAD, np.nan_to_num(worst.forces_checked()), strict=True))  # unstable: P alone
        if self.member:
            loads = Loads.of(pd.DataFrame(forces))
            as_a_section = SectionSubject(self.surface.section, exact=True)
            values = as_a_section.check(rays_of(self.surface), loads).row(0)
        else:
            values = worst.row(0)
        values |= {name: each.item() for name, each in forces.items()}
        values["name"] = worst.loads["name"].iloc[0]
        return values

    # ---- The verdict

    @property
    def is_clean(self) -> bool:
        return self.result.passes and not self.result.findings.unmet

    def verdict(self) -> Iterator[str]:
        result = self.result
        yield sentences.verdict(result)
        for sentence in sentences.governing(result):
            yield sentence.removesuffix(".") + "."
        if "radial_ratio" in result.values:
            maximum = ratio_text(np.fmax.reduce(result.values["radial_ratio"]))
            yield f"That is a ratio of moments at constant P; the maximum radial ratio is {maximum}."
        if isinstance(self.subject, SectionSubject) and self.subject.min_eccentricity:
            x, y = internals_of(self.section).min_eccentricity()
            yield (
                f"Moments are raised to the code's minimum eccentricity, {x:.4g} along x and {y:.4g} "
                f"{self.units.length} along y, about one axis at a time and in the worse sense."
            )
        if result.findings.unmet:
            yield f"Detailing NOT MET: {'; '.join(result.findings.unmet)}."
        yield from result.findings.omitted

    # ---- The inputs

    def inputs(self) -> Table:
        return assumptions.inputs(self.section)

    def pictures(self) -> list[Picture]:
        surface = self.surface
        worst = self.at_section
        levels = None
        low, high = axial_range(rays_of(surface).mesh)
        if worst is not None and low < worst["P"] < high:
            levels = sorted({0.0, float(worst["P"])})
        results = self.result.to_frame()
        section = plot.figure(plot.plot_section, surface.section, **self._state)
        curves = plot.figure(plot.plot_curves, surface, self._direction, results)
        contours = plot.figure(plot.plot_contours, surface, levels, results)
        in_three_dimensions = plot.figure(plot.plot_surface, surface, results)
        return [
            picture(self._section_caption, section),
            picture(_CURVES_CAPTION, curves),
            picture("Design strength at constant axial load", contours),
            picture("The design surface", in_three_dimensions),
        ]

    def sketches(self) -> list[Picture]:
        """The first two of those, drawn quickly."""
        surface = self.surface
        state = None
        if self._state:
            state = content.state_shown(surface.section, self._state["angle"], {"c": self._state["c"]})
        forces = dict(zip(LOAD, self.result.forces_checked(), strict=True))
        results = self.result.values | forces | {"name": self.result.loads["name"].to_numpy()}
        return [
            sketch(self._section_caption, section_svg(surface.section, state)),
            sketch(_CURVES_CAPTION, curves_svg(surface, self._direction, results)),
        ]

    @property
    def _state(self) -> dict[str, float]:
        """The state of the worst load, if it has one."""
        worst = self.at_section
        return {} if worst is None or worst["capped"] else {"angle": worst["angle"], "c": worst["c"]}

    @property
    def _direction(self) -> float:
        worst = self.at_section
        if worst is None:
            return 0.0
        return round(float(np.degrees(np.arctan2(worst["Mry"], worst["Mrx"]))), 1) + 0.0

    @property
    def _section_caption(self) -> str:
        if self.at_section and self._state:
            return f"The section at its capacity under {self.at_section['name']}"
        return "The section"

    @cached_property
    def cases_shown(self) -> pd.DataFrame:
        """The service loads of the governing member."""
        assert self.result.source.service is not None
        cases = self.result.source.service.cases
        member = groups(pd.concat([self.ranked.loads.iloc[:1], cases]), "member", "storey")
        return cases[member[1:] == member[0]].iloc[:_MAX_SERVICE_ROWS]

    def service(self) -> Iterator[Block]:
        """The service loads, and the combinations of the worst loads."""
        combined = self.result.source.service
        if combined is None:
            return
        cases = self.cases_shown
        if len(cases) < len(combined.cases):
            yield f"These are {len(cases):,} of the {len(combined.cases):,} rows of service loads."
        yield load_tables.service_loads(cases, self.units)
        turn = self.result.source.turn - combined.turn
        if turn:
            yield f"Their moments are then turned {turn:g} degrees anticlockwise, into the section's axes."
        yield load_tables.kinds_of_cases(combined)

        made_from = {f"{name} {corner}": name for name in combined.factors for corner in CORNERS}
        made_from |= {str(name): name for name in combined.factors}
        worst_first = [name for name in self.ranked.loads["name"].unique() if name in made_from]
        used = list(dict.fromkeys(made_from[name] for name in worst_first))
        which = f", for the worst {FEW} of {len(used):,} combinations" if len(used) > FEW else ""
        yield f"Factors, by {combined}{which}:"
        yield load_tables.combinations({name: combined.factors[name] for name in used[:FEW]})

    # ---- The results

    def loads(self, shown: Result) -> Iterator[Block]:
        yield load_tables.results(shown, self.units, with_state=True)
        if shown.values["capped"].any():
            yield "A load with no angle and no c is governed by the axial cap, or another rule of the code."
        if load_tables.uses_fallback(shown).any():
            yield load_tables.FALLBACK

    def slenderness(self) -> Iterator[Block]:
        """The slenderness of the governing load, step by step."""
        assert self.member
        yield member_tables.inputs(self.member, self.ranked)
        yield f"Under {self.ranked.label(0)}: {member_tables.axes_turned(self.ranked)}".strip()
        yield member_tables.working(self.member, self.ranked)
        yield (
            "The section is checked at each end, and in the span if the member is slender or loaded there, "
            "under both moments together. A minimum moment or an imperfection acts about one axis at a time, "
            "and in both senses. The table of loads gives the worst of those forces."
        )

    def slenderness_of(self, shown: Result) -> list[Table]:
        assert self.member
        return [member_tables.first_order(self.member, shown), member_tables.second_order(self.member, shown)]

    def by_hand(self) -> Iterator[Block]:
        """Whatever decides, and nothing that could be taken for it."""
        if self.member:
            row = self.ranked.row(0) | self.ranked.loads[["name", "P"]].iloc[0].to_dict()
            of_member = hand_calculation.of_member(self.member, self.surface, row)
            if of_member:
                yield from of_member
                return
        if self.at_section is not None:
            yield from hand_calculation.of_section(self.surface, self.at_section)

    def every_bar(self) -> Table | None:
        """A table of all the bars, if there are too many for the hand calculation itself."""
        worst = self.at_section
        if worst is None or worst["capped"] or hand_calculation.has_few_bars(self.surface):
            return None
        return hand_calculation.bar_table(self.surface, worst)

    def detailing(self) -> Table:
        P = max_compression(self.result.loads["P"].to_numpy(float))
        return section_tables.detailing(self.section, P)

    def code_values(self) -> assumptions.CodeValues:
        return assumptions.code_values(self.section)

    def assumptions(self) -> list[str]:
        return list(assumptions.assumptions(self.own_surface, self.subject))

    def properties(self) -> Iterator[Table]:
        yield from assumptions.corners(self.section)
        yield section_tables.properties(self.section)
        for angle in (0, 90, 180, 270):
            yield section_tables.control_points(self.section, angle)


def notes_of(result: Result) -> list[Note]:
    """The notes, without the doubts, which stand by the verdict."""
    return [as_note(each) for each in result.findings.notes if not isinstance(each, Doubt)]
