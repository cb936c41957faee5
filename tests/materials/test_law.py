"""Stress laws of one's own."""

import numpy as np
import pytest
import sections

import colsurf
from colsurf import InputError
from tests.helpers.code_names import EC2
from tests.helpers.plain import forces

pytestmark = pytest.mark.no_shortcuts


class Parabola(colsurf.Law):
    breaks = (0.0, 0.002)

    def stress(self, strain):
        return 35 * (1 - np.clip(1 - strain / 0.002, 0, 1) ** 2)


@pytest.mark.parametrize("kernel", ["geos", "edges"])
def test_a_law_that_gives_only_its_stress_matches_the_built_in_one(kernel):
    built_in = sections.awkward()["twin-cell"].replace(code=EC2)
    ours = colsurf.build_surface(built_in.replace(law=Parabola()), kernel=kernel).dataset[
        ["Pr", "Mrx", "Mry", "c"]
    ]
    ours = ours.isel(angle=slice(None, None, 17), depth=slice(None, None, 5))
    theirs = forces(built_in.state(ours.angle.values[:, None], c=ours.c.values))
    assert forces(ours) == pytest.approx(theirs, abs=1e-9 * abs(theirs).max())


def test_breaks_may_be_set_for_each_instance(column):
    class Linear(colsurf.Law):
        def __init__(self, strain):
            self.breaks = (0.0, strain)

        def stress(self, strain):
            return 30 * np.clip(strain / self.breaks[1], 0, 1)

    soft, stiff = (column.replace(law=Linear(strain)).state(0, c=200).Pn for strain in (0.003, 0.001))
    assert soft < stiff


def test_it_is_stored_designed_and_solved_without_its_class(column, tmp_path):
    section = column.replace(law=Parabola())
    colsurf.build_surface(section).save(tmp_path / "s.h5")
    states = sections.surface_points(section, 300)
    assert colsurf.load_surface(tmp_path / "s.h5").check(*states, exact=True).ratio.values == pytest.approx(
        1, abs=3e-4
    )
    assert isinstance(colsurf.required_steel(section, 2000, 500).section.law, Parabola)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"breaks": (0.002, 0.0)}, "rising strains"),
        ({"breaks": (0.0, 0.001)}, "constant outside"),
        ({"stress": lambda self, strain: 35e6 * np.clip(strain / 0.002, 0, 1)}, "units and signs"),
    ],
)
def test_a_law_that_breaks_its_promises_is_refused(column, changes, message):
    with pytest.raises(InputError, match=message):
        column.replace(law=type("Bad", (Parabola,), changes)())
