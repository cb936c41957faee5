"""The title block, by which a calculation is signed and traced to its inputs."""

import datetime
import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from colsurf.errors import InputError, expect, within
from colsurf.files import PathLike, as_path, blocks
from colsurf.loads.source import Source
from colsurf.names import listing
from colsurf.summary.text import Table


@dataclass(frozen=True)
class TitleBlock:
    """The title block of a report. Any field that is left out becomes a blank to fill in by hand.

    Args:
        project: The project's name or number.
        member: The column or wall. The default is the section's name.
        engineer: Who made the calculation.
        checker: Who checks it.
        date: The date of the calculation. The default is today.
        files: The input files. The report lists them with their SHA-256 checksums.

    >>> title = TitleBlock(project="Office", files=["data/column.toml", "data/loads.csv"])
    >>> loads = colsurf.read_loads("data/loads.csv", "SI")
    >>> results = colsurf.write_report(section, loads, "c1.html", title=title)
    """

    project: str = ""
    member: str = ""
    engineer: str = ""
    checker: str = ""
    date: str | datetime.date | None = None
    files: Sequence[PathLike] = ()


class Title(NamedTuple):
    """A title block as it is printed."""

    project: str
    member: str
    date: str
    engineer: str
    checker: str
    files: Table


def title_of(title: TitleBlock | None, member: str, source: Source) -> Title:
    """`member` is what the page is of, unless the user says. Any filter on the loads is added to it."""
    title = TitleBlock() if title is None else title
    expect(title, TitleBlock, "title", 'a TitleBlock, such as TitleBlock(project="Office")')
    chosen = "; ".join(f"{column} {listing(names)}" for column, names in source.chosen.items())
    if chosen:
        member = f"{member}: only {chosen}" if member else f"only {chosen}"
    files = [title.files] if isinstance(title.files, str | Path) else title.files
    checksums = [[as_path(path).name, _checksum(as_path(path))] for path in files]
    return Title(
        project=title.project,
        member=title.member or member,
        date=str(title.date or datetime.date.today()),
        engineer=title.engineer,
        checker=title.checker,
        files=Table(["input file", "SHA-256"], checksums, 2),
    )


def _checksum(path: Path) -> str:
    with within(path):
        if not path.is_file():
            raise InputError("no such file for the title block; check the path")
    digest = hashlib.sha256()
    for block in blocks(path):
        digest.update(block)
    return digest.hexdigest()
