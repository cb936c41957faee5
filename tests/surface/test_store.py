"""Stored surfaces."""

import json
import pickle
import subprocess
import sys

import h5py
import materials
import pytest
import xarray as xr

import colsurf
from colsurf import InputError, Member
from colsurf.mechanics import states
from colsurf.surface import store
from tests.helpers.code_columns import ends, kinds
from tests.helpers.plain import LOADS, RATIOS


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
        (lambda path: path.write_text("P,Mx,My"), "damaged, or is not a surface"),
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


@pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")
def test_a_file_whose_rules_have_been_corrected_opens_as_it_was(samples):
    surface = colsurf.load_surface(samples / "format-3-corrected.h5")
    assert kinds(surface.section.doubts) == ["code"]
    assert surface.ratio(9000, 300, exact=True) == pytest.approx(0.60509, abs=1e-5)
    assert Member(surface, 3500).check(ends(9000), 0.6).ok[0]


@pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")
def test_a_stored_composite_section_opens(samples):
    surface = colsurf.load_surface(samples / "format-3-composite.h5")
    assert (surface.section, surface.section.doubts) == (materials.encased(), ())
    assert surface.check(0, 671, exact=True).ratio.item() == pytest.approx(1, abs=1e-3)


def test_a_stored_file_has_what_netcdf_4_asks_for(surface, tmp_path):
    surface.save(tmp_path / "c1.h5")
    with h5py.File(tmp_path / "c1.h5") as file:
        # In the order of their creation, which older h5py shows for the root group but not for the file.
        assert list(file["/"]) == ["angle", "depth", *states.VARIABLES]
        assert [file[name].attrs["_Netcdf4Dimid"] for name in ("angle", "depth")] == [0, 1]
        for name in states.VARIABLES:
            assert [axis[0].name for axis in file[name].dims] == ["/angle", "/depth"]
