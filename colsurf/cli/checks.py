"""The commands that check one section or member: `check`, `member` and `report`."""

from argparse import Namespace

from colsurf.cli import inputs, members, output, verdicts
from colsurf.member.member import subject_of
from colsurf.member.member_subject import MemberSubject
from colsurf.report.page import Beside, report_on
from colsurf.summary import member_tables
from colsurf.summary import verdict as sentences
from colsurf.summary.section_tables import heading
from colsurf.summary.text import Table
from colsurf.surface.surface import rays_of
from colsurf.verdict.result import Result


def check(args: Namespace) -> int:
    surface = inputs.surface(args)
    given, loads, options = members.task(args, surface)
    subject = subject_of(given, options._replace(exact=inputs.exact(args, len(loads))))
    result = subject.verdict(rays_of(surface), loads)
    working: list[Table | str] = []
    if isinstance(subject, MemberSubject) and args.working:
        working = _working(subject, result)
    elif isinstance(subject, MemberSubject):
        working = ["Add --working for each step of the slenderness."]
    lead = list(verdicts.leading(result, "load"))
    verdicts.show(args, result, lead, [heading(surface.section)], working)
    return verdicts.status(args, result.passes, result.findings)


def _working(subject: MemberSubject, result: Result) -> list[Table | str]:
    ranked = result.ranked()
    shown = verdicts.on_screen(result)
    of_the_worst = member_tables.working(subject, ranked)
    # A formula is too long to stand before its values on a screen.
    lines = [of_the_worst.header, *of_the_worst.rows]
    header, *rows = [[step, x, y, formula] for step, formula, x, y in lines]
    return [
        member_tables.inputs(subject, ranked),
        verdicts.lines([f"Under {ranked.label(0)}:", member_tables.axes_turned(ranked)]),
        Table(header, rows, len(header)),
        member_tables.first_order(subject, shown),
        member_tables.second_order(subject, shown),
    ]


def report(args: Namespace) -> int:
    given, loads, options = members.task(args, inputs.surface(args))
    read = args.source, args.loads, args.combinations
    inputs.protect(read, Beside.page(args.output))
    result = report_on(given, loads, options, args.output, inputs.title(args, *read))
    lead = verdicts.leading(result, "load")
    said = [*lead, *verdicts.beside(args, result.findings)]
    output.say(verdicts.lines(said), verdicts.lines([*sentences.basis(result), f"Wrote {args.output}."]))
    return verdicts.status(args, result.passes, result.findings)
