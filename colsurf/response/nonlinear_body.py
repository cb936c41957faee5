"""A section as a `Body` with full stress-strain curves, and the strains at which it yields and fails."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from colsurf.arrays import arms_of
from colsurf.errors import InputError
from colsurf.makeup.assembly import STEEL_CRUSHING, bar_sets, regions_of
from colsurf.makeup.laws import concrete_law, steel_law
from colsurf.makeup.materials import Concrete, Steel
from colsurf.makeup.regions import Piece
from colsurf.materials import mander
from colsurf.materials.elastic import WithTension
from colsurf.materials.law import Law
from colsurf.materials.steel import HardeningSteel, Prestrained, caltrans
from colsurf.mechanics.body import Body, Gauge
from colsurf.mechanics.parts import BarSet, Region
from colsurf.response.bodies import Materials, kept
from colsurf.response.hoops import Core

UNBREAKABLE = 1.0  # the strain that ends a steel whose law and code give it none
_CONCRETE_YIELD = 0.002  # Priestley's mark of first yield, where no steel has yielded before
_SLIVER = 1e-9  # of a piece's area: what rounding leaves where the core's edge lies on the piece's own


class Curves(NamedTuple):
    """The choices that shape the non-linear laws."""

    core: Core | None = None
    tension: bool = False
    hardening: bool = False
    expected_concrete: float = 1.0  # factors on the specified strengths
    expected_steel: float = 1.0
    eps_cu: float | None = None
    eps_su: float | None = None
    spalling: float = mander.SPALLING
    creep: float = 0.0


class Nonlinear(NamedTuple):
    body: Body
    cracks: tuple[Gauge, ...]
    yields: tuple[Gauge, ...]
    laws: list[str]  # in words


class _Zone(NamedTuple):
    """One of the section's pieces or, where there are hoops, the core or the cover of a concrete one."""

    piece: Piece
    number: int  # of the section's piece
    role: str  # "steel", "concrete", "core" or "cover"


class _Curve(NamedTuple):
    law: Law
    eps_cu: float  # its strain limit in bending
    eps_c: float  # and in pure compression


@kept
def nonlinear_body(materials: Materials, curves: Curves) -> Nonlinear:
    zones = list(_zones(materials, curves.core))
    makeup = materials.makeup
    if curves.core:
        makeup = replace(makeup, pieces=tuple(zone.piece for zone in zones))
    by_zone = [_curve(materials, zone, curves) for zone in zones]
    regions = regions_of(makeup, [each.law for each in by_zone])
    sets = tuple(bar_sets(makeup, lambda steel: _steel_law(materials, steel, curves, is_bar=True)))

    ends = []
    yields = []
    laws = []
    for zone, curve, region in zip(zones, by_zone, regions, strict=True):
        if zone.role != "cover":  # the section does not fail when its cover spalls
            ends.append(_failure_of_zone(materials, zone, curve, region, curves))
        yields.append(_yield_of_zone(materials, zone, region, curves))
        laws.append(_zone_in_words(materials, zone, curve))
    for bars in sets:
        name = "strand" if makeup.fse[bars.index[0]] else "bars"
        ends.append(Gauge(name, -bars.arms / _rupture(materials, bars.law, curves)))
        yields.append(_yield_of_bars(materials, name, bars, curves))
        laws.append(_bars_in_words(name, bars.law))
    return Nonlinear(
        body=materials.body(regions, sets, ends=tuple(ends)),
        cracks=materials.cracking(),
        yields=tuple(yields),
        laws=list(dict.fromkeys(laws)),
    )


def _zones(materials: Materials, core: Core | None) -> Iterator[_Zone]:
    for number, piece in enumerate(materials.makeup.pieces):
        if core is None:
            yield _Zone(piece, number, "steel" if piece.is_steel else "concrete")
            continue
        if piece.is_steel:
            cuts = {"steel": piece.shape}
        else:
            cuts = {"core": piece.shape.intersection(core.shape), "cover": piece.shape.difference(core.shape)}
        for role, cut in cuts.items():
            solids = [each for each in shapely.get_parts(cut) if each.area > _SLIVER * piece.shape.area]
            if solids:
                yield _Zone(piece._replace(shape=shapely.MultiPolygon(solids)), number, role)


def _curve(materials: Materials, zone: _Zone, curves: Curves) -> _Curve:
    material = zone.piece.material
    if not isinstance(material, Concrete):
        law = _steel_law(materials, material, curves, is_bar=False)
        return _Curve(law, eps_cu=STEEL_CRUSHING, eps_c=STEEL_CRUSHING)

    rules = materials.by_piece[zone.number]
    stronger = curves.expected_concrete
    Ec = materials.moduli[zone.number] * stronger**0.5
    law = concrete_law(material, rules)
    eps_cu = rules.eps_cu
    eps_c = rules.eps_c or rules.eps_cu
    is_block = law.edge is not None  # a block is valid only at the ultimate strain
    if is_block or curves.core:
        law = mander.unconfined(material.fc * rules.cylinder * stronger, Ec, curves.spalling)
        if curves.core and zone.role == "core":
            law = mander.confined(law, curves.core.pressures)
            eps_cu = eps_c = curves.core.crushing(law.strength)
    else:
        law = law.scaled(stronger)
    if curves.eps_cu:
        eps_cu = eps_c = curves.eps_cu

    fct = materials.fct[zone.number]
    if curves.tension and fct:
        law = WithTension(law, Ec, fct * stronger**0.5)
    on_strain = 1 + curves.creep
    return _Curve(law.scaled(1, on_strain), eps_cu=eps_cu * on_strain, eps_c=eps_c * on_strain)


def _steel_law(materials: Materials, steel: Steel, curves: Curves, *, is_bar: bool) -> Law:
    makeup = materials.makeup
    law = steel_law(steel, materials.rules, makeup)
    stronger = curves.expected_steel
    if steel.fse:
        return law
    if isinstance(steel.law, Law):
        if stronger != 1:
            raise InputError("a steel with its own law has no expected strength; put that in the law")
        return law
    if curves.hardening and is_bar:
        largest = makeup.bars.diameter[makeup.bars.fy == steel.fy].max()
        return caltrans(law.peak * stronger, makeup.modulus(steel), largest * makeup.units.mm)
    return law.scaled(stronger, stronger)


def _rupture(materials: Materials, law: Law, curves: Curves) -> float:
    """The tensile strain of the section at which a steel breaks: the lowest that anything gives."""
    prestrain = law.prestrain if isinstance(law, Prestrained) else 0
    given = np.inf if curves.eps_su is None else curves.eps_su - prestrain
    if given <= 0:
        raise InputError(f"eps_su must exceed the strand's prestrain of {prestrain:.4f}")
    return min(law.rupture, given, materials.rules.eps_ud or UNBREAKABLE)


def _failure_of_zone(
    materials: Materials, zone: _Zone, curve: _Curve, region: Region, curves: Curves
) -> Gauge:
    arms = arms_of(region.hull)
    crushing = arms / curve.eps_cu
    if zone.role == "steel":
        breaking = -arms / _rupture(materials, region.law, curves)
        return Gauge("steel shape", np.vstack([crushing, breaking]))
    return Gauge(zone.role, crushing, squeezed=1 / curve.eps_c - 1 / curve.eps_cu)


def _yield_of_zone(materials: Materials, zone: _Zone, region: Region, curves: Curves) -> Gauge:
    arms = arms_of(region.hull)
    if zone.role != "steel":
        return Gauge("concrete", arms / _CONCRETE_YIELD)
    fy = zone.piece.material.strength * curves.expected_steel
    return Gauge("steel shape", -arms * materials.moduli[zone.number] / fy)


def _yield_of_bars(materials: Materials, name: str, bars: BarSet, curves: Curves) -> Gauge:
    """The gauge of the bars' yield in tension."""
    first = bars.index[0]
    fy = materials.makeup.bars.fy[first]
    Es = materials.makeup.bars.Es[first]
    fse = materials.makeup.fse[first]
    if not fse:
        fy = fy * curves.expected_steel * materials.rules.overstrength
    return Gauge(name, -bars.arms * Es / (fy - fse))


def _zone_in_words(materials: Materials, zone: _Zone, curve: _Curve) -> str:
    words = f"{zone.piece.name(materials.makeup.units)}: {curve.law.description}"
    if zone.role in ("core", "cover"):
        words = f"{zone.role} of {words}"
    if zone.role in ("core", "concrete"):
        words += f", up to a strain of {curve.eps_cu:.3g}"
    return words


def _bars_in_words(name: str, law: Law) -> str:
    if isinstance(law, HardeningSteel):
        return f"{name}: {law.description}, breaking at {law.rupture:.3g}"
    return f"{name}: {law.description}"
