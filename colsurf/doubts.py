"""Doubts and notes. A doubt is a warning that could change a verdict, and a note cannot change one."""

import copy
import re
from collections.abc import Iterable, Mapping
from typing import Any, Self

import numpy as np

from colsurf.errors import warn


class Doubt(str):
    """A sentence that gives a `cause` and then how to fix it (`mend`), with a `kind` for programs to match.

    It is text so that it can stand in `attrs`, and be saved by whatever saves those.

    >>> doubt = Doubt("units", "the table states no units", "give them")
    >>> doubt.kind, str(doubt)
    ('units', 'the table states no units; give them')
    """

    kind: str
    cause: str
    mend: str

    def __new__(cls, kind: str, cause: str, mend: str) -> Self:
        doubt = super().__new__(cls, f"{cause}; {mend}")
        doubt.kind = kind
        doubt.cause = cause
        doubt.mend = mend
        return doubt

    def __getnewargs__(self) -> tuple[str, str, str]:  # type: ignore[override]
        return self.kind, self.cause, self.mend

    def __deepcopy__(self, memo: Any) -> Self:
        return copy.copy(self)  # pandas copies `attrs` at every step, and nothing within a doubt changes

    def at(self, place: object) -> "Doubt":
        """The same doubt, with a file's or a section's name in front."""
        return Doubt(self.kind, f"{place}: {self.cause}", self.mend)

    def to_dict(self) -> dict[str, str]:
        return {"kind": self.kind, "cause": self.cause, "mend": self.mend}


class Note(str):
    """A `fact` about how the input was read, and any `advice` on how to have it read in another way.

    Its `kind` is "reading", or "left out" for input that was skipped.

    >>> str(Note("left out", "mode shapes are left out", "export only the combinations"))
    'mode shapes are left out; export only the combinations'
    """

    kind: str
    fact: str
    advice: str

    def __new__(cls, kind: str, fact: str, advice: str = "") -> Self:
        note = super().__new__(cls, f"{fact}; {advice}" if advice else fact)
        note.kind = kind
        note.fact = fact
        note.advice = advice
        return note

    def __getnewargs__(self) -> tuple[str, str, str]:  # type: ignore[override]
        return self.kind, self.fact, self.advice

    def __deepcopy__(self, memo: Any) -> Self:
        return self


def as_note(text: str) -> Note:
    return text if isinstance(text, Note) else Note("reading", text)


def announced(doubts: Iterable[Doubt]) -> list[Doubt]:
    """Warn of doubts where they arise. From then on they travel as data alone."""
    found = list(dict.fromkeys(doubts))
    for doubt in found:
        warn(doubt)
    return found


def as_text(doubts: Iterable[Doubt]) -> list[str]:
    """For a Dataset's `attrs`, which netCDF saves only if they are plain strings."""
    return [f"[{each.kind}] {each}" for each in doubts]


def carried(attrs: Mapping[str, Any]) -> list[Doubt]:
    """The doubts in a result's `attrs`, including any that were saved as plain text."""
    saved = np.array(attrs.get("doubts", []), object).ravel()  # netCDF gives a list of one back as a string
    return [each if isinstance(each, Doubt) else _parsed(each) for each in saved]


def _parsed(text: str) -> Doubt:
    """The inverse of `as_text`."""
    kind = "other"
    if re.match(r"\[[a-z ]+\] ", text):
        kind, text = text[1:].split("] ", 1)
    cause, _, fix = text.rpartition("; ")
    return Doubt(kind, cause, fix)
