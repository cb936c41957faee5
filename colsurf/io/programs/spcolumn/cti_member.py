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
    arguments: dict[str, Any]  # of its `Member`. The k is None if spColumn would compute it for a sway frame.
    storey: dict[str, Any] | None
    doubt: Doubt

    def overridden_by(self, given: dict[str, Any]) -> dict[str, Any]:
        """The arguments of the member, with those that the user has `given` in place of the file's."""
        arguments = self.arguments | given
        if "k" in given:
            return arguments
        if "joints" in given:
            return arguments | {"k": None, "k_braced": given.get("k_braced")}
        if arguments["braced"] != self.arguments["braced"]:  # the file's k is for the file's own frame
            return arguments | {"k": None}
        if arguments["k"] is None:
            raise InputError(
                "it asks spColumn to compute a sway k from the beams, which colsurf does not read; enter "
                "that k in the file, or use `colsurf member` with --k or --joints"
            )
        return arguments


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
    has_k = all(axis.is_braced or axis.is_k_given for axis in axes)
    k = [axis.k_if_braced if axis.is_braced else axis.k_sway for axis in axes]
    per_height = 1000 if file.options.units == "SI" else 12
    arguments = {
        "length": [axis.height * per_height for axis in axes],
        "k": k if has_k else None,
        "k_braced": [axis.k_if_braced for axis in axes],
        "braced": [bool(axis.is_braced) for axis in axes],
    }
    storey = None
    if not all(axis.is_braced for axis in axes):
        storey = {
            "sum_P_ratio": tuple(axis.sum_P_ratio for axis in axes),
            "sum_Pc_ratio": tuple(axis.sum_Pc_ratio for axis in axes),
        }
    cause = "it is not confirmed how a .cti file marks a sway frame, or which unit its heights have"
    fix = "compare the length and the frame that are shown, and confirm them with `colsurf member --length`"
    return CtiMember(arguments=arguments, storey=storey, doubt=Doubt("member", cause, fix).at(path))
