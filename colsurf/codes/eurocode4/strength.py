"""EN 1994-1-1:2004's resistance of a composite cross-section. Stresses are in MPa."""

import numpy as np

from colsurf.codes.basis import Core
from colsurf.codes.interaction import Curves, Kind, Rule, straight


def concrete_stress_factor(is_filled: bool) -> float:
    """6.7.3.2(1) and (2)."""
    return 1.0 if is_filled else 0.85


def alpha_M(fy: float) -> float:
    """6.7.3.6(1): 0.9 up to S355. The margin is for a grade that was converted from ksi."""
    return 0.9 if fy <= 360 else 0.8


def counted_cover() -> dict[str, float]:
    """6.7.3.1(2): the maximum effective cover, over the shape's width and over its depth."""
    return {"cover_per_width": 0.4, "cover_per_depth": 0.3}


def has_excess_cover(core: Core, cover_per_width: float, cover_per_depth: float) -> bool:
    """6.7.3.1(2). The sizes are rounded, so that a section drawn to the very limit is within it."""
    beside = round(core.side_cover / core.width, 4)
    over = round(core.face_cover / core.depth, 4)
    return beside > cover_per_width or over > cover_per_depth


def within_pure_bending(curves: Curves, max_N: float, rule: Rule) -> Curves:
    """6.7.3.6(2): μd may pass 1 only where the axial force itself causes the moment."""
    return Curves(curves.N, np.minimum(curves.M, rule.mu_max * curves.bending))


# (6.47)
INTERACTIONS = {
    "straight": Kind("the straight line between the two axes' resistances", within_pure_bending, straight)
}
