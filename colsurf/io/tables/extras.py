"""The columns that a member's check reads besides P, Mx and My: the parts of a load, and the storey's data.

They are read as the loads are, with the same decimal mark. A part takes the sign of its force, and its unit
too unless it states its own.
"""

import re
from typing import NamedTuple

import numpy as np

from colsurf.arrays import Array
from colsurf.io.tables.cells import Table, mapped
from colsurf.io.tables.context import Reading
from colsurf.io.tables.force_columns import Sources
from colsurf.io.tables.headings import MOMENTS, Heading, clean, heading, is_unit, matches, unit_key
from colsurf.io.tables.load_units import unit_scales
from colsurf.loads.columns import MEMBER_DATA, MOMENT_PARTS, PARTS, STOREY_COLUMNS, STOREY_FORCES, our_name
from colsurf.names import listing

# The last form is a unit over itself, as kN/kN.
_NO_UNIT = re.compile(r"1?|ratio|fraction|share|index|stability(index)?|percent|(\w+)/\2")
_PART = re.compile(r"(.*?)(sway|sustained|longterm|dead|live)(.*)")


class Extra(NamedTuple):
    at: int  # its column in the table
    force: str | None  # P, Mx or My, whose kind of unit it has; None for a pure number
    sign: float
    heading: Heading


def force_and_part(each: Heading) -> tuple[Heading, str] | None:
    """The force that a heading is a part of, and that part.

    >>> force, part = force_and_part(heading("Mux long-term (kN·m)"))
    >>> force.role, part
    ('Mx', 'long_term')
    """
    if match := _PART.fullmatch(each.key):
        before, part, after = match.groups()
        force = heading(before + after)
        if force.role in ("P", *MOMENTS):
            return force, part.replace("longterm", "long_term")
    return None


def candidates(headings: list[Heading], reading: Reading) -> list[int]:
    """The columns that are headed like member data, but for any that the user has chosen for something."""
    chosen = [name.lstrip("+-") for name in reading.columns.values()]
    found = []
    for k, each in enumerate(headings):
        is_member_data = our_name(each.key) in MEMBER_DATA or force_and_part(each)
        if is_member_data and not any(matches(each, name) for name in chosen):
            found.append(k)
    return found


def extras_of(headings: list[Heading], at: list[int], sources: Sources, reading: Reading) -> dict[str, Extra]:
    """The columns of member data, under our names.

    `at` are the `candidates`, and `headings` have the units of any row of units.
    """
    found: dict[str, Extra] = {}
    unread = []
    for k in at:
        name, extra = _as_part(headings, k, sources) or _as_data(headings[k], k) or ("", None)
        if extra and name not in found:
            found[name] = extra
        elif not _is_a_load(headings[k]):
            unread.append(headings[k].text)
    if ("P_dead" in found) != ("P_live" in found):  # then P itself may be the other of the two
        unread.append(headings[(found.get("P_dead") or found["P_live"]).at].text)
    if unread:
        cause = f"{listing(unread)} will not be used"
        reading.doubt(
            "left out",
            cause,
            "use the headings that the manual lists for a member's loads, or remove the column",
        )
    return found


def _as_part(headings: list[Heading], at: int, sources: Sources) -> tuple[str, Extra] | None:
    found = force_and_part(headings[at])
    if not found:
        return None
    force, part = found
    for name, (k, sign) in sources.items():
        if force.role == headings[k].role and f"{name}_{part}" in PARTS:
            return f"{name}_{part}", Extra(at=at, force=name, sign=sign, heading=headings[at])
    return None


def _as_data(each: Heading, at: int) -> tuple[str, Extra] | None:
    if each.unit and our_name(each.key + unit_key(each.unit)) not in (None, our_name(each.key)):
        each = each._replace(key=each.key + unit_key(each.unit), unit="")  # as in "Q (x)", it is no unit
    name = our_name(each.key) or ""
    if STOREY_COLUMNS.get(name) in STOREY_FORCES:
        return name, Extra(at=at, force="P", sign=1.0, heading=each)
    if _NO_UNIT.fullmatch(unit_key(each.unit)) and (name == "sustained" or name in STOREY_COLUMNS):
        return name, Extra(at=at, force=None, sign=1.0, heading=each)
    return None


def _is_a_load(each: Heading) -> bool:
    """A Q in kN is a shear force, and one in kN/m a line load. Neither is a stability index."""
    force_unit = each.unit.partition("/")[0]
    return STOREY_COLUMNS.get(our_name(each.key) or "") == "Q" and is_unit(force_unit)


def converted(
    table: Table,
    extras: dict[str, Extra],
    values: Array,
    scales: dict[str, float],
    reading: Reading,
) -> dict[str, Array]:
    """Those columns in the wanted units and our signs.

    `values` has a column for each, and `scales` are the loads'.

    A blank cell is NaN. A cell that is no number keeps its text, for a check that needs it to refuse.
    """
    found = {}
    for column, (name, extra) in zip(values.T, extras.items(), strict=True):
        each = extra.heading
        if extra.force is None:
            scale = 0.01 if "%" in each.unit or unit_key(each.unit) == "percent" else 1.0
        elif each.unit:
            scale = unit_scales({extra.force: each}, [], False, reading)[extra.force]
        else:
            scale = scales[extra.force]
        found[name] = column * extra.sign * scale + 0.0
        if np.isnan(column).any():
            text = mapped(table.columns[extra.at], clean)
            is_text = np.isnan(column) & (text != "")
            if is_text.any():
                found[name] = np.where(is_text, text, found[name].astype(object))
    return found


def of_absent_moments(extras: dict[str, Extra], sources: Sources) -> dict[str, float]:
    """Where the table has only one moment, the other is zero, and so are its parts."""
    zeros: dict[str, float] = {}
    for part, names in MOMENT_PARTS.items():
        if not extras.keys().isdisjoint(names):
            zeros |= {f"{moment}_{part}": 0.0 for moment in ("Mx", "My") if moment not in sources}
    return zeros
