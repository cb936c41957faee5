"""The columns that a table of loads can have, and what is done with whole columns."""

import re
from itertools import chain, product
from typing import TYPE_CHECKING, Any

import numpy as np

from colsurf.arrays import Array, floats
from colsurf.doubts import Doubt
from colsurf.errors import InputError
from colsurf.names import fold, folded, listing

if TYPE_CHECKING:
    import pandas as pd

LOAD = ("P", "Mx", "My")
PLACE = ("section", "member", "storey", "station", "element")
EXTREME = "extreme_event"  # true for a load with a φ of its own
SPAN_LOADED = "loaded_in_span"  # of a member's results: true where its end moments do not tell the whole load

# The parts of the moments that a member's check can use. Each part is a pair of columns, such as Mx_sway and
# My_sway. "sway" comes from lateral load. "sustained" is factored, and "long_term" is the same with no
# factor.
MOMENT_PARTS = {part: (f"Mx_{part}", f"My_{part}") for part in ("sway", "sustained", "long_term")}
SWAY = MOMENT_PARTS["sway"]
# The parts of the axial load. P_sway comes from lateral load. The other three have no load factor.
AXIAL_PARTS = ("P_sway", "P_long_term", "P_dead", "P_live")
PARTS = (*AXIAL_PARTS, *chain(*MOMENT_PARTS.values()))

# A storey's data. Each quantity has the function that picks the worse of two values, and ignores a blank.
STOREY = {"Q": np.fmax, "sum_P": np.fmax, "sum_Pc": np.fmin, "sum_P_ratio": np.fmax, "sum_Pc_ratio": np.fmin}
STOREY_FORCES = ("sum_P", "sum_Pc")
# Each column of a storey's data, such as Q or Q_x, and its quantity.
STOREY_COLUMNS = {f"{name}{axis}": name for name in STOREY for axis in ("", "_x", "_y")}
MEMBER_DATA = ("sustained", *STOREY_COLUMNS, *PARTS)  # the numbers that only a member's check reads

# The eight corners of a range of loads: each one's name, and which end of P, Mx and My it takes.
CORNERS = {"(P {}, Mx {}, My {})".format(*ends): ends for ends in product(("max", "min"), repeat=3)}

# Other headings that users give to those columns, in lower case and with no spaces. Σ in lower case is σ.
_OTHER_SPELLINGS = {
    **dict.fromkeys(("betadns", "βdns", "sustainedratio", "sustainedshare"), "sustained"),
    **dict.fromkeys(("stabilityindex", "storeyq", "storyq", "qstorey", "qstory"), "Q"),
    **dict.fromkeys(("σp", "σpu", "σpf", "sumpu", "sumpf"), "sum_P"),
    "σpc": "sum_Pc",
}


def our_name(heading: object) -> str | None:
    """The column of member data that a heading stands for, whatever its letter case and spacing.

    >>> our_name("Sum Pc"), our_name("SUSTAINED"), our_name("Q (x)"), our_name("remark")
    ('sum_Pc', 'sustained', 'Q_x', None)
    """
    return _SPELLINGS.get(_letters(heading))


def _letters(heading: object) -> str:
    return re.sub(r"[_.,()\[\]-]", "", fold(heading))


_SPELLINGS = {_letters(name): name for name in (*MEMBER_DATA, EXTREME)} | _OTHER_SPELLINGS


def with_our_names(table: "pd.DataFrame") -> "pd.DataFrame":
    """The table with each column of member data renamed to our name for it.

    A column is left alone if the table already has one of that name: beside a `Q`, a `q` is the user's own.
    """
    headings: dict[str, Any] = {}
    for heading in table.columns:
        name = our_name(heading)
        if name is None or name in table.columns:
            continue
        if name in headings:
            raise InputError(f"the columns {headings[name]!r} and {heading!r} could each be {name}; keep one")
        headings[name] = heading
    renamed = {heading: name for name, heading in headings.items()}
    return table.rename(columns=renamed) if renamed else table


def numbers_in(table: "pd.DataFrame", name: str) -> Array:
    """A column as floats, with NaN for a blank cell."""
    import pandas as pd

    cells = table[name]
    if pd.api.types.is_numeric_dtype(cells):
        return np.asarray(cells.to_numpy(float, na_value=np.nan))
    numbers = pd.to_numeric(cells, errors="coerce").to_numpy(float, na_value=np.nan)
    is_unreadable = np.isnan(numbers) & (folded(cells) != "")
    if is_unreadable.any():
        position = int(is_unreadable.argmax())
        raise InputError(
            f"{label(table, position)}: {name} is {cells.iloc[position]!r:.60}, which is not a number; "
            "correct it, or rename the column if it means something else"
        )
    return np.asarray(numbers)


def unfit_storey_columns(table: "pd.DataFrame") -> list[str]:
    """The columns of storey data that contain words or negative numbers.

    Such a column may be something else of the user's: Q is a common heading for a shear force.
    """
    return [name for name in STOREY_COLUMNS if name in table and not _has_sizes(table, name)]


def _has_sizes(table: "pd.DataFrame", name: str) -> bool:
    try:
        return not (numbers_in(table, name) < 0).any()
    except InputError:
        return False


def passed_over(unfit: list[str]) -> Doubt:
    cause = f"the loads' column {listing(unfit)} contains words or negative numbers, and is not used"
    return Doubt("left out", cause, "correct it, or rename it if it is not the storey's data")


def load_columns(P: Any, Mx: Any, My: Any) -> list[Array]:
    """Flat P, Mx and My from arrays. A moment that is left out is zero."""
    arrays = floats(P=P, Mx=0.0 if Mx is None else Mx, My=0.0 if My is None else My, finite=False)
    return [array.reshape(-1) for array in arrays]


def forces_in(table: "pd.DataFrame") -> list[Array]:
    """The table's P, Mx and My."""
    for name in LOAD:
        if list(table.columns).count(name) != 1:
            raise InputError(f"the loads need one column named {name!r}; they have {list(table.columns)}")
    return load_columns(table["P"], table["Mx"], table["My"])


def worst_first(ratio: Any) -> Array:
    """Positions of the loads by falling ratio. A NaN is the worst of all."""
    return np.argsort(-np.nan_to_num(np.asarray(ratio), nan=np.inf, posinf=1e308), kind="stable")


def groups(table: "pd.DataFrame", *columns: str) -> Array:
    """A group number for each row. Rows are in one group if they have the same names in all of `columns`.

    Letter case and spacing do not matter, and a column that the table lacks is ignored.
    """
    import pandas as pd

    number = np.zeros(len(table), dtype=np.intp)
    for column in columns:
        if column in table:
            codes, names = table[column].factorize()
            # A blank cell has the code -1, and so picks the empty name at the end.
            folded_code, distinct = pd.factorize(np.array([*map(fold, names), ""], dtype=object))
            number, _ = pd.factorize(number * len(distinct) + folded_code[codes])
    return number


def first_of_each(group: Array) -> Array:
    """The position of each group's first row."""
    return np.unique(group, return_index=True)[1]


def places(table: "pd.DataFrame", *also: str) -> Array:
    """A group number for each row. The rows at one cross-section of one member are one group."""
    return groups(table, *PLACE, *also)


def place_of(table: "pd.DataFrame", position: int, columns: tuple[str, ...] = PLACE) -> str:
    """Where a row acts, in words such as "member C1, storey L2"."""
    cells = {column: table[column].iloc[position] for column in columns if column in table}
    return ", ".join(f"{column} {cell}" for column, cell in cells.items() if str(cell))


def label(table: "pd.DataFrame", position: int) -> str:
    """How a message refers to a load: by its name and its place."""
    name = table["name"].iloc[position] if "name" in table else f"load {table.index[position]}"
    place = place_of(table, position)
    return f"{name} ({place})" if place else str(name)


def row_of(table: "pd.DataFrame", position: int) -> str:
    """How a message refers to a row: by its number in the whole table, if the index still tells that."""
    if "row" in table:  # one row of a file has become two, one for each end
        return label(table, position)
    index = table.index
    is_numbered = index.dtype.kind == "i" and index.is_monotonic_increasing and index.is_unique
    return f"row {(index[position] if is_numbered else position) + 1} of the loads"


def turned(forces: Array, degrees: Array | float) -> Array:
    """Loads (3, ...) with their moments turned anticlockwise."""
    if not np.any(degrees):
        return forces
    radians = np.radians(degrees)
    cos, sin = np.round([np.cos(radians), np.sin(radians)], 15)  # so that a quarter turn is exact
    P, Mx, My = forces
    return np.array([P, Mx * cos - My * sin, Mx * sin + My * cos])


def moment_parts(table: "pd.DataFrame") -> dict[str, tuple[str, str]]:
    """The parts of the moments for which the table has both columns."""
    return {part: names for part, names in MOMENT_PARTS.items() if set(names) <= set(table)}


def is_true(cells: "pd.Series") -> Array:
    return np.isin(folded(cells), ["true", "yes", "1"])


def is_extreme(table: "pd.DataFrame") -> Array:
    """Which loads are marked as an extreme event."""
    for heading in table.columns:
        if our_name(heading) == EXTREME:
            return is_true(table[heading])
    return np.zeros(len(table), dtype=bool)


def turned_table(table: "pd.DataFrame", degrees: Array | float) -> "pd.DataFrame":
    """The table with its moments and their parts turned anticlockwise.

    A storey's data about x and about y are not turned, because the user gives them in the section's axes.
    """
    if not np.any(degrees):
        return table
    for x, y in [LOAD[1:], *moment_parts(table).values()]:
        forces = np.array([numbers_in(table, name) for name in ("P", x, y)])
        _, Mx, My = turned(forces, degrees)
        table = table.assign(**{x: Mx, y: My})
    return table
