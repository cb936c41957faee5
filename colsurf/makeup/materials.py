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


_YIELD_RATIO = 0.9  # fpy / fpu of low-relaxation strand


class Concrete(NamedTuple):
    fc: float
    Ec: float | None = None
    law: str | Law | None = None
    density: float | None = None

    @property
    def strength(self) -> float:
        return self.fc

    @property
    def modulus(self) -> float | None:
        return self.Ec


class Steel(NamedTuple):
    """The steel of bars or of a shape. For strand, `fy` is fpy, and `Es` may be left to its law."""

    fy: float
    Es: float | None
    law: str | Law | None = None
    fpu: float = 0.0
    fse: float = 0.0

    @property
    def strength(self) -> float:
        return self.fy

    @property
    def modulus(self) -> float | None:
        return self.Es


def concrete(spec: Any, units: Units, key: str = "concrete") -> Concrete:
    validate.table(spec, key, CONCRETE_KEYS, ["fc"])
    fc = validate.strength(spec["fc"], f"{key}.fc", units)
    Ec = None
    if spec.get("Ec") is not None:
        Ec = validate.strength(spec["Ec"], f"{key}.Ec", units)
    density = None
    if spec.get("density") is not None:
        density = validate.density(spec["density"], f"{key}.density", units)
    return Concrete(fc=fc, Ec=Ec, law=_concrete_law(spec.get("law"), fc, f"{key}.law"), density=density)


def _concrete_law(law: Any, fc: float, key: str) -> str | Law | None:
    if law is None:
        return None
    if isinstance(law, Mapping):
        with within(key):
            law = TableLaw(**validate.table(law, "a law", _TABLE, _TABLE))
    if not isinstance(law, Law):
        return one_of("concrete law", law, _NAMED_LAWS)
    if not 0.2 * fc < checked(law).peak < 3 * fc:  # confinement may double it, but no unit is so near another
        raise InputError(f"{key} peaks at {law.peak:g}, with fc = {fc:g}; check its units and signs")
    if isinstance(law, TableLaw) and law.stresses[0]:
        raise InputError(
            f"{key} would keep a stress of {law.stresses[0]:g} at any tension; start it with a stress of 0"
        )
    return law


def steel(spec: Mapping[str, Any], units: Units, prefix: str, default: Steel) -> Steel:
    """What `spec` leaves out is taken from `default`, whose law applies only to its own fy and Es."""
    fy = default.fy
    if spec.get("fy") is not None:
        fy = validate.strength(spec["fy"], f"{prefix}fy", units)
    Es = default.Es
    if spec.get("Es") is not None:
        Es = validate.strength(spec["Es"], f"{prefix}Es", units)
    if not fy:
        raise InputError("steel has no `fy`; add it")

    law = spec.get("law")
    if not law and fy == default.fy and Es == default.Es:
        law = default.law
    with within(f"{prefix}law"):
        return Steel(fy=fy, Es=Es, law=_steel_law(law, fy, Es) if law else None)


def strand(spec: Mapping[str, Any], units: Units) -> Steel:
    for key in ("fpu", "fse"):
        if key not in spec:
            raise InputError(f"strand has no `{key}`; add it")
    if "fy" in spec:
        raise InputError("the yield stress of strand is called `fpy`; rename `fy`")
    fpu = validate.strength(spec["fpu"], "fpu", units)
    fse = validate.strength(spec["fse"], "fse", units)
    fpy = validate.strength(spec["fpy"], "fpy", units) if "fpy" in spec else _YIELD_RATIO * fpu
    if fpy > fpu:
        raise InputError(f"fpy = {fpy:g} is above fpu = {fpu:g}; fpy is usually about 0.9 fpu")
    if fse >= fpy:
        raise InputError(
            f"fse = {fse:g} must be less than the strand's yield stress of {fpy:g} {units.stress}; fse is "
            "the stress after all losses, about 0.6 fpu"
        )
    Es = validate.strength(spec["Es"], "Es", units) if "Es" in spec else None

    law = spec.get("law")
    with within("law"):
        if isinstance(law, str):
            law = one_of("law for strand", law, ("power", "bilinear"))
        elif law:
            law = _steel_law(law, fpy, Es)
    if isinstance(law, Law) and law.peak > 1.001 * fpu:
        raise InputError(f"law: it reaches {law.peak:g}, which is above fpu = {fpu:g}; end it there")
    return Steel(fy=fpy, Es=Es, law=law, fpu=fpu, fse=fse)


def _steel_law(law: Any, fy: float, Es: float | None) -> Law:
    if isinstance(law, Mapping):
        law = _law_from_table(law, fy, Es)
    if not isinstance(law, Law):
        raise InputError(
            f"it must be a table of strains and stresses, or of fu, eps_sh and eps_su; got {law!r:.60}"
        )
    law = checked(law.both_ways() if isinstance(law, TableLaw) else law)
    max_tension = -law.stress(np.linspace(law.breaks[0], 0, 200)).min()
    if not all(0.5 * fy < each < 2.5 * fy for each in (law.peak, max_tension)):
        raise InputError(
            f"it reaches {law.peak:g} and {-max_tension:g}, with a yield of {fy:g}; check its units and signs"
        )
    rises = np.diff(law.stress(np.array(law.breaks)))
    if rises.min(initial=0) < -0.2 * fy:
        raise InputError(
            "its stress falls after a peak, which a strength calculation cannot follow; end the law at its "
            "peak, and give moment_curvature `eps_su`"
        )
    return law


def _law_from_table(table: Mapping[str, Any], fy: float, Es: float | None) -> Law:
    if any(key in table for key in _TABLE):
        return TableLaw(**validate.table(table, "it", _TABLE, _TABLE))
    validate.table(table, "it", ("fy", "Es", "exponent", *_HARDENING), _HARDENING)
    given = {"fy": fy, "Es": Es, **table}
    return HardeningSteel(**{name: validate.number(value, name) for name, value in given.items()})


def to_mapping(material: Concrete | Steel) -> dict[str, Any]:
    """Its keys, as they are written in a file."""
    given = material._asdict()
    if isinstance(material.law, Law):
        given["law"] = material.law.to_dict()
    if given.get("fpu"):
        given["fpy"] = given.pop("fy")
    given |= {key: value.text for key, value in given.items() if isinstance(value, validate.Stated)}
    return {key: value for key, value in given.items() if value}
