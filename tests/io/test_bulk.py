"""Each quick way gives what the plain way does."""

import warnings

import numpy as np
import pandas as pd
import pytest
import sections
import shapely
import walls
from plain import EC2

import colsurf
from colsurf import InputError
from colsurf.geometry import View
from colsurf.geometry.outline import Axes, Outline
from colsurf.io.tables import bulk, text_files
from colsurf.mechanics.states import VARIABLES, grid_states, states

AWKWARD = sections.awkward()


def ring(count, **changes):
    bars = {"pattern": "ring", "count": count, "size": 25, "cover": 60}
    return colsurf.Section({"circle": 600}, bars, **sections.MATERIALS | changes)


@pytest.mark.parametrize("seed", range(6))
def test_bisection_on_convex_rings(seed):
    random = np.random.default_rng(seed)
    turns = random.uniform(0, 2 * np.pi, 60)
    oval = shapely.MultiPoint(np.column_stack([900 * np.cos(turns), 300 * np.sin(turns)])).convex_hull
    shape = oval.difference(shapely.Point(100, 20).buffer(120)) if seed % 2 else oval
    outline = Outline(shapely.box(0, 0, 500, 300).buffer(40) if seed == 4 else shape)
    axes = Axes.at(np.append(random.uniform(0, 360, 200), [0, 90, 180, 270]))
    view, low = View(outline, axes), random.uniform(-1000, 1000, (204, 9))
    high = low + 10 ** random.uniform(-4, 3.5, low.shape)
    assert outline.convex_rings
    scale = outline.area * np.array([1, 1000, 1000])[:, None, None]
    assert view.beyond(low) / scale == pytest.approx(
        view.strips.integral(np.ones_like, low, low + 1e4, 2) / scale, abs=1e-12
    )
    for degree in (1, 2):
        band = lambda v, n=degree: 0.3 + ((high - v) / (high - low)) ** n, low, high, 3
        assert view.integral(*band, degree) / scale == pytest.approx(
            view.strips.integral(*band) / scale, abs=1e-10
        )


@pytest.mark.parametrize(
    ("section", "alike"),
    [
        (AWKWARD["rectangle"].replace(about=[50, -80]), 4),
        (AWKWARD["rectangle"].replace(code=EC2, law="block"), 4),
        (AWKWARD["one-sided"], 2),
        (AWKWARD["L"], 1),
        (sections.moved(AWKWARD["rectangle"], sections.rotation(20)), 2),
        (ring(12, code=EC2), 12),
        (ring(7), 1),
    ],
)
def test_symmetry_gives_the_other_angles(section, alike):
    model, angle, depth = section.model, np.arange(1.25, 360, 2.5), np.linspace(0.01, 2.99, 14)
    assert len(model.symmetry.fold(angle)[0]) == 144 / alike
    quick, plain = (
        grid_states(model, angle, depth),
        states(model, angle, model.planes(angle).c_at(depth[None])),
    )
    for name in VARIABLES:
        assert quick[name] == pytest.approx(plain[name], rel=1e-9, abs=1e-8), name


def test_one_odd_bar_ends_the_symmetry(column):
    for change in ([1e-5, 0, 0], [0, 0, 0.01]):
        bars = np.column_stack(column.bars[:3])
        bars[0] += change
        assert column.replace(bars=bars.tolist()).model.symmetry == (1, None)
    groups = [
        {"points": [row.tolist()], "fy": 420 + (k == 0)}
        for k, row in enumerate(np.column_stack(column.bars[:3]))
    ]
    assert column.replace(bars=groups).model.symmetry == (1, None)


@pytest.mark.parametrize("seed", range(len(walls.CODES)))
def test_the_ratio_of_one_load_is_that_of_a_check(seed):
    section = walls.random_wall(900 + seed, **list(walls.CODES.values())[seed])
    surface, points = colsurf.build_surface(section, kernel="edges"), walls.hard_states(section, 60, seed)
    assert not any(surface.ratio(*load) <= 1 for load in (1.001 * points).T.tolist())
    loads = sections.random_loads(section, 150) * 0.3
    for exact in ("auto", False):
        each = [surface.ratio(*load, exact) for load in loads.T.tolist()]
        assert each == pytest.approx(surface.check(*loads, exact=exact).ratio.values, rel=1e-6)
    assert type(each[0]) is float


def test_the_ratio_of_arrays_and_of_odd_loads(surface):
    assert surface.ratio([[0], [1000]], [0, 100, 200]).shape == (2, 3)
    assert surface.ratio(0) == 0 and np.isnan(surface.ratio(np.nan, 5)) and surface.ratio([]).size == 0
    assert surface.ratio(surface.axial_cap) == 1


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
