"""A .cti file as named parts of numbers."""

import re
from typing import NamedTuple

import numpy as np

from colsurf import limits
from colsurf.arrays import Array
from colsurf.errors import InputError
from colsurf.files import PathLike, read_text

_CODES = {
    0: "ACI 318-02", 2: "ACI 318-05", 4: "ACI 318-08", 5: "ACI 318-11", 6: "ACI 318-14", 8: "ACI 318-19",
    7: "CSA A23.3-14", 9: "CSA A23.3-19",
}  # fmt: skip


# Position in [User Options] → what it is, the values that we can honour, and the fix.
_ALLOWED = {
    1: (
        "design mode",
        {0},
        "save it in investigation mode with trial bars, which `colsurf design` can then change",
    ),
    2: ("an unknown unit system", {0, 1}, "it must be 0 (US) or 1 (SI)"),
    3: ("a design code that colsurf does not have", set(_CODES), "choose ACI 318 or CSA A23.3-14 or -19"),
    6: ("an unknown setting of slenderness", {0, 1}, "it must be 0 or 1"),
    9: ("an unknown kind of section", {0, 1, 2}, "it must be 0, 1 or 2"),
    11: ("an architectural column", {0, 2}, "colsurf does not scale the concrete: make it structural"),
    12: ("an unknown confinement", {0, 1, 2}, "it must be 0, 1 or 2"),
}
BIAXIAL = 2  # of `Options.axis`
FACTORED, SERVICE = range(2)  # of `Options.loads`
ALL_SIDES_EQUAL, EQUAL_SPACING, SIDES_DIFFERENT, LISTED = range(4)  # of `Options.bar_layout`


class Options(NamedTuple):
    """What [User Options] says."""

    units: str
    code: str
    has_material_factors: bool  # as CSA has, in place of φ
    axis: float  # of the run: 0 for x, 1 for y, or BIAXIAL
    is_slender: bool
    shape: str  # "rectangle", "circle" or "irregular"
    bars_in_ring: bool  # where all sides are equal
    is_spiral: bool
    loads: float
    bar_layout: float
    cover_to_ties: bool


def _options(values: list[float]) -> Options:
    """Older files stop before positions 15 and 24."""
    at = dict(enumerate(values, 1))
    for position, (what, allowed, fix) in _ALLOWED.items():
        if at[position] not in allowed:
            raise InputError(f"[User Options] asks for {what} (value {position} is {at[position]:g}); {fix}")
    return Options(
        units="SI" if at[2] else "US",
        code=_CODES[int(at[3])],
        has_material_factors=at[3] in (7, 9),
        axis=at[4],
        is_slender=bool(at[6]),
        shape={0: "rectangle", 1: "circle", 2: "irregular"}[int(at[9])],
        bars_in_ring=at[10] == 1,
        is_spiral=at[12] == 1,
        loads=at[13],
        bar_layout=at.get(15, LISTED),
        cover_to_ties=at.get(24, 0) == 0,
    )


class Parts:
    def __init__(self, path: PathLike) -> None:
        self.parts: dict[str, list[tuple[int, str]]] = {}  # by title: the number and the text of each line
        lines: list[tuple[int, str]] = []
        for number, line in enumerate(read_text(path, limits.SECTION_FILE_BYTES).split("\n"), 1):
            title = re.fullmatch(r"\s*\[(.+)\]\s*", line)
            if title:
                name = title[1].strip().lower()
                if name in self.parts:
                    raise InputError(f"line {number}: [{title[1]}] appears twice; keep one")
                lines = []
                self.parts[name] = lines
            elif line.strip() and not line.lstrip().startswith("#"):
                lines.append((number, line.strip()))
        self.options = _options(self.values("User Options", 13))

    def rows(self, part: str) -> list[list[float]]:
        rows = []
        for number, line in self.parts.get(part.lower(), []):
            try:
                row = [float(cell) for cell in line.rstrip(", ").split(",")]
            except ValueError:
                row = [np.nan]
            if not np.isfinite(row).all():
                raise InputError(f"line {number}, in [{part}]: {line[:60]!r} is not numbers between commas")
            rows.append(row)
        return rows

    def values(self, part: str, minimum: int) -> list[float]:
        """All of a part's numbers, of which there must be at least so many."""
        values = [value for row in self.rows(part) for value in row]
        if len(values) < minimum:
            raise InputError(f"[{part}] needs at least {minimum} values and has {len(values)}; save it again")
        return values

    def counted(self, part: str, width: int) -> Array:
        """A count, then as many rows."""
        count, *rows = self.rows(part) or [[0]]
        if count != [len(rows)] or any(len(row) != width for row in rows):
            raise InputError(f"[{part}] must be a count and then that many lines of {width} values")
        return np.array(rows).reshape(-1, width)

    def rings(self, part: str) -> list[list[list[float]]]:
        """Counted lists of points."""
        mismatch = InputError(f"[{part}]: a count does not match the points that follow it; correct it")
        counts: list[float] = []
        lists: list[list[list[float]]] = []
        for row in self.rows(part):
            if len(row) == 1:
                counts.append(row[0])
                lists.append([])
            elif lists:
                lists[-1].append(row)
            else:
                raise mismatch
        if len(lists) > 1 and counts[0] == len(lists) - 1 and not lists[0]:
            counts[0] = 0  # from version 10, the number of lists comes first
        if counts != [len(points) for points in lists]:
            raise mismatch
        return [points for points in lists if points]
