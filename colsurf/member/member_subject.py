"""A member with every option of its check."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from colsurf.arrays import Array, Columns
from colsurf.codes import is_built_in
from colsurf.codes.slender.method import Method
from colsurf.errors import InputError
from colsurf.loads.columns import is_extreme, row_of, with_our_names
from colsurf.loads.loads import Loads
from colsurf.member import interpretations, member_findings
from colsurf.member.interpretations import Interpretation
from colsurf.member.ratios import check_members
from colsurf.member.restraint import Joints, Restraint
from colsurf.member.setting import USUALLY_SUSTAINED, Setting, StoreyData, storey_of, sustained_in
from colsurf.member.stations import ENDS, Stations, by_load, stations_of
from colsurf.query.rays import Rays
from colsurf.section.section import units_of
from colsurf.units import Units
from colsurf.verdict.findings import Failure, Findings, failure, worst_of_the_passing
from colsurf.verdict.result import Result
from colsurf.verdict.subject import Subject


@dataclass(frozen=True, eq=False)
class MemberSubject(Subject):
    method: Method
    restraint: Restraint
    joints: tuple[Joints, ...] | None  # those from which k was computed, if it was
    transverse: bool
    sustained: float | None
    storey: StoreyData
    # (2, rows). These replace the restraint's lengths, to check at once members that differ only in length.
    lengths: Array | None = None

    GATHERED = ("P", *ENDS)

    def check(self, rays: Rays, loads: Loads) -> Result:
        section = self.section
        loads = self._with_our_names(loads)
        with_all_parts = stations_of(loads.table)
        # One sustained ratio for every load takes the place of the loads' own sustained parts.
        stations = with_all_parts if self.sustained is None else with_all_parts.without_sustained_parts()
        setting = self._setting(loads, stations)
        taken = Interpretation(stations, setting)

        checked = check_members(rays, section, stations, setting, self.exact)
        result = Result(
            loads=by_load(loads.table, stations),
            rows=stations.first_rows,
            values=checked.values,
            units=section.units,
            source=loads.source,
            findings=Findings(),
            of_members=True,
            steps=checked.steps,
        )
        others = chain(
            interpretations.of_the_loads(loads, taken),
            interpretations.of_the_sustained_ratio(loads, taken, with_all_parts, self.sustained),
            interpretations.of_the_storey(loads, taken, self.storey),
        )
        doubts = [*member_findings.doubts(section, loads, stations, setting), *checked.doubts]
        doubts += self._failures(rays, result, others)
        basis = list(member_findings.basis(section, loads.table, setting, self.sustained))
        if self._fails_by_negligible_moments(rays, result, loads, stations):
            basis.append(member_findings.BY_NEGLIGIBLE_MOMENTS)
        findings = Findings(raised=doubts, basis=basis)
        return replace(result, findings=findings)

    def verdict(self, rays: Rays, loads: Loads) -> Result:
        result = super().verdict(rays, loads)
        of_restraint = Findings(basis=[summary_of(self.restraint, units_of(self.section))])
        return replace(result, findings=of_restraint + result.findings)

    def first_order(self, loads: Loads) -> Array:
        return stations_of(self._with_our_names(loads).table).forces

    def digest(self) -> str | None:
        if not is_built_in(self.method):  # its source may have been edited since the last run
            return None
        lengths = None if self.lengths is None else self.lengths.tobytes()
        restraint = [each.tolist() for each in self.restraint]
        options = self.exact, self.method, self.transverse, self.sustained, self.storey
        return repr((options, restraint, lengths, member_findings.is_from_a_sway_member(self.section)))

    def restraint_at(self, rows: Array) -> Columns:
        """The lengths and the k that those rows of a batch are checked with."""
        assert self.lengths is not None
        lengths = self.lengths[:, rows]
        k = self.restraint.k.repeat(len(rows), axis=1)
        return {"length_x": lengths[0], "length_y": lengths[1], "k_x": k[0], "k_y": k[1]}

    def _with_our_names(self, loads: Loads) -> Loads:
        if not len(loads):
            raise InputError("there are no loads; give at least one row")
        loads.expect_units(self.section.units)
        return replace(loads, table=with_our_names(loads.table))

    def _setting(self, loads: Loads, stations: Stations) -> Setting:
        table = loads.table
        # Blanks appear when combined loads are joined to other loads. They must not mean no creep, or no
        # sway.
        blank = stations.blank_part()
        if blank:
            position, part = blank
            raise InputError(
                f"{row_of(table, position)} has no {part}; fill it in, or check those loads separately"
            )

        if self.sustained is None and "sustained" in table:
            sustained = sustained_in(table, stations)
        else:
            ratio = USUALLY_SUSTAINED if self.sustained is None else self.sustained
            sustained = np.full(len(stations.start), ratio)
        restraint = self.restraint
        if self.lengths is not None:
            restraint = restraint._replace(length=self.lengths[:, stations.first_rows])
        return Setting(
            method=self.method,
            restraint=restraint,
            sustained=sustained,
            storey=storey_of(table, stations, self.storey, restraint.braced),
            transverse=self.transverse,
            extreme=stations.over(np.logical_and, is_extreme(table)[stations.rows]),
        )

    def _failures(self, rays: Rays, result: Result, others: interpretations.Others) -> Iterator[Failure]:
        for assumed, alternatives in others:
            checks = (
                check_members(rays, self.section, each.stations, each.setting, "auto")
                for each in alternatives
            )
            ratios = [each.values["ratio"] for each in checks]
            position, worst = worst_of_the_passing(result.ratio, ratios)
            if worst > 1:
                yield failure(assumed, result.label(position), worst)

    def _fails_by_negligible_moments(
        self, rays: Rays, result: Result, loads: Loads, stations: Stations
    ) -> bool:
        """Whether a load fails that other programs, which take M1/M2 as it is given, would pass."""
        steps = result.steps
        is_affected = (steps["negligible_x"] | steps["negligible_y"]) & ~result.values["ok"]
        if self.method.options.get("negligible") != "single" or not is_affected.any():
            return False
        rows = np.unique(stations.rows[is_affected[stations.load]])
        as_given = replace(
            self,
            method=self.method.choosing({"negligible": "given"}),
            lengths=None if self.lengths is None else self.lengths[:, rows],
        )
        return bool(as_given.check(rays, loads.take(rows)).values["ok"].any())


def summary_of(restraint: Restraint, units: Units) -> str:
    about = []
    for axis in (0, 1):
        length = restraint.length[axis].item()
        k = restraint.k[axis].item()
        frame = "braced" if restraint.braced[axis].item() else "sway"
        about.append(f"{length:,.6g} {units.length}, k {k:.3g}, {frame}")
    x, y = about
    return f"length {x}" if x == y else f"length {x} about x; {y} about y"
