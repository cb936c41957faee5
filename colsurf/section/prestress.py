"""Whether a section can carry its own prestress."""

from collections.abc import Iterator

import numpy as np

from colsurf.doubts import Doubt
from colsurf.errors import InputError
from colsurf.geometry.outline import Axes
from colsurf.makeup.makeup import Makeup
from colsurf.mechanics.model import Model
from colsurf.mechanics.states import design_forces, pole_forces

_SUSTAINED = 0.45  # of fc, past which concrete creeps out of proportion
_ANGLES = np.arange(0, 360, 5.0)
_DEPTHS = np.linspace(0, 3, 61)


def checked(model: Model, makeup: Makeup) -> Iterator[Doubt]:
    """Refuse a prestress that would crush the section even at its centroid."""
    if not makeup.fse.any():
        return
    mean = makeup.fse @ makeup.bars.area / makeup.outline.area
    fc = makeup.strengths[~makeup.is_steel].min()
    if model.cap <= 0 or pole_forces(model)[0, 1] <= 0 or mean >= fc:
        raise _too_much(makeup)
    if mean > _SUSTAINED * fc:
        cause = (
            f"the prestress is {mean:.3g} {makeup.units.stress} over the gross section, "
            f"or over {_SUSTAINED} fc"
        )
        yield Doubt("prestress", cause, "check fse and the area of one strand")


def refuse_unbalanced(model: Model, makeup: Makeup) -> None:
    """A ratio is measured from no load, so for a check that must lie inside the surface. States need not."""
    if makeup.fse.any() and not carries_itself(model):
        raise _too_much(makeup)


def _too_much(makeup: Makeup) -> InputError:
    force = makeup.fse @ makeup.bars.area * makeup.units.per_force
    return InputError(
        f"bars: the section cannot carry its own prestress of {force:,.0f} "
        f"{makeup.units.force}; use less strand, "
        "move it nearer the centroid, or check fse and the area of one strand"
    )


def carries_itself(model: Model) -> bool:
    """Whether at every angle there is a state with no axial force, and it resists some moment that way."""
    forces = design_forces(model.general, _ANGLES, np.tile(_DEPTHS, (len(_ANGLES), 1)))
    N, Qx, Qy = np.tensordot(model.from_user, forces, 1)
    if model.cap <= 0 or (N[:, -1] <= 0).any():
        return False
    axes = Axes.at(_ANGLES)
    M = Qx * axes.sin + Qy * axes.cos
    # Interpolate M between the two depths at which N changes sign. Only the sign of the result matters.
    row = np.arange(len(_ANGLES))
    after = (N > 0).argmax(1)
    before = after - 1
    at_zero_force = M[row, before] * N[row, after] - M[row, after] * N[row, before]
    return bool((at_zero_force > 0).all())
