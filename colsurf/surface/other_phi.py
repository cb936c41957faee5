"""Loads that a code gives a φ of their own. Each such φ has its own surface, built when first needed."""

from collections.abc import Callable
from functools import lru_cache
from itertools import product

import numpy as np

from colsurf.arrays import Array, Columns
from colsurf.errors import quietly
from colsurf.query.check import check
from colsurf.query.eccentricity import Minimum
from colsurf.query.rays import Exact, Rays
from colsurf.section.section import Section, internals_of, model_of
from colsurf.surface.build import Built, build

PHI = ("phi_c", "phi_t")  # the result columns that say which φ each load had


@lru_cache(maxsize=16)
def built_with_phi(section: Section, phi_c: float, phi_t: float) -> Built:
    """The section's surface with another φ.

    φ is changed in the record of its rules, which works under any code, and for a stored surface.
    """
    record = internals_of(section).code_record()
    record["rules"] |= {"phi_c": phi_c, "phi_t": phi_t}
    with quietly():
        changed = section.replace(code=record)
    return build(changed, "edges", None)


def _rays_with_phi(section: Section, phi_c: float, phi_t: float) -> Rays:
    built = built_with_phi(section, phi_c, phi_t)
    assert built.mesh  # only a surface that was read from a file has none
    return Rays(model_of(built.contents.section), built.mesh, built.error.band)


def phi_by_load(section: Section, extreme: Array, phi_c: Array | None = None) -> Array | None:
    """phi_c and phi_t of each load, (2, n), or None if all have the section's own."""
    rules = section.rules
    is_raised = rules.phi_extreme is not None and extreme.any()
    if phi_c is None and not is_raised:
        return None
    phi = np.outer([rules.phi_c, rules.phi_t], np.ones(len(extreme)))
    if phi_c is not None:
        phi[0] = phi_c
    return np.where(extreme, np.maximum(phi, rules.phi_extreme or 0), phi)


def under_each_phi(
    rays: Rays, section: Section, phi: Array | None, judge: Callable[[Rays, Array | slice], Columns]
) -> Columns:
    """The results of all the loads. `judge(rays, which)` gives those of some, on their own surface."""
    if phi is None:
        return judge(rays, slice(None))
    columns: Columns = {}
    for phi_c, phi_t in product(np.unique(phi[0]).tolist(), np.unique(phi[1]).tolist()):
        at = np.flatnonzero((phi[0] == phi_c) & (phi[1] == phi_t))
        if not at.size:
            continue
        is_own = (phi_c, phi_t) == (section.rules.phi_c, section.rules.phi_t)
        found = judge(rays if is_own else _rays_with_phi(section, phi_c, phi_t), at)
        for name, values in found.items():
            if name not in columns:
                columns[name] = np.empty(phi.shape[1], values.dtype)
            columns[name][at] = values
    return columns | dict(zip(PHI, phi, strict=True))


def check_events(
    rays: Rays,
    section: Section,
    loads: list[Array],
    extreme: Array,
    method: str,
    exact: Exact,
    minimum: Minimum | None,
) -> Columns:
    """`check`, where the loads marked as `extreme` events may have another φ."""

    def judge(theirs: Rays, at: Array | slice) -> Columns:
        return check(theirs, [each[at] for each in loads], method, exact, minimum)

    return under_each_phi(rays, section, phi_by_load(section, extreme), judge)
