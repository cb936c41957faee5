"""Service cases, combined by ACI's factors or a user's own."""

import pandas as pd
import pytest

import colsurf
from colsurf import ColsurfWarning, InputError, combine_loads


def service(**P):
    return pd.DataFrame({"name": list(P), "P": list(P.values()), "Mx": 0.0, "My": 0.0})


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("ACI 318-08", ["1.2D+1.6S+0.8W", "1.2D-1.6W+1.0L+0.5Lr", "0.9D-1.6W", "1.2D+1.0E+1.0L+0.2S"]),
        ("ACI 318-19", ["1.2D+1.6R-0.5W", "1.2D+1.6L+0.5S", "0.9D+1.0W", "0.9D-1.0E", "1.2D+1.6Lr+1.0L"]),
        ("ACI 318-25", ["1.2D+1.0S+1.0L", "1.2D+1.6L+0.3S", "1.2D-1.0E+1.0L+0.15S", "1.4D"]),
    ],
)
def test_aci_combinations(code, expected):
    cases = {"D": 1000, "L": 300, "Lr": 70, "S": 50, "R": 11, "W": 130, "E": 170}
    combined = combine_loads(service(**cases), code).set_index("name").P
    assert len(combined) == 58
    assert set(expected) <= set(combined.index)
    for name, P in combined.items():
        terms = pd.Series([name]).str.extractall(r"([-+]?[\d.]+)([A-Za-z]+)").to_numpy()
        assert pytest.approx(sum(float(factor) * cases[case] for factor, case in terms)) == P


def test_dead_cases_add_and_wind_cases_take_turns():
    loads = service(Dead=100, SDL=10, Facade=1, Wx=5, Wy=7)
    with pytest.raises(InputError, match="what kind of service load 'Facade'"):
        combine_loads(loads, "ACI 318-14")
    combined = combine_loads(loads, "ACI 318-14", kinds={"Facade": "D"}).set_index("name").P
    assert combined[["0.9D+1.0Wx", "0.9D-1.0Wy"]].tolist() == pytest.approx([104.9, 92.9])


def test_own_combinations():
    loads = service(G=100, Q=50)
    assert combine_loads(loads, {"6.10": {"G": 1.35, "Q": 1.5}}).P.tolist() == [210]
    with pytest.warns(ColsurfWarning, match="no combination uses Q"):
        combine_loads(loads, {"a": {"G": 1}})
    with pytest.raises(InputError, match="unknown case in combination 'a'"):
        combine_loads(loads, {"a": {"G": 1, "X": 1}})
    with pytest.raises(InputError, match="appears twice"):
        combine_loads(pd.concat([loads, loads]), {"a": {"G": 1, "Q": 1}})

    class Bare(colsurf.Code):
        name, rules = "ours", None

    with pytest.raises(InputError, match="give your own"):
        combine_loads(service(D=1), Bare())


def test_each_variable_case_may_be_absent():
    combined = combine_loads(service(D=1000, L1=100, L2=10, W=1), "ACI 318-19")
    assert {1201, 1211, 1301, 1311, 1216, 1360, 1376} <= set(combined.P.round(9))


def test_seismic_options():
    loads = service(D=1000, Ex=100, Ey=10)
    P = combine_loads(loads, "ACI 318-19", sds=1.0, rho=1.3, orthogonal=True).set_index("name").P
    assert P[["1.4D+1.3Ex-0.39Ey", "0.7D-1.3Ey+0.39Ex"]].tolist() == pytest.approx([1526.1, 726])
    assert P.index.str.contains("E").sum() == 16
    assert combine_loads(loads, "ACI 318-19", omega0=3).P.min() == pytest.approx(600)
    for options, message in (({"rho": 1.3, "omega0": 2}, "not both"), ({"sds": 100}, "from 0 to 4")):
        with pytest.raises(InputError, match=message):
            combine_loads(loads, "ACI 318-19", **options)
    with pytest.raises(InputError, match="used exactly as written"):
        combine_loads(loads, {"a": {"D": 1, "Ex": 1, "Ey": 1}}, sds=1)


def test_a_missing_case_is_a_doubt():
    loads = pd.concat([service(D=1, L=1).assign(member="C1"), service(d=1).assign(member="C2")])
    with pytest.warns(ColsurfWarning, match=r"no row for L \(member C2\)"):
        combine_loads(loads, "ACI 318-19")
