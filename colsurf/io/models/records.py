"""What an ETABS model says of its columns, from its text or its workbook alike.

Keys are those of the model text. A value is looked at only when it is needed, so a fault in one object costs
no other its result.
"""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

from colsurf.doubts import Doubt
from colsurf.errors import InputError
from colsurf.names import fold


class Field(NamedTuple):
    text: str
    where: str  # such as "line 12"
    unit: float | None = 1.0  # in N and mm, or None if the file does not say


@dataclass
class Record:
    """One object of the model, which may run over several lines or tables."""

    name: str
    where: str
    fields: dict[str, Field] = field(default_factory=dict)
    fault: str = ""  # why it cannot be trusted

    def __contains__(self, key: str) -> bool:
        return key in self.fields

    def text(self, key: str) -> str:
        if self.fault:
            raise InputError(self.fault)
        return self.fields[key].text if key in self else ""

    def unchecked(self, key: str) -> str:
        """`text`, even of an object that has a fault."""
        return self.fields[key].text if key in self else ""

    def number(self, key: str, default: float | None = None) -> float:
        """A field's value, in N and mm."""
        if not self.text(key):
            if default is None:
                raise InputError(f"{self.where}: {self.name!r} has no {key}; complete it in the model")
            return default
        text, where, unit = self.fields[key]
        try:
            value = float(text.replace(",", "."))
        except ValueError:
            value = math.nan
        if not math.isfinite(value):
            raise InputError(f"{where}: {key} of {self.name!r} is {text!r}, not a number; correct it")
        if unit is None:
            raise InputError(f"{where}: {key} has no known unit; export the table with its row of units")
        return value * unit

    def optional(self, key: str) -> float:
        """`number`, or NaN for whatever reason."""
        try:
            return self.number(key)
        except InputError:
            return math.nan


class Records(dict[str, Record]):
    """Records by their folded name."""

    def entry(self, where: str, *names: str) -> Record:
        record = self.setdefault(key_of(*names), Record(" at ".join(names), where))
        if record.name != " at ".join(names):
            record.fault = f"{where}: {' at '.join(names)!r} is too similar to {record.name!r}; rename one"
        return record

    def named(self, kind: str, name: str, where: str) -> Record:
        if fold(name) not in self:
            raise InputError(f"{where}: the model has no {kind} {name!r}; define it, or export its table too")
        return self[fold(name)]


def key_of(*names: str) -> str:
    return "\n".join(map(fold, names))


@dataclass
class ModelFile:
    version: int | None = None
    units: tuple[str, str] | None = None  # of force and length, where one pair applies to all
    imperial: bool = False
    preferences: Record = field(default_factory=lambda: Record("the design preferences", ""))
    materials: Records = field(default_factory=Records)
    frames: Records = field(default_factory=Records)  # each with its shape and its bars
    bar_sizes: Records = field(default_factory=Records)
    storeys: Records = field(default_factory=Records)  # from the top
    # By label and storey. Each has MEMBER, STORY and KIND, and may have SECTION, LENGTH and ANG.
    members: Records = field(default_factory=Records)
    piers: Records = field(default_factory=Records)  # likewise
    doubts: list[Doubt] = field(default_factory=list)
