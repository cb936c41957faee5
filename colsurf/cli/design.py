"""`colsurf design`: the steel and the bars of one section or member."""

import itertools
from argparse import Namespace
from collections.abc import Iterator
from typing import Any

import numpy as np

from colsurf import limits
from colsurf.cli import inputs, members, output, verdicts
from colsurf.design.cage import cage_of
from colsurf.design.choose_bars import Layout, layouts_for
from colsurf.design.demand import Demand
from colsurf.design.layouts import SearchSpace
from colsurf.design.required_steel import RequiredSteel, steel_for
from colsurf.errors import InputError
from colsurf.io.section_file import write_section
from colsurf.section.section import Section, units_of
from colsurf.summary import verdict as sentences
from colsurf.summary.section_tables import heading
from colsurf.summary.text import Table, number, ratio_text
from colsurf.threads import one_thread
from colsurf.units import pretty
from colsurf.verdict.result import Result

_NOT_BY_STRENGTH = 0.95  # the required steel leaves a ratio under this only where a limit decides


@one_thread
def run(args: Namespace) -> int:
    section = inputs.section(args)
    given, loads, options = members.task(args, section)
    demand = Demand.of(given, loads.to_frame(), None, None, options)  # type: ignore[arg-type]
    space = SearchSpace(
        sizes=inputs.sizes(args.sizes),
        counts=inputs.span(args.counts, "--counts") if args.counts else None,
        shapes=_shapes(section, args.width, args.depth),
        equal_faces=args.equal_faces,
        max_spacing=args.max_spacing,
        heavier_ends=args.heavier_ends,
    )
    steel, of_steel = steel_for(demand)
    choices = layouts_for(demand, space, args.rank, args.best)
    if choices:
        first, result = choices[0]
        lead = [_first_choice(first, result)]
        remarks = [f"Ties for the first choice: {first.ties}."] if first.ties else []
        remarks += sentences.basis(result)
        if args.output:
            write_section(first.section, args.output)
            remarks.append(f"Wrote the first choice to {args.output}.")
    else:
        result = of_steel
        lead = ["No choice of bars passes."]
        remarks = sentences.basis(result)
    lead += [*result.findings.omitted, *verdicts.beside(args, result.findings)]
    output.say(
        verdicts.lines(lead),
        heading(section),
        verdicts.lines([" ".join(_required(steel, of_steel, section))]),
        _choices(choices, section) if choices else "",
        verdicts.lines(remarks),
    )
    return verdicts.status(args, bool(choices), result.findings)


def _first_choice(layout: Layout, result: Result) -> str:
    worst = f"{result.label(layout.governing)}, ratio {ratio_text(layout.load_ratio)}"
    return f"The first choice is {cage_of(layout.section).bars}. Governing: {worst}"


def _required(steel: RequiredSteel, result: Result, section: Section) -> Iterator[str]:
    worst = f"{result.loads['name'].iloc[steel.governing]}, ratio {ratio_text(steel.load_ratio)}"
    if not steel.ok:
        yield f"No allowed steel ratio is enough in this layout. With the maximum steel: {worst}."
        return
    area = f"{number(steel.area)} {pretty(units_of(section).area)}"
    yield f"Required steel in this layout: {area} ({steel.ratio:.2%})."
    if steel.status == "minimum":
        yield f"The code's minimum governs. Worst load: {worst}."
        return
    yield f"Governing: {worst}."
    if result.of_members and steel.load_ratio < _NOT_BY_STRENGTH:
        yield "With less steel, the member exceeds a limit on slenderness."


def _choices(choices: list[tuple[Layout, Result]], section: Section) -> Table:
    rows = []
    for layout, result in choices:
        left, bottom, right, top = layout.section.shape.bounds
        is_one_size = len(np.unique(layout.section.bars.area.round(6))) == 1
        rows.append(
            [
                f"{layout.count} × {layout.size}" if is_one_size else cage_of(layout.section).bars,
                layout.arrangement,
                f"{round(right - left, 1):g} × {round(top - bottom, 1):g}",
                str(result.loads["name"].iloc[layout.governing]),
                number(layout.spacing, 3),
                number(layout.area),
                f"{layout.ratio:.2%}",
                ratio_text(layout.load_ratio),
            ]
        )
    area = f"area ({pretty(units_of(section).area)})"
    return Table(["bars", "arrangement", "section", "governing", "spacing", area, "steel", "ratio"], rows, 4)


def _shapes(section: Section, width: str | None, depth: str | None) -> list[dict[str, Any]] | None:
    if not (width or depth):
        return None
    shape = section.to_dict(patterns=True)["shape"]
    if "circle" in shape and width and not depth:
        return [shape | {"circle": d} for d in inputs.span(width, "--width")]
    kind = next((key for key in ("rectangle", "L", "T", "C") if key in shape), None)
    if kind is None:
        raise InputError(
            "--width and --depth apply to a `rectangle`, `L`, `T` or `C`; for a `circle`, give only --width"
        )
    b, h, *thicknesses = shape[kind]
    widths = inputs.span(width, "--width") if width else [b]
    depths = inputs.span(depth, "--depth") if depth else [h]
    limits.at_most(limits.LAYOUTS, len(widths) * len(depths), "sizes of section")
    return [shape | {kind: [*size, *thicknesses]} for size in itertools.product(widths, depths)]
