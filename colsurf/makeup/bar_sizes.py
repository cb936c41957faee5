"""Bar sizes by name. Areas are the tabulated ones, not πd²/4."""

import math
import re
from typing import Any, NamedTuple

from colsurf import validate
from colsurf.errors import InputError, unknown
from colsurf.units import INCH, Units

# ASTM A615: number → diameter (in), area (in²)
_ASTM = {
    3: (0.375, 0.11), 4: (0.5, 0.20), 5: (0.625, 0.31), 6: (0.75, 0.44), 7: (0.875, 0.60), 8: (1.0, 0.79),
    9: (1.128, 1.00), 10: (1.27, 1.27), 11: (1.41, 1.56), 14: (1.693, 2.25), 18: (2.257, 4.00),
}  # fmt: skip
# ASTM A615M and CSA G30.18: number → diameter (mm), area (mm²)
_ASTM_METRIC = {
    10: (9.5, 71), 13: (12.7, 129), 16: (15.9, 199), 19: (19.1, 284), 22: (22.2, 387), 25: (25.4, 510),
    29: (28.7, 645), 32: (32.3, 819), 36: (35.8, 1006), 43: (43.0, 1452), 57: (57.3, 2581),
}  # fmt: skip
_CSA = {
    10: (11.3, 100), 15: (16.0, 200), 20: (19.5, 300), 25: (25.2, 500), 30: (29.9, 700), 35: (35.7, 1000),
    45: (43.7, 1500), 55: (56.4, 2500),
}  # fmt: skip

# Name → diameter (mm), area (mm²). Only #10 is in both ASTM sets, so only it needs a suffix.
_NAMED = {
    **{f"#{n}": (d * INCH, area * INCH**2) for n, (d, area) in _ASTM.items()},
    **{f"#{n}": size for n, size in _ASTM_METRIC.items() if n != 10},
    "#10US": (_ASTM[10][0] * INCH, _ASTM[10][1] * INCH**2),
    "#10SI": _ASTM_METRIC[10],
    **{f"{n}M": size for n, size in _CSA.items()},
}

CATALOGUES = {
    "ASTM": ["#10US" if n == 10 else f"#{n}" for n in _ASTM if n >= 5],
    "ASTM metric": [f"#{n}" for n in _ASTM_METRIC if n >= 16],
    "CSA": [f"{n}M" for n in _CSA if n >= 15],
    "metric": [f"D{d}" for d in (12, 16, 20, 25, 32, 40)],
    "SNI": [f"D{d}" for d in (13, 16, 19, 22, 25, 29, 32, 36, 40)],
    "AS": [f"N{d}" for d in (12, 16, 20, 24, 28, 32, 36, 40)],
    "NZS": [f"HD{d}" for d in (12, 16, 20, 25, 32, 40)],
    "IS": [f"T{d}" for d in (12, 16, 20, 25, 28, 32, 36, 40)],
}

_TIES = {
    "ASTM": ["#3", "#4", "#5"],
    "ASTM metric": ["#10SI", "#13", "#16"],
    "CSA": ["10M", "15M"],
    "metric": ["D8", "D10", "D12", "D14", "D16"],
    "SNI": ["D10", "D13", "D16"],
    "AS": ["N10", "N12", "N16"],
    "NZS": ["HD10", "HD12", "HD16"],
    "IS": ["T8", "T10", "T12", "T16"],
}


_METRIC_DIAMETERS = (6, 8, 10, 12, 13, 14, 16, 18, 19, 20, 22, 24, 25, 26, 28, 29, 30, 32, 36, 40, 50)
_BY_DIAMETER = re.compile(r"(?:H?D|[NTYHRØΦ⌀])(\d+\.?\d*)|(\d+\.?\d*)MM")  # such as D25, N24 or 25MM
_SAME_AREA = 0.005  # tables round a bar's area by less than this


class BarSize(NamedTuple):
    diameter: float
    area: float


def bar_size(size: Any, units: Units, key: str = "size") -> BarSize:
    """A bar's size in the section's units, from a name or from a diameter in those units."""
    if not isinstance(size, str):
        return _round_bar(validate.positive(size, key))
    name = size.upper().replace(" ", "").replace("NO.", "#")
    if name == "#10" and units.name == "SI":
        raise InputError(f'{key} "#10" names two bars; write "#10US" (819 mm²) or "#10SI" (71 mm²)')
    if name in _NAMED:
        diameter, area = _NAMED[name]
    elif match := _BY_DIAMETER.fullmatch(name):
        diameter, area = _round_bar(validate.positive(float(match[1] or match[2]), key))
    else:
        raise unknown(f"bar {key}", size, [*_NAMED, "D25"])
    # Rounded, so that a size in inches comes back from mm as it was.
    return BarSize(float(f"{diameter / units.mm:.12g}"), float(f"{area / units.mm**2:.12g}"))


def _round_bar(diameter: float) -> BarSize:
    return BarSize(diameter, math.pi * diameter**2 / 4)


def _family(size: Any, units: Units) -> str:
    """The catalogue that has that size, or else the usual one for the units."""
    name = "#10US" if size == "#10" else str(size).upper()
    for family, sizes in CATALOGUES.items():
        if name in sizes:
            return family
    return "ASTM" if units.is_us else "metric"


def _as_written(name: str, units: Units) -> str:
    """In US units, "#10" can mean only one bar."""
    return name.removesuffix("US") if units.is_us else name


def catalogue_of(size: Any, units: Units) -> list[str]:
    """The column bars of the family that `size` belongs to, or else of the unit system."""
    return [_as_written(each, units) for each in CATALOGUES[_family(size, units)]]


def ties_of(size: Any, units: Units) -> list[str]:
    """The ties of that family, rising."""
    return _TIES[_family(size, units)]


def name_of(area: float, units: Units) -> str | None:
    """The usual name of a bar of this area, if it has one."""
    metric = [f"D{d}" for d in _METRIC_DIAMETERS]
    customary = ["#10US" if n == 10 else f"#{n}" for n in _ASTM]
    canadian = [f"{n}M" for n in _CSA]
    soft_metric = ["#10SI" if n == 10 else f"#{n}" for n in _ASTM_METRIC]
    # Of names that fit equally well, the first is taken.
    if units.is_us:
        names = [*customary, *metric, *canadian, *soft_metric]
    else:
        names = [*metric, *canadian, *soft_metric, *customary]

    def misfit(name: str) -> float:
        return round(abs(bar_size(name, units).area / area - 1), 4)

    nearest = min(names, key=misfit)
    return _as_written(nearest, units) if misfit(nearest) < _SAME_AREA else None
