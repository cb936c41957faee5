"""How a member is restrained: its lengths, its bracing, and k."""

from collections.abc import Mapping, Sequence
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from colsurf import validate
from colsurf.arrays import Array
from colsurf.codes.slender.method import Method
from colsurf.errors import InputError, one_of
from colsurf.units import Units

# No column is shorter than this in mm or in, and few are longer in m or ft.
SHORTEST = {"SI": 100.0, "US": 36.0}
_MAX_K = 50  # more is taken to be an effective length, given in its place
_MIN_BRACED_K = 0.5  # with both ends fixed
_MIN_SWAY_K = 1.0

Pair = float | Sequence[float]
Joints = tuple[float, float]  # the flexibility at the top and at the bottom


class Restraint(NamedTuple):
    """The restraint about x and about y.

    Each array is (2, 1) to go with any number of loads, or (2, n) with n loads.
    """

    length: Array
    k: Array
    k_braced: Array
    braced: Array

    @property
    def is_alike(self) -> Array:
        """Whether the restraint is the same about both axes. There is one answer, or one for each load."""
        return reduce(np.logical_and, (about_x == about_y for about_x, about_y in self))

    def about(self, axis: int, count: int) -> "Restraint":
        """The restraint about one axis, with a value for each of `count` loads."""
        return Restraint(
            length=np.broadcast_to(self.length[axis], count),
            k=np.broadcast_to(self.k[axis], count),
            k_braced=np.broadcast_to(self.k_braced[axis], count),
            braced=np.broadcast_to(self.braced[axis], count),
        )

    def worse_of_both(self) -> "Restraint":
        """For axes that lie between x and y: the greater length and the greater effective length."""
        length = self.length.max(0)
        k = (self.k * self.length).max(0) / length
        k_braced = (self.k_braced * self.length).max(0) / length
        braced = self.braced.all(0)
        return Restraint(
            length=np.array([length, length]),
            k=np.array([k, k]),
            k_braced=np.array([k_braced, k_braced]),
            braced=np.array([braced, braced]),
        )


def restraint(
    method: Method,
    units: Units,
    length: Pair,
    k: Pair | None,
    k_braced: Pair | None,
    braced: Any,
    joints: Sequence[Joints] | None,
) -> Restraint:
    lengths = pair(length, "length")
    if lengths.min() < SHORTEST[units.name]:
        raise InputError(too_short(lengths.min(), units))
    is_braced = [validate.flag(each, "braced") for each in both(braced, "braced")]
    if joints is not None:
        if k is not None:
            raise InputError("give either k or joints, not both")
        k = [method.effective_length(*joints[axis], is_braced[axis]) for axis in (0, 1)]
        if k_braced is None:
            k_braced = [method.effective_length(top, bottom, True) for top, bottom in joints]
    if k is None and not all(is_braced):
        raise InputError("a sway member needs its k, or its joints (--k, --joints)")
    return Restraint(
        length=lengths[:, None],
        k=_checked_k(k, np.where(is_braced, _MIN_BRACED_K, _MIN_SWAY_K))[:, None],
        k_braced=_checked_k(k_braced, _MIN_BRACED_K)[:, None],
        braced=np.array(is_braced)[:, None],
    )


def too_short(length: float, units: Units) -> str:
    other = "metres" if units.name == "SI" else "feet"
    return f"a length of {length:g} seems to be in {other}; give it in {units.length_in_words}"


def _checked_k(given: Pair | None, minimum: Array | float) -> Array:
    k = pair(1.0 if given is None else given, "k")
    if (k < minimum).any() or k.max() > _MAX_K:
        raise InputError(
            "k must be at least 0.5 for a braced member, at least 1 for a sway member, and at most "
            f"{_MAX_K}; got {given}"
        )
    return k


def both(value: Any, name: str) -> list[Any]:
    """[about x, about y], from an argument that is one value or two."""
    if not validate.is_list(value):
        return [value, value]
    if len(value) != 2:
        raise InputError(f"{name} must be one value or two; got {value!r:.60}")
    return list(value)


def pair(value: Any, name: str) -> Array:
    """As `both`, for numbers that must be above zero."""
    return np.array([validate.positive(each, name) for each in both(value, name)])


def joints_of(given: Any, method: Method) -> tuple[Joints, ...] | None:
    """The joints about x and about y, from (top, bottom) or from such a pair for each axis."""
    if given is None:
        return None
    is_by_axis = validate.is_list(given) and all(map(validate.is_list, given))
    by_axis = both(given, "joints") if is_by_axis else [given, given]
    found = []
    for ends in by_axis:
        top, bottom = both(ends, "joints")
        found.append((_flexibility(top, method.cracked), _flexibility(bottom, method.cracked)))
    return tuple(found)


def _flexibility(joint: Any, cracked: Mapping[str, float]) -> float:
    """A number, "fixed", "pinned", or the columns and beams that meet there as rows of E, I and length."""
    if isinstance(joint, str):
        return 0.0 if one_of("joint", joint, ("fixed", "pinned")) == "fixed" else np.inf
    if not isinstance(joint, Mapping):
        if joint != np.inf and validate.number(joint, "a joint") < 0:
            raise InputError(f"a joint's flexibility cannot be negative; got {joint}")
        return float(joint)
    validate.table(joint, "a joint", cracked, cracked)
    columns = cracked["columns"] * _stiffness(joint["columns"], "columns")
    beams = cracked["beams"] * _stiffness(joint["beams"], "beams")
    return columns / beams if beams else np.inf


def _stiffness(members: Any, name: str) -> float:
    """The sum of EI/l."""
    rows = validate.rows(members, name, "[E, I, length]", 3)
    if (rows <= 0).any():
        raise InputError("each E, I and length at a joint must be above zero")
    modulus, inertia, length = rows.T
    return float(np.sum(modulus * inertia / length))
