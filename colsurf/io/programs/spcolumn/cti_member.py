"""The member that a .cti file describes when its slenderness is on.

No such file was seen. The fields are as two other programs' sources describe them.
"""

from typing import Any, NamedTuple

from colsurf.doubts import Doubt
from colsurf.errors import InputError
from colsurf.files import PathLike
from colsurf.io.programs.spcolumn.cti_file import BIAXIAL, Parts

_PART = "Slenderness: Column"
SLENDER = Doubt(
    "slenderness", "it asks for slenderness, which only a member check includes", "use `colsurf member`"
)


class CtiMember(NamedTuple):
    arguments: dict[str, Any]  # of its `Member`
    storey: dict[str, Any] | None
    doubt: Doubt


class _Axis(NamedTuple):
    """The first seven values of the line for bending about one axis."""

    height: float  # in m or ft
    k_braced: float
    k_sway: float
    is_braced: float
    is_k_given: float  # or else spColumn computes it from the beams
    sum_Pc_ratio: float
    sum_P_ratio: float

    @property
    def k_if_braced(self) -> float:
        return self.k_braced if self.is_k_given else 1.0


def member(path: PathLike) -> CtiMember | None:
    """None if the file's slenderness is off."""
    file = Parts(path)
    if not file.options.is_slender:
        return None
    lines = file.rows(_PART)
    if len(lines) != 2 or min(map(len, lines)) < 8:
        raise InputError(
            f"[{_PART}] must have two lines of eight or more values; save it in version 6 or later"
        )
    axes = [_Axis(*line[:7]) for line in lines]
    if file.options.axis != BIAXIAL:  # a run about one axis leaves the other's line blank, or stale
        run = axes[int(file.options.axis)]
        axes = [run, run]
    if any(not (axis.is_braced or axis.is_k_given) for axis in axes):
        raise InputError(
            "it asks spColumn to compute a sway k from the beams, which colsurf does not read; enter that "
            "k in the file, or use `colsurf member` with --length, --sway and --joints"
        )

    per_height = 1000 if file.options.units == "SI" else 12
    arguments = {
        "length": [axis.height * per_height for axis in axes],
        "k": [axis.k_if_braced if axis.is_braced else axis.k_sway for axis in axes],
        "k_braced": [axis.k_if_braced for axis in axes],
        "braced": [bool(axis.is_braced) for axis in axes],
    }
    storey = None
    if not all(axis.is_braced for axis in axes):
        storey = {
            "sum_P_ratio": tuple(axis.sum_P_ratio for axis in axes),
            "sum_Pc_ratio": tuple(axis.sum_Pc_ratio for axis in axes),
        }
    cause = "how it marks a sway frame, and the unit of its heights, are not confirmed"
    doubt = Doubt("member", cause, "compare the length shown, and confirm it with --length")
    return CtiMember(arguments, storey, doubt.at(path))
