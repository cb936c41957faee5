"""A section's bars as a schedule gives them: how many, where, how far apart, and within what ties."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from colsurf.codes import source_of
from colsurf.codes.ties import TieRules
from colsurf.display import wording
from colsurf.makeup.bar_sizes import bar_size, name_of, ties_of
from colsurf.section.detailing import clear_covers, widest_spacing
from colsurf.section.section import Section
from colsurf.units import Units


class Cage(NamedTuple):
    size: str  # of the concrete
    bars: str
    arrangement: str
    spacing: float  # the greatest, between centres along a face
    ties: str  # what the code's ordinary rules ask for


def cage_of(section: Section) -> Cage:
    bars = section.bars
    units = section.model.units
    given = section.to_dict(patterns=True)
    areas, counts = np.unique(bars.area.round(6), return_counts=True)
    listed = " + ".join(
        f"{n} × {wording.bar_name(area, units)}" for area, n in zip(areas[::-1], counts[::-1], strict=True)
    )
    b, h = np.ptp(section.model.outline.hull, axis=0)
    size = f"⌀{across:.5g}" if (across := wording.diameter(section.shape)) else f"{b:.5g} × {h:.5g}"
    if not len(bars.x):
        return Cage(size=size, bars="none", arrangement="", spacing=np.nan, ties="")
    spacing = spacing_of(section)
    return Cage(
        size=size,
        bars=listed,
        arrangement="; ".join(_arrangement(given["bars"], section)),
        spacing=spacing,
        ties=_ties(section, spacing),
    )


def spacing_of(section: Section) -> float:
    return widest_spacing(section.shape, section.bars, section.model.outline.thickness / 20)


def _arrangement(groups: list[dict[str, Any]], section: Section) -> Iterator[str]:
    patterns = {group.get("pattern") for group in groups}
    bars = section.bars
    if patterns == {"rectangle"}:
        across, up = (int((each < each.min() + bars.diameter.max() / 2).sum()) for each in (bars.y, bars.x))
        yield f"{up} a face" if across == up else f"{across} top and bottom, {up} each side"
    elif patterns == {"ring"}:
        yield "in a ring" if len(groups) == 1 else f"in {len(groups)} rings"
    elif all(group.get("pattern") == "outline" and {"size", "spacing"} <= set(group) for group in groups):
        for group in groups:
            zone = (
                f" for {group['ends']:g} from each corner"
                if "ends" in group
                else " between" * ("web" in group)
            )
            yield f"{group['size']} at {group['spacing']:g}{zone}"
    else:
        yield "round the faces" if patterns == {"outline"} else "as placed"


def least_tie(section: Section, bar: Any) -> str | None:
    """The lightest that the code allows round bars of a size."""
    return next(_allowed_ties(section, bar), None)


def _allowed_ties(section: Section, bar: Any) -> Iterator[str]:
    units = section.model.units
    if rules := source_of(section.code).ties(section.fc * units.MPa):
        least = rules.least(bar_size(bar, units)[0] * units.mm)
        yield from (tie for tie in ties_of(bar, units) if bar_size(tie, units)[0] * units.mm >= least - 0.05)


def _ties(section: Section, spacing: float) -> str:
    """Of the tie that the section names, if that is heavy enough."""
    bars = section.bars
    units = section.model.units
    mm = section.model.units.mm
    rules = source_of(section.code).ties(section.fc * units.MPa)
    placed = section.makeup.ties.max()
    allowed = list(_allowed_ties(section, name_of(bars.area.max(), units) or bars.diameter.max()))
    if not (rules and allowed):
        return ""
    allowed = [tie for tie in allowed if bar_size(tie, units)[0] > 0.94 * placed] or allowed[-1:]
    if section.confinement == "spiral" and rules.spiral:
        return _spiral(section, allowed, rules)
    diameter = bar_size(allowed[0], units)[0]
    is_wall = section.kind == "wall"  # its lighter bars lie between the ends, and need none
    bar = bars.diameter.max() if is_wall else bars.diameter.min()
    widest = rules.spacing(bar * mm, diameter * mm, section.model.outline.thickness * mm) / mm
    said = [
        f"{allowed[0]} at {_rounded_down(widest, units, 25, 1):g}{' round the ends' * is_wall}",
        rules.remark,
    ]
    if not (is_wall or _is_ring(section)) and len(bars.x) > 4:
        said.append(f"hold {'every bar' if (spacing - bar) * mm > rules.reach else 'alternate bars'}")
    return "; ".join(filter(None, said))


def _is_ring(section: Section) -> bool:
    return all(group.get("pattern") == "ring" for group in section.to_dict(patterns=True)["bars"])


def _spiral(section: Section, allowed: list[str], rules: TieRules) -> str:
    """The lightest bar whose turns leave room for the concrete."""
    assert rules.spiral
    units = section.model.units
    outline = section.model.outline
    to_bars = clear_covers(section.shape, section.bars).min()
    fyt = min(section.fy, rules.spiral_fy / units.MPa)
    least_gap, greatest_gap = (each / units.mm for each in rules.spiral_clear)
    for name in allowed:
        diameter, area = bar_size(name, units)
        core = outline.thickness - 2 * (to_bars - diameter)
        gross_over_core = max(outline.area / (math.pi * core**2 / 4), 1)
        ratio = rules.spiral(gross_over_core) * section.fc / fyt
        pitch = greatest_gap + diameter
        if ratio > 0:
            pitch = min(pitch, 4 * area * (core - diameter) / (core**2 * ratio))
        if rules.spiral_pitch:
            pitch = min(pitch, rules.spiral_pitch(core * units.mm) / units.mm)
        pitch = _rounded_down(pitch, units, 5, 0.25)
        if pitch - diameter >= least_gap:
            return f"{name} spiral at {pitch:g}"
    return "no usual spiral is enough"


def _rounded_down(length: float, units: Units, mm: float, inches: float) -> float:
    step = mm if units.name == "SI" else inches
    return step * math.floor(length / step + 1e-6)
