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
    """Read the columns and piers of an ETABS model.

    Args:
        path: The model's text file (.e2k or .$et), or a workbook of its tables.
        sections: Section files, folders of them, or a mapping of names to sections. Each one replaces the
            model's section that has its name, or becomes the section of the pier that has its name.
        code: The design code to use in place of the model's.
        units: "SI" or "US", to use in place of the model's units.
        encoding: The encoding of a text file that is not UTF-8, UTF-16 or Windows-1252.

    Returns:
        A building for `check_batch`. It has `sections`, `members` and its own `read_loads`.

    >>> model = colsurf.read_model("data/office/model.e2k", "data/office/sections")
    >>> model.units
    'SI'
    """
    path = as_path(path)
    with within(path):
        reader = e2k if e2k.is_model_text(path) else model_workbook
        model = reader.read(path, encoding)
        unit = system(units or ("US" if model.imperial else "SI"))
        own_code = code_of(model, needed=code is None)
        chosen_code = own_code if code is None and own_code else get_code(code)
    is_own_code = own_code is not None and type(own_code) is type(chosen_code)
    maker = Maker(model=model, units=unit, code=chosen_code, own_code=is_own_code)

    made: dict[str, Section | InputError] = {}  # `member_row` fills these two, as it meets each section
    blanks: dict[str, Section] = {}
    rows = [member_row(each, maker, made, blanks) for each in model.members.values()]
    rows += [pier_row(each, maker) for each in model.piers.values()]
    members = pd.DataFrame(rows, columns=COLUMNS)
    members["section"] = members["section"].astype(object).fillna("")
    faults = members["fault"].astype(object).fillna("")
    members["fault"] = faults.map(lambda fault: f"{path}: {fault}" if fault else "")
    for name, each in made.items():
        if isinstance(each, InputError):
            made[name] = type(each)(f"{path}: {each}")

    from_files = {}
    for stem, section in read_sections(sections).items():
        name = next((name for name in made if stands_for(stem, section, name)), stem)
        from_files[name] = section
    doubts = [each.at(path) for each in (*model.doubts, *code_doubts(model, maker))]
    return Building(
        source=str(path),
        units=unit.name,
        code=chosen_code,
        sections=made | from_files,
        members=members,
        storeys={each.name: each.optional("HEIGHT") / unit.mm for each in model.storeys.values()},
        doubts=announced(doubts),
        blanks={name: each for name, each in blanks.items() if name not in from_files},
        files=frozenset(from_files),
        own_units=model.units,
        version=model.version,
    )
