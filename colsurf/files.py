"""Reading and writing whole files safely."""

import codecs
import io
import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from colsurf import limits
from colsurf.errors import InputError

PathLike = str | os.PathLike[str]

_BLOCK = 1 << 20
_BYTE_ORDER_MARK = "\ufeff"
_END_OF_FILE = "\x1a\0"  # DOS programs end a file with Ctrl-Z, and some others pad it with zeros
_MAX_LINE = limits.SECTION_FILE_BYTES  # a whole JSON section can be on one line
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def as_path(path: PathLike) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"a file's path must be text or a Path; got {type(path).__name__} {path!r:.60}")
    return Path(path)


def existing_file(path: PathLike, limit: int) -> Path:
    """The path, or an error unless it is a file that can be read and has at most `limit` bytes."""
    path = as_path(path)
    if not path.is_file():
        raise InputError("this is a folder; name a file" if path.is_dir() else "no such file; check the path")
    if not os.access(path, os.R_OK):
        raise InputError("no permission to read this file")
    limits.at_most(limit, path.stat().st_size, "bytes")
    return path


def read_text(path: PathLike, limit: int) -> str:
    """A text file in any usual encoding, with plain line ends."""
    return "".join(read_lines(existing_file(path, limit)))


def read_lines(path: Path, encoding: str | None = None) -> Iterator[str]:
    """The lines of a text file, one at a time, so that a long table is never all in memory."""
    try:
        with path.open(encoding=encoding or guess_encoding(path), newline="") as file:
            is_first_block = True
            unfinished = ""  # the start of a line that goes on in the next block
            while block := file.read(_BLOCK):
                if is_first_block:
                    block = block.lstrip(_BYTE_ORDER_MARK)
                    is_first_block = False
                text = unfinished + block
                finished = _end_of_last_line(text)
                unfinished = text[finished:]
                limits.at_most(_MAX_LINE, len(unfinished), "characters in one line")
                yield from _lines(text[:finished])
            yield from _lines(unfinished.rstrip(_END_OF_FILE))
    except (UnicodeError, LookupError) as error:
        raise InputError(
            f"cannot decode the text ({error}); save it as UTF-8, or give its right encoding"
        ) from None


def _end_of_last_line(text: str) -> int:
    """The position after the last line end. A final "\\r" is not one yet, as a "\\n" may follow it."""
    text = text.rstrip("\r")
    return max(text.rfind("\n"), text.rfind("\r")) + 1


def _lines(text: str) -> Iterator[str]:
    if "\0" in text:
        raise InputError("this is not a text file; save it as UTF-8 text, or a table as .xlsx")
    # A script that writes "\r\n" to a text file on Windows gets "\r\r\n".
    return io.StringIO(text.replace("\r\r\n", "\n"), newline=None)


def blocks(path: Path) -> Iterator[bytes]:
    with path.open("rb") as file:
        while block := file.read(_BLOCK):
            yield block


def _decodes(path: Path, encoding: str) -> bool:
    try:
        for _ in codecs.iterdecode(blocks(path), encoding):
            pass
    except UnicodeError:
        return False
    return True


def count_text(data: bytes, word: str) -> int:
    """How often the lower-case text `word` occurs in a file's bytes, in either case."""
    # To look for a single letter is very quick, and often shows that the word cannot be there.
    for letter in word:
        if letter.lower().encode() not in data and letter.upper().encode() not in data:
            return 0
    return data.lower().count(word.encode())


def guess_encoding(path: Path) -> str:
    """The encoding that the byte-order mark gives, or else the first encoding that fits.

    A wrong code page can garble names, but never numbers.
    """
    head = next(blocks(path), b"")[:2000]
    for mark, name in _MARKS:
        if head.startswith(mark):
            return name
    if head.count(0) > len(head) / 4:  # in UTF-16, every second byte of English text is zero
        zeros_come_second = head[1::2].count(0) > head[::2].count(0)
        return "utf-16-le" if zeros_come_second else "utf-16-be"
    for name in ("utf-8", "cp1252"):
        if _decodes(path, name):
            return name
    return "latin-1"


@contextmanager
def replacing(path: PathLike, *, durable: bool = True) -> Iterator[Path]:
    """Yield a scratch path that takes the place of `path` only once it is written whole.

    A `durable` file is on the disk by then, in case the power fails. A cache need not wait for that.
    """
    target = as_path(path).resolve()
    if not target.parent.is_dir():
        raise InputError(f"{path}: the folder {Path(path).parent} does not exist; create it first")
    if target.exists() and not target.is_file():
        raise InputError(f"{path}: this is not a plain file; name a file to write")
    # The scratch name does not include the target's, which may already be as long as the system allows.
    scratch = target.with_name(f".{uuid.uuid4().hex[:12]}.part")
    try:
        yield scratch
        if durable:
            with scratch.open("rb+") as written:
                os.fsync(written.fileno())
        if target.exists():
            shutil.copymode(target, scratch)
        scratch.replace(target)
    except OSError as error:
        if error.filename is None or Path(error.filename).name == scratch.name:
            error.filename = str(path)  # the user has never heard of the scratch file
        raise
    finally:
        scratch.unlink(missing_ok=True)


def write_text(path: PathLike, text: str) -> None:
    with replacing(path) as scratch:
        scratch.write_text(text, encoding="utf-8", newline="\n")
