"""A section in one system of units, under ACI 318's edition in the other."""

import pytest

from colsurf import get_code
from colsurf.codes.rules import apply
from tests.codes.clauses import KSI, PCF, SI, US, actions, answer, basis, column, has, rules, same

ACI = "ACI 318-19"
IN_SI = {"fc": 4 * KSI, "fy": 60 * KSI, "Es": 30_000 * KSI, "thickness": 16 * 25.4, "edition": "US"}


def test_the_inch_pound_edition_in_si():
    theirs = rules(ACI, US, density=150)
    has(
        rules(ACI, SI, density=150 * PCF, **IN_SI),
        Ec=theirs.Ec * KSI,
        stress=0.85 * 4 * KSI,
        beta1=0.85,
        cover=1.5 * 25.4,
        spacing=1.5 * 25.4,
        cap_fy=80 * KSI,
    )


def test_the_si_edition_in_inches():
    found = rules(ACI, US, fc=30 / KSI, fy=400 / KSI, edition="SI")
    has(found, Ec=4700 * 30**0.5 / KSI, cover=40 / 25.4, cap_fy=550 / KSI)


def test_the_limits_of_scope_are_converted():
    theirs = rules(ACI, US, density=150).scope
    ours = rules(ACI, SI, density=150 * PCF, **IN_SI).scope
    converted = {"ksi": (KSI, SI.stress), US.density: (PCF, SI.density)}
    assert {each.units for each in theirs} == set(converted)
    for our, their in zip(ours, theirs, strict=True):
        scale, label = converted[their.units]
        same(our, (their.rule, their.value * scale, their.limit * scale, label))


def test_named_values_are_in_the_sections_units():
    given = basis(SI, **IN_SI, factors={"cover": 30, "phi_c": 0.6})
    found = apply(get_code(ACI), given)
    has(found, cover=30, phi_c=0.6)
    get_code(ACI).rules(given)
    has(given.named, cover=30, phi_c=0.6, cap_fy=80 * KSI)


@pytest.mark.parametrize(
    ("units", "edition", "eccentricity"),
    [(SI, "US", 0.6 * 25.4 + 12), (US, "SI", 15 / 25.4 + 12), (SI, None, 27), (US, None, 12.6)],
)
def test_the_minimum_moment(units, edition, eccentricity):
    same(answer(ACI, column(units=units, edition=edition), actions(1000))["Mmin"], 1000 * eccentricity)


def test_the_limits_of_scope_in_the_other_direction():
    theirs = rules(ACI, SI, density=2400).scope
    ours = rules(ACI, US, fc=30 / KSI, fy=400 / KSI, density=2400 / PCF, edition="SI").scope
    scales = {SI.stress: KSI, SI.density: PCF}
    same([each.limit for each in ours], [each.limit / scales[each.units] for each in theirs])
