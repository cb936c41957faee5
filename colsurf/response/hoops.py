"""Hoops or a spiral, and the core that they confine (Mander, Priestley and Park, 1988)."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely

from colsurf import validate
from colsurf.arrays import Array
from colsurf.errors import InputError, warn, within
from colsurf.geometry.outline import hull_of
from colsurf.makeup import shape as shapes
from colsurf.makeup.bar_sizes import bar_size
from colsurf.makeup.makeup import Makeup

_INEFFECTIVE = 0.3  # Mander's ke. Priestley's strain takes no heed of it, and was meant for 0.6 and more.
_TRUE = 0.03  # bars of mixed sizes lie on one circle or rectangle only within about this fraction of it


@dataclass(frozen=True)
class Hoops:
    """The ties or the spiral around a section's bars, for `Section.moment_curvature`.

    Args:
        size: The size of the tie or spiral: a bar's name, or its diameter in mm or in.
        spacing: The spacing between their centres along the column, in mm or in.
        fy: Their yield stress, in MPa or ksi.
        legs: For a rectangular cage, the number of legs that run along x and along y. Each leg restrains a
            bar.
        eps_su: Their strain at maximum stress.

    >>> Hoops("D12", spacing=100, fy=420, legs=(3, 4)).legs
    (3, 4)
    """

    size: str | float
    spacing: float
    fy: float
    legs: tuple[int, int] = (2, 2)
    eps_su: float = 0.09


class Core(NamedTuple):
    shape: shapely.Geometry  # to the hoops' centreline
    pressures: tuple[float, float]  # effective
    toughness: float  # ρs fyh εsu

    def crushing(self, fcc: float) -> float:
        """Priestley's estimate of the strain at which the first hoop breaks."""
        return 0.004 + 1.4 * self.toughness / fcc


class _Cage(NamedTuple):
    shape: shapely.Geometry  # of the core
    legs_per_width: Array  # along x and along y; times a leg's area over the spacing, this is the steel ratio
    confined_fraction: float  # of the core's area: what is left inside the arches between the hoops and bars


def core_of(hoops: Hoops, makeup: Makeup, *, spiral: bool) -> Core:
    with within("hoops"):
        diameter, area = bar_size(hoops.size, makeup.units)
        pitch = validate.positive(hoops.spacing, "spacing")
        fy = validate.strength(hoops.fy, "fy", makeup.units)
        if pitch <= diameter:
            raise InputError(
                f"spacing must exceed their size of {diameter:g}; give both in {makeup.units.length_in_words}"
            )
        validate.in_range(hoops.eps_su, "eps_su", 0.01, 0.2)
        cage = _cage(hoops, makeup, diameter, clear_spacing=pitch - diameter, spiral=spiral)
        if cage.shape.difference(makeup.shape).area > 1e-3 * cage.shape.area:
            raise InputError(
                "they must lie within the shape, around a solid core; make any other core a region with its "
                "own law"
            )
    steel_ratios = cage.legs_per_width * area / pitch
    rho_cc = makeup.bars.area.sum() / cage.shape.area
    ke = min(cage.confined_fraction / (1 - rho_cc), 1)
    toughness = steel_ratios.sum() * fy * hoops.eps_su
    if ke < _INEFFECTIVE:
        warn(
            f"the hoops confine only {ke:.0%} of the core, so it crushes at 0.004; reduce their spacing, or "
            "add legs"
        )
        toughness = 0.0
    return Core(shape=cage.shape, pressures=tuple(ke * fy * steel_ratios), toughness=toughness)


def _cage(hoops: Hoops, makeup: Makeup, hoop: float, clear_spacing: float, *, spiral: bool) -> _Cage:
    """`hoop` is the diameter of the hoops' bar."""
    xy = np.column_stack([makeup.bars.x, makeup.bars.y])
    outer = hull_of(xy)
    if len(outer) < 4:
        raise InputError("they must enclose four bars or more")
    axes = _rectangle(outer)
    if axes is not None:
        return _rectangular(hoops, axes, xy, makeup, hoop, clear_spacing)
    centre = outer.mean(0)
    radii = np.hypot(*(outer - centre).T)
    if np.ptp(radii) >= _TRUE * radii.max():
        raise InputError("the outer bars must lie on a circle or a rectangle, with one at each corner")
    return _round(centre, xy, makeup, hoop, clear_spacing, spiral=spiral)


def _round(
    centre: Array, xy: Array, makeup: Makeup, hoop: float, clear_spacing: float, *, spiral: bool
) -> _Cage:
    ds = float((2 * np.hypot(*(xy - centre).T) + makeup.bars.diameter).max() + hoop)
    between_hoops = max(1 - clear_spacing / (2 * ds), 0)  # the confined diameter there, over ds
    return _Cage(
        shape=shapes.parse({"circle": ds, "offset": centre.tolist()}),
        legs_per_width=np.full(2, 2 / ds),
        confined_fraction=between_hoops if spiral else between_hoops**2,
    )


def _rectangular(
    hoops: Hoops, axes: Array, xy: Array, makeup: Makeup, hoop: float, clear_spacing: float
) -> _Cage:
    """Equations 20 to 28. Each pair of values is along the cage's x, and along its y."""
    at = xy @ axes.T
    size = makeup.bars.diameter[:, None]
    low = (at - (size + hoop) / 2).min(0)
    high = (at + (size + hoop) / 2).max(0)
    sides = high - low

    # A leg along x restrains a bar in each of the two faces at the ends of x.
    in_low_face = (at < at.min(0) + size).sum(0)
    in_high_face = (at > at.max(0) - size).sum(0)
    max_legs = np.minimum(in_low_face, in_high_face)
    legs = np.array(validate.row(hoops.legs, "legs", "(along x, along y)", 2))
    if (legs % 1).any() or (legs < 2).any() or (legs > max_legs).any():
        raise InputError(
            f"legs must be whole numbers from (2, 2) to {tuple(max_legs.tolist())}, because each leg "
            "restrains a bar"
        )

    gaps = legs[::-1] - 1  # between restrained bars, in each face
    clear_gap = np.maximum(np.ptp(at, axis=0) / gaps - size.min(), 0)
    in_plan = 1 - 2 * (gaps * clear_gap**2).sum() / (6 * sides.prod())
    between_hoops = 1 - clear_spacing / (2 * sides)
    return _Cage(
        shape=shapely.transform(shapely.box(*low, *high), lambda corners: corners @ axes),
        legs_per_width=legs / sides[::-1],
        confined_fraction=float(np.maximum([in_plan, *between_hoops], 0).prod()),
    )


def _rectangle(outer: Array) -> Array | None:
    """The two axes, with the one nearer x first, if these points fill a rectangle."""
    box = shapely.oriented_envelope(shapely.multipoints(outer))
    if shapely.Polygon(outer).area < (1 - _TRUE) * box.area:
        return None
    dx, dy = np.diff(shapely.get_coordinates(box)[:2], axis=0)[0]
    turn = (np.arctan2(dy, dx) + np.pi / 4) % (np.pi / 2) - np.pi / 4
    return np.array([[np.cos(turn), np.sin(turn)], [-np.sin(turn), np.cos(turn)]])
