"""STAAD: member end forces, as printed in an .anl file or copied from the table of beam end forces.

They are forces on the member's ends. So at its start a positive axial force is compression, and at its far
end every sign is reversed.
"""

import re
from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter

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


_LOAD = re.compile(
    r"\s*(?:\d+\.\s+)?LOAD\s+(?P<comb>COMB\w*\s+)?(?P<number>\d+)\s*(?P<type>LOADTYPE\s+(?!NONE))?"
)
_UNITS = re.compile(r"UNITS\s+ARE\W+(?P<force>\w+)\s+(?P<length>\w+)")


def _tidy(rows: pd.DataFrame, reading: Reading) -> pd.DataFrame:
    """The rows of one member and load come in pairs: its start, and then its far end."""
    load = groups(rows, "member", "case")
    is_unpaired = np.bincount(load)[load] % 2 == 1
    if is_unpaired.any():
        cause = f"row {rows.index[is_unpaired][0]} has no second end, and is read as a member's start"
        reading.doubt("signs", cause, "export both ends, as the far end's signs are reversed")
    is_far_end = pd.Series(load).groupby(load).cumcount().to_numpy() % 2 == 1
    sign = np.where(is_far_end, -1, 1)
    reading.note("the signs at each member's far end were reversed")
    forces = [name for name in (*LOAD, *PARTS) if name in rows]
    return rows.assign(**{name: numbers_in(rows, name) * sign + 0.0 for name in forces})


END_FORCES = Program(
    name="STAAD",
    recognises=_recognises,
    loads={"P": ("axial|fx", 1), "Mx": ("momz|mz", 1), "My": ("momy|my", 1)},
    tension_positive=False,
    along_x="STAAD's local z",
    signs_confirmed=False,
    labels={"beam": "member", "load|l/c": "case", "jt|node": "station", "casetype": "case type"},
    tidy=_tidy,
)


def printout(head: list[str], lines: Iterator[str]) -> list[Table] | None:
    """A table for each run of pages in the same units."""
    opening = "".join(head).upper()
    is_by_staad = re.search(rf"{_TITLE}|STAAD\.PRO|ALL UNITS ARE --", opening)
    has_separators = re.search(r"AXIAL\S*[\t;,]", opening)  # then it is read as any other table is
    if not is_by_staad or has_separators:
        return None
    found = []
    for (force, length), rows in groupby(_rows(lines), key=itemgetter(0)):
        force_unit = f" ({force})" if force else ""
        moment_unit = f" ({force}-{length})" if force else ""
        header = [
            "MEMBER",
            "LOAD",
            "JT",
            "CASE TYPE",
            f"AXIAL{force_unit}",
            f"MOM-Y{moment_unit}",
            f"MOM-Z{moment_unit}",
        ]
        table = packed("", [], header, (row for _, row in rows), "\t")
        found.append(table._replace(grouped=False))
    return found or None


def _rows(lines: Iterator[str]) -> Iterator[tuple[tuple[str, str], Row]]:
    """Each row of end forces, after its units of force and length."""
    units = ("", "")
    in_table = False
    in_global_axes = False
    labels = ["", "", ""]  # member, load and joint; a row leaves out those that are as in the row above
    case_types: dict[str, str] = {}  # of each load, where the echo of the input shows it
    for number, line in enumerate(map(str.upper, lines), 1):
        if defined := _LOAD.match(line):
            case_types[defined["number"]] = _case_type(defined)
        if stated := _UNITS.search(line):
            force, length = stated.groups()
            units = _FORCES.get(force, force), _LENGTHS.get(length, length)
            in_global_axes = "GLOBAL" in line
        elif re.match(r"\s*MEMBER\s+LOAD\s+JT\s+AXIAL", line):
            if in_global_axes:
                raise InputError(f"row {number}: these forces are in global axes; print them in local axes")
            in_table = True
        elif _OTHER.search(line):
            in_table = False
        elif in_table and re.fullmatch(r"[-+\d\s.,E*]*\d[-+\d\s.,E*]*", line):
            cells = re.findall(_NUMBER, line)  # wide numbers can run into each other
            own_labels = cells[:-6]
            if "*" in line or not 1 <= len(own_labels) <= 3 or not all(map(str.isdigit, own_labels)):
                raise InputError(
                    f"row {number} is not a joint and six forces; print it again, in larger units"
                )
            labels[-len(own_labels) :] = own_labels
            member, load, joint = labels
            axial, _, _, _, mom_y, mom_z = cells[-6:]
            yield units, (number, [member, load, joint, case_types.get(load, ""), axial, mom_y, mom_z])
        elif in_table and len(re.findall(r"\d[.,]\d", line)) > 3:
            raise InputError(f"row {number} is not a joint and six forces; correct it")


def _case_type(defined: re.Match[str]) -> str:
    if defined["comb"]:
        return "Combination"
    return "Static" if defined["type"] else ""
