"""The loads in a .cti file, and in spColumn's plain load import."""

import re
from itertools import chain, islice
from pathlib import Path

import numpy as np
import pandas as pd

from colsurf.codes import get_code
from colsurf.errors import InputError, quietly
from colsurf.files import PathLike, read_lines
from colsurf.io.programs.spcolumn.cti_file import Parts
from colsurf.io.programs.spcolumn.cti_member import SLENDER
from colsurf.io.tables.cells import HEAD, Table, packed
from colsurf.io.tables.context import Reading
from colsurf.loads.columns import AXIAL_PARTS, MOMENT_PARTS
from colsurf.loads.combinations import combine_loads
from colsurf.units import SYSTEMS

_CASES = ("D", "L", "W", "E", "S")


def cti_loads(path: PathLike, reading: Reading) -> pd.DataFrame:
    file = Parts(path)
    if file.options[13] not in (0, 1):
        raise InputError(
            "it asks for control points or axial loads, not a check; use `colsurf info`, or add loads"
        )
    if reading.service:
        raise InputError("a .cti file combines its own service loads; drop that option")
    if file.options[4] != 2:
        reading.note(
            "it asks for a run about one axis; colsurf checks both moments and lets the neutral axis turn"
        )
    if file.options[13] == 0:
        found = pd.DataFrame(file.counted("Factored Loads", 3), columns=["P", "Mx", "My"])
    else:
        found = _service(file, reading)
        reading.note("it is not known which end's moments spColumn reverses, so each is checked both ways")
    if file.options[6]:
        reading.doubts.append(SLENDER.at(path))
    unused = "Service Loads" if file.options[13] == 0 else "Factored Loads"
    if len(file.rows(unused)) > 1:
        reading.left_out(f"[{unused}], which the file does not ask to run")
    if found.empty:
        raise InputError("it holds no loads; add some, or name a load file as well")
    theirs = SYSTEMS[file.units]
    ours = reading.units
    moment = theirs.Nmm / ours.Nmm
    scales = dict.fromkeys(("P", *AXIAL_PARTS), theirs.N / ours.N)
    scales |= dict.fromkeys(chain(("Mx", "My"), *MOMENT_PARTS.values()), moment)
    return found.assign(**{name: found[name] * scale for name, scale in scales.items() if name in found})


def _service(file: Parts, reading: Reading) -> pd.DataFrame:
    service = file.counted("Service Loads", 25).reshape(-1, len(_CASES), 5)
    number, case = np.indices(service.shape[:2]).reshape(2, -1)
    P, Mx_top, Mx_bottom, My_top, My_bottom = service.reshape(-1, 5).T
    shared = {"name": np.take(_CASES, case), "P": P}
    members = (number + 1).astype(str)
    top = np.array([Mx_top, My_top])
    bottom = np.array([Mx_bottom, My_bottom])
    # Its two ends have the same sign in double curvature, so one must be reversed. Each is, in turn.
    cases = pd.concat(
        pd.DataFrame(shared | {"member": np.char.add(members, suffix), "station": end, "Mx": Mx, "My": My})
        for suffix, sign in (("", 1), (" reversed", -1))
        for end, (Mx, My) in (("top", sign * top), ("bottom", -sign * bottom))
    )
    if cases.empty:
        return cases
    factors = file.counted("Load Combinations", len(_CASES)).tolist()
    own = {f"U{k}": dict(zip(_CASES, row, strict=True)) for k, row in enumerate(factors, 1)}
    for k in np.flatnonzero(service.any(axis=(0, 2)) & ~np.any(factors or [[1]], axis=0)):
        reading.doubt("left out", f"no combination uses the {_CASES[k]} loads", "add one, or remove them")
    percentages = file.values("Sustained Load Factors", 0) or [100]
    shares = {case: share / 100 for case, share in zip(_CASES, percentages, strict=False)}
    with quietly():  # the file's five cases are always there, used or not
        return combine_loads(cases, own or get_code(file.code), sustained=shares if file.options[6] else None)


def load_import(path: Path, encoding: str | None) -> Table | None:
    """A count, then P, Mx and My with no header."""
    lines = read_lines(path, encoding)
    head = list(islice(lines, HEAD))
    text = "".join(head)
    separator = next((mark for mark in "\t;" if mark in text), " " if re.search(r"\d +\S", text) else ",")

    def cells(line: str) -> list[str]:
        found = line.strip(f" \n{separator}").split(None if separator == " " else separator, 3)
        return [cell.strip('" ') for cell in found] if line.strip(f'" \n{separator}') else []

    at = next((k for k, line in enumerate(head) if re.fullmatch(r"\d+ *", " ".join(cells(line)))), None)
    if at is None or not any(len(cells(line)) == 3 for line in head[at + 1 :]):
        return None
    above = list(enumerate(map(cells, head[:at]), 1))
    body = enumerate(map(cells, chain(head[at + 1 :], lines)), at + 2)
    table = packed("", above, ["P", "Mx", "My"], body, separator)
    announced = int(cells(head[at])[0])
    if len(table.columns) > 3 and (long := table.numbers[table.columns[3] != ""]).size:
        raise InputError(f"row {long[0]} has more than P, Mx and My; add a header row")
    count = np.any([np.strings.find(table.columns[1], digit) >= 0 for digit in "0123456789"], axis=0).sum()
    if count != announced:
        raise InputError(f"row {at + 1} announces {announced} loads, but {count} follow; correct the count")
    return table
