"""The geometry in a model text: how long each column is, and whether anything restrains its top."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np
import shapely

from colsurf.doubts import Doubt
from colsurf.io.models.records import Field, ModelFile, Record
from colsurf.names import fold, listing

_TOUCHING = 300.0  # mm; a slab's edge or a beam this near a column's axis is within the column


class _Point(NamedTuple):
    x: float
    y: float
    below: float  # its storey's level


class _Line(NamedTuple):
    kind: str
    bottom: str  # the names of its points
    top: str
    storeys: int  # that it spans


class _Joint(NamedTuple):
    point: str
    level: int  # its storey's number, from the top


class _Column(NamedTuple):
    name: str
    bottom: _Joint
    top: _Joint


class Frame:
    """Points, lines and areas, by folded name. One that cannot be read is left out, and so has no length."""

    KEYWORDS = ("POINT", "LINE", "AREA", "POINTASSIGN")

    def __init__(self) -> None:
        self.points: dict[str, _Point] = {}
        self.lines: dict[str, _Line] = {}
        self.areas: dict[str, list[str]] = {}  # the names of its points
        self.areas_at: dict[tuple[str, str], Record] = {}  # by area and storey, its assignment
        # Points on a diaphragm or a support, with their storeys.
        self.restrained: set[tuple[str, str]] = set()

    def take(self, keyword: str, words: list[str], mm: float) -> None:
        with suppress(ValueError, IndexError):
            name, *rest = map(fold, words)
            if keyword == "POINT":
                x, y, *below = (float(each.replace(",", ".")) * mm for each in rest[:3])
                self.points[name] = _Point(x, y, below[0] if below else 0)
            elif keyword == "LINE":
                kind, bottom, top, storeys = rest[:4]
                self.lines[name] = _Line(kind=kind, bottom=bottom, top=top, storeys=int(storeys))
            elif keyword == "AREA":
                _, count, *points = rest
                self.areas[name] = points[: int(count)]
            elif {"diaph", "restraint"} & set(rest) and not {"disconnected", "none"} & set(rest):
                storey = rest[0]
                self.restrained.add((name, storey))

    def measure(self, model: ModelFile) -> None:
        """Give each member its KIND and its LENGTH, between its joints."""
        heights = [each.optional("HEIGHT") for each in model.storeys.values()]
        level_of = {name: level for level, name in enumerate(model.storeys)}
        columns = []
        for member in model.members.values():
            line = self.lines.get(fold(member.fields["MEMBER"].text))
            member.fields["KIND"] = Field(line.kind if line else "", member.where)
            top_level = level_of.get(fold(member.fields["STORY"].text))
            if line is None or top_level is None:
                continue
            bottom_level = top_level + line.storeys
            if bottom_level >= len(heights) or line.bottom not in self.points or line.top not in self.points:
                continue
            rise = sum(heights[top_level:bottom_level])
            length = np.linalg.norm(np.add(self.points[line.bottom], [0, 0, rise]) - self.points[line.top])
            if length > 0:
                member.fields["LENGTH"] = Field(str(length), member.where)
            if line.kind == "column":
                columns.append(
                    _Column(member.name, _Joint(line.bottom, bottom_level), _Joint(line.top, top_level))
                )

        free = self._with_free_tops(model, columns)
        if free:
            cause = f"no beam, floor or diaphragm restrains the top of {listing(free)}"
            fix = "give the whole unsupported length, or a cantilever's k and sway, in the assignment"
            model.doubts.append(Doubt("length", cause, fix))

    def _with_free_tops(self, model: ModelFile, columns: list[_Column]) -> list[str]:
        """Columns whose tops nothing meets. In a model with no floors, only if another stands on them."""
        beam_outlines = []
        for member in model.members.values():
            if member.fields["KIND"].text in ("beam", "brace"):
                line = self.lines[fold(member.fields["MEMBER"].text)]
                beam_outlines.append(((line.bottom, line.top), fold(member.fields["STORY"].text)))
        has_floors = bool(self.areas_at)
        if not (beam_outlines or has_floors):
            return []
        beams = self._plans(beam_outlines)
        floors = self._plans(self._outlines_of_areas("solid"))
        openings = self._plans(self._outlines_of_areas("opening"))

        def is_restrained(name: str, storey: str) -> bool:
            point = shapely.Point(self.points[name].x, self.points[name].y)
            if (name, storey) in self.restrained or _touches(beams[storey], point):
                return True
            is_in_opening = any(
                each.contains(point.buffer(_TOUCHING)) for each in openings[storey].geometries
            )
            return not is_in_opening and _touches(floors[storey], point)

        storeys = list(model.storeys)
        bottoms = {column.bottom for column in columns}
        free = []
        for column in columns:
            matters = has_floors or column.top in bottoms
            if matters and not is_restrained(column.top.point, storeys[column.top.level]):
                free.append(column.name)
        return free

    def _outlines_of_areas(self, kind: str) -> list[tuple[list[str], str]]:
        return [
            (self.areas.get(name, []), storey)
            for (name, storey), area in self.areas_at.items()
            if _kind(area) == kind
        ]

    def _plans(self, outlines: Iterable[tuple[Sequence[str], str]]) -> dict[str, shapely.STRtree]:
        """By storey, lines and areas in plan. Each outline is the names of its points, and its storey."""
        shapes = defaultdict(list)
        for names, storey in outlines:
            points = [self.points[name] for name in names if name in self.points]
            corners = [(point.x, point.y) for point in points]
            if len(set(corners)) > 2:
                shapes[storey].append(shapely.Polygon(corners))
            elif len(corners) > 1:  # a beam, or a wall
                shapes[storey].append(shapely.LineString(corners))
        trees = {storey: shapely.STRtree(each) for storey, each in shapes.items()}
        return defaultdict(lambda: shapely.STRtree([]), trees)


def _touches(plan: shapely.STRtree, point: shapely.Point) -> bool:
    return bool(plan.query(point, "dwithin", _TOUCHING).size)


def _kind(area: Record) -> str:
    if fold(area.unchecked("OPENING")) == "yes":
        return "opening"
    if fold(area.unchecked("SECTION")) == "none":  # it is there only to carry load
        return "null"
    return "solid"
