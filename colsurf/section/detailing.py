"""Whether the bars fit, and whether they meet the code's detailing limits."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
import shapely

from colsurf.arrays import Array
from colsurf.codes.rules import Limit, Rules
from colsurf.doubts import Doubt
from colsurf.errors import InputError
from colsurf.makeup.makeup import Makeup
from colsurf.makeup.shape import CIRCLE_DIP, CIRCLE_SIDES
from colsurf.mechanics.model import Model
from colsurf.mechanics.parts import Bars

_CORNER = 30.0  # degrees through which the outline turns at a corner; a curve's polygon turns less
_ASIDE = 50.0  # mm by which a corner's bar may lie farther off, for unequal covers or a chamfer
_SIX_DIGITS = 1e-5  # a size that is on its limit stays so when it is converted, and rounded to six digits


class Check(NamedTuple):
    rule: str
    value: float
    limit: float
    units: str
    ok: bool

    def cells(self) -> list[str]:
        """The value and the limit, for people."""
        if "ratio" in self.rule:
            return [f"{value:.2%}" for value in (self.value, self.limit)]
        return [f"{value:,.4g} {self.units}".removesuffix(" 1") for value in (self.value, self.limit)]

    def __str__(self) -> str:
        return "{}, {} against {}".format(self.rule, *self.cells())


def clear_covers(shape: shapely.Geometry, bars: Bars) -> Array:
    boundary = shape.boundary
    shapely.prepare(boundary)
    return shapely.length(shapely.shortest_line(boundary, shapely.points(bars.x, bars.y))) - bars.diameter / 2


def neighbours(bars: Bars) -> tuple[Array, Array, Array]:
    """Pairs of bars that hold the closest of all, and the clear distance of each pair.

    They are the sides of the Delaunay triangles, so there are few however the bars crowd together.
    """
    xy = bars.x + 1j * bars.y
    order = np.argsort(xy)  # along x and then y, which also pairs bars on one spot or in one line
    sides = shapely.delaunay_triangles(
        shapely.multipoints(np.column_stack([bars.x, bars.y])), only_edges=True
    )
    ends = order[np.searchsorted(xy[order], shapely.get_coordinates(sides) @ [1, 1j])].reshape(-1, 2)
    a, b = np.unique(np.sort(np.vstack([ends, np.column_stack([order[:-1], order[1:]])])), axis=0).T
    return a, b, abs(xy[a] - xy[b]) - (bars.diameter[a] + bars.diameter[b]) / 2


def widest_spacing(shape: shapely.Geometry, bars: Bars, step: float) -> float:
    """Walking round each face, the greatest distance from the nearest bar to the next that is nearest."""
    walk, ring = shapely.get_coordinates(
        shapely.segmentize(shapely.get_rings(shapely.get_parts(shape)), max(step, shape.length / 200_000)),
        return_index=True,
    )
    nearest = shapely.STRtree(shapely.points(bars.x, bars.y)).nearest(shapely.points(walk))
    x = bars.x[nearest]
    y = bars.y[nearest]
    bare = np.hypot(x - walk[:, 0], y - walk[:, 1]).max()  # a stretch past the last bar counts as a spacing
    return float(max(np.hypot(np.diff(x), np.diff(y))[np.diff(ring) == 0].max(), bare))


def bare_corners(makeup: Makeup) -> int:
    """How many outward corners have no bar: none as near as one would be that had the usual cover."""
    bare = 0
    bars = shapely.points(makeup.bars.x, makeup.bars.y)
    tree = shapely.STRtree(bars)
    for part in shapely.get_parts(shapely.orient_polygons(makeup.shape)):
        corners = shapely.get_coordinates(shapely.remove_repeated_points(part.exterior))[:-1]
        onward = (np.roll(corners, -1, axis=0) - corners) @ [1, 1j]
        turn = np.angle(onward / np.roll(onward, 1))
        is_corner = turn > np.radians(_CORNER)
        points = shapely.points(corners[is_corner])
        nearest = bars[tree.nearest(points)]
        usual_depth = np.median(shapely.distance(bars, makeup.shape.boundary))
        depth = np.minimum(shapely.distance(nearest, part.exterior), usual_depth)
        if_in_the_corner = depth / np.cos(turn[is_corner] / 2)
        bare += (shapely.distance(nearest, points) > if_in_the_corner + _ASIDE / makeup.units.mm).sum()
    return int(bare)


def least_cover(rules: Rules, diameter: Array | float) -> Array:
    """Clear, to a bar or a tie of that diameter."""
    cover = np.maximum(rules.cover, rules.cover_per_diameter * diameter + rules.cover_allowance)
    is_large = diameter > (rules.large_bar or np.inf)
    return np.where(is_large, np.maximum(cover, rules.large_bar_cover), cover)


def check_placement(shape: shapely.Geometry, bars: Bars) -> Iterator[Doubt]:
    """Refuse bars that are not in the concrete, and doubt those that overlap or break the face."""

    def name(k: int) -> str:
        return f"bar {k + 1} at ({bars.x[k]:g}, {bars.y[k]:g})"

    if not len(bars.x):
        return
    outside = np.flatnonzero(~shapely.contains_xy(shape, bars.x, bars.y))
    if outside.size:
        raise InputError(
            f"bars: the centre of {name(outside[0])} is outside the concrete ({outside.size} in all); "
            "move it inside, and check that bars and shape share their origin and units"
        )
    if bars.area.sum() > 0.5 * shape.area:
        raise InputError(
            f"bars: their area is {bars.area.sum() / shape.area:.0%} of the section's; check their units"
        )
    slack = 1e-3 * bars.diameter
    exposed = np.flatnonzero(clear_covers(shape, bars) < -slack)
    if exposed.size:
        cause = f"{name(exposed[0])} breaks the face of the concrete ({exposed.size} in all)"
        yield Doubt("bars", cause, "move it in, or check its size")
    a, b, clear = neighbours(bars)
    pairs = np.flatnonzero(clear < -slack[a])
    if pairs.size:
        cause = (
            f"{name(a[pairs[0]])} overlaps {name(b[pairs[0]])}, and both count ({pairs.size} pairs in all)"
        )
        yield Doubt("bars", cause, "remove any bar that is given twice")


def least_steel_ratio(model: Model, bars: Bars, rules: Rules, P: float) -> float:
    """The code's minimum, which may depend on the greatest axial load P."""
    if not len(bars.x):
        return rules.rho_min
    fyd = (bars.fy @ bars.area) / bars.area.sum() * rules.fy_factor
    by_load = rules.steel_share * P / (model.units.per_force * fyd * model.outline.area)
    return float(max(rules.rho_min, by_load))


def _least(rule: str, value: Array | float, limit: Array | float, unit: str) -> Check:
    """Of several values, report the one with the least to spare."""
    value, limit = np.broadcast_arrays(np.atleast_1d(value), limit)
    k = np.argmin(value - limit)
    return Check(
        rule=rule,
        value=float(value[k]),
        limit=float(limit[k]),
        units=unit,
        ok=bool(value[k] >= limit[k] * (1 - _SIX_DIGITS)),
    )


def _most(rule: str, value: float, limit: float, unit: str) -> Check:
    return Check(
        rule=rule, value=float(value), limit=limit, units=unit, ok=bool(value <= limit * (1 + _SIX_DIGITS))
    )


def enough_steel(model: Model, bars: Bars, rules: Rules, P: float) -> Check:
    """The one rule that depends on the loads."""
    limit = rules.rho_reduced or least_steel_ratio(model, bars, rules, P)
    return _least("least steel ratio", model.steel_ratio, limit, "1")


def scope_checks(limits: Iterable[Limit]) -> list[Check]:
    """The code's bounds on where its method holds. Of several concretes, the one with the least to spare."""
    by_rule: dict[str, list[Limit]] = {}
    for each in limits:
        by_rule.setdefault(each.rule, []).append(each)
    return [
        _least(*min(some)) if rule.startswith("least") else _most(*max(some))
        for rule, some in by_rule.items()
    ]


def layout_checks(makeup: Makeup, rules: Rules) -> list[Check]:
    shape = makeup.shape
    bars = makeup.bars
    ties = makeup.ties
    units = makeup.units
    d = bars.diameter
    plain = makeup.fse == 0
    if not len(d):
        return [_least("least number of bars", 0, rules.min_bars, "1")]
    # Cover is to the outermost steel, and a bar within a tie needs its own as well.
    to_bars = clear_covers(shape, bars)
    if shapely.get_num_coordinates(shape) > CIRCLE_SIDES:  # cover is to the true circle, outside its polygon
        to_bars = to_bars + CIRCLE_DIP * np.ptp(np.reshape(shape.bounds, (2, 2)), axis=0).min()
    needed = least_cover(rules, np.append(d, ties))
    checks = [
        _most("greatest steel ratio", bars.area.sum() / shape.area, rules.rho_max, "1"),
        _least("least number of bars", len(d), rules.min_bars, "1"),
        _least("least clear cover", np.append(to_bars, to_bars - ties), needed, units.length),
    ]
    if len(d) > 1:
        a, b, clear = neighbours(bars)
        needed = np.maximum(rules.spacing, rules.spacing_per_diameter * np.maximum(d[a], d[b]))
        checks.append(_least("least clear spacing", clear, needed, units.length))
    if rules.clear_of_shape:
        clear = shapely.distance(makeup.steel_shape, shapely.points(bars.x, bars.y)) - d / 2
        needed = np.maximum(rules.spacing, rules.spacing_per_diameter * d)
        checks.append(_least("least clear spacing to the steel shape", clear, needed, units.length))
    if rules.corner_bars:
        checks.append(_most("greatest number of corners with no bar", bare_corners(makeup), 0, "1"))
    if rules.spacing_max:
        widest = widest_spacing(shape, bars, rules.spacing_max / 20)
        checks.append(_most("greatest spacing", widest, rules.spacing_max, units.length))
    if rules.min_diameter and plain.any():
        checks.append(_least("least bar diameter", d[plain], rules.min_diameter, units.length))
    if rules.max_diameter:
        checks.append(_most("greatest bar diameter", d.max(), rules.max_diameter, units.length))
    if rules.fy_max and plain.any():
        checks.append(_most("greatest fy", bars.fy[plain].max(), rules.fy_max, units.stress))
    return checks
