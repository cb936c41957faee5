"""The examples in the README and docs/ run, in order, and print what they show."""

import re
import shlex
import shutil
from pathlib import Path

import matplotlib.pyplot as plt
import pytest

import colsurf

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(page):
    return re.findall(r"^```(python|console|toml)\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=lambda page: page.name)
def test_examples(page, run, data, tmp_path, write, capsys):
    shutil.copytree(data, tmp_path / "data")
    names = {"__name__": "__main__"}
    for kind, text in blocks(page):
        if kind == "python":
            exec(compile(text, page.name, "exec"), names)
            capsys.readouterr()
        elif kind == "toml":
            assert colsurf.read_section(write("example.toml", text)).properties.steel_area > 0
        else:
            for command, shown in re.findall(r"^\$ colsurf (.*)\n((?:(?!\$ ).*\n)*)", text, re.M):
                status, out, _ = run(*shlex.split(command))
                assert status == 0, command
                assert shown in ("", out)
    plt.close("all")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target in re.findall(r"\]\(([^)#]+)", page.read_text("utf-8")):
        assert (page.parent / target).exists(), target
