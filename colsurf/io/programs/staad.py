"""STAAD: member end forces, as printed in an .anl file or copied from the table of beam end forces.

They are forces on the member's ends. So at its start a positive axial force is compression, and at its far
end every sign is reversed.
"""

import re
from collections.abc import Iterator
from itertools import groupby

import numpy as np
import pandas as pd

from colsurf.errors import InputError
from colsurf.io.tables.cells import Row, Table, packed
from colsurf.io.tables.context import Reading
from colsurf.io.tables.headings import Heading
from colsurf.io.tables.program import Program
from colsurf.loads.columns import LOAD, PARTS, groups, numbers_in

_FORCES = {"KN": "kN", "KNS": "kN", "KIP": "kip", "KIPS": "kip", "POUN": "lb", "NEWT": "N", "KG": "kgf"}
_FORCES |= {"MTON": "tonf", "MN": "MN", "MNS": "MN", "DN": "daN", "DNS": "daN"}
_LENGTHS = {"METE": "m", "MET": "m", "FEET": "ft", "INCH": "in", "MM": "mm", "MMS": "mm", "CM": "cm"}
_TITLE = r"MEMBER\s+END\s+FORCES"
_NUMBER = r"-?\d+(?:[.,]\d*)?(?:E[-+]?\d+)?"
# A title of other results, the end of them all, or the echo of the next command.
_OTHER = re.compile(r"STRUCTURE\s+TYPE|END OF|^\s*\d+\.\s+[A-Z*]|^\s*(MEMBER|JOINT|MEMB)\s+(?!LOAD\s+JT)")


def _recognises(headings: list[Heading]) -> bool:
    keys = {each.key for each in headings}
    printed = {"jt", "axial", "momz"}
    copied = {"beam", "l/c", "node", "fx", "mz"}
    return printed <= keys or copied <= keys


def _tidy(rows: pd.DataFrame, reading: Reading) -> pd.DataFrame:
    """The rows of one member and load come in pairs: its start, and then its far end."""
    load = groups(rows, "member", "case")
    if (odd := np.bincount(load)[load] % 2 == 1).any():
        cause = f"row {rows.index[odd][0]} has no second end, and is read as a member's start"
        reading.doubt("signs", cause, "export both ends, as the far end's signs are reversed")
    far = pd.Series(load).groupby(load).cumcount().to_numpy() % 2
    reading.note("the signs at each member's far end were reversed")
    forces = [name for name in (*LOAD, *PARTS) if name in rows]
    return rows.assign(**{name: numbers_in(rows, name) * (1 - 2 * far) + 0.0 for name in forces})


END_FORCES = Program(
    "STAAD",
    _recognises,
    {"P": ("axial|fx", 1), "Mx": ("momz|mz", 1), "My": ("momy|my", 1)},
    tension_positive=False,
    along_x="STAAD's local z",
    signs_confirmed=False,
    labels={"beam": "member", "load|l/c": "case", "jt|node": "station", "casetype": "case type"},
    tidy=_tidy,
)


def printout(head: list[str], lines: Iterator[str]) -> list[Table] | None:
    """A table for each run of pages in the same units."""
    opening = "".join(head).upper()
    if not re.search(rf"{_TITLE}|STAAD\.PRO|ALL UNITS ARE --", opening) or re.search(
        r"AXIAL\S*[\t;,]", opening
    ):
        return None
    found = []
    for (force, length), rows in groupby(_rows(lines), lambda each: each[0]):
        units = [f" ({force})", *[f" ({force}-{length})"] * 2] if force else [""] * 3
        header = ["MEMBER", "LOAD", "JT", "CASE TYPE", *map(str.__add__, ("AXIAL", "MOM-Y", "MOM-Z"), units)]
        found.append(packed("", [], header, (row for _, row in rows), "\t")._replace(grouped=False))
    return found or None


def _rows(lines: Iterator[str]) -> Iterator[tuple[tuple[str, str], Row]]:
    units = ("", "")
    inside = False
    in_global_axes = False
    labels = ["", "", ""]
    kinds: dict[str, str] = {}  # of each load, where the echo of the input shows it
    for number, line in enumerate(map(str.upper, lines), 1):
        if defined := re.match(r"\s*(?:\d+\.\s+)?LOAD\s+(COMB\w*\s+)?(\d+)\s*(LOADTYPE\s+(?!NONE))?", line):
            kinds[defined[2]] = "Combination" if defined[1] else "Static" if defined[3] else ""
        if stated := re.search(r"UNITS\s+ARE\W+(\w+)\s+(\w+)", line):
            units = _FORCES.get(stated[1], stated[1]), _LENGTHS.get(stated[2], stated[2])
            in_global_axes = "GLOBAL" in line
        elif re.match(r"\s*MEMBER\s+LOAD\s+JT\s+AXIAL", line):
            if in_global_axes:
                raise InputError(f"row {number}: these forces are in global axes; print them in local axes")
            inside = True
        elif _OTHER.search(line):
            inside = False
        elif inside and re.fullmatch(r"[-+\d\s.,E*]*\d[-+\d\s.,E*]*", line):
            cells = re.findall(_NUMBER, line)  # wide numbers can run into each other
            own = cells[:-6]
            if "*" in line or not 1 <= len(own) <= 3 or not all(map(str.isdigit, own)):
                raise InputError(
                    f"row {number} is not a joint and six forces; print it again, in larger units"
                )
            labels[-len(own) :] = own
            yield units, (number, [*labels, kinds.get(labels[1], ""), cells[-6], *cells[-2:]])
        elif inside and len(re.findall(r"\d[.,]\d", line)) > 3:
            raise InputError(f"row {number} is not a joint and six forces; correct it")
