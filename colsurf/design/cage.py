"""A section's bars as a schedule gives them: how many, where, how far apart, and within what ties."""

import math
from typing import Any, NamedTuple

import numpy as np

from colsurf.codes import source_of
from colsurf.codes.ties import TieRules
from colsurf.display import wording
from colsurf.makeup.bar_sizes import bar_size, name_of, ties_of
from colsurf.section.placement import clear_covers, widest_spacing
from colsurf.section.section import Section, makeup_of, model_of, units_of
from colsurf.units import Units

_SAME_SIZE = 0.05  # mm, by which a tie may be under the code's minimum, as tables round their diameters
_AS_HEAVY = 0.94  # of the diameter: a tie of another catalogue, such as #3 for D10, is taken as the same


class Cage(NamedTuple):
    size: str  # of the concrete
    bars: str
    arrangement: str
    spacing: float  # the maximum, between centres along a face
    ties: str  # what the code's ordinary rules ask for


def cage_of(section: Section) -> Cage:
    bars = section.bars
    if not len(bars.x):
        return Cage(size=_size(section), bars="none", arrangement="", spacing=np.nan, ties="")
    areas, counts = np.unique(bars.area.round(6), return_counts=True)
    largest_first = zip(areas[::-1], counts[::-1], strict=True)
    listed = [f"{count} × {wording.bar_name(area, units_of(section))}" for area, count in largest_first]
    spacing = spacing_of(section)
    return Cage(
        size=_size(section),
        bars=" + ".join(listed),
        arrangement=_arrangement(section),
        spacing=spacing,
        ties=_ties(section, spacing),
    )


def spacing_of(section: Section) -> float:
    return widest_spacing(section.shape, section.bars, model_of(section).outline.thickness / 20)


def _size(section: Section) -> str:
    diameter = wording.diameter(section.shape)
    if diameter:
        return f"⌀{diameter:.5g}"
    b, h = np.ptp(model_of(section).outline.hull, axis=0)
    return f"{b:.5g} × {h:.5g}"


def _arrangement(section: Section) -> str:
    groups = section.to_dict(patterns=True)["bars"]
    patterns = {group.get("pattern") for group in groups}
    if patterns == {"rectangle"}:
        bars = section.bars
        radius = bars.diameter.max() / 2
        in_bottom = int((bars.y < bars.y.min() + radius).sum())
        in_side = int((bars.x < bars.x.min() + radius).sum())
        if in_bottom == in_side:
            return f"{in_side} a face"
        return f"{in_bottom} top and bottom, {in_side} each side"
    if patterns == {"ring"}:
        return "in a ring" if len(groups) == 1 else f"in {len(groups)} rings"
    if patterns != {"outline"}:
        return "as placed"
    if all("size" in group and "spacing" in group for group in groups):
        return "; ".join(map(_spaced, groups))
    return "around the faces"


def _spaced(group: dict[str, Any]) -> str:
    words = f"{group['size']} at {group['spacing']:g}"
    if "ends" in group:
        return f"{words} for {group['ends']:g} from each corner"
    return f"{words} between" if "web" in group else words


def lightest_tie(section: Section, bar: Any) -> str | None:
    """The lightest that the code allows around bars of a size."""
    allowed = _allowed_ties(section, bar)
    return allowed[0] if allowed else None


def _tie_rules(section: Section) -> TieRules | None:
    return source_of(section.code).ties(section.fc * units_of(section).MPa)


def _allowed_ties(section: Section, bar: Any) -> list[str]:
    """Around bars of a size, from the lightest."""
    units = units_of(section)
    rules = _tie_rules(section)
    if not rules:
        return []
    minimum = rules.least(bar_size(bar, units).diameter * units.mm)
    return [
        tie for tie in ties_of(bar, units) if bar_size(tie, units).diameter * units.mm >= minimum - _SAME_SIZE
    ]


def _ties(section: Section, spacing: float) -> str:
    """The ties in words. They have the size that the section names, if that is heavy enough."""
    bars = section.bars
    units = units_of(section)
    rules = _tie_rules(section)
    allowed = _allowed_ties(section, name_of(bars.area.max(), units) or bars.diameter.max())
    if not (rules and allowed):
        return ""
    named = makeup_of(section).ties.max()
    allowed = [tie for tie in allowed if bar_size(tie, units).diameter > _AS_HEAVY * named] or allowed[-1:]
    if section.confinement == "spiral" and rules.spiral:
        return _spiral(section, allowed, rules)

    tie = allowed[0]
    mm = units.mm
    is_wall = section.kind == "wall"  # its lighter bars lie between the ends, and need no ties
    bar = bars.diameter.max() if is_wall else bars.diameter.min()
    thickness = model_of(section).outline.thickness
    max_spacing = rules.spacing(bar * mm, bar_size(tie, units).diameter * mm, thickness * mm) / mm
    ties = f"{tie} at {_rounded_down(max_spacing, units, mm=25, inches=1):g}"
    words = [f"{ties} around the ends" if is_wall else ties]
    if rules.remark:
        words.append(rules.remark)
    if not (is_wall or _is_ring(section)) and len(bars.x) > 4:
        clear_spacing = (spacing - bar) * mm
        words.append("restrain every bar" if clear_spacing > rules.reach else "restrain alternate bars")
    return "; ".join(words)


def _is_ring(section: Section) -> bool:
    return all(group.get("pattern") == "ring" for group in section.to_dict(patterns=True)["bars"])


def _spiral(section: Section, allowed: list[str], rules: TieRules) -> str:
    """The lightest bar whose turns leave room for the concrete."""
    assert rules.spiral
    units = units_of(section)
    outline = model_of(section).outline
    to_bars = clear_covers(section.shape, section.bars).min()
    fyt = min(section.fy, rules.spiral_fy / units.MPa)
    min_gap, max_gap = (each / units.mm for each in rules.spiral_clear)
    for name in allowed:
        diameter, area = bar_size(name, units)
        core = outline.thickness - 2 * (to_bars - diameter)
        gross_over_core = max(outline.area / (math.pi * core**2 / 4), 1)
        rho_s = rules.spiral(gross_over_core) * section.fc / fyt
        pitch = max_gap + diameter
        if rho_s > 0:
            pitch = min(pitch, 4 * area * (core - diameter) / (core**2 * rho_s))
        if rules.spiral_pitch:
            pitch = min(pitch, rules.spiral_pitch(core * units.mm) / units.mm)
        pitch = _rounded_down(pitch, units, mm=5, inches=0.25)
        if pitch - diameter >= min_gap:
            return f"{name} spiral at {pitch:g}"
    return "no usual spiral is enough"


def _rounded_down(length: float, units: Units, mm: float, inches: float) -> float:
    step = mm if units.name == "SI" else inches
    return step * math.floor(length / step + 1e-6)
