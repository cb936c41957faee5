"""Ratios and verdicts."""

import numpy as np
import pandas as pd
import pytest
import reference
import sections
from walls import CODES

import colsurf
from colsurf import ColsurfWarning, InputError
from colsurf.doubts import carried
from colsurf.mechanics import descent, newton, solver
from tests.helpers import plain
from tests.helpers.plain import LOADS, RATIOS, forces
from tests.helpers.sweeps import pairs, sweep

AWKWARD = sections.awkward()


@pytest.mark.parametrize(("name", "code"), pairs(AWKWARD, CODES, shift=5))
def test_verdicts_a_hair_from_the_surface(name, code):
    section = AWKWARD[name].replace(displaced="none", **CODES[code])
    surface, loads = (
        colsurf.build_surface(section, kernel="edges"),
        sections.random_loads(section, 400, seed=1),
    )
    found = surface.check(*loads, exact=True)
    points, free = forces(found), ~found.capped.values
    # Each answer is a true state on its load's ray, found here without the solver.
    states = section.state(found.angle[free], c=found.c[free])
    assert (abs(forces(states) - points[:, free]).max(1) < 1e-6 * abs(points).max(1)).all()
    assert surface.check(*(0.9995 * points)).ok.all()
    assert not surface.check(*(1.0005 * points)).ok.any()


@pytest.mark.parametrize("name", ["rectangle", "c-core", "skew-wall", "L", "one-sided", "T-wall"])
def test_exact_ratios_of_known_states(name, some_of):
    section = AWKWARD[name].replace(displaced="none")
    points = some_of(sections.surface_points(section, 1500))
    ratio = colsurf.build_surface(section).check(*points, exact=True).ratio
    assert ratio.values == pytest.approx(1, abs=1e-6)


@pytest.mark.parametrize("name", ["rectangle", "pentagon"])
def test_at_a_step_the_weaker_sheet_is_taken(name):
    section = AWKWARD[name]
    ratio = colsurf.build_surface(section).check(*sections.surface_points(section, 4000), exact=True).ratio
    assert ratio.min() > 1 - 1e-4
    assert 1 + 1e-3 < ratio.max() < 1.02


def test_the_weaker_sheet_is_found_along_a_cliff_in_phi():
    section, random = AWKWARD["c-core"], np.random.default_rng(0)
    states = section.state(random.uniform(90, 92, 500), eps_t=random.uniform(0.0032, 0.0035, 500))
    assert colsurf.build_surface(section).check(*forces(states), exact=True).ratio.min() > 1 - 1e-3


@pytest.mark.parametrize("seed", sweep(range(8), always=range(3)))
def test_invariance(seed):
    section = plain.random_section(seed)
    loads = sections.random_loads(section, 60, seed)
    expected = colsurf.build_surface(section).check(*loads, exact=True).ratio.values
    mirror = np.diag([-1, 1])
    for matrix, shift in (
        (np.eye(2), (7e6, -3e7)),
        (sections.rotation(40 * seed + 45), (0, 0)),
        (mirror, (5, 5)),
    ):
        with colsurf.errors.quietly():
            surface = colsurf.build_surface(sections.moved(section, matrix, shift))
        My, minus_Mx = matrix @ [loads[2], -loads[1]]
        assert surface.check(loads[0], -minus_Mx, My, exact=True).ratio.values == pytest.approx(
            expected, rel=1e-6
        )
        assert surface.check(loads[0], -minus_Mx, My, exact=False).ratio.values == pytest.approx(
            expected, rel=0.01
        )
    with colsurf.errors.quietly():
        rewound = colsurf.build_surface(section.replace(shape=section.shape.reverse()))
    assert rewound.check(*(3 * loads), exact=True).ratio.values == pytest.approx(3 * expected, rel=1e-6)


@pytest.mark.parametrize("seed", sweep(range(5), always=range(3)))
def test_moment_never_passes_what_radial_fails(seed):
    section = plain.random_section(seed, displaced="point" if seed % 2 else "none")
    surface = colsurf.build_surface(section)
    loads = sections.surface_points(section, 150, seed) * np.random.default_rng(seed).uniform(0.97, 1.03, 150)
    verdicts = {}
    for exact in (False, "auto", True):
        radial, moment = (surface.check(*loads, method=m, exact=exact) for m in ("radial", "moment"))
        assert not (moment.ok & ~radial.ok).any()
        assert np.isfinite(moment.ratio).all()
        verdicts[exact] = moment.ok.values
    assert (verdicts["auto"] == verdicts[True]).all()


def test_moment_method_falls_back_where_it_has_no_meaning():
    surface = colsurf.build_surface(reference.section("trap-unequal-steel"))
    loads = [-100, 2000, 100, 100], [-60, 0, -50, 0], 0
    moment, radial = surface.check(*loads, method="moment"), surface.check(*loads)
    assert moment.radial_fallback.values.tolist() == [True, True, False, False]
    assert moment.ratio.values[:2] == pytest.approx(radial.ratio.values[:2])
    assert moment.ok[0]
    assert moment.ratio[3] == 0


def test_a_load_that_grazes_a_fold_is_not_passed_by_the_moment_method():
    section = reference.section("trap-folded-tee").replace(displaced="none")
    surface, tip = colsurf.build_surface(section), section.control_points(0).sel(point="balanced")
    P = tip.Pr.item() * np.array([0.9995, 1.0005])
    assert surface.check(P, -1300, 0).ok.all()
    assert surface.check(P, -1300, 0, method="moment").ok.values.tolist() == [True, False]


@pytest.mark.parametrize("method", ["radial", "moment"])
@pytest.mark.parametrize("exact", [False, "auto", True])
def test_odd_loads(surface, method, exact):
    found = surface.check([0, np.nan, 1, np.inf, 1e300, 1e-300], [0, 1, np.nan, 0, 0, 0], 0, method, exact)
    assert found.ok.values.tolist() == [True, False, False, False, False, True]
    assert found.ratio[0] == 0
    assert surface.check([], [], [], method, exact).sizes["load"] == 0


@pytest.mark.parametrize("exact", [False, True])
def test_loads_on_the_axis(surface, exact):
    found = surface.check([-1000, 1000, 1000], [0, 0, 1e-9], 0, exact=exact)
    assert found.ratio.values == pytest.approx([1000 / (0.9 * 420 * 5.1), *[1000 / surface.axial_cap] * 2])
    assert found.capped.values.tolist() == [False, True, True]


def test_rows_give_the_capacity_point_and_its_state(surface):
    exact, rough = surface.check(*LOADS.T, exact=True), surface.check(*LOADS.T, exact=False)
    assert exact.ratio.values == pytest.approx(RATIOS, abs=5e-5)
    assert forces(exact) * exact.ratio.values == pytest.approx(LOADS.T)
    states = surface.section.state(exact.angle, c=exact.c)
    for name in ("Pr", "eps_t", "phi"):
        assert exact[name].values == pytest.approx(states[name].values, abs=1e-5)
    for name, near in {"angle": 0.2, "c": 1, "eps_t": 3e-5, "phi": 0.002}.items():
        assert rough[name].values == pytest.approx(exact[name].values, abs=near)
    assert all("units" in variable.attrs for variable in exact.values())


def test_a_dataframe_keeps_its_other_columns(surface):
    table = pd.DataFrame(LOADS, list("dcba"), ["P", "Mx", "My"]).assign(note="x", ratio=7)
    found = surface.check(table)
    assert found.ratio.tolist() == pytest.approx(RATIOS, abs=1e-3)
    pd.testing.assert_frame_equal(found[["P", "Mx", "My", "note"]], table.drop(columns="ratio"))
    assert (found.ratio_in == 7).all()
    table.attrs["units"] = "US"
    with pytest.raises(InputError, match="loads are in US units"):
        surface.check(table)
    with pytest.raises(InputError, match="one column named 'My'"):
        surface.check(table.rename(columns={"My": "MY"}))


def test_a_large_set_gives_what_its_parts_give(surface):
    loads = sections.random_loads(surface.section, 130_000)
    whole = surface.check(*loads, exact=False).ratio.values
    assert whole[-500:] == pytest.approx(surface.check(*loads[:, -500:], exact=False).ratio.values, rel=1e-12)


@pytest.mark.parametrize("method", ["radial", "moment"])
def test_what_does_not_converge_does_not_pass(surface, monkeypatch, method):
    monkeypatch.setattr(newton, "TRIES", 0)
    monkeypatch.setattr(descent, "_TURNS", 0)
    monkeypatch.setattr(solver._Search, "through", lambda *_: None)
    with pytest.warns(ColsurfWarning, match="did not converge"):
        found = surface.check(*LOADS.T, method, exact=True)
    assert found.ratio.isnull().all()
    assert not found.ok.any()


@pytest.mark.parametrize("options", [{"method": "hull"}, {"exact": "yes"}])
def test_bad_options(surface, options):
    with pytest.raises(InputError):
        surface.check(1, 1, 1, **options)


def test_rows_given_as_axial_loads(surface):
    for rows in (LOADS[0], LOADS):
        with pytest.warns(ColsurfWarning, match="axial loads"):
            assert [doubt.kind for doubt in carried(surface.check(rows).attrs)] == ["arguments"]
    assert surface.check(LOADS[0], 0).doubts == []
    assert surface.check(*LOADS.T * 1000).doubts[0].startswith("[scale] the worst ratio is 864")
