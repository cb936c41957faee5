"""The pictures that are drawn without Matplotlib."""

import base64
import re
import sys
from xml.etree import ElementTree

import pandas as pd

import colsurf


def test_a_buildings_pictures_show_its_loads_and_keep_names_as_text(column, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    loads = pd.DataFrame(
        {"name": ["<b>&\x01", "B", "C"], "P": [1000, 500, 500], "Mx": [900, 50, 0], "My": [0, 0, 50]}
    )
    result = colsurf.check_batch({"C1": column}, loads.assign(section="C1", member="A1"))
    colsurf.write_batch_report(result, tmp_path / "b.html")
    sources = re.findall(r"svg\+xml;base64,([^\"]+)", (tmp_path / "b.html").read_text("utf-8"))
    section, curves = (set(ElementTree.fromstring(base64.b64decode(each)).itertext()) for each in sources)
    assert {"400", "600", "stressed concrete", "bar in tension", "centroid"} <= section
    assert {"passing loads: 1", "FAILING loads: 1", "over 5° out of plane, not shown: 1 (0 fail)"} <= curves
    assert f"<b>& : {result.members.ratio.item():.3f}" in curves
