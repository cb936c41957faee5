"""What a code is told of a section, and the rules that it gives for each of its concretes."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from colsurf.codes import refuse_what_it_lacks
from colsurf.codes.basis import Basis, Composite
from colsurf.codes.rules import Code, Rules, apply
from colsurf.errors import InputError
from colsurf.makeup.makeup import Makeup
from colsurf.makeup.materials import Concrete
from colsurf.materials.law import Law
from colsurf.section.composite import composite, is_round
from colsurf.section.encasement import core
from colsurf.section.placement import clear_covers

_KINK = 0.005  # of a void's perimeter: a side that strays by less is no stiffer than a straight one
_MID_THICKNESS = 0.4  # of the thickness: a bar so far from every face is in neither of two layers
METHODS = ("plastic", "strain compatibility")


class Applied(NamedTuple):
    """A code's rules for one of a section's concretes."""

    concrete: Concrete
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
) -> list[Applied]:
    """The section's own concrete comes first, even if regions hide it all."""
    outline = makeup.outline
    is_strand = makeup.fse > 0
    refuse_what_it_lacks(code, shapes=bool(makeup.shapes), strand=bool(is_strand.any()))
    structural_steel = composite(makeup)
    fy, Es = _governing_steel(makeup, structural_steel)
    prestress = float(makeup.fse @ makeup.bars.area / outline.area)
    common = Basis(
        units=makeup.units,
        fc=own.fc,
        fy=fy,
        Es=Es,
        spiral=spiral,
        law=None,
        probable=probable,
        thickness=outline.thickness,
        factors=factors,
        wall=wall,
        composite=structural_steel,
        plastic=_is_plastic(code, makeup, method),
        prestress=prestress,
        has_bars=not (prestress and is_strand.all()),
        steel_ratio=float(makeup.bars.area.sum() / outline.area) if prestress else 0.0,
        is_round=is_round(shapely.Polygon(outline.hull)),
        hollow=_hollow(makeup.shape),
        is_triangle=len(outline.hull) == len(outline.start) == 3,
        has_one_layer=wall and _has_one_layer(makeup),
        core=core(makeup),
        edition=edition,
    )
    concretes = [each.material for each in makeup.pieces if isinstance(each.material, Concrete)]
    found = []
    for concrete in (own, *(each for each in concretes if each != own)):
        basis = replace(
            common,
            fc=concrete.fc,
            law=concrete.law if isinstance(concrete.law, str) else None,
            density=concrete.density,
            peak_strain=_peak_strain(concrete.law) if isinstance(concrete.law, Law) else None,
            named={},
        )
        found.append(Applied(concrete, basis, apply(code, basis)))
    return found


def _peak_strain(law: Law) -> float:
    """The first of its breaks at which the stress is at its maximum, to within rounding."""
    stresses = law.stress(np.array(law.breaks))
    return float(law.breaks[int(np.argmax(stresses >= 0.999 * stresses.max()))])


def _has_one_layer(makeup: Makeup) -> bool:
    """Whether most of the bars are in one layer. Those at a wall's ends may be nearer to a face."""
    bars = makeup.bars
    to_centres = clear_covers(makeup.shape, bars) + bars.diameter / 2
    return bool(len(bars.x) and np.median(to_centres) > _MID_THICKNESS * makeup.outline.thickness)


def _governing_steel(makeup: Makeup, structural_steel: Composite | None) -> tuple[float, float]:
    """fy and Es of the bars that yield last. With no bars, those of the strand or the structural steel."""
    bars = makeup.bars
    if structural_steel and not len(bars.x):
        return structural_steel.fy, structural_steel.Es
    is_strand = makeup.fse > 0
    candidates = np.flatnonzero(is_strand if is_strand.all() else ~is_strand)
    last = candidates[np.argmax(bars.fy[candidates] / bars.Es[candidates])]
    return float(bars.fy[last]), float(bars.Es[last])


def _hollow(shape: shapely.Geometry) -> float:
    """The maximum ratio of a void's straight side to the thickness of the wall at its middle."""
    max_ratio = 0.0
    for part in shapely.get_parts(shape):
        rings = shapely.get_rings(part)
        for k, hole in enumerate(rings[1:], 1):
            corners = shapely.get_coordinates(hole.simplify(_KINK * hole.length))
            widths = np.hypot(*np.diff(corners, axis=0).T)
            middles = shapely.points((corners[1:] + corners[:-1]) / 2)
            other_faces = shapely.multilinestrings(np.delete(rings, k))
            thicknesses = np.maximum(shapely.distance(other_faces, middles), 1e-9)
            max_ratio = max(max_ratio, float((widths / thicknesses).max()))
    return max_ratio


def _is_plastic(code: Code, makeup: Makeup, method: str | None) -> bool:
    """Whether to use the plastic method. A `law` needs strains, so it rules that method out."""
    materials = [piece.material for piece in makeup.pieces] + [group.steel for group in makeup.groups]
    has_law = any(isinstance(each.law, str | Law) for each in materials)
    can_be_plastic = code.is_composite and not has_law
    if method == "plastic" and not can_be_plastic:
        raise InputError("the plastic method is for a composite column with no `law`; remove `method`")
    return can_be_plastic if method is None else method == "plastic"
