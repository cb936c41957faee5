"""Which members or storeys a cell of an assignment names: one, a list, a range or a pattern."""

import fnmatch
import re
from collections.abc import Sequence
from typing import NamedTuple

from colsurf.names import fold

_BETWEEN = re.compile(r"\s*(?:\.{2,3}|…|:|[-–—])\s*|\s+to\s+", re.I)
_NUMBERED = re.compile(r"(.*?)(\d+)(\D*)")
# Two marks that no name can equal. The names that a pattern matches get SEVERAL added, and those of "*" get
# EVERY too. So "C*" is a wider set than "C1", even if C1 is the only name that it matches.
SEVERAL = "\0several"
EVERY = "\0every"


class Names:
    """The known names, folded. `in_order` says that a range may run from one of them to another."""

    def __init__(self, known: Sequence[str], *, in_order: bool) -> None:
        self.known = {name: k for k, name in enumerate(dict.fromkeys(known))}
        self.in_order = in_order

    def named_by(self, cell: str) -> frozenset[str]:
        """The known names that a cell refers to. A cell that is a known name always means that name alone.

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
        # A name may contain a dash of its own. So try each dash, and accept a range only if just one fits.
        ranges = []
        for between in _BETWEEN.finditer(text):
            names = self._range(fold(text[: between.start()]), fold(text[between.end() :]))
            if names:
                ranges.append(names)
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
        found = []
        for name in self.known:
            numbered = _Numbered.of(name)
            if numbered and numbered.is_like(start) and low <= numbered.number <= high:
                found.append(name)
        return found


class _Numbered(NamedTuple):
    """A name such as "l12a"."""

    before: str
    number: int
    after: str

    @classmethod
    def of(cls, name: str) -> "_Numbered | None":
        match = _NUMBERED.fullmatch(name)
        return cls(before=match[1], number=int(match[2]), after=match[3]) if match else None

    def is_like(self, other: "_Numbered") -> bool:
        return (self.before, self.after) == (other.before, other.after)
