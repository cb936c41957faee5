"""What colsurf raises, and helpers that word it."""

import difflib
import importlib
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from types import ModuleType


class InputError(ValueError):
    """Bad input. The message says where it is and how to fix it.

    >>> try:
    ...     section.replace(fc=35_000)
    ... except InputError as error:
    ...     "MPa" in str(error)
    True
    """


class ColsurfWarning(UserWarning):
    """A warning that an engineer should read. The calculation continues.

    >>> with warnings.catch_warnings(action="error", category=ColsurfWarning):
    ...     clean = colsurf.read_section("data/column.toml")
    """


class MissingExtraError(ImportError):
    """A feature needs an optional package."""


# warnings.catch_warnings changes the whole process, so threads would silence each other.
_COLLECTED: ContextVar[list[str] | None] = ContextVar("collected warnings", default=None)


def warn(message: str) -> None:
    """Issue a ColsurfWarning, unless a caller is collecting them with `quietly`."""
    collected = _COLLECTED.get()
    if collected is None:
        warnings.warn(message, ColsurfWarning, stacklevel=3)
    else:
        collected.append(message)


@contextmanager
def quietly() -> Iterator[list[str]]:
    """Collect this thread's warnings in a list, for the caller to drop or to pass on."""
    collected: list[str] = []
    token = _COLLECTED.set(collected)
    try:
        yield collected
    finally:
        _COLLECTED.reset(token)


@contextmanager
def within(place: object) -> Iterator[None]:
    """Put a file's or a key's name in front of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        if place is None:
            raise
        raise InputError(f"{place}: {error}") from None


def unknown(kind: str, got: object, known: Iterable[str]) -> InputError:
    """The error for a name that is not among `known`, with the nearest one that is."""
    names = {name.lower(): name for name in known}
    near = difflib.get_close_matches(str(got).lower(), names, n=1, cutoff=0.5)
    hint = f" Did you mean {names[near[0]]!r}?" if near else ""
    listed = ", ".join(list(names.values())[:40]) or "none"
    return InputError(f"unknown {kind} {got!r}.{hint} Choose from: {listed}")


def one_of(kind: str, got: object, known: Iterable[str]) -> str:
    """`got` as `known` spells it, whatever its case and spacing."""
    known = list(known)
    for name in known:
        if isinstance(got, str) and _plain(got) == _plain(name):
            return name
    raise unknown(kind, got, known)


def _plain(name: str) -> str:
    return "".join(name.lower().split())


def need(module: str, extra: str) -> ModuleType:
    """Import an optional package, or say how to install it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        checkout = Path(__file__).parents[1]
        where = checkout if (checkout / "pyproject.toml").exists() else "colsurf"
        raise MissingExtraError(
            f"this needs {module.split('.')[0]}, which comes with colsurf[{extra}]. "
            f'Install it with: pip install "{where}[{extra}]"'
        ) from error


def expect(value: object, kind: type, name: str, wanted: str) -> None:
    """Refuse an argument of the wrong kind, before it can fail somewhere deeper."""
    if not isinstance(value, kind):
        raise InputError(f"{name} must be {wanted}; got {type(value).__name__} {value!r:.60}")
