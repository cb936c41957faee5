"""The `member` command."""

from pathlib import Path

import pandas as pd
import pytest

pytestmark = pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")


def test_service_loads_keep_their_Q(table):
    found = table("member c18.toml service-Q.csv --service --length 150 --sway x --k 1.4 1").set_index("name")
    assert found.delta_s_x["1.2D+1.0W+1.0L"] == pytest.approx(1 / (1 - 1.2 * 0.06 - 0.04))


@pytest.mark.parametrize(("option", "ratio"), [("single", 1.234), ("given", 1.234), ("double", 0.735)])
def test_rounding_noise(table, option, ratio):
    found = table(f"member c18.toml noise.csv --length 200 --sustained 0.7 --option negligible={option}")
    assert found.ratio.tolist() == pytest.approx([ratio, ratio], abs=5e-4)


def test_a_round_column_has_no_axes_of_its_own(table):
    found = table("member r22.toml round.csv --length 205 --sustained 0.7")
    assert found.ratio.tolist() == pytest.approx([1.166, 1.166], abs=5e-4)


def test_separate_walls_are_a_doubt(command):
    status, out, _ = command("member two.toml two-walls.csv --length 6000 --sustained 0.7 --strict")
    assert (status, "by itself one of them has kl/r = 104" in out) == (2, True)


def test_one_sustained_ratio_for_service_loads_is_a_doubt(command):
    status, out, _ = command("member c18.toml service.csv --service --length 180 --sustained 0.25 --strict")
    assert (status, "fails with a ratio of 1.048" in out, "--sustained L=0.25" in out) == (2, True, True)


def test_the_terminal_leads_with_the_verdict(command):
    out = command("member c18.toml noise.csv --length 200 --sustained 0.7")[1]
    assert out.splitlines()[:3] == [
        "2 of 2 loads FAIL.",
        "Governing: zero, ratio 1.234",
        "What governs: the limit of 1.4 on the second-order moment over the first-order moment. The "
        "section's own strength_ratio is 0.841.",
    ]
    assert "Pc" not in out
    assert "Pc (kip)" in command("member c18.toml noise.csv --length 200 --sustained 0.7 --working")[1]


def test_the_results_of_a_load_in_the_span_are_doubted_as_loads(command):
    Path("l.csv").write_text("name,station,P,My\nU,0,1500,20\nU,2,1500,450\nU,4,1500,-20\n")
    flags = "--length 3000 --sustained 0.6 --strict"
    assert command(f"member column.toml l.csv {flags} -o out.csv")[0] == 1
    status, out, _ = command(f"member column.toml out.csv {flags}")
    assert (status, "do not include the moments in its span" in out) == (2, True)


@pytest.mark.parametrize(
    ("repeated", "at_once"),
    [
        (
            "--sustained L=1 --sustained W=0.2 --sway --storey-data Q=0.1",
            "--sustained L=1 W=0.2 --sway --storey-data Q=0.1",
        ),
        ("--sway x --sway y --storey-data Q=0.1", "--sway xy --storey-data Q=0.1"),
        (
            "--sway --storey-data sum_P=9000 --storey-data sum_Pc=5e4",
            "--sway --storey-data sum_P=9000 sum_Pc=5e4",
        ),
        ("--sustained 0.1 --sustained 0.9", "--sustained 0.9"),
    ],
)
def test_a_flag_that_is_repeated(table, repeated, at_once):
    usual = "member col.toml service-sway.csv --service --length 192 --k 1.3"
    pd.testing.assert_frame_equal(table(f"{usual} {repeated}"), table(f"{usual} {at_once}"))
