"""Assignments by ranges and patterns."""

import pandas as pd
import pytest

import colsurf

pytestmark = pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")
STOREYS = ["L1", "L2", "L3", "L10", "Roof"]
LOADS = pd.DataFrame(
    [(member, storey, 900, 50, 20) for member in ("C1", "C2", "C10", "W-1") for storey in STOREYS],
    columns=["member", "storey", "P", "Mx", "My"],
)


def assigned(column, *rows):
    table = pd.DataFrame(rows, columns=["member", "storey", "section"])
    result = colsurf.check_batch(dict.fromkeys("ABC", column), LOADS, assign=table, workers=1)
    marks = result.members.section.where(result.members.ok, "?")
    grid = marks.groupby([result.members.member, result.members.storey]).first().unstack()[STOREYS]
    return " ".join(grid.loc[LOADS.member.unique()].astype(object).sum(axis=1))


@pytest.mark.parametrize("storeys", ["L2..L10", "l2 to L10", "L10-L2", "L2-10", "L2, L3; L10", "L2:L3, L1?"])
def test_ranges_and_lists(column, storeys):
    assert assigned(column, ("*", "", "A"), ("C1", storeys, "B")) == "ABBBA AAAAA AAAAA AAAAA"


def test_the_narrowest_row_counts(column):
    rows = (
        ("*", "", "A"),
        ("C*", "", "B"),
        ("C1*", "", "C"),
        ("C1", "L*", "A"),
        ("C1", "L1", "B"),
        ("W-1", "Roof", "C"),
    )
    assert assigned(column, *rows) == assigned(column, *rows[::-1]) == "BAAAC BBBBB CCCCC AAAAC"
    assert assigned(column, ("C2-C10", "", "A")) == "????? AAAAA AAAAA ?????"


def test_rows_that_cross_or_match_nothing_leave_members_unchecked(column):
    assert assigned(column, ("*", "", "A"), ("C*", "L1", "B"), ("C1", "", "C")) == "?CCCC BAAAA BAAAA AAAAA"
    assert (
        assigned(column, ("*", "", "A"), ("C1", "L3..Roof", "B"), ("C1", "L1", "C"))
        == "C???? AAAAA AAAAA AAAAA"
    )
