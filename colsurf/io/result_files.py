"""Result tables as CSV, JSON and xlsx. Users' text stays text in each."""

import json
import re
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from colsurf import limits
from colsurf.arrays import chunks
from colsurf.doubts import Doubt, carried
from colsurf.errors import InputError, need, within
from colsurf.files import PathLike, as_path, replacing
from colsurf.units import SYSTEMS, Units
from colsurf.verdict.result import RESULT_COLUMNS, make_room

_FORMULA = r"^(?=\s*[=@]|\s*[-+](?![\d.]*$)|[\t\r])"
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_ROWS = 20_000  # written at a time, so that a long table is never all in memory as text


def write_results(results: Any, path: PathLike) -> None:
    """Write results as a table, whole or not at all.

    Args:
        results: A DataFrame or a Dataset. Its units and doubts are added as columns.
        path: The file to write, ending in .csv, .json or .xlsx.

    Returns:
        Nothing.

    >>> write_results(surface.check(2500, 180), "results.csv")
    """
    suffix = as_path(path).suffix.lower()
    if suffix not in (".csv", ".json", ".xlsx"):
        raise InputError(f"{path}: cannot tell the format; end the name with .csv, .json or .xlsx")
    table = _table(results)
    if suffix == ".xlsx":
        write_workbook({"results": table, "doubts": details(results)}, path)
        return
    marked = suffix == ".csv" and not _all_text(table).isascii()
    encoding = "utf-8-sig" if marked else "utf-8"  # Excel needs the mark to see UTF-8
    with (
        replacing(path) as scratch,
        scratch.open("w", encoding=encoding, errors="replace", newline="\n") as file,
    ):
        file.writelines(to_csv(results) if suffix == ".csv" else to_json(results))


_EXCEL_ROWS = 1_048_575  # under the header
_COLUMN_WIDTHS = (10, 60)  # in characters


def _table(results: Any) -> pd.DataFrame:
    """The results as a DataFrame whose last columns state the units, and any kinds of doubt."""
    table, units = _frame_and_units(results)
    added = {
        "units": "" if units is None else f"{units.force} {units.moment} {units.length}",
        "detailing": "; ".join(results.attrs.get("detailing", [])),
        "doubts": ", ".join(dict.fromkeys(each.kind for each in carried(results.attrs))),
    }
    of_each_row = results.attrs.get(RESULT_COLUMNS, table.columns)
    for name in ("units", "detailing"):
        if name in of_each_row:  # as a batch has the `detailing` of each member
            del added[name]
    if RESULT_COLUMNS in results.attrs:  # so that the words of an earlier check cannot pass for this one's
        table = make_room(table, list(added))
    columns = {name: pd.Series(text, table.index, dtype=object) for name, text in added.items() if text}
    return table.assign(**columns)


def _all_text(table: pd.DataFrame) -> str:
    """The table's headings, and every distinct cell that is no number."""
    cells = table.columns.tolist()
    for _, column in table.select_dtypes(exclude=["number", "bool"]).items():
        cells += column.unique().tolist()
    return "".join(map(str, cells))


def details(results: Any) -> pd.DataFrame:
    unmet = [Doubt("detailing", rule, "change the bars") for rule in results.attrs.get("detailing", [])]
    return pd.DataFrame([each.to_dict() for each in carried(results.attrs) + unmet])


def _frame_and_units(results: Any) -> tuple[pd.DataFrame, Units | None]:
    if isinstance(results, pd.DataFrame):
        return results, SYSTEMS.get(results.attrs.get("units", ""))
    if not hasattr(results, "data_vars"):
        raise InputError(f"results must be a DataFrame or a Dataset; got {type(results).__name__}")
    labels = {variable.attrs.get("units") for variable in results.data_vars.values()}
    units = next((each for each in SYSTEMS.values() if labels & {each.force, each.moment}), None)
    if results.dims:
        return results.to_dataframe().reset_index(), units
    return pd.DataFrame([results.reset_coords().to_pandas()]), units


def to_csv(results: Any) -> Iterator[str]:
    table = _table(results).reset_index(drop=True)
    header = list(_without_formulas(pd.Series(table.columns.astype(str))))
    # Python quotes a cell for a carriage return only if the lines end in one.
    line_end = "\r\n" if "\r" in _all_text(table) else "\n"
    for part in chunks(max(len(table), 1), _ROWS):
        safe = pd.DataFrame({k: _without_formulas(table.iloc[part, k]) for k in range(table.shape[1])})
        is_first = part.start == 0
        yield safe.to_csv(
            index=False, header=header if is_first else False, lineterminator=line_end, float_format="%.12g"
        )


def _without_formulas(column: pd.Series) -> pd.Series:
    """The cells, with an apostrophe before any text that a spreadsheet would run."""
    if pd.api.types.is_numeric_dtype(column):
        return column
    codes, distinct = pd.factorize(column)
    text = pd.Series(distinct).astype(str).astype(object).str.replace(_FORMULA, "'", regex=True)
    return pd.Series(np.append(text, "")[codes], column.index)  # a missing cell has the code -1


def to_json(results: Any) -> Iterator[str]:
    """A list of records, of which the first spells out any doubts. NaN and infinity are null."""
    table = _table(results)
    spelt_out = details(results).to_dict("records")
    yield "[\n"
    for part in chunks(len(table), _ROWS):
        some = table.iloc[part].replace([np.inf, -np.inf], np.nan).astype(object)
        records = some.where(some.notna(), None).to_dict("records")
        if part.start > 0:
            yield ",\n"
        elif spelt_out:
            records[0]["details"] = spelt_out
        yield ",\n".join(json.dumps(record, default=str) for record in records)
    yield "\n]\n"


def write_workbook(
    tables: dict[str, pd.DataFrame], path: PathLike, formats: Mapping[str, str] | None = None
) -> None:
    """A sheet for each table that has columns. `formats` are of numbers, by how their heading begins."""
    openpyxl = need("openpyxl", "excel")
    with within(path):
        limits.at_most(_EXCEL_ROWS, max(map(len, tables.values())), "rows in one sheet")
    book = openpyxl.Workbook(write_only=True)
    with replacing(path) as scratch:
        for name, table in tables.items():
            if len(table.columns):
                _write_sheet(book.create_sheet(name), table, formats or {})
        book.save(scratch)


def _write_sheet(sheet: Any, table: pd.DataFrame, formats: Mapping[str, str]) -> None:
    openpyxl = need("openpyxl", "excel")

    def cell(value: Any, number_format: str | None = None) -> Any:
        if pd.isna(value):
            return None
        if not isinstance(value, bool | int | float) or abs(value) == np.inf:
            text = openpyxl.cell.WriteOnlyCell(sheet, _NOT_XML.sub("\ufffd", str(value)))
            text.data_type = "s"  # so that it is never a formula
            return text
        if not number_format:
            return value
        number = openpyxl.cell.WriteOnlyCell(sheet, value)
        number.number_format = number_format
        return number

    def format_of(heading: Any) -> str | None:
        return next((form for start, form in formats.items() if str(heading).startswith(start)), None)

    sheet.freeze_panes = "A2"
    narrowest, widest = _COLUMN_WIDTHS
    for number, (heading, column) in enumerate(table.head(200).items(), 1):
        longest = max((len(each) for each in (heading, *column) if isinstance(each, str)), default=0)
        letter = openpyxl.utils.get_column_letter(number)
        sheet.column_dimensions[letter].width = min(max(longest + 2, narrowest), widest)

    sheet.append([cell(heading) for heading in table.columns])
    number_formats = [format_of(heading) for heading in table.columns]
    for part in chunks(len(table), _ROWS):
        for row in table.iloc[part].astype(object).itertuples(index=False):
            sheet.append(list(map(cell, row, number_formats)))
