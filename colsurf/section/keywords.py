"""Checks on the simpler arguments of a Section."""

from collections.abc import Mapping
from typing import Any

from colsurf import validate
from colsurf.codes.rules import Code
from colsurf.doubts import Doubt
from colsurf.errors import InputError, one_of
from colsurf.makeup import materials
from colsurf.makeup.materials import Steel
from colsurf.units import SYSTEMS, Units


def usual_modulus(units: Units) -> float:
    return {"SI": 200_000.0, "US": 29_000.0}[units.name]


def usual_steel(fy: Any, Es: Any, law: Any, units: Units) -> Steel:
    """The steel of [steel]. A section with only strand, or only a tube, needs no `fy`."""
    modulus = usual_modulus(units) if Es is None else validate.strength(Es, "steel.Es", units)
    without_fy = Steel(fy=0.0, Es=modulus)
    if fy is None and law is None:
        return without_fy
    return materials.steel({"fy": fy, "law": law}, units, "steel.", without_fy)


def edition(given: Any, units: Units, code: Code) -> str | None:
    """None where it is that of the section's own units, or where the code has only one."""
    if given is None:
        return None
    name = one_of("edition", given, SYSTEMS)
    return name if name != units.name and code.has_two_editions else None


def name(given: Any) -> str:
    if not isinstance(given, str | int):
        raise InputError(f"name must be text, got {given!r:.60}")
    return str(given)


def overrides(factors: Any) -> dict[str, float]:
    """Any name is accepted here. The code refuses those that it does not have."""
    if factors is None:
        return {}
    names = factors if isinstance(factors, Mapping) else ()
    table = validate.table(factors, "factors", names)
    return {key: validate.number(value, f"factors.{key}") for key, value in table.items()}


def doubt(given: Any) -> Doubt:
    if isinstance(given, Doubt):
        return given
    keys = ("kind", "cause", "mend")
    table = validate.table(given, "doubts", keys, required=keys)
    return Doubt(kind=str(table["kind"]), cause=str(table["cause"]), mend=str(table["mend"]))


def about(about: Any) -> str | tuple[float, ...]:
    if isinstance(about, str):
        return one_of("value of `about`", about, ("centroid", "plastic"))
    return tuple(validate.row(about, "about", '"centroid", "plastic" or [x, y]', 2))


def as_groups(bars: Any) -> list[Any]:
    """A list of [[bars]] tables, from one table, from several, or from rows of (x, y, area)."""
    if isinstance(bars, Mapping):
        return [bars]
    listed = validate.items(bars, "bars")
    are_points = listed and validate.is_list(listed[0])
    return [{"points": listed}] if are_points else listed
