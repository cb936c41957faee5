"""A surface for other tools: a table of capacities, or a closed mesh."""

import io
from collections.abc import Callable

import numpy as np
import pandas as pd
import xarray as xr

from colsurf.errors import InputError, expect
from colsurf.files import PathLike, as_path, replacing
from colsurf.io.result_files import write_workbook
from colsurf.query.solid import Solid, solid
from colsurf.section.section import units_of
from colsurf.surface.surface import Surface, rays_of

_TABLES = (".nc", ".csv", ".xlsx")


def export_surface(
    surface: Surface, path: PathLike, *, levels: int | None = None, directions: int | None = None
) -> None:
    """Write the capped design surface in a form that needs no colsurf.

    A table's moments are lowered so that linear interpolation in it is safe. A coarse table can therefore be
    far below the true capacity. A mesh is for pictures: do not check loads against it.


    Args:
        surface: The surface, as from `build_surface`.
        path: The file to write. A name ending in .nc, .csv or .xlsx gives the table of
            `Surface.capacity_table`. One ending in .stl, .ply, .obj or .vtk gives a closed mesh, whose x, y
            and z are Mx, My and P in the section's units.
        levels: For a table, the number of axial loads. It is at least 3.
        directions: For a table, the number of steps in moment direction. It is at least 8. The table has one
            more column than this, as it has both 0 and 360 degrees.

    Returns:
        Nothing. The file is written whole or not at all.

    >>> colsurf.export_surface(surface, "c1.csv", levels=21, directions=24)
    """
    expect(surface, Surface, "surface", "a Surface, as from build_surface(section)")
    suffix = as_path(path).suffix.lower()
    units = units_of(surface.section)
    if suffix in _MESHES:
        if levels or directions:
            raise InputError(f"{path}: levels and directions apply only to a table; remove them")
        title = f"colsurf: x = Mx and y = My in {units.moment}, z = P in {units.force}"
        # A narrowing block has extra strength at a few exact angles, which a mesh cannot show.
        closed_mesh = solid(rays_of(surface).general)
        with replacing(path) as scratch:
            scratch.write_bytes(_MESHES[suffix](closed_mesh, title))
    elif suffix == ".xlsx":
        table = surface.capacity_table(levels, directions)
        about = pd.DataFrame({"attribute": list(table.attrs), "value": list(table.attrs.values())})
        write_workbook({"Mr": _as_matrix(table), "about": about}, path)
    elif suffix in (".nc", ".csv"):
        with replacing(path) as scratch:
            table = surface.capacity_table(levels, directions)
            if suffix == ".nc":
                table.to_netcdf(scratch, engine="h5netcdf")
            else:
                _as_matrix(table).to_csv(scratch, index=False, lineterminator="\n")
    else:
        raise InputError(
            f"{path}: cannot tell the format; end the name with {', '.join([*_TABLES, *_MESHES])}"
        )


def _as_matrix(table: xr.Dataset) -> pd.DataFrame:
    """The first cell says what the rows, the columns and the rest are."""
    corner = f"Mr ({table.Mr.units}) by P ({table.P.units}) down and direction (degrees) across"
    return pd.DataFrame(
        np.column_stack([table.P, table.Mr]), columns=[corner, *table.direction.values.tolist()]
    )


def _rows(values: np.ndarray, form: str) -> str:
    text = io.StringIO()
    np.savetxt(text, values, form)
    return text.getvalue()


def _stl(mesh: Solid, title: str) -> bytes:
    corners = mesh.vertices[mesh.triangles]
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    facets = np.zeros(len(corners), [("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
    facets["normal"] = normals / np.linalg.norm(normals, axis=1, keepdims=True)
    facets["corners"] = corners
    return title.encode().ljust(80) + len(facets).to_bytes(4, "little") + facets.tobytes()


def _ply(mesh: Solid, title: str) -> bytes:
    header = [
        "ply",
        "format ascii 1.0",
        f"comment {title}",
        f"element vertex {len(mesh.vertices)}",
        "property double x",
        "property double y",
        "property double z",
        f"element face {len(mesh.triangles)}",
        "property list uchar int vertex_indices",
        "end_header\n",
    ]
    vertices = _rows(mesh.vertices, "%.10g")
    faces = _rows(mesh.triangles, "3 %d %d %d")
    return ("\n".join(header) + vertices + faces).encode()


def _obj(mesh: Solid, title: str) -> bytes:
    vertices = _rows(mesh.vertices, "v %.10g %.10g %.10g")
    faces = _rows(mesh.triangles + 1, "f %d %d %d")
    return f"# {title}\n{vertices}{faces}".encode()


def _vtk(mesh: Solid, title: str) -> bytes:
    count = len(mesh.triangles)
    parts = [
        f"# vtk DataFile Version 3.0\n{title}\nASCII\nDATASET UNSTRUCTURED_GRID\n",
        f"POINTS {len(mesh.vertices)} double\n",
        _rows(mesh.vertices, "%.10g"),
        f"CELLS {count} {4 * count}\n",
        _rows(mesh.triangles, "3 %d %d %d"),
        f"CELL_TYPES {count}\n",
        _rows(np.full(count, 5), "%d"),  # VTK's number for a triangle
    ]
    return "".join(parts).encode()


_MESHES: dict[str, Callable[[Solid, str], bytes]] = {".stl": _stl, ".ply": _ply, ".obj": _obj, ".vtk": _vtk}
