"""From the command line's flags for slenderness to a Member, and what its check is given."""

from argparse import Namespace
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from colsurf.cli import inputs
from colsurf.doubts import Doubt
from colsurf.errors import InputError, within
from colsurf.io.programs.spcolumn import cti_member
from colsurf.loads.loads import Loads
from colsurf.member.member import Member, Options
from colsurf.section.section import Section
from colsurf.surface.surface import Surface


class Task(NamedTuple):
    """What a command is to check or design."""

    given: Section | Surface | Member
    loads: Loads
    options: Options


def task(args: Namespace, given: Section | Surface) -> Task:
    """What the command is to check. It is a member if a length is given, or if a .cti file describes one."""
    section = given.section if isinstance(given, Surface) else given
    of_member = arguments(args)
    chosen = options(args)
    doubts: list[Doubt] = []
    if Path(args.source).suffix.lower() == ".cti":
        of_member, chosen, doubts = _with_the_files_member(args.source, of_member, chosen)

    wants_slenderness = of_member or args.command == "member" or vars(args).get("sustained") or chosen.storey
    if wants_slenderness and "length" not in of_member:
        raise InputError("slenderness needs the member's unsupported length; give --length, in mm or inches")
    member = Member(given, **of_member) if of_member else None
    loads = inputs.loads(args, section.units, [section.code], fractions(args) if member else None)
    loads = replace(loads, source=loads.source.with_doubts(*doubts))
    return Task(given=member or given, loads=loads, options=chosen)


def _with_the_files_member(
    path: str, by_flags: dict[str, Any], chosen: Options
) -> tuple[dict[str, Any], Options, list[Doubt]]:
    """A Member's arguments and the check's options, with the gaps filled from a .cti file; and any doubts.

    The file's fields are unconfirmed, so with --length the flags describe the whole member. But a length
    alone says nothing about the frame, so it does not turn the file's sway member into a braced one.
    """
    has_length = "length" in by_flags
    has_restraint = not by_flags.keys().isdisjoint({"k", "joints", "braced"})
    if has_length and has_restraint:
        return by_flags, chosen, []

    try:
        with within(path):
            in_file = cti_member.member(path)
    except InputError:
        if not has_length:
            raise
        cause = "its slenderness data cannot be read, so the member is assumed to be braced"
        fix = "give --k to confirm that, or give --sway and its k"
        return by_flags, chosen, [Doubt("member", cause, fix).at(path)]
    if in_file is None or (has_length and not in_file.sways):
        return by_flags, chosen, []

    with within(path):
        of_member = in_file.overridden_by(by_flags)
    storey, doubts = in_file.storey_with(chosen.storey or {})
    return of_member, chosen._replace(storey=storey or None), [*doubts, in_file.doubt]


def arguments(args: Namespace) -> dict[str, Any]:
    """The arguments of a Member that the flags give."""
    if "length" not in args:  # this command has no such flags
        return {}
    found = {}
    for name in ("length", "k", "k_braced"):
        if getattr(args, name):
            found[name] = _one_or_more(getattr(args, name))
    if args.joints:
        ends = list(map(_value, args.joints))
        found["joints"] = [ends[:2], ends[2:]] if len(ends) == 4 else _one_or_more(ends)
    if args.sway:
        found["braced"] = [axis not in "".join(args.sway) for axis in "xy"]
    if args.option:
        texts = inputs.pairs(args.option, "--option")
        found["options"] = {name: _value(text) for name, text in texts.items()}
    if args.transverse:
        found["transverse"] = True
    return found


def options(args: Namespace) -> Options:
    """The options of the check. Not every command has every flag."""
    flags = vars(args)
    data = _pairs_of_every_use(flags.get("storey_data"), "--storey-data")
    storey = {name: _one_or_more(list(map(_value, text.split("/")))) for name, text in data.items()}
    return Options(
        method=flags.get("method", "radial"),
        min_eccentricity=flags.get("min_eccentricity", False),
        sustained=_sustained_ratio(flags.get("sustained") or []),
        storey=storey or None,
    )


def _sustained_ratio(uses: list[list[str]]) -> Any:
    """The sustained load ratio. If several uses of the flag give one, the last is used."""
    for words in reversed(uses):
        numbers = [_value(word) for word in words if "=" not in word]
        if numbers:
            return _one_or_more(numbers)
    return None


def fractions(args: Namespace) -> dict[str, Any]:
    """The sustained fraction of each kind of service load."""
    by_case = [[each for each in words if "=" in each] for words in vars(args).get("sustained") or ()]
    given = _pairs_of_every_use(by_case, "--sustained")
    if given and not (args.service or args.combinations):
        raise InputError("--sustained takes fractions by case only with service loads; give one number")
    return {name: _value(text) for name, text in given.items()}


def _pairs_of_every_use(uses: list[list[str]] | None, flag: str) -> dict[str, str]:
    """A flag that is repeated adds to what it gave before."""
    found: dict[str, str] = {}
    for words in uses or ():
        found |= inputs.pairs(words, flag)
    return found


def _one_or_more(values: list[Any]) -> Any:
    return values[0] if len(values) == 1 else values


def _value(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return text
