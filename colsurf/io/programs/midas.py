"""midas Gen and Civil: the Beam Force table."""

import pandas as pd

from colsurf.io.tables.context import Reading
from colsurf.io.tables.headings import Heading
from colsurf.io.tables.program import Program
from colsurf.names import listing


def _recognises(headings: list[Heading]) -> bool:
    keys = {each.key for each in headings}
    return {"axial", "momenty", "momentz"} <= keys and bool(keys & {"elem", "part", "sheary"})


def _tidy(rows: pd.DataFrame, reading: Reading) -> pd.DataFrame:
    if "case" not in rows:
        return rows
    marks = rows["case"].str.extract(r"(?i)\((ST|RS)\)$")[0].str.upper()
    rows = rows.assign(**{"case type": marks.map({"ST": "Static", "RS": "Response spectrum"}).fillna("")})
    if "component" in rows:  # each row holds the forces that act with one component's extreme
        return rows.assign(case=rows["case"] + " " + rows["component"])
    unsigned = [case for case in rows["case"].unique() if case.lower().endswith("(all)")]
    if unsigned:
        cause = f"{listing(unsigned)} give only the maximum of each force, so the minimum P is not checked"
        reading.doubt("envelope", cause, "export (max) and (min) in their place")
    return rows


FORCES = Program(
    name="midas",
    recognises=_recognises,
    loads={"P": ("axial", 1), "Mx": ("momenty", -1), "My": ("momentz", 1)},
    tension_positive=True,
    along_x="midas's local y",
    signs_confirmed=False,
    labels={"elem(ent)?": "member", "load": "case", "part": "station", "component": "component"},
    tidy=_tidy,
)
