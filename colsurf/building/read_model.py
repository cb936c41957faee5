"""A `Building` from its ETABS model, and from any section files that go with it."""

from collections.abc import Iterable, Mapping

import pandas as pd

from colsurf.building.building import Building
from colsurf.codes import get_code
from colsurf.codes.rules import Code
from colsurf.doubts import announced
from colsurf.errors import InputError, within
from colsurf.files import PathLike, as_path
from colsurf.io.models import e2k, model_workbook
from colsurf.io.models.design_code import code_doubts, code_of
from colsurf.io.models.frame_sections import Maker
from colsurf.io.models.member_rows import COLUMNS, member_row, pier_row
from colsurf.io.section_file import read_sections, stands_for
from colsurf.section.section import Section
from colsurf.units import system


def read_model(
    path: PathLike,
    sections: Mapping[str, Section | PathLike] | Iterable[PathLike] | PathLike = (),
    *,
    code: str | Code | None = None,
    units: str | None = None,
    encoding: str | None = None,
) -> Building:
    """The columns and piers of an ETABS model.

    Args:
        path: Its text (.e2k or .$et), or an exported workbook.
        sections: Section files, folders of them, or a mapping of names to sections. Each replaces the model's
            section of its name, or is that of the pier of its name.
        code: In place of the model's.
        units: "SI" or "US", in place of the model's.
        encoding: Of a text that is not UTF-8, UTF-16 or Windows-1252.

    Returns:
        A building for `check_batch`, with its `sections`, its `members` and its own `read_loads`.

    >>> model = colsurf.read_model("data/office/model.e2k", "data/office/sections")
    >>> model.units
    'SI'
    """
    path = as_path(path)
    with within(path):
        model = (e2k if e2k.is_model_text(path) else model_workbook).read(path, encoding)
        unit = system(units or ("US" if model.imperial else "SI"))
        own = code_of(model, needed=code is None)
        chosen = own if code is None and own else get_code(code)
    maker = Maker(
        model=model, units=unit, code=chosen, own_code=own is not None and type(own) is type(chosen)
    )
    made: dict[str, Section | InputError] = {}
    blanks: dict[str, Section] = {}
    rows = [member_row(each, maker, made, blanks) for each in model.members.values()]
    made = {k: v if isinstance(v, Section) else type(v)(f"{path}: {v}") for k, v in made.items()}
    members = pd.DataFrame(
        [*rows, *(pier_row(each, maker) for each in model.piers.values())], columns=COLUMNS
    )
    members["fault"] = (
        members["fault"].astype(object).fillna("").map(lambda fault: fault and f"{path}: {fault}")
    )
    members["section"] = members["section"].astype(object).fillna("")
    beside = {
        next((name for name in made if stands_for(stem, each, name)), stem): each
        for stem, each in read_sections(sections).items()
    }
    doubts = [each.at(path) for each in (*model.doubts, *code_doubts(model, maker))]
    heights = {each.name: each.optional("HEIGHT") / unit.mm for each in model.storeys.values()}
    blanks = {name: each for name, each in blanks.items() if name not in beside}
    described = made | beside, members, heights, announced(doubts), blanks, frozenset(beside)
    return Building(str(path), unit.name, chosen, *described, model.units, model.version)
