"""A section as a `Body`, for analyses below its strength. This module makes the elastic one."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from colsurf.arrays import Array, arms_of
from colsurf.codes.aci.strength import rupture_modulus
from colsurf.codes.rules import Rules
from colsurf.makeup.assembly import bar_sets, regions_of
from colsurf.makeup.makeup import Makeup
from colsurf.makeup.materials import Steel
from colsurf.materials.elastic import Elastic
from colsurf.materials.law import Law
from colsurf.materials.steel import Prestrained
from colsurf.mechanics.body import Body, Gauge
from colsurf.mechanics.model import Model
from colsurf.mechanics.parts import BarSet, Region

kept = lru_cache(maxsize=16)  # making a body costs as much as several solves


@dataclass(frozen=True, eq=False)
class Materials:
    """What these analyses need of a section. `by_piece` and `moduli` go with `makeup.pieces`."""

    makeup: Makeup
    model: Model
    rules: Rules
    by_piece: Sequence[Rules]
    moduli: Array

    @cached_property
    def fct(self) -> Array:
        """The cracking stress, by piece. A code that gives none has ACI's modulus of rupture."""
        found = []
        for fc, rules in zip(self.makeup.strengths, self.by_piece, strict=True):
            found.append(rupture_modulus(fc, self.makeup.units.is_us) if rules.fct is None else rules.fct)
        return np.array(found)

    @kept
    def elastic(self, *, cracks: bool, creep: float = 0.0) -> Body:
        makeup = self.makeup

        def of_steel(steel: Steel) -> Law:
            Es = makeup.modulus(steel)
            return Prestrained(Elastic(Es), steel.fse / Es) if steel.fse else Elastic(Es)

        laws = [
            Elastic(E, cracks=cracks and not is_steel)
            for E, is_steel in zip(self._effective_moduli(creep), makeup.is_steel, strict=True)
        ]
        return self.body(regions_of(makeup, laws), tuple(bar_sets(makeup, of_steel)))

    def cracking(self, creep: float = 0.0) -> tuple[Gauge, ...]:
        """For each concrete, a gauge that reads 1 when it cracks."""
        strains = self.fct / self._effective_moduli(creep)
        gauges = []
        for region, strain in zip(self.model.regions, strains, strict=True):
            if not region.is_steel:
                gauges.append(Gauge("concrete", -arms_of(region.hull) / max(strain, 1e-12)))
        return tuple(gauges)

    def shortening(self, creep: float = 0.0) -> Array:
        """By bar: the strain of the concrete around a strand when the strand is at fse, with no load."""
        makeup = self.makeup
        arms = arms_of(makeup.xy)
        is_strand = makeup.fse > 0
        bar_moduli = np.where(is_strand, 0, makeup.bars.Es)
        if self.model.displaced:
            stiffness = makeup.net(self._effective_moduli(creep), bar_moduli)
        else:
            stiffness = makeup.moments(self._effective_moduli(creep), bar_moduli)
        prestress = (makeup.fse * makeup.bars.area) @ arms
        plane = np.linalg.solve(stiffness, prestress)
        return np.where(is_strand, arms @ plane, 0)

    def body(
        self, regions: tuple[Region, ...], bars: tuple[BarSet, ...], ends: tuple[Gauge, ...] = ()
    ) -> Body:
        makeup = self.makeup
        return Body(
            outline=makeup.outline,
            regions=regions,
            bars=bars,
            displaces=bool(self.model.displaced),
            stretch=np.zeros(len(makeup.xy)),
            strength=float(makeup.strengths @ [each.area for each in makeup.outlines]),
            ends=ends,
        )

    def _effective_moduli(self, creep: float) -> Array:
        return np.where(self.makeup.is_steel, self.moduli, self.moduli / (1 + creep))
