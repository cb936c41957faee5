"""Sections that can be computed, but can hardly have been meant. Sizes here are in mm."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from colsurf.codes.rules import Rules
from colsurf.doubts import Doubt
from colsurf.makeup.makeup import Makeup
from colsurf.materials.law import Law

LARGEST_BAR = 60.0  # #18 and 55M are 57 mm
BAR_DIAMETERS = (4.0, 100.0)  # from welded wire to a bundle of the largest bars
# A slip of units is a factor of 10 or 25.4, which takes any usual column outside these.
_THICKNESS = (45.0, 3500.0)
_ACROSS = (150.0, 100_000.0)
_STEEL_RATIO = (0.001, 0.12)  # under the minimum of any code's walls; over the maximum at any code's laps


_REMOVE_LAW = "remove that law for a design check"
_BAR_SIZED_HOLE = 45.0  # in diameter; ducts are mostly larger
_SHORTEST_WALL = 2.4  # length over thickness; no code's wall is under 2.5


def doubts(makeup: Makeup, *, spiral: bool, wall: bool) -> Iterator[Doubt]:
    outline = makeup.outline
    if spiral and not _is_compact(makeup):
        yield Doubt("kind", "a single spiral cannot confine this shape", 'set confinement = "tied"')
    if wall and outline.area < _SHORTEST_WALL * outline.thickness**2:
        yield Doubt("kind", "the section is called a wall, but has a column's shape", 'remove kind = "wall"')
    yield from _of_sizes(makeup)
    yield from _of_holes(makeup)


def _is_compact(makeup: Makeup) -> bool:
    """Whether it is nearly convex, and less than twice as deep as it is wide."""
    solid = shapely.Polygon(shapely.get_parts(makeup.shape)[0].exterior)
    is_convex = solid.area > 0.9 * makeup.shape.convex_hull.area
    narrow, wide = np.linalg.eigvalsh(makeup.outline.second_moments) ** 0.5
    return bool(is_convex and wide < 2 * narrow)


def _is_within(value: float, bounds: tuple[float, float]) -> bool:
    low, high = bounds
    return low <= value <= high


def _of_sizes(makeup: Makeup) -> Iterator[Doubt]:
    outline = makeup.outline
    bars = makeup.bars
    units = makeup.units
    fix = f"check that each length is in {units.length_in_words}, or a drawing's `drawing_units` and `layer`"
    b, h = np.ptp(outline.hull, axis=0)
    size = f"{b:,.5g} × {h:,.5g} {units.length}"
    has_usual_thickness = _is_within(outline.thickness * units.mm, _THICKNESS)
    if not (has_usual_thickness and _is_within(outline.size * units.mm, _ACROSS)):
        yield Doubt("size", f"the section is {size} and {outline.thickness:,.5g} thick", fix)

    ratio = bars.area.sum() / outline.area
    min_ratio, max_ratio = _STEEL_RATIO
    if ratio > max_ratio or (ratio < min_ratio and not makeup.shapes):
        cause = f"the steel ratio is {100 * ratio:.2g}% in {size}"
        yield Doubt("steel ratio", cause, f"count the bars, and {fix}")

    thinnest, thickest = BAR_DIAMETERS
    in_mm = bars.diameter * units.mm
    odd = np.flatnonzero((in_mm < thinnest) | (in_mm > thickest))
    if odd.size:
        cause = f"bar {odd[0] + 1} is {bars.diameter[odd[0]]:.3g} {units.length} thick ({odd.size} in all)"
        yield Doubt("bar size", cause, f"give areas in {units.length}², and a size by name or as a diameter")


def _of_holes(makeup: Makeup) -> Iterator[Doubt]:
    holes = [shapely.Polygon(hole) for part in shapely.get_parts(makeup.shape) for hole in part.interiors]
    areas = shapely.area(holes) * makeup.units.mm**2
    small = np.count_nonzero(areas <= np.pi / 4 * _BAR_SIZED_HOLE**2)
    if small:
        cause = f"{small} of the holes {'is' if small == 1 else 'are'} the size of a bar"
        yield Doubt(
            "holes", cause, "if they are bars, list them under [[bars]], or in a drawing's `bar_layer`"
        )


def of_materials(makeup: Makeup, rules: Rules, by_piece: Sequence[Rules]) -> Iterator[Doubt]:
    in_steel = np.flatnonzero(makeup.is_steel[makeup.hosts])
    if in_steel.size:
        yield Doubt(
            "bars", f"bar {in_steel[0] + 1} lies in the structural steel", "move it into the concrete"
        )

    steels = [piece.material for piece in makeup.shapes]
    steels += [group.steel for group in makeup.groups if not (group.steel.fse and rules.strand_hardens)]
    if any(isinstance(each.law, Law) and each.law.peak > 1.001 * each.strength for each in steels):
        cause = "a steel's own law rises past its yield, which a code's design strength may not rely on"
        yield Doubt("materials", cause, _REMOVE_LAW)

    for piece, its_rules in zip(makeup.pieces, by_piece, strict=True):
        law = piece.material.law
        if isinstance(law, Law) and not piece.is_steel:
            yield from _of_concrete_law(law, piece.material.strength, its_rules)


def _of_concrete_law(law: Law, fc: float, rules: Rules) -> Iterator[Doubt]:
    # A block's stress is an average, so under a code with a block, a curve may reach fc itself.
    allowed = fc if rules.beta1 else rules.stress
    if law.peak > 1.001 * allowed:
        cause = f"a concrete's own law reaches {law.peak:.4g}, and its code allows {allowed:.4g}"
        yield Doubt("materials", cause, _REMOVE_LAW)
    if law.stress(np.array(law.breaks)).min() < 0:
        yield Doubt(
            "materials",
            "a concrete's own law has tension, which no code's design strength relies on",
            _REMOVE_LAW,
        )
    if law.stress(np.linspace(0, rules.eps_cu, 20)).max() < law.peak / 2:
        cause = "a concrete's own law is under half its peak when it crushes"
        yield Doubt("materials", cause, "give strains as 0.002, not in percent")
