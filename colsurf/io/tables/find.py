"""From a file of any kind to the tables in it."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain, islice
from pathlib import Path

from colsurf import limits
from colsurf.errors import InputError
from colsurf.files import PathLike, blocks, existing_file, read_lines
from colsurf.io.tables import text_files, workbook
from colsurf.io.tables.cells import HEAD, IsHeader, Table

# A program's own text layout. Given a file's first lines and all of its lines, it gives the tables, or None.
Layout = Callable[[list[str], Iterator[str]], list[Table] | None]


def find_tables(
    path: PathLike,
    is_header: IsHeader,
    encoding: str | None = None,
    layouts: Iterable[Layout] = (),
    *,
    lazily: bool = False,
) -> list[Table]:
    """Every sheet or printed table, including those in which no header was found.

    With `lazily`, a text file of one long table gives only its first rows, and a way to read the `rest`.
    """
    source = existing_file(path, limits.TABLE_FILE_BYTES)
    if _begins(source, b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old or a password-protected workbook; save it as plain .xlsx or .csv")
    if is_workbook(source):
        return workbook.sheets(source, is_header)
    lines = read_lines(source, encoding)
    head = list(islice(lines, HEAD))
    for layout in layouts:
        found = layout(head, chain(head, lines))
        if found is not None:
            return found
    if lazily and len(head) == HEAD and not text_files.has_second_title(source, encoding, head):
        (table,) = text_files.tables(iter(head), is_header)
        has_many_rows = table.header and len(table.numbers) > HEAD / 2
        if has_many_rows and '"' not in "".join(head[table.numbers[0] - 1 :]):
            return [table._replace(rest=partial(_whole_table, source, encoding, is_header))]
    return text_files.tables(chain(head, lines), is_header)


def _whole_table(path: Path, encoding: str | None, is_header: IsHeader) -> Table:
    return text_files.tables(read_lines(path, encoding), is_header)[0]


def is_workbook(path: PathLike) -> bool:
    return _begins(Path(path), b"PK\x03\x04")


def _begins(path: Path, magic: bytes) -> bool:
    return next(blocks(path), b"").startswith(magic)
