"""Awkward sections and loads for them, shared by the tests, the validation and the benchmark."""

from typing import Any

import numpy as np
import reference
import shapely

import colsurf
from colsurf.arrays import Array
from colsurf.mechanics.states import design_forces
from colsurf.section.section import model_of

MATERIALS = {"units": "SI", "code": "ACI 318-19", "fc": 35, "fy": 420}


def outlined(shape: Any, spacing: float, size: str, cover: float = 55) -> colsurf.Section:
    bars = {"pattern": "outline", "spacing": spacing, "cover": cover, "size": size}
    return colsurf.Section(shape, bars, **MATERIALS)


def moved(section: colsurf.Section, matrix: Any, shift: Any = (0, 0), **changes: Any) -> colsurf.Section:
    """Under a linear map of the plane, and then a shift."""
    matrix, bars = np.asarray(matrix, dtype=float), section.bars
    points = np.column_stack([np.column_stack([bars.x, bars.y]) @ matrix.T + shift, bars.area])
    shape = shapely.transform(section.shape, lambda xy: xy @ matrix.T + shift)
    return section.replace(**{"shape": shape, "bars": points} | changes)


def rotation(degrees: float) -> Array:
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    return np.array([[cos, -sin], [sin, cos]])


def awkward() -> dict[str, colsurf.Section]:
    cells = [[[x, -750], [x + 1625, -750], [x + 1625, 750], [x, 750]] for x in (-1750, 125)]
    one_side = {"pattern": "line", "start": [-140, -240], "end": [140, -240], "count": 4, "size": "D25"}
    found = {name: reference.section(f"surface-{name}") for name in reference.SURFACES}
    return found | {
        "L": outlined({"L": [800, 600, 250]}, 200, "D20"),
        "T-wall": outlined({"T": [3000, 4000, 250]}, 300, "D16"),
        "twin-cell": outlined({"rectangle": [4000, 2000], "holes": cells}, 400, "D20"),
        "one-sided": colsurf.Section({"rectangle": [400, 600]}, one_side, **MATERIALS),
        "skew-wall": moved(found["blade-wall"], rotation(33), (5e8, 4e9)),
    }


def random_loads(section: colsurf.Section, count: int, seed: int = 0) -> Array:
    """(3, count), even over all directions once the surface is scaled to be round."""
    model = model_of(section)
    rays = np.random.default_rng(seed).normal(size=(3, count))
    return model.to_user @ np.linalg.solve(model.to_round, rays)


def surface_points(section: colsurf.Section, count: int, seed: int = 0) -> Array:
    """(3, count) exact points of the capped design surface, at random angles and depths."""
    random = np.random.default_rng(seed)
    model = model_of(section)
    points = design_forces(model, random.uniform(0, 360, count), random.uniform(0, 3, (count, 1)))[..., 0]
    return points / np.maximum(points[0] / model.cap, 1)
