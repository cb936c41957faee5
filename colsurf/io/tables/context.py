"""What the reading of one load file is told, and what it has to tell."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from colsurf.doubts import Doubt, Note
from colsurf.errors import warn
from colsurf.loads.guesses import Guess
from colsurf.units import Units


@dataclass
class Reading:
    source: str
    units: Units
    columns: Mapping[str, str]  # our name → the user's heading, for loads and labels alike
    force_unit: str | None
    moment_unit: str | None
    decimal: str | None
    tension_positive: bool | None
    turn: float | None
    service: bool
    corners: bool
    encoding: str | None = None
    notes: list[str] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    guesses: list[Guess] = field(default_factory=list)
    station_units: set[float | None] = field(default_factory=set)  # in mm, of each table that has stations

    def note(self, fact: str, advice: str = "", *, kind: str = "reading", loud: bool = False) -> None:
        """Something that cannot change a verdict."""
        note = Note(kind, f"{self.source}: {fact}", advice)
        if note not in self.notes:
            self.notes.append(note)
            if loud:
                warn(note)

    def left_out(self, what: str) -> None:
        """A note on input that is plainly no load to check."""
        self.note(f"left out {what}", kind="left out")

    def doubt(self, kind: str, cause: str, fix: str, *, loud: bool = True) -> None:
        """Something that could change a verdict. It is a note too, so that the notes tell the whole story."""
        doubt = Doubt(kind, cause, fix).at(self.source)
        if doubt not in self.doubts:
            self.doubts.append(doubt)
            self.notes.append(doubt)
            if loud:
                warn(doubt)

    def guess(self, kind: str, cause: str, fix: str) -> None:
        """An assumption whose alternatives a check can try. It becomes a doubt only if one of them fails."""
        guess = Guess(kind, f"{self.source}: {cause}", fix)
        if guess not in self.guesses:
            self.guesses.append(guess)
