"""All that stands beside a verdict, as data."""

import json
from dataclasses import dataclass, field, fields
from typing import Any

import numpy as np

from colsurf.arrays import Array
from colsurf.doubts import Doubt


class Failure(Doubt):
    """The doubt that a load passes as it was read, but fails if something that was assumed is otherwise."""

    assumption: str  # which tells the failures of one cause from those of another
    ratio: float


def failure(
    assumed: Doubt, load: str, ratio: float, otherwise: str = "; if it is read the other way,"
) -> Failure:
    shown = max(ratio, 1.001)  # so that it never rounds to a pass
    fate = "is unstable" if np.isinf(ratio) else f"fails with a ratio of {shown:.3f}"
    found = Failure(assumed.kind, f"{assumed.cause}{otherwise} {load} {fate}", assumed.mend)
    found.assumption = str(assumed)
    found.ratio = ratio
    return found


def worst_of_the_passing(as_read: Array, otherwise: list[Array]) -> tuple[int, float]:
    """Among the loads that pass `as_read`: the position of the worst one `otherwise`, and its ratio."""
    worst = np.fmax.reduce([np.zeros(len(as_read)), *otherwise])
    worst = np.where(as_read <= 1, worst, 0)
    return int(worst.argmax()), float(worst.max())


@dataclass(frozen=True)
class Findings:
    known: list[Doubt] = field(default_factory=list)  # those that came with the input, already warned of
    raised: list[Doubt] = field(default_factory=list)  # those that the check itself found
    unmet: list[str] = field(default_factory=list)  # detailing limits
    notes: list[str] = field(default_factory=list)
    basis: list[str] = field(default_factory=list)  # what a member's check rests on
    omitted: list[str] = field(default_factory=list)  # what the codes ask for, and the check leaves out

    def __add__(self, other: "Findings") -> "Findings":
        """Whatever both have is there once."""
        both = {each.name: getattr(self, each.name) + getattr(other, each.name) for each in fields(self)}
        return Findings(**{name: list(dict.fromkeys(items)) for name, items in both.items()})

    @property
    def new(self) -> list[Doubt]:
        """The doubts that nobody has been warned of. Each assumption has one, which names its worst load."""
        failures = [each for each in self.raised if isinstance(each, Failure)]
        worst = {each.assumption: each for each in sorted(failures, key=lambda each: each.ratio)}
        return [
            each for each in self.raised if not isinstance(each, Failure) or each is worst[each.assumption]
        ]

    @property
    def doubts(self) -> list[Doubt]:
        return list(dict.fromkeys([*self.known, *self.new]))

    @property
    def leaves_something_out(self) -> bool:
        return any(each.kind == "left out" for each in self.doubts)

    def to_json(self) -> str:
        """The findings of a subject's own check as JSON. A cache stores no others."""
        return json.dumps({"raised": list(map(vars, self.raised)), "basis": self.basis})

    @classmethod
    def from_json(cls, text: str) -> "Findings":
        stored = json.loads(text)
        return cls(raised=list(map(_doubt_from, stored["raised"])), basis=stored["basis"])


def _doubt_from(attributes: dict[str, Any]) -> Doubt:
    kind = Failure if "assumption" in attributes else Doubt
    doubt = kind(attributes["kind"], attributes["cause"], attributes["mend"])
    vars(doubt).update(attributes)
    return doubt
