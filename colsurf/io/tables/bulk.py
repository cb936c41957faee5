"""A long table that a program wrote needs no care cell by cell, so pandas can read it all at once.

Anything out of the ordinary gives None, and the table is then read the careful way.
"""

import codecs
import csv
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from colsurf import limits
from colsurf.arrays import Array
from colsurf.files import count_text, guess_encoding
from colsurf.io.tables.cells import Table

_BYTE_FOR_BYTE = ("utf-8", "utf-8-sig", "cp1252", "iso8859-1", "ascii")
_UNUSUAL = b'"\0\x1a'  # quotes change how lines are split, and the others can end a file
_PANDAS = tuple(int(number) for number in pd.__version__.split(".")[:2])
# From 3.1 pandas rounds every number as Python does. Before, it had to be asked to.
_EXACTLY = {"float_precision": "round_trip"} if _PANDAS < (3, 1) else {}


def whole(
    path: Path, encoding: str | None, head: Table, numbers: Sequence[int], texts: Sequence[int], mark: str
) -> tuple[Table, Array] | None:
    """From the first row of `head` to the file's end: a table of the `texts` columns, and the `numbers`."""
    encoding = encoding or guess_encoding(path)
    width = len(head.header)
    first = int(head.numbers[0])
    if codecs.lookup(encoding).name not in _BYTE_FOR_BYTE:
        return None
    if head.separator in (" ", mark) or not head.header[-1]:
        return None
    *above, body = path.read_bytes().split(b"\n", first - 1)
    body = body.rstrip(b"\r\n")
    # pandas must count the lines above the table as we did.
    if any(line.count(b'"') % 2 or b"\r" in line[:-1] for line in above):
        return None
    count = _rows(body, head.separator, width)
    if not count:
        return None
    has_spaces = b" " in body
    del body
    wanted = [*numbers, *texts]
    try:
        # From 3.1, pandas reads on all cores if it is given a file's path and is asked for every column.
        found = pd.read_csv(
            path.absolute(),
            compression=None,
            skiprows=first - 1,
            quoting=csv.QUOTE_NONE,  # or a quote in a title could change how many lines are skipped
            sep=head.separator,
            header=None,
            usecols=wanted if len(wanted) < width else None,
            dtype=dict.fromkeys(texts, object) | dict.fromkeys(numbers, float),
            decimal=mark,
            encoding=encoding.removesuffix("-sig"),
            na_filter=False,
            skipinitialspace=has_spaces,  # to look for them slows pandas by half
            **_EXACTLY,
        )
    except ValueError:
        return None
    values = np.array([found.pop(k) for k in numbers]).T  # each column stays in one piece, for speed
    if len(found) != count or not np.isfinite(values).all():
        return None
    columns = [found[k].to_numpy() if k in texts else np.empty(0, object) for k in range(width)]
    return head._replace(numbers=first + np.arange(count), columns=columns), values


def _rows(body: bytes, separator: str, width: int) -> int:
    """How many, if each line has just `width` plain cells; or else 0."""
    if count_text(body, "true") or count_text(body, "false"):  # pandas would take those for numbers
        return 0
    if b"\r" in body and body.count(b"\r") != body.count(b"\r\n"):
        return 0
    # With the cells' contents taken out, every line must be the same row of separators. An unusual byte is
    # left in, and so spoils that.
    marks = separator.encode() + b"\n" + _UNUSUAL
    all_but_marks = bytes(code for code in range(256) if code not in marks)
    skeleton = body.translate(None, all_but_marks) + b"\n"
    line = separator.encode() * (width - 1) + b"\n"
    count = len(skeleton) // len(line)
    if skeleton != line * count or count > limits.TABLE_ROWS or count * width > limits.TABLE_CELLS:
        return 0
    return count
