"""Ordinary flanged walls drawn at random, and exact states of them. Tests and the validation share this."""

from typing import Any

import numpy as np
import shapely

import colsurf
from colsurf.arrays import Array
from colsurf.mechanics.states import design_forces
from colsurf.section.section import model_of

KINDS = ("L", "T", "Z", "C", "E", "coupled")
EC2 = "EN 1992-1-1:2004"
CODES = {
    "ACI 318-19": {},
    "ACI 318-25": {"code": "ACI 318-25"},
    "CSA A23.3-19": {"code": "CSA A23.3-19"},
    "Eurocode, parabola": {"code": EC2},
    "Eurocode, block": {"code": EC2, "law": "block"},
    "Eurocode 2023": {"code": "EN 1992-1-1:2023"},
    "AS 3600": {"code": "AS 3600:2018"},
    "NZS 3101": {"code": "NZS 3101:2006"},
    "IS 456": {"code": "IS 456:2000"},
    "AASHTO": {"code": "AASHTO LRFD 9"},
}


def random_wall(seed: int, **changes: Any) -> colsurf.Section:
    """200 to 400 thick and 1.5 to 6 m each way, with bars at 200 or 300 along both faces."""
    random = np.random.default_rng(seed)
    t, (b, h) = random.choice([200, 250, 300, 400]), random.integers(15, 61, 2) * 100
    other = b * random.uniform(0.5, 1)
    web, foot = (0, 0, t, h), (0, 0, b, t)
    strips = {
        "L": [web, foot],
        "T": [web, (-other / 2, h - t, b / 2, h)],
        "Z": [web, foot, (t - other, h - t, t, h)],
        "C": [web, foot, (0, h - t, other, h)],
        "E": [web, foot, (0, (h - t) / 2, other, (h + t) / 2), (0, h - t, b, h)],
        "coupled": [web, (0, 0, b / 2, t), (b / 2 + 900, 0, b + 900, t), (b + 900 - t, 0, b + 900, h)],
    }[KINDS[seed % len(KINDS)]]
    bars = {
        "pattern": "outline",
        "spacing": int(random.choice([200, 300])),
        "size": f"D{random.choice([12, 16, 20, 25])}",
        "cover": 50,
    }
    options = {
        "units": "SI",
        "code": "ACI 318-19",
        "fc": int(random.choice([25, 35, 50])),
        "fy": 500,
        "kind": "wall",
    }
    return colsurf.Section(shapely.union_all(shapely.box(*np.transpose(strips))), bars, **options | changes)


def hard_states(section: colsurf.Section, count: int, seed: int = 0) -> Array:
    """(3, count) points of the capped surface: anywhere, where φ changes, and beside creases."""
    random = np.random.default_rng(seed)
    model = model_of(section)
    creases = model.outline.crease_angles if model.outline.crease_angles.size else [0]
    kind = np.arange(count) % 3
    depth = np.where(kind == 1, random.uniform(0.4, 1.05, count), random.uniform(0, 3, count))
    beside = random.choice([-1, 1], count) * 10 ** random.uniform(-3, 0.3, count)
    angle = np.where(kind == 2, random.choice(creases, count) + beside, random.uniform(0, 360, count))
    points = design_forces(model, angle, depth[:, None])[..., 0]
    return points / np.maximum(points[0] / model.cap, 1)
