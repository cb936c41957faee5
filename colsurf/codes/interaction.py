"""The form of a code's own rule for moments about two axes.

Each rule gives a resistance about each principal axis at every axial force, and an exponent α. A load passes
if (Mx/Mrx)^α + (My/Mry)^α is at most 1.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from colsurf.arrays import Array


class Rule(NamedTuple):
    """One kind of rule, with what it needs to know of a section. Forces are in stress × area."""

    kind: str
    angle: float  # of the first principal axis, anticlockwise from x
    is_round: bool  # so that the resultant moment is checked
    each: float = 1.0  # the maximum ratio of either moment to its resistance
    mu_max: float = np.inf  # the maximum ratio of a resistance to that in pure bending
    plastic_share: float = 1.0  # of the way from `first_yield` to the full resistance
    first_yield: tuple[float, ...] = (0.0, 0.0)
    squash: float = np.inf  # the nominal squash load


class Curves(NamedTuple):
    """Resistances about the two principal axes."""

    N: Array  # (k,), rising from pure tension to pure compression, with 0 among them
    M: Array  # (2, k): the lesser of each axis's two senses

    @property
    def bending(self) -> Array:
        """The moment resistances with no axial force, (2, 1)."""
        return self.M[:, self.N == 0]


class Kind(NamedTuple):
    words: str  # what it is called, for people
    curves: Callable[[Curves, float, Rule], Curves]  # from the section's own curves and its maximum N
    exponent: Callable[[Array, Rule], Array]  # α at each N, from 1 to 2
    is_nominal: bool = False  # whether it starts from the curves of nominal strength


def straight(N: Array, rule: Rule) -> Array:
    """The exponent of a straight line between the two axes."""
    return np.ones_like(N)
