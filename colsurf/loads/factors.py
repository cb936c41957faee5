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
Term = dict[str, float]

MOST_PATTERNED = 6  # cases of one kind that come and go separately: 64 patterns


@dataclass(frozen=True)
class Seismic:
    """What ASCE 7 adds to an earthquake case."""

    sds: float | None
    rho: float | None
    omega0: float | None
    orthogonal: bool

    def __post_init__(self) -> None:
        # The ranges hold every value in the standard, and catch a percentage.
        for name, low, high in (("sds", 0, 4), ("rho", 1, 2), ("omega0", 1, 4)):
            given = getattr(self, name)
            if given is not None and not low <= validate.number(given, name) <= high:
                raise InputError(f"{name} must be from {low} to {high}, got {given}")
        if self.rho and self.omega0:
            raise InputError("the overstrength factor takes the place of rho; give rho or omega0, not both")

    @property
    def given(self) -> bool:
        return self.orthogonal or (self.sds, self.rho, self.omega0) != (None, None, None)

    def applied(self, row: Term) -> Term:
        if "E" not in row:
            return row
        return row | {
            "D": with_vertical_earthquake(row.get("D", 0.0), self.sds or 0),
            "E": row["E"] * (self.omega0 or self.rho or 1),
        }


def rows_of(code: Code, options: Mapping[str, Any]) -> tuple[Combinations, Loading | None]:
    """With the standard that they come from. A code of one's own may have only the rows."""
    code = source_of(code)
    loading = code.loading()
    if options and not (loading and loading.options):
        raise InputError(f"the combinations of {code.name} have no options; drop them")
    loading = loading and loading.choosing(options)
    rows = loading.combinations() if loading and options else code.combinations()
    if rows is None:
        raise InputError(f"colsurf has no load combinations for {code.name}; give your own (--combinations)")
    return rows, loading


def from_code(
    rows: Combinations, loading: Loading | None, kinds: Kinds, unsigned: set[str], seismic: Seismic
) -> Combinations:
    standard = loading or Loading
    given = set(filter(None, kinds.values()))
    if "E" not in given:
        seismic = Seismic(None, None, None, orthogonal=False)
    for case, kind in kinds.items():
        if kind is None:
            raise InputError(
                f"cannot tell what kind of service load {case!r} is; "
                f"name it one of {', '.join({**KINDS, **standard.KINDS})}, "
                f'or say which with kinds={{"{case}": ...}} (--kind "{case}=...")'
            )

    def choices(kind: str, factor: float) -> Iterator[Term]:
        """Dead cases all act. Wind and earthquake act singly, either way. The rest may be absent."""
        cases = [case for case in kinds if kinds[case] == kind]
        if kind in standard.PERMANENT or not cases:
            yield dict.fromkeys(cases, factor)
        elif kind in standard.REVERSIBLE:
            together = _orthogonal(cases) if kind == "E" and seismic.orthogonal else [{c: 1.0} for c in cases]
            for shares in together:
                for signs in itertools.product(*((1,) if case in unsigned else (1, -1) for case in shares)):
                    yield {
                        case: sign * factor * shares[case] for case, sign in zip(shares, signs, strict=True)
                    }
            # Without its earthquake, a row would keep a vertical term that has no cause.
            yield from [{}] if kind != "E" or not seismic.sds else []
        else:
            sizes = range(len(cases), -1, -1) if len(cases) <= MOST_PATTERNED else (len(cases), 0)
            for size in sizes:
                yield from (dict.fromkeys(some, factor) for some in itertools.combinations(cases, size))

    def named(kind: str, term: Term) -> str:
        """By its kind where the term holds every case of that kind alike, else by each case."""
        has_every_case = len(term) == list(kinds.values()).count(kind)
        are_alike = len(term) == 1 or kind not in standard.REVERSIBLE
        whole = has_every_case and are_alike
        shown = dict.fromkeys([kind], *set(term.values())) if term and whole else term
        return "".join(f"{round(factor, 4):+}{name}" for name, factor in shown.items())

    table: Combinations = {}
    for row in map(seismic.applied, rows.values()):
        for terms in itertools.product(*itertools.starmap(choices, row.items())):
            factors = {case: factor for term in terms for case, factor in term.items()}
            acting = {kind for kind, term in zip(row, terms, strict=True) if term}
            if loading and not loading.admits(acting, given):
                continue
            name = "".join(map(named, row, terms)).removeprefix("+")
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
            f"the 100/30 rule needs earthquake cases in both directions, with X or Y in each name; "
            f"there are {listing(cases)}"
        )
    return [orthogonal_pair(a, b) for a, b in itertools.permutations(cases, 2) if axis[a] != axis[b]]


def as_written(combinations: Mapping[str, Mapping[str, float]], kinds: Kinds) -> Combinations:
    table: Combinations = {}
    for name, row in combinations.items():
        if not isinstance(row, Mapping) or not row:
            raise InputError(
                f"combination {name!r} must be a table of cases and factors, such as {{D = 1.35}}"
            )
        table[name] = {}
        keys = {key: fold(key if key in kinds else without_step(str(key))) for key in row}
        if len(set(keys.values())) < len(keys):
            raise InputError(f"combination {name!r} names one case twice; keep one")
        for key, wanted in keys.items():
            own = [case for case in kinds if fold(case) == wanted]
            others = [
                case for case in kinds if fold(kinds[case]) == wanted and fold(case) not in keys.values()
            ]
            if not own + others:
                raise unknown(f"case in combination {name!r}:", key, kinds)
            if wanted in ("w", "e"):
                if not own and len(others) > 1:
                    raise InputError(f"combination {name!r}: {key} could be {' or '.join(others)}; name one")
                others = [] if own else others
            table[name] |= dict.fromkeys(
                own + others, validate.number(row[key], f"combination {name!r}, {key}")
            )
    if not table:
        raise InputError("there are no combinations; give at least one")
    return table
