"""A drawing's circles as bars. Lengths are in mm, and `bars` are rows of x, y and area."""

import numpy as np
import shapely

from colsurf.arrays import Array
from colsurf.errors import InputError
from colsurf.io.dxf import layers
from colsurf.io.dxf.figures import Figure
from colsurf.names import listing
from colsurf.section.plausibility import BAR_DIAMETERS, LARGEST_BAR

MAX_COVER = 100.0  # from a tie or a bar to the face
_THINNEST = 2  # anything thinner shows a wrong unit
_, THICKEST = BAR_DIAMETERS


def diameter_of(area: Array | float) -> Array:
    return np.sqrt(4 * np.asarray(area) / np.pi)


def is_bar_sized(figure: Figure) -> bool:
    return bool(0 < diameter_of(figure.area) <= LARGEST_BAR)


def contains_a_bar(shape: shapely.Geometry, bars: Array) -> bool:
    x, y, _ = bars.T
    return bool(shapely.contains_xy(shape, x, y).any())


def bars_of(circles: list[Figure]) -> Array:
    """The circles as bars. If several have one centre, the smallest is the bar."""
    rows = np.array([(*each.disc[0], each.area) for each in circles if each.disc is not None]).reshape(-1, 3)
    smallest_first = np.argsort(rows[:, 2], kind="stable")
    centres = np.round(rows[smallest_first, :2], 3) + 0.0  # adding zero turns -0.0 into 0.0
    _, first_at_centre = np.unique(centres, axis=0, return_index=True)
    return rows[np.sort(smallest_first[first_at_centre])].round(9)


def check_bars(bars: Array, rest: list[Figure], unit: str) -> None:
    """`rest` are the figures that were not used."""
    if not len(bars):
        points = {each.layer for each in rest if each.kind == "POINT"}
        points = {name for name in points if not layers.is_for_ties_or_notes(name)}
        if points:
            raise InputError(
                f"the points on layer {listing(map(repr, points))} have no size; draw the bars as circles or "
                "donuts, or add [[bars]]"
            )
        raise InputError(
            f"read in {unit}, it has no circles that could be bars; name their layer with `bar_layer`, "
            "give the true unit with `drawing_units`, or add [[bars]]"
        )
    diameter = diameter_of(bars[:, 2])
    if not _THINNEST < diameter.min() <= diameter.max() < THICKEST:
        raise InputError(
            f"read in {unit}, its bars are {diameter.min():.3g} to {diameter.max():.3g} mm thick; "
            "give the true unit with `drawing_units`, and keep other circles off the bars' layer"
        )
