"""Robot: the table of bar forces, whose first column holds "bar/node/case".

By Autodesk's help, FX is compression, +MY stretches the -z face and +MZ the +y face.
"""

import re

import numpy as np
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


def _tidy(rows: pd.DataFrame, reading: Reading) -> pd.DataFrame:
    if "address" not in rows:  # the user gave that column another role
        return rows
    parts = rows["address"].str.extract(r"^\s*([^/]+?)\s*/\s*([^/(]+?(?:\s*\([^)]*\))?)\s*/\s*(.+)$")
    if (broken := parts[0].isna()).any():
        row = rows.index[broken][0]
        address = rows["address"][broken].iloc[0]
        raise InputError(f"row {row}: {address!r} is not bar/node/case; correct it")
    # "ULS+" and "ULS-" are the two sides of an envelope.
    case = parts[2].str.replace(r"(?<=[A-Za-z])\+$", " Max", regex=True)
    case = case.str.replace(r"(?<=[A-Za-z])-$", " Min", regex=True).to_numpy(object)
    # Robot marks a combination with "(C)", and gives a simple case its bare number.
    kinds = mapped(case, lambda name: "Static" if name.isdigit() else "Combination" * ("(C)" in name.upper()))
    found = {"member": parts[0], "station": parts[1], "case": case, "case type": np.asarray(kinds)}
    return rows.drop(columns="address").assign(**{k: v for k, v in found.items() if k not in rows})


FORCES = Program(
    "Robot",
    _recognises,
    {"P": ("fx", 1), "Mx": ("my", -1), "My": ("mz", -1)},
    tension_positive=False,
    along_x="Robot's local y",
    signs_confirmed=False,
    labels={_ADDRESS: "address"},
    tidy=_tidy,
)
