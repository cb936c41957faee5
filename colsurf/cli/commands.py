"""Which module runs each command; and the commands that only describe a section or its surface."""

from argparse import Namespace

import numpy as np
import pandas as pd

from colsurf import plot
from colsurf.cli import batch, checks, codes, design, inputs, output, response, verdicts
from colsurf.cli.output import say
from colsurf.errors import warn
from colsurf.io.export import export_surface
from colsurf.io.result_files import to_csv, write_results
from colsurf.member.member import Options, subject_of
from colsurf.summary import section_tables as summary
from colsurf.surface import store
from colsurf.surface.surface import rays_of


def run(args: Namespace) -> int:
    if args.command == "batch":
        return batch.run(args)
    if args.command == "codes":
        return codes.run(args)
    rebuilds = args.command == "build" and store.is_surface(args.source)
    given = vars(args)  # not every command has every flag
    read = [None if rebuilds else args.source, given.get("loads"), given.get("combinations")]
    inputs.protect(read, written=[given.get("output"), given.get("plot")])
    return _COMMANDS[args.command](args)


def _build(args: Namespace) -> int:
    surface = inputs.surface(args)
    surface.save(args.output)
    angles, depths = surface.dataset.Pr.shape
    error = surface.error
    say(
        f"{summary.heading(surface.section)}\nWrote {args.output}: {angles} angles × {depths} depths. "
        f"Interpolation error: {error.p99:.2%} for 99% of loads, {error.worst:.2%} at worst."
    )
    return 0


def _export(args: Namespace) -> int:
    surface = inputs.surface(args)
    export_surface(surface, args.output, levels=args.levels, directions=args.directions)
    say(f"{summary.heading(surface.section)}\nWrote {args.output}.")
    return 0


def _info(args: Namespace) -> int:
    section = inputs.section(args)
    points = [summary.control_points(section, angle) for angle in args.angle]
    say(summary.heading(section), summary.properties(section), summary.detailing(section), *points)
    return 0


def _curve(args: Namespace) -> int:
    surface = inputs.surface(args)
    query = getattr(surface, args.command.replace("-", "_"))
    # One at a time, so that no curve is padded to the length of another.
    curves = [query([value], nominal=args.nominal) for value in args.at]
    table = pd.concat(curve.to_dataframe().reset_index() for curve in curves)
    table.attrs = {"units": surface.section.units}
    if args.output:
        write_results(table, args.output)
    else:
        output.data(to_csv(table))
    return 0


def _plot(args: Namespace) -> int:
    view = _view(args)
    if view == "section":
        state: dict[str, float] = {}
        if args.c is not None:
            state = {"c": args.c}
        elif args.angle is not None:
            state = {"Pr": 0}
        plot.save(plot.figure(plot.plot_section, inputs.section(args), args.angle, **state), args.output)
        return 0
    surface = inputs.surface(args)
    results = None
    direction = 0.0
    if inputs.has_loads(args):
        loads = inputs.loads(args, surface.section.units, [surface.section.code])
        result = subject_of(surface, Options()).verdict(rays_of(surface), loads)
        output.aside("warning", verdicts.beside(args, result.findings))
        results = result.to_frame()
        _, Mx, My = result.ranked().forces_checked()
        direction = round(float(np.degrees(np.arctan2(My[0], Mx[0]))), 1)
    if args.direction is not None:
        direction = args.direction
    if view == "curves":
        figure = plot.figure(plot.plot_curves, surface, direction, results)
    elif view == "contours":
        figure = plot.figure(plot.plot_contours, surface, args.P, results)
    else:
        figure = plot.figure(plot.plot_surface, surface, results)
    plot.save(figure, args.output)
    return 0


def _view(args: Namespace) -> str:
    """The one that is asked for, or else that which the other flags imply."""
    flags = {"section": (args.angle, args.c), "curves": (args.direction,), "contours": (args.P,)}
    implied = [view for view, given in flags.items() if any(each is not None for each in given)]
    usual = "curves" if args.loads else "section"
    view = args.view or (implied[0] if implied else usual)
    unused = [other for other in implied if other != view]
    if view == "section" and args.loads:
        unused.append("curves")
    if unused:
        warn(f"the {view} view leaves out what was given for the {unused[0]} view; draw that by itself")
    return str(view)


_COMMANDS = {
    "build": _build,
    "export": _export,
    "check": checks.check,
    "member": checks.check,
    "info": _info,
    "isocline": _curve,
    "pm-curve": _curve,
    "isobar": _curve,
    "design": design.run,
    "plot": _plot,
    "report": checks.report,
    "stresses": response.stresses,
    "curvature": response.curvature,
}
