"""The materials of a section as the user gives them: concretes, steels and strand, each with any law."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from colsurf import validate
from colsurf.errors import InputError, one_of, within
from colsurf.materials.law import Law, checked
from colsurf.materials.steel import HardeningSteel
from colsurf.materials.table_law import TableLaw
from colsurf.units import Units

STRAND_KEYS = ("fpu", "fse", "fpy")
_TABLE = ("strains", "stresses")
_HARDENING = ("fu", "eps_sh", "eps_su")
CONCRETE_KEYS = ("fc", "law", "Ec", "density")
_NAMED_LAWS = ("parabola", "block", "bilinear")
_YIELD_SHARE = 0.9  # fpy / fpu of low-relaxation strand


class Concrete(NamedTuple):
    fc: float
    Ec: float | None = None
    law: str | Law | None = None
    density: float | None = None


class Steel(NamedTuple):
    """Of bars or of a shape. For strand, `fy` is fpy, and `Es` may be left to its law."""

    fy: float
    Es: float | None
    law: str | Law | None = None
    fpu: float = 0.0
    fse: float = 0.0


def concrete(spec: Any, units: Units, key: str = "concrete") -> Concrete:
    validate.table(spec, key, CONCRETE_KEYS, ["fc"])
    fc = validate.strength(spec["fc"], f"{key}.fc", units)
    law = spec.get("law")
    Ec = None if spec.get("Ec") is None else validate.strength(spec["Ec"], f"{key}.Ec", units)
    density = (
        None if spec.get("density") is None else validate.density(spec["density"], f"{key}.density", units)
    )
    if isinstance(law, Mapping):
        with within(f"{key}.law"):
            law = TableLaw(**validate.table(law, "a law", _TABLE, _TABLE))
    if not isinstance(law, Law):
        return Concrete(
            fc=fc,
            Ec=Ec,
            law=None if law is None else one_of("concrete law", law, _NAMED_LAWS),
            density=density,
        )
    if not 0.2 * fc < checked(law).peak < 3 * fc:  # confinement may double it, but no unit is so near another
        raise InputError(f"{key}.law peaks at {law.peak:g}, with fc = {fc:g}; check its units and signs")
    if isinstance(law, TableLaw) and law.stresses[0]:
        raise InputError(
            f"{key}.law would hold {law.stresses[0]:g} at any tension; start it with a stress of 0"
        )
    return Concrete(fc, Ec, law, density)


def steel(spec: Mapping[str, Any], units: Units, prefix: str, otherwise: Steel) -> Steel:
    """What `spec` leaves out is as `otherwise`, but its law does not carry over to another strength."""
    fy, Es = (
        getattr(otherwise, name)
        if spec.get(name) is None
        else validate.strength(spec[name], prefix + name, units)
        for name in ("fy", "Es")
    )
    if not fy:
        raise InputError("steel has no `fy`; add it")
    law = spec.get("law") or (otherwise.law if (fy, Es) == otherwise[:2] else None)
    with within(f"{prefix}law"):
        return Steel(fy, Es, law and _steel_law(law, fy, Es))


def strand(spec: Mapping[str, Any], units: Units) -> Steel:
    validate.table({key: 0 for key in STRAND_KEYS if key in spec}, "strand", STRAND_KEYS, ("fpu", "fse"))
    if "fy" in spec:
        raise InputError("strand's yield is `fpy`; rename `fy`")
    fpu, fse = (validate.strength(spec[key], key, units) for key in ("fpu", "fse"))
    fpy = validate.strength(spec["fpy"], "fpy", units) if "fpy" in spec else _YIELD_SHARE * fpu
    if fpy > fpu:
        raise InputError(f"fpy = {fpy:g} is above fpu = {fpu:g}; it is about 0.9 fpu")
    if fse >= fpy:
        raise InputError(
            f"fse = {fse:g} is not under the strand's yield of {fpy:g} {units.stress}; "
            "fse is the stress after all losses, about 0.6 fpu"
        )
    Es = validate.strength(spec["Es"], "Es", units) if "Es" in spec else None
    law = spec.get("law")
    with within("law"):
        law = (
            one_of("law for strand", law, ("power", "bilinear"))
            if isinstance(law, str)
            else law and _steel_law(law, fpy, Es)
        )
    if isinstance(law, Law) and law.peak > 1.001 * fpu:
        raise InputError(f"law: it reaches {law.peak:g}, which is above fpu = {fpu:g}; end it there")
    return Steel(fy=fpy, Es=Es, law=law, fpu=fpu, fse=fse)


def _steel_law(law: Any, fy: float, Es: float | None) -> Law:
    if isinstance(law, Mapping) and set(_TABLE).isdisjoint(law):
        given = {"fy": fy, "Es": Es} | dict(
            validate.table(law, "it", ("fy", "Es", "exponent", *_HARDENING), _HARDENING)
        )
        law = HardeningSteel(**{name: validate.number(each, name) for name, each in given.items()})
    elif isinstance(law, Mapping):
        law = TableLaw(**validate.table(law, "it", _TABLE, _TABLE))
    if not isinstance(law, Law):
        raise InputError(
            f"it must be a table of strains and stresses, or of fu, eps_sh and eps_su; got {law!r:.60}"
        )
    law = checked(law.both_ways() if isinstance(law, TableLaw) else law)
    pull = -law.stress(np.linspace(law.breaks[0], 0, 200)).min()
    if not all(0.5 * fy < each < 2.5 * fy for each in (law.peak, pull)):
        raise InputError(
            f"it reaches {law.peak:g} and {-pull:g}, with a yield of {fy:g}; check its units and signs"
        )
    if np.diff(law.stress(np.array(law.breaks))).min(initial=0) < -0.2 * fy:
        raise InputError(
            "its stress falls away, and a strength cannot follow that; end it at its peak, "
            "and give moment_curvature `eps_su`"
        )
    return law


def to_mapping(material: Concrete | Steel) -> dict[str, Any]:
    """Its keys as a file holds them."""
    given = material._asdict() | {
        "law": material.law.to_dict() if isinstance(material.law, Law) else material.law
    }
    if given.get("fpu"):
        given["fpy"] = given.pop("fy")
    given |= {key: value.text for key, value in given.items() if isinstance(value, validate.Stated)}
    return {key: value for key, value in given.items() if value}
