"""The moment at which a filled tube's wall first yields or buckles, about each principal axis.

The code gives each material's maximum stress in `Rules`, as AISC 360 does in I3.4b. This finds the neutral
axis and the moment for a section of any shape.
"""

from collections.abc import Sequence

import numpy as np
import shapely

from colsurf.arrays import Array, find_root
from colsurf.codes.rules import Rules
from colsurf.geometry import View
from colsurf.geometry.outline import Axes
from colsurf.makeup.axes import principal
from colsurf.makeup.makeup import Makeup, about_own_centroid

_STRIPS = 2000  # across the depth; a thin wall's lever arm is then right to 0.05%


def first_yield_moments(makeup: Makeup, rules: Rules, by_piece: Sequence[Rules]) -> Array:
    """Nominal, in the weaker sense. The bars are left out, which is on the safe side."""
    fy = min(makeup.strengths[makeup.is_steel].min(), rules.counted_shape_fy or np.inf)
    if not rules.first_yield_concrete:
        return _of_the_steel_alone(makeup, fy * rules.wall_stress)
    angles = np.array([0, 90, 180, 270]) - principal(makeup).angle
    moments = [_with_concrete(makeup, angle, fy, rules, by_piece) for angle in angles]
    return np.reshape(moments, (2, 2)).min(0)


def _of_the_steel_alone(makeup: Makeup, stress: float) -> Array:
    axes = principal(makeup)
    moments = makeup.moments(makeup.is_steel, np.zeros_like(makeup.bars.area))
    centroid = makeup.outline.centroid + moments[0, 1:] / moments[0, 0]
    corners = np.vstack([shapely.get_coordinates(each.shape) for each in makeup.shapes])
    reach = abs((corners - centroid) @ axes.across.T).max(0)
    return stress * axes.about(about_own_centroid(moments)) / reach


def _with_concrete(makeup: Makeup, angle: float, fy: float, rules: Rules, by_piece: Sequence[Rules]) -> float:
    """Each material's stress rises in a straight line from the neutral axis to its own extreme fibre."""
    axes = Axes.at(np.array([angle]))
    hull = axes.v(makeup.outline.hull)
    edges = np.linspace(hull.min(), hull.max(), _STRIPS + 1)
    levels = (edges[:-1] + edges[1:]) / 2
    areas = []  # of each strip, in each piece
    tops = []
    for outline in makeup.outlines:
        offset = axes.v((outline.centroid - makeup.outline.centroid)[None]).item()
        areas.append(-np.diff(View(outline, axes).beyond(edges[None] - offset)[0, 0]))
        tops.append(axes.v(outline.hull).max() + offset)

    def forces(neutral: float) -> Array:
        above = np.maximum(levels - neutral, 0)
        below = np.maximum(neutral - levels, 0)
        compressed_depth = edges[-1] - neutral
        yields_at = neutral - edges[0] if rules.first_yield_elastic else compressed_depth
        in_steel = rules.wall_stress * fy * above / compressed_depth - fy * np.minimum(below / yields_at, 1)
        total = np.zeros(_STRIPS)
        for is_steel, area, top, its in zip(makeup.is_steel, areas, tops, by_piece, strict=True):
            if is_steel:
                total += area * in_steel
            elif top > neutral:
                total += area * its.first_yield_concrete * np.minimum(above / (top - neutral), 1)
        return total

    def axial_force(neutral: Array, _: object = None) -> Array:
        return np.array([forces(neutral.item()).sum()])

    low = levels[:1]
    high = levels[-1:]
    neutral = find_root(axial_force, low, high, axial_force(low), axial_force(high), xtol=1e-9, ftol=0)
    return float(forces(neutral.item()) @ levels)
