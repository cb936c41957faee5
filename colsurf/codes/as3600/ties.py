"""AS 3600:2018's fitments, in mm and MPa."""

from colsurf.codes.ties import TieRules

_EVERY_BAR = "above 0.3 Ag f'c every bar must be restrained"
_HIGH_STRENGTH = f"{_EVERY_BAR}; over 50 MPa the core needs more"


def lightest_tie(bar: float) -> float:
    """Table 10.7.4.3."""
    if bar <= 20:
        return 6
    if bar <= 28:
        return 10
    return 12 if bar <= 36 else 16


def tie_rules(fc: float) -> TieRules:
    """10.7.4."""
    return TieRules(lightest_tie, per_bar=15, remark=_HIGH_STRENGTH if fc > 50 else _EVERY_BAR)
