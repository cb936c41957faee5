"""What the pictures of a section and of its curves show, whatever they are drawn with."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import shapely

from colsurf.arrays import Array, Columns
from colsurf.display import wording
from colsurf.loads.columns import worst_first
from colsurf.mechanics.reduction import Reduction
from colsurf.section.section import Section, makeup_of, model_of, units_of
from colsurf.summary.text import ratio_text
from colsurf.summary.verdict import limit_broken
from colsurf.surface.surface import Surface
from colsurf.verdict.result import RESULT_COLUMNS

_MAX_SIDES = 48  # more are a curve's
_MAX_LOADS = 250  # of each verdict; more would only blot out the curves
_IN_PLANE = 5.0  # degrees


class Length(NamedTuple):
    text: str
    at: Array
    rotation: float  # degrees, anticlockwise
    ends: Array | None = None  # of its dimension line, (2, 2), if it has one


class StateShown(NamedTuple):
    stressed: shapely.MultiPolygon
    in_tension: Array  # by bar
    axis: Array | None  # two points of the neutral axis, unless it is at infinity
    label: str


class LoadsShown(NamedTuple):
    """The loads that pass, or the loads that fail."""

    passes: bool
    which: Array
    label: str


class InPlane(NamedTuple):
    """The loads near the plane of a P–M curve."""

    M: Array
    P: Array
    ratio: Array
    governing: str  # the worst load's label, if it is among them
    left_out: str  # what to say of the others, if there are any


def size_of(section: Section) -> float:
    x0, y0, x1, y1 = section.shape.bounds
    return float(max(x1 - x0, y1 - y0))


def bar_widths(section: Section) -> Array:
    """A wall's bars would be too small to see at their true size."""
    return np.maximum(section.bars.diameter, size_of(section) / 110)


def lengths(section: Section) -> Iterator[Length]:
    """The overall sizes, and the length of every other side that has room for it."""
    x0, y0, x1, y1 = section.shape.bounds
    size = size_of(section)
    offset = 0.08 * size
    above = np.array([(x0, y1 + offset), (x1, y1 + offset)])
    beside = np.array([(x1 + offset, y0), (x1 + offset, y1)])
    diameter = wording.diameter(section.shape)
    if diameter:
        yield Length(text=f"⌀{wording.length(diameter)}", at=above.mean(0), rotation=0, ends=above)
    else:
        yield Length(text=wording.length(x1 - x0), at=above.mean(0), rotation=0, ends=above)
        yield Length(text=wording.length(y1 - y0), at=beside.mean(0), rotation=90, ends=beside)

    outline = makeup_of(section).outline
    if len(outline.sides) > _MAX_SIDES:
        return
    for start, side in zip(outline.start, outline.sides, strict=True):
        length = np.hypot(*side)
        is_overall = np.isclose(length, [x1 - x0, y1 - y0]).any()
        if length > 0.03 * size and not is_overall:
            dx, dy = side / length
            outward = np.array([dy, -dx])
            at = outline.centroid + start + side / 2 + 0.03 * size * outward
            upright = (np.degrees(np.arctan2(dy, dx)) + 89) % 180 - 89
            yield Length(text=wording.length(length), at=at, rotation=upright)


def frame_of(section: Section) -> Array:
    """The minimum and the maximum (x, y) of the picture, with room for the lengths and the axes."""
    low, high = np.reshape(section.shape.bounds, (2, 2))
    size = size_of(section)
    pad = 0.07 * size
    tips_of_axes = np.add(section.properties.centroid, 0.2 * size)
    return np.array([low - pad, np.maximum(high + 1.3 * pad, tips_of_axes) + pad])


def principal_axes(section: Section) -> list[Array]:
    """Two points of each, unless they are x and y."""
    properties = section.properties
    if abs(np.sin(np.radians(2 * properties.principal_angle))) <= 1e-3:
        return []
    turns = np.radians(properties.principal_angle + np.array([0, 90]))
    return [np.array([(0, 0), (np.cos(turn), np.sin(turn))]) + properties.centroid for turn in turns]


def state_shown(section: Section, angle: float, state: dict[str, float]) -> StateShown:
    explained = section.explain(angle, **state)
    outline = model_of(section).outline
    sin = np.sin(np.radians(angle))
    cos = np.cos(np.radians(angle))
    toward = np.array([sin, cos])  # the compressed side
    along = outline.size * np.array([cos, -sin])  # the neutral axis, and far enough to cross the section
    top = outline.centroid + toward * (outline.hull @ toward).max()

    zones = []
    for piece, depth in zip(makeup_of(section).pieces, explained.regions["depth"], strict=True):
        if depth > 0:
            edge = top - toward * depth
            band = shapely.Polygon([edge - along, edge + along, top + along, top - along])
            zones.append(piece.shape.intersection(band))
    c = explained.state["c"]
    return StateShown(
        stressed=shapely.MultiPolygon([part for part in shapely.get_parts(zones) if part.area > 0]),
        in_tension=np.asarray(explained.bars["strain"] < 0),
        axis=top - toward * c + np.array([(0, 0), along]) if np.isfinite(c) else None,
        label=f"neutral axis: {angle:.1f}°, c = {c:.4g} {explained.units.length}",
    )


def control_points(curve: Any, rules: Reduction) -> Iterator[tuple[str, str, Array, Array]]:
    """The name, Matplotlib's marker, M and P of each. The last two are empty where the curve has none.

    They are found along the curve itself, as a neutral axis's own control points can lie outside its plane.
    """
    M = curve.Mr.values
    P = curve.Pr.values
    eps_t = np.minimum(curve.eps_t.values, 1)
    points = [  # each lies where its values fall through zero
        ("zero tension", "^", eps_t),
        ("half yield", "v", eps_t - rules.eps_ty / 2),
        ("balanced", "s", eps_t - rules.eps_ty),
        ("pure bending", "P", -P),
    ]
    if rules.phi_t != rules.phi_c:
        points.append(("tension-controlled", "D", eps_t - rules.eps_tc))
    for name, marker, values in points:
        falls = (values[:-1] > 0) & (values[1:] <= 0) & ~curve.capped.values[1:]
        k = np.flatnonzero(falls)[-1:]
        fraction = values[k] / (values[k] - values[k + 1])
        yield name, marker, M[k] + fraction * (M[k + 1] - M[k]), P[k] + fraction * (P[k + 1] - P[k])


def in_plane(results: Columns, direction: float) -> InPlane:
    P, Mx, My, ratio = points_of(results)
    M = np.hypot(Mx, My)
    along = Mx * np.cos(np.radians(direction)) + My * np.sin(np.radians(direction))
    is_off = abs(along) < M * np.cos(np.radians(_IN_PLANE))
    near = ~is_off
    left_out = ""
    if is_off.any():
        failing = (is_off & ~(ratio <= 1)).sum()
        left_out = f"over {_IN_PLANE:g}° out of plane, not shown: {is_off.sum():,} ({failing:,} fail)"
    return InPlane(
        M=(np.sign(along) * M)[near],
        P=P[near],
        ratio=ratio[near],
        governing=governing(results, ratio, near),
        left_out=left_out,
    )


def loads_shown(ratio: Array) -> Iterator[LoadsShown]:
    order = worst_first(ratio)
    for passes, name in ((True, "passing"), (False, "FAILING")):
        which = order[(ratio[order] <= 1) == passes]
        if len(which):
            shown = which[np.unique(np.linspace(0, len(which) - 1, _MAX_LOADS).astype(int))]
            label = f"{name} loads: {len(which):,}"
            if len(shown) < len(which):
                label += f" ({len(shown):,} shown)"
            yield LoadsShown(passes, shown, label)


def cap_label(surface: Surface) -> str:
    return f"axial cap, {surface.axial_cap:,.0f} {units_of(surface.section).force}"


def results_of(surface: Surface, loads: Any) -> Columns:
    """The loads with their results. A column of a user's file is no result, whatever it is called."""
    attrs = getattr(loads, "attrs", {})
    is_from_a_file = "guesses" in attrs and RESULT_COLUMNS not in attrs
    if "ratio" not in loads or is_from_a_file:
        loads = surface.check(loads)
    found = getattr(loads, "attrs", {}).get(RESULT_COLUMNS, loads)
    names = [name for name in ("ratio", "governed", "Mx_checked", "My_checked") if name in found]
    return {name: np.asarray(loads[name]) for name in ("name", "P", "Mx", "My", *names) if name in loads}


def points_of(results: Columns) -> list[Array]:
    """P, Mx, My and ratio. An unstable member has no moments, and is drawn on the P axis."""
    ratio = results["ratio"]

    def moment(name: str) -> Array:
        M = results[f"{name}_checked"] if f"{name}_checked" in results else results[name]
        return np.where(np.isinf(ratio), np.nan_to_num(M), M)

    return [results["P"], moment("Mx"), moment("My"), ratio]


def governing(loads: Any, ratio: Array, is_shown: Array | None = None) -> str:
    """The worst load's label, if it is among those shown."""
    if not len(ratio):
        return ""
    worst = worst_first(ratio)[0]
    if is_shown is not None and not is_shown[worst]:
        return ""
    row = {name: loads[name][worst] for name in ("name", "governed") if name in loads}
    label = f"{row.get('name', 'governing')!s:.30}: {ratio_text(ratio[worst])}"
    limit = limit_broken(row)
    return f"{label}, {limit}" if limit else label
