"""What a code is told of a section, and the rules that it gives for each of its concretes."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from colsurf.codes import refuse_what_it_lacks
from colsurf.codes.basis import Basis
from colsurf.codes.rules import Code, Rules, apply
from colsurf.errors import InputError, one_of
from colsurf.makeup.makeup import Makeup
from colsurf.makeup.materials import Concrete
from colsurf.materials.law import Law
from colsurf.section.composite import composite, is_round
from colsurf.section.detailing import clear_covers
from colsurf.section.encasement import core

_KINK = 0.005  # of a void's perimeter: a side that strays by less is no stiffer than a straight one
_MID_THICKNESS = 0.4  # of the thickness: a bar so far from every face is in neither of two layers
METHODS = ("plastic", "strain compatibility")


class Applied(NamedTuple):
    basis: Basis
    rules: Rules


def applied(
    code: Code,
    makeup: Makeup,
    own: Concrete,
    method: str | None,
    factors: Mapping[str, float],
    *,
    spiral: bool,
    wall: bool,
    probable: bool,
    edition: str | None,
) -> list[tuple[Concrete, Applied]]:
    """The section's own concrete comes first, even if regions hide it all."""
    bars = makeup.bars
    is_strand = makeup.fse > 0
    refuse_what_it_lacks(code, shapes=bool(makeup.shapes), strand=bool(is_strand.any()))
    steel = composite(makeup)
    plain = np.flatnonzero(is_strand if is_strand.all() else ~is_strand)
    last = plain[np.argmax(bars.fy[plain] / bars.Es[plain])] if plain.size else None
    fy, Es = (steel.fy, steel.Es) if steel and last is None else (float(bars.fy[last]), float(bars.Es[last]))
    prestress = float(makeup.fse @ bars.area / makeup.outline.area)
    basis = Basis(
        units=makeup.units,
        fc=own.fc,
        fy=fy,
        Es=Es,
        spiral=spiral,
        law=None,
        probable=probable,
        thickness=makeup.outline.thickness,
        factors=factors,
        wall=wall,
        composite=steel,
        plastic=_is_plastic(code, makeup, method),
        prestress=prestress,
        has_bars=not (prestress and is_strand.all()),
        steel_ratio=float(bars.area.sum() / makeup.outline.area) * bool(prestress),
        is_round=is_round(shapely.Polygon(makeup.outline.hull)),
        hollow=_hollow(makeup.shape),
        is_triangle=len(makeup.outline.hull) == len(makeup.outline.start) == 3,
        has_one_layer=wall and _has_one_layer(makeup),
        core=core(makeup),
        edition=edition,
    )
    others = (
        each.material
        for each in makeup.pieces
        if isinstance(each.material, Concrete) and each.material != own
    )
    found = []
    for concrete in (own, *others):
        its = replace(
            basis,
            fc=concrete.fc,
            law=concrete.law if isinstance(concrete.law, str) else None,
            density=concrete.density,
            peak_strain=_peak_strain(concrete.law) if isinstance(concrete.law, Law) else None,
            named={},
        )
        found.append((concrete, Applied(its, apply(code, its))))
    return found


def _peak_strain(law: Law) -> float:
    """The first of its breaks at which the stress is at its greatest, to within rounding."""
    stresses = law.stress(np.array(law.breaks))
    return float(law.breaks[int(np.argmax(stresses >= 0.999 * stresses.max()))])


def _has_one_layer(makeup: Makeup) -> bool:
    """Of most of the bars, for those at a wall's ends may be nearer to a face."""
    bars = makeup.bars
    to_centres = clear_covers(makeup.shape, bars) + bars.diameter / 2
    return bool(len(bars.x) and np.median(to_centres) > _MID_THICKNESS * makeup.outline.thickness)


def _hollow(shape: shapely.Geometry) -> float:
    """Each straight side of a void, over the distance from its middle to the next face."""
    most = 0.0
    for part in shapely.get_parts(shape):
        rings = shapely.get_rings(part)
        for k, hole in enumerate(rings[1:], 1):
            corners = shapely.get_coordinates(hole.simplify(_KINK * hole.length))
            others = shapely.multilinestrings(np.delete(rings, k))
            across = shapely.distance(others, shapely.points((corners[1:] + corners[:-1]) / 2))
            most = max(most, float((np.hypot(*np.diff(corners, axis=0).T) / np.maximum(across, 1e-9)).max()))
    return most


def _is_plastic(code: Code, makeup: Makeup, method: str | None) -> bool:
    """A law that the user has named or given needs strains."""
    materials = *(each.material for each in makeup.pieces), *(group.steel for group in makeup.groups)
    has_law = any(isinstance(each.law, str | Law) for each in materials)
    if method is None:
        return code.is_composite and not has_law
    if one_of("method", method, METHODS) == "plastic" and (has_law or not code.is_composite):
        raise InputError("the plastic method is for a composite column with no `law`; remove `method`")
    return method == "plastic"
