"""A table as a block of text cells under a header."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from colsurf import limits
from colsurf.arrays import Array
from colsurf.io.tables.headings import clean

TEXT = np.dtypes.StringDType()  # 16 bytes a cell, against 60 or more for Python's strings
HEAD = 200  # rows searched for a header
_BATCH = 500  # rows packed at a time; few, as each is padded to the widest

IsHeader = Callable[[Sequence[Any]], bool]
Row = tuple[int, list[Any]]  # its number in the file, and its cells


class Table(NamedTuple):
    """`header` is empty if none was found, and then `above` is how the sheet begins."""

    name: str  # of the sheet or the printed table
    above: list[Row]
    header: list[Any]
    numbers: Array  # of the rows in the file
    columns: list[Array]  # text, where an empty cell is ""
    typed: list[Array]  # in a workbook, which cells held a number and not text
    separator: str  # "" in a workbook, " " in aligned text
    grouped: bool = True  # whether its numbers may have thousands marks
    rest: Callable[[], "Table"] | None = None  # if these are only its first rows: reads the whole, with care

    @property
    def titles(self) -> list[str]:
        """The text of each row above the header that has any."""
        lines = [" ".join(filter(None, map(clean, row))) for _, row in self.above]
        return [line for line in lines if line]

    def take(self, which: Array | slice) -> "Table":
        columns = [each[which] for each in self.columns]
        typed = [each[which] for each in self.typed]
        return self._replace(numbers=self.numbers[which], columns=columns, typed=typed)

    def row(self, position: int) -> list[str]:
        return [clean(column[position]) for column in self.columns]


def under_header(name: str, rows: Iterable[Row], separator: str, is_header: IsHeader) -> Table:
    rows = iter(rows)
    head = list(islice(rows, HEAD))
    at = next((k for k, (_, cells) in enumerate(head) if is_header(cells)), None)
    if at is None:
        return packed(name, head, [], [], separator)
    _, header = head[at]
    return packed(name, head[:at], header, chain(head[at + 1 :], rows), separator)


def packed(name: str, above: list[Row], header: list[Any], rows: Iterable[Row], separator: str) -> Table:
    """Rows of any length as columns, without those that are blank."""
    numbers: list[Array] = [np.empty(0, dtype=int)]
    blocks: list[Array] = [np.empty((0, len(header)), TEXT)]
    typed: list[Array] = [np.empty((0, 0), bool)]
    count = 0
    width = len(header)
    for batch in _batches(rows):
        number, cells = zip(*batch, strict=True)
        lengths = set(map(len, cells))
        count = count + len(cells)
        width = max(width, *lengths)
        limits.at_most(limits.TABLE_COLUMNS, width, "columns")
        limits.at_most(limits.TABLE_ROWS, count - HEAD, "rows")  # a units row or a note is no load
        limits.at_most(limits.TABLE_CELLS, count * width, "cells")
        if lengths != {width}:
            cells = tuple(_padded(row, width) for row in cells)
        block = np.array(cells, dtype=object).reshape(len(cells), width).astype(TEXT)
        filled = (np.strings.str_len(block) > 0).any(axis=1)
        numbers.append(np.array(number)[filled])
        blocks.append(block[filled])
        if not separator:
            typed.append(np.array([[type(cell) in (int, float) for cell in row] for row in cells])[filled])
    return Table(
        name=name,
        above=above,
        header=_padded(header, width) if header else [],
        numbers=np.concatenate(numbers),
        columns=_by_column(blocks, width),
        typed=[] if separator else _by_column(typed, width),
        separator=separator,
    )


def _padded(row: list[Any], width: int) -> list[Any]:
    missing = width - len(row)
    return row + missing * [""]


def _batches(rows: Iterable[Row]) -> Iterator[list[Row]]:
    rows = ((number, cells) for number, cells in rows if cells)
    while batch := list(islice(rows, _BATCH)):
        yield batch


def _by_column(blocks: list[Array], width: int) -> list[Array]:
    """Empties `blocks` as it goes, so that the table is never held twice."""
    end = sum(map(len, blocks))
    columns = [np.zeros(end, blocks[0].dtype) for _ in range(width)]
    while blocks:
        block = blocks.pop()
        for column, cells in zip(columns, block.T, strict=False):
            column[end - len(block) : end] = cells
        end -= len(block)
    return columns


def mapped(column: Array, change: Callable[[str], Any]) -> Array:
    """`change` applied once to each distinct cell."""
    codes, distinct = pd.factorize(column.astype(object, copy=False))
    return np.array([change(cell) for cell in distinct], dtype=object)[codes]
