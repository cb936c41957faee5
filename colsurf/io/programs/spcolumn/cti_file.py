"""A .cti file as named parts of numbers."""

import re

import numpy as np

from colsurf import limits
from colsurf.arrays import Array
from colsurf.errors import InputError
from colsurf.files import PathLike, read_text

_CODES = {
    0: "ACI 318-02", 2: "ACI 318-05", 4: "ACI 318-08", 5: "ACI 318-11", 6: "ACI 318-14", 8: "ACI 318-19",
    7: "CSA A23.3-14", 9: "CSA A23.3-19",
}  # fmt: skip
# Position in [User Options] → what it is, the values that we can honour, and the mend.
_OPTIONS = {
    1: ("design mode", {0}, "save it in investigation mode, or use `colsurf design`"),
    2: ("an unknown unit system", {0, 1}, "it must be 0 (US) or 1 (SI)"),
    3: ("a design code that colsurf does not have", set(_CODES), "choose ACI 318 or CSA A23.3-14 or -19"),
    6: ("an unknown setting of slenderness", {0, 1}, "it must be 0 or 1"),
    9: ("an unknown kind of section", {0, 1, 2}, "it must be 0, 1 or 2"),
    11: ("an architectural column", {0, 2}, "colsurf does not scale the concrete: make it structural"),
    12: ("an unknown confinement", {0, 1, 2}, "it must be 0, 1 or 2"),
}


class Parts:
    def __init__(self, path: PathLike) -> None:
        self.parts: dict[str, list[tuple[int, str]]] = {}
        lines: list[tuple[int, str]] = []
        for number, line in enumerate(read_text(path, limits.SECTION_FILE_BYTES).split("\n"), 1):
            if title := re.fullmatch(r"\s*\[(.+)\]\s*", line):
                if title[1].strip().lower() in self.parts:
                    raise InputError(f"line {number}: [{title[1]}] appears twice; keep one")
                lines = self.parts[title[1].strip().lower()] = []
            elif line.strip() and not line.lstrip().startswith("#"):
                lines.append((number, line.strip()))
        self.options = dict(enumerate(self.values("User Options", 13), 1))
        for position, (what, allowed, mend) in _OPTIONS.items():
            if self.options[position] not in allowed:
                got = f"value {position} is {self.options[position]:g}"
                raise InputError(f"[User Options] asks for {what} ({got}); {mend}")
        self.units = "SI" if self.options[2] else "US"
        self.code = _CODES[int(self.options[3])]

    def rows(self, part: str) -> list[list[float]]:
        rows = []
        for number, line in self.parts.get(part.lower(), []):
            try:
                rows.append([float(cell) for cell in line.rstrip(", ").split(",")])
            except ValueError:
                rows.append([np.nan])
            if not np.isfinite(rows[-1]).all():
                raise InputError(f"line {number}, in [{part}]: {line[:60]!r} is not numbers between commas")
        return rows

    def values(self, part: str, least: int) -> list[float]:
        values = [value for row in self.rows(part) for value in row]
        if len(values) < least:
            raise InputError(f"[{part}] needs at least {least} values and has {len(values)}; save it again")
        return values

    def counted(self, part: str, width: int) -> Array:
        """A count, then as many rows."""
        count, *rows = self.rows(part) or [[0]]
        if count != [len(rows)] or any(len(row) != width for row in rows):
            raise InputError(f"[{part}] must be a count and then that many lines of {width} values")
        return np.array(rows).reshape(-1, width)

    def rings(self, part: str) -> list[list[list[float]]]:
        """Counted lists of points. From version 10 the number of lists comes first."""
        rows = self.rows(part)
        starts = [k for k, row in enumerate(rows) if len(row) == 1]
        lists = [
            (rows[a][0], rows[a + 1 : b]) for a, b in zip(starts, [*starts[1:], len(rows)], strict=False)
        ]
        if len(lists) > 1 and lists[0] == (len(lists) - 1, []):
            lists = lists[1:]
        if (rows and starts[:1] != [0]) or any(count != len(points) for count, points in lists):
            raise InputError(f"[{part}]: a count does not match the points that follow it; correct it")
        return [points for _, points in lists if points]
