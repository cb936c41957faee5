"""A batch: its plan, its members, its results and where it runs."""

import os
from concurrent.futures import BrokenExecutor, Future, ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest

import colsurf
from colsurf.building import runner
from colsurf.building.jobs import Job, Outcome
from colsurf.doubts import Doubt
from colsurf.errors import quietly, warn
from colsurf.io.section_file import own_stem
from colsurf.loads.guesses import Guess
from colsurf.verdict.findings import Findings
from tests.helpers.code_names import EC2
from tests.helpers.small_sections import ENDS, batch, checked, doubts, kinds, member, one, refused, square

pytestmark = pytest.mark.unit

STRONG = square(fc=50)
SECTIONS = {"S": square(), "T": STRONG}
LOADS = pd.DataFrame(
    {
        "name": list("abcd"),
        "P": [900, 3500, 1200, 1000],
        "Mx": [50, 90, 60, 40],
        "My": 10,
        "note": list("wxyz"),
    }
).assign(storey="L1", member=list("AABC"), section=list("SSTS"))
RESULTS = ["ratio", "ok", "Pr", "Mrx", "Mry", "angle", "c", "eps_t", "phi", "capped", "exact"]


def table(**columns):
    return pd.DataFrame({"member": list("ABC"), **columns})


def by_member(result, *columns):
    return result.members.set_index("member").sort_index()[list(columns)].to_numpy().tolist()


def test_sections():
    result = batch(SECTIONS, LOADS, rows=True)
    alone = [checked(member(section=SECTIONS[name]).surface, LOADS) for name in LOADS.section]
    assert result.rows.ratio.tolist() == pytest.approx([each.ratio[k] for k, each in enumerate(alone)])
    assert list(result.rows) == [*LOADS, *RESULTS, "error", "detailing"]
    inputs = ["section", "member", "storey", "name", "P", "Mx", "My", "note"]
    assert list(result.members) == [*inputs, *RESULTS, "failing", "loads", "error", "detailing", "status"]
    assert result.members[["name", "failing", "loads", "status", "error"]].to_numpy().tolist() == [
        ["b", 1, 2, "failed", ""],
        ["d", 0, 1, "passed", ""],
        ["c", 0, 1, "passed", ""],
    ]
    assert (result.members.index.tolist(), result.members.failing.dtype) == ([0, 1, 2], int)
    assert (result.ok, result.checked, result.skipped, result.errors, result.sections) == (
        False,
        2,
        0,
        {},
        SECTIONS,
    )
    assert (result.members.attrs["units"], result.doubts, result.members.attrs["notes"]) == ("SI", [], [])
    assert "slenderness" not in result.members.attrs
    assert repr(result) == "<BatchResult: 3 members, 1 not passing, 0 bad sections>"
    assert (batch(SECTIONS, LOADS[2:]).ok, batch(SECTIONS, LOADS).rows) == (True, None)


def test_the_options_reach_each_check():
    loads = LOADS[:1].assign(Mx=1, My=0)
    for options in ({"method": "moment"}, {"exact": True}, {"min_eccentricity": True}):
        result = batch({"S": square(EC2)}, loads, **options)
        assert (
            result.members.ratio[0] == checked(member(section=square(EC2)).surface, loads, **options).ratio[0]
        )
    given, theirs, options = result.subject(0)
    assert (given, theirs.name.tolist(), options) == (
        square(EC2),
        ["a"],
        {"method": "radial", "min_eccentricity": True},
    )


def test_equal_sections_share_a_job():
    result = batch({"S": square(), "T": square(), "U": STRONG}, LOADS, rows=True)
    assert (result.checked, result.rows.name.tolist()) == (1, list("abcd"))
    assert result.rows.ratio.tolist() == pytest.approx(checked(member().surface, LOADS).ratio.tolist())
    assert result.members.attrs["notes"] == ["no member with loads has section U"]


def test_names_match_loosely_unless_both_are_offered():
    loads = LOADS.drop(columns="member").assign(section=["C 1", "C 1", "C1", "C1"])
    assert len(batch({"c1": square()}, loads).members) == 1
    found = batch({"C 1": square(), "C1": STRONG}, loads, rows=True).rows
    assert (
        found.ratio.tolist()
        == batch(SECTIONS, loads.assign(section=list("SSTT")), rows=True).rows.ratio.tolist()
    )
    found = batch({"C 1": member(3000), "C1": member(4000)}, loads, rows=True, sustained=0.5).rows
    assert found.length_x.tolist() == [3000, 3000, 4000, 4000]
    assert batch({"C40_50": square()}, LOADS.assign(section="C40/50")).members.section[0] == "C40_50"


def test_a_section_that_cannot_be_used():
    us = colsurf.Section({"rectangle": [16, 16]}, [(0, 0, 3)], units="US", code="ACI 318-19", fc=4, fy=60)
    loads = LOADS.assign(section=["S", "", "US", "zz"])
    loads.attrs["units"] = "SI"
    result = batch({"S": square(), "US": us}, loads, rows=True)
    assert result.errors == {
        "": "no section is given for these loads",
        "US": "it is in US units and the loads in SI; use one system",
        "zz": "unknown section 'zz'. Choose from: S, US",
    }
    assert result.members[["name", "ok", "failing", "loads", "status"]].to_numpy().tolist() == [
        *([name, False, 0, 1, "not checked"] for name in "bcd"),
        ["a", True, 0, 1, "passed"],
    ]
    assert (result.rows.ratio.isna().tolist(), result.ok, list(result.sections)) == (
        [False, True, True, True],
        False,
        ["S"],
    )
    assert result.rows.detailing.tolist() == [""] * 4
    with refused('the sections mix SI and US units; state the loads\' units in loads.attrs["units"]'):
        batch({"S": square(), "T": us}, LOADS)
    assert "probable" in batch({"S": square().replace(probable=True)}, LOADS[:1]).errors["S"]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (
            {"sections": 3},
            "sections must be a mapping of names to sections, or a model from read_model; got int 3",
        ),
        ({"loads": 3}, "loads must be a DataFrame, as from read_loads; got int 3"),
        ({"loads": LOADS[:0]}, "there are no loads; give at least one row"),
        (
            {"loads": LOADS.drop(columns="section")},
            "the loads need a `section` column, or an assignment (--assign)",
        ),
        (
            {"loads": LOADS[["P", "section"]]},
            "the loads need one column named 'Mx'; they have ['P', 'section']",
        ),
        ({"kernel": "zzz"}, "unknown kernel 'zzz'. Choose from: geos, edges"),
        ({"workers": 0.5}, "workers must be a whole number of at least 1, got 0.5"),
        ({"sustained": 0.5}, "sustained and storey are for a Member; give a Member in place of the section"),
        ({"member": {"length": "x"}}, "length must be a number, got 'x'"),
        (
            {"member": {"zzz": 1}},
            (
                "unknown key in member: 'zzz'. Choose from: length, k, braced, "
                "joints, k_braced, transverse, options"
            ),
        ),
    ],
)
def test_bad_arguments(change, message):
    with refused(message):
        batch(**{"sections": SECTIONS, "loads": LOADS} | change)


@pytest.mark.filterwarnings("ignore:a; b")
def test_the_findings_of_the_sections():
    doubt = Doubt("bars", "a", "b")
    light = square().replace(
        bars=[(x, y, 200) for x in (-145, 145) for y in (-145, 145)], doubts=[doubt.to_dict()]
    )
    loads = LOADS.copy()
    loads.attrs = {"along_x": "depth", "turn": 90.0}
    result = batch({"S": light, "T": light}, loads)
    unmet = "minimum steel ratio is 1.00%, and the section has 0.50%"
    assert result.detailing == [f"section {name}: {unmet}" for name in "ST"]
    assert (set(result.members.detailing), doubts(result)) == ({unmet}, ["[bars] section S, T: a; b"])
    assert result.members.attrs["notes"] == [
        f"section {name}: depth is taken as the section's 400 mm, 90 degrees anticlockwise from x"
        for name in "ST"
    ]


def test_a_doubt_of_a_check_is_warned_of():
    with pytest.warns(colsurf.ColsurfWarning, match="minimum eccentricity"):
        result = colsurf.check_batch({"S": square(EC2)}, LOADS[:1].assign(P=4200, Mx=0, My=0))
    assert kinds(result) == ["eccentricity"]


def test_a_turn_replaces_that_of_the_table():
    loads = LOADS.copy()
    loads.attrs = {"turn": 30.0, "guesses": [Guess("orientation", "a", "b"), Guess("signs", "c", "d")]}
    result = batch(SECTIONS, loads, assign=table(turn=[120, None, 30]))
    assert by_member(result, "turn", "Mx", "My") == [[120, -10, 90], [30, 60, 10], [30, 40, 10]]
    sources = [result.subject(place)[1].attrs for place in range(2)]
    assert [(each["turn"], [guess.kind for guess in each["guesses"]]) for each in sources] == [
        (120, ["signs"]),
        (30, ["orientation", "signs"]),
    ]


# ---- Members


def test_members():
    loads = LOADS.assign(station="0", element="7", sustained=0.5, P_sway=0)
    result = batch(SECTIONS, loads, member={"length": 4000}, rows=True)
    alone = checked(member(4000), loads[:1])
    held = ["length_x", "length_y", "k_x", "k_y"]
    labels = ["name", "note", "storey", "member", "section"]
    assert list(result.rows) == [*labels, "P", *ENDS, *alone.attrs["results"], *held, "error", "detailing"]
    assert result.rows.loc[0, ["P", *ENDS, "ratio", *held]].tolist() == [
        900,
        50,
        50,
        10,
        10,
        alone.ratio[0],
        4000,
        4000,
        1,
        1,
    ]
    assert result.members.attrs["slenderness"] == alone.attrs["slenderness"][1:]
    given, _, options = result.subject(1)
    assert (given.summary(), options) == ("length 4,000 mm, k 1, braced", {"sustained": None, "storey": None})
    assert result.part(1).loads.table.name.tolist() == ["c"]


def test_end_moments_side_by_side():
    loads = one(900, 170, -150, section="S", Mx_sway=0, My_sway=0, Mx_top_sustained=5)
    held = {"k": 1.5, "braced": False}
    alone = checked(member(3000, **held), loads, 0.6, storey={"Q": 0.2})
    result = batch({"S": member(3000, **held)}, loads, sustained=0.6, storey={"Q": 0.2})
    assert (result.members.ratio[0], doubts(result)) == (alone.ratio[0], doubts(alone))
    assert kinds(result) == ["left out", "sway"]


def test_each_length_comes_from_the_narrowest_place():
    sections = {"S": square(), "t": member((3100, 3200), STRONG, k=0.9, transverse=True, options={"EI": "a"})}
    assign = table(length_x=[None, None, 3500], k_y=[0.8, 0.7, None])
    result = batch(sections, LOADS, assign=assign, member={"length": (3300, 3400)}, sustained=0.5)
    assert by_member(result, "length_x", "length_y", "k_x", "k_y") == [
        [3300, 3400, 1, 0.8],
        [3100, 3200, 0.9, 0.7],
        [3500, 3400, 1, 1],
    ]
    given = result.subject(1)[0]
    assert (given.transverse, given.method.EI, result.plan.places.height.tolist()) == (
        True,
        "a",
        [3300, 3100, 3400],
    )


def test_joints_give_the_k_that_is_not_assigned():
    held = member(3000, joints=(1, 2))
    result = batch({"S": held, "T": held}, LOADS, assign=table(k_x=[0.6, None, None]), sustained=0.5)
    assert by_member(result, "k_x", "k_y") == [[0.6, held.k[1]], list(held.k), list(held.k)]
    assert [result.subject(place)[0].joints for place in (0, 1)] == [None, held.joints]


def test_a_member_with_no_length():
    result = batch(
        SECTIONS, LOADS, assign=table(length_x=[3000, 3, 100], length_y=[None, 3000, 100]), sustained=0.5
    )
    assert by_member(result, "error") == [
        [
            "A at L1: it has no length; give it one (--length, --assign). If it is in a model, correct its "
            "storey and its end points there"
        ],
        ["B at L1: a length of 3 seems to be in metres; give it in mm"],
        [""],
    ]
    assert list(batch({"X": square()}, LOADS, member={"length": 3}).errors) == ["S", "T"]


def test_members_that_sway():
    def found(assign, **held):
        return batch(
            SECTIONS, LOADS, assign=assign, member={"length": 3000, **held}, sustained=0.5, storey={"Q": 0.1}
        )

    some = found(table(sway=["yes", "no", None], k=[1.3, None, None]))
    assert some.members.attrs["slenderness"][0] == (
        "1 of 3 members are checked as part of a sway frame. The rest are "
        "braced, so their forces must include P-Δ"
    )
    assert [some.subject(place)[2]["storey"] for place in range(3)] == [{"Q": 0.1}, None, None]
    every = found(None, k=1.2, braced=(True, False))
    assert every.members.attrs["slenderness"][0] == "every member is checked as part of a sway frame"
    assert doubts(found(None)) == [
        "[sway] the storey's data had no effect, because every member is checked as braced; say which "
        "members sway (--sway, --assign), or remove the storey's data"
    ]
    lacking = found(table(sway=["yes", "yes", "no"], k_x=[None, 1.3, None]), k=1.1, braced=True)
    assert by_member(lacking, "error") == [
        ["a sway member needs its k, or its joints (--k, --joints)"],
        ["a sway member needs its k about both axes; assign it k, or both k_x and k_y"],
        [""],
    ]
    assert by_member(lacking, "k_x")[2] == [1.1]
    assert by_member(found(table(sway="yes", k_x=1.3), k=1.1), "k_x", "k_y") == [[1.3, 1.1]] * 3


def test_one_part_can_fail_while_the_others_of_its_job_do_not():
    assign = table(section="S", sway=["yes", "no", "no"], k=1.2)
    result = batch(
        SECTIONS, LOADS.drop(columns="section"), assign=assign, member={"length": 3000}, sustained=0.5
    )
    assert result.errors["S"].startswith("a sway member needs its storey's data")
    assert by_member(result, "status", "loads") == [["not checked", 2], ["passed", 1], ["passed", 1]]


# ---- Where it runs


class Task:
    def __init__(self, outcome, digest="d"):
        self.outcome = outcome
        self.digest = lambda: digest
        self.ran_with = []

    def run(self, cache):
        self.ran_with.append(cache)
        if isinstance(self.outcome, Exception):
            raise self.outcome
        return self.outcome


class InWhichProcess:
    def run(self, cache):
        return Outcome(error=str(os.getpid()))


def test_what_a_cache_keeps(tmp_path):
    columns = {"a": np.array([1.5]), "b": np.array(["x"], dtype=object)}
    sound = Outcome(columns, Findings(raised=[Doubt("k", "c", "m")], basis=["b"]), ["w"])
    tasks = {
        "sound": Task(sound),
        "unknown": Task(sound, digest=None),
        "partly": Task(Outcome(part_errors={0: "no"})),
        "refused": Task(colsurf.InputError("why")),
        "broken": Task(KeyError(1)),
    }
    cached = runner.Runner(tmp_path, None, 1)
    assert cached.run(tasks)[1] == 0
    outcomes, recalled = cached.run(tasks)
    assert ([each.ran_with for each in tasks.values()], recalled) == ([[tmp_path], *[[tmp_path] * 2] * 4], 1)
    assert [each.error for each in outcomes.values()] == ["", "", "", "why", "KeyError: 1"]
    again = outcomes["sound"]
    assert (
        {name: each.tolist() for name, each in again.columns.items()},
        again.findings,
        again.warnings,
    ) == (
        {"a": [1.5], "b": ["x"]},
        sound.findings,
        ["w"],
    )
    assert cached.run({"sound": Task(sound, digest="other")})[1] == 0
    (tmp_path / "sound.npz").write_bytes(b"PK")
    assert cached.run(tasks)[1] == 0


def test_worker_processes():
    def processes(count, workers):
        outcomes, _ = runner.Runner(None, None, workers).run(dict.fromkeys("ab"[:count], InWhichProcess()))
        return {int(each.error) for each in outcomes.values()}

    assert processes(2, 1) == processes(1, 2) == {os.getpid()}
    assert os.getpid() not in processes(2, 2)


@pytest.mark.no_shortcuts
def test_how_many_workers(monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", {0: range(70)}.get, raising=False)
    assert runner.Runner(None, None, None).workers == 70
    monkeypatch.setattr(runner.sys, "platform", "win32")
    assert [runner.Runner(None, None, count).workers for count in (None, 3)] == [61, 3]
    monkeypatch.delattr(os, "sched_getaffinity")
    for count, expected in ((5, 5), (None, 1)):
        monkeypatch.setattr(os, "cpu_count", lambda count=count: count)
        assert runner.usable_cores() == expected


def test_an_executor(tmp_path):
    task = Task(Outcome())
    with ThreadPoolExecutor(1) as executor, quietly() as said:
        assert runner.Runner(tmp_path, executor, 2).run({"a": task}) == ({"a": task.outcome}, 0)
    assert task.ran_with == [tmp_path]
    assert said == ["the executor decides how many workers there are, so workers= has no effect"]


@pytest.mark.parametrize(("error", "warnings"), [(BrokenExecutor(), 1), (TypeError(), 0)])
def test_a_job_that_no_worker_runs_is_run_here(error, warnings):
    class Failing:
        calls = 0

        def submit(self, *_):
            self.calls += 1
            if self.calls > 1:
                raise BrokenExecutor
            future = Future()
            future.set_exception(error)
            return future

    with quietly() as said:
        result = colsurf.check_batch(SECTIONS, LOADS, executor=Failing())
    assert (result.checked, result.errors) == (2, {})
    assert [each[:28] for each in said] == ["the worker processes stopped"] * warnings


def test_a_jobs_warnings_and_errors_name_its_section(monkeypatch):
    checked_part = Job._checked

    def noisy(job, part, rays):
        warn("rough")
        if job.section is STRONG:
            raise RuntimeError("lost")
        return checked_part(job, part, rays)

    monkeypatch.setattr(Job, "_checked", noisy)
    with quietly() as said:
        result = colsurf.check_batch(SECTIONS, LOADS, workers=1)
    assert (said, result.errors, result.checked) == (["section S: rough"], {"T": "RuntimeError: lost"}, 1)


def test_a_rerun_is_counted(tmp_path):
    loads = LOADS.assign(corners=[[0, 1]] * 4)
    loads.attrs["notes"] = "from the engineer"
    batch(SECTIONS, loads[:3], cache=tmp_path)
    result = batch(SECTIONS, loads, cache=tmp_path)
    assert (result.checked, result.skipped, result.members.attrs["notes"]) == (1, 1, ["from the engineer"])
    assert len(list(tmp_path.glob("*.h5"))) == 2


def test_each_part_of_a_job_keeps_its_doubts():
    assign = table(section="S", sway=["yes", "no", "no"], k=1.2)
    loads = LOADS.drop(columns="section").assign(Q=0.1)
    result = batch(SECTIONS, loads, assign=assign, member={"length": 3000}, sustained=0.5)
    assert [each[:16] for each in result.doubts] == ["the sway part of", "Q is over 0.05, "]


def test_a_job_with_no_sound_part_says_why():
    result = batch(SECTIONS, LOADS[:1], member={"length": 3000, "k": 1.2, "braced": False}, sustained=0.5)
    assert result.errors["S"].startswith("a sway member needs its storey's data")


def test_what_a_batch_of_sections_leaves_out():
    def omitted(**options):
        return batch({"S": square(EC2)}, LOADS[:1], **options).worst.findings.omitted

    both = ["Slenderness was not checked.", "The code's minimum eccentricity was not applied."]
    assert (omitted(), omitted(min_eccentricity=True), omitted(member={"length": 3000})) == (
        both,
        both[:1],
        [],
    )


def test_names_in_a_batch():
    unknown = batch(SECTIONS, LOADS.drop(columns="member").assign(section=list("XXYS")))
    assert list(unknown.errors) == ["X", "Y"]
    by_label = batch(SECTIONS, LOADS[:1].assign(label="C7").drop(columns="section"), assign={"C7": "T"})
    assert by_label.members.section.tolist() == ["T"]
    assert batch({own_stem("C40/50"): square()}, LOADS.assign(section="C40/50")).errors == {}


def test_a_failure_by_negligible_moments_is_said_of_a_batch():
    loads = pd.concat(
        [one(2400, 1, -1, My_top=50, My_bottom=-50, member=name, section="S") for name in "ABC"]
    )
    result = batch(SECTIONS, loads, assign=table(length=[2000, 4500, 9000]), sustained=0.7)
    assert result.members.attrs["slenderness"][-1].startswith("some loads fail only because")
