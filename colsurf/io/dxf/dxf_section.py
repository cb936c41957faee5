"""Which figures of a drawing are concrete and which are bars. Lengths here are in mm.

The layers that the user names decide. Otherwise the layers' own names do, and failing those, the sizes.
"""

from collections import Counter
from typing import Any, NamedTuple

import numpy as np
import shapely

from colsurf.arrays import Array
from colsurf.doubts import Doubt
from colsurf.errors import InputError, one_of, warn
from colsurf.files import PathLike
from colsurf.io.dxf import drawing_doubts, layers
from colsurf.io.dxf import figures as drawn
from colsurf.io.dxf.circles import (
    MAX_COVER,
    THICKEST,
    bars_of,
    check_bars,
    contains_a_bar,
    diameter_of,
    is_bar_sized,
)
from colsurf.io.dxf.figures import Drawing, Figure
from colsurf.io.dxf.outlines import HINT, Ring, filled, nesting, rings_of
from colsurf.names import fold
from colsurf.units import INCH, Units

_MM = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": INCH, "ft": 12 * INCH}
_INSUNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m"}
_TIE = 16.5  # a ring this near the bars is a tie: the largest usual tie is thinner than the minimum cover
_SMALLEST_COLUMN = 150**2  # in area; a smaller outline within another is a duct


class _Sorted(NamedTuple):
    circles: list[Figure]  # that are bars
    curves: list[Figure]  # that may bound the concrete
    rest: list[Figure]


def read(
    path: PathLike, units: Units, *, layer: Any, bar_layer: Any, drawing_units: Any, with_bars: bool
) -> tuple[shapely.Geometry, Array, list[Doubt]]:
    """The shape, and bars as rows of x, y and area, in the section's units; and any doubts."""
    drawing = drawn.read(path, _names(layer) + _names(bar_layer))
    if not drawing.figures:
        raise InputError("the drawing shows nothing; save the section in its model space, on visible layers")
    unit = _unit_of(drawing, drawing_units)
    to_mm = np.eye(3, 2) * _MM[one_of("drawing_units", unit, _MM)]
    spelling = {fold(each.layer): each.layer for each in drawing.figures + drawing.hidden}
    shown = [each.moved(to_mm, spelling[fold(each.layer)]) for each in drawing.figures]
    concrete_layers = {one_of("layer", name, spelling.values()) for name in _names(layer)}
    bar_layers = {one_of("layer", name, spelling.values()) for name in _names(bar_layer)}

    circles, curves, rest = _sorted(shown, concrete_layers, bar_layers, with_bars)
    bars = bars_of(circles)
    if with_bars:
        check_bars(bars, rest, unit)
    rings, loose = rings_of(curves)
    rings, parent = nesting(rings)
    concrete, doubts = _concrete(rings, parent, bars, are_named=bool(concrete_layers))
    shape = filled(*nesting(concrete))
    # A legend or a second drawing would otherwise pass for concrete.
    if with_bars and not all(contains_a_bar(part, bars) for part in shapely.get_parts(shape)):
        raise InputError(f"a closed outline contains no bars, so it may not be concrete; {HINT}")

    doubts += drawing_doubts.of_skipped(shape, bars, loose, rest)
    if not concrete_layers:
        doubts += drawing_doubts.of_separate_outlines(shape)
    if with_bars and not bar_layers:
        doubts += drawing_doubts.of_circles(shape, circles, rest)
    elif bar_layers and not with_bars:
        doubts += [Doubt("left out", "[[bars]] replaces the bars on `bar_layer`", "remove one of the two")]

    unused = rest if with_bars else rest + circles
    skipped = Counter(f"{each.kind} on {each.layer!r}" for each in unused)
    skipped["lines that close no outline"] = len(loose)
    skipped["bars drawn twice"] = len(circles) - len(bars) if with_bars else 0
    skipped["ties or borders"] = len(rings) - len(concrete)
    skipped["hidden entities"] = len(drawing.hidden)
    report = ", ".join(f"{count} {what}" for what, count in skipped.items() if count)
    if report:
        warn(f"{path}: skipped {report}")
    scaled = shapely.transform(shape, lambda xy: xy / units.mm)
    return scaled, bars / [units.mm, units.mm, units.mm**2], [each.at(path) for each in doubts]


def _names(given: Any) -> list[str]:
    """A list of layer names, from None, one name or a list."""
    if given is None:
        return []
    return [str(name) for name in given] if isinstance(given, list) else [str(given)]


def _unit_of(drawing: Drawing, given: Any) -> Any:
    unit = _INSUNITS.get(drawing.insunits) if given is None else given
    if unit is None:
        raise InputError(
            f'the drawing does not state its unit; add drawing_units = "mm" (or {", ".join(_MM)})'
        )
    return unit


def _sorted(
    figures: list[Figure], concrete_layers: set[str], bar_layers: set[str], with_bars: bool
) -> _Sorted:
    """The layers are those that the user has named, if any."""
    concrete_layers = concrete_layers or _likely_concrete_layers(figures, bar_layers)
    bar_layers = bar_layers or _likely_bar_layers(figures, by_size=with_bars)
    circles = []
    curves = []
    rest = []
    for each in figures:
        may_be_concrete = each.layer in concrete_layers
        if each.area and each.layer in bar_layers and (is_bar_sized(each) or not may_be_concrete):
            circles.append(each)
        elif may_be_concrete and len(each.outline) > 1 and each.kind != "hatch island":
            curves.append(each)
        else:
            rest.append(each)
    # Among bars of a usual size, a large circle is a hoop.
    if any(map(is_bar_sized, circles)):
        rest += [each for each in circles if diameter_of(each.area) > THICKEST]
        circles = [each for each in circles if diameter_of(each.area) <= THICKEST]
    return _Sorted(circles, curves, rest)


def _likely_concrete_layers(figures: list[Figure], bar_layers: set[str]) -> set[str]:
    """Where no layer may be concrete, the outline must be on that of the bars."""
    present = {each.layer for each in figures}
    possible = {name for name in present - bar_layers if layers.may_bound_concrete(name)}
    return possible or bar_layers or {name for name in present if layers.is_for_bars(name)}


def _likely_bar_layers(figures: list[Figure], *, by_size: bool) -> set[str]:
    """The layers that are named for bars. If they have no circle of a bar's size, any others that do."""
    named = {each.layer for each in figures if each.area and layers.is_for_bars(each.layer)}
    with_small_circles = {each.layer for each in figures if is_bar_sized(each)}
    if not by_size or named & with_small_circles:
        return named
    named |= {name for name in with_small_circles if not layers.is_for_ties_or_notes(name)}
    return {name for name in named if not layers.is_for_voids(name)}


def _concrete(
    rings: list[Ring], parent: Array, bars: Array, *, are_named: bool
) -> tuple[list[Ring], list[Doubt]]:
    """The rings without ties and borders. `are_named` says that the user named their layers."""
    centres = shapely.points(bars[:, :2])
    bar_count = np.zeros(len(rings), dtype=int)
    if len(bars):
        ring_of_bar, _ = shapely.STRtree(centres).query([each.polygon for each in rings], "contains")
        bar_count = np.bincount(ring_of_bar, minlength=len(rings))

    is_dropped = np.zeros(len(rings), dtype=bool)
    for k in np.flatnonzero((parent >= 0) & (bar_count > 0)):
        is_dropped[k] = _is_tie(rings[k], rings[parent[k]], bars)

    doubts = []
    for k in np.unique(parent[parent >= 0]):
        ring = rings[k]
        inner = np.flatnonzero((parent == k) & ~is_dropped)
        # A border has all its bars within the rings inside it. With no bars, only the layers' names can tell.
        has_no_bars_of_its_own = (
            bar_count[k] > 0 and bar_count[k] == bar_count[inner].sum() and not is_dropped[k]
        )
        columns = [rings[j] for j in inner if _may_be_a_column(rings[j])]
        is_unexplained = parent[k] < 0 and not (
            bar_count[k] or are_named or layers.is_for_concrete(ring.layer)
        )
        may_be_border = is_unexplained and bool(columns)
        encloses_concrete = any(layers.is_for_concrete(each.layer) for each in columns)

        b, h = np.ptp(shapely.get_coordinates(ring.polygon), axis=0)
        outline = f"the outline of {b:.0f} × {h:.0f} mm on layer {ring.layer!r}"
        if has_no_bars_of_its_own or (may_be_border and encloses_concrete):
            is_dropped[k] = True
            fix = "name the concrete's layer with `layer`, or erase the border"
            doubts.append(Doubt("drawing", f"{outline} is left out, as a border", fix))
        elif may_be_border:
            cause = f"{outline} is taken as hollow, but may be a border"
            doubts.append(Doubt("drawing", cause, "name the concrete's layer with `layer`"))
    kept = [ring for ring, dropped in zip(rings, is_dropped, strict=True) if not dropped]
    return kept, doubts


def _is_tie(ring: Ring, outer: Ring, bars: Array) -> bool:
    """Whether it touches two bars or more, and lies within a cover of the ring outside it."""
    edge = ring.polygon.exterior
    clear = shapely.distance(edge, shapely.points(bars[:, :2])) - diameter_of(bars[:, 2]) / 2
    return bool(np.sum(clear <= _TIE) > 1 and edge.distance(outer.polygon.exterior) <= MAX_COVER)


def _may_be_a_column(ring: Ring) -> bool:
    return ring.polygon.area > _SMALLEST_COLUMN and not layers.is_for_voids(ring.layer)
