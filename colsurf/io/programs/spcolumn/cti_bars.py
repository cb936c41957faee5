"""The bars of a .cti file: listed one by one, or for a regular section given as a pattern.

Fields are as the pcaColumn 4.1 manual describes them.
"""

from typing import Any, NamedTuple

import numpy as np

from colsurf.arrays import Array
from colsurf.doubts import Doubt
from colsurf.errors import InputError
from colsurf.io.programs.spcolumn.cti_file import (
    ALL_SIDES_EQUAL,
    EQUAL_SPACING,
    LISTED,
    SIDES_DIFFERENT,
    Parts,
)
from colsurf.makeup import bars as bar_groups
from colsurf.makeup import shape as shapes
from colsurf.makeup.bar_sizes import bar_size
from colsurf.units import SYSTEMS

Groups = list[dict[str, Any]]

_PATTERN = "Investigation Reinforcement"
_PREN = 3
_SETS = {  # [BarGroupType] → sizes, which the file counts from 0
    1: [f"#{n}" for n in (3, 4, 5, 6, 7, 8, 9, "10US", 11, 14, 18)],
    2: [f"{n}M" for n in (10, 15, 20, 25, 30, 35, 45, 55)],
    _PREN: [f"D{d}" for d in (6, 8, 10, 12, 14, 16, 20, 25, 28, 32, 40)],
    4: [f"#{n}" for n in ("10SI", 13, 16, 19, 22, 25, 29, 32, 36, 43, 57)],
}
_LIST_THEM = "compare `colsurf plot` with spColumn's picture, or save the section as irregular"


class _Sides(NamedTuple):
    top: float
    bottom: float
    left: float
    right: float


def bars_of(file: Parts, shape: dict[str, Any]) -> tuple[Groups, list[Doubt]]:
    """spColumn keeps an old list of bars when a pattern is chosen, and the pattern is what it runs."""
    area, x, y = file.counted("Reinforcement Bars", 3).T
    listed = np.column_stack([x, y, area])
    as_listed = [{"points": listed.tolist()}]
    may_have_pattern = file.options.shape != "irregular" and file.options.bar_layout != LISTED
    if not (may_have_pattern and any(file.values(_PATTERN, 0))):
        if not len(listed):
            raise InputError(
                f"[Reinforcement Bars] is empty, and there is no pattern in [{_PATTERN}]; add bars"
            )
        return as_listed, []

    doubts: list[Doubt] = []
    groups = _pattern(file, shape, doubts)
    if len(listed):
        solid = shapes.parse(shape)
        units = SYSTEMS[file.options.units]
        placed = np.vstack([bar_groups.parse(group, solid, units).points for group in groups])
        if len(placed) == len(listed) and np.allclose(_moments(placed), _moments(listed), rtol=0.01):
            return as_listed, []
        cause = f"its pattern of {len(placed)} bars is used, and disagrees with its list of {len(listed)}"
        doubts.append(Doubt("bars", cause, "empty [Reinforcement Bars], or save the section as irregular"))
    return groups, doubts


def _moments(bars: Array) -> Array:
    """The second moments and the area, by which two lists are the same bars to within rounding."""
    x, y, area = bars.T
    return np.array([area @ x**2, area @ y**2, area.sum()])


def _pattern(file: Parts, shape: dict[str, Any], doubts: list[Doubt]) -> Groups:
    """Each of the three rows has a value for each side. Unless the sides differ, only the first is used."""
    rows = np.reshape(file.values(_PATTERN, 12)[:12], (3, 4)).tolist()
    counts, size_numbers, covers = (_Sides(*row) for row in rows)
    sizes = _sizes(file, doubts)
    layout = file.options.bar_layout

    def size(number: float) -> dict[str, float]:
        if number not in range(len(sizes)):
            raise InputError(f"there is no bar size {number:g} in this file's set of bars; save it again")
        diameter, area = sizes[int(number)]
        return {"diameter": diameter, "area": area}

    tie = {}
    if file.options.cover_to_ties:
        small, large, threshold = file.values("Ties", 3)[:3]
        largest = max(size_numbers) if layout == SIDES_DIFFERENT else size_numbers.top
        tie = {"tie": size(small if largest <= threshold else large)["diameter"]}

    if layout == SIDES_DIFFERENT and "rectangle" in shape:
        bars = [size(number) for number in size_numbers]
        insets = [
            cover + tie.get("tie", 0) + bar["diameter"] / 2 for cover, bar in zip(covers, bars, strict=True)
        ]
        sides = _sides(shape["rectangle"], counts, _Sides(*insets))
        return [{"points": points, **bar, **tie} for points, bar in zip(sides, bars, strict=True) if points]
    if layout not in (ALL_SIDES_EQUAL, EQUAL_SPACING):
        raise InputError(f"[User Options] asks for a layout of bars ({layout:g}) that does not fit the shape")
    group = {**size(size_numbers.top), "clear_cover": covers.top, **tie}
    return [_of_one_size(file, shape, group, counts.top, doubts)]


def _of_one_size(
    file: Parts, shape: dict[str, Any], group: dict[str, Any], count: float, doubts: list[Doubt]
) -> dict[str, Any]:
    """The group, with the pattern that places so many bars."""
    layout = file.options.bar_layout
    in_a_ring = file.options.bars_in_ring if layout == ALL_SIDES_EQUAL else "circle" in shape
    if in_a_ring:
        if count % 4:
            doubts.append(
                Doubt("bars", f"the ring of {count:g} bars is taken to start at the top", _LIST_THEM)
            )
        return group | {"pattern": "ring", "count": count}
    if layout == EQUAL_SPACING:
        doubts.append(
            Doubt(
                "bars",
                "it is not confirmed how spColumn divides equally spaced bars between the faces",
                _LIST_THEM,
            )
        )
        return group | {"pattern": "rectangle", "count": count}
    if count % 4:
        raise InputError(f"[{_PATTERN}]: {count:g} bars cannot make four equal sides; correct the count")
    with_corners = count / 4 + 1
    if "circle" not in shape:
        return group | {"pattern": "rectangle", "count": [with_corners, with_corners]}

    doubts.append(Doubt("bars", "it asks for a square of bars in a round section", _LIST_THEM))
    diagonal = shape["circle"] - 2 * (group.pop("clear_cover") + group.get("tie", 0)) - group["diameter"]
    side = diagonal / 2**0.5
    counts = _Sides(top=with_corners, bottom=with_corners, left=with_corners - 2, right=with_corners - 2)
    sides = _sides([side, side], counts, insets=_Sides(top=0, bottom=0, left=0, right=0))
    return group | {"points": [point for points in sides for point in points]}


def _sides(size: list[float], counts: _Sides, insets: _Sides) -> list[list[list[float]]]:
    """The points of each side. The corner bars belong to the top and the bottom."""
    are_whole = all(0 <= count < 10_000 and count % 1 == 0 for count in counts)
    if min(counts.top, counts.bottom) < 2 or not are_whole:
        raise InputError(f"[{_PATTERN}] needs whole numbers of bars, with two or more at top and bottom")
    b, h = size
    top = h / 2 - insets.top
    bottom = insets.bottom - h / 2
    left = insets.left - b / 2
    right = b / 2 - insets.right
    return [
        np.linspace((left, top), (right, top), int(counts.top)).tolist(),
        np.linspace((left, bottom), (right, bottom), int(counts.bottom)).tolist(),
        np.linspace((left, bottom), (left, top), int(counts.left) + 2)[1:-1].tolist(),
        np.linspace((right, bottom), (right, top), int(counts.right) + 2)[1:-1].tolist(),
    ]


def _sizes(file: Parts, doubts: list[Doubt]) -> list[tuple[float, float]]:
    """The diameter and area of each bar in the file's set."""
    kind = file.values("BarGroupType", 1)[0]
    if kind == 0:
        return [(diameter, area) for _, diameter, area, _ in file.counted("User Defined Bars", 4).tolist()]
    if kind not in _SETS:
        raise InputError(f"[BarGroupType] is {kind:g}, which is not a known set of bars; it must be 0 to 4")
    if kind == _PREN:
        doubts.append(Doubt("bars", "spColumn's list of prEN 10080 sizes is not confirmed", _LIST_THEM))
    return [bar_size(name, SYSTEMS[file.options.units]) for name in _SETS[int(kind)]]
