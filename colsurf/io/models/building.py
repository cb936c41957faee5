"""A building's sections and members, from its ETABS model and any section files beside it."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from colsurf.codes import BUILT_IN, get_code
from colsurf.codes.rules import Code
from colsurf.doubts import Doubt, announced
from colsurf.errors import InputError, quietly, warn, within
from colsurf.files import PathLike, as_path
from colsurf.io.loads import read_loads
from colsurf.io.models import e2k, workbook
from colsurf.io.models.records import ModelFile, Record
from colsurf.io.models.sections import Maker, NotConcreteError
from colsurf.io.sections import read_sections, stands_for
from colsurf.io.tables.headings import FORCE_UNITS, LENGTH_UNITS
from colsurf.loads.source import Source
from colsurf.names import fold
from colsurf.section.section import Section
from colsurf.units import Units, system

COLUMNS = ("member", "storey", "kind", "section", "length", "angle", "depth", "width", "area", "fc", "fault")
_BY_CUBES = r"(?i)BS|IS\b|Indian|Hong Kong|Singapore|CP ?65|Chinese|GB|SP ?63"


@dataclass(frozen=True, eq=False, repr=False)
class Building:
    """What `read_model` gives. Pass it to `check_batch` or `design_batch` in place of the sections."""

    source: str
    units: str
    code: Code
    sections: dict[str, Section | InputError]  # each section, or why it cannot be checked
    members: pd.DataFrame  # COLUMNS, with a row for each column or pier on each storey
    storeys: dict[str, float]  # their heights, from the top
    doubts: list[Doubt]
    blanks: dict[str, Section]  # those that have no bars yet, with some to start a design from
    files: frozenset[str]  # the sections that came from beside the model
    own_units: tuple[str, str] | None  # of force and length, in a model text
    version: int | None

    def read_loads(
        self,
        path: PathLike | Sequence[PathLike],
        *,
        sheet: str | None = None,
        columns: Mapping[str, str] | None = None,
        force_unit: str | None = None,
        moment_unit: str | None = None,
        decimal: str | None = None,
        encoding: str | None = None,
        tension_positive: bool | None = None,
        turn: float | None = None,
        members: str | Iterable[str] | None = None,
        storeys: str | Iterable[str] | None = None,
        corners: bool = False,
        service: bool = False,
    ) -> pd.DataFrame:
        """As `colsurf.read_loads`. A table from ETABS 9 states no units, and takes the model's."""
        options: dict[str, Any] = {
            name: value for name, value in locals().items() if name not in ("self", "path")
        }
        with quietly() as said:
            loads = read_loads(path, self.units, **options)
            is_old = self.version is not None and self.version <= 9
            if is_old and self.has_other_units(Source.of(loads.attrs)):
                force, length = self.own_units or ("", "")
                stated = {"force_unit": force, "moment_unit": f"{force}-{length}"}
                said.clear()
                options |= {name: options.get(name) or unit for name, unit in stated.items()}
                loads = read_loads(path, self.units, **options)
                cause = f"{path}: the table states no units, so the model's {force} and {length} are taken"
                mend = "confirm them with force_unit= and moment_unit= (--force-unit, --moment-unit)"
                loads.attrs["doubts"] += announced([Doubt("model", cause, mend)])
        for message in said:
            warn(message)
        return loads

    def has_other_units(self, source: Source) -> bool:
        """Whether units were assumed for some loads that are not the model's."""
        if not (self.own_units and source.has_doubt("units")):
            return False
        units, N = system(self.units), FORCE_UNITS[self.own_units[0]]
        return not np.allclose([N, N * LENGTH_UNITS[self.own_units[1]]], [units.N, units.Nmm])

    def __repr__(self) -> str:
        members = (self.members["kind"] != "beam").sum()
        return (
            f"<Building: {members:,} members, {len(self.sections)} sections, {self.code.name}, {self.units}>"
        )


def read_model(
    path: PathLike,
    sections: Mapping[str, Section | PathLike] | Iterable[PathLike] | PathLike = (),
    *,
    code: str | Code | None = None,
    units: str | None = None,
    encoding: str | None = None,
) -> Building:
    """The columns and piers of an ETABS model.

    Args:
        path: Its text (.e2k or .$et), or an exported workbook.
        sections: Section files, folders of them, or a mapping of names to sections. Each replaces the model's
            section of its name, or is that of the pier of its name.
        code: In place of the model's.
        units: "SI" or "US", in place of the model's.
        encoding: Of a text that is not UTF-8, UTF-16 or Windows-1252.

    Returns:
        A building for `check_batch`, with its `sections`, its `members` and its own `read_loads`.

    >>> model = colsurf.read_model("data/office/model.e2k", "data/office/sections")
    >>> model.units
    'SI'
    """
    path = as_path(path)
    with within(path):
        model = (e2k if e2k.is_model_text(path) else workbook).read(path, encoding)
        unit = system(units or ("US" if model.imperial else "SI"))
        own = _own_code(model, needed=code is None)
        chosen = own if code is None and own else get_code(code)
    maker = Maker(model, unit, chosen, own is not None and type(own) is type(chosen))
    made: dict[str, Section | InputError] = {}
    blanks: dict[str, Section] = {}
    rows = [_member(each, maker, made, blanks) for each in model.members.values()]
    made = {k: v if isinstance(v, Section) else type(v)(f"{path}: {v}") for k, v in made.items()}
    members = pd.DataFrame([*rows, *(_pier(each, maker) for each in model.piers.values())], columns=COLUMNS)
    members["fault"] = (
        members["fault"].astype(object).fillna("").map(lambda fault: fault and f"{path}: {fault}")
    )
    members["section"] = members["section"].astype(object).fillna("")
    beside = {
        next((name for name in made if stands_for(stem, each, name)), stem): each
        for stem, each in read_sections(sections).items()
    }
    doubts = [each.at(path) for each in (*model.doubts, *_code_doubts(model, maker))]
    heights = {each.name: each.optional("HEIGHT") / unit.mm for each in model.storeys.values()}
    blanks = {name: each for name, each in blanks.items() if name not in beside}
    described = made | beside, members, heights, announced(doubts), blanks, frozenset(beside)
    return Building(str(path), unit.name, chosen, *described, model.units, model.version)


def _own_code(model: ModelFile, *, needed: bool) -> Code | None:
    """ETABS adds a building code's name after a slash, and may write a year in full."""
    stated = model.preferences.fields.get("CODE")
    name = fold(stated.text).split("/")[0] if stated and not model.preferences.fault else ""
    name = re.sub(r"^(aci318|csaa23\.3)m?-?(?:20)?(\d\d)$", r"\1-\2", name)
    name = re.sub(r"^eurocode2-?(?=\d{4}$)", "en1992-1-1:", name)
    found = {re.sub(r"\W", "", fold(each)): code for each, code in BUILT_IN.items()}.get(
        re.sub(r"\W", "", name)
    )
    if found is None and needed:
        cause = (
            f"{stated.where}: its code {stated.text!r} is not one of ours" if stated else "it names no code"
        )
        cause = "; ".join([cause, *(each.cause for each in model.doubts if each.kind == "model")])
        raise InputError(f"{cause}; give code= (--code), from {', '.join(BUILT_IN)}")
    return found


def _code_doubts(model: ModelFile, maker: Maker) -> Iterator[Doubt]:
    stated = {key: each.text for key, each in model.preferences.fields.items()}
    if not maker.own_code and re.match(_BY_CUBES, stated.get("CODE", "")):
        cause = (
            f"its strengths of concrete are for {stated['CODE']}, which takes cubes, and are used as they are"
        )
        yield Doubt("materials", cause, f"give the model the strengths that {maker.code.name} asks for")
    country, listed = stated.get("COUNTRY", "CEN"), any(key.startswith("EUROALPHACC") for key in stated)
    if maker.own_code and not (country.upper().startswith("CEN") or listed):
        cause = f"it takes the national annex of {country}, and the recommended values are used"
        yield Doubt("code", cause, "set the annex's values in the model, or in section files")


def _member(
    record: Record, maker: Maker, made: dict[str, Section | InputError], blanks: dict[str, Section]
) -> dict[str, Any]:
    """A row of COLUMNS. Its section is put in `made` the first time that it is met."""
    model, mm = maker.model, maker.units.mm
    row: dict[str, Any] = _place(record) | {"kind": record.fields["KIND"].text or "column"}
    try:
        name, material = record.text("SECTION"), record.text("MATERIALOVERWRITE")
        row |= {"length": round(record.number("LENGTH", np.nan) / mm, 6), "angle": record.number("ANG", 0)}
        if not name:
            raise InputError(f"{record.where}: {record.name} has no section; assign it one")
    except InputError as error:
        return row | {"fault": str(error)}
    frame = model.frames.get(fold(name))
    material = "" if fold(material) in ("none", "fromsection") else material
    name = (frame.name if frame else name) + (f" of {material}" if material else "")
    if name not in made and row["kind"] != "beam":
        try:
            if frame is None:
                shape = f", of the shape {record.text('SHAPE')!r}," if "SHAPE" in record else ""
                is_steel = record.text("SHAPE").startswith(("Steel", "Filled"))
                raise (NotConcreteError if is_steel else InputError)(
                    f"{record.where}: the section {name!r}{shape} is not among "
                    "the model's concrete rectangles "
                    "and circles; define it, or give a section file of its name"
                )
            if "PATTERN" not in frame or fold(frame.text("TYPE")) == "beam":
                blanks[name] = maker.blank(frame, material)
            made[name] = maker.section(frame, material)
        except InputError as error:
            made[name] = error
    return row | {"section": name} | (_sizes(frame, material, model, maker.units) if frame else {})


def _pier(record: Record, maker: Maker) -> dict[str, Any]:
    """A pier's width and thickness are those of a rectangle of its area, whatever its shape."""
    sizes = _sizes(record, "", maker.model, maker.units)
    area = sizes.pop("depth") * sizes.pop("width")
    return _place(record) | sizes | {"kind": "pier", "area": area}


def _place(record: Record) -> dict[str, Any]:
    return {"member": record.fields["MEMBER"].text, "storey": record.fields["STORY"].text}


def _sizes(record: Record, material: str, model: ModelFile, units: Units) -> dict[str, float]:
    """What the model says of a section, against which a file that takes its place is compared."""
    concrete = model.materials.get(fold(material or record.fields.get("MATERIAL", [""])[0]))
    depth, width = (record.optional(key) / units.mm for key in "DB")
    is_round = "circle" in fold(record.fields.get("SHAPE", [""])[0])
    fc = np.nan if concrete is None else concrete.optional("FC") / units.MPa
    return {"depth": depth, "width": depth if is_round else width, "fc": fc}
