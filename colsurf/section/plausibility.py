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
_STEEL_RATIO = (0.001, 0.12)  # under the least of any code's walls; over the most at any code's laps


def doubts(makeup: Makeup, *, spiral: bool, wall: bool) -> Iterator[Doubt]:
    shape = makeup.shape
    outline = makeup.outline
    bars = makeup.bars
    units = makeup.units
    least, greatest = np.linalg.eigvalsh(outline.second_moments) ** 0.5
    is_convex = shapely.Polygon(shapely.get_parts(shape)[0].exterior).area > 0.9 * shape.convex_hull.area
    if spiral and not (is_convex and greatest < 2 * least):
        yield Doubt("kind", "no one spiral can confine this shape", 'set confinement = "tied"')
    if wall and outline.area < 2.4 * outline.thickness**2:  # no code's wall is under 2.5 times its thickness
        yield Doubt("kind", "the section is called a wall, but has a column's shape", 'remove kind = "wall"')
    check = (
        f"check that {units.length} is the unit of each length, or a drawing's `drawing_units` and `layer`"
    )
    ratio = bars.area.sum() / outline.area
    across = bars.diameter * units.mm
    b, h = np.ptp(outline.hull, axis=0)
    size = f"{b:,.5g} × {h:,.5g} {units.length}"
    if (
        not _THICKNESS[0] <= outline.thickness * units.mm <= _THICKNESS[1]
        or not _ACROSS[0] <= outline.size * units.mm <= _ACROSS[1]
    ):
        yield Doubt("size", f"the section is {size} and {outline.thickness:,.5g} thick", check)
    if not _STEEL_RATIO[0] * (not makeup.shapes) <= ratio <= _STEEL_RATIO[1]:
        yield Doubt(
            "steel ratio", f"the steel ratio is {100 * ratio:.2g}% in {size}", f"count the bars, and {check}"
        )
    if (odd := (across < BAR_DIAMETERS[0]) | (across > BAR_DIAMETERS[1])).any():
        cause = (
            f"bar {odd.argmax() + 1} is {bars.diameter[odd][0]:.3g} {units.length} thick ({odd.sum()} in all)"
        )
        yield Doubt("bar size", cause, f"give areas in {units.length}², and a size by name or as a diameter")
    holes = [shapely.Polygon(hole) for part in shapely.get_parts(shape) for hole in part.interiors]
    if small := int(
        np.sum(shapely.area(holes) * units.mm**2 <= np.pi / 4 * 45**2)
    ):  # ducts are mostly larger
        cause = f"{small} of the holes {'is' if small == 1 else 'are'} the size of a bar"
        yield Doubt(
            "holes", cause, "if they are bars, list them under [[bars]], or in a drawing's `bar_layer`"
        )


def of_materials(makeup: Makeup, rules: Rules, by_piece: Sequence[Rules]) -> Iterator[Doubt]:
    if (within := makeup.is_steel[makeup.hosts]).any():
        yield Doubt(
            "bars", f"bar {within.argmax() + 1} lies in the structural steel", "move it into the concrete"
        )
    mend = "remove that law for a design check"
    steels = (
        *(each.material for each in makeup.shapes),
        *(each.steel for each in makeup.groups if not (each.steel.fse and rules.strand_hardens)),
    )
    if any(isinstance(each.law, Law) and each.law.peak > 1.001 * each[0] for each in steels):
        yield Doubt(
            "materials",
            "a steel's own law rises past its yield, which a code's strength may not count on",
            mend,
        )
    for piece, its in zip(makeup.pieces, by_piece, strict=True):
        if isinstance(law := piece.material.law, Law) and not piece.is_steel:
            most = piece.material[0] if its.beta1 else its.stress
            if law.peak > 1.001 * most:
                yield Doubt(
                    "materials",
                    f"a concrete's own law reaches {law.peak:.4g}, and its code allows {most:.4g}",
                    mend,
                )
            if law.stress(np.array(law.breaks)).min() < 0:
                yield Doubt(
                    "materials", "a concrete's own law has tension, which no code's strength counts on", mend
                )
            if law.stress(np.linspace(0, its.eps_cu, 20)).max() < law.peak / 2:
                yield Doubt(
                    "materials",
                    "a concrete's own law is under half its peak when it crushes",
                    "give strains as 0.002, not in percent",
                )
