"""ACI 318's ties and spirals, in mm and MPa."""

from colsurf.codes.ties import TieRules


def lightest_tie(bar: float) -> float:
    """25.7.2.2: No. 3 round bars up to No. 10, and No. 4 round larger ones."""
    return 9.5 if bar < 32.4 else 12.7


def min_spiral(gross_over_core: float) -> float:
    """25.7.3.3: ρs over f'c/fyt."""
    return 0.45 * (gross_over_core - 1)


def tie_rules() -> TieRules:
    """25.7.2.1, 25.7.2.3 and 25.7.3.1."""
    return TieRules(
        lightest_tie,
        per_bar=16,
        per_tie=48,
        reach=150,
        spiral=min_spiral,
        spiral_fy=690,
        spiral_clear=(25, 75),
    )
