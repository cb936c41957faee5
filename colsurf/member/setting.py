"""All that a member's check takes besides its section and its forces, with a value for each load."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from colsurf import validate
from colsurf.arrays import Array
from colsurf.codes.slender.method import Method
from colsurf.errors import InputError, expect, one_of
from colsurf.loads.columns import STOREY, STOREY_COLUMNS, label, numbers_in, unfit_storey_columns
from colsurf.member.restraint import Restraint, both
from colsurf.member.stations import Stations

USUALLY_SUSTAINED = 0.6  # as in an ordinary building; it is a doubt wherever more would change a verdict

StoreyData = dict[str, tuple[float, float]]  # each quantity, about x and about y


class Setting(NamedTuple):
    method: Method
    restraint: Restraint
    sustained: Array  # (n,)
    storey: Mapping[str, Array]  # (2, n) each
    transverse: bool  # whether there is load between the ends
    extreme: Array  # (n,): which loads are an extreme event


def sustained_argument(given: Any) -> float | None:
    if given is None:
        return None
    if not 0 <= validate.number(given, "sustained") <= 1:
        raise InputError(f"sustained is a fraction of the axial load, from 0 to 1; got {given}")
    return float(given)


def storey_argument(given: Any) -> StoreyData:
    if given is None:
        return {}
    expect(given, Mapping, "storey", 'a mapping, such as {"Q": 0.1}')
    data = {}
    for key, value in given.items():
        name = one_of("storey data", key, STOREY)
        about_x, about_y = both(value, name)
        data[name] = validate.number(about_x, name), validate.number(about_y, name)
    return data


def sustained_in(table: pd.DataFrame, stations: Stations) -> Array:
    """Each load's sustained load ratio: the maximum over its stations, so it need be written only once."""
    cells = numbers_in(table, "sustained")
    ratio = stations.over(np.fmax, cells[stations.rows])
    is_wrong = ~((ratio >= 0) & (ratio <= 1))
    if is_wrong.any():
        load = int(is_wrong.argmax())
        got = "blank" if np.isnan(ratio[load]) else f"{ratio[load]:g}"
        raise InputError(
            f"{label(table, stations.first_rows[load])}: sustained is {got}; "
            "give the fraction of the axial load, from 0 to 1"
        )
    return ratio


def storey_of(
    table: pd.DataFrame, stations: Stations, given: StoreyData, braced: Array, *, given_first: bool = False
) -> dict[str, Array]:
    """Each quantity of the storey's data, about x and about y, (2, n).

    The first of these that has a value is used: a column such as Q_x, the column Q, and `given`.
    A braced member needs no such data, so for it a column of words or negative numbers is ignored.
    """
    passed_over = unfit_storey_columns(table) if braced.all() else []
    if given_first:
        passed_over += [name for name, quantity in STOREY_COLUMNS.items() if quantity in given]
    columns = [name for name in STOREY_COLUMNS if name in table and name not in passed_over]
    stated = {*given, *(STOREY_COLUMNS[name] for name in columns)}

    data = {}
    for quantity in (name for name in STOREY if name in stated):
        found = np.outer(given.get(quantity, (np.nan, np.nan)), np.ones(len(stations.start)))
        for axis, suffix in enumerate(("_x", "_y")):
            for column in (quantity, quantity + suffix):
                if column in columns:
                    cells = stations.over(STOREY[quantity], numbers_in(table, column)[stations.rows])
                    found[axis] = np.where(np.isnan(cells), found[axis], cells)
        is_wrong = ((found < 0) | (np.isnan(found) & ~braced)).any(0)
        if is_wrong.any():
            raise InputError(
                f"{label(table, stations.first_rows[is_wrong.argmax()])}: "
                f"{quantity} must be given, and not negative, about each axis that sways"
            )
        data[quantity] = np.where(np.isnan(found), found[::-1], found)  # one axis fills the other's blank
    return data
