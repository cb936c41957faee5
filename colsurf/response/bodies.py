"""A section as a `Body`: elastic, or with curves and the strains that end them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
import shapely

from colsurf.arrays import Array, arms_of
from colsurf.codes.aci.strength import rupture_modulus
from colsurf.codes.rules import Rules
from colsurf.errors import InputError
from colsurf.makeup.assembly import STEEL_CRUSHING, bar_sets, regions_of
from colsurf.makeup.laws import concrete_law, steel_law
from colsurf.makeup.makeup import Makeup
from colsurf.makeup.materials import Concrete, Steel
from colsurf.materials import mander
from colsurf.materials.elastic import Elastic, WithTension
from colsurf.materials.law import Law
from colsurf.materials.steel import HardeningSteel, Prestrained, caltrans
from colsurf.mechanics.body import Body, Gauge
from colsurf.mechanics.model import Model
from colsurf.mechanics.parts import BarSet, Region
from colsurf.response.hoops import Core

UNBREAKABLE = 1.0  # the strain that ends a steel whose law and code give it none
_CONCRETE_YIELD = 0.002  # Priestley's mark of first yield, where no steel has yielded before


_kept = lru_cache(maxsize=16)  # making a body costs as much as several solves


class Curves(NamedTuple):
    """The choices that shape the non-linear laws."""

    core: Core | None = None
    tension: bool = False
    hardening: bool = False
    expected: tuple[float, float] = (1.0, 1.0)  # factors on the concrete and on the steel
    eps_cu: float | None = None
    eps_su: float | None = None
    spalling: float = mander.SPALLING
    creep: float = 0.0


class Nonlinear(NamedTuple):
    body: Body
    cracks: tuple[Gauge, ...]
    yields: tuple[Gauge, ...]
    laws: list[str]  # in words


@dataclass(frozen=True, eq=False)
class Materials:
    """What is needed of a section. `by_piece` and `moduli` go with `makeup.pieces`."""

    makeup: Makeup
    model: Model
    rules: Rules
    by_piece: Sequence[Rules]
    moduli: Array

    @cached_property
    def fct(self) -> Array:
        """By piece. A code that gives none has ACI's modulus of rupture."""
        usual = [rupture_modulus(fc, self.makeup.units.is_us) for fc in self.makeup.strengths]
        return np.array(
            [each if its.fct is None else its.fct for each, its in zip(usual, self.by_piece, strict=True)]
        )

    @_kept
    def elastic(self, *, cracks: bool, creep: float = 0.0) -> Body:
        makeup = self.makeup

        def of_steel(steel: Steel) -> Law:
            Es = makeup.modulus(steel)
            return Prestrained(Elastic(Es), steel.fse / Es) if steel.fse else Elastic(Es)

        laws = [
            Elastic(E, cracks and not is_steel)
            for E, is_steel in zip(self._crept(creep), makeup.is_steel, strict=True)
        ]
        return self._body(regions_of(makeup, laws), tuple(bar_sets(makeup, of_steel)))

    def cracking(self, creep: float = 0.0) -> tuple[Gauge, ...]:
        strains = self.fct / self._crept(creep)
        pairs = zip(self.model.regions, strains, strict=True)
        return tuple(
            Gauge("concrete", -arms_of(each.hull) / max(strain, 1e-12))
            for each, strain in pairs
            if not each.is_steel
        )

    def shortening(self, creep: float = 0.0) -> Array:
        """By bar: the strain of the concrete round a strand when the strand is at fse, with no load."""
        makeup = self.makeup
        arms = arms_of(self.makeup.xy)
        weigh = makeup.net if self.model.displaced else makeup.moments
        stiffness = weigh(self._crept(creep), makeup.bars.Es * (makeup.fse == 0))
        return arms @ np.linalg.solve(stiffness, (makeup.fse * makeup.bars.area) @ arms) * (makeup.fse > 0)

    @_kept
    def nonlinear(self, curves: Curves) -> Nonlinear:
        makeup, origins = self._split(curves.core)
        laws, limits = zip(*(self._law(k, curves, is_core) for k, is_core in origins), strict=True)
        regions = regions_of(makeup, laws)
        sets = tuple(bar_sets(makeup, lambda steel: self._steel(steel, curves, is_bar=True)))
        ends = []
        yields = []
        for region, (k, is_core), (eps_cu, eps_c) in zip(regions, origins, limits, strict=True):
            arms = arms_of(region.hull)
            material = self.makeup.pieces[k].material
            if isinstance(material, Steel):
                ends.append(
                    Gauge(
                        "steel shape", np.vstack([arms / eps_cu, -arms / self._rupture(region.law, curves)])
                    )
                )
                yields.append(
                    Gauge("steel shape", -arms * self.moduli[k] / (material.fy * curves.expected[1]))
                )
                continue
            yields.append(Gauge("concrete", arms / _CONCRETE_YIELD))
            if is_core or not curves.core:
                ends.append(Gauge("core" if is_core else "concrete", arms / eps_cu, 1 / eps_c - 1 / eps_cu))
        for breaking, yielding in (self._gauges(each, curves) for each in sets):
            ends.append(breaking)
            yields.append(yielding)
        body = replace(self._body(regions, sets), ends=tuple(ends))
        return Nonlinear(
            body=body,
            cracks=self.cracking(),
            yields=tuple(yields),
            laws=list(dict.fromkeys(self._words(makeup, body, origins, limits))),
        )

    def _body(self, regions: tuple[Region, ...], sets: tuple[BarSet, ...]) -> Body:
        makeup = self.makeup
        strength = float(makeup.strengths @ [each.area for each in makeup.outlines])
        return Body(
            outline=makeup.outline,
            regions=regions,
            bars=sets,
            displaces=bool(self.model.displaced),
            stretch=np.zeros(len(makeup.xy)),
            strength=strength,
        )

    def _crept(self, creep: float) -> Array:
        return self.moduli / (1 + creep * ~self.makeup.is_steel)

    def _split(self, core: Core | None) -> tuple[Makeup, list[tuple[int, bool]]]:
        """With each concrete cut into core and cover, and for each new piece its old one and which it is."""
        if core is None:
            return self.makeup, [(k, False) for k in range(len(self.makeup.pieces))]
        parts = {}
        for k, piece in enumerate(self.makeup.pieces):
            cuts = {True: piece.shape.intersection(core.shape), False: piece.shape.difference(core.shape)}
            for is_core, cut in ({False: piece.shape} if piece.is_steel else cuts).items():
                if solids := [each for each in shapely.get_parts(cut) if each.area > 1e-9 * piece.shape.area]:
                    parts[k, is_core] = piece._replace(shape=shapely.MultiPolygon(solids))
        return replace(self.makeup, pieces=tuple(parts.values())), list(parts)

    def _law(self, k: int, curves: Curves, is_core: bool) -> tuple[Law, tuple[float, float]]:
        """A piece's, with its strain limits in bending and in pure compression."""
        material = self.makeup.pieces[k].material
        rules = self.by_piece[k]
        more = curves.expected[0]
        if not isinstance(material, Concrete):
            return self._steel(material, curves, is_bar=False), (STEEL_CRUSHING, STEEL_CRUSHING)
        law = concrete_law(material, rules)
        Ec = self.moduli[k] * more**0.5
        limits = rules.eps_cu, rules.eps_c or rules.eps_cu
        if law.edge is None and not curves.core:
            law = law.scaled(more)
        else:
            law = mander.unconfined(material.fc * rules.cylinder * more, Ec, curves.spalling)
            if curves.core and is_core:
                law = mander.confined(law, curves.core.pressures)
                limits = (curves.core.crushing(law.strength),) * 2
        limits = (curves.eps_cu,) * 2 if curves.eps_cu else limits
        if curves.tension and self.fct[k]:
            law = WithTension(law, Ec, self.fct[k] * more**0.5)
        longer = 1 + curves.creep
        return law.scaled(1, longer), (limits[0] * longer, limits[1] * longer)

    def _steel(self, steel: Steel, curves: Curves, *, is_bar: bool) -> Law:
        law = steel_law(steel, self.rules, self.makeup)
        more = curves.expected[1]
        if steel.fse or isinstance(steel.law, Law):
            if more != 1 and not steel.fse:
                raise InputError("a steel with its own law has no expected strength; put that in the law")
            return law
        if curves.hardening and is_bar:
            largest = self.makeup.bars.diameter[self.makeup.bars.fy == steel.fy].max()
            return caltrans(law.peak * more, self.makeup.modulus(steel), largest * self.makeup.units.mm)
        return law.scaled(more, more)

    def _rupture(self, law: Law, curves: Curves) -> float:
        prestrain = law.prestrain if isinstance(law, Prestrained) else 0
        given = np.inf if curves.eps_su is None else curves.eps_su - prestrain
        if given <= 0:
            raise InputError(f"eps_su must exceed the strand's prestrain of {prestrain:.4f}")
        return min(law.rupture, given, self.rules.eps_ud or UNBREAKABLE)

    def _gauges(self, bars: BarSet, curves: Curves) -> tuple[Gauge, Gauge]:
        """For breaking and for yielding, in tension."""
        k = bars.index[0]
        given = self.makeup.bars
        fse = self.makeup.fse[k]
        name, fy = (
            ("strand", given.fy[k])
            if fse
            else ("bars", given.fy[k] * curves.expected[1] * self.rules.overstrength)
        )
        return Gauge(name, -bars.arms / self._rupture(bars.law, curves)), Gauge(
            name, -bars.arms * given.Es[k] / (fy - fse)
        )

    def _words(
        self,
        makeup: Makeup,
        body: Body,
        origins: list[tuple[int, bool]],
        limits: Sequence[tuple[float, float]],
    ) -> Iterator[str]:
        has_core = any(is_core for _, is_core in origins)
        for piece, region, (_, is_core), (eps_cu, _) in zip(
            makeup.pieces, body.regions, origins, limits, strict=True
        ):
            is_cover = has_core and not (is_core or piece.is_steel)
            name = "core of " * is_core + "cover of " * is_cover + piece.name(makeup.units)
            yield f"{name}: {region.law.description}" + f", up to a strain of {eps_cu:.3g}" * (
                not (is_cover or piece.is_steel)
            )
        for bars in body.bars:
            breaks = f", breaking at {bars.law.rupture:.3g}" * isinstance(bars.law, HardeningSteel)
            yield f"{'strand' if makeup.fse[bars.index[0]] else 'bars'}: {bars.law.description}{breaks}"
