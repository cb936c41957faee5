"""Robot: the table of bar forces, whose first column holds "bar/node/case".

By Autodesk's help, FX is compression, +MY stretches the -z face and +MZ the +y face.
"""

import re

import pandas as pd

from colsurf.errors import InputError
from colsurf.io.tables.cells import mapped
from colsurf.io.tables.context import Reading
from colsurf.io.tables.headings import Heading
from colsurf.io.tables.program import Program

_ADDRESS = r"(bar|member)/(node|point(\(\w+\))?)/case(/\w+)*"


def _recognises(headings: list[Heading]) -> bool:
    keys = {each.key for each in headings}
    return "fx" in keys and bool(keys & {"my", "mz"}) and any(re.fullmatch(_ADDRESS, key) for key in keys)


_PARTS = r"^\s*(?P<bar>[^/]+?)\s*/\s*(?P<node>[^/(]+?(?:\s*\([^)]*\))?)\s*/\s*(?P<case>.+)$"


def _tidy(rows: pd.DataFrame, reading: Reading) -> pd.DataFrame:
    if "address" not in rows:  # the user gave that column another role
        return rows
    parts = rows["address"].str.extract(_PARTS)
    is_broken = parts["bar"].isna()
    if is_broken.any():
        row = rows.index[is_broken][0]
        address = rows["address"][is_broken].iloc[0]
        raise InputError(f"row {row}: {address!r} is not bar/node/case; correct it")
    # "ULS+" and "ULS-" are the two sides of an envelope.
    case = parts["case"].str.replace(r"(?<=[A-Za-z])\+$", " Max", regex=True)
    case = case.str.replace(r"(?<=[A-Za-z])-$", " Min", regex=True).to_numpy(object)
    found = {
        "member": parts["bar"],
        "station": parts["node"],
        "case": case,
        "case type": mapped(case, _case_type),
    }
    return rows.drop(columns="address").assign(
        **{name: each for name, each in found.items() if name not in rows}
    )


def _case_type(name: str) -> str:
    """Robot marks a combination with "(C)", and gives a simple case its bare number."""
    if name.isdigit():
        return "Static"
    return "Combination" if "(C)" in name.upper() else ""


FORCES = Program(
    name="Robot",
    recognises=_recognises,
    loads={"P": ("fx", 1), "Mx": ("my", -1), "My": ("mz", -1)},
    tension_positive=False,
    along_x="Robot's local y",
    signs_confirmed=False,
    labels={_ADDRESS: "address"},
    tidy=_tidy,
)
