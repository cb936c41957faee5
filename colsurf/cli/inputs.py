"""From the command line's arguments to sections, surfaces and loads."""

from argparse import Namespace
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from colsurf import limits
from colsurf.doubts import Doubt, Note
from colsurf.errors import InputError, warn, within
from colsurf.files import PathLike
from colsurf.io.load_reader import read_loads
from colsurf.io.section_file import read_mapping, read_section
from colsurf.loads.combinations import combine_loads
from colsurf.loads.loads import Loads
from colsurf.makeup.bar_sizes import CATALOGUES
from colsurf.query.check import SOLVE_ALL
from colsurf.report.title import TitleBlock
from colsurf.section.section import Section
from colsurf.surface import store
from colsurf.surface.sources import build_surface, load_surface
from colsurf.surface.surface import Surface

_READING = (
    "sheet", "force_unit", "moment_unit", "decimal", "encoding", "tension_positive", "turn", "members",
    "storeys", "corners",
)  # fmt: skip
_SEISMIC = ("sds", "rho", "omega0", "orthogonal")


def section(args: Namespace) -> Section:
    return load_surface(args.source).section if store.is_surface(args.source) else read_section(args.source)


def surface(args: Namespace) -> Surface:
    if store.is_surface(args.source) and args.tolerance is None:
        if args.kernel or args.cache:
            warn(f"{args.source} is already built, so --kernel and --cache have no effect")
        return load_surface(args.source)
    return build_surface(
        section(args), kernel=args.kernel or "geos", tolerance=args.tolerance, cache=args.cache
    )


def has_loads(args: Namespace) -> bool:
    return args.loads is not None or Path(args.source).suffix.lower() == ".cti"


def loads(
    args: Namespace,
    units: str,
    codes: list[Any],
    sustained: dict[str, float] | None = None,
    reader: Callable[..., pd.DataFrame] | None = None,
) -> Loads:
    """The loads, combined if they are service loads. `sustained` is as for `combine_loads`."""
    if not has_loads(args):
        raise InputError(f"name a load file after {args.source}; only a .cti file contains its own loads")
    are_service = args.service or args.combinations is not None
    columns = pairs(args.columns.split(","), "--columns") if args.columns else None
    path = args.loads or args.source
    options = {name: getattr(args, name) for name in _READING}
    read = reader or partial(read_loads, units=units)
    found = Loads.of(read(path, columns=columns, service=are_service, **options))

    source = found.source
    section_file = getattr(args, "source", "")
    if Path(section_file).suffix.lower() == ".cti" and path != section_file:
        note = Note("left out", f"{path} is checked in place of any loads in {section_file}")
        source = replace(source, notes=[*source.notes, note])
    if are_service:
        return _combined(args, Loads(found.table, source), path, codes, sustained)

    unused = [f"--{name}" for name in (*_SEISMIC, "kind", "combine") if getattr(args, name)]
    if unused:
        cause = f"{' and '.join(unused)} had no effect, because the loads are checked as factored"
        source = source.with_doubts(Doubt("left out", cause, "add --service, or remove that option"))
    return Loads(found.table, source)


def number_or_name(text: str) -> float | str:
    return float(text) if text.replace(".", "", 1).isdecimal() else text


def _combining(args: Namespace) -> dict[str, str | float]:
    """6.10 is the name of an expression, and no number."""
    given = pairs(args.combine, "--combine")
    return {name: text if name == "expression" else number_or_name(text) for name, text in given.items()}


def _combined(
    args: Namespace, cases: Loads, path: str, codes: list[Any], sustained: dict[str, float] | None
) -> Loads:
    if args.combinations:
        with within(args.combinations):
            combinations = read_mapping(args.combinations)
    elif len({code.name for code in codes}) == 1:
        combinations = codes[0]
    else:
        raise InputError(
            "the sections do not all have the same code; give the combinations with --combinations"
        )
    seismic = {name: getattr(args, name) for name in _SEISMIC}
    with within(path):
        combined = combine_loads(
            cases.to_frame(),
            combinations,
            kinds=pairs(args.kind, "--kind"),
            sustained=sustained,
            options=_combining(args),
            **seismic,
        )
    return Loads.of(combined)


def title(args: Namespace, *files: PathLike | None) -> TitleBlock:
    """A folder stands for the files in it."""
    found: list[Path] = []
    for path in map(Path, filter(None, files)):
        found += sorted(path.glob("*.*")) if path.is_dir() else [path]
    return TitleBlock(
        project=args.project,
        member=args.title,
        engineer=args.engineer,
        checker=args.checker,
        date=args.date,
        files=[each for each in found if each.is_file()],
    )


def exact(args: Namespace, rows: int) -> Any:
    """A short table is solved whole, so that every printed digit is right."""
    return True if args.exact == "auto" and rows <= SOLVE_ALL else args.exact


def pairs(items: list[str], flag: str) -> dict[str, str]:
    """A dictionary from words such as NAME=VALUE."""
    found = {}
    for item in items:
        name, equals, value = item.partition("=")
        if not equals:
            raise InputError(f"{flag} takes NAME=VALUE, got {item!r}")
        found[name.strip()] = value.strip()
    if len(found) < len(set(items)):
        raise InputError(f"{flag} gives one name two values; keep one")
    return found


def span(text: str, flag: str) -> list[float]:
    """From FROM:TO:STEP, with both ends included. STEP is 1 by default, and TO is FROM."""
    refusal = InputError(f"{flag} takes FROM:TO:STEP, rising and above zero; got {text!r}")
    try:
        numbers = [float(part) for part in text.split(":")]
        start, stop, step = numbers if len(numbers) > 2 else (numbers[0], numbers[-1], 1)
    except ValueError:
        raise refusal from None
    if not (0 < start <= stop < np.inf and 0 < step < np.inf):
        raise refusal
    limits.at_most(limits.LAYOUTS, (stop - start) / step, f"values of {flag}")
    return list(np.arange(start, stop + 1e-6 * step, step).round(9).tolist())


def sizes(given: list[str] | None) -> Any:
    """A catalogue's name, or bar sizes, or None."""
    if not given:
        return None
    if len(given) == 1 and given[0].lower() in map(str.lower, CATALOGUES):
        return given[0]
    return [number_or_name(size) for size in given]


def protect(read: Iterable[PathLike | None], written: Iterable[PathLike | None]) -> None:
    """Refuse to write over a file that the command reads, or twice to one."""
    seen = {Path(path).resolve() for path in read if path}
    for path in filter(None, written):
        if Path(path).resolve() in seen:
            raise InputError(f"{path}: this command already uses that file; write to another")
        seen.add(Path(path).resolve())
