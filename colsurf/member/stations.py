"""From a table of loads to the forces along each member under each load."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from colsurf.arrays import Array, divide
from colsurf.doubts import Doubt
from colsurf.errors import InputError
from colsurf.loads.columns import (
    AXIAL_PARTS,
    LOAD,
    MOMENT_PARTS,
    forces_in,
    groups,
    moment_parts,
    numbers_in,
)
from colsurf.names import fold, listing, natural

ENDS = ("Mx_top", "Mx_bottom", "My_top", "My_bottom")
LABELS = ("name", "section", "member", "storey")  # the labels that are the same at every station of a load

_PART_COLUMNS = [f"{moment}_{part}" for part in MOMENT_PARTS for moment in (*LOAD[1:], *ENDS)]
_TOP = re.compile(r"top|head|upper|end|(end-?)?j(-?end)?|j\[\w+\]")
_BOTTOM = re.compile(r"bottom|bot|base|foot|lower|start|(end-?)?i(-?end)?|i\[\w+\]")
_NUMBER = re.compile(r"-?\d*\.?\d+(e[-+]?\d+)?")
_FAR = 1e30  # stands for the level of an end that is known by its name
_ENVELOPE = re.compile(r"(?i).*(\(P m(ax|in),|(\b|_)(max|min)\)?$|\(all\)$)")
# A load acts in the span if a moment there is this far off the straight line between the end moments, or this
# far beyond both end moments. Each is a fraction of the maximum moment. The first allows for stations whose
# positions are rounded, and the second only for the rounding of the moments themselves.
_OFF_THE_LINE = 0.02
_PAST_THE_ENDS = 1e-4


class Stations(NamedTuple):
    """The N rows of n loads, each load's together and from the bottom up."""

    rows: Array  # (N,): positions in the table
    start: Array  # (n,): where each load's rows begin
    height: Array  # (N,): from 0 at the bottom to 1 at the top
    envelope: Array  # (n,): whether its rows are not concurrent
    forces: Array  # (3, N)
    moment_parts: dict[str, Array]  # (2, N) each: those of MOMENT_PARTS that the loads give
    axial_parts: dict[str, Array]  # (N,) each: those of AXIAL_PARTS that the loads give
    member: Array  # (n,): a number that the loads of one member share

    @property
    def first_rows(self) -> Array:
        """For each load, the position of one of its rows in the table."""
        return self.rows[self.start]

    @property
    def ends(self) -> Array:
        """Which of the N rows are each load's top and bottom, (2, n)."""
        return np.array([np.append(self.start[1:], len(self.rows)) - 1, self.start])

    @property
    def load(self) -> Array:
        """The number of each row's load, (N,)."""
        return np.repeat(np.arange(len(self.start)), np.diff(self.start, append=len(self.rows)))

    @property
    def has_only_ends(self) -> bool:
        return len(self.rows) == 2 * len(self.start) and bool((np.diff(self.start) == 2).all())

    def over(self, reduce: np.ufunc, values: Array) -> Array:
        """Reduce the rows of each load to one value, with a function such as np.maximum."""
        if self.has_only_ends:  # the same, several times faster
            return reduce(values[..., ::2], values[..., 1::2])
        return reduce.reduceat(values, self.start, axis=-1)

    def is_loaded(self, moments: Array, rounding: Array) -> Array:
        """Whether each load's `moments` (2, N) show a load between the ends, beyond their `rounding` (n,)."""
        top_row, bottom_row = self.ends
        if self.has_only_ends and self.height[top_row].all():
            return np.zeros(len(self.start), dtype=bool)
        top = moments[:, top_row[self.load]]
        bottom = moments[:, bottom_row[self.load]]
        on_the_line = bottom + (top - bottom) * self.height
        within_the_ends = moments.clip(np.minimum(top, bottom), np.maximum(top, bottom))
        off = self.over(np.maximum, np.hypot(*(moments - on_the_line)))
        past = self.over(np.maximum, abs(moments - within_the_ends).max(0))
        maximum = self.over(np.maximum, np.hypot(*moments))
        is_off = off > np.maximum(_OFF_THE_LINE * maximum, rounding)
        is_past = past > np.maximum(_PAST_THE_ENDS * maximum, rounding)
        return is_off | is_past

    def without_sustained_parts(self) -> "Stations":
        """The stations without their sustained parts, for when one ratio is given for every load."""
        return self._replace(
            moment_parts={name: each for name, each in self.moment_parts.items() if name == "sway"},
            axial_parts={name: each for name, each in self.axial_parts.items() if name != "P_long_term"},
        )

    def blank_part(self) -> tuple[int, str] | None:
        """The position of a row that has forces but lacks one of their parts, and that part."""
        parts = {name: each[None] for name, each in self.axial_parts.items()}
        parts |= {f"Mx_{name} or My_{name}": each for name, each in self.moment_parts.items()}
        has_forces = np.isfinite(self.forces).all(0)
        for name, values in parts.items():
            is_blank = has_forces & ~np.isfinite(values).all(0)
            if is_blank.any():
                return int(self.rows[is_blank.argmax()]), name
        return None


def is_wide(table: pd.DataFrame) -> bool:
    """Whether each load's top and bottom moments stand side by side."""
    return not set(ENDS).isdisjoint(table.columns)


def has_end_moments(table: pd.DataFrame) -> bool:
    return is_wide(table) or ("station" in table and "name" in table)


def stations_of(table: pd.DataFrame) -> Stations:
    for name in map(str, table.columns):
        if re.match(r"(?i)m.{0,3}(top|bot|base)", name) and name not in (*ENDS, *_PART_COLUMNS):
            raise InputError(
                f"the loads' column {name!r} would be left out; name it one of {', '.join(ENDS)}"
            )
    return _side_by_side(table) if is_wide(table) else _paired(table)


def by_load(table: pd.DataFrame, stations: Stations) -> pd.DataFrame:
    """A row for each load, with its maximum P and its end moments."""
    if is_wide(table):
        return table.drop(columns="sustained", errors="ignore")  # the results have the one that was used
    labels = table[[name for name in LABELS if name in table]]
    end_moments = stations.forces[1:, stations.ends].reshape(len(ENDS), -1)
    loads = labels.iloc[stations.first_rows].reset_index(drop=True)
    loads = loads.assign(P=stations.over(np.maximum, stations.forces[0]))
    return loads.assign(**dict(zip(ENDS, end_moments, strict=True)))


def by_station(table: pd.DataFrame) -> pd.DataFrame:
    """A row for each end, from a row for each load."""
    stations = stations_of(table)
    columns = {
        "row": stations.rows,
        "station": np.where(stations.height == 1, "top", "bottom"),
        "Mx": stations.forces[1],
        "My": stations.forces[2],
    }
    for part, moments in stations.moment_parts.items():
        columns |= dict(zip(MOMENT_PARTS[part], moments, strict=True))
    if "name" not in table:
        columns["name"] = stations.rows + 1
    others = table.drop(columns=[name for name in table if name in ENDS or name in _PART_COLUMNS])
    return others.iloc[stations.rows].assign(**columns)


def unused_parts(table: pd.DataFrame) -> Iterator[Doubt]:
    """A doubt for each part of the moments that is not used, because some moment has no column for it.

    The sway part is not among these. The check raises that doubt itself, and only if the member sways.
    """
    moments = _moments_in(table)
    for part in ("sustained", "long_term"):
        given = [name for name in _PART_COLUMNS if name in table and name.endswith(part)]
        if given and part not in _complete_parts(table):
            cause = (
                f"{listing(given)} is not used, because that part is not given for each of {listing(moments)}"
            )
            yield Doubt("left out", cause, "give that part for every moment, or remove the column")


def _moments_in(table: pd.DataFrame) -> list[str]:
    return [name for name in (ENDS if is_wide(table) else LOAD[1:]) if name in table]


def _complete_parts(table: pd.DataFrame) -> list[str]:
    moments = _moments_in(table)
    return [part for part in MOMENT_PARTS if all(f"{moment}_{part}" in table for moment in moments)]


def _side_by_side(table: pd.DataFrame) -> Stations:
    for name in LOAD[1:]:
        if name in table:
            raise InputError(f"the loads have both {name} and end moments; keep one or the other")
    P = forces_in(table.assign(Mx=0.0, My=0.0))[0]
    count = len(P)

    def moments(suffix: str) -> Array:
        """Mx and My from the columns with that suffix, at the bottom and top of each load in turn, (2, N)."""
        found = np.zeros((2, count, 2))
        for axis, moment in enumerate(LOAD[1:]):
            bottom = f"{moment}_bottom{suffix}"
            top = f"{moment}_top{suffix}"
            if (top in table) != (bottom in table):
                raise InputError(f"the loads need both {top} and {bottom}; write 0 for a pinned end")
            if top in table:
                found[axis] = np.column_stack([numbers_in(table, bottom), numbers_in(table, top)])
        return found.reshape(2, -1)

    rows = np.arange(count).repeat(2)
    return Stations(
        rows=rows,
        start=np.arange(0, 2 * count, 2),
        height=np.tile([0.0, 1.0], count),
        envelope=_is_envelope(table),
        forces=np.vstack([P[rows], moments("")]),
        moment_parts={part: moments(f"_{part}") for part in _complete_parts(table)},
        axial_parts=_axial_parts(table, rows),
        member=_member_numbers(table),
    )


def _paired(table: pd.DataFrame) -> Stations:
    """From a table with a row for each station. A load that has only one row is the same at both ends."""
    forces = np.array(forces_in(table))
    if has_end_moments(table):
        load = groups(table, *LABELS, "row")
        level = _levels(table["station"], load)
    else:
        load = np.arange(len(table))
        level = np.zeros(len(table))
    rows = _in_order(load, level, forces)
    start = np.flatnonzero(np.diff(load[rows], prepend=-1))

    level = level[rows].clip(-_FAR, _FAR)
    bottom = np.minimum.reduceat(level, start)[load[rows]]
    top = np.maximum.reduceat(level, start)[load[rows]]
    parts = {
        part: np.array([numbers_in(table, Mx)[rows], numbers_in(table, My)[rows]])
        for part, (Mx, My) in moment_parts(table).items()
    }
    return Stations(
        rows=rows,
        start=start,
        height=divide(level - bottom, top - bottom),
        envelope=np.logical_or.reduceat(_is_envelope(table)[rows], start),
        forces=forces[:, rows],
        moment_parts=parts,
        axial_parts=_axial_parts(table, rows),
        member=_member_numbers(table)[rows[start]],
    )


def _levels(station: pd.Series, load: Array) -> Array:
    """The level of each row. Stations whose names give no level are evenly spaced, in order of name."""
    codes, names = station.factorize(use_na_sentinel=False)
    level = np.array([level_of(name) for name in names])[codes]
    is_unknown = np.isnan(level)
    if is_unknown.any():
        rank = np.argsort(sorted(range(len(names)), key=lambda k: natural(names[k])))
        by_name = pd.Series(rank[codes][is_unknown]).groupby(load[is_unknown])
        level[is_unknown] = by_name.rank(method="dense")
    return level


def _in_order(load: Array, level: Array, forces: Array) -> Array:
    """The rows by load and level. Ties are sorted by force, so that the table's order changes nothing."""
    rows = np.lexsort([level, load])
    has_same_load = load[rows[1:]] == load[rows[:-1]]
    has_same_level = level[rows[1:]] == level[rows[:-1]]
    is_tie = has_same_load & has_same_level
    return np.lexsort([*forces, level, load]) if is_tie.any() else rows


def level_of(station: object) -> float:
    """A number as it is, an end by its name as infinite, and anything else NaN.

    >>> level_of("1,5"), level_of("Top"), level_of("I-End"), level_of("mid")
    (1.5, inf, -inf, nan)
    """
    name = fold(station).replace(",", ".")
    if _NUMBER.fullmatch(name):
        return float(name)
    if _TOP.fullmatch(name):
        return np.inf
    return -np.inf if _BOTTOM.fullmatch(name) else np.nan


def _axial_parts(table: pd.DataFrame, rows: Array) -> dict[str, Array]:
    return {name: numbers_in(table, name)[rows] for name in AXIAL_PARTS if name in table}


def _member_numbers(table: pd.DataFrame) -> Array:
    return groups(table, "section", "member", "storey")


def _is_envelope(table: pd.DataFrame) -> Array:
    found = np.zeros(len(table), dtype=bool)
    for column in ("name", "step"):
        if column in table:
            codes, names = table[column].factorize(use_na_sentinel=False)
            found |= np.array([bool(_ENVELOPE.match(str(name))) for name in names.tolist()])[codes]
    return found
