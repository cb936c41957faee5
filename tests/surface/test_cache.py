"""The cache of surfaces."""

import os

import pytest

import colsurf
from colsurf import InputError
from colsurf.surface import build

pytestmark = pytest.mark.no_shortcuts


@pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")
def test_the_cache_stays_bounded(column, tmp_path, monkeypatch):
    (tmp_path / "mine.h5").write_text("not ours")
    sections = [column.replace(fc=fc) for fc in (30, 31, 32)]
    for age, section in zip((300, 200), sections, strict=False):
        before = set(tmp_path.iterdir())
        colsurf.build_surface(section, cache=tmp_path)
        (path,) = set(tmp_path.iterdir()) - before
        os.utime(path, (path.stat().st_mtime - age,) * 2)
    monkeypatch.setenv("COLSURF_CACHE_MB", str(2.6 * path.stat().st_size / 1e6))
    for section in (sections[0], sections[2]):
        colsurf.build_surface(section, cache=tmp_path)
    assert (len(list(tmp_path.iterdir())), path.exists(), (tmp_path / "mine.h5").exists()) == (3, False, True)
    monkeypatch.setenv("COLSURF_CACHE_MB", "lots")
    with pytest.raises(InputError, match="megabytes"):
        colsurf.build_surface(sections[1], cache=tmp_path)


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
