"""What the rest of colsurf needs of a Section, and is not for users."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from colsurf.arrays import Array
from colsurf.codes import has_own_slenderness
from colsurf.codes.record import record
from colsurf.codes.rules import Code, Rules
from colsurf.errors import InputError
from colsurf.makeup.assembly import assemble
from colsurf.makeup.makeup import Makeup
from colsurf.response.bodies import Materials
from colsurf.section import detailing
from colsurf.section.code_rules import Applied
from colsurf.section.detailing import Check
from colsurf.section.encasement import with_counted_cover


class Internals:
    """A section's makeup under its code. `section.section` has the functions that give each part of it."""

    def __init__(
        self, code: Code, makeup: Makeup, applied: Sequence[Applied], displaced: str, about: str | Array
    ) -> None:
        """`applied` begins with the section's own concrete."""
        self.code = code
        self.applied = applied
        self.basis = applied[0].basis
        self.rules = applied[0].rules
        if self.rules.counted_cover:
            makeup = with_counted_cover(makeup, self.rules.counted_cover)
        self.makeup = makeup
        self.model = assemble(
            makeup,
            self.rules,
            self.rules_by_piece,
            plastic=self.basis.plastic,
            displaced=displaced,
            about=about,
        )

    @cached_property
    def rules_by_piece(self) -> list[Rules]:
        """The code's rules for each concrete of `makeup.pieces`. A steel has the section's."""
        found = []
        for piece in self.makeup.pieces:
            its_own = [each.rules for each in self.applied if each.concrete == piece.material]
            found.append(its_own[0] if its_own else self.rules)
        return found

    @cached_property
    def moduli(self) -> Array:
        """Ec or Es, for each of those pieces."""
        pairs = zip(self.makeup.pieces, self.rules_by_piece, strict=True)
        return np.array([piece.material.modulus or rules.Ec for piece, rules in pairs])

    @cached_property
    def materials(self) -> Materials:
        return Materials(
            makeup=self.makeup,
            model=self.model,
            rules=self.rules,
            by_piece=self.rules_by_piece,
            moduli=self.moduli,
        )

    def code_record(self) -> dict[str, Any]:
        by_concrete = [(each.basis, each.rules) for each in self.applied]
        return record(self.code, by_concrete, own_slenderness=has_own_slenderness(self.code))

    def detailing_checks(self, P: float = 0.0) -> list[Check]:
        """`P` is the maximum axial load."""
        return [detailing.enough_steel(self.model, self.makeup.bars, self.rules, P), *self._layout_checks]

    @cached_property
    def _layout_checks(self) -> list[Check]:
        scope = dict.fromkeys(limit for each in self.applied for limit in each.rules.scope)
        return [*detailing.layout_checks(self.makeup, self.rules), *detailing.scope_checks(scope)]

    def min_eccentricity(self) -> Array:
        """The code's, along x and along y."""
        if self.rules.e_min is None:
            raise InputError("this section's code has no minimum eccentricity; remove that option")
        depths = np.ptp(self.model.outline.hull, axis=0)
        return np.maximum(self.rules.e_min, self.rules.e_per_depth * depths)
