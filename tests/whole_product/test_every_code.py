"""Everything works under every code, and under one of a user's own."""

import dataclasses
import itertools

import codes
import numpy as np
import pytest

import colsurf
from colsurf import InputError
from colsurf.codes import BUILT_IN
from colsurf.codes.provisions import source_of_value
from colsurf.errors import quietly
from tests.helpers.code_names import EC2
from tests.helpers.plain import LOADS, forces
from tests.helpers.sweeps import sweep

# Editions between the oldest and the newest of their standard.
OLDER = ("ACI 318-05", "ACI 318-08", "ACI 318-11", "ACI 318-14", "SNI 2847:2013", "SNI 2847:2019")


@pytest.mark.parametrize("code", BUILT_IN)
def test_every_code_says_where_each_value_is_from_and_takes_service_loads(code, column, run, write, tmp_path):
    shapes = [{"shape": {"I": [100, 150, 6, 9]}, "steel": {"fy": 345}}] * BUILT_IN[code].is_composite
    given, used = BUILT_IN[code], set()
    for kind, law, probable, density in itertools.product(
        ("column", "wall"), (None, *given.laws), {False, given.has_probable_strength}, (None, 1800)
    ):
        with quietly():
            section = column.replace(
                code=code, regions=shapes, kind=kind, law=law, probable=probable, density=density
            )
        used |= set(section.factors)
        assert all(
            source_of_value(name, given.provisions, wall=kind == "wall") for name in section.factors
        ), code
    assert used >= {name for each in given.provisions if not each.is_borrowed for name in each.names.split()}
    assert code in run("codes")[1] and "eps_cu" in run("codes", code)[1]
    colsurf.write_section(column.replace(code=code, regions=shapes), tmp_path / "c.toml")
    assert (
        run("check", "c.toml", write("l.csv", "name,P,Mx,My\nD,900,50,10\nL,300,20,5\n"), "--service")[0] == 0
    )


@pytest.mark.plots_reports
@pytest.mark.parametrize(
    "code", sorted({type(each): name for name, each in BUILT_IN.items() if not each.is_composite}.values())
)
@pytest.mark.parametrize("flags", sweep(["", "--best 1"], always=["--best 1"]))
def test_every_kind_of_code_is_designed_and_reported(code, flags, run, data, tmp_path):
    colsurf.write_section(colsurf.read_section(data / "column.toml").replace(code=code), tmp_path / "c.toml")
    assert run("design", "c.toml", data / "loads.csv", "-o", "d.toml", *flags.split())[0] == 0
    assert run("report", "d.toml", data / "loads.csv", "-o", "r.html", "--strict")[0] == 0
    assert code in (tmp_path / "r.html").read_text("utf-8")


def test_the_manual_has_the_codes_own_provisions():
    page = codes.PAGE.read_text("utf-8")
    assert codes.filled(page) == page
    shown = {type(BUILT_IN[name]) for name in BUILT_IN if f"provisions of {name} " in page}
    assert shown == set(map(type, BUILT_IN.values()))


@pytest.mark.parametrize("code", ["ACI 318-19", "CSA A23.3-19", EC2])
def test_si_and_us_units_agree(column, code):
    ksi, kip = 6.894757293168, 4.4482216152605
    si = column.replace(code=code, factors={"beta1": 0.8} if "ACI" in code else {})
    bars = np.column_stack([si.bars.x / 25.4, si.bars.y / 25.4, si.bars.area / 25.4**2])
    shape = {"rectangle": [400 / 25.4, 600 / 25.4]}
    us = si.replace(units="US", shape=shape, bars=bars, fc=35 / ksi, fy=420 / ksi, Es=200_000 / ksi)
    loads = LOADS / [kip, kip * 0.3048, kip * 0.3048]
    ours, theirs = (colsurf.build_surface(s).check(*x.T, exact=True) for s, x in ((si, LOADS), (us, loads)))
    assert theirs.ratio.values == pytest.approx(ours.ratio.values, rel=1e-7)


@pytest.mark.parametrize("code", sweep(BUILT_IN, always=[name for name in BUILT_IN if name not in OLDER]))
def test_everything_works_under_each_code(column, code, tmp_path):
    shapes = [{"shape": {"I": [100, 150, 6, 9]}, "steel": {"fy": 345}}] * BUILT_IN[code].is_composite
    colsurf.build_surface(column.replace(code=code, regions=shapes)).save(tmp_path / "s.h5")
    surface = colsurf.load_surface(tmp_path / "s.h5")
    assert surface.dataset.code == code
    for points in (surface.isocline(20), surface.isobar(1500), surface.pm_curve(70)):
        ratio = surface.check(*forces(points)).ratio.values
        on_face = (abs((points.angle.values + 45) % 90 - 45) < 1e-6) & (surface.section.rules.narrowing < 1)
        assert ratio[~np.broadcast_to(on_face, ratio.shape)] == pytest.approx(1, abs=0.008)
        assert ratio.max() < 1.008
    load = 1.1 * forces(surface.moment_capacity(1500, 15))
    steel = colsurf.required_steel(surface.section, *load)
    assert colsurf.build_surface(steel.section).check(*load).ratio == pytest.approx(1, abs=1e-4)


class Cautious(colsurf.Code):
    name = "Office rule 7"

    def rules(self, basis):
        rules = colsurf.get_code("ACI 318-19").rules(basis)
        return dataclasses.replace(rules, phi_c=basis.value("phi", 0.5), phi_t=basis.value("phi", 0.5))


@pytest.mark.no_shortcuts
def test_a_code_of_ones_own_is_stored_and_solved_without_its_class(column, tmp_path):
    section = column.replace(code=Cautious(), factors={"phi": 0.6})
    colsurf.build_surface(section).save(tmp_path / "s.h5")
    loaded = colsurf.load_surface(tmp_path / "s.h5")
    assert not isinstance(loaded.section.code, Cautious)
    assert (loaded.dataset.code, loaded.section) == ("Office rule 7", section)
    same = colsurf.build_surface(column.replace(factors={"phi_c": 0.6, "phi_t": 0.6}))
    ratios = [each.check(*LOADS.T, exact=True).ratio.values for each in (loaded, same)]
    assert ratios[0] == pytest.approx(ratios[1])
    assert colsurf.required_steel(loaded.section, 2000, 480, 0).status == "strength"
    with pytest.raises(InputError, match="recorded for other materials"):
        loaded.section.replace(fc=50)
