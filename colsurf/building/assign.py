"""Which rows of the user's assignment apply to each member, and the values that they give it.

A place is one member on one storey.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from colsurf.arrays import Array
from colsurf.building.assignment import TEXTS, VALUES, assignment_table, row_in_words, unused_columns
from colsurf.building.patterns import EVERY, SEVERAL, Names
from colsurf.doubts import Doubt
from colsurf.errors import InputError
from colsurf.names import fold, folded, listing

_BEAM_OR_BRACE = re.compile(r"[BD]\d+")  # as ETABS labels them


class Assignment(NamedTuple):
    given: pd.DataFrame  # a row for each place, and the table's columns of values; NaN where it says nothing
    fault: Array  # for each place, why its values cannot be trusted, or "". Such a place is not checked.
    doubts: list[Doubt]  # warnings, which do not stop the check
    notes: list[str]  # how the table was read


class Known(NamedTuple):
    """The members and storeys that are known to exist, besides those that have loads."""

    members: list[str]  # those of any model
    storeys: list[str]  # those of any model, in their order
    left_out: list[str]  # storeys whose loads were filtered out
    filtered: bool  # whether the loads were filtered when they were read
    units: str | None


class _Row(NamedTuple):
    """What a row of the assignment names."""

    members: frozenset[str]
    storeys: frozenset[str]

    @property
    def names_one_storey(self) -> bool:
        return SEVERAL not in self.storeys

    def is_narrower_than(self, other: "_Row") -> bool:
        return self != other and self.members <= other.members and self.storeys <= other.storeys


def assigned(places: pd.DataFrame, assign: pd.DataFrame | Mapping[str, str], known: Known) -> Assignment:
    """The values that the assignment gives to each place.

    Each value comes from the narrowest row that gives one. So a row for C1 on one storey is used before a row
    for C1 on all storeys.
    """
    table = assignment_table(assign, known.units)
    if "member" not in places:
        raise InputError(
            "to assign sections, the loads need a member column; if it has another heading, name it with "
            "--columns member=..."
        )
    names = _names(places)
    storey = folded(places["storey"]) if "storey" in places else np.full(len(places), "", dtype=object)
    with_loads = {name for each in names for name in each}
    members = Names([*sorted(with_loads), *map(fold, known.members)], in_order=False)
    storeys = Names([*map(fold, known.storeys), *storey], in_order=bool(known.storeys))
    members_in = cache(members.named_by)
    storeys_in = cache(storeys.named_by)
    rows = [
        _Row(members=members_in(member_cell), storeys=storeys_in(storey_cell))
        for member_cell, storey_cell in zip(table["member"], table["storey"], strict=True)
    ]

    covering = _covering(rows, names, storey)
    given, fault = _values(table, rows, covering)
    for misspelt in _misspelt(table, rows, covering, storeys, known):
        # The storey that this row was meant for must not silently take the values of the rest of its member.
        where = row_in_words(table.iloc[misspelt])
        why = f"the assignment to {where} matches no loads; correct its storey, or remove it"
        for place, its_rows in enumerate(covering):
            is_its_member = not rows[misspelt].members.isdisjoint(names[place])
            has_own_row = any(rows[other].names_one_storey for other in its_rows)
            if is_its_member and misspelt not in its_rows and not has_own_row:
                fault[place] = why

    absent = [] if known.filtered else _absent(table, rows, members, with_loads)
    doubts = list(_doubts(table, absent))
    source = table.attrs.get("source")
    if source:
        doubts = [each.at(source) for each in doubts]
    spellings = [*places.get("storey", ()), *known.storeys]
    notes = list(_ranges_of_storeys(table, storeys, spellings))
    return Assignment(given=given, fault=fault, doubts=doubts, notes=notes)


def _names(places: pd.DataFrame) -> list[set[str]]:
    """The names by which an assignment can refer to each place's member, folded: its name and its label."""
    members = folded(places["member"])
    labels = folded(places["label"]) if "label" in places else members
    # One member's label may be another's name, and then it means the other.
    taken = {"", *members}
    return [
        {member} if label in taken else {member, label} for member, label in zip(members, labels, strict=True)
    ]


def _covering(rows: list[_Row], names: list[set[str]], storey: Array) -> list[tuple[int, ...]]:
    """For each place, the rows that name it."""
    by_member = defaultdict(set)
    for k, row in enumerate(rows):
        for name in row.members:
            by_member[name].add(k)
    covering = []
    for its_names, its_storey in zip(names, storey, strict=True):
        of_member = set().union(*(by_member[name] for name in its_names))
        covering.append(tuple(k for k in sorted(of_member) if its_storey in rows[k].storeys))
    return covering


def _values(
    table: pd.DataFrame, rows: list[_Row], covering: list[tuple[int, ...]]
) -> tuple[pd.DataFrame, Array]:
    """The values of each place. Also each place's fault, which is "" unless two of its rows disagree."""
    # Many places are covered by the same rows, so each distinct set of rows is resolved once.
    set_of_place, sets_of_rows = pd.factorize(pd.Series(covering, dtype=object))
    found = {}
    fault = np.full(len(sets_of_rows), "", dtype=object)
    for name in VALUES:
        if name not in table:
            continue
        values = table[name].tolist()
        is_given = table[name].notna().tolist()
        chosen: list[Any] = []
        for number, set_of_rows in enumerate(sets_of_rows):
            narrowest = _narrowest([k for k in set_of_rows if is_given[k]], rows)
            chosen.append(values[narrowest[0]] if narrowest else np.nan)
            if len({fold(values[k]) for k in narrowest}) > 1:
                rivals = " and to ".join(row_in_words(table.iloc[k]) for k in narrowest)
                fault[number] = (
                    f"the assignments to {rivals} differ in {name}; add a row for where they overlap"
                )
        found[name] = pd.Series(chosen, dtype=object if name in TEXTS else float)
    by_place = pd.DataFrame(found).iloc[set_of_place].reset_index(drop=True)
    return by_place, fault[set_of_place]


def _narrowest(candidates: list[int], rows: list[_Row]) -> list[int]:
    """The most specific of those rows. There are several if they overlap and none lies within another."""
    return [k for k in candidates if not any(rows[other].is_narrower_than(rows[k]) for other in candidates)]


def _misspelt(
    table: pd.DataFrame, rows: list[_Row], covering: list[tuple[int, ...]], storeys: Names, known: Known
) -> Iterator[int]:
    """The rows that seem to have a misspelt storey.

    In "L1, L22", one item may name no storey. Or a whole row may match no loads. Neither is a mistake if the
    storey is known to exist: the model has it, or its loads were filtered out.
    """
    used = {k for its_rows in covering for k in its_rows}
    existing = set(map(fold, [*known.storeys, *known.left_out]))
    for k, cell in enumerate(table["storey"]):
        has_unknown_item = any(fold(part) not in existing for part in storeys.strays(cell))
        names_existing_storey = fold(cell) in existing or not existing.isdisjoint(rows[k].storeys)
        matches_nothing = k not in used and not names_existing_storey
        if has_unknown_item or matches_nothing:
            yield k


def _absent(table: pd.DataFrame, rows: list[_Row], members: Names, with_loads: set[str]) -> list[str]:
    """The names in the assignment that have no loads."""
    absent: list[str] = []
    for cell, row in zip(table["member"], rows, strict=True):
        absent += [cell] if with_loads.isdisjoint(row.members) else members.strays(cell)
    if table.attrs.get("lists_beams"):
        return [name for name in absent if not _BEAM_OR_BRACE.fullmatch(name)]
    return absent


def _doubts(table: pd.DataFrame, absent: list[str]) -> Iterator[Doubt]:
    if absent:
        cause = f"the assignment names {listing(absent)}, for which there are no loads"
        yield Doubt("assignment", cause, "correct the name, export its forces, or remove the row")
    unused = unused_columns(table)
    if unused:
        cause = f"the assignment's column {listing(map(repr, unused))} is not used"
        fix = (
            "use only the columns member, storey, section, group, turn, length, k and sway, or give that "
            "column the heading `note`"
        )
        yield Doubt("left out", cause, fix)


def _ranges_of_storeys(table: pd.DataFrame, storeys: Names, spellings: list[str]) -> Iterator[str]:
    """For each range or pattern of storeys, a note that lists the storeys that it was taken to mean."""
    spelt = {fold(name): name for name in spellings}
    for cell in table["storey"].unique():
        named = storeys.named_by(cell)
        if SEVERAL in named and EVERY not in named:
            in_order = [spelt[name] for name in storeys.known if name in named]
            yield f"the storeys {cell!r} are {listing(in_order, 12)}"
