"""The files of a schedule."""

import io
import os

import pandas as pd
import pytest

import colsurf

pytestmark = pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")


def test_every_section_gets_a_file_of_its_own(column, run, tmp_path):
    names = ["C40/50", "C40:50", "CON", "nul.1", "柱" * 90, "x" * 100 + "a", "x" * 100 + "b"]
    sections = {name: column.replace(fc=30 + k) for k, name in enumerate(names)}
    loads = pd.DataFrame({"section": names, "member": list("abcdefg"), "P": 2500, "Mx": 200, "My": 0})
    loads.drop(columns="section").to_csv("l.csv", index=False)
    for folder, result in {
        "checked": colsurf.check_batch(sections, loads, exact=True, workers=1),
        "designed": colsurf.design_batch(sections, loads, sizes=["D25"], workers=1),
    }.items():
        colsurf.write_schedule(result, folder)
        files = os.listdir(f"{folder}/sections")
        assert len(files) == len(names)
        assert all(
            len(each.encode()) <= 255 and each.split(".")[0].upper() not in ("CON", "NUL") for each in files
        )
        out = run(
            "batch", f"{folder}/sections", "l.csv", "--assign", f"{folder}/members.csv", "--format", "csv"
        )[1]
        assert pd.read_csv(io.StringIO(out)).ratio.tolist() == pytest.approx(result.members.ratio.tolist())
