"""One state, set out like a hand calculation."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from colsurf.arrays import Array
from colsurf.materials.law import Plane
from colsurf.mechanics.model import Model
from colsurf.mechanics.parts import BarSet
from colsurf.mechanics.states import states
from colsurf.units import Units

if TYPE_CHECKING:
    import pandas as pd

_FORCES = ("force", "Mx", "My")
_BAR_COLUMNS = ["x", "y", "area", "depth", "strain", "stress", "displaced", *_FORCES]


@dataclass(frozen=True, eq=False, repr=False)
class Explanation:
    """The calculation of one design strength. Print it, or read its fields.

    Compression is positive. Stresses include any material factors, so the rows of `concrete` and `bars`
    add up to the design strength before φ. Points are in the section's own coordinates.
    """

    units: Units
    angle: float
    state: dict[str, float]  # the variables of Section.state
    block_depth: float  # of the stressed concrete
    block_area: float
    block_centroid: tuple[float, float]  # where the concrete's force acts
    concrete: dict[str, float]  # its mean stress, force, Mx and My
    bars: "pd.DataFrame"  # x, y, area, depth, strain, stress, displaced (a stress), force, Mx, My
    regions: "pd.DataFrame"  # for each material: its area, the depth of its stressed concrete, force, Mx, My
    axial_factor: float = 1.0  # where the code factors P apart from the moments: its factor over `phi`
    # Where a code draws a straight line from decompression to the squash load: the fraction of the way
    # along it, and P, Mx and My at its end.
    to_squash: tuple[float, ...] = ()

    def steps(self) -> list[tuple[str, str]]:
        """The calculation around the table of bars, as (heading, text)."""
        return [*self._steps_before_bars(), *self._steps_after_bars()]

    def _steps_before_bars(self) -> list[tuple[str, str]]:
        units = self.units
        state = self.state
        x, y = self.block_centroid
        axis = (
            f"angle {self.angle:.2f} deg, c = {state['c']:.2f} {units.length}, eps_t = {state['eps_t']:z.5f}"
        )
        block = (
            f"depth {self.block_depth:.2f} {units.length}, area {self.block_area:.1f} {units.area}, "
            f"mean stress {self.concrete['stress']:.3f} {units.stress}, acting at ({x:z.2f}, {y:z.2f})"
        )
        steps = [("Neutral axis", axis), ("Stressed concrete", block)]
        if len(self.regions) > 1:
            steps += [(name.capitalize(), self._row(each)) for name, each in self.regions.iterrows()]
        else:
            steps.append(("Concrete", self._row(self.concrete)))
        return steps

    def _steps_after_bars(self) -> list[tuple[str, str]]:
        state = self.state
        bars = self.bars.sum()
        total = self._row(self.regions.sum() + bars)
        steps = [("Bars", self._row(bars))]
        if self.to_squash:
            fraction, *squash = self.to_squash
            steps.append(("Sum, at decompression", total))
            steps.append(("Toward squash", f"{fraction:.4f} of the way to {self._forces(*squash)}"))
        else:
            steps.append(("Sum", total))

        phi = state["phi"]
        heading = f"Times phi = {phi:.3f}"
        if self.axial_factor != 1:
            heading = f"Times {phi * self.axial_factor:.3f} on P, {phi:.3f} on M"
        steps.append((heading, self._forces(state["Pr"], state["Mrx"], state["Mry"])))
        return steps

    def _forces(self, P: float, Mx: float, My: float) -> str:
        units = self.units
        return f"P = {P:z.2f} {units.force}, Mx = {Mx:z.2f} {units.moment}, My = {My:z.2f} {units.moment}"

    def _row(self, values: Any) -> str:
        return self._forces(values["force"], values["Mx"], values["My"])

    def __repr__(self) -> str:
        def lines_of(steps: list[tuple[str, str]]) -> list[str]:
            return [f"{heading + ':':<19} {text}" for heading, text in steps]

        lines = lines_of(self._steps_before_bars())
        if len(self.bars):
            formats = {"strain": "{:z.5f}".format}
            lines += ["", self.bars.to_string(float_format="{:z.2f}".format, formatters=formats), ""]
        lines += lines_of(self._steps_after_bars())
        return "\n".join(lines)


_UNBOUNDED = 1e4  # a strain this large stands for the infinite one of pure tension


def explain(model: Model, angle: float, c: float, names: list[str], is_effective: Array) -> Explanation:
    """`names` are those of the model's regions, and `is_effective` says which of them carry stress."""
    import pandas as pd

    angles = np.array([angle])
    cs = np.array([[c]])
    planes = model.planes(angles)
    plane = planes.at(cs)
    state = {name: value.item() for name, value in states(model, angles, cs).items()}
    by_region = np.array([region.forces(plane).ravel() for region in model.regions])

    concretes = [k for k, region in enumerate(model.regions) if is_effective[k] and not region.is_steel]
    depths = np.zeros(len(model.regions))  # of the stressed concrete
    area = 0.0
    for k in concretes:
        region = model.regions[k]
        depth = np.clip((region.law.edge or 1) * plane.c, 0, planes.h)
        depths[k] = depth.item()
        area += region.area_within(plane, depth).item()

    concrete = by_region[concretes].sum(0)
    arm = concrete[1:] / concrete[0] if concrete[0] > 0 else np.nan
    x, y = model.outline.centroid + arm
    totals = dict(zip(_FORCES, (model.to_user @ concrete).tolist(), strict=True))
    totals["stress"] = float(concrete[0] / area) if area > 0 else 0.0

    regions = pd.DataFrame(by_region @ model.to_user.T, index=names, columns=list(_FORCES))
    regions.insert(0, "depth", depths)
    regions.insert(0, "area", [region.outline.area for region in model.regions])

    if model.bars:
        bars = pd.concat([_bar_rows(model, each, plane) for each in model.bars]).sort_index()
    else:
        bars = pd.DataFrame(columns=_BAR_COLUMNS, dtype=float)

    in_compression, in_tension = model.reduction.axial
    return Explanation(
        units=model.units,
        angle=angle,
        state=state,
        block_depth=float(depths.max()),
        block_area=area,
        block_centroid=(float(x), float(y)),
        concrete=totals,
        bars=bars,
        regions=regions,
        axial_factor=in_compression if state["Pr"] > 0 else in_tension,
        to_squash=_to_squash(model, plane),
    )


def _bar_rows(model: Model, bars: BarSet, plane: Plane) -> "pd.DataFrame":
    import pandas as pd

    x, y = (bars.arms[:, 1:] + model.outline.centroid).T
    strain = plane.strains(bars.arms).ravel()
    stress = bars.law.stress_at(plane, bars.arms).ravel()
    displaced = np.zeros(len(strain))
    if model.displaced:
        host = model.regions[bars.host]
        displaced = np.ravel(host.share(plane) * model.displaced_by(bars, plane))
    force, Mx, My = model.to_user @ (bars.moments * (stress - displaced))
    columns = {
        "x": x,
        "y": y,
        "area": bars.area,
        "depth": plane.depths(bars.arms).ravel(),
        "strain": np.where(abs(strain) < _UNBOUNDED, strain, -np.inf),
        "stress": stress,
        "displaced": displaced,
        "force": force,
        "Mx": Mx,
        "My": My,
    }
    return pd.DataFrame(columns, pd.Index(bars.index + 1, name="bar"))


def _to_squash(model: Model, plane: Plane) -> tuple[float, ...]:
    if plane.squashed is None or not plane.squashed.item():
        return ()
    squash = model.to_user @ model.squash_forces.sum(0)
    return plane.squashed.item(), *squash.tolist()
