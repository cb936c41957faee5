"""Stored surfaces and the cache."""

import json
import pickle
import subprocess
import sys

import h5py
import pytest
import xarray as xr
from plain import LOADS, RATIOS

import colsurf
from colsurf import InputError
from colsurf.surface import build, store


@pytest.fixture
def stored(surface, tmp_path):
    surface.save(tmp_path / "c1.h5")
    return tmp_path / "c1.h5"


def test_round_trip_and_saving_over_what_was_loaded(surface, stored):
    colsurf.load_surface(stored).save(stored)
    for again in (colsurf.load_surface(stored), pickle.loads(pickle.dumps(surface))):
        xr.testing.assert_identical(again.dataset, surface.dataset)
        assert (again.section, again.error) == (surface.section, surface.error)
        xr.testing.assert_identical(again.check(*LOADS.T, exact=True), surface.check(*LOADS.T, exact=True))
    assert [path.name for path in stored.parent.iterdir()] == ["c1.h5"]


def test_plain_xarray_opens_it_and_may_save_it_again(surface, stored):
    with xr.open_dataset(stored) as plain:
        xr.testing.assert_equal(plain, surface.dataset)
        assert plain.Mrx.dims == ("angle", "depth")
        assert (plain.Mrx.units, plain.format_version) == ("kN*m", store.FORMAT_VERSION)
        assert "compression" in plain.sign_convention
        assert colsurf.Section.from_dict(json.loads(plain.section)) == surface.section
        plain.to_netcdf(stored.with_name("again.nc"), engine="h5netcdf")
    assert colsurf.load_surface(stored.with_name("again.nc")).section == surface.section


def test_stored_points_are_exact_states(surface):
    some = surface.dataset.isel(angle=slice(None, None, 9), depth=slice(None, None, 7))
    states = surface.section.state(some.angle.values[:, None], c=some.c.values)
    for name in some:
        assert some[name].values == pytest.approx(states[name].values, abs=1e-7)


@pytest.mark.parametrize("version", range(1, store.FORMAT_VERSION + 1))
def test_a_file_of_every_format_version_opens(samples, column, version):
    surface = colsurf.load_surface(samples / f"format-{version}.h5")
    assert (surface.section, surface.section.code) == (column, column.code)
    assert surface.check(*LOADS.T, exact=True).ratio.values == pytest.approx(RATIOS, abs=5e-5)


def test_a_file_keeps_its_rules_if_its_code_later_changes(stored, monkeypatch):
    monkeypatch.setattr("colsurf.codes.aci.beta1", lambda *_: 0.7)
    with pytest.warns(colsurf.ColsurfWarning, match="since been corrected"):
        results = colsurf.load_surface(stored).check(*LOADS.T, exact=True)
    assert results.ratio.values == pytest.approx(RATIOS, abs=5e-5)
    assert results.doubts[0].startswith("[code]")


def edited(change):
    def damage(path):
        with h5py.File(path, "r+") as file:
            change(file)

    return damage


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda path: path.write_bytes(path.read_bytes()[:50_000]), "damaged"),
        (lambda path: path.write_text("P,Mx,My"), "damaged, or is not one"),
        (lambda path: path.unlink(), "no such file"),
        (edited(lambda file: file["Pr"].__setitem__((3, 3), 9e9)), "checksum"),
        (edited(lambda file: file.attrs.__setitem__("verdict_band", 0.0)), "checksum"),
        (edited(lambda file: file.__delitem__("Mrx")), "damaged"),
        (edited(lambda file: file.attrs.__delitem__("format")), "not a colsurf surface"),
        (edited(lambda file: file.attrs.__setitem__("format_version", 99)), "upgrade colsurf"),
    ],
)
def test_bad_files(stored, damage, message):
    damage(stored)
    with pytest.raises(InputError, match=rf"c1\.h5: .*{message}"):
        colsurf.load_surface(stored)


def test_a_save_killed_halfway_leaves_the_old_file_whole(stored):
    script = """
import os, sys, h5py, colsurf
surface, create = colsurf.load_surface(sys.argv[1]), h5py.Group.create_dataset
def die(file, name, *args, **options):
    if name == "Pr":
        file.flush()
        os._exit(9)
    return create(file, name, *args, **options)
h5py.Group.create_dataset = die
surface.save(sys.argv[1])
"""
    before = stored.read_bytes()
    assert subprocess.run([sys.executable, "-c", script, stored], check=False).returncode == 9
    assert stored.read_bytes() == before


def test_the_cache_is_keyed_by_all_that_matters(column, tmp_path, monkeypatch):
    built, real = [], build.build
    monkeypatch.setattr(build, "build", lambda *args: built.append(args) or real(*args))
    colsurf.build_surface(column, cache=tmp_path)
    assert colsurf.build_surface(column.replace(name="C2"), cache=tmp_path).dataset.name == "C2"
    assert len(built) == 1
    next(tmp_path.iterdir()).write_text("damaged")
    colsurf.build_surface(column, cache=tmp_path)
    changes = [
        {"fc": 36},
        {"about": [0, 1]},
        {"displaced": "none"},
        {"factors": {"phi_c": 0.6}},
        {"Es": 2.1e5},
    ]
    for change in changes:
        colsurf.build_surface(column.replace(**change), cache=tmp_path)
    colsurf.build_surface(column, cache=tmp_path, kernel="edges")
    colsurf.build_surface(column, cache=tmp_path, tolerance=0.02)
    assert len(built) == 2 + len(changes) + 2
