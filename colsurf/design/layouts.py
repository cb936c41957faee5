"""The layouts of real bars that are worth trying in a section."""

import math
from collections.abc import Iterator, Mapping
from itertools import product
from typing import Any, NamedTuple

import numpy as np
import shapely

from colsurf import limits, validate
from colsurf.design.cage import least_tie
from colsurf.errors import InputError, one_of
from colsurf.makeup import bars as bar_groups
from colsurf.makeup import shape as shapes_module
from colsurf.makeup.bar_sizes import CATALOGUES, bar_size, catalogue_of, name_of
from colsurf.section.detailing import clear_covers, least_cover
from colsurf.section.section import Section

Group = dict[str, Any]
# The spacings that walls are usually drawn with. The closest is also that of their ends.
_WALL_SPACINGS: dict[str, tuple[float, ...]] = {
    "SI": (450, 400, 300, 250, 200, 150),
    "US": (18, 15, 12, 10, 8, 6),
}
_END_GAPS = (1, 2, 3, 4, 6, 8, 11)  # of that spacing, in an end zone
_WEB_STEP = 1.25  # webs that differ by less in steel are not both worth trying with every end


class Wishes(NamedTuple):
    """The arguments of `choose_bars` that say what to try."""

    sizes: Any = None
    counts: Any = None
    shapes: Any = None
    equal_faces: bool = False
    max_spacing: float | None = None
    heavier_ends: bool = False
    fit_cover: bool = False  # whether the bars go within a tie, at no less than the code's cover


class Candidate(NamedTuple):
    concrete: float
    steel: float
    bars: int
    shape: Any
    size: Any  # of a wall, that of its ends
    groups: list[Group]


def candidates(section: Section, wishes: Wishes) -> Iterator[Candidate]:
    """Groups that a design leaves go with each as they are."""
    given = section.to_dict(patterns=True)
    rules = section.rules
    groups = free_groups(section)
    kept = [each for each, fixed in zip(given.get("bars", []), section.makeup.fixed, strict=True) if fixed]
    if not groups:
        raise InputError("the section has no bars to design; add some, or take `fixed` off a group")
    theirs = section.bars.area[section.makeup.by_bar(section.makeup.fixed) > 0]
    for each in _free_candidates(
        section,
        wishes,
        groups,
        given["shape"],
        (rules.rho_min, min(rules.rho_max, 0.08) if section.makeup.fse.any() else rules.rho_max),
        theirs.sum(),
    ):
        yield each._replace(groups=[*each.groups, *kept])


def free_groups(section: Section) -> list[Group]:
    given = section.to_dict(patterns=True).get("bars", [])
    return [each for each, fixed in zip(given, section.makeup.fixed, strict=True) if not fixed]


def _free_candidates(
    section: Section,
    wishes: Wishes,
    groups: list[Group],
    own_shape: Any,
    ratios: tuple[float, float],
    fixed: float,
) -> Iterator[Candidate]:
    units = section.model.units
    sizes = sizes_for(section, wishes.sizes)
    count = int((section.makeup.by_bar(section.makeup.fixed) == 0).sum())
    one_pattern = len(groups) == 1 and "pattern" in groups[0]
    if wishes.counts is not None and (wishes.heavier_ends or not one_pattern):
        raise InputError(
            "counts need a section whose bars are a single `pattern`; drop them to vary the size alone"
        )
    if wishes.equal_faces and (
        wishes.heavier_ends or not (one_pattern and groups[0]["pattern"] == "rectangle")
    ):
        raise InputError('equal faces need a section whose bars are a single `pattern = "rectangle"`')
    if wishes.shapes is not None and not all("cover" in group or "clear_cover" in group for group in groups):
        raise InputError(
            "other dimensions need bars placed by a `pattern` with a cover, so that they can follow"
        )
    shapes = [own_shape] if wishes.shapes is None else list(wishes.shapes)
    counts = None if wishes.counts is None else [validate.whole(count, "a count") for count in wishes.counts]
    if not (sizes and shapes and counts != []):
        raise InputError("there is nothing to choose from; give at least one size, count and shape")
    limits.at_most(limits.LAYOUTS, len(sizes) * len(shapes) * len(counts or range(40)), "layouts to try")

    for shape in shapes:
        solid = shapes_module.parse(shape)
        if wishes.heavier_ends:
            yield from _walls(section, wishes, sizes, shape, solid)
            continue
        for size in sizes:
            area = bar_size(size, units)[1]
            sized = [_sized(section, wishes, group, size) for group in groups]
            if not one_pattern:
                yield Candidate(
                    concrete=solid.area, steel=area * count, bars=count, shape=shape, size=size, groups=sized
                )
                continue
            pattern = {key: value for key, value in sized[0].items() if key != "spacing"}
            for n in counts or _counts(*((ratio * solid.area - fixed) / area for ratio in ratios)):
                if not (wishes.equal_faces and n % 4):
                    placed = [n // 4 + 1] * 2 if wishes.equal_faces else n
                    yield Candidate(
                        concrete=solid.area,
                        steel=area * n,
                        bars=n,
                        shape=shape,
                        size=size,
                        groups=[pattern | {"count": placed}],
                    )


def sizes_for(section: Section, sizes: Any) -> list[Any]:
    """By default, the family of the section's own bars."""
    if sizes is None:
        first = (free_groups(section) or [{}])[0]
        if "fse" in first:  # strand keeps its size
            return [float(np.sqrt(4 * section.bars.area[section.makeup.fse > 0][0] / np.pi))]
        return catalogue_of(first.get("size"), section.model.units)
    return (
        CATALOGUES[one_of("catalogue", sizes, CATALOGUES)]
        if isinstance(sizes, str)
        else list(dict.fromkeys(sizes))
    )


def _counts(least: float, most: float) -> list[int]:
    """Every count up to 60 within the steel limits, then even counts about 3% apart."""
    beyond = 2 * np.round(30 * 1.03 ** np.arange(1, 230)).astype(int)
    counts = [n for n in dict.fromkeys([*range(2, 61), *beyond.tolist()]) if least <= n <= most]
    return counts or [int(least) + 1]


def _sized(section: Section, wishes: Wishes, group: Mapping[str, Any], size: Any) -> Group:
    """With other bars, and a heavier tie if they need one."""
    units = section.model.units
    rules = section.rules
    sized = {key: value for key, value in group.items() if key not in ("area", "diameter")} | {"size": size}
    if "points" in group:
        sized["points"] = [list(point[:2]) for point in group["points"]]
    least = least_tie(section, size)
    has = bar_size(group["tie"], units)[0] if "tie" in group else 0
    if least and (has or wishes.fit_cover) and has < bar_size(least, units)[0] - 0.05 / units.mm:
        sized["tie"] = least
        has = bar_size(least, units)[0]
    if wishes.fit_cover:
        to_tie = float(least_cover(rules, has))
        to_bar = float(least_cover(rules, bar_size(size, units)[0]))
        sized["clear_cover"] = _rounded_up(max(group["clear_cover"], to_tie, to_bar - has), section)
    return sized


def _rounded_up(cover: float, section: Section) -> float:
    step = 1.0 if section.units == "SI" else 0.125
    return step * math.ceil(cover / step - 1e-6)


def redrawn(section: Section) -> Section:
    """With its bars as the one pattern that suits its shape, at the cover that they have now."""
    given = section.to_dict(patterns=True)
    units = section.model.units
    bars = section.bars
    is_box = section.shape.area > 0.9999 * section.shape.envelope.area
    is_ring = (
        section.confinement == "spiral"
        or "circle" in given["shape"]
        or given["bars"][0].get("pattern") == "ring"
    )
    pattern = "ring" if is_ring else "rectangle" if is_box else "outline"
    size = name_of(bars.area.max(), units) or float(bars.diameter.max())
    tie = section.makeup.ties.max() or bar_size(least_tie(section, size) or 10 / units.mm, units)[0]
    cover = max(float(clear_covers(section.shape, bars).min() - tie), 1 / units.mm)
    group = {
        "pattern": pattern,
        "size": size,
        "clear_cover": cover,
        "tie": name_of(math.pi * tie**2 / 4, units) or float(tie),
    }
    if pattern == "ring":
        group["rotation"] = given["bars"][0].get("rotation", 0)
    placed = {"spacing": section.model.outline.size} if pattern == "outline" else {"count": 8}
    return section.replace(bars=[group | placed], fy=float(bars.fy.min()), doubts=_of_shape(section))


def _of_shape(section: Section) -> list[Any]:
    """The doubts that a section came with, but for those about bars that it will no longer have."""
    return [
        each for each in section.to_dict().get("doubts", []) if each["kind"] not in ("placeholder", "bars")
    ]


def _walls(
    section: Section, wishes: Wishes, sizes: list[Any], shape: Any, solid: shapely.Geometry
) -> Iterator[Candidate]:
    """Distributed bars that meet the least steel by themselves, with or without heavier ends."""
    units = section.model.units
    outline = section.model.outline
    first = section.to_dict(patterns=True)["bars"][0]
    base = {key: first[key] for key in ("cover", "clear_cover", "tie", "fy", "Es") if key in first}
    if not {"cover", "clear_cover"} & set(base):
        base["clear_cover"] = float((clear_covers(section.shape, section.bars) - section.makeup.ties).min())
    widest = min(section.rules.spacing_max or math.inf, wishes.max_spacing or math.inf)
    spacings = [each for each in _WALL_SPACINGS[units.name] if each <= widest] or [widest]

    def ratio(size: Any, spacing: float) -> float:
        return 2 * bar_size(size, units)[1] / (spacing * outline.thickness)

    def group(size: Any, spacing: float, **zone: float) -> Group:
        return _sized(section, wishes, base | {"pattern": "outline", "spacing": spacing, **zone}, size)

    def candidate(*groups: Group) -> Iterator[Candidate]:
        try:
            areas = np.concatenate([bar_groups.parse(each, solid, units).points[:, 2] for each in groups])
        except InputError:
            return  # such bars do not fit in this wall
        yield Candidate(
            concrete=solid.area,
            steel=float(areas.sum()),
            bars=len(areas),
            shape=shape,
            size=groups[0]["size"],
            groups=list(groups),
        )

    tried = 0.0
    for web in sorted(product(sizes, spacings), key=lambda each: ratio(*each)):
        if ratio(*web) < section.rules.rho_min:
            continue
        yield from candidate(group(*web))
        if ratio(*web) >= _WEB_STEP * tried:
            tried = ratio(*web)
            for size, gaps in product(sizes, _END_GAPS):
                length = gaps * spacings[-1]
                is_heavier = ratio(size, spacings[-1]) >= _WEB_STEP * tried
                if (
                    is_heavier
                    and length < outline.size / 4
                    and bar_size(size, units) >= bar_size(web[0], units)
                ):
                    yield from candidate(group(size, spacings[-1], ends=length), group(*web, web=length))
