"""From a section's makeup and its code's rules to the model that mechanics works on."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from colsurf.arrays import Array, arms_of
from colsurf.codes.interaction import Rule
from colsurf.codes.rules import Rules
from colsurf.errors import InputError
from colsurf.makeup.axes import principal
from colsurf.makeup.first_yield import first_yield_moments
from colsurf.makeup.laws import concrete_law, steel_law
from colsurf.makeup.makeup import Makeup
from colsurf.makeup.materials import Steel
from colsurf.makeup.regions import Piece
from colsurf.materials.law import Law
from colsurf.materials.steel import Levelled, RigidPlastic
from colsurf.mechanics.model import Model
from colsurf.mechanics.parts import DISPLACED, BarSet, Region
from colsurf.mechanics.planes import Crushing, Pivots
from colsurf.mechanics.reduction import Reduction

_BAR_REACH = 0.012  # of the section's size: about a bar's radius, but the same for any, so that bars scale
STEEL_CRUSHING = 0.05  # bounds the curvature while only the steel at a face is in compression
# Under a limit on the steel's strain, all of it must be at its final stress in pure tension. A law that is
# still rising is levelled at this fraction of the limit, which is conservative.
_LEVELLED = 0.8
# The fraction of its stress left to concrete that is not effective. A law is scaled by its peak, so not zero.
_INEFFECTIVE = 1e-9


class AxialStresses(NamedTuple):
    """A bar's stresses in the code's limits on axial load."""

    cap: float = 0.0  # in compression, net of the concrete that it replaces
    floor: float = 0.0  # in tension


def assemble(
    makeup: Makeup,
    rules: Rules,
    by_piece: Sequence[Rules],
    *,
    plastic: bool,
    displaced: str,
    about: str | Array,
) -> Model:
    """`rules` are those for the section's own concrete, and `by_piece` those for each piece's."""
    model = _unfactored(makeup, rules, by_piece, plastic=plastic, displaced=displaced)
    model = _with_material_factors(model, rules, by_piece)
    if not isinstance(about, str):
        return replace(model, about=about - makeup.outline.centroid)
    if about == "plastic":
        return replace(model, about=model.plastic_centroid)
    return model


def _unfactored(
    makeup: Makeup, rules: Rules, by_piece: Sequence[Rules], *, plastic: bool, displaced: str
) -> Model:
    """The model with every law at nominal strength."""
    laws = []
    in_cap = []
    for piece, its_rules in zip(makeup.pieces, by_piece, strict=True):
        if isinstance(piece.material, Steel):
            steel = _limited(piece.material, rules.counted_shape_fy)
            law = _steel_law(steel, makeup, rules, plastic=plastic)
        else:
            law = concrete_law(piece.material, its_rules)
            if not piece.is_effective:
                law = law.scaled(_INEFFECTIVE)
        laws.append(law)
        in_cap.append(_in_cap(piece, law, its_rules))

    def bar_law(steel: Steel) -> Law:
        return _steel_law(_limited(steel, rules.counted_fy), makeup, rules, plastic=plastic)

    def axial_stresses(steel: Steel, host: int) -> AxialStresses:
        return _axial_stresses(_limited(steel, rules.counted_fy), makeup, rules, displaced=in_cap[host])

    regions = regions_of(makeup, laws)
    sets = tuple(bar_sets(makeup, bar_law, axial_stresses))
    limits = _strain_limits(
        makeup, regions, [rules] * len(by_piece) if plastic else by_piece, plastic=plastic
    )
    return Model(
        outline=makeup.outline,
        regions=regions,
        bars=sets,
        displaced=DISPLACED[_displacement(displaced, rules, plastic=plastic)],
        pivots=_pivots(limits, regions, sets, rules),
        reduction=_reduction(rules, makeup.outline.area),
        squash=tuple(in_cap),
        units=makeup.units,
        about=np.zeros(2),
        rule=_rule(makeup, rules, by_piece),
    )


def _with_material_factors(model: Model, rules: Rules, by_piece: Sequence[Rules]) -> Model:
    factors = [
        rules.shape_factor if region.is_steel else its_rules.concrete_factor
        for region, its_rules in zip(model.regions, by_piece, strict=True)
    ]
    if all(factor == 1 for factor in (*factors, rules.fy_factor, rules.Es_factor)):
        return model
    laws = [region.law.scaled(factor) for region, factor in zip(model.regions, factors, strict=True)]
    on_stress = rules.fy_factor
    on_strain = rules.fy_factor / rules.Es_factor
    bars = tuple(replace(each, law=each.law.scaled(on_stress, on_strain)) for each in model.bars)
    return replace(model.with_laws(laws), bars=bars, unfactored=model)


def _steel_law(steel: Steel, makeup: Makeup, rules: Rules, *, plastic: bool) -> Law:
    if plastic:
        return RigidPlastic(steel.fy, _BAR_REACH * makeup.outline.size)
    law = steel_law(steel, rules, makeup)
    if not rules.eps_ud:
        return law
    if rules.eps_ud <= steel.fy / makeup.modulus(steel):
        raise InputError("factors.eps_ud must exceed the yield strain")
    is_still_rising = -law.breaks[0] >= rules.eps_ud
    return Levelled(law, _LEVELLED * rules.eps_ud) if is_still_rising else law


def _displacement(asked: str, rules: Rules, *, plastic: bool) -> str:
    """The rule for displaced concrete that is used, where the one that was asked for cannot be."""
    if plastic and asked != "none":
        return "proportional"  # the plastic method has no strains to go by
    # "point" makes steps, and each must have one size. It has not under a factor on P alone, nor along a
    # line to the squash load.
    if asked == "point" and (rules.phi_b or rules.decompression is not None):
        return "disc"
    return asked


def regions_of(makeup: Makeup, laws: Sequence[Law]) -> tuple[Region, ...]:
    regions = []
    for piece, outline, law in zip(makeup.pieces, makeup.outlines, laws, strict=True):
        offset = outline.centroid - makeup.outline.centroid
        regions.append(Region(outline=outline, offset=offset, law=law, is_steel=piece.is_steel))
    return tuple(regions)


def bar_sets(
    makeup: Makeup,
    law_of: Callable[[Steel], Law],
    axial_stresses: Callable[[Steel, int], AxialStresses] | None = None,
) -> Iterator[BarSet]:
    """One set for each steel in each piece. Bars that a design leaves unchanged get sets of their own."""
    bars = makeup.bars
    arms = arms_of(makeup.xy)
    hull = shapely.LinearRing(makeup.outline.hull)
    shapely.prepare(hull)
    room = shapely.length(shapely.shortest_line(hull, shapely.points(makeup.xy)))

    kinds = [(group.steel, fixed) for group, fixed in zip(makeup.groups, makeup.fixed, strict=True)]
    kind_of_bar = makeup.by_bar([kinds.index(kind) for kind in kinds]).astype(int)
    set_of_bar = kind_of_bar * len(makeup.pieces) + makeup.hosts
    for number in np.unique(set_of_bar).tolist():
        at = np.flatnonzero(set_of_bar == number)
        kind, host = divmod(number, len(makeup.pieces))
        steel, fixed = kinds[kind]
        law = law_of(steel)
        stresses = axial_stresses(steel, host) if axial_stresses else AxialStresses()
        yield BarSet(
            index=at,
            arms=arms[at],
            area=bars.area[at],
            diameter=bars.diameter[at],
            room=room[at],
            law=law,
            host=host,
            cap_stress=stresses.cap,
            floor_stress=stresses.floor,
            fixed=fixed,
        )


def _limited(steel: Steel, max_fy: float | None) -> Steel:
    """The steel with no more than the maximum yield stress that the code allows in a strength."""
    if max_fy is None or steel.fy <= max_fy:
        return steel
    fraction = max_fy / steel.fy
    law = steel.law.scaled(fraction, fraction) if isinstance(steel.law, Law) else None
    return steel._replace(fy=max_fy, law=law)


def _in_cap(piece: Piece, law: Law, rules: Rules) -> float:
    """A piece's design stress in the squash load."""
    if piece.is_steel:
        return min(piece.material.strength, law.peak) * rules.cap_shape * rules.shape_factor
    if not piece.is_effective:
        return 0.0
    stress = rules.cap_stress or rules.stress
    if isinstance(piece.material.law, Law):
        stress = min(stress, law.peak)
    return stress * rules.concrete_factor


def _axial_stresses(steel: Steel, makeup: Makeup, rules: Rules, displaced: float) -> AxialStresses:
    if steel.fse:  # strand is still stretched at the squash load: ACI 22.4.2.3
        stress = min(rules.eps_cu * makeup.modulus(steel) - steel.fse, 0)
    else:
        stress = min(steel.fy, rules.cap_fy or np.inf)
        if isinstance(steel.law, Law):
            stress = min(stress, steel.law.peak)
    return AxialStresses(
        cap=stress * rules.cap_bars * rules.fy_factor - displaced,
        floor=steel.fy * rules.fy_factor,
    )


def _strain_limits(
    makeup: Makeup, regions: tuple[Region, ...], by_piece: Sequence[Rules], *, plastic: bool
) -> tuple[Crushing, ...]:
    """The strain limits of each region.

    There is one for all if concretes with the same limits enclose the section.
    """
    limits = []
    of_concrete = []
    for region, rules in zip(regions, by_piece, strict=True):
        if region.is_steel:
            limits.append(Crushing(eps_cu=STEEL_CRUSHING, eps_c=None))
        else:
            limits.append(Crushing(eps_cu=rules.eps_cu, eps_c=rules.eps_c, hull=region.hull))
            of_concrete.append(limits[-1])

    corners = shapely.multipoints(np.vstack([region.hull for region in regions if not region.is_steel]))
    is_outermost = corners.convex_hull.area > (1 - 1e-9) * shapely.Polygon(makeup.outline.hull).area
    are_alike = len({(limit.eps_cu, limit.eps_c) for limit in of_concrete}) == 1
    if are_alike and (plastic or is_outermost):
        return (of_concrete[0]._replace(hull=None),)
    return tuple(limits)


def _pivots(
    limits: tuple[Crushing, ...], regions: tuple[Region, ...], sets: tuple[BarSet, ...], rules: Rules
) -> Pivots:
    steels = [bars.law for bars in sets] + [region.law for region in regions if region.is_steel]
    concretes = [region.law for region in regions if not region.is_steel]
    blocks = [law.edge for law in concretes if law.edge]
    eps_flat = None
    if rules.eps_peak and not blocks:
        eps_flat = max(law.breaks[-1] for law in concretes)
    return Pivots(
        limits=limits,
        eps_ud=rules.eps_ud,
        eps_ty=rules.eps_ty,
        eps_tc=rules.eps_tc,
        eps_y_tension=max(-law.breaks[0] for law in steels),
        eps_y_compression=max(law.breaks[-1] for law in steels),
        block=min(blocks) if len(blocks) == len(concretes) else None,
        eps_flat=eps_flat,
        decompression=rules.decompression,
    )


def _reduction(rules: Rules, area: float) -> Reduction:
    reduction = Reduction(
        phi_c=rules.phi_c,
        phi_t=rules.phi_t,
        eps_ty=rules.eps_ty,
        eps_tc=rules.eps_tc,
        N_low=None if rules.phi_stress is None else rules.phi_stress * area,
        rho_full=rules.rho_full,
        cap=rules.cap,
        limits_tension=rules.limits_tension,
        in_bending=rules.phi_bending,
    )
    if not rules.phi_b:
        return reduction
    # Moments have a φ of their own. All the forces take that, and N takes a further factor.
    axial = (rules.phi_c / rules.phi_b, rules.phi_t / rules.phi_b)
    return replace(reduction, phi_c=rules.phi_b, phi_t=rules.phi_b, axial=axial)


def _rule(makeup: Makeup, rules: Rules, by_piece: Sequence[Rules]) -> Rule | None:
    if rules.interaction is None:
        return None
    axes = principal(makeup)
    first_yield = first_yield_moments(makeup, rules, by_piece) * (rules.phi_b or 1)
    return Rule(
        kind=rules.interaction,
        angle=axes.angle,
        is_round=axes.is_round,
        each=rules.alpha_M,
        mu_max=rules.mu_max or np.inf,
        plastic_share=rules.plastic_share,
        first_yield=tuple(first_yield),
    )
