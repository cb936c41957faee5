"""The geometry in a model text: how long each column is, and whether anything holds its ends."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress

import numpy as np
import shapely

from colsurf.doubts import Doubt
from colsurf.io.models.records import Field, ModelFile, Record
from colsurf.names import fold, listing

_TOUCHING = 300.0  # mm; a slab's edge or a beam this near a column's axis is within the column


class Frame:
    """Points, lines and areas, by folded name. One that cannot be read is left out, and so has no length."""

    KEYWORDS = ("POINT", "LINE", "AREA", "POINTASSIGN")

    def __init__(self) -> None:
        self.points: dict[str, list[float]] = {}  # x, y, and how far below its storey
        self.lines: dict[str, tuple[str, str, str, int]] = {}  # kind, its two points, storeys spanned
        self.areas: dict[str, list[str]] = {}
        self.areas_at: dict[tuple[str, str], Record] = {}  # by area and storey, its assignment
        self.held: set[tuple[str, str]] = set()  # points on a diaphragm or a support, with their storeys

    def take(self, keyword: str, words: list[str], mm: float) -> None:
        with suppress(ValueError, IndexError):
            name, *rest = map(fold, words)
            if keyword == "POINT":
                x, y, *below = (float(each.replace(",", ".")) * mm for each in rest[:3])
                self.points[name] = [x, y, sum(below)]
            elif keyword == "LINE":
                self.lines[name] = rest[0], rest[1], rest[2], int(rest[3])
            elif keyword == "AREA":
                self.areas[name] = rest[2 : 2 + int(rest[1])]
            elif {"diaph", "restraint"} & set(rest) and not {"disconnected", "none"} & set(rest):
                self.held.add((name, rest[0]))

    def measure(self, model: ModelFile) -> None:
        """Give each member its KIND and its LENGTH, between its joints."""
        heights = [each.optional("HEIGHT") for each in model.storeys.values()]
        order = {name: k for k, name in enumerate(model.storeys)}
        columns = []
        for member in model.members.values():
            name, storey = (fold(member.fields[key].text) for key in ("MEMBER", "STORY"))
            kind, foot, head, spanned = self.lines.get(name, ("", "", "", 0))
            member.fields["KIND"] = Field(kind, member.where)
            if (
                storey in order
                and order[storey] + spanned < len(order)
                and {foot, head} <= self.points.keys()
            ):
                rise = sum(heights[order[storey] : order[storey] + spanned])
                length = np.linalg.norm(np.add(self.points[foot], [0, 0, rise]) - self.points[head])
                if length > 0:
                    member.fields["LENGTH"] = Field(str(length), member.where)
                if kind == "column":
                    columns.append((member, (foot, order[storey] + spanned), (head, order[storey])))
        if free := self._free_joints(model, columns):
            cause = f"no beam, floor or diaphragm holds the head of {listing(free)}"
            mend = "give the whole unsupported length, or a cantilever's k and sway, in the assignment"
            model.doubts.append(Doubt("length", cause, mend))

    def _free_joints(self, model: ModelFile, columns: list[tuple[Record, tuple, tuple]]) -> list[str]:
        """Columns whose heads nothing meets. In a model with no floors, only if another stands on them."""
        beams = [
            (self.lines[fold(each.fields["MEMBER"].text)][1:3], fold(each.fields["STORY"].text))
            for each in model.members.values()
            if each.fields["KIND"].text in ("beam", "brace")
        ]
        floors, openings = (
            self._plans(
                [
                    (self.areas.get(name, []), at)
                    for (name, at), each in self.areas_at.items()
                    if _kind(each) == kind
                ]
            )
            for kind in ("solid", "opening")
        )
        frames = self._plans(beams)
        storeys = list(model.storeys)
        feet = {foot for _, foot, _ in columns}
        free = []
        for member, _, (head, level) in columns if beams or self.areas_at else ():
            storey = storeys[level]
            point = shapely.Point(self.points[head][:2])
            in_void = any(each.contains(point.buffer(_TOUCHING)) for each in openings[storey].geometries)
            holders = [frames[storey], *[floors[storey]] * (not in_void)]
            is_held = (head, storey) in self.held or any(
                each.query(point, "dwithin", _TOUCHING).size for each in holders
            )
            if not is_held and (self.areas_at or (head, level) in feet):
                free.append(member.name)
        return free

    def _plans(self, outlines: Iterable[tuple[Sequence[str], str]]) -> dict[str, shapely.STRtree]:
        """By storey, lines and areas in plan, from the names of their points."""
        shapes = defaultdict(list)
        for names, storey in outlines:
            corners = [self.points[name][:2] for name in names if name in self.points]
            if len(corners) > 1:
                is_floor = len(set(map(tuple, corners))) > 2
                shapes[storey].append((shapely.Polygon if is_floor else shapely.LineString)(corners))
        return defaultdict(
            lambda: shapely.STRtree([]), {k: shapely.STRtree(each) for k, each in shapes.items()}
        )


def _kind(area: Record) -> str:
    """One with no section is there only to carry load."""
    said = {key: fold(each.text) for key, each in area.fields.items()}
    return "opening" if said.get("OPENING") == "yes" else "null" if said.get("SECTION") == "none" else "solid"
