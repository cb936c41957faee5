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
    """Of the neutral axis: about each principal axis, and then the other way about each."""
    return np.array([0, 90, 180, 270]) - rule.angle


def _uniaxial_curves(rule: Rule, forces: Array) -> Curves:
    """From the forces (3, 4, m) at `angles_of` the rule."""
    axes = Axes.at(angles_of(rule))
    levels = np.maximum.accumulate(forces[0], axis=1)
    moments = forces[1] * axes.sin + forces[2] * axes.cos
    N = np.unique(np.append(levels, 0))
    by_angle = np.array([np.interp(N, *each, 0, 0) for each in zip(levels, moments, strict=True)])
    M = np.minimum(by_angle[:2], by_angle[2:])
    if rule.is_round:
        M = np.minimum(M, M[::-1])
    inside = np.flatnonzero((M > 0).all(0))
    kept = slice(max(inside[0] - 1, 0), inside[-1] + 2)
    return Curves(N[kept], M[:, kept].clip(0))


@dataclass(frozen=True, eq=False)
class Interaction:
    """Forces are (N, ΣF·x, ΣF·y), as within mechanics."""

    rule: Rule
    N: Array  # (k,), rising
    M: Array  # (2, k): the resistance about each principal axis, the lesser of its two senses

    @classmethod
    def of(cls, rule: Rule, forces: Array, cap: float) -> "Interaction":
        own = _uniaxial_curves(rule, forces)
        return cls(rule, *kind_of(rule).curves(own, min(cap, own.N[-1]), rule))

    def moments(self, forces: Array) -> Array:
        """Their sizes about the two principal axes. (3, n) → (2, n)"""
        axes = Axes.at(angles_of(self.rule)[:2])
        return abs(forces[1] * axes.sin + forces[2] * axes.cos)

    def power(self, N: Array) -> Array:
        return kind_of(self.rule).exponent(N, self.rule)

    def _norm(self, shares: Array, exponent: Array) -> Array:
        if self.rule.is_round:
            return np.hypot(*shares) / self.rule.each
        together = (shares**exponent).sum(0) ** (1 / exponent)
        return np.maximum(together, shares.max(0) / self.rule.each)

    def resistances(self, N: Array) -> Array:
        """(n,) → (2, n)"""
        return np.array([np.interp(N, self.N, each) for each in self.M])

    def _used(self, N: Array, M: Array) -> Array:
        return self._norm(M / np.maximum(self.resistances(N), 1e-30), self.power(N))

    def at_level(self, forces: Array) -> Array:
        """Each moment over the greatest that the rule allows with the same N and in the same direction."""
        return self._used(forces[0], self.moments(forces))

    def ratio(self, forces: Array) -> Array:
        """Each load (3, n) over the point at which its ray leaves what the rule allows."""
        N = forces[0]
        M = self.moments(forces)
        by_force = np.maximum(N / self.N[-1], N / self.N[0])
        by_moment = self._norm(M / self.M.max(1, keepdims=True), self.power(self.N).max())
        least = np.maximum(by_force, by_moment)
        N = divide(N, least)  # now no farther out than 1 is allowed
        M = divide(M, least)

        def spare(t: Array, which: Array) -> Array:
            return np.minimum(divide(1, self._used(t * N[which], M[:, which]), 2), 2) - t

        every = np.arange(len(N))
        t = np.ones(len(N))
        at_end = spare(t, every)
        which = every[at_end < 0]
        start = np.zeros(len(which))
        ends = start, t[which], spare(start, which), at_end[which]
        t[which] = find_root(lambda t, k: spare(t, which[k]), *ends, xtol=1e-12, ftol=1e-12)
        return least / t
