"""What a member's check needs of each combination besides its forces: its parts, and its storey's data."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from colsurf.arrays import Array, Columns, divide
from colsurf.codes.loading import Loading
from colsurf.doubts import Doubt, Note
from colsurf.errors import InputError
from colsurf.loads.cases import KINDS
from colsurf.loads.columns import (
    MOMENT_PARTS,
    PARTS,
    STOREY,
    STOREY_COLUMNS,
    SWAY,
    label,
    numbers_in,
    turned,
)
from colsurf.loads.service import Ranges, Service
from colsurf.names import fold, listing
from colsurf.section import values

Standard = Loading | type[Loading]  # the class stands for the user's own combinations
_SUMS_OF_LOAD = ("Q", "sum_P")  # the storey's data that grow with its gravity load


@dataclass(frozen=True, eq=False)
class Sums:
    """The combinations as sums of the cases. Results run through every combination of one place in turn."""

    service: Service
    factors: Array  # (combinations, cases)
    corner: Array  # (combinations, 3): which end of the range of P, Mx and My each takes, as 1, -1 or 0

    def of(self, ranges: Ranges, factors: Array | None = None) -> Array:
        """P, Mx and My, in the section's axes."""
        factors = self.factors if factors is None else factors
        middle = ranges.middle @ factors.T
        spread = ranges.half @ abs(factors.T)
        forces = middle + spread * self.corner.T[:, None]
        return turned(forces.reshape(3, -1), self.service.loads.source.turn)

    def unfactored(self, ranges: Ranges) -> Array:
        return self.of(ranges, np.sign(self.factors))


def sustained_fractions(given: Mapping[str, float], service: Service, standard: Standard) -> Array:
    """(places, cases). The user's mapping goes before a `sustained` column.

    Where neither says anything, dead load is all sustained, and so is a case of no known kind.
    """
    fractions = {
        fold(name): values.number(each, f"the sustained part of {name}") for name, each in given.items()
    }
    known = service.names | set(map(fold, [*KINDS, *filter(None, service.kinds.values())]))
    for name, fraction in fractions.items():
        if name not in known or not 0 <= fraction <= 1:
            raise InputError(
                f"sustained must give fractions from 0 to 1 for cases or kinds; got {name} = {fraction:g}"
            )

    found = np.broadcast_to(service.is_of((*standard.PERMANENT, None)).astype(float), service.shape)
    if "sustained" in service.loads.table:
        in_table = service.values("sustained", np.fmax)
        if ((in_table < 0) | (in_table > 1)).any():
            raise InputError("the column `sustained` must give the fraction of each case, from 0 to 1")
        found = np.where(np.isnan(in_table), found, in_table)
    told = [
        fractions.get(fold(case), fractions.get(fold(kind), np.nan)) for case, kind in service.kinds.items()
    ]
    return np.where(np.isnan(told), found, told)


def load_parts(sums: Sums, ranges: Ranges, fractions: Array, standard: Standard) -> Columns:
    """The `sustained` ratio of each combination's axial load, and all of its PARTS."""
    service = sums.service
    parts = {
        "sway": _sway(sums, ranges, standard),
        "sustained": sums.of(ranges.times(fractions)),
        "long_term": sums.unfactored(ranges.times(fractions)),
    }
    columns = {"sustained": divide(parts["sustained"][0], sums.of(ranges)[0]).clip(0, 1)}
    for part, (Mx, My) in MOMENT_PARTS.items():
        columns[Mx] = parts[part][1]
        columns[My] = parts[part][2]
    columns["P_sway"] = parts["sway"][0]
    columns["P_long_term"] = parts["long_term"][0]
    columns["P_dead"] = sums.unfactored(ranges.times(service.is_of((*standard.PERMANENT, None))))[0]
    columns["P_live"] = sums.unfactored(ranges.times(service.is_of(("L", "Lr"))))[0]
    return columns


def _sway(sums: Sums, ranges: Ranges, standard: Standard) -> Array:
    """That of wind and earthquake, unless the table gives each case's own sway part."""
    service = sums.service
    table = service.loads.table
    forces = sums.of(ranges.times(service.is_of(standard.LATERAL)))
    given = np.zeros((3, len(table)))
    stated = []
    for k, name in enumerate(("P_sway", *SWAY)):
        if name in table:
            given[k] = numbers_in(table, name)
            stated.append(k)
    if np.isnan(given).any():
        position = int(np.isnan(given).any(0).argmax())
        raise InputError(f"{label(table, position)} has no sway part; write 0 where there is none")
    if stated:
        forces[stated] = sums.of(service.ranges(given))[stated]
    return forces


def unused_parts(service: Service) -> Iterator[Doubt]:
    unused = [name for name in PARTS if name in service.loads.table and name not in ("P_sway", *SWAY)]
    if unused:
        cause = f"{listing(unused)} of the service loads is not used, as each case's kind gives that part"
        yield Doubt("left out", cause, "remove it, and give the sustained fraction of each case")


def storey_data(sums: Sums, standard: Standard) -> tuple[Columns, list[Note]]:
    """Those columns of the table for each combination, and notes on how they were found."""
    service = sums.service
    columns = {}
    notes = []
    for column, quantity in STOREY_COLUMNS.items():
        if column not in service.loads.table or _holds_words(service, column):
            continue
        worse = STOREY[quantity]
        by_case = service.values(column, worse)
        if quantity in _SUMS_OF_LOAD:
            columns[column], how = _factored(sums, by_case, service.is_of(standard.LATERAL))
        else:  # a property of the storey, where a case that does not bear on it may well have a 0
            stated = np.where(by_case == 0, np.nan, by_case)
            columns[column] = worse.reduce(stated, axis=1).repeat(len(sums.factors))
            how = "the worst that any case gives"
        notes.append(Note("reading", f"{column} of each combination is {how}"))
    return columns, notes


def _holds_words(service: Service, column: str) -> bool:
    """Then it is a column of the user's own that happens to have the name."""
    return not any(cell.lstrip("-.")[:1].isdigit() for cell in map(str, service.loads.table[column].unique()))


def _factored(sums: Sums, by_case: Array, is_lateral: Array) -> tuple[Array, str]:
    """A sum over the storey's gravity loads, such as Q. The table can give it in two ways.

    Lateral load adds nothing to such a sum. So a value on a lateral case is the storey's factored value, and
    where every case has that value they all only repeat it. Otherwise each gravity case gives its own part.
    """
    has_value = ~np.isnan(by_case)
    on_lateral = np.fmax.reduce(np.where(is_lateral, by_case, np.nan), axis=1, keepdims=True)
    is_repeated = ((by_case == on_lateral) | ~has_value).all(1, keepdims=True)
    summed = np.where(has_value & ~is_lateral, by_case, 0) @ abs(sums.factors.T)
    found = np.where(is_repeated, on_lateral, np.fmax(summed, on_lateral))
    if is_repeated.all():
        return found.ravel(), "the one value that the table gives, with no load factor"
    return found.ravel(), "the factored sum of its gravity cases' values, or a lateral case's if that is more"
