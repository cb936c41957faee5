"""The tables of a text file: split by a separator, or aligned with spaces."""

import csv
import re
from collections.abc import Iterator
from itertools import chain, groupby, islice, pairwise, repeat
from pathlib import Path

from colsurf import limits
from colsurf.errors import InputError
from colsurf.files import blocks, count_text
from colsurf.io.tables.cells import HEAD, IsHeader, Row, Table, packed, under_header
from colsurf.io.tables.headings import heading

_TITLE = re.compile(r'(?i)[ \t]*"?table:[ \t]*(.*)')
_SEPARATORS = "\t;,|"


def tables(lines: Iterator[str], is_header: IsHeader) -> list[Table]:
    """One for each "Table:" of a program's printout, or else one for the whole text."""
    found = [_table(*part, is_header) for part in titled_parts(lines)]
    return found if len(found) > 1 else [table._replace(name="") for table in found]


def titled_parts(lines: Iterator[str]) -> Iterator[tuple[str, int, Iterator[str]]]:
    """Name, first line's number and lines of each part. Whatever precedes the first title goes with it."""
    head = list(islice(lines, HEAD))
    opening = next((k for k, line in enumerate(head, 1) if _TITLE.match(line)), 0)
    part = (_name(head[opening - 1]) if opening else "", 1)
    number = 0

    def part_of(line: str) -> tuple[str, int]:
        nonlocal part, number
        number += 1
        if ":" in line and number > opening and _TITLE.match(line):
            part = _name(line), number
        return part

    return ((name, first, group) for (name, first), group in groupby(chain(head, lines), part_of))


def has_second_title(path: Path, encoding: str | None, head: list[str]) -> bool:
    """Whether the file may have a "Table:" beyond any in its `head`. In UTF-16 that cannot be ruled out."""
    if re.match(r"(?i)utf.?(16|32)", encoding or "") or b"\0" in next(blocks(path)):
        return True
    expected = 1 if any(map(_TITLE.match, head)) else 0
    return count_text(path.read_bytes(), "table:") > expected


def _name(title: str) -> str:
    return title.partition(":")[2].strip('",;| \t\n')


def _table(name: str, first: int, lines: Iterator[str], is_header: IsHeader) -> Table:
    head = list(islice(lines, HEAD))
    try:
        for separator in _SEPARATORS:
            trial = csv.reader(_narrow(iter(head), separator), delimiter=separator, skipinitialspace=True)
            if any(len(row) > 1 and is_header(row) for row in trial):
                return under_header(name, split(chain(head, lines), first, separator), separator, is_header)
    except csv.Error as error:
        raise InputError(f"cannot split the text into cells ({error}); look for a stray quote mark") from None
    for at, line in enumerate(_plain(each) for each in head):
        spans = _heading_spans(line)
        header = [line[start:end] for start, end in spans]
        if is_header(header):
            above = [(number, title.split()) for number, title in enumerate(head[:at], first)]
            body = map(_aligned, map(_plain, chain(head[at + 1 :], lines)), repeat(spans))
            return packed(name, above, header, enumerate(body, first + at + 1), " ")
    rows = [
        (number, re.split(r"[\t;,|]|\s\s+", line[:5000].strip())) for number, line in enumerate(head, first)
    ]
    return packed(name, rows, [], [], " ")


def split(lines: Iterator[str], first: int, separator: str) -> Iterator[Row]:
    reader = csv.reader(_narrow(lines, separator), delimiter=separator, skipinitialspace=True)
    swallowed = re.compile(rf"{re.escape(separator)}\s*-?\d.*\n")
    read = 0
    for number, row in enumerate(reader, first):
        # A quote mark that is never closed would swallow the rows after it.
        if reader.line_num > read + 1 and any(map(swallowed.search, row)):
            raise InputError(f"row {number}: a quote mark is not closed; close or remove it")
        read = reader.line_num
        yield number, row


def _narrow(lines: Iterator[str], separator: str) -> Iterator[str]:
    """Refuse an absurdly wide line before it is split."""
    for line in lines:
        if len(line) > limits.TABLE_COLUMNS:
            line = line.rstrip(f"{separator}\n") + "\n"
            limits.at_most(limits.TABLE_COLUMNS, line.count(separator), "columns")
        yield line


def _plain(line: str) -> str:
    return line.rstrip("\n").expandtabs()


def _heading_spans(line: str) -> list[tuple[int, int]]:
    """Where each heading stands. A word keeps its unit, and a known heading may be of two words."""
    spans: list[tuple[int, int]] = []
    for word in re.finditer(r"[^\s(\[]+(?: ?[(\[][^)\]]*[)\]])?", line[:5000]):
        if spans:
            start, end = spans[-1]
            if word.start() == end + 1 and _is_one_heading(line[start : word.end()]):
                spans[-1] = start, word.end()
                continue
        spans.append(word.span())
    return spans


def _is_one_heading(two_words: str) -> bool:
    """Whether two words are one heading, as "Load case" is.

    "P d" would read as the axial load Pd, but is more likely two columns.
    """
    joined = heading(two_words)
    if joined.role == "P":
        return len(joined.key) > 2 or bool(joined.unit)
    return joined.role is not None


def _aligned(line: str, header: list[tuple[int, int]]) -> list[str]:
    """A line as cells. The first of three ways that fits is taken."""
    # 1. Each value ends where its heading does.
    ends = [0, *(end for _, end in header)]
    flush = [line[start:end].ljust(end - start) for start, end in pairwise(ends)]
    ends_short = any(cell.strip() and cell[-1] == " " for cell in flush)
    runs_on = any(cell[0] != " " for cell in flush[1:]) or line[ends[-1] :].strip()
    if not (ends_short or runs_on):
        return [cell.strip() for cell in flush]

    # 2. The gaps give as many cells as there are headings.
    for cells in (re.split(r"\s{2,}", line.strip()), line.split()):
        if len(cells) == len(header):
            return cells
    if "  " not in line.rstrip():  # it is not aligned at all, so it is numbers in a row, or a sentence
        ends_in_numbers = re.search(r"\d\s+[-+−]?[\d.,eE+-]+\s*$", line)
        return line.split() if ends_in_numbers else [line]

    # 3. Each word goes to the nearest heading.
    cells = [""] * len(header)
    for word in re.finditer(r"\S+", line):
        distances = [max(start - word.end(), word.start() - end) for start, end in header]
        k = distances.index(min(distances))
        cells[k] = f"{cells[k]}  {word[0]}".strip()  # two spaces, so that two numbers never read as one
    return cells
