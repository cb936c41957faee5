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
        kind, sizes, wanted = (
            ("force", FORCE_UNITS, units.N) if name == "P" else ("moment", MOMENT_UNITS, units.Nmm)
        )
        option = reading.force_unit if name == "P" else reading.moment_unit
        stated = sizes.get(unit_key(each.unit))
        given = sizes.get(unit_key(option or ""))
        if (option and not given) or (each.unit and not stated and not option):
            raise InputError(
                f"column {each.text!r}: {option or each.unit!r} is not a known unit of {kind}; "
                f"give one such as {'kN, kip or tonf' if name == 'P' else 'kN-m, kip-ft or tonf-m'} "
                f"with {kind}_unit= (--{kind}-unit)"
            )
        if stated and given and not np.isclose(stated, given):
            raise InputError(
                f"column {each.text!r} is in {each.unit}, but {kind}_unit says {option}; drop the option"
            )
        if size := stated or given:
            scales[name] = 1.0 if np.isclose(size, wanted, rtol=1e-12) else size / wanted

    if missing := [loads[name].text for name in loads if name not in scales]:
        forces, moments = units_mentioned(" ; ".join(remarks))
        hints = [
            *scales.values(),
            *(size / units.N for size in forces),
            *(size / units.Nmm for size in moments),
        ]
        mend = "put units in the headings, or give force_unit= and moment_unit= (--force-unit, --moment-unit)"
        if not np.allclose(hints, 1):
            raise InputError(
                f"{missing[0]!r} has no unit, and the file speaks of units other than {units.force} and "
                f"{units.moment}; {mend}"
            )
        if from_program and not (forces and moments):  # a program writes in whatever units it was set to
            cause = (
                f"the table has no units row, so {pretty(units.force)} and {pretty(units.moment)} are assumed"
            )
            reading.doubt("units", cause, mend)
    return dict.fromkeys(loads, 1.0) | scales
