"""One self-contained HTML page that a checker can read, print and sign. What decides comes first."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from colsurf.errors import InputError
from colsurf.files import PathLike, as_path
from colsurf.io.result_files import write_results
from colsurf.loads.loads import Loads
from colsurf.loads.source import Source
from colsurf.member.member import Member, Options, subject_of, surface_of
from colsurf.report.calculation import FEW, Block, Calculation, notes_of
from colsurf.report.pages import write_page
from colsurf.report.title import TitleBlock, title_of
from colsurf.section.section import Section
from colsurf.summary import load_tables
from colsurf.summary.text import Table
from colsurf.surface.surface import Surface
from colsurf.verdict.result import Result

_LISTED = 1000  # rows of a table in an appendix. A longer one goes to a file beside the page,
_WORST = 200  # and the appendix has only so many of its rows.
_BANDS = (0.5, 0.8, 0.9, 1.0, 1.1)  # of the ratio, in which those rows are counted


class Beside(NamedTuple):
    """Where the tables go that are too long for a page."""

    loads: Path
    service: Path

    @classmethod
    def page(cls, path: PathLike) -> "Beside":
        return cls(Path(f"{as_path(path)}.loads.csv"), Path(f"{as_path(path)}.service.csv"))


def write_report(
    section: Section | Surface | Member,
    loads: pd.DataFrame,
    path: PathLike,
    *,
    method: str = "radial",
    min_eccentricity: bool = False,
    sustained: float | None = None,
    storey: Mapping[str, Any] | None = None,
    title: TitleBlock | None = None,
) -> pd.DataFrame:
    """Check loads, and write the calculation as one HTML page.

    Args:
        section: A section, its surface, or a `Member`.
        loads: The loads, as for `Surface.check` or `Member.check`. If they come from `combine_loads`, the
            report shows their service loads too.
        path: The .html file. A table of more than 1,000 rows is written beside it, in a file whose name ends
            in .loads.csv or .service.csv.
        method: How a section's ratio is measured, as for `Surface.check`.
        min_eccentricity: Whether to apply the code's minimum eccentricity to a section's loads.
        sustained: For a member, the sustained load ratio, as for `Member.check`.
        storey: For a sway member, the storey's data, as for `Member.check`.
        title: The title block.

    Returns:
        The results, with every load solved exactly.

    >>> loads = colsurf.read_loads("data/loads.csv", "SI")
    >>> bool(write_report(surface, loads, "c1.html").ok.all())
    True
    """
    if not isinstance(loads, pd.DataFrame) or loads.empty:
        raise InputError("a report needs a table with at least one load, as from read_loads")
    options = Options(
        method=method, exact="auto", min_eccentricity=min_eccentricity, sustained=sustained, storey=storey
    )
    result = report_on(section, Loads.of(loads), options, path, title)
    result.announce()
    return result.to_frame()


def report_on(
    given: Section | Surface | Member,
    loads: Loads,
    options: Options,
    path: PathLike,
    title: TitleBlock | None,
) -> Result:
    beside = Beside.page(path)
    calculation = Calculation.of(subject_of(given, options), surface_of(given), loads)
    result = calculation.result
    name = calculation.section.name
    every_bar = calculation.every_bar()
    appendices = {
        "All loads, worst first": list(_all_loads(calculation, beside.loads)),
        "All service loads and combinations": list(_all_service(calculation, beside.service)),
        "Every bar, under the governing load": [every_bar] if every_bar else [],
        "Outline, properties and control points": list(calculation.properties()),
    }
    content = {
        "heading": f"{name or 'Column'}: strength check",
        "title": title_of(title, name, result.source),
        "calculation": calculation,
        "notes": notes_of(result),
        "appendices": {heading: blocks for heading, blocks in appendices.items() if blocks},
    }
    write_page(path, "report.html", **content)
    if len(result) > _LISTED:
        write_results(calculation.ranked.to_frame(), beside.loads)
    combined = result.source.service
    if combined is not None and len(combined.cases) > _LISTED:
        write_results(Loads(combined.cases, Source(units=result.units)).to_frame(), beside.service)
    return result


def _all_loads(calculation: Calculation, file: Path) -> Iterator[Block]:
    ranked = calculation.ranked
    if len(ranked) <= FEW:
        return
    if len(ranked) > _LISTED:
        counts = np.bincount(np.searchsorted(_BANDS, ranked.ratio), minlength=len(_BANDS) + 1)
        header = ["ratio", *(f"to {edge:.1f}" for edge in _BANDS), f"over {_BANDS[-1]}"]
        yield Table(header, [["loads", *(f"{count:,}" for count in counts)]])
        yield f"The worst {_WORST} of {len(ranked):,} loads follow, and all are in {file.name}."
        ranked = ranked.take(slice(_WORST))
    yield from calculation.loads(ranked)
    if calculation.member:
        yield from calculation.slenderness_of(ranked)


def _all_service(calculation: Calculation, file: Path) -> Iterator[Block]:
    combined = calculation.result.source.service
    if combined is None:
        return
    if len(combined.cases) > _LISTED:
        yield f"The service loads are in {file.name}."
    elif len(calculation.cases_shown) < len(combined.cases):
        yield load_tables.service_loads(combined.cases, calculation.units)
    if len(combined.factors) > FEW:
        yield load_tables.combinations(combined.factors)
