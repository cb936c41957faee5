"""Tables of text, and numbers as people read them."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from colsurf.units import Units, pretty

_LONG = 1e9  # from here on a number is shorter with an exponent


class Table(NamedTuple):
    header: list[str]
    rows: list[list[str]]
    text_columns: int = 1  # the rest are numbers, and align right
    failing: Collection[int] = ()  # the rows that a page marks


def number(value: float, digits: int = 5) -> str:
    """To so many significant digits, without an exponent until it would be long."""
    if not np.isfinite(value):
        return "-" if np.isnan(value) else f"{value}"
    if abs(value) >= _LONG:
        return f"{value:.{digits - 1}e}"
    if round(abs(value)) >= 10**digits:
        return f"{value:z,.0f}"
    return f"{round(value, 9):z,.{digits}g}"


def fixed(value: float, places: int) -> str:
    return f"{value:z.{places}f}" if abs(value) < _LONG else number(value)


def ratio_text(ratio: float) -> str:
    """Three decimals, but never 1.000 for a load that fails."""
    if np.isnan(ratio):
        return "NaN"
    return "1.001" if 1 < ratio < 1.001 else fixed(ratio, 3)


def titled(name: str, units: Units) -> str:
    """A column's name, with its unit if it has one."""
    unit = units.of(name)
    if unit == "1":
        return name
    return f"{name} ({'deg' if unit == 'degree' else pretty(unit)})"
