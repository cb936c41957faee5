"""The states at strength that a caller asks for."""

import math
from functools import cache
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from colsurf import validate
from colsurf.arrays import Array, floats, labelled
from colsurf.errors import InputError
from colsurf.mechanics import states
from colsurf.mechanics.model import Model
from colsurf.mechanics.single import axial
from colsurf.units import Units

if TYPE_CHECKING:
    import xarray as xr


def find(model: Model, angle: ArrayLike, **options: ArrayLike | None) -> tuple[Array, Array]:
    """The angles and c of the states that are asked for by one of c, eps_t, Pn and Pr."""
    given = {key: value for key, value in options.items() if value is not None}
    key = validate.choose(given, "c", "eps_t", "Pn", "Pr")
    (angles,) = floats(angle=angle)
    is_force = key in ("Pn", "Pr")
    angles, target = floats(angle=angles, finite=is_force, **given)  # c and eps_t are infinite at the poles
    if key == "c":
        # Under a limit on the steel's strain, the neutral axis can lie outside the section.
        is_possible = target > -np.inf if model.pivots.eps_ud else target >= 0
        if not is_possible.all():
            raise InputError(f"c must be zero or more, got {target.min()}")
        return angles, target
    if key == "eps_t":
        return angles, states.c_at_strain(model, angles.ravel(), target.ravel()).reshape(angles.shape)

    if key == "Pn":
        model = model.nominal
    c = states.c_at_force(model, angles.ravel(), target.ravel()).reshape(angles.shape)
    if np.isnan(c).any():
        low, high = states.pole_forces(model)[0]
        raise InputError(
            f"{key} = {target[np.isnan(c)][0]:g} is out of range; it runs from {low:g} to {high:g} "
            f"{model.units.force}"
        )
    return angles, c


def find_one(model: Model, angle: ArrayLike, **options: ArrayLike | None) -> "xr.Dataset | None":
    """The whole answer to `Section.state`, if that is one state and plain floats can find it."""
    given = [(key, value) for key, value in options.items() if value is not None]
    if len(given) != 1:
        return None
    key, value = given[0]
    if not (isinstance(angle, float | int) and isinstance(value, float | int)):
        return None
    if not (math.isfinite(angle) and math.isfinite(value)):
        return None
    c = None
    if key == "c" and value > 0:
        c = float(value)
    elif key in ("Pn", "Pr"):
        c = axial.c_at_force(model.nominal if key == "Pn" else model, float(angle), float(value))
    variables = None if c is None else axial.variables_at(model, angle, c)
    if variables is None:
        return None
    state = _blank_state(model.units).copy(data={name: np.array(each) for name, each in variables.items()})
    state.variables["angle"].data = np.array(float(angle))
    return state


@cache
def _blank_state(units: Units) -> "xr.Dataset":
    """To copy a Dataset with new values takes a quarter of the time that it takes to make one."""
    zeros = {name: np.zeros(()) for name in states.VARIABLES}
    return labelled(zeros, (), units, angle=((), np.zeros(())))
