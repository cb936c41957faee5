"""The fixtures that the tests share."""

import io
import shutil
from pathlib import Path

import pytest

import colsurf
from colsurf.cli import main


@pytest.fixture(scope="session")
def samples():
    return Path(__file__).parent / "samples"


@pytest.fixture(scope="session")
def data():
    return Path(__file__).parents[1] / "data"


@pytest.fixture(scope="session")
def column(samples):
    return colsurf.read_section(samples / "column.toml")


@pytest.fixture(scope="session")
def surface(column):
    return colsurf.build_surface(column)


@pytest.fixture(scope="session")
def some_of(pytestconfig):
    """The first quarter of an array of random loads, (3, n). With `--full`, all of them."""

    def some_of(loads):
        return loads if pytestconfig.getoption("full") else loads[:, : loads.shape[1] // 4]

    return some_of


@pytest.fixture
def write(tmp_path):
    def write(name, text, encoding="utf-8"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return tmp_path / name

    return write


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """The command line, in a scratch folder: (exit status, stdout, stderr)."""
    monkeypatch.chdir(tmp_path)

    def run(*args):
        status = main([str(arg) for arg in args])
        out, err = capsys.readouterr()
        assert "unexpected" not in err
        return status, out, err

    return run


@pytest.fixture
def command(run, samples, tmp_path):
    """The command line, among the sample files."""
    shutil.copytree(samples / "verdicts", tmp_path, dirs_exist_ok=True)
    return lambda words: run(*words.split())


@pytest.fixture
def table(command):
    """The table that a command prints."""
    import pandas as pd

    return lambda words: pd.read_csv(io.StringIO(command(f"{words} --format csv")[1]))


@pytest.fixture(scope="module")
def c18(samples):
    return colsurf.build_surface(colsurf.read_section(samples / "verdicts/c18.toml"))
