"""Service loads to combinations, with their parts and their storey's data."""

import numpy as np
import pandas as pd
import pytest

import colsurf
from colsurf.doubts import Doubt
from colsurf.errors import quietly
from colsurf.loads.guesses import Guess
from colsurf.loads.source import SetAside
from tests.helpers.code_names import ACI, EC2
from tests.helpers.small_sections import doubts, kinds, refused, square

pytestmark = pytest.mark.unit

GRAVITY = [("D", 100, 10, 1), ("L", 50, 6, 2)]
WIND = [*GRAVITY, ("W", 20, 40, -8)]
OWN = {"U": {"D": 1.2, "L": 1.5, "W": -2}}


def cases(rows, **columns):
    return pd.DataFrame(rows, columns=["name", "P", "Mx", "My"]).assign(**columns)


def named(*names):
    return cases([(name, 1, 0, 0) for name in names])


def combine(loads, by=ACI, **options):
    with quietly() as said:
        combined = colsurf.combine_loads(loads, by, **options)
    assert said == [each for each in combined.attrs["doubts"] if each not in loads.attrs.get("doubts", [])]
    return combined


def factors(loads, by=ACI, **options):
    return combine(loads, by, **options).attrs["service"].factors


def test_a_codes_combinations():
    combined = combine(cases(GRAVITY), square())
    assert combined.to_numpy().tolist() == [
        ["1.4D", 140, 14, 1.4],
        ["1.2D+1.6L", 200, pytest.approx(21.6), pytest.approx(4.4)],
        ["1.2D", 120, 12, 1.2],
        ["1.2D+1.0L", 170, 18, 3.2],
        ["0.9D", 90, 9, 0.9],
    ]
    made_from = combined.attrs.pop("service")
    assert combined.attrs == {"doubts": [], "guesses": [], "combined": True}
    assert (str(made_from), made_from.kinds, made_from.sustained) == (
        "ACI 318, Table 5.3.1",
        {"D": "D", "L": "L"},
        {},
    )
    assert made_from.cases.P.tolist() == [100, 50]


def test_every_part_by_hand():
    combined = combine(cases(WIND), OWN, sustained={"L": 0.4})
    assert combined.iloc[0].to_dict() == pytest.approx(
        {"name": "U", "P": 155, "Mx": -59, "My": 20.2, "sustained": 150 / 155, "Mx_sway": -80, "My_sway": 16}
        | {"Mx_sustained": 15.6, "My_sustained": 2.4, "Mx_long_term": 12.4, "My_long_term": 1.8}
        | {"P_sway": -40, "P_long_term": 120, "P_dead": 100, "P_live": 50}
    )
    made_from = combined.attrs["service"]
    assert (made_from.sustained, made_from.lateral) == ({"D": 1, "L": 0.4, "W": 0}, ["W"])
    assert str(made_from) == "the user's own table"
    assert combine(cases(WIND), {"U": {"D": 1, "W": -2}}, sustained={}).sustained.item() == 1
    assert combine(cases(WIND), {"U": {"D": 1, "W": -6}}, sustained={}).sustained.item() == 0


def test_a_case_of_no_known_kind_is_dead_load_and_a_roofs_is_live():
    row = combine(named("Facade", "Lr"), {"U": {"Facade": 2, "Lr": 3}}, sustained={}).iloc[0]
    assert (row.sustained, row.P_dead, row.P_live) == (0.4, 1, 1)


def test_a_case_of_no_known_kind_causes_sway():
    loads = cases([*GRAVITY, ("Lat", 20, 40, -8)])
    own = {"U": {"D": 1, "L": 1, "Lat": 1.5}}
    combined = combine(loads, own, sustained={})
    assert (combined.Mx_sway.item(), combined.attrs["service"].assumed_lateral) == (60, ["Lat"])
    assert combine(loads, own).attrs["service"].assumed_lateral == []
    assert (
        combine(loads.assign(Mx_sway=0, My_sway=0), own, sustained={}).attrs["service"].assumed_lateral == []
    )


@pytest.mark.parametrize("column", [{"sustained": None}, {"P_sway": 0}, {"Mx_sway": 0, "My_sway": 0}])
def test_a_column_that_says_nothing_of_creep_does_not_settle_it(column):
    assert "sustained" not in combine(cases(GRAVITY, **column))


def test_sustained_fractions_by_case_by_kind_and_by_column():
    loads = named("Dead", "Live 1", "Live 2", "Snow").assign(Sustained=[None, 0.1, 0.2, 0.3])

    def fractions(**given):
        return list(combine(loads, **given).attrs["service"].sustained.values())

    assert fractions() == [1, 0.1, 0.2, 0.3]
    assert fractions(sustained={"l": 0, "LIVE 2": 1, "W": 0.5}) == [1, 0, 1, 0.3]
    for name, value in (("l", 1.5), ("l", -0.1)):
        with refused(f"sustained must give fractions from 0 to 1 for cases or kinds; got {name} = {value}"):
            combine(loads, sustained={name: value})
    with pytest.raises(
        colsurf.InputError, match=r"^unknown case or kind in sustained: 'zzz'. Choose from: Dead, "
    ):
        combine(loads, sustained={"zzz": 1})
    assert doubts(combine(loads, sustained={"L": 0.1, "S": 1})) == [
        "[sustained] the sustained fraction that you gave for Live 2 is used, but the table gives a greater "
        "one; remove one of the two"
    ]
    with refused("the sustained part of L must be a number, got 'x'"):
        combine(loads, sustained={"L": "x"})
    for value in (-0.1, 1.5):
        with refused("the column `sustained` must give the fraction of each case, from 0 to 1"):
            combine(loads.assign(Sustained=value))
    assert combine(loads.assign(Sustained=[1, 0, 0, 0])).sustained[0] == 1


def test_each_member_has_its_own_sustained_fractions():
    loads = pd.concat([cases(GRAVITY, member=name, sustained=[1, L]) for name, L in (("A", 0), ("B", 0.5))])
    combined = combine(loads, {"U": {"D": 1, "L": 2}})
    assert combined[["member", "sustained"]].to_numpy().tolist() == [["A", 0.5], ["B", 0.75]]
    assert combined.attrs["service"].sustained == {"D": 1, "L": 0.5}


def test_the_tables_own_sway_parts_are_combined():
    row = combine(cases(WIND, Mx_sway=[5, 0, 30], My_sway=1), OWN).iloc[0]
    assert (row.Mx_sway, row.My_sway, row.P_sway) == pytest.approx((-54, 0.7, -40))
    row = combine(cases(WIND, P_sway=[0, 0, 10]), OWN).iloc[0]
    assert (row.Mx_sway, row.My_sway, row.P_sway) == (-80, 16, -20)
    with refused("L has no sway part; write 0 where there is none"):
        combine(cases(WIND, Mx_sway=0, My_sway=[5, None, 30]), OWN)
    combined = combine(cases(WIND, P_dead=1, P_sway=0, Mx_sway=7), OWN)
    assert combined.Mx_sway.item() == -80
    assert doubts(combined) == [
        "[left out] P_dead, Mx_sway of the service loads is not used, because that part is found from the "
        "kind of each case; remove the column. A sway part is used only if both Mx and My have one"
    ]


ONE_VALUE = "the one value that the table gives, with no load factor"
SUMMED = (
    "the factored sum of its gravity cases' values, or the value given for the whole storey if that is "
    "greater"
)


@pytest.mark.parametrize(
    ("column", "cells", "expected", "how"),
    [
        ("Q", [0.1, 0.1, 0.1], [0.1, 0.1], ONE_VALUE),
        ("Q_x", [None, None, 0.1], [0.1, 0.1], ONE_VALUE),
        ("Q", [0.06, 0.04, 0], [0.132, 0.03], SUMMED),
        ("Q", [0.06, 0.06, None], [0.162, 0.03], SUMMED),
        ("Q", [".06", "", ".05"], [0.072, 0.06], SUMMED),
        ("Q", [0.06, 0, 0.05], [0.072, 0.05], SUMMED),
        ("Q", [None, 0.25, None], [0.375, 0.25], SUMMED),
        ("sum_P", [1000, 400, 0], [1800, 500], SUMMED),
        ("sum_Pc", [0, 9000, 8000], [8000, 8000], "the worst value that any case gives"),
        ("sum_P_ratio", [1, 12, None], [12, 12], "the worst value that any case gives"),
    ],
)
def test_a_storeys_data(column, cells, expected, how):
    loads = pd.concat([cases(WIND, member=name, **{column: cells}) for name in "AB"])
    combined = combine(loads, OWN | {"V": {"D": -0.5, "W": 1}})
    assert combined[column].tolist() == pytest.approx(expected * 2)
    assert [(each.kind, each) for each in combined.attrs["notes"]] == [
        ("reading", f"{column} of each combination is {how}")
    ]


def test_a_column_of_words_is_no_storeys_data():
    combined = combine(cases(WIND, Q="~0.25", sum_P=5), OWN)
    assert (list(combined), kinds(combined)) == (["name", "P", "Mx", "My", "sum_P"], ["left out"])


def test_an_envelope_and_a_spectrum_are_checked_at_their_corners():
    rows = [("D", 100, 10, 0), ("L Max", 50, 4, 2), ("L Min", 10, -2, 6), ("EQ Max", 20, -40, 8)]
    loads = cases(rows, step=["", "Max", "Min", "MAX"])
    found = combine(loads, {"U": {"D": 1, "L Max": 2, "EQ": -1}, "V": {"D": 1}}).set_index("name")
    assert len(found) == 9
    assert found.loc["U (P max, Mx min, My max)"].tolist() == [220, -34, 20]
    assert found.loc["U (P min, Mx max, My min)"].tolist() == [100, 58, -4]
    assert found.attrs["service"].kinds == {"D": "D", "L": "L", "EQ": "E"}
    assert combine(loads[:3], {"U": {"L": 1}}).P.tolist() == [50] * 4 + [10] * 4


@pytest.mark.parametrize(("name", "step"), [("RS", ""), ("x(RS)", ""), ("odd", "max")])
def test_a_spectrum_has_no_sign(name, step):
    loads = cases([("D", 100, 0, 0), (name, -20, 0, 0)], step=["", step])
    assert [each for each in factors(loads) if "E" in each] == ["1.2D+1.0E", "0.9D+1.0E"]
    assert set(combine(loads, {"U": {"D": 1, name: 1}}).P) == {80, 120}


def test_a_spectrum_that_is_given_a_kind_keeps_it():
    loads = cases([("D", 100, 0, 0), ("x(RS)", -20, 0, 0)])
    assert set(combine(loads, {"U": {"D": 1, "W": 1}}, kinds={"x(RS)": "W"}).P) == {80, 120}


def test_corners_are_those_of_the_programs_own_axes():
    loads = cases([("RS", 0, 10 / 2**0.5, 10 / 2**0.5)])
    loads.attrs = {"turn": 45.0}
    combined = combine(loads, {"U": {"RS": 1}})
    assert (combined.Mx.tolist(), combined.attrs["service"].turn) == (pytest.approx(combined.My.tolist()), 45)
    assert np.hypot(combined.Mx, combined.My).tolist() == pytest.approx([10] * 8)


def test_what_the_user_calls_a_case():
    loads = named("Dead", "Gust 1", "Gust 2", "Live").assign(case=["Dead", "Gust", "Gust", "Live"])
    told = {"gust": "w", "Gust 2": "E", "Live Max": "S"}
    assert combine(loads, kinds=told).attrs["service"].kinds == {
        "Dead": "D",
        "Gust 1": "W",
        "Gust 2": "E",
        "Live": "S",
    }
    assert combine(named("D", "P Max"), kinds={"P Max": "L"}).attrs["doubts"] == []
    assert list(factors(named("D", "ULS[1]"), kinds={"uls[?]": "Combination"})) == ["1.4D", "1.2D", "0.9D"]
    with pytest.raises(colsurf.InputError, match=r"^unknown kind of load 'zzz'.*RS, combination$"):
        combine(named("D"), kinds={"D": "zzz"})


def test_rows_that_were_set_aside(tmp_path):
    rows = "".join(
        f"L1,{member},{case},0,{P},0,0\n"
        for member in ("C1", "C2")
        for case, P in (("Dead", -100), ("Services", -10), ("DCon1 Max", -900), ("DCon2", -900))
    )
    text = f"Story,Column,Load Case/Combo,Station,P,M2,M3\n,,,m,kN,kN-m,kN-m\n{rows}"
    (tmp_path / "l.csv").write_text(text)
    loads = colsurf.read_loads(tmp_path / "l.csv", "SI", service=True)
    assert (len(loads), len(loads.attrs["doubts"])) == (2, 1)

    combined = combine(loads[loads.member == "C2"], kinds={"services": "D"})
    assert (combined.P[0], set(combined.member), "set_aside" in combined.attrs) == (154, {"C2"}, False)
    assert doubts(combined) == [
        "[left out] the rows of DCon1, DCon2 are left out, as they are "
        "not named like load cases; give each load "
        "case its kind, and call the rest combinations, with kinds= "
        '(--kind NAME=D, --kind "NAME*=combination")'
    ]
    combined = combine(
        loads, {"U": {"Dead": 1, "Services": 2}}, kinds={"*s": "combination", "DC*": "combination"}
    )
    assert (combined.P.tolist(), doubts(combined)) == ([120, 120], [])


def test_settled_doubts_go_and_others_stay():
    loads = cases(GRAVITY, station="0", label="C7", note="x")
    kept = Doubt("units", "a", "b")
    guess = Guess("signs", "c", "d")
    loads.attrs = {
        "doubts": [kept, Doubt("unfactored", "e", "f"), Doubt("envelope", "g", "h")],
        "guesses": [guess, Guess("envelope", "i", "j")],
        "notes": ["k"],
    }
    combined = combine(loads)
    assert [combined.attrs[name] for name in ("doubts", "guesses", "notes")] == [[kept], [guess], ["k"]]
    assert list(combined) == ["name", "P", "Mx", "My", "station", "label"]


@pytest.mark.parametrize(
    ("loads", "options", "doubt"),
    [
        (
            named("D"),
            {"kinds": {"x": "L"}},
            ("a kind is given for 'x', which is not among the cases D; correct its name, or remove it"),
        ),
        (
            named("D"),
            {"rho": 1.3},
            "the seismic options had no effect, because there is no earthquake case; name an earthquake "
            "case, or remove those options",
        ),
        (
            named("L"),
            {},
            "the service loads have no dead load; add a dead load case, with zeros if there is none",
        ),
        (
            named("D", "L"),
            {"by": {"U": {"D": 1}}},
            "no combination uses L; add a combination, or remove those rows",
        ),
        (
            named("D", "L", "D", "D").assign(member=list("AABC")),
            {},
            (
                "there is no row for L (member B), so it is taken as zero (2 such rows are missing in all); "
                "correct the names, or add rows of zeros"
            ),
        ),
        (
            named("D", *(f"S{k}" for k in range(7))),
            {},
            (
                "the 7 cases of kind S are tried only all present and all absent; merge them into 6 cases "
                "or fewer, or give your own combinations"
            ),
        ),
    ],
)
def test_what_is_left_out(loads, options, doubt):
    assert doubts(combine(loads, **options)) == [f"[left out] {doubt}"]


def test_the_use_of_the_floors():
    (doubt,) = doubts(combine(named("D", "L", "W"), EC2))
    assert doubt.startswith(
        "[use] it is assumed that the floors are not used for storage; give the floors' category of use (A, "
        "B, "
    )
    assert doubt.endswith(' with options={"use": ...} (--combine use=...)')
    for loads, options in (
        (named("D", "L"), {}),
        (named("D", "W"), {}),
        (named("D", "L", "W"), {"use": "B"}),
    ):
        assert doubts(combine(loads, EC2, options=options)) == []


def test_variable_cases_come_and_go():
    assert [name for name in factors(named("D1", "D2", "L1", "L2")) if "1.6" in name] == [
        "1.2D+1.6L",
        "1.2D+1.6L1",
        "1.2D+1.6L2",
    ]
    assert factors(named("D", "L", "L2"))["1.2D+1.6L'"] == {"D": 1.2, "L": 1.6}
    six, seven = (combine(named("D", *(f"L{k}" for k in range(n)))) for n in (6, 7))
    assert (six.name.str.contains("1.6").sum(), seven.name.str.contains("1.6").sum(), doubts(six)) == (
        63,
        1,
        [],
    )
    assert [name for name in factors(named("D", "Wx", "Wy")) if name.startswith("0.9")] == [
        "0.9D+1.0Wx",
        "0.9D-1.0Wx",
        "0.9D+1.0Wy",
        "0.9D-1.0Wy",
        "0.9D",
    ]
    assert list(factors(named("L"))) == ["1.6L", "1.0L"]


def test_earthquakes():
    def uplift(*names, **options):
        return [name for name in factors(named("D", *names), **options) if name.startswith("0.")]

    assert uplift("E", sds=1.11111, rho=1.3) == ["0.9D", "0.6778D+1.3E", "0.6778D-1.3E"]
    assert uplift("E", omega0=2.5) == ["0.9D", "0.9D+2.5E", "0.9D-2.5E"]
    assert uplift("L", sds=1) == ["0.9D"]
    assert uplift("E1", "E2", orthogonal=True)[1:6] == [
        "0.9D+1.0E1+0.3E2",
        "0.9D+1.0E1-0.3E2",
        "0.9D-1.0E1+0.3E2",
        "0.9D-1.0E1-0.3E2",
        "0.9D+1.0E2+0.3E1",
    ]
    assert len(uplift("Ex1", "Ex2", "Ey", "W", orthogonal=True)) == 3 + 16
    assert (
        doubts(combine(named("D", "E"), sds=0, rho=1))
        == doubts(combine(named("D", "E"), sds=4, omega0=4))
        == []
    )


def test_extreme_events():
    combined = combine(pd.concat([named("D", "E").assign(member=each) for each in "AB"]), "AASHTO LRFD 9")
    assert combined.extreme_event.tolist() == combined.name.str.contains("E").tolist()
    marked = combine(
        named("D", "x").assign(extreme_event=["", "yes"]), {"U": {"D": 1}, "V": {"D": 1, "x": 1}}
    )
    assert marked.extreme_event.tolist() == [False, True]
    at_one = named("D", "x", "D", "x").assign(member=list("AABB"), extreme_event=[0, 1, 0, 0])
    assert combine(at_one, {"U": {"D": 1, "x": -1}}).extreme_event.tolist() == [True, False]
    assert "BR" in combine(named("D", "BR"), "AASHTO LRFD 9").attrs["service"].kinds.values()


def test_own_combinations_name_cases_or_kinds():
    loads = named("Dead", "SDL", "Wind X", "E", "E2")
    assert factors(loads, {"U": {"d": 1.2, "sdl": 1.5, "W": 1, "E": 2}}) == {
        "U": {"Dead": 1.2, "SDL": 1.5, "Wind X": 1, "E": 2}
    }
    assert factors(named("W", "W2"), {"U": {"W": 1}}) == {"U": {"W": 1}}
    assert factors(named("D", "D2"), {"U": {"D": 1}}) == {"U": {"D": 1, "D2": 1}}


OWN_ONLY = (
    "your own combinations are used exactly as written; put the seismic factors in them, and remove any "
    "options"
)


@pytest.mark.parametrize(
    ("loads", "by", "options", "message"),
    [
        (
            named("D").drop(columns="name"),
            ACI,
            {},
            ("service loads need a column named 'name'; they have ['P', 'Mx', 'My']"),
        ),
        (
            named("D", "d"),
            ACI,
            {},
            (
                "the case 'd' appears twice in one place; give each row its own name, or "
                "tell them apart by a member, storey or station column"
            ),
        ),
        (
            named("x"),
            ACI,
            {},
            (
                "cannot tell what kind of service load 'x' is; name it one of D, L, Lr, S, R, W, E, "
                'RS, or say which with kinds={"x": ...} (--kind "x=...")'
            ),
        ),
        (named("D"), ACI, {"sds": 4.1}, "sds must be from 0 to 4, got 4.1"),
        (named("D"), ACI, {"rho": 0.9}, "rho must be from 1 to 2, got 0.9"),
        (named("D"), ACI, {"omega0": "x"}, "omega0 must be a number, got 'x'"),
        (
            named("D"),
            ACI,
            {"rho": 1, "omega0": 2},
            ("the overstrength factor takes the place of rho; give rho or omega0, not both"),
        ),
        (
            named("D", "E"),
            ACI,
            {"orthogonal": True},
            (
                "the 100/30 rule needs earthquake cases in both directions, with X or Y in each name; found "
                "only E"
            ),
        ),
        (
            named("Ex1", "Ex2"),
            ACI,
            {"orthogonal": True},
            (
                "the 100/30 rule needs earthquake cases in both directions, with X or Y in each name; found "
                "only Ex1, Ex2"
            ),
        ),
        (
            named("D"),
            "IS 456:2000",
            {"options": {"a": 1}},
            ("the combinations of IS 456:2000 have no options; remove them"),
        ),
        (named("D"), OWN, {"sds": 1}, OWN_ONLY),
        (named("D"), OWN, {"options": {"a": 1}}, OWN_ONLY),
        (named("D"), {}, {}, "there are no combinations; give at least one"),
        (
            named("D"),
            {"U": 1},
            {},
            ("combination 'U' must be a table of cases and factors, such as {D = 1.35}"),
        ),
        (
            named("D"),
            {"U": {}},
            {},
            ("combination 'U' must be a table of cases and factors, such as {D = 1.35}"),
        ),
        (named("D"), {"U": {"D": 1, "d": 2}}, {}, "combination 'U' names one case twice; keep one"),
        (named("D"), {"U": {"D": "x"}}, {}, "combination 'U', D must be a number, got 'x'"),
        (named("D"), {"U": {"x": 1}}, {}, "unknown case in combination 'U': 'x'. Choose from: D"),
        (named("Wx", "Wy"), {"U": {"W": 1}}, {}, "combination 'U': W could be Wx or Wy; name one"),
    ],
)
def test_bad_input(loads, by, options, message):
    with refused(message):
        combine(loads, by, **options)


def test_bad_arguments(monkeypatch):
    class Office(colsurf.Code):
        name = "Office"
        rules = None

    class WithRows(Office):
        def combinations(self):
            return {"U": {"D": 1.5}}

    assert factors(named("D"), WithRows()) == {"1.5D": {"D": 1.5}}
    with refused("colsurf has no load combinations for Office; give your own (--combinations)"):
        combine(named("D"), Office())
    with refused("loads must be a DataFrame, as from read_loads; got int 3"):
        colsurf.combine_loads(3, ACI)
    loads = pd.concat([named("D", "L").assign(member=each) for each in "ABC"])
    for limit, value, message in (
        ("TABLE_ROWS", 14, "15 combined loads is over the limit of 14"),
        ("TABLE_ROWS", 2, "6 places times cases is over the limit of 4"),
        ("COMBINATIONS", 4, "5 combinations is over the limit of 4"),
    ):
        with monkeypatch.context() as patch, refused(f"{message}; use fewer"):
            patch.setattr(f"colsurf.limits.{limit}", value)
            combine(loads)


def test_each_member_gives_its_storeys_data_in_its_own_way():
    cells = {"A": [0.1, 0.1, 0.1], "B": [0.06, 0.04, None], "C": [0.2, None, None]}
    loads = pd.concat([cases(WIND, member=name, Q=each) for name, each in cells.items()])
    assert combine(loads, {"U": {"D": 0.5, "W": 1}, "V": {"D": 2}}).Q.tolist() == pytest.approx(
        [0.1, 0.1, 0.03, 0.12, 0.2, 0.4]
    )


def test_a_standards_own_options_and_exclusions():
    usual, with_option = (
        factors(named("D", "L"), EC2, options=each) for each in ({}, {"expression": "6.10ab", "use": "B"})
    )
    assert "1.35D+1.5L" in usual and "1.35D+1.5L" not in with_option
    rows = factors(named("D", "L", "WS", "WL"), "AASHTO LRFD 9", kinds={"WS": "W", "WL": "WL"}).values()
    acting = {" ".join(sorted(row)) for row in rows}
    assert {"D L WL WS", "D L WL", "D L", "D WS"} <= acting and "D WL WS" not in acting


def test_the_range_of_the_overstrength_factor():
    assert "0.9D+1.0E" in factors(named("D", "E"), omega0=1)
    with refused("omega0 must be from 1 to 4, got 4.1"):
        combine(named("D", "E"), omega0=4.1)


def test_a_case_keeps_a_factor_of_its_own_beside_its_kinds():
    assert factors(named("Dead", "SDL"), {"U": {"SDL": 1.5, "D": 1.2}}) == {"U": {"SDL": 1.5, "Dead": 1.2}}
    assert factors(named("D", "P Max"), {"U": {"D": 1, "P Max": 2}}) == {"U": {"D": 1, "P Max": 2}}


def test_rows_set_aside_go_by_their_storey_and_their_family():
    aside = SetAside("Crane")
    aside.rows = named("Crane 1", "Crane 1").assign(case="Crane", member="A", storey=["L1", "L2"])
    aside.doubts = []
    loads = named("D").assign(case="D", member="A", storey="L1")
    loads.attrs["set_aside"] = aside
    combined = combine(loads, kinds={"Crane": "D"})
    assert (set(combined.storey), combined.P[0]) == ({"L1"}, 2.8)
