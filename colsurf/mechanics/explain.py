"""One state, set out like a hand calculation."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from colsurf.arrays import Array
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
    """The working behind a design strength. Print it, or read its fields.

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
    # Past decompression, where a code draws a line from there: the share of the way, and P, Mx and My at
    # its end.
    to_squash: tuple[float, ...] = ()

    def steps(self) -> list[tuple[str, str]]:
        """The calculation around the table of bars, as (heading, working)."""
        u = self.units
        s = self.state
        concrete = self.concrete
        bars = self.bars.sum()
        x, y = self.block_centroid

        def forces(P: float, Mx: float, My: float) -> str:
            return f"P = {P:z.2f} {u.force}, Mx = {Mx:z.2f} {u.moment}, My = {My:z.2f} {u.moment}"

        def row(values: Any) -> str:
            return forces(*(values[key] for key in _FORCES))

        several = len(self.regions) > 1
        parts = (
            [(name.capitalize(), row(each)) for name, each in self.regions.iterrows()]
            if several
            else [("Concrete", row(concrete))]
        )
        factors = f"{s['phi'] * self.axial_factor:.3f} on P, {s['phi']:.3f} on M"
        return [
            (
                "Neutral axis",
                f"angle {self.angle:.2f} deg, c = {s['c']:.2f} {u.length}, eps_t = {s['eps_t']:z.5f}",
            ),
            (
                "Stressed concrete",
                f"depth {self.block_depth:.2f} {u.length}, area {self.block_area:.1f} {u.area}, mean stress "
                f"{concrete['stress']:.3f} {u.stress}, acting at ({x:z.2f}, {y:z.2f})",
            ),
            *parts,
            ("Bars", row(bars)),
            ("Sum, at decompression" if self.to_squash else "Sum", row(self.regions.sum() + bars)),
            *(
                [("Toward squash", f"{self.to_squash[0]:.4f} of the way to {forces(*self.to_squash[1:])}")]
                if self.to_squash
                else []
            ),
            (
                f"Times {factors}" if self.axial_factor != 1 else f"Times phi = {s['phi']:.3f}",
                forces(s["Pr"], s["Mrx"], s["Mry"]),
            ),
        ]

    def __repr__(self) -> str:
        lines = [f"{heading + ':':<19} {working}" for heading, working in self.steps()]
        table = self.bars.to_string(float_format="{:z.2f}".format, formatters={"strain": "{:z.5f}".format})
        after = -3 - bool(self.to_squash)
        return "\n".join([*lines[:after], *["", table, ""] * bool(len(self.bars)), *lines[after:]])


def explain(model: Model, angle: float, c: float, names: list[str], counts: Array) -> Explanation:
    """`names` are those of the model's regions, and `counts` says which of them the code counts on."""
    import pandas as pd

    angles = np.array([angle])
    cs = np.array([[c]])
    centroid = model.outline.centroid
    planes = model.planes(angles)
    plane = planes.at(cs)
    each = np.array([region.forces(plane).ravel() for region in model.regions])
    concretes = [k for k, region in enumerate(model.regions) if counts[k] and not region.is_steel]
    concrete = each[concretes].sum(0)
    depths = {k: np.clip((model.regions[k].law.edge or 1) * plane.c, 0, planes.h) for k in concretes}
    area = sum(model.regions[k].area_within(plane, depth).item() for k, depth in depths.items())
    depth = np.max(list(depths.values()))
    x, y = centroid + (concrete[1:] / concrete[0] if concrete[0] > 0 else np.nan)

    def rows(bars: BarSet) -> pd.DataFrame:
        host = model.regions[bars.host]
        strain = plane.strains(bars.arms).ravel()
        stress = bars.law.stress_at(plane, bars.arms).ravel()
        displaced = np.zeros(len(strain))
        if model.displaced:
            displaced = np.ravel(host.share(plane) * model.displaced_by(bars, plane))
        columns = {
            **dict(zip("xy", (bars.arms[:, 1:] + centroid).T, strict=True)),
            "area": bars.area,
            "depth": plane.depths(bars.arms).ravel(),
            "strain": np.where(abs(strain) < 1e4, strain, -np.inf),
            "stress": stress,
            "displaced": displaced,
            **dict(
                zip(("force", "Mx", "My"), model.to_user @ (bars.moments * (stress - displaced)), strict=True)
            ),
        }
        return pd.DataFrame(columns, pd.Index(bars.index + 1, name="bar"))

    table = (
        pd.concat(map(rows, model.bars)).sort_index()
        if model.bars
        else pd.DataFrame(columns=_BAR_COLUMNS, dtype=float)
    )
    regions = pd.DataFrame(each @ model.to_user.T, names, list(_FORCES))
    regions.insert(0, "depth", [depths[k].item() if k in depths else 0.0 for k in range(len(names))])
    regions.insert(0, "area", [region.outline.area for region in model.regions])
    totals = dict(zip(("force", "Mx", "My"), (model.to_user @ concrete).tolist(), strict=True))
    totals["stress"] = float(concrete[0] / area) if area > 0 else 0.0
    state = {name: value.item() for name, value in states(model, angles, cs).items()}
    axial = model.reduction.axial[0 if state["Pr"] > 0 else 1]
    share = 0.0 if plane.squashed is None else plane.squashed.item()
    to_squash = (share, *(model.to_user @ model.squash_forces.sum(0)).tolist()) if share else ()
    return Explanation(
        units=model.units,
        angle=angle,
        state=state,
        block_depth=depth.item(),
        block_area=area,
        block_centroid=(float(x), float(y)),
        concrete=totals,
        bars=table,
        regions=regions,
        axial_factor=axial,
        to_squash=to_squash,
    )
