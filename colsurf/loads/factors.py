"""Tables of load factors, {combination: {case: factor}}: from a code's rows, or as the user wrote them."""

import itertools
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from colsurf import limits, validate
from colsurf.codes import source_of
from colsurf.codes.asce7.combinations import orthogonal_pair, with_vertical_earthquake
from colsurf.codes.loading import Combinations, Loading
from colsurf.codes.rules import Code
from colsurf.errors import InputError, unknown
from colsurf.loads.cases import KINDS, without_step
from colsurf.names import fold, listing

Kinds = Mapping[str, str | None]  # case → its kind
Term = dict[str, float]  # case → its factor
Standard = Loading | type[Loading]  # the class itself stands for "no standard": the user's own combinations

MAX_PATTERNED = 6  # cases of one kind that are each tried present and absent: 64 patterns


@dataclass(frozen=True)
class Seismic:
    """What ASCE 7 adds to an earthquake case."""

    sds: float | None
    rho: float | None
    omega0: float | None
    orthogonal: bool

    def __post_init__(self) -> None:
        # The ranges include every value in the standard, and exclude a percentage.
        for name, low, high in (("sds", 0, 4), ("rho", 1, 2), ("omega0", 1, 4)):
            given = getattr(self, name)
            if given is not None and not low <= validate.number(given, name) <= high:
                raise InputError(f"{name} must be from {low} to {high}, got {given}")
        if self.rho and self.omega0:
            raise InputError("the overstrength factor takes the place of rho; give rho or omega0, not both")

    @property
    def given(self) -> bool:
        return self.orthogonal or any(each is not None for each in (self.sds, self.rho, self.omega0))

    def applied(self, row: Term) -> Term:
        if "E" not in row:
            return row
        return row | {
            "D": with_vertical_earthquake(row.get("D", 0.0), self.sds or 0),
            "E": row["E"] * (self.omega0 or self.rho or 1),
        }


def rows_of(code: Code, options: Mapping[str, Any]) -> tuple[Combinations, Loading | None]:
    """A code's combinations, by kind of load, and the standard for loads that they come from.

    A user's own code may give the combinations with no standard.
    """
    code = source_of(code)
    loading = code.loading()
    if options and not (loading and loading.options):
        raise InputError(f"the combinations of {code.name} have no options; remove them")
    if loading:
        loading = loading.choosing(options)
    rows = loading.combinations() if loading and options else code.combinations()
    if rows is None:
        raise InputError(f"colsurf has no load combinations for {code.name}; give your own (--combinations)")
    return rows, loading


def from_code(
    rows: Combinations, loading: Loading | None, kinds: Kinds, unsigned: set[str], seismic: Seismic
) -> Combinations:
    """The factors on the user's cases, from a code's `rows`, whose factors are on kinds of load.

    Each row gives a combination for every way in which the cases of its kinds can act together.
    `unsigned` names the cases that have no sign, such as a response spectrum.
    """
    standard = loading or Loading
    kinds_given = set(filter(None, kinds.values()))
    if "E" not in kinds_given:
        seismic = Seismic(sds=None, rho=None, omega0=None, orthogonal=False)
    _refuse_unknown_kinds(kinds, standard)

    table: Combinations = {}
    for row in map(seismic.applied, rows.values()):
        ways_by_kind = [
            _ways_to_act(kind, factor, kinds, standard, unsigned, seismic) for kind, factor in row.items()
        ]
        for terms in itertools.product(*ways_by_kind):
            term_by_kind = dict(zip(row, terms, strict=True))
            acting = {kind for kind, term in term_by_kind.items() if term}
            if loading and not loading.admits(acting, kinds_given):
                continue
            factors = {case: factor for term in terms for case, factor in term.items()}
            name = "".join(_name_of(term, kind, kinds, standard) for kind, term in term_by_kind.items())
            name = name.removeprefix("+")
            while table.get(name, factors) != factors:  # a case can share its name with its kind
                name += "'"
            if factors:
                table[name] = factors
            limits.at_most(limits.COMBINATIONS, len(table), "combinations")
    return table


def _orthogonal(cases: list[str]) -> list[Term]:
    """All of each earthquake case with 30% of each case at right angles to it."""
    axis = {case: "".join(sorted(set(re.findall("[xy]", fold(case))))) for case in cases}
    if len(cases) == 2 and not any(axis.values()):
        axis = dict(zip(cases, "xy", strict=True))
    if set(axis.values()) != {"x", "y"}:
        raise InputError(
            "the 100/30 rule needs earthquake cases in both directions, with X or Y in each name; found "
            f"only {listing(cases)}"
        )
    return [orthogonal_pair(a, b) for a, b in itertools.permutations(cases, 2) if axis[a] != axis[b]]


def _refuse_unknown_kinds(kinds: Kinds, standard: Standard) -> None:
    for case, kind in kinds.items():
        if kind is None:
            raise InputError(
                f"cannot tell what kind of service load {case!r} is; "
                f"name it one of {', '.join({**KINDS, **standard.KINDS})}, "
                f'or say which with kinds={{"{case}": ...}} (--kind "{case}=...")'
            )


def _ways_to_act(
    kind: str, factor: float, kinds: Kinds, standard: Standard, unsigned: set[str], seismic: Seismic
) -> list[Term]:
    """Each way in which the cases of one kind can act in a combination."""
    cases = [case for case in kinds if kinds[case] == kind]
    if kind in standard.PERMANENT or not cases:
        return [dict.fromkeys(cases, factor)]
    if kind not in standard.REVERSIBLE:
        return list(_present_or_absent(cases, factor))

    together = [{case: 1.0} for case in cases]  # each case by itself
    if kind == "E" and seismic.orthogonal:
        together = _orthogonal(cases)
    ways = [term for fractions in together for term in _in_both_senses(fractions, factor, unsigned)]
    # Without its earthquake, a row would keep a vertical effect that has no cause.
    has_vertical_effect = kind == "E" and seismic.sds
    if not has_vertical_effect:
        ways.append({})
    return ways


def _present_or_absent(cases: list[str], factor: float) -> Iterator[Term]:
    """Every selection of the cases. If there are too many for that, it is all of them or none."""
    counts = range(len(cases), -1, -1) if len(cases) <= MAX_PATTERNED else (len(cases), 0)
    for count in counts:
        for present in itertools.combinations(cases, count):
            yield dict.fromkeys(present, factor)


def _in_both_senses(fractions: Term, factor: float, unsigned: set[str]) -> Iterator[Term]:
    """Cases that act together, each with its fraction of `factor`, under every choice of their signs."""
    senses = [(1,) if case in unsigned else (1, -1) for case in fractions]
    for signs in itertools.product(*senses):
        yield {case: sign * factor * fractions[case] for case, sign in zip(fractions, signs, strict=True)}


def _name_of(term: Term, kind: str, kinds: Kinds, standard: Standard) -> str:
    """Such as "+1.6L" if every case of the kind acts with one factor, or else "+1.6Live1+1.6Live2"."""
    has_every_case = len(term) == list(kinds.values()).count(kind)
    have_one_factor = len(term) == 1 or kind not in standard.REVERSIBLE
    if term and has_every_case and have_one_factor:
        term = {kind: next(iter(term.values()))}
    return "".join(f"{round(factor, 4):+}{name}" for name, factor in term.items())


def as_written(combinations: Mapping[str, Mapping[str, float]], kinds: Kinds) -> Combinations:
    """The user's own table, with each name of a case or a kind replaced by the cases that it stands for."""
    table: Combinations = {}
    for name, row in combinations.items():
        if not isinstance(row, Mapping) or not row:
            raise InputError(
                f"combination {name!r} must be a table of cases and factors, such as {{D = 1.35}}"
            )
        folded_keys = {key: fold(key if key in kinds else without_step(str(key))) for key in row}
        if len(set(folded_keys.values())) < len(folded_keys):
            raise InputError(f"combination {name!r} names one case twice; keep one")
        table[name] = {}
        for key in row:
            cases = _cases_meant(key, folded_keys, kinds, name)
            factor = validate.number(row[key], f"combination {name!r}, {key}")
            table[name] |= dict.fromkeys(cases, factor)
    if not table:
        raise InputError("there are no combinations; give at least one")
    return table


def _cases_meant(key: str, folded_keys: Mapping[str, str], kinds: Kinds, combination: str) -> list[str]:
    """The case named `key`, and the cases of the kind `key` that the combination does not name itself."""
    wanted = folded_keys[key]
    of_that_name = [case for case in kinds if fold(case) == wanted]
    of_that_kind = [
        case for case in kinds if fold(kinds[case]) == wanted and fold(case) not in folded_keys.values()
    ]
    if not of_that_name and not of_that_kind:
        raise unknown(f"case in combination {combination!r}:", key, kinds)
    if wanted not in ("w", "e"):
        return of_that_name + of_that_kind

    # Wind cases, and earthquake cases, are alternatives that never act together.
    if not of_that_name and len(of_that_kind) > 1:
        raise InputError(f"combination {combination!r}: {key} could be {' or '.join(of_that_kind)}; name one")
    return of_that_name or of_that_kind
