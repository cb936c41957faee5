"""What is known of a table of loads besides its rows. Users see it in the table's `attrs`."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from typing import TYPE_CHECKING, Any, Self

from colsurf.codes.loading import Combinations
from colsurf.doubts import Doubt, carried
from colsurf.loads.guesses import Guess

if TYPE_CHECKING:
    import pandas as pd


class Attachment(str):
    """Tables that travel in `attrs`. It is a string so that `attrs` can still be saved as JSON."""

    def __eq__(self, other: object) -> bool:
        return self is other  # so that joined tables keep neither's

    __hash__ = str.__hash__

    def __deepcopy__(self, memo: object) -> Self:
        return self  # pandas copies `attrs` at every step


class Combined(Attachment):
    """What a table of factored loads was made from. Its text says where the factors come from."""

    cases: "pd.DataFrame"
    turn: float  # the angle by which their moments had been turned
    factors: Combinations
    kinds: Mapping[str, str | None]  # the kind of each case
    sustained: Mapping[str, float]  # the sustained fraction of each case, if the loads are for a member
    lateral: list[str]  # the cases that cause sway
    assumed_lateral: list[str]  # the cases that are taken to cause sway because their kind is not known
    assumed_transient: list[str]  # the live load cases, if the user gave no sustained fraction at all


class SetAside(Attachment):
    """Rows of service loads that are named like combinations. The user may yet call them cases."""

    rows: "pd.DataFrame"
    doubts: list[Doubt]  # the doubts that say that these rows were left out


@dataclass(frozen=True)
class Source:
    """Each field is the key of `attrs` that has its name."""

    units: str | None = None
    notes: list[str] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    guesses: list[Guess] = field(default_factory=list)
    turn: float = 0.0  # the angle by which the moments were turned when they were read
    along_x: str = ""  # the analysis program's axis that lies along x before that turn
    station_unit: float | None = None  # the size of a station's unit, in mm or in
    storeys: list[str] = field(default_factory=list)  # every storey in the file, before any filter
    filtered: bool = False
    chosen: dict[str, list[str]] = field(default_factory=dict)  # the filter's "member" and "storey" names
    combined: bool = False
    service: Combined | None = None
    set_aside: SetAside | None = None
    given: Mapping[str, Any] = field(default_factory=dict)  # not a key: the whole of `attrs` as they came

    @classmethod
    def of(cls, attrs: Mapping[str, Any]) -> "Source":
        """From a table's `attrs`.

        If the user has saved them and read them again, the guesses and attachments have become plain text,
        and are dropped.
        """
        known = {each.name: attrs[each.name] for each in fields(cls) if each.name in attrs}
        known["doubts"] = carried(attrs)
        known["guesses"] = [each for each in attrs.get("guesses", []) if isinstance(each, Guess)]
        known["notes"] = _as_sentences(attrs.get("notes", []))
        known["given"] = attrs
        for name in ("service", "set_aside"):
            if not isinstance(known.get(name), Attachment):
                known[name] = None
        return cls(**known)

    def attrs(self) -> dict[str, Any]:
        """The `attrs` for a table: the keys that it came with, and every other key that has a value."""
        attrs = {key: each for key, each in self.given.items() if not isinstance(each, Attachment)}
        ours = {each.name: getattr(self, each.name) for each in fields(self) if each.name != "given"}
        for key, value in ours.items():
            replaces_an_old_value = key in attrs and value is not None
            if value or replaces_an_old_value:
                attrs[key] = value
        return attrs

    def showing(self, *keys: str) -> "Source":
        """The source, with those keys in its `attrs` even if empty, for programs that rely on them."""
        return replace(self, given={**{key: getattr(self, key) for key in keys}, **self.given})

    @property
    def assumed_lateral(self) -> list[str]:
        return [] if self.service is None else self.service.assumed_lateral

    @property
    def assumed_transient(self) -> list[str]:
        return [] if self.service is None else self.service.assumed_transient

    def has_doubt(self, kind: str) -> bool:
        return any(each.kind == kind for each in self.doubts)

    def with_doubts(self, *doubts: Doubt) -> "Source":
        return replace(self, doubts=[*self.doubts, *doubts])

    def without(self, *kinds: str) -> "Source":
        """The source without the doubts and the guesses of those kinds, which have been settled."""
        doubts = [each for each in self.doubts if each.kind not in kinds]
        guesses = [each for each in self.guesses if each.kind not in kinds]
        return replace(self, doubts=doubts, guesses=guesses)


def _as_sentences(notes: Any) -> list[str]:
    """Users keep notes of their own under that key, in any form."""
    several = notes if isinstance(notes, list | tuple) else [notes]
    return [each if isinstance(each, str) else str(each) for each in several]
