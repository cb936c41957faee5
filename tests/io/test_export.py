"""The table of capacities and the closed mesh, as other tools see them."""

import materials
import numpy as np
import pandas as pd
import pytest
import reference
import sections
import shapely
import trimesh
import walls
import xarray as xr

import colsurf
from colsurf import InputError
from tests.helpers.sweeps import sweep

SECTIONS = {
    "rectangle": lambda: reference.section("surface-rectangle"),
    "folded tee": lambda: reference.section("trap-folded-tee"),
    "one-sided": lambda: sections.awkward()["one-sided"].replace(code="AS 3600:2018"),
    "wall": lambda: walls.random_wall(903),
    "composite": lambda: materials.encased(code=materials.EC4),
}
FINE_TABLES = [(name, 61, 180) for name in SECTIONS]
COARSE_TABLES = [(name, 31, 72) for name in SECTIONS if name != "rectangle"]


@pytest.mark.parametrize(
    ("name", "levels", "directions"),
    sweep(
        FINE_TABLES + COARSE_TABLES, always=[FINE_TABLES[0], ("folded tee", 31, 72), ("one-sided", 31, 72)]
    ),
)
def test_a_lookup_passes_no_load_that_fails(name, levels, directions, some_of):
    surface = colsurf.build_surface(SECTIONS[name](), kernel="edges")
    table = surface.capacity_table(levels, directions)
    anywhere = some_of(sections.random_loads(surface.section, 1500, 5))
    hard = some_of(walls.hard_states(surface.section, 1500))
    rays = np.hstack([anywhere, hard])
    points = rays / surface.ratio(*rays, exact=True)

    def passes(loads):
        P, Mx, My = (xr.DataArray(each) for each in loads)
        return np.hypot(Mx, My) <= table.Mr.interp(P=P, direction=np.degrees(np.arctan2(My, Mx)) % 360)

    assert not passes(1.001 * points).any()
    in_range = (0.9 * points[0] > table.P.values[0]) & (0.9 * points[0] < table.P.values[-1])
    assert passes(0.9 * points[:, in_range]).mean() > 0.6
    assert name != "rectangle" or (table.ratio_p01 > 0.98 and passes(0.97 * points).all())
    assert table.ratio_max <= 1
    assert np.ptp(np.diff(table.P)) < 1e-6 and (table.Mr[:, 0] == table.Mr[:, -1]).all()


def crossings(mesh, loads):
    """How many faces lie straight above each point: an odd number from inside."""
    faces, points = mesh.triangles, loads[[1, 2, 0]].T
    at, face = shapely.STRtree(shapely.polygons(faces[..., :2])).query(
        shapely.points(points[:, :2]), "within"
    )
    normals = mesh.face_normals[face]
    return np.bincount(at, ((faces[face, 0] - points[at]) * normals).sum(1) * normals[:, 2] > 0, len(points))


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("rectangle", "stl"),
        ("rectangle", "ply"),
        pytest.param("folded tee", "ply", marks=pytest.mark.full),
        pytest.param("wall", "stl", marks=pytest.mark.full),
        ("composite", "obj"),
    ],
)
def test_a_mesh_is_watertight_and_holds_what_passes(name, kind, tmp_path, some_of):
    surface = colsurf.build_surface(SECTIONS[name](), kernel="edges")
    colsurf.export_surface(surface, tmp_path / f"s.{kind}")
    mesh = trimesh.load_mesh(tmp_path / f"s.{kind}")
    assert mesh.is_watertight and mesh.is_volume and mesh.euler_number == 2
    rays = some_of(sections.random_loads(surface.section, 2000))
    points = rays / surface.ratio(*rays, exact=True)
    assert (crossings(mesh, 0.98 * points) % 2 == 1).all()
    assert (crossings(mesh, 1.02 * points) % 2 == 0).all()


def test_every_form_of_the_table_holds_the_same(run, data, tmp_path, monkeypatch):
    monkeypatch.setattr("colsurf.query.capacity_table._PROBES", 500)  # the forms matter here, not the safety
    for kind in ("nc", "csv", "xlsx"):
        assert (
            run("export", data / "column.toml", "-o", f"t.{kind}", "--levels", 11, "--directions", 12)[0] == 0
        )
    table = xr.load_dataset(tmp_path / "t.nc")
    for other in (
        pd.read_csv(tmp_path / "t.csv", index_col=0),
        pd.read_excel(tmp_path / "t.xlsx", index_col=0),
    ):
        assert other.to_numpy() == pytest.approx(table.Mr.values)
        assert (other.index.to_numpy(), other.columns.astype(float)[-1]) == (
            pytest.approx(table.P.values),
            360,
        )
    assert run("export", data / "column.toml", "-o", "t.vtk")[0] == 0
    assert "end the name with" in run("export", data / "column.toml", "-o", "t.txt")[2]


def test_too_small_a_table_is_refused(surface):
    with pytest.raises(InputError, match="at least 3 levels"):
        surface.capacity_table(2)
