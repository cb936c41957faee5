"""Where a code's values come from, and how far each was checked. The manual and the report read these."""

import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

Check = Literal["text", "published", "program", "secondary", "unconfirmed"]
CHECKS: dict[Check, str] = {
    "text": "read in the edition, or the official national adoption, that is named",
    "published": "a published result that colsurf reproduces uses it",
    "program": "another program's output agrees",
    "secondary": "second-hand: from a textbook, a manual, or other people's notes and programs",
    "unconfirmed": "looked for and not found, so the safer interpretation is used",
}
_GREEK = dict(
    zip(("alpha", "beta", "gamma", "eps", "eta", "lambda", "mu", "phi", "rho"), "αβγεηλμφρ", strict=True)
)


class Provision(NamedTuple):
    rule: str
    clause: str
    check: Check
    names: str = ""  # of the named values that it gives, with spaces between
    is_for_walls: bool = False  # then it takes the place of the columns' row, in a wall
    is_borrowed: bool = False
    read_in: str = ""  # the texts in which it was read

    def grade(self) -> str:
        """How far it was checked, for people."""
        if not self.read_in:
            return self.check
        text = f"text of {self.read_in}"
        return text if self.check == "text" else f"{self.check}; {text}"


def borrowed(provisions: Sequence[Provision], standard: str) -> list[Provision]:
    """The named values of another standard, to follow a code's own rows."""
    rows = (each for each in provisions if each.names)
    return [each._replace(clause=f"{standard}, {each.clause}", is_borrowed=True) for each in rows]


def source_of_value(name: str, provisions: Sequence[Provision], *, wall: bool) -> Provision | None:
    rows = [each for each in provisions if name in each.names.split() and (wall or not each.is_for_walls)]
    return max(rows, key=lambda each: (not each.is_borrowed, each.is_for_walls), default=None)


def symbol(name: str) -> tuple[str, str]:
    """A named value as engineers write it: the letter, and its subscript. A name that is words stays so.

    >>> symbol("eps_cu"), symbol("alpha1"), symbol("k_tc"), symbol("min_bars")
    (('ε', 'cu'), ('α', '1'), ('k', 'tc'), ('min bars', ''))
    """
    if name in ("fct", "fy_max"):
        return "f", name[1:].replace("_", ",")
    match = re.fullmatch(rf"({'|'.join(_GREEK)}|[a-zA-Z])(?:_([a-zA-Z]+)|(\d))?", name)
    if not match:
        return name.replace("_", " "), ""
    return _GREEK.get(match[1], match[1]), match[2] or match[3] or ""
