"""The member that a .cti file describes when its slenderness is on.

No such file was seen. The fields are as two other programs' sources describe them. The sources disagree on
the fourth: scripts for later versions write 1 for their default, which we take to be braced, but a copy of
pcaColumn 4.1's manual says that 1 is sway. So the frame is always shown, and is a doubt.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

from colsurf.doubts import Doubt
from colsurf.errors import InputError
from colsurf.files import PathLike
from colsurf.io.programs.spcolumn.cti_file import BIAXIAL, Parts

_PART = "Slenderness: Column"
SLENDER = Doubt(
    "slenderness", "it asks for slenderness, which only a member check includes", "use `colsurf member`"
)
_SWAYS = Doubt("sway", "it describes a member of a sway frame", "check it with `colsurf member`")


class CtiMember(NamedTuple):
    arguments: dict[str, Any]  # of its `Member`. The k is None if spColumn would compute it for a sway frame.
    storey: dict[str, Any]  # empty for a braced member
    doubt: Doubt

    @property
    def sways(self) -> bool:
        return not all(self.arguments["braced"])

    def overridden_by(self, given: dict[str, Any]) -> dict[str, Any]:
        """The arguments of the member, with those that the user has `given` in place of the file's."""
        arguments = self.arguments | given
        if "braced" in given:  # the flag can only add sway
            in_both = zip(self.arguments["braced"], given["braced"], strict=True)
            arguments["braced"] = [in_file and by_flag for in_file, by_flag in in_both]
        if "k" in given:
            return arguments
        is_another_frame = arguments["braced"] != self.arguments["braced"]
        if "joints" in given or is_another_frame:  # the file's k is for the file's own frame
            return arguments | {"k": None}
        if arguments["k"] is None:
            raise InputError(
                "it asks spColumn to compute a sway k from the beams, which colsurf does not read; enter "
                "that k in the file, or use `colsurf member` with --k or --joints"
            )
        return arguments

    def storey_with(self, given: Mapping[str, Any]) -> tuple[dict[str, Any], list[Doubt]]:
        """The storey's data, with those that the user has `given`. Another form replaces the file's."""
        if not self.storey or set(given) <= set(self.storey):
            return self.storey | dict(given), []
        cause = "the .cti file's ΣP/P and ΣPc/Pc are not used, because you gave other storey data"
        return dict(given), [Doubt("sway", cause, "remove --storey-data, or correct the file's values")]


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
    """The member that the file describes, or None if its slenderness is off."""
    file = Parts(path)
    if not file.options.is_slender:
        return None
    axes = _axes(file)
    has_k = all(axis.is_braced or axis.is_k_given for axis in axes)
    k = [axis.k_if_braced if axis.is_braced else axis.k_sway for axis in axes]
    per_height = 1000 if file.options.units == "SI" else 12
    arguments = {
        "length": [axis.height * per_height for axis in axes],
        "k": k if has_k else None,
        "k_braced": [axis.k_if_braced for axis in axes],
        "braced": [bool(axis.is_braced) for axis in axes],
    }
    storey = {}
    if _sways(axes):
        storey["sum_P_ratio"] = tuple(axis.sum_P_ratio for axis in axes)
        storey["sum_Pc_ratio"] = tuple(axis.sum_Pc_ratio for axis in axes)
    cause = "it is not confirmed how a .cti file marks a sway frame, or which unit its heights have"
    fix = "compare the member that is shown with yours, or describe it with `colsurf member --length --k`"
    return CtiMember(arguments=arguments, storey=storey, doubt=Doubt("member", cause, fix).at(path))


def doubts_of_section(file: Parts) -> list[Doubt]:
    """What the section alone does not know of its member. A member's check settles each of these."""
    if not file.options.is_slender:
        return []
    try:
        sways = _sways(_axes(file))
    except InputError:
        sways = False  # a command that reads the member reports this
    return [SLENDER, _SWAYS] if sways else [SLENDER]


def _sways(axes: list[_Axis]) -> bool:
    return not all(axis.is_braced for axis in axes)


def _axes(file: Parts) -> list[_Axis]:
    """The lines for bending about x and about y."""
    lines = file.rows(_PART)
    if len(lines) != 2 or min(map(len, lines)) < 8:
        raise InputError(
            f"[{_PART}] must have two lines of eight or more values; save it in version 6 or later"
        )
    axes = [_Axis(*line[:7]) for line in lines]
    if file.options.axis == BIAXIAL:
        return axes
    run = axes[int(file.options.axis)]  # a run about one axis leaves the other's line blank, or stale
    return [run, run]
