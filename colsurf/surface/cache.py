"""A folder of surfaces and results, which stays bounded: what was used longest ago goes first."""

import os
import re
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from colsurf.errors import InputError, warn

_DEFAULT_MB = 1000  # some 400 surfaces, which is more than a tall building has
_OURS = re.compile(r"[0-9a-f]{32}\.(h5|npz)")


_SCRATCH = re.compile(r"\.[0-9a-f]{12}\.part")
_ABANDONED_AFTER = 86_400  # seconds; a scratch file that is so old was left by a run that was killed


class _File(NamedTuple):
    last_used: float
    size: int
    path: str


def keep(path: Path, write: Callable[[Path], None]) -> None:
    """Write a file into the cache. If that fails it costs only time, so there is a warning and no error."""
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
                    files.append(_File(entry.stat().st_mtime, entry.stat().st_size, entry.path))
                elif _is_abandoned(entry):
                    os.remove(entry.path)
    for file in sorted(files, reverse=True):
        room -= file.size
        if room < 0:
            with suppress(OSError):
                os.remove(file.path)


def _is_abandoned(entry: os.DirEntry[str]) -> bool:
    return bool(_SCRATCH.fullmatch(entry.name)) and time.time() - entry.stat().st_mtime > _ABANDONED_AFTER


def _limit() -> float:
    given = os.environ.get("COLSURF_CACHE_MB", str(_DEFAULT_MB))
    if not re.fullmatch(r"\d+\.?\d*", given.strip()):
        raise InputError(f"COLSURF_CACHE_MB must be a number of megabytes, such as 500; got {given!r}")
    return 1e6 * float(given)
