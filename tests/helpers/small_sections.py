"""Small sections and loads for the tests of members and buildings. Each surface is built once."""

from contextlib import contextmanager
from functools import cache

import pandas as pd
import pytest

import colsurf
from colsurf.errors import quietly
from tests.helpers.code_names import ACI

ENDS = ["Mx_top", "Mx_bottom", "My_top", "My_bottom"]


@cache
def square(code=ACI, fc=35):
    """400 mm square, with a bar of 510 mm² in each corner."""
    bars = [(x, y, 510) for x in (-145, 145) for y in (-145, 145)]
    return colsurf.Section({"rectangle": [400, 400]}, bars, units="SI", code=code, fc=fc, fy=420, name="S")


@cache
def ell(code=ACI):
    """Its principal axes are far from x and y, and its steel is uneven."""
    outline = [(0, 0), (600, 0), (600, 250), (250, 250), (250, 450), (0, 450)]
    bars = [(55, 55, 510), (545, 55, 510), (545, 195, 314), (195, 195, 314), (195, 395, 314), (55, 395, 804)]
    return colsurf.Section({"outline": outline}, bars, units="SI", code=code, fc=35, fy=420)


@cache
def circle(code=ACI):
    bars = {"pattern": "ring", "count": 12, "size": "D16", "cover": 60}
    return colsurf.Section({"circle": 450}, bars, units="SI", code=code, fc=35, fy=420)


@cache
def surface_of(section):
    return colsurf.build_surface(section, kernel="edges")


def member(length=5000, section=None, **held):
    return colsurf.Member(surface_of(section or square()), length, **held)


def one(P, top, bottom, **more):
    return pd.DataFrame({"P": [P], "Mx_top": top, "Mx_bottom": bottom, **more})


def checked(subject, loads, *arguments, **options):
    """With its warnings held back."""
    with quietly():
        return subject.check(loads, *arguments, **options)


def batch(sections, loads, **options):
    with quietly():
        return colsurf.check_batch(sections, loads, **{"workers": 1} | options)


@contextmanager
def refused(message):
    """With just this message."""
    with pytest.raises(colsurf.InputError) as caught:
        yield
    assert str(caught.value) == message


def doubts(result):
    """Each with its kind in front."""
    found = result.doubts if hasattr(result, "members") else result.attrs["doubts"]
    return [f"[{each.kind}] {each}" for each in found]


def kinds(result):
    doubts = result.doubts if hasattr(result, "members") else result.attrs["doubts"]
    return [each.kind for each in doubts]
