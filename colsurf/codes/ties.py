"""The form of a code's ordinary rules for the ties and spirals that restrain the bars. Shear is left out."""

import math
from collections.abc import Callable
from typing import NamedTuple


class TieRules(NamedTuple):
    """A code's rules for ties, in mm and MPa.

    The defaults for a spiral are ACI 318's, for where a standard's own were not seen.
    """

    least: Callable[[float], float]  # the minimum diameter of a tie, from the diameter of the largest bar
    per_bar: float  # the spacing is at most this times the smallest bar,
    per_tie: float = math.inf  # this times the tie,
    widest: float = math.inf  # this, and the section's thickness;
    factor: float = 1.0  # all times this
    reach: float = 150.0  # a bar farther than this, clear, from one in a tie's corner needs its own
    spiral: Callable[[float], float] | None = None  # the minimum ρs over fc/fy, from Ag/Ach
    remark: str = ""
    spiral_fy: float = 690.0  # the most that a spiral may count on
    spiral_clear: tuple[float, float] = (25.0, 75.0)  # the minimum and the maximum gap between its turns
    spiral_pitch: Callable[[float], float] | None = None  # the maximum, from the core's diameter

    def spacing(self, bar: float, tie: float, thickness: float) -> float:
        return self.factor * min(self.per_bar * bar, self.per_tie * tie, self.widest, thickness)
