"""How the tests run, and what the examples in docstrings take for granted.

Nothing at the top of a conftest.py imports NumPy or Matplotlib: pytest's workers wait for those imports.
"""

import functools
import gc
import os
import shutil
from pathlib import Path

import pytest

import colsurf

DATA = Path(__file__).parent / "data"


def pytest_addoption(parser):
    parser.addoption("--full", action="store_true", help="run every case of each sweep, with no shortcuts")


def pytest_configure():
    os.environ["MPLBACKEND"] = "agg"
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # pytest's workers already fill the cores
    os.environ.setdefault("MALLOC_TOP_PAD_", str(256 * 2**20))  # with glibc, they reuse freed arrays' memory
    gc.set_threshold(50_000)


def pytest_collection_modifyitems(config, items):
    if not config.getoption("full"):
        config.hook.pytest_deselected(items=[item for item in items if item.get_closest_marker("full")])
        items[:] = [item for item in items if not item.get_closest_marker("full")]


def pytest_collection_finish():
    gc.freeze()  # the modules and the tests last for the whole run, so the collector need not search them


@pytest.fixture(scope="session", autouse=True)
def _shortcuts(pytestconfig, tmp_path_factory):
    from tests.helpers import shortcuts

    folder = tmp_path_factory.getbasetemp()
    if hasattr(pytestconfig, "workerinput"):
        folder = folder.parent  # that of the whole run
    with pytest.MonkeyPatch.context() as patch:
        if not pytestconfig.getoption("full"):
            shortcuts.take(patch, folder)
        yield shortcuts


@pytest.fixture(autouse=True)
def _fewer_shortcuts(request, _shortcuts):
    if request.node.get_closest_marker("no_shortcuts"):
        _shortcuts.undo(request.getfixturevalue("monkeypatch"))
    elif request.node.get_closest_marker("plots_reports"):
        _shortcuts.plot_reports(request.getfixturevalue("monkeypatch"))


@functools.cache
def example():
    return colsurf.build_surface(colsurf.read_section(DATA / "column.toml"))


@pytest.fixture(autouse=True)
def _examples(request):
    """They run in a scratch folder that holds data/."""
    if isinstance(request.node, pytest.DoctestItem):
        import matplotlib.pyplot as plt

        folder = request.getfixturevalue("tmp_path")
        shutil.copytree(DATA, folder / "data")
        request.getfixturevalue("monkeypatch").chdir(folder)
        request.node.dtest.globs.update(colsurf=colsurf, surface=example(), section=example().section)
        request.addfinalizer(lambda: plt.close("all"))
