"""ETABS and SAP2000: their force tables, text copied from a table window, and .s2k files."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import pandas as pd

from colsurf.errors import InputError
from colsurf.io.tables import text_files
from colsurf.io.tables.cells import Row, Table, packed
from colsurf.io.tables.context import Reading
from colsurf.io.tables.headings import MOMENTS, Heading, is_load_header
from colsurf.io.tables.program import Program

_PAIR = re.compile(r'(\w+)\s*=\s*("[^"]*"|\S*)')
_S2K_LABELS = ("Frame", "SectionCut", "Station", "OutputCase", "CaseType", "StepType", "StepNum", "FrameElem")
_S2K_FORCES = ("P", "M2", "M3")


def _recognises(headings: list[Heading]) -> bool:
    roles = {each.role for each in headings}
    keys = {each.key for each in headings}
    if {"sectioncut", "f3"} <= keys:
        return True
    own_words = keys & {"v2", "v3", "outputcase"}
    modern = "case" in roles and (own_words or roles & {"member", "storey", "beam", "case type"})
    version_9 = "load" in keys and (own_words or "loc" in keys)
    # Design tables say Pu and Mu2, and count compression as positive, so the headings must be exactly these.
    return bool("p" in keys and keys & {"m2", "m3"} and (modern or version_9))


def _looks_alike(headings: list[Heading]) -> bool:
    roles = {each.role for each in headings}
    return "P" in roles and bool(roles & {"M2", "M3"}) and roles & set(MOMENTS) <= {"M2", "M3"}


def _tidy(rows: pd.DataFrame, reading: Reading) -> pd.DataFrame:
    stand_in = next((column for column in ("member", "beam", "unique", "label") if column in rows), None)
    return rows.assign(member=rows[stand_in]) if stand_in else rows


FORCES = Program(
    name="ETABS",
    recognises=_recognises,
    loads={"P": ("p", 1), "Mx": ("m2", -1), "My": ("m3", 1)},
    tension_positive=True,
    along_x="ETABS's depth (local 2)",
    signs_confirmed=True,
    labels={"load": "case", "label": "label", "element|frameelem": "element"},
    keeps_other_columns=False,
    tidy=_tidy,
)
# A table in the same axes that somebody has edited, or a table of design forces.
LOOKALIKE = replace(
    FORCES,
    recognises=_looks_alike,
    loads={
        "P": (r"[pn](u|f|d|ed|sd|\*)?|axial.*|normalforce", 1),
        "Mx": (r"m\D*22?\D*", -1),
        "My": (r"m\D*33?\D*", 1),
    },
    tension_positive=None,
    labels={},
    keeps_other_columns=True,
)


def refuse_cut_axes(headings: list[Heading]) -> None:
    if {"sectioncut", "f3"} <= {each.key for each in headings}:
        raise InputError(
            "the signs of F3, M1 and M2 depend on how each cut was drawn; export the table "
            "`Section Cut Forces - Design`, or give them with columns= (--columns P=F3,Mx=M1,My=M2, "
            "with a minus before any that is reversed)"
        )


def window_copy(head: list[str], lines: Iterator[str]) -> list[Table] | None:
    """Text copied from a table window.

    Each heading is its name, a line break and its unit, so the header runs over a line for each column.
    """
    # The second line of the header has one heading, after a tab. The first row of values has many cells.
    second = next((k for k, line in enumerate(head) if re.fullmatch(r"\t[^\t]+\n", line)), 0)
    start = max((k for k in range(second) if head[k].strip()), default=0)
    end = next((k for k in range(second, len(head)) if head[k].strip().count("\t") > 2), len(head))
    header_lines = head[start:end]
    if len(header_lines) < 3 or not any(line.startswith("\t") for line in header_lines):
        return None

    header = []
    for cell in "".join(header_lines).strip().split("\t"):
        name, *rest = cell.split("\n")
        unit = "".join(rest).strip()
        header.append(f"{name} ({unit})" if unit else name)
    if not is_load_header(header):
        return None
    above = [(number, [line]) for number, line in enumerate(head[:start], 1)]
    rows = text_files.split(islice(lines, end, None), end + 1, "\t")
    return [packed("", above, header, rows, "\t")]


def s2k(head: list[str], lines: Iterator[str]) -> list[Table] | None:
    """Each row is key=value pairs, and the units stand in a table of their own."""
    opening = "".join(head)
    if not re.search(r'(?im)^\s*table:\s*".*\n(\s*\n)*\s*\w+\s*=\S.*\s\w+\s*=', opening):
        return None
    found = []
    units = ""
    for name, first, part in text_files.titled_parts(lines):
        if re.fullmatch(r"(?i)program\s+control", name):
            units = next(
                (pairs["currunits"] for _, pairs in _records(part, first) if "currunits" in pairs), ""
            )
        elif re.fullmatch(r"(?i)element\s+forces\W+frames|section\s+cut\s+forces\W+design", name):
            header = [*_S2K_LABELS, *_S2K_FORCES]
            header.remove("Frame" if "cut" in name.lower() else "SectionCut")
            found.append(packed(name, [], header, _rows(part, first, header), "\t")._replace(grouped=False))
    if not found:
        raise InputError("it has no ELEMENT FORCES - FRAMES table; export it with the analysis results")
    if units.count(",") == 2:
        force, length, _ = map(str.strip, units.split(","))
        for table in found:
            table.header[-3:] = f"P ({force})", f"M2 ({force}-{length})", f"M3 ({force}-{length})"
    return found


def _rows(lines: Iterator[str], first: int, header: list[str]) -> Iterator[Row]:
    keys = [name.lower() for name in header]
    return ((number, [pairs.get(key, "") for key in keys]) for number, pairs in _records(lines, first))


def _records(lines: Iterator[str], first: int) -> Iterator[tuple[int, dict[str, str]]]:
    """Each row's number, and its values by key. A line that ends in " _" goes on in the next."""
    record = ""
    for number, line in enumerate(lines, first):
        record += " " + line.strip().removesuffix(" _")
        if not line.strip() or line.rstrip().endswith(" _"):
            continue
        pairs = {key.lower(): value.strip('"') for key, value in _PAIR.findall(record)}
        if pairs:
            yield number, pairs
        elif number > first + 2 and not re.match(r"(?i)\s*(table:|end\s+table|file\s|[$#])", record):
            raise InputError(f"row {number}: {record.strip()[:40]!r} is not key=value pairs; correct it")
        record = ""
    if record.strip():
        raise InputError(f"row {number} is cut off; export the file again")
