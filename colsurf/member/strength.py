"""Ratios of the forces in a member: on its section's surface, and under any rule that its method adds."""

import numpy as np

from colsurf.arrays import Array, Columns
from colsurf.codes.interaction import Rule
from colsurf.mechanics.biaxial_rule import Interaction
from colsurf.mechanics.model import Model
from colsurf.query.check import check
from colsurf.query.rays import Exact, Rays

# In the `rule` column, besides the names of interaction rules:
SURFACE = ""  # the section's own surface gave the ratio
SHORTENED = "shortened surface"  # or that surface, with its compression reduced for the member's length

_LENGTH_MATTERS = 1.05  # on the ratio. The codes themselves neglect second-order effects of under 5%.


def member_rule(model: Model, kind: str) -> Interaction | None:
    """The section's rule for biaxial moments, changed to that kind. None if the section has no such rule."""
    if model.rule is None:
        return None
    return model.under(model.rule._replace(kind=kind))


def shortened(forces: Array, axial: Array | float) -> Array:
    """Dividing a compression by `axial` does the same as multiplying every strength in compression by it."""
    N = np.where(forces[0] > 0, forces[0] / axial, forces[0])
    return np.array([N, *forces[1:]])


def strength(
    rays: Rays, loads: Array, exact: Exact, axial: Array, stricter: str | None, alternative: Rule | None
) -> Columns:
    """The columns of a section check, with the `rule` that gave each ratio and whether it is `by_length`."""
    found = check(rays, list(loads), "radial", exact, None)
    found["rule"] = np.full(len(axial), SURFACE, dtype=object)
    found["by_length"] = np.zeros(len(axial), dtype=bool)
    if alternative:
        _pass_by_formula(found, rays.model, alternative, loads)
    if stricter or (axial != 1).any():
        _allow_for_length(found, rays, loads, exact, axial, stricter)
    return found


def _pass_by_formula(found: Columns, model: Model, rule: Rule, loads: Array) -> None:
    """The code may allow a formula in place of the surface. Use it in `found` where it gives less."""
    interaction = model.under(rule)
    forces = model.from_user @ loads
    at = np.flatnonzero(interaction.moments(forces).all(0) & np.isfinite(found["ratio"]))
    ratio = np.maximum(interaction.ratio(forces[:, at]), model.limit_ratio(loads[:, at]))
    is_lower = ratio < found["ratio"][at]
    at = at[is_lower]
    found["ratio"][at] = ratio[is_lower]
    found["rule"][at] = rule.kind
    found["capped"][at] = True  # as under any other rule, the capacity is no state of the section
    for name, values in zip(("Pr", "Mrx", "Mry"), loads[:, at] / ratio[is_lower], strict=True):
        found[name][at] = values


def _allow_for_length(
    found: Columns, rays: Rays, loads: Array, exact: Exact, axial: Array, kind: str | None
) -> None:
    """Raise the ratios in `found` for a long member's lower axial strength, and for the rule `kind`."""
    model = rays.model
    forces = model.from_user @ loads
    longer = shortened(forces, axial)
    ratios = {SHORTENED: check(rays, list(model.to_user @ longer), "radial", exact, None)["ratio"]}
    of_a_stub = found["ratio"]
    interaction = member_rule(model, kind) if kind else None
    if kind and interaction:
        ratios[kind] = interaction.ratio(longer)
        of_a_stub = np.maximum(of_a_stub, interaction.ratio(forces))
    for rule, ratio in ratios.items():
        found["rule"][ratio > found["ratio"] * (1 + 1e-9)] = rule
        found["ratio"] = np.maximum(found["ratio"], ratio)
    found["by_length"] = found["ratio"] > _LENGTH_MATTERS * of_a_stub
