"""EN 1990's combinations."""

import pytest

from tests.codes.clauses import combinations, refused

EC2 = "EN 1992-1-1:2004"


def test_expression_6_10():
    expected = [
        "1.35D+1.5L+0.75S+0.9W",
        "1.35D+1.5Lr+1.05L+0.75S+0.9W",
        "1.35D+1.5S+1.05L+0.9W",
        "1.35D+1.5W+1.05L+0.75S",
        "1.0D+1.5L+0.75S+0.9W",
        "1.0D+1.5Lr+1.05L+0.75S+0.9W",
        "1.0D+1.5S+1.05L+0.9W",
        "1.0D+1.5W+1.05L+0.75S",
        "1.0D+1.0E+0.6L",
    ]
    for code in (EC2, "EN 1992-1-1:2023", "EN 1994-1-1:2004"):
        assert combinations(code) == expected


def test_expressions_6_10a_and_b():
    assert combinations(EC2, expression="6.10ab", use="B", psi0_snow=0.7, psi0_wind=0.5) == [
        "1.35D+1.05L+1.05S+0.75W",
        "1.1475D+1.5L+1.05S+0.75W",
        "1.1475D+1.5Lr+1.05L+1.05S+0.75W",
        "1.1475D+1.5S+1.05L+0.75W",
        "1.1475D+1.5W+1.05L+1.05S",
        "1.0D+1.5L+1.05S+0.75W",
        "1.0D+1.5Lr+1.05L+1.05S+0.75W",
        "1.0D+1.5S+1.05L+0.75W",
        "1.0D+1.5W+1.05L+1.05S",
        "1.0D+1.0E+0.3L+0.2S",
    ]


@pytest.mark.parametrize(
    ("uses", "with_wind", "with_earthquake"),
    [("ABG", "+1.05L", "+0.3L"), ("CDF", "+1.05L", "+0.6L"), ("E", "+1.5L", "+0.8L"), ("H", "", "")],
)
def test_table_a1_1(uses, with_wind, with_earthquake):
    for use in uses:
        table = combinations(EC2, use=use)
        assert f"1.35D+1.5W{with_wind}+0.75S" in table
        assert table[-1] == f"1.0D+1.0E{with_earthquake}"


def test_options_that_do_not_fit():
    with refused("6.10a needs the category of use; add use=A, or another up to H"):
        combinations(EC2, expression="6.10ab")
    with refused("xi is for 6.10b; add expression=6.10ab"):
        combinations(EC2, xi=0.9)
    split = {"expression": "6.10ab", "use": "A"}
    for options in ({"xi": 0.79}, {"xi": 1.01}, {"psi0_snow": 1.01}, {"psi0_wind": 1.01}):
        with refused("xi must be from 0.8 to 1, and a ψ0 at most 1"):
            combinations(EC2, **split, **options)
    assert "1.08D+1.5L+0.75S+1.5W" in combinations(EC2, **split, xi=0.8, psi0_wind=1)
    assert "1.35D+1.5L+0.75S+0.9W" in combinations(EC2, **split, xi=1)
