"""A batch's results as a column schedule."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from colsurf.building.batch_result import BatchResult
from colsurf.design.cage import cage_of
from colsurf.names import fold, folded, natural, text_column
from colsurf.section.section import Section
from colsurf.units import SYSTEMS, Units

_STEEL = 7850e-9  # kg/mm³
_POUND = 0.45359237  # kg
_DESCRIBED = ["size", "fc", "fy", "bars", "arrangement", "spacing", "ties", "steel ratio", "area"]
# A written assignment gives this to a member that was not checked. No section has the name, so it stays so.
_NO_SECTION = "NOT CHECKED"


class Schedule(NamedTuple):
    members: pd.DataFrame  # by member, and then by storey from the top
    sections: pd.DataFrame  # with the worst member of each
    storeys: list[str]  # from the top
    units: Units

    @property
    def mass_unit(self) -> str:
        return "lb" if self.units.is_us else "kg"

    def grid(self, values: pd.Series) -> pd.DataFrame:
        """Values of `members`, with a row for each storey and a column for each member."""
        by_place = values.astype(object).groupby([self.members["storey"], self.members["member"]])
        grid = by_place.first(skipna=False).unstack()
        return grid.reindex(self.storeys, columns=self.members["member"].unique())


def schedule_of(result: BatchResult) -> Schedule:
    units = SYSTEMS[result.worst.units or "SI"]
    table = _worst_first(result, units)
    storeys = _from_the_top(result, list(table["storey"].unique()))
    storey_rank = {name: k for k, name in enumerate(storeys)}
    member_rank = {name: k for k, name in enumerate(sorted(table["member"].unique(), key=natural))}
    order = np.lexsort([table["storey"].map(storey_rank), table["member"].map(member_rank)])
    return Schedule(
        members=table.iloc[order].reset_index(drop=True),
        sections=_by_section(table),
        storeys=storeys,
        units=units,
    )


def _worst_first(result: BatchResult, units: Units) -> pd.DataFrame:
    loads = result.worst.loads
    values = result.worst.values
    blank = pd.Series("", loads.index, dtype=object)
    table = pd.DataFrame(
        {name: text_column(loads.get(name, blank)) for name in ("member", "storey", "section")}
    )
    table["member"] = table["member"].mask(table["member"] == "", table["section"])
    for name in ("member", "storey"):  # as each is first spelt
        table[name] = table[name].groupby(folded(table[name])).transform("first")

    sections = result.sections
    described = pd.DataFrame(list(map(_described, sections.values())), list(sections), columns=_DESCRIBED)
    table = table.join(described, on="section")
    table["length"] = np.asarray(result.places().get("height", np.nan), dtype=float)
    kg = table.pop("area").astype(float) * table["length"] * units.mm**3 * _STEEL
    table["steel"] = kg / _POUND if units.is_us else kg
    table["governing load"] = loads.get("name", blank).astype(object).where(result.worst.is_checked, "")
    return table.assign(ratio=values["ratio"], status=values["status"], reason=values["error"])


def _described(section: Section) -> dict[str, Any]:
    properties = section.properties
    materials = {"fc": section.fc, "fy": section.fy}
    steel = {"steel ratio": properties.steel_ratio, "area": properties.steel_area}
    return cage_of(section)._asdict() | materials | steel


def _by_section(worst_first: pd.DataFrame) -> pd.DataFrame:
    groups = worst_first[worst_first["reason"] == ""].groupby("section", sort=False)
    table = groups.head(1).set_index("section").drop(columns=["length", "reason"])
    table = table.assign(members=groups.size(), steel=groups["steel"].sum(min_count=1))
    return table.loc[sorted(table.index, key=natural)].reset_index()


def _from_the_top(result: BatchResult, storeys: list[str]) -> list[str]:
    """The storeys in the model's order, or else in the order of the loads."""
    model = result.plan.model
    listed = [*(model.storeys if model else ()), *result.plan.places.get("storey", ())]
    rank = {name: k for k, name in enumerate(dict.fromkeys(map(fold, listed)))}
    return sorted(storeys, key=lambda name: rank.get(fold(name), len(rank)))


def assignment_of(result: BatchResult) -> pd.DataFrame:
    """A table for `assign=` that checks every member again. A model's lengths stay the model's.

    A member that got no result has its row too, or it would fall back on the model's section and length.
    """
    places = result.plan.places
    table = places[[name for name in ("member", "storey", "section", "turn") if name in places]]
    table = table.assign(section=places["section"].mask(result.plan.error != "", _NO_SECTION))
    return table.join(result.plan.assignment)
