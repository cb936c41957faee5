"""The design code that a model names."""

import re
from collections.abc import Iterator

from colsurf.codes import BUILT_IN
from colsurf.codes.rules import Code
from colsurf.doubts import Doubt
from colsurf.errors import InputError
from colsurf.io.models.frame_sections import Maker
from colsurf.io.models.records import ModelFile
from colsurf.names import fold

_BY_CUBES = r"(?i)BS|IS\b|Indian|Hong Kong|Singapore|CP ?65|Chinese|GB|SP ?63"


def code_of(model: ModelFile, *, needed: bool) -> Code | None:
    """The model's own code, if colsurf has it. If it is `needed`, any other is an error."""
    stated = model.preferences.fields.get("CODE")
    found = _built_in(stated.text) if stated and not model.preferences.fault else None
    if found is None and needed:
        causes = ["it names no code"]
        if stated:
            causes = [f"{stated.where}: its code {stated.text!r} is not one that colsurf has"]
        causes += [each.cause for each in model.doubts if each.kind == "model"]
        raise InputError(f"{'; '.join(causes)}; give code= (--code), from {', '.join(BUILT_IN)}")
    return found


def _built_in(stated: str) -> Code | None:
    """ETABS adds a building code's name after a slash, and may write a year in full."""
    name, _, _ = fold(stated).partition("/")
    name = re.sub(r"^(aci318|csaa23\.3)m?-?(?:20)?(\d\d)$", r"\1-\2", name)
    name = re.sub(r"^eurocode2-?(?=\d{4}$)", "en1992-1-1:", name)
    by_letters = {_letters_and_digits(each): code for each, code in BUILT_IN.items()}
    return by_letters.get(_letters_and_digits(name))


def _letters_and_digits(name: str) -> str:
    return re.sub(r"\W", "", fold(name))


def code_doubts(model: ModelFile, maker: Maker) -> Iterator[Doubt]:
    stated = {key: each.text for key, each in model.preferences.fields.items()}
    if not maker.own_code and re.match(_BY_CUBES, stated.get("CODE", "")):
        cause = (
            f"its concrete strengths are for {stated['CODE']}, which uses cube strengths, and they are not "
            "converted"
        )
        yield Doubt("materials", cause, f"give the model the strengths that {maker.code.name} asks for")
    country = stated.get("COUNTRY", "CEN")
    listed = any(key.startswith("EUROALPHACC") for key in stated)
    if maker.own_code and not (country.upper().startswith("CEN") or listed):
        cause = f"it asks for the national annex of {country}, but colsurf uses the recommended values"
        yield Doubt("code", cause, "set the annex's values in the model, or in section files")
