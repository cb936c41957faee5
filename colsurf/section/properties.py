"""Section properties, gross and transformed."""

from dataclasses import dataclass

import numpy as np

from colsurf.arrays import Array
from colsurf.geometry.outline import Outline
from colsurf.makeup.makeup import Makeup, about_own_centroid
from colsurf.mechanics.model import Model


@dataclass(frozen=True)
class Inertia:
    """An area and its second moments about its own centroid, in the section's units.

    Ixx is ∫y² dA and Ixy is ∫xy dA. The axis of I1, the greater, lies `principal_angle` degrees
    anticlockwise from x.
    """

    area: float
    centroid: tuple[float, float]
    Ixx: float
    Iyy: float
    Ixy: float
    I1: float
    I2: float
    principal_angle: float


@dataclass(frozen=True)
class Properties(Inertia):
    """The gross concrete's `Inertia`, and what the steel adds to it."""

    plastic_centroid: tuple[float, float]
    Ec: float
    steel_area: float
    steel_ratio: float
    transformed: Inertia  # each bar and region is weighted by its modulus over Ec
    transformed_by_strength: Inertia  # and by its fy or fc, over f'c
    shape_area: float = 0.0  # of structural steel; `steel_area` is that of bars and strand


def properties(model: Model, makeup: Makeup, fc: float, Ec: float, moduli: Array) -> Properties:
    """`moduli` are by piece."""
    outline = model.outline
    bars = makeup.bars
    x, y = (outline.centroid + model.plastic_centroid).tolist()
    gross = np.pad(outline.second_moments, (1, 0)) + np.diag([outline.area, 0, 0])
    return Properties(
        **vars(_inertia(outline, gross)),
        plastic_centroid=(x, y),
        Ec=Ec,
        steel_area=float(bars.area.sum()),
        steel_ratio=float(bars.area.sum() / outline.area),
        transformed=_inertia(outline, makeup.net(moduli, bars.Es) / Ec),
        transformed_by_strength=_inertia(outline, makeup.net(makeup.strengths, bars.fy) / fc),
        shape_area=float(sum(each.shape.area for each in makeup.shapes)),
    )


def _inertia(outline: Outline, moments: Array) -> Inertia:
    area = float(moments[0, 0])
    shift = moments[0, 1:] / moments[0, 0]
    (Iyy, Ixy), (_, Ixx) = about_own_centroid(moments).tolist()
    # Mohr's circle. Rounding must not give a symmetrical section a principal angle.
    noise = 1e-12 * (Ixx + Iyy)
    if abs(Ixy) <= noise:
        Ixy = 0.0
    half = (Ixx - Iyy) / 2
    if abs(half) <= noise:
        half = 0.0
    mean = (Ixx + Iyy) / 2
    radius = float(np.hypot(half, Ixy))
    angle = float(np.degrees(np.arctan2(0.0 - Ixy, half))) / 2
    x, y = (outline.centroid + shift).tolist()
    return Inertia(
        area=area,
        centroid=(x, y),
        Ixx=Ixx,
        Iyy=Iyy,
        Ixy=Ixy,
        I1=mean + radius,
        I2=mean - radius,
        principal_angle=angle,
    )
