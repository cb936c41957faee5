"""A column schedule, as a workbook or a page; and a design's whole folder."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from markupsafe import Markup

from colsurf.building.batch_result import FAILED, PASSED, UNCHECKED, BatchResult
from colsurf.building.schedule import Schedule, assignment_of
from colsurf.display import thumbnail
from colsurf.errors import InputError, expect
from colsurf.files import PathLike, as_path
from colsurf.io.result_files import details, write_results, write_workbook
from colsurf.io.section_file import file_stems, write_section
from colsurf.names import text_column
from colsurf.report.overview import Overview
from colsurf.report.pages import write_page
from colsurf.report.title import TitleBlock, title_of
from colsurf.section.section import Section, makeup_of
from colsurf.summary.load_tables import table_of
from colsurf.summary.text import Table, number, ratio_text

_VERDICTS = {PASSED: "ok", FAILED: "FAIL", UNCHECKED: "NOT CHECKED"}
_FORMATS = {"steel ratio": "0.00%", "ratio": "0.000", "steel (": "#,##0", "spacing": "0.#", "length": "0.#"}
_MANY_BARS = 30  # from here on a section needs a larger drawing
_TIES = (
    "Ties are those of the code's ordinary rules, and are not checked for shear or earthquakes. "
    "Steel is that of the main bars between joints, with no laps."
)


class Card(NamedTuple):
    row: dict[str, Any]  # of the schedule's sections
    drawing: Markup


def write_schedule(result: BatchResult, path: PathLike, *, title: TitleBlock | None = None) -> None:
    """Write each member's size, bars, governing load and ratio, and the total steel.

    Args:
        result: The result of `check_batch` or `design_batch`.
        path: An .xlsx or .html file. Or a folder, which gets both, together with the section files and an
            assignment.
        title: The title block. Its project and member head each printed page.

    Returns:
        Nothing.

    >>> loads = colsurf.read_loads("data/loads.csv", "SI").assign(section="C1", member="A1")
    >>> write_schedule(colsurf.check_batch({"C1": section}, loads), "schedule.html")
    """
    expect(result, BatchResult, "result", "what check_batch or design_batch gave")
    overview = Overview(result)
    target = as_path(path)
    suffix = target.suffix.lower()
    if suffix == ".xlsx":
        _workbook(overview, path)
    elif suffix in (".html", ".htm"):
        _page(overview, path, title)
    elif suffix and not target.is_dir():
        raise InputError(
            f"{path}: cannot tell the format; end the name with .xlsx or .html, or name a folder"
        )
    else:
        _folder(overview, target, title)


def _folder(overview: Overview, folder: Path, title: TitleBlock | None) -> None:
    if folder.is_file():
        raise InputError(f"{folder}: this is a file; name a folder")
    (folder / "sections").mkdir(parents=True, exist_ok=True)
    result = overview.batch
    # A section that has no file must not be taken for another whose file has a name like its own.
    sections = result.sections
    stems = file_stems(result.plan.places["section"].unique())
    for name, stem in stems.items():
        _write_section(sections.get(name), folder / "sections", stem)
    assignment = assignment_of(result)
    if "member" in assignment:
        write_results(assignment.dropna(axis=1, how="all"), folder / "members.csv")
    _page(overview, folder / "schedule.html", title)
    _workbook(overview, folder / "schedule.xlsx")


def _write_section(section: Section | None, folder: Path, stem: str) -> None:
    """The file of an earlier run must not stand for a section that has no result now."""
    stale = [".toml", ".json"]
    if section is not None:
        ending = ".json" if isinstance(section.to_dict()["code"], dict) else ".toml"
        write_section(section, folder / f"{stem}{ending}")
        stale.remove(ending)
    for path in (folder / f"{stem}{ending}" for ending in stale):
        if path.is_file():
            path.replace(f"{path}.old")


def _with_units(schedule: Schedule) -> dict[str, str]:
    """The headings of those of its columns that have a unit."""
    units = dict.fromkeys(("size", "spacing", "length"), schedule.units.length)
    units |= dict.fromkeys(("fc", "fy"), schedule.units.stress)
    units["steel"] = schedule.mass_unit
    return {name: f"{name} ({unit})" for name, unit in units.items()}


def _totals(schedule: Schedule) -> pd.DataFrame:
    by_storey = schedule.members.groupby("storey")["steel"].sum(min_count=1).reindex(schedule.storeys)
    return pd.DataFrame(
        {"storey": [*by_storey.index, "total"], "steel": [*by_storey, by_storey.sum(min_count=1)]}
    )


def _workbook(overview: Overview, path: PathLike) -> None:
    schedule = overview.schedule
    members = schedule.members
    bars = text_column(members["bars"])
    status = text_column(members["status"])
    cells = members["section"].mask(bars != "", members["section"] + ": " + bars)
    cells = cells.mask(status != PASSED, cells + ", " + status.str.upper())
    headings = _with_units(schedule)
    basis = [overview.verdict, *overview.basis(), *overview.notes, _TIES]
    sheets = {
        "schedule": members.rename(columns=headings),
        "by storey": schedule.grid(cells).reset_index(names=""),
        "sections": schedule.sections.rename(columns=headings),
        "steel": _totals(schedule).rename(columns=headings),
        "doubts": details(overview.batch.members),
        "basis": pd.DataFrame({"basis": basis}),
    }
    write_workbook(sheets, path, _FORMATS)


def _page(overview: Overview, path: PathLike, title: TitleBlock | None) -> None:
    schedule = overview.schedule
    source = overview.batch.worst.source
    totals = _totals(schedule)
    total = totals["steel"].iloc[-1]
    by_storey = [[storey, number(np.round(steel))] for storey, steel in totals.itertuples(index=False)]
    write_page(
        path,
        "schedule.html",
        heading=f"{overview.name}: column schedule",
        title=title_of(title, "" if source.filtered else "all", source),
        overview=overview,
        cards=_cards(overview),
        ties=_TIES,
        members=_members(schedule),
        total=total if np.isfinite(total) else None,
        steel=Table(["storey", f"steel ({schedule.mass_unit})"], by_storey),
    )


def _cards(overview: Overview) -> Iterator[Card]:
    sections = overview.batch.sections
    for row in overview.schedule.sections.to_dict("records"):
        section = sections[row["section"]]
        pixels = 130 if len(section.bars.x) < _MANY_BARS else 220
        yield Card(row, Markup(thumbnail.svg(makeup_of(section), pixels)))  # it holds numbers alone


def _members(schedule: Schedule) -> Table:
    members = schedule.members
    is_checked = members["reason"] == ""
    columns = {name: text_column(members[name]) for name in ("member", "storey", "section", "size", "bars")}
    columns["governing load"] = text_column(members["governing load"]).where(is_checked, members["reason"])
    text_columns = len(columns)
    columns["steel ratio"] = [
        "-" if np.isnan(each) else f"{each:.2%}" for each in members["steel ratio"].astype(float)
    ]
    columns["steel"] = members["steel"].round().map(number)
    columns["ratio"] = members["ratio"].map(ratio_text).where(is_checked, "-")
    columns["verdict"] = members["status"].map(_VERDICTS)
    headings = _with_units(schedule)
    headed = {headings.get(name, name): list(cells) for name, cells in columns.items()}
    return table_of(headed, text_columns, (members["status"] != PASSED).to_numpy())
