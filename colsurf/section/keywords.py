"""A Section's smaller arguments, checked."""

from collections.abc import Mapping
from typing import Any

from colsurf import validate
from colsurf.codes.rules import Code
from colsurf.doubts import Doubt
from colsurf.errors import one_of
from colsurf.makeup import materials
from colsurf.makeup.materials import Steel
from colsurf.units import SYSTEMS, Units


def usual_modulus(units: Units) -> float:
    return {"SI": 200_000.0, "US": 29_000.0}[units.name]


def usual_steel(fy: Any, Es: Any, law: Any, units: Units) -> Steel:
    """That of [steel]. A section with only strand, or only a tube, needs no `fy`."""
    none = Steel(0.0, usual_modulus(units) if Es is None else validate.strength(Es, "steel.Es", units))
    return (
        none if fy is None and law is None else materials.steel({"fy": fy, "law": law}, units, "steel.", none)
    )


def edition(given: Any, units: Units, code: Code) -> str | None:
    """None where it is that of the section's own units, or where the code has only one."""
    if given is None:
        return None
    name = one_of("edition", given, SYSTEMS)
    return name if name != units.name and code.has_two_editions else None


def doubt(given: Any) -> Doubt:
    if isinstance(given, Doubt):
        return given
    keys = ("kind", "cause", "mend")
    return Doubt(*(str(validate.table(given, "doubts", keys, keys)[key]) for key in keys))


def about(about: Any) -> str | tuple[float, ...]:
    if isinstance(about, str):
        return one_of("about", about, ("centroid", "plastic"))
    return tuple(validate.row(about, "about", '"centroid", "plastic" or [x, y]', 2))


def as_groups(bars: Any) -> list[Any]:
    if isinstance(bars, Mapping):
        return [bars]
    listed = validate.items(bars, "bars")
    return [{"points": listed}] if listed and validate.is_list(listed[0]) else listed
