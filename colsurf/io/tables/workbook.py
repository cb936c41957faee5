"""The sheets of an xlsx workbook, as tables."""

import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from colsurf import limits
from colsurf.errors import InputError, need
from colsurf.io.tables.cells import IsHeader, Row, Table, under_header
from colsurf.io.tables.headings import is_unit

UNCALCULATED = "#FORMULA (it has no saved value, or only a 0: open the workbook in Excel and save it)"


def sheets(path: Path, is_header: IsHeader) -> list[Table]:
    openpyxl = need("openpyxl", "excel")
    try:
        with path.open("rb") as file, path.open("rb") as again, warnings.catch_warnings():
            # These are about styles and extensions that we do not read.
            warnings.filterwarnings("ignore", category=UserWarning, module="openpyxl")
            _check_size(path)
            written = openpyxl.load_workbook(file, read_only=True)
            saved = openpyxl.load_workbook(again, read_only=True, data_only=True)
            never_run = bool(re.search(rb'fullCalcOnLoad="(1|true)"', _settings(path)))
            found = [
                under_header(sheet.title, _rows(sheet, saved[sheet.title], never_run), "", is_header)
                for sheet in written.worksheets
            ]
            return [_with_shown_units(table, saved[table.name]) for table in found]
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl lets almost any kind out of a damaged file
        raise InputError(
            f"cannot read this as a workbook ({error}); save it again as .xlsx or .csv"
        ) from None


def _with_shown_units(table: Table, sheet: Any) -> Table:
    """A number's format can show a unit, as 0.0 "tonf" does. Any in the first three rows become a title."""
    first_rows = table.numbers[:3]
    if not len(first_rows):
        return table
    rows = sheet.iter_rows(min_row=int(first_rows[0]), max_row=int(first_rows[-1]))
    formats = {cell.number_format for row in rows for cell in row if isinstance(cell.value, int | float)}
    shown = [word for each in formats for word in re.findall(r'"([^"]+)"', each) if is_unit(word)]
    return table._replace(above=[*table.above, (0, ["units", *shown])]) if shown else table


def calculates_by_hand(path: Path) -> bool:
    """Whether the saved values of formulas may be out of date."""
    settings = _settings(path)
    return b'calcMode="manual"' in settings and bool(re.search(rb'calcOnSave="(0|false)"', settings))


def _settings(path: Path) -> bytes:
    with zipfile.ZipFile(path) as archive:
        return b"".join(archive.read(name) for name in archive.namelist() if name.endswith("workbook.xml"))


def _check_size(path: Path) -> None:
    with zipfile.ZipFile(path) as archive:
        parts = archive.infolist()
    limits.at_most(limits.WORKBOOK_BYTES, sum(part.file_size for part in parts), "unpacked bytes")
    # Sheets are read a row at a time. Every other part is read into memory whole.
    whole = [part for part in parts if "worksheets/" not in part.filename and ".xml" in part.filename]
    limits.at_most(
        limits.WORKBOOK_TEXT_BYTES, sum(part.file_size for part in whole), "bytes of text and styles"
    )


def _rows(written: Any, saved: Any, never_run: bool) -> Iterator[Row]:
    """Values, with each formula replaced by its saved result. The sheet is read again only if it has any."""
    for sheet in (written, saved):
        sheet.reset_dimensions()  # some programs understate them, which would drop rows
    results = enumerate(saved.iter_rows(), 1)
    for number, row in enumerate(written.iter_rows(values_only=True), 1):
        cells = _trimmed(row)
        formulas = [k for k, cell in enumerate(cells) if _is_formula(cell)]
        if formulas:
            same = next(result for at, result in results if at == number)
            for k in formulas:
                cells[k] = _result(same[k], never_run)
        yield number, cells


def _trimmed(row: Sequence[Any]) -> list[Any]:
    """Up to the last value. Formatting alone can stretch a row over 16,384 cells."""
    cells = []
    left = len(row) - row.count(None)
    for cell in row:
        if not left:
            break
        if cell is None:
            cells.append("")
        else:
            cells.append(cell)
            left -= 1
    return cells


def _is_formula(cell: Any) -> bool:
    return cell.startswith("=") if isinstance(cell, str) else type(cell).__name__.endswith("Formula")


def _result(cell: Any, never_run: bool) -> Any:
    if cell.value is None:
        return "" if cell.data_type == "str" else UNCALCULATED
    # A program that cannot calculate saves 0 for each formula, and asks Excel to calculate on opening.
    return UNCALCULATED if never_run and cell.value == 0 else cell.value
