"""Columns and loads for the tests of whole sections under each code."""

import numpy as np
import pandas as pd

import colsurf
from colsurf import Section, combine_loads
from tests.helpers.code_names import AASHTO, AISC, EC4

W10 = {"I": [8.02, 10.1, 0.35, 0.62], "radius": 0.5}


def rectangle(b, h, cover, counts, area, code, fc, fy, units="SI", **more):
    xs = np.linspace(cover - b / 2, b / 2 - cover, counts[0])
    ys = np.linspace(cover - h / 2, h / 2 - cover, counts[1])
    bars = [(x, y, area) for x in xs for y in ys if x in xs[[0, -1]] or y in ys[[0, -1]]]
    return Section({"rectangle": [b, h]}, bars, units=units, code=code, fc=fc, fy=fy, **more)


def steel(shape, fy=355):
    return {"shape": shape, "steel": {"fy": fy, "Es": 210_000 if fy > 100 else 29_000}}


def tube(diameter, wall, *inner, fc=40):
    regions = [steel({"tube": [diameter, wall]}), *map(steel, inner)]
    return Section({"circle": diameter}, units="SI", code=EC4, fc=fc, regions=regions)


def pier():
    return rectangle(48, 48, 3.5, (6, 6), 1.56, AASHTO, 4, 60, "US")


def encased_w10(**changes):
    return rectangle(24, 24, 2.5, (3, 3), 0.79, AISC, 5, 60, "US", regions=[steel(W10, 50)]).replace(
        **changes
    )


def ends(P, x=(0, 0), y=(0, 0)):
    return pd.DataFrame({"P": [P], "Mx_top": x[0], "Mx_bottom": x[1], "My_top": y[0], "My_bottom": y[1]})


def load(P, Mx=0.0, My=0.0):
    return pd.DataFrame({"name": ["U"], "P": P, "Mx": Mx, "My": My})


def combined(section, cases, bottom=1, **options):
    """Cases of (name, P, Mx at the top), with `bottom` times that moment at the other end."""
    rows = [
        (name, end, P, M * sign, 0) for name, P, M in cases for end, sign in (("top", 1), ("bottom", bottom))
    ]
    table = pd.DataFrame(rows, columns=["name", "station", "P", "Mx", "My"])
    return combine_loads(table, section, **{"sustained": {}} | options)


def kinds(doubts):
    return [each.kind for each in getattr(doubts, "attrs", {"doubts": doubts})["doubts"]]


def unmet(section):
    return [each.rule for each in section.detailing_checks() if not each.ok]


def report(subject, loads, path, **options):
    results = colsurf.write_report(subject, loads, path / "r.html", **options)
    return results, (path / "r.html").read_text("utf-8")
