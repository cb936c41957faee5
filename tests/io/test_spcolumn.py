"""Sections and loads from spColumn."""

import re

import numpy as np
import pandas as pd
import pytest

import colsurf
from colsurf import ColsurfWarning, read_loads, read_section
from tests.helpers.plain import LOADS, RATIOS
from tests.helpers.results import ratios


@pytest.fixture
def cti(samples, write):
    def cti(options=None, **parts):
        text = "\n" + (samples / "column.cti").read_text().partition("\n")[2]
        found = dict(part.split("]\n", 1) for part in (text + "\n").split("\n[")[1:])
        values = found["User Options"].split(",")
        for position, value in (options or {}).items():
            values[position - 1] = str(value)
        found |= {"User Options": ",".join(values)} | {k.replace("_", " "): v for k, v in parts.items()}
        return write("c.cti", "".join(f"[{name}]\n{content}\n" for name, content in found.items()))

    return cti


def test_the_sample_cti(samples):
    assert ratios(read_section(samples / "column.cti")) == pytest.approx(RATIOS, abs=5e-5)
    assert read_loads(samples / "column.cti", "SI")[["P", "Mx", "My"]].to_numpy() == pytest.approx(LOADS)
    assert read_loads(samples / "column.cti", "US").P[0] == pytest.approx(562.022)


def test_cti_shapes(cti):
    ring = "5\n-200,-300\n200,-300\n200,300\n-200,300\n-200,-300"
    hole = "4\n0,0\n60,0\n0,100\n0,0"
    files = {
        240_000: lambda: cti({9: 0}, Investigation_Section_Dimensions="400,600", External_Points=""),
        np.pi * 350**2: lambda: cti({9: 1}, Investigation_Section_Dimensions="700,0"),
        237_000: lambda: cti(External_Points=ring, Internal_Points=hole),
        237_000.0001: lambda: cti(Internal_Points=f"1\n{hole}"),
    }
    for area, make in files.items():
        assert read_section(make()).properties.area == pytest.approx(area)


def test_cti_values_replace_the_codes(cti):
    materials = "35,27805,28,0.7,0.0035,420,200000,0,1,1,0.002"
    rules = read_section(
        cti({12: 1}, Material_Properties=materials, Reduction_Factors="0.75,0.85,0.6,0.1")
    ).rules
    found = rules.stress, rules.beta1, rules.eps_cu, rules.eps_ty, rules.cap, rules.phi_t, rules.phi_c
    assert found == pytest.approx((28, 0.7, 0.0035, 0.002, 0.75, 0.85, 0.6))
    rules = read_section(cti({3: 9}, Reduction_Factors="0.8,0.85,0.7")).rules
    assert (rules.fy_factor, rules.concrete_factor, rules.phi_c) == (0.85, 0.7, 1)


def test_cti_service_loads(cti):
    row = "1000,10,20,1,2," + "500,5,6,0,0," + "0,100,0,0,0," + "0," * 9 + "0"
    path = cti({13: 1}, Service_Loads=f"1\n{row}", Load_Combinations="2\n1.2,1.6,0,0,0\n0.9,0,-1,0,0")
    loads = read_loads(path, "SI").set_index(["name", "station", "member"])
    assert loads.loc[("U1", "bottom", "1 reversed"), ["P", "Mx", "My"]].tolist() == pytest.approx(
        [2000, 33.6, 2.4]
    )
    assert loads.loc[("U2", "top", "1"), ["P", "Mx", "My"]].tolist() == pytest.approx([900, -91, 0.9])


@pytest.mark.parametrize(
    ("options", "parts", "message"),
    [
        ({1: 1}, {}, "design mode"),
        ({6: 1}, {}, "Slenderness: Column"),
        ({3: 1}, {}, "design code that colsurf does not have"),
        ({3: 42}, {}, "design code"),
        ({11: 1}, {}, "architectural"),
        ({13: 2}, {}, "control points"),
        ({}, {"Reinforcement_Bars": ""}, "is empty"),
        ({}, {"Factored_Loads": "2\n1,2,3"}, r"\[Factored Loads\] must be a count"),
        ({}, {"Factored_Loads": "1\n1,x,3"}, r"line \d+, in \[Factored Loads\]"),
        ({}, {"External_Points": "4\n0,0"}, "count does not match"),
    ],
)
def test_a_cti_is_never_checked_as_something_else(cti, run, options, parts, message):
    status, out, err = run("check", cti(options, **parts))
    assert (status, out) == (2, "")
    assert re.search(message, err)


def test_a_cti_with_slenderness_is_checked_as_a_member(cti, run):
    parts = {"Service_Loads": "1\n1000,30,-30,0,0" + ",0" * 20, "Load_Combinations": "1\n1.4,0,0,0,0"}
    for height, status in ((3, 0), (16, 1)):
        lines = f"{height},1,0,1,1,1,1,0\n" * 2
        path = cti({6: 1, 13: 1}, **parts, **{"Slenderness: Column": lines})
        found, out, err = run("check", path)
        assert (found, f"length {height},000 mm, k 1, braced" in out, "only a member" in out + err) == (
            status,
            True,
            False,
        )
    with pytest.warns(ColsurfWarning, match="asks for slenderness"):
        read_section(path)


@pytest.mark.parametrize(
    ("options", "size", "count", "corner"),
    [
        ({9: 0, 15: 0, 24: 1}, "400,600", 12, (200 - 52.7, 300 - 52.7)),
        ({9: 0, 15: 0, 24: 0}, "400,600", 12, (200 - 62.2, 300 - 62.2)),
        ({9: 1, 10: 1, 15: 0, 24: 0}, "600,0", 12, (300 - 62.2, 300 - 62.2)),
    ],
)
def test_cti_patterns(cti, options, size, count, corner):
    parts = {
        "Investigation_Reinforcement": f"{count},0,0,0,5,0,0,0,40,0,0,0",
        "BarGroupType": "4",
        "Ties": "0,1,7",
    }
    bars = read_section(
        cti(options, Investigation_Section_Dimensions=size, Reinforcement_Bars="0", **parts)
    ).bars
    assert (bars.area.sum(), bars.x.max(), bars.y.max()) == pytest.approx((510 * count, *corner))


def test_cti_end_moments_are_checked_both_ways(cti):
    path = cti({13: 1}, Service_Loads="1\n1000,10,20" + ",0" * 22, Load_Combinations="1\n1,0,0,0,0")
    assert sorted(read_loads(path, "SI").Mx) == [-20, -10, 10, 20]


def slender_cti(cti, line):
    """A line is: height, braced k, sway k, is braced, is k given, ΣPc/Pc, ΣP/P, and one more."""
    parts = {"Service_Loads": "1\n1000,30,-30,0,0" + ",0" * 20, "Load_Combinations": "1\n1.4,0,0,0,0"}
    return cti({6: 1, 13: 1}, **parts, **{"Slenderness: Column": f"{line}\n{line}\n"})


def test_confirming_its_length_does_not_brace_a_cti_member(cti, run):
    path = slender_cti(cti, "6,1,2.5,0,1,1,1,0")
    assert run("member", path)[0] == 1
    assert run("member", path, "--length", "6000")[0] == 1


@pytest.mark.parametrize(
    ("line", "flags", "message"),
    [
        ("3,0,0,0,0,1,1,0", "--length 3000", "compute a sway k"),
        ("3,1,0,1,1,1,1,0", "--sway --storey-data Q=0.1", "a sway member needs its k"),
    ],
)
def test_a_sway_cti_member_never_takes_a_braced_k(cti, run, line, flags, message):
    status, _, err = run("member", slender_cti(cti, line), *flags.split())
    assert status == 2
    assert message in err


def test_flags_describe_a_cti_member_whose_own_lines_cannot_be_read(cti, run):
    path = slender_cti(cti, "3,1")
    assert run("member", path, "--length", "3000")[0] == 0
    status, out, _ = run("member", path, "--length", "3000", "--strict")
    assert status == 2
    assert "so the member is assumed to be braced" in out
    _, out, _ = run("member", path, "--length", "3000", "--sway", "--k", "1.2", "--storey-data", "Q=0.1")
    assert "k 1.2, sway" in out
    assert "assumed to be braced" not in out


def test_storey_data_from_flags_complete_a_ctis_or_are_a_doubt(cti, run):
    path = slender_cti(cti, "4,1,2,0,1,10,60,0")
    assert run("member", path, "--length", "4000")[0] == 1
    status, out, _ = run("member", path, "--length", "4000", "--storey-data", "sum_P_ratio=5")
    assert (status, "are not used" in out) == (0, False)
    status, out, _ = run("member", path, "--length", "4000", "--storey-data", "Q=0.05")
    assert (status, "are not used" in out) == (0, True)


@pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")
def test_the_section_of_a_sway_cti_is_a_doubt_in_any_braced_member(cti, tmp_path):
    section = read_section(slender_cti(cti, "4,1,2,0,1,1,1,0"))
    colsurf.build_surface(section).save(tmp_path / "s.h5")
    loads = pd.DataFrame({"section": "S", "member": "C1", "P": [1000], "Mx_top": 30, "Mx_bottom": 30})

    def is_doubted(doubts):
        return sum("sway member" in each or "sway frame" in each for each in doubts)

    for given in (section, colsurf.load_surface(tmp_path / "s.h5")):
        assert is_doubted(colsurf.Member(given, 4000).check(loads, 0.6).attrs["doubts"]) == 1
    sway = colsurf.Member(section, 4000, 2, braced=False)
    assert is_doubted(sway.check(loads, 0.6, storey={"Q": 0.1}).attrs["doubts"]) == 0

    in_a_batch = {"member": {"length": 4000}, "sustained": 0.6, "cache": tmp_path / "cache"}
    assert is_doubted(colsurf.check_batch({"S": section.replace(doubts=[])}, loads, **in_a_batch).doubts) == 0
    assert is_doubted(colsurf.check_batch({"S": section}, loads, **in_a_batch).doubts) == 1


@pytest.mark.parametrize(
    ("line", "flags", "shown", "is_the_files"),
    [
        ("3,0.8,2,0,1,1,1,0", "--length 4000", "length 4,000 mm, k 2, sway", True),
        ("3,0.8,2,0,1,1,1,0", "--sway x", "length 3,000 mm, k 2, sway", True),
        ("3,0.8,2,0,1,1,1,0", "--k 1.5", "length 3,000 mm, k 1.5, sway", True),
        ("3,0.8,2,1,1,1,1,0", "--joints pinned pinned", "length 3,000 mm, k 1, braced", True),
        ("3,0,0,0,0,1,1,0", "--joints 1 1", "length 3,000 mm, k 1.32, sway", True),
        ("3,0.8,2,1,1,1,1,0", "--length 4000", "length 4,000 mm, k 1, braced", False),
        ("3,0.8,2,0,1,1,1,0", "--length 4000 --k 0.9", "length 4,000 mm, k 0.9, braced", False),
    ],
)
def test_flags_and_a_cti_member(cti, run, line, flags, shown, is_the_files):
    _, out, _ = run("member", slender_cti(cti, line), *flags.split())
    assert shown in out
    assert ("marks a sway frame" in out) == is_the_files
    assert ("describes a sway member" in out) == ("--k 0.9" in flags)


def test_a_ctis_braced_k_does_not_reach_a_member_that_the_flags_describe(cti, run):
    flags = ["--length", "7000", "--sway", "--k", "1.1", "--storey-data", "Q=0.02", "--format", "csv"]
    with_small_k = run("member", slender_cti(cti, "3,0.6,0,1,1,1,1,0"), *flags)
    assert with_small_k == run("member", slender_cti(cti, "3,1,0,1,1,1,1,0"), *flags)
