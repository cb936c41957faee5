"""What a reader had to guess about a file: the orientation, the signs, or the pairing within an envelope.

A check also tries the loads under the other possible readings. It raises a doubt only if one of those
readings fails a load that passes.
"""

import itertools
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from colsurf.arrays import Array
from colsurf.doubts import Doubt
from colsurf.loads.columns import places, turned
from colsurf.names import folded

if TYPE_CHECKING:
    import pandas as pd


class Guess(Doubt):
    """A doubt that is raised only if another reading changes a verdict. Its `kind` selects those readings."""

    def others(self, table: "pd.DataFrame", forces: Array, turn: float) -> Iterator[Array]:
        """The table's `forces` (3, n) under each other reading. `turn` is what they were turned by."""
        as_written = turned(forces, -turn)
        for other in _OTHERS[self.kind](table, as_written):
            yield turned(other, turn)


def _turns(table: "pd.DataFrame", forces: Array) -> Iterator[Array]:
    for angle in (90, 180, 270):
        yield turned(forces, angle)


def _signs(table: "pd.DataFrame", forces: Array) -> Iterator[Array]:
    P, Mx, My = forces
    yield np.array([P, -Mx, My])
    yield np.array([P, Mx, -My])
    yield np.array([P, -Mx, -My])


def _corners(table: "pd.DataFrame", forces: Array) -> Iterator[Array]:
    """Each Max or Min row keeps its P, and takes either end of the range of each moment."""
    import pandas as pd

    if "step" not in table or "case" not in table:
        return
    at = np.flatnonzero(np.isin(folded(table["step"]), ["max", "min"]))
    pair = places(table.iloc[at], "case")
    by_pair = pd.DataFrame({"Mx": forces[1, at], "My": forces[2, at]}).groupby(pair)
    ends = [by_pair.transform("min"), by_pair.transform("max")]
    for for_Mx, for_My in itertools.product(ends, ends):
        corner = forces.copy()
        corner[1, at] = for_Mx["Mx"]
        corner[2, at] = for_My["My"]
        yield corner


_OTHERS = {"orientation": _turns, "signs": _signs, "envelope": _corners}
