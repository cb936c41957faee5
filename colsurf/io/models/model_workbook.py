"""A model as ETABS exports it to a workbook. Each table is known by its title."""

import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from colsurf.errors import InputError
from colsurf.files import PathLike
from colsurf.io.models.records import Field, ModelFile, Record
from colsurf.io.tables.cells import Table
from colsurf.io.tables.find import find_tables
from colsurf.io.tables.headings import FORCE_UNITS, LENGTH_UNITS, clean
from colsurf.io.tables.workbook import UNCALCULATED


class _Layout(NamedTuple):
    objects: str  # the field of `ModelFile` that the table describes
    headings: dict[str, str]  # for each key, the pattern of the heading that has it
    fixed: dict[str, str] | None = None  # keys that are the same for all of the table's objects


_PLACE = {"MEMBER": "label|columnbay|pier", "STORY": "story"}
_SIZES = {"MATERIAL": "material", "D": "depth|diameter|t3", "B": "width|t2", "TYPE": "designtype"}
_COLUMN_BARS = {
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
}
# By the pattern of a table's title. Titles and headings are compared by their letters and digits alone.
_TABLES = {
    "materialpropertiesconcretedata": _Layout("materials", {"FC": "fc"}, fixed={"TYPE": "Concrete"}),
    "materialpropertiesrebardata": _Layout("materials", {"FY": "fy"}, fixed={"TYPE": "Rebar"}),
    "materialpropertiessteeldata": _Layout("materials", {}, fixed={"TYPE": "Steel"}),
    "materialpropertiesbasicmechanicalproperties": _Layout("materials", {"E": "e1"}),
    "reinforcingbarsizes": _Layout("bar_sizes", {"DIA": "diameter", "AREA": "area"}),
    "framesection.*concreterectangular": _Layout("frames", _SIZES, fixed={"SHAPE": "Concrete Rectangular"}),
    "framesection.*concretecircle": _Layout("frames", _SIZES, fixed={"SHAPE": "Concrete Circle"}),
    "framesection.*concretecolumnreinforcing": _Layout("frames", _COLUMN_BARS, fixed={"TYPE": "Column"}),
    "storydefinitions": _Layout("storeys", {"HEIGHT": "height"}),
    "frameassignmentssectionproperties": _Layout("members", {"SECTION": "sectionproperty", "SHAPE": "shape"}),
    "frameassignmentslocalaxes": _Layout("members", {"ANG": "angle"}),
    "frameassignmentsmaterialoverwrites?": _Layout("members", {"MATERIALOVERWRITE": "material.*"}),
    "columnobjectconnectivity": _Layout("members", {"LENGTH": "length"}, fixed={"KIND": "column"}),
    "piersectionproperties": _Layout(
        "piers", {"D": "widthbottom", "B": "thicknessbottom", "MATERIAL": "material"}
    ),
}
_KIND_BY_LABEL = {"B": "beam", "D": "brace"}  # the letter with which ETABS labels them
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
        title = _title(table)
        preferences = re.fullmatch(r"(?i)concrete frame design preferences\W+(?P<code>.+)", title)
        if preferences:
            _preferences(table, preferences["code"], model.preferences)
        for form, layout in _TABLES.items():
            if table.header and re.fullmatch(form, _bare(title)):
                _take(table, model, layout)
    if not any("SECTION" in each for each in model.members.values()) and not model.piers:
        raise InputError(
            "it has no table `Frame Assignments - Section Properties`, so it is not a model; export that "
            "table with the tables of sections and materials, or give the model's .e2k file"
        )
    for frame in model.frames.values():
        _as_in_text(frame)
    for member in model.members.values():
        if "MEMBER" in member and "KIND" not in member:
            letters = member.fields["MEMBER"].text.rstrip("0123456789")
            member.fields["KIND"] = Field(_KIND_BY_LABEL.get(letters, "column"), member.where)
    return model


def _bare(cell: Any) -> str:
    return re.sub(r"[^a-z0-9]", "", clean(cell).lower())


def _is_header(row: Sequence[Any]) -> bool:
    """Whether this is the header of a table that defines something.

    Tables of results can be huge, and are passed over.
    """
    keys = set(map(_bare, row))
    is_result = keys & {"outputcase", "combo", "loadpattern", "loadcasecombo"}
    return bool(keys & {"name", "material", "label", "columnbay", "pier"} and len(keys) > 1 and not is_result)


def _title(table: Table) -> str:
    for title in table.titles:
        if title.upper().startswith("TABLE:"):
            return title[len("TABLE:") :].strip()
    return ""


def _take(table: Table, model: ModelFile, layout: _Layout) -> None:
    """Add the table's rows to the model's objects."""
    if layout.objects in ("members", "piers"):
        naming = _PLACE
    else:
        naming = {"": "material" if layout.objects == "materials" else "name"}  # which is no key of its own
    column_of = _columns(table, naming | layout.headings)
    if not naming.keys() <= column_of.keys():
        raise InputError(f"sheet {table.name!r} has no column for its objects' names; export it whole")

    units: dict[str, float | None] = dict.fromkeys(_MEASURED)
    for where, row in _rows(table):
        cells = {key: row[k] for key, k in column_of.items()}
        names = [cells[key] for key in naming]
        if not any(names):  # the row of units
            units = {key: _size(cells[key]) for key in _MEASURED if key in cells}
            if layout.objects == "frames" and cells.get("D") in ("in", "ft"):
                model.imperial = True
            continue
        record = getattr(model, layout.objects).entry(where, *names)
        given = {key: Field(text, where, units.get(key, 1.0)) for key, text in cells.items() if key and text}
        for key, new in given.items():
            old = record.fields.get(key, new)
            if UNCALCULATED in new.text:
                record.fault = f"{where}: {UNCALCULATED}"
            elif (
                key in layout.headings
                and old.text != new.text
                and old.where.startswith(f"sheet {table.name!r}")
            ):
                record.fault = f"{where}: {record.name!r} differs from {old.where}; keep one"
        record.fields |= {key: Field(text, where) for key, text in (layout.fixed or {}).items()}
        record.fields |= given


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


def _columns(table: Table, forms: dict[str, str]) -> dict[str, int]:
    """For each key, the first column whose heading fits its pattern."""
    headings = [_bare(cell) for cell in table.header]
    found: dict[str, int] = {}
    for key, form in forms.items():
        for k, heading in enumerate(headings):
            if re.fullmatch(form, heading):
                found.setdefault(key, k)
    return found


def _preferences(table: Table, code: str, record: Record) -> None:
    """This table has no column of names, so no header was found, and all its rows are in `above`."""
    where = f"sheet {table.name!r}"
    record.fields["CODE"] = Field(code, where)
    rows = [row for _, row in table.above if len(row) > 1]
    if len(rows) < 2:
        return
    for heading, value in zip(rows[0], rows[-1], strict=False):
        for form, key in _PREFERENCES.items():
            if re.fullmatch(form, _bare(heading)):
                record.fields[key] = Field(clean(value), where)
