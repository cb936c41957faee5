"""Sections drawn at random from a seed."""

import warnings

import materials
import numpy as np
import sections
import walls

import colsurf
from colsurf.errors import quietly


def drawn(seed, **changes):
    """Walls and sections of several materials, in turn."""
    with warnings.catch_warnings(action="ignore"):
        return materials.random_section(seed // 2) if seed % 2 else walls.random_wall(seed // 2, **changes)


def mirrored(seed, **changes):
    """A rectangle, a square, a T, an I or an equal L, of random sizes; and how many images it has."""
    random = np.random.default_rng(seed)
    b, h = (random.integers(10, 40, 2) * 50).tolist()
    shape, images = [
        ({"rectangle": [b, h + 25]}, 4),
        ({"rectangle": [b, b]}, 8),
        ({"T": [b, h, 200]}, 2),
        ({"I": [b, h, 200]}, 4),
        ({"L": [b, b, 200]}, 2),
        ({"L": [b, b, 200], "rotation": 90}, 2),
        ({"rectangle": [b, h + 25], "rotation": 45}, 4),
    ][seed % 7]
    bars = {"pattern": "outline", "spacing": 300, "cover": 50, "size": f"D{random.choice([16, 25])}"}
    with quietly():
        return colsurf.Section(shape, bars, **sections.MATERIALS | changes), images
