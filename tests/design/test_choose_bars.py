"""Choosing real bars, and their ties."""

import pytest

import colsurf
from colsurf import ColsurfWarning, InputError, choose_bars
from colsurf.design.cage import cage_of
from tests.helpers.plain import LOADS
from tests.helpers.results import worst


@pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")
def test_a_square_says_how_its_bars_lie():
    bars = {"pattern": "rectangle", "count": 8, "size": "#9", "clear_cover": 1.5, "tie": "#3"}
    square = colsurf.Section({"rectangle": [24, 24]}, bars, units="US", code="ACI 318-19", fc=5, fy=60)

    def first(**options):
        (layout,) = colsurf.choose_bars(square, 500, 100, best=1, **options)
        return layout.count, layout.arrangement, round(layout.spacing, 1), layout.ties

    assert first(sizes=["#9"]) == (6, "3 top and bottom, 2 each side", 19.1, "#3 at 18; restrain every bar")
    assert (
        first(sizes=["#9"], equal_faces=True)[:3]
        == first(sizes=["#9"], max_spacing=12)[:3]
        == (8, "3 a face", 9.6)
    )
    assert first(sizes=["#11"]) == (4, "2 a face", 18.6, "#4 at 22")


@pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")
def test_a_spiral_by_hand():
    """ρs = 0.45 (20²/17² - 1) 4/60 = 0.01152, so a #3 turns every 4 × 0.11 × 16.625 / (17² ρs) = 2.197 in."""
    bars = {"pattern": "ring", "count": 8, "size": "#8", "clear_cover": 1.5, "tie": "#3"}
    pile = colsurf.Section(
        {"circle": 20}, bars, units="US", code="ACI 318-19", fc=4, fy=60, confinement="spiral"
    )
    assert (cage_of(pile).ties, pile.detailing().ok.all()) == ("#3 spiral at 2", True)


@pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")
def test_heavier_ends_save_a_wall_steel(column):
    bars = {"pattern": "outline", "spacing": 200, "cover": 45, "size": "D16"}
    wall = column.replace(shape={"rectangle": [250, 4000]}, bars=bars, kind="wall")
    even, ends = (
        colsurf.choose_bars(wall, 1500, 9000, sizes=["D12", "D25"], heavier_ends=each, best=1)[0]
        for each in (False, True)
    )
    bars = ends.section.bars
    assert (ends.area < even.area, ends.section.doubts, "from each corner" in ends.arrangement) == (
        True,
        (),
        True,
    )
    assert abs(bars.y[bars.area > 400]).min() > abs(bars.y[bars.area < 400]).max()


def test_choices_are_the_best_of_all_that_pass(data):
    section, loads = colsurf.read_section(data / "column.toml"), 1.15 * LOADS.T
    sizes, counts, passing = ["D20", "D25", "D32"], range(4, 21), []
    for size in sizes:
        for count in counts[::2]:
            trial = section.replace(bars={"pattern": "rectangle", "count": count, "size": size, "cover": 60})
            if trial.detailing().ok.all() and worst(trial, loads) <= 1:
                passing.append((trial.properties.steel_area, count, size))
    by_area = choose_bars(section, *loads, sizes=sizes, counts=counts, best=4)
    assert [(each.count, each.size) for each in by_area] == [each[1:] for each in sorted(passing)[:4]]
    assert by_area[0].load_ratio == pytest.approx(worst(by_area[0].section, loads))
    fewest = choose_bars(section, *loads, sizes=sizes, counts=counts, rank="count", best=1)
    assert fewest[0].count == min(count for _, count, _ in passing)


def test_choices_over_dimensions(data):
    section = colsurf.read_section(data / "column.toml")
    shapes = [{"rectangle": [b, b]} for b in (600, 300, 450)]
    (first,) = choose_bars(section, *LOADS.T, sizes="CSA", shapes=shapes, rank="section", best=1)
    assert first.section.properties.area == 450**2
    assert first.section.detailing().ok.all()


def test_no_choice_says_why(column):
    with pytest.warns(ColsurfWarning, match="ruled out by .*strength"):
        assert choose_bars(column, 20_000) == []
    with pytest.raises(InputError, match="single `pattern`"):
        choose_bars(column, 100, counts=[4, 6])
