"""Checks on the values that a user gives, in a file or as arguments. Each error names its key."""

import math
import numbers
import re
from collections.abc import Iterable, Mapping
from typing import Any, cast

import numpy as np

from colsurf.arrays import Array
from colsurf.errors import InputError, unknown
from colsurf.units import KSI, Units

# Wide enough for any real material, and narrow enough to catch psi, Pa, GPa, kgf/cm² and the other system.
_PLAUSIBLE: dict[str, dict[str, tuple[float, float]]] = {
    "fc": {"SI": (10, 150), "US": (1.4, 19)},
    "fy": {"SI": (150, 1000), "US": (21, 146)},
    "fpu": {"SI": (800, 2400), "US": (116, 350)},
    "fse": {"SI": (200, 2400), "US": (29, 350)},
    "fpy": {"SI": (600, 2400), "US": (87, 350)},
    "Es": {"SI": (100_000, 300_000), "US": (14_500, 43_600)},
    "Ec": {"SI": (9_000, 80_000), "US": (1_300, 11_700)},
    "density": {"SI": (800, 4000), "US": (50, 250)},
}
_STRESS_UNITS = {"mpa": 1.0, "n/mm2": 1.0, "n/mm²": 1.0, "gpa": 1e3, "ksi": KSI, "psi": KSI / 1e3}  # in MPa
_BEYOND_PLAUSIBLE = 2.5  # how far past those a stress may lie when its unit is stated; ksi for MPa is 6.9


class Stated(float):
    """An unusual stress that the user insists on, by writing its unit. A section file keeps that `text`."""

    text: str


def table(value: Any, key: str, known: Iterable[str], required: Iterable[str] = ()) -> Mapping[str, Any]:
    if not isinstance(value, Mapping):
        raise InputError(f"{key} must be a table of keys and values, got {value!r:.60}")
    known = list(known)
    for name in value:
        if name not in known:
            raise unknown(f"key in {key}:", name, known)
    for name in required:
        if name not in value:
            raise InputError(f"{key} has no `{name}`; add it")
    return value


def choose(spec: Mapping[str, Any], *keys: str) -> str:
    """Which one of several rival keys is given."""
    given = [key for key in keys if key in spec]
    if len(given) != 1:
        raise InputError(f"give exactly one of {', '.join(keys)}; got {' and '.join(given) or 'none'}")
    return given[0]


def number(value: Any, key: str) -> float:
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise InputError(f"{key} must be a number, got {value!r:.60}")
    if not -1e15 < cast(float, value) < 1e15:
        raise InputError(f"{key} must be a finite number of sensible size, got {value!r:.60}")
    return float(value)


def positive(value: Any, key: str) -> float:
    if number(value, key) <= 0:
        raise InputError(f"{key} must be above zero, got {value}")
    return float(value)


def whole(value: Any, key: str, minimum: int = 1) -> int:
    if number(value, key) < minimum or value != math.floor(value):
        raise InputError(f"{key} must be a whole number of at least {minimum}, got {value}")
    return int(value)


def in_range(value: Any, key: str, low: float, high: float) -> float:
    checked = number(value, key)
    if not low <= checked <= high:
        raise InputError(f"{key} must be from {low:g} to {high:g}, got {checked:g}")
    return checked


def flag(value: Any, key: str) -> bool:
    if not isinstance(value, bool):
        raise InputError(f"{key} must be true or false, got {value!r:.60}")
    return value


def strength(value: Any, key: str, units: Units) -> float:
    """A stress or modulus. A bare number is refused if it is plainly in another unit.

    >>> from colsurf.units import SYSTEMS
    >>> strength("152 MPa", "fc", SYSTEMS["SI"]), strength("5000 psi", "fc", SYSTEMS["US"])
    (152.0, 5.0)
    """
    text = value.text if isinstance(value, Stated) else value
    in_MPa = _stated_in_MPa(text)
    if in_MPa is None:
        return _in_unit(value, key, units, units.stress, may_be_stated=True)

    stress = float(f"{in_MPa / units.MPa:.12g}")  # so that 5000 psi is exactly 5 ksi
    low, high = _plausible(key, units)
    if low <= stress <= high:
        return stress
    if not low / _BEYOND_PLAUSIBLE <= stress <= high * _BEYOND_PLAUSIBLE:
        raise InputError(f'{key} = "{text}" is beyond any material that colsurf can check; correct it')
    stated = Stated(stress)
    stated.text = text
    return stated


def _stated_in_MPa(text: Any) -> float | None:
    """The value of a text such as "5000 psi", or None if it is not a number with a unit of stress."""
    if not isinstance(text, str):
        return None
    match = re.fullmatch(r"\s*(?P<number>\d+\.?\d*)\s*(?P<unit>\S+)\s*", text)
    if not match or match["unit"].lower() not in _STRESS_UNITS:
        return None
    return float(match["number"]) * _STRESS_UNITS[match["unit"].lower()]


def density(value: Any, key: str, units: Units) -> float:
    """A density, refused if it is plainly in another unit. The usual mistake is kN/m³ or kip/ft³."""
    return _in_unit(value, key, units, units.density)


def _plausible(key: str, units: Units) -> tuple[float, float]:
    return _PLAUSIBLE[key.rpartition(".")[2]][units.name]


def _in_unit(value: Any, key: str, units: Units, unit: str, *, may_be_stated: bool = False) -> float:
    """`may_be_stated` says that the user can insist on an unusual value by writing its unit."""
    low, high = _plausible(key, units)
    if low <= positive(value, key) <= high:
        return float(value)
    message = (
        f'{key} = {value:g} does not look like {unit}, which units = "{units.name}" asks for '
        f"({low:,} to {high:,}); convert it, or change `units`"
    )
    if may_be_stated and low / _BEYOND_PLAUSIBLE <= value <= high * _BEYOND_PLAUSIBLE:
        message += f'; if the value is right, write it with its unit, as "{value:g} {unit}"'
    raise InputError(message)


def is_list(value: Any) -> bool:
    return isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim > 0)


def items(value: Any, key: str) -> list[Any]:
    if not is_list(value):
        raise InputError(f"{key} must be a list, got {value!r:.60}")
    return list(value)


def row(value: Any, key: str, form: str, *sizes: int) -> list[float]:
    """A list of numbers with one of those lengths. `form` describes it in the error, as "[x, y]"."""
    if not is_list(value) or len(value) not in sizes:
        raise InputError(f"{key} must be {form}, got {value!r:.60}")
    return [number(item, key) for item in value]


def rows(value: Any, key: str, form: str, size: int) -> Array:
    checked = items(value, key)
    if not _plain(checked, size):
        checked = [row(item, f"{key}, point {k}", form, size) for k, item in enumerate(checked, 1)]
    return np.array(checked, dtype=float).reshape(-1, size)


def _plain(rows: list[Any], size: int) -> bool:
    """Whether all are lists of ordinary numbers, as in a stored file, and so need no closer look."""
    return all(
        type(each) is list and len(each) == size and all(type(x) is float and abs(x) < 1e15 for x in each)
        for each in rows
    )
