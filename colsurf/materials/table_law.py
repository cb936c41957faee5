"""A law given by points."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from colsurf.arrays import Array, floats
from colsurf.errors import InputError
from colsurf.materials.law import Law


@dataclass(frozen=True)
class TableLaw(Law):
    """A law that is straight between its points and constant beyond them, with compression positive.

    Args:
        strains: The strains, in rising order. For a steel, those from zero up are enough, and tension then
            mirrors compression.
        stresses: The stress at each strain, in MPa or ksi.

    >>> float(TableLaw([0, 0.002], [0, 30]).stress(0.001))
    15.0
    """

    strains: Sequence[float]
    stresses: Sequence[float]

    description = "a table of strains and stresses"
    points = 2
    degree = 1

    def __post_init__(self) -> None:
        strains, stresses = floats(strains=self.strains, stresses=self.stresses)
        if strains.ndim != 1 or len(strains) < 2 or (np.diff(strains) <= 0).any():
            raise InputError("strains must be a list of two or more, each above the one before")
        if abs(strains).max() >= 1:
            raise InputError(f"strains are plain numbers, such as 0.002; got {abs(strains).max():g}")
        if (strains * stresses < 0).any():
            raise InputError("each stress must have the sign of its strain, with compression positive")
        object.__setattr__(self, "strains", tuple(strains.tolist()))
        object.__setattr__(self, "stresses", tuple(stresses.tolist()))

    @property
    def breaks(self) -> Sequence[float]:
        return self.strains

    def stress(self, strain: Array) -> Array:
        return np.interp(strain, self.strains, self.stresses)

    def both_ways(self) -> "TableLaw":
        """The law with its tension mirroring its compression, unless it has points in tension."""
        if self.strains[0] < 0 < self.strains[-1]:
            return self
        order = np.argsort(np.abs(self.strains))
        strains = np.abs(self.strains)[order]
        stresses = np.abs(self.stresses)[order]

        def mirrored(values: Array) -> list[float]:
            compression = values[strains > 0]
            return np.concatenate([-compression[::-1], [0], compression]).tolist()

        return TableLaw(mirrored(strains), mirrored(stresses))

    def to_dict(self) -> dict[str, Any]:
        return {"strains": list(self.strains), "stresses": list(self.stresses)}
