"""What every code stands on: the list of codes, `Rules`, records, options and provisions."""

import dataclasses
import inspect
import json

import pytest

from colsurf import Code, Rules, get_code
from colsurf.codes import (
    BUILT_IN,
    has_own_slenderness,
    is_built_in,
    refuse_what_it_lacks,
    slenderness_of,
    source_of,
)
from colsurf.codes.interaction import Rule
from colsurf.codes.provisions import Provision, borrowed, source_of_value, symbol
from colsurf.codes.record import Recorded, record
from colsurf.codes.rules import apply, wall_spacing
from colsurf.codes.slender.method import Response
from colsurf.codes.ties import TieRules
from tests.codes.clauses import INF, US, basis, composite, has, refused, rules, same

ACI = "ACI 318-19"
LEAST = {"Ec": 25_000, "eps_cu": 0.003, "stress": 25, "beta1": 0.85, "eps_ty": 0.002, "eps_tc": 0.005}


class Plain(Code):
    name = "Plain"

    def rules(self, basis):
        return Rules(**LEAST | {"stress": basis.value("stress", 25)})


def recorded(code, *given):
    """Through JSON, as a file holds it."""
    return json.loads(json.dumps(record(code, [(each, apply(code, each)) for each in given])))


def test_codes_by_name():
    assert get_code("aci318-19") is BUILT_IN[ACI]
    own = Plain()
    assert get_code(own) is own
    assert repr(own) == "<Code Plain>"
    with pytest.raises(ValueError, match=r"^unknown code 'ACI 319'"):
        get_code("ACI 319")


def test_a_code_offers_only_what_it_has():
    assert (Plain().combinations(), Plain().loading(), Plain().slenderness(), Plain().ties(30)) == (None,) * 4
    assert get_code(ACI).combinations()["0.9D+1.0W"] == {"D": 0.9, "W": 1}
    assert get_code(ACI).loading().admits({"W"}, {"W", "L"})
    with refused(
        "Plain has no rules for slenderness here; check the section under second-order moments of your own, "
        "or give your code a `slenderness` method"
    ):
        slenderness_of(Plain())
    with pytest.raises(ValueError, match="no source for it was found"):
        slenderness_of(get_code("NZS 3101:2006"))


def test_what_a_code_lacks_is_refused_with_the_codes_that_have_it():
    with refused("regions: Plain has no rules for structural steel; use AISC 360-22, EN 1994-1-1:2004"):
        refuse_what_it_lacks(Plain(), shapes=True, strand=False)
    with refused("AISC 360-22 is for composite columns; add a region of `steel`, or use a code for concrete"):
        refuse_what_it_lacks(get_code("AISC 360-22"), shapes=False, strand=False)
    with pytest.raises(
        ValueError, match=r"^bars: Plain has no rules for strand here; use ACI 318-02, .*:2004$"
    ):
        refuse_what_it_lacks(Plain(), shapes=False, strand=True)
    for code, shapes, strand in (
        (ACI, False, True),
        ("AISC 360-22", True, False),
        ("IS 456:2000", False, False),
    ):
        assert refuse_what_it_lacks(get_code(code), shapes=shapes, strand=strand) is None


def test_what_a_section_asks_for_must_be_in_its_code():
    with refused("unknown concrete law for Plain 'parabola'. Choose from: block"):
        rules(Plain(), law="parabola")
    with refused("Plain has no probable strength; remove `probable`"):
        rules(Plain(), probable=True)
    with refused("unknown key in [factors] for Plain: 'phi'. Choose from: stress"):
        rules(Plain(), factors={"phi": 1})
    with refused("factors: gamma_c divides the strength, so it must be at least 1"):
        rules("IS 456:2000", factors={"gamma_c": 0.99})


def test_a_stress_in_percent_is_refused():
    has(rules(Plain(), factors={"stress": 45}), stress=45)
    with refused("factors: these values make the concrete's stress 1.53 times fc"):
        rules(Plain(), factors={"stress": 46})
    has(rules(ACI, probable=True, factors={"alpha1": 2}), stress=60)
    with refused("factors: these values make the concrete's stress 2.1 times fc"):
        rules(ACI, probable=True, factors={"alpha1": 2.1})


@pytest.mark.parametrize("code", BUILT_IN)
def test_lightweight_concrete_is_applied_or_doubted(code):
    given = composite() if BUILT_IN[code].is_composite else {}
    applies = code.startswith(("ACI", "SNI", "EN 1992-1-1:2004"))
    kinds = [each.kind for each in rules(code, density=2199, **given).cautions]
    assert kinds == ([] if applies else ["lightweight"])
    assert rules(code, density=2200, **given).cautions == ()


def test_that_doubt_joins_a_codes_own_and_is_recorded_once():
    given = basis(fc=65, density=1800)
    stored = get_code(recorded(get_code("AS 3600:2018"), given))
    assert [each.kind for each in apply(stored, given).cautions] == ["confinement", "lightweight"]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"service": (0,)}, "a limit on service stress must be above 0 and at most 1, got (0,)"),
        ({"service": (1.1,)}, "a limit on service stress must be above 0 and at most 1, got (1.1,)"),
        ({"cover": -1}, "cover must be a finite number of zero or more; got -1"),
        ({"cover": float("inf")}, "cover must be a finite number of zero or more; got inf"),
        ({"phi_c": 65}, "phi_c must be above 0 and at most 1; the factors give 65"),
        ({"cap": 0}, "cap must be above 0 and at most 1; the factors give 0"),
        ({"eps_cu": 3}, "eps_cu must be above 0 and at most 0.02; the factors give 3"),
        ({"rho_max": 4}, "rho_max must be above 0 and at most 0.4; the factors give 4"),
        ({"stress": 0}, "the concrete's stress must be above 0"),
        ({"overstrength": 0}, "overstrength must be above 0"),
        ({"eps_tc": 0.002}, "eps_tc must exceed eps_ty"),
        ({"eps_ud": 0.005}, "eps_ud must exceed eps_ty + 0.003"),
        ({"eps_c": 0.0031}, "eps_c must not exceed eps_cu"),
        ({"beta1": None}, "a parabola needs eps_c"),
        ({"decompression": 1.1}, "decompression must be from 0, at the bars, to 1, at the face"),
        ({"exponent": 0.9}, "the parabola's exponent must be from 1 to 4"),
        ({"exponent": 4.1}, "the parabola's exponent must be from 1 to 4"),
        ({"rho_min": 0.09}, "rho_min must not exceed rho_max"),
    ],
)
def test_rules_out_of_range(changes, message):
    with refused(message):
        Rules(**LEAST | changes)


def test_rules_at_the_ends_of_their_ranges():
    edges = {
        "stress": 0.5,
        "exponent": 4,
        "rho_min": 0.08,
        "eps_c": 0.003,
        "service": (1,),
        "overstrength": 0.5,
    }
    has(Rules(**LEAST | edges), **edges)


def test_whatever_a_code_leaves_unsaid_has_no_effect():
    """Users' codes give only some of the fields, so these defaults are released."""
    found = {name: value for name, value in vars(Rules(**LEAST)).items() if value and name not in LEAST}
    ones = (
        "narrowing overstrength concrete_factor fy_factor Es_factor phi_c phi_t cap_shape cap_bars "
        "shape_factor alpha_M plastic_share wall_stress strand_hardens short_gain min_bars eta cylinder"
    )
    assert found == dict.fromkeys(ones.split(), 1) | {"exponent": 2, "rho_max": 0.08}
    assert Response(*[None] * 5)[5:] == (1, 0, 0, None, False, None, 0, (), {})
    assert Rule("any", 0, False)[3:] == (1, INF, 1, (0, 0), INF)
    assert TieRules(abs, 16)[2:] == (INF, INF, 1, 150, None, "", 690, (25, 75), None)


def test_only_what_shapes_the_surface_is_strength():
    names = set(Rules(**LEAST).strength())
    assert {"Ec", "stress", "phi_c", "cap", "limits_tension", "counted_cover", "plastic_share"} <= names
    assert names.isdisjoint({"cover", "rho_min", "fct", "service", "scope", "cautions"})


def test_each_field_of_the_rules_is_in_one_part():
    parts = [each for each in Rules.__mro__ if each.__module__ == "colsurf.codes.rule_parts"]
    in_parts = [name for part in parts for name in inspect.get_annotations(part)]
    assert sorted(in_parts) == sorted(field.name for field in dataclasses.fields(Rules))


def test_the_rules_take_no_field_by_position():
    with pytest.raises(TypeError, match="positional"):
        Rules(30_000.0, **LEAST)


def test_a_measured_thickness_is_rounded_in_a_walls_spacing():
    same(wall_spacing(basis(US, thickness=4.0111), 3, 450), 12)
    same(wall_spacing(basis(US, thickness=4.04), 3, 450), 12.1)


@pytest.mark.parametrize("name", BUILT_IN)
def test_a_record_gives_the_same_rules_back(name):
    code = BUILT_IN[name]
    given = {"fc": 65, **(composite(core={"face_cover": 200}) if code.is_composite else {})}
    stored = get_code(recorded(code, basis(**given), basis(**given | {"fc": 25})))
    assert (stored.name, stored.is_composite, source_of(stored)) == (name, code.is_composite, code)
    for fc in (65, 25):
        ours = basis(**given | {"fc": fc})
        theirs = basis(**given | {"fc": fc})
        assert apply(stored, ours) == apply(code, theirs)
        assert ours.named == theirs.named


def test_what_a_record_holds():
    given = basis(thickness=400.0049, wall=True, density=2400, factors={"stress": 20})
    found = record(Plain(), [(given, apply(Plain(), given))])
    assert found["basis"] == {
        "fc": 30, "fy": 400, "Es": 200_000, "spiral": False, "law": None, "probable": False, "units": "SI",
        "thickness": 400, "factors": {"stress": 20}, "wall": True, "density": 2400,
    }  # fmt: skip
    assert (list(found), found["named"], found["rules"]["scope"]) == (
        ["name", "basis", "rules", "named"],
        {"stress": 20},
        [],
    )
    given = basis(**composite(area=12_345.678))
    found = record(get_code("AISC 360-22"), [(given, rules("AISC 360-22", **composite()))])
    assert (found["basis"]["composite"][3], found["rules"]["scope"][1]) == (
        12_346,
        ["least fc", 30, 21, "MPa"],
    )


def test_a_record_serves_no_other_section():
    stored = Recorded(recorded(Plain(), basis()))
    assert source_of(stored) is stored
    with refused(
        "the rules of 'Plain' were recorded for other materials, factors or thickness; "
        "pass the code object itself"
    ):
        stored.rules(basis(density=1800))
    with refused("not a code's name or a record from Section.to_dict ('name')"):
        get_code({})


def test_a_users_code_keeps_its_own_method_whatever_its_name():
    class Office(Plain):
        name = ACI

    own = Office()
    assert source_of(own) is own
    assert slenderness_of(get_code(recorded(own, basis()))) == get_code(ACI).slenderness()


def test_a_record_of_a_code_with_its_own_method():
    class Office(Plain):
        name = ACI

    codes = get_code(ACI), Plain(), Office(), get_code(recorded(Office(), basis()))
    assert list(map(has_own_slenderness, codes)) == [False, False, True, False]
    stored = get_code(record(Office(), [(basis(), apply(Office(), basis()))], own_slenderness=True))
    assert has_own_slenderness(stored) is True
    with refused(
        "this file was written under your own version of ACI 318-19, and cannot store its method for "
        "slenderness; give your code again, with section.replace(code=...)"
    ):
        slenderness_of(stored)


def test_a_method_of_ones_own_is_not_built_in():
    method = get_code(ACI).slenderness()

    class Own(type(method)):
        pass

    assert (is_built_in(method), is_built_in(Own(2019))) == (True, False)


def test_options():
    method = get_code(ACI).slenderness()
    chosen = method.choosing({"EI": "A", "sustained_shear": 0})
    assert chosen.options == {
        "EI": "a", "radius": "gross", "Cm_at_minimum": "one", "limit": "everywhere", "sustained_shear": 0,
        "negligible": "single",
    }  # fmt: skip
    for value in (-0.1, True, "1", float("inf")):
        with refused(f"the option sustained_shear must be a number of zero or more; got {value!r}"):
            method.choosing({"sustained_shear": value})
    with pytest.raises(ValueError, match=r"^unknown slenderness option 'year'.*Choose from: EI, radius"):
        method.choosing({"year": 2005})
    with refused("unknown EI 'x'. Choose from: a, b, c"):
        method.choosing({"EI": "x"})


def test_whether_a_standard_assumes_the_floors_use():
    loading = get_code("CSA A23.3-19").loading()
    found = [
        each.assumes_use for each in (loading, loading.choosing({"use": "storage"}), get_code(ACI).loading())
    ]
    assert found == [True, False, False]


def test_a_factor_is_named_to_six_decimals():
    loading = dataclasses.replace(get_code(ACI).loading(), companion_live=0.7654321)
    assert "1.2D+1.6R+0.765432L" in loading.combinations()


def test_the_spacing_of_ties_is_the_least_of_four():
    ties = TieRules(abs, 16, 48, 400, 0.5)
    cases = ((10, 10, 500), (30, 5, 500), (30, 10, 500), (30, 10, 300))
    same([ties.spacing(*each) for each in cases], [80, 120, 200, 150])


def test_where_a_value_comes_from():
    column = Provision("of columns", "1", "text", "cover cap", read_in="a book")
    wall = Provision("for walls", "2", "published", "cover", is_for_walls=True, read_in="a book")
    other = Provision("of another standard", "3", "secondary", "cover fct", is_for_walls=True)
    taken = borrowed([other, Provision("with no values", "4", "secondary")], "EN")
    assert taken == [other._replace(clause="EN, 3", is_borrowed=True)]
    provisions = [*taken, column, wall]
    assert source_of_value("cover", provisions, wall=False) == column
    assert source_of_value("cover", provisions, wall=True) == wall
    assert source_of_value("cover", [*taken, column], wall=True) == column
    assert source_of_value("cov", provisions, wall=True) is None
    assert [each.grade() for each in provisions] == [
        "secondary",
        "text of a book",
        "published; text of a book",
    ]


def test_symbols():
    names = ("eps_cu", "alpha1", "k_tc", "lambda", "C2", "alpha_M", "min_bars", "fct", "fy_max")
    assert list(map(symbol, names)) == [
        ("ε", "cu"),
        ("α", "1"),
        ("k", "tc"),
        ("λ", ""),
        ("C", "2"),
        ("α", "M"),
        ("min bars", ""),
        ("f", "ct"),
        ("f", "y,max"),
    ]
