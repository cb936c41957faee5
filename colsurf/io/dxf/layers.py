"""What a layer's name says of the figures on it. The names are those usual in several languages."""

import re

_BARS = re.compile(r"(?i)rebar|(?<![a-z])bars?(?![a-z])|reinf|steel|bewehr|armat|^arm(?![a-z])|tulangan|thep")
_SAYS_CONCRETE = re.compile(r"(?i)conc|b[eé]ton")
_OUTLINE = re.compile(r"(?i)conc|b[eé]ton|hormig|outline|(?<![a-z])(rc|col(umn)?s?|walls?|section)(?![a-z])")
_VOID = re.compile(r"(?i)hole|void|open|duct|inner|sleeve|shaft|pipe|conduit")
_TIES_OR_NOTES = re.compile(
    r"(?i)(?<![a-z])(ties?|links?|dims?)(?![a-z])|stirrup|hoop|dimension|text|note|anno|hatch|grid|axis"
    r"|cent[er]{2}|defpoints"
)
_OTHER_BARS = re.compile(r"(?i)old|alt|exist|demo|iden|tag|mark|label|dowel|starter|lap|splice|anchor|option")


def is_for_bars(layer: str) -> bool:
    return bool(_BARS.search(layer)) and not is_for_ties_or_notes(layer)


def is_for_other_bars(layer: str) -> bool:
    """Such as dowels or existing bars, which may not belong to the section."""
    return bool(_OTHER_BARS.search(layer))


def is_for_concrete(layer: str) -> bool:
    return bool(_OUTLINE.search(layer))


def is_for_voids(layer: str) -> bool:
    return bool(_VOID.search(layer))


def is_for_ties_or_notes(layer: str) -> bool:
    return bool(_TIES_OR_NOTES.search(layer))


def may_bound_concrete(layer: str) -> bool:
    """Unless its name says otherwise. "Reinforced concrete" speaks of bars too, and is concrete."""
    if is_for_voids(layer):
        return True
    if is_for_ties_or_notes(layer):
        return False
    return bool(_SAYS_CONCRETE.search(layer)) or not _BARS.search(layer)
