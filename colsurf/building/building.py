"""A building as its model describes it: its sections, members and storeys."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from colsurf.codes.rules import Code
from colsurf.doubts import Doubt, announced
from colsurf.errors import InputError, quietly, warn
from colsurf.files import PathLike
from colsurf.io.load_reader import read_loads
from colsurf.io.tables.headings import FORCE_UNITS, LENGTH_UNITS
from colsurf.loads.source import Source
from colsurf.section.section import Section
from colsurf.units import system


@dataclass(frozen=True, eq=False, repr=False)
class Building:
    """What `read_model` gives. Pass it to `check_batch` or `design_batch` in place of the sections."""

    source: str
    units: str
    code: Code
    sections: dict[str, Section | InputError]  # each section, or why it cannot be checked
    members: pd.DataFrame  # COLUMNS, with a row for each column or pier on each storey
    storeys: dict[str, float]  # the height of each storey, from the top
    doubts: list[Doubt]
    blanks: dict[str, Section]  # the sections that have no bars yet, given trial bars to start a design from
    files: frozenset[str]  # the names of the sections that the user gave, in files or otherwise
    own_units: tuple[str, str] | None  # the units of force and length of a model text; None for a workbook
    version: int | None  # of ETABS

    def read_loads(
        self,
        path: PathLike | Sequence[PathLike],
        *,
        sheet: str | None = None,
        columns: Mapping[str, str] | None = None,
        force_unit: str | None = None,
        moment_unit: str | None = None,
        decimal: str | None = None,
        encoding: str | None = None,
        tension_positive: bool | None = None,
        turn: float | None = None,
        members: str | Iterable[str] | None = None,
        storeys: str | Iterable[str] | None = None,
        corners: bool = False,
        service: bool = False,
    ) -> pd.DataFrame:
        """As `colsurf.read_loads`. A table from ETABS 9 states no units, and takes the model's."""
        options: dict[str, Any] = {
            name: value for name, value in locals().items() if name not in ("self", "path")
        }
        with quietly() as said:
            loads = read_loads(path, self.units, **options)
            is_old = self.version is not None and self.version <= 9
            if is_old and self.has_other_units(Source.of(loads.attrs)):
                force, length = self.own_units or ("", "")
                stated = {"force_unit": force, "moment_unit": f"{force}-{length}"}
                said.clear()
                options |= {name: options.get(name) or unit for name, unit in stated.items()}
                loads = read_loads(path, self.units, **options)
                cause = f"{path}: the table states no units, so the model's {force} and {length} are taken"
                fix = "confirm them with force_unit= and moment_unit= (--force-unit, --moment-unit)"
                loads.attrs["doubts"] += announced([Doubt("model", cause, fix)])
        for message in said:
            warn(message)
        return loads

    def has_other_units(self, source: Source) -> bool:
        """Whether the loads' units were assumed, and differ from the model's own units."""
        if not (self.own_units and source.has_doubt("units")):
            return False
        units = system(self.units)
        force, length = self.own_units
        N = FORCE_UNITS[force]
        Nmm = N * LENGTH_UNITS[length]
        return not np.allclose([N, Nmm], [units.N, units.Nmm])

    def __repr__(self) -> str:
        members = (self.members["kind"] != "beam").sum()
        return (
            f"<Building: {members:,} members, {len(self.sections)} sections, {self.code.name}, {self.units}>"
        )
