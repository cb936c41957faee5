"""Each code's combinations, of whole tables of cases."""

import json
import pickle

import pandas as pd
import pytest

import colsurf
from colsurf import ColsurfWarning, InputError
from tests.helpers.code_columns import combined, pier
from tests.helpers.code_names import AASHTO, AS, EC2, EC2023, IS

CASES = pd.DataFrame({"name": ["D", "L", "S", "W", "E"], "P": [1000, 500, 100, 200, 300], "Mx": 0, "My": 0})


@pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")
def test_aashto_combines_its_other_cases():
    cases = [("DC", 100, 0), ("LL", 50, 0), ("BR", 0, 10), ("CE", 0, 4), ("TU", 0, 6), ("WA", 0, 1)]
    loads = combined(pier(), [*cases, ("WS", 0, 8), ("WL", 0, 2)])
    assert loads.Mx.max() == pytest.approx(1.35 * 14 + 8 + 2 + 3 + 1)
    assert all("L+" in name or "L-" in name for name in loads.name if "WL" in name)


@pytest.mark.parametrize(
    ("code", "options", "most", "least", "among"),
    [
        (EC2, {"use": "B"}, 1350 + 750 + 75 + 180, 700, "1.35D+1.5W+1.05L+0.75S"),
        (EC2, {"use": "E"}, 1350 + 300 + 750 + 75, 700, "1.0D+1.0E+0.8L"),
        (
            EC2023,
            {"use": "B", "expression": "6.10ab"},
            1147.5 + 750 + 75 + 180,
            700,
            "1.35D+1.05L+0.75S+0.9W",
        ),
        ("CSA A23.3-19", {"use": "ordinary"}, 1250 + 750 + 100, 620, "1.25D+1.4W+0.5L"),
        ("CSA A23.3-19", {"use": "storage"}, 1250 + 150 + 750, 620, "1.25D+1.4W+1.0L"),
        (AS, {"use": "ordinary"}, 1200 + 750, 700, "1.0D+1.0E+0.3L"),
        (IS, {}, 1500 + 750 + 150, 450, "1.2D+1.2L+1.2S-1.2E"),
    ],
)
def test_combinations(code, options, most, least, among):
    combined = colsurf.combine_loads(CASES, code, options=options)
    assert (combined.P.max(), combined.P.min()) == pytest.approx((most, least))
    assert among in set(combined.name)


def test_aashto_knows_its_own_cases():
    cases = pd.DataFrame(
        {
            "name": ["DC", "DW", "LL+IM", "WS", "WL"],
            "P": [1000, 100, 500, 0, 0],
            "Mx": [0, 0, 0, 80, 20],
            "My": 0,
        }
    )
    combined = colsurf.combine_loads(cases, AASHTO)
    assert (combined.P.max(), combined.P.min(), combined.Mx.max()) == pytest.approx((2275, 965, 100))


def test_an_unstated_use_is_a_doubt_and_a_wrong_option_an_error():
    with pytest.warns(ColsurfWarning, match="not used for storage"):
        colsurf.combine_loads(CASES, EC2)
    assert not colsurf.combine_loads(CASES[:2], EC2).attrs["doubts"]
    for options, message in (
        ({"us": "B"}, "use"),
        ({"expression": "6.10ab"}, "category"),
        ({"xi": 0.9}, "6.10b"),
    ):
        with pytest.raises(InputError, match=message):
            colsurf.combine_loads(CASES, EC2, options=options)


def test_combined_loads_can_be_saved_and_sent():
    combined = colsurf.combine_loads(CASES, "ACI 318-19")
    assert json.loads(json.dumps(combined.attrs))["service"] == "ACI 318, Table 5.3.1"
    assert pickle.loads(pickle.dumps(combined)).attrs["service"].cases.equals(CASES)
