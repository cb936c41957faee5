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
        _list_codes()
    else:
        _show_values(args.name)
    return 0


def _list_codes() -> None:
    rows = []
    for name, code in BUILT_IN.items():
        laws = ", ".join(code.laws)
        rows.append([name, laws, _yes(code.slenderness()), _yes(code.has_strand), _yes(code.is_composite)])
    say(
        Table(["code", "concrete", "members", "strand", "steel shapes"], rows, 5),
        'For the values of one: colsurf codes "ACI 318-19", or colsurf codes SECTION.',
    )


def _show_values(name: str) -> None:
    """Print the named values of a code, or of a section file."""
    is_file = Path(name).is_file() or Path(name).suffix.lower() in (".toml", ".json", ".cti", ".h5")
    section = inputs.section(Namespace(source=name)) if is_file else _example(get_code(name))
    rules = summary.provisions(BUILT_IN.get(section.code.name, section.code)).rows
    each_rule = "\n".join(f"{clause or '-'}: {rule} ({check})." for rule, clause, _, check in rules)
    legend = "\n".join(f"{check}: {meaning}." for check, meaning in CHECKS.items())
    say(f"Values for {section.summary()}", summary.code_values(section), each_rule, legend)


def _yes(value: object) -> str:
    return "yes" if value else ""


def _example(code: Code) -> Section:
    """Many values depend on the section, so they are shown for an ordinary one."""
    shapes = [{"shape": {"I": [200, 200, 9, 15]}, "steel": {"fy": 345}}] if code.is_composite else []
    bars = {"pattern": "rectangle", "count": 12, "size": 25, "cover": 60}
    with quietly():
        return Section({"rectangle": [500, 500]}, bars, units="SI", code=code, fc=40, fy=500, regions=shapes)
