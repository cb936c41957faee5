"""A model as ETABS exports it to a workbook. Each table is known by its title."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from colsurf.errors import InputError
from colsurf.files import PathLike
from colsurf.io.models.records import Field, ModelFile, Record
from colsurf.io.tables.cells import Table
from colsurf.io.tables.find import find_tables
from colsurf.io.tables.headings import FORCE_UNITS, LENGTH_UNITS, clean
from colsurf.io.tables.workbook import UNCALCULATED

_PLACE = {"MEMBER": "label|columnbay|pier", "STORY": "story"}
_SIZES = {"MATERIAL": "material", "D": "depth|diameter|t3", "B": "width|t2", "TYPE": "designtype"}
# By a table's title: which of the model's objects it describes, what is so of all of them, and the heading
# that holds each key. Titles and headings are compared by their letters and digits alone.
_TABLES: dict[str, tuple[str, dict[str, str], dict[str, str]]] = {
    "materialpropertiesconcretedata": ("materials", {"TYPE": "Concrete"}, {"FC": "fc"}),
    "materialpropertiesrebardata": ("materials", {"TYPE": "Rebar"}, {"FY": "fy"}),
    "materialpropertiessteeldata": ("materials", {"TYPE": "Steel"}, {}),
    "materialpropertiesbasicmechanicalproperties": ("materials", {}, {"E": "e1"}),
    "reinforcingbarsizes": ("bar_sizes", {}, {"DIA": "diameter", "AREA": "area"}),
    "framesection.*concreterectangular": ("frames", {"SHAPE": "Concrete Rectangular"}, _SIZES),
    "framesection.*concretecircle": ("frames", {"SHAPE": "Concrete Circle"}, _SIZES),
    "framesection.*concretecolumnreinforcing": (
        "frames",
        {"TYPE": "Column"},
        {
            "LONGBARMATERIAL": "longitudinalbarmaterial",
            "CONFIGURATION": "reinforcementconfiguration",
            "DESIGNED": "isdesigned",
            "COVER": "clearcovertoties",
            "ALONG3": "numberbars3dir",
            "ALONG2": "numberbars2dir",
            "AROUND": "(?=.*circ).*bars.*|number(of)?bars",
            "REBAR": "longitudinalbarsize",
            "CORNERREBAR": "cornerbarsize",
            "TIE": "tiebarsize",
            "TRANSREINF": ".*(confine|tie).*type",
        },
    ),
    "storydefinitions": ("storeys", {}, {"HEIGHT": "height"}),
    "frameassignmentssectionproperties": ("members", {}, {"SECTION": "sectionproperty", "SHAPE": "shape"}),
    "frameassignmentslocalaxes": ("members", {}, {"ANG": "angle"}),
    "frameassignmentsmaterialoverwrites?": ("members", {}, {"MATERIALOVERWRITE": "material.*"}),
    "columnobjectconnectivity": ("members", {"KIND": "column"}, {"LENGTH": "length"}),
    "piersectionproperties": (
        "piers",
        {},
        {"D": "widthbottom", "B": "thicknessbottom", "MATERIAL": "material"},
    ),
}
_MEASURED = ("FC", "FY", "E", "DIA", "AREA", "D", "B", "COVER", "HEIGHT", "LENGTH")
_STRESSES: dict[str, float | str] = {
    "pa": 1e-6,
    "kpa": 1e-3,
    "mpa": 1.0,
    "gpa": 1e3,
    "psi": "lb/in2",
    "ksi": "kip/in2",
    "ksf": "kip/ft2",
}
_PREFERENCES = {
    "phitension.*": "PHITENSIONCTRL",
    "phicompression.*tied": "PHICOMPRESSIONCTRLTIED",
    "phicompression.*spiral": "PHICOMPRESSIONCTRLSPIRAL",
    "phiconcrete": "PHICONCRETE",
    "phisteel": "PHISTEEL",
    "gammac(oncrete)?": "EUROGAMMAC",
    "gammas(teel)?": "EUROGAMMAS",
    "alphacc": "EUROALPHACC",
    "country": "COUNTRY",
}


def read(path: PathLike, encoding: str | None = None) -> ModelFile:
    model = ModelFile()
    for table in find_tables(path, _is_header, encoding):
        title = next((each for each in table.titles if each.upper().startswith("TABLE:")), "")[6:].strip()
        if code := re.fullmatch(r"(?i)concrete frame design preferences\W+(.+)", title):
            _preferences(table, code[1], model.preferences)
        for form, described in _TABLES.items():
            if table.header and re.fullmatch(form, _bare(title)):
                _take(table, model, *described)
    if not any("SECTION" in each for each in model.members.values()) and not model.piers:
        raise InputError(
            "it has no table `Frame Assignments - Section Properties`, so it is no model; "
            "export that with the "
            "tables of sections and materials, or give the model's .e2k file"
        )
    for frame in model.frames.values():
        _as_in_text(frame)
    for member in model.members.values():
        if "MEMBER" in member and "KIND" not in member:  # ETABS labels beams B and braces D
            kind = {"B": "beam", "D": "brace"}.get(
                member.fields["MEMBER"].text.rstrip("0123456789"), "column"
            )
            member.fields["KIND"] = Field(kind, member.where)
    return model


def _bare(cell: Any) -> str:
    return re.sub(r"[^a-z0-9]", "", clean(cell).lower())


def _is_header(row: Sequence[Any]) -> bool:
    """Of a table that defines something. Tables of results can be huge, and are passed over."""
    keys = set(map(_bare, row))
    is_result = keys & {"outputcase", "combo", "loadpattern", "loadcasecombo"}
    return bool(keys & {"name", "material", "label", "columnbay", "pier"} and len(keys) > 1 and not is_result)


def _take(table: Table, model: ModelFile, kind: str, fixed: dict[str, str], forms: dict[str, str]) -> None:
    names = _PLACE if kind in ("members", "piers") else {"": "material" if kind == "materials" else "name"}
    headings = list(map(_bare, table.header))
    at = {
        key: k
        for key, form in (names | forms).items()
        for k, heading in reversed(list(enumerate(headings)))
        if re.fullmatch(form, heading)
    }
    if not names.keys() <= at.keys():
        raise InputError(f"sheet {table.name!r} has no column for its objects' names; export it whole")
    units: dict[str, float | None] = dict.fromkeys(_MEASURED)
    for where, cells in _rows(table):
        if not any(cells[at[key]] for key in names):
            units = {key: _size(cells[at[key]]) for key in _MEASURED if key in at}
            model.imperial |= kind == "frames" and "D" in at and cells[at["D"]] in ("in", "ft")
            continue
        record = getattr(model, kind).entry(where, *(cells[at[key]] for key in names))
        given = {
            key: Field(cells[k], where, units.get(key, 1.0)) for key, k in at.items() if key and cells[k]
        }
        for key, new in given.items():
            old = record.fields.get(key, new)
            if UNCALCULATED in new.text:
                record.fault = f"{where}: {UNCALCULATED}"
            elif key in forms and old.text != new.text and old.where.startswith(f"sheet {table.name!r}"):
                record.fault = f"{where}: {record.name!r} differs from {old.where}; keep one"
        record.fields |= {key: Field(text, where) for key, text in fixed.items()} | given


def _rows(table: Table) -> Iterator[tuple[str, list[str]]]:
    return ((f"sheet {table.name!r}, row {number}", table.row(k)) for k, number in enumerate(table.numbers))


def _size(unit: str) -> float | None:
    """A length, an area or a stress, in N and mm."""
    known = _STRESSES.get(unit.lower(), unit.lower().replace("^", ""))
    if not isinstance(known, str):
        return known
    force, _, length = known.rpartition("/")
    mm = LENGTH_UNITS.get(length.removesuffix("2"))
    if mm is None or (force and force not in FORCE_UNITS):
        return None
    size = mm**2 if length.endswith("2") else mm
    return FORCE_UNITS[force] / size if force else size


def _as_in_text(frame: Record) -> None:
    """The pattern of bars and whether it is real, as the model text gives them."""
    given = {key: each.text.removesuffix(".0") for key, each in frame.fields.items()}
    where = frame.fields.get("COVER", Field("", frame.where)).where
    if given.get("CONFIGURATION", "").lower().startswith("circ"):
        frame.fields["PATTERN"] = Field(f"C-{given.get('AROUND', '?')}", where)
    elif "CONFIGURATION" in given or "ALONG2" in given:
        frame.fields["PATTERN"] = Field(f"R-{given.get('ALONG2', '?')}-{given.get('ALONG3', '?')}", where)
    if given.get("DESIGNED", "").lower() in ("no", "false"):
        frame.fields["DESIGNCHECK"] = Field("CHECK", where)


def _preferences(table: Table, code: str, record: Record) -> None:
    where = f"sheet {table.name!r}"
    record.fields["CODE"] = Field(code, where)
    rows = [row for _, row in table.above if len(row) > 1]
    for heading, value in zip(rows[0], rows[-1], strict=False) if len(rows) > 1 else ():
        for form, key in _PREFERENCES.items():
            if re.fullmatch(form, _bare(heading)):
                record.fields[key] = Field(clean(value), where)
