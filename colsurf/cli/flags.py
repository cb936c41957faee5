"""The groups of flags that several commands share. Nothing heavy may be imported here."""

from argparse import ArgumentParser, BooleanOptionalAction

TABLE_FILE = "write the results to a .csv, .json or .xlsx file"
PICTURE_FILE = "a .png, .svg or .pdf file"


def surface(command: ArgumentParser) -> None:
    add = command.add_argument_group("building the surface").add_argument
    add(
        "--kernel",
        choices=("geos", "edges"),
        help="how concrete is integrated: the results are the same, and edges is faster (default: geos)",
    )
    add(
        "--tolerance",
        type=float,
        help="refine the surface until its error is within this fraction, such as 0.001",
    )
    add("--cache", metavar="FOLDER", help="store surfaces in this folder, and reuse them")


def loads(command: ArgumentParser) -> None:
    command.add_argument("loads", metavar="LOADS", nargs="?", help="the load file: CSV, text, .xlsx or .cti")
    reading_loads(command)


def reading_loads(command: ArgumentParser) -> None:
    add = command.add_argument_group("reading the loads").add_argument
    add("--sheet", help="the name of the sheet or table to read")
    add(
        "--columns",
        metavar="P=A,Mx=B,My=C",
        help="the headings of your columns for P, Mx, My, name, member, storey, station and section; "
        "a minus before a heading reverses its sign",
    )
    add("--force-unit", metavar="UNIT", help="the unit of force, if the file states none: kN, kip, tonf, ...")
    add(
        "--moment-unit", metavar="UNIT", help="the unit of moment, if the file states none: kN-m, kip-ft, ..."
    )
    add("--decimal", choices=(".", ","), metavar="MARK", help="the file's decimal mark: . or ,")
    add("--encoding", help="the file's text encoding, if it is not UTF-8, UTF-16 or Windows-1252")
    add(
        "--tension-positive",
        action=BooleanOptionalAction,
        help="whether a positive P in the file means tension",
    )
    add(
        "--turn",
        type=float,
        metavar="DEGREES",
        help="the angle from the section's x axis to ETABS' local 2 axis (its depth), anticlockwise",
    )
    add(
        "--member",
        dest="members",
        action="append",
        metavar="NAME",
        help="read only this member; may be repeated",
    )
    add(
        "--storey",
        dest="storeys",
        action="append",
        metavar="NAME",
        help="read only this storey; may be repeated",
    )
    add(
        "--corners",
        action="store_true",
        help="check all eight combinations of the P, Mx and My in Max and Min rows",
    )
    _service_loads(command)


def _service_loads(command: ArgumentParser) -> None:
    add = command.add_argument_group("combining service loads").add_argument
    add(
        "--service",
        action="store_true",
        help="the loads are unfactored cases; combine them as the code requires",
    )
    add("--combinations", metavar="FILE.toml", help="combine the cases with the factors in this file")
    add(
        "--kind",
        action="append",
        default=[],
        metavar="CASE=D",
        help=(
            "the kind of a load case, such as SDL=D; NAME=combination leaves those rows out of the check; "
            "may be repeated"
        ),
    )
    add(
        "--combine",
        action="append",
        default=[],
        metavar="use=E",
        help="an option of the code's load combinations; may be repeated",
    )
    add("--sds", type=float, help="SDS, to add the vertical earthquake effect 0.2 SDS D")
    add("--rho", type=float, help="the redundancy factor on earthquake loads")
    add("--omega0", type=float, help="the overstrength factor on earthquake loads, in place of --rho")
    add("--orthogonal", action="store_true", help="add 30%% of the earthquake that acts at right angles")


def member(command: ArgumentParser) -> None:
    add = command.add_argument_group(
        "slenderness (a length or a k is one value, or two: about x and about y)"
    ).add_argument
    add("--length", type=float, nargs="+", metavar="L", help="the unsupported length, in mm or inches")
    add("--k", type=float, nargs="+", help="the effective length factor (default for a braced member: 1)")
    add(
        "--joints",
        nargs="+",
        metavar="PSI",
        help="the top and bottom restraints, from which k is computed: a number, fixed or pinned",
    )
    add(
        "--sway",
        nargs="?",
        const="xy",
        choices=("x", "y", "xy"),
        action="append",
        help=(
            "the member sways, for bending about both axes or only the one that you name; without this flag "
            "it is braced"
        ),
    )
    add("--k-braced", type=float, nargs="+", metavar="K", help="for a sway member, k with its ends braced")
    add("--transverse", action="store_true", help="transverse loads act between the ends")
    add(
        "--sustained",
        nargs="+",
        action="append",
        metavar="FRACTION",
        help="the sustained load ratio, such as 0.6; with --service, the sustained fraction of a case, "
        "such as L=0.25",
    )
    add(
        "--storey-data",
        nargs="+",
        action="append",
        metavar="Q=0.1",
        help="for a sway member: the stability index Q, or sum_P and sum_Pc; Q=0.1/0.2 gives x and y",
    )
    add(
        "--option",
        action="append",
        metavar="EI=a",
        help="an option of the code's slenderness method, as listed in the manual; may be repeated",
    )


def title_block(command: ArgumentParser) -> None:
    add = command.add_argument_group("the report's title block").add_argument
    add("--project", metavar="TEXT", default="", help="the project's name or number")
    add("--engineer", metavar="TEXT", default="", help="who made the calculation")
    add("--checker", metavar="TEXT", default="", help="who checks the calculation")
    add("--date", metavar="TEXT", default="", help="default: today")
    add("--title", metavar="TEXT", default="", help="the member's name (default: the section's name)")


def working(command: ArgumentParser) -> None:
    command.add_argument(
        "--working", action="store_true", help="also print each step of the slenderness calculation"
    )


def strict(command: ArgumentParser) -> None:
    meaning = "exit with status 2 if there is any doubt, or if a detailing limit is not met"
    command.add_argument("--strict", action="store_true", help=meaning)


def exact(command: ArgumentParser) -> None:
    meaning = (
        "solve every load exactly, or only interpolate (default: solve at least every load whose verdict "
        "interpolation could change)"
    )
    command.add_argument("--exact", action=BooleanOptionalAction, default="auto", help=meaning)


def min_eccentricity(command: ArgumentParser) -> None:
    meaning = "apply the code's minimum eccentricity to a section's loads"
    command.add_argument("--min-eccentricity", action="store_true", help=meaning)


def method(command: ArgumentParser) -> None:
    meaning = (
        "measure the ratio along the load's ray from the origin, or as moment at constant P (default: radial)"
    )
    command.add_argument("--method", choices=("radial", "moment"), default="radial", help=meaning)


def results(command: ArgumentParser) -> None:
    add = command.add_argument
    add(
        "--format",
        choices=("table", "csv", "json"),
        default="table",
        help="how to print the results (default: table)",
    )
    add("-o", "--output", metavar="FILE", help=TABLE_FILE)


def bars(command: ArgumentParser) -> None:
    add = command.add_argument
    add(
        "--sizes",
        nargs="+",
        metavar="SIZE",
        help='the bar sizes to try, or one catalogue: ASTM, "ASTM metric", CSA, metric, SNI, AS, NZS or IS',
    )
    add(
        "--max-spacing",
        type=float,
        metavar="S",
        help="the maximum spacing of bars along a face, in mm or inches",
    )
