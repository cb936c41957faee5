"""Service loads, arranged by place and by case.

Each case is a range: a middle and a half-width. An ordinary case has no width, a response spectrum no
middle, and an envelope both.
"""

import fnmatch
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from itertools import compress
from typing import NamedTuple

import numpy as np
import pandas as pd

from colsurf import limits
from colsurf.arrays import Array
from colsurf.errors import InputError, one_of
from colsurf.loads.cases import COMBINATION, KINDS, kind_of, named_like_combinations, without_step
from colsurf.loads.columns import first_of_each, groups, numbers_in, places, turned
from colsurf.loads.loads import Loads
from colsurf.names import fold, folded, text_column


class Ranges(NamedTuple):
    """The ranges of P, Mx and My in the axes that the loads were written in, (3, places, cases) each."""

    middle: Array
    half: Array

    def times(self, factor: Array) -> "Ranges":
        """`factor` is for each case, or for each place and case."""
        return Ranges(self.middle * factor, self.half * factor)


@dataclass(frozen=True, eq=False)
class Service:
    """A table of service loads, with the place and the case of each row."""

    loads: Loads
    kinds: dict[str, str | None]  # each case and its kind, in the order of the table
    names: set[str]  # every name that a case goes by, folded
    unsigned: set[str]  # the cases that have no middle
    ranged: set[str]  # the cases that have a width
    place: Array  # for each row, the number of its place
    case: Array  # for each row, the number of its case
    is_min: Array  # for each row, whether it is the Min row of an envelope

    @property
    def shape(self) -> tuple[int, int]:
        return self.place.max(initial=-1) + 1, len(self.kinds)

    @property
    def has_row(self) -> Array:
        """Whether the table has a row for each case at each place, (places, cases)."""
        found = np.zeros(self.shape, dtype=bool)
        found[self.place, self.case] = True
        return found

    def is_of(self, kinds: Iterable[str | None]) -> Array:
        """For each case, whether it is of one of those kinds."""
        return np.array([kind in set(kinds) for kind in self.kinds.values()], dtype=bool)

    def ranges(self, forces: Array) -> Ranges:
        """Arrange forces (3, rows) by place and case. A case that has no row at some place is zero there."""
        as_written = turned(forces, -self.loads.source.turn)
        upper = np.zeros((3, *self.shape))
        upper[:, self.place, self.case] = as_written
        lower = upper.copy()
        is_min = self.is_min
        upper[:, self.place[~is_min], self.case[~is_min]] = as_written[:, ~is_min]
        lower[:, self.place[is_min], self.case[is_min]] = as_written[:, is_min]
        is_unsigned = np.array([case in self.unsigned for case in self.kinds], dtype=bool)
        middle = np.where(is_unsigned, 0, (upper + lower) / 2)
        half = np.where(is_unsigned, np.maximum(abs(upper), abs(lower)), abs(upper - lower) / 2)
        return Ranges(middle, half)

    def values(self, column: str, worse: np.ufunc) -> Array:
        """A column as (places, cases), with NaN for a blank. `worse` chooses between a Max and a Min row."""
        found = np.full(self.shape, np.nan)
        worse.at(found, (self.place, self.case), numbers_in(self.loads.table, column))
        return found


def by_case(loads: Loads, told: Mapping[str, str], own_kinds: Mapping[str, str]) -> Service:
    """Arrange the loads. `told` are the user's kinds of cases, and `own_kinds` the standard's patterns."""
    table = loads.table
    step = _steps(table)
    is_min = step == "min"
    is_bound = is_min | (step == "max")
    names = _case_names(table)
    case = pd.factorize(folded(names))[0]
    cases = list(names.iloc[first_of_each(case)])
    place = places(table)
    limits.at_most(2 * limits.TABLE_ROWS, (place.max(initial=-1) + 1) * len(cases), "places times cases")

    is_repeated = pd.DataFrame({"place": place, "case": case, "is_min": is_min}).duplicated().to_numpy()
    if is_repeated.any():
        raise InputError(
            f"the case {names.iloc[is_repeated.argmax()]!r} appears twice in one place; "
            "give each row its own name, or tell them apart by a member, storey or station column"
        )

    # The steps of one case, such as "Wind 1" and "Wind 2", are a family, and can be given a kind together.
    families = list(table["case"].iloc[first_of_each(case)]) if "case" in table else cases
    kinds = _kinds(cases, families, told, own_kinds)

    has_min = np.bincount(case, is_min) > 0
    has_bound = np.bincount(case, is_bound) > 0
    unsigned = set(compress(cases, has_bound & ~has_min))  # a program writes only a spectrum's Max row
    unsigned |= {name for name in cases if kinds[name] == "RS" or fold(name).endswith("(rs)")}
    kinds |= {name: "E" for name in unsigned if kinds[name] in (None, "RS")}
    return Service(
        loads=loads,
        kinds=kinds,
        names=set(map(fold, cases + families)),
        unsigned=unsigned,
        ranged=unsigned | set(compress(cases, has_bound)),
        place=place,
        case=case,
        is_min=is_min,
    )


def _steps(table: pd.DataFrame) -> Array:
    return folded(table["step"]) if "step" in table else np.full(len(table), "")


def _case_names(table: pd.DataFrame) -> pd.Series:
    """The name of each row's case, without the Max or Min of an envelope."""
    names = text_column(table["name"]).reset_index(drop=True)
    is_bound = np.isin(_steps(table), ["max", "min"])
    stems = {name: without_step(name) for name in set(names[is_bound])}
    names[is_bound] = names[is_bound].map(stems)
    return names


def _kinds(
    cases: list[str], families: list[str], told: Mapping[str, str], own_kinds: Mapping[str, str]
) -> dict[str, str | None]:
    known = set(map(fold, cases + families))
    by_name = {}
    for name, kind in told.items():
        key = fold(name) if fold(name) in known else fold(without_step(str(name)))
        by_name[key] = one_of("kind of load", kind, [*KINDS, *own_kinds, COMBINATION])
    return {
        case: by_name.get(fold(case)) or by_name.get(fold(family)) or kind_of(case, own_kinds)
        for case, family in zip(cases, families, strict=True)
    }


def as_the_user_says(loads: Loads, cases: Iterable[str], combinations: Iterable[str]) -> Loads:
    """The loads, after the user has said which names are `cases` and which are `combinations`.

    The reader sets aside rows that are named like combinations. Those that the user calls cases are put back.
    Rows that the user calls combinations are removed; those names may contain the wildcards * and ?.
    """
    table = loads.table
    source = loads.source
    wanted = {fold(without_step(str(name))) for name in cases}
    patterns = [fold(name).replace("[", "[[]") for name in combinations]

    def is_named(rows: pd.DataFrame, names: Iterable[str]) -> Array:
        return np.any([np.isin(each, list(names)) for each in _all_names(rows)], axis=0)

    def is_combination(rows: pd.DataFrame) -> Array:
        names = set().union(*_all_names(rows))
        matching = {name for pattern in patterns for name in fnmatch.filter(names, pattern)}
        return is_named(rows, matching) & ~is_named(rows, wanted)

    if patterns:
        table = table[~is_combination(table)]
    if source.set_aside is None:
        return Loads(table, source)

    aside = source.set_aside.rows
    aside = aside[_is_still_there(aside, table) & ~is_combination(aside)]
    is_case = is_named(aside, wanted)
    if is_case.any():
        table = pd.concat([table, aside[is_case]], ignore_index=True)
    doubts = [each for each in source.doubts if each not in source.set_aside.doubts]
    if not is_case.all():
        doubts.append(named_like_combinations(aside["case"][~is_case]))
    return Loads(table, replace(source, doubts=doubts, set_aside=None))


def _all_names(rows: pd.DataFrame) -> list[Array]:
    """Each row's own case, and its family."""
    return [folded(_case_names(rows)), folded(rows.get("case", rows["name"]))]


def _is_still_there(aside: pd.DataFrame, table: pd.DataFrame) -> Array:
    """Whether each row's member is in the table, which the user may have cut down since it was read."""
    member = groups(pd.concat([aside, table]), "member", "storey")
    return np.isin(member[: len(aside)], member[len(aside) :])
