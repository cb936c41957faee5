"""What a slenderness method is told of a section, about one of its principal axes."""

from functools import partial

import numpy as np
import shapely

from colsurf.arrays import Array
from colsurf.codes.basis import Composite
from colsurf.codes.interaction import Rule
from colsurf.codes.slender.method import Column, Shape
from colsurf.makeup.axes import Principal, principal
from colsurf.makeup.makeup import about_own_centroid
from colsurf.mechanics.states import pole_forces
from colsurf.member.restraint import Restraint
from colsurf.section.composite import composite
from colsurf.section.section import Section, internals_of, makeup_of, model_of, units_of

_CENTRED = 1e-4  # of the section's size; less is the rounding of a drawing
_STIFFER = 1.01  # than the other axis; less is the rounding of a shape that is alike both ways


def columns_of(section: Section, restraint: Restraint, sustained: Array) -> list[Column]:
    """The member about each of its two principal axes."""
    axes = principal(makeup_of(section))
    count = len(sustained)
    x = _column(section, axes, 0, restraint.about(0, count), sustained)
    y = _column(section, axes, 1, restraint.about(1, count), sustained)
    return [x._replace(other=y), y._replace(other=x)]


def _column(section: Section, axes: Principal, axis: int, restraint: Restraint, sustained: Array) -> Column:
    """If there are several concretes, their strengths are averaged by area, and their Ec by stiffness."""
    makeup = makeup_of(section)
    bars = section.bars
    rules = section.rules
    by_piece = internals_of(section).rules_by_piece
    Ag = section.properties.area
    Ast = section.properties.steel_area

    def of_bars(values: Array) -> float:
        return float(values @ bars.area / Ast) if Ast else 0.0

    fy = of_bars(bars.fy)
    concrete_moduli = internals_of(section).moduli * ~makeup.is_steel
    concrete_EI = _stiffness(axes, makeup.moments(concrete_moduli, np.zeros_like(bars.area)))
    return Column(
        units=units_of(section),
        fc=_mean_of_concretes(section, makeup.strengths),
        fcd=_mean_of_concretes(section, [each.stress * each.concrete_factor / each.eta for each in by_piece]),
        fy=fy,
        fyd=fy * rules.fy_factor,
        Ec=concrete_EI[axis] / axes.Ig[axis],
        Es=of_bars(bars.Es),
        Ag=Ag,
        Ast=Ast,
        Po=_squash_load(section),
        Ig=axes.Ig[axis],
        Ise=axes.Ise[axis],
        h=axes.h[axis],
        shape=axes.shape,
        symmetrical=axes.symmetrical or _is_evenly_round(section, axes),
        steel=_shape(section, axes, axis),
        at_strain=partial(_at_strain, section, axes, axis),
        length=restraint.length,
        k=restraint.k,
        k_braced=restraint.k_braced,
        braced=restraint.braced,
        sustained=sustained,
        phi_c=rules.phi_c,
        phi_short=round(rules.phi_c * rules.short_gain, 12),
        edition=section.edition,
    )


def formula_rule(section: Section, kind: str) -> Rule:
    """A method's formula for biaxial moments, set up for this section."""
    return Rule(kind, principal(makeup_of(section)).angle, is_round=False, squash=_squash_load(section))


def _is_evenly_round(section: Section, axes: Principal) -> bool:
    """Whether a round section's steel is spread evenly, as in a ring of any number of equal bars."""
    offset = np.hypot(*model_of(section).plastic_centroid)
    return axes.is_round and bool(offset < _CENTRED * model_of(section).outline.size)


def _mean_of_concretes(section: Section, by_piece: list[float] | Array) -> float:
    makeup = makeup_of(section)
    areas = np.array([each.area for each in makeup.outlines]) * ~makeup.is_steel
    return float(np.average(by_piece, weights=areas))


def _squash_load(section: Section) -> float:
    """The nominal squash load Po of the concrete and the bars. Strand is left out."""
    bars = section.bars
    by_piece = internals_of(section).rules_by_piece
    stress = _mean_of_concretes(section, [each.cap_stress or each.stress for each in by_piece])
    is_strand = makeup_of(section).fse != 0
    bar_stress = np.where(is_strand, 0, np.minimum(bars.fy, section.rules.cap_fy or np.inf))
    return stress * (section.properties.area - bars.area.sum()) + float(bar_stress @ bars.area)


def _at_strain(section: Section, axes: Principal, axis: int, eps_t: float) -> Array:
    """The nominal N and M, and the depth dt, at that strain of the extreme bar. (3, 2): both senses."""
    model = model_of(section)
    planes = model.planes(np.array([0, 180]) + 90 * axis - axes.angle)
    N, Qx, Qy = model.forces(planes.at(planes.c_at_strain(eps_t)))
    M = Qx * planes.axes.sin + Qy * planes.axes.cos
    return np.array([N, M, planes.dt])[..., 0]


def _stiffness(axes: Principal, moments: Array) -> Array:
    """EI of one material about each axis. It is about the material's own centroid, where it is smallest."""
    return axes.about(about_own_centroid(moments)) if moments[0, 0] else np.zeros(2)


def _shape(section: Section, axes: Principal, axis: int) -> Shape | None:
    makeup = makeup_of(section)
    model = model_of(section)
    rules = section.rules
    steel = composite(makeup)
    if steel is None:
        return None
    is_concrete = makeup.is_effective & ~makeup.is_steel
    moduli = internals_of(section).moduli
    steel_EI = _stiffness(axes, makeup.net(moduli * makeup.is_steel))
    concrete_EI = _stiffness(axes, makeup.net(moduli * is_concrete))
    bar_EI = _stiffness(axes, makeup.moments(np.zeros_like(moduli), section.bars.Es))
    by_piece = internals_of(section).rules_by_piece
    design_stresses = np.array([each.stress * each.concrete_factor for each in by_piece])
    Pno = model.cap / rules.phi_c if rules.cap else pole_forces(model.nominal)[0, 1]
    is_filled = steel.kind != "encased"
    return Shape(
        is_filled=is_filled,
        area=section.properties.shape_area,
        EI=steel_EI[axis],
        is_strong=steel_EI[axis] > _STIFFER * steel_EI[1 - axis],
        concrete_EI=concrete_EI[axis],
        bar_EI=bar_EI[axis],
        Pno=Pno / model.units.per_force,
        has_inner_shape=is_filled and not _is_one_plain_tube(section),
        fy=steel.fy,
        round_wall=_round_wall(section, steel),
        steel_force=steel.force * rules.shape_factor,
        concrete_force=float(makeup.net(design_stresses * is_concrete)[0, 0]),
        bar_force=steel.bar_force * rules.fy_factor,
    )


def _is_one_plain_tube(section: Section) -> bool:
    """Whether the steel is one tube with no other steel inside it, joined to its wall or not."""
    parts = shapely.get_parts(makeup_of(section).steel_shape)
    if len(parts) > 1 or len(parts[0].interiors) > 1:
        return False
    inside = shapely.Polygon(parts[0].interiors[0])
    return bool(np.isclose(inside.area, inside.convex_hull.area))


def _round_wall(section: Section, steel: Composite) -> float:
    """t/d of a round tube that confines a solid core of concrete, and else zero."""
    is_solid = not shapely.get_num_interior_rings(shapely.get_parts(section.shape)).any()
    if steel.kind == "round" and is_solid and _is_one_plain_tube(section):
        return 1 / steel.walls[0].overall
    return 0.0
