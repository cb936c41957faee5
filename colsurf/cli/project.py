"""A project file: the inputs and options of `colsurf batch`, so that a rerun is one short command."""

from argparse import ArgumentParser, BooleanOptionalAction
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from colsurf.errors import InputError, unknown, within
from colsurf.io.section_file import read_mapping

_FILES = ("model", "sections", "loads")
_PATHS = (*_FILES, "assign", "combinations", "output", "rows", "report", "schedule", "design", "cache")


def arguments(path: str, parser: ArgumentParser) -> list[str]:
    """The command line that a project stands for. Its paths are from its own folder."""
    flags = {
        flag[2:].replace("-", "_"): action
        for action in parser._actions
        for flag in action.option_strings
        if flag[:2] == "--"
    }
    with within(path):
        given = {key.replace("-", "_"): value for key, value in read_mapping(path).items()}
        if "shape" in given or not {"model", "sections"} & set(given):
            raise InputError(
                "a project file needs `model` or `sections`; after a section file, name the loads"
            )
        given.setdefault("cache", ".colsurf-cache")
        if given["cache"] is False:
            given["no_cache"] = not given.pop("cache")
        for key in given.keys() & _PATHS:
            given[key] = [
                str(Path(path).parent.absolute() / each if each.startswith("-") else Path(path).parent / each)
                for each in _texts(given[key], key)
            ]
        words = [word for key in _FILES for word in given.pop(key, [])]
        for key, value in given.items():
            if key not in flags or key == "help":
                raise unknown("key", key, [*_FILES, *flags])
            words += _flag(key, value, flags[key])
    return words


def _flag(key: str, value: Any, action: Any) -> Iterator[str]:
    flag = f"--{key.replace('_', '-')}"
    if action.nargs == 0 or (action.nargs == "?" and isinstance(value, bool)):
        if not isinstance(value, bool):
            raise InputError(f"{key} must be true or false, got {value!r:.60}")
        if value or isinstance(action, BooleanOptionalAction):
            yield flag if value else f"--no-{flag[2:]}"
        return
    texts = _texts(value, key)
    for text in texts:
        try:
            fits = (action.type or str)(text) in (action.choices or [(action.type or str)(text)])
        except ValueError:
            fits = False
        if not fits:
            raise InputError(f"{key} cannot be {text!r}; see {flag} in `colsurf batch --help`")
    if action.nargs == "+":
        yield from (flag, *texts)
    elif key == "columns" or len(texts) == 1:
        yield f"{flag}={','.join(texts)}"
    elif "Append" in type(action).__name__:
        yield from (f"{flag}={text}" for text in texts)
    else:
        raise InputError(f"{key} takes one value, got {len(texts)}")


def _texts(value: Any, key: str) -> list[str]:
    """A table such as { L = 0.25 } is the flag's NAME=VALUE pairs."""
    items = (
        [f"{k}={v}" for k, v in value.items()]
        if isinstance(value, dict)
        else value
        if isinstance(value, list)
        else [value]
    )
    if not items or any(isinstance(each, bool | list | dict) for each in items):
        raise InputError(f"{key} must be text, a number or a list of them; got {value!r:.60}")
    return [str(each) for each in items]
