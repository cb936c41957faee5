"""AS/NZS 1170.0's combinations."""

import pytest

from tests.codes.clauses import combinations


@pytest.mark.parametrize("code", ["AS 3600:2018", "NZS 3101:2006"])
def test_combinations(code):
    assert (
        combinations(code)
        == combinations(code, use="ordinary")
        == [
            "1.35D",
            "1.2D+1.5L+1.5Lr",
            "1.2D+0.6L",
            "1.2D+1.0W+0.4L",
            "1.2D+1.0S+0.4L",
            "1.2D+1.0R+0.4L",
            "0.9D+1.0W",
            "1.0D+1.0E+0.3L",
        ]
    )
    assert combinations(code, use="storage") == [
        "1.35D",
        "1.2D+1.5L+1.5Lr",
        "1.2D+0.9L",
        "1.2D+1.0W+0.6L",
        "1.2D+1.0S+0.6L",
        "1.2D+1.0R+0.6L",
        "0.9D+1.0W",
        "1.0D+1.0E+0.6L",
    ]
