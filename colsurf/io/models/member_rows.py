"""A model's columns and piers as the rows of a table, with the sections that they use."""

from typing import Any

import numpy as np

from colsurf.errors import InputError
from colsurf.io.models.frame_sections import Maker, NotConcreteError
from colsurf.io.models.records import ModelFile, Record
from colsurf.names import fold
from colsurf.section.section import Section
from colsurf.units import Units

COLUMNS = ("member", "storey", "kind", "section", "length", "angle", "depth", "width", "area", "fc", "fault")


def member_row(
    record: Record, maker: Maker, made: dict[str, Section | InputError], blanks: dict[str, Section]
) -> dict[str, Any]:
    """A row of COLUMNS. Its section is put in `made` the first time that it is met."""
    row: dict[str, Any] = _place(record) | {"kind": record.fields["KIND"].text or "column"}
    try:
        name = record.text("SECTION")
        material = record.text("MATERIALOVERWRITE")
        length = record.number("LENGTH", np.nan) / maker.units.mm
        row |= {"length": round(length, 6), "angle": record.number("ANG", 0)}
        if not name:
            raise InputError(f"{record.where}: {record.name} has no section; assign it one")
    except InputError as error:
        return row | {"fault": str(error)}

    frame = maker.model.frames.get(fold(name))
    if fold(material) in ("none", "fromsection"):
        material = ""
    if frame:
        name = frame.name
        row |= _sizes(frame, material, maker.model, maker.units)
    if material:
        name += f" of {material}"
    if name not in made and row["kind"] != "beam":
        try:
            if frame is None:
                raise _undefined(record, name)
            if "PATTERN" not in frame or fold(frame.text("TYPE")) == "beam":
                blanks[name] = maker.blank(frame, material)
            made[name] = maker.section(frame, material)
        except InputError as error:
            made[name] = error
    return row | {"section": name}


def pier_row(record: Record, maker: Maker) -> dict[str, Any]:
    """A pier's width and thickness are those of a rectangle of its area, whatever its shape."""
    sizes = _sizes(record, "", maker.model, maker.units)
    area = sizes.pop("depth") * sizes.pop("width")
    return _place(record) | sizes | {"kind": "pier", "area": area}


def _place(record: Record) -> dict[str, Any]:
    return {"member": record.fields["MEMBER"].text, "storey": record.fields["STORY"].text}


def _undefined(member: Record, section: str) -> InputError:
    shape = member.text("SHAPE")
    described = f"{section!r}, of the shape {shape!r}," if "SHAPE" in member else repr(section)
    message = (
        f"{member.where}: the section {described} is not among the model's concrete rectangles and circles; "
        "define it, or give a section file of its name"
    )
    return NotConcreteError(message) if shape.startswith(("Steel", "Filled")) else InputError(message)


def _sizes(record: Record, material: str, model: ModelFile, units: Units) -> dict[str, float]:
    """What the model says of a section, against which a file that takes its place is compared."""
    depth = record.optional("D") / units.mm
    is_round = "circle" in fold(record.unchecked("SHAPE"))
    width = depth if is_round else record.optional("B") / units.mm
    concrete = model.materials.get(fold(material or record.unchecked("MATERIAL")))
    fc = np.nan if concrete is None else concrete.optional("FC") / units.MPa
    return {"depth": depth, "width": width, "fc": fc}
