"""What is to be checked: each member on each storey, its section, and its restraint."""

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
    # A row for each member on each storey. The columns are:
    # - PLACE, and any `group`;
    # - `offered`, the name of its section as the user's mapping of sections spells it;
    # - `turn`, which is NaN if none is given;
    # - `fault`, which says why it cannot be checked, or is "";
    # - if slenderness is checked: `height`, LENGTHS, and any `k_x`, `k_y` and `sway` that it is assigned.
    places: pd.DataFrame
    assignment: pd.DataFrame  # the restraint of each place, as far as the user's assignment gives it
    sections: dict[str, Section]  # the sections that are used and can be checked
    errors: dict[str, str]  # for each other section that is used, why it cannot be checked
    # For each section, the other arguments of its Member. It is None if slenderness is not checked.
    member_arguments: dict[str, Mapping[str, Any]] | None
    model: Building | None
    doubts: list[Doubt]
    notes: list[str]

    @property
    def of_members(self) -> bool:
        return self.member_arguments is not None

    @cached_property
    def turn(self) -> Array:
        """The turn of each place: its own, or else that of the whole table."""
        return self.places["turn"].fillna(self.given.source.turn).to_numpy()

    @cached_property
    def loads(self) -> Loads:
        """The loads in the axes of their sections, with each one's section in the column `section`."""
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
        """The same members with other sections. `names` gives the new section of each place."""
        old_name = dict(zip(names, self.places["section"], strict=True))
        usable = {name: each for name, each in sections.items() if isinstance(each, Section)}
        errors = {new: self.errors[old] for new, old in old_name.items() if old in self.errors}
        errors |= {name: str(each) for name, each in sections.items() if name not in usable}
        arguments = self.member_arguments
        if arguments is not None:
            arguments = {new: arguments[old] for new, old in old_name.items()}
        places = self.places.assign(section=names)
        return replace(self, places=places, sections=usable, errors=errors, member_arguments=arguments)
