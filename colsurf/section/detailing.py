"""Whether the bars meet the code's detailing limits."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
import shapely

from colsurf.arrays import Array
from colsurf.codes.rule_parts import Limit
from colsurf.codes.rules import Rules
from colsurf.makeup.makeup import Makeup
from colsurf.makeup.named_shapes import CIRCLE_DIP, CIRCLE_SIDES
from colsurf.mechanics.model import Model
from colsurf.mechanics.parts import Bars
from colsurf.section.placement import bare_corners, clear_covers, neighbours, widest_spacing

_SIX_DIGITS = 1e-5  # a size that is on its limit stays so when it is converted, and rounded to six digits
_BOUNDS = {"least": "minimum", "greatest": "maximum"}


class Check(NamedTuple):
    """A row of `Section.detailing`."""

    rule: str  # users' programs look rows up by this, so it never changes
    value: float
    limit: float
    units: str
    ok: bool

    @property
    def name(self) -> str:
        """The rule in the words of the code books, for people."""
        first_word, _, rest = self.rule.partition(" ")
        return f"{_BOUNDS[first_word]} {rest}" if first_word in _BOUNDS else self.rule

    def cells(self) -> list[str]:
        """The value and the limit, for people."""
        if "ratio" in self.rule:
            return [f"{value:.2%}" for value in (self.value, self.limit)]
        return [f"{value:,.4g} {self.units}".removesuffix(" 1") for value in (self.value, self.limit)]

    def __str__(self) -> str:
        value, limit = self.cells()
        return f"{self.name} is {limit}, and the section has {value}"


def min_cover(rules: Rules, diameter: Array | float) -> Array:
    """Clear, to a bar or a tie of that diameter."""
    cover = np.maximum(rules.cover, rules.cover_per_diameter * diameter + rules.cover_allowance)
    is_large = diameter > (rules.large_bar or np.inf)
    return np.where(is_large, np.maximum(cover, rules.large_bar_cover), cover)


def min_spacing(rules: Rules, diameter: Array | float) -> Array:
    """Clear, beside a bar of that diameter."""
    return np.maximum(rules.spacing, rules.spacing_per_diameter * diameter)


def min_steel_ratio(model: Model, bars: Bars, rules: Rules, P: float) -> float:
    """The code's minimum, which may depend on the maximum axial load P."""
    if not len(bars.x):
        return rules.rho_min
    fyd = (bars.fy @ bars.area) / bars.area.sum() * rules.fy_factor
    by_load = rules.steel_share * P / (model.units.per_force * fyd * model.outline.area)
    return float(max(rules.rho_min, by_load))


def enough_steel(model: Model, bars: Bars, rules: Rules, P: float) -> Check:
    """The one rule that depends on the loads."""
    limit = rules.rho_reduced or min_steel_ratio(model, bars, rules, P)
    return _at_least("least steel ratio", model.steel_ratio, limit, "1")


def scope_checks(limits: Iterable[Limit]) -> Iterator[Check]:
    """The bounds on the code's method. Of several concretes, the one with the extreme value is reported."""
    by_rule: dict[str, list[Limit]] = {}
    for limit in limits:
        by_rule.setdefault(limit.rule, []).append(limit)
    for alike in by_rule.values():
        if alike[0].is_minimum:
            lowest = min(alike)
            yield _at_least(lowest.rule, lowest.value, lowest.limit, lowest.units)
        else:
            highest = max(alike)
            yield _at_most(highest.rule, highest.value, highest.limit, highest.units)


def layout_checks(makeup: Makeup, rules: Rules) -> Iterator[Check]:
    bars = makeup.bars
    length = makeup.units.length
    if not len(bars.x):
        yield _at_least("least number of bars", 0, rules.min_bars, "1")
        return
    yield _at_most("greatest steel ratio", bars.area.sum() / makeup.shape.area, rules.rho_max, "1")
    yield _at_least("least number of bars", len(bars.x), rules.min_bars, "1")
    yield _cover(makeup, rules)

    if len(bars.x) > 1:
        a, b, clear = neighbours(bars)
        larger = np.maximum(bars.diameter[a], bars.diameter[b])
        yield _at_least("least clear spacing", clear, min_spacing(rules, larger), length)
    if rules.clear_of_shape:
        clear = shapely.distance(makeup.steel_shape, shapely.points(bars.x, bars.y)) - bars.diameter / 2
        needed = min_spacing(rules, bars.diameter)
        yield _at_least("least clear spacing to the steel shape", clear, needed, length)
    if rules.corner_bars:
        yield _at_most("greatest number of corners with no bar", bare_corners(makeup), 0, "1")
    if rules.spacing_max:
        widest = widest_spacing(makeup.shape, bars, step=rules.spacing_max / 20)
        yield _at_most("greatest spacing", widest, rules.spacing_max, length)

    is_bar = makeup.fse == 0  # and not strand
    if rules.min_diameter and is_bar.any():
        yield _at_least("least bar diameter", bars.diameter[is_bar], rules.min_diameter, length)
    if rules.max_diameter:
        yield _at_most("greatest bar diameter", bars.diameter.max(), rules.max_diameter, length)
    if rules.fy_max and is_bar.any():
        yield _at_most("greatest fy", bars.fy[is_bar].max(), rules.fy_max, makeup.units.stress)


def _cover(makeup: Makeup, rules: Rules) -> Check:
    """A tie needs its cover, and the bar within it needs its own as well."""
    shape = makeup.shape
    to_bars = clear_covers(shape, makeup.bars)
    if shapely.get_num_coordinates(shape) > CIRCLE_SIDES:  # cover is to the true circle, outside its polygon
        left, bottom, right, top = shape.bounds
        to_bars = to_bars + CIRCLE_DIP * min(right - left, top - bottom)
    covers = np.append(to_bars, to_bars - makeup.ties)
    diameters = np.append(makeup.bars.diameter, makeup.ties)
    return _at_least("least clear cover", covers, min_cover(rules, diameters), makeup.units.length)


def _at_least(rule: str, value: Array | float, limit: Array | float, unit: str) -> Check:
    """Of several values, the one with the smallest margin is reported."""
    value, limit = np.broadcast_arrays(np.atleast_1d(value), limit)
    k = np.argmin(value - limit)
    ok = bool(value[k] >= limit[k] * (1 - _SIX_DIGITS))
    return Check(rule=rule, value=float(value[k]), limit=float(limit[k]), units=unit, ok=ok)


def _at_most(rule: str, value: float, limit: float, unit: str) -> Check:
    ok = bool(value <= limit * (1 + _SIX_DIGITS))
    return Check(rule=rule, value=float(value), limit=limit, units=unit, ok=ok)
