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
from colsurf.response.plane_results import within_range

_INEFFECTIVE = 0.3  # Mander's ke. Priestley's strain takes no heed of it, and was meant for 0.6 and more.
_TRUE = 0.03  # bars of mixed sizes lie on one circle or rectangle only within about this share of it


@dataclass(frozen=True)
class Hoops:
    """The ties or the spiral round a section's bars, for `Section.moment_curvature`.

    Args:
        size: A bar's name, or its diameter in mm or in.
        spacing: Between centres along the column, in mm or in.
        fy: Their yield stress, in MPa or ksi.
        legs: Of a rectangular cage: how many run along x, and how many along y. Each holds a bar.
        eps_su: Their strain at greatest stress.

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


def core_of(hoops: Hoops, makeup: Makeup, *, spiral: bool) -> Core:
    with within("hoops"):
        diameter, area = bar_size(hoops.size, makeup.units)
        pitch = validate.positive(hoops.spacing, "spacing")
        fy = validate.strength(hoops.fy, "fy", makeup.units)
        if pitch <= diameter:
            raise InputError(
                f"spacing must exceed their size of {diameter:g}; give both in {makeup.units.length}"
            )
        within_range(hoops.eps_su, "eps_su", 0.01, 0.2)
        xy = np.column_stack([makeup.bars.x, makeup.bars.y])
        if len(xy) < 4 or len(outer := hull_of(xy)) < 4:
            raise InputError("they need four bars or more to go round")
        radii = np.hypot(*(outer - outer.mean(0)).T)
        if np.ptp(radii) < _TRUE * radii.max() and _rectangle(outer) is None:
            shape, ratios, arching = _round(outer.mean(0), xy, makeup, diameter, pitch - diameter, spiral)
        else:
            shape, ratios, arching = _rectangular(hoops, outer, xy, makeup, diameter, pitch - diameter)
        if shape.difference(makeup.shape).area > 1e-3 * shape.area:
            raise InputError(
                "they must lie within the shape, round a solid core; "
                "make any other core a region with its own law"
            )
    ratios = ratios * area / pitch
    effective = min(arching / (1 - makeup.bars.area.sum() / shape.area), 1)
    if effective < _INEFFECTIVE:
        warn(
            f"the hoops confine only {effective:.0%} of the core, so it crushes at 0.004; "
            "close them up, or add legs"
        )
    return Core(
        shape, tuple(effective * fy * ratios), ratios.sum() * fy * hoops.eps_su * (effective >= _INEFFECTIVE)
    )


def _round(
    centre: Array, xy: Array, makeup: Makeup, hoop: float, gap: float, spiral: bool
) -> tuple[shapely.Geometry, Array, float]:
    """The core, the steel ratio each way for a unit of area over pitch, and the share that arching leaves."""
    across = float((2 * np.hypot(*(xy - centre).T) + makeup.bars.diameter).max() + hoop)
    shape = shapes.parse({"circle": across, "offset": centre.tolist()})
    return shape, np.full(2, 2 / across), max(1 - gap / (2 * across), 0) ** (1 if spiral else 2)


def _rectangular(
    hoops: Hoops, outer: Array, xy: Array, makeup: Makeup, hoop: float, gap: float
) -> tuple[shapely.Geometry, Array, float]:
    """The same, by equations 20 to 28."""
    if (axes := _rectangle(outer)) is None:
        raise InputError("the outer bars must lie on a circle or a rectangle, with one at each corner")
    at = xy @ axes.T
    size = makeup.bars.diameter[:, None]
    low = (at - (size + hoop) / 2).min(0)
    high = (at + (size + hoop) / 2).max(0)
    # A leg along x holds a bar in each face at the ends of x.
    held = np.minimum((at < at.min(0) + size).sum(0), (at > at.max(0) - size).sum(0))
    legs = np.array(validate.row(hoops.legs, "legs", "(along x, along y)", 2))
    if (legs % 1).any() or (legs < 2).any() or (legs > held).any():
        raise InputError(
            f"legs must be whole numbers from (2, 2) to {tuple(held.tolist())}, as each holds a bar"
        )
    gaps = legs[::-1] - 1
    sides = high - low
    clear = np.maximum(np.ptp(at, axis=0) / gaps - size.min(), 0)
    shares = [1 - 2 * (gaps * clear**2).sum() / (6 * sides.prod()), *(1 - gap / (2 * sides))]
    shape = shapely.transform(shapely.box(*low, *high), lambda corners: corners @ axes)
    return shape, legs / sides[::-1], float(np.maximum(shares, 0).prod())


def _rectangle(outer: Array) -> Array | None:
    """The two axes, with the one nearer x first, if these points fill a rectangle."""
    box = shapely.oriented_envelope(shapely.multipoints(outer))
    if shapely.Polygon(outer).area < (1 - _TRUE) * box.area:
        return None
    dx, dy = np.diff(shapely.get_coordinates(box)[:2], axis=0)[0]
    turn = (np.arctan2(dy, dx) + np.pi / 4) % (np.pi / 2) - np.pi / 4
    return np.array([[np.cos(turn), np.sin(turn)], [-np.sin(turn), np.cos(turn)]])
