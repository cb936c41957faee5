"""Which members or storeys a cell of an assignment names: one, a list, a range or a pattern."""

import fnmatch
import re
from collections.abc import Sequence
from typing import NamedTuple

from colsurf.names import fold

_BETWEEN = re.compile(r"\s*(?:\.{2,3}|…|:|[-–—])\s*|\s+to\s+", re.I)
_NUMBERED = re.compile(r"(.*?)(\d+)(\D*)")
# These widen a set by something that is no name, so a pattern is wider than the one name that it matches.
SEVERAL = "\0several"
EVERY = "\0every"


class Names:
    """The known names, folded. `in_order` says that a range may run from one of them to another."""

    def __init__(self, known: Sequence[str], *, in_order: bool) -> None:
        self.known = {name: k for k, name in enumerate(dict.fromkeys(known))}
        self.in_order = in_order

    def named_by(self, cell: str) -> frozenset[str]:
        """A name that is known always means itself.

        >>> sorted(Names(["l1", "l2", "l10", "roof"], in_order=False).named_by("L2 to L10, R*") - {SEVERAL})
        ['l10', 'l2', 'roof']
        """
        if fold(cell) in self.known and fold(cell):
            return frozenset([fold(cell)])
        if fold(cell) in ("", "*", "all"):
            return frozenset([*self.known, SEVERAL, EVERY])
        found = {name for part in re.split("[,;]", cell) for name in self._part(part)}
        return frozenset({SEVERAL, *found} if found else ())

    def strays(self, cell: str) -> list[str]:
        """The parts of a cell that name nothing."""
        if fold(cell) in ("", "*", "all") or fold(cell) in self.known:
            return []
        return [part.strip() for part in re.split("[,;]", cell) if part.strip() and not self._part(part)]

    def _part(self, text: str) -> list[str]:
        if fold(text) in self.known:
            return [fold(text)]
        if re.search(r"[*?]", text):
            return fnmatch.filter(self.known, fold(text).replace("[", "[[]"))
        # A name may hold a dash of its own, so try each, and take a range only if just one fits.
        halves = [(fold(text[: at.start()]), fold(text[at.end() :])) for at in _BETWEEN.finditer(text)]
        ranges = [found for first, last in halves if (found := self._range(first, last))]
        return ranges[0] if len(ranges) == 1 else []

    def _range(self, first: str, last: str) -> list[str]:
        start = _Numbered.of(first)
        if start and last.isdigit() and last not in self.known:  # as in "Story1-5"
            last = f"{start.before}{last}{start.after}"
        if self.in_order and first in self.known and last in self.known:
            low, high = sorted((self.known[first], self.known[last]))
            return list(self.known)[low : high + 1]

        end = _Numbered.of(last)
        if not (start and end and start.is_like(end)):
            return []
        low, high = sorted((start.number, end.number))
        numbered = {name: each for name in self.known if (each := _Numbered.of(name))}
        return [name for name, each in numbered.items() if each.is_like(start) and low <= each.number <= high]


class _Numbered(NamedTuple):
    """A name such as "l12a"."""

    before: str
    number: int
    after: str

    @classmethod
    def of(cls, name: str) -> "_Numbered | None":
        match = _NUMBERED.fullmatch(name)
        return cls(match[1], int(match[2]), match[3]) if match else None

    def is_like(self, other: "_Numbered") -> bool:
        return (self.before, self.after) == (other.before, other.after)
