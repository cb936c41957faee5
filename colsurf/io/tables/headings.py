"""What a column's heading means, and what its unit is worth."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from colsurf.units import INCH, KIP

_G = 9.80665
# In N and N·mm. "t" and "ton" are left out: they name three different forces.
FORCE_UNITS = {
    "n": 1.0, "dan": 10.0, "kn": 1e3, "mn": 1e6, "kgf": _G, "kg": _G, "tonf": 1e3 * _G, "tf": 1e3 * _G,
    "tonnef": 1e3 * _G, "lb": KIP / 1e3, "lbs": KIP / 1e3, "lbf": KIP / 1e3, "k": KIP, "kip": KIP,
    "kips": KIP,
}  # fmt: skip
LENGTH_UNITS = {"mm": 1.0, "cm": 10.0, "m": 1e3, "in": INCH, "inch": INCH, "ft": 12 * INCH, "feet": 12 * INCH}
ANGLE_UNITS = ("deg", "degree", "degrees")
MOMENT_UNITS = {
    name: force * length
    for f, force in FORCE_UNITS.items()
    for arm, length in LENGTH_UNITS.items()
    for name in (f + arm, arm + f)
    if name not in FORCE_UNITS and name not in ("mk", "mmk", "mmn")
}

_MARK = r"(?:u|f|d|ed|sd|\*)?"
_ROLES = {
    "P": rf"[pn]{_MARK}|axial(?:load|force)?(?:[pn]{_MARK})?|normalforce",
    **{
        f"M{axis}": rf"(?:moment)?m{_MARK}{axis}{{1,2}}{_MARK}|moment(?:about)?{axis}|{axis}moment"
        for axis in "xyz23"
    },
    "M": rf"m{_MARK}|(?:bending)?moment",
    "name": r"name|loadname|load|loadid|id|label|no|#",
    "case": r"(?:output|load)?(?:case|combo|comb|combination)s?(?:/combo|name)?|lc|loadtype|type",
    "member": r"(?:member|column|col|pier|frame|wall)(?:id|no|name|label|mark)?|sectioncut",
    "storey": r"(?:story|storey|level|floor)(?:id|no|name)?",
    "station": r"station|location|loc",
    "section": r"section(?:name|property)?",
    "case type": r"casetype",
    "step": r"steptype",
    "step number": r"stepnum(?:ber)?",
    "unique": r"uniquename",
    "beam": r"beam|brace|spandrel|link",
    "units": r"units?",
    "extreme_event": r"extremeevent",
}
MOMENTS = ("Mx", "My", "Mz", "M2", "M3", "M")


_LONGEST_HEADING = 80  # characters; anything longer is a sentence


class Heading(NamedTuple):
    text: str
    key: str  # the name alone, in lower case and without separators
    unit: str
    role: str | None

    @property
    def name(self) -> str:
        """The text without its unit."""
        if not self.unit:
            return self.text
        before_unit, _, _ = self.text.rpartition(self.unit)
        return before_unit.rstrip(" ([{_,/-") or self.text


def clean(cell: Any) -> str:
    """A cell as trimmed text, with compatibility characters such as subscripts made plain."""
    text = unicodedata.normalize("NFKC", "" if cell is None else str(cell))
    return " ".join(re.sub("[\u200b-\u200f\ufeff]", "", text).split())


def unit_key(text: str) -> str:
    # Other code pages turn the dot of kN·m into anything, so drop all but ASCII letters and digits.
    return re.sub(r"[^a-z0-9/]", "", clean(text).lower())


def is_unit(text: str) -> bool:
    return unit_key(text) in FORCE_UNITS or unit_key(text) in MOMENT_UNITS


def _named(text: str, name: str, unit: str) -> Heading:
    key = re.sub(r"[\s_.,:'\"-]", "", name.lower())
    key = key.lstrip("#") or key
    role = next((role for role, form in _ROLES.items() if re.fullmatch(form, key)), None)
    return Heading(text=text, key=key, unit=unit, role=role)


def heading(cell: Any) -> Heading:
    """What a cell means as a heading.

    >>> heading("Mux [kN·m]")
    Heading(text='Mux [kN·m]', key='mux', unit='kN·m', role='Mx')
    >>> heading("P_kips").unit
    'kips'
    """
    return _heading(clean(cell))


@lru_cache(maxsize=4096)  # each row is tried under every separator and for every program
def _heading(text: str) -> Heading:
    if len(text) > _LONGEST_HEADING:
        return Heading(text=text, key=text, unit="", role=None)
    if bracketed := re.fullmatch(r"(.+?)\s*[(\[{](.*)[)\]}]", text):
        name, unit = bracketed.groups()
        return _named(text, name, unit)
    without_unit = _named(text, text, "")
    if without_unit.role:
        return without_unit
    for gap in re.finditer(r"[\s_,/-]+(?:in\s+)?", text):
        if is_unit(text[gap.end() :]):
            return _named(text, name=text[: gap.start()], unit=text[gap.end() :])
    return without_unit


def headings_in(cells: Sequence[Any]) -> list[Heading]:
    """Those cells of a row that could be headings."""
    return [heading(cell) for cell in cells[:500] if isinstance(cell, str)]


def is_load_header(cells: Sequence[Any]) -> bool:
    """Whether a row names an axial load and a moment."""
    roles = {each.role for each in headings_in(cells)}
    return "P" in roles and not roles.isdisjoint(MOMENTS)


def matches(each: Heading, name: str) -> bool:
    """Whether a heading is the one that the user names, with its unit or without."""
    wanted = heading(name)
    if each.text.lower() == wanted.text.lower():
        return True
    return each.key == wanted.key and unit_key(wanted.unit) in ("", unit_key(each.unit))


def looks_like_moment(each: Heading) -> bool:
    return unit_key(each.unit) in MOMENT_UNITS or bool(
        re.fullmatch(rf".*moment.*|m{_MARK}([xyz\d].*|m[ai].|top|bot.*|major|minor|.)", each.key)
    )


def units_mentioned(text: str) -> tuple[set[float], set[float]]:
    """Sizes of the force and moment units that a title or a note speaks of."""
    text = re.sub(r"\bin\b(?=\s+\w)", " ", clean(text).lower())  # the word "in" is no inch
    words = {unit_key(word) for word in re.findall(r"[a-z]+(?:[-·*.][a-z]+)?(?![\w/]| ?=)", text)}
    # These are too often not units at all. The last three count where the text speaks of units.
    words -= {"k", "kg", "dan", "tf", "ink", "inn"}
    if "unit" not in text:
        words -= {"n", "mn", "nm"}
    forces = {FORCE_UNITS[word] for word in words & FORCE_UNITS.keys()}
    moments = {MOMENT_UNITS[word] for word in words & MOMENT_UNITS.keys()}
    return forces, moments
