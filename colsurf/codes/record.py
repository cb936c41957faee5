"""A code as a stored file records it: the rules that it gave, with no need of the code itself."""

from collections.abc import Mapping, Sequence
from typing import Any

from colsurf.codes.basis import Basis
from colsurf.codes.rules import Code, Rules
from colsurf.errors import InputError

_ALWAYS = ("fc", "fy", "Es", "spiral", "law", "probable")
# Each is left out when it is at its default, so that the records of older releases still match.
_WHEN_GIVEN = ("wall", "plastic", "prestress", "composite", "density", "edition")


class Recorded(Code):
    """A code known only by the rules that it gave for one section."""

    laws = ("block", "parabola", "bilinear")
    has_probable_strength = True
    has_strand = True
    has_two_editions = True

    def __init__(self, record: Mapping[str, Any]) -> None:
        try:
            self.name = str(record["name"])
            self._records = [
                (dict(each["basis"]), Rules(**each["rules"]), dict(each["named"]))
                for each in (record, *record.get("regions", ()))
            ]
        except (KeyError, TypeError, ValueError) as error:
            raise InputError(f"not a code's name or a record from Section.to_dict ({error})") from None
        self.is_composite = "composite" in record["basis"]
        self.had_own_slenderness = bool(record.get("own_slenderness"))

    def rules(self, basis: Basis) -> Rules:
        for given, rules, named in self._records:
            if _plain(basis) == given:
                basis.named.update(named)
                return rules
        raise InputError(
            f"the rules of {self.name!r} were recorded for other materials, factors or thickness; "
            "pass the code object itself"
        )


def record(
    code: Code, applied: Sequence[tuple[Basis, Rules]], *, own_slenderness: bool = False
) -> dict[str, Any]:
    """What `Recorded` needs: the rules for the section's own concrete, and then for each other."""
    own, *others = (
        {
            "basis": _plain(basis),
            "rules": {name: _listed(value) for name, value in vars(rules).items()},
            "named": dict(basis.named),
        }
        for basis, rules in applied
    )
    recorded: dict[str, Any] = {"name": code.name, **own}
    if others:
        recorded["regions"] = others
    if own_slenderness:  # or else the built-in code of its name would stand in for it
        recorded["own_slenderness"] = True
    return recorded


def _listed(value: Any) -> Any:
    """A value as JSON gives it back."""
    return list(map(_listed, value)) if isinstance(value, tuple) else value


def _rounded(value: Any) -> Any:
    """A measured value can differ in its last digits from one machine to the next."""
    if isinstance(value, tuple):
        return list(map(_rounded, value))
    return float(f"{value:.5g}") if isinstance(value, float) else value


def _plain(basis: Basis) -> dict[str, Any]:
    plain = {name: getattr(basis, name) for name in _ALWAYS}
    plain["units"] = basis.units.name
    plain["thickness"] = _rounded(basis.thickness)
    plain["factors"] = dict(basis.factors)
    for name in _WHEN_GIVEN:
        value = getattr(basis, name)
        if value:
            plain[name] = _rounded(value)
    return plain
