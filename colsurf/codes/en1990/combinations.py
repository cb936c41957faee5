"""EN 1990's combinations for strength: set B with the recommended values, and the seismic one."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

from colsurf.codes.loading import Loading, Row
from colsurf.codes.provisions import Provision
from colsurf.errors import InputError


def imposed_psi0(use: str | None) -> float:
    """Table A1.1, by the category of use."""
    if use == "E":
        return 1.0
    return 0.0 if use == "H" else 0.7


def imposed_psi2(use: str | None) -> float:
    """Table A1.1. With no category given it is that of C, the worst that is not storage."""
    if use == "E":
        return 0.8
    if use == "H":
        return 0.0
    return 0.3 if use in ("A", "B", "G") else 0.6


def snow_psi2(psi0: float) -> float:
    """Table A1.1: 0.2 in the Nordic countries and above 1000 m, which are known by their greater ψ0."""
    return 0.2 if psi0 > 0.5 else 0.0


def with_each_leading(dead: float, accompanying: Row) -> Iterator[Row]:
    """(6.10) and (6.10b), with the permanent load unfavourable and then favourable."""
    for gamma_G in (dead, 1.0):
        for leading in accompanying:
            others = {kind: factor for kind, factor in accompanying.items() if kind != leading}
            yield {"D": gamma_G, leading: 1.5, **others}


@dataclass(frozen=True)
class EN1990(Loading):
    expression: str = "6.10"
    use: str | None = None  # the category of Table A1.1
    xi: float = 0.85
    psi0_snow: float = 0.5  # 0.7 in the Nordic countries and above 1000 m
    psi0_wind: float = 0.6

    KINDS: ClassVar = {"W": r"wk[xy]?\d*", "S": r"sk\d*"}
    CHOICES: ClassVar = {"expression": ("6.10", "6.10ab"), "use": tuple("ABCDEFGH")}
    provision = Provision(
        "load combinations: set B with the recommended ψ, and the seismic combination",
        "EN 1990, 6.10, 6.12b and Table A1.1",
        "secondary",
    )

    def __post_init__(self) -> None:
        if self.expression == "6.10ab" and self.use is None:
            raise InputError("6.10a needs the category of use; add use=A, or another up to H")
        if self.expression == "6.10" and self.xi != EN1990.xi:
            raise InputError("xi is for 6.10b; add expression=6.10ab")
        if not (0.8 <= self.xi <= 1 and max(self.psi0_snow, self.psi0_wind) <= 1):
            raise InputError("xi must be from 0.8 to 1, and a ψ0 at most 1")

    def rows(self) -> Iterator[Row]:
        psi0 = {"L": imposed_psi0(self.use), "Lr": 0, "S": self.psi0_snow, "W": self.psi0_wind}
        accompanying = {kind: 1.5 * psi for kind, psi in psi0.items()}
        if self.expression == "6.10":
            yield from with_each_leading(1.35, accompanying)
        else:
            yield {"D": 1.35, **accompanying}  # (6.10a)
            yield from with_each_leading(1.35 * self.xi, accompanying)
        yield {"D": 1.0, "E": 1.0, "L": imposed_psi2(self.use), "S": snow_psi2(self.psi0_snow)}  # (6.12b)
