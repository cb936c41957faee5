"""What a drawing shows: its visible curves and circles, out of any blocks, in the drawing's own units."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np
import shapely

from colsurf import limits
from colsurf.arrays import Array
from colsurf.errors import InputError, need
from colsurf.files import PathLike, existing_file
from colsurf.makeup.named_shapes import circle
from colsurf.names import fold

_CURVES = ("LINE", "ARC", "LWPOLYLINE", "POLYLINE", "ELLIPSE", "SPLINE")
GAP = 0.05  # mm; ends that are this near each other were meant to meet
_FLATNESS = 1e-4  # how far a chord may stray from its curve, over the curve's size
_DEEPEST = 20  # levels of blocks; more means that a block holds itself
_UNIT_CIRCLE = shapely.get_coordinates(circle(2))


class Figure(NamedTuple):
    layer: str
    kind: str  # the entity's type
    points: Array  # (k, 2) along a curve, and empty for anything else
    disc: Array | None = None  # of a circle or a donut: rows for its centre and for two radii at right angles

    def moved(self, matrix: Array, layer: str) -> "Figure":
        """`matrix` is (3, 2), and acts on (x, y, 1)."""
        disc = None if self.disc is None else self.disc @ matrix[:2] + np.outer([1, 0, 0], matrix[2])
        return Figure(layer=layer, kind=self.kind, points=self.points @ matrix[:2] + matrix[2], disc=disc)

    @property
    def outline(self) -> Array:
        return self.points if self.disc is None else self.disc[0] + _UNIT_CIRCLE @ self.disc[1:]

    @property
    def is_closed(self) -> bool:
        """Once it has been scaled to mm."""
        points = self.outline
        return len(points) > 3 and bool(np.hypot(*(points[0] - points[-1])) <= GAP)

    @property
    def area(self) -> float:
        """The area of its disc."""
        return 0.0 if self.disc is None else float(np.pi * abs(np.linalg.det(self.disc[1:])))


class Drawing(NamedTuple):
    figures: list[Figure]
    hidden: list[Figure]
    insunits: int  # 0 where the file states no unit


def read(path: PathLike, wanted: Iterable[str]) -> Drawing:
    """`wanted` names layers that count even if they are turned off."""
    ezdxf = need("ezdxf", "dxf")
    recover = need("ezdxf.recover", "dxf")
    source = existing_file(path, limits.SECTION_FILE_BYTES)
    try:
        try:
            document = ezdxf.readfile(source)
        except (OSError, ezdxf.DXFError):
            document, _ = recover.readfile(source)
        walk = _Walk(document, set(map(fold, wanted)))
        limits.at_most(limits.DRAWING_ENTITIES, walk.count(document.modelspace(), 0), "entities")
        found = list(walk.figures(document.modelspace(), np.eye(3, 2), "0"))
    except (InputError, MemoryError):
        raise
    except Exception as error:  # ezdxf lets almost any kind out of a damaged file
        raise InputError(f"cannot read this as DXF ({error}); save it again from your CAD program") from None
    # ezdxf answers "metres" for a file that states no unit.
    insunits = document.header.get("$INSUNITS", 0) if b"$INSUNITS" in source.read_bytes() else 0
    shown = [figure for figure, shows in found if shows]
    hidden = [figure for figure, shows in found if not shows]
    return Drawing(shown, hidden, insunits)


class _Walk:
    """Through the blocks of one document. A block's contents are flattened once, however often it is used."""

    def __init__(self, document: Any, wanted: set[str]) -> None:
        layers = {fold(each.dxf.name): each for each in document.layers if fold(each.dxf.name) not in wanted}
        self.frozen = {name for name, layer in layers.items() if layer.is_frozen()}
        self.dark = self.frozen | {name for name, layer in layers.items() if layer.is_off()}
        self.counts: dict[str, int] = {}
        self.flattened: dict[Any, Figure] = {}
        self.points = 0

    def count(self, entities: Iterable[Any], depth: int) -> int:
        limits.at_most(_DEEPEST, depth, "levels of blocks")
        total = 0
        for entity in entities:
            if entity.dxftype() != "INSERT":
                total += 1
                continue
            if entity.dxf.name not in self.counts:
                self.counts[entity.dxf.name] = self.count(entity.block() or (), depth + 1)
            total += entity.mcount * max(self.counts[entity.dxf.name], 1)
        return total

    def figures(
        self, entities: Iterable[Any], matrix: Array, inherited: str
    ) -> Iterator[tuple[Figure, bool]]:
        """Each figure, and whether it shows. In a block, layer 0 means that of the insert."""
        for entity in entities:
            is_graphic = entity.is_supported_dxf_attrib("layer")
            own_layer = entity.dxf.get("layer", "0") if is_graphic else "0"
            layer = inherited if own_layer == "0" else own_layer
            is_visible = not (is_graphic and entity.dxf.get("invisible", 0))
            if entity.dxftype() == "INSERT":
                # Freezing an insert's layer hides all of it; turning it off hides only what is on layer 0.
                insert_shows = is_visible and fold(layer) not in self.frozen
                for figure, shows in self._inserted(entity, matrix, layer):
                    yield figure, shows and insert_shows
                continue

            shows = is_visible and fold(layer) not in self.dark
            if entity.dxftype() == "HATCH":
                for island in _islands(entity):
                    yield island.moved(matrix, layer), shows
            if entity not in self.flattened:
                self.flattened[entity] = _figure(entity)
            self.points += len(self.flattened[entity].points)
            limits.at_most(100 * limits.VERTICES, self.points, "points on curves")
            yield self.flattened[entity].moved(matrix, layer), shows

    def _inserted(self, entity: Any, outer: Array, layer: str) -> Iterator[tuple[Figure, bool]]:
        block = entity.block()
        if block is None or (block.block.is_xref and not len(block)):
            yield Figure(layer, "external reference", np.empty((0, 2))), True
            return
        clip = need("ezdxf.xclip", "dxf").XClip(entity)
        for insert in entity.multi_insert() if entity.mcount > 1 else [entity]:
            own = np.array(list(insert.matrix44().rows()))[[0, 1, 3], :2]
            matrix = own @ outer[:2] + np.outer([0, 0, 1], outer[2])
            inside = self.figures(block, matrix, layer)
            if clip.has_clipping_path and clip.is_clipping_enabled:
                path = clip.get_block_clipping_path()
                edge = np.array([tuple(point) for point in path.inner_polygon()]) @ matrix[:2] + matrix[2]
                inside = _clipped(inside, shapely.make_valid(shapely.Polygon(edge)), path.is_inverted_clip)
            yield from inside


def _clipped(
    figures: Iterator[tuple[Figure, bool]], window: shapely.Geometry, inverted: bool
) -> Iterator[tuple[Figure, bool]]:
    """A bar shows if its centre does. A curve keeps the pieces that show."""
    for figure, shows in figures:
        if figure.disc is not None:
            yield figure, shows and bool(shapely.intersects_xy(window, *figure.disc[0])) != inverted
        elif len(figure.points) < 2:
            yield figure, shows
        else:
            curve = shapely.LineString(figure.points)
            seen = curve.difference(window) if inverted else curve.intersection(window)
            if seen.length > (1 - 1e-9) * curve.length or not seen.length:
                yield figure, shows and seen.length > 0
                continue
            for piece in shapely.get_parts(seen):
                yield figure._replace(points=shapely.get_coordinates(piece)), shows


def _figure(entity: Any) -> Figure:
    kind = entity.dxftype()
    if kind == "CIRCLE":
        return _disc(kind, entity.ocs().to_wcs(entity.dxf.center), abs(entity.dxf.radius))
    is_mesh = kind == "POLYLINE" and not (entity.is_2d_polyline or entity.is_3d_polyline)
    if kind not in _CURVES or is_mesh:
        return Figure("0", kind, np.empty((0, 2)))
    if kind == "POLYLINE":
        entity = entity.copy()
        # Flag 16 marks the frame that a spline was fitted to, which is not drawn.
        entity.vertices[:] = [each for each in entity.vertices if not each.dxf.flags & 16] or entity.vertices
    donut = _donut(entity) if kind.endswith("POLYLINE") else None
    if donut:
        return donut
    points = _along_spline(entity) if kind == "SPLINE" else _along_path(entity)
    return Figure("0", kind, _xy(points))


def _along_spline(entity: Any) -> list[Any]:
    spline = entity.construction_tool()
    if spline.degree == 1:
        points = list(spline.control_points)
    else:
        points = list(spline.flattening(_tolerance(spline.control_points)))
    if entity.closed and not points[0].isclose(points[-1]):
        points.append(points[0])
    return points


def _along_path(entity: Any) -> list[Any]:
    path = need("ezdxf.path", "dxf").make_path(entity, segments=4)
    return list(path.flattening(_tolerance(path.control_vertices() or [path.start])))


def _tolerance(control_points: Iterable[Any]) -> float:
    """How far a chord may stray from its curve. It must not be zero, even for a curve of no size."""
    size = np.ptp(_xy(control_points), axis=0).max()
    return float(_FLATNESS * size or 1)


def _xy(points: Iterable[Any]) -> Array:
    return np.array([(point.x, point.y) for point in points]).reshape(-1, 2)


def _islands(hatch: Any) -> list[Figure]:
    """All of its boundaries but the largest."""
    rings = [_xy(path.control_vertices()) for path in need("ezdxf.path", "dxf").from_hatch(hatch)]
    rings = [ring for ring in rings if len(ring) > 2]
    rings.sort(key=lambda ring: np.ptp(ring, axis=0).prod())
    return [Figure("0", "hatch island", ring) for ring in rings[:-1]]


def _donut(polyline: Any) -> Figure | None:
    """A closed polyline of two half circles. The bar reaches to the outer edge of its line's width."""
    if len(polyline) not in (2, 3):
        return None
    if polyline.dxftype() == "LWPOLYLINE":
        rows = np.array(polyline.get_points("xybse"))
        width = polyline.dxf.const_width
        is_closed = polyline.closed
    else:
        given = [each.dxf for each in polyline.vertices]
        rows = np.array(
            [(*each.location.vec2, each.bulge, each.start_width, each.end_width) for each in given]
        )
        width = polyline.dxf.default_start_width
        is_closed = polyline.is_closed
    if len(rows) == 3:
        is_closed = np.allclose(rows[0, :2], rows[2, :2], rtol=0)
    ends = rows[:2, :2]
    bulges = rows[:2, 2]  # a half circle has 1 or -1
    widths = rows[:2, 3:]
    if not (is_closed and np.isclose(abs(bulges.sum()), 2) and np.isclose(*bulges)):
        return None
    diameter = np.hypot(*(ends[1] - ends[0])) + (width or widths.min())
    x, y = ends.mean(0)
    return _disc("donut", polyline.ocs().to_wcs((x, y, 0)), diameter / 2)


def _disc(kind: str, centre: Any, radius: float) -> Figure:
    return Figure(
        layer="0",
        kind=kind,
        points=np.empty((0, 2)),
        disc=np.array([[centre.x, centre.y], [radius, 0], [0, radius]]),
    )
