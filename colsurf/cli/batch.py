"""`colsurf batch`: check or design a whole building."""

from argparse import Namespace
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import pandas as pd

from colsurf.building.batch_result import BatchResult
from colsurf.building.building import Building
from colsurf.building.check_batch import check_batch
from colsurf.building.design_batch import design_batch
from colsurf.building.read_model import read_model
from colsurf.building.schedule import schedule_of
from colsurf.cli import inputs, members, output, project, verdicts
from colsurf.cli.arguments import batch_parser
from colsurf.errors import InputError, need
from colsurf.io.assignments import read_assignments
from colsurf.io.models.e2k import is_model_text
from colsurf.io.result_files import write_results
from colsurf.io.section_file import read_sections
from colsurf.names import listing, member_at
from colsurf.report.building_page import write_batch_report
from colsurf.report.schedule_files import write_schedule
from colsurf.section.section import Section
from colsurf.summary.text import Table, number, ratio_text
from colsurf.summary.verdict import OF_A_DESIGN

_WORKBOOKS = (".xlsx", ".xlsm", ".xls")


def run(args: Namespace) -> int:
    if len(args.files) == 1 and _suffix(args.files[0]) == ".toml":
        args = _with_project(args)
    _sort_files(args)
    _refuse_at_once(args)
    sections, units, codes = _sections(args)
    assign = read_assignments(args.assign, args.encoding) if args.assign else None
    member = members.arguments(args)
    fractions = members.fractions(args)
    has_lengths = assign is not None and assign.columns.str.startswith("length").any()
    checks_slenderness = args.model or member or has_lengths
    reader = sections.read_loads if isinstance(sections, Building) else None
    loads = inputs.loads(args, units, codes, fractions if checks_slenderness else None, reader).to_frame()
    chosen = members.options(args)
    if fractions and not checks_slenderness:
        raise InputError("slenderness needs the members' unsupported lengths; give --length, or --assign")

    options: dict[str, Any] = {
        "assign": assign,
        "rows": bool(args.rows),
        "cache": args.cache,
        "workers": args.workers,
        "member": member,
        "min_eccentricity": chosen.min_eccentricity,
        "sustained": chosen.sustained,
        "storey": chosen.storey,
    }
    with ExitStack() as stack:
        if args.scheduler:
            options["executor"] = _cluster(args.scheduler, stack)
        if args.design:
            sizes = inputs.sizes(args.sizes)
            result = design_batch(
                sections,
                loads,
                sizes=sizes,
                equal_faces=args.equal_faces,
                max_spacing=args.max_spacing,
                **options,
            )
        else:
            exact = inputs.exact(args, len(loads))
            result = check_batch(sections, loads, method=args.method, exact=exact, **options)
    return _finish(args, result, len(loads))


def _with_project(typed: Namespace) -> Namespace:
    """The project file's arguments, with any that were typed in their place."""
    parser = batch_parser()
    flags = [word for word in typed.words[1:] if word != typed.files[0]]
    words = [*project.arguments(typed.files[0], parser), *flags]
    args = parser.parse_args(words, Namespace(command="batch", warnings=typed.warnings))
    for name in ("sway", "sustained", "storey_data"):  # these would else be added to the project's
        setattr(args, name, getattr(typed, name) or getattr(args, name))
    return args


def _sort_files(args: Namespace) -> None:
    """Into `model`, `sections` and `loads`, which are the last that can be no section."""
    files = list(args.files)
    tables = [k for k, path in enumerate(files) if _may_hold_loads(path)]
    # A .cti file holds a section and its loads. It gives the loads only if no other file does.
    tables = [k for k in tables if _suffix(files[k]) != ".cti"] or tables
    args.loads = files.pop(tables[-1]) if tables else None
    models = [path for path in files if is_model_text(path) or _suffix(path) in _WORKBOOKS]
    args.sections = [path for path in files if path not in models]
    if args.loads is None:
        raise InputError("name a table of loads after the model or the sections")
    if len(models) > 1:
        raise InputError(
            f"{' and '.join(models)} could each be the model; name one model and one table of loads"
        )
    args.model = models[0] if models else None
    comes_first = not args.sections or args.loads == args.files[0]
    may_hold_the_model_too = comes_first and _suffix(args.loads) in _WORKBOOKS
    if not models and may_hold_the_model_too:
        args.model = args.loads
    if not (args.model or args.sections):
        raise InputError(f"name the model, or section files, before {args.loads}")


def _suffix(path: str) -> str:
    return Path(path).suffix.lower()


def _may_hold_loads(path: str) -> bool:
    return not (_suffix(path) in (".toml", ".json") or Path(path).is_dir() or is_model_text(path))


def _cluster(address: str, stack: ExitStack) -> Any:
    """An executor on a Dask cluster, which stays connected until the stack is closed."""
    try:
        client = stack.enter_context(need("distributed", "dask").Client(address))
    except (OSError, ValueError) as error:
        raise InputError(f"--scheduler: cannot reach a Dask cluster ({error})") from None
    return client.get_executor()


def _refuse_at_once(args: Namespace) -> None:
    """What would otherwise show only after the work, or not at all."""
    if args.code and not args.model:
        raise InputError("--code is for a model; a section file names its own code")
    if not args.design and (args.sizes or args.max_spacing or args.equal_faces is not None):
        raise InputError("--sizes, --equal-faces and --max-spacing are for a design; add --design FOLDER")
    if args.design and (args.method != "radial" or args.exact is False):
        raise InputError(
            "a design always uses the radial ratio, and solves ratios near 1 exactly; remove --method and "
            "--exact"
        )
    if args.design or any(path.lower().endswith(".xlsx") for path in args.schedule):
        need("openpyxl", "excel")

    read = [args.model, args.loads, args.assign, args.combinations, *args.sections]
    read += [Path(path).parent for path in args.sections]
    written = [args.output, args.rows, args.report]
    folders = [args.design] if args.design else []
    for path in filter(None, args.schedule):
        if Path(path).suffix:
            written.append(path)
        else:
            folders.append(path)
    for folder in folders:
        written += [Path(folder, name) for name in ("sections", "members.csv", "schedule.xlsx")]
    inputs.protect(read, written)


def _sections(args: Namespace) -> tuple[Any, str, list[Any]]:
    """The sections or the model, with their units and their codes."""
    if args.model:
        model = read_model(
            args.model, args.sections, code=args.code, units=args.units, encoding=args.encoding
        )
        return model, model.units, [model.code]
    sections = read_sections(args.sections)
    readable = [each for each in sections.values() if isinstance(each, Section)]
    systems = {args.units} if args.units else {section.units for section in readable} or {"SI"}
    if len(systems) > 1:
        raise InputError("the sections mix SI and US units; run each system by itself, with --units")
    return sections, systems.pop(), [section.code for section in readable]


def _finish(args: Namespace, result: BatchResult, count: int) -> int:
    _say_why_unchecked(result)
    if args.rows:
        write_results(result.rows, args.rows)
    if args.design:
        Path(args.design).mkdir(parents=True, exist_ok=True)
    for path in filter(None, (args.design, *args.schedule)):
        write_schedule(result, path, title=inputs.title(args))
    if args.report:
        read = args.model, *args.sections, args.loads, args.assign, args.combinations
        write_batch_report(result, args.report, title=inputs.title(args, *read))

    lead = list(verdicts.leading(result.worst, "member"))
    before: list[Table | str] = [
        f"{count:,} {'load' if count == 1 else 'loads'}. Distinct sections: {result.checked} checked, "
        f"{result.skipped} unchanged."
    ]
    if args.design:
        lead.append(OF_A_DESIGN)
        before += _designed(result)
    written = listing(filter(None, (args.design, *args.schedule, args.report)))
    verdicts.show(args, result.worst, lead, before, [f"Wrote {written}."] if written else [])
    return 2 if result.errors else verdicts.status(args, result.ok, result.worst.findings)


def _say_why_unchecked(result: BatchResult) -> None:
    """Print why members were not checked. That is an error only where there were loads to check."""
    lost = result.worst.take(~result.worst.is_checked)
    where = lost.loads.reindex(columns=["member", "storey"], fill_value="").itertuples(index=False)
    members = pd.DataFrame(
        {
            "name": [member_at(member, storey) for member, storey in where],
            "section": lost.loads["section"].to_numpy(),
            "error": lost.values["error"],
            "loads": lost.values["loads"],
        }
    )
    for (section, why), some in members.groupby(["section", "error"], sort=False):
        whose = [f"section {section!r}"] if section else []
        names = [name for name in some["name"] if name]
        if names:
            whose.append(listing(names))
        message = f"{', '.join(whose)}: {why}" if whose else why
        output.aside("error" if some["loads"].any() else "not checked", [message])


def _designed(result: BatchResult) -> list[Table | str]:
    schedule = schedule_of(result)
    text_columns = ["section", "size", "bars", "arrangement", "ties"]
    rows = []
    for row in schedule.sections.to_dict("records"):
        numbers = [number(row["spacing"], 3), f"{row['steel ratio']:.2%}", ratio_text(row["ratio"])]
        rows.append([row[name] for name in text_columns] + numbers)
    table = Table([*text_columns, "spacing", "steel", "ratio"], rows, len(text_columns))
    total = schedule.members["steel"].sum()
    return [table, f"Total steel: {total:,.0f} {schedule.mass_unit}."] if total else [table]
