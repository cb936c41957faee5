"""The bars of a .cti file: listed one by one, or for a regular section given as a pattern.

Fields are as the pcaColumn 4.1 manual describes them.
"""

from typing import Any

import numpy as np

from colsurf.doubts import Doubt
from colsurf.errors import InputError
from colsurf.io.programs.spcolumn.cti_file import Parts
from colsurf.makeup import bars as bar_groups
from colsurf.makeup import shape as shapes
from colsurf.makeup.bar_sizes import bar_size
from colsurf.units import SYSTEMS

Groups = list[dict[str, Any]]

_PATTERN = "Investigation Reinforcement"
_ALL_SIDES_EQUAL, _EQUAL_SPACING, _SIDES_DIFFERENT, _LISTED = range(4)  # user option 15
_PREN = 3
_SETS = {  # [BarGroupType] → sizes, which the file counts from 0
    1: [f"#{n}" for n in (3, 4, 5, 6, 7, 8, 9, "10US", 11, 14, 18)],
    2: [f"{n}M" for n in (10, 15, 20, 25, 30, 35, 45, 55)],
    _PREN: [f"D{d}" for d in (6, 8, 10, 12, 14, 16, 20, 25, 28, 32, 40)],
    4: [f"#{n}" for n in ("10SI", 13, 16, 19, 22, 25, 29, 32, 36, 43, 57)],
}
_LIST_THEM = "compare `colsurf plot` with spColumn's picture, or save the section as irregular"


def bars_of(file: Parts, shape: dict[str, Any]) -> tuple[Groups, list[Doubt]]:
    """spColumn keeps an old list of bars when a pattern is chosen, and the pattern is what it runs."""
    listed = file.counted("Reinforcement Bars", 3)[:, [1, 2, 0]]
    as_listed = [{"points": listed.tolist()}]
    regular = file.options[9] != 2 and file.options.get(15, _LISTED) != _LISTED
    if not (regular and any(file.values(_PATTERN, 0))):
        if not len(listed):
            raise InputError(
                f"[Reinforcement Bars] is empty, and there is no pattern in [{_PATTERN}]; add bars"
            )
        return as_listed, []
    doubts: list[Doubt] = []
    groups = _pattern(file, shape, doubts)
    if len(listed):
        solid = shapes.parse(shape)
        units = SYSTEMS[file.units]
        placed = np.vstack([bar_groups.parse(group, solid, units).points for group in groups])
        # The same bars, to the rounding of the list, have the same area and second moments.
        ours, theirs = (
            bars[:, 2] @ np.column_stack([bars[:, :2] ** 2, np.ones(len(bars))]) for bars in (placed, listed)
        )
        if len(placed) == len(listed) and np.allclose(ours, theirs, rtol=0.01):
            return as_listed, []
        cause = f"its pattern of {len(placed)} bars is used, and disagrees with its list of {len(listed)}"
        doubts.append(Doubt("bars", cause, "empty [Reinforcement Bars], or save the section as irregular"))
    return groups, doubts


def _pattern(file: Parts, shape: dict[str, Any], doubts: list[Doubt]) -> Groups:
    counts, indexes, covers = np.reshape(file.values(_PATTERN, 12)[:12], (3, 4)).tolist()
    sizes = _sizes(file, doubts)
    layout = file.options[15]

    def size(index: float) -> dict[str, float]:
        if index not in range(len(sizes)):
            raise InputError(f"there is no bar size {index:g} in this file's set of bars; save it again")
        return dict(zip(("diameter", "area"), sizes[int(index)], strict=True))

    tie = {}
    if file.options.get(24, 0) == 0:  # cover is to the ties
        small, large, threshold = file.values("Ties", 3)[:3]
        largest = max(indexes[: 4 if layout == _SIDES_DIFFERENT else 1])
        tie = {"tie": size(small if largest <= threshold else large)["diameter"]}
    if layout == _SIDES_DIFFERENT and "rectangle" in shape:
        bars = [size(index) for index in indexes]
        insets = [
            cover + tie.get("tie", 0) + bar["diameter"] / 2 for cover, bar in zip(covers, bars, strict=True)
        ]
        sides = _sides(shape["rectangle"], counts, insets)
        return [{"points": points, **bar, **tie} for points, bar in zip(sides, bars, strict=True) if points]
    if layout not in (_ALL_SIDES_EQUAL, _EQUAL_SPACING):
        raise InputError(f"[User Options] asks for a layout of bars ({layout:g}) that does not fit the shape")
    count = counts[0]
    group = {**size(indexes[0]), "clear_cover": covers[0], **tie}
    in_a_ring = file.options[10] == 1 if layout == _ALL_SIDES_EQUAL else "circle" in shape
    if in_a_ring:
        if count % 4:
            doubts.append(
                Doubt("bars", f"the ring of {count:g} bars is taken to start at the top", _LIST_THEM)
            )
        return [group | {"pattern": "ring", "count": count}]
    if layout == _EQUAL_SPACING:
        doubts.append(Doubt("bars", "how spColumn shares equally spaced bars is not confirmed", _LIST_THEM))
        return [group | {"pattern": "rectangle", "count": count}]
    if count % 4:
        raise InputError(f"[{_PATTERN}]: {count:g} bars cannot make four equal sides; correct the count")
    if "circle" in shape:
        doubts.append(Doubt("bars", "it asks for a square of bars in a round section", _LIST_THEM))
        side = (
            shape["circle"] - 2 * (group.pop("clear_cover") + tie.get("tie", 0)) - group["diameter"]
        ) / 2**0.5
        sides = _sides([side, side], [count / 4 + 1] * 2 + [count / 4 - 1] * 2, [0] * 4)
        return [group | {"points": [point for points in sides for point in points]}]
    return [group | {"pattern": "rectangle", "count": [count / 4 + 1] * 2}]


def _sides(size: list[float], counts: list[float], insets: list[float]) -> list[list[list[float]]]:
    """Top, bottom, left and right. The corner bars belong to the first two."""
    if min(counts[:2]) < 2 or not all(0 <= count < 10_000 and count % 1 == 0 for count in counts):
        raise InputError(f"[{_PATTERN}] needs whole numbers of bars, with two or more at top and bottom")
    (b, h) = size
    (n_top, n_bottom, n_left, n_right) = map(int, counts)
    top = h / 2 - insets[0]
    bottom = insets[1] - h / 2
    left = insets[2] - b / 2
    right = b / 2 - insets[3]
    return [
        np.linspace((left, top), (right, top), n_top).tolist(),
        np.linspace((left, bottom), (right, bottom), n_bottom).tolist(),
        np.linspace((left, bottom), (left, top), n_left + 2)[1:-1].tolist(),
        np.linspace((right, bottom), (right, top), n_right + 2)[1:-1].tolist(),
    ]


def _sizes(file: Parts, doubts: list[Doubt]) -> list[tuple[float, float]]:
    """The diameter and area of each bar in the file's set."""
    kind = file.values("BarGroupType", 1)[0]
    if kind == 0:
        return [(diameter, area) for _, diameter, area, _ in file.counted("User Defined Bars", 4).tolist()]
    if kind not in _SETS:
        raise InputError(f"[BarGroupType] is {kind:g}, which is no known set of bars; it must be 0 to 4")
    if kind == _PREN:
        doubts.append(Doubt("bars", "spColumn's list of prEN 10080 sizes is not confirmed", _LIST_THEM))
    return [bar_size(name, SYSTEMS[file.units]) for name in _SETS[int(kind)]]
