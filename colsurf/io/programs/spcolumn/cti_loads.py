"""The loads in a .cti file, and in spColumn's plain load import."""

import re
from itertools import chain, islice
from pathlib import Path

import numpy as np
import pandas as pd

from colsurf.arrays import Array
from colsurf.codes import get_code
from colsurf.errors import InputError, quietly
from colsurf.files import PathLike, read_lines
from colsurf.io.programs.spcolumn.cti_file import BIAXIAL, FACTORED, SERVICE, Parts
from colsurf.io.programs.spcolumn.cti_member import SLENDER
from colsurf.io.tables.cells import HEAD, Table, packed
from colsurf.io.tables.context import Reading
from colsurf.loads.columns import AXIAL_PARTS, MOMENT_PARTS
from colsurf.loads.combinations import combine_loads
from colsurf.units import SYSTEMS

_CASES = ("D", "L", "W", "E", "S")


def cti_loads(path: PathLike, reading: Reading) -> pd.DataFrame:
    file = Parts(path)
    options = file.options
    if options.loads not in (FACTORED, SERVICE):
        raise InputError(
            "it asks for control points or axial loads, not a check; use `colsurf info`, or add loads"
        )
    if reading.service:
        raise InputError("a .cti file has its own combinations for its service loads; remove that option")
    if options.axis != BIAXIAL:
        reading.note(
            "it asks for a run about one axis; colsurf checks both moments and lets the neutral axis turn"
        )

    if options.loads == FACTORED:
        found = pd.DataFrame(file.counted("Factored Loads", 3), columns=["P", "Mx", "My"])
        unused = "Service Loads"
    else:
        found = _service(file, reading)
        unused = "Factored Loads"
        reading.note("it is not known which end's moments spColumn reverses, so each is checked both ways")
    if options.is_slender:
        reading.doubts.append(SLENDER.at(path))
    if len(file.rows(unused)) > 1:
        reading.left_out(f"[{unused}], which the file does not ask to run")
    if found.empty:
        raise InputError("it contains no loads; add some, or name a load file as well")

    theirs = SYSTEMS[options.units]
    ours = reading.units
    scales = dict.fromkeys(("P", *AXIAL_PARTS), theirs.N / ours.N)
    scales |= dict.fromkeys(chain(("Mx", "My"), *MOMENT_PARTS.values()), theirs.Nmm / ours.Nmm)
    return found.assign(**{name: found[name] * scale for name, scale in scales.items() if name in found})


def _service(file: Parts, reading: Reading) -> pd.DataFrame:
    """Each line of the file has P and the four end moments of each of the five cases."""
    service = file.counted("Service Loads", 25).reshape(-1, len(_CASES), 5)
    cases = _both_ways(service)
    if cases.empty:
        return cases
    factors = file.counted("Load Combinations", len(_CASES))
    combinations = {f"U{k}": dict(zip(_CASES, row, strict=True)) for k, row in enumerate(factors.tolist(), 1)}
    if combinations:
        is_unused = service.any(axis=(0, 2)) & ~factors.any(axis=0)
        for k in np.flatnonzero(is_unused):
            reading.doubt("left out", f"no combination uses the {_CASES[k]} loads", "add one, or remove them")

    percentages = file.values("Sustained Load Factors", 0) or [100]
    fractions = {case: percent / 100 for case, percent in zip(_CASES, percentages, strict=False)}
    sustained = fractions if file.options.is_slender else None
    with quietly():  # the file's five cases are always there, used or not
        return combine_loads(cases, combinations or get_code(file.options.code), sustained=sustained)


def _both_ways(service: Array) -> pd.DataFrame:
    """spColumn's ends have the same sign in double curvature, so one must be reversed. Each is, in turn."""
    line, case = np.indices(service.shape[:2]).reshape(2, -1)
    P, Mx_top, Mx_bottom, My_top, My_bottom = service.reshape(-1, 5).T
    top = np.array([Mx_top, My_top])
    bottom = np.array([Mx_bottom, My_bottom])
    frames = []
    for suffix, sign in (("", 1), (" reversed", -1)):
        member = np.char.add((line + 1).astype(str), suffix)
        for end, (Mx, My) in (("top", sign * top), ("bottom", -sign * bottom)):
            columns = {
                "name": np.take(_CASES, case),
                "P": P,
                "member": member,
                "station": end,
                "Mx": Mx,
                "My": My,
            }
            frames.append(pd.DataFrame(columns))
    return pd.concat(frames)


def load_import(path: Path, encoding: str | None) -> Table | None:
    """A count, then P, Mx and My with no header."""
    lines = read_lines(path, encoding)
    head = list(islice(lines, HEAD))
    separator = _separator("".join(head))

    def cells(line: str) -> list[str]:
        if not line.strip(f'" \n{separator}'):
            return []
        found = line.strip(f" \n{separator}").split(None if separator == " " else separator, 3)
        return [cell.strip('" ') for cell in found]

    def is_count(line: str) -> bool:
        return bool(re.fullmatch(r"\d+ *", " ".join(cells(line))))

    at = next((k for k, line in enumerate(head) if is_count(line)), None)
    if at is None or not any(len(cells(line)) == 3 for line in head[at + 1 :]):
        return None
    above = list(enumerate(map(cells, head[:at]), 1))
    body = enumerate(map(cells, chain(head[at + 1 :], lines)), at + 2)
    table = packed("", above, ["P", "Mx", "My"], body, separator)

    _, Mx, _, *more = table.columns
    too_long = table.numbers[more[0] != ""] if more else []
    if len(too_long):
        raise InputError(f"row {too_long[0]} has more than P, Mx and My; add a header row")
    announced = int(cells(head[at])[0])
    has_digit = np.any([np.strings.find(Mx, digit) >= 0 for digit in "0123456789"], axis=0)
    count = has_digit.sum()
    if count != announced:
        raise InputError(f"row {at + 1} announces {announced} loads, but {count} follow; correct the count")
    return table


def _separator(text: str) -> str:
    for mark in "\t;":
        if mark in text:
            return mark
    return " " if re.search(r"\d +\S", text) else ","
