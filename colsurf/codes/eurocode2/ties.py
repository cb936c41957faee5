"""EN 1992-1-1:2004's links, in mm."""

from colsurf.codes.ties import TieRules


def lightest_tie(bar: float) -> float:
    """9.5.3(1)."""
    return max(6, bar / 4)


def tie_rules() -> TieRules:
    """9.5.3(3), (4) and (6)."""
    return TieRules(
        lightest_tie,
        per_bar=20,
        widest=400,
        reach=150,
        remark="0.6 times that spacing near floors and at laps",
    )
