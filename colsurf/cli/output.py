"""What reaches the terminal. A reader that stops early must not change the exit status."""

import codecs
import io
import os
import sys
import unicodedata
from collections.abc import Iterable
from typing import TYPE_CHECKING, TextIO

if TYPE_CHECKING:
    from colsurf.summary.text import Table

# What an old console may lack, in plain letters. A Greek letter that is not here is spelt by its name.
_PLAIN = {
    "−": "-", "×": "x", "·": "*", "²": "^2", "³": "^3", "⁴": "^4", "√": "sqrt", "≤": "<=", "≥": ">=",
    "⌀": "dia ", "Σ": "sum ", "Δ": "Delta", "λ": "lambda", "′": "'", "…": "...", "°": " deg",
}  # fmt: skip


def suit_the_console() -> None:
    """Whatever its code page lacks is spelt out, so that no sign or unit is lost."""
    codecs.register_error("colsurf", _spelt_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="colsurf")


def _spelt_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    character = error.object[error.start]
    name = unicodedata.name(character, "")
    if character in _PLAIN:
        text = _PLAIN[character]
    elif name.startswith("GREEK"):
        text = name.split()[-1].lower()
    else:
        text = character.encode("ascii", "backslashreplace").decode()
    return text, error.start + 1


def write(stream: TextIO | None, parts: Iterable[str]) -> None:
    if stream is None:  # closed before we started
        return
    try:
        stream.writelines(parts)
        stream.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def data(parts: Iterable[str]) -> None:
    """CSV and JSON are for programs, and are UTF-8 whatever the console's code page."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="replace", newline="\n")
    write(sys.stdout, parts)


def aside(kind: str, messages: Iterable[str]) -> None:
    write(sys.stderr, (f"{kind}: {printable(message)}\n" for message in dict.fromkeys(messages)))


def say(*blocks: "Table | str") -> None:
    """Print the blocks, with a blank line between blocks."""
    text = "\n\n".join(block if isinstance(block, str) else _aligned(block) for block in blocks if block)
    write(sys.stdout, [text, "\n"])


def printable(text: str) -> str:
    return "".join(filter(str.isprintable, " ".join(text.splitlines())))


def _aligned(table: "Table") -> str:
    rows = [list(map(printable, row)) for row in (table.header, *table.rows)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]

    def padded(column: int, cell: str) -> str:
        is_text = column < table.text_columns
        return cell.ljust(widths[column]) if is_text else cell.rjust(widths[column])

    lines = ["  ".join(padded(column, cell) for column, cell in enumerate(row)) for row in rows]
    return "\n".join(line.rstrip() for line in lines)
