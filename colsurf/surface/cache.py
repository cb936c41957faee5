"""A folder of surfaces and results, which stays bounded: what was used longest ago goes first."""

import os
import re
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from colsurf.errors import InputError, warn

_DEFAULT_MB = 1000  # some 400 surfaces, which is more than a tall building has
_OURS = re.compile(r"[0-9a-f]{32}\.(h5|npz)")
_ABANDONED = re.compile(r"\.[0-9a-f]{12}\.part"), 86_400  # the scratch file of a killed run, after a day


def keep(path: Path, write: Callable[[Path], None]) -> None:
    """A cache that cannot be written to costs time, and no result."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        write(path)
    except OSError as error:
        warn(f"{path.parent}: cannot write to this cache ({error.strerror})")


def touch(path: Path) -> None:
    with suppress(OSError):
        os.utime(path)


def prune(folder: Path) -> None:
    """Only files of our own naming are touched. Another run may be removing them too."""
    room = _limit()
    files = []
    with suppress(OSError):
        for entry in os.scandir(folder):
            with suppress(OSError):
                if _OURS.fullmatch(entry.name):
                    files.append((entry.stat().st_mtime, entry.stat().st_size, entry.path))
                elif (
                    _ABANDONED[0].fullmatch(entry.name)
                    and time.time() - entry.stat().st_mtime > _ABANDONED[1]
                ):
                    os.remove(entry.path)
    for _, size, path in sorted(files, reverse=True):
        if (room := room - size) < 0:
            with suppress(OSError):
                os.remove(path)


def _limit() -> float:
    given = os.environ.get("COLSURF_CACHE_MB", str(_DEFAULT_MB))
    if not re.fullmatch(r"\d+\.?\d*", given.strip()):
        raise InputError(f"COLSURF_CACHE_MB must be a number of megabytes, such as 500; got {given!r}")
    return 1e6 * float(given)
