"""The commands and their flags. Nothing heavy may be imported here."""

import argparse
from argparse import ArgumentParser

from colsurf.version import VERSION

_SOURCE = "a section file (.toml, .json, .cti) or a stored surface (.h5)"
_TABLE = "write a .csv, .json or .xlsx file"
_EXAMPLES = {
    "build": "data/column.toml -o c1.h5",
    "export": "data/column.toml -o c1.stl",
    "check": "data/column.toml data/service-loads.csv --service --strict",
    "member": "data/column.toml data/loads.csv --length 3000 --sustained 0.6",
    "info": "data/column.toml --angle 0 45",
    "isocline": "data/column.toml --angle 0 30 -o curves.csv",
    "pm-curve": "data/column.toml --direction 20 -o curve.csv",
    "isobar": "data/column.toml --P 0 2500 -o contours.csv",
    "design": "data/column.toml data/loads.csv -o designed.toml",
    "batch": "data/office/model.e2k data/office/sections data/office/forces.csv --design design",
    "plot": "data/column.toml data/loads.csv -o curves.png",
    "stresses": "data/column.toml data/service-loads.csv --creep 2 -o stresses.csv",
    "curvature": "data/column.toml --P 0 1500 --hoops D12 100 420 --hardening --plot curves.png",
    "codes": '"AS 3600:2018"',
    "report": "data/column.toml data/loads.csv --project Office -o c1.html",
}


def parser() -> ArgumentParser:
    top = ArgumentParser(
        prog="colsurf",
        description="Strength of reinforced concrete columns and walls of any shape.",
        epilog="Exit status: 0 all loads pass, 1 a load fails, 2 bad input, or with --strict a doubt.",
        allow_abbrev=False,
    )
    top.add_argument("--version", action="version", version=f"colsurf {VERSION}")
    commands = top.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, purpose: str, *, builds: bool = True) -> ArgumentParser:
        made = commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        made.add_argument("source", metavar="SECTION", help=_SOURCE)
        if builds:
            group = made.add_argument_group("building the surface")
            group.add_argument("--kernel", choices=("geos", "edges"), help="default: geos")
            group.add_argument(
                "--tolerance", type=float, help="refine to this interpolation error, such as 0.001"
            )
            group.add_argument("--cache", metavar="FOLDER", help="keep and reuse surfaces here")
        return made

    build = command("build", "build a section's surface and store it")
    build.add_argument("-o", "--output", required=True, metavar="SURFACE.h5")

    export = command("export", "write a table of capacities, or a closed mesh, for other tools")
    export.add_argument(
        "-o",
        "--output",
        required=True,
        metavar="FILE",
        help="a table (.nc, .csv, .xlsx) or a mesh (.stl, .ply, .obj, .vtk)",
    )
    export.add_argument("--levels", type=int, metavar="N", help="of axial load in a table (default: 101)")
    export.add_argument(
        "--directions", type=int, metavar="N", help="steps in 360 degrees (default: 360, or more for a wall)"
    )

    check = command("check", "check a table of loads")
    _loads(check)
    _checking(check)
    _working(check)
    _results(check)

    member = command("member", "check a column or wall with its slenderness")
    _loads(member)
    _member(member)
    _exact(member)
    _strict(member)
    _working(member)
    _results(member)

    info = command("info", "show properties, detailing checks and control points", builds=False)
    info.add_argument(
        "--angle", type=float, nargs="+", default=[0, 90], help="of the control points (default: 0 90)"
    )

    for name, purpose, flag, meaning in (
        ("isocline", "write P-M curves at neutral-axis angles", "--angle", "in degrees"),
        (
            "pm-curve",
            "write true P-M curves in the planes of moment directions",
            "--direction",
            "atan2(My, Mx), in degrees",
        ),
        ("isobar", "write Mx-My contours at axial loads", "--P", "compression positive"),
    ):
        curve = command(name, purpose)
        curve.add_argument(
            flag, dest="at", metavar=flag[2:].upper(), type=float, nargs="+", required=True, help=meaning
        )
        curve.add_argument("--nominal", action="store_true", help="nominal strength, as Pn, Mnx and Mny")
        curve.add_argument("-o", "--output", metavar="FILE", help=f"{_TABLE} (default: print CSV)")

    _design(command("design", "find the steel, and choose bars", builds=False))
    _batch(commands.add_parser("batch", help="check or design a whole building", allow_abbrev=False))
    _plot(command("plot", "draw the section or its strength"))

    _stresses(command("stresses", "find the stresses under service loads", builds=False))
    _curvature(command("curvature", "write moment-curvature curves", builds=False))

    codes = commands.add_parser("codes", help="list the design codes, or one's values", allow_abbrev=False)
    codes.add_argument(
        "name", nargs="?", metavar="CODE", help="a code's name, or a section file for the values that it uses"
    )

    report = command("report", "write a calculation report")
    _loads(report)
    _member(report)
    _checking(report, exact=False)
    _title(report)
    report.add_argument("-o", "--output", required=True, metavar="REPORT.html")
    for name, each in commands.choices.items():
        each.epilog = f"example:\n  colsurf {name} {_EXAMPLES[name]}"
        each.formatter_class = argparse.RawDescriptionHelpFormatter
    return top


def batch_parser() -> ArgumentParser:
    """That one command by itself, for a project file."""
    command = ArgumentParser(prog="colsurf batch", allow_abbrev=False)
    _batch(command)
    return command


def _loads(command: ArgumentParser) -> None:
    command.add_argument("loads", metavar="LOADS", nargs="?", help="a CSV, text, xlsx or .cti file")
    _reading(command)


def _reading(command: ArgumentParser) -> None:
    add = command.add_argument_group("reading the loads").add_argument
    add("--sheet", help="the sheet or table to read")
    add(
        "--columns",
        metavar="P=A,Mx=B,My=C",
        help="your own headings, also for name, member, storey, station and section; a minus reverses a sign",
    )
    add("--force-unit", metavar="UNIT", help="where the file states none: kN, kip, tonf, ...")
    add("--moment-unit", metavar="UNIT", help="likewise: kN-m, kip-ft, tonf-m, ...")
    add("--decimal", choices=(".", ","), metavar="MARK", help="the decimal mark, . or ,")
    add("--encoding", help="where it is not UTF-8, UTF-16 or Windows-1252")
    add("--tension-positive", action=argparse.BooleanOptionalAction, help="the file's sign for P")
    add(
        "--turn",
        type=float,
        metavar="DEGREES",
        help="from the section's x to ETABS' local 2 (its depth), anticlockwise",
    )
    add("--member", dest="members", action="append", metavar="NAME", help="only this member; may be repeated")
    add("--storey", dest="storeys", action="append", metavar="NAME", help="only this storey; may be repeated")
    add("--corners", action="store_true", help="check all eight corners of Max/Min rows")
    add("--service", action="store_true", help="combine service loads as the section's code does")
    add("--combinations", metavar="FILE.toml", help="combine service loads by your own factors")
    add(
        "--kind",
        action="append",
        default=[],
        metavar="CASE=D",
        help="what a service case is, or NAME=combination for rows that are none; may be repeated",
    )
    add(
        "--combine",
        action="append",
        default=[],
        metavar="use=E",
        help="an option of the code's combinations; may be repeated",
    )
    add("--sds", type=float, help="add the vertical earthquake, 0.2 SDS D")
    add("--rho", type=float, help="the redundancy factor on earthquake loads")
    add("--omega0", type=float, help="the overstrength factor, in its place")
    add("--orthogonal", action="store_true", help="add 30%% of the earthquake at right angles")


def _member(command: ArgumentParser) -> None:
    add = command.add_argument_group("slenderness; two values are about x and about y").add_argument
    add("--length", type=float, nargs="+", metavar="L", help="unsupported, in mm or in")
    add("--k", type=float, nargs="+", help="the effective length factor (default when braced: 1)")
    add("--joints", nargs="+", metavar="PSI", help="for k: top and bottom, as numbers, fixed or pinned")
    add(
        "--sway",
        nargs="?",
        const="xy",
        choices=("x", "y", "xy"),
        action="append",
        help="not braced, for bending about these",
    )
    add("--k-braced", type=float, nargs="+", metavar="K", help="of a sway member, along its length")
    add("--transverse", action="store_true", help="loads act between the ends")
    add(
        "--sustained",
        nargs="+",
        action="append",
        metavar="FRACTION",
        help="of the axial load; of service cases, as L=0.25",
    )
    add(
        "--storey-data",
        nargs="+",
        action="append",
        metavar="Q=0.1",
        help="Q, or sum_P and sum_Pc; Q=0.1/0.2 is x and y",
    )
    add("--option", action="append", metavar="EI=a", help="one of the code's readings; may be repeated")


def _title(command: ArgumentParser) -> None:
    add = command.add_argument_group("the report's title block").add_argument
    for name in ("project", "engineer", "checker", "date"):
        add(f"--{name}", metavar="TEXT", default="")
    add("--title", metavar="TEXT", default="", help="of the member (default: the section's name)")


def _working(command: ArgumentParser) -> None:
    command.add_argument("--working", action="store_true", help="also print each step of the slenderness")


def _strict(command: ArgumentParser) -> None:
    command.add_argument("--strict", action="store_true", help="exit 2 on any doubt or unmet detailing limit")


def _exact(command: ArgumentParser) -> None:
    meaning = "solve every load, or none (default: at least those whose verdict is in any doubt)"
    command.add_argument("--exact", action=argparse.BooleanOptionalAction, default="auto", help=meaning)


def _judging(command: ArgumentParser) -> None:
    _strict(command)
    command.add_argument(
        "--min-eccentricity", action="store_true", help="apply the code's minimum eccentricity"
    )


def _checking(command: ArgumentParser, *, exact: bool = True) -> None:
    command.add_argument("--method", choices=("radial", "moment"), default="radial")
    if exact:
        _exact(command)
    _judging(command)


def _results(command: ArgumentParser) -> None:
    command.add_argument(
        "--format", choices=("table", "csv", "json"), default="table", help="of what is printed"
    )
    command.add_argument("-o", "--output", metavar="FILE", help=_TABLE)


def _bars(command: ArgumentParser) -> None:
    add = command.add_argument
    add(
        "--sizes",
        nargs="+",
        metavar="SIZE",
        help='bar sizes, or one of ASTM, "ASTM metric", CSA, metric, SNI, AS, NZS, IS',
    )
    add("--max-spacing", type=float, metavar="S", help="between bars along a face, in mm or in")


def _design(command: ArgumentParser) -> None:
    _loads(command)
    _member(command)
    _judging(command)
    add = command.add_argument
    _bars(command)
    add("--equal-faces", action="store_true", help="as many bars on each face of a rectangle")
    add(
        "--heavier-ends",
        action="store_true",
        help="a wall's distributed bars, with heavier ones by each corner",
    )
    add("--counts", metavar="FROM:TO[:STEP]", help="numbers of bars to try in the section's pattern")
    add("--width", metavar="FROM:TO:STEP", help="widths or diameters to try, for a ready shape")
    add("--depth", metavar="FROM:TO:STEP", help="depths to try")
    add(
        "--rank",
        choices=("area", "count", "section"),
        default="area",
        help="least steel, fewest bars or least concrete",
    )
    add("--best", type=int, default=5, metavar="N", help="how many choices to print")
    add("-o", "--output", metavar="SECTION.toml", help="write the first choice")


def _batch(command: ArgumentParser) -> None:
    add = command.add_argument
    add(
        "files",
        metavar="FILE",
        nargs="+",
        help=(
            "an ETABS model (.e2k, .$et, .xlsx), section files or folders of them, or both, "
            "and then the loads; or one project file (.toml)"
        ),
    )
    add("--code", metavar="NAME", help="in place of the model's")
    _reading(command)
    _member(command)
    _checking(command)
    _results(command)
    add(
        "--assign",
        metavar="TABLE",
        help="a table of member and any of storey, section, group, turn, length, k and sway",
    )
    add("--rows", metavar="FILE", help="also write every load's result")
    _title(command)
    add("--report", metavar="FILE.html", help="write one report on the building")
    add(
        "--schedule",
        action="append",
        default=[],
        metavar="FILE",
        help="write it as .xlsx or .html; may be repeated",
    )
    add("--design", metavar="FOLDER", help="choose the bars, and write their section files and schedule here")
    _bars(command)
    add(
        "--equal-faces",
        action=argparse.BooleanOptionalAction,
        help="as many bars on each face (default: of squares)",
    )
    add("--units", choices=("SI", "US"), help="of the results (default: the model's or the sections')")
    add("--cache", metavar="FOLDER", default=".colsurf-cache", help="default: %(default)s")
    add("--no-cache", dest="cache", action="store_const", const=None)
    add("--workers", type=int, metavar="N", help="processes (default: one for each core)")
    add("--scheduler", metavar="ADDRESS", help="run on the Dask cluster at this address")


def _plot(command: ArgumentParser) -> None:
    _loads(command)
    add = command.add_argument
    add("-o", "--output", required=True, metavar="FILE", help="a .png, .svg or .pdf file")
    add(
        "--view",
        choices=("section", "curves", "contours", "surface"),
        help="default: curves with loads, else section",
    )
    add("--angle", type=float, help="section: the neutral axis of a state to show")
    add("--c", type=float, help="section: that state's depth (default: pure bending)")
    add("--direction", type=float, help="curves: the moment direction (default: the governing load's, or 0)")
    add("--P", type=float, nargs="+", help="contours: the axial loads")


def _stresses(command: ArgumentParser) -> None:
    _loads(command)
    _results(command)
    _strict(command)
    add = command.add_argument
    add("--state", choices=("cracked", "uncracked", "nonlinear"), default="cracked")
    add("--creep", type=float, default=0.0, metavar="PHI", help="the creep coefficient")
    add("--limits", choices=("characteristic", "quasi-permanent"), help="check Eurocode's limits on stress")
    add("--at-transfer", action="store_true", help="fse is the strand's stress before the concrete shortens")
    add("--plot", metavar="FILE", help="draw the worst load, to a .png, .svg or .pdf file")


def _curvature(command: ArgumentParser) -> None:
    add = command.add_argument
    held = command.add_mutually_exclusive_group().add_argument
    add("--P", type=float, nargs="+", default=[0.0], help="axial loads, compression positive (default: 0)")
    held("--angle", type=float, nargs="+", help="hold the neutral axis at these (default: 0)")
    held("--direction", type=float, nargs="+", help="hold the moment's direction at these")
    add("--hoops", nargs=3, metavar=("SIZE", "SPACING", "FY"), help="confine a core with these")
    add("--legs", type=int, nargs=2, metavar=("X", "Y"), help="of those, along x and along y (default: 2 2)")
    add("--tension", action="store_true", help="the concrete carries tension until it cracks")
    add("--hardening", action="store_true", help="the bars harden, and break")
    add("--expected", action="store_true", help="use expected strengths")
    add("--eps-cu", type=float, help="the last strain of the concrete, or of the core")
    add("--eps-su", type=float, help="the strain at which steel breaks")
    add("--spalling", type=float, default=0.005, help="the strain by which cover is lost")
    add("--points", type=int, default=100, help="in each curve")
    add("-o", "--output", metavar="FILE", help=_TABLE)
    add("--plot", metavar="FILE", help="draw the curves, to a .png, .svg or .pdf file")
