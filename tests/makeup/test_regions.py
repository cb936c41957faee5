"""Regions of other materials within a section."""

import materials
import numpy as np
import pytest
import sections
import shapely
import walls

from colsurf import InputError, build_surface
from tests.helpers.code_names import AISC, EC2, EC4

pytestmark = pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")
CORE = {"shape": {"rectangle": [200, 300], "offset": [20, -40]}}


@pytest.mark.no_shortcuts
@pytest.mark.parametrize("code", walls.CODES.values(), ids=walls.CODES)
def test_a_region_of_the_same_concrete_changes_nothing(column, code):
    plain = column.replace(**code)
    same = plain.replace(regions=[CORE | {"concrete": {"fc": 35}}])
    assert build_surface(same).dataset.equals(build_surface(plain).dataset)
    if code.get("law") != "block":  # nor, to rounding, does one that has to be integrated by itself
        nearly = plain.replace(regions=[CORE | {"concrete": {"fc": 35 + 1e-7}}])
        at = {"angle": [0, 33, 200], "c": [90, 400, 2000]}
        assert nearly.state(**at).to_array().values == pytest.approx(
            plain.state(**at).to_array().values, rel=1e-6, abs=1e-6
        )


@pytest.mark.parametrize("method", ["plastic", "strain compatibility"])
@pytest.mark.parametrize("code", [AISC, EC4])
def test_a_steel_region_shrunk_to_a_point_is_a_bar(code, method):
    base = materials.encased(code=code, method=method, factors={"gamma_s": 1} if code == EC4 else {})
    given, at = base.to_dict(patterns=True), {"angle": [20, 130, 250], "c": [9, 14, 22]}
    errors = []
    for side in (2, 0.2):
        dot = {"shape": {"rectangle": [side, side], "offset": [6.5, 6]}, "steel": {"fy": 60}}
        as_region = base.replace(regions=[*given["regions"], dot]).state(**at)
        as_bar = base.replace(bars=[*given["bars"], {"points": [[6.5, 6, side**2]]}]).state(**at)
        errors.append(abs(as_region - as_bar)[["Pr", "Mrx", "Mry"]].to_array().max().item() / (60 * side**2))
    assert errors[1] < 0.002
    assert errors[1] <= errors[0] + 1e-9


def test_an_inner_concretes_strain_limit_can_govern():
    core = {"shape": {"rectangle": [380, 580]}, "concrete": {"fc": 90}}
    section = sections.awkward()["rectangle"].replace(code=EC2, regions=[core])
    for c, top in ((20, 0.0035), (300, 0.0026 * 300 / 290)):
        assert section.state(0, c=c).eps_t.item() == pytest.approx(top * (540 - c) / c)
        assert section.state(0, eps_t=top * (540 - c) / c).c.item() == pytest.approx(c)


def test_transformed_properties():
    props, n = materials.filled_circle().properties, 210e3 / materials.filled_circle().properties.Ec
    assert props.shape_area == pytest.approx(np.pi * 396.4 * 10)
    assert props.transformed.area == pytest.approx(
        props.area + (n - 1) * props.shape_area + (n / 1.05 - 1) * 2010.6
    )


STRAND = {"points": [[0, -240, 3000]], "fpu": 1860}


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"regions": [{"shape": {"circle": 500}, "concrete": {"fc": 20}}]}, "region 1: .* lies outside"),
        (
            {
                "regions": [
                    CORE | {"concrete": {"fc": 20}},
                    {"shape": shapely.box(-150, -250, 150, 250), "concrete": {"fc": 25}},
                ]
            },
            "region 1 is wholly hidden",
        ),
        (
            {"regions": [CORE | {"steel": {"fy": 345}}]},
            "no rules for structural steel; use AISC 360-22, EN 1994",
        ),
        (
            {"regions": [CORE | {"steel": {"fy": 50}}], "code": AISC},
            "region 1: steel.fy = 50 does not look like MPa",
        ),
        ({"regions": [CORE]}, "exactly one of concrete, steel"),
        ({"code": AISC}, "add a region of `steel`"),
        ({"method": "plastic"}, "plastic method is for a composite column"),
        ({"bars": STRAND | {"fse": 1700}}, "fse = 1700 must be less than the strand's yield stress of 1674"),
        ({"bars": STRAND | {"fse": 1100}}, "cannot carry its own prestress"),
        ({"bars": {"points": [[0, 0, 9000]], "fpu": 1860, "fse": 1100}}, "cannot carry its own prestress"),
        ({"bars": STRAND}, "no `fse`"),
        ({"bars": STRAND | {"fse": 1100}, "code": "CSA A23.3-19"}, "no rules for strand"),
        ({"bars": STRAND | {"fse": 1100, "fpu": 1960, "law": "power"}}, "150, 250 and 270 ksi only"),
        ({"steel_law": {"strains": [0, 0.002], "stresses": [0, 60]}}, "check its units"),
    ],
)
def test_bad_input(column, changes, said):
    with pytest.raises(InputError, match=said):
        build_surface(column.replace(**changes))
