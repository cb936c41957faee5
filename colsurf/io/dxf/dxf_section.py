"""Which figures of a drawing are concrete and which are bars. Lengths here are in mm."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely

from colsurf.arrays import Array
from colsurf.doubts import Doubt
from colsurf.errors import InputError, one_of, warn
from colsurf.files import PathLike
from colsurf.io.dxf import figures as drawn
from colsurf.io.dxf.figures import Figure
from colsurf.io.dxf.outlines import HINT, Ring, filled, nesting, rings_of
from colsurf.names import fold, listing
from colsurf.section.plausibility import BAR_DIAMETERS, LARGEST_BAR
from colsurf.units import INCH, Units

_MM = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": INCH, "ft": 12 * INCH}
_INSUNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m"}
_BARS = re.compile(r"(?i)rebar|(?<![a-z])bars?(?![a-z])|reinf|steel|bewehr|armat|^arm(?![a-z])|tulangan|thep")
_CONCRETE = re.compile(r"(?i)conc|b[eé]ton|hormig|outline|(?<![a-z])(rc|col(umn)?s?|walls?|section)(?![a-z])")
_VOID = re.compile(r"(?i)hole|void|open|duct|inner|sleeve|shaft|pipe|conduit")
_NEITHER = re.compile(
    r"(?i)(?<![a-z])(ties?|links?|dims?)(?![a-z])|stirrup|hoop|dimension|text|note|anno|hatch|grid|axis"
    r"|cent[er]{2}|defpoints"
)
_NOT_MAIN_BARS = re.compile(
    r"(?i)old|alt|exist|demo|iden|tag|mark|label|dowel|starter|lap|splice|anchor|option"
)
_UNREAD = ("REGION", "3DSOLID", "MPOLYGON", "MLINE", "ACAD_PROXY_ENTITY", "external reference")
_GAP = 0.05  # ends this near each other were meant to meet
_TIE = 16.5  # a ring this near the bars is a tie: the largest usual tie is thinner than the least cover
_COVER = 100.0  # ... if the face is no farther from it than this


def read(
    path: PathLike, units: Units, *, layer: Any, bar_layer: Any, drawing_units: Any, with_bars: bool
) -> tuple[shapely.Geometry, Array, list[Doubt]]:
    """The shape, and bars as rows of x, y and area, in the section's units; and any doubts."""
    given = [
        [] if each is None else each if isinstance(each, list) else [each] for each in (layer, bar_layer)
    ]
    drawing = drawn.read(path, [str(name) for names in given for name in names])
    if not drawing.figures:
        raise InputError("the drawing shows nothing; save the section in its model space, on visible layers")
    unit = _INSUNITS.get(drawing.insunits) if drawing_units is None else drawing_units
    if unit is None:
        raise InputError(
            f'the drawing does not state its unit; add drawing_units = "mm" (or {", ".join(_MM)})'
        )
    to_mm = np.eye(3, 2) * _MM[one_of("drawing_units", unit, _MM)]
    spelling = {fold(each.layer): each.layer for each in drawing.figures + drawing.hidden}
    shown = [each.moved(to_mm, spelling[fold(each.layer)]) for each in drawing.figures]
    layers, bar_layers = (
        {one_of("layer", str(name), spelling.values()) for name in names} for names in given
    )

    circles, curves, rest = _sorted(shown, layers, bar_layers, with_bars)
    bars = _distinct(circles)
    if with_bars:
        _check_bars(bars, rest, unit)
    rings, loose = rings_of(curves, _GAP)
    rings, parent = nesting(rings)
    concrete, doubts = _concrete(rings, parent, bars, sure=bool(layers))
    shape = filled(*nesting(concrete))
    # A legend or a second drawing would otherwise pass for concrete.
    if with_bars and not all(
        shapely.contains_xy(part, *bars[:, :2].T).any() for part in shapely.get_parts(shape)
    ):
        raise InputError(f"a closed outline holds no bars, so it may not be concrete; {HINT}")
    doubts += _left_out(shape, bars, loose, rest)
    if not layers:
        doubts += _apart(shape)
    if with_bars and not bar_layers:
        doubts += _taken_for_bars(shape, circles, rest)
    elif bar_layers and not with_bars:
        doubts += [Doubt("left out", "[[bars]] replaces the bars on `bar_layer`", "remove one of the two")]

    skipped = Counter(f"{each.kind} on {each.layer!r}" for each in rest + ([] if with_bars else circles))
    skipped["lines that close no outline"] = len(loose)
    skipped["bars drawn twice"] = (len(circles) - len(bars)) * with_bars
    skipped["ties or borders"] = len(rings) - len(concrete)
    skipped["hidden entities"] = len(drawing.hidden)
    if report := ", ".join(f"{count} {what}" for what, count in skipped.items() if count):
        warn(f"{path}: skipped {report}")
    scaled = shapely.transform(shape, lambda xy: xy / units.mm)
    return scaled, bars / [units.mm, units.mm, units.mm**2], [each.at(path) for each in doubts]


def _diameter(area: Array | float) -> Array:
    return np.sqrt(4 * np.asarray(area) / np.pi)


def _is_for_bars(layer: str) -> bool:
    return bool(_BARS.search(layer)) and not _NEITHER.search(layer)


def _sorted(
    figures: list[Figure], layers: set[str], bar_layers: set[str], with_bars: bool
) -> tuple[list[Figure], list[Figure], list[Figure]]:
    """Bars, curves that may bound the concrete, and the rest. Sizes decide where the layers' names do not."""

    def is_small(figure: Figure) -> bool:
        return bool(0 < _diameter(figure.area) <= LARGEST_BAR)

    def may_be_concrete(name: str) -> bool:
        both = re.search(r"(?i)conc|b[eé]ton", name)  # as in "Reinforced concrete"
        return name not in bar_layers and (
            bool(_VOID.search(name)) or (not _NEITHER.search(name) and bool(both or not _BARS.search(name)))
        )

    present = {each.layer for each in figures}
    layers = (
        layers or set(filter(may_be_concrete, present)) or bar_layers or set(filter(_is_for_bars, present))
    )
    named = bar_layers or {each.layer for each in figures if each.area and _is_for_bars(each.layer)}
    if with_bars and not bar_layers and not any(each.layer in named and is_small(each) for each in figures):
        named |= {each.layer for each in figures if is_small(each) and not _NEITHER.search(each.layer)}
        named = {name for name in named if not _VOID.search(name)}
    bars: list[Figure] = []
    curves: list[Figure] = []
    rest: list[Figure] = []
    for each in figures:
        if each.area and each.layer in named and (is_small(each) or each.layer not in layers):
            bars.append(each)
        else:
            (
                curves
                if each.layer in layers and len(each.outline) > 1 and each.kind != "hatch island"
                else rest
            ).append(each)
    # Among bars of a usual size, a large circle is a hoop.
    if any(map(is_small, bars)):
        rest += [each for each in bars if _diameter(each.area) > BAR_DIAMETERS[1]]
        bars = [each for each in bars if _diameter(each.area) <= BAR_DIAMETERS[1]]
    return bars, curves, rest


def _distinct(circles: list[Figure]) -> Array:
    """Rows of x, y and area. Of circles on one centre, the smallest is the bar."""
    rows = np.array([(*each.disc[0], each.area) for each in circles if each.disc is not None]).reshape(-1, 3)
    order = np.argsort(rows[:, 2], kind="stable")
    first = np.unique(np.round(rows[order, :2], 3) + 0.0, axis=0, return_index=True)[1]
    return rows[np.sort(order[first])].round(9)


def _check_bars(bars: Array, rest: list[Figure], unit: str) -> None:
    if not len(bars):
        if points := {
            each.layer for each in rest if each.kind == "POINT" and not _NEITHER.search(each.layer)
        }:
            raise InputError(
                f"the points on layer {listing(map(repr, points))} have no size; draw the bars as circles or "
                "donuts, or add [[bars]]"
            )
        raise InputError(
            f"read in {unit}, it has no circles that could be bars; name their layer with `bar_layer`, "
            "give the true unit with `drawing_units`, or add [[bars]]"
        )
    diameter = _diameter(bars[:, 2])
    if not 2 < diameter.min() <= diameter.max() < BAR_DIAMETERS[1]:
        raise InputError(
            f"read in {unit}, its bars are {diameter.min():.3g} to {diameter.max():.3g} mm thick; "
            "give the true unit with `drawing_units`, and keep other circles off the bars' layer"
        )


def _concrete(rings: list[Ring], parent: Array, bars: Array, *, sure: bool) -> tuple[list[Ring], list[Doubt]]:
    """The rings without ties and borders. `sure` says that the user named their layers."""
    centres = shapely.points(bars[:, :2])
    doubts = []
    holds = np.zeros(len(rings), dtype=int)
    if len(bars):
        holds = np.bincount(
            shapely.STRtree(centres).query([r.polygon for r in rings], "contains")[0], None, len(rings)
        )
    dropped = np.zeros(len(rings), dtype=bool)
    for k in np.flatnonzero((parent >= 0) & (holds > 0)):
        edge = rings[k].polygon.exterior
        hugs = np.sum(shapely.distance(edge, centres) - _diameter(bars[:, 2]) / 2 <= _TIE) > 1
        dropped[k] = hugs and edge.distance(rings[parent[k]].polygon.exterior) <= _COVER
    for k in np.unique(parent[parent >= 0]):
        ring = rings[k]
        within = np.flatnonzero((parent == k) & ~dropped)
        # The least that could be a column, and not just a duct.
        large = [
            rings[j] for j in within if rings[j].polygon.area > 150**2 and not _VOID.search(rings[j].layer)
        ]
        by_bars = holds[k] > 0 and holds[k] == holds[within].sum() and not dropped[k]
        unnamed = parent[k] < 0 and not holds[k] and not sure and large and not _CONCRETE.search(ring.layer)
        size = "{:.0f} × {:.0f} mm".format(*np.ptp(shapely.get_coordinates(ring.polygon), axis=0))
        if by_bars or (unnamed and any(_CONCRETE.search(each.layer) for each in large)):
            dropped[k] = True
            cause = f"the outline of {size} on layer {ring.layer!r} is left out, as a border"
            doubts.append(
                Doubt("drawing", cause, "name the concrete's layer with `layer`, or erase the border")
            )
        elif unnamed:
            cause = f"the outline of {size} on layer {ring.layer!r} is taken as hollow, but may be a border"
            doubts.append(Doubt("drawing", cause, "name the concrete's layer with `layer`"))
    kept = [ring for ring, drop in zip(rings, dropped, strict=True) if not drop]
    return kept, doubts


def _left_out(shape: shapely.Geometry, bars: Array, loose: Array, rest: list[Figure]) -> Iterator[Doubt]:
    """What was skipped, and might have been a hole or a bar."""
    for line in loose:
        ends = shapely.get_point(line, [0, -1])
        inside = shape.contains(line)
        room = line.convex_hull
        if (
            inside
            and ends[0].distance(ends[1]) < line.length / 2
            and not shapely.contains_xy(room, *bars[:, :2].T).any()
        ):
            cause = f"lines near ({ends[0].x:.0f}, {ends[0].y:.0f}) mm nearly close a hole, and are left out"
            yield Doubt("drawing", cause, "close them, or move them to another layer")
            break
    lost = Counter(
        f"{each.kind} on {each.layer!r}"
        for each in rest
        if (each.kind == "HATCH" and _VOID.search(each.layer))
        or (not _NEITHER.search(each.layer) and (each.kind in _UNREAD or _may_count(each, shape, bars)))
        or (each.kind == "hatch island" and _is_solid_at(shape, each.points, bars))
    )
    if what := listing(f"{count} {name}" for name, count in lost.items()):
        cause = f"left out {what}, which may be bars or holes"
        yield Doubt("drawing", cause, f"draw those as circles and polylines, and {HINT}")


def _is_solid_at(shape: shapely.Geometry, points: Array, bars: Array) -> bool:
    """Whether concrete was read within an island that a hatch leaves bare, other than round a bar."""
    island = shapely.convex_hull(shapely.multipoints(points))
    return (
        shape.intersection(island).area > island.area / 2
        and not shapely.contains_xy(island, *bars[:, :2].T).any()
    )


def _may_count(figure: Figure, shape: shapely.Geometry, bars: Array) -> bool:
    """A closed figure in the concrete that is no tie: it goes round no bar."""
    points = figure.outline
    if len(points) < 4 or np.hypot(*(points[0] - points[-1])) > _GAP:
        return False
    room = shapely.convex_hull(shapely.multipoints(points))
    return (
        bool(len(bars) or _VOID.search(figure.layer))
        and shape.contains(room)
        and not shapely.contains_xy(room, *bars[:, :2].T).any()
    )


def _apart(shape: shapely.Geometry) -> Iterator[Doubt]:
    if (count := shapely.get_num_geometries(shape)) > 1:
        cause = f"its {count} separate outlines are taken to act as one section, but may be separate details"
        yield Doubt("drawing", cause, "confirm it by naming their `layer`, or leave one in the drawing")


def _taken_for_bars(shape: shapely.Geometry, circles: list[Figure], rest: list[Figure]) -> Iterator[Doubt]:
    """A circle is surely a bar only if its layer's name or its place says so, and nothing covers it."""
    if suspect := sorted({each.layer for each in circles if _NOT_MAIN_BARS.search(each.layer)}):
        cause = f"the circles on layer {listing(map(repr, suspect))} are counted as bars"
        yield Doubt("drawing", cause, "name the bars' layers with `bar_layer`")
    if any(each.kind == "WIPEOUT" for each in rest):
        yield Doubt("drawing", "a wipeout may cover bars that are counted", "erase it, and what it covers")
    unnamed = [each for each in circles if not _is_for_bars(each.layer)]
    rows = _distinct(unnamed)
    deep = shapely.distance(shape.boundary, shapely.points(rows[:, :2])) > _COVER + LARGEST_BAR / 2
    size, count = np.unique(rows[:, 2].round(), return_counts=True)
    odd = deep | np.isin(rows[:, 2].round(), size[count == 1]) | (_diameter(rows[:, 2]) > 45)
    if odd.any():
        x, y, _ = rows[odd][0]
        cause = f"the circle at ({x:.0f}, {y:.0f}) mm is taken as a bar, but may be a duct"
        yield Doubt("drawing", cause, "name the bars' layer with `bar_layer`")
