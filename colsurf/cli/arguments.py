"""The commands, and the flags that belong to one command alone. Nothing heavy may be imported here."""

from argparse import ArgumentParser, BooleanOptionalAction, RawDescriptionHelpFormatter
from collections.abc import Callable
from typing import NamedTuple

from colsurf.cli import flags
from colsurf.version import VERSION

_EXIT_STATUS = (
    "The exit status is 0 if all loads pass, 1 if a load fails, and 2 for bad input. A doubt is a warning "
    "that could change the verdict; with --strict, a doubt also gives 2. For the flags of one command, run "
    "`colsurf COMMAND --help`."
)


class _Command(NamedTuple):
    purpose: str
    add_flags: Callable[[ArgumentParser], None]
    example: str


def parser() -> ArgumentParser:
    top = ArgumentParser(
        prog="colsurf",
        description="Strength of reinforced concrete columns and walls of any shape.",
        epilog=_EXIT_STATUS,
        allow_abbrev=False,
    )
    top.add_argument("--version", action="version", version=f"colsurf {VERSION}")
    commands = top.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, command in _COMMANDS.items():
        own_parser = commands.add_parser(
            name,
            help=command.purpose,
            description=command.purpose,
            epilog=f"example:\n  colsurf {name} {command.example}",
            formatter_class=RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        command.add_flags(own_parser)
    return top


def batch_parser() -> ArgumentParser:
    """A parser of only the `batch` command, for a project file."""
    command = ArgumentParser(prog="colsurf batch", allow_abbrev=False)
    _batch(command)
    return command


def _section(command: ArgumentParser) -> None:
    meaning = "a section file (.toml, .json or .cti), or a stored surface (.h5)"
    command.add_argument("source", metavar="SECTION", help=meaning)


def _surface(command: ArgumentParser) -> None:
    _section(command)
    flags.surface(command)


def _build(command: ArgumentParser) -> None:
    _surface(command)
    command.add_argument("-o", "--output", required=True, metavar="SURFACE.h5", help="the file to write")


def _export(command: ArgumentParser) -> None:
    _surface(command)
    add = command.add_argument
    add(
        "-o",
        "--output",
        required=True,
        metavar="FILE",
        help="the file to write: a table (.nc, .csv, .xlsx) or a mesh (.stl, .ply, .obj, .vtk)",
    )
    add("--levels", type=int, metavar="N", help="the number of axial loads in a table (default: 101)")
    add(
        "--directions",
        type=int,
        metavar="N",
        help="the number of moment directions in a table (default: 360, or more for a wall)",
    )


def _check(command: ArgumentParser) -> None:
    _surface(command)
    flags.loads(command)
    flags.method(command)
    flags.exact(command)
    flags.strict(command)
    flags.min_eccentricity(command)
    flags.working(command)
    flags.results(command)


def _member(command: ArgumentParser) -> None:
    _surface(command)
    flags.member(command)
    flags.loads(command)
    flags.exact(command)
    flags.strict(command)
    flags.working(command)
    flags.results(command)


def _info(command: ArgumentParser) -> None:
    _section(command)
    meaning = "the neutral-axis angles for the control points, in degrees (default: 0 90)"
    command.add_argument("--angle", type=float, nargs="+", default=[0, 90], help=meaning)


def _curves(flag: str, meaning: str) -> Callable[[ArgumentParser], None]:
    """The three commands for curves differ only in the flag that says where each curve lies."""

    def add_flags(command: ArgumentParser) -> None:
        _surface(command)
        add = command.add_argument
        add(flag, dest="at", metavar=flag[2:].upper(), type=float, nargs="+", required=True, help=meaning)
        add(
            "--nominal", action="store_true", help="give nominal strength (Pn, Mnx, Mny), not design strength"
        )
        add("-o", "--output", metavar="FILE", help=f"{flags.TABLE_FILE} (default: print CSV)")

    return add_flags


def _design(command: ArgumentParser) -> None:
    _section(command)
    flags.loads(command)
    flags.member(command)
    flags.strict(command)
    flags.min_eccentricity(command)
    flags.bars(command)
    add = command.add_argument
    add("--equal-faces", action="store_true", help="put the same number of bars on each face of a rectangle")
    add(
        "--heavier-ends",
        action="store_true",
        help="for a wall, try distributed bars with heavier bars at the ends",
    )
    add("--counts", metavar="FROM:TO[:STEP]", help="the numbers of bars to try in the section's pattern")
    add(
        "--width",
        metavar="FROM:TO:STEP",
        help="the widths to try for a rectangle, L, T or C; or a circle's diameters",
    )
    add("--depth", metavar="FROM:TO:STEP", help="the depths to try for a rectangle, L, T or C")
    add(
        "--rank",
        choices=("area", "count", "section"),
        default="area",
        help="what to minimise: the steel area, the number of bars, or the section (default: area)",
    )
    add("--best", type=int, default=5, metavar="N", help="how many layouts to print (default: 5)")
    add("-o", "--output", metavar="SECTION.toml", help="write the first layout as a section file")


def _batch(command: ArgumentParser) -> None:
    add = command.add_argument
    add(
        "files",
        metavar="FILE",
        nargs="+",
        help="first an ETABS model (.e2k, .$et, .xlsx), or section files or folders of them, or both; "
        "then the load file. Or one project file (.toml) that names them all",
    )
    add("--code", metavar="NAME", help="the design code to use in place of the model's")
    flags.reading_loads(command)
    flags.member(command)
    flags.method(command)
    flags.exact(command)
    flags.strict(command)
    flags.min_eccentricity(command)
    flags.results(command)
    add(
        "--assign",
        metavar="TABLE",
        help="a table with the column member, and any of storey, section, group, turn, length, k and sway",
    )
    add("--rows", metavar="FILE", help="also write the result of every load to this file")
    flags.title_block(command)
    add("--report", metavar="FILE.html", help="write one report for the whole building")
    add(
        "--schedule",
        action="append",
        default=[],
        metavar="FILE",
        help="write the column schedule to an .xlsx or .html file; may be repeated",
    )
    add(
        "--design",
        metavar="FOLDER",
        help="choose the bars, and write the section files and the schedule here",
    )
    flags.bars(command)
    add(
        "--equal-faces",
        action=BooleanOptionalAction,
        help="put the same number of bars on each face of a rectangle (default: only of a square)",
    )
    add(
        "--units",
        choices=("SI", "US"),
        help="the units of the results (default: the model's or the sections')",
    )
    add(
        "--cache",
        metavar="FOLDER",
        default=".colsurf-cache",
        help="store results here, so that a rerun checks only what has changed (default: %(default)s)",
    )
    add("--no-cache", dest="cache", action="store_const", const=None, help="do not read or write the cache")
    add("--workers", type=int, metavar="N", help="the number of processes (default: one for each core)")
    add("--scheduler", metavar="ADDRESS", help="run on the Dask cluster at this address")


def _plot(command: ArgumentParser) -> None:
    _surface(command)
    flags.loads(command)
    add = command.add_argument
    add("-o", "--output", required=True, metavar="FILE", help=flags.PICTURE_FILE)
    add(
        "--view",
        choices=("section", "curves", "contours", "surface"),
        help="what to draw (default: curves if there are loads, and else section)",
    )
    add(
        "--angle",
        type=float,
        help="for the section view: show the compressed zone at this neutral-axis angle",
    )
    add(
        "--c", type=float, help="for the section view: the neutral-axis depth (default: that of pure bending)"
    )
    add(
        "--direction",
        type=float,
        help="for the curves view: the moment direction in degrees (default: the governing load's, or 0)",
    )
    add("--P", type=float, nargs="+", help="for the contours view: the axial loads")


def _stresses(command: ArgumentParser) -> None:
    _section(command)
    flags.loads(command)
    flags.results(command)
    flags.strict(command)
    add = command.add_argument
    add(
        "--state",
        choices=("cracked", "uncracked", "nonlinear"),
        default="cracked",
        help="elastic with no concrete tension, fully elastic, or by stress-strain curves (default: cracked)",
    )
    add("--creep", type=float, default=0.0, metavar="PHI", help="the creep coefficient (default: 0)")
    add(
        "--limits",
        choices=("characteristic", "quasi-permanent"),
        help="check Eurocode's stress limits for this kind of combination",
    )
    add(
        "--at-transfer",
        action="store_true",
        help="take fse as the strand's stress before the concrete shortens",
    )
    add("--plot", metavar="FILE", help=f"draw the stresses under the worst load to {flags.PICTURE_FILE}")


def _curvature(command: ArgumentParser) -> None:
    _section(command)
    add = command.add_argument
    add(
        "--P",
        type=float,
        nargs="+",
        default=[0.0],
        help="the axial loads, with compression positive (default: 0)",
    )
    one_of = command.add_mutually_exclusive_group().add_argument
    one_of(
        "--angle",
        type=float,
        nargs="+",
        help="keep the neutral axis at these angles, in degrees (default: 0)",
    )
    one_of(
        "--direction",
        type=float,
        nargs="+",
        help="keep the moment in these directions, and let the axis rotate",
    )
    add(
        "--hoops",
        nargs=3,
        metavar=("SIZE", "SPACING", "FY"),
        help="the hoops or spiral that confine the core",
    )
    add(
        "--legs",
        type=int,
        nargs=2,
        metavar=("X", "Y"),
        help="the hoops' legs along x and along y (default: 2 2)",
    )
    add("--tension", action="store_true", help="the concrete carries tension until it cracks")
    add("--hardening", action="store_true", help="the bars strain-harden, and rupture")
    add("--expected", action="store_true", help="use expected strengths in place of specified strengths")
    add("--eps-cu", type=float, help="the ultimate strain of the concrete, or with --hoops of the core")
    add("--eps-su", type=float, help="the strain at which the steel ruptures")
    add(
        "--spalling",
        type=float,
        default=0.005,
        help="the strain at which the cover has spalled (default: 0.005)",
    )
    add("--points", type=int, default=100, help="the number of points in each curve (default: 100)")
    add("-o", "--output", metavar="FILE", help=flags.TABLE_FILE)
    add("--plot", metavar="FILE", help=f"draw the curves to {flags.PICTURE_FILE}")


def _codes(command: ArgumentParser) -> None:
    meaning = "a code's name; or a section file, to see the values that it uses"
    command.add_argument("name", nargs="?", metavar="CODE", help=meaning)


def _report(command: ArgumentParser) -> None:
    _surface(command)
    flags.loads(command)
    flags.member(command)
    flags.method(command)
    flags.strict(command)
    flags.min_eccentricity(command)
    flags.title_block(command)
    command.add_argument("-o", "--output", required=True, metavar="REPORT.html", help="the file to write")


_COMMANDS = {
    "check": _Command(
        "check a section against a table of loads",
        _check,
        "data/column.toml data/service-loads.csv --service --strict",
    ),
    "member": _Command(
        "check a column or wall, including its slenderness",
        _member,
        "data/column.toml data/loads.csv --length 3000 --sustained 0.6",
    ),
    "design": _Command(
        "find the required steel, and choose bars",
        _design,
        "data/column.toml data/loads.csv -o designed.toml",
    ),
    "report": _Command(
        "check loads, and write a calculation report",
        _report,
        "data/column.toml data/loads.csv --project Office -o c1.html",
    ),
    "batch": _Command(
        "check or design a whole building",
        _batch,
        "data/building/sections data/building/forces.csv --assign data/building/members.csv",
    ),
    "info": _Command(
        "show a section's properties, detailing checks and control points",
        _info,
        "data/column.toml --angle 0 45",
    ),
    "plot": _Command(
        "draw a section or its strength", _plot, "data/column.toml data/loads.csv -o curves.png"
    ),
    "build": _Command("build a section's surface, and store it", _build, "data/column.toml -o c1.h5"),
    "export": _Command(
        "write a table of capacities, or a closed mesh, for other tools",
        _export,
        "data/column.toml -o c1.stl",
    ),
    "isocline": _Command(
        "write P-M curves at given neutral-axis angles",
        _curves("--angle", "the neutral-axis angles, in degrees"),
        "data/column.toml --angle 0 30 -o curves.csv",
    ),
    "pm-curve": _Command(
        "write true P-M curves for given moment directions",
        _curves("--direction", "the moment directions, atan2(My, Mx), in degrees"),
        "data/column.toml --direction 20 -o curve.csv",
    ),
    "isobar": _Command(
        "write Mx-My contours at given axial loads",
        _curves("--P", "the axial loads, with compression positive"),
        "data/column.toml --P 0 2500 -o contours.csv",
    ),
    "stresses": _Command(
        "find the stresses under service loads",
        _stresses,
        "data/column.toml data/service-loads.csv --creep 2 -o stresses.csv",
    ),
    "curvature": _Command(
        "write moment-curvature curves",
        _curvature,
        "data/column.toml --P 0 1500 --hoops D12 100 420 --hardening --plot curves.png",
    ),
    "codes": _Command("list the design codes, or show the values of one", _codes, '"AS 3600:2018"'),
}
