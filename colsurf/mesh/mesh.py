"""Interpolation between the stored states: where rays from the origin cross the triangles that join them.

`walk` finds each ray's triangle. The weights of its corners then give the ratio, and the state there.

A mesh may span only a `Sector`. It then reflects each ray into that, and the angle that it finds back again.
"""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property

import numpy as np

from colsurf.arrays import Array, chunks, divide, mapped
from colsurf.mechanics.model import Model
from colsurf.mechanics.solver import Crossing
from colsurf.mechanics.states import DESIGN
from colsurf.mechanics.states import states as states_at
from colsurf.mesh.cell_bounds import Cells
from colsurf.mesh.grid import Grid, dot
from colsurf.mesh.walk import CHUNK, Walk
from colsurf.threads import one_thread


class Mesh:
    """`states` has the design forces, c, eps_t and phi over the grid."""

    def __init__(self, model: Model, grid: Grid, states: Mapping[str, Array]) -> None:
        self.model = model
        self.grid = grid
        self._states = states
        self.to_round = model.to_round @ model.from_user  # from the user's (P, Mx, My)
        phi = grid.at_ends(states["phi"])
        nodes = grid.at_ends(mapped(self.to_round, np.array([states[name] for name in DESIGN])))
        smooth = nodes / phi
        if model.steps:
            taken, eased = self._steps
            smooth -= grid.at_ends(mapped(model.to_round, taken))
            nodes += phi * grid.at_ends(mapped(model.to_round, eased))
        grid.sector.onto_mirrors(nodes)
        self.nodes = nodes.reshape(3, -1)
        self.cells = Cells(model, grid, nodes, smooth, phi)
        self.walk = Walk(self.cells)

    @cached_property
    def _steps(self) -> tuple[Array, Array]:
        """`Steps.on_grid` over the whole grid."""
        model = self.model
        c = self._states["c"]
        taken = np.zeros((3, *c.shape))
        eased = np.zeros((3, *c.shape))
        if model.steps:
            for part in model.batches(len(c)):
                planes = model.planes(self.grid.angle[part])
                taken[:, part], eased[:, part] = model.steps.on_grid(planes, self.grid.depth, c[part])
        return taken, eased

    @cached_property
    def forces(self) -> Array:
        """(P, Mx, My) at each node."""
        stored = np.array([self._states[name] for name in DESIGN])
        _, eased = self._steps
        forces = stored + self._states["phi"] * mapped(self.model.to_user, eased)
        return self.grid.at_ends(forces).reshape(3, -1)

    @property
    def whole(self) -> "Mesh":
        """The same mesh over the whole turn, for curves and pictures."""
        return self if self.grid.is_whole else self._whole_turn

    @cached_property
    def _whole_turn(self) -> "Mesh":
        grid, row, image = self.grid.whole_turn()
        states = {name: self._states[name][row] for name in (*DESIGN, "c", "eps_t", "phi")}
        out_of_sector = np.linalg.inv(self.grid.sector.maps @ self.to_round) @ self.to_round
        forces = out_of_sector[image] @ np.stack([states[name] for name in DESIGN], axis=1)
        states.update(zip(DESIGN, forces.swapaxes(0, 1), strict=True))
        return Mesh(self.model, grid, states)

    def rays(self, loads: Array) -> tuple[Array, Array]:
        """Non-zero loads (3, n) in the round space, as unit vectors and lengths."""
        rays = self.to_round @ loads
        length = np.sqrt(dot(rays, rays))
        return rays / length, length

    def cross(self, loads: Array, near: Array | None = None) -> tuple[Crossing, Array]:
        """Non-zero loads (3, n) over their capacities, with the interpolated states; and their cells."""
        rays, length = self.rays(loads)
        rays, image = self.grid.sector.reflect(rays)
        triangle, weights = self.walk.locate(rays, near)
        states = np.empty((5, len(length)))
        for part in chunks(len(length), CHUNK):
            states[:, part] = self.blend(self.walk.corners(triangle[part]), weights[:, part], image[part])
        crossing = Crossing.of(weights.sum(0) * length, states)
        if self.model.reduction.in_bending:
            self._use_true_phi(crossing, loads[0])
        return crossing, triangle % self.walk.cell_count

    def _use_true_phi(self, crossing: Crossing, P: Array) -> None:
        """A φ that goes by the axial force can drop like a cliff inside a cell, so it is not interpolated."""
        nominal = crossing.ratio * crossing.phi
        N = P / self.model.units.per_force / nominal
        for part in self.model.batches(len(P)):
            planes = self.model.planes(crossing.angle[part])
            crossing.phi[part] = self.model.phi(planes, crossing.eps_t[part, None], N[part, None])[:, 0]
        crossing.ratio[:] = nominal / crossing.phi

    def blend(self, nodes: Array, weights: Array, image: Array | int = 0) -> list[Array]:
        """Angle, depth, c, eps_t and phi between nodes (k, n), with weights of the same shape."""
        fractions = weights / weights.sum(0)
        blended = np.einsum("vkn,kn->vn", self._table.take(nodes, axis=1), fractions)
        angle, depth, bounded_c, bounded_eps_t, phi = blended
        c = np.tan(np.minimum(bounded_c, np.pi / 2)) * self.model.outline.size
        eps_t = divide(1, bounded_eps_t, np.inf) - 2 * self.model.pivots.eps_cu
        return [self.grid.sector.angles_in(angle, image), depth, c, eps_t, phi]

    @cached_property
    def _table(self) -> Array:
        """The state at each node. c and eps_t are infinite at the poles, so bounded forms are kept."""
        c, eps_t, phi = (self.grid.at_ends(self._states[name]) for name in ("c", "eps_t", "phi"))
        bounded_c = np.arctan(c / self.model.outline.size)
        bounded_eps_t = 1 / (eps_t + 2 * self.model.pivots.eps_cu)
        rows = np.broadcast_arrays(self.grid.ends[:, None], self.grid.depth, bounded_c, bounded_eps_t, phi)
        return np.stack(rows).reshape(5, -1)


@one_thread
def mesh_of(model: Model, grid: Grid, stored: Mapping[str, Array]) -> Mesh:
    """The mesh of `model.general`, from the model's own states over the whole turn."""
    grid, rows = grid.narrowed(model.symmetry)
    states = {name: values[rows] for name, values in stored.items()}
    if model.general is not model:
        states = _without_flat_faces(model, grid, states)
    return Mesh(model.general, grid, states)


def _without_flat_faces(model: Model, grid: Grid, states: dict[str, Array]) -> dict[str, Array]:
    """The states, with those at the few angles of flat faces computed again for `model.general`."""
    plane = model.planes(grid.angle).at(states["c"])
    has_full_stress = np.zeros(len(grid.angle), dtype=bool)
    for region, general in zip(model.regions, model.general.regions, strict=True):
        if region.law != general.law:
            has_full_stress |= np.any(region.share(plane) == 1, axis=1)
    flat = np.flatnonzero(has_full_stress)
    reduced = states_at(replace(model.general, unfactored=None), grid.angle[flat], states["c"][flat])
    changed = {name: states[name].copy() for name in reduced}
    for name, values in reduced.items():
        changed[name][flat] = values
    return changed
