"""How every command gives its verdict: first the verdict itself, then the tables, and the exit status."""

import sys
from argparse import Namespace
from collections.abc import Iterable, Iterator

import pandas as pd

from colsurf.cli import output
from colsurf.doubts import Doubt
from colsurf.io.result_files import to_csv, to_json, write_results
from colsurf.summary import load_tables
from colsurf.summary import verdict as sentences
from colsurf.summary.text import Table
from colsurf.units import SYSTEMS
from colsurf.verdict.findings import Findings
from colsurf.verdict.result import Result

_MAX_ROWS = 50  # about a screen


def beside(args: Namespace, findings: Findings) -> list[str]:
    """The lines that go with a verdict. Each thing is said once, so other warnings and notes go out here.

    A doubt that was warned of on the way is dropped: it is among the findings, unless it has been settled.
    """
    warnings = [each for each in args.warnings if not isinstance(each, Doubt)]
    args.warnings.clear()
    output.aside(
        "note", (each for each in findings.notes if not isinstance(each, Doubt) and each not in warnings)
    )
    output.aside("warning", warnings)
    unmet = [f"Detailing NOT MET: {rule}." for rule in findings.unmet]
    return unmet + [f"Doubt: {doubt}." for doubt in findings.doubts]


def status(args: Namespace, passes: bool, findings: Findings) -> int:
    if args.strict and (findings.doubts or findings.unmet):
        return 2
    return 0 if passes else 1


def lines(sentences: Iterable[str]) -> str:
    return "\n".join(map(output.printable, filter(None, sentences)))


def leading(result: Result, noun: str) -> Iterator[str]:
    yield sentences.verdict(result, noun)
    yield from sentences.governing(result)
    yield from result.findings.omitted


def as_data(args: Namespace, table: pd.DataFrame, said: list[str]) -> None:
    """CSV or JSON alone on standard output, so that it can be piped."""
    output.data(to_csv(table) if args.format == "csv" else to_json(table))
    output.write(sys.stderr, (f"{output.printable(line)}\n" for line in said))


def on_screen(result: Result) -> Result:
    """All of its loads in their order, or else the worst."""
    if len(result) <= _MAX_ROWS:
        return result
    return result.take(result.is_checked).ranked().take(slice(_MAX_ROWS))


def show(
    args: Namespace, result: Result, lead: list[str], before: list[Table | str], after: list[Table | str]
) -> None:
    """Write and print a result. `lead` is its verdict, and the blocks go `before` and `after` its table."""
    if args.output:
        write_results(result.to_frame(), args.output)
    said = beside(args, result.findings)
    if args.format != "table":
        as_data(args, result.to_frame(), said)
        return
    shown = on_screen(result)
    remarks = []
    if len(shown) < len(result):
        remarks.append(
            f"These are the worst {len(shown)} of {len(result):,}; -o FILE or --format csv gives all."
        )
    if load_tables.uses_fallback(shown).any():
        remarks.append(load_tables.FALLBACK)
    table = load_tables.results(shown, SYSTEMS[result.units or "SI"])
    output.say(lines(lead + said), *before, table, lines(remarks + sentences.basis(result)), *after)
