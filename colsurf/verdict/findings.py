"""All that stands beside a verdict, as data."""

import json
from dataclasses import dataclass, field, fields
from typing import NamedTuple

import numpy as np

from colsurf.arrays import Array
from colsurf.doubts import Doubt


class Failure(NamedTuple):
    """A load that passes as it was read, and fails if something that was assumed is otherwise."""

    assumption: str  # which tells the failures of one cause from those of another
    ratio: float
    doubt: Doubt


def failure(assumed: Doubt, load: str, ratio: float, otherwise: str = "; read the other way,") -> Failure:
    shown = max(ratio, 1.001)  # so that it never rounds to a pass
    fate = "is unstable" if np.isinf(ratio) else f"fails with a ratio of {shown:.3f}"
    cause = f"{assumed.cause}{otherwise} {load} {fate}"
    return Failure(str(assumed), float(ratio), Doubt(assumed.kind, cause, assumed.mend))


def worst_of_the_passing(as_read: Array, otherwise: list[Array]) -> tuple[int, float]:
    """Of the loads whose ratio `as_read` passes, the position of the worst `otherwise`, and that ratio."""
    worst = np.fmax.reduce([np.zeros(len(as_read)), *otherwise])
    worst = np.where(as_read <= 1, worst, 0)
    return int(worst.argmax()), float(worst.max())


@dataclass(frozen=True)
class Findings:
    known: list[Doubt] = field(
        default_factory=list
    )  # those that came with the input, and were warned of then
    raised: list[Doubt] = field(default_factory=list)  # those that the check itself found
    failures: list[Failure] = field(default_factory=list)
    unmet: list[str] = field(default_factory=list)  # detailing limits
    notes: list[str] = field(default_factory=list)
    basis: list[str] = field(default_factory=list)  # what a member's check rests on

    def __add__(self, other: "Findings") -> "Findings":
        """Whatever both have is there once."""
        both = {each.name: getattr(self, each.name) + getattr(other, each.name) for each in fields(self)}
        return Findings(**{name: list(dict.fromkeys(items)) for name, items in both.items()})

    @property
    def new(self) -> list[Doubt]:
        """The doubts that nobody has been warned of. Each assumption has one, which names its worst load."""
        worst: dict[str, Failure] = {}
        for each in self.failures:
            if each.assumption not in worst or each.ratio > worst[each.assumption].ratio:
                worst[each.assumption] = each
        return [*self.raised, *(each.doubt for each in worst.values())]

    @property
    def doubts(self) -> list[Doubt]:
        return list(dict.fromkeys([*self.known, *self.new]))

    @property
    def leaves_something_out(self) -> bool:
        return any(each.kind == "left out" for each in self.doubts)

    def to_json(self) -> str:
        """Of the findings of a subject's own check, which are all that a cache holds."""
        return json.dumps(
            {
                "raised": [each.to_dict() for each in self.raised],
                "failures": [[each.assumption, each.ratio, each.doubt.to_dict()] for each in self.failures],
                "basis": self.basis,
            }
        )

    @classmethod
    def from_json(cls, text: str) -> "Findings":
        stored = json.loads(text)
        return cls(
            raised=[Doubt(**each) for each in stored["raised"]],
            failures=[
                Failure(assumed, ratio, Doubt(**doubt)) for assumed, ratio, doubt in stored["failures"]
            ],
            basis=stored["basis"],
        )
