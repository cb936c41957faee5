"""What a report says of its inputs and its working."""

import hashlib
import re

import materials
import pandas as pd
import pytest

import colsurf
from tests.helpers.code_columns import load, rectangle, report, tube
from tests.helpers.code_names import ACI


@pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")
def test_a_report_grades_each_value_by_its_own_source(tmp_path):
    _, page = report(rectangle(400, 400, 65, (3, 3), 500, ACI, 30, 420), load(1200, 60), tmp_path)
    assert "20.5.1.3.1" in page and "text of ACI 318-25" in page and "unconfirmed" not in page
    assert "e_min" not in tube(406.4, 10).factors


def text_of(path):
    return re.sub(r"<img[^>]*>|<style>.*</style>", "", path.read_text("utf-8"), flags=re.S)


def test_a_report_can_be_signed_and_traced(run, data, tmp_path):
    files = [data / "tutorials" / name for name in ("slender.toml", "slender-loads.csv")]
    options = (
        "--service",
        "--length",
        240,
        "--project",
        "<b>Depot",
        "--checker",
        "checker's initials",
        "--date",
        "1 May",
    )
    assert run("report", *files, *options, "-o", "r.html")[0] == 0
    page = text_of(tmp_path / "r.html")
    wanted = [
        "&lt;b&gt;Depot",
        "1 May",
        "12 #9 with #4 ties",
        "Service loads",
        "1.2D+1.6L",
        "φ<sub>c</sub> = 0.65",
        "Table 21.2.2",
    ]
    assert all(each in page for each in wanted)
    assert all(hashlib.sha256(each.read_bytes()).hexdigest() in page for each in files)
    assert "--" not in page and str(data) not in page


def test_a_report_keeps_a_circle_and_lists_every_bar(data, tmp_path):
    loads = pd.DataFrame({"P": [2000], "Mx": [250], "My": [0]})
    colsurf.write_report(materials.filled_circle(), loads, tmp_path / "tube.html")
    assert "406.4 mm circle" in text_of(tmp_path / "tube.html")
    core = colsurf.read_section(data / "tutorials/core.toml")
    colsurf.write_report(core, 100 * loads.assign(P=100), tmp_path / "core.html")
    main, appendices = text_of(tmp_path / "core.html").split('class="appendices"')
    assert main.count("<tr") < 60 < len(core.bars.x) < appendices.count("<tr")


def test_a_members_working_ends_on_its_own_ratio(tmp_path):
    loads = pd.DataFrame({"P": [1170], "Mx_top": 600, "Mx_bottom": -300})
    results = colsurf.write_report(colsurf.Member(materials.encased(), 168), loads, tmp_path / "r.html")
    assert (results.governed.item(), results.rule.item()) == ("top", "A-C-B")
    assert (
        f">{results.ratio.item():.3f}<" in text_of(tmp_path / "r.html").partition("polygon A-C-B governs")[2]
    )


@pytest.mark.filterwarnings("ignore:the worst ratio")
@pytest.mark.parametrize(
    ("P", "length", "shown"),
    [(1100, 360, "P divided by 0.75 Pc = 1100.00 / 86"), (600, 300, "divided by the limit of 1.4 = 1.375")],
)
def test_a_member_that_fails_by_a_limit_shows_no_passing_working(data, tmp_path, P, length, shown):
    member = colsurf.Member(colsurf.read_section(data / "tutorials/slender.toml"), length)
    colsurf.write_report(
        member, pd.DataFrame({"P": [P], "Mx_top": 60, "Mx_bottom": 60}), tmp_path / "r.html", sustained=0.6
    )
    page = text_of(tmp_path / "r.html")
    assert shown in page and "What governs" in page and "divided by its capacity" not in page
