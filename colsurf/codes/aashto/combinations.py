"""AASHTO LRFD, Tables 3.4.1-1 and 3.4.1-2. D is its DC, L its LL + IM, W its WS and E its EQ."""

from collections.abc import Iterator, Set
from dataclasses import dataclass
from typing import ClassVar

from colsurf.codes.aashto.provisions import COMBINATIONS
from colsurf.codes.loading import Loading, Row

_TRAFFIC = ("L", "BR", "CE", "PL")  # they share one column of the table


def permanent_loads(max_DC: float, min_DC: float | None) -> Iterator[Row]:
    """Table 3.4.1-2: γp, each at its maximum and at its minimum."""
    for DC in filter(None, (max_DC, min_DC)):
        for DW in (1.5, 0.65):
            yield {"D": DC, "DW": DW}


def traffic(factor: float) -> Row:
    return dict.fromkeys(_TRAFFIC, factor)


def water_and_friction() -> Row:
    """The factors on water and friction, which are the same in every limit state."""
    return {"WA": 1.0, "FR": 1.0}


def strength_limit_states(gamma_TU: float) -> Iterator[Row]:
    """Strength I, III, V and IV. Strength II is I with the permit vehicle and a lower factor."""
    in_all = {**water_and_friction(), "TU": gamma_TU}
    for transient in (traffic(1.75), {"W": 1.0}, {**traffic(1.35), "W": 1.0, "WL": 1.0}):
        for permanent in permanent_loads(1.25, 0.9):
            yield {**permanent, **transient, **in_all}
    for permanent in permanent_loads(1.5, None):  # with DC at 0.9, Strength IV is among those above
        yield {**permanent, **in_all}


def extreme_events(gamma_EQ: float) -> Iterator[Row]:
    """Extreme Event I and II."""
    yield {"D": 1.0, "DW": 1.0, "E": 1.0, **traffic(gamma_EQ), **water_and_friction()}
    yield {"D": 1.0, "DW": 1.0, "CT": 1.0, **traffic(0.5), **water_and_friction()}


@dataclass(frozen=True)
class AASHTOLoading(Loading):
    """One wind serves Strength III and V, so give that of III."""

    gamma_EQ: float = 0.5  # the standard leaves it to each project
    gamma_TU: float = 0.5  # for forces from an analysis with the gross stiffness; with a cracked one it is 1

    KINDS: ClassVar = {
        "D": r"dc\d*",
        "DW": r"dw\d*",
        "L": r"(ll\+?)?im\d*",
        "BR": r"br\d*",
        "CE": r"ce\d*",
        "PL": r"(pl|ls)\d*",
        "W": r"ws[xy]?\d*",
        "WL": r"wl[xy]?\d*",
        "WA": r"wa\d*",
        "FR": r"fr\d*",
        "TU": r"tu\+?\d*",
        "CT": r"(ct|cv|ic|bl)[xy]?\d*",
    }
    REVERSIBLE = ("W", "WL", "E", "BR", "FR", "TU", "CT")
    LATERAL = (*REVERSIBLE, "CE", "WA")
    EXTREME = ("E", "CT")
    provision = COMBINATIONS

    def rows(self) -> Iterator[Row]:
        yield from strength_limit_states(self.gamma_TU)
        yield from extreme_events(self.gamma_EQ)

    def admits(self, acting: Set[str], given: Set[str]) -> bool:
        """Wind on the traffic needs the traffic. With no WS beside it, a case named WL is the wind itself."""
        if {"W", "L"} <= given and "WL" in acting:
            return "L" in acting
        return True
