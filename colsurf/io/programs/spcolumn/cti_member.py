"""The member that a .cti file describes when its slenderness is on.

No such file was seen. The fields are as two other programs' sources describe them.
"""

from typing import Any

from colsurf.doubts import Doubt
from colsurf.errors import InputError
from colsurf.files import PathLike
from colsurf.io.programs.spcolumn.cti_file import Parts

_PART = "Slenderness: Column"
SLENDER = Doubt(
    "slenderness", "it asks for slenderness, which only a member check takes in", "use `colsurf member`"
)


def member(path: PathLike) -> tuple[dict[str, Any], dict[str, Any] | None, Doubt] | None:
    """The arguments of its `Member`, its storey's data, and the doubt that goes with them; or None."""
    file = Parts(path)
    if not file.options[6]:
        return None
    lines = file.rows(_PART)
    if len(lines) != 2 or min(map(len, lines)) < 8:
        raise InputError(
            f"[{_PART}] must have two lines of eight or more values; save it in version 6 or later"
        )
    if file.options[4] != 2:  # a run about one axis leaves the other's line blank, or stale
        lines = [lines[int(file.options[4])]] * 2
    height, k_braced, k_sway, is_braced, k_given, sum_Pc, sum_P = zip(
        *(line[:7] for line in lines), strict=True
    )
    braced = [bool(flag) for flag in is_braced]
    if any(not (held or given) for held, given in zip(braced, k_given, strict=True)):
        raise InputError(
            "it asks spColumn to compute a sway k from the beams, which colsurf does not read; enter that "
            "k in the file, or use `colsurf member` with --length, --sway and --joints"
        )
    k_held = [k if given else 1.0 for k, given in zip(k_braced, k_given, strict=True)]
    arguments = {
        "length": [each * (1000 if file.units == "SI" else 12) for each in height],
        "k": [a if held else b for a, b, held in zip(k_held, k_sway, braced, strict=True)],
        "k_braced": k_held,
        "braced": braced,
    }
    storey = None if all(braced) else {"sum_P_ratio": sum_P, "sum_Pc_ratio": sum_Pc}
    cause = "how it marks a sway frame, and the unit of its heights, are not confirmed"
    return (
        arguments,
        storey,
        Doubt("member", cause, "compare the length shown, and confirm it with --length").at(path),
    )
