"""The findings that do not depend on what was checked: those of a table of loads, and of a section."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from colsurf.arrays import Array
from colsurf.doubts import Doubt
from colsurf.loads.cases import unfactored
from colsurf.loads.columns import SPAN_LOADED, is_true
from colsurf.loads.loads import Loads
from colsurf.section.section import Section, internals_of, model_of, units_of
from colsurf.verdict.findings import Findings
from colsurf.verdict.result import Result

# The worst ratio of a real table. A slip of N or MN for kN takes nearly any table outside these.
_MIN_WORST_RATIO = 0.01
_MAX_WORST_RATIO = 30.0
# So many names show whether a table is of service loads, and more would only take time.
_ROWS_SAMPLED = 100_000
_NAMES_SAMPLED = 1000

_NO_SLENDERNESS = "Slenderness was not checked."
_NO_ECCENTRICITY = "The code's minimum eccentricity was not applied."


def reviewed(result: Result, loads: Loads, of_sections: Findings) -> Result:
    """The result with the findings of its whole table and of its sections added."""
    source = loads.source
    of_table = Findings(
        known=source.doubts,
        raised=[*_out_of_scale(result), *_unfactored(loads), *_earlier_results(loads)],
        notes=source.notes,
    )
    if result.of_members:
        # A file may ask for slenderness, or say that its member sways. A member's check includes the first,
        # and raises its own doubt about the second.
        of_table = _without_known(of_table, "slenderness")
        of_sections = _without_known(of_sections, "slenderness", "sway")
    findings = Findings(known=of_sections.known) + of_table + result.findings + of_sections
    return replace(result, source=source, findings=findings)


def _without_known(findings: Findings, *kinds: str) -> Findings:
    return replace(findings, known=[each for each in findings.known if each.kind not in kinds])


def unmet(section: Section, P: Array) -> list[str]:
    """The detailing limits that are not met. The minimum steel can depend on the axial loads."""
    checks = internals_of(section).detailing_checks(max_compression(P))
    return [str(check) for check in checks if not check.ok]


def max_compression(P: Array) -> float:
    return float(np.max(P, initial=0, where=np.isfinite(P)))


def omitted(sections: Iterable[Section], min_eccentricity: bool) -> list[str]:
    """What a check of sections, and not of members, leaves out."""
    lacks_minimum = not min_eccentricity and any(section.rules.e_min for section in sections)
    return [_NO_SLENDERNESS, _NO_ECCENTRICITY] if lacks_minimum else [_NO_SLENDERNESS]


def depth_taken(section: Section, along_x: str, turn: float) -> list[str]:
    """A note of which of the section's sizes lies along an analysis program's axis."""
    if not along_x:
        return []
    way = np.radians(turn)
    depth = np.ptp(model_of(section).outline.hull @ [np.cos(way), np.sin(way)])
    lies = f"{turn:g} degrees anticlockwise from x" if turn else "along x"
    return [f"{along_x} is taken as the section's {depth:,.5g} {units_of(section).length}, {lies}"]


def _out_of_scale(result: Result) -> Iterator[Doubt]:
    ratio = result.ratio
    # An unstable member's ratio is infinite in any units.
    counts = np.isfinite(ratio) if result.of_members else ~np.isnan(ratio)
    if not counts.any():
        return
    worst = np.max(ratio, initial=0, where=counts)
    if not _MIN_WORST_RATIO <= worst <= _MAX_WORST_RATIO:
        shown = f"{worst:.0f}" if worst > 1 else f"{worst:.2g}"
        cause = f"the worst ratio is {shown}, so the loads may be in the wrong units"
        fix = "state their units in the headings or with force_unit= and moment_unit="
        yield Doubt("scale", cause, fix)


def _unfactored(loads: Loads) -> list[Doubt]:
    column = "case" if "case" in loads.table else "name"
    if loads.source.combined or loads.source.has_doubt("unfactored") or column not in loads.table:
        return []
    names = loads.table[column].iloc[:_ROWS_SAMPLED].unique()[:_NAMES_SAMPLED]
    return unfactored(map(str, names))


def _earlier_results(loads: Loads) -> Iterator[Doubt]:
    """A member's results can be checked again, but of its stations they keep only the ends."""
    if SPAN_LOADED in loads.table and is_true(loads.table[SPAN_LOADED]).any():
        cause = "these loads are the results of a member's check, and do not include the moments in its span"
        yield Doubt("left out", cause, "check the original loads")
