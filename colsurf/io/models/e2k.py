"""ETABS model text (.e2k and .$et), versions 9 to 22."""

import re
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from colsurf import limits
from colsurf.doubts import Doubt
from colsurf.errors import InputError
from colsurf.files import PathLike, existing_file, read_lines
from colsurf.io.models.frame import Frame
from colsurf.io.models.records import Field, ModelFile, Record
from colsurf.io.tables.headings import FORCE_UNITS, LENGTH_UNITS
from colsurf.names import fold

ENDINGS = (".e2k", ".$et")
# Within quotes a quote is doubled. A key can follow a closing quote with no space.
_WORD = re.compile(r'"((?:[^"]|"")*)"|([^\s"]+)')
# The powers of force and of length in each value that has a unit.
_POWERS = {
    **dict.fromkeys(("D", "B", "COVER", "HEIGHT", "DIA"), (0, 1)),
    **dict.fromkeys(("AREA", "LONGBARAREA", "CORNERBARAREA", "CONFINEBARAREA"), (0, 2)),
    **dict.fromkeys(("E", "FC", "FY"), (1, -2)),
}
_KEYS = {
    *_POWERS, "VERSION", "CODE", "COUNTRY", "MATERIAL", "SHAPE", "TYPE", "DESIGNTYPE", "PATTERN", "REBAR",
    "CORNERREBAR", "TRANSREINF", "DESIGNCHECK", "LONGBARMATERIAL", "SECTION", "ANG", "MATERIALOVERWRITE",
    "PIER", "OPENING",
}  # fmt: skip
_NAMED = {
    "MATERIAL": "materials",
    "FRAMESECTION": "frames",
    "CONCRETESECTION": "frames",
    "REBARDEFINITION": "bar_sizes",
    "STORY": "storeys",
}
_WANTED = {*_NAMED, *Frame.KEYWORDS, "PROGRAM", "UNITS", "CONCRETEPREFERENCE", "LINEASSIGN", "AREAASSIGN"}
_AGAIN = "export the model again"


def is_model_text(path: PathLike) -> bool:
    return Path(path).suffix.lower() in ENDINGS


class _Line(NamedTuple):
    where: str  # such as "line 12"
    text: str
    fault: str  # why it cannot be trusted, if it cannot


class _Word(NamedTuple):
    text: str
    is_quoted: bool  # a key never is


def read(path: PathLike, encoding: str | None = None) -> ModelFile:
    reader = _Reader()
    for line in _lines(existing_file(path, limits.TABLE_FILE_BYTES), encoding, reader.model):
        reader.take(line)
    if reader.model.units is None:
        raise InputError(
            f"it has no UNITS line, so it is not an ETABS model text, or it is cut off; {_AGAIN}"
        )
    reader.frame.measure(reader.model)
    return reader.model


def _lines(path: Path, encoding: str | None, model: ModelFile) -> Iterator[_Line]:
    """The lines that we read. If the file has no end mark, the model gets a doubt."""
    number = 0
    in_comments = False
    has_ended = False
    for number, text in enumerate(read_lines(path, encoding), 1):
        keyword = re.match(r'\s*([^\s"]*)', text)[1].upper()  # type: ignore[index]
        if keyword in ("STARTCOMMENTS", "ENDCOMMENTS"):
            in_comments = keyword == "STARTCOMMENTS"
        has_ended = has_ended or bool(re.match(r"(?i)\s*(\$\s*END OF MODEL|END\s*$)", text))
        if keyword in _WANTED and not in_comments:
            where = f"line {number}"
            yield _Line(where, text, _fault_in(text, where))
    if not has_ended:
        model.doubts.append(Doubt("model", f"it is cut off at line {number}", _AGAIN))


def _fault_in(text: str, where: str) -> str:
    if not text.endswith("\n"):
        return f"{where}: the model is cut off here; {_AGAIN}"
    if text.count('"') % 2:
        return f"{where}: a quote is left open; {_AGAIN}"
    return ""


def _words(text: str) -> list[_Word]:
    if text.count('"') % 2:
        text += '"'
    return [_Word(bare or quoted.replace('""', '"'), not bare) for quoted, bare in _WORD.findall(text)]


class _Reader:
    def __init__(self) -> None:
        self.model = ModelFile()
        self.frame = Frame()
        self.N = 0.0  # the model's units of force and length, once its UNITS line is read
        self.mm = 0.0

    def take(self, line: _Line) -> None:
        first, *words = _words(line.text)
        keyword = first.text.upper()
        names = [word.text for word in words]
        if keyword == "UNITS":
            self._units(line.where, names)
            return
        if keyword in Frame.KEYWORDS:
            if not line.fault:
                self.frame.take(keyword, names, self.mm)
            return
        record = self._record(line.where, keyword, names)
        if record is None:
            return
        record.fault = record.fault or line.fault
        for word, value in pairwise(words):
            key = word.text.upper()
            is_preference = record is self.model.preferences and key[:1].isalpha()
            if not word.is_quoted and (key in _KEYS or is_preference):
                record.fields[key] = Field(value.text.strip(), line.where, self._unit_of(key))
        self._finish(line.where, keyword, names, record)

    def _unit_of(self, key: str) -> float | None:
        """The size of a key's unit in N and mm.

        It is None if the key has a unit and the model's units are not yet known.
        """
        if key not in _POWERS:
            return 1.0
        if not self.mm:
            return None
        force, length = _POWERS[key]
        return self.N**force * self.mm**length

    def _record(self, where: str, keyword: str, names: list[str]) -> Record | None:
        """The object that a line describes."""
        if keyword == "CONCRETEPREFERENCE":
            return self.model.preferences
        if keyword in _NAMED and names:
            return getattr(self.model, _NAMED[keyword]).entry(where, names[0])
        if len(names) < 2:
            return None
        label, storey = names[:2]
        if keyword == "LINEASSIGN":
            return self.model.members.entry(where, label, storey)
        if keyword == "AREAASSIGN":
            return self.frame.areas_at.setdefault((fold(label), fold(storey)), Record(label, where))
        return Record(keyword, where)

    def _finish(self, where: str, keyword: str, names: list[str], record: Record) -> None:
        """What a line says beyond its keys."""
        if keyword == "PROGRAM":
            major = re.match(r"\d+", record.unchecked("VERSION"))
            if major:
                self.model.version = int(major[0])
        if keyword not in ("LINEASSIGN", "AREAASSIGN"):
            return
        label, storey = names[:2]
        if keyword == "LINEASSIGN":
            record.fields |= {"MEMBER": Field(label, where), "STORY": Field(storey, where)}
        if "PIER" in record:
            name = record.fields["PIER"]
            pier = self.model.piers.entry(where, name.text, storey)
            pier.fields |= {"MEMBER": name, "STORY": Field(storey, where)}

    def _units(self, where: str, names: list[str]) -> None:
        force, length, *_ = [name.lower() for name in names] + ["", ""]
        if force == "ton":  # ETABS' ton is metric
            force = "tonf"
        if force not in FORCE_UNITS or length not in LENGTH_UNITS:
            raise InputError(f"{where}: the units {' '.join(names[:2])} are not known; export it in kN and m")
        self.N = FORCE_UNITS[force]
        self.mm = LENGTH_UNITS[length]
        self.model.units = (force, length)
        self.model.imperial = length in ("in", "ft")
