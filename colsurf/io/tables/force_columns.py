"""Which columns of a table hold P, Mx and My, with what signs; and which hold the labels."""

import re

from colsurf.errors import InputError
from colsurf.io.tables.context import Reading
from colsurf.io.tables.headings import MOMENTS, Heading, looks_like_moment, matches
from colsurf.io.tables.program import Program
from colsurf.loads.columns import LOAD

Sources = dict[str, tuple[int, float]]  # P, Mx or My → its column and its sign

CHOOSE = 'choose with columns={"P": ..., "Mx": ..., "My": ...} (--columns P=...,Mx=...,My=...)'
MAPPED_LABELS = ("name", "member", "storey", "station", "section")
_OUR_RESULTS = r"[pm]r[xy]?(in)*|m[xy]checked(in)*"
_TORSION = r"t|torsion|torque|m[tz]"
_OUR_WORKING = r"(mc|mmin|deltas?)[xy](in)*"  # in a table of a member's results
_MORE_LOADS = r"[pn][uf]?(\d|max|min|top|bot.*|base)|(load)?(factor|multiplier)|scale(factor)?|turn|rotation"


def _may_bend(each: Heading) -> bool:
    """A moment, such as the magnified Mcx or δMux, or an eccentricity; but not a capacity."""
    named_so = re.fullmatch(r"(δ|delta)?[bs]?m[a-z]{1,3}[xy]|(δ|delta).*m.*|e[xy]|ecc.*", each.key)
    return bool(named_so or looks_like_moment(each)) and not re.search("capacity|resist|strength", each.key)


def _without_our_results(headings: list[Heading]) -> list[Heading]:
    """A table that we wrote can be checked again, and its old results are then no loads."""
    is_ours = {"ratio", "governed"} <= {each.key for each in headings}
    results = f"{_OUR_RESULTS}|{_OUR_WORKING}" if is_ours else _OUR_RESULTS
    return [each for each in headings if not re.fullmatch(results, each.key)]


def with_roles(headings: list[Heading], program: Program | None, reading: Reading) -> list[Heading]:
    """The headings with their roles. A role that the user gives replaces the program's."""
    if program:
        for form, role in program.labels.items():
            headings = [
                each._replace(role=role) if re.fullmatch(form, each.key) else each for each in headings
            ]
    for label in MAPPED_LABELS:
        if label in reading.columns:
            chosen = _only(headings, [matches(each, reading.columns[label]) for each in headings], label)
            role = "case" if label == "name" and program else label
            headings = [each._replace(role=None) if each.role == role else each for each in headings]
            headings[chosen] = headings[chosen]._replace(role=role)
    return headings


def load_sources(headings: list[Heading], program: Program | None, reading: Reading) -> Sources:
    tension_positive = reading.tension_positive
    if tension_positive is None and program:
        tension_positive = program.tension_positive
    sign_of_P = -1.0 if tension_positive else 1.0
    if "P" in reading.columns:
        sources = _chosen(headings, sign_of_P, reading)
    elif program:
        if tension_positive is None:
            raise InputError(
                "M2 and M3 suggest ETABS, where tension is positive, but its other columns are missing; "
                "give the sign with tension_positive=True or False (--tension-positive, "
                "--no-tension-positive)"
            )
        sources = _of_program(headings, program, sign_of_P, reading)
    else:
        sources = _by_role(headings, sign_of_P)
    if program or "P" in reading.columns:
        reading.note(f"read as {_in_words(sources, headings)}")
    _account_for_the_rest(headings, sources, program, reading)
    return sources


def _in_words(sources: Sources, headings: list[Heading]) -> str:
    """Such as "P = -P, Mx = -M2, My = M3"."""
    equations = []
    for name, (column, sign) in sources.items():
        minus = "-" if sign < 0 else ""
        equations.append(f"{name} = {minus}{headings[column].name}")
    return ", ".join(equations)


def _only(headings: list[Heading], fits: list[bool], what: str) -> int:
    """The one column that fits."""
    rivals = [repr(each.text) for each, does_fit in zip(headings, fits, strict=True) if does_fit]
    if not rivals:
        raise InputError(f"no column is known to be {what}; {CHOOSE}")
    if len(rivals) > 1:
        raise InputError(f"{' and '.join(rivals)} could each be {what}; {CHOOSE}")
    return fits.index(True)


def _chosen(headings: list[Heading], sign_of_P: float, reading: Reading) -> Sources:
    sources = {}
    for name, given in reading.columns.items():
        if name in LOAD:
            column = _only(headings, [matches(each, given.lstrip("+-")) for each in headings], name)
            sign = sign_of_P if name == "P" else 1.0
            sources[name] = column, (-1.0 if given.startswith("-") else sign)
    if len({column for column, _ in sources.values()}) < len(sources):
        raise InputError(f"one column is chosen for two loads; {CHOOSE}")
    return sources


def _of_program(headings: list[Heading], program: Program, sign_of_P: float, reading: Reading) -> Sources:
    sources: Sources = {}
    for name, (form, sign) in program.loads.items():
        fits = [bool(re.fullmatch(form, each.key)) for each in headings]
        if name == "P":
            sources[name] = _only(headings, fits, name), sign_of_P
        elif any(fits):
            sources[name] = _only(headings, fits, name), sign
    if reading.turn is None:
        reading.guess(
            "orientation",
            f"{program.along_x} is taken along the section's x",
            "say where it lies with turn= (--turn 0, --turn 90), or by member in a `turn` column of --assign",
        )
    if not program.signs_confirmed:
        reading.guess("signs", f"the signs of {program.name}'s moments are not confirmed", CHOOSE)
    return sources


def _by_role(headings: list[Heading], sign_of_P: float) -> Sources:
    at = {}
    for role in ("P", *MOMENTS):
        fits = [each.role == role for each in headings]
        if any(fits):
            at[role] = _only(headings, fits, role)
    moments = set(at) - {"P"}
    if not (moments <= {"Mx", "My"} or moments == {"M"}):
        listed = ", ".join(repr(headings[at[role]].text) for role in MOMENTS if role in at)
        raise InputError(
            f"the moment columns {listed} do not say which is about x and which is about y; {CHOOSE}"
        )
    spare = [each for each in _without_our_results(headings) if each.role not in at and _may_bend(each)]
    if spare and len(moments) == 1:
        raise InputError(f"{spare[0].text!r} may be a second moment; {CHOOSE}")
    if any(each.key in ("pl", "nl") for each in headings) and headings[at["P"]].key in ("pd", "nd"):
        raise InputError("dead and live loads stand side by side; give each case a row, and use --service")

    sources = {}
    for role, column in at.items():
        name = "Mx" if role == "M" else role
        sources[name] = column, (sign_of_P if role == "P" else 1.0)
    return sources


def _account_for_the_rest(
    headings: list[Heading], sources: Sources, program: Program | None, reading: Reading
) -> None:
    """Doubt any other column that looks as if it belonged to the loads."""
    used = {column for column, _ in sources.values()}
    rest = _without_our_results([each for column, each in enumerate(headings) if column not in used])
    rest = [each for each in rest if not re.fullmatch(_TORSION, each.key)]
    # Once the user has chosen both moments, any other that is named like one was passed over on purpose.
    is_settled = len(sources) == 3 and (program or "P" in reading.columns)
    unread = []
    for each in rest:
        if re.fullmatch(_MORE_LOADS, each.key) or (_may_bend(each) and not is_settled):
            unread.append(each.text)
    if unread:
        cause = f"{', '.join(unread)} will not be checked"
        reading.doubt(
            "left out",
            cause,
            "if they belong to the loads, include them in the rows' forces; otherwise remove them",
        )
    if len(sources) == 3:
        return

    fact = "no moments"
    if len(sources) == 2:
        fact = (
            "the table has one moment column, so the loads are uniaxial, about "
            f"{'y' if 'My' in sources else 'x'}"
        )
    if program and not unread and "P" not in reading.columns:
        reading.doubt("left out", fact, "export the table with both moments")
    else:
        reading.note(fact)
