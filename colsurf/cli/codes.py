"""The command that lists the design codes and their values."""

from argparse import Namespace
from pathlib import Path

from colsurf.cli import inputs
from colsurf.cli.output import say
from colsurf.codes import BUILT_IN, get_code
from colsurf.codes.provisions import CHECKS
from colsurf.codes.rules import Code
from colsurf.errors import quietly
from colsurf.section.section import Section
from colsurf.summary import section_tables as summary
from colsurf.summary.text import Table


def run(args: Namespace) -> int:
    if args.name is None:
        rows = [
            [name, ", ".join(code.laws), *map(_yes, (code.slenderness(), code.has_strand, code.is_composite))]
            for name, code in BUILT_IN.items()
        ]
        say(
            Table(["code", "concrete", "members", "strand", "steel shapes"], rows, 5),
            'For the values of one: colsurf codes "ACI 318-19", or colsurf codes SECTION.',
        )
        return 0
    is_file = Path(args.name).is_file() or Path(args.name).suffix.lower() in (".toml", ".json", ".cti", ".h5")
    section = inputs.section(Namespace(source=args.name)) if is_file else _example(get_code(args.name))
    rules = summary.provisions(BUILT_IN.get(section.code.name, section.code)).rows
    say(
        f"Values for {section.summary()}",
        summary.code_values(section),
        "\n".join(f"{clause or '-'}: {rule} ({check})." for rule, clause, _, check in rules),
        "\n".join(f"{check}: {meaning}." for check, meaning in CHECKS.items()),
    )
    return 0


def _yes(value: object) -> str:
    return "yes" if value else ""


def _example(code: Code) -> Section:
    """Many values depend on the section, so they are shown for an ordinary one."""
    shapes = [{"shape": {"I": [200, 200, 9, 15]}, "steel": {"fy": 345}}] * code.is_composite
    bars = {"pattern": "rectangle", "count": 12, "size": 25, "cover": 60}
    with quietly():
        return Section({"rectangle": [500, 500]}, bars, units="SI", code=code, fc=40, fy=500, regions=shapes)
