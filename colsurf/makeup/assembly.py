"""From a section's makeup and its code's rules to the model that mechanics works on."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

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
# Under a limit on the steel's strain, all of it must be at its last stress in pure tension. A law that is
# still rising is levelled at this share of the limit, which is on the safe side.
_LEVELLED = 0.8
# The share of its stress left to concrete that does not count. A law is scaled by its peak, so not zero.
_UNCOUNTED = 1e-9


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
    outline = makeup.outline

    def of_steel(steel: Steel) -> Law:
        if plastic:
            return RigidPlastic(steel.fy, _BAR_REACH * outline.size)
        law = steel_law(steel, rules, makeup)
        if rules.eps_ud and rules.eps_ud <= steel.fy / makeup.modulus(steel):
            raise InputError("factors.eps_ud must exceed the yield strain")
        return (
            Levelled(law, _LEVELLED * rules.eps_ud)
            if rules.eps_ud and -law.breaks[0] >= rules.eps_ud
            else law
        )

    def of_piece(piece: Piece, its: Rules) -> Law:
        if isinstance(piece.material, Steel):
            return of_steel(_counted(piece.material, rules.counted_shape_fy))
        law = concrete_law(piece.material, its)
        return law if piece.counts else law.scaled(_UNCOUNTED)

    def of_bar(steel: Steel) -> Law:
        return of_steel(_counted(steel, rules.counted_fy))

    def axial(steel: Steel, host: int) -> tuple[float, float]:
        return _axial(_counted(steel, rules.counted_fy), makeup, rules, in_cap[host])

    laws = [of_piece(*each) for each in zip(makeup.pieces, by_piece, strict=True)]
    in_cap = [_in_cap(*each) for each in zip(makeup.pieces, laws, by_piece, strict=True)]
    regions = regions_of(makeup, laws)
    sets = tuple(bar_sets(makeup, of_bar, axial))
    # The plastic method has no strains to go by. Steps must each be of one size, which they are not under
    # a factor on P alone, nor along a line to the squash load.
    displaced = "proportional" if plastic and displaced != "none" else displaced
    displaced = (
        "disc" if displaced == "point" and (rules.phi_b or rules.decompression is not None) else displaced
    )
    model = Model(
        outline=outline,
        regions=regions,
        bars=sets,
        displaced=DISPLACED[displaced],
        pivots=_pivots(
            makeup, regions, sets, rules, [rules] * len(by_piece) if plastic else by_piece, plastic
        ),
        reduction=_reduction(rules, outline.area),
        squash=tuple(in_cap),
        units=makeup.units,
        about=np.zeros(2),
        rule=_rule(makeup, rules, by_piece),
    )
    factors = [
        rules.shape_factor if each.is_steel else its.concrete_factor
        for each, its in zip(regions, by_piece, strict=True)
    ]
    if {*factors, rules.fy_factor, rules.Es_factor} != {1}:
        steel = rules.fy_factor, rules.fy_factor / rules.Es_factor
        model = replace(
            model.with_laws([law.scaled(factor) for law, factor in zip(laws, factors, strict=True)]),
            bars=tuple(replace(each, law=each.law.scaled(*steel)) for each in sets),
            unfactored=model,
        )
    if isinstance(about, str):
        return model if about == "centroid" else replace(model, about=model.plastic_centroid)
    return replace(model, about=about - outline.centroid)


def regions_of(makeup: Makeup, laws: Sequence[Law]) -> tuple[Region, ...]:
    return tuple(
        Region(
            outline=outline,
            offset=outline.centroid - makeup.outline.centroid,
            law=law,
            is_steel=piece.is_steel,
        )
        for piece, outline, law in zip(makeup.pieces, makeup.outlines, laws, strict=True)
    )


def bar_sets(
    makeup: Makeup,
    law_of: Callable[[Steel], Law],
    axial: Callable[[Steel, int], tuple[float, float]] = lambda *_: (0, 0),
) -> Iterator[BarSet]:
    """One for each steel in each piece, and apart for those that a design leaves."""
    bars = makeup.bars
    arms = arms_of(makeup.xy)
    hull = shapely.LinearRing(makeup.outline.hull)
    shapely.prepare(hull)
    room = shapely.length(shapely.shortest_line(hull, shapely.points(makeup.xy)))
    kinds = [(group.steel, fixed) for group, fixed in zip(makeup.groups, makeup.fixed, strict=True)]
    keys = makeup.by_bar(list(map(kinds.index, kinds))).astype(int) * len(makeup.pieces) + makeup.hosts
    for key in np.unique(keys).tolist():
        at = np.flatnonzero(keys == key)
        (kind, host) = divmod(key, len(makeup.pieces))
        steel, fixed = kinds[kind]
        yield BarSet(
            index=at,
            arms=arms[at],
            area=bars.area[at],
            diameter=bars.diameter[at],
            room=room[at],
            law=law_of(steel),
            host=host,
            axial=axial(steel, host),
            fixed=fixed,
        )


def _counted(steel: Steel, most: float | None) -> Steel:
    """With no more yield stress than the code lets a strength count on."""
    if most is None or steel.fy <= most:
        return steel
    share = most / steel.fy
    return steel._replace(fy=most, law=steel.law.scaled(share, share) if isinstance(steel.law, Law) else None)


def _in_cap(piece: Piece, law: Law, rules: Rules) -> float:
    """A piece's design stress in the squash load."""
    if piece.is_steel:
        return min(piece.material[0], law.peak) * rules.cap_shape * rules.shape_factor
    if not piece.counts:
        return 0.0
    stress = rules.cap_stress or rules.stress
    return (min(stress, law.peak) if isinstance(piece.material.law, Law) else stress) * rules.concrete_factor


def _axial(steel: Steel, makeup: Makeup, rules: Rules, displaced: float) -> tuple[float, float]:
    """Strand is still stretched at the squash load: ACI 22.4.2.3."""
    stress = min(steel.fy, rules.cap_fy or np.inf, steel.law.peak if isinstance(steel.law, Law) else np.inf)
    if steel.fse:
        stress = min(rules.eps_cu * makeup.modulus(steel) - steel.fse, 0)
    return stress * rules.cap_bars * rules.fy_factor - displaced, steel.fy * rules.fy_factor


def _pivots(
    makeup: Makeup,
    regions: tuple[Region, ...],
    sets: tuple[BarSet, ...],
    rules: Rules,
    by_piece: Sequence[Rules],
    plastic: bool,
) -> Pivots:
    limits = [
        Crushing(STEEL_CRUSHING, None) if region.is_steel else Crushing(its.eps_cu, its.eps_c, region.hull)
        for region, its in zip(regions, by_piece, strict=True)
    ]
    concretes = [
        (region, limit) for region, limit in zip(regions, limits, strict=True) if not region.is_steel
    ]
    corners = shapely.multipoints(np.vstack([region.hull for region, _ in concretes]))
    is_outermost = (
        plastic or corners.convex_hull.area > (1 - 1e-9) * shapely.Polygon(makeup.outline.hull).area
    )
    if is_outermost and len({limit[:2] for _, limit in concretes}) == 1:
        limits = [limits[0]._replace(hull=None)]
    steels = [*(each.law for each in sets), *(region.law for region in regions if region.is_steel)]
    eps_y = max(-law.breaks[0] for law in steels), max(law.breaks[-1] for law in steels)
    edges = [region.law.edge for region, _ in concretes]
    eps_flat = (
        max(region.law.breaks[-1] for region, _ in concretes) if rules.eps_peak and not any(edges) else None
    )
    block = min(filter(None, edges)) if all(edges) else None
    return Pivots(
        limits=tuple(limits),
        eps_ud=rules.eps_ud,
        eps_ty=rules.eps_ty,
        eps_tc=rules.eps_tc,
        eps_y=eps_y,
        block=block,
        eps_flat=eps_flat,
        decompression=rules.decompression,
    )


def _reduction(rules: Rules, area: float) -> Reduction:
    N_low = None if rules.phi_stress is None else rules.phi_stress * area
    phi = (rules.phi_c, rules.phi_t)
    axial = (1.0, 1.0)
    if rules.phi_b:
        phi = (rules.phi_b, rules.phi_b)
        axial = (rules.phi_c / rules.phi_b, rules.phi_t / rules.phi_b)
    return Reduction(
        *phi,
        rules.eps_ty,
        rules.eps_tc,
        N_low,
        rules.rho_full,
        rules.cap,
        rules.limits_tension,
        axial,
        rules.phi_bending,
    )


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
