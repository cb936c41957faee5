"""Ordinary inputs that once gave a wrong pass, with their right results. The files are in samples/faults."""

import json
import shlex

import pandas as pd
import pytest

FOUR = [0.589, 0.712, 0.250, 0.864]


@pytest.fixture
def fault(run, samples):
    """Runs a command, where S and L stand for the sample column and its loads: (status, records, stderr)."""

    def fault(command, *more):
        known = {"S": samples / "column.toml", "L": samples / "loads-plain.csv"}
        known |= {path.name: path for path in (samples / "faults").iterdir()}
        status, out, err = run(
            *(known.get(word, word) for word in shlex.split(command)), *more, "--format", "json"
        )
        return status, json.loads(out or "[]"), err

    return fault


def ratios(records):
    return [round(record["ratio"], 3) for record in records]


@pytest.mark.parametrize(
    "command",
    [
        "check S L",
        "check S member-written-once.csv --member c7",
        "check S etabs9.csv --force-unit kN --moment-unit kN-m",
        "check S etabs9-tonf.csv --force-unit tonf --moment-unit tonf-m",
        "check S etabs-clipboard.txt",
        "check S meshed-column.csv --combinations dead-only.toml",
        "check S blank-formulas.xlsx",
        "check S section-cuts.csv",
        "check S sap2000.s2k",
        "check S midas.csv",
        "check S robot.csv --member 7",
        "check cti-pattern-only.cti",
        "check dxf-donuts.toml L",
        "check dxf-reinforced-concrete-layer.toml L",
    ],
)
def test_ordinary_files_are_read_with_no_doubt(fault, command):
    status, records, err = fault(command, "--strict")
    assert (status, ratios(records), "warning" in err) == (0, FOUR, False)


@pytest.mark.parametrize(
    ("command", "worst"),
    [
        ("check dxf-invisible.toml bending.csv", 1.411),
        ("check S section-cuts.csv --member 'cut a'", 0.712),
        ("check S section-cuts-envelope.csv --corners --member CutA", 0.097),
        ("check S section-cuts-envelope.csv --corners", 0.829),
        ("check S etabs9-envelope.csv --corners", 1.106),
        ("check S etabs9-envelope.csv --corners --tension-positive", 1.106),
        ("batch S weak.toml etabs-forces.csv --assign assign-storey-case.csv", 1.308),
        ("batch S etabs-depth.csv --assign assign-turn.csv", 1.101),
        ("batch S etabs-depth.csv --assign assign-turn.csv --turn 90", 1.101),
        ("batch S midas.csv --assign assign-midas.csv", 0.864),
        ("check S etabs-depth.csv --turn 90", 1.101),
        ("check S service-unmarked.csv --service", 1.071),
        ("check S spectrum.csv --service", 1.011),
        ("check S spectrum.csv --service --corners --kind 'EQX Max=E'", 1.011),
        ("check S live-off.csv --service", 1.058),
    ],
)
def test_the_right_ratio_governs(fault, command, worst):
    status, records, _ = fault(command)
    assert (status, max(ratios(records))) == (int(worst > 1), worst)


@pytest.mark.parametrize("options", ["", "--columns P=AXIAL,Mx=MOM-Z,My=MOM-Y"])
def test_both_ends_of_a_staad_member(fault, options):
    records = fault(f"check S staad.anl {options}")[1]
    assert ratios(records[::2]) == ratios(records[1::2]) == FOUR


@pytest.mark.parametrize(
    ("command", "kind", "said"),
    [
        ("check dxf-inch-header.toml L", "size", "10,160 × 15,240 mm and"),
        ("check dxf-frame.toml L", "drawing", "'Border' is left out"),
        ("check mm-as-inches.toml L", "steel ratio", "0.0028%"),
        ("check light-steel.toml L", "detailing", "the section has 0.32%"),
        ("batch light-steel.toml light.csv", "detailing", "the section has 0.32%"),
        ("check dxf-two-bar-layers.toml L", "holes", "`bar_layer`"),
        ("check cti-stale-bars.cti", "bars", "disagrees with its list of 14"),
        ("check S etabs9.csv", "units", "--force-unit"),
        ("check S etabs9-tonf.csv --tension-positive", "units", "--force-unit"),
        ("check S etabs9-envelope.csv", "envelope", "fails with a ratio of 1.106"),
        ("check S service-unmarked.csv", "unfactored", "--service"),
        ("check S etabs-depth.csv", "orientation", "fails with a ratio of 1.101"),
        ("check S L --force-unit N --moment-unit N-m", "scale", "in the wrong units"),
        ("check S L --sds 1", "left out", "--sds had no effect"),
    ],
)
def test_a_doubt_is_stated_once_and_fails_a_strict_run(fault, write, command, kind, said):
    write("light.csv", "section,P,Mx\nLight-Steel,2000,100\n")
    status, records, err = fault(command)
    assert (status, err.count(said), fault(command, "--strict")[0]) == (0, 1, 2)
    assert kind in [detail["kind"] for detail in records[0]["details"]]


def test_saying_which_way_settles_the_orientation(fault):
    status, _, err = fault("check S etabs-depth.csv --turn 0 --strict")
    assert (status, "depth (local 2) is taken as the section's 400 mm" in err) == (0, True)
    assert "section's 600 mm" in fault("check S etabs-depth.csv --turn 90")[2]


def test_naming_the_layer_settles_a_border(fault, samples, write):
    text = (samples / "faults/dxf-frame.toml").read_text()
    write(
        "s.toml",
        text.replace('dxf = "dxf-frame.dxf"', f"dxf = '{samples}/faults/dxf-frame.dxf'\nlayer = 'concrete'"),
    )
    status, records, _ = fault("check s.toml L --strict")
    assert (status, ratios(records)) == (0, FOUR)
    assert ratios(fault("check cti-stale-bars.cti")[1]) == FOUR


@pytest.mark.parametrize(
    ("command", "said"),
    [
        ("check S formula-zero.xlsx", "row 2, column 'P': .*open the workbook in Excel"),
        ("check dxf-stray-outline.toml L", "layer 'Old' crosses itself.*`layer`"),
        ("check dxf-points.toml L", "have no size"),
        ("batch S etabs-forces.csv --assign assign-header-only.csv", "has no rows"),
        ("check L S", "seem swapped"),
    ],
)
def test_an_error_names_the_cause(fault, command, said):
    status, records, err = fault(command)
    assert (status, records) == (2, [])
    assert pd.Series([err]).str.contains(said).all()


def test_a_storey_that_matches_nothing_leaves_its_member_unchecked(fault, write):
    write("a.csv", "member,storey,section\nC7,,column\nC7,Lvl1,weak\n")
    status, records, err = fault("batch S weak.toml etabs-forces.csv --assign a.csv")
    assert (status, records[0]["ok"], "'Lvl1' matches no loads" in err) == (2, False, True)
