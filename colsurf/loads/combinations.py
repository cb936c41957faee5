"""Service loads to strength combinations.

A combination that includes an envelope or a response spectrum is checked at its eight corners.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import compress

import numpy as np
import pandas as pd

from colsurf import limits
from colsurf.arrays import Array
from colsurf.codes import get_code
from colsurf.codes.loading import Combinations, Loading
from colsurf.codes.rules import Code
from colsurf.doubts import Doubt, announced
from colsurf.errors import InputError, expect
from colsurf.loads import factors, member_data
from colsurf.loads.cases import COMBINATION, without_step
from colsurf.loads.columns import (
    CORNERS,
    EXTREME,
    LOAD,
    PLACE,
    SWAY,
    first_of_each,
    forces_in,
    is_extreme,
    label,
    with_our_names,
)
from colsurf.loads.loads import Loads
from colsurf.loads.service import Service, as_the_user_says, by_case
from colsurf.loads.source import Combined
from colsurf.names import fold, listing
from colsurf.section.section import Section

_VARIABLE_GRAVITY = ("L", "Lr", "S", "R")


def combine_loads(
    loads: pd.DataFrame,
    combinations: Section | Code | str | Mapping[str, Mapping[str, float]],
    *,
    kinds: Mapping[str, str] | None = None,
    sds: float | None = None,
    rho: float | None = None,
    omega0: float | None = None,
    orthogonal: bool = False,
    sustained: Mapping[str, float] | None = None,
    options: Mapping[str, str | float] | None = None,
) -> pd.DataFrame:
    """Factored loads from service loads. Rows combine within each section, member, storey and station.

    Args:
        loads: A DataFrame of P, Mx and My. Its column `name` gives each row's load case, such as D, L, Lr, S,
            R, W, E or RS.
        combinations: A section or a code, to use that code's combinations. Wind and earthquake then act in
            both senses, and each variable load is tried present and absent. Or your own table of factors,
            {name: {case: factor}}, which is used exactly as written.
        kinds: The kind of each case whose name does not tell it, such as {"Facade": "D"}. Rows of the kind
            "combination" are left out.
        sds: SDS, to add the vertical earthquake effect 0.2 SDS D.
        rho: The redundancy factor on the horizontal earthquake load.
        omega0: The overstrength factor, in place of `rho`.
        orthogonal: Whether to add 30% of the earthquake that acts at right angles.
        sustained: The sustained fraction of each kind or case, such as {"L": 0.25}. Give it if the loads are
            for a `Member`, even as {}. The result then has each combination's sustained load ratio, and its
            sway, sustained and unfactored parts.
        options: Options of the code's standard for loads, such as {"expression": "6.10ab", "use": "B"}.

    Returns:
        A DataFrame of name, P, Mx and My, in the units of `loads`.

    >>> service = pd.DataFrame({"name": ["D", "L"], "P": [1000, 500], "Mx": 0, "My": 0})
    >>> combine_loads(service, "ACI 318-19").set_index("name").P.to_dict()
    {'1.4D': 1400.0, '1.2D+1.6L': 2000.0, '1.2D': 1200.0, '1.2D+1.0L': 1700.0, '0.9D': 900.0}
    """
    expect(loads, pd.DataFrame, "loads", "a DataFrame, as from read_loads")
    for column in ("name", *LOAD):
        if column not in loads:
            raise InputError(f"service loads need a column named {column!r}; they have {list(loads.columns)}")
    seismic = factors.Seismic(sds, rho, omega0, orthogonal)
    given = Loads.of(with_our_names(loads))
    told = {name: kind for name, kind in (kinds or {}).items() if fold(kind) != COMBINATION}
    not_cases = [name for name in kinds or {} if name not in told]

    if isinstance(combinations, Mapping):
        if seismic.given or options:
            raise InputError(
                "your own combinations are used exactly as written; put the seismic factors in them, and "
                "remove any options"
            )
        loading = None
        named = [case for row in combinations.values() if isinstance(row, Mapping) for case in row]
        service = by_case(as_the_user_says(given, [*told, *named], not_cases), told, {})
        table = factors.as_written(combinations, service.kinds)
        doubts = []
    else:
        code = get_code(combinations.code if isinstance(combinations, Section) else combinations)
        rows, loading = factors.rows_of(code, options or {})
        service = by_case(as_the_user_says(given, told, not_cases), told, loading.KINDS if loading else {})
        doubts = list(_doubts_of_a_code(service, loading, seismic))
        table = factors.from_code(rows, loading, service.kinds, service.unsigned, seismic)

    combined = _combined(service, table, sustained, loading)
    doubts += [*_unmatched(told, service), *_gaps(service, table), *member_data.unused_columns(service)]
    doubts += member_data.lowered_fractions(sustained or {}, service, loading or Loading)
    # The reader gave no warning about the rows that it set aside, as `kinds` could still make them cases.
    if given.source.set_aside is not None:
        announced(each for each in combined.source.doubts if each not in given.source.doubts)
    source = combined.source.with_doubts(*announced(doubts))
    return replace(combined, source=source).to_frame()


def _combined(
    service: Service, table: Combinations, sustained: Mapping[str, float] | None, loading: Loading | None
) -> Loads:
    cases = service.loads.table
    standard = loading or Loading
    names, sums = _sums(service, table)
    ranges = service.ranges(np.array(forces_in(cases)))
    columns = dict(zip(LOAD, sums.of(ranges), strict=True))

    fractions = None
    is_in_table = member_data.states_sustained(service)
    if sustained is not None or is_in_table:
        fractions = member_data.sustained_fractions(sustained or {}, service, standard)
        columns |= member_data.sustained_parts(sums, ranges, fractions, standard)
    if fractions is not None or member_data.stated_sway(service):
        columns |= member_data.sway_parts(sums, ranges, standard)
    storey, notes = member_data.storey_data(sums, standard)
    columns |= storey
    is_extreme_event = _is_extreme_event(sums, standard)
    if is_extreme_event.any():
        columns[EXTREME] = is_extreme_event

    first_rows = first_of_each(service.place)
    labels = [column for column in (*PLACE, "label") if column in cases]
    where = cases[labels].iloc[first_rows.repeat(len(names))].reset_index(drop=True)
    combined = pd.DataFrame({"name": names * len(first_rows), **columns}).join(where)
    source = service.loads.source.without("unfactored", "envelope").showing("doubts", "guesses")
    record = _record(service, table, loading, fractions, are_stated=bool(sustained) or is_in_table)
    source = replace(source, notes=[*source.notes, *notes], combined=True, service=record)
    return Loads(combined, source)


def _record(
    service: Service,
    table: Combinations,
    loading: Loading | None,
    fractions: Array | None,
    *,
    are_stated: bool,
) -> Combined:
    """What the combinations were made from, for reports and for a member's check.

    `fractions` (places, cases) are the sustained fractions, or None if the loads are not for a member.
    `are_stated` says whether the user gave any of those fractions.
    """
    record = Combined(loading.provision.clause if loading else "the user's own table")
    record.cases = service.loads.table
    record.turn = service.loads.source.turn
    record.factors = table
    record.kinds = service.kinds
    record.lateral = list(compress(service.kinds, member_data.causes_sway(service, loading or Loading)))
    record.sustained = {}
    record.assumed_lateral = []
    record.assumed_transient = []
    if fractions is not None:
        record.sustained = dict(zip(service.kinds, fractions.max(0).tolist(), strict=True))
        if set(SWAY).isdisjoint(member_data.stated_sway(service)):
            record.assumed_lateral = [case for case, kind in service.kinds.items() if kind is None]
        if not are_stated:
            record.assumed_transient = list(compress(service.kinds, service.is_of(["L"])))
    return record


def _is_extreme_event(sums: member_data.Sums, standard: factors.Standard) -> Array:
    """For each combination at each place: whether it includes a case that is an extreme event.

    A case is an extreme event because of its kind, or because the table marks it so at that place.
    """
    service = sums.service
    is_marked = np.zeros(service.shape, dtype=bool)
    is_marked[service.place, service.case] = is_extreme(service.loads.table)
    is_event = is_marked | service.is_of(standard.EXTREME)
    includes_case = sums.factors != 0
    return (is_event @ includes_case.T).ravel()


def _sums(service: Service, table: Combinations) -> tuple[list[str], member_data.Sums]:
    """The combinations' names, and their sums. A combination with a range appears once for each corner."""
    names = []
    rows = []
    corners: list[Array] = []
    for name, row in table.items():
        if service.ranged.isdisjoint(row):
            variants = {str(name): np.zeros(3)}
        else:
            variants = {
                f"{name} {corner}": np.where(np.array(ends) == "max", 1, -1)
                for corner, ends in CORNERS.items()
            }
        names += list(variants)
        corners += variants.values()
        factor_of_each_case = [row.get(case, 0.0) for case in service.kinds]
        rows += [factor_of_each_case for _ in variants]
    limits.at_most(limits.TABLE_ROWS, len(names) * service.shape[0], "combined loads")
    return names, member_data.Sums(service, np.array(rows), np.array(corners))


def _unmatched(told: Mapping[str, str], service: Service) -> Iterator[Doubt]:
    for name in told:
        if service.names.isdisjoint({fold(name), fold(without_step(str(name)))}):
            cause = f"a kind is given for {name!r}, which is not among the cases {listing(service.kinds)}"
            yield Doubt("left out", cause, "correct its name, or remove it")


def _doubts_of_a_code(service: Service, loading: Loading | None, seismic: factors.Seismic) -> Iterator[Doubt]:
    kinds = list(service.kinds.values())
    if seismic.given and "E" not in kinds:
        yield Doubt(
            "left out",
            "the seismic options had no effect, because there is no earthquake case",
            "name an earthquake case, or remove those options",
        )
    if loading and loading.assumes_use and "L" in kinds and set(kinds) - {"D", "L"}:
        uses = ", ".join(loading.CHOICES["use"])
        fix = f'give the floors\' category of use ({uses}) with options={{"use": ...}} (--combine use=...)'
        yield Doubt("use", "it is assumed that the floors are not used for storage", fix)
    if "D" not in kinds:
        yield Doubt(
            "left out",
            "the service loads have no dead load",
            "add a dead load case, with zeros if there is none",
        )
    for kind in _VARIABLE_GRAVITY:
        if kinds.count(kind) > factors.MAX_PATTERNED:
            cause = f"the {kinds.count(kind)} cases of kind {kind} are tried only all present and all absent"
            yield Doubt(
                "left out",
                cause,
                f"merge them into {factors.MAX_PATTERNED} cases or fewer, or give your own combinations",
            )


def _gaps(service: Service, table: Combinations) -> Iterator[Doubt]:
    """Cases that no combination uses, and places that lack a case."""
    cases = list(service.kinds)
    unused = [case for case in cases if not any(case in row for row in table.values())]
    if unused:
        yield Doubt(
            "left out", f"no combination uses {listing(unused)}", "add a combination, or remove those rows"
        )
    missing = np.argwhere(~service.has_row)
    if len(missing):
        place, case = missing[0]
        where = label(service.loads.table.assign(name=cases[case]), first_of_each(service.place)[place])
        cause = (
            f"there is no row for {where}, so it is taken as zero ({len(missing):,} such rows are missing "
            "in all)"
        )
        yield Doubt("left out", cause, "correct the names, or add rows of zeros")
