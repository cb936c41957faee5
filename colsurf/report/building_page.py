"""One page for a whole building: a summary, a picture of the ratios, and the governing calculations."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from colsurf.building.batch_result import BatchResult
from colsurf.errors import expect, quietly
from colsurf.files import PathLike
from colsurf.names import listing, member_at
from colsurf.report.calculation import Calculation
from colsurf.report.overview import Overview
from colsurf.report.pages import write_page
from colsurf.report.title import TitleBlock, title_of
from colsurf.summary import load_tables
from colsurf.summary.text import Table
from colsurf.surface.sources import build_surface

_MAX_PASSING = 200  # members in the summary
_MAX_NAMED = 40  # members that were not checked for one reason


class Governing(NamedTuple):
    member: str  # with its storey; empty where the loads name neither
    section: str
    calculation: Calculation


def write_batch_report(result: BatchResult, path: PathLike, *, title: TitleBlock | None = None) -> None:
    """Write one HTML page on a batch, with a calculation for the governing member of each section.

    Args:
        result: The result of `check_batch` or `design_batch`.
        path: The .html file.
        title: The title block.

    Returns:
        Nothing.

    >>> loads = colsurf.read_loads("data/loads.csv", "SI").assign(section="C1", member="A1")
    >>> write_batch_report(colsurf.check_batch({"C1": section}, loads), "building.html")
    """
    expect(result, BatchResult, "result", "what check_batch or design_batch gave")
    overview = Overview(result)
    worst = result.worst
    checked = worst.take(worst.is_checked)
    failing = int((~checked.values["ok"]).sum())
    shown = checked.take(slice(failing + _MAX_PASSING))
    write_page(
        path,
        "building.html",
        heading=f"{overview.name}: {'design' if overview.is_design else 'strength check'}",
        title=title_of(title, "" if worst.source.filtered else "all", worst.source),
        overview=overview,
        unchecked=_unchecked(overview),
        members=load_tables.results(shown, overview.schedule.units),
        unlisted=len(checked) - len(shown),
        governing=_governing(result),
    )


def _unchecked(overview: Overview) -> Table:
    members = overview.schedule.members
    lost = members[members["reason"] != ""]
    names = lost["member"].mask(lost["storey"] != "", lost["member"] + " at " + lost["storey"])
    rows = [[listing(each, _MAX_NAMED), reason] for reason, each in names.groupby(lost["reason"], sort=False)]
    return Table(["members", "reason"], rows, 2)


def _governing(result: BatchResult) -> Iterator[Governing]:
    """The worst member of each section, checked again by itself."""
    loads = result.worst.loads
    checked = np.flatnonzero(result.worst.is_checked)
    is_first = ~loads["section"].iloc[checked].duplicated().to_numpy()
    for position in checked[is_first]:
        row = loads.iloc[position]
        member = member_at(row.get("member") or "", row.get("storey") or "")
        subject, its_loads, _ = result.part(result.place[position])
        with quietly():  # the building's warnings have been given
            calculation = Calculation.of(subject, build_surface(subject.section, kernel="edges"), its_loads)
        yield Governing(member, row["section"], calculation)
