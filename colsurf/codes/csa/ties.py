"""CSA A23.3's ties and spirals, in mm and MPa."""

from colsurf.codes.ties import TieRules


def lightest_tie(bar: float) -> float:
    """7.6.5.1: 30% of the largest bar, but no more than 10M is needed."""
    return min(0.3 * bar, 11.3)


def min_spiral(gross_over_core: float) -> float:
    """10.9.4: ρs over f'c/fy. Editions differ, so the greater of their two formulas is taken."""
    shell = gross_over_core - 1
    return max(0.45 * shell, 0.5 * shell**1.4)


def tie_rules(fc: float) -> TieRules:
    """7.6.5.2, and the spiral's fy of 10.9.4."""
    factor = 0.75 if fc > 50 else 1.0
    return TieRules(lightest_tie, per_bar=16, per_tie=48, factor=factor, spiral=min_spiral, spiral_fy=500)
