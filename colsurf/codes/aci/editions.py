"""ACI 318 is printed in inch-pound units and, as 318M, in SI. Their numbers are rounded differently.

A section in one system can follow the other's edition. It is converted, given that edition's rules, and those
are converted back.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from colsurf.codes.basis import Basis
from colsurf.codes.rule_parts import Limit
from colsurf.codes.rules import Rules
from colsurf.units import SYSTEMS, Units

# Every name of a Basis, of ACI's Rules and of its named values that has a unit.
_STRESSES = ("fc", "fy", "Es", "prestress", "Ec", "stress", "phi_stress", "cap_fy", "fy_max", "fct")
_LENGTHS = ("thickness", "spacing", "spacing_max", "cover", "large_bar", "large_bar_cover")


def by_other_edition(rules_for: Callable[[Basis], Rules], basis: Basis) -> Rules:
    ours = basis.units
    theirs = SYSTEMS[str(basis.edition)]
    factors = {**basis.factors, **_converted(basis.factors, ours, theirs)}
    sizes = _converted(vars(basis), ours, theirs)
    their_basis = replace(basis, **sizes, units=theirs, factors=factors, named={}, edition=None)

    rules = rules_for(their_basis)
    basis.named.update(their_basis.named | _converted(their_basis.named, theirs, ours))
    scope = tuple(_limit(each, theirs, ours) for each in rules.scope)
    return replace(rules, **_converted(vars(rules), theirs, ours), scope=scope)


def _converted(values: Mapping[str, Any], old: Units, new: Units) -> dict[str, Any]:
    """The values that have a unit, in the new units."""
    scales = {"density": old.kg_per_m3 / new.kg_per_m3}
    scales |= dict.fromkeys(_STRESSES, old.MPa / new.MPa)
    scales |= dict.fromkeys(_LENGTHS, old.mm / new.mm)
    return {name: values[name] * scale for name, scale in scales.items() if values.get(name) is not None}


def _limit(limit: Limit, old: Units, new: Units) -> Limit:
    if limit.units == old.stress:
        scale = old.MPa / new.MPa
        label = new.stress
    else:
        scale = old.kg_per_m3 / new.kg_per_m3
        label = new.density
    return Limit(rule=limit.rule, value=limit.value * scale, limit=limit.limit * scale, units=label)
