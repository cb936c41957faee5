"""The result of a check. Its inputs and its values are kept apart until a user asks for one table."""

from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from colsurf.arrays import Array, Columns
from colsurf.doubts import announced
from colsurf.loads.columns import label, worst_first
from colsurf.loads.source import Source
from colsurf.verdict.findings import Findings

if TYPE_CHECKING:
    import pandas as pd

RESULT_COLUMNS = "results"  # the key of `attrs` that says which columns of a table are results


@dataclass(frozen=True, eq=False)
class Result:
    loads: "pd.DataFrame"  # the inputs, with a row for each load
    rows: Array  # where each load begins in the table that was checked, which may have a row for each station
    values: Columns  # `ratio`, `ok`, and whatever else was found
    units: str | None
    source: Source
    findings: Findings
    of_members: bool = False  # whether slenderness was checked
    steps: Columns = field(default_factory=dict)  # the rest of the working, which only people are shown

    def __len__(self) -> int:
        return len(self.loads)

    @property
    def ratio(self) -> Array:
        return self.values["ratio"]

    @property
    def passes(self) -> bool:
        return bool(self.values["ok"].all())

    @property
    def is_checked(self) -> Array:
        """Whether each load was checked. Only a batch can have one that was not."""
        return self.values["error"] == "" if "error" in self.values else np.ones(len(self), dtype=bool)

    def take(self, which: Array | slice) -> "Result":
        """Some of the loads, by their positions or by a mask. The findings stay those of the whole."""
        return replace(
            self,
            loads=self.loads.iloc[which],
            rows=self.rows[which],
            values={name: each[which] for name, each in self.values.items()},
            steps={name: each[which] for name, each in self.steps.items()},
        )

    def ranked(self) -> "Result":
        """Worst first."""
        return self.take(worst_first(self.ratio))

    def label(self, position: int) -> str:
        return label(self.loads, position)

    def row(self, position: int) -> dict[str, Any]:
        """The values and the steps of one load."""
        return {name: each[position] for name, each in (self.steps | self.values).items()}

    def forces_checked(self) -> list[Array]:
        """P, Mx and My as they met the section. They differ from the loads where the code adds to those."""

        def force(name: str) -> Array:
            if f"{name}_checked" in self.values:
                return self.values[f"{name}_checked"]
            return self.loads[name].to_numpy(float)

        return [force("P"), force("Mx"), force("My")]

    def announce(self) -> None:
        announced(self.findings.new)

    def to_frame(self) -> "pd.DataFrame":
        """The DataFrame that users get.

        An input column that has the name of a result is kept, with "_in" after it.
        """
        import pandas as pd

        table = make_room(self.loads, list(self.values))
        table = table.assign(
            **{name: pd.Series(each, table.index, copy=False) for name, each in self.values.items()}
        )
        attrs = self.source.attrs()
        attrs.pop("slenderness", None)  # the loads may be the results of an earlier check
        attrs["doubts"] = self.findings.doubts
        attrs["detailing"] = self.findings.unmet
        attrs["notes"] = self.findings.notes
        attrs[RESULT_COLUMNS] = list(self.values)
        if self.units:
            attrs["units"] = self.units
        if self.of_members:
            attrs["slenderness"] = self.findings.basis
        table.attrs = attrs
        return table


def make_room(table: "pd.DataFrame", names: list[str]) -> "pd.DataFrame":
    """The table with "_in" after each of its columns that has one of those names."""
    renamed: dict[str, str] = {}
    for name in names:
        if name in table.columns:
            renamed[name] = f"{name}_in"
            while renamed[name] in table.columns:
                renamed[name] += "_in"
    return table.rename(columns=renamed) if renamed else table
