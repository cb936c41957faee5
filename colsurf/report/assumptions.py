"""What the calculation rests on: its inputs and its assumptions."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

from colsurf.codes import source_of
from colsurf.codes.provisions import CHECKS, Provision, source_of_value, symbol
from colsurf.display import wording
from colsurf.mechanics.biaxial_rule import kind_of
from colsurf.mechanics.parts import DISPLACED
from colsurf.section.section import Section, makeup_of, model_of, units_of
from colsurf.summary.text import Table, number
from colsurf.surface.section_subject import SectionSubject
from colsurf.surface.surface import Surface
from colsurf.units import pretty
from colsurf.verdict.subject import Subject

_FOR_SERVICE = ("fct", "k1", "k2", "k3", "k5")  # named values that no strength depends on
_ORIGINS = {"centroid": "the centroid of the concrete", "plastic": "the plastic centroid"}
_DISPLACED = {
    "point": "A bar displaces concrete once its centre is in the stressed zone.",
    "disc": "A bar displaces the part of its circle that lies in the stressed zone.",
    "proportional": "A compressed bar displaces concrete in proportion to fs/fy.",
    "none": "Concrete displaced by bars is not deducted, except in any axial cap.",
}
_METHODS = {
    "radial": (
        "the load divided by the capacity in the same direction from the origin, on the design surface with "
        "its axial cap"
    ),
    "moment": "the moment divided by the nearest moment capacity at the same P and in the same direction",
}


def inputs(section: Section) -> Table:
    units = units_of(section)
    given = section.to_dict(patterns=True)
    shape = wording.shape_in_words(given["shape"], section.shape, units)
    concrete = f"fc = {section.fc:g} and Ec = {number(section.properties.Ec)} {units.stress}"
    density = given["concrete"].get("density")
    if density:
        concrete += f"; density {density:g} {units.density}"
    rows = [["Shape", f"{shape}, checked as a {section.kind}"], ["Concrete", concrete]]
    for spec, region in zip(given.get("regions", ()), section.regions, strict=True):
        as_written = spec["shape"] if isinstance(spec["shape"], dict) else {}
        rows.append(
            ["Region", f"{wording.shape_in_words(as_written, region.shape, units)}, of {region.name(units)}"]
        )
    rows += _bars(section, given.get("bars", ()))

    code = section.code.name
    if section.edition:
        code += f", in its {section.edition} edition"
    if section.probable:
        code += ", probable strength"
    return Table(["input", "value"], [*rows, ["Code", code]], 2)


def _bars(section: Section, as_written: list[Any]) -> Iterator[list[str]]:
    units = units_of(section)
    makeup = makeup_of(section)
    lines: Counter[tuple[str, str]] = Counter()
    described = wording.bars_in_words(as_written, makeup, section.confinement == "spiral")
    for words, group in zip(described, makeup.groups, strict=True):
        steel = group.steel
        kind = "Strand" if steel.fse else "Bars"
        strengths = f"fpu = {steel.fpu:g}, fse = {steel.fse:g}" if steel.fse else f"fy = {steel.fy:g}"
        lines[kind, f"{words}; {strengths} and Es = {makeup.modulus(steel):,g} {units.stress}"] += 1
    for (kind, words), count in lines.items():
        yield [kind, f"{count} sets of {words}" if count > 1 else words]
    if len(makeup.xy):
        area = f"{number(section.properties.steel_area)} {pretty(units.area)}"
        ratio = f"{section.properties.steel_ratio:.2%}"
        yield ["In all", f"{len(makeup.xy)} bars, with {area} or {ratio}; {section.confinement}"]


def corners(section: Section) -> list[Table]:
    """A table of the corners of an outline that no ready shape describes."""
    given = section.to_dict(patterns=True)["shape"]
    is_drawn = any(key in given for key in ("holes", "outline", "parts", "wkt", "geojson"))
    if not is_drawn or wording.diameter(section.shape):
        return []

    def listed(ring: list[list[float]]) -> str:
        return " ".join(f"({x:z.7g}, {y:z.7g})" for x, y in np.round(ring, 6))

    shape = section.to_dict()["shape"]
    rows = []
    for part in shape.get("parts", [shape]):
        rows.append(["Outline", listed(part["outline"])])
        rows += [["Void", listed(hole)] for hole in part["holes"]]
    return [Table(["ring", f"corners ({units_of(section).length})"], rows, 2)]


class Value(NamedTuple):
    letter: str
    subscript: str
    value: float
    is_the_users: bool


class CodeValues(NamedTuple):
    by_provision: dict[Provision | None, list[Value]]  # None for those of a code that names no source
    key: str  # to the units, and to how far each provision was checked


def code_values(section: Section) -> CodeValues:
    provisions = source_of(section.code).provisions
    by_provision: dict[Provision | None, list[Value]] = {}
    for name, value in section.factors.items():
        if value is not None and name not in _FOR_SERVICE:
            source = source_of_value(name, provisions, wall=section.kind == "wall")
            letter, subscript = symbol(name)
            shown = Value(
                letter=letter, subscript=subscript, value=value, is_the_users=name in section.overrides
            )
            by_provision.setdefault(source, []).append(shown)

    sources = [source for source in by_provision if source]
    used = {source.check for source in sources}
    if any(source.read_in for source in sources):
        used.add("text")
    grades = "; ".join(f"{check}: {meaning}" for check, meaning in CHECKS.items() if check in used)
    units = units_of(section)
    key = f"Lengths are in {units.length} and stresses in {units.stress}. {grades.capitalize()}."
    return CodeValues(by_provision, key)


def assumptions(surface: Surface, subject: Subject) -> Iterator[str]:
    section = surface.section
    method = subject.method if isinstance(subject, SectionSubject) else "radial"
    yield (
        "P is positive in compression. +Mx compresses the bottom, and +My the right side. "
        "At a neutral-axis angle of 0 the top is compressed, and at 90 the right side."
    )
    model = model_of(section)
    nominal = model.nominal
    concretes = [region.law for region in nominal.regions if not region.is_steel]
    steels = [bars.law for bars in nominal.bars] + [
        region.law for region in nominal.regions if region.is_steel
    ]
    yield f"Plane sections stay plane. Concrete takes no tension, and its stress is {_laws(concretes)}."
    displaced = next(name for name, rule in DISPLACED.items() if rule is nominal.displaced)
    yield f"Steel is {_laws(steels)}. {_DISPLACED[displaced] if nominal.bars else ''}".strip()
    if model.rule:
        for_a_circle = ", or for a circle their resultant" if model.rule.is_round else ""
        yield f"A load must also lie within {kind_of(model.rule).words}{for_a_circle}."
    if section.rules.counted_cover:
        at_sides, over_flanges = section.rules.counted_cover
        yield (
            f"Concrete is effective only within {at_sides:g} of the steel shape's width beside it, and "
            f"{over_flanges:g} of its depth over it."
        )
    if np.isfinite(model.floor):
        yield f"Design tension is capped at {-model.floor:,.1f} {units_of(section).force}."
    if np.isfinite(surface.axial_cap):
        yield f"Design axial strength is capped at {surface.axial_cap:,.1f} {units_of(section).force}."
    x, y = surface.dataset.attrs["moment_origin"]
    yield f"Moments are about {_ORIGINS.get(str(section.about), 'a given point')}, ({x:z.2f}, {y:z.2f})."
    yield f"A ratio is {_METHODS[method]}."
    yield "Every load is solved exactly, and none is interpolated."
    if section.confinement == "spiral":
        yield "The spiral is taken to meet the code's rules for its size and pitch."
    yield "A ratio between 1 and 1.001 is shown as 1.001."
    if isinstance(subject, SectionSubject):
        yield "This is section strength only: slenderness, shear, torsion and confinement are not checked."
    else:
        yield "Shear, torsion and confinement are not checked."


def _laws(laws: Iterable[Any]) -> str:
    return "; or ".join(dict.fromkeys(law.description for law in laws))
