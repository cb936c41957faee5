"""Slow, obvious versions of what colsurf does fast, and random sections to try both on."""

import numpy as np
import shapely

import colsurf
from colsurf.errors import quietly

LOADS = np.array([[2500, 180, -60], [1200.5, -310.25, 95], [-300, 40, 25], [3900, 150, 140]])
RATIOS = [0.5894, 0.7118, 0.2500, 0.8639]


def beyond(shape, angle, depth):
    """The part of a shape within `depth` of its extreme fibre."""
    toward = np.array([np.sin(np.radians(angle)), np.cos(np.radians(angle))])
    edge = toward * ((shapely.get_coordinates(shape) @ toward).max() - depth)
    along, up = 1e5 * toward[::-1] * [1, -1], 1e5 * toward
    return shape.intersection(
        shapely.Polygon([edge - along, edge + along, edge + along + up, edge - along + up])
    )


def aci_nominal(section, angle, c):
    """(Pn, Mnx, Mny) in SI units about the centroid, one bar at a time."""
    stress, a = 0.85 * section.fc, section.rules.beta1 * c
    block = beyond(section.shape, angle, a)
    forces = [(stress * block.area, block.centroid.x, block.centroid.y)]
    toward = np.array([np.sin(np.radians(angle)), np.cos(np.radians(angle))])
    top = (shapely.get_coordinates(section.shape) @ toward).max()
    for x, y, area, diameter, fy, Es in zip(*section.bars, strict=True):
        depth = top - toward @ (x, y)
        fs = np.clip(Es * 0.003 * (c - depth) / c, -fy, fy)
        disc = shapely.Point(x, y).buffer(diameter / 2, quad_segs=256)
        share = {
            "point": depth <= a,
            "none": 0,
            "proportional": max(fs, 0) / fy,
            "disc": beyond(disc, angle, a - depth + diameter / 2).area / disc.area,
        }[section.displaced]
        forces.append((area * (fs - stress * share), x, y))
    F, x, y = np.array(forces).T
    centre = section.shape.centroid
    return np.array([F.sum() / 1e3, -F @ (y - centre.y) / 1e6, F @ (x - centre.x) / 1e6])


def random_section(seed, **changes):
    """A star-shaped outline with up to two holes, and a few unlike bars."""
    random = np.random.default_rng(seed)
    n = random.integers(5, 13)
    turn = 2 * np.pi * (np.arange(n) + random.uniform(0, 0.7, n)) / n
    outline = np.column_stack([np.cos(turn), np.sin(turn)]) * random.uniform(350, 700, (n, 1))
    holes = [[(x, -50), (x + 70, -30), (x + 20, 60)] for x in (-100, 20)][: seed % 3]
    shape = shapely.Polygon(outline, holes)
    places = random.uniform(-700, 700, (400, 2))
    places = places[shapely.contains_xy(shape.buffer(-30), *places.T)][: random.integers(4, 12)]
    bars = np.column_stack([places, random.uniform(300, 900, len(places))])
    options = {
        "units": "SI",
        "code": "ACI 318-19",
        "fc": random.uniform(25, 60),
        "fy": 420,
        "displaced": "none",
    }
    with quietly():
        return colsurf.Section(shape, bars, **options | changes)


def forces(states, names=("Pr", "Mrx", "Mry")):
    return np.array([states[name].values for name in names])
