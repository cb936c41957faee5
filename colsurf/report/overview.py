"""What every page about a whole building has: its verdict, its basis, and its picture of the ratios."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from colsurf.arrays import chunks
from colsurf.building.batch_result import FAILED, PASSED, UNCHECKED, BatchResult
from colsurf.building.schedule import Schedule, schedule_of
from colsurf.design.cage import cage_of
from colsurf.doubts import Note
from colsurf.names import text_column
from colsurf.report.calculation import notes_of
from colsurf.summary import verdict as sentences
from colsurf.summary.text import Table, ratio_text

_BANDS = (0.5, 0.7, 0.85, 0.95, 1)  # of the ratio, each a darker shade
# So many members fit across a page: with only their ratios, and with more lines of text.
_RATIOS_ACROSS = 14
_TEXTS_ACROSS = 8


class Cell(NamedTuple):
    shade: str  # its class in the style sheet
    lines: list[str]
    ratio: str


class Grid(NamedTuple):
    members: list[str]
    storeys: list[tuple[str, list[Cell | None]]]


@dataclass(frozen=True, eq=False)
class Overview:
    batch: BatchResult

    @cached_property
    def schedule(self) -> Schedule:
        return schedule_of(self.batch)

    @property
    def name(self) -> str:
        model = self.batch.plan.model
        return Path(model.source).stem if model else "Building"

    @property
    def is_design(self) -> bool:
        return self.batch.replaced is not None

    @property
    def codes(self) -> str:
        return ", ".join(dict.fromkeys(section.code.name for section in self.batch.sections.values()))

    @property
    def is_clean(self) -> bool:
        return self.batch.worst.passes and not self.batch.detailing

    @property
    def verdict(self) -> str:
        said = [sentences.verdict(self.batch.worst, "member"), *sentences.governing(self.batch.worst)]
        if self.is_design:
            said.insert(1, sentences.OF_A_DESIGN)
        return " ".join(sentence.removesuffix(".") + "." for sentence in said)

    @property
    def notes(self) -> list[Note]:
        return notes_of(self.batch.worst)

    def basis(self) -> list[str]:
        worst = self.batch.worst
        unchecked = "Shear, torsion and confinement are not checked."
        return [*sentences.basis(worst), *worst.findings.omitted, unchecked]

    def replaced_bars(self) -> Table:
        """A table of the bars that a design replaced."""
        designed = self.batch.sections
        rows = []
        for name, before in (self.batch.replaced or {}).items():
            given = cage_of(before).bars if before else "none"
            rows.append([name, given, cage_of(designed[name]).bars if name in designed else "none pass"])
        return Table(["section", "bars as given", "bars as designed"], rows, 3)

    def grids(self, lines: tuple[str, ...] = ()) -> Iterator[Grid]:
        """The ratios by member and storey, under those of the schedule's columns that `lines` names."""
        members = self.schedule.members
        texts = {name: text_column(members[name]) for name in lines}
        cells = [
            _cell(status, ratio, [texts[name][at] for name in lines])
            for at, status, ratio in members[["status", "ratio"]].itertuples()
        ]
        # Where the loads put one member on two sections, the worse shows.
        worst_first = np.lexsort([-members["ratio"], members["status"] == PASSED])
        grid = self.schedule.grid(pd.Series(cells, members.index, dtype=object).iloc[worst_first])
        for part in chunks(grid.shape[1], _TEXTS_ACROSS if lines else _RATIOS_ACROSS):
            some = grid.iloc[:, part]
            storeys = []
            for storey, *row in some.itertuples():
                storeys.append((storey, [each if isinstance(each, Cell) else None for each in row]))
            yield Grid(list(some.columns), storeys)

    @property
    def shades(self) -> dict[str, str]:
        """The key to those grids."""
        return {f"r{k}": f"to {edge:g}" for k, edge in enumerate(_BANDS)} | {"over": "over 1"}


def _cell(status: str, ratio: float, lines: list[str]) -> Cell:
    if status == UNCHECKED:
        return Cell("none", lines, "not checked")
    if status == FAILED:
        return Cell("over", lines, f"{ratio_text(ratio)} FAIL")
    return Cell(f"r{np.searchsorted(_BANDS, ratio)}", lines, ratio_text(ratio))
