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


class Heading(NamedTuple):
    text: str
    key: str  # the name alone, in lower case and without separators
    unit: str
    role: str | None

    @property
    def name(self) -> str:
        """The text without its unit."""
        return self.text.rpartition(self.unit)[0].rstrip(" ([{_,/-") or self.text if self.unit else self.text


def clean(cell: Any) -> str:
    """A cell as trimmed text, with compatibility characters such as subscripts made plain."""
    text = unicodedata.normalize("NFKC", "" if cell is None else str(cell))
    return " ".join(re.sub("[\u200b-\u200f\ufeff]", "", text).split())


def unit_key(text: str) -> str:
    # Other code pages turn the dot of kN·m into anything, so drop all but ASCII letters and digits.
    return re.sub(r"[^a-z0-9/]", "", clean(text).lower())


def is_unit(text: str) -> bool:
    return unit_key(text) in FORCE_UNITS or unit_key(text) in MOMENT_UNITS


def _role(name: str) -> tuple[str, str | None]:
    key = re.sub(r"[\s_.,:'\"-]", "", name.lower())
    key = key.lstrip("#") or key
    return key, next((role for role, form in _ROLES.items() if re.fullmatch(form, key)), None)


def heading(cell: Any) -> Heading:
    """
    >>> heading("Mux [kN·m]")[2:], heading("P_kips")[2:]
    (('kN·m', 'Mx'), ('kips', 'P'))
    """
    return _heading(clean(cell))


@lru_cache(maxsize=4096)  # each row is tried under every separator and for every program
def _heading(text: str) -> Heading:
    if len(text) > 80:
        return Heading(text=text, key=text, unit="", role=None)
    if bracketed := re.fullmatch(r"(.+?)\s*[(\[{](.*)[)\]}]", text):
        name, unit = bracketed.groups()
        return Heading(text=text, key=_role(name)[0], unit=unit, role=_role(name)[1])
    key, role = _role(text)
    for gap in () if role else re.finditer(r"[\s_,/-]+(?:in\s+)?", text):
        name = text[: gap.start()]
        unit = text[gap.end() :]
        if is_unit(unit):
            return Heading(text=text, key=_role(name)[0], unit=unit, role=_role(name)[1])
    return Heading(text=text, key=key, unit="", role=role)


def headings_in(cells: Sequence[Any]) -> list[Heading]:
    """Those cells of a row that could be headings."""
    return [heading(cell) for cell in cells[:500] if isinstance(cell, str)]


def is_load_header(cells: Sequence[Any]) -> bool:
    """Whether a row names an axial load and a moment."""
    roles = {each.role for each in headings_in(cells)}
    return "P" in roles and not roles.isdisjoint(MOMENTS)


def matches(each: Heading, name: str) -> bool:
    wanted = heading(name)
    return each.text.lower() == wanted.text.lower() or (
        each.key == wanted.key and unit_key(wanted.unit) in ("", unit_key(each.unit))
    )


def looks_like_moment(each: Heading) -> bool:
    return unit_key(each.unit) in MOMENT_UNITS or bool(
        re.fullmatch(rf".*moment.*|m{_MARK}([xyz\d].*|m[ai].|top|bot.*|major|minor|.)", each.key)
    )


def units_mentioned(text: str) -> tuple[set[float], set[float]]:
    """Sizes of the force and moment units that a title or a note speaks of."""
    text = re.sub(r"\bin\b(?=\s+\w)", " ", clean(text).lower())
    words = {unit_key(word) for word in re.findall(r"[a-z]+(?:[-·*.][a-z]+)?(?![\w/]| ?=)", text)}
    # Single letters and such are too often not units at all, unless the text says that they are.
    words -= {"k", "kg", "dan", "tf", "ink", "inn"} | (set() if "unit" in text else {"n", "mn", "nm"})
    forces = {FORCE_UNITS[word] for word in words & FORCE_UNITS.keys()}
    return forces, {MOMENT_UNITS[word] for word in words & MOMENT_UNITS.keys()}
