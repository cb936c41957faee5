"""ETABS model text (.e2k and .$et), versions 9 to 22."""

import re
from collections.abc import Iterator
from pathlib import Path

from colsurf import limits
from colsurf.doubts import Doubt
from colsurf.errors import InputError
from colsurf.files import PathLike, read_lines, readable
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


def read(path: PathLike, encoding: str | None = None) -> ModelFile:
    reader = _Reader()
    for where, line, fault in _lines(readable(path, limits.TABLE_FILE_BYTES), encoding, reader.model):
        reader.take(where, line, fault)
    if reader.model.units is None:
        raise InputError(f"it has no UNITS line, so it is no ETABS model text, or is cut off; {_AGAIN}")
    reader.frame.measure(reader.model)
    return reader.model


def _lines(path: Path, encoding: str | None, model: ModelFile) -> Iterator[tuple[str, str, str]]:
    """The lines that we read, each with its place and why it cannot be trusted, if it cannot."""
    number = 0
    in_log = False
    ended = False
    for number, line in enumerate(read_lines(path, encoding), 1):
        keyword = re.match(r'\s*([^\s"]*)', line)[1].upper()  # type: ignore[index]
        in_log = (in_log or keyword == "STARTCOMMENTS") and keyword != "ENDCOMMENTS"
        ended = ended or bool(re.match(r"(?i)\s*(\$\s*END OF MODEL|END\s*$)", line))
        if keyword in _WANTED and not in_log:
            fault = "a quote is left open" if line.count('"') % 2 else ""
            fault = fault if line.endswith("\n") else "the model is cut off here"
            yield f"line {number}", line, fault and f"line {number}: {fault}; {_AGAIN}"
    if not ended:
        model.doubts.append(Doubt("model", f"it is cut off at line {number}", _AGAIN))


class _Reader:
    def __init__(self) -> None:
        self.model = ModelFile()
        self.frame = Frame()
        self.N = self.mm = 0.0

    def take(self, where: str, line: str, fault: str) -> None:
        found = _WORD.findall(line + '"' * (line.count('"') % 2))
        words = [bare or quoted.replace('""', '"') for quoted, bare in found]
        keyword = words[0].upper()
        names = words[1:]
        if keyword == "UNITS":
            self._units(where, names)
        elif keyword in Frame.KEYWORDS:
            if not fault:
                self.frame.take(keyword, names, self.mm)
        elif (record := self._record(where, keyword, names)) is not None:
            record.fault = record.fault or fault
            for k, (_, bare) in enumerate(found[1:-1], 1):
                key = bare.upper()
                if key in _KEYS or (record is self.model.preferences and key[:1].isalpha()):
                    force, length = _POWERS.get(key, (0, 0))
                    unit = self.N**force * self.mm**length if self.mm else None if length else 1.0
                    record.fields[key] = Field(words[k + 1].strip(), where, unit)
            self._finish(where, keyword, names, record)

    def _record(self, where: str, keyword: str, names: list[str]) -> Record | None:
        if keyword == "CONCRETEPREFERENCE":
            return self.model.preferences
        if keyword in _NAMED and names:
            return getattr(self.model, _NAMED[keyword]).entry(where, names[0])
        if keyword == "LINEASSIGN" and len(names) > 1:
            return self.model.members.entry(where, *names[:2])
        if keyword == "AREAASSIGN" and len(names) > 1:
            return self.frame.areas_at.setdefault((fold(names[0]), fold(names[1])), Record(names[0], where))
        return Record(keyword, where) if len(names) > 1 else None

    def _finish(self, where: str, keyword: str, names: list[str], record: Record) -> None:
        if keyword == "PROGRAM" and (
            major := re.match(r"\d+", record.fields.get("VERSION", Field("", ""))[0])
        ):
            self.model.version = int(major[0])
        if keyword == "LINEASSIGN":
            record.fields |= {"MEMBER": Field(names[0], where), "STORY": Field(names[1], where)}
        if keyword in ("LINEASSIGN", "AREAASSIGN") and "PIER" in record:
            pier = record.fields["PIER"]
            self.model.piers.entry(where, pier.text, names[1]).fields |= {
                "MEMBER": pier,
                "STORY": Field(names[1], where),
            }

    def _units(self, where: str, names: list[str]) -> None:
        force, length = (name.lower() for name in [*names, "", ""][:2])
        force = "tonf" if force == "ton" else force  # ETABS' ton is metric
        if force not in FORCE_UNITS or length not in LENGTH_UNITS:
            raise InputError(f"{where}: the units {' '.join(names[:2])} are not known; export it in kN and m")
        self.N = FORCE_UNITS[force]
        self.mm = LENGTH_UNITS[length]
        self.model.units = (force, length)
        self.model.imperial = length in ("in", "ft")
