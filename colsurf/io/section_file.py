"""Section files: TOML, which may name a drawing; JSON; and spColumn's .cti."""

import hashlib
import json
import os
import re
import tomllib
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import shapely
import tomli_w

from colsurf import limits, validate
from colsurf.doubts import Doubt
from colsurf.errors import InputError, MissingExtraError, expect, quietly, warn, within
from colsurf.files import PathLike, as_path, read_text, write_text
from colsurf.materials.law import Law
from colsurf.names import fold
from colsurf.section.section import Section
from colsurf.units import system

_DXF_OPTIONS = ("layer", "bar_layer", "drawing_units")
_MAX_CHARACTERS = 100  # of a file's stem, which leaves room for its folder within Windows' 260
_MAX_BYTES = 240  # and for a mark and an ending within the 255 of other systems
_WINDOWS_DEVICE = re.compile(r"(?i)^(con|prn|aux|nul|com\d|lpt\d)(?=\s*(\.|$))")


def read_section(path: PathLike) -> Section:
    """A section from a .toml, .json or .cti file.

    Args:
        path: The file, which states its own units.

    Returns:
        The section.

    >>> read_section("data/column.toml").name
    'C1'
    """
    path = as_path(path)
    suffix = path.suffix.lower()
    with within(path):
        if suffix in (".dxf", ".wkt", ".geojson"):
            raise InputError(
                f'a drawing has no materials; name it in a section file: [shape] {suffix[1:]} = "..."'
            )
        if suffix in (".csv", ".xlsx", ".xls", ".tsv", ".s2k", ".anl"):
            raise InputError(
                "not valid TOML, but a table: the two files seem swapped; name the section first"
            )
        if suffix == ".cti":
            from colsurf.io.programs.spcolumn.cti_section import section  # it brings pandas with it

            return Section.from_dict(section(path))
        return Section.from_dict(_with_drawings(read_mapping(path), path.parent))


def read_sections(
    given: Mapping[str, Any] | Iterable[PathLike] | PathLike,
) -> dict[str, Section | InputError]:
    """Sections by name, from a mapping or from files and folders. One that is bad gives its error."""
    if isinstance(given, str | os.PathLike):
        given = [given]
    named = given if isinstance(given, Mapping) else _by_stem(given)
    found: dict[str, Section | InputError] = {}
    for name, source in named.items():
        try:
            with quietly() as said:
                found[str(name)] = as_section(source)
        except (InputError, MissingExtraError) as error:
            found[str(name)] = InputError(str(error))
        for message in said:
            if not isinstance(message, Doubt):  # those of a section that is used come back with the results
                warn(message)
    return found


def as_section(source: Section | Mapping[str, Any] | PathLike | InputError) -> Section:
    if isinstance(source, InputError):
        raise InputError(str(source))
    if isinstance(source, Section):
        return source
    return Section.from_dict(source) if isinstance(source, Mapping) else read_section(source)


def _by_stem(paths: Iterable[PathLike]) -> dict[str, Path]:
    named: dict[str, Path] = {}
    for given in map(Path, paths):
        for path in _section_files_in(given) if given.is_dir() else [given]:
            if path.stem in named:
                raise InputError(f"{path}: another section file is also named {path.stem!r}; rename one")
            named[path.stem] = path
    return named


def _section_files_in(folder: Path) -> list[Path]:
    inside = sorted(folder.iterdir())
    files = [path for path in inside if path.suffix.lower() in (".toml", ".cti")]
    # A JSON file may as well hold results, or the outline that a section of the same name points to.
    stems = {path.stem for path in files}
    files += [path for path in inside if path.suffix.lower() == ".json" and path.stem not in stems]
    if not files:
        raise InputError(f"{folder}: found no .toml or .cti section files here")
    return files


def file_stem(name: str) -> str:
    """A section's name as any system allows a file's.

    >>> file_stem('C40/60 (1" bars)'), file_stem("con")
    ('C40_60 (1_ bars)', 'con_')
    """
    short = name[:_MAX_CHARACTERS].encode(errors="replace")[:_MAX_BYTES].decode(errors="ignore")
    stem = re.sub(r'[<>:"/\\|?*\x00-\x1f]|^\.|[. ]$', "_", short)
    return _WINDOWS_DEVICE.sub(r"\1_", stem)


def own_stem(name: str) -> str:
    """A stem for this name's file that no other name has."""
    return f"{file_stem(name)}~{hashlib.sha256(name.encode(errors='replace')).hexdigest()[:6]}"


def file_stems(names: Iterable[str]) -> dict[str, str]:
    """A file stem for each section in one folder.

    Names that would give one file each get a stem of their own.

    >>> list(file_stems(["C1", "C40/50", "C40:50"]).values())  # doctest: +ELLIPSIS
    ['C1', 'C40_50~...', 'C40_50~...']
    """
    usual = {name: file_stem(name) for name in names}
    count = Counter(map(fold, usual.values()))
    return {name: stem if count[fold(stem)] == 1 else own_stem(name) for name, stem in usual.items()}


def stands_for(stem: str, section: Section | InputError, name: str) -> bool:
    """Whether a file holds the section of a name, which a file's own may not be able to spell."""
    if fold(stem) in (fold(name), fold(own_stem(name))):
        return True
    inner = section.name if isinstance(section, Section) else ""
    if fold(file_stem(inner)) == fold(stem) and fold(inner) != fold(stem):  # two names can share one stem
        return fold(inner) == fold(name)
    return fold(stem) == fold(file_stem(name))


def read_mapping(path: PathLike) -> Any:
    """The contents of a TOML or JSON file."""
    text = read_text(path, limits.SECTION_FILE_BYTES)
    kind = "JSON" if as_path(path).suffix.lower() == ".json" else "TOML"
    try:
        return json.loads(text) if kind == "JSON" else tomllib.loads(text.replace("\u00a0", " "))
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"not valid {kind}: {error}. Text needs straight double quotes, and numbers a decimal point"
        ) from None


def _with_drawings(mapping: Any, folder: Path) -> Any:
    """The mapping with the files that its [shape] names read in."""
    if not isinstance(mapping, Mapping) or not isinstance(mapping.get("shape"), Mapping):
        return mapping
    shape = dict(mapping["shape"])
    for key in ("wkt", "geojson"):
        if str(shape.get(key)).lower().endswith((".wkt", ".txt", ".json", ".geojson")):
            with within(shape[key]):
                shape[key] = read_text(folder / shape[key], limits.SECTION_FILE_BYTES)
    if "dxf" not in shape:
        return {**mapping, "shape": shape}

    from colsurf.io.dxf import dxf_section as dxf

    validate.table(shape, "shape", ("dxf", *_DXF_OPTIONS))
    units = system(mapping.get("units"))
    options = {key: shape.get(key) for key in _DXF_OPTIONS}
    with within(shape["dxf"]):
        outline, bars, doubts = dxf.read(
            folder / str(shape["dxf"]), units, **options, with_bars="bars" not in mapping
        )
    doubts = [*validate.items(mapping.get("doubts", []), "doubts"), *doubts]
    return {"bars": bars, **mapping, "shape": outline, "doubts": doubts}


def write_section(section: Section, path: PathLike) -> None:
    """Write a section file that `read_section` reads back, keeping any bar patterns.

    Args:
        section: The section to write.
        path: The file to write, ending in .toml or .json.

    Returns:
        Nothing.

    >>> write_section(section, "c1.toml")
    """
    expect(section, Section, "section", "a Section, as from read_section")
    mapping = _plain(section.to_dict(patterns=True))
    if as_path(path).suffix.lower() == ".json":
        write_text(path, json.dumps(mapping, indent=1) + "\n")
    elif isinstance(mapping["code"], dict):
        raise InputError(f"{path}: TOML cannot store a code of your own; write this section as .json")
    else:
        write_text(path, tomli_w.dumps(mapping))


def _plain(value: Any) -> Any:
    """The value with any arrays and geometries turned into what a file can store."""
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, shapely.Geometry):
        return {"wkt": value.wkt}
    if isinstance(value, Law):
        return value.to_dict()
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    return [_plain(item) for item in value] if isinstance(value, list | tuple) else value
