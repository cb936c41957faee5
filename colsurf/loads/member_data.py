"""What a member's check needs of each combination besides its forces: its parts, and its storey's data."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import compress

import numpy as np

from colsurf import validate
from colsurf.arrays import Array, Columns, divide
from colsurf.doubts import Doubt, Note
from colsurf.errors import InputError, unknown
from colsurf.loads.cases import KINDS
from colsurf.loads.columns import (
    PARTS,
    STOREY,
    STOREY_COLUMNS,
    SWAY,
    label,
    moment_parts,
    numbers_in,
    passed_over,
    turned,
    unfit_storey_columns,
)
from colsurf.loads.factors import Standard
from colsurf.loads.service import Ranges, Service
from colsurf.names import fold, listing

_SWAY = ("P_sway", *SWAY)
_SUMS_OF_LOAD = ("Q", "sum_P")  # the storey's data that grow with its gravity load


@dataclass(frozen=True, eq=False)
class Sums:
    """The combinations as sums of the cases. Results list every combination at one place, then the next."""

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
    """The sustained fraction of each case at each place, (places, cases).

    The user's mapping is used first, and then the table's `sustained` column. Where neither gives a fraction,
    dead load and any case of unknown kind are wholly sustained, and other cases are not sustained.
    """
    fractions = {
        fold(name): validate.number(each, f"the sustained part of {name}") for name, each in given.items()
    }
    known = service.names | set(map(fold, [*KINDS, *filter(None, service.kinds.values())]))
    for name, fraction in fractions.items():
        if name not in known:
            raise unknown("case or kind in sustained:", name, [*service.kinds, *KINDS])
        if not 0 <= fraction <= 1:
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


def lowered_fractions(given: Mapping[str, float], service: Service, standard: Standard) -> Iterator[Doubt]:
    """A doubt if the user's mapping replaces a greater fraction that the table gives."""
    if not (given and states_sustained(service)):
        return
    is_lowered = sustained_fractions(given, service, standard) < service.values("sustained", np.fmax)
    cases = list(compress(service.kinds, is_lowered.sum(axis=0)))
    if cases:
        cause = (
            f"the sustained fraction that you gave for {listing(cases)} is used, but the table gives a "
            "greater one"
        )
        yield Doubt("sustained", cause, "remove one of the two")


def states_sustained(service: Service) -> bool:
    table = service.loads.table
    return "sustained" in table and not np.isnan(numbers_in(table, "sustained")).all()


def sustained_parts(sums: Sums, ranges: Ranges, fractions: Array, standard: Standard) -> Columns:
    """Each combination's sustained load ratio, and the parts of its forces that the rules for creep use."""
    service = sums.service
    P, _, _ = sums.of(ranges)
    P_sustained, Mx_sustained, My_sustained = sums.of(ranges.times(fractions))
    P_long_term, Mx_long_term, My_long_term = sums.unfactored(ranges.times(fractions))
    P_dead, _, _ = sums.unfactored(ranges.times(service.is_of((*standard.PERMANENT, None))))
    P_live, _, _ = sums.unfactored(ranges.times(service.is_of(("L", "Lr"))))
    return {
        "sustained": divide(P_sustained, P).clip(0, 1),
        "Mx_sustained": Mx_sustained,
        "My_sustained": My_sustained,
        "P_long_term": P_long_term,
        "Mx_long_term": Mx_long_term,
        "My_long_term": My_long_term,
        "P_dead": P_dead,
        "P_live": P_live,
    }


def causes_sway(service: Service, standard: Standard) -> Array:
    """Whether each case causes sway. A case of unknown kind is taken to, as it may be wind."""
    return service.is_of((*standard.LATERAL, None))


def stated_sway(service: Service) -> list[str]:
    """The table's own columns of sway parts. Mx_sway and My_sway are used only as a pair, to be turned."""
    table = service.loads.table
    axial = ["P_sway"] if "P_sway" in table else []
    return [*axial, *moment_parts(table).get("sway", ())]


def sway_parts(sums: Sums, ranges: Ranges, standard: Standard) -> Columns:
    """The sway part of each combination: the sum of the cases that cause sway.

    If the table gives each case's own sway part, the sum of those parts is used instead.
    """
    service = sums.service
    table = service.loads.table
    stated = stated_sway(service)
    given = np.array([numbers_in(table, name) if name in stated else np.zeros(len(table)) for name in _SWAY])
    is_blank = np.isnan(given).any(0)
    if is_blank.any():
        raise InputError(
            f"{label(table, int(is_blank.argmax()))} has no sway part; write 0 where there is none"
        )

    by_kind = sums.of(ranges.times(causes_sway(service, standard)))
    by_table = sums.of(service.ranges(given)) if stated else by_kind
    return {name: by_table[k] if name in stated else by_kind[k] for k, name in enumerate(_SWAY)}


def unused_columns(service: Service) -> Iterator[Doubt]:
    table = service.loads.table
    unused = [name for name in PARTS if name in table and name not in stated_sway(service)]
    if unused:
        cause = (
            f"{listing(unused)} of the service loads is not used, because that part is found from the kind "
            "of each case"
        )
        yield Doubt(
            "left out", cause, "remove the column. A sway part is used only if both Mx and My have one"
        )
    unfit = unfit_storey_columns(table)
    if unfit:
        yield passed_over(unfit)


def storey_data(sums: Sums, standard: Standard) -> tuple[Columns, list[Note]]:
    """The storey's data for each combination, and notes on how they were found from those of the cases."""
    service = sums.service
    unfit = unfit_storey_columns(service.loads.table)
    columns = {}
    notes = []
    for column, quantity in STOREY_COLUMNS.items():
        if column not in service.loads.table or column in unfit:
            continue
        worse = STOREY[quantity]
        by_case = service.values(column, worse)
        if quantity in _SUMS_OF_LOAD:
            columns[column], how = _factored(sums, by_case, service.is_of(standard.LATERAL))
        else:  # a property of the storey; a 0 means that the case has nothing to say about it
            stated = np.where(by_case == 0, np.nan, by_case)
            columns[column] = worse.reduce(stated, axis=1).repeat(len(sums.factors))
            how = "the worst value that any case gives"
        notes.append(Note("reading", f"{column} of each combination is {how}"))
    return columns, notes


def _factored(sums: Sums, by_case: Array, is_lateral: Array) -> tuple[Array, str]:
    """A sum over the storey's gravity loads, such as Q, for each combination. `by_case` is (places, cases).

    A value in the table is either one gravity case's part of that sum, or the whole factored sum.

    - On a lateral case it is the whole, as lateral load adds nothing to such a sum. Gravity cases that all
      have that same value only repeat it.
    - On a gravity case it is a part. But where another gravity case has none, it may be the whole, written
      once. Then it is taken both ways, and the greater is used.
    """
    is_blank = np.isnan(by_case)
    on_lateral = _maximum(by_case, where=is_lateral)
    is_repeated = ((by_case == on_lateral) | is_blank).all(1, keepdims=True)
    lacks_a_part = (is_blank & ~is_lateral).any(1, keepdims=True)
    whole = _maximum(by_case, where=is_lateral | lacks_a_part)

    gravity_parts = np.where(is_blank | is_lateral, 0, by_case)
    summed = gravity_parts @ abs(sums.factors.T)
    found = np.where(is_repeated, whole, np.fmax(summed, whole))
    if is_repeated.all():
        return found.ravel(), "the one value that the table gives, with no load factor"
    how = (
        "the factored sum of its gravity cases' values, or the value given for the whole storey if that is "
        "greater"
    )
    return found.ravel(), how


def _maximum(by_case: Array, where: Array) -> Array:
    """The maximum over the cases `where` at each place, (places, 1). It is NaN if they are all blank."""
    return np.fmax.reduce(np.where(where, by_case, np.nan), axis=1, keepdims=True)
