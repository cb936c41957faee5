"""The layouts of real bars that are worth trying in a section."""

import math
from collections.abc import Iterator, Mapping
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from colsurf import limits, validate
from colsurf.design.cage import lightest_tie
from colsurf.errors import InputError, one_of
from colsurf.makeup import bars as bar_groups
from colsurf.makeup import shape as shapes_module
from colsurf.makeup.bar_sizes import CATALOGUES, bar_size, catalogue_of, name_of
from colsurf.section.detailing import min_cover
from colsurf.section.placement import clear_covers
from colsurf.section.section import Section, makeup_of, model_of, units_of

Group = dict[str, Any]  # a [[bars]] table
MAX_WITH_STRAND = 0.08  # the steel ratio, since the codes set no limit for a prestressed section
# The spacings that walls are usually drawn with. The closest is also that of their ends.
_WALL_SPACINGS: dict[str, tuple[float, ...]] = {
    "SI": (450, 400, 300, 250, 200, 150),
    "US": (18, 15, 12, 10, 8, 6),
}
_END_GAPS = (1, 2, 3, 4, 6, 8, 11)  # of that spacing, in an end zone
_WEB_STEP = 1.25  # webs that differ by less in steel are not both worth trying with every end
_USUAL_COUNTS = 40  # about as many as lie within the limits on steel, for one size of bar


class SearchSpace(NamedTuple):
    """The arguments of `choose_bars` that say what to try."""

    sizes: Any = None
    counts: Any = None
    shapes: Any = None
    equal_faces: bool = False
    max_spacing: float | None = None
    heavier_ends: bool = False
    fit_cover: bool = False  # whether the bars go within a tie, at no less than the code's cover


class Candidate(NamedTuple):
    concrete: float  # these two are areas
    steel: float
    bars: int
    shape: Any
    size: Any  # of a wall, that of its ends
    groups: list[Group]


def candidates(section: Section, space: SearchSpace) -> Iterator[Candidate]:
    """Any groups that a design leaves unchanged go with each candidate as they are."""
    groups = free_groups(section)
    if not groups:
        raise InputError("the section has no bars to design; add some, or remove `fixed` from a group")
    sizes = sizes_for(section, space.sizes)
    _refuse_what_cannot_vary(groups, space)
    shapes = [section.to_dict(patterns=True)["shape"]] if space.shapes is None else list(space.shapes)
    counts = None if space.counts is None else [validate.whole(count, "a count") for count in space.counts]
    if not sizes or not shapes or counts == []:
        raise InputError("there is nothing to choose from; give at least one size, count and shape")
    layouts = len(sizes) * len(shapes) * (len(counts) if counts else _USUAL_COUNTS)
    limits.at_most(limits.LAYOUTS, layouts, "layouts to try")

    fixed = _groups(section, fixed=True)
    for shape in shapes:
        if space.heavier_ends:
            found = _walls(section, space, sizes, shape)
        elif _is_one_pattern(groups):
            found = _by_size_and_count(section, space, groups[0], sizes, counts, shape)
        else:
            found = _by_size(section, space, groups, sizes, shape)
        for each in found:
            yield each._replace(groups=[*each.groups, *fixed])


def free_groups(section: Section) -> list[Group]:
    """The groups of bars that a design may change."""
    return _groups(section, fixed=False)


def _groups(section: Section, *, fixed: bool) -> list[Group]:
    given = section.to_dict(patterns=True).get("bars", [])
    return [each for each, is_fixed in zip(given, makeup_of(section).fixed, strict=True) if is_fixed == fixed]


def _is_fixed_by_bar(section: Section) -> np.ndarray:
    makeup = makeup_of(section)
    return makeup.by_bar(makeup.fixed) > 0


def _is_one_pattern(groups: list[Group]) -> bool:
    return len(groups) == 1 and "pattern" in groups[0]


def _refuse_what_cannot_vary(groups: list[Group], space: SearchSpace) -> None:
    count_can_vary = _is_one_pattern(groups) and not space.heavier_ends
    if space.counts is not None and not count_can_vary:
        raise InputError(
            "counts need a section whose bars are a single `pattern`; remove the counts to vary only the size"
        )
    if space.equal_faces and not (count_can_vary and groups[0]["pattern"] == "rectangle"):
        raise InputError('equal faces need a section whose bars are a single `pattern = "rectangle"`')
    if space.shapes is not None and not all("cover" in group or "clear_cover" in group for group in groups):
        raise InputError(
            "other dimensions need bars placed by a `pattern` with a cover, so that the bars move with the "
            "faces"
        )


def sizes_for(section: Section, sizes: Any) -> list[Any]:
    """The bar sizes to try. The default is the family of the section's own bars."""
    if isinstance(sizes, str):
        return CATALOGUES[one_of("catalogue", sizes, CATALOGUES)]
    if sizes is not None:
        return list(dict.fromkeys(sizes))
    groups = free_groups(section)
    first = groups[0] if groups else {}
    if "fse" in first:  # strand keeps its size
        area = section.bars.area[makeup_of(section).fse > 0][0]
        return [float(np.sqrt(4 * area / np.pi))]
    return catalogue_of(first.get("size"), units_of(section))


def _by_size(
    section: Section, space: SearchSpace, groups: list[Group], sizes: list[Any], shape: Any
) -> Iterator[Candidate]:
    """A candidate for each size, with the bars where they are."""
    concrete = shapes_module.parse(shape).area
    count = int((~_is_fixed_by_bar(section)).sum())
    for size in sizes:
        steel = bar_size(size, units_of(section)).area * count
        sized = [_sized(section, space, group, size) for group in groups]
        yield Candidate(concrete=concrete, steel=steel, bars=count, shape=shape, size=size, groups=sized)


def _by_size_and_count(
    section: Section, space: SearchSpace, group: Group, sizes: list[Any], counts: list[int] | None, shape: Any
) -> Iterator[Candidate]:
    rules = section.rules
    concrete = shapes_module.parse(shape).area
    fixed_area = section.bars.area[_is_fixed_by_bar(section)].sum()
    rho_max = min(rules.rho_max, MAX_WITH_STRAND) if makeup_of(section).fse.any() else rules.rho_max
    for size in sizes:
        area = bar_size(size, units_of(section)).area
        pattern = _sized(section, space, group, size)
        pattern.pop("spacing", None)
        fewest = (rules.rho_min * concrete - fixed_area) / area
        maximum = (rho_max * concrete - fixed_area) / area
        for count in counts or _counts(fewest, maximum):
            if space.equal_faces and count % 4:
                continue
            per_face = count // 4 + 1
            placed = pattern | {"count": [per_face, per_face] if space.equal_faces else count}
            yield Candidate(
                concrete=concrete, steel=area * count, bars=count, shape=shape, size=size, groups=[placed]
            )


def _counts(fewest: float, maximum: float) -> list[int]:
    """Within those limits: every count up to 60, and then even counts about 3% apart."""
    beyond = 2 * np.round(30 * 1.03 ** np.arange(1, 230)).astype(int)
    counts = [n for n in dict.fromkeys([*range(2, 61), *beyond.tolist()]) if fewest <= n <= maximum]
    return counts or [int(fewest) + 1]


def _sized(section: Section, space: SearchSpace, group: Mapping[str, Any], size: Any) -> Group:
    """The group with other bars, and a heavier tie if they need one."""
    units = units_of(section)
    sized = {key: value for key, value in group.items() if key not in ("area", "diameter")}
    sized["size"] = size
    if "points" in group:
        sized["points"] = [list(point[:2]) for point in group["points"]]

    lightest = lightest_tie(section, size)
    tie = bar_size(group["tie"], units).diameter if "tie" in group else 0
    if lightest and (tie or space.fit_cover):
        needed = bar_size(lightest, units).diameter
        if tie < needed - 0.05 / units.mm:
            sized["tie"] = lightest
            tie = needed
    if space.fit_cover:
        to_tie = float(min_cover(section.rules, tie))
        to_bar = float(min_cover(section.rules, bar_size(size, units).diameter))
        sized["clear_cover"] = _rounded_up(max(group["clear_cover"], to_tie, to_bar - tie), section)
    return sized


def _rounded_up(cover: float, section: Section) -> float:
    step = 1.0 if section.units == "SI" else 0.125
    return step * math.ceil(cover / step - 1e-6)


def redrawn(section: Section) -> Section:
    """The section with its bars as the one pattern that suits its shape, at the cover that they have now."""
    given = section.to_dict(patterns=True)
    first_group = given["bars"][0]
    units = units_of(section)
    bars = section.bars
    size = name_of(bars.area.max(), units) or float(bars.diameter.max())
    tie = makeup_of(section).ties.max()
    if not tie:
        tie = bar_size(lightest_tie(section, size) or 10 / units.mm, units).diameter
    cover = max(float(clear_covers(section.shape, bars).min() - tie), 1 / units.mm)

    # The count and the spacing only fill their places, as a design will choose them.
    placing: Group
    if section.confinement == "spiral" or "circle" in given["shape"] or first_group.get("pattern") == "ring":
        pattern = "ring"
        placing = {"rotation": first_group.get("rotation", 0), "count": 8}
    elif section.shape.area > 0.9999 * section.shape.envelope.area:
        pattern = "rectangle"
        placing = {"count": 8}
    else:
        pattern = "outline"
        placing = {"spacing": model_of(section).outline.size}
    tie_name = name_of(math.pi * tie**2 / 4, units) or float(tie)
    group = {"pattern": pattern, "size": size, "clear_cover": cover, "tie": tie_name, **placing}
    # Doubts about the bars go with them.
    doubts = [each for each in given.get("doubts", []) if each["kind"] not in ("placeholder", "bars")]
    return section.replace(bars=[group], fy=float(bars.fy.min()), doubts=doubts)


def _walls(section: Section, space: SearchSpace, sizes: list[Any], shape: Any) -> Iterator[Candidate]:
    """Distributed bars that meet the minimum steel by themselves, with or without heavier ends."""
    solid = shapes_module.parse(shape)
    units = units_of(section)
    outline = model_of(section).outline
    common = _common_to_wall_groups(section)
    widest = min(section.rules.spacing_max or math.inf, space.max_spacing or math.inf)
    spacings = [each for each in _WALL_SPACINGS[units.name] if each <= widest] or [widest]
    closest = spacings[-1]
    end_lengths = [gaps * closest for gaps in _END_GAPS if gaps * closest < outline.size / 4]

    def steel_ratio(size: Any, spacing: float) -> float:
        """The steel ratio of two such layers."""
        return 2 * bar_size(size, units).area / (spacing * outline.thickness)

    def group(size: Any, spacing: float, **zone: float) -> Group:
        return _sized(section, space, common | {"pattern": "outline", "spacing": spacing, **zone}, size)

    def if_it_fits(*groups: Group) -> Iterator[Candidate]:
        try:
            areas = np.concatenate([bar_groups.parse(each, solid, units).points[:, 2] for each in groups])
        except InputError:
            return
        yield Candidate(
            concrete=solid.area,
            steel=float(areas.sum()),
            bars=len(areas),
            shape=shape,
            size=groups[0]["size"],
            groups=list(groups),
        )

    last_with_ends = 0.0  # the steel ratio of the last web that was tried with ends
    for web_size, web_spacing in sorted(product(sizes, spacings), key=lambda web: steel_ratio(*web)):
        web_ratio = steel_ratio(web_size, web_spacing)
        if web_ratio < section.rules.rho_min:
            continue
        yield from if_it_fits(group(web_size, web_spacing))
        if web_ratio < _WEB_STEP * last_with_ends:
            continue
        last_with_ends = web_ratio
        for end_size, length in product(sizes, end_lengths):
            is_heavier = steel_ratio(end_size, closest) >= _WEB_STEP * web_ratio
            if is_heavier and bar_size(end_size, units) >= bar_size(web_size, units):
                ends = group(end_size, closest, ends=length)
                yield from if_it_fits(ends, group(web_size, web_spacing, web=length))


def _common_to_wall_groups(section: Section) -> Group:
    """The cover, the tie and the steel of the section's first group."""
    first = section.to_dict(patterns=True)["bars"][0]
    common = {key: first[key] for key in ("cover", "clear_cover", "tie", "fy", "Es") if key in first}
    if "cover" not in common and "clear_cover" not in common:
        to_ties = clear_covers(section.shape, section.bars) - makeup_of(section).ties
        common["clear_cover"] = float(to_ties.min())
    return common
