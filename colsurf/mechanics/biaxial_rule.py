"""Ratios under a code's own rule for moments about two axes.

Each rule takes one form: a norm of the two moments, each over its own resistance at that axial force, is at
most 1. The codes give the resistances and the norm's exponent.
"""

from dataclasses import dataclass

import numpy as np

from colsurf.arrays import Array, divide, find_root
from colsurf.codes import INTERACTIONS
from colsurf.codes.interaction import Curves, Kind, Rule
from colsurf.geometry.outline import Axes

DEPTHS = np.append(np.linspace(0, 2, 801), np.linspace(2, 3, 41)[1:])  # chords then lose under 0.01%


def kind_of(rule: Rule) -> Kind:
    return INTERACTIONS[rule.kind]


def angles_of(rule: Rule) -> Array:
    """The neutral-axis angles for bending about each principal axis, and then the other way about each."""
    return np.array([0, 90, 180, 270]) - rule.angle


def _uniaxial_curves(rule: Rule, forces: Array) -> Curves:
    """From the forces (3, 4, m) at `angles_of` the rule."""
    axes = Axes.at(angles_of(rule))
    levels = np.maximum.accumulate(forces[0], axis=1)  # rising, so that they can be interpolated in
    moments = forces[1] * axes.sin + forces[2] * axes.cos
    N = np.unique(np.append(levels, 0))
    by_angle = np.array(
        [np.interp(N, level, moment, left=0, right=0) for level, moment in zip(levels, moments, strict=True)]
    )
    M = np.minimum(by_angle[:2], by_angle[2:])  # the weaker sense about each axis
    if rule.is_round:
        M = np.minimum(M, M[::-1])
    # Keep the range in which both axes resist some moment, and one more point at each end.
    resisting = np.flatnonzero((M > 0).all(0))
    kept = slice(max(resisting[0] - 1, 0), resisting[-1] + 2)
    return Curves(N[kept], M[:, kept].clip(0))


@dataclass(frozen=True, eq=False)
class Interaction:
    """Forces are (N, ΣF·x, ΣF·y), as within mechanics."""

    rule: Rule
    N: Array  # (k,), rising
    M: Array  # (2, k): the resistance about each principal axis, the lesser of its two senses

    @classmethod
    def of(cls, rule: Rule, forces: Array, cap: float) -> "Interaction":
        true_curves = _uniaxial_curves(rule, forces)
        curves = kind_of(rule).curves(true_curves, min(cap, true_curves.N[-1]), rule)
        return cls(rule, N=curves.N, M=curves.M)

    def moments(self, forces: Array) -> Array:
        """The sizes of the moments about the two principal axes. (3, n) → (2, n)"""
        axes = Axes.at(angles_of(self.rule)[:2])
        return abs(forces[1] * axes.sin + forces[2] * axes.cos)

    def power(self, N: Array) -> Array:
        return kind_of(self.rule).exponent(N, self.rule)

    def _norm(self, ratios: Array, exponent: Array) -> Array:
        """The rule's norm of the two moments over their resistances, (2, n)."""
        if self.rule.is_round:
            return np.hypot(*ratios) / self.rule.each
        together = (ratios**exponent).sum(0) ** (1 / exponent)
        return np.maximum(together, ratios.max(0) / self.rule.each)

    def resistances(self, N: Array) -> Array:
        """(n,) → (2, n)"""
        return np.array([np.interp(N, self.N, each) for each in self.M])

    def _moment_ratio(self, N: Array, M: Array) -> Array:
        return self._norm(M / np.maximum(self.resistances(N), 1e-30), self.power(N))

    def at_level(self, forces: Array) -> Array:
        """Each moment over the maximum that the rule allows with the same N and in the same direction."""
        return self._moment_ratio(forces[0], self.moments(forces))

    def ratio(self, forces: Array) -> Array:
        """Each load (3, n) over the point at which its ray leaves what the rule allows."""
        N = forces[0]
        M = self.moments(forces)
        # A lower bound on the ratio, from the rule's extreme force and its extreme moments.
        by_force = np.maximum(N / self.N[-1], N / self.N[0])
        by_moment = self._norm(M / self.M.max(1, keepdims=True), self.power(self.N).max())
        lower_bound = np.maximum(by_force, by_moment)
        # Scaled by that bound, the load leaves the rule at some fraction t of itself, from 0 to 1.
        N = divide(N, lower_bound)
        M = divide(M, lower_bound)

        def spare(t: Array, which: Array) -> Array:
            """The fraction of M that is allowed with t times N, less t."""
            allowed = divide(1, self._moment_ratio(t * N[which], M[:, which]), 2)
            return np.minimum(allowed, 2) - t

        t = np.ones(len(N))
        at_one = spare(t, np.arange(len(N)))
        outside = np.flatnonzero(at_one < 0)
        zero = np.zeros(len(outside))
        t[outside] = find_root(
            lambda t, which: spare(t, outside[which]),
            a=zero,
            b=t[outside],
            fa=spare(zero, outside),
            fb=at_one[outside],
            xtol=1e-12,
            ftol=1e-12,
        )
        return lower_bound / t
