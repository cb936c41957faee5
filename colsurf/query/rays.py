"""Capacities along loads' rays, interpolated or exact.

Every ray is first crossed with the mesh. The mesh's measured error then gives bounds on the exact ratio. With
`exact="auto"`, a load is solved on the section only if those bounds lie on both sides of 1.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from colsurf.arrays import Array, chunks
from colsurf.errors import InputError, warn
from colsurf.mechanics.faces import along_faces, flat_faces
from colsurf.mechanics.model import Model
from colsurf.mechanics.patches import Patches
from colsurf.mechanics.single.ray import radius_along
from colsurf.mechanics.solver import Crossing, solve
from colsurf.mesh.mesh import Mesh
from colsurf.threads import one_thread

Exact = bool | Literal["auto"]
AXIAL = np.array([[-1.0, 1], [0, 0], [0, 0]])  # pure tension and pure compression


def exactness(exact: object) -> Exact:
    if isinstance(exact, bool | np.bool_):
        return bool(exact)
    if exact != "auto":
        raise InputError(f'exact must be True, False or "auto", got {exact!r}')
    return "auto"


_SMALLEST = 1e-100  # a load outside these sizes would overflow or vanish when it is squared
_LARGEST = 1e100
_SOLVED_AT_ONCE = 50_000  # which bounds the memory


def _must_solve(low: ArrayLike, high: ArrayLike, on_cap: ArrayLike, exact: Exact) -> Array:
    """From the bounds on interpolated ratios. A ratio that is surely under `on_cap` does not matter."""
    is_settled = np.less(high, on_cap)
    if exact == "auto":
        is_settled = is_settled | np.less(high, 1) | np.greater(low, 1)
    return ~is_settled


def _put(arrays: Sequence[Array], which: Array, values: Sequence[Array]) -> None:
    for mine, theirs in zip(arrays, values, strict=True):
        mine[which] = theirs


class Capacity(NamedTuple):
    """Loads over their capacities on the capped surface, the capacity points, and the states there.

    On the cap, or another limit of the code's, there is no strain plane, so the state is that of the surface
    behind it.
    """

    ratio: Array
    P: Array
    Mx: Array
    My: Array
    angle: Array
    c: Array
    eps_t: Array
    phi: Array
    capped: Array
    exact: Array

    def put(self, which: Array, other: "Capacity") -> None:
        _put(self, which, other)

    def take(self, which: Array) -> "Capacity":
        return Capacity(*(array[which] for array in self))


@dataclass(frozen=True)
class Rays:
    """Queries of one model. `mesh` is of `model.general`, and errs by `band` away from folds and steps."""

    model: Model
    mesh: Mesh
    band: float

    @property
    def general(self) -> "Rays":
        """The same surface without the extra strength of flat faces; see `mechanics.faces`."""
        return Rays(self.mesh.model, self.mesh, self.band)

    @cached_property
    def on_the_axis(self) -> Crossing:
        """The crossings of the `AXIAL` loads, where every P–M curve ends."""
        crossing, _ = self.uncapped(AXIAL, True)
        return crossing

    def bounds(self, loads: Array) -> tuple[Crossing, Array, Array]:
        """Interpolated crossings, and a lower and an upper bound on their exact ratios."""
        cells = self.mesh.cells
        crossing, cell = self.mesh.cross(loads)
        margin = np.maximum(cells.step_error.take(cell), self.band / 2) + self.band / 2
        low = crossing.ratio * (1 - margin)
        high = crossing.ratio * (1 + margin)

        # At a fold, the weakest crossing can lie in any cell that the ray passes near.
        rays, length = self.mesh.rays(loads)
        folded, min_radius, max_radius = cells.folded(rays)
        low[folded] = length[folded] / max_radius
        high[folded] = length[folded] / min_radius
        return crossing, low, high

    @one_thread
    def uncapped(self, loads: Array, exact: Exact, on_cap: Array | float = 0.0) -> tuple[Crossing, Array]:
        """Crossings of non-zero loads, and which were solved. A ratio surely under `on_cap` is not solved."""
        if exact:
            crossing, low, high = self.bounds(loads)
            solved = _must_solve(low, high, on_cap, exact)
        else:
            crossing, _ = self.mesh.cross(loads)
            solved = np.zeros(loads.shape[1], dtype=bool)
        which = np.flatnonzero(solved)
        for part in chunks(len(which), _SOLVED_AT_ONCE):
            at = which[part]
            _put(crossing, at, self._solve(loads[:, at], crossing.angle[at], crossing.depth[at]))
        if flat_faces(self.model):
            at, found = along_faces(self.model, loads)
            _put(crossing, at, found)
            solved[at] = True
        return crossing, solved

    def _solve(self, loads: Array, angle: Array, depth: Array) -> Crossing:
        """From the interpolated angles and depths."""
        cells = self.mesh.cells
        rays, length = self.mesh.rays(loads)
        folded, _, _ = cells.folded(rays)
        unfolded = np.ones(len(length), dtype=bool)
        unfolded[folded] = False

        def cover(which: Array, strength: Array) -> Patches:
            patches = cells.cover(rays[:, which], strength * length[which], unfolded[which])
            return patches._replace(ray=which[patches.ray])

        found = solve(self.mesh.model, loads, cells.start(angle, depth), unfolded, cover)
        lost = np.isnan(found.ratio).sum()
        if lost:
            warn(
                f"the exact solution did not converge for {lost} loads; their results are NaN and do not pass"
            )
        return found

    def rough(self, loads: Array) -> Array:
        """Interpolated ratios of non-zero loads. Of several triangles on a ray, the nearest governs."""
        found = self.radial(loads, False).ratio
        rays, length = self.mesh.rays(loads)
        folded, _, _ = self.mesh.cells.folded(rays)
        if folded.size:  # a fold can reach across a mirror, so the sector is not enough
            _, weights = self.mesh.whole.walk.search(rays[:, folded])
            found[folded] = np.fmax(found[folded], weights.sum(0) * length[folded])
        return found

    def of_one(self, P: float, Mx: float, My: float, exact: Exact) -> float | None:
        """One load's ratio in plain floats, to spare NumPy's cost for each call. None if it needs more."""
        model = self.model
        mesh = self.mesh
        if model.general is not model or model.rule or model.reduction.in_bending:
            return None
        if not _SMALLEST < abs(P) + abs(Mx) + abs(My) < _LARGEST:
            return None
        p, x, y = (mesh.to_round @ (P, Mx, My)).tolist()
        length = math.hypot(p, x, y)
        ray = mesh.grid.sector.reflect_one((p / length, x / length, y / length))
        hit = mesh.walk.locate_one(ray)
        if hit is None or (exact and mesh.cells.may_fold(ray)):
            return None

        ratio = length / hit.radius
        on_cap = max(P / model.cap, P / model.floor)
        step_error = mesh.cells.step_error.item(hit.i * mesh.grid.shape[1] + hit.j)
        margin = max(step_error, self.band / 2) + self.band / 2
        if exact and _must_solve(ratio * (1 - margin), ratio * (1 + margin), on_cap, exact):
            radius = radius_along(model, ray, mesh.cells.guess(hit.i, hit.j, hit.s, hit.t))
            if radius is None:
                return None
            ratio = length / radius
        return float(max(ratio, on_cap))

    def radial(self, loads: Array, exact: Exact) -> Capacity:
        """Any loads (3, n). Zero has ratio 0, what is not finite has NaN, and neither has a state."""
        size = abs(loads).sum(0)
        no_direction = np.flatnonzero(~((size > _SMALLEST) & (size < _LARGEST)))
        if no_direction.size:  # a small moment stands in for each, and its results are replaced below
            loads = loads.copy()
            loads[:, no_direction] = np.array([[0], [1e-9], [0]])

        on_cap = self.model.limit_ratio(loads)
        crossing, solved = self.uncapped(loads, exact, on_cap)
        ratio = np.maximum(crossing.ratio, on_cap)
        capped = on_cap > crossing.ratio
        P, Mx, My = loads / ratio
        if no_direction.size:
            for array in (P, Mx, My, crossing.angle, crossing.c, crossing.eps_t, crossing.phi):
                array[no_direction] = np.nan
            sizes = size[no_direction]
            ratio[no_direction] = np.select([sizes < 1, np.isfinite(sizes)], [0, np.inf], np.nan)
        return Capacity(
            ratio=ratio,
            P=P,
            Mx=Mx,
            My=My,
            angle=crossing.angle,
            c=crossing.c,
            eps_t=crossing.eps_t,
            phi=crossing.phi,
            capped=capped,
            exact=solved | capped if exact is True else solved,
        )
