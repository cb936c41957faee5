"""The steps of a method about one axis, in the user's units: for the results, and for the report."""

import numpy as np

from colsurf.arrays import Array, Columns
from colsurf.codes.slender.method import Actions, Column, Response
from colsurf.loads.columns import STOREY_FORCES
from colsurf.member.rounding import is_negligible
from colsurf.member.trials import STATIONS
from colsurf.units import Units

LIMIT = "limit: "  # begins the name of each step that holds a value over its limit


def working_of(response: Response, suffix: str, units: Units) -> Columns:
    """The columns of the results, such as `Pc_x`."""
    return _in_user_units(response.working, suffix, units)


def steps_of(column: Column, actions: Actions, response: Response, suffix: str) -> Columns:
    """What the method was given, and the values on its way that are no columns of the results."""
    units = column.units
    sustained = actions.sustained
    steps = {
        "length": column.length,
        "k": column.k,
        "k_braced": column.braced_k,
        "braced": column.braced,
        "P": actions.P,
        "M_top": actions.ends[0],
        "M_bottom": actions.ends[1],
        "M_top_sway": actions.sway[0],
        "M_bottom_sway": actions.sway[1],
        "P_sway": actions.P_sway,
        "M_max": actions.M,
        "negligible": is_negligible(actions.M, actions.P, column.h) & (actions.M > 0),
        "end_ratio": actions.ratio,
        "moment_ratio": sustained.moment_ratio,
        "long_term_ratio": sustained.long_term_ratio,
        "dead_ratio": sustained.dead_ratio,
        "P_long_term": sustained.P,
        "M_long_term": sustained.M,
        **{name: np.broadcast_to(each, actions.P.shape) for name, each in response.steps.items()},
    }
    for station, plain, design in zip(STATIONS, response.plain, response.least, strict=True):
        steps[f"M_{station}_plain"] = abs(plain).max(0)
        steps[f"M_{station}_design"] = abs(design).max(0)
    for name, excess in response.limits.items():
        steps[LIMIT + name] = np.broadcast_to(excess, actions.P.shape)
    for name, each in actions.storey.items():
        steps[name] = each * units.per_force if name in STOREY_FORCES else each
    return _in_user_units(steps, suffix, units)


def _in_user_units(working: dict[str, Array], suffix: str, units: Units) -> Columns:
    """A name that begins with P is a force, and one that begins with M is a moment."""
    scales = {"P": units.per_force, "M": units.per_moment}
    return {
        f"{name}_{suffix}": each * scales[name[0]] if name[0] in scales else each
        for name, each in working.items()
    }
