"""What a member's check doubts, and what it rests on."""

import numpy as np
import pandas as pd
import pytest

import colsurf
from colsurf.codes.aci.slenderness import ACIMagnifier
from colsurf.loads.guesses import Guess
from colsurf.member.member import Options, subject_of
from tests.helpers.code_names import AASHTO, ACI, AS, EC2
from tests.helpers.member_checks import ENCASED, NO_SWAY, SWAY, SWAYING
from tests.helpers.small_sections import checked, doubts, ell, kinds, member, one, square

pytestmark = pytest.mark.unit

TWO_PARTS = {
    "parts": [{"rectangle": [600, 200], "offset": [0, 300]}, {"rectangle": [600, 300], "offset": [0, -300]}]
}
WALLS = colsurf.Section(
    TWO_PARTS, [(x, y, 1000) for x in (-200, 200) for y in (-300, 300)], units="SI", code=ACI, fc=35, fy=420
)
BRACED = "[sway] Q is over 0.05, but the member is checked as braced; add braced=False (--sway)"


@pytest.mark.parametrize(
    ("held", "columns", "expected"),
    [
        (
            {"length": (799, 3000)},
            {},
            ("[size] a length of 799 is less than twice the section's thickness; give it in mm"),
        ),
        ({"length": 801}, {}, None),
        ({}, {"Q": 0.051}, BRACED),
        ({}, {"Q": 0.05}, None),
        ({}, {"Stability index": 0.051}, BRACED),
        ({}, {"ΣPu": 5100, "sum_Pc": 100_000}, BRACED.replace("Q", "sum_P/sum_Pc")),
        ({}, {"sum_P": 5000, "sum_Pc": 100_000}, None),
        ({}, {"sum_Pc": 100_000}, None),
        (
            {},
            {"sum_P_ratio": 9, "sum_Pc_ratio": 9},
            "[sway] the storey's data had no effect, because the member is checked as braced; add "
            "braced=False (--sway), or remove the storey's data",
        ),
        (
            SWAY,
            {"Q": 0.1, "sum_Pc": 9000},
            "[left out] the storey's buckling load is not used, because the storey's axial load is not "
            "given; add sum_P, or remove sum_Pc",
        ),
        (
            {},
            {"Length (m)": 7, "K": 1, "kind": 1},
            "[left out] the loads' column Length (m), K is not used, because a member's length and "
            "restraint are not read from the loads; give them with the member or in an assignment, and "
            "remove the column",
        ),
        ({"k": 1.2, "braced": (False, True)}, {"Q": 0.1}, None),
        ({"k": 1.2, "braced": (False, True)}, {"Q_x": 0.1, "Q_y": 0.06}, BRACED),
        ({"k": 1.2, "braced": (False, True)}, {"Q_x": 0.1, "Q_y": 0.04}, None),
        (
            SWAY,
            {"sum_P": 899, "sum_Pc": 9000},
            (
                "[sway] sum_P is less than this member's own load; give the sum for the whole storey, in "
                "the same unit as the loads"
            ),
        ),
        (SWAY, {"sum_P": 899.5, "sum_Pc": 449_750}, None),
        (
            SWAY,
            {"sum_P": 900, "sum_Pc": 450_001},
            ("[sway] sum_Pc is over 500 times sum_P; give both in the same unit as the loads"),
        ),
        (SWAY, {"sum_P": 900, "sum_Pc_ratio": 9}, None),
        (
            SWAY,
            {"Q": 0.1, "My_top": 5, "My_bottom": 5},
            (
                "[sway] the sway part of the moments is not given, so the whole of each moment is "
                "magnified; give service loads, or a column such as Mx_top_sway for every moment"
            ),
        ),
        (
            SWAY | {"section": square(EC2)},
            {"Q": 0.1},
            (
                "[left out] this code's method uses the member's effective length, so the storey's data had "
                "no effect; make sure that k allows for the storey's stability, and remove the storey's data"
            ),
        ),
        (SWAY | {"section": square(EC2)}, {"My_top": 5, "My_bottom": 5}, None),
        ({"section": square(EC2)}, {"Q": 0.01}, None),
        (
            {},
            {"Q": "x"},
            (
                "[left out] the loads' column Q contains words or negative numbers, and is not used; "
                "correct it, or rename it if it is not the storey's data"
            ),
        ),
        (
            {},
            {"Qx": -3},
            "[left out] the loads' column Q_x contains words or negative numbers, and is not used; correct "
            "it, or rename it if it is not the storey's data",
        ),
        (
            {},
            {"Mx_top_long_term": 5},
            (
                "[left out] Mx_top_long_term is not used, because that part is not given for each of "
                "Mx_top, Mx_bottom; give that part for every moment, or remove the column"
            ),
        ),
        (
            {},
            {"Mx_bottom_sustained": 5},
            (
                "[left out] Mx_bottom_sustained is not used, because that part is not given for each of "
                "Mx_top, Mx_bottom; give that part for every moment, or remove the column"
            ),
        ),
        ({}, {"Mx_top_sustained": 5, "Mx_bottom_sustained": 5}, None),
        (
            {"section": WALLS, "length": (1300, 1000)},
            {},
            (
                "[stability] the section's 2 separate parts are checked as one member, but by itself one of "
                "them has kl/r = 23; check each part as a member too, under its own part of the load"
            ),
        ),
        ({"section": WALLS, "length": 2500, "k": 0.5}, {}, None),
        ({"section": WALLS, "length": 2500, "k_braced": 0.5} | SWAY, {"Q": 0}, None),
    ],
)
def test_doubts(held, columns, expected):
    found = checked(member(**{"length": 3000} | held), one(900, 50, -50, **NO_SWAY, **columns), 0.6)
    assert doubts(found) == ([expected] if expected else [])


def test_a_methods_own_doubt_is_warned_of_once():
    held = member(4000, ell(EC2), options={"method": "curvature"})
    with pytest.warns(colsurf.ColsurfWarning, match="symmetrical sections only") as warned:
        assert kinds(held.check(one(900, 50, 50))) == ["method"]
    assert len(warned) == 1


def test_an_assumed_sustained_ratio():
    loads = pd.DataFrame({"name": list("abc"), "P": [300, 700, 9000], "Mx_top": 40, "Mx_bottom": 40})
    true = checked(member(6000), loads, 1).ratio[1]
    assert doubts(checked(member(6000), loads)) == [
        "[sustained] 60% of each axial load is assumed to be sustained, and not 100%; if it is read the "
        f"other way, b fails with a ratio of {true:.3f}; give the sustained load ratio with sustained= "
        "(--sustained), or give sustained= to combine_loads"
    ]
    assert (
        doubts(checked(member(6000), loads.assign(sustained=0.6)))
        == doubts(checked(member(6000), loads, 0.6))
        == []
    )


def test_one_sustained_ratio_in_place_of_the_loads_own():
    loads = one(700, 40, 40, name="U", sustained=1)
    true = checked(member(6000), loads).ratio.item()
    taken = (
        "[sustained] sustained = 0.25 is used for the whole of each axial load, in place of the loads' own "
        "sustained load ratios; if it is read the other way,"
    )
    assert doubts(checked(member(6000), loads, 0.25)) == [
        f"{taken} U fails with a ratio of {true:.3f}; remove either that argument or the loads' column "
        "`sustained`"
    ]
    for column in (0.6, "x"):
        assert doubts(checked(member(6000), loads.assign(sustained=column), 0.25)) == []
    assert kinds(checked(member(6000), loads.assign(P_long_term=np.nan), 0.25)) == ["sustained"]

    loads = loads.assign(sustained=0.6, P=720)
    loads.attrs["combined"] = True
    true = checked(member(6000), loads[["P", "Mx_top", "Mx_bottom"]], 0.7).ratio.item()
    assert doubts(checked(member(6000), loads, 0.25)) == [
        f"{taken} U fails with a ratio of {true:.3f}; all dead load is sustained, so give the fraction of "
        "each other case instead, as in --sustained L=0.25"
    ]


def test_the_loads_own_sustained_moments_are_tried_too():
    loads = one(1000, 95, 95, sustained=0, Mx_top_sustained=95, Mx_bottom_sustained=95)
    held = member(8000, square(AASHTO))
    assert (checked(held, loads).ok.item(), kinds(checked(held, loads, 0))) == (False, ["sustained"])


def test_other_readings_turn_the_parts_too():
    held = member(3000, k=1.2, braced=(False, True))
    loads = pd.DataFrame(
        {
            "name": "U",
            "station": [1, 0],
            "P": 900,
            "Mx": 0,
            "My": [190, -190],
            "Mx_sway": 0,
            "My_sway": [150, -150],
        }
    )
    turned = loads.rename(
        columns=lambda name: name.replace("Mx", "Mz").replace("My", "Mx").replace("Mz", "My")
    )
    true = checked(held, turned, 0.5, storey={"Q": 0.25}).ratio.item()
    loads.attrs["guesses"] = [Guess("orientation", "x is a guess", "say")]
    assert doubts(checked(held, loads, 0.5, storey={"Q": 0.25})) == [
        f"[orientation] x is a guess; if it is read the other way, U fails with a ratio of {true:.3f}; say"
    ]
    wide = one(900, 10, 10)
    wide.attrs = loads.attrs
    assert doubts(checked(member(), wide, 0.5)) == []


def test_the_basis():
    def basis(held, loads, *arguments):
        return checked(held, loads, *arguments).attrs["slenderness"]

    loads = one(500, 50, 50)
    summary, options = basis(member(), loads, 0.7)
    assert summary == "length 5,000 mm, k 1, braced"
    assert options.startswith(
        "sustained load ratio 0.7, EI = b: 0.2 Ec Ig + Es Ise, r of the gross section, "
    )
    assert options.endswith("sustained shear = 0.0, negligible moments are taken as single curvature")
    assert basis(member(), loads)[1].startswith("sustained load ratio 0.6 (assumed), ")
    assert basis(member(), loads.assign(sustained=1))[1].startswith("sustained load ratio from the loads, ")
    assert basis(member(section=square(EC2)), loads)[1].startswith("method = auto, imperfection = theta, ")
    assert basis(member(section=square(AS)), loads)[2] == member(section=square(AS)).method.unconfirmed
    assert basis(member(3000, ell()), pd.DataFrame({"P": [500], "Mx": 0, "My": 0}))[2:] == [
        "slenderness is computed about the principal axes, -22.0 degrees anticlockwise from x and y",
        "there are no end moments, so each load's moments are assumed to act along the whole member",
    ]


def test_a_method_of_ones_own_has_no_digest():
    class Own(ACIMagnifier):
        pass

    held = member()
    assert subject_of(held, Options()).digest()
    held.method = Own(2019)
    assert subject_of(held, Options()).digest() is None


def ratio_with(section=None, **storey):
    return checked(member(3000, section, **SWAY), SWAYING, storey=storey).ratio.item()


@pytest.mark.parametrize("column", ["Q", "q", "Q_x"])
def test_a_column_goes_before_the_argument(column):
    held = member(3000, **SWAY)
    found = checked(held, SWAYING.assign(**{column: 0}), storey={"Q": 0.25})
    assert found.ok.item()
    assert doubts(found) == [
        "[sway] the loads' own Q is used, in place of the storey's data that you gave; if it is read the "
        f"other way, U fails with a ratio of {ratio_with(Q=0.25):.3f}; remove one of the two"
    ]
    assert doubts(checked(held, SWAYING.assign(**{column: 0}), storey={"Q": 0.01})) == []


@pytest.mark.parametrize("others", [{"Q": 0.25}, {"sum_P_ratio": 20, "sum_Pc_ratio": 8}])
def test_the_sums_go_before_other_ways(others):
    sums = {"sum_P": 9000, "sum_Pc": 900_000}
    found = checked(member(3000, **SWAY), SWAYING.assign(**others), storey=sums)
    assert found.ratio.item() == ratio_with(**sums)
    assert doubts(found) == [
        f"[sway] the storey's sum_P and sum_Pc are used, and not its {' and '.join(others)}; if it is read "
        f"the other way, U fails with a ratio of {ratio_with(**others):.3f}; give only the data that should "
        "be used"
    ]


@pytest.mark.parametrize("code", [AS, AASHTO])
def test_a_code_with_no_Q_method_passes_over_Q(code):
    sums = {"sum_P": 9000, "sum_Pc": 900_000}
    assert doubts(checked(member(3000, square(code), **SWAY), SWAYING, storey=sums | {"Q": 0.3})) == []


def test_a_case_of_no_known_kind_is_a_doubt_in_sway():
    cases = pd.DataFrame({"name": ["D", "Lat"], "P": [600, 0], "Mx": [10, 50], "My": 0})
    loads = colsurf.combine_loads(cases, {"U": {"D": 1.2, "Lat": 1}}, sustained={})
    assert doubts(checked(member(3000), loads)) == []
    assert doubts(checked(member(3000, **SWAY), loads, storey={"Q": 0.1})) == [
        "[sway] the kind of Lat is not known, so it is assumed to cause sway, and to be sustained; give its "
        'kind with kinds={"Lat": ...} (--kind "Lat=...")'
    ]


def test_results_that_lack_a_load_in_the_span():
    loads = pd.DataFrame({"name": "U", "station": range(3), "P": 900, "Mx": [20, 250, -20], "My": 0})
    assert kinds(checked(member(3000), checked(member(3000), loads, 0.6), 0.6)) == ["left out"]
    assert kinds(checked(member(3000), checked(member(3000), loads[::2], 0.6), 0.6)) == []


def test_live_load_that_is_taken_as_not_sustained():
    cases = pd.DataFrame({"name": ["D", "L", "W"], "P": [100, 500, 100], "Mx": 13, "My": 0})

    def found(*arguments, **sustained):
        loads = colsurf.combine_loads(cases, {"U": {"D": 1, "L": 1, "W": 1}}, sustained=sustained)
        return checked(member(6000), loads, *arguments)

    assert doubts(found()) == [
        "[sustained] it is assumed that none of L is sustained; if it is read the other way, U fails with a "
        f"ratio of {found(L=1).ratio.item():.3f}; give its sustained fraction, even if it is 0, as in "
        "--sustained L=0.25"
    ]
    assert doubts(found(L=0)) == doubts(found(0.1)) == []


def test_a_guess_about_an_envelope_is_tried_on_a_member():
    loads = pd.DataFrame({"case": "U", "step": ["Max", "Min"], "P": [2600, 900], "Mx": [10, -190], "My": 0})
    loads.attrs["guesses"] = [Guess("envelope", "a", "b")]
    assert kinds(checked(member(2000), loads, 0.5)) == ["envelope"]


def test_a_sway_part_of_P_is_doubted_only_where_it_is_needed_and_not_given():
    held = member(3000, ENCASED, k=1, braced=False)
    loads = one(6000, 0, 0, **NO_SWAY)
    assert doubts(checked(held, loads.assign(P_sway=0), storey={"Q": 0.17})) == []


def test_half_of_a_pair_of_parts_or_of_a_storeys_data():
    loads = pd.DataFrame({"P": [900], "Mx": 50, "My": 5, "My_sustained": 1})
    assert kinds(checked(member(3000), loads, 0.5)) == ["left out"]
    held = member(3000, **SWAY)
    assert kinds(checked(held, SWAYING, storey={"Q": 0, "sum_Pc_ratio": 9})) == ["left out"]
    assert kinds(checked(held, SWAYING, storey={"sum_P_ratio": 9, "sum_Pc_ratio": 9})) == []


def test_the_load_that_lacks_its_storeys_data_is_named():
    loads = pd.concat([SWAYING.assign(name=name, Q=Q) for name, Q in zip("abc", (0, 0, np.nan), strict=True)])
    with pytest.raises(colsurf.InputError, match=r"^c: Q must be given"):
        member(3000, **SWAY).check(loads)
