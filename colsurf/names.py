"""Users' names for members, storeys, sections and cases. They match whatever their case and spacing."""

import re
import unicodedata
from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np

from colsurf.arrays import Array
from colsurf.errors import InputError, unknown

if TYPE_CHECKING:
    import pandas as pd


def fold(name: object) -> str:
    """A name in the form that is compared. A spreadsheet may store the name 7 as the number 7.0.

    >>> fold("Level 1"), fold(7.0)
    ('level1', '7')
    """
    text = unicodedata.normalize("NFKC", str(name)).casefold()
    return re.sub(r"[\s\u200b-\u200f\ufeff]|(?<=\d)\.0$", "", text)


def folded(names: "pd.Series") -> Array:
    """`fold` for a whole column, where a missing name is empty."""
    codes, distinct = names.factorize()
    return np.array([*map(fold, distinct), ""], dtype=object)[codes]


def text_column(cells: "pd.Series") -> "pd.Series":
    """A column of Python strings, where a missing cell is empty."""
    import pandas as pd

    codes, distinct = cells.factorize()
    texts = np.array([*map(str, distinct), ""], dtype=object)
    return pd.Series(texts[codes], cells.index, dtype=object)


def find(kind: str, name: str, known: Iterable[str]) -> str:
    """`name` as `known` spells it."""
    known = list(known)
    alike = [name] if name in known else [each for each in known if fold(each) == fold(name)]
    if not alike:
        raise unknown(kind, name, known)
    if len(alike) > 1:
        raise InputError(f"the {kind} {name!r} could be {' or '.join(map(repr, alike))}; rename one")
    return alike[0]


def natural(name: object) -> list[str | int]:
    """A key under which C2 comes before C10."""
    parts = re.split(r"(\d+)", fold(name))
    return [int(part) if k % 2 else part for k, part in enumerate(parts)]


def member_at(member: object, storey: object) -> str:
    """Such as "C1 at L2". Either may be empty."""
    return " at ".join(name for name in (str(member), str(storey)) if name)


def listing(names: Iterable[object], maximum: int = 8) -> str:
    """The distinct names, for a message: "A, B and 12 more"."""
    distinct = [str(name) for name in dict.fromkeys(names)]
    shown = ", ".join(distinct[:maximum])
    if len(distinct) > maximum:
        return f"{shown} and {len(distinct) - maximum:,} more"
    return shown
