"""Sections and helpers that the tests of a member's check share."""

import colsurf
from colsurf.errors import quietly
from colsurf.loads.loads import Loads
from colsurf.member.member import Options, subject_of
from tests.helpers.code_names import AISC, EC4
from tests.helpers.small_sections import one

SWAY = {"k": 1.5, "braced": False}
NO_SWAY = {"Mx_top_sway": 0, "Mx_bottom_sway": 0}


def result_of(given, loads, **options):
    subject = subject_of(given, Options(**{"exact": True} | options))
    return subject.verdict(given.surface.rays(), Loads.of(loads))


def row_of(given, loads, **options):
    return result_of(given, loads, **options).row(0)


def composite(shape, steel, code, bars=()):
    regions = [{"shape": each, "steel": {"fy": 350}} for each in steel]
    with quietly():
        return colsurf.Section(shape, bars, units="SI", code=code, fc=40, fy=500, regions=regions)


CORNERS = [(x, y, 314) for x in (-150, 150) for y in (-150, 150)]
ENCASED = composite({"rectangle": [400, 400]}, [{"I": [200, 200, 10, 20]}], AISC, CORNERS)
TUBE = composite({"circle": 400}, [{"tube": [400, 10]}], EC4)
SWAYING = one(900, 190, -170, Mx_top_sway=170, Mx_bottom_sway=-170, name="U", sustained=0.6)
