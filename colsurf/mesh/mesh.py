"""Where rays from the origin cross the triangles between the stored states.

The surface is not convex, so no hull is taken. The plain way is to try every cell whose box holds the ray.
Most rays are found sooner, by a few leaps from a nearby triangle. For many rays that comes from a table of
starts, and for a few from a comparison with some landmarks. Each table is made when it is first needed.

A mesh may span only a `Sector`. It then reflects each ray into that, and the angle that it finds back again.
"""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from colsurf.arrays import Array, Vector, chunks, divide, mapped
from colsurf.mechanics.model import Model
from colsurf.mechanics.solver import Crossing
from colsurf.mechanics.states import DESIGN
from colsurf.mechanics.states import states as states_at
from colsurf.mesh import directions
from colsurf.mesh.cell_bounds import Cells
from colsurf.mesh.grid import Grid, dot, unit
from colsurf.mesh.triangles import CORNER_I, CORNER_J, FROM_MIDDLE, SLACK, triangulate

_FLAT = 1e-9  # in a triangle that spans less than this, seen from the origin, rounding spoils the weights
# The longest leap in each turn, in cells. It halves, so that a ray cannot leap to and fro over a kink.
_LEAPS = (8, 8, 4, 2, 1, 1, 1, 1, 1, 1)
_LANDMARKS = 5000  # at most; a ray is compared with so many in the time of one leap
_FEW_RAYS = 400  # for more than this, a table of starts costs less than those comparisons
_CHUNK = 12_000  # rays at a time, to stay in the processor's cache


class Hit(NamedTuple):
    """Where one ray crosses the mesh."""

    radius: float
    i: int  # the cell
    j: int
    s: float  # how far across it, from 0 to 1: in angle, and in depth
    t: float


class Mesh:
    """Interpolation in `states`, which hold the design forces, c, eps_t and phi over the grid."""

    def __init__(self, model: Model, grid: Grid, states: Mapping[str, Array]) -> None:
        self.model = model
        self.grid = grid
        self._states = states
        self.to_round = model.to_round @ model.from_user
        phi = grid.at_ends(states["phi"])
        nodes = grid.at_ends(mapped(self.to_round, np.array([states[name] for name in DESIGN])))
        smooth = nodes / phi
        if model.steps:
            taken, eased = self._steps
            smooth -= grid.at_ends(mapped(model.to_round, taken))
            nodes += phi * grid.at_ends(mapped(model.to_round, eased))
        grid.sector.onto_mirrors(nodes)
        self.nodes = nodes.reshape(3, -1)
        self.triangles = triangulate(nodes)
        self._count = len(self.triangles.volume) // 2  # of cells
        self.cells = Cells(model, grid, nodes, smooth, phi)

    @cached_property
    def _steps(self) -> Array:
        model = self.model
        c = self._states["c"]
        found = np.zeros((2, 3, *c.shape))
        for part in model.batches(len(c)) if model.steps else ():
            found[:, :, part] = model.steps.on_grid(
                model.planes(self.grid.angle[part]), self.grid.depth, c[part]
            )
        return found

    @cached_property
    def forces(self) -> Array:
        """(P, Mx, My) at each node."""
        stored = np.array([self._states[name] for name in DESIGN])
        eased = self._states["phi"] * mapped(self.model.to_user, self._steps[1])
        return self.grid.at_ends(stored + eased).reshape(3, -1)

    @property
    def whole(self) -> "Mesh":
        """The same over the whole turn, for curves and pictures."""
        return self if self.grid.is_whole else self._whole_turn

    @cached_property
    def _whole_turn(self) -> "Mesh":
        grid, row, image = self.grid.whole_turn()
        states = {name: self._states[name][row] for name in (*DESIGN, "c", "eps_t", "phi")}
        maps = np.linalg.inv(self.grid.sector.maps @ self.to_round) @ self.to_round
        forces = maps[image] @ np.stack([states[name] for name in DESIGN], axis=1)
        states.update(zip(DESIGN, forces.swapaxes(0, 1), strict=True))
        return Mesh(self.model, grid, states)

    def corners(self, triangle: Array) -> Array:
        """Node numbers, (3, n)."""
        m = len(self.grid.depth)
        cell = triangle % self._count
        return (
            cell
            + cell // (m - 1)
            + (CORNER_I * m + CORNER_J).take(self.triangles.kind.take(triangle), axis=1)
        )

    def rays(self, loads: Array) -> tuple[Array, Array]:
        """Non-zero loads (3, n) in the round space, as unit vectors and lengths."""
        rays = self.to_round @ loads
        length = np.sqrt(dot(rays, rays))
        return rays / length, length

    def cross(self, loads: Array, near: Array | None = None) -> tuple[Crossing, Array]:
        """Non-zero loads (3, n) over their capacities, with the interpolated states; and their cells."""
        rays, length = self.rays(loads)
        rays, image = self.grid.sector.reflect(rays)
        triangle, weights = self.locate(rays, near)
        states = np.empty((5, len(length)))
        for part in chunks(len(length), _CHUNK):
            states[:, part] = self.blend(self.corners(triangle[part]), weights[:, part], image[part])
        crossing = Crossing(weights.sum(0) * length, *states)
        if self.model.reduction.in_bending:
            self._true_phi(crossing, loads[0])
        return crossing, triangle % self._count

    def _true_phi(self, crossing: Crossing, P: Array) -> None:
        """A φ that goes by the axial force can drop like a cliff inside a cell, so it is not interpolated."""
        nominal = crossing.ratio * crossing.phi
        N = P / self.model.units.per_force / nominal
        for part in self.model.batches(len(P)):
            planes = self.model.planes(crossing.angle[part])
            crossing.phi[part] = self.model.phi(planes, crossing.eps_t[part, None], N[part, None])[:, 0]
        crossing.ratio[:] = nominal / crossing.phi

    def blend(self, nodes: Array, weights: Array, image: Array | int = 0) -> list[Array]:
        """Angle, depth, c, eps_t and phi between nodes (k, n), with weights of the same shape."""
        shares = weights / weights.sum(0)
        angle, depth, c, eps_t, phi = np.einsum("vkn,kn->vn", self._table.take(nodes, axis=1), shares)
        c = np.tan(np.minimum(c, np.pi / 2)) * self.model.outline.size
        eps_t = divide(1, eps_t, np.inf) - 2 * self.model.pivots.eps_cu
        return [self.grid.sector.angles_in(angle, image), depth, c, eps_t, phi]

    @cached_property
    def _table(self) -> Array:
        """The state at each node. c and eps_t reach infinity at the poles, so they are held bounded."""
        c, eps_t, phi = (self.grid.at_ends(self._states[name]) for name in ("c", "eps_t", "phi"))
        bounded = np.arctan(c / self.model.outline.size), 1 / (eps_t + 2 * self.model.pivots.eps_cu)
        return np.stack(np.broadcast_arrays(self.grid.ends[:, None], self.grid.depth, *bounded, phi)).reshape(
            5, -1
        )

    @cached_property
    def _starts(self) -> Array:
        """A triangle for each bin of directions, from points scattered over the triangles by their size."""
        volume = self.triangles.volume.clip(0)
        counted = np.cumsum(volume * (min(40_000, 2 * len(volume)) / volume.sum())).astype(np.intp)
        scattered = np.repeat(np.arange(len(volume), dtype=np.int32), np.diff(counted, prepend=0))
        a, b, c = (self.nodes.take(k, axis=1) for k in self.corners(scattered))
        u, v = np.modf(np.arange(len(scattered)) * [[0.754878], [0.569840]])[0]  # strides that never repeat
        low = np.minimum(u, v)
        high = np.maximum(u, v)
        return directions.nearest(unit(a * low + b * (high - low) + c * (1 - high)), scattered)

    def _nearest(self, rays: Array) -> Array:
        """For a few rays, the landmark that lies most nearly their way."""
        landmarks, ways = self._landmarks
        return landmarks.take((rays.T.astype(np.float32) @ ways.T).argmax(1))

    @cached_property
    def _landmarks(self) -> tuple[Array, Array]:
        """Triangles spread over the grid, none of them collapsed; and their directions (k, 3)."""
        n, m = self.grid.shape
        stride = math.ceil(math.sqrt(self._count / _LANDMARKS))
        i, j = np.ix_(np.arange(0, n, stride), np.arange(0, m, stride))
        middles = self.cells.nodes[:, i, j] + self.cells.nodes[:, i + 1, j + 1]
        cell = (i * m + j).astype(np.int32)
        is_sound = self.triangles.volume.take(cell) > _FLAT
        return cell[is_sound], np.asfortranarray(unit(middles[:, is_sound]).T, np.float32)

    def locate(self, rays: Array, near: Array | None = None) -> tuple[Array, Array]:
        """For unit vectors (3, n) in the sector: a triangle, and the weights (3, n) of its corners.

        Each ray is the sum of those corners by their weights. `near` may give a triangle to start from.
        """
        n = rays.shape[1]
        triangle = np.empty(n, np.int32)
        weights = np.empty((3, n))
        if near is None and n < _FEW_RAYS:
            near = self._nearest(rays)

        def visit(at: Array | slice, here: Array, going: Array) -> tuple[Array, Array, Array, Array]:
            """Record where the rays are, and give back those that are outside their triangles."""
            w, volume = self.triangles.weights(here, going)
            triangle[at] = here
            weights[:, at] = w / np.maximum(volume, _FLAT)
            out = np.flatnonzero((np.minimum(np.minimum(w[0], w[1]), w[2]) < -SLACK) | (volume <= _FLAT))
            places = out + at.start if isinstance(at, slice) else at.take(out)
            return places, here.take(out), w.take(out, axis=1), going.take(out, axis=1)

        # Nearly all rays are home after one leap. The rest go on together.
        slow = []
        for part in chunks(max(n, 1), _CHUNK):
            start = self._starts.take(directions.bin_of(rays[:, part])) if near is None else near[part]
            at, here, w, going = visit(part, start, rays[:, part])
            slow.append(visit(at, self._leap(here, w, _LEAPS[0]), going))
        at, here, w, going = (np.concatenate(arrays, axis=-1) for arrays in zip(*slow, strict=True))
        for longest in _LEAPS[1:]:
            away = at.size
            if away:
                at, here, w, going = visit(at, self._leap(here, w, longest), going)
            if at.size == away and longest == 1:  # the rest are going to and fro
                break
        if at.size:
            distinct, twin = np.unique(going.round(15), axis=1, return_inverse=True)
            found, theirs = self.search(distinct)
            triangle[at] = found[twin]
            weights[:, at] = theirs[:, twin]
        return triangle, np.maximum(weights, 0, out=weights)

    def locate_one(self, ray: Vector) -> Hit | None:
        """The same for one unit vector, in plain floats. None if no leap finds it."""
        n, m = self.grid.shape
        kind, sides, volume = self.triangles
        landmarks, ways = self._landmarks
        triangle = landmarks.item((ways @ np.array(ray, np.float32)).argmax())
        for longest in _LEAPS:
            w = (sides[:, :, triangle] @ ray).tolist()
            i, j = divmod(triangle % self._count, m)
            di, dj = (FROM_MIDDLE[:, :, kind.item(triangle)] @ w).tolist()
            total = sum(w)
            if min(w) >= -SLACK and volume.item(triangle) > _FLAT:
                return Hit(
                    radius=volume.item(triangle) / total, i=i, j=j, s=0.5 + di / total, t=0.5 + dj / total
                )
            scale = 1 / (max(total, abs(di) / longest, abs(dj) / longest) + 1e-300)
            s = i + 0.5 + di * scale
            t = j + 0.5 + dj * scale
            if not self.grid.is_whole:
                s = min(max(s, 0), n - 1e-9)
            t = min(max(t, 0), m - 1e-9)
            i, s = divmod(s, 1)
            j, t = divmod(t, 1)
            cell = int(i % n * m + j)
            is_upper = t > s if kind.item(cell) else s + t > 1
            triangle = cell + self._count if is_upper else cell
        return None

    def _leap(self, triangle: Array, w: Array, longest: int) -> Array:
        """The triangle that the weights point to, were the grid to go on as it does in this one."""
        n, m = self.grid.shape
        kind = self.triangles.kind.take(triangle)
        total = w[0] + w[1] + w[2]
        i, j = np.divmod(triangle, m)
        di, dj = np.einsum("dkn,kn->dn", FROM_MIDDLE.take(kind, axis=2), w)
        scale = 1 / (np.maximum(total, np.maximum(abs(di), abs(dj)) / longest) + 1e-300)
        s = i % n + 0.5 + di * scale
        if self.grid.is_whole:
            s += _LEAPS[0] * n  # whole turns, so that it is never below zero
        else:
            s = s.clip(0, n - 1e-9)
        t = (j + 0.5 + dj * scale).clip(0, m - 1e-9)
        i = s.astype(np.int32)
        j = t.astype(np.int32)
        s = s - i
        t = t - j
        cell = i % n * m + j
        return cell + self._count * np.where(self.triangles.kind.take(cell), t > s, s + t > 1).view(
            np.int8
        ).astype(np.int32)

    def search(self, rays: Array) -> tuple[Array, Array]:
        """The same as `locate`, the plain way. Of several triangles it takes the first that the ray meets."""
        triangle = np.zeros(rays.shape[1], np.int32)
        weights = np.full(rays.shape, np.nan)
        for ray, i, j in self.cells.boxes.holding(rays):
            ray = ray.repeat(2)
            tried = np.add.outer(i * (len(self.grid.depth) - 1) + j, [0, self._count]).ravel()
            way = rays.take(ray, axis=1)
            w, volume = self.triangles.weights(tried, way)
            # A ray along a collapsed part of the grid may be in no triangle; then take the nearest.
            w = np.maximum(w * np.sign(volume), 1e-100)
            point = np.einsum("ikn,kn->in", self.nodes.take(self.corners(tried), axis=1), w)
            length = np.sqrt(dot(point, point))
            off = abs(point / length - way).sum(0)
            w = w / length
            score = np.where(off < 1e-10, w.sum(0), -off)
            first = np.flatnonzero(np.diff(ray, prepend=-1))
            best = np.flatnonzero(
                score == np.maximum.reduceat(score, first).repeat(np.diff(first, append=len(ray)))
            )
            triangle[ray[best]] = tried[best]
            weights[:, ray[best]] = w[:, best]
        return triangle, weights


def mesh_of(model: Model, grid: Grid, stored: Mapping[str, Array]) -> Mesh:
    """Of `model.general`, from the model's own states over the whole turn.

    The two differ only at the few angles of flat faces.
    """
    grid, rows = grid.narrowed(model.symmetry)
    stored = {name: values[rows] for name, values in stored.items()}
    if model.general is not model:
        plane = model.planes(grid.angle).at(stored["c"])
        pairs = zip(model.regions, model.general.regions, strict=True)
        flat = np.flatnonzero(
            np.any(
                [np.any(ours.share(plane) == 1, axis=1) for ours, theirs in pairs if ours.law != theirs.law],
                axis=0,
            )
        )
        reduced = states_at(replace(model.general, unfactored=None), grid.angle[flat], stored["c"][flat])
        stored = {name: stored[name].copy() for name in reduced}
        for name, values in reduced.items():
            stored[name][flat] = values
    return Mesh(model.general, grid, stored)
