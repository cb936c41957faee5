"""Single figures from a section, to compare with expected ones."""

import numpy as np

import colsurf
from colsurf.errors import quietly
from tests.helpers.plain import LOADS


def worst(section, loads, scale=1):
    with quietly():
        scaled = section.replace(
            bars=np.column_stack([section.bars.x, section.bars.y, section.bars.area * scale])
        )
    return colsurf.build_surface(scaled, kernel="edges").check(*loads, exact=True).ratio.max().item()


def ratios(section):
    return colsurf.build_surface(section).check(*LOADS.T, exact=True).ratio.values


def moment(section, **state):
    return -section.state(0, **state).Mnx.values
