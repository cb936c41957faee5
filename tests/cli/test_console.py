"""Pipes, and consoles with old code pages."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import colsurf

SWAY = "--service --length 192 --sway --joints 1.8 1.0 --storey-data Q=0.10/0.14 --sustained L=0.25"


def test_pipes_and_code_pages(samples, write):
    command = [sys.executable, "-m", "colsurf", "check", samples / "column.toml"]
    loads, legacy = write("l.csv", "name,P,M\n恒载,2000,1\n"), os.environ | {"PYTHONIOENCODING": "cp1252"}
    done = subprocess.run([*command, loads, "--format", "csv"], capture_output=True, env=legacy, check=True)
    assert "恒载" in done.stdout.decode()
    closed, end = os.pipe()
    os.close(closed)
    statuses = [
        subprocess.run([*command, path], stdout=end, stderr=end).returncode for path in (loads, "none")
    ]
    os.close(end)
    assert statuses == [0, 2]


@pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")
def test_an_old_console_loses_no_sign_or_unit(command):
    words = ["member", "col.toml", "service-sway.csv", *SWAY.split(), "--working"]
    environment = os.environ | {
        "PYTHONIOENCODING": "cp1252",
        "PYTHONPATH": str(Path(colsurf.__file__).parents[1]),
    }
    done = subprocess.run([sys.executable, "-m", "colsurf", *words], env=environment, capture_output=True)
    out = done.stdout.decode("cp1252")
    assert (done.returncode, "?" in out, "\\u" in out) == (0, False, False)
    assert all(each in out for each in ("(in^4)", "1/(1 - Q)", "deltas", "sum P"))
