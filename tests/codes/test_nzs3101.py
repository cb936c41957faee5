"""NZS 3101:2006."""

from colsurf.codes.nzs3101 import strength
from tests.codes.clauses import KSI, US, everything, has, named_values, rules, same

NZS = "NZS 3101:2006"


def test_the_stress_block():
    same([strength.alpha1(fc) for fc in (40, 60, 90)], [0.85, 0.83, 0.75])
    same([strength.beta1(fc) for fc in (25, 40, 70)], [0.85, 0.77, 0.65])


def test_a_column_in_si():
    expected = {
        "Ec": 23_500, "eps_cu": 0.003, "stress": 21.25, "beta1": 0.85, "eps_ty": 0.002, "eps_tc": 0.005,
        "phi_c": 0.85, "phi_t": 0.85, "cap": 0.85, "rho_min": 0.008, "min_bars": 8,
        "spacing": 40, "spacing_per_diameter": 1.5, "cover": 25, "fy_max": 500, "fct": 3,
        "scope": [("least fc", 25, 20, "MPa"), ("greatest fc", 25, 100, "MPa")],
    }  # fmt: skip
    same(everything(NZS, fc=25), expected)
    assert named_values(NZS, probable=True) == (
        "alpha1 beta1 cap cover eps_cu fc_added fct fy_max min_bars overstrength phi rho_max rho_min "
        "spacing spacing_per_diameter"
    )


def test_a_column_in_us_units():
    found = rules(NZS, US, fc=64 / KSI)
    has(found, Ec=37_600 / KSI, stress=0.814 * 64 / KSI, fct=4.8 / KSI, fy_max=500 / KSI)
    has(found, spacing=40 / 25.4, cover=25 / 25.4)


def test_overstrength():
    has(rules(NZS, fc=25, probable=True), overstrength=1.35, stress=34, beta1=0.77, eps_ty=0.0027)
    has(rules(NZS, US, probable=True), stress=0.85 * (4 + 15 / KSI), phi_c=1, phi_t=1, cap=None)


def test_walls():
    found = rules(NZS, fc=25, wall=True)
    has(found, cap=0.3, cap_stress=25, cap_fy=25, rho_min=5 / 1600, min_bars=2, cautions=())
    has(found, spacing=25, spacing_per_diameter=1, spacing_max=450)
    found = rules(NZS, US, fc=25 / KSI, fy=400 / KSI, wall=True, thickness=5)
    has(found, rho_min=5 / 1600, spacing=25 / 25.4, spacing_max=15)


def test_a_singly_reinforced_wall_is_a_doubt_until_its_phi_is_set():
    assert [each.kind for each in rules(NZS, wall=True, has_one_layer=True).cautions] == ["kind"]
    has(rules(NZS, wall=True, has_one_layer=True, factors={"phi": 0.7}), cautions=(), phi_c=0.7)
    has(rules(NZS, has_one_layer=True), cautions=())
