"""IS 456:2000's ties and helices, in mm and MPa."""

from colsurf.codes.ties import TieRules


def lightest_tie(bar: float) -> float:
    """26.5.3.2(c)."""
    return max(6, bar / 4)


def min_helix(gross_over_core: float) -> float:
    """39.4.1: its volume ratio over fck/fy."""
    return 0.36 * (gross_over_core - 1)


def max_pitch(core: float) -> float:
    """26.5.3.2(d)."""
    return min(75, core / 6)


def tie_rules() -> TieRules:
    """26.5.3.2(b) and (c), and the helix's fy of 39.4.1."""
    return TieRules(
        lightest_tie,
        per_bar=16,
        widest=300,
        reach=75,
        spiral=min_helix,
        spiral_fy=415,
        spiral_pitch=max_pitch,
    )
