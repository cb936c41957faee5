"""What is to be checked: each member on each storey, its section, and how it is held."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from colsurf.arrays import Array
from colsurf.building.building import Building
from colsurf.doubts import Doubt
from colsurf.errors import InputError
from colsurf.loads.columns import turned_table
from colsurf.loads.loads import Loads
from colsurf.names import text_column
from colsurf.section.section import Section

# What tells the places of a plan apart. All the stations of a member are one place here.
PLACE = ("section", "member", "storey")
LENGTHS = ["length_x", "length_y"]


@dataclass(frozen=True, eq=False)
class Plan:
    given: Loads  # as they were read, a row for each station
    place: Array  # of each load: its row of `places`
    # A row for each member on each storey: PLACE, the name that its section was `offered` under, `turn`
    # (NaN if none is given), `fault` and any `group`.
    # For slenderness: its `height`, its LENGTHS, and any `k_x`, `k_y` and `sway` that it is assigned.
    places: pd.DataFrame
    assignment: pd.DataFrame  # how each place is held, as far as the assignment itself says
    sections: dict[str, Section]  # those that are used and sound
    errors: dict[str, str]  # why each of the others is not
    held: dict[str, Mapping[str, Any]] | None  # by section, its Member's other arguments; None if not slender
    model: Building | None
    doubts: list[Doubt]
    notes: list[str]

    @property
    def of_members(self) -> bool:
        return self.held is not None

    @cached_property
    def turn(self) -> Array:
        """Of each place: its own, or else that of the whole table."""
        return self.places["turn"].fillna(self.given.source.turn).to_numpy()

    @cached_property
    def loads(self) -> Loads:
        """In the axes of their sections, and with the names of those."""
        turn = self.turn[self.place]
        table = turned_table(self.given.table, turn - self.given.source.turn)
        table = table.assign(
            section=pd.Series(self.places["section"].to_numpy(object)[self.place], dtype=object)
        )
        if self.places["turn"].notna().any():
            table = table.assign(turn=turn)
        return replace(self.given, table=table)

    @cached_property
    def error(self) -> Array:
        """For each place, why it cannot be checked, or ""."""
        of_section = text_column(self.places["section"].map(self.errors))
        return np.where(self.places["fault"] == "", of_section, self.places["fault"])

    @cached_property
    def rows(self) -> dict[str, Array]:
        """By section, the positions of the loads that can be checked."""
        codes, names = pd.factorize(self.places["section"].where(self.error == ""))
        found = pd.Series(self.place).groupby(codes[self.place]).indices
        return {name: found[k] for k, name in enumerate(names)}

    def on(self, names: pd.Series, sections: Mapping[str, Section | InputError]) -> "Plan":
        """The same members on other sections, of which `names` gives each place's."""
        old_name = dict(zip(names, self.places["section"], strict=True))
        usable = {name: each for name, each in sections.items() if isinstance(each, Section)}
        errors = {new: self.errors[old] for new, old in old_name.items() if old in self.errors}
        errors |= {name: str(each) for name, each in sections.items() if name not in usable}
        held = None if self.held is None else {new: self.held[old] for new, old in old_name.items()}
        places = self.places.assign(section=names)
        return replace(self, places=places, sections=usable, errors=errors, held=held)
