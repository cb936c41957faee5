"""Published results, and the independently computed traps and surfaces."""

import numpy as np
import peers
import pytest
import reference
import response
import sections

import colsurf
from tests.helpers.code_names import EC2


@pytest.mark.parametrize("name", [*reference.PUBLISHED, *reference.PROGRAMS, *reference.TRAPS])
def test_case_is_within_its_tolerance(name):
    worst = max(reference.compare(name), key=lambda each: each.error)
    assert worst.error <= reference.case(name)["tolerance"], worst


def test_nmse_against_pcacol_matches_an_independent_solver():
    assert reference.nmse(0) == pytest.approx(7.7e-6, rel=0.05)
    assert reference.nmse(25) == pytest.approx(1.2e-5, rel=0.05)


@pytest.mark.parametrize("name", reference.SURFACES)
def test_points_of_an_independent_surface(name):
    surface = colsurf.build_surface(reference.section(f"surface-{name}"))
    points = 0.7 * np.array(reference.case(f"surface-{name}")["points"]).T
    error = abs(surface.check(*points, exact=False).ratio.values / 0.7 - 1)
    assert np.quantile(error, 0.99) < 0.003
    assert error.max() < 0.01
    # Only where two sheets overlap at a step may the exact ratio differ, and then on the safe side.
    exact = surface.check(*points, exact=True).ratio.values / 0.7 - 1
    assert exact.min() > -1e-5
    assert np.quantile(abs(exact), 0.95) < 1e-5


def test_point_rule_on_the_greens_theorem_example():
    state = reference.section("biaxial-20x30").replace(displaced="point").state(45, c=27.46)
    assert state.Pn == pytest.approx(1988.13, rel=2e-4)


@pytest.mark.parametrize("name", ["rectangle", "L", "twin-cell"])
def test_eurocode_agrees_with_the_marin_integrator(name):
    pytest.importorskip("structuralcodes")
    section = sections.awkward()[name].replace(code=EC2, displaced="none", factors={"eps_ud": 0.0225})
    assert peers.marin_difference(section, [17, 130, 245], [0.03, 0.25, 0.55]) < 1e-3


@pytest.mark.parametrize("name", ["tied-16x16", "biaxial-20x30", "hollow-pentagon"])
def test_example_files_are_the_papers_columns(data, name):
    ours, theirs = colsurf.read_section(data / "papers" / f"{name}.toml"), reference.section(name)
    assert ours.state(45, eps_t=0.001).Mnx == pytest.approx(
        theirs.state(45, eps_t=0.001).Mnx.item(), rel=1e-5
    )


@pytest.mark.parametrize("name", response.CASES)
def test_outside_results(name):
    for what, ours, theirs, tolerance in response.CASES[name]():
        assert ours == pytest.approx(theirs, rel=tolerance), what
