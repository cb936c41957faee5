"""What units a table's loads are in."""

import numpy as np

from colsurf.errors import InputError
from colsurf.io.tables.cells import Table
from colsurf.io.tables.context import Reading
from colsurf.io.tables.headings import FORCE_UNITS, MOMENT_UNITS, Heading, is_unit, unit_key, units_mentioned
from colsurf.units import pretty


def with_units_row(headings: list[Heading], table: Table, at: list[int]) -> tuple[list[Heading], Table]:
    cells = table.row(0) if len(table.numbers) else []
    if not cells or not any(is_unit(cells[k]) or unit_key(cells[k]) in ("t", "ton") for k in at):
        return headings, table
    for k in at:
        if headings[k].unit and cells[k] and unit_key(cells[k]) != unit_key(headings[k].unit):
            raise InputError(
                f"row {table.numbers[0]}: {cells[k]!r} contradicts {headings[k].text!r}; keep one unit"
            )
    united = [each._replace(unit=each.unit or cell) for each, cell in zip(headings, cells, strict=True)]
    return united, table.take(slice(1, None))


def unit_scales(
    loads: dict[str, Heading], remarks: list[str], from_program: bool, reading: Reading
) -> dict[str, float]:
    """Factors to the wanted units. A missing unit is the wanted one, unless anything hints otherwise."""
    units = reading.units
    scales = {}
    for name, each in loads.items():
        if name == "P":
            size = _size_of(each, "force", reading.force_unit)
            wanted = units.N
        else:
            size = _size_of(each, "moment", reading.moment_unit)
            wanted = units.Nmm
        if size:
            scales[name] = 1.0 if np.isclose(size, wanted, rtol=1e-12) else size / wanted
    missing = [each.text for name, each in loads.items() if name not in scales]
    if not missing:
        return scales

    forces, moments = units_mentioned(" ; ".join(remarks))
    hints = list(scales.values())
    hints += [size / units.N for size in forces]
    hints += [size / units.Nmm for size in moments]
    fix = "put units in the headings, or give force_unit= and moment_unit= (--force-unit, --moment-unit)"
    if not np.allclose(hints, 1):
        raise InputError(
            f"{missing[0]!r} has no unit, and the file mentions units other than {units.force} and "
            f"{units.moment}; {fix}"
        )
    if from_program and not (forces and moments):  # a program writes in whatever units it was set to
        cause = f"the table has no units row, so {pretty(units.force)} and {pretty(units.moment)} are assumed"
        reading.doubt("units", cause, fix)
    return dict.fromkeys(loads, 1.0) | scales


def _size_of(column: Heading, kind: str, option: str | None) -> float | None:
    """The size, in N or N·mm, of the unit that a column states, or that the user gives for it.

    The two must agree.
    """
    sizes = FORCE_UNITS if kind == "force" else MOMENT_UNITS
    stated = sizes.get(unit_key(column.unit))
    given = sizes.get(unit_key(option or ""))
    is_unknown = not given if option else column.unit and not stated
    if is_unknown:
        examples = "kN, kip or tonf" if kind == "force" else "kN-m, kip-ft or tonf-m"
        raise InputError(
            f"column {column.text!r}: {option or column.unit!r} is not a known unit of {kind}; "
            f"give one such as {examples} with {kind}_unit= (--{kind}-unit)"
        )
    if stated and given and not np.isclose(stated, given):
        raise InputError(
            f"column {column.text!r} is in {column.unit}, but {kind}_unit says {option}; remove the option"
        )
    return stated or given
