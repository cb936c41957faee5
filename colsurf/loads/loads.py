"""Loads as the package passes them on: a plain table, and a record of its source."""

import hashlib
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from colsurf.arrays import Array
from colsurf.doubts import Doubt, announced
from colsurf.errors import InputError
from colsurf.loads.columns import LOAD, load_columns
from colsurf.loads.source import Source

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class Loads:
    table: "pd.DataFrame"  # with no `attrs`
    source: Source
    are_arrays: bool = False  # whether the user gave arrays, and not a DataFrame

    @classmethod
    def of(cls, given: "pd.DataFrame") -> "Loads":
        table = given.copy(deep=False)
        source = Source.of(table.attrs)
        table.attrs = {}
        return cls(table, source)

    @classmethod
    def of_arguments(cls, P: Any, Mx: Any, My: Any) -> "Loads":
        """From arrays, or from a DataFrame in P's place."""
        import pandas as pd

        if not isinstance(P, pd.DataFrame):
            columns = dict(zip(LOAD, load_columns(P, Mx, My), strict=True))
            source = Source(doubts=announced(_rows_given_as_P(P, Mx, My)))
            return cls(table=pd.DataFrame(columns, copy=False), source=source, are_arrays=True)
        if Mx is not None or My is not None:
            raise InputError("give either a DataFrame or the arrays P, Mx and My, not both")
        return cls.of(P)

    def to_frame(self) -> "pd.DataFrame":
        """The DataFrame that users see, with the source in its `attrs`."""
        frame = self.table.copy(deep=False)
        frame.attrs = self.source.attrs()
        return frame

    def __len__(self) -> int:
        return len(self.table)

    def take(self, rows: Array) -> "Loads":
        return replace(self, table=self.table.iloc[rows])

    def warn_of(self, doubts: list[Doubt]) -> None:
        """Warn of the doubts that a check raised.

        Loads given as arrays get a warning only for a probable mistake, because a script may well ask about
        one small load on purpose.
        """
        announced(each for each in doubts if not self.are_arrays or each.kind == "probable")

    def expect_units(self, units: str) -> None:
        stated = self.source.units
        if stated not in (None, units):
            raise InputError(
                f'the loads are in {stated} units and the section in {units}; read them with units="{units}"'
            )

    def digest(self) -> str:
        """A hash of everything about these loads that can affect a check, for the cache."""
        import pandas as pd

        source = self.source
        assumed = source.guesses, source.assumed_lateral, source.assumed_transient
        described = list(self.table), source.units, assumed, source.turn, source.combined
        digest = hashlib.sha256(repr(described).encode())
        is_named = "name" in self.table  # or else messages name a load by its index
        try:
            hashes = pd.util.hash_pandas_object(self.table, index=not is_named)
        except TypeError:  # a column of the user's holds such things as lists
            hashes = pd.util.hash_pandas_object(self.table.map(repr), index=not is_named)
        digest.update(hashes.to_numpy().tobytes())
        return digest.hexdigest()


def _rows_given_as_P(P: Any, Mx: Any, My: Any) -> list[Doubt]:
    """A doubt about an array whose shape suggests that it holds rows of (P, Mx, My)."""
    if Mx is not None or My is not None or 3 not in np.shape(P):
        return []
    cause = f"an array of shape {np.shape(P)} with no moments is read as {np.size(P)} axial loads"
    return [Doubt("arguments", cause, "give P, Mx and My separately, as in check(*rows.T), or give Mx=0")]
