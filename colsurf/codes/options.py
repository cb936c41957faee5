"""The readings of a code among which a user can choose."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import Any, ClassVar, Self

import numpy as np

from colsurf.errors import InputError, one_of, unknown


@dataclass(frozen=True)
class Options:
    """A subclass's fields, but for those in `FIXED`, are the user's. Each is a number or one of `CHOICES`."""

    SUBJECT: ClassVar[str]
    FIXED: ClassVar[tuple[str, ...]] = ()
    CHOICES: ClassVar[Mapping[str, tuple[str, ...]]] = {}

    @property
    def options(self) -> dict[str, Any]:
        return {each.name: getattr(self, each.name) for each in fields(self) if each.name not in self.FIXED}

    def choosing(self, given: Mapping[str, Any]) -> Self:
        chosen: dict[str, Any] = {}
        for name, value in given.items():
            if name not in self.options:
                raise unknown(f"{self.SUBJECT} option", name, self.options)
            if name in self.CHOICES:
                chosen[name] = one_of(name, value, self.CHOICES[name])
            elif isinstance(value, bool) or not isinstance(value, int | float) or not 0 <= value < np.inf:
                raise InputError(f"the option {name} must be a number of zero or more; got {value!r}")
            else:
                chosen[name] = float(value)
        return replace(self, **chosen)
