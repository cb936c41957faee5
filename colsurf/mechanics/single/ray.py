"""The crossing of one ray that meets no fold, by the method of `newton`.

Such a ray crosses each sheet of the surface once. So the crossing that is found is the weakest, unless the
steps near it could carry it onto another sheet.
"""

import math
from typing import NamedTuple

import numpy as np

from colsurf.arrays import Vector
from colsurf.mechanics.model import Model
from colsurf.mechanics.newton import ON_RAY, TRIES
from colsurf.mechanics.other_sheets import STEP_SAFETY
from colsurf.mechanics.planes import SQUASH
from colsurf.mechanics.single.state import Simple, Turned, simple
from colsurf.mechanics.steps import NEAR, NUDGE

Pair = tuple[float, float]


class Guess(NamedTuple):
    """A point near the crossing, and the cell of the grid that it lies in."""

    angle: float
    depth: float
    size: Pair  # of the cell, in angle and in depth
    by_angle: Vector  # how much the forces change across the cell, in the round space
    by_depth: Vector


class _Matrix(NamedTuple):
    """[[a, b], [c, d]]"""

    a: float
    b: float
    c: float
    d: float

    def times(self, x: float, y: float) -> Pair:
        return self.a * x + self.b * y, self.c * x + self.d * y

    def inverse(self) -> "_Matrix":
        determinant = self.a * self.d - self.b * self.c
        return _Matrix(
            a=self.d / determinant, b=-self.b / determinant, c=-self.c / determinant, d=self.a / determinant
        )

    def corrected(self, move: Pair, change: Pair) -> "_Matrix":
        """Broyden's update: the smallest change by which this takes `change` to `move`."""
        expected = self.times(*change)
        scale = move[0] * expected[0] + move[1] * expected[1]
        first = (move[0] * self.a + move[1] * self.c) / scale
        second = (move[0] * self.b + move[1] * self.d) / scale
        upper = move[0] - expected[0]
        lower = move[1] - expected[1]
        return _Matrix(
            a=self.a + upper * first,
            b=self.b + upper * second,
            c=self.c + lower * first,
            d=self.d + lower * second,
        )


def radius_along(model: Model, ray: Vector, guess: Guess) -> float | None:
    """The design strength along a unit vector, both in the round space."""
    column = simple(model)
    if column is None:
        return None
    try:
        return _newton(column, ray, guess)
    except ZeroDivisionError:  # the cell has collapsed to a line, as it can beside a pole
        return None


def _newton(column: Simple, ray: Vector, guess: Guess) -> float | None:
    sides = _across(ray)
    along, *across = (np.array([ray, *sides]) @ column.model.to_round).tolist()

    def off_ray(forces: Vector) -> Pair:
        return _dot(across[0], forces), _dot(across[1], forces)

    slopes = _Matrix(
        a=_dot(sides[0], guess.by_angle),
        b=_dot(sides[0], guess.by_depth),
        c=_dot(sides[1], guess.by_angle),
        d=_dot(sides[1], guess.by_depth),
    )
    # This takes a change in the forces across the ray to the move that makes it, counted in cells.
    shift = slopes.inverse()
    angle = guess.angle
    depth = guess.depth
    move = (0.0, 0.0)
    before = (0.0, 0.0)
    for attempt in range(TRIES):
        turned = Turned(column, angle)
        state = turned.state(turned.c_at(depth))
        forces = state.forces
        reach = _dot(along, forces)
        miss = off_ray(forces)
        if math.hypot(*miss) <= ON_RAY * reach:
            by_steps = [shift.times(*off_ray(jump)) for jump in column.jumps]
            if by_steps and _may_pass_a_step(turned, angle, depth, guess.size, by_steps):
                return None
            return reach * turned.phi(state.eps_t, state.N)
        smooth = off_ray(state.gross) if column.jumps else miss  # a step says nothing of the slope
        if attempt:
            shift = shift.corrected(move, (smooth[0] - before[0], smooth[1] - before[1]))
        before = smooth
        angle_off, depth_off = shift.times(*miss)
        longest = max(abs(angle_off), abs(depth_off), 1)  # the slopes hold for about one cell
        cell_angle, cell_depth = guess.size
        new_depth = min(max(depth - depth_off / longest * cell_depth, 0), SQUASH)
        move = -angle_off / longest, (new_depth - depth) / cell_depth
        angle += move[0] * cell_angle
        depth = new_depth
    return None


def _may_pass_a_step(turned: Turned, angle: float, depth: float, cell: Pair, by_steps: list[Pair]) -> bool:
    """Whether all the nearby steps together could carry a crossing past one of them, or over a crease.

    `by_steps` are the moves of the crossing that each step makes, counted in cells.
    """
    column = turned.column
    c = turned.c_at(depth)
    passed = [c - step for step in turned.steps()]
    near = [k for k, radius in enumerate(column.radii_in_c) if abs(passed[k]) < NEAR * radius]
    if not near:
        return False
    cell_angle, cell_depth = cell
    moves = []
    for k in near:
        in_angle, in_depth = by_steps[k]
        moves.append((STEP_SAFETY * in_angle * cell_angle, STEP_SAFETY * in_depth * cell_depth))
    to_creases = (abs((angle - crease + 180) % 360 - 180) for crease in column.creases)
    if sum(abs(turn) for turn, _ in moves) >= min(to_creases, default=180):
        return True
    nudged = Turned(column, angle + NUDGE)
    nudged_steps = nudged.steps()
    # How fast c passes a step, as the depth grows and as the angle does.
    per_depth = (c - turned.c_at(depth - NUDGE)) / NUDGE
    for k in near:
        per_degree = (nudged.c_at(depth) - nudged_steps[k] - passed[k]) / NUDGE
        if abs(passed[k]) <= sum(abs(per_degree * turn + per_depth * rise) for turn, rise in moves):
            return True
    return False


def _across(ray: Vector) -> tuple[Vector, Vector]:
    """Two unit vectors across a ray, as in `frames`."""
    p, x, y = ray
    sign = math.copysign(1, p)
    k = -1 / (sign + p)
    first = (-sign * x, 1 + sign * k * x * x, sign * k * x * y)
    second = (-y, k * x * y, sign + k * y * y)
    return first, second


def _dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
