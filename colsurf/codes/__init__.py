"""Design codes: one folder for each standard.

In each, `strength`, `detailing`, `slenderness`, `ties` and `combinations` hold a small function for each
clause, and `provisions` says where each was seen. The folder's `__init__` gathers them into `Rules`.
"""

from collections.abc import Callable, Mapping

from colsurf.codes import aashto, aci, aisc, as3600, csa, eurocode2, eurocode2_2023, eurocode4, is456, nzs3101
from colsurf.codes.interaction import Kind
from colsurf.codes.record import Recorded
from colsurf.codes.rules import Code
from colsurf.codes.slender.method import Method
from colsurf.errors import InputError, one_of

_STANDARDS = aci, csa, eurocode2, eurocode2_2023, as3600, nzs3101, is456, aashto, aisc, eurocode4
BUILT_IN: dict[str, Code] = {code.name: code for standard in _STANDARDS for code in standard.EDITIONS}
INTERACTIONS: dict[str, Kind] = aisc.INTERACTIONS | as3600.INTERACTIONS | eurocode4.INTERACTIONS


def get_code(code: object) -> Code:
    """The design code of that name, for instance to build your own on.

    Args:
        code: The code's name, such as "ACI 318-19". Letter case and spacing do not matter.

    Returns:
        The `Code`.

    >>> get_code("ACI 318-19").combinations()["1.4D"]
    {'D': 1.4}
    """
    if isinstance(code, Code):
        return code
    if isinstance(code, Mapping):
        return Recorded(code)
    return BUILT_IN[one_of("code", code, BUILT_IN)]


def refuse_what_it_lacks(code: Code, *, shapes: bool, strand: bool) -> None:
    """Refuse steel shapes or strand if the code has no rules for them, and name the codes that have."""

    def those(fits: Callable[[Code], bool]) -> str:
        return ", ".join(name for name, each in BUILT_IN.items() if fits(each))

    if shapes and not code.is_composite:
        raise InputError(
            f"regions: {code.name} has no rules for structural steel; use {those(lambda c: c.is_composite)}"
        )
    if code.is_composite and not shapes:
        raise InputError(
            f"{code.name} is for composite columns; add a region of `steel`, or use a code for concrete"
        )
    if strand and not code.has_strand:
        raise InputError(
            f"bars: {code.name} has no rules for strand here; use {those(lambda c: c.has_strand)}"
        )


def source_of(code: Code) -> Code:
    """A recorded code takes whatever is not in `Rules` from the built-in code of its name."""
    return BUILT_IN.get(code.name, code) if isinstance(code, Recorded) else code


def is_built_in(method: Method) -> bool:
    return any(type(method) is type(code.slenderness()) for code in BUILT_IN.values())


def has_own_slenderness(code: Code) -> bool:
    """Whether it has a built-in code's name, but not that code's method for members."""
    if isinstance(code, Recorded):
        return code.had_own_slenderness
    return code.name in BUILT_IN and code.slenderness() != BUILT_IN[code.name].slenderness()


def slenderness_of(code: Code) -> Method:
    if isinstance(code, Recorded) and code.had_own_slenderness:
        raise InputError(
            f"this file was written under your own version of {code.name}, and cannot store its method for "
            "slenderness; give your code again, with section.replace(code=...)"
        )
    method = source_of(code).slenderness()
    if method is None:
        raise InputError(
            f"{code.name} {source_of(code).why_no_slenderness}; check the section under "
            "second-order moments of your own, or give your code a `slenderness` method"
        )
    return method
