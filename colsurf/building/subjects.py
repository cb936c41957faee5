"""A plan, divided into parts. A part is a subject and its loads, which are checked together.

Members that differ only in length are in one part.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from colsurf.arrays import Array
from colsurf.building.plan import LENGTHS, Plan
from colsurf.errors import InputError
from colsurf.loads.loads import Loads
from colsurf.member.member import Member, Options, subject_of
from colsurf.member.member_subject import MemberSubject
from colsurf.member.restraint import both
from colsurf.section.section import Section
from colsurf.verdict.subject import Subject

_ALIKE = ("section", "turn", "k_x", "k_y", "sway")  # what the places of one part have in common


class Part(NamedTuple):
    subject: Subject
    loads: Loads
    place: Array  # of each load: a number that the loads of one member on one storey share


def alike_rows(plan: Plan) -> Iterator[Array]:
    """The positions of the loads of each part."""
    keys = plan.places[plan.places.columns.intersection(_ALIKE)]
    kind = keys.groupby(list(keys), dropna=False, sort=False).ngroup().to_numpy()
    rows = np.flatnonzero((plan.error == "")[plan.place])
    for some in pd.Series(rows).groupby(kind[plan.place[rows]]).indices.values():
        yield rows[some]


def part_of(plan: Plan, rows: Array, options: Options) -> Part:
    """The part that has those loads. `rows` is one item of `alike_rows`, or the rows of one place."""
    given, loads, options = alone(plan, rows, options)
    place = plan.place[rows]
    subject = subject_of(given, options)
    if isinstance(subject, MemberSubject):
        subject = replace(subject, lengths=plan.places[LENGTHS].to_numpy().T[:, place])
    place_in_part, _ = pd.factorize(place)
    return Part(subject=subject, loads=loads, place=place_in_part)


def alone(plan: Plan, rows: Array, options: Options) -> tuple[Section | Member, Loads, Options]:
    """The arguments with which a user would check those rows alone.

    If the rows belong to members of different lengths, the member has the shortest. `part_of` then gives each
    row its own length.
    """
    places = plan.places.iloc[np.unique(plan.place[rows])]
    own = places.iloc[0].dropna()
    section = plan.sections[own["section"]]
    loads = plan.loads.take(rows)
    if "turn" in own:  # it has no other orientation to try
        guesses = [each for each in loads.source.guesses if each.kind != "orientation"]
        loads = replace(loads, source=replace(loads.source, guesses=guesses, turn=float(own["turn"])))
    if plan.member_arguments is None:
        return section, loads, options

    arguments = {**plan.member_arguments[own["section"]], "length": places[LENGTHS].min().tolist()}
    member = Member(section, **_as_assigned(section, arguments, own))
    if member.restraint.braced.all():  # the storey's data are then for other members
        options = options._replace(storey=None)
    return member, loads, options


def _as_assigned(section: Section, arguments: Mapping[str, Any], own: pd.Series) -> dict[str, Any]:
    """A Member's arguments, with the place's `own` sway and k in place of those for all."""
    arguments = dict(arguments)
    if "sway" in own:
        if own["sway"] and np.any(arguments.get("braced", False)):
            arguments["k"] = None  # that of a braced member will not do
        arguments["braced"] = not own["sway"]
    assigned = [own.get("k_x"), own.get("k_y")]
    if assigned == [None, None]:
        return arguments
    if None in assigned:
        otherwise = _unassigned_k(section, arguments)
        assigned = [otherwise[axis] if k is None else k for axis, k in enumerate(assigned)]
    if None in assigned:
        raise InputError("a sway member needs its k about both axes; assign it k, or both k_x and k_y")
    return arguments | {"k": assigned, "joints": None}


def _unassigned_k(section: Section, arguments: Mapping[str, Any]) -> list[Any]:
    """The k about x and about y that the arguments give. It is None for a sway axis that has no k."""
    if arguments.get("joints") is not None:
        return list(Member(section, **arguments).k)
    if arguments.get("k") is not None:
        return both(arguments["k"], "k")
    return [1.0 if is_braced else None for is_braced in both(arguments.get("braced", True), "braced")]
