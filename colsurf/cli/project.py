"""A project file: the inputs and options of `colsurf batch`, so that a rerun is one short command."""

from argparse import ArgumentParser, BooleanOptionalAction
from pathlib import Path
from typing import Any

from colsurf.errors import InputError, unknown, within
from colsurf.io.section_file import read_mapping

_FILES = ("model", "sections", "loads")
_PATHS = (*_FILES, "assign", "combinations", "output", "rows", "report", "schedule", "design", "cache")


def arguments(path: str, parser: ArgumentParser) -> list[str]:
    """The command line that a project stands for. Its paths are from its own folder."""
    actions = {}  # by key
    for action in parser._actions:
        for flag in action.option_strings:
            if flag.startswith("--"):
                actions[flag.removeprefix("--").replace("-", "_")] = action
    with within(path):
        given = {key.replace("-", "_"): value for key, value in read_mapping(path).items()}
        if "shape" in given or not {"model", "sections"} & set(given):
            raise InputError(
                "a project file needs `model` or `sections`; after a section file, name the loads"
            )
        given.setdefault("cache", ".colsurf-cache")
        if given["cache"] is False:
            del given["cache"]
            given["no_cache"] = True
        for key in given.keys() & _PATHS:
            given[key] = [_from_folder(Path(path).parent, each) for each in _texts(given[key], key)]

        words = [word for key in _FILES for word in given.pop(key, [])]
        for key, value in given.items():
            if key not in actions or key == "help":
                raise unknown("key", key, [*_FILES, *actions])
            words += _flag(key, value, actions[key])
    return words


def _from_folder(folder: Path, name: str) -> str:
    """A name that begins with a minus gets its whole path, so that it cannot be taken for a flag."""
    return str(folder.absolute() / name if name.startswith("-") else folder / name)


def _flag(key: str, value: Any, action: Any) -> list[str]:
    """The words that one key of the file stands for."""
    name = key.replace("_", "-")
    flag = f"--{name}"
    is_switch = action.nargs == 0 or (action.nargs == "?" and isinstance(value, bool))
    if is_switch:
        if not isinstance(value, bool):
            raise InputError(f"{key} must be true or false, got {value!r:.60}")
        if value:
            return [flag]
        return [f"--no-{name}"] if isinstance(action, BooleanOptionalAction) else []

    texts = _texts(value, key)
    for text in texts:
        if not _fits(text, action):
            raise InputError(f"{key} cannot be {text!r}; see {flag} in `colsurf batch --help`")
    if action.nargs == "+":
        return [flag, *texts]
    if key == "columns" or len(texts) == 1:
        return [f"{flag}={','.join(texts)}"]
    if "Append" in type(action).__name__:
        return [f"{flag}={text}" for text in texts]
    raise InputError(f"{key} takes one value, got {len(texts)}")


def _fits(text: str, action: Any) -> bool:
    """Whether the flag would accept it."""
    try:
        value = action.type(text) if action.type else text
    except ValueError:
        return False
    return not action.choices or value in action.choices


def _texts(value: Any, key: str) -> list[str]:
    """A table such as { L = 0.25 } is the flag's NAME=VALUE pairs."""
    if isinstance(value, dict):
        items = [f"{name}={each}" for name, each in value.items()]
    elif isinstance(value, list):
        items = value
    else:
        items = [value]
    if not items or any(isinstance(each, bool | list | dict) for each in items):
        raise InputError(f"{key} must be text, a number or a list of them; got {value!r:.60}")
    return [str(each) for each in items]
