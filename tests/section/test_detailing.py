"""Detailing limits, for columns and for walls."""

import pytest
from sections import MATERIALS

import colsurf
from colsurf import Section
from colsurf.errors import quietly
from tests.helpers.code_names import EC2


def kinds(doubts):
    return [doubt.kind for doubt in doubts]


def unmet(section):
    table = section.detailing()
    return table.rule[~table.ok].tolist()


@pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")
@pytest.mark.parametrize("code", ["ACI 318-19", "CSA A23.3-19", EC2])
def test_a_wall_has_its_own_limits(column, code):
    def wall(spacing, size, **changes):
        bars = {"pattern": "outline", "spacing": spacing, "size": size, "cover": 50}
        return column.replace(shape={"rectangle": [4000, 250]}, bars=bars, code=code, **changes)

    assert unmet(wall(300, 12, kind="wall")) == []
    assert unmet(wall(300, 12)) == ["least steel ratio"] * (code != EC2)
    assert unmet(wall(600, 20, kind="wall")) == ["greatest spacing"]
    assert unmet(wall(300, 8, kind="wall")) == ["least steel ratio"]


@pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")
@pytest.mark.parametrize(
    ("code", "fails", "passes"), [("ACI 318-19", 30, 40), ("CSA A23.3-19", 25, 30), (EC2, 22, 25)]
)
def test_cover_is_to_the_tie_and_for_the_bar(column, code, fails, passes):
    for cover, expected in ((fails, ["least clear cover"]), (passes, [])):
        bars = {"pattern": "rectangle", "count": 10, "size": "D25", "clear_cover": cover, "tie": "D10"}
        section = column.replace(bars=bars, code=code)
        assert unmet(section) == unmet(colsurf.Section.from_dict(section.to_dict())) == expected


@pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")
def test_csa_reduces_a_column_with_under_one_percent(column):
    with quietly():
        light = column.replace(code="CSA A23.3-19", shape={"rectangle": [850, 800]})
    full = light.replace(factors={"rho_full": 0.001})
    loads = [9000, 500, -900], [0, 400, 0]
    ours, unreduced = (colsurf.build_surface(each).check(*loads, exact=True).ratio for each in (light, full))
    assert (light.properties.steel_ratio, unmet(light)) == (pytest.approx(0.0075), [])
    assert (unreduced / ours).values == pytest.approx(0.875)
    assert light.replace(kind="wall").state(0, c=300).Pr == full.state(0, c=300).Pr


@pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")
def test_what_a_section_calls_itself_must_fit_its_shape(column):
    assert kinds(column.replace(kind="wall").doubts) == ["kind"]
    bars = {"pattern": "line", "start": [-1450, 0], "end": [0, 0], "spacing": 150, "size": 16}
    wall = column.replace(shape={"rectangle": [3000, 200]}, bars=bars, kind="wall")
    assert (unmet(wall), kinds(wall.replace(confinement="spiral").doubts)) == (["greatest spacing"], ["kind"])


def test_detailing_finds_each_fault():
    bars = [(0, 270, 510), (45, 270, 510), (0, 0, 510)]
    checks = Section({"rectangle": [400, 600]}, bars, **MATERIALS).detailing().set_index("rule")
    assert list(checks.index[checks.ok]) == ["greatest steel ratio", "greatest fy", "least fc"]
    assert checks.value["least clear spacing"] == pytest.approx(45 - 25.48, abs=0.01)
    assert checks.value["least clear cover"] == pytest.approx(30 - 12.74, abs=0.01)
