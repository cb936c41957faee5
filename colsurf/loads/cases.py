"""What the names of loads say: which kind of service case each is, and whether it is factored."""

import re
from collections.abc import Iterable, Mapping

from colsurf.doubts import Doubt
from colsurf.names import fold, listing

# Each kind of service load, and the pattern of the names that analysis programs and engineers give it.
KINDS = {
    "D": r"(s?i?dl?|gk?|(super)?(imposed)?dead(load)?|selfweight|sw)\d*",
    "L": r"(ll?|qk?|live(load)?|imposed(load)?)\d*",
    "Lr": r"lr\d*|rooflive(load)?",
    "S": r"s\d*|snow(load)?\d*",
    "R": r"r\d*|rain(load)?\d*",
    "W": r"(w|wl|wind(load)?)[xy]?\d*",
    "E": r"(e|eq|earthquake|quake|seismic)(load)?[xy]?\d*",
    "RS": r"(rsa?|spec|spectrum)[xy]?\d*",  # an earthquake from a response spectrum, which has no signs
}
_COMBINATION = re.compile(r"uls|comb|cmb|dcon|dwal|env|strength|factored|^u\d|^[a-z]?lcb?\d|\d\.\d|\w\+\w")
_SERVICEABILITY = re.compile(r"sls|serv|unfactored|quasi|freq|charact")
_SUM = re.compile(r"[A-Za-z]\s*\+\s*[\d.]*[A-WZa-wz]")  # "D+L", but not "Wind +X"
_PLAIN_SUM = re.compile(r"(1(\.0+)?)?dl?(\+((1(\.0+)?|0\.\d+)?[a-z]+))+")  # with no factor above 1
COMBINATION = "combination"  # in place of a kind, for rows that are no load case
COMBINE = "combine them with combine_loads (--service), or give factored loads"


def kind_of(case: str, own: Mapping[str, str] | None = None) -> str | None:
    """The kind of service load that a case's name suggests, or None. A standard's `own` patterns come first.

    >>> kind_of("Wind +X"), kind_of("SDL"), kind_of("D+L")
    ('W', 'D', None)
    """
    for kind, pattern in (own or {}).items():
        if re.fullmatch(pattern, re.sub("[_-]", "", fold(case))):
            return kind
    if fold(case).endswith("(rs)"):  # midas marks a response spectrum so
        return "RS"
    if _SUM.search(case):
        return None
    bare_name = re.sub(r"[_+-]|\(\w+\)$", "", fold(case))
    for kind, pattern in KINDS.items():
        if re.fullmatch(pattern, bare_name):
            return kind
    return None


def without_step(name: str) -> str:
    """The name of a case without the Max or Min of an envelope.

    >>> without_step("EQX Max")
    'EQX'
    """
    return re.sub(r"(?i)(?<=\S)[\s(]+(max|min)\)?$", "", name)


def is_combination(name: str) -> bool:
    return bool(_COMBINATION.search(fold(name)) or _SERVICEABILITY.search(fold(name)))


def named_like_combinations(names: Iterable[str]) -> Doubt:
    """The doubt about rows that were left out of the service loads for their names alone."""
    cause = f"the rows of {listing(names)} are left out, as they are not named like load cases"
    fix = (
        "give each load case its kind, and call the rest combinations, with kinds= "
        f'(--kind NAME=D, --kind "NAME*={COMBINATION}")'
    )
    return Doubt("left out", cause, fix)


def unfactored(names: Iterable[str]) -> list[Doubt]:
    """A doubt if loads that are about to be checked as factored are named like service loads."""
    names = list(names)
    service = [name for name in names if _is_for_serviceability(name)]
    if any(is_combination(name) for name in names if name not in service):
        return []
    cases = {name: kind_of(name) for name in names if kind_of(name)}
    kinds = set(cases.values())

    # Factored loads are often called "Wind" or "E", or numbered D1, D2, D3. None is called "Dead".
    has_gravity = "D" in kinds or "L" in kinds
    is_numbered = len(kinds) == 1 and all(re.fullmatch(r"[a-z]\d+", fold(name)) for name in cases)
    suspects = list(service)
    if has_gravity and not is_numbered:
        suspects += cases
    dead = [name for name, kind in cases.items() if kind == "D"]
    is_spelt_out = any(not re.fullmatch(r"[a-z]\d*", fold(name)) for name in dead)
    if len(suspects) <= len(names) / 2 and not is_spelt_out:
        return []
    cause = f"the loads named {listing(suspects)} seem to be service loads, and are checked as if factored"
    return [Doubt("unfactored", cause, COMBINE)]


def _is_for_serviceability(name: str) -> bool:
    return bool(_SERVICEABILITY.search(fold(name)) or _PLAIN_SUM.fullmatch(fold(name)))
