"""Whole buildings."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest

import colsurf
from colsurf import InputError, check_batch
from colsurf.building import jobs
from tests.helpers.plain import LOADS, RATIOS


@pytest.fixture
def building(column):
    sections = {"A": column, "twin": column.replace(name="other"), "weak": column.replace(fc=20).to_dict()}
    table = pd.DataFrame(LOADS, columns=["P", "Mx", "My"]).assign(name=list("abcd"))
    members = {"C1": "A", "C2": "twin", "C3": "weak"}
    loads = pd.concat(table.assign(member=member, section=name) for member, name in members.items())
    return sections, loads.sample(frac=1, random_state=0)


@pytest.mark.no_shortcuts
def test_governing_loads_and_every_row(building):
    sections, loads = building
    result = check_batch(sections, loads, rows=True)
    assert (result.checked, result.skipped, result.errors, result.ok) == (2, 0, {}, False)
    assert result.members.iloc[0][["member", "name", "ok", "loads", "failing"]].tolist() == [
        "C3",
        "d",
        False,
        4,
        1,
    ]
    assert result.members.ratio[1:].tolist() == pytest.approx([RATIOS[3]] * 2, abs=1e-3)
    assert result.rows.name.tolist() == loads.name.tolist()
    ours = result.rows[result.rows.member == "C2"].sort_values("name")
    assert ours.ratio.tolist() == pytest.approx(RATIOS, abs=1e-3)
    pd.testing.assert_frame_equal(check_batch(sections, loads, workers=1).members, result.members)


def test_a_rerun_skips_only_what_is_unchanged(building, tmp_path):
    sections, loads = building

    def run(**options):
        result = check_batch(sections, loads, cache=tmp_path, workers=1, **options)
        return result.checked, result.skipped, result.members

    first, again = run(), run()
    assert (first[:2], again[:2]) == ((2, 0), (0, 2))
    pd.testing.assert_frame_equal(first[2], again[2])
    loads.loc[loads.member == "C3", "P"] *= 0.5
    assert run()[:2] == (1, 1)
    sections["weak"]["concrete"]["fc"] = 21
    assert run()[:2] == (1, 1)
    assert run(method="moment")[:2] == (2, 0)
    for path in tmp_path.iterdir():
        path.write_bytes(path.read_bytes()[:500])
    assert run(method="moment")[:2] == (2, 0)


@pytest.mark.no_shortcuts
def test_bad_sections_do_not_lose_the_others(building, tmp_path):
    sections, loads = building
    sections["weak"]["concrete"]["fc"] = -1
    extra = loads[:3].assign(section=["missing", "file", None], member="C9")
    result = check_batch(sections | {"file": tmp_path / "none.toml"}, pd.concat([loads, extra]), rows=True)
    assert set(result.errors) == {"weak", "missing", "file", ""}
    assert "concrete.fc" in result.errors["weak"]
    assert set(result.members.member[result.members.ok]) == {"C1", "C2"}
    assert len(result.rows) == 15
    assert not result.ok


def test_a_fault_in_a_worker_is_reported(building, monkeypatch):
    def build(section, **options):
        if section.fc == 20:
            raise MemoryError("no room")
        return colsurf.build_surface(section)

    monkeypatch.setattr(jobs, "build_surface", build)
    with ThreadPoolExecutor(1) as executor:
        result = check_batch(*building, executor=executor)
    assert result.errors == {"weak": "MemoryError: no room"}
    assert result.members.ok.sum() == 2


def test_a_nan_governs(building):
    sections, loads = building
    loads.loc[(loads.member == "C1") & (loads.name == "c"), "Mx"] = np.nan
    assert check_batch(sections, loads, workers=1).members.iloc[0][["member", "name", "ok"]].tolist() == [
        "C1",
        "c",
        False,
    ]


def test_assignment_by_member_and_storey(building):
    sections, loads = building
    loads = pd.concat(loads.drop(columns="section").assign(storey=storey) for storey in ("1", "2"))
    table = pd.DataFrame(
        [["C1", "", "A"], ["C1", "2", "weak"], ["C2", None, "A"]], columns=["member", "storey", "section"]
    )
    result = check_batch(sections, loads, assign=table, workers=1)
    assert result.members.set_index(["member", "storey"]).section["C1"].to_dict() == {"1": "A", "2": "weak"}
    assert list(result.errors) == [""]
    assert check_batch(sections, loads, assign=dict.fromkeys(["C1", "C2", "C3"], "A")).ok
    with pytest.raises(InputError, match="C1 is assigned two sections"):
        check_batch(sections, loads, assign=table.assign(storey=""))


def test_on_a_dask_cluster(building, tmp_path, run, data):
    distributed = pytest.importorskip("distributed")
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with distributed.LocalCluster(**options) as cluster, distributed.Client(cluster) as client:
        result = check_batch(*building, executor=client.get_executor(), cache=tmp_path)
        folder = data / "building"
        files = folder / "sections", folder / "forces.csv", "--assign", folder / "members.csv"
        status, out, _ = run("batch", *files, "--scheduler", cluster.scheduler_address)
    pd.testing.assert_frame_equal(result.members, check_batch(*building, workers=1).members)
    assert (status, "All 9 members pass" in out) == (0, True)
