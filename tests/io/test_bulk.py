"""A long table is read at once, and gives what its cells do one by one."""

import warnings

import numpy as np
import pandas as pd
import pytest

import colsurf
from colsurf import InputError
from colsurf.io.tables import bulk, text_files


def table(separator=",", mark=".", head="name,P,Mx,My", end="\n"):
    random = np.random.default_rng(0)
    rows = [
        [f"L{k}", *(repr(round(x, k % 17)).replace(".", mark) for x in random.normal(500, 90, 3).tolist())]
        for k in range(400)
    ]
    return [head.replace(",", separator) + end, *(separator.join(row) + end for row in rows)]


def read(path):
    with warnings.catch_warnings(action="ignore"):
        try:
            return colsurf.read_loads(path, "SI")
        except InputError as error:
            return str(error)


ODD_ROWS = [
    "",
    "# a note",
    "L,1,2",
    "L,1,2,3,4",
    "L,1,,3",
    "L,nan,2,3",
    "L,inf,2,3",
    "L,TRUE,2,3",
    "L,1_0,2,3",
    "L,−5,2,3",
    "L,(5),2,3",
    '"L, 1",1,2,3',
    'L,"1,200",2,3',
    "name,P,Mx,My",
    " L ,1, 2 ,3",
    "'=A,1,2,3",
    "Stütze,1e3,+2,.5",
    ",1,2,3",
    "TABLE: other",
    "L,1,2,3\rM,4,5,6",
    "U5 Max,1,2,3",
    "L,1,2\nM,1,2,3,4",
    "NA,1,2,3",
    "L,0x10,2,3",
    "L,1e,2,3",
    "Total,1,2,3",
]


@pytest.mark.parametrize(
    ("lines", "is_clean"),
    [
        (table(), True),
        (table(";", ",", end="\r\n"), True),
        (table("\t", head="Loads of C1\nmember,N,Mx,My\n,kip,kip-ft,kip-ft"), True),
        (table(head="TABLE: Element Forces - Columns\nOutput Case,P,M2,M3"), True),
        ([*table(";", "."), "L;1,5;2;3\n"], False),
        *(([*table()[:300], row + "\n", *table()[300:]], None) for row in ODD_ROWS),
    ],
)
def test_a_long_table_reads_the_same_at_once_and_cell_by_cell(write, monkeypatch, lines, is_clean):
    path, whole, found = write("l.csv", "".join(lines)), bulk.whole, []
    monkeypatch.setattr(bulk, "whole", lambda *given: found.append(whole(*given)) or found[-1])
    quick = read(path)
    assert is_clean in (None, any(found))
    monkeypatch.setattr(text_files, "has_second_title", lambda *_: True)
    plain = read(path)
    if isinstance(plain, str):
        assert quick == plain
    else:
        pd.testing.assert_frame_equal(quick, plain, check_exact=True)
        assert quick.attrs == plain.attrs
